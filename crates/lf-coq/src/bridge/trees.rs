//! The translation of each type into trees, that it is faithful, and the tactic that computes it.

use super::{arguments, by_recursion, cases};
use crate::language::{ATOM, Base, Constructor, FORMULA, Slot};
use crate::syntax::{Syntax, applied};
use crate::trusted::{mutual, relation};
use lf_kernel::Holds;

pub(super) fn translations(syntax: &Syntax) -> String {
    let language = &syntax.language;
    let arm = |own: &Constructor| {
        let names = arguments("x", own);
        let parts: Vec<String> =
            own.arguments.iter().zip(&names).map(|(&slot, name)| syntax.tree(slot, name)).collect();
        let body = own
            .symbol
            .map_or(parts.concat(), |symbol| format!("Node {symbol} [{}]", parts.join("; ")));
        format!("  | {} => {body}\n", applied(&own.name, names))
    };
    let function = |&at: &usize| {
        let own = &language.types[at];
        let arms: String = own.constructors.iter().map(arm).collect();
        format!("tree_of_{} (a : {}) : tree := match a with\n{arms}  end", own.stem, own.name)
    };
    let keyword =
        |group: &[usize]| if language.is_recursive(group) { "Fixpoint" } else { "Definition" };
    language
        .groups()
        .iter()
        .map(|group| mutual(keyword(group), group.iter().map(function)))
        .collect()
}

/// That the translation of a value is faithful.
fn is_faithful(syntax: &Syntax, slot: Slot, value: &str) -> String {
    let base = match slot.base {
        Base::Number => "faithful_number".into(),
        Base::Name(stock @ 1..) => format!("(faithful_name {stock})"),
        base => format!("faithful_{}", syntax.language.stem(base)),
    };
    let lemma = match (slot.holds, syntax.language.has_multisets(slot.base)) {
        (Holds::Optional, _) => return format!("faithful_option {value} {base}"),
        (Holds::Multiset, true) => "faithful_bag",
        (Holds::Multiset, false) => "faithful_multiset",
        (Holds::List, true) => "faithful_row",
        (Holds::List, false) => "faithful_list",
        _ => return format!("{base} {value}"),
    };
    format!("{lemma} (all_in {base} {value})")
}

pub(super) fn faithful(syntax: &Syntax) -> String {
    let language = &syntax.language;
    let same = |at| relation(syntax, Slot::one(Base::Type(at)));
    let statement = |at: usize| {
        let stem = &language.types[at].stem;
        [
            format!("faithful_{stem}"),
            format!("faithful {} tree_of_{stem} a", same(at).unwrap_or("eq".into())),
        ]
    };
    let case = |at: usize, own: &Constructor| {
        let within = &language.types[at];
        let parts = own.arguments.iter().zip(arguments("x", own)).zip(arguments("F", own));
        let facts: String = parts
            .map(|((&slot, x), f)| {
                format!("pose proof ({}) as {f}. ", is_faithful(syntax, slot, &x))
            })
            .collect();
        let by_parts: String =
            arguments("F", own).iter().map(|own| format!("|now apply {own}")).collect();
        let forwards = match (same(at), own.symbol) {
            (None, _) => "now intros <-".into(),
            (_, None) => "now inversion 1".into(),
            (_, Some(symbol)) => format!(
                "inversion_clear 1; apply (equivalent_parts {symbol} _ _ eq_refl); repeat apply conj; first [exact Logic.I|reflexivity{by_parts}]"
            ),
        };
        let taken_apart = match own.symbol {
            None => "rename H into H1".into(),
            Some(symbol) => {
                format!(
                    "apply (equivalent_parts {symbol} _ _ eq_refl) in H as {}",
                    pattern(&arguments("H", own))
                )
            }
        };
        let uses: String = (1..=own.arguments.len())
            .map(|at| format!("apply (proj2 (F{at} _)) in H{at}. "))
            .collect();
        let branch = |other: &Constructor| {
            if other.name == own.name { "idtac" } else { "other_constructor H" }
        };
        let branches: Vec<&str> = within.constructors.iter().map(branch).collect();
        format!(
            "{facts}intros b. split; [{forwards}|]. {}; intros H; [{}].\n      {taken_apart}. {uses}subst. now constructor.",
            cases("b", within, "y"),
            branches.join(" | "),
        )
    };
    let groups = language.groups().into_iter().filter(|group| !language.is_layer(group[0]));
    groups.map(|group| by_recursion(syntax, &group, statement, case)).collect()
}

/// The pattern that takes a proof of `all_of` apart.
pub(super) fn pattern(names: &[String]) -> String {
    if names.is_empty() { "_".into() } else { format!("({} & _)", names.join(" & ")) }
}

/// That the translation commutes with duals, terms and contexts, and the tactic `translated`, which
/// proves that a schema means a translation.
pub(super) fn operations(syntax: &Syntax) -> String {
    let language = &syntax.language;
    let functions = applied("", language.types.iter().map(|own| format!("tree_of_{}", own.stem)));
    let (mut out, mut kept, mut laws) = (String::new(), functions.clone(), String::new());
    if syntax.calculus().has_duals() {
        let statement =
            |_| ["mirrored".into(), "tree_of_formula (dual a) = mirror (tree_of_formula a)".into()];
        out += &by_recursion(syntax, &[FORMULA], statement, |_, own| match own.arguments.first() {
            Some(first) if first.base == Base::Type(ATOM) => "destruct x1; reflexivity.".into(),
            _ => {
                let parts =
                    arguments("x", own).into_iter().map(|own| format!("in_parts (mirrored {own})"));
                format!(
                    "exact (f_equal (Node (opposite {})) {}).",
                    own.symbol.map_or(String::new(), |own| own.to_string()),
                    super::nested(parts, "eq_refl")
                )
            }
        });
        (kept, laws) = (kept + " dual", laws + " || rewrite mirrored");
    }
    if language.has_terms() {
        out += "Lemma instance_tree ts d A :\n  \
            tree_of_formula (instance ts d A) = substitute (explicit 0 d (map tree_of_term ts)) (tree_of_formula A).\n\
            Proof. apply substituted_0_in_formula, translates_explicit. Qed.\n";
        (kept, laws) = (
            kept + " instance subst_term shift tree_of_term",
            laws + " || rewrite instance_tree || rewrite shift_term_tree",
        );
    }
    let lists = "rewrite map_app || rewrite map_map || rewrite map_repeat || rewrite members_map";
    let compute = format!(
        "(progress (unfold optional, counted, collected; cbn [map app members {functions}]))"
    );
    let mut inside = String::new();
    for hole in &language.holes {
        let (plug, layer) =
            (language.plug(hole.class), &language.types[language.rows[hole.row].within].stem);
        let tree = syntax.translation(Slot::one(language.base(hole.class)));
        out += &format!(
            "Lemma {plug}_tree G a : {tree} ({plug} G a) = fill_in (Node Row (map tree_of_{layer} G)) ({tree} a).\n\
             Proof.\n  revert G a. apply (by_layers {tree}). intros [] hole; cbn [tree_of_{layer}]; unfold surround, layer_path, layer_table; \
             cbn [nth along]; unfold select, join;\n  \
             repeat ({compute} || (progress cbn [nth flat_map members_of Bool.eqb]) || {lists} || rewrite app_nil_r); reflexivity.\nQed.\n"
        );
        if let Some(same) = relation(syntax, Slot::one(language.base(hole.class))) {
            let faithful = format!("faithful_{}", language.stem(language.base(hole.class)));
            out += &format!(
                "Lemma {plug}_same G a b : {same} a b -> {same} ({plug} G a) ({plug} G b).\n\
                 Proof. intros H%{faithful}. apply {faithful}. rewrite !{plug}_tree. now apply fill_in_equivalent. Qed.\n"
            );
            inside += &format!("apply {plug}_same | ");
        }
        (kept, laws) = (format!("{kept} {plug}"), format!("{laws} || rewrite {plug}_tree"));
    }
    let has_relation =
        |&at: &usize| !language.is_layer(at) && language.has_multisets(Base::Type(at));
    let unchanged =
        |at: usize| format!("exact (proj2 (faithful_{} _ _) eq_refl) | ", language.types[at].stem);
    let unchanged: String = (0..language.types.len()).filter(has_relation).map(unchanged).collect();
    out + &format!(
        "Ltac exchanged := rearranged ltac:(first [{unchanged}fail]) ltac:(first [{inside}constructor]).\n\
         Ltac translated :=\n  \
         lazy -[app map repeat members option_map mirror substitute explicit fill_in {kept}];\n  \
         repeat ({compute} || {lists}{laws});\n  reflexivity.\n"
    )
}
