//! Adds conjectures to the claims, once the standard lemmas have not sufficed.

use super::Session;
use super::entry::{Entry, Induction, Stage};
use crate::claims::Role;
use crate::conjecture::{self, Conjecture};
use lf_logic::Kind;

/// A cut with more obstacles than this lacks a lemma of another kind, or is false.
const MOST_OBSTACLES: usize = 12;
/// How many of them become conjectures in one round.
const TRIED_OBSTACLES: usize = 2;

impl Session<'_> {
    /// Conjectures from the open cases and, if asked, from the rules. Says whether any is new.
    pub(super) fn conjecture(&mut self, from_rules: bool) -> bool {
        // A claim that keeps height is seldom saved by a lemma that was not stated anyway.
        let is_wanted = |entry: &Entry| {
            entry.role == Role::Standard && !entry.statement.claim.height_preserving
        };
        if self.pending(is_wanted).is_empty() {
            return false;
        }
        let calculus = self.layout.calculus;
        let mut found = if from_rules { conjecture::from_rules(calculus) } else { Vec::new() };
        for at in self.pending(|entry| entry.stage == Stage::Cuts) {
            let entry = &self.entries[at];
            found.extend(conjecture::for_other_forms(calculus, &entry.statement.claim));
            let Some(mut tree) = entry.inductions[0].tree.clone() else { continue };
            self.polish(entry, (&mut tree, &entry.inductions[0].measure), &[]);
            let obstacles = tree.obstacles(self.library.encoding);
            let is_hopeful = obstacles.len() <= MOST_OBSTACLES;
            let first = obstacles.into_iter().take(if is_hopeful { TRIED_OBSTACLES } else { 0 });
            found.extend(
                first.filter_map(|case| conjecture::from_case(calculus, entry.name(), case)),
            );
        }
        let known = self.entries.len();
        for Conjecture { statement, measure } in found {
            let is_cut = matches!(statement.kind, Kind::Cut { .. });
            let count = self.entries.len();
            let at = self.add_helper(statement, None);
            if at < count {
                continue;
            }
            tracing::debug!(claim = &**self.entries[at].name(), "conjectured");
            let entry = &mut self.entries[at];
            entry.stage = if is_cut { Stage::Cuts } else { entry.stage };
            entry.is_conjectured_cut = is_cut;
            if let Some(measure) = measure {
                entry.inductions = vec![Induction { measure, tree: None, tried: None }];
            }
        }
        self.entries.len() > known
    }
}
