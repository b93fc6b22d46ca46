//! That the translation keeps free names, and commutes with substitution for them.

use super::{arguments, by_recursion, nested};
use crate::language::{Base, Constructor, Members, Range, Slot};
use crate::syntax::{Syntax, applied, bracketed};
use lf_kernel::Holds;

impl Syntax<'_> {
    /// Whether the lemma on the free names of this type speaks of any number of binders.
    fn is_under_binders(&self, base: Base) -> bool {
        self.has_depth(0, base)
    }

    /// That the tree of a value under `depth` binders has the free names that the value has.
    pub(super) fn has_same_names(
        &self,
        stock: usize,
        slot: Slot,
        depth: &str,
        value: &str,
    ) -> String {
        let depth =
            if slot.holds == Holds::Abstraction { format!("(S {depth})") } else { depth.into() };
        let tree = self.translation(Slot::one(slot.base));
        let base = match slot.base {
            _ if slot == Slot::COUNT => return format!("(names_in_count {stock} {depth} {value})"),
            Base::Name(0) if stock > 0 => format!("(no_names_in_term {} {depth})", stock - 1),
            Base::Number | Base::Name(1..) => {
                let names = if slot.base == Base::Name(stock) { "[x]" } else { "[]" };
                format!("(fun x => eq_refl : free_names {stock} {depth} ({tree} x) = {names})")
            }
            base => {
                let lemma = format!("names_{stock}_in_{}", self.language.stem(base));
                format!("({})", applied(&lemma, self.is_under_binders(base).then_some(depth)))
            }
        };
        let is_bag = slot.holds == Holds::Multiset;
        match (slot.holds, self.language.has_names(slot.base, stock)) {
            (Holds::One | Holds::Abstraction, _) => format!("({base} {value})"),
            (Holds::Optional, true) => format!("(names_in_option (f := {tree}) {value} {base})"),
            (Holds::Optional, false) => {
                format!("(names_in_no_option (f := {tree}) {value} {base})")
            }
            (_, true) => format!("(names_in_all (f := {tree}) {is_bag} (all_in {base} {value}))"),
            (_, false) => format!("(names_in_none (f := {tree}) {is_bag} (all_in {base} {value}))"),
        }
    }

    fn images(&self, stock: usize) -> String {
        format!("(fun n => {})", self.tree(Slot::one(Base::Name(stock)), "(sigma n)"))
    }

    /// The assignment of trees that `sigma` stands for.
    fn assignment(&self, stock: usize) -> String {
        format!("(renamed {stock} {})", self.images(stock))
    }

    /// That translation commutes with `sigma` on a value. Under binders, `H` says that `f` translates it.
    fn commutes(&self, stock: usize, slot: Slot, is_inner: bool, value: &str) -> String {
        let (tree, assignment) = (self.translation(Slot::one(slot.base)), self.assignment(stock));
        let lemma = match slot.base {
            Base::Name(0) => "substituted_term".into(),
            base => format!("substituted_{stock}_in_{}", self.language.stem(base)),
        };
        let base = match slot.base {
            Base::Number => return "eq_refl".into(),
            base if !self.language.has_names(base, stock) => {
                return format!(
                    "(unchanged {stock} {} {} {})",
                    self.images(stock),
                    self.tree(slot, value),
                    self.has_same_names(stock, slot, "0", value)
                );
            }
            Base::Name(1..) => format!(
                "(fun x => eq_refl : {tree} (sigma x) = substitute {assignment} ({tree} x))"
            ),
            _ if slot.holds == Holds::Abstraction => {
                format!("({lemma} (up sigma) (lifted f) (translates_up sigma f H))")
            }
            _ if is_inner => format!("({lemma} sigma f H)"),
            base if self.has_depth(stock, base) => {
                format!("({lemma} sigma {assignment} (fun _ => eq_refl))")
            }
            _ => format!("({lemma} sigma)"),
        };
        match slot.holds {
            Holds::One | Holds::Abstraction => format!("({base} {value})"),
            Holds::Optional => format!("(substituted_option (f := {tree}) {value} {base})"),
            holds => format!(
                "(substituted_all (f := {tree}) {} (all_in {base} {value}))",
                holds == Holds::Multiset
            ),
        }
    }

    /// That translation commutes with `sigma` on a constructor with these arguments.
    fn all_commute(
        &self,
        stock: usize,
        is_inner: bool,
        constructor: &Constructor,
        values: &[String],
    ) -> String {
        let parts = constructor
            .arguments
            .iter()
            .zip(values)
            .map(|(&slot, own)| self.commutes(stock, slot, is_inner, own));
        match constructor.symbol {
            Some(symbol) => format!(
                "(f_equal (Node {symbol}) {})",
                nested(parts.map(|own| format!("in_parts {own}")), "eq_refl")
            ),
            None => parts.collect(),
        }
    }

    /// Proves that `sigma` keeps a sequent with the zones `z1`, `z2` and so on derivable at height `h`.
    pub(crate) fn by_substitution(&self, stock: usize) -> String {
        let (zones, own) =
            (self.zone_names(), &self.language.types[self.language.zones].constructors[0]);
        let images = own
            .arguments
            .iter()
            .zip(&zones)
            .map(|(&slot, zone)| bracketed(self.substituted(stock, slot, zone)));
        let names = Range::one(Members::Names(stock));
        format!(
            "exact (substituted _ _ same_derivability {} h ({}) ({}) (renamed_sorted {stock} _ (fun n => {})) {}).",
            self.assignment(stock),
            applied("Zones", &zones),
            applied("Zones", images),
            self.is_member(names, &[], "(sigma n)", ""),
            self.all_commute(stock, false, own, &zones),
        )
    }
}

fn free_names(syntax: &Syntax, stock: usize, group: &[usize]) -> String {
    let (binder, depth) =
        if syntax.is_under_binders(Base::Type(group[0])) { (" (k : nat)", "k") } else { ("", "0") };
    let statement = |at: usize| {
        let (slot, stem) = (Slot::one(Base::Type(at)), &syntax.language.types[at].stem);
        let names = syntax.free_names(stock, slot, depth, "a").unwrap_or("[]".into());
        [
            format!("names_{stock}_in_{stem}{binder}"),
            format!("free_names {stock} {depth} (tree_of_{stem} a) = {names}"),
        ]
    };
    by_recursion(syntax, group, statement, |_, own| {
        let parts = own
            .arguments
            .iter()
            .zip(arguments("x", own))
            .map(|(&slot, x)| syntax.has_same_names(stock, slot, depth, &x));
        match own.symbol {
            Some(_) => format!(
                "same_names {}.",
                nested(parts.map(|own| format!("in_turn {own}")), "(eq_refl (@nil nat))")
            ),
            None => format!("exact {}.", parts.collect::<String>()),
        }
    })
}

fn substitution(syntax: &Syntax, stock: usize, group: &[usize]) -> String {
    let is_inner = syntax.has_depth(stock, Base::Type(group[0]));
    let (binders, assignment) = match is_inner {
        true => ("sigma f (H : translates sigma f)", "f".into()),
        false => ("sigma", syntax.assignment(stock)),
    };
    let statement = |at: usize| {
        let (stem, image) = (
            &syntax.language.types[at].stem,
            syntax.substituted(stock, Slot::one(Base::Type(at)), "a"),
        );
        let says = format!("tree_of_{stem} ({image}) = substitute {assignment} (tree_of_{stem} a)");
        [format!("substituted_{stock}_in_{stem} {binders}"), says]
    };
    by_recursion(syntax, group, statement, |_, own| {
        format!("exact {}.", syntax.all_commute(stock, is_inner, own, &arguments("x", own)))
    })
}

pub(super) fn lemmas(syntax: &Syntax) -> String {
    let (language, mut out) = (&syntax.language, String::new());
    for stock in language.used_stocks() {
        for group in language.groups().iter().filter(|group| group[0] != language.zones) {
            out += &free_names(syntax, stock, group);
            if !language.is_layer(group[0]) && language.has_names(Base::Type(group[0]), stock) {
                out += &substitution(syntax, stock, group);
            }
        }
    }
    out
}
