use crate::support::*;
use lf_analysis::{Analysis, Error, Options, decide, decide_statement, verify};
use lf_logic::Expect;
use lf_report::{Stop, Verdict};
use std::time::Duration;

fn strings(names: &[&str]) -> Vec<String> {
    names.iter().map(ToString::to_string).collect()
}

fn options(without: &[&str], assume: &[&str]) -> Options {
    let mut options = Options::default();
    (options.without, options.assume) = (strings(without), strings(assume));
    options
}

#[test]
fn without_weakening_one_case_of_an_inversion_stays_open() {
    let g3ip = load("g3ip");
    // The second file lists no weakening, so the names are those of the tool's own helpers.
    for logic in [g3ip.clone(), keeping(&g3ip, &[])] {
        let options = options(&["W", "WContext"], &[]);
        let report = decide(&logic, Analysis::Invertible, &strings(&["ImpR"]), &options).unwrap();
        let Verdict::Open { attempt: Some(attempt), .. } = &outcome(&report, "inv-ImpR-1").verdict
        else {
            panic!("the inversion is not open");
        };
        assert_eq!(open_cases(&attempt.theorem.proof), ["ImpL"]);
    }
}

#[test]
fn a_lemma_that_is_left_out_is_still_decided_but_never_used() {
    let report = verify(&load("g3ip"), &options(&["Cut"], &[])).unwrap();
    assert_eq!(verdict(outcome(&report, "Cut")), Expect::Proved);
    assert!(!proof(&report, "CutMul").uses().contains("Cut"));
}

#[test]
fn assumptions_are_reported_at_any_depth() {
    let report =
        decide(&load("g3ip"), Analysis::Cut, &strings(&["CutMul"]), &options(&[], &["W"])).unwrap();
    assert!(!proof(&report, "CutMul").uses().contains("W"));
    for name in ["Cut", "CutMul"] {
        assert_eq!(Vec::from_iter(proof(&report, name).assumes().iter().map(|c| &*c.name)), ["W"]);
    }
    assert!(matches!(outcome(&report, "W").verdict, Verdict::Open { stop: Stop::Assumed, .. }));
}

#[test]
fn a_false_assumption_that_is_asked_about_is_refuted() {
    let report = verify(&load("mall"), &options(&[], &["W"])).unwrap();
    assert_eq!(verdict(outcome(&report, "W")), Expect::Refuted);
}

#[test]
fn unknown_and_contradictory_names_are_errors() {
    let logic = load("g3ip");
    let unknown = |error| matches!(error, Error::Unknown { name, .. } if name == "Nope");
    assert!(unknown(verify(&logic, &options(&["Nope"], &[])).unwrap_err()));
    assert!(unknown(verify(&logic, &options(&[], &["Nope"])).unwrap_err()));
    assert!(unknown(
        decide(&logic, Analysis::Cut, &strings(&["Nope"]), &Options::default()).unwrap_err()
    ));
    assert_eq!(verify(&logic, &options(&["W"], &["W"])).unwrap_err(), Error::Conflict("W".into()));
    assert!(decide(&logic, Analysis::Invertible, &strings(&["I"]), &Options::default()).is_err());
}

#[test]
fn reaching_a_bound_leaves_claims_open() {
    let mut hurried = Options::default();
    hurried.timeout = Some(Duration::ZERO);
    let report = verify(&load("g3ip"), &hurried).unwrap();
    assert!(matches!(outcome(&report, "Cut").verdict, Verdict::Open { stop: Stop::Timeout, .. }));

    let mut shallow = Options::default();
    shallow.depth = Some(0);
    let report = decide(&load("mall"), Analysis::Identity, &[], &shallow).unwrap();
    assert!(matches!(outcome(&report, "Id").verdict, Verdict::Open { stop: Stop::Bounds, .. }));
}

#[test]
fn typed_claims_are_decided() {
    let typed = |name: &str, premises: &[&str], conclusion: &str, keeps_height: bool| {
        let logic = load(name);
        let statement = logic.admissible("Typed", premises, conclusion, keeps_height).unwrap();
        verdict(outcome(
            &decide_statement(&logic, statement, &Options::default()).unwrap(),
            "Typed",
        ))
    };
    assert_eq!(typed("g3ip", &["|- A -> B", "|- A"], "|- B", false), Expect::Proved);
    assert_eq!(typed("g3ip", &["Gamma |- bot"], "Gamma |- C", true), Expect::Proved);
    assert_eq!(typed("g3ip", &[], "Gamma, A, A -> B |- B", false), Expect::Proved);
    assert_eq!(typed("g3ip", &[], "|- A | (A -> bot)", false), Expect::Refuted);
    assert_eq!(typed("g3cp", &["Gamma |- Delta"], "Gamma, A^n |- Delta", true), Expect::Proved);
    assert_eq!(typed("s4", &["Gamma |- []A"], "Gamma |- A", false), Expect::Proved);
    assert_eq!(typed("k", &["Gamma |- []A"], "Gamma |- A", false), Expect::Refuted);
    assert_eq!(typed("ll", &["|- Gamma, Delta"], "|- Gamma, ?Delta", false), Expect::Proved);
}

#[test]
fn a_statement_from_another_logic_is_refused() {
    let statement = load("ll").theorems()[0].clone();
    assert!(matches!(
        decide_statement(&load("k"), statement, &Options::default()),
        Err(Error::Unsupported(_))
    ));
}
