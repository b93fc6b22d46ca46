//! Plain backward search to a bounded height, which says when a bound has left it unsure.

use crate::ground::{Sequent, Values, instance, matches};
use lf_kernel::{Calculus, Rule};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const LONGEST_ZONE: usize = 7;
/// The inferences that one question may look at.
const FUEL: usize = 600;
const HIGHEST: u32 = 12;

/// In the order in which a conjunction is the minimum and a disjunction the maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answer {
    /// There is no derivation at all.
    Never,
    /// There is none of the height that was asked for.
    NotSoLow,
    Unsure,
    Yes,
}

/// The premises of an inference, with `None` for one that the conclusion does not determine.
type Inference = Vec<Option<Sequent>>;

pub struct Oracle<'a> {
    pub calculus: &'a Calculus,
    inferences: FxHashMap<Sequent, Rc<[Inference]>>,
    answers: FxHashMap<(Sequent, u32), Answer>,
    /// What the present question has had to leave unsure.
    given_up: Vec<(Sequent, u32)>,
    fuel: usize,
}

impl<'a> Oracle<'a> {
    pub fn new(calculus: &'a Calculus) -> Oracle<'a> {
        let (inferences, answers) = (FxHashMap::default(), FxHashMap::default());
        Oracle { calculus, inferences, answers, given_up: Vec::new(), fuel: 0 }
    }

    pub fn is_short(sequent: &Sequent) -> bool {
        sequent.iter().all(|zone| zone.len() <= LONGEST_ZONE)
    }

    /// Whether there is a derivation of at most this height.
    pub fn within(&mut self, sequent: &Sequent, height: u32) -> Answer {
        self.refuel();
        self.search(sequent, height)
    }

    /// Whether there is a derivation, and the height at which the search stopped.
    pub fn derivable(&mut self, sequent: &Sequent) -> (Answer, u32) {
        self.refuel();
        let mut answers = (1..=HIGHEST).map(|height| (self.search(sequent, height), height));
        answers
            .find(|(answer, _)| matches!(answer, Answer::Yes | Answer::Never))
            .unwrap_or((Answer::Unsure, HIGHEST))
    }

    /// Whether there is a derivation that ends in an instance of this rule that `fits` selects.
    pub fn ends_in(
        &mut self,
        rule: &Rule,
        sequent: &Sequent,
        fits: impl Fn(&Values) -> bool,
    ) -> Answer {
        let mut best = Answer::Never;
        for premises in self.by_rule(rule, sequent, fits) {
            let answer = |premise: &Option<Sequent>| {
                premise.as_ref().map_or(Answer::Unsure, |p| self.derivable(p).0)
            };
            best = best.max(premises.iter().map(answer).min().unwrap_or(Answer::Yes));
        }
        best
    }

    fn refuel(&mut self) {
        self.fuel = FUEL;
        self.given_up.drain(..).for_each(|question| _ = self.answers.remove(&question));
    }

    fn by_rule(
        &self,
        rule: &Rule,
        sequent: &Sequent,
        fits: impl Fn(&Values) -> bool,
    ) -> Vec<Inference> {
        let premises =
            |values| rule.premises.iter().map(|p| instance(self.calculus, p, &values)).collect();
        matches(self.calculus, &rule.conclusion, sequent, &Values::new())
            .into_iter()
            .filter(fits)
            .map(premises)
            .collect()
    }

    fn search(&mut self, sequent: &Sequent, height: u32) -> Answer {
        if height == 0 {
            return Answer::NotSoLow;
        }
        let question = (sequent.clone(), height);
        if let Some(&answer) = self.answers.get(&question) {
            return answer;
        }
        if self.fuel == 0 || !Oracle::is_short(sequent) {
            return Answer::Unsure;
        }
        if !self.inferences.contains_key(sequent) {
            let all =
                self.calculus.rules().iter().flat_map(|rule| self.by_rule(rule, sequent, |_| true));
            self.inferences.insert(sequent.clone(), all.collect());
        }
        let inferences = self.inferences[sequent].clone();
        self.fuel = self.fuel.saturating_sub(1 + inferences.len());
        let mut best = Answer::Never;
        for premises in inferences.iter() {
            let mut worst = Answer::Yes;
            for premise in premises {
                worst = worst.min(match premise {
                    _ if worst == Answer::Never => break,
                    // A lowest derivation does not repeat its conclusion.
                    Some(premise) if premise == sequent => Answer::Never,
                    Some(premise) => self.search(premise, height - 1),
                    None if height == 1 => Answer::NotSoLow,
                    None => Answer::Unsure,
                });
            }
            best = best.max(worst);
            if best == Answer::Yes {
                break;
            }
        }
        if best == Answer::Unsure {
            self.given_up.push(question.clone());
        }
        self.answers.insert(question, best);
        best
    }
}
