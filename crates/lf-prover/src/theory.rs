//! What the searches know of a calculus: its rules, and what its lemmas allow, found by shape.

use crate::compile::compile;
use crate::pattern::Pattern;
use crate::renaming::are_variants;
use crate::schema::{Entry, Form, Schema, Spread};
use crate::terms::{Member, Symbol, Terms};
use lf_kernel::{Calculus, Claim, Lemma, Name, Rule, Zone};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Weakening,
    Contraction,
}

/// What a structural rule or lemma adds or merges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// The formula in this slot.
    Formula(usize),
    /// This context.
    Context(usize),
}

/// A rule or lemma that weakens or contracts the members under a prefix, in any surroundings.
#[derive(Clone, Debug)]
pub(crate) struct Structural {
    pub(crate) schema: usize,
    pub(crate) change: Change,
    pub(crate) subject: Subject,
    pub(crate) zone: usize,
    pub(crate) prefix: Vec<Symbol>,
}

impl Structural {
    pub(crate) fn covers(&self, terms: &Terms, member: Member) -> bool {
        let inner = (terms.zone(member) == self.zone)
            .then(|| terms.strip(&self.prefix, terms.term(member)))
            .flatten();
        let takes_contexts = matches!(self.subject, Subject::Context(_));
        inner.is_some_and(|inner| takes_contexts || terms.formula(inner).is_some())
    }
}

pub(crate) struct Theory {
    pub(crate) calculus: Calculus,
    /// The rules, then the lemmas that are of use.
    pub(crate) schemas: Vec<Schema>,
    /// A rule that the schemas do not cover.
    pub(crate) skipped: Option<Name>,
    /// A rule or lemma that is a cut.
    pub(crate) cut: Option<usize>,
    /// Rules before lemmas.
    pub(crate) structurals: Vec<Structural>,
    /// For each schema of a rule and each premise, the lemma that inverts it.
    pub(crate) inversions: Vec<Vec<Option<Name>>>,
}

impl Theory {
    pub(crate) fn new(calculus: &Calculus, lemmas: &[Lemma]) -> Theory {
        let claims = lemmas.iter().map(Lemma::claim);
        let claims: Vec<&Claim> = claims.filter(|c| calculus.check_claim(c).is_ok()).collect();
        let (mut schemas, mut inversions, mut skipped) = (Vec::new(), Vec::new(), None);
        for rule in calculus.rules() {
            match compile(calculus, &rule.name, false, &rule.premises, &rule.conclusion) {
                Some(variants) => schemas.extend(variants),
                None => skipped = Some(rule.name.clone()),
            }
            inversions.resize(schemas.len(), inversions_of(rule, &claims));
        }
        let zones = calculus.zones();
        for claim in claims {
            let variants = compile(calculus, &claim.name, true, &claim.premises, &claim.conclusion);
            let is_of_use = |s: &Schema| {
                s.premises.is_empty() || structural(0, s, zones).is_some() || is_cut(s, zones)
            };
            schemas.extend(variants.into_iter().flatten().filter(is_of_use));
        }
        let structurals =
            schemas.iter().enumerate().filter_map(|(at, s)| structural(at, s, zones)).collect();
        let cut = schemas.iter().position(|schema| is_cut(schema, zones));
        Theory { calculus: calculus.clone(), cut, schemas, skipped, structurals, inversions }
    }

    pub(crate) fn zones(&self) -> &[Zone] {
        self.calculus.zones()
    }

    /// Whether the member is in a zone that holds at most one formula.
    pub(crate) fn is_single(&self, terms: &Terms, member: Member) -> bool {
        self.zones().get(terms.zone(member)).is_some_and(|&zone| zone != Zone::Multiset)
    }

    pub(crate) fn ways(&self, change: Change) -> impl Iterator<Item = &Structural> + Clone {
        self.structurals.iter().filter(move |structural| structural.change == change)
    }

    /// Whether the change applies to every member of the zone that starts with the prefix.
    pub(crate) fn allows(&self, change: Change, zone: usize, prefix: &[Symbol]) -> bool {
        self.ways(change).any(|way| way.zone == zone && prefix.starts_with(&way.prefix))
    }

    /// Whether a lemma, such as identity, can close a branch.
    pub(crate) fn has_axiom_lemmas(&self) -> bool {
        self.schemas.iter().any(|schema| schema.is_lemma && schema.premises.is_empty())
    }

    /// Whether every multiset zone has both weakening and contraction.
    pub(crate) fn has_set_contexts(&self) -> bool {
        let changes = [Change::Weakening, Change::Contraction];
        let is_set = |zone| changes.iter().all(|&change| self.allows(change, zone, &[]));
        self.zones().iter().enumerate().all(|(at, &zone)| zone != Zone::Multiset || is_set(at))
    }
}

fn inversions_of(rule: &Rule, claims: &[&Claim]) -> Vec<Option<Name>> {
    let inversion = |premise| {
        let inverts = |claim: &&&Claim| match claim.premises.as_slice() {
            [given] => are_variants([given, &claim.conclusion], [&rule.conclusion, premise]),
            _ => false,
        };
        claims.iter().find(inverts).map(|claim| claim.name.clone())
    };
    rule.premises.iter().map(inversion).collect()
}

fn structural(at: usize, schema: &Schema, zones: &[Zone]) -> Option<Structural> {
    let [premise] = schema.premises.as_slice() else { return None };
    if !schema.fixed.0.is_empty() || !schema.is_linear() {
        return None;
    }
    let count = |entry: &Entry| premise.0.iter().filter(|other| *other == entry).count();
    let (frame, rest): (Vec<_>, Vec<_>) = schema.conclusion.0.iter().partition(|e| count(e) == 1);
    let fills = |zone: usize, entry: &Entry| match entry {
        Entry::Formula(own, pattern) => *own == zone && pattern.is_passed(),
        Entry::Spread(spread) => spread.zone == zone && spread.prefix.is_empty(),
    };
    let is_general = frame.len() == zones.len()
        && frame.iter().enumerate().all(|(zone, entry)| fills(zone, entry));
    let [entry] = rest[..] else { return None };
    let change = match count(entry) {
        0 => Change::Weakening,
        2 => Change::Contraction,
        _ => return None,
    };
    let (zone, prefix, subject) = match entry {
        Entry::Spread(Spread { zone, prefix, context }) => {
            (*zone, prefix.clone(), Subject::Context(*context))
        }
        Entry::Formula(zone, pattern) => {
            let (prefix, slot) = pattern.as_prefixed()?;
            (*zone, prefix, Subject::Formula(slot))
        }
    };
    let has_nothing_else = premise.0.len() == frame.len() + count(entry);
    (is_general && has_nothing_else).then_some(Structural {
        schema: at,
        change,
        subject,
        zone,
        prefix,
    })
}

/// Whether the schema has two premises that each add the same formula, or its dual, to a context.
fn is_cut(schema: &Schema, zones: &[Zone]) -> bool {
    // Slots are numbered as they are met, and the conclusion has only those that it hands on.
    let first_own = schema.conclusion.patterns().count();
    let adds_it = |premise: &Form| match premise.sole() {
        Some((_, &Pattern::Variable { slot, atomic: false, .. })) => {
            slot == first_own && schema.keeps_context(premise, zones)
        }
        _ => false,
    };
    schema.premises.len() == 2
        && schema.is_linear()
        && schema.principal().is_empty()
        && schema.premises.iter().all(adds_it)
}
