//! The equations that may have several solutions, and the order in which they are tried.

use super::{Accept, Equation, Problem, variables};
use crate::budget::Budget;
use crate::{Failure, terms};
use lf_kernel::{Formula, Item, Substitution, Value, View};

/// What is chosen. The earlier kinds have fewer options, or bind what the later ones need.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Choice {
    /// The member that the pattern at this position, such as `A & B`, becomes.
    Compound(usize),
    /// The place of the hole in `G{s}`.
    Place,
    /// The member that a lone variable or `A(t)` becomes.
    Member(usize),
    /// The length of the first collector of a list.
    Length,
    /// The formula of `A^n`.
    Copied(usize),
    /// The share of a collector in a multiset.
    Share,
    /// The `A` of `A(t)`.
    Abstraction,
}

fn choice(equation: &Equation) -> Choice {
    let of_item = |(at, item): (usize, &Item)| match item {
        Item::Formula(term) => match term.view() {
            View::Leaf(..) | View::At(..) => Choice::Member(at),
            _ => Choice::Compound(at),
        },
        Item::Copies { formula, .. } if !variables(formula).is_empty() => Choice::Copied(at),
        _ => Choice::Share,
    };
    match equation {
        Equation::Term(pattern, _) if matches!(pattern.view(), View::Fill(..)) => Choice::Place,
        Equation::Term(..) => Choice::Abstraction,
        Equation::List(..) => Choice::Length,
        Equation::Multiset(from, _) => {
            from.iter().enumerate().map(of_item).min().unwrap_or(Choice::Share)
        }
    }
}

impl Problem<'_> {
    pub(super) fn choose(
        mut self,
        budget: &mut Budget,
        accept: Accept,
    ) -> Result<Option<Substitution>, Failure> {
        let next = self.pending.iter().map(choice).zip(0..).min();
        let Some((choice, at)) = next.filter(|next| next.0 != Choice::Share) else {
            return match std::mem::take(&mut self.divides_once) {
                true => Ok(self.share(budget, &Some)?.and_then(accept)),
                false => self.share(budget, accept),
            };
        };
        let equation = self.pending.remove(at);
        let mut first = |count: usize, take: &dyn Fn(&mut Self, usize) -> bool| {
            self.first_of(0..count, budget, accept, take)
        };
        match (&equation, choice) {
            (Equation::Multiset(from, to), Choice::Compound(at) | Choice::Member(at)) => {
                first(to.len(), &|next, taken| {
                    !to[..taken].contains(&to[taken])
                        && next.item(&from[at], &to[taken..=taken])
                        && next.put_off(Equation::Multiset(without(from, at), without(to, taken)))
                })
            }
            (Equation::Multiset(from, to), Choice::Copied(at)) => {
                let Item::Copies { formula, count } = &from[at] else { return Ok(None) };
                first(to.len() + 1, &|next, taken| {
                    let mut from = from.clone();
                    let holds = match to.get(taken) {
                        Some(member) => {
                            from[at] =
                                Item::Copies { formula: member.clone(), count: count.clone() };
                            !to[..taken].contains(member) && next.term(formula, member)
                        }
                        None => {
                            next.bind(count, Value::Count { constant: 0, variables: Vec::new() })
                        }
                    };
                    holds && next.put_off(Equation::Multiset(from, to.clone()))
                })
            }
            (Equation::List(from, to), _) => first(to.len() + 1, &|next, length| {
                next.item(&from[0], &to[..length]) && next.list(&from[1..], &to[length..])
            }),
            (Equation::Term(pattern, target), _) => match pattern.view() {
                View::Fill(hole, filler) => {
                    let places = places(target);
                    first(places.len(), &|next, at| {
                        let (context, inner) = &places[at];
                        next.bind_term(hole, context.clone()) && next.term(filler, inner)
                    })
                }
                // Nothing else determines `A`, so it binds each occurrence of `t`, or none.
                View::At(inner, name) => {
                    let names = [Some(name), None];
                    first(2, &|next, at| next.term(inner, &terms::abstracted(target, names[at])))
                }
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    pub(super) fn first_of<T>(
        &self,
        options: impl Iterator<Item = T>,
        budget: &mut Budget,
        accept: Accept,
        take: &dyn Fn(&mut Self, T) -> bool,
    ) -> Result<Option<Substitution>, Failure> {
        for option in options {
            budget.work(1 + self.found.0.len() + self.pending.len())?;
            let mut next = self.clone();
            if take(&mut next, option)
                && let Some(solution) = next.solve(budget, accept)?
            {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }
}

fn without<T: Clone>(all: &[T], at: usize) -> Vec<T> {
    [&all[..at], &all[at + 1..]].concat()
}

/// Each way to read a term as a context and what is in its hole.
fn places(term: &Formula) -> Vec<(Formula, Formula)> {
    let (mut found, parts) = match term.view() {
        View::Multiset(parts) | View::List(parts) => (Vec::new(), parts),
        View::Form(_, parts) => (vec![(Formula::gap(), term.clone())], parts),
        _ => return vec![(Formula::gap(), term.clone())],
    };
    for (at, part) in parts.iter().enumerate() {
        found.extend(places(part).into_iter().map(|(context, inner)| {
            (term.with_parts([&parts[..at], &[context], &parts[at + 1..]].concat()), inner)
        }));
    }
    found
}
