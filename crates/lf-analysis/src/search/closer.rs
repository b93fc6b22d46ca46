//! Closes one case: forwards from its facts and backwards from its goal, a little further each time.

use super::case::{Case, LastRule};
use super::effort::{Effort, Limits, passes};
use super::forward::Frontier;
use super::height::Height;
use super::inference::{Heads, Inference, heads, instance_of};
use super::toolkit::{Move, Toolkit};
use lf_logic::Encoding;
use rustc_hash::FxHashMap;
use rw_core::{Rule, Substitution, Term};
use std::cmp::Ordering;
use std::rc::Rc;

const MAX_DESCENTS: usize = 6;

/// A derivation in which weakening and contraction are left implicit.
pub(super) struct Derivation<'a> {
    pub sequent: Term,
    pub height: Height,
    pub source: Source<'a>,
}

#[expect(clippy::large_enum_variant, reason = "nearly all are steps, and each is behind an `Rc`")]
pub(super) enum Source<'a> {
    Fact(usize),
    /// Each premise reaches the one that the instance asks for.
    Step {
        inference: &'a Inference,
        instance: Substitution,
        premises: Vec<Rc<Derivation<'a>>>,
    },
}

/// A derivation of something that reaches a goal, and the height at which it does.
pub(super) type Found<'a> = (Rc<Derivation<'a>>, Height);

pub(super) struct Fact<'a> {
    pub derivation: Rc<Derivation<'a>>,
    pub heads: Heads,
    /// Whether a lemma has already made it larger.
    pub is_grown: bool,
    /// Whether a later fact reaches it, so that nothing need be derived from it.
    pub is_redundant: bool,
}

pub(super) struct Closer<'a> {
    pub toolkit: &'a Toolkit<'a>,
    pub encoding: &'a Encoding,
    pub case: &'a Case,
    pub facts: Vec<Fact<'a>>,
    pub frontier: Frontier,
    /// Goals that have no derivation within a limit, and the depth to which that is known.
    pub failed: FxHashMap<(Term, Height), usize>,
    /// Whether a principal formula is also kept in the context, where contraction allows it.
    pub retains: bool,
    /// Whether cuts are tried backwards.
    pub guesses: bool,
    pub fuel: usize,
    pub limits: Limits,
}

impl<'a> Closer<'a> {
    /// A search in the theory that has the facts that `usable` selects as further axioms.
    pub fn new(
        toolkit: &'a Toolkit<'a>,
        case: &'a Case,
        limits: Limits,
        usable: impl Fn(usize) -> bool,
    ) -> Closer<'a> {
        let encoding = toolkit.encoding;
        let mut closer = Closer {
            toolkit,
            encoding,
            case,
            facts: Vec::new(),
            frontier: Frontier::default(),
            failed: FxHashMap::default(),
            retains: false,
            guesses: false,
            fuel: 0,
            limits,
        };
        let (label, proved) = (lf_kernel::Name::from("fact"), encoding.goals_of(Vec::new()));
        let axiom = |sequent: &Term| Rule::new(label.clone(), sequent.clone(), proved.clone());
        let theory = toolkit.theory.extend(case.facts.iter().map(|given| axiom(&given.sequent)));
        for (at, (axiom, given)) in theory.own_rules().iter().zip(&case.facts).enumerate() {
            let height = Height::above(given.premise, given.depth);
            if usable(at) {
                closer.push(
                    Derivation { sequent: axiom.left.clone(), height, source: Source::Fact(at) },
                    false,
                );
            }
        }
        closer.refuel();
        closer
    }

    /// A derivation of something that reaches the goal of a case.
    pub fn close(
        toolkit: &'a Toolkit<'a>,
        case: &'a Case,
        limits: Limits,
        is_last_chance: bool,
    ) -> Option<Rc<Derivation<'a>>> {
        let mut closer = Closer::new(toolkit, case, limits, |_| true);
        case.last_rules.iter().for_each(|last| closer.conclude_again(last));
        let limit = case.goal_limit();
        let mut searched = None;
        for pass in passes(toolkit, case, limits, is_last_chance) {
            closer.refuel();
            closer.saturate(pass.level);
            let setting = (closer.facts.len(), pass.retains, pass.guesses);
            let first_depth = match searched {
                Some((old, depth)) if old == setting => depth + 1,
                _ => {
                    closer.failed.clear();
                    0
                }
            };
            (closer.retains, closer.guesses) = (pass.retains, pass.guesses);
            for depth in first_depth..=pass.depth {
                if let Some((derivation, _)) = closer.solve(&case.goal, limit, depth) {
                    return Some(derivation);
                }
                searched = Some((setting, depth));
            }
        }
        None
    }

    fn refuel(&mut self) {
        self.fuel = match self.limits.effort {
            _ if self.limits.is_late() => 0,
            Effort::Glance => 300,
            Effort::Low => 2_000,
            Effort::High => 10_000 * self.limits.depth.unwrap_or(0).clamp(1, 100),
        };
    }

    /// Pays for one step of the search, or says that the budget is spent.
    pub fn pay(&mut self) -> Option<()> {
        if self.fuel.is_multiple_of(256) && self.limits.is_late() {
            self.fuel = 0;
        }
        self.fuel = self.fuel.checked_sub(1)?;
        Some(())
    }

    pub fn push(&mut self, derivation: Derivation<'a>, is_grown: bool) {
        let heads = heads(self.encoding, &derivation.sequent);
        self.facts.push(Fact {
            derivation: Rc::new(derivation),
            heads,
            is_grown,
            is_redundant: false,
        });
    }

    /// Adds the conclusion of a last rule without the contexts that the rule discards.
    fn conclude_again(&mut self, last: &LastRule) {
        let rule: &'a Inference = &self.toolkit.rules[last.rule];
        let discarded = rule.conclusion.collectors.iter().filter(|collector| !collector.is_kept);
        if rule.premises.is_empty() || discarded.clone().next().is_none() {
            return;
        }
        let mut instance = last.instance.clone();
        for collector in discarded {
            if let Some(nothing) = collector.value(self.encoding, Vec::new()) {
                instance.insert(collector.var, nothing);
            }
        }
        let premises = &self.facts[last.first_premise..][..rule.premises.len()];
        let found = |fact: &Fact<'a>| (fact.derivation.clone(), fact.derivation.height);
        let derivation = self.derive(rule, instance, premises.iter().map(found).collect());
        self.push(derivation, false);
    }

    /// Applies an inference to derivations of its premises.
    pub fn derive(
        &self,
        inference: &'a Inference,
        instance: Substitution,
        premises: Vec<Found<'a>>,
    ) -> Derivation<'a> {
        let highest = premises.iter().map(|found| found.1).fold(Height::ZERO, Height::max);
        let height = match inference.is_rule {
            true => highest.successor(),
            false => highest.kept_if(inference.claim.height_preserving),
        };
        let sequent = instance_of(self.encoding, &inference.conclusion.term, &instance);
        let premises = premises.into_iter().map(|found| found.0).collect();
        Derivation { sequent, height, source: Source::Step { inference, instance, premises } }
    }

    /// The height at which a derivation gives a goal by weakening and contraction, if it does.
    pub fn height_for(&self, derivation: &Derivation, goal: &Term) -> Option<Height> {
        Some(derivation.height.kept_if(self.toolkit.structure.reach(&derivation.sequent, goal)?))
    }

    /// How the size of an instance compares with that of the case. A lemma counts as smaller.
    pub fn compare_size(&self, step: &Move, instance: &Substitution) -> Ordering {
        let Some(size) = &step.size else { return Ordering::Less };
        let size = size.map(self.encoding, |term| instance.apply(self.encoding.signature(), term));
        size.compare(&self.case.size, self.encoding, self.toolkit.weights)
    }

    /// The ways to limit `count` premises so that their heights sum to less than those of the claim.
    pub fn descents(&self, count: usize) -> Vec<Vec<Height>> {
        let own = self.case.premise_count();
        let mut charges: Vec<Vec<usize>> = vec![Vec::new()];
        for _ in 0..count {
            let longer = |used: &Vec<usize>| {
                let free = (0..own).filter(|premise| !used.contains(premise));
                free.map(|premise| [&used[..], &[premise]].concat()).collect::<Vec<_>>()
            };
            charges = charges.iter().flat_map(longer).take(MAX_DESCENTS).collect();
        }
        // With a premise left over, none need be lower.
        let lowered = if count < own { count..count + 1 } else { 0..count };
        let limits = |charge: &Vec<usize>, lower: usize| {
            let limit = |(at, &premise)| self.case.limit(premise, i8::from(at == lower));
            charge.iter().enumerate().map(limit).collect()
        };
        let each = |charge| lowered.clone().map(move |lower| limits(charge, lower));
        charges.iter().flat_map(each).collect()
    }
}
