//! Decides sequents with contexts read as sets, as if weakening and contraction were rules.
//!
//! Such a calculus derives at least what the user's does, so a failure here is a refutation. A
//! success is a sketch, which becomes a derivation wherever those two rules are admissible.

mod bits;
mod blocked;
mod clauses;
mod cuts;
mod explain;
mod ground;
mod solver;
mod splits;
mod world;

use crate::budget::Halt;
use crate::sketch::{SketchId, Workspace};
use crate::terms::Member;
use bits::Bits;
use blocked::{Blocked, Standing};
use cuts::Cuts;
use explain::Fact;
use ground::{Ground, is_supported};
use lf_kernel::Zone;
use solver::Solver;
use world::{Need, Tables, World};

/// How many members are grounded ahead of need, each time that one turns out to be missing.
const AHEAD: usize = 32;

/// Everything that it learns is kept from one question to the next.
pub(crate) struct SetSearch {
    ground: Ground,
    solver: Solver,
    blocked: Blocked,
    is_complete: bool,
}

/// A set that waits for the answer about one of its jumps.
struct Frame {
    query: Vec<Member>,
    world: World,
    marker: Member,
}

/// What the search does next with the current set.
enum Task {
    /// Saturate it, preferring these members.
    Saturate(Bits),
    /// Go on with its jumps.
    Explore(World),
    Derived(Fact),
    Blocked(Standing),
}

impl SetSearch {
    /// The search, unless sequents have several one-formula zones. It closes branches with lemmas
    /// such as identity if `with_lemmas` says so.
    pub(crate) fn new(space: &mut Workspace, with_lemmas: bool) -> Option<SetSearch> {
        let theory = space.theory;
        if theory.zones().iter().filter(|&&zone| zone != Zone::Multiset).count() > 1 {
            return None;
        }
        let (mut schemas, mut is_complete) = (Vec::new(), theory.skipped.is_none());
        for (at, schema) in theory.schemas.iter().enumerate() {
            if !is_supported(schema, theory.zones()) {
                is_complete &= !schema.is_rule();
            } else if schema.is_rule() || with_lemmas && schema.premises.is_empty() {
                schemas.push(at);
            }
        }
        let ground = Ground::new(space, schemas);
        let mut solver = Solver::default();
        solver.may_cut = with_lemmas && Cuts::are_possible(theory);
        Some(SetSearch { ground, solver, blocked: Blocked::default(), is_complete })
    }

    fn without_cuts(mut self) -> SetSearch {
        self.solver.may_cut = false;
        self
    }

    /// Whether it uses every rule, so that a failure is a refutation.
    pub(crate) fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Grounds the rules on what a goal leads to. Says whether that came to an end.
    pub(crate) fn prepare(&mut self, space: &mut Workspace, goal: &[Member]) -> Result<bool, Halt> {
        self.ground.extend(space, goal, 500 + 8 * space.terms.len())
    }

    /// A sketch for a part of `query`, if there is one.
    pub(crate) fn decide(
        &mut self,
        space: &mut Workspace,
        query: &[Member],
    ) -> Result<Option<SketchId>, Halt> {
        if self.blocked.find(&[], query).is_some() {
            return Ok(None);
        }
        let mut stack = Vec::new();
        let answer = self.run(space, query.to_vec(), &mut stack);
        stack.iter().for_each(|frame| space.budget.release(frame.world.footprint()));
        self.blocked.revoke(&mut space.budget, 0);
        answer
    }

    fn run(
        &mut self,
        space: &mut Workspace,
        mut query: Vec<Member>,
        stack: &mut Vec<Frame>,
    ) -> Result<Option<SketchId>, Halt> {
        let mut task = Task::Saturate(Bits::default());
        loop {
            space.budget.spend(1 + std::mem::take(&mut self.blocked.work))?;
            task = match task {
                Task::Saturate(hint) => self.saturate(space, &query, hint)?,
                Task::Explore(mut world) => match world.advance(&mut self.tables(space)) {
                    Need::Nothing => Task::Blocked(self.close(space, &world)),
                    Need::Instances(goal) => {
                        self.blocked.revoke(&mut space.budget, world.standing);
                        self.ground.extend(space, &[goal], AHEAD)?;
                        Task::Saturate(world.inside)
                    }
                    Need::Jump(marker, next) => {
                        space.budget.allocate(world.footprint());
                        stack.push(Frame {
                            query: std::mem::replace(&mut query, next),
                            world,
                            marker,
                        });
                        Task::Saturate(Bits::default())
                    }
                },
                Task::Blocked(support) => {
                    let Some(mut frame) = stack.pop() else { return Ok(None) };
                    space.budget.release(frame.world.footprint());
                    frame.world.support = frame.world.support.min(support);
                    query = frame.query;
                    Task::Explore(frame.world)
                }
                Task::Derived(fact) => {
                    self.solver.learn(space, &self.ground, &fact);
                    let Some(frame) = stack.pop() else { return Ok(Some(fact.sketch)) };
                    space.budget.release(frame.world.footprint());
                    let fact = frame.world.pull_back(&mut self.tables(space), frame.marker, &fact);
                    self.solver.learn(space, &self.ground, &fact);
                    self.blocked.revoke(&mut space.budget, frame.world.standing);
                    query = frame.query;
                    Task::Saturate(frame.world.inside)
                }
            };
        }
    }

    fn tables<'a>(&'a mut self, space: &'a mut Workspace) -> Tables<'a> {
        Tables { terms: &mut space.terms, ground: &self.ground, blocked: &mut self.blocked }
    }

    fn saturate(
        &mut self,
        space: &mut Workspace,
        query: &[Member],
        hint: Bits,
    ) -> Result<Task, Halt> {
        if let Some(fact) = self.solver.solve(space, &self.ground, query, &hint)? {
            return Ok(Task::Derived(fact));
        }
        let clauses = &self.solver.clauses;
        let inside = clauses.trail.iter().filter(|literal| literal.is_inside());
        let missing: Vec<_> =
            inside.map(|l| l.member()).filter(|&m| !self.ground.is_done(m)).collect();
        if missing.is_empty() {
            return Ok(Task::Explore(World::new(space, &self.ground, clauses, &mut self.blocked)));
        }
        self.ground.extend(space, &missing, AHEAD)?;
        Ok(Task::Saturate(hint))
    }

    /// Records that a world is blocked, and returns what that rests on.
    fn close(&mut self, space: &mut Workspace, world: &World) -> Standing {
        self.blocked.extend(&mut space.budget, world.standing, &world.goals);
        if world.support < world.standing {
            return world.support;
        }
        self.blocked.settle(&mut space.budget, world.standing);
        blocked::SETTLED
    }
}
