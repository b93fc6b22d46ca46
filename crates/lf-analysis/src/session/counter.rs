//! Looks for counterexamples, starting from the cases that a proof has left open.

use super::Session;
use super::commit::internal_error;
use super::entry::{Entry, Status};
use super::open_cases::open_cases;
use crate::claims::Role;
use crate::refute::Effort;
use lf_kernel::Theorem;
use lf_report::Attempt;
use rayon::prelude::*;
use web_time::Instant;

/// Beyond this many, a claim is so plainly broken that its cases are not worth a second look.
const FEW_CASES: usize = 24;
/// The thorough search divides its steps among the cases, so it pays to close all that can be closed.
const MANY_CASES: usize = 2_000;

impl Session<'_> {
    /// Searches for a counterexample to each such pending entry that has not had this effort yet.
    pub(super) fn refute(&mut self, effort: Effort, wanted: impl Fn(&Entry) -> bool) {
        let is_new = |entry: &Entry| {
            entry.searched != Some(effort) && entry.searched != Some(Effort::Thorough)
        };
        // A counterexample to a weaker claim is one to the stronger, so it waits until that falls.
        loop {
            let is_standing = |up: usize| matches!(self.entries[up].status, Status::Pending);
            let first = self.pending(|entry| {
                wanted(entry) && is_new(entry) && !entry.stronger.is_some_and(is_standing)
            });
            if first.is_empty() {
                return;
            }
            let search = |&at: &usize| {
                let start = Instant::now();
                (at, self.search(&self.entries[at], effort), start.elapsed())
            };
            for (at, status, time) in first.par_iter().map(search).collect::<Vec<_>>() {
                let entry = &mut self.entries[at];
                tracing::debug!(
                    claim = &**entry.name(),
                    found = status.is_some(),
                    ?time,
                    "counterexample"
                );
                entry.searched = Some(effort);
                if let Some(status) = status {
                    entry.status = status;
                }
                entry.charge(time, self.options);
            }
            self.announce();
        }
    }

    /// An assumption that the user also asks about should not pass if it is plainly false.
    pub(super) fn refute_assumed(&mut self) {
        for at in 0..self.entries.len() {
            let entry = &self.entries[at];
            if matches!(entry.status, Status::Assumed)
                && entry.role == Role::Standard
                && let Some(status) = self.search(entry, Effort::Quick)
            {
                self.entries[at].status = status;
            }
        }
    }

    fn search(&self, entry: &Entry, effort: Effort) -> Option<Status> {
        let (calculus, claim) = (self.layout.calculus, &entry.statement.claim);
        let mut attempt =
            self.attempt(entry, if effort == Effort::Quick { FEW_CASES } else { MANY_CASES });
        let (paths, cases): (Vec<_>, Vec<_>) =
            attempt.iter().flat_map(|attempt| open_cases(calculus, &attempt.theorem)).unzip();
        let found =
            self.refuter.refute(claim, &cases, effort, self.options.deadline_after(entry.spent))?;
        if let Some(attempt) = &mut attempt {
            attempt.broken = found.case.and_then(|case| paths.get(case).cloned());
        }
        Some(match lf_kernel::refute(calculus, found.refutation) {
            Ok(refuted) => {
                tracing::info!(claim = &*claim.name, "refuted");
                Status::Refuted(refuted, attempt)
            }
            Err(error) => Status::Stopped(internal_error(&error)),
        })
    }

    /// Logs what the search for each open case ran into.
    fn explain(&self, entry: &Entry, tree: &crate::search::Tree) {
        for (rules, goal, failure) in tree.failures(self.library.encoding) {
            let end = match (failure.is_out_of_steps, failure.is_out_of_room) {
                (true, _) => "it ran out of steps",
                (_, true) => "it ran out of room for facts",
                _ => "it tried everything to that depth",
            };
            tracing::debug!(
                "{} is open in the case {} with the goal {}: the search had {} facts and went {} steps back, {end}, and the measure ruled out {} uses of a hypothesis",
                entry.name(),
                if rules.is_empty() { "of every instance".to_owned() } else { rules.join(" / ") },
                self.notation.unicode(&goal),
                failure.facts,
                failure.depth,
                failure.too_large,
            );
        }
    }

    /// The unfinished proof that got furthest, polished unless it has more open cases than `most`.
    pub(super) fn attempt(&self, entry: &Entry, most: usize) -> Option<Attempt> {
        let (mut tree, measure) = entry.furthest()?;
        if tree.open_cases() <= most {
            self.polish(entry, (&mut tree, measure), &[]);
        }
        if most == usize::MAX && tracing::enabled!(tracing::Level::DEBUG) {
            self.explain(entry, &tree);
        }
        let others = tree.uses().into_iter().filter(|name| name != entry.name());
        let lemmas = others.map(|name| self.entries[self.by_name[&name]].statement.claim.clone());
        let (claim, measure) = (entry.statement.claim.clone(), measure.clone());
        let theorem = Theorem { claim, measure, proof: tree.into_proof(self.library.encoding) };
        Some(Attempt::new(theorem, lemmas.collect(), None))
    }
}
