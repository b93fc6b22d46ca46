//! The answer to a goal.

use super::claims::{claim_names, stop_sentence};
use super::figure::Sketch;
use super::method::assumptions;
use super::{Argument, Counterexample, Inference, Limits, Status, Text, Widths, counted, text};
use crate::{GoalReport, GoalVerdict};
use lf_kernel::{Proof, Proved, Step};

/// A goal that is wider than this many characters is not written out in a sentence.
const LONGEST_GOAL: usize = 800;

/// The steps of the derivation of a goal.
pub(crate) fn steps(proved: &Proved) -> &[Step] {
    match &proved.theorem().proof {
        Proof::Steps(steps) => steps,
        _ => &[],
    }
}

/// The verdict on a goal, with as much of its derivation as the limits allow. The statement is the
/// goal, unless that is too long for a few lines: then it stands, abbreviated, in a figure.
pub fn goal(report: &GoalReport, limits: &Limits) -> Argument {
    let is_short = Widths::default().sequent(&report.goal) <= LONGEST_GOAL;
    let statement = if is_short { text![&report.goal] } else { text!["the goal below"] };
    let mut argument = match &report.verdict {
        GoalVerdict::Proved(proved) => {
            let steps = steps(proved);
            let mut sketch = Sketch::default();
            let root = sketch.add_steps(steps, limits);
            let uses = match proved.uses() {
                used if used.is_empty() => Text::default(),
                used => text![", with ", claim_names(used), " as proved for this logic"],
            };
            let size =
                format!("The kernel has checked a derivation of {}", counted(steps.len(), "step"));
            let method = text![size, uses, ".", assumptions(proved.assumes())];
            Argument {
                derivation: root.map(|root| sketch.figure(&[root], limits)),
                ..Argument::new(Status::Proved, statement, method)
            }
        }
        GoalVerdict::Refuted(refuted) => {
            let (summary, blocked) =
                (text!["The goal has no derivation."], &refuted.refutation().blocked);
            Argument {
                counterexample: Some(Counterexample::new(summary, None, blocked, limits)),
                ..Argument::new(
                    Status::Refuted,
                    statement,
                    text!["The kernel has checked the evidence."],
                )
            }
        }
        GoalVerdict::Exhausted(lemmas) => {
            let checked = match &lemmas[..] {
                [] => text![" The kernel has not checked this search."],
                lemmas => text![
                    " The kernel has checked the lemmas that justify its pruning (",
                    claim_names(lemmas),
                    "), but not the search itself.",
                ],
            };
            let method = text!["A complete search found no derivation.", checked];
            Argument::new(Status::Refuted, statement, method)
        }
        GoalVerdict::Open(stop) => {
            Argument::new(Status::of_stop(stop), statement, stop_sentence(stop))
        }
    };
    if !is_short && argument.derivation.is_none() {
        let mut sketch = Sketch::default();
        let root = sketch.add(&report.goal, Inference::Given, Vec::new());
        argument.schema = Some(sketch.figure(&[root], limits));
    }
    argument
}
