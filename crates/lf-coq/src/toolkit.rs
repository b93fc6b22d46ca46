//! What a development on top of a file needs beside the theorems: more height, substitution, and exchange.

use crate::language::Base;
use crate::syntax::{Syntax, applied};

/// The name, the statement and the proof of each lemma that holds of every calculus.
pub(crate) fn lemmas(syntax: &Syntax) -> Vec<[String; 3]> {
    let (language, zones) = (&syntax.language, syntax.zone_names());
    let slots = language.zone_slots();
    let binders: String = zones
        .iter()
        .zip(slots)
        .map(|(zone, &slot)| format!(" ({zone} : {})", language.type_name(slot)))
        .collect();
    let (frame, arguments) = (syntax.frame(&zones), applied("", &zones));
    let mut lemmas = vec![[
        "height_monotone".into(),
        format!("forall (h k : nat){binders},\n  {frame}≤ h -> h <= k -> {frame}≤ k"),
        format!(
            "intros h k {arguments}. exact (monotone _ _ same_derivability h k (Zones {arguments}))."
        ),
    ]];
    for stock in language.used_stocks() {
        let names = language.stem(Base::Name(stock));
        let images: Vec<String> = slots
            .iter()
            .zip(&zones)
            .map(|(&slot, zone)| syntax.substituted(stock, slot, zone))
            .collect();
        lemmas.push([
            format!("substitution_for_{names}"),
            format!(
                "forall (h : nat) (sigma : nat -> {names}){binders},\n  {frame}≤ h -> {}≤ h",
                syntax.frame(&images)
            ),
            format!("intros h sigma {arguments}. {}", syntax.by_substitution(stock)),
        ]);
    }
    lemmas
}

/// The tactics for exchange. A calculus without a multiset has no exchange.
pub(crate) fn exchange(syntax: &Syntax) -> &'static str {
    match syntax.language.has_multisets(Base::Type(syntax.language.zones)) {
        true => include_str!("coq/tactics.v"),
        false => "",
    }
}
