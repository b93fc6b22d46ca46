//! Counterexamples to a permutation: a sequent that cannot be derived with the upper rule last,
//! on the same principal formulas.

use super::blocking::Blockade;
use super::budget::Bounded;
use super::candidates::{Seed, Target, Wanted, explore};
use super::derive::{Search, Transcript};
use super::family::Family;
use super::formulas::fresh_letters;
use super::rules::{Ending, Schema};
use super::shrink::{rename_in_order, simpler};
use super::{GROWTH_OF_EVIDENCE, Limits};
use lf_kernel::Substitution as Instance;
use lf_kernel::{Obstruction, Reason, Rule, RuleCase, Sequent, Step, Value};
use lf_logic::{Encoding, Variables};
use rustc_hash::FxHashSet;
use rw_core::{Substitution, Term};

/// A case of a permutation, as terms.
pub(super) struct Pair<'p> {
    lower: &'p Rule,
    upper: &'p Rule,
    premise: usize,
    case: &'p RuleCase,
    names: Variables,
    letters: Vec<Term>,
    /// The premises of the upper rule, and the other premises of the lower one.
    tops: Vec<Term>,
    conclusion: Term,
    ending: Ending,
    limits: Limits,
    /// The conclusions and principal formulas that have been judged.
    judged: FxHashSet<(Term, Term)>,
}

impl<'p> Pair<'p> {
    pub(super) fn new(
        encoding: &Encoding,
        (lower, upper): (&'p Rule, &'p Rule),
        (premise, case): (usize, &'p RuleCase),
        limits: Limits,
    ) -> Pair<'p> {
        let mut names = Variables::default();
        let mut encode = |instance: &Instance, sequent: &Sequent| {
            encoding.sequent(&instance.sequent(encoding.calculus(), sequent), &mut names)
        };
        let mut tops: Vec<Term> =
            upper.premises.iter().map(|p| encode(&case.rule_instance, p)).collect();
        let others = lower.premises.iter().enumerate().filter(|other| other.0 != premise);
        tops.extend(others.map(|(_, other)| encode(&case.instance, other)));
        let conclusion = encode(&case.instance, &lower.conclusion);
        let principal =
            encode(&case.rule_instance, &upper.active(encoding.calculus(), &upper.conclusion));
        let ending = Ending { rule: upper.name.clone(), principal };
        let letters = fresh_letters(encoding, &mut names);
        let judged = FxHashSet::default();
        Pair {
            lower,
            upper,
            premise,
            case,
            names,
            letters,
            tops,
            conclusion,
            ending,
            limits,
            judged,
        }
    }

    pub(super) fn obstruct(mut self, search: &mut Search<'_>) -> Option<Obstruction> {
        let encoding = search.encoding;
        let middle = self.case.rule_instance.sequent(encoding.calculus(), &self.upper.conclusion);
        let others = vec![self.conclusion.clone(), encoding.sequent(&middle, &mut self.names)];
        let seed = Seed::new(Wanted {
            derivable: self.tops.clone(),
            underivable: Some(Target {
                sequent: self.conclusion.clone(),
                ending: Some(self.ending.clone()),
            }),
            focus: None,
            others,
        });
        let mut found = None;
        let letters = self.letters.clone();
        explore(search, (&[seed], &letters), self.limits, |search, _, values| {
            found = self.judge(search, values)?.map(|blockade| (values.clone(), blockade));
            Ok(found.is_some())
        })
        .ok()?;
        let mut found = found?;

        search.budget.reset(self.limits.shrinking);
        while let Some(smaller) = simpler(encoding, &found.0, &letters)
            .into_iter()
            .find_map(|values| self.judge(search, &values).ok()?.map(|blockade| (values, blockade)))
        {
            found = smaller;
        }
        search.budget.reset(self.limits.evidence);
        self.write(search, &found.0, &found.1)
    }

    fn judge(
        &mut self,
        search: &mut Search<'_>,
        values: &Substitution,
    ) -> Bounded<Option<Blockade>> {
        let encoding = search.encoding;
        for top in &self.tops {
            let top = encoding.tidy(search.instantiate(top, values)?);
            if search.derive(&top, self.limits.growth)?.is_none() {
                return Ok(None);
            }
        }
        let conclusion = encoding.tidy(search.instantiate(&self.conclusion, values)?);
        let ending = self.ending.instance(encoding, values);
        if !self.judged.insert((conclusion.clone(), ending.principal.clone())) {
            return Ok(None);
        }
        let is_upper =
            |schema: &Schema, instance: &Substitution| ending.fits(encoding, schema, instance);
        if search.derive_ending(&ending, &conclusion, GROWTH_OF_EVIDENCE)? {
            return Ok(None);
        }
        match Family::of(encoding, &conclusion).inferences(
            search.rules,
            &mut search.budget,
            is_upper,
        )? {
            Some(goals) => Blockade::outright(search, &goals, self.limits.visits),
            None => Ok(None),
        }
    }

    fn write(
        &self,
        search: &mut Search<'_>,
        values: &Substitution,
        blockade: &Blockade,
    ) -> Option<Obstruction> {
        let (encoding, calculus) = (search.encoding, search.encoding.calculus());
        let ground = |term: &Term| encoding.tidy(values.apply(encoding.signature(), term));
        let names = rename_in_order(&self.names, &self.letters, [&ground(&self.conclusion)]);
        let mut transcript = Transcript::new(&names);
        let tops = self.tops.iter().map(|top| transcript.known(search, &ground(top)));
        let mut above = tops.collect::<Option<Vec<usize>>>()?;
        let mut below = above.split_off(self.upper.premises.len());
        let mut derivation = transcript.steps;
        below.insert(self.premise, derivation.len());
        let values = encoding.decode_substitution(values, &names, &names);
        let last_two = [
            (self.upper, &self.case.rule_instance, above),
            (self.lower, &self.case.instance, below),
        ];
        for (rule, instance, premises) in last_two {
            let instance = compose(encoding, rule, instance, &values);
            let sequent = instance.sequent(calculus, &rule.conclusion);
            derivation.push(Step {
                sequent,
                reason: Reason::Rule(rule.name.clone()),
                instance,
                premises,
            });
        }
        Some(Obstruction {
            lower: self.lower.name.clone(),
            upper: self.upper.name.clone(),
            premise: self.premise,
            derivation,
            blocked: blockade.decode(encoding, &names),
        })
    }
}

/// What `first` and then `second` make of the variables of a rule.
fn compose(encoding: &Encoding, rule: &Rule, first: &Instance, second: &Instance) -> Instance {
    let calculus = encoding.calculus();
    let number = |count| match second.0.get(count) {
        Some(Value::Count { constant, .. }) => *constant,
        _ => 0,
    };
    let binding = |variable| {
        let value = match first.0.get(&variable) {
            None => second.0.get(&variable)?.clone(),
            Some(Value::Formula(formula)) => Value::Formula(second.formula(calculus, formula)),
            Some(Value::Context(items)) => Value::Context(second.items(calculus, items)),
            Some(Value::Count { constant, variables }) => Value::Count {
                constant: variables.iter().map(number).fold(*constant, u16::saturating_add),
                variables: Vec::new(),
            },
        };
        Some((variable, value))
    };
    Instance(Sequent::variables(rule.sequents()).into_iter().filter_map(binding).collect())
}
