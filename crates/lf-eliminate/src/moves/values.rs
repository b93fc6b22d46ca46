//! Values for the variables that a conclusion leaves open.

use crate::budget::{Budget, DEFAULT_STEPS};
use crate::matching::Problem;
use crate::{Position, terms};
use lf_kernel::{Calculus, Category, Claim, Formula, Head, Item, Sequent, Sort, Substitution};
use lf_kernel::{Value, Variable, View};
use lf_logic::{Ascii, Error, Logic, fresh_name};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

const MOST_CANDIDATES: usize = 12;
const MOST_COPIES: u16 = 100;

/// The largest terms of the sequent that lie in the range of the variable.
pub(super) fn candidates(calculus: &Calculus, goal: &Sequent, unknown: &Variable) -> Vec<Formula> {
    let grammar = calculus.grammar();
    if !matches!(unknown.category(), Category::Formula | Category::Name | Category::Structure) {
        return Vec::new();
    }
    let mut pending: VecDeque<&Formula> = goal.items().filter_map(Item::term).collect();
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(term) = pending.pop_front().filter(|_| found.len() < MOST_CANDIDATES) {
        if !seen.insert(term) {
            continue;
        }
        let is_term =
            !matches!(term.view(), View::Abstraction(_) | View::Multiset(_) | View::List(_));
        if is_term && terms::is_closed(term, 0) && grammar.has(grammar.class_of(unknown), term) {
            found.push(term.clone());
        }
        // The first part of `f(c)` is no term.
        pending.extend(term.parts().iter().skip(matches!(term.view(), View::Call(..)).into()));
    }
    found
}

/// Reads the value of a variable of the premises.
///
/// What a word means depends on where it stands. So the text is put in a small instance of a
/// premise, that is read as a goal, and the value is matched out of it.
pub(super) fn read(
    logic: &Logic,
    schema: &Claim,
    unknown: &Variable,
    text: &str,
) -> Result<Value, Error> {
    let (calculus, text) = (logic.calculus(), text.trim());
    let name = logic.notation().printer(Ascii).formula(&unknown.clone().into());
    let mark = Position::mark();
    let (value, written) = match (unknown.sort, unknown.category()) {
        (Sort::Count, _) => {
            let constant = text.parse().ok().filter(|&count| count <= MOST_COPIES);
            let wrong =
                || Error::new(format!("`{name}` is a number of copies, at most {MOST_COPIES}"));
            return Ok(Value::Count {
                constant: constant.ok_or_else(wrong)?,
                variables: Vec::new(),
            });
        }
        (Sort::Context | Sort::Optional, _) if text.is_empty() => {
            return Ok(Value::Context(Vec::new()));
        }
        (Sort::Context | Sort::Optional, _) => {
            (Value::Context(vec![Item::Formula(mark.clone())]), text.to_owned())
        }
        (_, Category::Name) => (Value::Formula(mark.clone()), text.to_owned()),
        (_, Category::Formula | Category::Structure) => {
            (Value::Formula(mark.clone()), format!("({text})"))
        }
        _ => {
            let message =
                format!("`{name}` has a hole or a bound name, and cannot be typed by itself");
            return Err(Error::new(message).with_help("write the premises in the proof file"));
        }
    };
    let misfit = || Error::new(format!("`{name}` cannot stand for this in `{}`", schema.name));
    let premise = schema.premises.iter().find(|own| own.mentions(unknown)).ok_or_else(misfit)?;
    let pattern = others(calculus, premise, unknown).sequent(calculus, premise);
    let marked = Substitution([(unknown.clone(), value)].into()).sequent(calculus, &pattern);
    let mark = logic.notation().printer(Ascii).formula(&mark);
    let goal = logic.parse_goal(&logic.notation().ascii(&marked).replace(&mark, &written));
    // The place of the error is in a text that the user has not seen.
    let goal = goal.map_err(|error| match error.help() {
        Some(help) => Error::new(error.message()).with_help(help),
        None => Error::new(error.message()),
    })?;
    if !Sequent::variables([&goal.sequent]).is_empty() {
        return Err(misfit());
    }
    let mut problem = Problem::new(calculus);
    problem.sequent(&pattern, &goal.sequent);
    let solved = problem.solve(&mut Budget::new(DEFAULT_STEPS), &Some).ok().flatten();
    solved.and_then(|mut solution| solution.0.remove(unknown)).ok_or_else(misfit)
}

/// Small values for the other variables of a premise, none of which makes the unknown vanish.
fn others(calculus: &Calculus, premise: &Sequent, unknown: &Variable) -> Substitution {
    let mut variables = Sequent::variables([premise]);
    variables.remove(unknown);
    let mut values = Substitution::default();
    for variable in &variables {
        let value = match (variable.sort, variable.category()) {
            (Sort::Count, _) => Some(Value::Count { constant: 1, variables: Vec::new() }),
            (_, Category::Abstraction(arity)) => predicate(calculus, variable, arity),
            _ => None,
        };
        values.0.extend(value.map(|value| (variable.clone(), value)));
    }
    terms::complete(calculus, &mut values, &variables);
    values
}

/// The value of `A` that makes `A(s, t)` an atom with both terms.
fn predicate(calculus: &Calculus, variable: &Variable, arity: u8) -> Option<Value> {
    let grammar = calculus.grammar();
    let letter = grammar.productions(grammar.class_of(variable)).iter().find_map(|production| {
        let Head::Atom(stock, dual) = &production.head else { return None };
        let like = Variable::new(Sort::Letter, "").within(Category::Formula, stock);
        Some(Formula::leaf(like.renamed(fresh_name(calculus, &like, |_| false)), *dual))
    })?;
    let atom = Formula::call(letter, (0..arity.into()).map(Formula::bound).collect());
    Some(Value::Formula((0..arity).fold(atom, |body, _| Formula::abstraction(body))))
}
