//! The theory in which proofs are sought: the calculus, extended by lemmas and hypotheses.

use super::inference::{Direction, Inference};
use super::size::{Scale, Sizes};
use super::structural::Structure;
use crate::shape::Action;
use crate::weights::Weights;
use lf_kernel::{Category, Component, Measure, Name};
use lf_logic::{Encoding, Variables};
use rustc_hash::FxHashMap;
use rw_meta::Extension;
use std::cmp::Ordering;
use std::sync::Arc;

/// The rules of a calculus and the lemmas that are known about it.
#[derive(Clone)]
pub(crate) struct Library<'a> {
    pub(crate) encoding: &'a Encoding,
    pub(crate) weights: Weights,
    pub(crate) rules: Vec<Arc<Inference>>,
    theory: Extension,
    by_label: FxHashMap<Name, Arc<Inference>>,
}

/// An inference, and its size if it is an induction hypothesis.
#[derive(Clone)]
pub(super) struct Move<'a> {
    pub inference: &'a Inference,
    pub size: Option<Sizes>,
    /// How the rank of a hypothesis compares with that of the claim that is being proved.
    pub rank: Ordering,
}

impl<'a> Move<'a> {
    pub fn known(inference: &'a Inference) -> Move<'a> {
        Move { inference, size: None, rank: Ordering::Equal }
    }
}

/// A claim that may be used at a smaller measure: a smaller size, or else a lower rank, or else a
/// smaller sum of heights.
#[derive(Clone, Copy)]
pub(crate) struct Hypothesis<'a> {
    pub inference: &'a Inference,
    pub measure: &'a Measure,
    /// How its rank compares with that of the claim that is being proved.
    pub rank: Ordering,
}

/// The inferences in force for one proof, sorted by how they are used.
pub(crate) struct Toolkit<'a> {
    pub(super) encoding: &'a Encoding,
    pub(super) weights: &'a Weights,
    pub(super) rules: &'a [Arc<Inference>],
    pub(super) theory: Extension,
    pub(super) structure: Structure<'a>,
    pub(super) axioms: Vec<Move<'a>>,
    pub(super) backward: Vec<Move<'a>>,
    pub(super) forward: Vec<Move<'a>>,
    pub(super) cuts: Vec<Move<'a>>,
    hypotheses: Vec<Move<'a>>,
}

impl<'a> Library<'a> {
    pub(crate) fn new(encoding: &'a Encoding) -> Library<'a> {
        let weights = Weights::find(encoding.calculus());
        let rules = encoding.theory().rules().iter().zip(encoding.calculus().rules());
        let rules: Vec<_> =
            rules.map(|(own, named)| Arc::new(Inference::of_rule(encoding, own, named))).collect();
        let by_label =
            rules.iter().map(|rule| (rule.rewrite.label.clone(), rule.clone())).collect();
        let theory = Extension::new(encoding.theory().clone());
        Library { encoding, weights, rules, theory, by_label }
    }

    pub(crate) fn add(&mut self, lemmas: Vec<Arc<Inference>>) {
        self.theory = self.theory.extend(lemmas.iter().map(|lemma| lemma.rewrite.clone()));
        self.by_label.extend(lemmas.into_iter().map(|lemma| (lemma.rewrite.label.clone(), lemma)));
    }

    /// Whether each premise of each rule is below its conclusion in a component about the whole sequent.
    pub(crate) fn descends_by(&self, component: Component) -> bool {
        let measure = Measure::Lexicographic(vec![component]);
        let size =
            |sequent| Sizes::new(self.encoding, &measure, sequent, &mut Variables::default()).first;
        let scale = Scale { encoding: self.encoding, weights: &self.weights, absence: None };
        self.rules.iter().all(|rule| {
            let below = size(&rule.conclusion.term);
            rule.premises.iter().all(|premise| scale.compare(&size(&premise.term), &below).is_lt())
        })
    }

    /// Grows with every lemma, so an attempt need not be repeated until it changes.
    pub(crate) fn version(&self) -> usize {
        self.by_label.len()
    }

    /// Everything in the library, and these claims at smaller measure.
    pub(crate) fn toolkit<'k>(&'k self, hypotheses: &[Hypothesis<'k>]) -> Toolkit<'k> {
        self.select(hypotheses, |_| true)
    }

    /// The same with only some of the library.
    pub(crate) fn select<'k>(
        &'k self,
        hypotheses: &[Hypothesis<'k>],
        wanted: impl Fn(&Inference) -> bool,
    ) -> Toolkit<'k> {
        let known = self.theory.rules().map(|rule| &*self.by_label[&rule.label]);
        let known: Vec<&Inference> = known.filter(|inference| wanted(inference)).collect();
        let mut toolkit = Toolkit {
            encoding: self.encoding,
            weights: &self.weights,
            rules: &self.rules,
            theory: self.theory.extend(hypotheses.iter().map(|own| own.inference.rewrite.clone())),
            structure: Structure::new(self.encoding, known.iter().copied()),
            axioms: Vec::new(),
            backward: Vec::new(),
            forward: Vec::new(),
            cuts: Vec::new(),
            hypotheses: Vec::new(),
        };
        // Rules before hypotheses before lemmas, so that a proof leans on as little as it can.
        let (rules, lemmas): (Vec<_>, Vec<_>) = known.into_iter().partition(|known| known.is_rule);
        rules.into_iter().for_each(|inference| toolkit.file(Move::known(inference)));
        let assumed = toolkit.theory.own_rules().iter();
        let assumed = assumed.filter_map(|rule| {
            hypotheses.iter().find(|own| own.inference.rewrite.label == rule.label)
        });
        for &Hypothesis { inference, measure, rank } in assumed.collect::<Vec<_>>() {
            let size = Sizes::new(
                self.encoding,
                measure,
                &inference.conclusion.term,
                &mut inference.variables.clone(),
            );
            let step = Move { inference, size: Some(size), rank };
            toolkit.hypotheses.push(step.clone());
            toolkit.file(step);
        }
        for inference in lemmas {
            if !toolkit.is_structural_instance(inference) {
                toolkit.file(Move::known(inference));
            }
        }
        toolkit
    }
}

impl<'a> Toolkit<'a> {
    /// Whether an inference is the rule at this position of the calculus.
    pub(super) fn is_rule_at(&self, inference: &Inference, rule: usize) -> bool {
        std::ptr::eq(&*self.rules[rule], inference)
    }

    /// An inference with its size, if it is a hypothesis.
    pub(super) fn hypothesis(&self, inference: &Inference) -> Option<&Move<'a>> {
        self.hypotheses.iter().find(|step| std::ptr::eq(step.inference, inference))
    }

    fn file(&mut self, step: Move<'a>) {
        // Two nested sequents that a rule has made to differ are weakened until they are equal again,
        // and only the goal says how.
        let contracts_structures = step.inference.structural.as_ref().is_some_and(|shape| {
            shape.action == Action::Contract && shape.variable.category() == Category::Structure
        });
        if contracts_structures && step.size.is_some() {
            self.backward.push(step.clone());
        }
        let list = match step.inference.direction {
            _ if step.inference.premises.is_empty() => &mut self.axioms,
            Direction::Backward => &mut self.backward,
            Direction::Forward | Direction::Growing => &mut self.forward,
            Direction::Resolution => &mut self.cuts,
        };
        list.push(step);
    }

    /// Whether matching up to weakening and contraction already does what a lemma does.
    fn is_structural_instance(&self, lemma: &Inference) -> bool {
        let [premise] = &lemma.premises[..] else { return false };
        let keeps_height = self.structure.reach(&premise.term, &lemma.conclusion.term);
        keeps_height.is_some_and(|keeps| keeps || !lemma.claim.height_preserving)
    }
}
