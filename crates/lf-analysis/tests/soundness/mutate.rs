//! Logics with a slip in one rule, and claims that are nearly the usual ones.

use fastrand::Rng;
use lf_kernel::{Calculus, Formula, Item, Name, Rule, Sequent, Shape, Sort, Variable};
use lf_logic::Logic;

/// The file of a logic with one rule changed at random, which may make it ill formed.
pub fn with_slip(rng: &mut Rng, logic: &Logic) -> String {
    let mut rules = logic.calculus().rules().to_vec();
    let at = rng.usize(..rules.len());
    rules[at] = mutated(rng, logic.calculus(), &rules[at]);
    let file = logic.to_file();
    let (head, rest) = file.split_once("\n    rules:").expect("a file has rules");
    let theorems = rest.find("\n    theorems:").map_or("\n)\n", |at| &rest[at..]);
    let rules: String =
        rules.iter().map(|rule| format!("        ({}),\n", fields(logic, rule))).collect();
    format!("{head}\n    rules: [\n{rules}    ],{theorems}")
}

/// The file of a logic with one more claim: one of its claims or rules, changed at random.
pub fn with_stray_claim(rng: &mut Rng, logic: &Logic) -> String {
    let claims = logic.theorems().iter().map(|statement| &statement.claim);
    let as_rule = |claim: &lf_kernel::Claim| Rule {
        name: claim.name.clone(),
        premises: claim.premises.clone(),
        conclusion: claim.conclusion.clone(),
    };
    let models: Vec<Rule> =
        claims.map(as_rule).chain(logic.calculus().rules().iter().cloned()).collect();
    let model = &models[rng.usize(..models.len())];
    let name = format!("Stray{}", logic.theorems().len()).into();
    let stray = Rule { name, ..mutated(rng, logic.calculus(), model) };
    let height = if stray.premises.is_empty() || rng.bool() { "Any" } else { "Preserved" };
    let entry = format!(
        "    theorems: [\n        Admissible({}, height: {height}),",
        fields(logic, &stray)
    );
    let file = logic.to_file();
    match file.contains("    theorems: [") {
        true => file.replacen("    theorems: [", &entry, 1),
        false => format!("{}{entry}\n    ],\n)\n", file.trim_end().trim_end_matches(')')),
    }
}

fn fields(logic: &Logic, rule: &Rule) -> String {
    let text = |sequent| logic.notation().ascii(sequent);
    let premises: Vec<String> = rule.premises.iter().map(text).collect();
    format!(
        "name: {:?}, premises: {premises:?}, conclusion: {:?}",
        rule.name,
        text(&rule.conclusion)
    )
}

fn mutated(rng: &mut Rng, calculus: &Calculus, rule: &Rule) -> Rule {
    let mut tries = std::iter::repeat_with(|| mutated_or_same(rng, calculus, rule)).take(100);
    tries.find(|changed| changed != rule).unwrap_or_else(|| rule.clone())
}

fn mutated_or_same(rng: &mut Rng, calculus: &Calculus, rule: &Rule) -> Rule {
    let mut sequents: Vec<Sequent> = rule.sequents().cloned().collect();
    let all: Vec<Item> = sequents.iter().flat_map(Sequent::items).cloned().collect();
    let variables: Vec<Variable> = Sequent::variables(&sequents).into_iter().collect();
    let which = rng.usize(..sequents.len());
    let zones = &mut sequents[which].0;
    let (from, to) = (rng.usize(..zones.len()), rng.usize(..zones.len()));
    let unary = calculus.connectives().iter().filter(|c| c.arity == 1).map(|c| c.symbol.clone());
    let unary: Vec<Name> = unary.collect();
    match (rng.u8(..12), rng.choice(0..zones[from].len())) {
        (0 | 1, Some(at)) => drop(zones[from].remove(at)),
        (2..=4, Some(at)) => zones[from][at] = swapped(rng, &zones[from][at], &variables),
        (5 | 6, Some(at)) => zones[from][at] = unboxed(rng, &zones[from][at]),
        (7, Some(at)) => zones[from][at] = zones[from][at].under(rng.choice(unary).as_slice()),
        (8, Some(at)) => {
            let moved = zones[from].remove(at);
            zones[to].push(moved);
        }
        (9, _) if which < rule.premises.len() => drop(sequents.remove(which)),
        (10, Some(at)) => {
            if let Item::Formula(formula) = zones[from][at].clone() {
                zones[from][at] = Item::Copies { formula, count: Variable::new(Sort::Count, "k") };
            }
        }
        _ => zones[to].extend(rng.choice(all)),
    }
    let conclusion = sequents.pop().expect("the conclusion stays");
    Rule { name: rule.name.clone(), premises: sequents, conclusion }
}

/// Replaces one occurrence of a variable by another of the rule, or by a new one.
fn swapped(rng: &mut Rng, item: &Item, variables: &[Variable]) -> Item {
    match item {
        Item::Context { prefix, .. } => {
            let fresh = Variable::new(Sort::Context, "Omega");
            let variable = pick(rng, variables, &[Sort::Context, Sort::Optional], fresh);
            Item::Context { prefix: prefix.clone(), variable }
        }
        Item::Formula(formula) | Item::Copies { formula, .. } => {
            Item::Formula(swap_leaf(rng, formula, variables))
        }
    }
}

fn swap_leaf(rng: &mut Rng, formula: &Formula, variables: &[Variable]) -> Formula {
    match formula.shape() {
        Shape::Leaf { dual, .. } => {
            let fresh = [Variable::new(Sort::Formula, "Z"), Variable::new(Sort::Atom, "z")];
            let fresh = fresh[rng.usize(..2)].clone();
            Formula::leaf(pick(rng, variables, &[Sort::Formula, Sort::Atom], fresh), *dual)
        }
        Shape::Apply { connective, arguments } => {
            let mut arguments = arguments.clone();
            if let Some(at) = rng.choice(0..arguments.len()) {
                arguments[at] = swap_leaf(rng, &arguments[at], variables);
            }
            Formula::apply(connective.clone(), arguments)
        }
    }
}

fn pick(rng: &mut Rng, variables: &[Variable], sorts: &[Sort], fresh: Variable) -> Variable {
    let own: Vec<&Variable> =
        variables.iter().filter(|variable| sorts.contains(&variable.sort)).collect();
    rng.choice(own).filter(|_| rng.u8(..5) > 0).cloned().unwrap_or(fresh)
}

/// Removes a prefix, or a connective with all but one of its arguments.
fn unboxed(rng: &mut Rng, item: &Item) -> Item {
    match item {
        Item::Context { variable, .. } => {
            Item::Context { prefix: Vec::new(), variable: variable.clone() }
        }
        Item::Formula(formula) | Item::Copies { formula, .. } => match formula.shape() {
            Shape::Apply { arguments, .. } => {
                Item::Formula(rng.choice(arguments).unwrap_or(formula).clone())
            }
            Shape::Leaf { .. } => item.clone(),
        },
    }
}
