//! Focusing, as a heuristic: after a rule that is not invertible, go on with the formula that it
//! leaves. No lemma justifies this, so a focused search finds proofs and refutes nothing.

use super::plan::{Flow, Plan};
use crate::sketch::Workspace;
use crate::terms::{Member, Node};
use rustc_hash::FxHashMap;

/// What a focused search does with a new member. Premises are tried in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// An atom that must be principal at once.
    Closing,
    /// A formula that must be principal at once, and can lead to such an atom.
    Leading,
    /// Any other formula that must be principal at once.
    Kept,
    /// It ends the focus.
    Released,
}

pub(super) struct Focusing {
    /// Which half of the atoms must close at once. One half chains forwards and one backwards.
    parity: bool,
    roles: FxHashMap<Member, Role>,
}

impl Focusing {
    pub(super) fn new(parity: bool) -> Focusing {
        Focusing { parity, roles: FxHashMap::default() }
    }

    pub(super) fn role(&mut self, space: &mut Workspace, plan: &Plan, member: Member) -> Role {
        if let Some(&role) = self.roles.get(&member) {
            return role;
        }
        let is_last_zone = space.terms.zone(member) + 1 == space.theory.zones().len();
        let role = match space.terms.node(space.terms.term(member)) {
            _ if plan.is_reusable(&space.terms, member) => Role::Released,
            Node::Leaf(_, dual) if is_last_zone ^ dual == self.parity => Role::Closing,
            Node::Apply(..) => self.compound_role(space, plan, member),
            _ => Role::Released,
        };
        self.roles.insert(member, role);
        role
    }

    fn compound_role(&mut self, space: &mut Workspace, plan: &Plan, member: Member) -> Role {
        let size = |space: &Workspace, member| space.terms.size(space.terms.term(member));
        let mut role = Role::Kept;
        for step in &plan.moves {
            let schema = &space.theory.schemas[step.schema];
            let Some(bindings) = schema.bind_sole(&mut space.terms, member) else { continue };
            if step.flow == Flow::Shared && (step.is_eager || schema.premises.is_empty()) {
                return Role::Released;
            }
            for premise in schema.premises.iter().filter(|_| step.flow != Flow::Closed) {
                for part in premise.formulas(&mut space.terms, &bindings) {
                    if size(space, part) < size(space, member)
                        && self.role(space, plan, part) <= Role::Leading
                    {
                        role = Role::Leading;
                    }
                }
            }
        }
        role
    }
}
