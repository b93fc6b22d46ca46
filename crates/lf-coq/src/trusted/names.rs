//! The free names of each type, and substitution for them.

use super::{mutual, parts};
use crate::language::{ATOM, Base, Constructor, FORMULA, Slot};
use crate::syntax::{MEMBER, Syntax, applied, bracketed, mapped};
use crate::writer::concatenated;
use lf_kernel::Holds;

impl Syntax<'_> {
    /// Whether the values of this type can stand under a binder.
    pub(crate) fn has_depth(&self, stock: usize, base: Base) -> bool {
        stock == 0 && matches!(base, Base::Name(0) | Base::Type(ATOM | FORMULA))
    }

    fn function(&self, verb: &str, stock: usize, base: Base) -> String {
        let (names, within) = (self.language.stem(Base::Name(stock)), self.language.stem(base));
        match (verb, stock) {
            ("subst", 0) if base == Base::Type(FORMULA) => verb.into(),
            ("subst", 0) => format!("subst_{within}"),
            (_, 0) => format!("{verb}_in_{within}"),
            _ => format!("{verb}_{names}_in_{within}"),
        }
    }

    /// The names of a stock that are free in a value under `depth` binders, if it can have any.
    pub(crate) fn free_names(
        &self,
        stock: usize,
        slot: Slot,
        depth: &str,
        value: &str,
    ) -> Option<String> {
        let depth = self.has_depth(stock, slot.base).then(|| match slot.holds {
            Holds::Abstraction => format!("(S {depth})"),
            _ => depth.to_owned(),
        });
        let function = match slot.base {
            base if !self.language.has_names(base, stock) => return None,
            Base::Name(1..) if slot.holds == Holds::One => return Some(format!("[{value}]")),
            Base::Name(1..) => "fun x => [x]".into(),
            base => applied(&self.function("free", stock, base), depth),
        };
        Some(match slot.holds {
            Holds::One | Holds::Abstraction => format!("{function} {value}"),
            Holds::Optional => {
                format!("match {value} with Some A => {function} A | None => [] end")
            }
            _ => format!("flat_map {} {value}", bracketed(function)),
        })
    }

    /// A value with `sigma` applied to its names of one stock.
    pub(crate) fn substituted(&self, stock: usize, slot: Slot, value: &str) -> String {
        let sigma = if slot.holds == Holds::Abstraction { "(up sigma)" } else { "sigma" };
        let function = match slot.base {
            base if !self.language.has_names(base, stock) => return value.into(),
            Base::Name(1..) => sigma.into(),
            base => applied(&self.function("subst", stock, base), [sigma]),
        };
        match slot.holds {
            Holds::One | Holds::Abstraction => format!("{function} {value}"),
            holds => mapped(holds, &format!("{function} {MEMBER}"), value.into()),
        }
    }
}

/// A function by cases for each type of a group.
fn by_cases(
    syntax: &Syntax,
    group: &[usize],
    head: impl Fn(Base, &str) -> String,
    body: impl Fn(&Constructor, &[String]) -> String,
) -> String {
    let arm = |own: &Constructor| {
        format!("  | {} => {}\n", syntax.built(&own.name, &parts(own)), body(own, &parts(own)))
    };
    let function = |&at: &usize| {
        let own = &syntax.language.types[at];
        let arms: String = own.constructors.iter().map(arm).collect();
        format!("{} :=\n  match a with\n{arms}  end", head(Base::Type(at), &own.name))
    };
    let keyword = if syntax.language.is_recursive(group) { "Fixpoint" } else { "Definition" };
    mutual(keyword, group.iter().map(function))
}

pub(super) fn functions(syntax: &Syntax) -> Vec<String> {
    let (language, mut out) = (&syntax.language, Vec::new());
    for stock in language.used_stocks() {
        let has_names = |group: &Vec<usize>| {
            *group != [language.zones] && language.has_names(Base::Type(group[0]), stock)
        };
        for group in language.groups().into_iter().filter(has_names) {
            let has_depth = syntax.has_depth(stock, Base::Type(group[0]));
            let (binder, depth) = if has_depth { (" (k : nat)", "k") } else { ("", "0") };
            let head = |base, own: &str| {
                format!("{}{binder} (a : {own}) : list nat", syntax.function("free", stock, base))
            };
            out.push(by_cases(syntax, &group, head, |own, parts| {
                let names = own.arguments.iter().zip(parts);
                concatenated(
                    names.filter_map(|(&slot, part)| syntax.free_names(stock, slot, depth, part)),
                )
            }));
            // A context is never substituted into but as part of a sequent.
            if language.is_layer(group[0]) {
                continue;
            }
            let names = language.stem(Base::Name(stock));
            let head = |base, own: &str| {
                format!(
                    "{} (sigma : nat -> {names}) (a : {own}) : {own}",
                    syntax.function("subst", stock, base)
                )
            };
            out.push(by_cases(syntax, &group, head, |own, parts| {
                let parts = own
                    .arguments
                    .iter()
                    .zip(parts)
                    .map(|(&slot, part)| bracketed(syntax.substituted(stock, slot, part)));
                syntax.built(&own.name, &parts.collect::<Vec<_>>())
            }));
        }
    }
    if language.has_terms() {
        out.push(format!(
            "(** [A] with the terms [ts] for its first variables. Its others become [d], [d + 1] and so on. *)\n\
             Definition instance (ts : list term) (d : nat) (A : formula) := subst (fold_right scons (shift d) ts) A.\n\
             Local Set Warnings \"-postfix-notation-not-level-1\".\n\
             Notation \"A .[ t ]\" := (instance [t] 0 A) (at level 2, left associativity, format \"A .[ t ]\") : {}_scope.\n",
            syntax.scope_key()
        ));
    }
    out
}
