//! Derivability: a constructor for each rule, and one for exchange.

use super::types::quoted;
use super::{mutual, parts};
use crate::language::{Base, Constructor, Slot};
use crate::syntax::{Syntax, applied, bracketed};
use lf_kernel::Holds;

/// What exchange allows between two values, if it allows anything.
pub(crate) fn relation(syntax: &Syntax, slot: Slot) -> Option<String> {
    let inner = syntax
        .language
        .has_multisets(slot.base)
        .then(|| format!("same_{}", syntax.language.stem(slot.base)));
    match (slot.holds, inner) {
        (Holds::Multiset, None) => Some("Permutation".into()),
        (Holds::Multiset, Some(inner)) => Some(format!("up_to_order {inner}")),
        (Holds::List, Some(inner)) => Some(format!("Forall2 {inner}")),
        (_, inner) => inner,
    }
}

/// The binders, the conditions and the new parts of an exchange on these parts.
fn exchanged(
    syntax: &Syntax,
    parts: &[String],
    slots: &[Slot],
) -> (Vec<String>, String, Vec<String>) {
    let (mut binders, mut conditions, mut changed) =
        (parts.to_vec(), String::new(), parts.to_vec());
    for (at, &slot) in slots.iter().enumerate() {
        if let Some(relation) = relation(syntax, slot) {
            changed[at].push('\'');
            binders.push(changed[at].clone());
            conditions += &format!("{relation} {} {} -> ", parts[at], changed[at]);
        }
    }
    (binders, conditions, changed)
}

pub(super) fn exchange(syntax: &Syntax, group: &[usize]) -> Option<String> {
    let relation = |&at: &usize| {
        let own = &syntax.language.types[at];
        let same = format!("same_{}", own.stem);
        let constructor = |(at, constructor): (usize, &Constructor)| {
            let (binders, conditions, changed) =
                exchanged(syntax, &parts(constructor), &constructor.arguments);
            let sides = [parts(constructor), changed]
                .map(|own| bracketed(syntax.built(&constructor.name, &own)));
            format!(
                "\n| {} : {conditions}{}",
                applied(&format!("{same}_{at}"), binders),
                applied(&same, sides)
            )
        };
        let constructors: String = (1..).zip(&own.constructors).map(constructor).collect();
        format!("{same} : {0} -> {0} -> Prop :={constructors}", own.name)
    };
    syntax
        .language
        .has_multisets(Base::Type(group[0]))
        .then(|| mutual("Inductive", group.iter().map(relation)))
}

/// For each type with multisets inside, when two values differ only in the order within them.
pub(super) fn exchanges(syntax: &Syntax) -> Vec<String> {
    let language = &syntax.language;
    let groups = language
        .groups()
        .into_iter()
        .filter(|group| group[0] != language.zones && !language.is_layer(group[0]));
    groups.filter_map(|group| exchange(syntax, &group)).collect()
}

pub(super) fn levels(parts: &[String]) -> String {
    parts.iter().map(|part| format!(", {part} at level 99")).collect()
}

pub(super) fn derivability(syntax: &Syntax) -> String {
    let (language, zones) = (&syntax.language, syntax.zone_names());
    let (frame, arguments) = (syntax.frame(&zones), zones.join(" "));
    // Each way to write a sequent, with its parts and what it stands for.
    let mut frames = vec![(frame.clone(), zones.clone(), arguments.clone())];
    for own in language.types.iter().flat_map(|own| &own.constructors) {
        frames.extend(syntax.judgement(&own.name).map(|pattern| {
            let written = quoted(&format!("⟨ {} ⟩", pattern.on(&parts(own))));
            (written, parts(own), format!("({})", applied(&own.name, parts(own))))
        }));
    }
    let mut out = String::new();
    for (frame, parts, _) in &frames {
        let levels = levels(parts);
        out += &format!(
            "Reserved Notation \"{frame}≤ h\" (at level 0{levels}, h at level 69).\n\
             Reserved Notation \"{frame}\" (at level 0{levels}).\n"
        );
    }
    let types: String =
        language.zone_slots().iter().map(|&slot| language.type_name(slot) + " -> ").collect();
    out += &format!(
        "\n(** The sequent has a derivation of height at most [h]. *)\n\
         Inductive derivable_in : nat -> {types}Prop :="
    );
    for (rule, name) in syntax.calculus().rules().iter().zip(&syntax.rules) {
        out += &format!("\n| rule_{name} {}", syntax.rule(&rule.as_claim()));
    }
    let (binders, conditions, changed) = exchanged(syntax, &zones, language.zone_slots());
    if !conditions.is_empty() {
        out += &format!(
            "\n(** Lists stand for multisets: their order is free, and costs no height. *)\n\
             | exchange h {} :\n    {}\n    {frame}≤ h -> {}≤ h",
            binders.join(" "),
            conditions.trim_end(),
            syntax.frame(&changed),
        );
    }
    let key = syntax.scope_key();
    let bounded = |(frame, _, meant): &(String, _, String)| {
        format!("\"{frame}≤ h\" := (derivable_in h {meant}) : {key}_scope")
    };
    out +=
        &format!("\nwhere {}.\n\n", frames.iter().map(bounded).collect::<Vec<_>>().join("\nand "));
    out += &format!("Definition derivable {arguments} := exists h, {frame}≤ h.\n");
    for (frame, _, meant) in &frames {
        out += &format!("Notation \"{frame}\" := (derivable {meant}) : {key}_scope.\n");
    }
    out
}
