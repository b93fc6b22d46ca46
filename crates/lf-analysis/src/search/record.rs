//! Writes a derivation as the kernel's steps, with each weakening and contraction spelt out.

use super::case::Case;
use super::closer::{Derivation, Source};
use super::inference::{Inference, instance_of};
use super::structural::Tool;
use super::toolkit::Toolkit;
use crate::shape::Action;
use lf_kernel::{Reason, Step};
use rw_core::{Substitution, Term, Var};

/// The steps that derive the goal of a case from a derivation that reaches it.
pub(super) fn record(toolkit: &Toolkit, case: &Case, derivation: &Derivation) -> Option<Vec<Step>> {
    let mut recorder = Recorder { toolkit, case, steps: Vec::new(), written: Vec::new() };
    recorder.adapted(derivation, &case.goal)?;
    Some(recorder.steps)
}

struct Recorder<'a> {
    toolkit: &'a Toolkit<'a>,
    case: &'a Case,
    steps: Vec<Step>,
    /// The step of each derivation that is already written, so that shared ones stay shared.
    written: Vec<(&'a Derivation<'a>, usize)>,
}

impl<'a> Recorder<'a> {
    fn write(&mut self, derivation: &'a Derivation<'a>) -> Option<usize> {
        if let Some(known) = self.written.iter().find(|known| std::ptr::eq(known.0, derivation)) {
            return Some(known.1);
        }
        // Only frozen variables have names. A variable that matching left open has none.
        if !derivation.sequent.is_ground() {
            return None;
        }
        let encoding = self.toolkit.encoding;
        let at = match &derivation.source {
            Source::Fact(fact) => self.push(Step {
                sequent: encoding.decode_sequent(&derivation.sequent, &self.case.names),
                reason: Reason::Fact(*fact),
                instance: lf_kernel::Substitution::default(),
                premises: Vec::new(),
            }),
            Source::Step { inference, instance, premises } => {
                let mut positions = Vec::with_capacity(premises.len());
                for (premise, pattern) in premises.iter().zip(&inference.premises) {
                    let wanted = instance_of(encoding, &pattern.term, instance);
                    positions.push(self.adapted(premise, &wanted)?);
                }
                self.step(inference, instance, positions)
            }
        };
        self.written.push((derivation, at));
        Some(at)
    }

    /// Writes a derivation, then the contractions and the weakenings that turn it into `wanted`.
    fn adapted(&mut self, derivation: &'a Derivation<'a>, wanted: &Term) -> Option<usize> {
        let mut at = self.write(derivation).filter(|_| wanted.is_ground())?;
        let (encoding, structure) = (self.toolkit.encoding, &self.toolkit.structure);
        let mut batches: Vec<(&Tool, Vec<Term>)> = Vec::new();
        structure.differences(&derivation.sequent, wanted, |action, zone, member| {
            let tool = structure.tool(action, zone, member)?;
            let inner = encoding.strip(&tool.prefix, member)?;
            // A context goes in one step, but contraction takes one copy of a member at a time.
            let joins = |batch: &&mut (&Tool, Vec<Term>)| {
                std::ptr::eq(batch.0, tool)
                    && tool.shape.takes_contexts()
                    && !batch.1.contains(&inner)
            };
            match batches.iter_mut().find(joins) {
                Some(batch) => batch.1.push(inner),
                None => batches.push((tool, vec![inner])),
            }
            Some(())
        })?;
        batches.sort_by_key(|batch| batch.0.shape.action == Action::Weaken);
        let mut sequent = derivation.sequent.clone();
        for (tool, members) in batches {
            let instance = self.structural_instance(tool, encoding.zone(members), &sequent)?;
            sequent = instance_of(encoding, &tool.inference.conclusion.term, &instance);
            at = self.step(tool.inference, &instance, vec![at]);
        }
        Some(at)
    }

    fn structural_instance(
        &self,
        tool: &Tool,
        members: Term,
        premise: &Term,
    ) -> Option<Substitution> {
        let (encoding, inference) = (self.toolkit.encoding, tool.inference);
        let (id, variable) =
            inference.variables.iter().find(|entry| *entry.1 == tool.shape.variable)?;
        let var = Var::new(id, encoding.sort(variable.sort));
        let given = Substitution::from_iter([(var, members)]);
        let pattern = instance_of(encoding, &inference.premises[0].term, &given);
        encoding.signature().first_match(&pattern, premise, &given)
    }

    fn step(
        &mut self,
        inference: &Inference,
        instance: &Substitution,
        premises: Vec<usize>,
    ) -> usize {
        let (encoding, claim) = (self.toolkit.encoding, &inference.claim);
        let instance =
            encoding.decode_substitution(instance, &inference.variables, &self.case.names);
        let reason = if inference.is_rule { Reason::Rule } else { Reason::Lemma };
        // Written from the schema, a sequent keeps the order in which the user gave its members.
        let sequent = instance.sequent(encoding.calculus(), &claim.conclusion);
        self.push(Step { sequent, reason: reason(claim.name.clone()), instance, premises })
    }

    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }
}
