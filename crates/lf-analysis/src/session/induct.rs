//! Attempts at proofs by induction, alone or mutual.

use super::Session;
use super::entry::{Entry, Status};
use crate::options::Options;
use crate::search::{Effort, Inference, Library, Limits, Tree};
use lf_kernel::{Claim, Measure};
use lf_report::Stop;
use rayon::prelude::*;
use std::time::{Duration, Instant};

/// How hard to try, and with which of each claim's measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Plan {
    pub effort: Effort,
    pub measure: usize,
}

impl Entry {
    pub(super) fn charge(&mut self, time: Duration, options: &Options) {
        self.spent += time;
        if matches!(self.status, Status::Pending)
            && options.deadline_after(self.spent).is_some_and(|end| Instant::now() >= end)
        {
            self.status = Status::Stopped(Stop::Timeout);
        }
    }

    fn hypothesis(&self, plan: Plan) -> (&Inference, &Measure) {
        (&self.inference, &self.inductions[plan.measure].measure)
    }

    /// Closes what it can of a tree that will stay unfinished, so that only real gaps are shown.
    pub(super) fn polish(
        &self,
        tree: &mut Tree,
        measure: &Measure,
        library: &Library,
        options: &Options,
    ) {
        let (depth, deadline) = (options.depth, options.deadline_after(self.spent));
        let limits = Limits { effort: Effort::Low, depth, deadline, persists: true };
        tree.grow(&library.toolkit(&[(&self.inference, measure)]), limits);
    }

    /// Works on a tree of this claim, or on a new one, and returns it with the time taken.
    fn grow(
        &self,
        tree: Option<Tree>,
        (library, options): (&Library, &Options),
        others: &[(&Inference, &Measure)],
        plan: Plan,
    ) -> (Tree, Duration) {
        let start = Instant::now();
        let own = self.hypothesis(plan);
        let hypotheses: Vec<_> = [own].into_iter().chain(others.iter().copied()).collect();
        let mut tree =
            tree.unwrap_or_else(|| Tree::new(library.encoding, &self.statement.claim, own.1));
        let (depth, deadline) = (options.depth, options.deadline_after(self.spent));
        let limits = Limits { effort: plan.effort, depth, deadline, persists: false };
        let is_complete = tree.grow(&library.toolkit(&hypotheses), limits);
        let (claim, time) = (&**self.name(), start.elapsed());
        tracing::debug!(claim, ?plan, with = others.len(), is_complete, ?time, "attempt");
        (tree, time)
    }
}

impl Session<'_> {
    /// Tries each entry by an induction of its own, and returns the new lemmas.
    pub(super) fn prove_alone(&mut self, members: &[usize], plan: Plan) -> Vec<Claim> {
        let stamp = Some((self.library.version(), plan.effort));
        let mut work = Vec::new();
        for &at in members {
            let induction = &mut self.entries[at].inductions[plan.measure];
            if std::mem::replace(&mut induction.tried, stamp) != stamp {
                work.push((at, induction.tree.take()));
            }
        }
        let grow = |(at, tree): (usize, Option<Tree>)| {
            (at, self.entries[at].grow(tree, (&self.library, self.options), &[], plan))
        };
        let grown: Vec<_> = work.into_par_iter().map(grow).collect();
        let mut complete = Vec::new();
        for (at, (tree, time)) in grown {
            self.entries[at].charge(time, self.options);
            if tree.is_complete() {
                complete.push((at, tree));
            } else {
                self.entries[at].inductions[plan.measure].tree = Some(tree);
            }
        }
        self.commit(complete, plan.measure)
    }

    /// Assumes all the entries at smaller measure, drops those that still fail, and repeats. What is
    /// left holds by mutual induction. Returns the new lemmas.
    pub(super) fn prove_together(&mut self, members: Vec<usize>, plan: Plan) -> Vec<Claim> {
        if members.len() < 2 {
            return self.prove_alone(&members, plan);
        }
        if !self.failed_groups.insert((members.clone(), plan, self.library.version())) {
            return Vec::new();
        }
        let mut group: Vec<(usize, Option<Tree>)> =
            members.into_iter().map(|at| (at, None)).collect();
        while group.iter().any(|member| member.1.is_none()) {
            let usable: Vec<usize> =
                group.iter().map(|m| m.0).filter(|&at| self.entries[at].is_usable).collect();
            let grow = |(at, tree): &mut (usize, Option<Tree>)| {
                let entry = &self.entries[*at];
                let others = usable.iter().filter(|&other| other != at);
                let others: Vec<_> =
                    others.map(|&other| self.entries[other].hypothesis(plan)).collect();
                let own = entry.inductions[plan.measure].tree.clone();
                let (grown, time) = entry.grow(own, (&self.library, self.options), &others, plan);
                *tree = Some(grown);
                (*at, time)
            };
            let times: Vec<_> =
                group.par_iter_mut().filter(|member| member.1.is_none()).map(grow).collect();
            times.into_iter().for_each(|(at, time)| self.entries[at].charge(time, self.options));
            let failed =
                group.extract_if(.., |member| !member.1.as_ref().is_some_and(Tree::is_complete));
            let failed: Vec<_> =
                failed.map(|member| self.entries[member.0].name().clone()).collect();
            for (_, tree) in &mut group {
                tree.take_if(|tree| tree.uses().iter().any(|name| failed.contains(name)));
            }
        }
        let complete = group.into_iter().filter_map(|(at, tree)| Some((at, tree?))).collect();
        self.commit(complete, plan.measure)
    }
}
