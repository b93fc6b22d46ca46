//! Proof search in any sequent calculus, steered by its metatheory.
//!
//! All that the search knows of a logic is the shape of its rules and lemmas. `docs/proof-search.md`
//! describes the method, and argues why a search that is exhausted refutes the goal.

mod bag;
mod budget;
mod build;
mod compile;
mod general;
mod limits;
mod multisets;
mod pattern;
mod renaming;
mod schema;
mod sets;
mod sketch;
mod strategy;
mod terms;
mod theory;
mod verdict;

pub use limits::Limits;

use lf_kernel::{Calculus, Lemma, Name, Sequent};
use lf_report::{GoalReport, GoalVerdict, Stop};
use std::collections::BTreeSet;
use std::sync::mpsc;
use verdict::Question;
use web_time::Instant;

/// Searches for a derivation of `goal`, and has the kernel check it.
///
/// Any `lemmas` may be given: those that state weakening, contraction, invertibility, cut or a
/// derivable sequent are recognised by their shape, and the rest are ignored. A variable in the goal
/// stands for every context or formula. The search runs on a thread of its own, which has a deep stack,
/// except in WebAssembly, which has no threads.
pub fn prove(calculus: &Calculus, lemmas: &[Lemma], goal: &Sequent, limits: &Limits) -> GoalReport {
    let verdict = search(&Question { calculus, lemmas, goal, limits, start: Instant::now() });
    let mut report = GoalReport::new(goal.clone(), verdict);
    if let GoalVerdict::Exhausted(used) = &report.verdict {
        report.assumes = assumptions(lemmas, used);
    }
    report
}

fn search(question: &Question) -> GoalVerdict {
    let unanswered = || GoalVerdict::Open(Stop::Internal("the search panicked".into()));
    if cfg!(target_family = "wasm") {
        let mut answer = None;
        question.settle(|verdict| answer = Some(verdict));
        return answer.unwrap_or_else(unanswered);
    }
    let Question { calculus, lemmas, goal, limits, start } = *question;
    let owned = (calculus.clone(), lemmas.to_vec(), goal.clone(), limits.clone());
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().name("prover".into()).stack_size(budget::STACK);
    let spawned = thread.spawn(move || {
        let (calculus, lemmas, goal, limits) = &owned;
        Question { calculus, lemmas, goal, limits, start }
            .settle(|verdict| drop(sender.send(verdict)));
    });
    match spawned {
        Ok(_) => receiver.recv().unwrap_or_else(|_| unanswered()),
        Err(_) => GoalVerdict::Open(Stop::Memory),
    }
}

/// Whether the rules and lemmas weaken and contract every formula, so that contexts are sets.
pub fn has_set_contexts(calculus: &Calculus, lemmas: &[Lemma]) -> bool {
    match calculus.grammar().is_flat() {
        true => theory::Theory::new(calculus, lemmas).has_set_contexts(),
        false => general::has_set_contexts(calculus, lemmas),
    }
}

/// What the used lemmas take on trust, at any depth.
fn assumptions(lemmas: &[Lemma], used: &[Name]) -> Vec<Name> {
    let used = lemmas.iter().filter(|lemma| used.contains(&lemma.claim().name));
    let assumed = used.flat_map(|lemma| match lemma {
        Lemma::Proved(proved) => proved.assumes(),
        Lemma::Assumed(claim) => std::slice::from_ref(claim),
    });
    BTreeSet::from_iter(assumed.map(|claim| claim.name.clone())).into_iter().collect()
}
