//! One goal, put to the prover and to the search for refutations.

use lf_kernel::{Lemma, Sequent};
use lf_logic::Logic;
use lf_prover::Limits;
use lf_report::{GoalReport, GoalVerdict, Stop};
use std::time::Duration;
use web_time::Instant;

/// Some calculi are undecidable, so a goal always has a limit.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// How long to search before asking whether a small goal can be refuted.
const FIRST_TRY: Duration = Duration::from_millis(100);

/// Searches for a derivation or a refutation of a goal, until the deadline.
///
/// The kernel checks a refutation but not an exhausted search, so the first is preferred. It is
/// sought after a short first try, since in an infinite space the search would take all the time.
pub fn decide_goal(
    logic: &Logic,
    lemmas: &[Lemma],
    goal: &Sequent,
    depth: Option<u32>,
    deadline: Instant,
) -> GoalReport {
    let left = || deadline.saturating_duration_since(Instant::now());
    let search = |time| {
        let limits = Limits::default().with_depth(depth).with_timeout(Some(time));
        lf_prover::prove(logic.calculus(), lemmas, goal, &limits)
    };
    let first = search(FIRST_TRY.min(left() / 40));
    if matches!(first.verdict, GoalVerdict::Proved(_) | GoalVerdict::Refuted(_)) {
        return first;
    }
    match lf_analysis::refute_goal(logic, goal, Some(left() / 4)) {
        Some(refuted) => GoalReport::new(goal.clone(), GoalVerdict::Refuted(refuted)),
        None if matches!(first.verdict, GoalVerdict::Open(Stop::Timeout)) => search(left()),
        None => first,
    }
}
