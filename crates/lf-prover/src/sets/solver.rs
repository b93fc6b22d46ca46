//! Saturates one set under the local rules, learning a derivable sequent from each conflict.

use super::bits::{Bits, entry};
use super::clauses::{ClauseId, Clauses, Literal, Origin};
use super::explain::{Explainer, Fact};
use super::ground::{Branch, Ground, Instance};
use crate::bag;
use crate::budget::Halt;
use crate::sketch::Workspace;
use crate::terms::Member;
use rustc_hash::FxHashSet;

/// After this many conflicts in one set, recent conflicts steer the case splits.
const CALM: u32 = 30;

/// A position in the list of case splits to make, which is shared between levels.
type Link = Option<u32>;

/// What to go back to when a decision is undone.
struct Level {
    trail: usize,
    splits: usize,
    next: Link,
}

#[derive(Default)]
pub(super) struct Solver {
    pub(super) clauses: Clauses,
    instances_read: usize,
    markers_read: usize,
    /// For each member, the instances on it that call for a case split.
    splitting: Vec<Vec<u32>>,
    splits: Vec<(u32, Link)>,
    next: Link,
    scanned: usize,
    levels: Vec<Level>,
    explained: Vec<Option<Fact>>,
    learnt: FxHashSet<crate::sketch::SketchId>,
    /// The number of the last conflict that each member had a part in.
    activity: Vec<u64>,
    conflicts: u64,
    burdens: Vec<Option<u32>>,
}

fn is_split(instance: &Instance) -> bool {
    instance.branches.iter().filter(|branch| branch.is_local()).count() > 1
}

impl Solver {
    /// Returns a derivable part of `query`, or leaves a saturated superset of it on the trail.
    /// Case splits prefer the members of `hint`.
    pub(super) fn solve(
        &mut self,
        space: &mut Workspace,
        ground: &Ground,
        query: &[Member],
        hint: &Bits,
    ) -> Result<Option<Fact>, Halt> {
        self.reset(space, ground);
        query.iter().for_each(|&member| self.clauses.assign(Literal::inside(member), None));
        let unconditional = ground.unconditional.iter().copied();
        unconditional
            .filter(|&id| is_split(&ground.instances[id as usize]))
            .for_each(|id| self.defer(id));
        let mut conflict = self.clauses.apply_short();
        let mut conflicts = 0;
        loop {
            conflict = conflict.or_else(|| self.clauses.propagate());
            space.budget.spend(1 + std::mem::take(&mut self.clauses.work))?;
            if let Some(clause) = conflict.take() {
                conflicts += 1;
                if let Some(fact) = self.analyse(space, ground, clause)? {
                    return Ok(Some(fact));
                }
            } else if !self.decide(ground, hint, conflicts > CALM) {
                return Ok(None);
            }
        }
    }

    /// Records a derivable set. This clears the trail.
    pub(super) fn learn(&mut self, space: &mut Workspace, ground: &Ground, fact: &Fact) {
        self.reset(space, ground);
        let is_jump = fact.core.iter().any(|member| ground.jumps.contains_key(member));
        if is_jump || !self.learnt.contains(&fact.sketch) {
            // Members made late are the rare ones, so they are the ones to watch.
            let literals: Vec<_> = fact.core.iter().rev().map(|&m| Literal::outside(m)).collect();
            self.add_learnt(space, &literals, fact);
        }
    }

    fn add_learnt(&mut self, space: &mut Workspace, literals: &[Literal], fact: &Fact) -> ClauseId {
        self.learnt.insert(fact.sketch);
        space.budget.allocate(96 + 2 * size_of_val(literals));
        self.clauses.add(literals, Origin::Learnt(fact.sketch))
    }

    /// Clears the trail, and reads what has been grounded since the last time.
    fn reset(&mut self, space: &Workspace, ground: &Ground) {
        self.undo(0, 0);
        self.levels.clear();
        self.splits.clear();
        self.next = None;
        for member in
            (self.clauses.member_count()..space.terms.member_count()).map(|at| Member(at as u32))
        {
            let is_passive =
                space.theory.is_single(&space.terms, member) || ground.jumps.contains_key(&member);
            self.clauses.add_member(is_passive);
        }
        self.activity.resize(self.clauses.member_count(), 0);
        for (instance, id) in ground.instances.iter().zip(0..).skip(self.instances_read) {
            self.add_instance(instance, id);
        }
        for &marker in &ground.markers[self.markers_read..] {
            if let Some(goal) = ground.jumps[&marker].goal {
                let literals = [Literal::outside(marker), Literal::inside(goal)];
                self.clauses.add(&literals, Origin::Bridge { marker, goal });
            }
        }
        (self.instances_read, self.markers_read) = (ground.instances.len(), ground.markers.len());
    }

    fn add_instance(&mut self, instance: &Instance, id: u32) {
        let mut clauses =
            vec![instance.principal.iter().map(|&m| Literal::outside(m)).collect::<Vec<_>>()];
        for branch in &instance.branches {
            let extended = |clause: &Vec<Literal>, &m| bag::union(clause, &[Literal::inside(m)]);
            let choices = branch.members();
            clauses = clauses.iter().flat_map(|c| choices.iter().map(|m| extended(c, m))).collect();
        }
        for clause in clauses {
            self.clauses.add(&clause, Origin::Instance(id));
        }
        if is_split(instance) {
            instance
                .principal
                .iter()
                .for_each(|&member| entry(&mut self.splitting, member).push(id));
        }
    }

    fn undo(&mut self, kept: usize, level: u32) {
        for literal in self.clauses.trail[kept..].iter().filter(|literal| !literal.is_inside()) {
            if let Some(fact) = self.explained.get_mut(literal.member().index()) {
                *fact = None;
            }
        }
        self.clauses.undo(kept, level);
        self.scanned = kept;
    }

    /// Moves a conflict down the trail until it can be learnt, or is a part of the query.
    fn analyse(
        &mut self,
        space: &mut Workspace,
        ground: &Ground,
        conflict: ClauseId,
    ) -> Result<Option<Fact>, Halt> {
        self.conflicts += 1;
        let (clauses, known) = (&self.clauses, &mut self.explained);
        let mut explainer = Explainer { space, ground, clauses, known, work: 0 };
        let mut fact = explainer.clause(conflict, None);
        let (last, before) = loop {
            explainer.space.budget.spend(std::mem::take(&mut explainer.work))?;
            let [last, before] = latest_two(clauses, &fact.core);
            let Some(last) = last else { return Ok(Some(fact)) };
            let cause = clauses.cause(last);
            self.activity[last.index()] = self.conflicts;
            let level_before = before.map_or(0, |member| clauses.cause(member).level);
            match cause.clause {
                _ if cause.level > level_before => break (last, before),
                Some(clause) => fact = explainer.clause(clause, Some((last, &fact))),
                None => return Ok(Some(fact)),
            }
        };
        let rest = fact.core.iter().copied().filter(|&m| m != last && Some(m) != before);
        let literals: Vec<_> =
            [last].into_iter().chain(before).chain(rest).map(Literal::outside).collect();
        fact.core.iter().for_each(|member| self.activity[member.index()] = self.conflicts);
        let level = before.map_or(0, |member| clauses.cause(member).level);
        let Level { trail, splits, next } = self.levels[level as usize];
        self.levels.truncate(level as usize);
        self.splits.truncate(splits);
        self.next = next;
        self.undo(trail, level);
        let clause = self.add_learnt(space, &literals, &fact);
        self.clauses.assign(literals[0], Some(clause));
        Ok(None)
    }

    fn defer(&mut self, instance: u32) {
        self.splits.push((instance, self.next));
        self.next = Some(self.splits.len() as u32 - 1);
    }

    /// Puts in a member of one premise of an instance that has no premise in, if there is one.
    fn decide(&mut self, ground: &Ground, hint: &Bits, by_activity: bool) -> bool {
        // In reverse, so that of the new splits the one nearest to their common cause comes first.
        for at in (self.scanned..self.clauses.trail.len()).rev() {
            let literal = self.clauses.trail[at];
            if literal.is_inside() {
                for position in 0..entry(&mut self.splitting, literal.member()).len() {
                    self.defer(self.splitting[literal.member().index()][position]);
                }
            }
        }
        self.scanned = self.clauses.trail.len();
        let mut best: Option<(u64, &Instance)> = None;
        let mut link = self.next;
        while let Some((id, after)) = link.map(|at| self.splits[at as usize]) {
            self.clauses.work += 1;
            let instance = &ground.instances[id as usize];
            if self.is_open(instance) {
                let members = self.live(instance).flat_map(Branch::members);
                let activity = members.map(|m| self.activity[m.index()]).max().unwrap_or(0);
                if best.is_none_or(|(highest, _)| activity > highest) {
                    best = Some((activity, instance));
                }
                if !by_activity {
                    break;
                }
            } else if best.is_none() {
                self.next = after;
            }
            link = after;
        }
        let Some((_, instance)) = best else { return false };
        let mut burdens = std::mem::take(&mut self.burdens);
        let branch = self.live(instance).min_by_key(|branch| {
            let is_hinted = branch.members().iter().all(|&member| hint.contains(member));
            (!is_hinted, burden_of(ground, branch, &mut burdens))
        });
        self.burdens = burdens;
        let mut members = branch.into_iter().flat_map(Branch::members).copied();
        let member = members.find(|&m| !self.clauses.is_in(m)).expect("the instance is open");
        self.levels.push(Level { trail: self.scanned, splits: self.splits.len(), next: self.next });
        self.clauses.level += 1;
        self.clauses.assign(Literal::inside(member), None);
        true
    }

    /// The local premises that can still be put in.
    fn live<'a>(&self, instance: &'a Instance) -> impl Iterator<Item = &'a Branch> {
        let is_live =
            |b: &&Branch| b.is_local() && !b.members().iter().any(|&m| self.clauses.is_out(m));
        instance.branches.iter().filter(is_live)
    }

    fn is_open(&self, instance: &Instance) -> bool {
        let are_in = |members: &[Member]| members.iter().all(|&member| self.clauses.is_in(member));
        are_in(&instance.principal)
            && !instance.branches.iter().any(|branch| are_in(branch.members()))
            && self.live(instance).next().is_some()
    }
}

/// The two members that were put in last, latest first.
fn latest_two(clauses: &Clauses, members: &[Member]) -> [Option<Member>; 2] {
    let mut latest = [None; 2];
    for &member in members {
        let candidate = Some((clauses.cause(member).position, member));
        if candidate > latest[0] {
            latest = [candidate, latest[0]];
        } else if candidate > latest[1] {
            latest[1] = candidate;
        }
    }
    latest.map(|found| found.map(|(_, member)| member))
}

/// An estimate of how many jumps a premise brings with it.
fn burden_of(ground: &Ground, branch: &Branch, known: &mut Vec<Option<u32>>) -> u32 {
    if !branch.is_local() {
        return 1;
    }
    let mut total = 0u32;
    for &member in branch.members() {
        if entry(known, member).is_none() {
            known[member.index()] = Some(0);
            let instances = ground.uses(member).iter().map(|&id| &ground.instances[id as usize]);
            let own = instances.filter(|instance| instance.principal.len() == 1).map(|instance| {
                instance.branches.iter().map(|b| burden_of(ground, b, known)).min().unwrap_or(0)
            });
            known[member.index()] = Some(own.fold(0, u32::saturating_add));
        }
        total = total.saturating_add(known[member.index()].unwrap_or(0));
    }
    total
}
