//! Writes a derivation as the kernel's steps, with each weakening and contraction spelt out.

use super::case_search::{Derivation, Source};
use super::inference::Inference;
use super::structural::Adjustment;
use super::toolkit::Toolkit;
use lf_kernel::{Reason, Step};
use lf_logic::Variables;
use rw_core::{Substitution, Term};

/// The steps that derive the goal of a case from a derivation that reaches it.
pub(super) fn record(
    toolkit: &Toolkit,
    (names, goal): (&Variables, &Term),
    derivation: &Derivation,
) -> Option<Vec<Step>> {
    let mut recorder = Recorder { toolkit, names, steps: Vec::new(), written: Vec::new() };
    recorder.adapted(derivation, goal)?;
    Some(recorder.steps)
}

struct Recorder<'a> {
    toolkit: &'a Toolkit<'a>,
    names: &'a Variables,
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
            Source::Fact(fact, terms) => self.push(Step {
                sequent: encoding.decode_sequent(&derivation.sequent, self.names),
                reason: Reason::Fact(*fact),
                instance: encoding.decode_substitution(terms, self.names, self.names),
                premises: Vec::new(),
            }),
            Source::Step { inference, instance, premises } => {
                let mut positions = Vec::with_capacity(premises.len());
                for (premise, pattern) in premises.iter().zip(&inference.premises) {
                    let wanted = encoding.instance(&pattern.term, instance);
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
        let (toolkit, mut sequent) = (self.toolkit, derivation.sequent.clone());
        for Adjustment { tool, members, result } in toolkit.structure.path(&sequent, wanted)? {
            let (inference, given) =
                (tool.inference, Substitution::from_iter([(tool.var, members)]));
            let [premise, conclusion] = [&inference.premises[0], &inference.conclusion]
                .map(|pattern| toolkit.encoding.instance(&pattern.term, &given));
            let instance = toolkit
                .encoding
                .first_match(&[(&premise, &sequent), (&conclusion, &result)], &given)?;
            (sequent, at) = (result, self.step(inference, &instance, vec![at]));
        }
        Some(at)
    }

    fn step(
        &mut self,
        inference: &Inference,
        instance: &Substitution,
        premises: Vec<usize>,
    ) -> usize {
        let (encoding, claim) = (self.toolkit.encoding, &inference.claim);
        let instance = encoding.decode_substitution(instance, &inference.variables, self.names);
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
