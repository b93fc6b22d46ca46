//! Builds derivations by the rules alone, replacing each use of a claim by the steps of its case.
//!
//! The work that remains is a stack of frames, so the height of a derivation costs no recursion.

use crate::budget::{Budget, FIGURES};
use crate::cases::{Cases, Given, Leaf};
use crate::{Failure, terms};
use lf_kernel::{Calculus, Formula, Lemma, Name, Proof, Proved, Reason, Sequent, Step};
use lf_kernel::{Substitution, Value, Variable};
use lf_report::Reduction;
use std::collections::{BTreeMap, BTreeSet};

/// Steps without variables that wait to be built. A fact is a step that is built already, and
/// its instance says which terms to put for which of its names.
struct Frame<'a> {
    waiting: std::vec::IntoIter<Step>,
    /// What the earlier ones have become.
    built: Vec<usize>,
    /// The proof whose names for lemmas they use.
    scope: Option<&'a Proved>,
}

impl<'a> Frame<'a> {
    fn new(steps: Vec<Step>, scope: Option<&'a Proved>) -> Frame<'a> {
        Frame { waiting: steps.into_iter(), built: Vec::new(), scope }
    }
}

/// What becomes of a step.
enum Outcome<'a> {
    Built(usize),
    Unfolded(Frame<'a>),
}

pub(crate) struct Machine<'a> {
    calculus: &'a Calculus,
    cases: Cases<'a>,
    budget: Budget,
    /// Steps by rules, each after its premises, and with a value for each variable of its rule.
    derived: Vec<Step>,
    reductions: Vec<Reduction>,
    /// Uses of claims beyond this many are left as they are.
    most_reductions: usize,
    rule_variables: BTreeMap<&'a Name, BTreeSet<Variable>>,
}

/// The proof of a group that has the lemma, and the position of the lemma in it.
fn resolve<'a>(scope: Option<&'a Proved>, name: &Name) -> Result<(&'a Proved, usize), Failure> {
    let outside = scope.into_iter().flat_map(Proved::lemmas).filter_map(|lemma| match lemma {
        Lemma::Proved(proved) if lemma.claim().name == *name => Some(proved),
        _ => None,
    });
    let member = |proved: &'a Proved| {
        Some((proved, proved.group().theorems.iter().position(|own| own.claim.name == *name)?))
    };
    scope.into_iter().chain(outside).find_map(member).ok_or_else(|| {
        Failure::Open(lf_logic::Error::new(format!("`{name}` is assumed, and has no proof to run")))
    })
}

impl<'a> Machine<'a> {
    pub(crate) fn new(
        calculus: &'a Calculus,
        budget: Budget,
        most_reductions: usize,
    ) -> Machine<'a> {
        let rules = calculus.rules().iter();
        Machine {
            calculus,
            cases: Cases::new(calculus),
            budget,
            derived: Vec::new(),
            reductions: Vec::new(),
            most_reductions,
            rule_variables: rules
                .map(|rule| (&rule.name, Sequent::variables(rule.sequents())))
                .collect(),
        }
    }

    /// Builds a line of the file, whose premises are built. The proof of a fact is its derivation.
    pub(crate) fn derive(
        &mut self,
        step: Step,
        proof: Option<&'a Proved>,
    ) -> Result<usize, Failure> {
        let mut outcome = match (&step.reason, proof.map(|proved| &proved.theorem().proof)) {
            (Reason::Fact(_), Some(Proof::Steps(steps))) => {
                let leaf =
                    Leaf { number: 1, steps, values: Substitution::default(), facts: Vec::new() };
                Outcome::Unfolded(Frame::new(self.instantiate(&leaf, proof)?, proof))
            }
            (Reason::Fact(_), _) => return Err(Failure::internal("a leaf has no derivation")),
            _ => self.take(step, proof)?,
        };
        let mut stack: Vec<Frame> = Vec::new();
        loop {
            match (outcome, stack.last_mut()) {
                (Outcome::Built(at), None) => return Ok(at),
                (Outcome::Built(at), Some(frame)) => frame.built.push(at),
                (Outcome::Unfolded(frame), _) => stack.push(frame),
            }
            let top = stack.len() - 1;
            let frame = &mut stack[top];
            outcome = match frame.waiting.next() {
                Some(mut step) => {
                    step.premises.iter_mut().for_each(|premise| *premise = frame.built[*premise]);
                    self.take(step, frame.scope)?
                }
                // The kernel accepts no empty derivation.
                None => Outcome::Built(stack.remove(top).built.pop().unwrap_or_default()),
            };
        }
    }

    fn take(&mut self, step: Step, scope: Option<&'a Proved>) -> Result<Outcome<'a>, Failure> {
        if let Reason::Fact(at) = step.reason {
            return self.substitute(at, step.instance);
        }
        self.budget.step()?;
        self.budget.work(step.sequent.items().count())?;
        let goes_on = self.reductions.len() < self.most_reductions;
        let (Reason::Lemma(name), true) = (&step.reason, goes_on) else {
            self.derived.push(step);
            return Ok(Outcome::Built(self.derived.len() - 1));
        };
        let (proved, member) = resolve(scope, name)?;
        let theorem = &proved.group().theorems[member];
        let leaf = self.cases.leaf(theorem, &step, &self.derived, &mut self.budget)?;
        let steps = self.instantiate(&leaf, Some(proved))?;
        let figure = (self.reductions.len() < FIGURES)
            .then(|| [self.redex(&step, &leaf.facts), steps.clone()]);
        self.reductions.push(Reduction::new(
            (proved.clone(), member),
            leaf.number,
            step.sequent,
            figure,
        ));
        Ok(Outcome::Unfolded(Frame::new(steps, Some(proved))))
    }

    /// The steps of a case, for the values at hand.
    fn instantiate(&self, leaf: &Leaf, scope: Option<&'a Proved>) -> Result<Vec<Step>, Failure> {
        let calculus = self.calculus;
        let mut values = leaf.values.clone();
        // An eigenvariable keeps its name where it can, which saves a substitution.
        for (variable, name) in leaf.facts.iter().flat_map(|fact| &fact.names) {
            if !terms::mentions(&values, name) {
                values.0.entry(variable.clone()).or_insert_with(|| name.as_value());
            }
        }
        let mut steps = Vec::with_capacity(leaf.steps.len());
        for step in leaf.steps {
            // Each variable of the rule, lemma or fact, and what the new instance calls it.
            let same = |own: &Variable| (own.clone(), own.clone());
            let (reason, variables): (Reason, Vec<_>) = match &step.reason {
                Reason::Fact(at) => {
                    (Reason::Fact(leaf.facts[*at].step), leaf.facts[*at].names.clone())
                }
                Reason::Rule(name) => {
                    (step.reason.clone(), self.rule_variables[name].iter().map(same).collect())
                }
                Reason::Lemma(name) => {
                    let (proved, member) = resolve(scope, name)?;
                    let claim = &proved.group().theorems[member].claim;
                    (
                        step.reason.clone(),
                        Sequent::variables(claim.sequents()).iter().map(same).collect(),
                    )
                }
            };
            let mut instance = Substitution::default();
            for (variable, key) in variables {
                let value =
                    step.instance.0.get(&variable).cloned().unwrap_or_else(|| variable.as_value());
                terms::complete(calculus, &mut values, &variables_of(&value));
                instance.0.insert(key, values.value(calculus, &value));
            }
            let sequent = values.sequent(calculus, &step.sequent);
            steps.push(Step { sequent, reason, instance, premises: step.premises.clone() });
        }
        Ok(steps)
    }

    /// The substitution lemma: puts terms for names in a derivation, one rule at a time. An
    /// eigenvariable that one of the terms has is renamed.
    fn substitute(&mut self, at: usize, mut terms: Substitution) -> Result<Outcome<'a>, Failure> {
        let (calculus, step) = (self.calculus, &self.derived[at]);
        terms.0.retain(|name, term| *term != name.as_value() && step.sequent.mentions(name));
        let (Reason::Rule(rule), false) = (&step.reason, terms.0.is_empty()) else {
            return Ok(Outcome::Built(at));
        };
        for eigenvariable in calculus.eigenvariables(rule) {
            let name = step.instance.formula(calculus, &Formula::from(eigenvariable.clone()));
            if let Some(name) = name.as_variable().filter(|name| terms::mentions(&terms, name)) {
                let is_taken = |own: &Variable| {
                    [&terms, &step.instance].iter().any(|by| terms::mentions(by, own))
                };
                let new = terms::new_name(calculus, name, is_taken);
                terms.0.insert(name.clone(), new.as_value());
            }
        }
        let above = |&at: &usize| given(&self.derived[at].sequent, at, terms.clone());
        let mut steps: Vec<Step> = step.premises.iter().map(above).collect();
        let sequent = terms.sequent(calculus, &step.sequent);
        self.budget.walk(&sequent)?;
        let values =
            step.instance.0.iter().map(|(own, value)| (own.clone(), terms.value(calculus, value)));
        let (instance, premises) = (Substitution(values.collect()), (0..steps.len()).collect());
        steps.push(Step { sequent, reason: step.reason.clone(), instance, premises });
        Ok(Outcome::Unfolded(Frame::new(steps, None)))
    }

    /// A use of a claim, with as much of the derivations above it as its case has looked at.
    fn redex(&self, used: &Step, facts: &[Given]) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut position = vec![0; facts.len()];
        // The facts above a rule come after the fact that it concludes.
        for (at, fact) in facts.iter().enumerate().rev() {
            let step = &self.derived[fact.step];
            position[at] = steps.len();
            steps.push(match &fact.above {
                Some(above) => Step {
                    premises: above.iter().map(|&at| position[at]).collect(),
                    ..step.clone()
                },
                None => given(&step.sequent, fact.step, Substitution::default()),
            });
        }
        steps.push(Step { premises: position[..used.premises.len()].to_vec(), ..used.clone() });
        steps
    }

    /// The steps that `last` rests on, and the reductions that were made.
    pub(crate) fn finish(mut self, last: usize) -> (Vec<Step>, Vec<Reduction>) {
        self.derived.truncate(last + 1);
        let mut is_used = vec![false; last + 1];
        is_used[last] = true;
        for at in (0..=last).rev() {
            if is_used[at] {
                self.derived[at].premises.iter().for_each(|&premise| is_used[premise] = true);
            }
        }
        let (mut steps, mut position) = (Vec::new(), vec![0; last + 1]);
        for (at, mut step) in self.derived.into_iter().enumerate().filter(|(at, _)| is_used[*at]) {
            step.premises.iter_mut().for_each(|premise| *premise = position[*premise]);
            position[at] = steps.len();
            steps.push(step);
        }
        (steps, self.reductions)
    }
}

fn given(sequent: &Sequent, at: usize, terms: Substitution) -> Step {
    Step {
        sequent: sequent.clone(),
        reason: Reason::Fact(at),
        instance: terms,
        premises: Vec::new(),
    }
}

fn variables_of(value: &Value) -> BTreeSet<Variable> {
    let mut found = BTreeSet::new();
    match value {
        Value::Formula(term) => term.collect_variables(&mut found),
        Value::Context(items) => {
            items.iter().for_each(|item| item.to_member().collect_variables(&mut found))
        }
        Value::Count { variables, .. } => found.extend(variables.iter().cloned()),
    }
    found
}
