//! Saturates one set under the local rules, learning a derivable sequent from each conflict.

use super::bits::{Bits, entry};
use super::clauses::{ClauseId, Clauses, Literal, Origin};
use super::cuts::Cuts;
use super::explain::{Explainer, Fact};
use super::ground::{Branch, Ground, Instance};
use crate::bag;
use crate::budget::Halt;
use crate::sketch::{SketchId, Workspace};
use crate::terms::Member;
use rustc_hash::FxHashSet;

/// After this many conflicts in one set, learnt clauses may rest on cuts.
const HARD: u64 = 100;

/// Case splits come in the order of the goal, or by recent conflicts. Neither is always better, so
/// they change places after this many conflicts, and again each time that the count doubles.
const FIRST_TURN: u64 = 3000;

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
    pub(super) may_cut: bool,
    cuts: Cuts,
    instances_read: usize,
    markers_read: usize,
    /// For each member, the instances on it that call for a case split.
    splitting: Vec<Vec<u32>>,
    splits: Vec<(u32, Link)>,
    next: Link,
    scanned: usize,
    levels: Vec<Level>,
    explained: Vec<Option<Fact>>,
    learnt: FxHashSet<SketchId>,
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
        let goal =
            query.iter().copied().find(|&member| space.theory.is_single(&space.terms, member));
        let mut conflict = self.start(space, ground, query);
        let (mut conflicts, mut turn_ends, mut by_activity) = (0, FIRST_TURN, false);
        loop {
            conflict = conflict.or_else(|| self.clauses.propagate());
            space.budget.spend(1 + std::mem::take(&mut self.clauses.work))?;
            let Some(clause) = conflict.take() else {
                if self.decide(ground, hint, by_activity) {
                    continue;
                }
                return Ok(None);
            };
            if let Some(fact) = self.analyse(space, ground, goal, clause)? {
                return Ok(Some(fact));
            }
            conflicts += 1;
            if conflicts == turn_ends {
                (turn_ends, by_activity) = (2 * turn_ends, !by_activity);
                conflict = self.start(space, ground, query);
            } else if conflicts == HARD && self.may_cut {
                self.cuts.prepare(space, ground, goal)?;
                conflict = self.start(space, ground, query);
            }
        }
    }

    /// Puts the query on an empty trail, and returns a clause that fails at once.
    fn start(&mut self, space: &Workspace, ground: &Ground, query: &[Member]) -> Option<ClauseId> {
        self.reset(space, ground);
        query.iter().for_each(|&member| self.clauses.assign(Literal::inside(member), None));
        for &id in
            ground.unconditional.iter().filter(|&&id| is_split(&ground.instances[id as usize]))
        {
            self.defer(id);
        }
        self.clauses.apply_short()
    }

    /// Records a derivable set. This clears the trail.
    pub(super) fn learn(&mut self, space: &mut Workspace, ground: &Ground, fact: &Fact) {
        self.reset(space, ground);
        let is_jump = fact.core.iter().any(|member| ground.jumps.contains_key(member));
        if is_jump || !self.learnt.contains(&fact.sketch) {
            // Members made late are the rare ones, so they are the ones to watch.
            let literals: Vec<_> = fact.core.iter().rev().map(|&m| Literal::outside(m)).collect();
            self.learnt.insert(fact.sketch);
            self.add_learnt(space, &literals, Origin::Learnt(fact.sketch));
        }
    }

    fn add_learnt(
        &mut self,
        space: &mut Workspace,
        literals: &[Literal],
        origin: Origin,
    ) -> ClauseId {
        space.budget.allocate(96 + 2 * size_of_val(literals));
        self.clauses.add(literals, origin)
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

    /// Learns from a conflict and jumps back, unless it derives a part of the query.
    fn analyse(
        &mut self,
        space: &mut Workspace,
        ground: &Ground,
        goal: Option<Member>,
        conflict: ClauseId,
    ) -> Result<Option<Fact>, Halt> {
        let (clauses, cuts, known) = (&self.clauses, &self.cuts, &mut self.explained);
        let mut explainer =
            Explainer { space, ground, clauses, cuts, goal, known, involved: Vec::new() };
        let (fact, literals) = explainer.trace(conflict)?;
        let Some(literals) = literals else { return Ok(Some(fact)) };
        self.conflicts += 1;
        for member in explainer.involved.into_iter().chain(literals.iter().map(|l| l.member())) {
            self.activity[member.index()] = self.conflicts;
        }
        let level = literals.get(1).map_or(0, |literal| clauses.cause(literal.member()).level);
        let Level { trail, splits, next } = self.levels[level as usize];
        self.levels.truncate(level as usize);
        self.splits.truncate(splits);
        self.next = next;
        self.undo(trail, level);
        let mut literals: Vec<_> = literals.into_iter().map(Literal::negated).collect();
        let origin = if literals.iter().any(|literal| literal.is_inside()) {
            literals.extend(goal.map(Literal::outside).filter(|goal| !literals.contains(goal)));
            Origin::Denying(fact.sketch)
        } else {
            self.learnt.insert(fact.sketch);
            Origin::Learnt(fact.sketch)
        };
        let clause = self.add_learnt(space, &literals, origin);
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
