//! The one unproved lemma that an open claim would follow from.

use super::Session;
use super::entry::{Entry, Stage};

impl Session<'_> {
    /// Of the open claims that would each finish this one's proof, the one with the fewest open cases.
    pub(super) fn missing_lemma(&self, entry: &Entry) -> Option<&Entry> {
        if entry.statement.claim.height_preserving {
            return None;
        }
        // Another form of the same claim would explain nothing.
        let is_candidate = |other: &Entry| {
            other.is_usable
                && other.stage != Stage::OtherCuts
                && !other.inference.has_same_schema(&entry.inference, self.library.encoding)
        };
        let candidates = self.pending(is_candidate).into_iter().map(|at| &self.entries[at]);
        let suffices = |other: &&Entry| entry.follows_from(other, &self.library, self.options);
        let open_cases = |other: &Entry| {
            let (mut tree, measure) = other.furthest()?;
            self.polish(other, (&mut tree, measure), &[]);
            Some(tree.open_cases())
        };
        let (found, count) = (candidates.filter(suffices))
            .filter_map(|other| Some((other, open_cases(other)?)))
            .min_by_key(|own| own.1)?;
        // A plain cut follows from its multicut, and that from the plain cut: only one way is news.
        let is_harder = open_cases(entry).is_some_and(|own| own < count);
        (!is_harder || !found.follows_from(entry, &self.library, self.options)).then_some(found)
    }
}
