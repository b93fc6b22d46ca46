//! What follows from the shape of the rules: the subformula property and consistency.

use crate::names::unused_name;
use crate::refute::{Effort, Refuter};
use lf_kernel::{
    Calculus, Claim, Formula, Item, Refuted, Rule, Sequent, Shape, Sort, Variable, Zone,
};
use lf_report::Properties;

pub(crate) fn properties(calculus: &Calculus, refuter: &Refuter) -> Properties {
    let mut properties = Properties::default();
    let offenders = calculus.rules().iter().filter(|rule| !is_analytic(rule));
    properties.not_analytic = offenders.map(|rule| rule.name.clone()).collect();
    properties.consistency = consistency(calculus, refuter);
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
    let mut above = rule.premises.iter().flat_map(Sequent::items);
    above.all(|part| rule.conclusion.items().any(|whole| is_part(part, whole)))
}

fn occurs(part: &Formula, whole: &Formula) -> bool {
    part == whole
        || matches!(whole.shape(), Shape::Apply { arguments, .. } if arguments.iter().any(|a| occurs(part, a)))
}

/// Refutes the emptiest sequent. A zone that must hold a formula gets an atom of its own.
fn consistency(calculus: &Calculus, refuter: &Refuter) -> Option<Refuted> {
    let mut letters = Vec::new();
    let zone = |kind: &Zone| {
        let letter = (*kind == Zone::One).then(|| {
            let name = unused_name(calculus, Sort::Letter, |name| letters.contains(&name.into()));
            letters.push(name.clone());
            Item::Formula(Variable::new(Sort::Letter, name).into())
        });
        letter.into_iter().collect()
    };
    let conclusion = Sequent(calculus.zones().iter().map(zone).collect());
    let claim = Claim {
        name: "inconsistency".into(),
        premises: Vec::new(),
        conclusion,
        height_preserving: false,
    };
    refute_claim(calculus, refuter, &claim, None)
}

/// The kernel's acceptance of a counterexample to a claim without premises, if one is found soon.
pub(crate) fn refute_claim(
    calculus: &Calculus,
    refuter: &Refuter,
    claim: &Claim,
    deadline: Option<std::time::Instant>,
) -> Option<Refuted> {
    let found = refuter.refute(claim, &[], Effort::Quick, deadline)?;
    lf_kernel::refute(calculus, found.refutation)
        .map_err(|e| crate::session::internal_error(&e))
        .ok()
}
