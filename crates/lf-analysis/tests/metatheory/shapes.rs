//! What is stated and proved, from the rules alone, for judgements that are no row of multisets.

use crate::support::*;
use lf_analysis::{Analysis, Options, analyze, decide, verify};
use lf_logic::{Expect, Kind, Logic};
use lf_report::Report;
use std::{fs, time::Instant};

const ONE_LABEL: &str = r#"(name: "OneLabel", connectives: [Prefix(symbol: "[]")],
    syntax: [Names(written: ["x", "y", "z"]), Forms(written: ["E"], forms: ["x : A", "x 'R' y"]),
             Multisets(written: ["Gamma"], of: "E")],
    sequent: "Gamma |- x : C",
    rules: [(name: "I", conclusion: "Gamma, x : p |- x : p"),
            (name: "BoxL", premises: ["Gamma, x R y, x : []A, y : A |- z : C"], conclusion: "Gamma, x R y, x : []A |- z : C"),
            (name: "BoxR", premises: ["Gamma, x R y |- y : A"], conclusion: "Gamma |- x : []A", fresh: ["y"])])"#;

/// The text of each file in `tests/calculi/structures`.
fn structures() -> Vec<String> {
    let folder = in_calculi("structures");
    let files = ["lists", "judgements", "names", "trees"].map(|own| folder.join(own).read_dir());
    let mut paths: Vec<_> =
        files.into_iter().flat_map(Result::unwrap).map(|own| own.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

/// The logic without its theorems of these kinds. Each must have a line to itself.
fn without(text: &str, kinds: &[&str]) -> Logic {
    let is_kept = |line: &&str| !kinds.iter().any(|kind| line.trim_start().starts_with(kind));
    Logic::from_text(&text.lines().filter(is_kept).collect::<Vec<_>>().join("\n")).unwrap()
}

fn rules_alone(text: &str) -> Logic {
    let logic = without(text, &["Admissible(", "Invertible(", "Cut(", "Identity("]);
    assert!(logic.theorems().is_empty());
    logic
}

fn bundled_text(name: &str) -> &'static str {
    lf_logic::built_ins().iter().find(|own| own.name == name).unwrap().text
}

/// The texts of the calculi that have a cut: those of the tests, and the bundled ones of other shapes.
fn with_a_cut() -> Vec<(String, Logic)> {
    let bundled =
        ["lkf", "llp", "fo-lk", "fo-lj", "fo-ll", "deep-k"].map(|own| bundled_text(own).to_owned());
    let texts = structures().into_iter().chain(bundled).filter(|text| text.contains("Cut("));
    texts.map(|text| (text.clone(), Logic::from_text(&text).unwrap())).collect()
}

fn is_cut(kind: &Kind) -> bool {
    matches!(kind, Kind::Cut { .. })
}

#[test]
fn the_rules_alone_decide_the_cuts_of_every_shape() {
    for (text, logic) in with_a_cut() {
        let report = analyze(&rules_alone(&text), &Options::default()).unwrap();
        let listed = logic.theorems().iter().find(|own| is_cut(&own.kind)).unwrap();
        let expected = logic.expectation(&listed.claim.name).unwrap();
        let cuts = report.results.iter().filter(|own| own.requested && is_cut(&own.statement.kind));
        // A cut that shares its context where the rules split theirs may well be false.
        let cuts: Vec<_> =
            cuts.filter(|own| !own.statement.claim.name.starts_with("CutShared")).collect();
        assert!(!cuts.is_empty(), "{}", logic.name());
        for cut in cuts {
            assert_eq!(verdict(cut), expected, "{} of {}", cut.statement.claim.name, logic.name());
        }
        if expected == Expect::Proved {
            assert!(report.properties.unwrap().consistency.is_some(), "{}", logic.name());
        }
    }
}

#[test]
fn the_cuts_of_a_file_need_none_of_its_lemmas() {
    for (text, logic) in with_a_cut() {
        let report =
            verify(&without(&text, &["Admissible(", "Invertible("]), &Options::default()).unwrap();
        for name in
            logic.theorems().iter().filter(|own| is_cut(&own.kind)).map(|own| &own.claim.name)
        {
            let found = Some(verdict(outcome(&report, name)));
            assert_eq!(found, logic.expectation(name), "{name} of {}", logic.name());
        }
    }
}

/// Options that leave no time for any search.
fn only_stating() -> Options {
    let mut options = Options::default();
    options.deadline = Some(Instant::now());
    options
}

fn schemas(logic: &Logic, report: &Report) -> Vec<String> {
    let claims = report.results.iter().filter(|own| own.requested).map(|own| &own.statement.claim);
    let claims = claims.filter(|claim| !claim.name.ends_with("-any"));
    let line = |claim: &lf_kernel::Claim| {
        let texts: Vec<String> = claim.sequents().map(|own| logic.notation().ascii(own)).collect();
        assert!(logic.parse_schemas(&texts).is_ok(), "{texts:?} cannot be read back");
        format!("{}: {}", claim.name, texts.join("  /  "))
    };
    claims.map(line).collect()
}

fn stated(logic: &Logic, analysis: Analysis) -> Vec<String> {
    schemas(logic, &decide(logic, analysis, &[], &only_stating()).unwrap())
}

#[test]
fn a_cut_takes_its_shape_from_the_judgement() {
    let cyclic = r#"(name: "Cyclic", connectives: [Infix(symbol: "*", prec: 20), Infix(symbol: "|", prec: 10)],
        duals: [("*", "|")], syntax: [Lists(written: ["Gamma", "Delta"], of: "A")], sequent: "|- Gamma",
        rules: [(name: "I", conclusion: "|- p, dual(p)"),
                (name: "Tensor", premises: ["|- Gamma, A", "|- B, Delta"], conclusion: "|- Gamma, A * B, Delta")])"#;
    for (text, expected) in [
        (
            bundled_text("lambek"),
            "Gamma |- A  /  Delta, A, Sigma |- C  /  Delta, Gamma, Sigma |- C",
        ),
        (cyclic, "|- Gamma, A  /  |- dual(A), Delta  /  |- Gamma, Delta"),
        (bundled_text("nl"), "X |- A  /  G{A} |- C  /  G{X} |- C"),
        (
            bundled_text("labelled-int"),
            "Gamma |- y : A, Delta  /  Gamma, y : A |- Delta  /  Gamma |- Delta",
        ),
        (ONE_LABEL, "Gamma |- x : A  /  Gamma, (x : A) |- y : C  /  Gamma |- y : C"),
        (
            bundled_text("hyper-s5"),
            "G || Gamma |- A, Delta  /  G || Gamma, A |- Delta  /  G || Gamma |- Delta",
        ),
        (bundled_text("deep-k"), "G{A}  /  G{dual(A)}  /  G{.}"),
        (bundled_text("llp"), "|- Gamma ; P  /  |- Delta, dual(P) ; S  /  |- Gamma, Delta ; S"),
    ] {
        assert_eq!(stated(&rules_alone(text), Analysis::Cut)[0], format!("Cut: {expected}"));
    }
}

#[test]
fn a_label_may_stand_apart_from_its_formula() {
    let logic = Logic::from_text(ONE_LABEL).unwrap();
    let report = analyze(&logic, &Options::default()).unwrap();
    for name in ["W", "C", "Id", "Cut"] {
        assert_eq!(verdict(outcome(&report, name)), Expect::Proved, "{name}");
    }
}

#[test]
fn each_place_that_concludes_a_formula_meets_each_that_uses_it() {
    assert_eq!(
        stated(&rules_alone(bundled_text("polarized")), Analysis::Cut),
        [
            "Cut: Gamma |- [P]  /  Gamma ; P, Omega |- C  /  Gamma ; Omega |- C",
            "Cut-2: Gamma ; Omega |- P  /  Gamma ; P |- Q  /  Gamma ; Omega |- Q",
            "Cut-3: Gamma ; [N] |- P  /  Gamma ; P |- Q  /  Gamma ; [N] |- Q",
            "Cut-4: Gamma ; Omega |- N  /  Gamma ; [N] |- P  /  Gamma ; Omega |- P",
            "CutStored: Gamma ; . |- N  /  Gamma, N |- [P]  /  Gamma |- [P]",
            "CutStored-2: Gamma ; . |- N  /  Gamma, N ; Omega |- C  /  Gamma ; Omega |- C",
            "CutStored-3: Gamma ; . |- N  /  Gamma, N ; [M] |- P  /  Gamma ; [M] |- P",
        ]
    );
}

#[test]
fn components_and_children_get_structural_claims_of_their_own() {
    let verdicts = |name: &str| {
        let logic = rules_alone(bundled_text(name));
        let report = decide(&logic, Analysis::Admissible, &[], &Options::default()).unwrap();
        let asked = report.results.iter().filter(|own| own.requested);
        let asked = asked.map(|own| format!("{} {:?}", own.statement.claim.name, verdict(own)));
        asked.collect::<Vec<_>>().join(", ")
    };
    assert_eq!(
        verdicts("hyper-s5"),
        "EW Proved, WL Proved, WR Proved, Merge Proved, EC Proved, CL Proved, CR Proved"
    );
    assert_eq!(
        verdicts("nested-k"),
        "WL Proved, WR Proved, Medial Proved, Flatten Refuted, Nec Proved, CL Proved, CR Proved"
    );
    assert_eq!(verdicts("ljt"), "W Proved, W-form2 Proved, C Proved, C-form2 Proved");
}

#[test]
fn an_axiom_that_only_atoms_fit_has_no_identity_and_the_report_says_so() {
    let logic = rules_alone(bundled_text("polarized"));
    let report = decide(&logic, Analysis::Identity, &[], &Options::default()).unwrap();
    assert!(report.results.is_empty());
    assert!(format!("{:?}", report.unstated).contains("no class of compound formulas in common"));
}

#[test]
fn instances_count_as_subformulas_and_labels_as_nothing() {
    let offenders = |text: &str| {
        let report = analyze(&rules_alone(text), &only_stating()).unwrap();
        report.properties.unwrap().not_analytic.join(" ")
    };
    for name in ["g3c", "fo-ll", "g3s4", "lambek", "hyper-s5", "nested-kt", "nl", "lkf"] {
        assert_eq!(offenders(bundled_text(name)), "", "{name}");
    }
    for (base, rule) in [
        ("g3c", r#"premises: ["Gamma |- all x. A(x), Delta"], conclusion: "Gamma |- A(t), Delta""#),
        ("g3k", r#"premises: ["Gamma |- x : []A, Delta"], conclusion: "Gamma |- x : A, Delta""#),
        ("hyper-s5", r#"premises: ["G || S"], conclusion: "G""#),
        (
            "nested-k",
            r#"premises: ["G{Gamma |- Delta, [Sigma |- Pi]}"], conclusion: "G{Gamma |- Delta}""#,
        ),
        ("nl", r#"premises: ["G{X} |- C"], conclusion: "X |- C""#),
    ] {
        let text = format!(r#"(name: "Odd", extends: "{base}", rules: [(name: "Odd", {rule})])"#);
        assert_eq!(offenders(&text), "Odd", "{base}");
    }
}
