//! The types of a calculus, with their notations, duals, classes and contexts.

use super::{mutual, parts};
use crate::language::{ATOM, Base, Constructor, FORMULA, Hole, Layer, Members, Range, Slot};
use crate::syntax::{Syntax, applied, bracketed};
use crate::writer::{HOLE, Writer};
use lf_kernel::Head;
use std::collections::BTreeSet;

pub(super) fn inductive(syntax: &Syntax, group: &[usize]) -> String {
    let constructor =
        |own: &Constructor| format!("{}{}", own.name, syntax.binders(&parts(own), &own.arguments));
    let definition = |&at: &usize| {
        let own = &syntax.language.types[at];
        let constructors: Vec<String> = own.constructors.iter().map(constructor).collect();
        match at {
            ATOM if constructors.len() <= 2 => format!("atom := {}", constructors.join(" | ")),
            _ => format!("{} : Set :=\n| {}", own.name, constructors.join("\n| ")),
        }
    };
    match syntax.language.types[group[0]].constructors[0].name.is_empty() {
        true => "Definition atom := nat.\n".into(),
        false => mutual("Inductive", group.iter().map(definition)),
    }
}

pub(super) fn types(syntax: &Syntax) -> Vec<String> {
    let language = &syntax.language;
    let label = |stock| format!("Definition {} := nat.\n", language.stem(Base::Name(stock)));
    let groups = language.groups().into_iter().filter(|group| *group != [language.zones]);
    (1..language.stocks.len())
        .map(label)
        .chain(groups.map(|group| inductive(syntax, &group)))
        .collect()
}

pub(super) fn notations(syntax: &Syntax) -> String {
    let key = syntax.scope_key();
    let mut out = format!(
        "Declare Scope {key}_scope.\nDelimit Scope {key}_scope with {key}.\n\
         Bind Scope {key}_scope with formula.\nOpen Scope {key}_scope.\n"
    );
    for constructor in syntax.language.types.iter().flat_map(|own| &own.constructors) {
        let (name, parts) = (&constructor.name, parts(constructor));
        let levels = match syntax.operators.get(name) {
            Some(own) if own.level == 0 => String::new(),
            Some(own) => format!(" (at level {}, {})", own.level, own.associativity),
            None if syntax.patterns.contains_key(name) => {
                format!(" (at level 0{})", super::derivability::levels(&parts))
            }
            None => continue,
        };
        let (written, meant) = (syntax.built(name, &parts), applied(name, &parts));
        out += &format!("Notation \"{}\" := ({meant}){levels} : {key}_scope.\n", quoted(&written));
    }
    out
}

/// The text of a notation, in which a token with letters must stand in quotes.
pub(super) fn quoted(notation: &str) -> String {
    notation.replace('‹', "'‹").replace('›', "›'")
}

pub(super) fn duals(syntax: &Syntax) -> String {
    let (language, grammar) = (&syntax.language, syntax.calculus().grammar());
    let name = |head: &Head| language.constructor(head).map(|own| own.1);
    let flip = |head: &Head| {
        let Head::Atom(stock, is_dual) = head else { return None };
        let (own, other) = (name(head)?, name(&Head::Atom(stock.clone(), !is_dual))?);
        Some(format!("{} => {}", applied(&own.name, parts(own)), applied(&other.name, parts(own))))
    };
    let flips: Vec<String> =
        grammar.productions(grammar.atoms()).iter().filter_map(|own| flip(&own.head)).collect();
    let flips = match flips.len() {
        2 => format!(" match p with {} end", flips.join(" | ")),
        _ => format!("\n  match p with\n  | {}\n  end", flips.join("\n  | ")),
    };
    let keyword = if language.is_recursive(&[FORMULA]) { "Fixpoint" } else { "Definition" };
    let mut out = format!(
        "Definition flip p :={flips}.\n\n\
         {keyword} dual (F : formula) : formula :=\n  match F with\n  | Atom p => Atom (flip p)\n"
    );
    for connective in syntax.calculus().connectives() {
        let partner = connective.dual.as_ref().unwrap_or(&connective.symbol);
        let [Some(own), Some(partner)] =
            [&connective.symbol, partner].map(|s| name(&Head::Symbol(s.clone())))
        else {
            continue;
        };
        let dual = |part| match syntax.operators.contains_key(&partner.name) {
            true => format!("dual {part}"),
            false => format!("(dual {part})"),
        };
        let duals: Vec<String> = parts(own).iter().map(dual).collect();
        out += &format!(
            "  | {} => {}\n",
            syntax.built(&own.name, &parts(own)),
            syntax.built(&partner.name, &duals)
        );
    }
    out + "  end.\n"
}

/// The constructor of a predicate for the members that `build` makes of parts in these classes.
fn production(
    syntax: &Syntax,
    predicate: &str,
    (names, ranges): (&[String], &[Range]),
    build: impl Fn(&[Slot]) -> String,
) -> String {
    let language = &syntax.language;
    let slots: Vec<Slot> = ranges.iter().map(|&range| language.slot(range)).collect();
    let condition = |(name, &range): (&String, &Range)| {
        Some(format!("{} {name} -> ", language.predicate(range)?))
    };
    let conditions: String = names.iter().zip(ranges).filter_map(condition).collect();
    format!(
        "{} : {conditions}{predicate} {}",
        syntax.binders(names, &slots),
        bracketed(build(&slots))
    )
}

fn class(syntax: &Syntax, at: usize) -> Option<String> {
    let (language, row) = (&syntax.language, &syntax.language.rows[at]);
    let (predicate, base) = (row.predicate.as_ref()?, Base::Type(row.within));
    let embedded = row.embedded.map(|inner| {
        let build = |slots: &[Slot]| syntax.embedded("A".into(), slots[0].base, base);
        production(syntax, predicate, (&["A".into()], &[Range::one(Members::Row(inner))]), build)
    });
    let own = language.own_productions(at).into_iter().map(|(constructor, ranges)| {
        let names = parts(constructor);
        let build = |slots: &[Slot]| {
            let parts = names.iter().zip(slots).zip(&constructor.arguments);
            let parts = parts.map(|((name, &from), to)| {
                bracketed(syntax.all_embedded(name.clone(), from, to.base))
            });
            syntax.built(&constructor.name, &parts.collect::<Vec<_>>())
        };
        production(syntax, predicate, (&names, ranges), build)
    });
    let constructors = (1..)
        .zip(embedded.into_iter().chain(own))
        .map(|(at, own)| format!("\n| {predicate}_{at}{own}"));
    Some(format!(
        "{predicate} : {} -> Prop :={}",
        language.types[row.within].name,
        constructors.collect::<String>()
    ))
}

/// A predicate for each class that is not a whole type.
pub(super) fn classes(syntax: &Syntax, wanted: &BTreeSet<usize>) -> Vec<String> {
    let family = |rows: &Vec<usize>| {
        let predicates: Vec<String> = rows.iter().filter_map(|&at| class(syntax, at)).collect();
        (!predicates.is_empty()).then(|| mutual("Inductive", predicates.into_iter()))
    };
    syntax.language.families(wanted).iter().filter_map(family).collect()
}

pub(super) fn plugs(syntax: &Syntax) -> Vec<String> {
    let language = &syntax.language;
    let plug = |hole: &Hole| {
        let (base, layers) =
            (language.base(hole.class), &language.types[language.rows[hole.row].within]);
        let arm = |(layer, constructor): (&Layer, &Constructor)| {
            let mut writer = Writer::new(syntax, layer.variables.clone(), &[], usize::MAX);
            writer.gap = base;
            let body = writer.text(base, &layer.term);
            let names = writer.parameters.iter().map(|own| &own.name);
            format!("    | {} => {body}\n", applied(&constructor.name, names))
        };
        let arms: String = hole.layers.iter().zip(&layers.constructors).map(arm).collect();
        let (plug, layer, own) =
            (language.plug(hole.class), &layers.name, language.type_name(Slot::one(base)));
        format!(
            "(** A context is a list of layers around its hole, the outermost first. *)\n\
             Definition {plug} (G : list {layer}) ({HOLE} : {own}) : {own} :=\n  \
             fold_right (fun layer {HOLE} => match layer with\n{arms}    end) {HOLE} G.\n"
        )
    };
    language.holes.iter().map(plug).collect()
}
