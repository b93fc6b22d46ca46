//! How each rule moves its contexts, and which members are exempt from counting.

use crate::pattern::Pattern;
use crate::schema::{Form, Schema, Spread};
use crate::terms::{Member, Symbol, Terms};
use crate::theory::{Change, Structural, Theory};
use lf_kernel::{Name, Zone};

/// What a rule does with the members that are not principal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    /// Each goes to every premise. An axiom of this kind absorbs them.
    Shared,
    /// Each goes to one premise.
    Split,
    /// It takes only members that can be weakened, and those go to every premise.
    Closed,
    /// Anything else. Every way of dealing the members out is tried.
    Dealt,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub(super) schema: usize,
    pub(super) flow: Flow,
    /// Whether a lemma inverts each premise, and the rule has one instance for given principals.
    pub(super) is_invertible: bool,
    /// Whether a focused search takes it for invertible: it is, or its formula has no other rule.
    pub(super) is_eager: bool,
}

pub(super) struct Plan<'a> {
    theory: &'a Theory,
    /// The structural rules and lemmas that are built into the search.
    built_in: Vec<&'a Structural>,
    /// Axioms first.
    pub(super) moves: Vec<Move>,
    /// Whether the bound is on height. Then the search is over the rules as they stand.
    pub(super) bounds_height: bool,
}

impl<'a> Plan<'a> {
    /// Weakening and contraction are built in if no rule then needs dealing.
    pub(super) fn new(theory: &'a Theory, bounds_height: bool) -> Plan<'a> {
        let can_weaken =
            |way: &&Structural| theory.allows(Change::Weakening, way.zone, &way.prefix);
        let built_in = theory.structurals.iter().filter(can_weaken).collect();
        let plan = Plan::with(theory, built_in, bounds_height);
        if !bounds_height && plan.moves.iter().all(|step| step.flow != Flow::Dealt) {
            return plan;
        }
        Plan::with(theory, Vec::new(), bounds_height)
    }

    fn with(theory: &'a Theory, built_in: Vec<&'a Structural>, bounds_height: bool) -> Plan<'a> {
        let mut plan = Plan { theory, built_in, moves: Vec::new(), bounds_height };
        for (at, schema) in theory.schemas.iter().enumerate() {
            if schema.is_rule() && plan.built_in.iter().all(|way| way.schema != at) {
                let flow = plan.flow(schema);
                let is_invertible = !bounds_height
                    && matches!(flow, Flow::Shared | Flow::Closed)
                    && schema.is_determined()
                    && !schema.premises.is_empty()
                    && theory.inversions[at].iter().all(Option::is_some);
                plan.moves.push(Move { schema: at, flow, is_invertible, is_eager: is_invertible });
            }
        }
        let heads: Vec<_> =
            plan.moves.iter().map(|step| head(&theory.schemas[step.schema])).collect();
        for (step, own) in plan.moves.iter_mut().zip(&heads) {
            let schema = &theory.schemas[step.schema];
            let is_alone = own.is_some() && heads.iter().filter(|other| *other == own).count() == 1;
            step.is_eager |= is_alone
                && step.flow == Flow::Shared
                && schema.is_determined()
                && !schema.premises.is_empty();
        }
        plan.moves.sort_by_key(|step| !theory.schemas[step.schema].premises.is_empty());
        plan
    }

    fn covers(&self, change: Change, terms: &Terms, member: Member) -> bool {
        self.built_in.iter().any(|way| way.change == change && way.covers(terms, member))
    }

    pub(super) fn can_weaken(&self, terms: &Terms, member: Member) -> bool {
        self.covers(Change::Weakening, terms, member)
    }

    /// Whether a member can be both weakened and contracted, so that its number does not matter.
    pub(super) fn is_reusable(&self, terms: &Terms, member: Member) -> bool {
        self.covers(Change::Contraction, terms, member)
    }

    /// Whether the change is built in for all members of the zone that start with the prefix.
    fn spans(&self, change: Change, zone: usize, prefix: &[Symbol]) -> bool {
        let spans = |way: &Structural| way.zone == zone && prefix.starts_with(&way.prefix);
        self.built_in.iter().any(|way| way.change == change && spans(way))
    }

    /// The lemmas that are built in, without those that an earlier rule or lemma covers.
    pub(super) fn lemmas(&self) -> impl Iterator<Item = &Name> {
        let is_new = |(at, way): &(usize, &&Structural)| {
            let covers = |other: &&Structural| {
                (other.change, other.zone) == (way.change, way.zone)
                    && way.prefix.starts_with(&other.prefix)
            };
            !self.built_in[..*at].iter().any(covers)
        };
        let ways = self.built_in.iter().enumerate().filter(is_new);
        let schemas = ways.map(|(_, way)| &self.theory.schemas[way.schema]);
        schemas.filter(|schema| schema.is_lemma).map(|schema| &schema.name)
    }

    fn flow(&self, schema: &Schema) -> Flow {
        let is_unchanged = schema.premises.iter().all(|premise| {
            let is_once =
                |spread: &Spread| premise.spreads().filter(|own| *own == spread).count() == 1;
            premise.spreads().all(|s| schema.source(s.context) == Some(s) && is_once(s))
        });
        if !schema.is_linear() || !is_unchanged {
            return Flow::Dealt;
        }
        let receivers =
            |spread: &Spread| schema.premises.iter().filter(|p| p.mentions(spread.context)).count();
        let zones = self.theory.zones();
        let mut multisets = (0..zones.len()).filter(|&zone| zones[zone] == Zone::Multiset);
        let spreads = || schema.conclusion.spreads();
        let plain = |zone| spreads().filter(move |s| s.zone == zone && s.prefix.is_empty());
        if spreads().all(|spread| receivers(spread) == schema.premises.len()) {
            if multisets.all(|zone| plain(zone).next().is_some()) {
                return Flow::Shared;
            }
            let is_closed = spreads().all(|s| self.spans(Change::Weakening, s.zone, &s.prefix));
            return if is_closed { Flow::Closed } else { Flow::Dealt };
        }
        // Each premise has a context of its own in each zone, unless all that it holds is reusable.
        let is_split = multisets.all(|zone| {
            let is_free = self.spans(Change::Contraction, zone, &[]);
            let is_served = |premise: &Form| plain(zone).any(|s| premise.mentions(s.context));
            schema.premises.iter().all(is_served)
                && (is_free || spreads().all(|s| s.zone != zone || receivers(s) == 1))
        });
        if is_split { Flow::Split } else { Flow::Dealt }
    }
}

/// The zone and the connective of a rule's only principal formula.
fn head(schema: &Schema) -> Option<(usize, Symbol)> {
    match schema.principal()[..] {
        [(zone, Pattern::Apply(symbol, _))] => Some((zone, *symbol)),
        _ => None,
    }
}
