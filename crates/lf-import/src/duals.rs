//! De Morgan duality, recognised by the shape of its equations.

use crate::equations::{Equation, are_variables};
use crate::term::Term;
use std::collections::BTreeMap;

/// The dual of each connective and of each constructor of atoms, if the equations of `function`
/// are those of an involution that is pushed down to the atoms.
pub(crate) fn pairs(
    function: usize,
    equations: &[Equation],
    is_atom: impl Fn(usize) -> bool,
) -> Option<BTreeMap<usize, usize>> {
    let mut pairs = BTreeMap::new();
    for equation in equations {
        let [Term::Apply(op, parts)] = &equation.arguments[..] else { return None };
        if *op == function && equation.right.as_slice() == &parts[..] {
            continue;
        }
        let Some(Term::Apply(partner, images)) = &equation.right else { return None };
        let fits = if is_atom(*op) {
            let are_open = parts.iter().all(|part| matches!(part, Term::Variable { .. }));
            is_atom(*partner) && partner != op && parts == images && are_open
        } else {
            let dualised = parts.iter().map(|part| Term::Apply(function, vec![part.clone()]));
            !is_atom(*partner)
                && are_variables(parts, "Formula")
                && dualised.eq(images.iter().cloned())
        };
        let is_first = pairs.insert(*op, *partner).is_none_or(|earlier| earlier == *partner);
        (fits && is_first && !equation.is_conditional()).then_some(())?;
    }
    let is_involution = pairs.iter().all(|(op, partner)| pairs.get(partner) == Some(op));
    (is_involution && pairs.keys().any(|&op| is_atom(op))).then_some(pairs)
}
