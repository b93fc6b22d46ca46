//! The given derivation and the new one of a case, with their heights.

use super::{Place, Walk};
use crate::view::Inference;
use crate::view::figure::Sketch;
use crate::view::heights::{Level, Scale};
use lf_kernel::{Name, Reason, Situation, Step};

impl Walk<'_> {
    /// The claim, applied to what is known of the derivations of its premises.
    pub(super) fn sketch_given(
        &self,
        sketch: &mut Sketch,
        place: &Place,
        scale: &Scale,
    ) -> Option<usize> {
        let facts = &place.situation.facts;
        let line_of = |fact: usize| facts.len() - 1 - fact;
        for (at, fact) in facts.iter().enumerate().rev() {
            let (inference, above) = match place.ending(at) {
                Some((rule, above, _)) => (Inference::Rule(rule.clone()), above),
                None => (Inference::Given, 0..0),
            };
            let line = sketch.add(&fact.sequent, inference, above.map(line_of).collect());
            sketch.lines[line].height = (!self.is_rule).then(|| scale.write(&scale.of_fact(fact)));
        }
        let premises: Vec<usize> = (0..self.claim.premises.len()).map(line_of).collect();
        let name = self.claim.name.clone();
        let inference = if self.is_rule { Inference::Rule(name) } else { Inference::Claim(name) };
        (!premises.is_empty()).then(|| sketch.add(&place.situation.goal, inference, premises))
    }

    /// The new derivation, if the steps are one.
    pub(super) fn sketch_steps(
        &self,
        sketch: &mut Sketch,
        situation: &Situation,
        steps: &[Step],
        scale: &Scale,
    ) -> Option<usize> {
        let known = || self.hypotheses.iter().chain(&self.lemmas).copied();
        let lemma = |name: &Name| known().find(|claim| claim.name == *name);
        let heights = situation.heights(self.calculus, steps, lemma).ok()?;
        let levels: Vec<Option<Level>> =
            heights.iter().map(|height| Some(scale.of_step(height.as_ref()?))).collect();
        let inference = |step: &Step| match &step.reason {
            Reason::Fact(_) => Inference::Given,
            Reason::Rule(name) => Inference::Rule(name.clone()),
            Reason::Lemma(name) if self.hypotheses.iter().any(|claim| claim.name == *name) => {
                Inference::Hypothesis(name.clone())
            }
            Reason::Lemma(name) => Inference::Lemma(name.clone()),
        };
        // A height is shown where the claim keeps it, or where a hypothesis may depend on it.
        let mut matters = vec![self.claim.height_preserving; steps.len()];
        for (at, step) in steps.iter().enumerate().rev() {
            let passes_on = matters[at] || matches!(inference(step), Inference::Hypothesis(_));
            step.premises.iter().for_each(|&premise| matters[premise] |= passes_on);
            matters[at] |= matches!(step.reason, Reason::Fact(_));
        }
        let shows_heights = !self.is_rule && !self.claim.premises.is_empty();
        let mut lines: Vec<usize> = Vec::new();
        for (at, step) in steps.iter().enumerate() {
            let level = levels[at].as_ref().filter(|_| shows_heights && matters[at]);
            let mut above: Vec<usize> = step.premises.iter().map(|&at| lines[at]).collect();
            if level.is_some() && matches!(step.reason, Reason::Rule(_)) {
                let own = step.premises.iter().filter_map(|&at| levels[at].as_ref());
                let common = scale.write(&own.fold(Level::default(), Level::max));
                above.iter_mut().for_each(|line| *line = lift(sketch, *line, &common));
            }
            lines.push(sketch.add(&step.sequent, inference(step), above));
            sketch.lines[lines[at]].height = level.map(|level| scale.write(level));
        }
        let last = *lines.last()?;
        let keeps_height = self.claim.height_preserving && levels.last()?.is_some();
        let bound = levels.last()?.iter().fold(scale.highest(), Level::max);
        Some(if keeps_height { lift(sketch, last, &scale.write(&bound)) } else { last })
    }
}

/// The line at a greater height: by lemma H, or as it is if it is an axiom, which has every height.
fn lift(sketch: &mut Sketch, at: usize, height: &str) -> usize {
    let mut line = sketch.lines[at].clone();
    if line.height.as_deref() == Some(height) {
        return at;
    }
    if !(line.premises.is_empty() && matches!(line.inference, Inference::Rule(_))) {
        (line.inference, line.premises) = (Inference::Lift, vec![at]);
    }
    line.height = Some(height.to_owned());
    sketch.lines.push(line);
    sketch.lines.len() - 1
}
