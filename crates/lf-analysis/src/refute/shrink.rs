//! The instances that are one step simpler than a given one.

use super::derive::collect_subformulas;
use lf_kernel::Sort;
use lf_logic::{Encoding, Variables};
use rw_core::{Substitution, Term};

/// Drops a member of a context or a copy, or replaces a subformula everywhere by a part or a letter.
pub(super) fn simpler(
    encoding: &Encoding,
    values: &Substitution,
    letters: &[Term],
) -> Vec<Substitution> {
    let mut found = Vec::new();
    let mut parts = Vec::new();
    for (var, value) in values.iter() {
        let mut with = |value: Term| {
            let mut changed = values.clone();
            changed.insert(var, value);
            found.push(changed);
        };
        match encoding.kernel_sort(var.sort) {
            Sort::Context | Sort::Optional => {
                let members = encoding.members(value);
                for dropped in 0..members.len() {
                    with(encoding.zone([&members[..dropped], &members[dropped + 1..]].concat()));
                }
            }
            Sort::Count => {
                let units = value.args();
                (0..units.len()).for_each(|fewer| with(encoding.count_of(&units[..fewer])));
            }
            _ => {}
        }
        collect_subformulas(encoding, value, &mut parts);
    }
    let unused = letters.iter().find(|letter| !parts.contains(letter));
    let is_compound = |part: &&Term| part.sort() != encoding.sort(Sort::Atom) && part.size() > 1;
    for part in parts.iter().rev().filter(is_compound) {
        for replacement in unused.into_iter().chain(part.args()) {
            let change = |(var, value)| (var, replace(encoding, value, part, replacement));
            found.push(values.iter().map(change).collect());
        }
    }
    found
}

fn replace(encoding: &Encoding, term: &Term, old: &Term, new: &Term) -> Term {
    match term.op() {
        _ if term == old => new.clone(),
        Some(op) if term.size() > old.size() => {
            encoding.make(op, term.args().iter().map(|part| replace(encoding, part, old, new)))
        }
        _ => term.clone(),
    }
}

/// The table in which the letters have swapped names so that these terms meet them in order.
pub(super) fn rename_in_order<'t>(
    names: &Variables,
    letters: &[Term],
    terms: impl IntoIterator<Item = &'t Term>,
) -> Variables {
    let numbers: Vec<u32> = letters.iter().filter_map(Term::as_frozen).map(|var| var.id).collect();
    let mut order = Vec::new();
    let mut meet = |number: u32| {
        if numbers.contains(&number) && !order.contains(&number) {
            order.push(number);
        }
    };
    terms.into_iter().for_each(|term| term.for_each_frozen(|var| meet(var.id)));
    numbers.iter().copied().for_each(meet);
    let mut renamed = Variables::default();
    for (number, own) in names.iter() {
        let rank = order.iter().position(|&met| met == number);
        renamed.number(rank.and_then(|rank| names.get(numbers[rank])).unwrap_or(own));
    }
    renamed
}
