//! Coq export of the proofs that lframe has checked.
//!
//! A file opens with the calculus as an inductive definition, and ends with the theorems. Between
//! them stand the certificates as data, and a checker for them that is proved sound in Coq. That
//! checker is the fixed text under `src/coq`.
//!
//! ```
//! let logic = lf_logic::Logic::load("G3ip")?;
//! let file = lf_coq::report(&logic, &lf_report::Report::default())?;
//! assert!(file.contains("Inductive derivable_in"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binding;
mod bridge;
mod certificates;
mod checker;
mod data;
mod document;
mod glyphs;
mod language;
mod names;
mod schemas;
mod steps;
mod syntax;
mod tables;
mod toolkit;
mod trusted;
mod writer;

use document::Document;
use lf_logic::Logic;
use lf_report::{GoalReport, GoalVerdict, PermutationReport, Report, Verdict};
use syntax::Syntax;

/// The formulas of a goal can be far deeper than those of a claim, and the export recurses on them.
const GOAL_STACK: usize = 256 << 20;

/// Why there is no Coq file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Coq would need far too long, since it compares formulas symbol by symbol.
    #[error(
        "the proof of `{claim}` is too large for Coq: written out in full, it has more \
         than {limit} symbols"
    )]
    TooLarge {
        /// The claim or goal.
        claim: String,
        /// The most symbols that one proof may have.
        limit: u64,
    },
    /// No longer returned: every shape of calculus is exported.
    #[error(
        "{0} cannot be exported to Coq: the export covers only sequents that are rows of \
         multisets of formulas, without classes, lists, names or nesting"
    )]
    NotFlat(String),
    /// A result belongs to another logic, or has a form that this crate does not know.
    #[error("cannot export {0} to Coq")]
    Unsupported(String),
}

/// Checks that the calculus is one that can be exported, which only an intricate grammar prevents.
pub fn check(logic: &Logic) -> Result<(), Error> {
    tables::check(&language::Language::new(logic))
}

/// The calculus, with a theorem for each proved or refuted claim and for the lemmas behind them.
pub fn report(logic: &Logic, report: &Report) -> Result<String, Error> {
    let syntax = Syntax::new(logic);
    let mut document = Document::new(&syntax, report.results.iter().map(|o| &o.statement.claim))?;
    for outcome in &report.results {
        match &outcome.verdict {
            Verdict::Proved(proved) => document.proved(proved)?,
            Verdict::Refuted { refuted, .. } => document.refuted(refuted)?,
            Verdict::Open { .. } => document.omitted(&outcome.statement.claim.name, "is open"),
        }
    }
    if let Some(refuted) = report.properties.as_ref().and_then(|all| all.consistency.as_ref()) {
        document.refuted(refuted)?;
    }
    document.finish()
}

/// The calculus, with a theorem that the goal is derivable or that it is not, where either is known.
pub fn goal(logic: &Logic, report: &GoalReport) -> Result<String, Error> {
    stacker::grow(GOAL_STACK, || {
        let syntax = Syntax::new(logic);
        let mut document = Document::new(&syntax, [])?;
        match &report.verdict {
            GoalVerdict::Proved(proved) => document.proved(proved)?,
            GoalVerdict::Refuted(refuted) => document.refuted(refuted)?,
            _ => document.omitted("goal", "has no certificate"),
        }
        document.finish()
    })
}

/// The calculus, with the lemmas that the permutations rest on. The permutations themselves speak
/// of the shape of derivations, which the exported definition does not record.
pub fn permutations(logic: &Logic, permutations: &PermutationReport) -> Result<String, Error> {
    report(logic, &permutations.lemmas)
}
