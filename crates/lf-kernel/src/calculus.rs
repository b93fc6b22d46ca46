//! A sequent calculus, and which sequents belong to its language.

use crate::error::{Error, Result, ensure, reject};
use crate::{Claim, Formula, Item, Name, Sequent, Shape, Sort};
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

/// How many formulas a zone holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    /// Any number.
    Multiset,
    /// Exactly one.
    One,
    /// One or none.
    AtMostOne,
}

/// A connective of the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Connective {
    /// Its symbol, which identifies it.
    pub symbol: Name,
    /// Its number of arguments.
    pub arity: usize,
    /// Its De Morgan dual. Either every connective has one or none has.
    pub dual: Option<Name>,
}

/// A rule schema.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// Its name, which identifies it.
    pub name: Name,
    /// None for an axiom.
    pub premises: Vec<Sequent>,
    /// What it derives.
    pub conclusion: Sequent,
}

impl Rule {
    /// The premises, then the conclusion.
    pub fn sequents(&self) -> impl Iterator<Item = &Sequent> {
        self.premises.iter().chain([&self.conclusion])
    }
}

/// A well-formed calculus. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calculus(Arc<Parts>);

#[derive(Debug, PartialEq, Eq)]
struct Parts {
    connectives: Vec<Connective>,
    zones: Vec<Zone>,
    rules: Vec<Rule>,
    connective_at: BTreeMap<Name, usize>,
    rule_at: BTreeMap<Name, usize>,
}

/// The formulas already found well formed, so that shared parts are read once.
#[derive(Default)]
pub(crate) struct Seen<'a>(HashSet<&'a Formula>);

impl Calculus {
    /// Checks that names are distinct, that duality is an involution and that rules are well formed.
    pub fn new(connectives: Vec<Connective>, zones: Vec<Zone>, rules: Vec<Rule>) -> Result<Self> {
        let connective_at: BTreeMap<Name, usize> =
            connectives.iter().map(|connective| connective.symbol.clone()).zip(0..).collect();
        let rule_at: BTreeMap<Name, usize> =
            rules.iter().map(|rule| rule.name.clone()).zip(0..).collect();
        ensure!(connective_at.len() == connectives.len(), "two connectives share a symbol");
        ensure!(rule_at.len() == rules.len(), "two rules share a name");
        let calculus = Self(Arc::new(Parts { connectives, zones, rules, connective_at, rule_at }));
        for Connective { symbol, arity, dual } in calculus.connectives() {
            let partner = dual.as_ref().and_then(|dual| calculus.connective(dual));
            let paired =
                partner.is_some_and(|p| p.arity == *arity && p.dual.as_ref() == Some(symbol));
            let plain = dual.is_none() && !calculus.has_duals();
            ensure!(plain || paired && calculus.has_duals(), "`{symbol}` has no matching dual");
        }
        for rule in calculus.rules() {
            let check = |sequent| calculus.check_sequent(sequent, false, &mut Seen::default());
            rule.sequents().try_for_each(check).map_err(|error| error.within(&rule.name))?;
        }
        Ok(calculus)
    }

    /// The connectives, in the order given.
    pub fn connectives(&self) -> &[Connective] {
        &self.0.connectives
    }

    /// The zones of a sequent, left to right.
    pub fn zones(&self) -> &[Zone] {
        &self.0.zones
    }

    /// The rules, in the order given.
    pub fn rules(&self) -> &[Rule] {
        &self.0.rules
    }

    /// The connective with this symbol.
    pub fn connective(&self, symbol: &str) -> Option<&Connective> {
        self.0.connective_at.get(symbol).map(|&at| &self.0.connectives[at])
    }

    /// The rule with this name.
    pub fn rule(&self, name: &str) -> Result<&Rule> {
        let Some(&at) = self.0.rule_at.get(name) else { reject!("there is no rule `{name}`") };
        Ok(&self.0.rules[at])
    }

    /// Whether `dual` is part of the language.
    pub fn has_duals(&self) -> bool {
        self.connectives().first().is_some_and(|connective| connective.dual.is_some())
    }

    /// The De Morgan dual. It is well formed only if the calculus has duals.
    pub fn dual(&self, formula: &Formula) -> Formula {
        match formula.shape() {
            Shape::Leaf { variable, dual } => Formula::leaf(variable.clone(), !dual),
            Shape::Apply { connective, arguments } => {
                let partner = self.connective(connective).and_then(|found| found.dual.as_ref());
                let arguments = arguments.iter().map(|argument| self.dual(argument)).collect();
                Formula::apply(partner.unwrap_or(connective).clone(), arguments)
            }
        }
    }

    /// Checks that a claim is a statement about this calculus.
    pub fn check_claim(&self, claim: &Claim) -> std::result::Result<(), Error> {
        let is_goal = claim.premises.is_empty();
        ensure!(!(is_goal && claim.height_preserving), "there is no premise whose height to keep");
        let mut seen = Seen::default();
        claim.sequents().try_for_each(|sequent| self.check_sequent(sequent, is_goal, &mut seen))
    }

    pub(crate) fn check_sequent<'a>(
        &self,
        sequent: &'a Sequent,
        letters: bool,
        seen: &mut Seen<'a>,
    ) -> Result {
        ensure!(sequent.0.len() == self.zones().len(), "a sequent has the wrong number of zones");
        for (zone, items) in self.zones().iter().zip(&sequent.0) {
            let fits = match (zone, items.as_slice()) {
                (Zone::Multiset, _) | (Zone::AtMostOne, []) | (_, [Item::Formula(_)]) => true,
                (Zone::AtMostOne, [Item::Context { variable, .. }]) => {
                    variable.sort == Sort::Optional
                }
                _ => false,
            };
            ensure!(fits, "a zone holds the wrong number of formulas");
        }
        sequent.items().try_for_each(|item| match item {
            Item::Formula(formula) => self.check_formula(formula, letters, seen),
            Item::Copies { formula, count } => {
                ensure!(count.sort == Sort::Count, "`{}` is not a count", count.name);
                self.check_formula(formula, letters, seen)
            }
            Item::Context { prefix, variable } => {
                let is_context = matches!(variable.sort, Sort::Context | Sort::Optional);
                ensure!(is_context, "`{}` is not a context", variable.name);
                prefix.iter().try_for_each(|symbol| self.check_arity(symbol, 1))
            }
        })
    }

    pub(crate) fn check_formula<'a>(
        &self,
        formula: &'a Formula,
        letters: bool,
        seen: &mut Seen<'a>,
    ) -> Result {
        match formula.shape() {
            Shape::Leaf { variable, dual } => {
                let fits = matches!(variable.sort, Sort::Atom | Sort::Formula)
                    || letters && variable.sort == Sort::Letter;
                ensure!(fits, "`{}` cannot stand for a formula here", variable.name);
                ensure!(!dual || self.has_duals(), "the calculus has no duals");
            }
            Shape::Apply { connective, arguments } if seen.0.insert(formula) => {
                self.check_arity(connective, arguments.len())?;
                arguments.iter().try_for_each(|part| self.check_formula(part, letters, seen))?;
            }
            Shape::Apply { .. } => {}
        }
        Ok(())
    }

    fn check_arity(&self, symbol: &str, arity: usize) -> Result {
        let declared = self.connective(symbol).map(|connective| connective.arity);
        ensure!(declared == Some(arity), "there is no connective `{symbol}` of arity {arity}");
        Ok(())
    }
}
