//! Reports on calculi with classes, lists, names, components and holes.

use insta::assert_snapshot;
use lf_kernel::{Category, Claim, Findings, Sequent, Sort, Substitution, Variable};
use lf_logic::Logic;
use lf_report::text::{self, Options};
use lf_report::view::{self, CaseState, Limits, Span, Status, Tree};
use lf_report::{Report, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/calculi/structures")
}

/// A calculus of that folder with only these rules, and these theorems.
fn part(file: &str, rules: &[&str], theorems: &str) -> Logic {
    let path = folder().join(file);
    let whole = Logic::from_path(&path).unwrap();
    let all = whole.calculus().rules().iter().map(|rule| &*rule.name);
    let without: Vec<&str> = all.filter(|name| !rules.contains(name)).collect();
    let fields = format!("extends: {path:?}, without: {without:?}, theorems: [{theorems}]");
    Logic::from_text(&format!("(name: \"Part\", {fields})")).unwrap()
}

fn verified(logic: &Logic) -> Report {
    lf_analysis::verify(logic, &Default::default()).unwrap()
}

fn in_full(logic: &Logic) -> String {
    let mut options = Options::default();
    options.all_cases = true;
    text::report(logic, &verified(logic), &options)
}

fn sequents(tree: &Tree) -> Vec<&Sequent> {
    [&tree.sequent].into_iter().chain(tree.premises.iter().flat_map(sequents)).collect()
}

#[test]
fn each_case_reads_back_with_its_variables_in_their_classes() {
    let files = ["judgements/polarized", "lists/skew-monoidal", "names/g3i", "names/g3k"];
    for file in files.into_iter().chain(["trees/hyper-s5", "trees/nested-k", "trees/nl"]) {
        let logic = Logic::from_path(&folder().join(file).with_extension("ron")).unwrap();
        let (report, mut count) = (verified(&logic), 0);
        for row in view::rows(&logic, &report) {
            let argument = view::claim(logic.calculus(), row.outcome, &Limits::WINDOW);
            for case in &argument.cases {
                let place = format!("{file}: {}, case {}", row.name, case.number);
                assert!(row.status != Status::Proved || case.state == CaseState::Closed, "{place}");
                let trees = &case.figure.trees;
                assert_eq!(trees[0].sequent, trees[trees.len() - 1].sequent, "{place}");
                let shown: Vec<_> =
                    trees.iter().chain(&case.figure.parts).flat_map(sequents).collect();
                let variables = Sequent::variables(shown.iter().copied());
                let names: BTreeSet<&str> = variables.iter().map(|own| &*own.name).collect();
                assert_eq!(names.len(), variables.len(), "{place}");
                let texts: Vec<_> = shown.iter().map(|own| logic.notation().ascii(own)).collect();
                let read = logic.parse_schemas(&texts);
                let says_so = case.title.0.contains(&Span::Words(", where ".into()));
                assert!(
                    says_so || read.is_ok_and(|read| read.iter().eq(shown)),
                    "{place}: {texts:?}"
                );
                count += 1;
            }
        }
        assert!(count > 20, "{file}");
        let findings = lf_kernel::check(logic.calculus(), report.certificate(&logic)).unwrap();
        let listed = json::findings(&logic, &findings);
        assert!(!listed.contains("\"caution\":\""), "{listed}");
    }
}

#[test]
fn eigenvariables_and_substitutions_are_shown() {
    let cut =
        r#"Cut(name: "Cut", premises: ["Gamma |- A", "Gamma, A |- C"], conclusion: "Gamma |- C")"#;
    assert_snapshot!(in_full(&part("names/g3i.ron", &["I", "AllL", "AllR"], cut)));
}

#[test]
fn a_list_keeps_its_order() {
    let inversion = r#"Invertible(rules: ["TensorL"])"#;
    assert_snapshot!(in_full(&part("lists/lambek.ron", &["I", "TensorL", "TensorR"], inversion)));
}

#[test]
fn a_case_says_at_which_node_the_rule_acts() {
    let inversion = r#"Invertible(rules: ["ImpR"])"#;
    assert_snapshot!(in_full(&part("trees/nested-k.ron", &["ImpR", "BoxL"], inversion)));
}

#[test]
fn a_case_says_in_which_component_the_rule_acts() {
    let inversion = r#"Invertible(rules: ["ImpR"])"#;
    assert_snapshot!(in_full(&part("trees/hyper-s5.ron", &["ImpR", "BoxL"], inversion)));
}

#[test]
fn the_rules_come_with_their_letters_and_side_conditions() {
    let shown = |file, rules| text::rules(&part(file, rules, ""), &Options::default());
    let labelled = part("names/g3k.ron", &["BoxR"], "");
    let listed: serde_json::Value = serde_json::from_str(&json::rules(&labelled)).unwrap();
    assert_eq!(listed["rules"][0]["fresh"], serde_json::json!(["y"]));
    assert_snapshot!(
        [shown("names/g3k.ron", &["BoxR"]), shown("judgements/polarized.ron", &["Store"])]
            .join("\n")
    );
}

#[test]
fn a_certificate_cannot_pass_a_narrow_class_for_a_wide_one() {
    let logic = part("judgements/polarized.ron", &["Ax"], "");
    let conclusion = logic.parse_schema("Gamma ; |- C").unwrap();
    let narrowed = |class: &str| {
        let any = Variable::new(Sort::Formula, "C");
        let narrow = any.clone().within(Category::Formula, class).as_value();
        let conclusion =
            Substitution([(any, narrow)].into()).sequent(logic.calculus(), &conclusion);
        let mut findings = Findings::default();
        findings.assumed.push(Claim {
            name: "All".into(),
            premises: Vec::new(),
            conclusion,
            height_preserving: false,
        });
        text::findings(&logic, &findings, &Options::default())
    };
    assert!(narrowed("N").contains("⊢ N  (written with `N` for \"C\")"), "{}", narrowed("N"));
    let logic = Logic::from_text(NESTED_PATTERN).unwrap();
    let grammar = logic.calculus().grammar();
    let boxed =
        grammar.classes().map(|class| grammar.name(class)).find(|name| name.starts_with("[]("));
    let boxed = Variable::new(Sort::Formula, "A").within(Category::Formula, boxed.unwrap());
    let mut findings = Findings::default();
    let conclusion = Sequent(vec![vec![boxed.as_item()]]);
    findings.assumed.push(Claim {
        name: "All".into(),
        premises: Vec::new(),
        conclusion,
        height_preserving: false,
    });
    let shown = text::findings(&logic, &findings, &Options::default());
    assert!(shown.contains("(`A` ranges over formulas of the form □B)"), "{shown}");
}

/// The boxed formulas are a class without a letter.
const NESTED_PATTERN: &str = r#"(
    name: "Twice",
    connectives: [Prefix(symbol: "[]", display: "□")],
    syntax: [Formulas(written: ["K"], forms: ["[][]A"])],
    sequent: "|- Gamma",
    rules: [(name: "K", conclusion: "|- K")],
    theorems: [Admissible(name: "Unbox", premises: ["|- []A"], conclusion: "|- A", expect: Refuted)],
)"#;

#[test]
fn a_variable_whose_class_has_no_letter_is_explained() {
    let shown = in_full(&Logic::from_text(NESTED_PATTERN).unwrap());
    assert_snapshot!(shown);
}
