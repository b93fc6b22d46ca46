//! Attempts at proofs by induction, alone or mutual.

use super::Session;
use super::commit::Finished;
use super::entry::{Entry, Status};
use crate::options::Options;
use crate::search::{Effort, Hypothesis, Library, Limits, Tree};
use lf_kernel::{Claim, Name};
use lf_report::Stop;
use rayon::prelude::*;
use std::cmp::Ordering;
use std::time::Duration;
use web_time::Instant;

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

    pub(super) fn hypothesis(&self, plan: Plan, rank: Ordering) -> Hypothesis<'_> {
        Hypothesis {
            inference: &self.inference,
            measure: &self.inductions[plan.measure].measure,
            rank,
        }
    }

    /// Whether its proof can be finished once another claim joins the lemmas.
    pub(super) fn follows_from(&self, lemma: &Entry, library: &Library, options: &Options) -> bool {
        let mut library = library.clone();
        library.add(vec![lemma.inference.clone()]);
        self.inductions.iter().enumerate().any(|(measure, induction)| {
            let plan = Plan { effort: Effort::Low, measure };
            self.grow(induction.tree.clone(), (&library, options), &[], plan).0.is_complete()
        })
    }

    /// Works on a tree of this claim, or on a new one, and returns it with the time taken.
    fn grow(
        &self,
        tree: Option<Tree>,
        (library, options): (&Library, &Options),
        others: &[Hypothesis],
        plan: Plan,
    ) -> (Tree, Duration) {
        let start = Instant::now();
        let own = self.hypothesis(plan, Ordering::Equal);
        let hypotheses: Vec<_> = [own].into_iter().chain(others.iter().copied()).collect();
        let mut tree =
            tree.unwrap_or_else(|| Tree::new(library.encoding, &self.statement.claim, own.measure));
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
                complete.push(Finished { entry: at, tree, rank: 0 });
            } else {
                self.entries[at].inductions[plan.measure].tree = Some(tree);
            }
        }
        self.commit(complete, plan)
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
        let mut group = self.members(&members, plan);
        self.keep_provable(&mut group, plan, |_| Ordering::Equal, Failed::Dropped);
        self.commit(finished(group), plan)
    }

    /// Like [`prove_together`](Self::prove_together), but ranks the entries so that one may use a lower
    /// one at the same size, whatever the heights. In a focused calculus, the cuts on a stored formula
    /// call on the principal cuts in that way.
    pub(super) fn prove_ranked(&mut self, members: Vec<usize>, effort: Effort) -> Vec<Claim> {
        let plan = Plan { effort, measure: 0 };
        if members.len() < 2
            || !self.failed_rankings.insert((members.clone(), effort, self.library.version()))
        {
            return Vec::new();
        }
        // What fails even above all the others has no rank.
        let mut hopeful = self.members(&members, plan);
        self.keep_provable(&mut hopeful, plan, |_| Ordering::Less, Failed::Dropped);
        let mut members: Vec<usize> = hopeful.iter().map(|member| member.entry).collect();
        while members.len() > 1 {
            // Each round keeps at its rank the largest set that needs nothing above it.
            let mut group = self.members(&members, plan);
            for rank in 0.. {
                let count = group.iter().filter(|member| member.rank == rank).count();
                self.keep_provable(
                    &mut group,
                    plan,
                    |other| other.cmp(&rank),
                    Failed::Raised(rank),
                );
                match group.iter().filter(|member| member.rank > rank).count() {
                    0 => return self.commit(finished(group), plan),
                    raised if raised == count => break,
                    _ => {}
                }
            }
            let top = group.iter().map(|member| member.rank).max();
            members = group
                .iter()
                .filter(|member| Some(member.rank) != top)
                .map(|own| own.entry)
                .collect();
        }
        Vec::new()
    }

    fn members(&self, entries: &[usize], plan: Plan) -> Vec<Member> {
        let tree = |at: usize| self.entries[at].inductions[plan.measure].tree.clone();
        entries.iter().map(|&entry| Member { entry, tree: tree(entry), rank: 0 }).collect()
    }

    /// Works on the members until each that is left has a proof from the others. `compare` says how a
    /// member of some rank stands to those that are being proved.
    fn keep_provable(
        &mut self,
        group: &mut Vec<Member>,
        plan: Plan,
        compare: impl Fn(u16) -> Ordering + Sync,
        failed: Failed,
    ) {
        let is_due = |member: &Member| {
            !member.tree.as_ref().is_some_and(Tree::is_complete)
                && !matches!(failed, Failed::Raised(rank) if member.rank != rank)
        };
        while group.iter().any(is_due) {
            let usable = group.iter().filter(|member| self.entries[member.entry].is_usable);
            let usable: Vec<(usize, u16)> =
                usable.map(|member| (member.entry, member.rank)).collect();
            let grow = |member: &mut Member| {
                let others = usable.iter().filter(|other| other.0 != member.entry);
                let others: Vec<_> = others
                    .map(|&(at, rank)| self.entries[at].hypothesis(plan, compare(rank)))
                    .collect();
                let (entry, tree) = (&self.entries[member.entry], member.tree.take());
                let (grown, time) = entry.grow(tree, (&self.library, self.options), &others, plan);
                member.tree = Some(grown);
                (member.entry, time)
            };
            let times: Vec<_> =
                group.par_iter_mut().filter(|member| is_due(member)).map(grow).collect();
            times.into_iter().for_each(|(at, time)| self.entries[at].charge(time, self.options));
            let lost = group.iter().filter(|member| is_due(member));
            let lost: Vec<Name> =
                lost.map(|member| self.entries[member.entry].name().clone()).collect();
            match failed {
                Failed::Dropped => group.retain(|member| !is_due(member)),
                Failed::Raised(_) => {
                    group.iter_mut().filter(|own| is_due(own)).for_each(|own| own.rank += 1)
                }
            }
            let is_level = |member: &&mut Member| !matches!(failed, Failed::Raised(rank) if member.rank != rank);
            for tree in group.iter_mut().filter(is_level).filter_map(|member| member.tree.as_mut())
            {
                tree.reopen(&lost);
            }
        }
    }
}

/// One claim of a mutual induction.
struct Member {
    entry: usize,
    tree: Option<Tree>,
    rank: u16,
}

/// What becomes of a member that has no proof.
#[derive(Clone, Copy)]
enum Failed {
    Dropped,
    /// Only the members of this rank are worked on, and those that fail go one higher.
    Raised(u16),
}

fn finished(group: Vec<Member>) -> Vec<Finished> {
    let finish = |Member { entry, tree, rank }| Some(Finished { entry, tree: tree?, rank });
    group.into_iter().filter_map(finish).collect()
}
