//! One saturated set, and the premises outside it that must be blocked for it to be.

use super::bits::Bits;
use super::blocked::{Blocked, SETTLED, Standing};
use super::clauses::Clauses;
use super::explain::Fact;
use super::ground::{Branch, Ground, Instance};
use crate::bag;
use crate::sketch::Workspace;
use crate::terms::{Member, Terms};

/// How far below a goal the choice between premises looks for sets that are known to be blocked.
const LOOKAHEAD: u32 = 3;

pub(super) struct World {
    /// The members of the multiset zones.
    members: Vec<Member>,
    /// Those members, and the goals and jumps that are claimed to be blocked.
    pub(super) inside: Bits,
    outside: Bits,
    /// The goals among those.
    pub(super) goals: Vec<Member>,
    /// How many instances there were when it was saturated.
    seen: u32,
    /// The instances that still need a blocked premise.
    agenda: Vec<u32>,
    /// For each way of routing contexts, what becomes of the members.
    carried: Vec<Option<Vec<Member>>>,
    pub(super) standing: Standing,
    /// The lowest provisional set that this one rests on.
    pub(super) support: Standing,
}

/// What a world needs next.
pub(super) enum Need {
    /// Nothing: it is blocked.
    Nothing,
    /// To be saturated again, with the instances on this goal.
    Instances(Member),
    /// That the set at the other end of this jump be blocked.
    Jump(Member, Vec<Member>),
}

/// The tables that a world reads.
pub(super) struct Tables<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) ground: &'a Ground,
    pub(super) blocked: &'a mut Blocked,
}

impl World {
    /// The world on the trail. It is added to the blocked sets, so that a loop ends at it.
    pub(super) fn new(
        space: &mut Workspace,
        ground: &Ground,
        clauses: &Clauses,
        blocked: &mut Blocked,
    ) -> World {
        let (mut inside, mut outside, mut all) = (Bits::default(), Bits::default(), Vec::new());
        for literal in &clauses.trail {
            if literal.is_inside() {
                inside.insert(literal.member());
                all.push(literal.member());
            } else {
                outside.insert(literal.member());
            }
        }
        let standing = blocked.open();
        blocked.extend(&mut space.budget, standing, &all);
        let (goals, members): (Vec<_>, Vec<_>) =
            all.iter().partition(|&&member| space.theory.is_single(&space.terms, member));
        let mut world = World {
            members,
            inside,
            outside,
            goals,
            seen: ground.instances.len() as u32,
            agenda: Vec::new(),
            carried: vec![None; ground.routes.len()],
            standing,
            support: SETTLED,
        };
        let ids = world.members.iter().flat_map(|&member| ground.duties(member));
        let mut agenda: Vec<u32> = ids.chain(&ground.unconditional).copied().collect();
        agenda.retain(|&id| world.is_due(&ground.instances[id as usize]));
        // An instance with a premise already derived is the nearest to closing the whole set.
        agenda.sort_by_cached_key(|&id| {
            ground.instances[id as usize].branches.iter().any(|branch| world.is_out(branch))
        });
        agenda.extend(world.goals.iter().flat_map(|&goal| ground.uses(goal).iter().rev()));
        world.agenda = agenda;
        world
    }

    pub(super) fn footprint(&self) -> usize {
        self.inside.footprint() + self.outside.footprint() + 3 * size_of_val(&*self.members)
    }

    fn has(&self, members: &[Member]) -> bool {
        members.iter().all(|&member| self.inside.contains(member))
    }

    fn is_out(&self, branch: &Branch) -> bool {
        branch.members().iter().any(|&member| self.outside.contains(member))
    }

    fn is_due(&self, instance: &Instance) -> bool {
        self.has(&instance.principal) && !instance.branches.iter().any(|b| self.has(b.members()))
    }

    /// Works through the agenda until something is needed from outside.
    pub(super) fn advance(&mut self, tables: &mut Tables) -> Need {
        let ground = tables.ground;
        while let Some(id) = self.agenda.pop() {
            let instance = &ground.instances[id as usize];
            if !self.is_due(instance) {
                continue;
            }
            let live = instance.branches.iter().filter(|b| !b.is_local() && !self.is_out(b));
            let live: Vec<Member> = live.map(|branch| branch.members()[0]).collect();
            let easy = live.iter().find(|&&m| live.len() > 1 && self.is_easy(tables, m, LOOKAHEAD));
            let chosen = *easy.or(live.first()).expect("propagation has left a premise");
            self.inside.insert(chosen);
            if let Some(goal) = self.as_goal(ground, chosen) {
                if !ground.is_done(goal) || ground.uses(goal).last() >= Some(&self.seen) {
                    return Need::Instances(goal);
                }
                if goal == chosen || self.inside.insert(goal) {
                    self.goals.push(goal);
                    self.agenda.extend(ground.uses(goal).iter().rev());
                }
            } else if let Some(standing) = self.find_jump(tables, chosen) {
                self.support = self.support.min(standing);
            } else {
                let jump = &ground.jumps[&chosen];
                return Need::Jump(
                    chosen,
                    [self.carried(ground, jump.routes), &jump.added].concat(),
                );
            }
        }
        Need::Nothing
    }

    /// The goal that a premise comes down to, if it adds nothing to this world.
    fn as_goal(&self, ground: &Ground, member: Member) -> Option<Member> {
        let Some(jump) = ground.jumps.get(&member) else { return Some(member) };
        let goal = jump.goal?;
        jump.added.iter().all(|&added| added == goal || self.inside.contains(added)).then_some(goal)
    }

    /// Whether a goal or jump seems to be blocked without a new world.
    fn is_easy(&mut self, tables: &mut Tables, member: Member, depth: u32) -> bool {
        if self.outside.contains(member) || self.inside.contains(member) {
            return self.inside.contains(member);
        }
        let ground = tables.ground;
        let Some(goal) = self.as_goal(ground, member) else {
            return self.find_jump(tables, member).is_some();
        };
        let mut instances = ground.uses(goal).iter().map(|&id| &ground.instances[id as usize]);
        depth > 0
            && instances.all(|instance| {
                instance
                    .principal
                    .iter()
                    .any(|&other| other != goal && !self.inside.contains(other))
                    || instance
                        .branches
                        .iter()
                        .any(|b| self.is_easy(tables, b.members()[0], depth - 1))
            })
    }

    fn find_jump(&mut self, tables: &mut Tables, marker: Member) -> Option<Standing> {
        let jump = &tables.ground.jumps[&marker];
        let carried = self.carried(tables.ground, jump.routes);
        tables.blocked.find(&jump.added, carried)
    }

    fn carried(&mut self, ground: &Ground, routes: usize) -> &[Member] {
        self.carried[routes].get_or_insert_with(|| {
            self.members.iter().flat_map(|&member| ground.images(member, routes)).collect()
        })
    }

    /// What in this world makes a jump derivable, given a fact about its other end.
    pub(super) fn pull_back(&self, tables: &mut Tables, marker: Member, fact: &Fact) -> Fact {
        let jump = &tables.ground.jumps[&marker];
        let routes = &tables.ground.routes[jump.routes];
        let source = |image: Member| {
            let found = routes.iter().find_map(|(from, to)| {
                let inner = to.inner(tables.terms, image)?;
                Some(from.outer(tables.terms, inner)).filter(|&member| self.inside.contains(member))
            });
            found.expect("the other end of a jump has only what was carried or added")
        };
        let sources = bag::minus(&fact.core, &jump.added).into_iter().map(source);
        let mut core = bag::sorted(sources.chain([marker]));
        core.dedup();
        Fact { core: core.into(), sketch: fact.sketch }
    }
}
