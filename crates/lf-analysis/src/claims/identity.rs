//! Identity expansion: each axiom on an atom, claimed for every formula.

use super::layout::Link;
use super::{Catalogue, Layout, Role, claim};
use crate::names::Supply;
use lf_kernel::{Formula, Item, Sequent, Sort, Zone};
use lf_logic::{Kind, Statement};

pub(super) fn expansions(layout: &Layout, catalogue: &mut Catalogue) {
    let Some(main) = layout.links.first() else { return };
    let calculus = layout.calculus;
    let axioms =
        calculus.rules().iter().filter_map(|rule| Some((Link::of(rule)?, &rule.conclusion)));
    // An axiom on compounds, such as `~p |- ~p`, is a case of the expansion and not a claim of its own.
    let mut axioms: Vec<(Link, Sequent)> = axioms
        .filter(|(link, _)| link.compound_ends() == main.compound_ends())
        .map(|(link, conclusion)| (link, conclusion.clone()))
        .collect();
    axioms.sort_by_key(|(link, _)| link.zones() != main.zones());
    if axioms.is_empty() {
        let mut empty = layout.frame(&mut layout.supply());
        let zones = empty.0.iter_mut().zip(calculus.zones());
        zones.filter(|zone| *zone.1 != Zone::One).for_each(|zone| zone.0.clear());
        let ends = main.ends.clone().map(|(zone, formula)| (zone, Item::Formula(formula)));
        axioms.push((main.clone(), layout.put(&empty, ends)));
    }
    for (at, (link, axiom)) in axioms.iter().enumerate() {
        let formula = Formula::from(match link.variable.sort {
            Sort::Formula => link.variable.clone(),
            _ => Supply::avoiding(calculus, [axiom]).next(Sort::Formula),
        });
        let name = if at == 0 { "Id".to_owned() } else { format!("Id{}", at + 1) };
        let conclusion = link.instance(&formula).sequent(calculus, axiom);
        let statement =
            Statement::new(claim(&name, Vec::new(), conclusion, false), Kind::Identity { formula });
        catalogue.add(statement, Role::Standard, None);
    }
}
