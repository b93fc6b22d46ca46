//! The part of a file that its reader must trust: the syntax of the calculus, and derivability.

mod derivability;
mod names;
mod types;

pub(crate) use derivability::relation;

use crate::language::{Base, Constructor, Slot};
use crate::names::remark;
use crate::syntax::{Syntax, numbered};
use lf_kernel::{Claim, Formula, Holds, Item, Sort, View};
use std::collections::BTreeSet;

pub(crate) const MEMBERS: &str = "\
Definition members {X} (o : option X) := match o with Some A => [A] | None => [] end.\n";

pub(crate) const UP_TO_ORDER: &str = "\
(** The lists have the same members, up to [R], in any order. *)
Inductive up_to_order {X} (R : X -> X -> Prop) (l r : list X) : Prop :=
| reordered m : Forall2 R l m -> Permutation m r -> up_to_order R l r.\n";

/// Whether a multiset holds an optional formula, so that the claim's text needs `members`.
pub(crate) fn needs_members(syntax: &Syntax, claim: &Claim) -> bool {
    let is_optional = |item: &Item| item.collector().is_some_and(|own| own.sort == Sort::Optional);
    let shows = |holds, items: &[Item]| holds == Holds::Multiset && items.iter().any(is_optional);
    let mut zones =
        claim.sequents().flat_map(|own| syntax.language.zone_slots().iter().zip(&own.0));
    let mut pending: Vec<&Formula> =
        claim.sequents().flat_map(|own| own.items().filter_map(Item::term)).collect();
    while let Some(term) = pending.pop() {
        match term.view() {
            View::Connective(..) => continue,
            View::Form(form, parts) => {
                let mut parts = syntax
                    .calculus()
                    .grammar()
                    .arguments(form)
                    .unwrap_or_default()
                    .iter()
                    .zip(parts);
                if parts.any(|(&holds, part)| shows(holds, &part.members().unwrap_or_default())) {
                    return true;
                }
            }
            _ => {}
        }
        pending.extend(term.parts());
    }
    zones.any(|(slot, items)| shows(slot.holds, items))
}

/// Whether exchange reaches into the members of a multiset.
pub(crate) fn needs_order(syntax: &Syntax) -> bool {
    let language = &syntax.language;
    let is_nested = |slot: Slot| slot.holds == Holds::Multiset && language.has_multisets(slot.base);
    language.reaches(Slot::one(Base::Type(language.zones)), is_nested)
}

/// `A`, `B` and so on for the arguments of a connective, and `x1`, `x2` for any others. `S` is not
/// used, since it is the successor.
fn parts(constructor: &Constructor) -> Vec<String> {
    use crate::language::Symbol::{Atomic, Binder, Connective};
    let arity = constructor.arguments.len();
    match constructor.symbol {
        Some(Connective(_) | Binder(_)) if arity <= 4 => {
            ('A'..).take(arity).map(String::from).collect()
        }
        Some(Connective(_)) => numbered("A", arity),
        Some(Atomic(_)) => ["n", "ts"].into_iter().take(arity).map(String::from).collect(),
        None if constructor.name == "Atom" => vec!["p".into()],
        _ => numbered("x", arity),
    }
}

/// Joins definitions that refer to each other.
pub(crate) fn mutual(keyword: &str, definitions: impl Iterator<Item = String>) -> String {
    format!("{keyword} {}.\n", definitions.collect::<Vec<_>>().join("\nwith "))
}

/// `classes` are the rows that the file speaks of.
pub(crate) fn write(syntax: &Syntax, classes: &BTreeSet<usize>, with_members: bool) -> String {
    let logic = syntax.logic;
    let mut title = remark(logic.name());
    for detail in [logic.about(), logic.citation().unwrap_or_default()] {
        if !detail.is_empty() {
            title += &format!("\n    {}", remark(detail));
        }
    }
    let mut parts = vec![format!(
        "(** {title}\n\n    \
         Written by lframe for Coq 8.16. Read the definitions up to [Module Checked], and the\n    \
         theorems after [End Checked]. Coq checks all that lies between. *)\n\n\
         (* Rocq 9 prefers [From Stdlib], which Coq 8 lacks, and that nothing follows a bracket. *)\n\
         Local Set Warnings \"-deprecated-from-Coq,-level-0-notation-not-closed\".\n\
         From Coq Require Import List Permutation.\nImport ListNotations.\n"
    )];
    parts.extend(syntax.language.has_terms().then(|| include_str!("../coq/terms.v").into()));
    parts.extend(types::types(syntax));
    parts.push(types::notations(syntax));
    parts.extend(syntax.calculus().has_duals().then(|| types::duals(syntax)));
    parts.extend(with_members.then(|| MEMBERS.into()));
    parts.extend(types::classes(syntax, classes));
    parts.extend(types::plugs(syntax));
    parts.extend(names::functions(syntax));
    parts.extend(needs_order(syntax).then(|| UP_TO_ORDER.into()));
    parts.extend(derivability::exchanges(syntax));
    parts.push(derivability::derivability(syntax));
    parts.join("\n")
}

/// What `exchange` allows between two sequents, which only the proofs speak of.
pub(crate) fn same_zones(syntax: &Syntax) -> String {
    derivability::exchange(syntax, &[syntax.language.zones]).unwrap_or_default()
}

/// The type of sequents, likewise.
pub(crate) fn zones(syntax: &Syntax) -> String {
    types::inductive(syntax, &[syntax.language.zones])
}
