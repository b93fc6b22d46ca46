//! What to do induction on.

use super::Layout;
use crate::shape::{Change, as_formula, placed, variables_of};
use lf_kernel::{Claim, Formula, Item, Measure, Sequent, Sort, Variable};
use lf_logic::{Kind, Statement};

const MAX_MEASURES: usize = 5;

/// The measures worth trying, the likeliest first. There is at least one.
pub(crate) fn measures(layout: &Layout, statement: &Statement) -> Vec<Measure> {
    let claim = &statement.claim;
    let mut measures = Vec::new();
    match &statement.kind {
        Kind::Cut { formula } => {
            return vec![Measure::Weight(
                stored_cut_formula(layout, claim).unwrap_or(formula.clone()),
            )];
        }
        Kind::Identity { formula } => measures.push(Measure::Weight(formula.clone())),
        _ => measures.extend(moved_collector(claim).map(Measure::Length)),
    }
    if claim.premises.is_empty() {
        let variables = Sequent::variables([&claim.conclusion]).into_iter();
        measures.extend(
            variables.filter(|v| v.sort == Sort::Formula).map(|v| Measure::Weight(v.into())),
        );
    }
    if measures.is_empty() || !claim.premises.is_empty() {
        measures.push(Measure::Heights);
    }
    // The formulas that the premises do not simply hand on. Heights usually do for the others.
    if !claim.height_preserving {
        let changes = claim.premises.iter().map(|premise| Change::new(premise, &claim.conclusion));
        let changed = changes.flat_map(|change| [change.removed, change.added]).flatten();
        let formulas = changed.filter(|(_, item)| !variables_of(item).is_empty());
        measures.extend(
            formulas.filter_map(|(_, item)| as_formula(item)).cloned().map(Measure::Weight),
        );
    }
    let mut distinct = Vec::new();
    for measure in measures {
        if !distinct.contains(&measure) && distinct.len() < MAX_MEASURES {
            distinct.push(measure);
        }
    }
    distinct
}

/// The context or count that is all that a one-premise claim changes.
fn moved_collector(claim: &Claim) -> Option<Variable> {
    let [premise] = &claim.premises[..] else { return None };
    let Change { removed, added, .. } = Change::new(premise, &claim.conclusion);
    let mut collectors = removed.iter().chain(&added).map(|(_, item)| item.collector());
    let first = collectors.next()??;
    let is_copies =
        removed.iter().chain(&added).any(|(_, item)| matches!(item, Item::Copies { .. }));
    collectors
        .all(|other| other == Some(first) || other.is_none() && is_copies)
        .then(|| first.clone())
}

/// A stored formula weighs as much as it did before it was stored, prefix and all. So the cut on it
/// may use the plain cut on the formula itself at any height.
fn stored_cut_formula(layout: &Layout, claim: &Claim) -> Option<Formula> {
    let kept = Sequent::variables([&claim.conclusion]);
    claim.premises.iter().flat_map(placed).find_map(|(zone, item)| {
        let formula = as_formula(item).filter(|_| variables_of(item).is_disjoint(&kept))?;
        Some(formula.under(&layout.storing_prefix(zone)?))
    })
}
