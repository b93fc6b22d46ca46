//! Whether two statements differ only in the names of variables and the order of members.

use lf_kernel::{Formula, Item, Sequent, Shape, Variable};

type Renaming<'a> = Vec<(&'a Variable, &'a Variable)>;

/// Whether one renaming of variables turns each of `left` into its partner in `right`.
pub(crate) fn are_variants(left: [&Sequent; 2], right: [&Sequent; 2]) -> bool {
    let (left, right) = (placed(left), placed(right));
    left.len() == right.len() && pair_off(&left, &right, &Vec::new())
}

/// Each item with the number of its zone, counted through both sequents.
fn placed(sequents: [&Sequent; 2]) -> Vec<(usize, &Item)> {
    let zones = sequents.into_iter().flat_map(|sequent| &sequent.0).enumerate();
    zones.flat_map(|(at, items)| items.iter().map(move |item| (at, item))).collect()
}

fn pair_off<'a>(
    left: &[(usize, &'a Item)],
    right: &[(usize, &'a Item)],
    renaming: &Renaming<'a>,
) -> bool {
    let Some((&(zone, item), left)) = left.split_first() else { return true };
    (0..right.len()).filter(|&at| right[at].0 == zone).any(|at| {
        let mut renaming = renaming.clone();
        same_item(item, right[at].1, &mut renaming)
            && pair_off(left, &[&right[..at], &right[at + 1..]].concat(), &renaming)
    })
}

fn same_item<'a>(left: &'a Item, right: &'a Item, renaming: &mut Renaming<'a>) -> bool {
    match (left, right) {
        (Item::Formula(left), Item::Formula(right)) => same_formula(left, right, renaming),
        (Item::Context { prefix: p, variable: v }, Item::Context { prefix: q, variable: w }) => {
            p == q && same_variable(v, w, renaming)
        }
        (Item::Copies { formula: f, count: n }, Item::Copies { formula: g, count: m }) => {
            same_formula(f, g, renaming) && same_variable(n, m, renaming)
        }
        _ => false,
    }
}

fn same_formula<'a>(left: &'a Formula, right: &'a Formula, renaming: &mut Renaming<'a>) -> bool {
    match (left.shape(), right.shape()) {
        (Shape::Leaf { variable: v, dual: d }, Shape::Leaf { variable: w, dual: e }) => {
            d == e && same_variable(v, w, renaming)
        }
        (
            Shape::Apply { connective: f, arguments: left },
            Shape::Apply { connective: g, arguments: right },
        ) => f == g && left.iter().zip(right).all(|(l, r)| same_formula(l, r, renaming)),
        _ => false,
    }
}

fn same_variable<'a>(left: &'a Variable, right: &'a Variable, renaming: &mut Renaming<'a>) -> bool {
    let fits =
        left.sort == right.sort && renaming.iter().all(|&(l, r)| (l == left) == (r == right));
    renaming.push((left, right));
    fits
}
