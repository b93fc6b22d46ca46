//! Hands finished proofs to the kernel, in the order of their real dependencies.

use super::Session;
use super::entry::Status;
use super::induct::Plan;
use crate::search::Tree;
use lf_kernel::{Claim, Component, Group, Lemma, Measure, Theorem};
use lf_report::Stop;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// A complete tree, and the rank of its claim among those that it was proved with.
pub(super) struct Finished {
    pub entry: usize,
    pub tree: Tree,
    pub rank: u16,
}

type Proofs = Vec<Finished>;

impl Session<'_> {
    /// Polishes and checks proofs that use only lemmas and each other. Returns those that are now
    /// lemmas too.
    pub(super) fn commit(&mut self, mut proofs: Proofs, plan: Plan) -> Vec<Claim> {
        let ranks: Vec<(usize, u16)> = proofs.iter().map(|own| (own.entry, own.rank)).collect();
        proofs.par_iter_mut().for_each(|Finished { entry, tree, rank }| {
            let others = ranks.iter().filter(|other| other.0 != *entry);
            let others: Vec<_> =
                others.map(|(at, own)| self.entries[*at].hypothesis(plan, own.cmp(rank))).collect();
            let entry = &self.entries[*entry];
            self.polish(entry, (tree, &entry.inductions[plan.measure].measure), &others);
        });
        let entries = |tree: &Tree| tree.uses().iter().map(|name| self.by_name[name]).collect();
        let uses: BTreeMap<usize, BTreeSet<usize>> =
            proofs.iter().map(|own| (own.entry, entries(&own.tree))).collect();
        let mut trees: BTreeMap<usize, Finished> =
            proofs.into_iter().map(|own| (own.entry, own)).collect();
        let mut waiting = components(&uses);
        let mut accepted = Vec::new();
        loop {
            let outside = |group: &[usize]| -> Option<Vec<Lemma>> {
                let used: BTreeSet<usize> =
                    group.iter().flat_map(|at| &uses[at]).copied().collect();
                used.iter()
                    .filter(|at| !group.contains(at))
                    .map(|&at| self.entries[at].lemma())
                    .collect()
            };
            // A group that rests on a rejected one never becomes ready, and stays pending.
            let ready: Vec<Vec<usize>> =
                waiting.extract_if(.., |group| outside(group).is_some()).collect();
            if ready.is_empty() {
                break;
            }
            let mut take =
                |group: &Vec<usize>| group.iter().filter_map(|at| trees.remove(at)).collect();
            let work: Vec<(Vec<Lemma>, Proofs)> = ready
                .iter()
                .map(|group| (outside(group).unwrap_or_default(), take(group)))
                .collect();
            let check = |(lemmas, proofs): (Vec<Lemma>, _)| {
                lf_kernel::prove(self.layout.calculus, &lemmas, self.group(proofs, plan.measure))
            };
            let verdicts: Vec<_> = work.into_par_iter().map(check).collect();
            for (group, verdict) in ready.into_iter().zip(verdicts) {
                for (position, at) in group.into_iter().enumerate() {
                    self.entries[at].status = match &verdict {
                        Ok(proved) => Status::Proved(proved[position].clone()),
                        Err(error) => Status::Stopped(internal_error(error)),
                    };
                    accepted.extend(verdict.is_ok().then_some(at));
                }
            }
        }
        for &at in &accepted {
            tracing::info!(claim = &**self.entries[at].name(), "proved");
            self.entries[at].inductions.iter_mut().for_each(|induction| induction.tree = None);
        }
        self.announce();
        let lemmas = accepted.iter().map(|&at| &self.entries[at]).filter(|entry| entry.is_usable);
        self.library.add(lemmas.clone().map(|entry| entry.inference.clone()).collect());
        lemmas.map(|entry| entry.statement.claim.clone()).collect()
    }

    fn group(&self, proofs: Proofs, measure: usize) -> Group {
        let ranks: BTreeSet<u16> = proofs.iter().map(|own| own.rank).collect();
        let sizes =
            |own: &Finished| further(&self.entries[own.entry].inductions[measure].measure).len();
        let width = proofs.iter().map(sizes).max().unwrap_or(0);
        let theorem = |Finished { entry: at, tree, rank }| Theorem {
            claim: self.entries[at].statement.claim.clone(),
            measure: ranked(
                &self.entries[at].inductions[measure].measure,
                ranks.range(..rank).count(),
                width,
            ),
            proof: tree.into_proof(self.library.encoding),
        };
        let theorems: Vec<Theorem> = proofs.into_iter().map(theorem).collect();
        let weighs = theorems.iter().any(|theorem| theorem.measure.weighed().is_some());
        Group {
            weights: if weighs { self.library.weights.0.clone() } else { BTreeMap::new() },
            theorems,
        }
    }
}

/// The components between the rank and the heights.
fn further(measure: &Measure) -> Vec<Component> {
    let later = measure.components().into_iter().skip(1);
    later.filter(|own| !matches!(own, Component::Rank(_) | Component::Heights)).collect()
}

/// The measure with a rank after its first size, and with `width` further sizes, so that the
/// components of a group line up. It is in the earliest format that has it.
fn ranked(measure: &Measure, rank: usize, width: usize) -> Measure {
    match (&measure.components()[0], rank, width) {
        (Component::Weight(formula), 0, 0) => Measure::Weight(formula.clone()),
        (Component::Weight(formula), 1, 0) => Measure::AboveWeight(formula.clone()),
        (_, 0, 0) => measure.clone(),
        (size, ..) => {
            let mut components =
                [vec![size.clone(), Component::Rank(rank as u16)], further(measure)].concat();
            components.resize(2 + width, Component::Rank(0));
            components.push(Component::Heights);
            Measure::Lexicographic(components)
        }
    }
}

pub(crate) fn internal_error(error: &lf_kernel::Error) -> Stop {
    if error.fault() == lf_kernel::Fault::Limit {
        return Stop::Unsupported(error.to_string());
    }
    tracing::error!("internal error: the kernel rejected what the search found: {error}");
    Stop::Internal(error.to_string())
}

/// The strongly connected components among the keys of a graph.
fn components(edges: &BTreeMap<usize, BTreeSet<usize>>) -> Vec<Vec<usize>> {
    let reachable = |start: usize| {
        let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
        while let Some(next) = pending.pop() {
            pending.extend(
                edges[&next].iter().filter(|&to| edges.contains_key(to) && seen.insert(*to)),
            );
        }
        (start, seen)
    };
    let reach: BTreeMap<usize, BTreeSet<usize>> = edges.keys().copied().map(reachable).collect();
    let component = |(from, seen): (&usize, &BTreeSet<usize>)| {
        let members: Vec<usize> =
            seen.iter().copied().filter(|to| reach[to].contains(from)).collect();
        (members.first() == Some(from)).then_some(members)
    };
    reach.iter().filter_map(component).collect()
}
