//! What follows from the shape of the rules: the subformula property and consistency.

use crate::claims::{Layout, emptiest};
use crate::refute::{Effort, Refuter};
use lf_kernel::{Calculus, Category, Claim, Formula, Item, Refuted, Rule, Sequent, View};
use lf_report::Properties;

pub(crate) fn properties(layout: &Layout, refuter: &Refuter) -> Properties {
    let mut properties = Properties::default();
    let offenders = layout.calculus.rules().iter().filter(|rule| !is_analytic(rule));
    properties.not_analytic = offenders.map(|rule| rule.name.clone()).collect();
    properties.consistency = emptiest(layout).and_then(|conclusion| {
        let (name, premises) = ("inconsistency".into(), Vec::new());
        let claim = Claim { name, premises, conclusion, height_preserving: false };
        refute_claim(layout.calculus, refuter, &claim, None)
    });
    properties
}

/// Whether, in every instance, each formula of a premise is part of a formula of the conclusion.
fn is_analytic(rule: &Rule) -> bool {
    let is_part = |part: &Item, whole: &Item| match (part, whole) {
        (Item::Formula(part) | Item::Copies { formula: part, .. }, Item::Formula(whole)) => {
            occurs(part, whole)
        }
        (Item::Copies { formula: part, count }, Item::Copies { formula: whole, count: same }) => {
            count == same && occurs(part, whole)
        }
        (Item::Context { prefix: inner, variable }, Item::Context { prefix, variable: same }) => {
            variable == same && prefix.ends_with(inner)
        }
        _ => false,
    };
    let below = contents(&rule.conclusion);
    let mut above = rule.premises.iter().flat_map(contents);
    above.all(|part| below.iter().any(|whole| is_part(&part, whole)))
}

/// The formulas of a sequent at any depth, and the variables that stand for others.
fn contents(sequent: &Sequent) -> Vec<Item> {
    let (mut found, mut pending): (Vec<Item>, Vec<Item>) =
        (Vec::new(), sequent.items().cloned().collect());
    while let Some(item) = pending.pop() {
        let like = |term: &Formula| match &item {
            Item::Copies { count, .. } => {
                Item::Copies { formula: term.clone(), count: count.clone() }
            }
            _ => Item::Formula(term.clone()),
        };
        match item.term().map(|term| (term, term.view())) {
            Some((_, View::Leaf(variable, _))) if variable.category() == Category::Name => {}
            Some((term, View::Form(..) | View::Fill(..))) => {
                pending.extend(term.parts().iter().map(like))
            }
            Some((term, View::Multiset(_) | View::List(_))) => {
                pending.extend(term.members().into_iter().flatten())
            }
            Some((term, _)) => found.push(like(&without_names(term))),
            None => found.push(item),
        }
    }
    found
}

/// Every instance `A(t)` counts as a subformula of `all x. A(x)`, so both lose their names.
fn without_names(formula: &Formula) -> Formula {
    match formula.view() {
        View::Abstraction(inner) | View::At(inner, _) => without_names(inner),
        _ => formula.with_parts(formula.parts().iter().map(without_names).collect()),
    }
}

fn occurs(part: &Formula, whole: &Formula) -> bool {
    part == whole || whole.parts().iter().any(|inner| occurs(part, inner))
}

/// The kernel's acceptance of a counterexample to a claim without premises, if one is found soon.
pub(crate) fn refute_claim(
    calculus: &Calculus,
    refuter: &Refuter,
    claim: &Claim,
    deadline: Option<web_time::Instant>,
) -> Option<Refuted> {
    let found = refuter.refute(claim, &[], Effort::Quick, deadline)?;
    lf_kernel::refute(calculus, found.refutation)
        .map_err(|e| crate::session::internal_error(&e))
        .ok()
}
