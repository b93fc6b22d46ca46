//! Counterexamples and obstructions with lists, classes, names and trees.

use super::{goal, refuted};
use crate::support::{calculi, in_calculi};
use lf_analysis::{Options, decide_statement, permute};
use lf_kernel::{Blocked, Claim, Refutation, Refuted};
use lf_logic::{Expect, Logic};
use lf_report::{PairVerdict, Verdict};

fn text(file: &str) -> String {
    std::fs::read_to_string(in_calculi(&format!("structures/{file}.ron"))).unwrap()
}

fn structure(file: &str) -> Logic {
    Logic::from_text(&text(file)).unwrap()
}

/// The calculus with its first occurrence of `right` changed.
fn slipped(file: &str, right: &str, wrong: &str) -> Logic {
    assert!(text(file).contains(right), "{file}: {right}");
    Logic::from_text(&text(file).replacen(right, wrong, 1)).unwrap()
}

#[track_caller]
fn counterexample(logic: &Logic, name: &str) -> Refuted {
    let statement = logic.theorems().iter().find(|own| &*own.claim.name == name).unwrap().clone();
    match decide_statement(logic, statement, &Options::default()).unwrap().results.remove(0).verdict
    {
        Verdict::Refuted { refuted, .. } => refuted,
        _ => panic!("{name} is not refuted in {}", logic.name()),
    }
}

#[test]
fn each_false_claim_has_a_small_counterexample() {
    let mut shown = Vec::new();
    for folder in ["judgements", "lists", "names", "trees"] {
        for logic in calculi(&format!("structures/{folder}")) {
            for name in logic.theorems().iter().map(|theorem| &theorem.claim.name) {
                if logic.expectation(name) == Some(Expect::Refuted) {
                    let refuted = counterexample(&logic, name);
                    assert!(refuted.refutation().blocked.len() <= 6, "{name} in {}", logic.name());
                    shown.push(logic.notation().ascii(refuted.conclusion()));
                }
            }
        }
    }
    assert!(shown.len() >= 18 && shown.iter().all(|text| text.len() <= 28), "{shown:#?}");
}

#[test]
fn a_slip_in_a_rule_is_refuted() {
    for (file, right, wrong, broken) in [
        ("names/g3k", r#"[]A, Delta", fresh: ["y"]"#, r#"[]A, Delta""#, "inv-BoxR-1"),
        ("names/g3s4", r#"[]A, Delta", fresh: ["y"]"#, r#"[]A, Delta""#, "inv-BoxR-1"),
        ("names/g3i", r#"|- all x. A(x)", fresh: ["y"]"#, r#"|- all x. A(x)""#, "Cut"),
        ("names/g3c", r#"|- ex x. A(x), Delta")"#, r#"|- ex x. A(x), Delta", fresh: ["t"])"#, "Id"),
        ("names/labelled-int", "y <= z, x <= z", "y <= z", "Id"),
        ("lists/fl", r#"["Delta, A, B, Sigma"#, r#"["Delta, B, A, Sigma"#, "Id"),
        ("judgements/ljt", "Gamma, A ; A |- C", "Gamma ; A |- C", "Head"),
        ("judgements/polarized", r#", "Gamma ; Q, Omega |- C"]"#, "]", "Stable"),
        ("trees/hyper-s5", "G || Gamma |- Delta || |- A", "G || |- A", "Id"),
        ("trees/nested-k", "[|- A]", "[Gamma |- A]", "inv-BoxR-1"),
        ("trees/nl", r"G{X, A \\ B}", r"G{A \\ B, X}", "Id"),
    ] {
        counterexample(&slipped(file, right, wrong), broken);
    }
}

#[test]
fn a_hole_gets_a_context() {
    let logic = structure("trees/nl");
    let refuted = refuted(&logic, &["G{A} |- C"], "A |- C", false);
    assert_eq!(logic.notation().ascii(refuted.conclusion()), "p |- p * p");
}

#[test]
fn goals_of_every_shape_are_refuted_unless_they_are_derivable() {
    for (file, false_goal, true_goal) in [
        ("lists/lambek", r"p \ q, p |- q", r"p, p \ q |- q"),
        ("judgements/ljt", "|- ((p -> q) -> p) -> p", "p, p -> q |- q"),
        ("judgements/polarized", "down (p -> up q) -> up p ; |- p", "p -> up q, p ; |- q"),
        ("names/g3c", "all x. p(x) |- q", "all x. p(x) |- p(f(c))"),
        (
            "names/g3c",
            "all x. ex y. r(x, y) |- ex y. all x. r(x, y)",
            "|- ex x. p(x) -> all y. p(y)",
        ),
        ("names/g3i", "|- ex x. p(x) -> all y. p(y)", "all x. p(x) |- ex x. p(x)"),
        ("names/g3kd", "|- x : []p -> p", "x : []bot |-"),
        ("names/g3s4", "|- x : p -> []p", "x : []p |- x : [][]p"),
        ("names/labelled-int", "|- x : p | (p -> bot)", "|- x : p -> q -> p"),
        ("trees/hyper-s5", "[](p | q) |- []p, []q", "[]p |- [][]p"),
        ("trees/nested-kt", "[]p |- [][]p", "[][]p |- [|- p]"),
        ("trees/nl", "(p, q), r |- p * (q * r)", "p, (q, r) |- p * (q * r)"),
    ] {
        let logic = structure(file);
        assert!(goal(&logic, false_goal).is_some(), "{file}: {false_goal}");
        assert!(goal(&logic, true_goal).is_none(), "{file}: {true_goal}");
    }
}

/// Whether the kernel accepts that these sequents are blocked.
fn is_closed(logic: &Logic, members: &[&str]) -> bool {
    let member =
        |text: &&str| Blocked { sequent: logic.parse_goal(text).unwrap().sequent, height: None };
    let blocked: Vec<Blocked> = members.iter().map(member).collect();
    let conclusion = blocked[0].sequent.clone();
    let claim =
        Claim { name: "G".into(), premises: Vec::new(), conclusion, height_preserving: false };
    let refutation =
        Refutation { claim, instance: Default::default(), derivations: Vec::new(), blocked };
    match lf_kernel::refute(logic.calculus(), refutation) {
        Ok(_) => true,
        Err(error) if error.to_string().contains("not blocked") => false,
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn a_term_that_a_rule_leaves_open_is_each_name_of_the_sequent() {
    let g3i = structure("names/g3i");
    assert!(is_closed(
        &g3i,
        &["p(a), p(b) |- ex x. q(x)", "p(a), p(b) |- q(a)", "p(a), p(b) |- q(b)"]
    ));
    assert!(!is_closed(&g3i, &["p(a), q(b) |- ex x. q(x)", "p(a), q(b) |- q(a)"]));
    // A function symbol makes terms that are no names, whatever the symbol would be as a name.
    let with_function = ["q(f(a)) |- ex x. q(x)", "q(f(a)) |- q(a)", "q(f(a)) |- q(f)"];
    assert!(!is_closed(&g3i, &with_function));
    // Without any name, one will do, but it must be tried.
    assert!(is_closed(&g3i, &["p |- ex x. q(x)", "p |- q(a)"]));
    assert!(!is_closed(&g3i, &["p |- ex x. q(x)"]));
}

#[test]
fn two_labels_that_a_rule_leaves_open_may_be_equal() {
    let logic = |axiom: &str| {
        Logic::from_text(&format!(
            r#"(name: "Loop", connectives: [], sequent: "Gamma |- Delta",
                syntax: [Names(written: ["x", "y"]), Forms(written: ["E"], forms: ["x : A", "x 'R' y"]),
                         Multisets(written: ["Gamma", "Delta"], of: "E")],
                rules: [(name: "Axiom", conclusion: "{axiom}"),
                        (name: "Any", premises: ["x R y |-"], conclusion: "|-")])"#
        ))
    };
    assert!(!is_closed(&logic("x R x |-").unwrap(), &["|-", "x R y |-"]));
    assert!(is_closed(&logic("x : p |-").unwrap(), &["|-", "x R x |-"]));
}

#[test]
fn rules_of_every_shape_are_obstructed() {
    for (file, pairs) in [
        ("lists/lambek", &[("TensorR", "TensorL"), ("UnderL", "UnderR")][..]),
        ("names/g3i", &[("ExR", "ExL"), ("OrR1", "OrL")]),
        ("trees/nl", &[("TensorR", "TensorL")]),
    ] {
        let report = permute(&structure(file), &Options::default()).unwrap();
        for &(upper, lower) in pairs {
            let pair = report.pairs.iter().find(|own| (&*own.upper, &*own.lower) == (upper, lower));
            let is_obstructed = matches!(pair.unwrap().verdict, PairVerdict::Obstructed { .. });
            assert!(is_obstructed, "{file}: {upper} above {lower}");
        }
    }
}
