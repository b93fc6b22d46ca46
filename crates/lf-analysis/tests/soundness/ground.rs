//! Ground sequents and naive matching. Only the kernel's data types are used, and none of its code.

use lf_kernel::{Calculus, Item, Name, Shape, Sort, Variable};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Formula {
    Atom(Name, bool),
    Compound(Name, Rc<[Formula]>),
}

/// A sorted list for each zone.
pub type Sequent = Vec<Vec<Formula>>;

/// One formula for a formula variable, the sorted members of a context, and the copies of a count.
pub type Values = BTreeMap<Variable, Vec<Formula>>;

impl Formula {
    pub fn letter(name: &str) -> Formula {
        Formula::Atom(name.into(), false)
    }

    pub fn dual(&self, calculus: &Calculus) -> Formula {
        match self {
            Formula::Atom(name, dual) => Formula::Atom(name.clone(), !dual),
            Formula::Compound(symbol, parts) => {
                let own = calculus.connectives().iter().find(|c| c.symbol == *symbol);
                let partner = own.and_then(|own| own.dual.clone()).expect("the calculus has duals");
                Formula::Compound(partner, parts.iter().map(|part| part.dual(calculus)).collect())
            }
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Formula::size).sum::<usize>()
    }

    pub fn parts(&self) -> &[Formula] {
        match self {
            Formula::Atom(..) => &[],
            Formula::Compound(_, parts) => parts,
        }
    }

    fn without(&self, prefix: &[Name]) -> Option<&Formula> {
        prefix.iter().try_fold(self, |formula, outer| match formula {
            Formula::Compound(symbol, parts) if symbol == outer => parts.first(),
            _ => None,
        })
    }
}

/// `None` if a variable has no value.
fn formula(calculus: &Calculus, schema: &lf_kernel::Formula, values: &Values) -> Option<Formula> {
    match schema.shape() {
        Shape::Leaf { variable, dual } if variable.sort == Sort::Letter => {
            Some(Formula::Atom(variable.name.clone(), *dual))
        }
        Shape::Leaf { variable, dual: false } => Some(values.get(variable)?[0].clone()),
        Shape::Leaf { variable, dual: true } => Some(values.get(variable)?[0].dual(calculus)),
        Shape::Apply { connective, arguments } => {
            let parts = arguments.iter().map(|part| formula(calculus, part, values));
            Some(Formula::Compound(connective.clone(), parts.collect::<Option<_>>()?))
        }
    }
}

/// `None` if a variable has no value.
pub fn instance(
    calculus: &Calculus,
    schema: &lf_kernel::Sequent,
    values: &Values,
) -> Option<Sequent> {
    let zone = |items: &Vec<Item>| {
        let mut zone = Vec::new();
        for item in items {
            match item {
                Item::Formula(schema) => zone.push(formula(calculus, schema, values)?),
                Item::Context { prefix, variable } => {
                    let wrap =
                        |inner, outer: &Name| Formula::Compound(outer.clone(), Rc::new([inner]));
                    zone.extend(
                        values.get(variable)?.iter().map(|f| prefix.iter().rfold(f.clone(), wrap)),
                    );
                }
                Item::Copies { formula: schema, count } => {
                    for _ in values.get(count)? {
                        zone.push(formula(calculus, schema, values)?);
                    }
                }
            }
        }
        zone.sort();
        Some(zone)
    };
    schema.0.iter().map(zone).collect()
}

fn bind(
    calculus: &Calculus,
    schema: &lf_kernel::Formula,
    target: &Formula,
    values: &mut Values,
) -> bool {
    match (schema.shape(), target) {
        (Shape::Leaf { variable, dual }, _) if variable.sort == Sort::Letter => {
            *target == Formula::Atom(variable.name.clone(), *dual)
        }
        (Shape::Leaf { variable, .. }, Formula::Compound(..)) if variable.sort == Sort::Atom => {
            false
        }
        (Shape::Leaf { variable, dual }, _) => {
            let value = if *dual { target.dual(calculus) } else { target.clone() };
            assign(variable, vec![value], values)
        }
        (Shape::Apply { connective, arguments }, Formula::Compound(symbol, parts)) => {
            connective == symbol
                && arguments
                    .iter()
                    .zip(parts.iter())
                    .all(|(a, part)| bind(calculus, a, part, values))
        }
        (Shape::Apply { .. }, Formula::Atom(..)) => false,
    }
}

fn assign(variable: &Variable, value: Vec<Formula>, values: &mut Values) -> bool {
    *values.entry(variable.clone()).or_insert_with(|| value.clone()) == value
}

/// Gives an item exactly these formulas.
fn take(calculus: &Calculus, item: &Item, taken: &[&Formula], values: &mut Values) -> bool {
    match item {
        Item::Formula(schema) => bind(calculus, schema, taken[0], values),
        Item::Copies { formula, count } => {
            taken.iter().all(|copy| bind(calculus, formula, copy, values))
                && assign(count, vec![Formula::letter("copy"); taken.len()], values)
        }
        Item::Context { prefix, variable } => {
            let members = taken.iter().map(|formula| formula.without(prefix).cloned());
            let Some(mut members) = members.collect::<Option<Vec<_>>>() else { return false };
            members.sort();
            (variable.sort == Sort::Context || members.len() < 2)
                && assign(variable, members, values)
        }
    }
}

/// Every extension of `values` under which a schema is this sequent, whose zones must be short.
pub fn matches(
    calculus: &Calculus,
    schema: &lf_kernel::Sequent,
    target: &Sequent,
    values: &Values,
) -> Vec<Values> {
    let mut found = vec![values.clone()];
    for (items, zone) in schema.0.iter().zip(target) {
        let mut items: Vec<&Item> = items.iter().collect();
        items.sort_by_key(|item| !matches!(item, Item::Formula(_)));
        let zone: Vec<&Formula> = zone.iter().collect();
        for values in std::mem::take(&mut found) {
            deal(calculus, &items, &zone, values, &mut found);
        }
        found.sort();
        found.dedup();
    }
    found
}

/// Deals the formulas out to the items in every way. A bit of `choice` is set for each one taken.
fn deal(
    calculus: &Calculus,
    items: &[&Item],
    zone: &[&Formula],
    values: Values,
    found: &mut Vec<Values>,
) {
    let Some((item, later)) = items.split_first() else {
        return found.extend(zone.is_empty().then_some(values));
    };
    let choices: Vec<u64> = match item {
        Item::Formula(_) => (0..zone.len()).map(|at| 1 << at).collect(),
        _ if later.is_empty() => vec![(1 << zone.len()) - 1],
        _ => (0..1 << zone.len()).collect(),
    };
    for choice in choices {
        let part = |bit| -> Vec<&Formula> {
            (0..zone.len()).filter(|at| choice >> at & 1 == bit).map(|at| zone[at]).collect()
        };
        let mut values = values.clone();
        if take(calculus, item, &part(1), &mut values) {
            deal(calculus, later, &part(0), values, found);
        }
    }
}

/// Whether one choice of values makes each schema its sequent.
pub fn match_all(
    calculus: &Calculus,
    pairs: &[(&lf_kernel::Sequent, &Sequent)],
    values: &Values,
) -> bool {
    pairs.split_first().is_none_or(|((schema, target), rest)| {
        matches(calculus, schema, target, values)
            .iter()
            .any(|values| match_all(calculus, rest, values))
    })
}

/// The variables of a schema, with repetitions.
pub fn variables(schema: &lf_kernel::Sequent) -> Vec<&Variable> {
    fn leaves<'f>(formula: &'f lf_kernel::Formula, found: &mut Vec<&'f Variable>) {
        match formula.shape() {
            Shape::Leaf { variable, .. } => {
                found.extend(Some(variable).filter(|v| v.sort != Sort::Letter))
            }
            Shape::Apply { arguments, .. } => arguments.iter().for_each(|part| leaves(part, found)),
        }
    }
    let mut found = Vec::new();
    for item in schema.0.iter().flatten() {
        match item {
            Item::Formula(formula) => leaves(formula, &mut found),
            Item::Context { variable, .. } => found.push(variable),
            Item::Copies { formula, count } => {
                found.push(count);
                leaves(formula, &mut found);
            }
        }
    }
    found
}
