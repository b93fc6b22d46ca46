//! Which case split to make next, and which of its premises to try first.

use super::bits::{Bits, entry, list};
use super::clauses::Clauses;
use super::ground::{Branch, Ground, Instance};
use crate::terms::Member;

/// A position in the list of splits to make. The levels of the search share its tail.
type Link = Option<u32>;

/// What to go back to when a decision is undone.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    /// How much of the trail has been read for new splits.
    pub(super) trail: usize,
    pending: usize,
    next: Link,
}

#[derive(Default)]
pub(super) struct Splits {
    /// For each member, the instances on it that have several local premises.
    on_member: Vec<Vec<u32>>,
    unconditional: Vec<u32>,
    pending: Vec<(u32, Link)>,
    next: Link,
    trail: usize,
    /// The number of the last conflict that each member had a part in.
    activity: Vec<u64>,
    conflicts: u64,
    burdens: Vec<Option<u32>>,
}

impl Splits {
    pub(super) fn add(&mut self, instance: &Instance, id: u32) {
        if instance.branches.iter().filter(|branch| branch.is_local()).count() > 1 {
            instance
                .principal
                .iter()
                .for_each(|&member| entry(&mut self.on_member, member).push(id));
            self.unconditional.extend(instance.principal.is_empty().then_some(id));
        }
    }

    pub(super) fn note_conflict(&mut self, members: impl Iterator<Item = Member>) {
        self.conflicts += 1;
        members.for_each(|member| *entry(&mut self.activity, member) = self.conflicts);
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { trail: self.trail, pending: self.pending.len(), next: self.next }
    }

    pub(super) fn go_back(&mut self, mark: Mark) {
        self.pending.truncate(mark.pending);
        (self.trail, self.next) = (mark.trail, mark.next);
    }

    /// A member of one premise of an instance that has no premise in, if there is such an instance.
    pub(super) fn choose(
        &mut self,
        ground: &Ground,
        clauses: &mut Clauses,
        hint: &Bits,
        by_activity: bool,
    ) -> Option<Member> {
        self.read(clauses);
        let instance = self.open_instance(ground, clauses, by_activity)?;
        let branch = live(clauses, instance).min_by_key(|branch| {
            let is_hinted = branch.members().iter().all(|&member| hint.contains(member));
            (!is_hinted, burden(ground, branch, &mut self.burdens))
        })?;
        branch.members().iter().copied().find(|&member| !clauses.is_in(member))
    }

    /// Puts the splits on the new members first, in the order of the trail.
    fn read(&mut self, clauses: &Clauses) {
        let unconditional = if self.trail == 0 { &self.unconditional[..] } else { &[] };
        let new = clauses.trail[self.trail..].iter().rev().filter(|literal| literal.is_inside());
        for &id in
            unconditional.iter().chain(new.flat_map(|new| list(&self.on_member, new.member())))
        {
            self.pending.push((id, self.next));
            self.next = Some(self.pending.len() as u32 - 1);
        }
        self.trail = clauses.trail.len();
    }

    fn open_instance<'a>(
        &mut self,
        ground: &'a Ground,
        clauses: &mut Clauses,
        by_activity: bool,
    ) -> Option<&'a Instance> {
        let mut best: Option<(Option<u64>, &Instance)> = None;
        let mut link = self.next;
        while let Some((id, after)) = link.map(|at| self.pending[at as usize]) {
            clauses.work += 1;
            let instance = &ground.instances[id as usize];
            if is_open(clauses, instance) {
                if !by_activity {
                    return Some(instance);
                }
                let members = live(clauses, instance).flat_map(Branch::members);
                let activity = members.filter_map(|m| self.activity.get(m.index()).copied()).max();
                if best.is_none_or(|(highest, _)| activity > highest) {
                    best = Some((activity, instance));
                }
            } else if best.is_none() {
                self.next = after;
            }
            link = after;
        }
        best.map(|(_, instance)| instance)
    }
}

/// The local premises that can still be put in.
fn live<'a>(clauses: &Clauses, instance: &'a Instance) -> impl Iterator<Item = &'a Branch> {
    let is_out = |branch: &Branch| branch.members().iter().any(|&member| clauses.is_out(member));
    instance.branches.iter().filter(move |branch| branch.is_local() && !is_out(branch))
}

fn is_open(clauses: &Clauses, instance: &Instance) -> bool {
    let are_in = |members: &[Member]| members.iter().all(|&member| clauses.is_in(member));
    are_in(&instance.principal)
        && !instance.branches.iter().any(|branch| are_in(branch.members()))
        && live(clauses, instance).next().is_some()
}

/// An estimate of how many jumps a premise brings with it.
fn burden(ground: &Ground, branch: &Branch, known: &mut Vec<Option<u32>>) -> u32 {
    if !branch.is_local() {
        return 1;
    }
    let mut total = 0u32;
    for &member in branch.members() {
        if entry(known, member).is_none() {
            known[member.index()] = Some(0);
            let instances = ground.uses(member).iter().map(|&id| &ground.instances[id as usize]);
            let own = instances.filter(|instance| instance.principal.len() == 1).map(|instance| {
                instance.branches.iter().map(|b| burden(ground, b, known)).min().unwrap_or(0)
            });
            known[member.index()] = Some(own.fold(0, u32::saturating_add));
        }
        total = total.saturating_add(known[member.index()].unwrap_or(0));
    }
    total
}
