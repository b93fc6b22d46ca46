//! Admissibility, invertibility, cut, identity and permutation for sequent calculi.
//!
//! Every function here searches, and then asks `lf-kernel`: a `proved` or `refuted` verdict holds
//! the kernel's acceptance. Work runs on the current rayon pool, and the results do not depend on
//! its size.
//!
//! ```
//! use lf_report::Verdict;
//!
//! let logic = lf_logic::Logic::load("g3ip")?;
//! let report = lf_analysis::verify(&logic, &lf_analysis::Options::default())?;
//! let cut = report.results.iter().find(|result| &*result.statement.claim.name == "Cut");
//! assert!(matches!(cut.map(|cut| &cut.verdict), Some(Verdict::Proved(_))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod claims;
mod conjecture;
mod names;
mod options;
mod permute;
mod properties;
mod refute;
mod search;
mod select;
mod session;
mod shape;
mod weights;

use lf_kernel::{Claim, Lemma, Refuted, Sequent};
use lf_logic::{Encoding, Kind, Logic, Statement};
use lf_report::{CutStatus, Origin, PermutationReport, Report};
use session::{Goal, Session};
use std::time::Duration;
use web_time::Instant;

pub use options::{Analysis, Error, Observer, Options};

/// Decides every theorem of the file.
pub fn verify(logic: &Logic, options: &Options) -> Result<Report, Error> {
    decide_selected(logic, options, |session| {
        (0..logic.theorems().len()).for_each(|at| session.demand(at));
        Ok(())
    })
}

/// Decides the named claims of one kind, or the inversions of the named rules. Without names it
/// decides the file's claims of that kind, or the standard ones if the file has none.
pub fn decide(
    logic: &Logic,
    analysis: Analysis,
    names: &[String],
    options: &Options,
) -> Result<Report, Error> {
    with_session(logic, options, |session| {
        select::select(session, logic, analysis, names)?;
        session.run(Goal::Verdicts);
        let mut report = session.report();
        report.unstated = select::unstated(session, &report, &[analysis]);
        Ok(report)
    })
}

/// Decides a claim that is not in the file. It is renamed if its name is taken.
pub fn decide_statement(
    logic: &Logic,
    statement: Statement,
    options: &Options,
) -> Result<Report, Error> {
    check_statement(logic, &statement)?;
    decide_selected(logic, options, |session| {
        let at = session.add(statement, Origin::Typed);
        session.demand(at);
        Ok(())
    })
}

/// States and decides the standard metatheory. The file's theorems serve only as lemmas.
pub fn analyze(logic: &Logic, options: &Options) -> Result<Report, Error> {
    with_session(logic, options, |session| {
        session.standard().into_iter().for_each(|(at, role)| session.request(at, role));
        session.run(Goal::Verdicts);
        let mut report = session.report();
        report.results.iter_mut().for_each(|result| result.origin = Origin::Tool);
        report.properties = Some(properties::properties(&session.layout, &session.refuter));
        report.unstated = select::unstated(session, &report, &[Analysis::Identity, Analysis::Cut]);
        Ok(report)
    })
}

/// Decides, for each ordered pair of rules with premises, whether the upper permutes below the lower.
pub fn permute(logic: &Logic, options: &Options) -> Result<PermutationReport, Error> {
    with_session(logic, options, |session| {
        session.request_lemmas(|statement| statement.claim.height_preserving);
        session.run(Goal::Lemmas);
        Ok(permute::permutations(session, options))
    })
}

/// The standard lemmas that can be proved, and the assumed ones, for a prover to steer by. Cuts are
/// among them only in a flat calculus where any formula can be contracted.
pub fn search_lemmas(logic: &Logic, options: &Options) -> Result<Vec<Lemma>, Error> {
    with_session(logic, options, |session| {
        let calculus = logic.calculus();
        // Rules that reshape a structure meet every other rule, so inversions are dear and seldom proved.
        let inverts = !shape::has_structures_with_rules(calculus);
        session.request_lemmas(|statement| {
            inverts || !matches!(statement.kind, lf_logic::Kind::Invertible { .. })
        });
        session.run(if calculus.grammar().is_flat() { Goal::Lemmas } else { Goal::CheapLemmas });
        Ok(session.lemmas())
    })
}

/// Whether the cut that treats contexts as the rules do is admissible, whatever cuts the file
/// states. There is no search if `known`, from [`search_lemmas`], has a proof that assumes nothing.
pub fn decide_cut(
    logic: &Logic,
    known: &[Lemma],
    deadline: Option<Instant>,
) -> Result<CutStatus, Error> {
    with_session(logic, &Options { deadline, ..Options::default() }, |session| {
        let stated = claims::catalogue(&session.layout).into_iter().zip(session.standard());
        let cuts = stated.filter(|(candidate, _)| &*candidate.statement.claim.name == "Cut");
        let mut cuts: Vec<usize> = cuts.map(|(_, (at, _))| at).collect();
        if cuts.is_empty() {
            return Ok(CutStatus::Open);
        }
        let proves = |lemma: &Lemma, claim: &Claim| matches!(lemma, Lemma::Proved(it) if it.assumes().is_empty() && lemma.claim() == claim);
        cuts.retain(|&at| !known.iter().any(|lemma| proves(lemma, &session.statement(at).claim)));
        if cuts.is_empty() {
            return Ok(CutStatus::Proved);
        }
        cuts.into_iter().for_each(|at| session.demand(at));
        session.run(Goal::Verdicts);
        let mut status = CutStatus::Proved;
        for outcome in session.report().results.iter().filter(|outcome| outcome.requested) {
            match outcome.verdict {
                lf_report::Verdict::Proved(_) => {}
                lf_report::Verdict::Refuted { .. } => return Ok(CutStatus::Refuted),
                lf_report::Verdict::Open { .. } => status = CutStatus::Open,
            }
        }
        Ok(status)
    })
}

/// Checked evidence that a small goal has no derivation, if a short search finds some.
pub fn refute_goal(logic: &Logic, goal: &Sequent, timeout: Option<Duration>) -> Option<Refuted> {
    let conclusion = goal.clone();
    let claim =
        Claim { name: "goal".into(), premises: Vec::new(), conclusion, height_preserving: false };
    logic.calculus().check_claim(&claim).ok()?;
    let encoding = shape::is_small(goal).then(|| encode(logic).ok())??;
    let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    properties::refute_claim(logic.calculus(), &refute::Refuter::new(&encoding), &claim, deadline)
}

fn decide_selected(
    logic: &Logic,
    options: &Options,
    select: impl FnOnce(&mut Session) -> Result<(), Error>,
) -> Result<Report, Error> {
    with_session(logic, options, |session| {
        select(session)?;
        session.run(Goal::Verdicts);
        Ok(session.report())
    })
}

fn with_session<T>(
    logic: &Logic,
    options: &Options,
    work: impl FnOnce(&mut Session) -> Result<T, Error>,
) -> Result<T, Error> {
    let _span = tracing::info_span!("analysis", logic = logic.name()).entered();
    let encoding = encode(logic)?;
    work(&mut Session::new(logic, &encoding, options)?)
}

fn encode(logic: &Logic) -> Result<Encoding, Error> {
    Encoding::new(logic.calculus())
        .map_err(|error| Error::Unsupported(format!("the calculus has no rewrite theory: {error}")))
}

/// Whether the formula occurs in the claim.
fn shows(claim: &Claim, formula: &lf_kernel::Formula) -> bool {
    let items = claim.sequents().flat_map(Sequent::items);
    let mut pending: Vec<_> = items.filter_map(lf_kernel::Item::term).collect();
    std::iter::from_fn(|| pending.pop().inspect(|term| pending.extend(term.parts())))
        .any(|term| term == formula)
}

/// Callers can build any statement, and the search takes only those in the language of the logic.
fn check_statement(logic: &Logic, statement: &Statement) -> Result<(), Error> {
    let mut claim = statement.claim.clone();
    // A formula that the claim shows is checked with it. Not every zone could hold it alone.
    if let Kind::Cut { formula } | Kind::Identity { formula } = &statement.kind
        && !shows(&claim, formula)
    {
        let item = lf_kernel::Item::Formula(formula.clone());
        claim.premises.push(Sequent(vec![vec![item]; logic.calculus().zones().len()]));
    }
    // With a premise, letters are refused too: a goal is for the prover.
    claim.premises.push(claim.conclusion.clone());
    let checked =
        [&statement.claim, &claim].into_iter().try_for_each(|c| logic.calculus().check_claim(c));
    checked.map_err(|error| Error::Unsupported(format!("`{}`: {error}", claim.name)))
}
