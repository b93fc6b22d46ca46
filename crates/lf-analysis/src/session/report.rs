//! What a session has found.

use super::Session;
use super::entry::{Entry, Status};
use crate::claims::Role;
use lf_kernel::{Lemma, Name};
use lf_report::{Outcome, Report, Stop, Verdict};
use std::collections::BTreeSet;

impl Session<'_> {
    /// The requested claims, then the lemmas that their proofs rest on.
    pub(crate) fn report(&self) -> Report {
        self.report_on(self.shown().collect(), [])
    }

    fn shown(&self) -> impl Iterator<Item = usize> {
        self.requested.iter().copied().filter(|&at| {
            let entry = &self.entries[at];
            !self.is_settled(at) && (entry.role == Role::Standard || entry.proved().is_some())
        })
    }

    /// Tells the observer of the verdicts so far, if they are news.
    pub(super) fn announce(&mut self) {
        let Some(observer) = &self.options.observer else { return };
        let is_decided = |&at: &usize| {
            matches!(self.entries[at].status, Status::Proved(_) | Status::Refuted(..))
        };
        let (decided, pending): (Vec<_>, Vec<_>) = self.shown().partition(is_decided);
        if self.announced.as_ref() != Some(&decided) {
            let pending: Vec<_> = pending.into_iter().map(|at| self.statement(at)).collect();
            (observer.0)(self.report_on(decided.clone(), []), &pending);
            self.announced = Some(decided);
        }
    }

    /// Only these lemmas, and those that they rest on.
    pub(crate) fn report_lemmas<'n>(&self, names: impl IntoIterator<Item = &'n Name>) -> Report {
        self.report_on(Vec::new(), names.into_iter().map(|name| self.by_name[name]))
    }

    fn report_on(&self, requested: Vec<usize>, used: impl IntoIterator<Item = usize>) -> Report {
        let mut reached: BTreeSet<usize> = requested.iter().copied().chain(used).collect();
        let basis = self.basis(reached.iter().map(|&at| self.entries[at].name()));
        reached.extend(basis.into_iter().map(|name| self.by_name[name]));
        reached.retain(|at| !requested.contains(at));
        let shown: Vec<&Entry> =
            requested.iter().chain(&reached).map(|&at| &self.entries[at]).collect();
        let mut report = Report::default();
        let outcome = |(at, entry): (usize, &&Entry)| self.outcome(entry, at < requested.len());
        report.results = shown.iter().enumerate().map(outcome).collect();
        for (result, entry) in report.results.iter_mut().zip(&shown) {
            if matches!(result.verdict, Verdict::Open { stop: Stop::Bounds, .. }) {
                let lemma = self.missing_lemma(entry);
                result.missing_lemma = lemma.map(|lemma| self.outcome(lemma, false).into());
            }
        }
        for (at, entry) in shown.iter().enumerate() {
            let weaker = self.at_any_height(entry, &shown);
            report.results[at].any_height = weaker.map(|own| report.results[own].clone().into());
        }
        report
    }

    /// Where a height-preserving claim has no proof, the position of its form for any height.
    fn at_any_height(&self, entry: &Entry, shown: &[&Entry]) -> Option<usize> {
        if !entry.statement.claim.height_preserving || entry.proved().is_some() {
            return None;
        }
        let is_weaker = |&at: &usize| {
            !shown[at].statement.claim.height_preserving
                && shown[at].inference.has_same_schema(&entry.inference, self.library.encoding)
        };
        // Two rules may have the same inversion.
        let is_other_kind = |&at: &usize| shown[at].statement.kind != entry.statement.kind;
        (0..shown.len()).filter(is_weaker).min_by_key(is_other_kind)
    }

    fn outcome(&self, entry: &Entry, requested: bool) -> Outcome {
        let open = |stop| Verdict::Open { stop, attempt: self.attempt(entry, usize::MAX) };
        let verdict = match &entry.status {
            Status::Proved(proved) => Verdict::Proved(proved.clone()),
            Status::Refuted(refuted, attempt) => {
                Verdict::Refuted { refuted: refuted.clone(), attempt: attempt.clone() }
            }
            Status::Assumed => open(Stop::Assumed),
            Status::Stopped(stop) => open(stop.clone()),
            Status::Pending => {
                let trees = entry.inductions.iter().filter_map(|induction| induction.tree.as_ref());
                let obstacle = trees.filter_map(|tree| tree.obstacle()).next();
                open(obstacle.map_or(Stop::Bounds, |reason| Stop::Unsupported(reason.to_owned())))
            }
        };
        Outcome::new(entry.statement.clone(), entry.origin, requested, verdict)
    }

    /// Every lemma that proofs may use.
    pub(crate) fn lemmas(&self) -> Vec<Lemma> {
        self.entries.iter().filter(|entry| entry.is_usable).filter_map(Entry::lemma).collect()
    }
}
