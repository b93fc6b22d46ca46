//! What is exported, and what Coq should say about it.

use crate::workspace;
use anyhow::{Context, Result, bail, ensure};
use lf_analysis::Options;
use lf_kernel::{Component, Measure, Proved};
use lf_logic::{Expect, Logic};
use lf_report::{GoalReport, GoalVerdict, Report, Verdict};
use std::{fs, path::PathBuf};

pub struct Export {
    pub text: String,
    /// The name and the text of each file that it requires.
    pub imports: Vec<(&'static str, String)>,
    pub expected: Expected,
}

pub enum Expected {
    /// It compiles, has these theorems, and rests on no axiom.
    Closed { names: Vec<String>, at_least: usize },
    /// It compiles, but rests on an axiom.
    Assuming,
    /// Its definitions are well formed, but its proofs fail.
    Rejected,
}

pub struct Job {
    pub name: String,
    pub logic: PathBuf,
    pub work: Work,
}

pub enum Work {
    Verify,
    Analyze,
    Assume(&'static str),
    Prove(String),
    Refute(&'static str),
    /// Proves the claim of this name again, by induction on the multiset of its conclusion's weights.
    Remeasure(&'static str),
    /// Replaces the first occurrence of a text in the export of some other work.
    Alter(Box<Work>, &'static str, &'static str),
    Admit,
    /// A file that builds on the exports of these logics.
    Develop(&'static str, &'static [&'static str]),
}

impl Job {
    pub fn export(&self) -> Result<Export> {
        self.work.export(&Logic::load(&self.logic)?)
    }
}

impl Work {
    fn export(&self, logic: &Logic) -> Result<Export> {
        let mut options = Options::default();
        let altered = |work: &Work, from: &str, to: &str, expected| {
            let Export { text, imports, .. } = work.export(logic)?;
            ensure!(text.contains(from), "there is no `{from}` to alter");
            Ok(Export { text: text.replacen(from, to, 1), imports, expected })
        };
        match self {
            Work::Verify => of_report(logic, &verified(logic)?),
            Work::Analyze => of_report(logic, &lf_analysis::analyze(logic, &options)?),
            Work::Assume(lemma) => {
                options.assume.push((*lemma).into());
                let export = of_report(logic, &lf_analysis::verify(logic, &options)?)?;
                ensure!(export.text.contains(&format!("(assumed_{lemma} :")), "nothing is assumed");
                Ok(export)
            }
            Work::Prove(goal) => {
                let goal = logic.parse_goal(goal)?.sequent;
                let lemmas = lf_analysis::search_lemmas(logic, &options)?;
                let report =
                    lf_prover::prove(logic.calculus(), &lemmas, &goal, &Default::default());
                of_goal(logic, &report, "thm_goal")
            }
            Work::Refute(goal) => {
                let goal = logic.parse_goal(goal)?.sequent;
                let refuted =
                    lf_analysis::refute_goal(logic, &goal, None).context("not refuted")?;
                of_goal(
                    logic,
                    &GoalReport::new(goal, GoalVerdict::Refuted(refuted)),
                    "refuted_goal",
                )
            }
            Work::Remeasure(name) => {
                let proved = remeasured(logic, name)?;
                let goal = proved.theorem().claim.conclusion.clone();
                of_goal(
                    logic,
                    &GoalReport::new(goal, GoalVerdict::Proved(proved)),
                    &format!("thm_{name}"),
                )
            }
            Work::Alter(work, from, to) => altered(work, from, to, Expected::Rejected),
            Work::Admit => altered(
                &Work::Verify,
                "vm_cast_no_check (eq_refl true). Qed.",
                "Admitted.",
                Expected::Assuming,
            ),
            Work::Develop(file, logics) => {
                let import = |&name: &&'static str| {
                    let logic = Logic::load(name)?;
                    Ok((name, lf_coq::report(&logic, &verified(&logic)?)?))
                };
                let file = workspace::root().join("tests/calculi/coq").join(file);
                Ok(Export {
                    text: fs::read_to_string(file)?,
                    imports: logics.iter().map(import).collect::<Result<_>>()?,
                    expected: Expected::Closed { names: Vec::new(), at_least: 4 },
                })
            }
        }
    }
}

/// A claim that is no longer proved would otherwise drop out of the check unnoticed.
fn verified(logic: &Logic) -> Result<Report> {
    let report = lf_analysis::verify(logic, &Options::default())?;
    for outcome in &report.results {
        let name = &outcome.statement.claim.name;
        if logic.expectation(name) == Some(Expect::Proved)
            && !matches!(outcome.verdict, Verdict::Proved(_))
        {
            bail!("`{name}` is not proved");
        }
    }
    Ok(report)
}

fn remeasured(logic: &Logic, name: &str) -> Result<Proved> {
    let report = verified(logic)?;
    let outcome = report.results.iter().find(|outcome| *outcome.statement.claim.name == *name);
    let Some(Verdict::Proved(proved)) = outcome.map(|outcome| &outcome.verdict) else {
        bail!("`{name}` is not proved")
    };
    let mut group = proved.group().clone();
    for theorem in &mut group.theorems {
        let once = vec![1; logic.calculus().zones().len()];
        theorem.measure = Measure::Lexicographic(vec![Component::Multiset(once)]);
    }
    Ok(lf_kernel::prove(logic.calculus(), proved.lemmas(), group)?.remove(0))
}

fn of_report(logic: &Logic, report: &Report) -> Result<Export> {
    let (mut names, mut at_least) = (Vec::new(), 0);
    for outcome in &report.results {
        let prefix = match outcome.verdict {
            Verdict::Proved(_) => "thm_",
            Verdict::Refuted { .. } => "refuted_",
            Verdict::Open { .. } => continue,
        };
        let name = outcome.statement.claim.name.replace('-', "_");
        at_least += 1;
        if name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            names.push(format!("{prefix}{name}"));
        }
    }
    Ok(Export {
        text: lf_coq::report(logic, report)?,
        imports: Vec::new(),
        expected: Expected::Closed { names, at_least },
    })
}

fn of_goal(logic: &Logic, report: &GoalReport, theorem: &str) -> Result<Export> {
    let expected = Expected::Closed { names: vec![theorem.into()], at_least: 1 };
    Ok(Export { text: lf_coq::goal(logic, report)?, imports: Vec::new(), expected })
}
