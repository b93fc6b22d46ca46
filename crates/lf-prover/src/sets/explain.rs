//! Turns the causes of a conflict into a sketch, one rule for each step of resolution.

use super::bits::entry;
use super::clauses::{ClauseId, Clauses, Literal, Origin};
use super::cuts::Cuts;
use super::ground::Ground;
use crate::bag;
use crate::budget::Halt;
use crate::sketch::{Fit, Sketch, SketchId, Workspace};
use crate::terms::Member;
use smallvec::SmallVec;
use std::rc::Rc;

/// A derivable set. If it has the marker of a jump, the sketch derives the other end of the jump.
#[derive(Clone, Debug)]
pub(super) struct Fact {
    pub(super) core: Rc<[Member]>,
    pub(super) sketch: SketchId,
}

pub(super) struct Explainer<'a, 'b> {
    pub(super) space: &'a mut Workspace<'b>,
    pub(super) ground: &'a Ground,
    pub(super) clauses: &'a Clauses,
    pub(super) cuts: &'a Cuts,
    /// What the one-formula zone of the query holds.
    pub(super) goal: Option<Member>,
    /// For members that are out. An entry must be cleared when its member is unassigned.
    pub(super) known: &'a mut Vec<Option<Fact>>,
    /// The members that the conflict was traced through.
    pub(super) involved: Vec<Member>,
}

impl Explainer<'_, '_> {
    /// Moves a conflict down the trail, until it has a single literal of its highest level or is a
    /// part of the query. In the first case it returns the literals too, the latest two first.
    pub(super) fn trace(
        &mut self,
        conflict: ClauseId,
    ) -> Result<(Fact, Option<Vec<Literal>>), Halt> {
        let mut fact = self.clause(conflict, None);
        loop {
            self.space.budget.spend(10 + fact.core.len())?;
            let [Some(last), before] = self.latest_two(&fact.core) else { return Ok((fact, None)) };
            let (member, cause) = (last.member(), self.clauses.cause(last.member()));
            self.involved.push(member);
            if cause.level > before.map_or(0, |literal| self.clauses.cause(literal.member()).level)
            {
                let rest = fact.core.iter().map(|&member| self.support(member));
                let rest = rest.filter(|&literal| literal != last && Some(literal) != before);
                let literals = [last].into_iter().chain(before).chain(rest).collect();
                return Ok((fact, Some(literals)));
            }
            let Some(clause) = cause.clause else { return Ok((fact, None)) };
            fact = if last.is_inside() {
                self.clause(clause, Some((member, &fact)))
            } else {
                let reason = self.reason(member);
                self.cuts.cut(self.space, (member, self.goal), &reason, &fact)
            };
        }
    }

    /// The earliest literal on the trail that accounts for a member of a fact: that it is in, or
    /// that what it denies is out.
    fn support(&self, member: Member) -> Literal {
        let position = |member| self.clauses.cause(member).position;
        let denied = self.cuts.denied(member, self.goal).filter(|&denied| {
            self.clauses.is_out(denied)
                && (!self.clauses.is_in(member) || position(denied) < position(member))
        });
        denied.map_or(Literal::inside(member), Literal::outside)
    }

    fn latest_two(&self, members: &[Member]) -> [Option<Literal>; 2] {
        let mut latest = [None; 2];
        for literal in members.iter().map(|&member| self.support(member)) {
            let candidate = Some((self.clauses.cause(literal.member()).position, literal));
            if candidate > latest[0] {
                latest = [candidate, latest[0]];
            } else if candidate > latest[1] {
                latest[1] = candidate;
            }
        }
        latest.map(|found| found.map(|(_, literal)| literal))
    }

    /// The fact behind a clause whose inside literals all fail, but for the one that is `given`.
    fn clause(&mut self, clause: ClauseId, given: Option<(Member, &Fact)>) -> Fact {
        let literals = self.clauses.literals(clause);
        match self.clauses.origin(clause) {
            Origin::Learnt(sketch) => {
                Fact { core: bag::sorted(literals.iter().map(|l| l.member())).into(), sketch }
            }
            Origin::Denying(sketch) => {
                let own = Fact { core: self.space.sketch(sketch).core.clone(), sketch };
                match given {
                    Some((member, fact)) => {
                        self.cuts.cut(self.space, (member, self.goal), fact, &own)
                    }
                    None => own,
                }
            }
            Origin::Bridge { marker, goal } => {
                let Fact { core, sketch } = self.reason(goal);
                let rest = bag::minus(&core, &self.ground.jumps[&marker].added);
                Fact { core: bag::union(&rest, &[marker]).into(), sketch }
            }
            Origin::Instance(id) => {
                let instance = &self.ground.instances[id as usize];
                let mut core = instance.principal.to_vec();
                let mut premises = SmallVec::new();
                for members in instance.branches.iter().map(|branch| branch.members()) {
                    let fact = match given {
                        Some((member, fact)) if members.contains(&member) => fact.clone(),
                        _ => {
                            let is_chosen = |m: &&Member| literals.contains(&Literal::inside(**m));
                            let chosen = members.iter().find(is_chosen);
                            self.outside(*chosen.expect("a clause has a literal of each premise"))
                        }
                    };
                    core = bag::union(&core, &bag::minus(&fact.core, members));
                    premises.push(fact.sketch);
                }
                self.space.budget.charge(10 + core.len());
                let core: Rc<[Member]> = core.into();
                let sketch = self.space.add(Sketch {
                    schema: instance.schema,
                    bindings: instance.bindings.clone(),
                    premises,
                    core: core.clone(),
                    fit: Fit::Absorbing,
                });
                Fact { core, sketch }
            }
        }
    }

    /// A fact with a member that is out. A denial stands in for a reason that rests on case splits.
    fn outside(&mut self, member: Member) -> Fact {
        let clash = self.cuts.clash((member, self.goal));
        let clash = clash.filter(|_| self.clauses.cause(member).level > 0).cloned();
        clash.unwrap_or_else(|| self.reason(member))
    }

    /// Why a member is out: it is derivable together with what came before it.
    fn reason(&mut self, member: Member) -> Fact {
        if let Some(fact) = entry(self.known, member) {
            return fact.clone();
        }
        let cause = self.clauses.cause(member).clause.expect("only a clause puts a member out");
        let fact = self.clause(cause, None);
        self.known[member.index()] = Some(fact.clone());
        fact
    }
}
