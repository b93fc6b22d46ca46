//! Values for the variables that only the premises of an inference have.

use super::backward::Aim;
use super::closer::{Closer, Fact, Found};
use lf_kernel::Sort;
use rw_core::{Substitution, Term};

impl<'a> Closer<'a> {
    /// Chooses the variables that only the premises have, and derives the premises.
    pub fn complete(&mut self, aim: Aim<'_, 'a>, mut instance: Substitution) -> Option<Found<'a>> {
        let (encoding, inference) = (self.encoding, aim.step.inference);
        if let Some(found) = self.complete_as_given(aim, &instance) {
            return Some(found);
        }
        let mut needs_guess = false;
        for &var in &inference.hidden {
            match encoding.kernel_sort(var.sort) {
                Sort::Context | Sort::Optional => drop(instance.insert(var, encoding.zone([]))),
                Sort::Count if !inference.is_rule => return None,
                _ => needs_guess = true,
            }
        }
        if !needs_guess {
            return self.derive_premises(aim, instance);
        }
        let mut guesses = Vec::new();
        self.guess(aim, instance, &mut guesses);
        guesses.into_iter().find_map(|instance| self.derive_premises(aim, instance))
    }

    /// Chooses them as the given derivation does, where it ends in the same rule.
    fn complete_as_given(&mut self, aim: Aim<'_, 'a>, known: &Substitution) -> Option<Found<'a>> {
        let (toolkit, case, inference) = (self.toolkit, self.case, aim.step.inference);
        if inference.hidden.is_empty() {
            return None;
        }
        let mut uses =
            case.last_rules.iter().filter(|last| toolkit.is_rule_at(inference, last.rule));
        uses.find_map(|last| {
            let mut instance = known.clone();
            for &var in &inference.hidden {
                instance.insert(var, last.instance.get(var)?.clone());
            }
            self.derive_premises(aim, instance)
        })
    }

    /// Takes the formulas of the premises that the goal does not fix from those of the facts, or,
    /// for a rule, from its other variables.
    fn guess(&self, aim: Aim<'_, 'a>, instance: Substitution, guesses: &mut Vec<Substitution>) {
        let (encoding, inference) = (self.encoding, aim.step.inference);
        let is_open = |term: &Term| {
            inference
                .hidden
                .iter()
                .any(|&var| instance.get(var).is_none() && term.contains_var(var))
        };
        let formulas = inference.premises.iter().flat_map(|premise| &premise.formulas);
        let open: Vec<&(usize, Term)> = formulas.filter(|formula| is_open(&formula.1)).collect();
        if open.is_empty() {
            self.guess_counts(aim, instance.clone(), guesses);
        }
        for (zone, pattern) in open {
            let present = encoding.members(&aim.goal.args()[*zone]);
            let facts = self.facts.iter().filter(|fact| !fact.is_redundant);
            let members =
                facts.flat_map(|fact| encoding.members(&fact.derivation.sequent.args()[*zone]));
            let others = instance.iter().map(|(_, value)| value).filter(|_| inference.is_rule);
            let mut members: Vec<&Term> = members
                .chain(others)
                .filter(|member| encoding.is_formula(member) && !present.contains(member))
                .collect();
            members.sort();
            members.dedup();
            for extended in
                members.into_iter().flat_map(|member| self.matches(pattern, member, &instance))
            {
                self.guess(aim, extended, guesses);
            }
        }
    }

    /// Takes the number of copies that a premise asks for from a fact, or makes it one or none.
    fn guess_counts(
        &self,
        aim: Aim<'_, 'a>,
        instance: Substitution,
        guesses: &mut Vec<Substitution>,
    ) {
        let encoding = self.encoding;
        let mut collectors =
            aim.step.inference.premises.iter().flat_map(|premise| &premise.collectors);
        let Some(copies) = collectors.find(|collector| instance.get(collector.var).is_none())
        else {
            guesses.extend((!guesses.contains(&instance)).then_some(instance));
            return;
        };
        let in_fact = |fact: &Fact| {
            let members = encoding.members(&fact.derivation.sequent.args()[copies.zone]).iter();
            encoding.count_of(members.filter(|m| copies.accept(encoding, &instance, m).is_some()))
        };
        let small = [encoding.count_of(&copies.copied), encoding.count_of([])];
        for count in self.facts.iter().map(in_fact).chain(small) {
            let mut extended = instance.clone();
            extended.insert(copies.var, count);
            self.guess_counts(aim, extended, guesses);
        }
    }
}
