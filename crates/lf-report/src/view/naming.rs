//! Textbook names for the variables of a case, each in the letters of its own class.
//!
//! A variable of the claim keeps its name while it is whole. What is left of `Gamma` is `Gamma'`,
//! its pieces are `Gamma1` and `Gamma2`, and the parts of `A` are `A1` and `A2`. A name is called
//! what its rule calls it, and any other variable takes the next free letter.

use super::order::Order;
use lf_kernel::{Calculus, Category, Item, Name, Sequent, Sort, Substitution, Variable, View};
use lf_logic::{NameParts, fresh_name};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// The variables and letters of some items, each once, from left to right.
pub(super) fn leaves<'a>(items: impl IntoIterator<Item = &'a Item>) -> Vec<&'a Variable> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for item in items {
        let mut pending = Vec::from_iter(item.term());
        while let Some(term) = pending.pop() {
            match term.view() {
                _ if !seen.insert(term) => {}
                View::Leaf(variable, _) => found.push(variable),
                _ => pending.extend(term.parts().iter().rev()),
            }
        }
        found.extend(item.collector());
    }
    let mut distinct = HashSet::new();
    found.retain(|variable| distinct.insert(*variable));
    found
}

fn variables_in_order<'a>(items: impl IntoIterator<Item = &'a Item>) -> Vec<&'a Variable> {
    leaves(items).into_iter().filter(|leaf| leaf.sort != Sort::Letter).collect()
}

/// Whether one letter serves for both, as `A` does for a formula and in `A(x)`.
pub(super) fn shares_letters(first: &Variable, second: &Variable) -> bool {
    let kind = |variable: &Variable| match variable.category() {
        Category::Abstraction(_) => Category::Formula,
        other => other,
    };
    (first.sort, kind(first), first.class()) == (second.sort, kind(second), second.class())
}

/// What is known of the variables of a case before they are named.
pub(crate) struct Hints<'a> {
    /// What each variable of the claim has become.
    pub origins: &'a [(Variable, Vec<Item>)],
    /// Names, each with what a rule calls it.
    pub roles: &'a [(Variable, Name)],
    /// The letters of heights.
    pub reserved: &'a [String],
}

/// Renames and reorders the sequents of one case.
pub(crate) struct Naming<'a> {
    calculus: &'a Calculus,
    renaming: Substitution,
    order: Order<'a>,
}

impl<'a> Naming<'a> {
    pub(crate) fn new(calculus: &'a Calculus, hints: &Hints, sequents: &[&Sequent]) -> Naming<'a> {
        let own = hints.origins.iter().map(|(variable, _)| variable.name.to_string());
        let taken = own.chain(hints.reserved.iter().cloned()).collect();
        let mut names = Names { calculus, chosen: BTreeMap::new(), taken };
        let origins = named_origins(hints.origins);
        names.keep_whole(&origins);
        names.name_pieces(&origins);
        let variables = variables_in_order(sequents.iter().flat_map(|sequent| sequent.items()));
        for (name, role) in hints.roles.iter().filter(|own| variables.contains(&&own.0)) {
            names.name_after(name, role);
        }
        let in_origins = variables_in_order(hints.origins.iter().flat_map(|origin| &origin.1));
        variables.into_iter().chain(in_origins).for_each(|variable| names.name_freely(variable));
        let value = |(old, name): (Variable, Name)| (old.clone(), old.renamed(name).as_value());
        let renaming = Substitution(names.chosen.into_iter().map(value).collect());
        let renamed = sequents.iter().map(|sequent| renaming.sequent(calculus, sequent));
        Naming { calculus, order: Order::new(calculus, renamed), renaming }
    }

    pub(crate) fn items(&self, items: &[Item]) -> Vec<Item> {
        self.renaming.items(self.calculus, items)
    }

    pub(crate) fn sequent(&self, sequent: &Sequent) -> Sequent {
        self.order.sequent(&self.renaming.sequent(self.calculus, sequent))
    }
}

/// The variables that hand on their names. The context `Gamma_G` beside a hole is not printed while
/// the two are whole, so the reader has never seen that name.
fn named_origins(origins: &[(Variable, Vec<Item>)]) -> Vec<(Variable, Vec<Item>)> {
    let holes = || origins.iter().filter(|origin| origin.0.category() == Category::Hole);
    let is_unseen = |origin: &(Variable, Vec<Item>)| {
        let parts = NameParts::of(&origin.0.name);
        let is_beside = origin.0.sort == Sort::Context
            && parts.subscript().starts_with(char::is_alphabetic)
            && holes().next().is_some();
        is_beside && (whole(origin).is_none() || holes().any(|hole| whole(hole).is_none()))
    };
    origins.iter().filter(|origin| !is_unseen(origin)).cloned().collect()
}

/// The one variable that a variable has become, if it is still whole.
fn whole((origin, value): &(Variable, Vec<Item>)) -> Option<&Variable> {
    let [only] = variables_in_order(value)[..] else { return None };
    (only.is_like(origin) && *value == [only.as_item()]).then_some(only)
}

struct Names<'a> {
    calculus: &'a Calculus,
    chosen: BTreeMap<Variable, Name>,
    taken: BTreeSet<String>,
}

impl Names<'_> {
    fn keep_whole(&mut self, origins: &[(Variable, Vec<Item>)]) {
        // A variable that is untouched has the first claim on its name.
        let (untouched, others): (Vec<_>, Vec<_>) =
            origins.iter().partition(|(origin, value)| *value == [origin.as_item()]);
        for origin in untouched.into_iter().chain(others) {
            if let Some(only) = whole(origin) {
                self.chosen.entry(only.clone()).or_insert_with(|| origin.0.name.clone());
            }
        }
    }

    fn name_pieces(&mut self, origins: &[(Variable, Vec<Item>)]) {
        for (origin, value) in origins {
            let mut pieces = variables_in_order(value);
            pieces
                .retain(|piece| shares_letters(piece, origin) && !self.chosen.contains_key(piece));
            let stem = origin.name.trim_end_matches('\'');
            let primes = &origin.name[stem.len()..];
            for (&piece, number) in pieces.iter().zip(1..) {
                let mut name = match pieces.len() {
                    1 => format!("{}'", origin.name),
                    _ => format!("{stem}{number}{primes}"),
                };
                while !self.taken.insert(name.clone()) {
                    name.push('\'');
                }
                self.chosen.insert(piece.clone(), name.into());
            }
        }
    }

    /// Labels take any free letter. A term keeps the letter of its role, which tells `t` from an
    /// eigenvariable `y` and both from the bound `x`.
    fn name_after(&mut self, name: &Variable, role: &str) {
        let grammar = self.calculus.grammar();
        let is_label = grammar.class_of(name) != grammar.terms();
        if self.chosen.contains_key(name) || is_label && self.taken.contains(role) {
            return;
        }
        let stem = NameParts::of(role).stem;
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        let free = [role.to_owned()]
            .into_iter()
            .chain(numbered)
            .find(|own| self.taken.insert(own.clone()));
        self.chosen.extend(free.map(|free| (name.clone(), free.into())));
    }

    fn name_freely(&mut self, variable: &Variable) {
        if !self.chosen.contains_key(variable) {
            let name = fresh_name(self.calculus, variable, |name| self.taken.contains(name));
            self.taken.insert(name.to_string());
            self.chosen.insert(variable.clone(), name);
        }
    }
}
