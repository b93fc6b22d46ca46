//! Readies a tree of cases for its reader.

use super::Session;
use super::entry::Entry;
use crate::search::{Effort, Hypothesis, Limits, Tree};
use lf_kernel::{Measure, Name};
use std::cmp::Ordering;
use std::collections::BTreeSet;

impl Session<'_> {
    /// Closes what it can of a tree, so that only real gaps are shown. If none is left, the proof
    /// drops each lemma that it can do without. `others` are the claims that are proved with it.
    pub(super) fn polish(
        &self,
        entry: &Entry,
        (tree, measure): (&mut Tree, &Measure),
        others: &[Hypothesis],
    ) {
        let own = Hypothesis { inference: &entry.inference, measure, rank: Ordering::Equal };
        let hypotheses = [&[own], others].concat();
        let (depth, deadline) = (self.options.depth, self.options.deadline_after(entry.spent));
        let limits = Limits { effort: Effort::Low, depth, deadline, persists: true };
        if !tree.is_complete() && !tree.grow(&self.library.toolkit(&hypotheses), limits) {
            return;
        }
        loop {
            let mut cited = tree.uses();
            cited.remove(entry.name());
            // The reader is spared nothing by a lemma that another one needs.
            let needed = self.basis(&cited);
            let without = |lemma: &Name| {
                let is_kept =
                    |name: &Name| name == entry.name() || name != lemma && cited.contains(name);
                let mut hypotheses = hypotheses.clone();
                hypotheses.retain(|own| is_kept(&own.inference.claim.name));
                let toolkit =
                    self.library.select(&hypotheses, |own| own.is_rule || is_kept(&own.claim.name));
                tree.without(lemma, &toolkit, limits)
            };
            let Some(leaner) = cited.iter().filter(|own| !needed.contains(own)).find_map(without)
            else {
                return;
            };
            *tree = leaner;
        }
    }

    /// The lemmas that the proofs of these rest on, at any depth.
    pub(super) fn basis<'n>(&self, names: impl IntoIterator<Item = &'n Name>) -> BTreeSet<&Name> {
        let uses = |name: &Name| {
            self.entries[self.by_name[name]].proved().into_iter().flat_map(|own| own.uses())
        };
        let mut pending: Vec<&Name> = names.into_iter().flat_map(uses).collect();
        let mut found = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if found.insert(name) {
                pending.extend(uses(name));
            }
        }
        found
    }
}
