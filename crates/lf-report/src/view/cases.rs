//! Walks a tree of cases, and makes a titled figure of each leaf.

use super::figure::Sketch;
use super::heights::{Level, Scale, height_letters};
use super::naming::{Naming, as_item};
use super::{Case, CaseState, Inference, Limits, Span, Text, text};
use lf_kernel::{Calculus, Claim, Item, Measure, Name, Proof, Reason, Rule, RuleCase, Sequent};
use lf_kernel::{Shape, Situation, Sort, Step, Substitution, Variable, Zone};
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

    /// Whether the rule acts on a formula that the claim changes: the other members of the premise
    /// do not hold all of the rule's principal formulas.
    fn is_principal(&self, place: &Place, fact: usize, case: &RuleCase) -> bool {
        let (Some(premise), Ok(rule)) =
            (self.claim.premises.get(fact), self.calculus.rule(&case.rule))
        else {
            return false;
        };
        let principal = case.rule_instance.sequent(self.calculus, &self.principal_formulas(rule));
        let count = |items: &[Item], item: &Item| items.iter().filter(|own| *own == item).count();
        (0..premise.0.len()).any(|zone| {
            let (before, after) = (&premise.0[zone], &self.claim.conclusion.0[zone]);
            let is_passive = |item: &&Item| match item {
                Item::Context { .. } => true,
                _ => count(before, item) == count(after, item) && is_variable(item),
            };
            let passive: Vec<Item> =
                before.iter().filter(is_passive).flat_map(|item| place.value_of(item)).collect();
            let principal = &principal.0[zone];
            principal.iter().any(|item| count(principal, item) > count(&passive, item))
        })
    }

    /// The active formulas of the conclusion, less the arbitrary one that fills a zone of an axiom.
    fn principal_formulas(&self, rule: &Rule) -> Sequent {
        let mut active = rule.active(self.calculus, &rule.conclusion);
        for (zone, kind) in self.calculus.zones().iter().enumerate() {
            let mut others = rule.conclusion.clone();
            others.0[zone].clear();
            let elsewhere = Sequent::variables(rule.premises.iter().chain([&others]));
            let own = Sequent::variables([&Sequent(vec![active.0[zone].clone()])]);
            let is_arbitrary =
                active.0[zone].iter().all(is_variable) && own.is_disjoint(&elsewhere);
            if *kind == Zone::One && is_arbitrary {
                active.0[zone].clear();
            }
        }
        active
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
        let sequents: Vec<&Sequent> = sketch.lines.iter().map(|line| &line.sequent).collect();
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

    /// The claim, applied to what is known of the derivations of its premises.
    fn sketch_given(&self, sketch: &mut Sketch, place: &Place, scale: &Scale) -> Option<usize> {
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
    fn sketch_steps(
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

    fn title(&self, place: &Place, naming: &Naming) -> Text {
        let mut clauses: Vec<Text> = Vec::new();
        let mut described = Vec::new();
        for choice in &place.choices {
            match choice {
                Choice::Rule { fact, rule, principal, .. } => {
                    let remark = if *principal { " (principal)" } else { "" };
                    clauses.push(text![self.position(*fact), Span::Rule(rule.clone()), remark]);
                }
                Choice::Shape(variable) if !described.contains(&variable) => {
                    described.push(variable);
                    // A variable from an earlier case has no name in the figure, but it is a
                    // part of the claim's own, whose shape is then given in full.
                    let origin = place.origins.iter().find(|(own, _)| own == variable);
                    clauses.extend(origin.map(|(own, value)| shape(own, &naming.items(value))));
                }
                Choice::Shape(_) => {}
            }
        }
        if clauses.is_empty() {
            return text![if place.choices.is_empty() { "every instance" } else { "one shape" }];
        }
        Text(clauses.iter().map(|clause| clause.0.clone()).collect::<Vec<_>>().join(&comma()))
    }

    fn position(&self, fact: usize) -> String {
        match (fact, self.claim.premises.len()) {
            (fact, premises) if fact >= premises => "above it ".into(),
            (_, 1) => "premise by ".into(),
            (0, 2) => "left premise by ".into(),
            (_, 2) => "right premise by ".into(),
            _ => format!("premise {} by ", fact + 1),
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

    /// What a context or a lone formula variable of the claim has become.
    fn value_of(&self, item: &Item) -> Vec<Item> {
        let (prefix, bare) = match item {
            Item::Context { prefix, variable } => (&prefix[..], as_item(variable)),
            _ => (&[][..], item.clone()),
        };
        let origin = self.origins.iter().filter(|(own, _)| as_item(own) == bare);
        origin.flat_map(|(_, value)| value).map(|member| member.under(prefix)).collect()
    }
}

fn comma() -> Span {
    Span::Words(", ".into())
}

fn is_variable(item: &Item) -> bool {
    matches!(item, Item::Formula(formula) if matches!(formula.shape(), Shape::Leaf { dual: false, .. }))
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

fn shape(variable: &Variable, value: &[Item]) -> Text {
    if variable.sort == Sort::Count {
        let counts = value.iter().filter_map(Item::collector);
        let mut terms: Vec<String> = counts.map(|count| count.name.to_string()).collect();
        if terms.len() < value.len() || terms.is_empty() {
            terms.push((value.len() - terms.len()).to_string());
        }
        return text![Span::Height(format!("{} = {}", variable.name, terms.join("+")))];
    }
    let name = Span::Items(vec![as_item(variable)]);
    match value {
        [] => text![name, " is empty"],
        [atom] if variable.sort == Sort::Formula && is_variable(atom) => {
            text![name, " is an atom ", Span::Items(value.to_vec())]
        }
        _ => text![name, " is ", Span::Items(value.to_vec())],
    }
}
