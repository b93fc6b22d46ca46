//! Matches several patterns at once against terms that have no variables.
//!
//! Whatever has one solution is solved first, and only then is a choice made. The kernel's own
//! matcher answers yes or no, and the search's knows no particular atoms or names.

mod choices;
mod shares;

use crate::budget::Budget;
use crate::{Failure, terms};
use lf_kernel::{Calculus, Category, Formula, Holds, Item, Sequent, Shape, Sort, Substitution};
use lf_kernel::{Value, Variable, View};
use std::collections::BTreeSet;

/// A pattern, and what it must become.
#[derive(Clone)]
enum Equation {
    Term(Formula, Formula),
    Multiset(Vec<Item>, Vec<Formula>),
    List(Vec<Item>, Vec<Formula>),
}

/// Turns a solution into the answer, or asks for the next.
type Accept<'a> = &'a dyn Fn(Substitution) -> Option<Substitution>;

#[derive(Clone)]
pub(crate) struct Problem<'a> {
    calculus: &'a Calculus,
    found: Substitution,
    pending: Vec<Equation>,
    /// Whether a value might let a bound name out of its binder.
    has_binders: bool,
    /// Whether to offer just one of the solutions that differ only in how multisets are divided.
    divides_once: bool,
}

fn members(items: &[Item]) -> Vec<Formula> {
    items.iter().map(Item::to_member).collect()
}

fn variables(term: &Formula) -> BTreeSet<Variable> {
    let mut found = BTreeSet::new();
    term.collect_variables(&mut found);
    found
}

impl<'a> Problem<'a> {
    pub(crate) fn new(calculus: &'a Calculus) -> Problem<'a> {
        let has_binders = !calculus.grammar().syntax().binders.is_empty();
        let (found, pending) = Default::default();
        Problem { calculus, found, pending, has_binders, divides_once: false }
    }

    pub(crate) fn dividing_once(self) -> Problem<'a> {
        Problem { divides_once: true, ..self }
    }

    pub(crate) fn knowing(self, found: Substitution) -> Problem<'a> {
        Problem { found, ..self }
    }

    /// Asks that one item stand for just these members.
    pub(crate) fn members(&mut self, pattern: &Item, members: Vec<Formula>) {
        self.pending.push(Equation::Multiset(vec![pattern.clone()], members));
    }

    pub(crate) fn sequent(&mut self, pattern: &Sequent, target: &Sequent) {
        let zones = pattern.0.iter().zip(&target.0);
        self.pending.extend(zones.map(|(from, to)| Equation::Multiset(from.clone(), members(to))));
    }

    /// Asks that what `pattern` makes of a variable become what `target` makes of it.
    pub(crate) fn value(
        &mut self,
        variable: &Variable,
        pattern: &Substitution,
        target: &Substitution,
    ) {
        let [from, to] =
            [pattern, target].map(|own| own.items(self.calculus, &[variable.as_item()]));
        self.pending.push(match variable.category() {
            Category::List => Equation::List(from, members(&to)),
            _ => Equation::Multiset(from, members(&to)),
        });
    }

    /// The first solution that is accepted. A variable that makes no difference may have no value.
    pub(crate) fn solve(
        mut self,
        budget: &mut Budget,
        accept: Accept,
    ) -> Result<Option<Substitution>, Failure> {
        loop {
            let known = self.found.0.len();
            for equation in std::mem::take(&mut self.pending) {
                let holds = match equation {
                    Equation::Term(from, to) => self.term(&from, &to),
                    Equation::Multiset(from, to) => {
                        budget.work(1 + to.len())?;
                        self.multiset(from, to)
                    }
                    Equation::List(from, to) => {
                        budget.work(1 + to.len())?;
                        self.list(&from, &to)
                    }
                };
                if !holds {
                    return Ok(None);
                }
            }
            if self.pending.is_empty() {
                return Ok(accept(self.found));
            }
            if self.found.0.len() == known {
                return self.choose(budget, accept);
            }
        }
    }

    /// The instance of a pattern, once all its variables have values.
    fn determined(&self, pattern: &Formula) -> Option<Formula> {
        let variables = variables(pattern);
        if variables.is_empty() {
            return Some(pattern.clone());
        }
        let is_known = variables.iter().all(|variable| self.found.0.contains_key(variable));
        is_known.then(|| self.found.formula(self.calculus, pattern))
    }

    fn bind(&mut self, variable: &Variable, value: Value) -> bool {
        *self.found.0.entry(variable.clone()).or_insert_with(|| value.clone()) == value
    }

    fn bind_term(&mut self, variable: &Variable, value: Formula) -> bool {
        let grammar = self.calculus.grammar();
        let class = grammar.class_of(variable);
        let fits = match variable.category() {
            Category::Hole => {
                grammar.has(class, &value.plug(&grammar.variable((Holds::One, class), "").into()))
            }
            _ => grammar.has(class, &value) && (!self.has_binders || terms::is_closed(&value, 0)),
        };
        fits && self.bind(variable, Value::Formula(value))
    }

    fn term(&mut self, pattern: &Formula, target: &Formula) -> bool {
        if let Some(instance) = self.determined(pattern) {
            return instance == *target;
        }
        match (pattern.view(), target.view()) {
            (View::Leaf(variable, false), _) => self.bind_term(variable, target.clone()),
            (View::Leaf(variable, true), _) => self.bind_term(variable, self.calculus.dual(target)),
            (View::Multiset(_), View::Multiset(to)) => {
                self.multiset(pattern.members().unwrap_or_default(), to.to_vec())
            }
            (View::List(_), View::List(to)) => {
                self.list(&pattern.members().unwrap_or_default(), to)
            }
            (View::Fill(hole, filler), _) => match self.found.0.get(hole) {
                Some(Value::Formula(context)) => self.term(&context.plug(filler), target),
                _ => self.put_off(Equation::Term(pattern.clone(), target.clone())),
            },
            // Once `A` is known, `A(t)` is a pattern like any other.
            (View::At(..), _) => match self.found.formula(self.calculus, pattern) {
                open if matches!(open.view(), View::At(..)) => {
                    self.put_off(Equation::Term(open, target.clone()))
                }
                body => self.term(&body, target),
            },
            _ => match (pattern.shape(), target.shape()) {
                (
                    Shape::Apply { connective: own, arguments: from },
                    Shape::Apply { connective: other, arguments: to },
                ) if own == other && from.len() == to.len() => {
                    from.iter().zip(to).all(|(from, to)| self.term(from, to))
                }
                _ => false,
            },
        }
    }

    fn put_off(&mut self, equation: Equation) -> bool {
        self.pending.push(equation);
        true
    }

    /// The items with the members of each collector that has a value.
    fn spelt_out(&self, items: &[Item]) -> Vec<Item> {
        let mut result = Vec::with_capacity(items.len());
        for item in items {
            match item.collector().is_some_and(|own| self.found.0.contains_key(own)) {
                true => result.extend(self.found.items(self.calculus, std::slice::from_ref(item))),
                false => result.push(item.clone()),
            }
        }
        result
    }

    fn multiset(&mut self, from: Vec<Item>, mut to: Vec<Formula>) -> bool {
        let mut open = Vec::new();
        for item in self.spelt_out(&from) {
            match (item.term().and_then(|term| self.determined(term)), item) {
                (Some(member), Item::Formula(_)) => {
                    match to.iter().position(|own| *own == member) {
                        Some(at) => drop(to.remove(at)),
                        None => return false,
                    }
                }
                (Some(formula), Item::Copies { count, .. }) => {
                    open.push(Item::Copies { formula, count })
                }
                (_, item) => open.push(item),
            }
        }
        match &open[..] {
            [] => to.is_empty(),
            [only] => self.item(only, &to),
            _ if open.iter().filter(|item| item.collector().is_none()).count() > to.len() => false,
            _ => self.put_off(Equation::Multiset(open, to)),
        }
    }

    fn list(&mut self, from: &[Item], mut to: &[Formula]) -> bool {
        let from = self.spelt_out(from);
        let (mut from, mut ends) = (&from[..], Vec::new());
        while let ([Item::Formula(first), rest @ ..], [member, others @ ..]) = (from, to) {
            ends.push((first, member));
            (from, to) = (rest, others);
        }
        while let ([rest @ .., Item::Formula(last)], [others @ .., member]) = (from, to) {
            ends.push((last, member));
            (from, to) = (rest, others);
        }
        let holds = match from {
            [] => to.is_empty(),
            [only] => self.item(only, to),
            _ => self.put_off(Equation::List(from.to_vec(), to.to_vec())),
        };
        holds && ends.into_iter().all(|(pattern, member)| self.term(pattern, member))
    }

    /// Makes one item stand for these members. If it is a collector, it has no value yet.
    fn item(&mut self, item: &Item, to: &[Formula]) -> bool {
        match item {
            Item::Formula(pattern) => matches!(to, [only] if self.term(pattern, only)),
            Item::Copies { formula, count } => u16::try_from(to.len()).is_ok_and(|constant| {
                self.bind(count, Value::Count { constant, variables: Vec::new() })
                    && to.iter().all(|member| self.term(formula, member))
            }),
            Item::Context { variable, .. } => {
                let held =
                    to.iter().map(|member| self.held(item, member).cloned().map(Item::Formula));
                (variable.sort != Sort::Optional || to.len() <= 1)
                    && held
                        .collect::<Option<_>>()
                        .is_some_and(|held| self.bind(variable, Value::Context(held)))
            }
        }
    }

    /// What a collector must hold to yield this member: `p`, for `[]Gamma` to yield `[]p`.
    pub(crate) fn held<'t>(&self, collector: &Item, member: &'t Formula) -> Option<&'t Formula> {
        let Item::Context { prefix, variable } = collector else {
            return (collector.term() == Some(member)).then_some(member);
        };
        let grammar = self.calculus.grammar();
        let fits =
            |held: &&Formula| grammar.is_flat() || grammar.has(grammar.class_of(variable), held);
        member.without(prefix).filter(fits)
    }
}
