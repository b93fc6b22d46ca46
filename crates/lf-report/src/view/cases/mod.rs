//! Walks a tree of cases, and makes a titled figure of each leaf.

mod titles;
mod trees;

use super::figure::Sketch;
use super::heights::{Scale, height_letters};
use super::naming::{Naming, as_item};
use super::{Case, CaseState, Inference, Limits};
use lf_kernel::{Calculus, Claim, Item, Measure, Name, Proof, RuleCase, Sequent};
use lf_kernel::{Situation, Step, Substitution, Variable};
use std::ops::Range;

/// What the cases of one proof have in common.
pub(crate) struct Walk<'a> {
    pub(crate) calculus: &'a Calculus,
    pub(crate) claim: &'a Claim,
    /// The claims that are proved together with this one, itself included.
    pub(crate) hypotheses: Vec<&'a Claim>,
    pub(crate) lemmas: Vec<&'a Claim>,
    /// The path to the case that a counterexample breaks.
    pub(crate) broken: Option<&'a [usize]>,
    /// The claim is a rule of the calculus that another is permuted with, so heights do not matter.
    pub(crate) is_rule: bool,
    pub(crate) limits: &'a Limits,
}

/// A node of the tree, with the choices that lead to it.
#[derive(Clone)]
pub(crate) struct Place {
    situation: Situation,
    /// What each variable of the claim has become.
    origins: Vec<(Variable, Vec<Item>)>,
    choices: Vec<Choice>,
    path: Vec<usize>,
}

#[derive(Clone)]
enum Choice {
    /// The fact ends in the rule, whose premises are the facts `above`.
    Rule { fact: usize, rule: Name, above: Range<usize>, principal: bool },
    /// A variable has a shape.
    Shape(Variable),
}

impl Walk<'_> {
    pub(crate) fn root(&self) -> Place {
        let variables = Sequent::variables(self.claim.sequents());
        Place {
            situation: Situation::new(self.claim, &Measure::Heights),
            origins: variables.iter().map(|own| (own.clone(), vec![as_item(own)])).collect(),
            choices: Vec::new(),
            path: Vec::new(),
        }
    }

    /// The leaves of a proof. Whatever is amiss in an unchecked attempt shows as an open case.
    pub(crate) fn cases(&self, proof: &Proof) -> Vec<Case> {
        let mut found = Vec::new();
        self.visit(&self.root(), proof, &mut found);
        found
    }

    fn visit(&self, place: &Place, proof: &Proof, found: &mut Vec<Case>) {
        match proof {
            Proof::ByLastRule { fact, cases } => self.visit_rules(place, *fact, cases, found),
            Proof::ByShape { variable, cases } => {
                for (at, case) in cases.iter().enumerate() {
                    let Ok(next) = place.situation.instance(self.calculus, &case.instance) else {
                        found.push(self.leaf(place, &[], found.len() + 1));
                        continue;
                    };
                    let mut next = self.descend(place, at, next, &case.instance);
                    next.choices.push(Choice::Shape(variable.clone()));
                    self.visit(&next, &case.proof, found);
                }
            }
            Proof::Steps(steps) => found.push(self.leaf(place, steps, found.len() + 1)),
            _ => found.push(self.leaf(place, &[], found.len() + 1)),
        }
    }

    pub(crate) fn visit_rules(
        &self,
        place: &Place,
        fact: usize,
        cases: &[RuleCase],
        found: &mut Vec<Case>,
    ) {
        for (at, case) in cases.iter().enumerate() {
            let Ok(next) = place.situation.above(self.calculus, fact, case) else {
                found.push(self.leaf(place, &[], found.len() + 1));
                continue;
            };
            let above = place.situation.facts.len()..next.facts.len();
            let mut next = self.descend(place, at, next, &case.instance);
            let principal = !self.is_rule && self.is_principal(&next, fact, case);
            next.choices.push(Choice::Rule { fact, rule: case.rule.clone(), above, principal });
            self.visit(&next, &case.proof, found);
        }
    }

    fn descend(&self, from: &Place, at: usize, next: Situation, by: &Substitution) -> Place {
        let origin =
            |(own, value): &(Variable, Vec<Item>)| (own.clone(), by.items(self.calculus, value));
        Place {
            situation: next,
            origins: from.origins.iter().map(origin).collect(),
            choices: from.choices.clone(),
            path: [&from.path[..], &[at]].concat(),
        }
    }

    fn leaf(&self, place: &Place, steps: &[Step], number: usize) -> Case {
        let situation = &place.situation;
        let letters = height_letters(self.claim);
        let scale = Scale::new(&letters, situation);
        let mut sketch = Sketch::default();
        let given = self.sketch_given(&mut sketch, place, &scale);
        let derived = self.sketch_steps(&mut sketch, situation, steps, &scale);
        let state = match derived {
            Some(_) => CaseState::Closed,
            None if self.broken == Some(&place.path) => CaseState::Broken,
            None => CaseState::Open,
        };
        let new = derived.unwrap_or_else(|| {
            let goal = sketch.add(&situation.goal, Inference::Open, Vec::new());
            let bound = self.claim.height_preserving.then(|| scale.write(&scale.highest()));
            sketch.lines[goal].height = bound;
            goal
        });
        let facts = situation.facts.iter().map(|fact| &fact.sequent);
        let lines = sketch.lines.iter().map(|line| &line.sequent);
        let sequents: Vec<&Sequent> =
            [&situation.goal].into_iter().chain(facts).chain(lines).collect();
        let naming = Naming::new(self.calculus, &place.origins, &letters, &sequents);
        sketch.lines.iter_mut().for_each(|line| line.sequent = naming.sequent(&line.sequent));
        let roots: Vec<usize> = given.into_iter().chain([new]).collect();
        let last_rule =
            |premise| place.ending(premise).map(|(rule, _, principal)| (rule.clone(), principal));
        Case {
            number,
            title: self.title(place, &naming),
            state,
            is_whole: place.choices.is_empty(),
            figure: sketch.figure(&roots, &self.limits.for_schemas()),
            last_rules: (0..letters.len()).map(last_rule).collect(),
        }
    }
}

impl Place {
    /// The last rule of a fact, the facts above it, and whether the rule is principal.
    fn ending(&self, wanted: usize) -> Option<(&Name, Range<usize>, bool)> {
        self.choices.iter().find_map(|choice| match choice {
            Choice::Rule { fact, rule, above, principal } if *fact == wanted => {
                Some((rule, above.clone(), *principal))
            }
            _ => None,
        })
    }
}
