//! Saturates one set under the local rules, learning a derivable sequent from each conflict.

use super::bits::Bits;
use super::clauses::{ClauseId, Clauses, Literal, Origin};
use super::cuts::Cuts;
use super::explain::{Explainer, Fact};
use super::ground::{Ground, Instance};
use super::splits::{Mark, Splits};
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

#[derive(Default)]
pub(super) struct Solver {
    pub(super) clauses: Clauses,
    pub(super) may_cut: bool,
    cuts: Cuts,
    instances_read: usize,
    markers_read: usize,
    splits: Splits,
    /// One for each decision.
    levels: Vec<Mark>,
    explained: Vec<Option<Fact>>,
    learnt: FxHashSet<SketchId>,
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
                let Some(member) = self.splits.choose(ground, &mut self.clauses, hint, by_activity)
                else {
                    return Ok(None);
                };
                self.levels.push(self.splits.mark());
                self.clauses.level += 1;
                self.clauses.assign(Literal::inside(member), None);
                continue;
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
        self.undo(Mark::default(), 0);
        for member in
            (self.clauses.member_count()..space.terms.member_count()).map(|at| Member(at as u32))
        {
            let is_passive =
                space.theory.is_single(&space.terms, member) || ground.jumps.contains_key(&member);
            self.clauses.add_member(is_passive);
        }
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
        self.splits.add(instance, id);
    }

    fn undo(&mut self, mark: Mark, level: u32) {
        for literal in
            self.clauses.trail[mark.trail..].iter().filter(|literal| !literal.is_inside())
        {
            if let Some(fact) = self.explained.get_mut(literal.member().index()) {
                *fact = None;
            }
        }
        self.clauses.undo(mark.trail, level);
        self.splits.go_back(mark);
        self.levels.truncate(level as usize);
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
        let involved = explainer.involved.into_iter();
        self.splits.note_conflict(involved.chain(literals.iter().map(|literal| literal.member())));
        let level = literals.get(1).map_or(0, |literal| clauses.cause(literal.member()).level);
        self.undo(self.levels[level as usize], level);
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
}
