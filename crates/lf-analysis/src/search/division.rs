//! How the members of a goal are divided among the contexts of a conclusion. A member that may be
//! weakened need go nowhere, and one that may be contracted can go to several contexts at once.

use super::limits;
use super::pattern::Pattern;
use super::toolkit::Toolkit;
use crate::shape::Action;
use rw_core::{Substitution, Term};
use smallvec::{SmallVec, smallvec};

/// A set of the collectors of a pattern, by position.
type CollectorSet = u32;

struct Member {
    /// For each collector that can take it, its position and what it would hold.
    offers: SmallVec<[(usize, Term); 2]>,
    choices: SmallVec<[CollectorSet; 3]>,
    /// Whether it is a further copy of a principal formula, which may go nowhere.
    is_spare: bool,
}

/// What may be done with members apart from handing each to one collector.
#[derive(Clone, Copy)]
pub(super) struct Allowed {
    pub weakens: bool,
    pub shares: bool,
    /// Whether only structural lemmas that keep height count.
    pub keeps_height: bool,
}

impl Allowed {
    /// The conclusion is the goal itself.
    pub const NOTHING: Allowed = Allowed { weakens: false, shares: false, keeps_height: true };
}

/// The members that a match of the principal formulas leaves, and where each may go.
pub(super) struct Division<'a> {
    toolkit: &'a Toolkit<'a>,
    pattern: &'a Pattern,
    bindings: Substitution,
    allowed: Allowed,
    members: Vec<Member>,
}

/// The receivers of each member.
pub(super) type Placement = SmallVec<[CollectorSet; 8]>;

impl<'a> Division<'a> {
    pub fn new(
        toolkit: &'a Toolkit<'a>,
        pattern: &'a Pattern,
        (bindings, rest): (Substitution, Vec<(usize, Term)>),
        allowed: Allowed,
    ) -> Option<Division<'a>> {
        if pattern.collectors.len() > CollectorSet::BITS as usize {
            return None;
        }
        let mut division = Division { toolkit, pattern, bindings, allowed, members: Vec::new() };
        for (place, member) in &rest {
            let member = division.member(*place, member, false);
            (!member.choices.is_empty()).then_some(())?;
            division.members.push(member);
        }
        Some(division)
    }

    /// Offers the contexts one more copy of each principal formula that may be contracted.
    pub fn retain_principal(&mut self) {
        for (place, formula) in &self.pattern.formulas {
            let formula = self.toolkit.encoding.instance(formula, &self.bindings);
            if self.allows(Action::Contract, *place, &formula) {
                self.members.push(self.member(*place, &formula, true));
            }
        }
    }

    fn allows(&self, action: Action, place: usize, member: &Term) -> bool {
        let Allowed { weakens, shares, keeps_height } = self.allowed;
        (if action == Action::Weaken { weakens } else { shares })
            && self.toolkit.structure.allows(
                action,
                self.pattern.places[place],
                member,
                keeps_height,
            )
    }

    fn member(&self, place: usize, term: &Term, is_spare: bool) -> Member {
        let collectors = &self.pattern.collectors;
        let offers: SmallVec<[(usize, Term); 2]> = (0..collectors.len())
            .filter(|&at| collectors[at].place == place)
            .filter_map(|at| {
                Some((at, collectors[at].accept(self.toolkit.encoding, &self.bindings, term)?))
            })
            .collect();
        let singles = offers.iter().map(|offer| 1 << offer.0);
        let kept: CollectorSet =
            offers.iter().filter(|o| collectors[o.0].is_kept).map(|o| 1 << o.0).sum();
        let weakens = self.allows(Action::Weaken, place, term);
        let shares = kept.count_ones() > 1 && self.allows(Action::Contract, place, term);
        // With weakening, a premise loses nothing by having more, so one choice is the best.
        let mut choices: SmallVec<[CollectorSet; 3]> = match (is_spare, weakens) {
            (true, true) => smallvec![kept],
            (true, false) if kept == 0 => smallvec![0],
            (true, false) => smallvec![0, kept],
            (false, true) if shares => smallvec![kept],
            (false, true) if kept == 0 => smallvec![singles.clone().next().unwrap_or(0)],
            (false, true) => singles.filter(|single| single & kept != 0).collect(),
            (false, false) => singles.chain(shares.then_some(kept)).collect(),
        };
        // Unless it arrives there as something that cannot be weakened.
        let is_burden = |(at, inner): &(usize, Term)| {
            collectors[*at].is_stripped && !self.allows(Action::Weaken, place, inner)
        };
        if weakens && !is_spare && offers.iter().any(is_burden) {
            choices.push(0);
        }
        Member { offers, choices, is_spare }
    }

    pub fn placements(&self) -> impl Iterator<Item = Placement> {
        let choices = self.members.iter().map(|member| member.choices.len());
        (0..choices.fold(1, usize::saturating_mul).min(limits::DIVISIONS)).map(|mut code| {
            let choose = |member: &Member| {
                let choice = member.choices[code % member.choices.len()];
                code /= member.choices.len();
                choice
            };
            self.members.iter().map(choose).collect()
        })
    }

    /// Each member and receiver that a placement could do without, and so save a contraction.
    pub fn extras(&self, placement: &Placement) -> Vec<(usize, CollectorSet)> {
        let extra = |(at, member): (usize, &Member)| {
            let receivers = member.offers.iter().map(|offer| 1 << offer.0);
            receivers
                .filter(|&receiver| self.can_spare(placement, at, receiver))
                .map(|t| (at, t))
                .collect::<Vec<_>>()
        };
        self.members.iter().enumerate().flat_map(extra).collect()
    }

    pub fn can_spare(&self, placement: &Placement, at: usize, receiver: CollectorSet) -> bool {
        placement[at] & receiver != 0 && (self.members[at].is_spare || placement[at] != receiver)
    }

    /// The instance of the pattern's variables, unless some context is overfull.
    pub fn instance(&self, placement: &Placement) -> Option<Substitution> {
        let mut instance = self.bindings.clone();
        for (at, collector) in self.pattern.collectors.iter().enumerate() {
            let given = self
                .members
                .iter()
                .zip(placement)
                .filter(|(_, receivers)| *receivers >> at & 1 == 1);
            let offers = given.flat_map(|(member, _)| &member.offers).filter(|offer| offer.0 == at);
            let value =
                collector.value(self.toolkit.encoding, offers.map(|o| o.1.clone()).collect())?;
            if instance.insert(collector.var, value.clone()).is_some_and(|old| old != value) {
                return None;
            }
        }
        Some(instance)
    }
}
