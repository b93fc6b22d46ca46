//! Backward search for derivations of small sequents without variables, with one shared table.

use super::budget::{Bounded, Budget, steps_for};
use super::rules::{Ending, Rules, Schema, heads};
use lf_kernel::{Reason, Sort, Step};
use lf_logic::{Encoding, Variables};
use rustc_hash::FxHashMap;
use rw_core::{Substitution, Term, Var};
use std::ops::ControlFlow::{Break, Continue};

const DEEPEST: u32 = 48;
/// The most instances tried for the variables that only the premises of a rule mention.
const MOST_GUESSES: usize = 24;

/// What has been learnt about a sequent.
#[derive(Clone, Copy, Default)]
struct Known {
    /// The height of the lowest derivation found.
    height: Option<u32>,
    /// No derivation was found up to this height.
    above: u32,
    /// No derivation was found with less growth than this.
    growth: u8,
}

/// The growth of a search that failed without meeting its bound.
const ANY_GROWTH: u8 = u8::MAX;

/// An instance of a rule.
pub(super) struct Inference<'a> {
    pub schema: &'a Schema,
    pub instance: Substitution,
}

pub(super) struct Search<'a> {
    pub rules: &'a Rules<'a>,
    pub encoding: &'a Encoding,
    pub budget: Budget<'a>,
    known: FxHashMap<Term, Known>,
    /// Counts the branches that were abandoned at a bound.
    cut_off: u64,
    depth: u32,
}

impl<'a> Search<'a> {
    pub(super) fn new(rules: &'a Rules<'a>, budget: Budget<'a>) -> Search<'a> {
        let known = FxHashMap::default();
        Search { rules, encoding: rules.encoding, budget, known, cut_off: 0, depth: 0 }
    }

    /// The height of the lowest derivation found so far.
    pub(super) fn known_height(&self, sequent: &Term) -> Option<u32> {
        self.known.get(sequent)?.height
    }

    /// Looks for a derivation in which, along each branch, at most `growth` premises fail to be
    /// smaller than their conclusion. Returns its height. A failure is only a hint.
    pub(super) fn derive(&mut self, sequent: &Term, growth: u8) -> Bounded<Option<u32>> {
        let known = self.known.get(sequent).copied().unwrap_or_default();
        if known.height.is_some() || known.growth == ANY_GROWTH {
            return Ok(known.height);
        }
        if known.growth > growth || self.depth >= DEEPEST {
            self.cut_off += 1;
            return Ok(None);
        }
        let (size, cut_off) = (self.size(sequent), self.cut_off);
        self.depth += 1;
        let found = self.find_inference(sequent, |search, schema, instance| {
            let mut highest = 0;
            for premise in &schema.premises {
                let premise = search.instantiate(premise, instance)?;
                let grows = search.size(&premise) >= size;
                let height = match growth.checked_sub(grows.into()) {
                    Some(left) => search.derive(&premise, left)?,
                    None => {
                        search.cut_off += 1;
                        None
                    }
                };
                let Some(height) = height else { return Ok(None) };
                highest = highest.max(height);
            }
            Ok(Some(highest + 1))
        });
        self.depth -= 1;
        let found = found?;
        let known = self.known.entry(sequent.clone()).or_default();
        known.height = known.height.into_iter().chain(found).min();
        known.growth = if self.cut_off == cut_off { ANY_GROWTH } else { growth + 1 };
        Ok(known.height)
    }

    /// Like [`derive`](Self::derive), for a derivation that ends in this way.
    pub(super) fn derive_ending(
        &mut self,
        ending: &Ending,
        sequent: &Term,
        growth: u8,
    ) -> Bounded<bool> {
        let found = self.find_inference(sequent, |search, schema, instance| {
            if !ending.fits(search.encoding, schema, instance) {
                return Ok(None);
            }
            for premise in &schema.premises {
                let premise = search.instantiate(premise, instance)?;
                if search.derive(&premise, growth)?.is_none() {
                    return Ok(None);
                }
            }
            Ok(Some(()))
        })?;
        Ok(found.is_some())
    }

    /// Whether there is a derivation of at most this height.
    pub(super) fn is_within(&mut self, sequent: &Term, height: u32) -> Bounded<bool> {
        if height == 0 {
            return Ok(false);
        }
        let known = self.known.get(sequent).copied().unwrap_or_default();
        if known.height.is_some_and(|known| known <= height) {
            return Ok(true);
        }
        if known.above >= height || known.height.is_none() && known.growth == ANY_GROWTH {
            return Ok(false);
        }
        let found = self.find_inference(sequent, |search, schema, instance| {
            Ok(search.premises_within(schema, instance, height - 1)?.then_some(()))
        })?;
        let known = self.known.entry(sequent.clone()).or_default();
        match found {
            Some(()) => known.height = Some(known.height.map_or(height, |old| old.min(height))),
            None => known.above = height,
        }
        Ok(found.is_some())
    }

    pub(super) fn premises_within(
        &mut self,
        schema: &Schema,
        instance: &Substitution,
        height: u32,
    ) -> Bounded<bool> {
        if height == 0 {
            return Ok(schema.premises.is_empty());
        }
        for premise in &schema.premises {
            let premise = self.instantiate(premise, instance)?;
            if !self.is_within(&premise, height)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The least height of a sequent that has a derivation of the given one.
    pub(super) fn least_height(&mut self, sequent: &Term, given: u32) -> Bounded<u32> {
        for height in 1..given {
            if self.is_within(sequent, height)? {
                return Ok(height);
            }
        }
        Ok(given)
    }

    pub(super) fn instantiate(&mut self, schema: &Term, instance: &Substitution) -> Bounded<Term> {
        let sequent = instance.apply(self.encoding.signature(), schema);
        self.budget.spend(steps_for(&sequent))?;
        Ok(sequent)
    }

    /// Offers each instance of a rule that concludes the sequent, until `accept` returns something.
    pub(super) fn find_inference<T>(
        &mut self,
        sequent: &Term,
        mut accept: impl FnMut(&mut Self, &'a Schema, &Substitution) -> Bounded<Option<T>>,
    ) -> Bounded<Option<T>> {
        let (rules, signature) = (self.rules, self.encoding.signature());
        let nothing = Substitution::new();
        self.budget.spend(1)?;
        for schema in rules.fitting(heads(self.encoding, sequent)) {
            let flow =
                signature.for_each_match(&schema.conclusion, sequent, &nothing, |instance| {
                    let outcome = self.budget.spend(1).and_then(|()| {
                        if schema.hidden.is_empty() {
                            return accept(self, schema, instance);
                        }
                        self.cut_off += 1;
                        let guesses = self.guesses(&schema.hidden, instance, sequent);
                        let mut outcomes = guesses.iter().map(|guess| accept(self, schema, guess));
                        outcomes.find_map(Result::transpose).transpose()
                    });
                    outcome.transpose().map_or(Continue(()), Break)
                });
            if let Break(outcome) = flow {
                return outcome.map(Some);
            }
        }
        Ok(None)
    }

    /// Extends an instance to variables that the conclusion leaves open, by its subformulas.
    fn guesses(
        &self,
        hidden: &[Var],
        instance: &Substitution,
        sequent: &Term,
    ) -> Vec<Substitution> {
        let encoding = self.encoding;
        let mut parts = Vec::new();
        collect_subformulas(encoding, sequent, &mut parts);
        let mut guesses = vec![instance.clone()];
        for &var in hidden {
            let may_be_empty =
                matches!(encoding.kernel_sort(var.sort), Sort::Context | Sort::Optional);
            let empty = may_be_empty.then(|| encoding.zone([]));
            let fitting =
                parts.iter().filter(|part| encoding.signature().leq(part.sort(), var.sort));
            let values: Vec<&Term> = empty.iter().chain(fitting).collect();
            let extend = |guess: &Substitution, value: &Term| {
                let mut guess = guess.clone();
                guess.insert(var, value.clone());
                guess
            };
            let extended = guesses.iter().flat_map(|g| values.iter().map(|value| extend(g, value)));
            guesses = extended.take(MOST_GUESSES).collect();
        }
        guesses
    }

    fn size(&self, sequent: &Term) -> usize {
        sequent.args().iter().flat_map(|zone| self.encoding.members(zone)).map(Term::size).sum()
    }
}

/// Adds the distinct subformulas of a sequent, zone or formula, each after its own parts.
pub(super) fn collect_subformulas(encoding: &Encoding, term: &Term, found: &mut Vec<Term>) {
    term.args().iter().for_each(|part| collect_subformulas(encoding, part, found));
    if encoding.is_formula(term) && !found.contains(term) {
        found.push(term.clone());
    }
}

/// Writes down derivations that a [`Search`] has found, with each sequent derived once.
pub(super) struct Transcript<'n> {
    names: &'n Variables,
    pub steps: Vec<Step>,
    positions: FxHashMap<Term, usize>,
}

impl<'n> Transcript<'n> {
    pub(super) fn new(names: &'n Variables) -> Transcript<'n> {
        Transcript { names, steps: Vec::new(), positions: FxHashMap::default() }
    }

    /// Adds the lowest known derivation of a sequent, and returns the position of its last step.
    pub(super) fn known(&mut self, search: &mut Search<'_>, sequent: &Term) -> Option<usize> {
        if let Some(&at) = self.positions.get(sequent) {
            return Some(at);
        }
        let height = search.known_height(sequent)?;
        let last = search.find_inference(sequent, |search, schema, instance| {
            let is_lower = |premise| {
                let premise = instance.apply(search.encoding.signature(), premise);
                search.known_height(&premise).is_some_and(|known| known < height)
            };
            let fits = schema.premises.iter().all(is_lower);
            Ok(fits.then(|| Inference { schema, instance: instance.clone() }))
        });
        let at = self.ending_in(search, &last.ok()??)?;
        self.positions.insert(sequent.clone(), at);
        Some(at)
    }

    /// Adds an inference, below the lowest known derivations of its premises.
    pub(super) fn ending_in(&mut self, search: &mut Search<'_>, last: &Inference) -> Option<usize> {
        let (encoding, Inference { schema, instance }) = (search.encoding, last);
        let apply = |sequent| instance.apply(encoding.signature(), sequent);
        let premises = schema.premises.iter().map(|premise| self.known(search, &apply(premise)));
        let premises = premises.collect::<Option<Vec<usize>>>()?;
        let mut decoded = encoding.decode_substitution(instance, &schema.variables, self.names);
        decoded.0.extend(schema.counts.0.clone());
        self.steps.push(Step {
            sequent: encoding.decode_sequent(&apply(&schema.conclusion), self.names),
            reason: Reason::Rule(schema.name.clone()),
            instance: decoded,
            premises,
        });
        Some(self.steps.len() - 1)
    }
}
