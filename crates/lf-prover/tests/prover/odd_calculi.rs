//! Calculi that lack the usual lemmas, or have rules of unusual shapes.

use crate::naive::compare;
use crate::support::Prover;
use fastrand::Rng;
use lf_logic::Logic;
use lf_report::{GoalVerdict, Stop};

/// Each rule is written `premise / premise => conclusion`.
fn calculus(sequent: &str, rules: &[&str]) -> Prover {
    let rule = |(at, rule): (usize, &&str)| {
        let (premises, conclusion) = rule.split_once("=>").unwrap_or(("", rule));
        let premises: Vec<_> = premises.split('/').filter(|premise| !premise.is_empty()).collect();
        format!("(name: \"R{at}\", premises: {premises:?}, conclusion: {conclusion:?}),")
    };
    let text = format!(
        r#"(name: "odd", about: {:?}, sequent: {sequent:?}, rules: [{}], connectives: [
            Infix(symbol: "*", prec: 20), Infix(symbol: "->", prec: 10), Prefix(symbol: "!")])"#,
        rules.join("; "),
        rules.iter().enumerate().map(rule).collect::<String>(),
    );
    Prover::new(Logic::from_text(&text).unwrap())
}

/// A calculus takes one rule from each line. An empty one is no rule.
const CHOICES: &[&[&str]] = &[
    &["p |- p", "Gamma, p |- p", "A |- A", "!Gamma, p |- p"],
    &[
        "Gamma, A |- B => Gamma |- A -> B",
        "!Gamma, A |- B => Sigma, !Gamma |- A -> B",
        "A |- B => Gamma |- A -> B",
    ],
    &[
        "Gamma |- A / Delta, B |- C => Gamma, Delta, A -> B |- C",
        "Gamma |- A / Gamma, B |- C => Gamma, A -> B |- C",
        "Gamma, A -> B |- A / Gamma, B |- C => Gamma, A -> B |- C",
        "Gamma, A, B |- C => Gamma, A, A -> B |- C",
    ],
    &[
        "Gamma |- A / Delta |- B => Gamma, Delta |- A * B",
        "Gamma |- A / Gamma |- B => Gamma |- A * B",
        "!Sigma, Gamma |- A / !Sigma, Delta |- B => !Sigma, Gamma, Delta |- A * B",
        "Gamma |- B * A => Gamma |- A * B",
    ],
    &[
        "Gamma, A, B |- C => Gamma, A * B |- C",
        "Gamma, A |- C => Gamma, A * B |- C",
        "Gamma, A -> B |- C => Gamma, A * B |- C",
    ],
    &[
        "!Gamma |- A => !Gamma |- !A",
        "Gamma |- A => !Gamma |- !A",
        "Gamma, !Gamma |- A => Sigma, !Gamma |- !A",
        "Gamma |- A => Gamma |- !A",
        "Gamma |- !A",
    ],
    &[
        "",
        "Gamma, A |- C => Gamma, !A |- C",
        "Gamma, A, !A |- C => Gamma, !A |- C",
        "Gamma, A, A |- C => Gamma, !A |- C",
    ],
    &[
        "",
        "Gamma |- C => Gamma, !A |- C",
        "Gamma |- C => Gamma, A |- C",
        "Gamma |- C => Gamma, !Delta |- C",
    ],
    &[
        "",
        "Gamma, !A, !A |- C => Gamma, !A |- C",
        "Gamma, A, A |- C => Gamma, A |- C",
        "Gamma, A |- C => Gamma, A, A |- C",
    ],
];

#[test]
fn random_calculi_agree_with_the_naive_search() {
    let mut rng = Rng::with_seed(8);
    let mut totals = [0; 2];
    for seed in 0..24 {
        let rules = CHOICES.iter().map(|choices| choices[rng.usize(..choices.len())]);
        let rules: Vec<_> = rules.filter(|rule| !rule.is_empty()).collect();
        let [proved, refuted] = compare(&calculus("Gamma |- C", &rules), seed, 30);
        totals = [totals[0] + proved, totals[1] + refuted];
    }
    assert!(totals[0] > 60 && totals[1] > 300, "{totals:?}");
}

#[test]
fn a_formula_that_a_rule_forgets_is_not_used_again() {
    let prover = calculus(
        "Gamma |- C",
        &[
            "Gamma, p |- p",
            "Gamma, A |- B => Gamma |- A -> B",
            "Gamma |- A / Gamma, B |- C => Gamma, A -> B |- C",
        ],
    );
    assert!(!prover.decide("(((p -> q) -> p) -> p) -> q, q -> p |- q -> r"));
    assert!(!prover.decide("((((p -> q) -> p) -> p) -> q) |- q"));
    assert!(prover.decide("(((p -> q) -> p) -> p) -> q, (((p -> q) -> p) -> p) -> q |- q"));
}

#[test]
fn a_rule_with_a_variable_of_its_own_proves_but_never_refutes() {
    let prover =
        calculus("Gamma |- C", &["Gamma, A |- A", "Gamma |- A -> B / Gamma |- A => Gamma |- B"]);
    assert!(prover.decide("p, p -> q, q -> r |- r"));
    let limits = lf_prover::Limits::default().with_memory(4 << 20);
    assert!(matches!(prover.within(&prover.parse("p |- q"), &limits), GoalVerdict::Open(_)));
}

#[test]
fn copies_beyond_those_tried_are_not_refuted() {
    let prover = calculus(
        "Gamma |- C",
        &[
            "p |- p",
            "Gamma |- A / Delta |- B => Gamma, Delta |- A * B",
            "Gamma, A^n |- C => Gamma, !A |- C",
        ],
    );
    assert!(prover.decide("!p |- p * p * p"));
    assert!(!prover.decide("!p |- q"));
    let limits = lf_prover::Limits::default().with_memory(4 << 20);
    let verdict = prover.within(&prover.parse("!p |- p * p * p * p * p * p * p * p * p"), &limits);
    assert!(
        matches!(
            verdict,
            GoalVerdict::Proved(_) | GoalVerdict::Open(Stop::Unsupported(_) | Stop::Memory)
        ),
        "{verdict:?}"
    );
}

#[test]
fn premises_may_grow_without_end() {
    let prover = calculus("Gamma |- C", &["Gamma, !!!!p |- p", "Gamma, !A |- C => Gamma, A |- C"]);
    assert!(prover.decide("q, p |- p"));
    let limits = lf_prover::Limits::default().with_memory(4 << 20);
    assert!(matches!(prover.within(&prover.parse("q |- p"), &limits), GoalVerdict::Open(_)));
}

#[test]
fn an_optional_formula_may_stand_under_a_prefix() {
    let prover = calculus(
        "Gamma |- C?",
        &["Gamma, p |- p", "Gamma, p * p |-", "Gamma |- Delta => Sigma, !Gamma |- !Delta"],
    );
    assert!(prover.decide("!p, q |- !p") && prover.decide("!(p * p) |-"));
    assert!(!prover.decide("!p |- p") && !prover.decide("!p |-"));
}

#[test]
fn there_may_be_several_zones_of_one_formula() {
    let prover = calculus(
        "C |- C",
        &[
            "p |- p",
            "A |- C => A * B |- C",
            "B |- C => A * B |- C",
            "C |- A / C |- B => C |- A * B",
        ],
    );
    assert!(prover.decide("p * q |- q * p"));
    assert!(!prover.decide("p |- q * p"));
}
