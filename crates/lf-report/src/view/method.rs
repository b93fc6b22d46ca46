//! The opening of a proof: what the induction is on, and what it rests on.

use super::claims::{claim_names, partners};
use super::naming::as_item;
use super::{Span, Text, listed, text};
use lf_kernel::{Claim, Measure, Name, Proof, Proved, Reason, Sort};
use std::collections::BTreeMap;

fn mentions(proof: &Proof, name: &Name) -> bool {
    match proof {
        Proof::Steps(steps) => steps.iter().any(|step| step.reason == Reason::Lemma(name.clone())),
        Proof::ByLastRule { cases, .. } => cases.iter().any(|case| mentions(&case.proof, name)),
        Proof::ByShape { cases, .. } => cases.iter().any(|case| mentions(&case.proof, name)),
        _ => false,
    }
}

/// What the induction is on, and what it uses.
pub(crate) fn method(proved: &Proved) -> Text {
    let (theorem, partners) = (proved.theorem(), partners(proved));
    let mut method = match &theorem.proof {
        proof if !partners.is_empty() || mentions(proof, &theorem.claim.name) => {
            let weights = &proved.group().weights;
            let mut sentence = text!["By induction on ", measure(proved)];
            if !partners.is_empty() {
                sentence.push(text![", simultaneously with ", claim_names(partners.clone())]);
            }
            if theorem.measure.weighed().is_some() && !weights.is_empty() {
                sentence.push(weight_definition(weights));
            }
            text![sentence, "."]
        }
        Proof::ByLastRule { cases, .. } if cases.is_empty() => {
            text!["No rule concludes the premise, so there is nothing to prove."]
        }
        Proof::ByLastRule { .. } => text!["By cases on the last rule."],
        Proof::ByShape { variable, .. } => {
            text!["By cases on ", Span::Items(vec![as_item(variable)]), "."]
        }
        _ => text!["Directly."],
    };
    let used: Vec<&Name> = proved.uses().iter().filter(|name| !partners.contains(name)).collect();
    if !used.is_empty() {
        method.push(text![" The proof uses ", claim_names(used), "."]);
    }
    text![method, assumptions(proved.assumes())]
}

/// A further sentence that names what is taken on trust, if anything is.
pub(crate) fn assumptions(assumes: &[Claim]) -> Text {
    if assumes.is_empty() {
        return Text::default();
    }
    text![" It rests on the assumption of ", claim_names(assumes.iter().map(|c| &c.name)), "."]
}

fn measure(proved: &Proved) -> Text {
    let theorem = proved.theorem();
    let heights = match theorem.claim.premises.len() {
        0 => None,
        1 => Some("the height of the derivation of the premise"),
        _ => Some("the sum of the heights of the premises"),
    };
    let weight = if proved.group().weights.is_empty() { "the size of " } else { "the weight of " };
    let size = match &theorem.measure {
        Measure::Weight(formula) => text![weight, formula],
        Measure::AboveWeight(formula) => text![weight, formula, " plus one half"],
        Measure::Length(count) if count.sort == Sort::Count => {
            text![Span::Height(count.name.to_string())]
        }
        Measure::Length(context) => {
            text!["the number of formulas in ", Span::Items(vec![as_item(context)])]
        }
        _ => return text![heights.unwrap_or("the measure of the group")],
    };
    text![size, heights.map(|heights| format!(", then on {heights}")).unwrap_or_default()]
}

fn weight_definition(weights: &BTreeMap<Name, u16>) -> Text {
    let adds = |(symbol, weight): (&Name, &u16)| {
        text![Span::Connective(symbol.clone()), format!(" adds {weight}")]
    };
    let others = text!["any other connective adds 1"];
    text![". An atom weighs 1, ", listed(weights.iter().map(adds).chain([others]))]
}
