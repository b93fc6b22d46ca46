//! The kernel's own enumeration misses no common instance of two schemas.
//!
//! A random ground sequent is generalised twice: to a blocked member, and to the conclusion of a
//! rule whose premise shows the value of each variable in a zone of its own. The other members
//! block only values that differ from the planted ones. So the set is not closed, and a kernel that
//! overlooks the planted instance will mostly accept it.

use crate::notation::{connectives, formula, items};
use crate::rejected;
use fastrand::Rng;
use lf_kernel::*;

const SYMBOLS: &str = "&/+ !/? top/bot";
const ZONES: usize = 2;

fn random_formula(rng: &mut Rng, depth: u32) -> Formula {
    match rng.u8(..if depth == 0 { 1 } else { 6 }) {
        0..=2 => formula(["a", "~a", "b", "top"][rng.usize(..4)]),
        3 | 4 => random_formula(rng, depth - 1).under(&[["!", "?"][rng.usize(..2)].into()]),
        _ => {
            Formula::apply("&".into(), vec![random_formula(rng, 0), random_formula(rng, depth - 1)])
        }
    }
}

/// Builds a schema together with the substitution that gives a ground sequent back.
struct Generaliser<'a> {
    rng: &'a mut Rng,
    language: &'a Calculus,
    planted: Substitution,
}

impl Generaliser<'_> {
    fn bind(&mut self, sort: Sort, value: Value) -> Variable {
        let variable = Variable::new(sort, format!("X{}", self.planted.0.len()));
        self.planted.0.insert(variable.clone(), value);
        variable
    }

    fn formula(&mut self, ground: &Formula) -> Formula {
        if let (Shape::Apply { connective, arguments }, true) = (ground.shape(), self.rng.bool()) {
            return Formula::apply(
                connective.clone(),
                arguments.iter().map(|a| self.formula(a)).collect(),
            );
        }
        let values = [ground.clone(), self.language.dual(ground)].map(Value::Formula);
        let known = self.planted.0.iter().find(|(_, value)| values.contains(value));
        if let (Some((variable, value)), true) = (known, self.rng.bool()) {
            return Formula::leaf(variable.clone(), *value == values[1]);
        }
        let is_atom = matches!(ground.shape(), Shape::Leaf { .. }) && self.rng.bool();
        let dual = self.rng.bool();
        let sort = if is_atom { Sort::Atom } else { Sort::Formula };
        Formula::leaf(self.bind(sort, values[usize::from(dual)].clone()), dual)
    }

    fn zone(&mut self, ground: &[Formula]) -> Vec<Item> {
        let mut left = ground.to_vec();
        let mut zone = Vec::new();
        for _ in 0..self.rng.u8(..3) {
            let model = self.rng.choice(ground).cloned().unwrap_or_else(|| formula("!b"));
            zone.push(match self.rng.u8(..5) {
                0 | 1 => self.copies(&model, &mut left),
                2 => self.context(Sort::Optional, &model, &mut left),
                _ => self.context(Sort::Context, &model, &mut left),
            });
        }
        zone.extend(left.iter().map(|ground| Item::Formula(self.formula(ground))));
        self.rng.shuffle(&mut zone);
        zone
    }

    fn copies(&mut self, model: &Formula, left: &mut Vec<Formula>) -> Item {
        let before = left.len();
        left.retain(|ground| ground != model || self.rng.u8(..3) == 0);
        let value = Value::Count { constant: (before - left.len()) as u16, variables: Vec::new() };
        Item::Copies { formula: self.formula(model), count: self.bind(Sort::Count, value) }
    }

    fn context(&mut self, sort: Sort, model: &Formula, left: &mut Vec<Formula>) -> Item {
        let (mut prefix, mut inner) = (Vec::new(), model);
        while let Shape::Apply { connective, arguments } = inner.shape()
            && arguments.len() == 1
            && self.rng.bool()
        {
            prefix.push(connective.clone());
            inner = &arguments[0];
        }
        let mut members = Vec::new();
        left.retain(|ground| {
            let has_room = (sort == Sort::Context || members.is_empty()) && self.rng.u8(..3) > 0;
            let member = without(&prefix, ground).filter(|_| has_room);
            members.extend(member.cloned().map(Item::Formula));
            member.is_none()
        });
        Item::Context { prefix, variable: self.bind(sort, Value::Context(members)) }
    }
}

fn without<'f>(prefix: &[Name], formula: &'f Formula) -> Option<&'f Formula> {
    prefix.iter().try_fold(formula, |formula, outer| match formula.shape() {
        Shape::Apply { connective, arguments } if connective == outer => arguments.first(),
        _ => None,
    })
}

fn shown(variable: &Variable) -> Item {
    match variable.sort {
        Sort::Count => Item::Copies { formula: formula("top"), count: variable.clone() },
        Sort::Context | Sort::Optional => {
            Item::Context { prefix: Vec::new(), variable: variable.clone() }
        }
        _ => Item::Formula(variable.clone().into()),
    }
}

/// Patterns of which this ground zone is no instance.
fn unlike(zone: &[Item]) -> Vec<Vec<Item>> {
    let formulas =
        |count: usize| (0..count).map(|at| shown(&Variable::new(Sort::Formula, format!("F{at}"))));
    let mut patterns: Vec<Vec<Item>> =
        (0..zone.len()).map(|fewer| formulas(fewer).collect()).collect();
    patterns.push(formulas(zone.len() + 1).chain(items("Gamma")).collect());
    let top = |item: &Item| match item {
        Item::Formula(formula) => match formula.shape() {
            Shape::Apply { connective, .. } => connective.clone(),
            Shape::Leaf { .. } => "".into(),
        },
        _ => unreachable!("the zone is ground"),
    };
    for text in ["p", "A & B", "A + B", "!A", "?A", "top", "bot"] {
        if zone.iter().all(|member| top(member) != top(&items(text)[0])) {
            patterns.push(items(&format!("Gamma, {text}")));
        }
    }
    for prefix in ["!", "?"].into_iter().filter(|&prefix| zone.iter().any(|m| *top(m) != *prefix)) {
        patterns.push(items(&format!("{prefix}Gamma")));
    }
    patterns
}

fn try_one(rng: &mut Rng, language: &Calculus) {
    let pool = [random_formula(rng, 2), random_formula(rng, 2), random_formula(rng, 1)];
    let mut random_zone =
        |most| (0..rng.u8(..=most)).map(|_| pool[rng.usize(..3)].clone()).collect();
    let ground: [Vec<Formula>; ZONES] = [random_zone(3), random_zone(1)];
    let mut generalise = || {
        let mut generaliser = Generaliser { rng, language, planted: Substitution::default() };
        (ground.each_ref().map(|zone| generaliser.zone(zone)), generaliser.planted)
    };
    let ((member, _), (conclusion, planted)) = (generalise(), generalise());

    // After the zones that matter, one marks the premise so that no rule concludes it.
    let width = ZONES + 1 + planted.0.len();
    let padded = |zones: [Vec<Item>; ZONES]| {
        Sequent(zones.into_iter().chain(vec![Vec::new(); width - ZONES]).collect())
    };
    let marked = |shown: Vec<Vec<Item>>| {
        Sequent([vec![Vec::new(); ZONES], vec![items("top")], shown].concat())
    };
    let premise = marked(planted.0.keys().map(|variable| vec![shown(variable)]).collect());
    let anything = marked((0..planted.0.len()).map(|at| items(&format!("Rest{at}"))).collect());
    let values = planted.sequent(language, &premise);
    let rule = Rule { name: "X".into(), premises: vec![premise], conclusion: padded(conclusion) };
    let goal = planted.sequent(language, &rule.conclusion);
    let calculus =
        Calculus::new(connectives(SYMBOLS), vec![Zone::Multiset; width], vec![rule]).unwrap();

    let check = |others: Vec<Sequent>| {
        let claim = Claim {
            name: "G".into(),
            premises: Vec::new(),
            conclusion: goal.clone(),
            height_preserving: false,
        };
        let members = [padded(member.clone())].into_iter().chain(others);
        let blocked = members.map(|sequent| Blocked { sequent, height: None }).collect();
        refute(
            &calculus,
            Refutation {
                claim,
                instance: Substitution::default(),
                derivations: Vec::new(),
                blocked,
            },
        )
    };
    let narrowed = |zone: usize, pattern| {
        let mut sequent = anything.clone();
        sequent.0[zone] = pattern;
        sequent
    };
    let others = (ZONES + 1..width)
        .flat_map(|at| unlike(&values.0[at]).into_iter().map(move |p| narrowed(at, p)));
    rejected(check(others.collect()), "blocked sequent 0: the rule `X` concludes it");
    // With every premise blocked, the member passes. Finding the goal in it is no part of this test.
    if let Err(error) = check(vec![anything.clone()]) {
        assert!(error.to_string().contains("not among the blocked"), "{error}");
    }
}

#[test]
fn a_planted_common_instance_is_never_overlooked() {
    let language = Calculus::new(connectives(SYMBOLS), Vec::new(), Vec::new()).unwrap();
    for seed in 0..1500 {
        try_one(&mut Rng::with_seed(seed), &language);
    }
}
