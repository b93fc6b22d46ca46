//! How far the search for one case goes, and in which order.

use super::case::Case;
use super::limits;
use super::toolkit::Toolkit;
use web_time::Instant;

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Effort {
    /// Enough for the routine cases, and cheap where it fails.
    Routine,
    /// Enough for the cases of most textbook proofs.
    Low,
    /// Also backward cuts, deeper derivations and cases on formulas.
    High,
}

/// The bounds of one attempt.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub effort: Effort,
    /// The most backward steps on one branch, if the user has chosen it.
    pub depth: Option<usize>,
    pub deadline: Option<Instant>,
    /// Whether to go on to the other cases once one has failed.
    pub persists: bool,
}

impl Limits {
    /// A first look at every case, so that the dearer search is left with the few hard ones.
    pub(crate) fn routine(self) -> Limits {
        Limits { effort: Effort::Routine, persists: true, ..self }
    }

    pub(crate) fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// One round of the search.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    /// 0 for the given facts, 1 for what single facts yield, and one more for each round of cuts.
    pub level: usize,
    pub depth: usize,
    pub retains: bool,
    pub guesses: bool,
}

const fn plain(level: usize, depth: usize) -> Pass {
    Pass { level, depth, retains: false, guesses: false }
}

const fn generous(level: usize, depth: usize, guesses: bool) -> Pass {
    Pass { level, depth, retains: true, guesses }
}

/// A case that can still be split gets little effort, since its children are easier.
pub(super) fn passes(
    toolkit: &Toolkit,
    case: &Case,
    limits: Limits,
    is_last_chance: bool,
) -> Vec<Pass> {
    let has_facts = !case.facts.is_empty();
    let deepest =
        limits.depth.unwrap_or(if has_facts { limits::DEPTH } else { limits::DEPTH_WITHOUT_FACTS });
    // A hypothesis that is used backwards takes a step of its own above the rule.
    let has_backward_hypothesis = toolkit.backward.iter().any(|step| step.size.is_some());
    let routine = 1 + usize::from(has_backward_hypothesis);
    let mut passes = match (has_facts, is_last_chance) {
        (false, false) => vec![plain(0, 1)],
        (false, true) => vec![plain(0, 4)],
        (true, _) => vec![plain(0, 1), plain(1, routine), plain(2, 1)],
    };
    if is_last_chance && limits.effort != Effort::Routine {
        let depth = if has_facts { 1 + routine } else { 3 };
        passes.extend([plain(3, depth), plain(4, 0), generous(4, depth, false)]);
    }
    // The hypothesis that a case on membership allows is about the whole goal, so it is found backwards.
    if case.absence.is_some() {
        passes.push(Pass { guesses: true, ..plain(3, 2) });
    }
    // Once a cut is proved, many claims follow from it with no induction at all.
    let has_cut = toolkit.cuts.iter().any(|cut| cut.size.is_none());
    if has_cut && case.last_rules.is_empty() && !case.keeps_height && limits.effort == Effort::Low {
        passes.push(generous(2, 3, true));
    }
    if limits.effort == Effort::High && is_last_chance {
        let guessing = Pass { guesses: true, ..plain(6, deepest) };
        passes.extend([plain(6, deepest), guessing, generous(6, deepest, true)]);
    } else if limits.effort == Effort::High {
        passes.extend([plain(3, 2), generous(3, 3, true)]);
    }
    passes.iter_mut().for_each(|pass| pass.depth = pass.depth.min(deepest));
    passes
}
