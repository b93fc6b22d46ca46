//! The opening of a proof: what the induction is on, and what it rests on.

use super::claims::{claim_names, partners};
use super::ranges::{named, zone};
use super::{Span, Text, listed, text};
use lf_kernel::{Claim, Component, Name, Proof, Proved, Reason, Sequent, Sort, Step};
use std::collections::BTreeMap;

/// The label of a step by the substitution lemma.
pub(super) const SUBSTITUTION: &str = "Subst";

pub(super) fn substitution_lemma() -> Text {
    let [t, y] = ["t", "y"].map(|letter| Span::Height(letter.into()));
    text![
        "The substitution lemma, which holds in every calculus, says that replacing a name ",
        y.clone(),
        " throughout by any name or term ",
        t.clone(),
        " keeps a sequent derivable at the same height. By it an eigenvariable is new to the whole \
         case, and a step marked ",
        SUBSTITUTION,
        " [",
        t,
        "/",
        y,
        "] replaces one.",
    ]
}

/// The leaves of a tree of cases, in order.
pub(crate) fn leaves(proof: &Proof) -> Vec<&Proof> {
    match proof {
        Proof::Steps(_) | Proof::Open => vec![proof],
        _ => proof.branches().into_iter().flat_map(leaves).collect(),
    }
}

fn mentions(proof: &Proof, name: &Name) -> bool {
    let is_it = |step: &Step| matches!(&step.reason, Reason::Lemma(own) if own == name);
    leaves(proof).iter().any(|leaf| matches!(leaf, Proof::Steps(steps) if steps.iter().any(is_it)))
}

/// What the induction is on, and that it uses these lemmas.
pub(crate) fn method(proved: &Proved, lemmas: Text) -> Text {
    let (theorem, partners) = (proved.theorem(), partners(proved));
    let mut method = match &theorem.proof {
        proof if !partners.is_empty() || mentions(proof, &theorem.claim.name) => {
            let weights = &proved.group().weights;
            let mut sentence = text!["By induction on ", measure(proved)];
            if !partners.is_empty() {
                sentence.push(text![", simultaneously with ", claim_names(partners.clone())]);
            }
            let weighs = |own: &_| matches!(own, Component::Weight(_) | Component::Multiset(_));
            if theorem.measure.components().iter().any(weighs) && !weights.is_empty() {
                sentence.push(weight_definition(weights));
            }
            text![sentence, ".", ranks(proved)]
        }
        Proof::ByLastRule { cases, .. } if cases.is_empty() => {
            text!["No rule concludes the premise, so there is nothing to prove."]
        }
        Proof::ByLastRule { .. } => text!["By cases on the last rule."],
        Proof::ByShape { variable, .. } => {
            text!["By cases on ", named(variable), "."]
        }
        Proof::ByMembership(cases) => {
            let zone = zone(&theorem.claim.conclusion, cases.zone);
            text!["By cases on whether ", &cases.formula, " is in ", zone, "."]
        }
        _ => text!["Directly."],
    };
    if !lemmas.0.is_empty() {
        method.push(text![" The proof uses ", lemmas, "."]);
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

/// The rank of each member of the group at this position of its measure, unless they all agree.
fn ranks_at(proved: &Proved, position: usize) -> Option<BTreeMap<u16, Vec<&Name>>> {
    let mut ranks: BTreeMap<u16, Vec<&Name>> = BTreeMap::new();
    for theorem in &proved.group().theorems {
        if let Some(Component::Rank(rank)) = theorem.measure.components().get(position) {
            ranks.entry(*rank).or_default().push(&theorem.claim.name);
        }
    }
    (ranks.len() > 1).then_some(ranks)
}

fn measure(proved: &Proved) -> Text {
    let theorem = proved.theorem();
    let weight = if proved.group().weights.is_empty() { "size" } else { "weight" };
    let conclusion = &theorem.claim.conclusion;
    let mut rank_words = ["the rank of the claim", "its next rank"].into_iter();
    let words = |(at, component): (usize, &Component)| match component {
        Component::Weight(formula) => Some(text![format!("the {weight} of "), formula]),
        Component::Multiset(counts) => Some(multiset(conclusion, counts, weight)),
        Component::Missing { connective, zone: at } => Some(text![
            "the number of subformulas of the conclusion that start with ",
            Span::Connective(connective.clone()),
            " and are not in ",
            zone(conclusion, *at),
        ]),
        Component::Length(count) if count.sort == Sort::Count => Some(text![named(count)]),
        Component::Length(context) => {
            let members = if context.is_usual() { "formulas in " } else { "members of " };
            Some(text!["the number of ", members, named(context)])
        }
        Component::Rank(_) if ranks_at(proved, at).is_some() => {
            Some(text![rank_words.next().unwrap_or("its next rank")])
        }
        Component::Rank(0) => None,
        // It is compared with the sizes that other claims of the group have here.
        Component::Rank(number) => {
            let others = proved.group().theorems.iter().map(|own| own.measure.components());
            let is_size = { others }.any(|own| !matches!(own.get(at), Some(Component::Rank(_))));
            is_size.then(|| text![format!("the number {number}")])
        }
        Component::Heights => match theorem.claim.premises.len() {
            0 => None,
            1 => Some(text!["the height of the derivation of the premise"]),
            _ => Some(text!["the sum of the heights of the premises"]),
        },
        _ => Some(text!["a further measure"]),
    };
    let components = theorem.measure.components();
    let words = components.iter().enumerate().filter_map(words);
    let words = words.reduce(|all, next| text![all, ", then on ", next]);
    words.unwrap_or_else(|| text!["the measure of the group"])
}

/// "the sizes of the formulas in the conclusion (in the multiset order, with C counted twice)".
fn multiset(conclusion: &Sequent, counts: &[u16], weight: &str) -> Text {
    let remark = |at: usize| {
        let words = match counts.get(at).copied().unwrap_or(0) {
            0 => " left out".to_owned(),
            1 => return None,
            2 => " counted twice".to_owned(),
            count => format!(" counted {count} times"),
        };
        Some(text![zone(conclusion, at), words])
    };
    let remarks = listed((0..conclusion.0.len()).filter_map(remark));
    let with = if remarks.0.is_empty() { "" } else { ", with " };
    let lead = format!("the {weight}s of the formulas in the conclusion (in the multiset order");
    text![lead, with, remarks, ")"]
}

/// A further sentence for each rank that orders the claims of the group.
fn ranks(proved: &Proved) -> Text {
    let components = proved.theorem().measure.components();
    let positions =
        (0..components.len()).filter(|&at| matches!(components[at], Component::Rank(_)));
    let mut sentences = Text::default();
    for ranks in positions.filter_map(|at| ranks_at(proved, at)) {
        let lead = if sentences.0.is_empty() { " The rank is " } else { " The next rank is " };
        let clauses = ranks
            .into_iter()
            .map(|(rank, names)| text![format!("{rank} for "), claim_names(names)]);
        let clauses = clauses.reduce(|all, next| text![all, "; ", next]);
        sentences.push(text![lead, clauses.unwrap_or_default(), "."]);
    }
    sentences
}

fn weight_definition(weights: &BTreeMap<Name, u16>) -> Text {
    let adds = |(symbol, weight): (&Name, &u16)| {
        text![Span::Connective(symbol.clone()), format!(" adds {weight}")]
    };
    let others = text!["any other connective adds 1"];
    text![". An atom weighs 1, ", listed(weights.iter().map(adds).chain([others]))]
}
