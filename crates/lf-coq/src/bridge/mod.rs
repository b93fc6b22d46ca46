//! What ties the readable calculus to the fixed checker, which knows only trees.
//!
//! Each type is translated into trees. Generated lemmas say that the translation is faithful, that it
//! commutes with each operation, and which trees it reaches. Coq checks them, so none is trusted.

mod claims;
mod classes;
mod names;
mod trees;

pub(crate) use claims::{Bridge, Statement};

use crate::language::{Base, Constructor, Slot, Type};
use crate::syntax::{Syntax, applied, numbered};
use crate::trusted;
use lf_kernel::Holds;
use std::collections::BTreeSet;

impl Syntax<'_> {
    /// The function that translates values of a type into trees.
    fn translation(&self, slot: Slot) -> String {
        let base = match slot.base {
            Base::Number => "number".into(),
            Base::Name(stock @ 1..) => format!("(Name {stock})"),
            base => format!("tree_of_{}", self.language.stem(base)),
        };
        match slot.holds {
            _ if slot == Slot::COUNT => "counted".into(),
            Holds::Multiset | Holds::List => {
                format!("(collected {} {base})", slot.holds == Holds::Multiset)
            }
            Holds::Optional => format!("(optional {base})"),
            _ => base,
        }
    }

    fn tree(&self, slot: Slot, value: &str) -> String {
        format!("({} {value})", self.translation(slot))
    }
}

/// `x1`, `x2` and so on for the arguments of a constructor.
fn arguments(stem: &str, constructor: &Constructor) -> Vec<String> {
    numbered(stem, constructor.arguments.len())
}

/// The tactic that takes a value apart, and names the arguments of each constructor.
fn cases(value: &str, own: &Type, stem: &str) -> String {
    let patterns: Vec<String> =
        own.constructors.iter().map(|own| arguments(stem, own).join(" ")).collect();
    match own.constructors[0].name.is_empty() {
        true => format!("rename {value} into {stem}1"),
        false => format!("destruct {value} as [{}]", patterns.join(" | ")),
    }
}

/// Lemmas about the types of a group, each proved by cases on `a`. They may use each other on parts.
fn by_recursion(
    syntax: &Syntax,
    group: &[usize],
    statement: impl Fn(usize) -> [String; 2],
    case: impl Fn(usize, &Constructor) -> String,
) -> String {
    let language = &syntax.language;
    let (keyword, structure) =
        if language.is_recursive(group) { ("Fixpoint", " {struct a}") } else { ("Lemma", "") };
    let head = |&at: &usize| {
        let [name, says] = statement(at);
        format!("{name} (a : {}){structure} : {says}", language.types[at].name)
    };
    let mut out = trusted::mutual(keyword, group.iter().map(head)) + "Proof.\n";
    for &at in group {
        out += &format!("  - {}.\n", cases("a", &language.types[at], "x"));
        out.extend(
            language.types[at].constructors.iter().map(|own| format!("    + {}\n", case(at, own))),
        );
    }
    out + "Qed.\n"
}

/// `first (second last)`, for functions that each wait for the rest.
fn nested(parts: impl DoubleEndedIterator<Item = String>, last: &str) -> String {
    parts.rfold(last.to_owned(), |rest, part| format!("({})", applied(&part, [rest])))
}

/// A proof of `all_of`, from one for each member.
fn all_of(proofs: impl DoubleEndedIterator<Item = String>) -> String {
    nested(proofs.map(|own| format!("conj {own}")), "Logic.I")
}

/// The translation and its lemmas. `classes` are the rows that the file speaks of.
pub(crate) fn translation(syntax: &Syntax, classes: &BTreeSet<usize>) -> String {
    let mut parts = Vec::from_iter(
        syntax.language.has_terms().then(|| include_str!("../coq/term_trees.v").to_owned()),
    );
    parts.push(format!(
        "(** ** The calculus as trees *)\n\n{}{}",
        trusted::zones(syntax),
        trusted::same_zones(syntax)
    ));
    parts.extend([
        trees::translations(syntax),
        trees::faithful(syntax),
        names::lemmas(syntax),
        trees::operations(syntax),
    ]);
    parts.push(classes::lemmas(syntax, classes));
    parts.join("\n")
}
