//! Weakening and contraction as part of matching: which sequents one sequent already gives.
//!
//! The question recurses through the term. `G || Γ ⊢ A` gives `G || S || Γ, B ⊢ A` by one weakening
//! among the components and another on the left of one of them.

use super::inference::Inference;
use super::limits;
use super::pattern::is_nested;
use crate::shape::{Action, Structural};
use lf_kernel::Holds;
use lf_logic::Encoding;
use rw_core::{Op, Term, Var};

/// An argument of the sequent or of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub op: Op,
    pub position: usize,
    /// The number of forms around the one that has the argument.
    pub depth: u8,
}

impl Place {
    /// The depth of what is in a hole. A lemma about such a place holds at every depth.
    pub const ANY_DEPTH: u8 = u8::MAX;

    fn includes(self, other: Place) -> bool {
        (self.position, self.op) == (other.position, other.op)
            && (self.depth == other.depth || self.depth == Place::ANY_DEPTH)
    }
}

/// One rule or lemma that weakens or contracts.
pub(super) struct Tool<'a> {
    pub inference: &'a Inference,
    pub shape: &'a Structural,
    pub place: Place,
    /// What it adds or contracts, under the prefix.
    pub var: Var,
    pub prefix: Vec<Op>,
    pub keeps_height: bool,
}

/// One weakening or contraction on the way from a sequent to another.
pub(super) struct Adjustment<'s, 'a> {
    pub tool: &'s Tool<'a>,
    /// The value of the tool's variable.
    pub members: Term,
    pub result: Term,
}

/// The structural rules and lemmas in force.
pub(super) struct Structure<'a> {
    encoding: &'a Encoding,
    /// The best first: those that keep height, then those for one formula.
    tools: Vec<Tool<'a>>,
}

impl<'a> Structure<'a> {
    pub fn new(encoding: &'a Encoding, inferences: impl Iterator<Item = &'a Inference>) -> Self {
        let tool = |inference: &'a Inference| {
            let shape = inference.structural.as_ref()?;
            let (number, _) = inference.variables.iter().find(|own| *own.1 == shape.variable)?;
            let (var, pattern) = (encoding.var(number, &shape.variable), &inference.conclusion);
            let written =
                pattern.formulas.iter().find(|own| own.1.contains_var(var)).map(|own| own.0);
            let collected =
                || pattern.collectors.iter().find(|own| own.var == var).map(|own| own.place);
            let place = pattern.places[written.or_else(collected)?];
            let prefix = shape.prefix.iter().filter_map(|symbol| encoding.op(symbol)).collect();
            Some(Tool {
                inference,
                shape,
                place,
                var,
                prefix,
                keeps_height: inference.claim.height_preserving,
            })
        };
        let mut tools: Vec<Tool> = inferences.filter_map(tool).collect();
        tools.sort_by_key(|tool| (!tool.keeps_height, tool.shape.takes_contexts()));
        Structure { encoding, tools }
    }

    /// The best way to weaken by this member, or to contract it.
    fn tool(&self, action: Action, place: Place, member: &Term) -> Option<&Tool<'a>> {
        let signature = self.encoding.signature();
        self.tools.iter().find(|tool| {
            tool.shape.action == action
                && tool.place.includes(place)
                && match tool.prefix.is_empty() {
                    true => signature.leq(member.sort(), tool.var.sort),
                    false => (self.encoding.strip(&tool.prefix, member))
                        .is_some_and(|inner| signature.leq(inner.sort(), tool.var.sort)),
                }
        })
    }

    pub fn allows(&self, action: Action, place: Place, member: &Term, keep_height: bool) -> bool {
        self.tool(action, place, member).is_some_and(|tool| tool.keeps_height || !keep_height)
    }

    /// Whether weakening and contraction turn one sequent into another, and if so whether they
    /// keep its height.
    pub fn reach(&self, from: &Term, to: &Term) -> Option<bool> {
        self.reach_at(from, to, 0)
    }

    fn reach_at(&self, from: &Term, to: &Term, depth: u8) -> Option<bool> {
        let encoding = self.encoding;
        if from == to {
            return Some(true);
        }
        let op = from.op().filter(|&op| to.op() == Some(op))?;
        let Some(kinds) = encoding.places(from) else {
            let ((hole, filler), (same, wanted)) = (encoding.as_fill(from)?, encoding.as_fill(to)?);
            return self.reach_at(filler, wanted, Place::ANY_DEPTH).filter(|_| hole == same);
        };
        let mut keeps_height = true;
        for (position, (from, to)) in from.args().iter().zip(to.args()).enumerate() {
            let (place, below) = (Place { op, position, depth }, depth.saturating_add(1));
            keeps_height &= match kinds[position] {
                _ if from == to => true,
                Holds::One => self.reach_at(from, to, below)?,
                Holds::List => {
                    let [from, to] = [from, to].map(|own| encoding.contents(Holds::List, own));
                    let mut pairs =
                        from.iter().zip(&to).filter(|_| from.len() == to.len()).peekable();
                    pairs.peek()?;
                    pairs.try_fold(true, |keeps, (from, to)| {
                        Some(self.reach_at(from, to, below)? && keeps)
                    })?
                }
                _ if self.has_nested(from) => self.pair_up(place, from, to)?.1,
                _ => self.reach_members(place, from, to)?,
            };
        }
        Some(keeps_height)
    }

    fn has_nested(&self, multiset: &Term) -> bool {
        let encoding = self.encoding;
        !encoding.is_flat() && encoding.members(multiset).iter().any(|own| is_nested(encoding, own))
    }

    fn reach_members(&self, place: Place, from: &Term, to: &Term) -> Option<bool> {
        let mut keeps_height = true;
        self.differences(from, to, |action, member| {
            keeps_height &= self.tool(action, place, member)?.keeps_height;
            Some(())
        })?;
        Some(keeps_height)
    }

    /// The member of `to` that each member of `from` is to become, and whether height is kept.
    fn pair_up(&self, place: Place, from: &Term, to: &Term) -> Option<(Vec<Term>, bool)> {
        let (encoding, below) = (self.encoding, place.depth.saturating_add(1));
        let mut options: Vec<Vec<(&Term, bool)>> = Vec::new();
        for member in encoding.members(from) {
            let reached = encoding
                .members(to)
                .iter()
                .filter_map(|own| Some((own, self.reach_at(member, own, below)?)));
            let mut reached: Vec<(&Term, bool)> = reached.collect();
            reached.dedup();
            reached.sort_by_key(|own| own.0 != member);
            reached.first()?;
            options.push(reached);
        }
        let mut found = None;
        for mut code in
            0..options.iter().map(Vec::len).fold(1, usize::saturating_mul).min(limits::PAIRINGS)
        {
            let mut keeps_height = true;
            let choose = |own: &Vec<(&Term, bool)>| {
                let (target, keeps) = own[code % own.len()];
                (code, keeps_height) = (code / own.len(), keeps_height && keeps);
                target.clone()
            };
            let targets: Vec<Term> = options.iter().map(choose).collect();
            match self.reach_members(place, &encoding.zone(targets.clone()), to) {
                Some(true) if keeps_height => return Some((targets, true)),
                Some(_) => found = found.or(Some((targets, false))),
                None => {}
            }
        }
        found
    }

    /// Visits each member that must be added to a multiset or contracted away. Gives up when `visit`
    /// does, or if a member of `from` is missing from `to`.
    fn differences<'t>(
        &self,
        from: &'t Term,
        to: &'t Term,
        mut visit: impl FnMut(Action, &'t Term) -> Option<()>,
    ) -> Option<()> {
        let mut wanted = self.encoding.members(to).iter().peekable();
        let mut last = None;
        for member in self.encoding.members(from) {
            while let Some(missing) = wanted.next_if(|wanted| *wanted < member) {
                visit(Action::Weaken, missing)?;
            }
            match wanted.next_if_eq(&member) {
                Some(found) => last = Some(found),
                None if last == Some(member) => visit(Action::Contract, member)?,
                None => return None,
            }
        }
        wanted.try_for_each(|missing| visit(Action::Weaken, missing))
    }

    /// The steps from a sequent to one that it [reaches](Self::reach). Contractions come first.
    pub fn path(&self, from: &Term, to: &Term) -> Option<Vec<Adjustment<'_, 'a>>> {
        let mut path: Vec<Adjustment> = Vec::new();
        for _ in 0..limits::ADJUSTMENTS {
            let from = path.last().map_or(from, |last| &last.result);
            if from == to {
                return Some(path);
            }
            let mut actions = [Action::Contract, Action::Weaken].into_iter();
            let next = actions.find_map(|action| self.adjust_at(action, from, to, 0))?;
            path.push(next);
        }
        None
    }

    fn adjust_at(
        &self,
        action: Action,
        from: &Term,
        to: &Term,
        depth: u8,
    ) -> Option<Adjustment<'_, 'a>> {
        let (encoding, op) = (self.encoding, from.op().filter(|_| from != to)?);
        let (kinds, below) = match encoding.as_fill(from) {
            Some(_) => (&[Holds::One; 2][..], Place::ANY_DEPTH),
            None => (encoding.places(from)?, depth.saturating_add(1)),
        };
        let differing = (0..kinds.len()).filter(|&at| from.args()[at] != to.args()[at]);
        let (position, inner) = { differing }.find_map(|position| {
            let (holds, own, wanted) =
                (kinds[position], &from.args()[position], &to.args()[position]);
            let (place, members) = (Place { op, position, depth }, encoding.contents(holds, own));
            let is_multiset = matches!(holds, Holds::Multiset | Holds::Optional);
            let targets: Vec<Term> = match is_multiset {
                true if self.has_nested(own) => self.pair_up(place, own, wanted)?.0,
                true => members.iter().copied().cloned().collect(),
                false => encoding.contents(holds, wanted).into_iter().cloned().collect(),
            };
            let inside =
                members.iter().zip(&targets).enumerate().find_map(|(at, (member, target))| {
                    let inner = self.adjust_at(action, member, target, below)?;
                    let mut members: Vec<Term> = members.iter().copied().cloned().collect();
                    members[at] = inner.result;
                    Some(Adjustment { result: encoding.collect(holds, members), ..inner })
                });
            let here = || {
                self.adjust_members(action, place, own, [&encoding.zone(targets.clone()), wanted])
            };
            Some((position, inside.or_else(|| is_multiset.then(here)?)?))
        })?;
        let mut arguments = from.args().to_vec();
        arguments[position] = inner.result;
        Some(Adjustment { result: encoding.make(op, arguments), ..inner })
    }

    /// A step of this kind on the multiset `own`, which is to become `from` and then `to`.
    fn adjust_members(
        &self,
        action: Action,
        place: Place,
        own: &Term,
        [from, to]: [&Term; 2],
    ) -> Option<Adjustment<'_, 'a>> {
        let encoding = self.encoding;
        let mut members = encoding.members(own).to_vec();
        let (mut first, mut taken): (Option<&Tool>, Vec<Term>) = (None, Vec::new());
        self.differences(from, to, |needed, member| {
            let tool = self.tool(needed, place, member)?;
            let inner = encoding.strip(&tool.prefix, member)?;
            let twin = members.windows(2).position(|pair| pair[0] == *member && pair[1] == *member);
            // A context goes in one step, but contraction takes one copy of a member at a time.
            let joins = |first: &Tool| {
                std::ptr::eq(first, tool) && tool.shape.takes_contexts() && !taken.contains(&inner)
            };
            if needed == action
                && first.is_none_or(joins)
                && (action == Action::Weaken || twin.is_some())
            {
                match twin.filter(|_| action == Action::Contract) {
                    Some(at) => drop(members.remove(at)),
                    None => members.push(member.clone()),
                }
                first = Some(tool);
                taken.push(inner);
            }
            Some(())
        })?;
        Some(Adjustment {
            tool: first?,
            members: encoding.zone(taken),
            result: encoding.zone(members),
        })
    }
}
