//! Tiny calculi, and valid evidence about them for the tests to spoil.

use crate::notation::*;
use lf_kernel::Zone::{Multiset, One};
use lf_kernel::*;

pub const AXIOM: &str = "I: Gamma, p |- p";
pub const BOX_RIGHT: &str = "R: Gamma |- A => Gamma |- #A";
pub const BOX_LEFT: &str = "L: Gamma, A |- C => Gamma, #A |- C";
pub const AND_RIGHT: &str = "AndR: Gamma |- A / Gamma |- B => Gamma |- A & B";

pub fn single(symbols: &str, rules: &[&str]) -> Calculus {
    calculus(symbols, &[Multiset, One], rules)
}

pub fn right_box() -> Calculus {
    single("#", &[AXIOM, BOX_RIGHT])
}

pub fn both_boxes() -> Calculus {
    single("#", &[AXIOM, BOX_RIGHT, BOX_LEFT])
}

pub const WEAKENING: &str = "W: Gamma |- C => Gamma, D |- C";

/// The cases of weakening for the axiom, the right rule and the left rule.
pub fn weakening_cases() -> Vec<RuleCase> {
    let axiom = by(&["Gamma, p, D |- p : rule I : Gamma = Gamma, D"]);
    let right = by(&[
        "Gamma |- A : fact 1",
        "Gamma, D |- A : lemma W 0 : C = A",
        "Gamma, D |- #A : rule R 1 : Gamma = Gamma, D",
    ]);
    let left = by(&[
        "Gamma, A |- C : fact 1",
        "Gamma, A, D |- C : lemma W 0 : Gamma = Gamma, A",
        "Gamma, #A, D |- C : rule L 1 : Gamma = Gamma, D",
    ]);
    vec![
        case("I", "Gamma = Gamma, p; C = p", "", axiom),
        case("R", "C = #A", "", right),
        case("L", "Gamma = Gamma, #A", "", left),
    ]
}

/// Holds in [`both_boxes`].
pub fn weakening() -> Theorem {
    theorem(keeping(WEAKENING), Measure::Heights, last_rule(0, weakening_cases()))
}

pub const IDENTITY: &str = "Id: Gamma, A |- A";

/// Holds in [`both_boxes`].
pub fn identity() -> Theorem {
    let boxed = by(&[
        "Gamma, B |- B : lemma Id : A = B",
        "Gamma, #B |- B : rule L 0 : A = B; C = B",
        "Gamma, #B |- #B : rule R 1 : Gamma = Gamma, #B; A = B",
    ]);
    let proof = shapes("A", [("A = p", by(&["Gamma, p |- p : rule I"])), ("A = #B", boxed)]);
    theorem(claim(IDENTITY), Measure::Weight(formula("A")), proof)
}

/// Weakening by a whole context, from weakening by a formula.
pub fn context_weakening() -> Theorem {
    let longer = by(&[
        "Gamma |- C : fact 0",
        "Gamma, Sigma |- C : lemma WAll 0 : Delta = Sigma",
        "Gamma, Sigma, D |- C : lemma W 1 : Gamma = Gamma, Sigma",
    ]);
    let proof =
        shapes("Delta", [("Delta =", by(&["Gamma |- C : fact 0"])), ("Delta = Sigma, D", longer)]);
    theorem(
        keeping("WAll: Gamma |- C => Gamma, Delta |- C"),
        Measure::Length(variable("Delta")),
        proof,
    )
}

/// Holds in [`both_boxes`].
pub fn no_strengthening() -> Refutation {
    Refutation {
        claim: claim("S: Gamma, A |- C => Gamma |- C"),
        instance: instance("Gamma = b; A = a; C = #a"),
        derivations: vec![steps(&[
            "b, a |- a : rule I : Gamma = b; p = a",
            "b, a |- #a : rule R 0 : Gamma = b, a; A = a",
        ])],
        blocked: blocked(&["b |- #a", "b^n |- a"]),
    }
}

/// In [`both_boxes`], the right rule permutes below the left one.
pub fn right_below_left() -> Permutation {
    let swapped = by(&[
        "Gamma, A |- B : fact 1",
        "Gamma, #A |- B : rule L 0 : C = B",
        "Gamma, #A |- #B : rule R 1 : Gamma = Gamma, #A; A = B",
    ]);
    let cases = vec![vec![case("R", "C = #B", "Gamma = Gamma, A; A = B", swapped)]];
    Permutation { lower: "L".into(), upper: "R".into(), cases }
}

/// [`both_boxes`] with a rule that restricts its context.
pub fn with_bang() -> Calculus {
    let own = ["Use: Gamma, !p |- p", "Bang: !Gamma |- A => !Gamma |- !A"];
    single("# !", &[AXIOM, BOX_RIGHT, BOX_LEFT, own[0], own[1]])
}

/// In [`with_bang`], promotion does not permute below the left rule.
pub fn bang_above_left() -> Obstruction {
    Obstruction {
        lower: "L".into(),
        upper: "Bang".into(),
        premise: 0,
        derivation: steps(&[
            "!a |- a : rule Use : Gamma =; p = a",
            "!a |- !a : rule Bang 0 : Gamma = a; A = a",
            "#!a |- !a : rule L 1 : Gamma =; A = !a; C = !a",
        ]),
        blocked: Vec::new(),
    }
}
