//! A logic file as the page shows it.

use crate::problem::Problem;
use lf_html::Fragments;
use lf_kernel::{Category, Formula, Rule, Sequent, Sort, Substitution, Variable};
use lf_logic::{Fixity, Logic, Operator};
use serde_json::{Value, json};

/// The connectives, and the axioms, that are tried for a sample goal.
const TRIES: usize = 8;

pub(crate) fn examples() -> Value {
    let example = |built_in: &lf_logic::BuiltIn| {
        let about = Logic::built_in(built_in.name).map(|logic| logic.about().to_owned());
        json!({"name": built_in.name, "about": about.unwrap_or_default(), "text": built_in.text})
    };
    lf_logic::built_ins().iter().map(example).collect()
}

pub(crate) fn describe(logic: &Logic) -> Value {
    let notation = logic.notation();
    let abbreviations = notation.abbreviations().iter().map(|own| &own.operator);
    let symbol = |operator: &Operator| {
        let typed = match &operator.binds {
            Some(name) => format!("{} {name}.", operator.symbol),
            None => operator.symbol.to_string(),
        };
        json!({"typed": typed, "shown": operator.display})
    };
    json!({
        "name": logic.name(),
        "about": logic.about(),
        "rulesHtml": Fragments::new(logic, "rules-").rules(),
        "warnings": logic.warnings().iter().cloned().map(Problem::from).collect::<Vec<_>>(),
        "statesClaims": !logic.theorems().is_empty(),
        "symbols": notation.operators().iter().chain(abbreviations).map(symbol).collect::<Value>(),
        "sample": sample_goal(logic),
    })
}

/// A goal to start with: an axiom with a compound formula in place of its atom, or else as it is.
fn sample_goal(logic: &Logic) -> Option<String> {
    let mut operators: Vec<_> = logic.notation().operators().iter().collect();
    operators.retain(|own| own.binds.is_none() && own.fixity != Fixity::Constant);
    operators.sort_by_key(|own| std::cmp::Reverse(own.fixity.arity().min(2)));
    let compounds = operators.iter().take(TRIES).map(|own| Some(compound(logic, own)));
    let axioms = logic.calculus().rules().iter().filter(|rule| rule.premises.is_empty());
    compounds.chain([None]).find_map(|compound| {
        axioms.clone().take(TRIES).find_map(|axiom| {
            let text = logic.notation().ascii(&instance(logic, axiom, compound.as_ref())?);
            let goal = logic.parse_goal(&text).ok()?;
            Sequent::variables([&goal.sequent]).is_empty().then_some(text)
        })
    })
}

fn compound(logic: &Logic, operator: &Operator) -> Formula {
    let (like, mut atoms) = (Variable::new(Sort::Atom, ""), Vec::<Variable>::new());
    for _ in 0..operator.fixity.arity() {
        let is_taken = |name: &str| atoms.iter().any(|own| *own.name == *name);
        atoms.push(like.renamed(lf_logic::fresh_name(logic.calculus(), &like, is_taken)));
    }
    Formula::apply(operator.symbol.clone(), atoms.into_iter().map(Into::into).collect())
}

/// The axiom without its contexts. The variables that remain read back as atoms and names.
fn instance(logic: &Logic, axiom: &Rule, compound: Option<&Formula>) -> Option<Sequent> {
    let (calculus, variables) = (logic.calculus(), Sequent::variables([&axiom.conclusion]));
    let letter = variables.iter().find(|own| own.category() == Category::Formula)?;
    let value = |variable: &Variable| match (variable.sort, variable.category()) {
        _ if variable == letter => compound.cloned().map(lf_kernel::Value::Formula),
        (Sort::Context | Sort::Optional, _) => Some(lf_kernel::Value::Context(Vec::new())),
        (_, Category::Hole) => Some(lf_kernel::Value::Formula(Formula::gap())),
        _ => None,
    };
    let values = variables.iter().filter_map(|own| Some((own.clone(), value(own)?)));
    Some(Substitution(values.collect()).sequent(calculus, &axiom.conclusion))
}
