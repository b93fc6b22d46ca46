//! The elimination of the cuts in the goal box, one reduction at a time.

use crate::problem::Problem;
use crate::proof::unfinished;
use crate::{Answer, Bench};
use lf_eliminate::DEFAULT_STEPS;
use lf_html::Fragments;
use lf_kernel::{Name, Reason, Step};
use lf_logic::Logic;
use lf_report::Elimination;
use lf_report::view::{self, Figure, Inference, Limits, Tree};
use serde_json::json;

impl Bench {
    pub(crate) fn elimination(&mut self, proof: &str) -> Result<&Elimination, Problem> {
        let done = match self.elimination.take().filter(|known| known.0 == proof) {
            Some((_, known)) => known,
            None => {
                self.with_draft(proof, |_, _, draft| {
                    Ok(draft.checked()?.ok_or_else(unfinished)?)
                })?;
                let outline = self.outline(proof)?;
                lf_eliminate::eliminate(&self.logic, &outline, &mut self.searches, DEFAULT_STEPS)?
            }
        };
        Ok(&self.elimination.insert((proof.to_owned(), done)).1)
    }

    /// The derivation after so many reductions and the next of them, or after all and the verdict.
    pub(crate) fn stage(&mut self, proof: &str, reductions: usize) -> Answer {
        let logic = self.logic.for_goal(self.outline(proof)?.goal());
        let mut html = Fragments::new(&logic, "stage-");
        let done = self.elimination(proof)?;
        let total = done.reductions.len();
        let Some(next) = done.reductions.get(reductions) else {
            let result = html.evidence(&view::elimination(done, &Limits::WINDOW));
            return Ok(
                json!({"made": total, "total": total, "derivationHtml": result, "next": null}),
            );
        };
        let only =
            Elimination::new(Vec::new(), Vec::new(), vec![next.clone()], done.result.clone());
        let shown = view::reductions(logic.calculus(), &only, &Limits::WINDOW).shown.pop();
        let next = shown.map(|reduced| {
            json!({"titleHtml": html.text(&reduced.title), "figureHtml": html.figure(&reduced.figure)})
        });
        let steps = self.with_draft(proof, |_, _, draft| Ok(draft.after(reductions)?))?;
        let derivation = html.figure(&with_redex(&logic, steps, only));
        Ok(json!({"made": reductions, "total": total, "derivationHtml": derivation, "next": next}))
    }
}

/// The figure of a derivation, in which the first use of a claim is drawn as the claim at hand.
fn with_redex(logic: &Logic, mut steps: Vec<Step>, mut record: Elimination) -> Figure {
    fn restore(tree: &mut Tree, name: &Name) {
        if matches!(&tree.inference, Inference::Lemma(own) if own.is_empty()) {
            tree.inference = Inference::Claim(name.clone());
        }
        tree.premises.iter_mut().for_each(|premise| restore(premise, name));
    }
    // No claim has the empty name, so the step can be found again among the trees.
    let redex = steps.iter_mut().find_map(|step| match &mut step.reason {
        Reason::Lemma(name) => Some(std::mem::take(name)),
        _ => None,
    });
    (record.given, record.reductions) = (steps, Vec::new());
    let mut figure = view::reductions(logic.calculus(), &record, &Limits::WINDOW).given;
    let name = redex.unwrap_or_default();
    figure.trees.iter_mut().chain(&mut figure.parts).for_each(|tree| restore(tree, &name));
    figure
}
