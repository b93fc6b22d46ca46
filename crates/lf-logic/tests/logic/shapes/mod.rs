//! Logic files with `syntax`: every shape loads, prints and reads back.

mod extension;
mod goals;
mod mistakes;
mod round_trip;
mod variables;

use super::{read, shared};
use lf_logic::{Logic, Notation};
use std::path::{Path, PathBuf};

/// What the files leave out: stocks of atoms, exceptions, duals under binders, and literals.
const FOCUSED: &str = r#"(
    name: "Focused",
    connectives: [
        Infix(symbol: "*", display: "⊗", prec: 30),
        Infix(symbol: "|", display: "⅋", prec: 20),
        Prefix(symbol: "!"),
        Prefix(symbol: "?"),
        Binder(symbol: "all", display: "∀", binds: "x"),
        Binder(symbol: "ex", display: "∃", binds: "x"),
    ],
    duals: [("*", "|"), ("!", "?"), ("all", "ex")],
    syntax: [
        Names(written: ["x", "y", "t"]),
        Atoms(written: ["a", "b"]),
        Formulas(written: ["P"], forms: ["a", "A * B", "!A", "ex x. A(x)"]),
        Formulas(written: ["U"], except: ["?A"]),
        Multisets(written: ["Delta"], of: "U"),
        Lists(written: ["L"], of: "A"),
    ],
    literals: [(symbol: "up", display: "⇑", also: ["^^"]), (symbol: "down", display: "⇓")],
    sequents: ["|- Theta : Delta 'up' L", "|- Theta : Delta 'down' A"],
    rules: [(name: "I", conclusion: "|- Theta : dual(a) down a")],
)"#;

/// Collections of collections, a hole in a list, and names as members.
const AWKWARD: &str = r#"(
    name: "Awkward",
    connectives: [Infix(symbol: "|", prec: 20), Prefix(symbol: "[]")],
    syntax: [
        Names(written: ["u", "v"]),
        Forms(written: ["E"], forms: ["A", "< Omega >", "'R' ( u , v )", "u @ C?"]),
        Lists(written: ["Omega"], of: "E"),
        Holes(written: ["K"], of: "Omega"),
        Multisets(written: ["G"], of: "Omega", separator: "//"),
        Lists(written: ["W"], of: "u", separator: "/"),
    ],
    sequent: "W ; G => C",
    rules: [(name: "I", conclusion: "W ; G // K{A} => A")],
)"#;

fn path(name: &str) -> PathBuf {
    Path::new(&shared("tests/calculi/structures")).join(name)
}

fn text(name: &str) -> String {
    match name {
        "focused" => FOCUSED.to_owned(),
        "awkward" => AWKWARD.to_owned(),
        // The bar between components is also the disjunction.
        "one-bar" => text("trees/hyper-s5").replace("||", "|"),
        "turnstile" => text("more/one-sided-nested-k")
            .replace("\"G{", "\"|- G{")
            .replace("sequent: \"", "sequent: \"|- "),
        _ => std::fs::read_to_string(path(&format!("{name}.ron"))).unwrap(),
    }
}

fn calculus(name: &str) -> Logic {
    read(&text(name))
}

/// Every file under `tests/calculi/structures`, and those of `text`.
pub fn calculi() -> Vec<(PathBuf, Logic)> {
    let list = |folder: &Path| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> = list(&path("")).flat_map(|folder| list(&folder)).collect();
    paths.sort();
    assert!(paths.len() >= 25);
    let load = |path: PathBuf| {
        let logic = Logic::from_path(&path).unwrap_or_else(|error| panic!("{error}"));
        (path, logic)
    };
    paths
        .into_iter()
        .map(load)
        .chain(
            ["focused", "awkward", "one-bar", "turnstile"].map(|own| (own.into(), calculus(own))),
        )
        .collect()
}

#[test]
fn rules_and_claims_read_back_in_both_styles() {
    for (path, logic) in calculi() {
        let rules = logic.calculus().rules().iter().map(|rule| rule.as_claim());
        for claim in rules.chain(logic.theorems().iter().map(|own| own.claim.clone())) {
            for print in [Notation::ascii, Notation::unicode] {
                let texts: Vec<_> =
                    claim.sequents().map(|own| print(logic.notation(), own)).collect();
                let again = logic.parse_schemas(&texts).unwrap_or_else(|error| panic!("{error}"));
                assert!(again.iter().eq(claim.sequents()), "{path:?}: {texts:?}");
            }
        }
    }
}

#[test]
fn a_written_file_is_the_same_logic() {
    for (path, logic) in calculi() {
        for text in [logic.to_file(), logic.starter_file("Copy")] {
            let copy = read(&text);
            assert!(copy.calculus() == logic.calculus(), "{path:?}: {text}");
            assert_eq!(copy.theorems().len(), logic.theorems().len());
        }
    }
}

#[test]
fn the_last_rule_and_the_warnings_of_each_file() {
    let lines = calculi().into_iter().map(|(_, logic)| {
        let rule = logic.calculus().rules().last().unwrap();
        let sequents: Vec<_> = rule.sequents().map(|own| logic.notation().unicode(own)).collect();
        let warnings = logic.warnings().iter().map(|own| format!("\n  warning: {}", own.message()));
        format!("{}: {}{}\n", logic.name(), sequents.join("   /   "), String::from_iter(warnings))
    });
    insta::assert_snapshot!(String::from_iter(lines));
}

#[test]
fn the_examples_of_the_manual_load_without_a_warning() {
    let page = std::fs::read_to_string(shared("docs/shapes.md")).unwrap();
    let blocks = page.split("```ron").skip(1).map(|rest| rest.split("```").next().unwrap());
    let warnings: Vec<_> = blocks.map(|block| read(block).warnings().to_vec()).collect();
    assert!(warnings.len() > 5 && warnings.iter().all(Vec::is_empty), "{warnings:?}");
}
