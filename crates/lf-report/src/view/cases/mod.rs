//! Walks a tree of cases, and makes a titled figure of each leaf.

mod patterns;
mod sites;
mod titles;
mod trees;

use super::figure::{Sketch, eigenvalues};
use super::heights::{Scale, height_letters};
use super::naming::{Hints, Naming};
use super::{Case, CaseState, Inference, Limits, ranges, text};
use lf_kernel::{Calculus, Category, Claim, Formula, Item, Measure, Name, Proof, Reason, RuleCase};
use lf_kernel::{Membership, Sequent, ShapeCase, Situation, Step, Substitution, Value, Variable};
pub(crate) use patterns::{Pattern, Routine};
use sites::Marked;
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
    /// What each premise of the claim has become.
    premises: Vec<Marked>,
    /// The names that the last rules have brought in, each with what its rule calls it.
    roles: Vec<(Variable, Name)>,
    choices: Vec<Choice>,
    path: Vec<usize>,
}

#[derive(Clone)]
enum Choice {
    Rule(LastRule),
    /// A variable has a shape.
    Shape(Variable),
    Member(Member),
}

/// A formula is in a zone of the goal, or is not.
#[derive(Clone)]
struct Member {
    formula: Formula,
    zone: usize,
    /// If it is not, the contexts of which no member starts with its connective.
    others: Option<Vec<Item>>,
}

/// The fact ends in the rule, whose premises are the facts `above`.
#[derive(Clone)]
struct LastRule {
    fact: usize,
    rule: Name,
    above: Range<usize>,
    eigenvariables: Vec<Formula>,
    principal: bool,
    /// Where it acts, if a sequent has several nodes or components.
    site: Option<String>,
}

impl Walk<'_> {
    pub(crate) fn root(&self) -> Place {
        let variables = Sequent::variables(self.claim.sequents());
        let marked = |premise| Marked::premise(self.calculus, self.claim, premise);
        Place {
            premises: self.claim.premises.iter().map(marked).collect(),
            roles: Vec::new(),
            situation: Situation::new(self.claim, &Measure::Heights),
            origins: variables.iter().map(|own| (own.clone(), vec![own.as_item()])).collect(),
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
                self.visit_shapes(&place.choosing(Choice::Shape(variable.clone())), cases, found);
            }
            Proof::ByMembership(cases) => self.visit_members(place, cases, found),
            Proof::Steps(steps) => found.push(self.leaf(place, steps, found.len() + 1)),
            _ => found.push(self.leaf(place, &[], found.len() + 1)),
        }
    }

    fn visit_shapes(&self, place: &Place, cases: &[ShapeCase], found: &mut Vec<Case>) {
        for (at, ShapeCase { instance, proof }) in cases.iter().enumerate() {
            match place.situation.instance(self.calculus, instance) {
                Ok(next) => self.visit(&self.descend(place, at, next, instance), proof, found),
                Err(_) => found.push(self.leaf(place, &[], found.len() + 1)),
            }
        }
    }

    fn visit_members(&self, place: &Place, cases: &Membership, found: &mut Vec<Case>) {
        let Membership { zone, formula, present, division, absent, .. } = cases;
        let choosing = |others| {
            place.choosing(Choice::Member(Member { formula: formula.clone(), zone: *zone, others }))
        };
        self.visit_shapes(&choosing(None), present, found);
        let mut others = division.0.keys().map(Variable::as_item).collect::<Vec<_>>();
        others = division.items(self.calculus, &others);
        others.retain(|part| matches!(part, Item::Context { prefix, .. } if prefix.is_empty()));
        let place = choosing(Some(others));
        match place.situation.without_member(self.calculus, cases) {
            Ok(next) => {
                self.visit(&self.descend(&place, present.len(), next, division), absent, found);
            }
            Err(_) => found.push(self.leaf(&place, &[], found.len() + 1)),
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
            let next = match self.calculus.rule(&self.claim.name) {
                Ok(lower) if self.is_rule => Situation::below(self.calculus, (lower, fact), case),
                _ => place.situation.above(self.calculus, fact, case),
            };
            let (Ok(next), Ok(rule)) = (next, self.calculus.rule(&case.rule)) else {
                found.push(self.leaf(place, &[], found.len() + 1));
                continue;
            };
            let above = place.situation.facts.len()..next.facts.len();
            let mut next = self.descend(place, at, next, &case.instance);
            let last = Marked::conclusion(self.calculus, rule);
            let last = last.instance(self.calculus, &case.rule_instance);
            let premise = next.premises.get(fact);
            next.choices.push(Choice::Rule(LastRule {
                fact,
                rule: case.rule.clone(),
                above,
                eigenvariables: eigenvalues(self.calculus, &case.rule, &case.rule_instance),
                principal: !self.is_rule && premise.is_some_and(|own| own.is_principal(&last)),
                site: premise.and_then(|own| own.site(&last)),
            }));
            next.roles.extend(roles(&case.rule_instance));
            self.visit(&next, &case.proof, found);
        }
    }

    fn descend(&self, from: &Place, at: usize, next: Situation, by: &Substitution) -> Place {
        let origin =
            |(own, value): &(Variable, Vec<Item>)| (own.clone(), by.items(self.calculus, value));
        let role = |(name, role): &(Variable, Name)| {
            let value = by.formula(self.calculus, &name.clone().into());
            Some((value.as_variable()?.clone(), role.clone()))
        };
        let choice = |choice: &Choice| match choice {
            Choice::Member(Member { formula, zone, others }) => Choice::Member(Member {
                formula: by.formula(self.calculus, formula),
                zone: *zone,
                others: others.as_ref().map(|others| by.items(self.calculus, others)),
            }),
            other => other.clone(),
        };
        Place {
            situation: next,
            origins: from.origins.iter().map(origin).collect(),
            premises: from.premises.iter().map(|own| own.instance(self.calculus, by)).collect(),
            roles: from.roles.iter().filter_map(role).collect(),
            choices: from.choices.iter().map(choice).collect(),
            path: [&from.path[..], &[at]].concat(),
        }
    }

    fn leaf(&self, place: &Place, steps: &[Step], number: usize) -> Case {
        let situation = &place.situation;
        let letters = height_letters(self.claim);
        let scale = Scale::new(&letters, situation);
        let mut sketch = Sketch::default();
        let given = self.sketch_given(&mut sketch, place, &scale);
        let steps = &self.without_idle_renamings(situation, steps);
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
        // A name is introduced at the lowest step that has it.
        let applied = steps.iter().rev().filter(|step| !matches!(step.reason, Reason::Fact(_)));
        let in_steps = applied.flat_map(|step| roles(&step.instance));
        let roles: Vec<_> = place.roles.iter().cloned().chain(in_steps).collect();
        let hints = Hints { origins: &place.origins, roles: &roles, reserved: &letters };
        let naming = Naming::new(self.calculus, &hints, &sequents);
        sketch.lines.iter_mut().for_each(|line| line.rename(&naming));
        let mut title = self.title(place, &naming);
        if !self.calculus.grammar().is_flat() {
            let variables = Sequent::variables(sketch.lines.iter().map(|line| &line.sequent));
            let borrowed = ranges::borrowed(self.calculus, &variables);
            title.push(borrowed.map(|words| text![", where ", words]).unwrap_or_default());
        }
        let is_general = |step: &Step| match step.reason {
            Reason::Fact(at) => {
                situation.facts.get(at).is_some_and(|f| !f.eigenvariables.is_empty())
            }
            _ => false,
        };
        let mut roots: Vec<usize> = given.into_iter().chain([new]).collect();
        if self.limits.joins_runs {
            roots = sketch.join_runs(self.calculus, &self.lemmas, &roots);
        }
        let last_rule =
            |premise| place.ending(premise).map(|last| (last.rule.clone(), last.principal));
        Case {
            number,
            title,
            substitutes: derived.is_some() && steps.iter().any(is_general),
            routine: derived.and_then(|_| self.routine(place, steps)),
            state,
            alike: Vec::new(),
            is_whole: place.choices.is_empty(),
            figure: sketch.figure(&roots, &self.limits.for_schemas()),
            last_rules: (0..letters.len()).map(last_rule).collect(),
        }
    }
}

impl Place {
    fn choosing(&self, choice: Choice) -> Place {
        let mut place = self.clone();
        place.choices.push(choice);
        place
    }

    fn ending(&self, fact: usize) -> Option<&LastRule> {
        self.choices.iter().find_map(|choice| match choice {
            Choice::Rule(last) if last.fact == fact => Some(last),
            _ => None,
        })
    }
}

/// The names in an instance of a rule or lemma, each with what that calls it.
fn roles(instance: &Substitution) -> impl Iterator<Item = (Variable, Name)> {
    instance.0.iter().filter_map(|(role, value)| match value {
        Value::Formula(name) if role.category() == Category::Name => {
            Some((name.as_variable()?.clone(), role.name.clone()))
        }
        _ => None,
    })
}
