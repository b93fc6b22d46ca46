//! What a rule or lemma does, read from its schema alone.

use lf_kernel::{Calculus, Formula, Item, Name, Sequent, Shape, Sort, Variable, Zone};
use std::collections::BTreeSet;

/// The formula of an item that is one.
pub(crate) fn as_formula(item: &Item) -> Option<&Formula> {
    match item {
        Item::Formula(formula) => Some(formula),
        _ => None,
    }
}

/// The unary connectives and the variable of an item such as `[][]A` or `?Gamma`.
pub(crate) fn prefixed_variable(item: &Item) -> Option<(Vec<Name>, &Variable)> {
    let mut prefix = Vec::new();
    let mut formula = match item {
        Item::Context { prefix, variable } => return Some((prefix.clone(), variable)),
        Item::Copies { .. } => return None,
        Item::Formula(formula) => formula,
    };
    loop {
        match formula.shape() {
            Shape::Leaf { variable, dual: false } if variable.sort == Sort::Formula => {
                return Some((prefix, variable));
            }
            Shape::Apply { connective, arguments } if arguments.len() == 1 => {
                prefix.push(connective.clone());
                formula = &arguments[0];
            }
            _ => return None,
        }
    }
}

/// The variable of an item that is nothing else.
pub(crate) fn bare_variable(item: &Item) -> Option<&Variable> {
    prefixed_variable(item).filter(|found| found.0.is_empty()).map(|found| found.1)
}

/// The variables of one item.
pub(crate) fn variables_of(item: &Item) -> BTreeSet<Variable> {
    Sequent::variables([&Sequent(vec![vec![item.clone()]])])
}

/// A context or count that occurs twice in a sequent, which rules out cases on it.
pub(crate) fn repeated_collector(sequent: &Sequent) -> Option<&Variable> {
    let mut seen = BTreeSet::new();
    sequent.items().filter_map(Item::collector).find(|&collector| !seen.insert(collector))
}

/// How a conclusion differs from a premise. Items come with their zone.
pub(crate) struct Change<'a> {
    pub kept: Vec<(usize, &'a Item)>,
    pub removed: Vec<(usize, &'a Item)>,
    pub added: Vec<(usize, &'a Item)>,
}

impl<'a> Change<'a> {
    pub fn new(premise: &'a Sequent, conclusion: &'a Sequent) -> Change<'a> {
        let mut change =
            Change { kept: Vec::new(), removed: Vec::new(), added: placed(conclusion) };
        for item in placed(premise) {
            match change.added.iter().position(|other| *other == item) {
                Some(at) => change.kept.push(change.added.remove(at)),
                None => change.removed.push(item),
            }
        }
        change
    }
}

/// The items of a sequent, each with its zone.
pub(crate) fn placed(sequent: &Sequent) -> Vec<(usize, &Item)> {
    let zones = sequent.0.iter().enumerate();
    zones.flat_map(|(zone, items)| items.iter().map(move |item| (zone, item))).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Weaken,
    Contract,
}

/// Weakening or contraction in one zone, whatever else the sequent holds.
#[derive(Clone, Debug)]
pub(crate) struct Structural {
    pub action: Action,
    pub zone: usize,
    /// Only members under these unary connectives are affected.
    pub prefix: Vec<Name>,
    /// A formula variable, or a context variable if a whole context is affected at once.
    pub variable: Variable,
}

impl Structural {
    pub fn recognise(
        calculus: &Calculus,
        premises: &[Sequent],
        conclusion: &Sequent,
    ) -> Option<Self> {
        let [premise] = premises else { return None };
        let Change { mut kept, removed, added } = Change::new(premise, conclusion);
        let (action, (zone, item)) = match (&removed[..], &added[..]) {
            ([], [item]) => (Action::Weaken, *item),
            ([item], []) => (Action::Contract, kept.remove(kept.iter().position(|k| k == item)?)),
            _ => return None,
        };
        let (prefix, variable) = prefixed_variable(item)?;
        let mut seen = BTreeSet::from([variable]);
        let is_general = |(at, kind): (usize, &Zone)| {
            let own: Vec<&Item> = kept.iter().filter(|k| k.0 == at).map(|k| k.1).collect();
            let sort = match kind {
                Zone::AtMostOne if at == zone => return own.is_empty(),
                Zone::AtMostOne => Sort::Optional,
                Zone::One => Sort::Formula,
                Zone::Multiset => Sort::Context,
            };
            matches!(own[..], [only] if bare_variable(only).is_some_and(|v| v.sort == sort && seen.insert(v)))
        };
        let general = calculus.zones().iter().enumerate().all(is_general);
        let whole = variable.sort != Sort::Optional || calculus.zones()[zone] == Zone::AtMostOne;
        (general && whole).then(|| Structural { action, zone, prefix, variable: variable.clone() })
    }

    pub fn takes_contexts(&self) -> bool {
        self.variable.sort != Sort::Formula
    }
}

/// Whether a sequent has few symbols when written out. Its formulas may share parts, and so be far
/// larger than they look.
pub(crate) fn is_small(sequent: &Sequent) -> bool {
    const MAX_SYMBOLS: usize = 200;
    let mut pending: Vec<&Formula> = sequent.items().filter_map(as_formula).collect();
    for _ in sequent.items().count()..MAX_SYMBOLS {
        match pending.pop().map(Formula::shape) {
            Some(Shape::Apply { arguments, .. }) => pending.extend(arguments),
            Some(Shape::Leaf { .. }) => {}
            None => return true,
        }
    }
    false
}
