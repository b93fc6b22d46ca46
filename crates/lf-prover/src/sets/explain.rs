//! Turns the causes of a conflict into a sketch, one rule for each step of resolution.

use super::bits::entry;
use super::clauses::{ClauseId, Clauses, Literal, Origin};
use super::ground::Ground;
use crate::bag;
use crate::sketch::{Fit, Sketch, SketchId, Workspace};
use crate::terms::Member;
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
    /// For members that are out. An entry must be cleared when its member is unassigned.
    pub(super) known: &'a mut Vec<Option<Fact>>,
    pub(super) work: usize,
}

impl Explainer<'_, '_> {
    /// The fact behind a clause whose inside literals all fail, but for the one that is `given`.
    pub(super) fn clause(&mut self, clause: ClauseId, given: Option<(Member, &Fact)>) -> Fact {
        let literals = self.clauses.literals(clause);
        match self.clauses.origin(clause) {
            Origin::Learnt(sketch) => {
                Fact { core: bag::sorted(literals.iter().map(|l| l.member())).into(), sketch }
            }
            Origin::Bridge { marker, goal } => {
                let Fact { core, sketch } = self.outside(goal);
                let rest = bag::minus(&core, &self.ground.jumps[&marker].added);
                Fact { core: bag::union(&rest, &[marker]).into(), sketch }
            }
            Origin::Instance(id) => {
                let instance = &self.ground.instances[id as usize];
                let mut core = instance.principal.to_vec();
                let mut premises = smallvec::SmallVec::new();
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
                self.work += 10 + core.len();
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

    /// Why a member is out: it is derivable together with members that are in.
    fn outside(&mut self, member: Member) -> Fact {
        if let Some(fact) = entry(self.known, member) {
            return fact.clone();
        }
        let cause = self.clauses.cause(member).clause.expect("only a clause puts a member out");
        let fact = self.clause(cause, None);
        self.known[member.index()] = Some(fact.clone());
        fact
    }
}
