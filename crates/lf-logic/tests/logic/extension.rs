//! Files that extend others.

use crate::{SMALL, goal, load, read};
use lf_logic::Logic;
use std::fs;

#[test]
fn rules_and_notation_are_inherited_but_theorems_are_not() {
    let logic = read(
        r#"(name: "Mine", extends: "G3CP", without: ["ImpR"],
            rules: [(name: "ImpR", premises: ["Gamma, A |- B"], conclusion: "Gamma |- A -> B, Delta")])"#,
    );
    let (rules, classical) = (logic.calculus().rules(), load("g3cp"));
    assert_eq!(rules[..10], classical.calculus().rules()[..10]);
    assert_eq!(&rules[10..], [load("mlj").calculus().rule("ImpR").unwrap().clone()]);
    assert_eq!((logic.theorems(), logic.about(), logic.citation()), (&[][..], "", None));
    assert_eq!(goal(&logic, "~p").sequent, goal(&logic, "p -> bot").sequent);
}

#[test]
fn a_connective_replaces_an_inherited_abbreviation() {
    let logic = read(
        r#"(name: "Mine", extends: "g3cp", connectives: [Prefix(symbol: "neg", display: "¬")])"#,
    );
    assert_eq!(logic.notation().ascii(&goal(&logic, "~¬p").sequent), "|- neg neg p");
}

#[test]
fn paths_are_relative_to_the_file_and_cycles_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("inner")).unwrap();
    let (base, child) = (folder.path().join("base.ron"), folder.path().join("inner/child.ron"));
    fs::write(&child, r#"(name: "Child", extends: "../base.ron")"#).unwrap();
    fs::write(&base, SMALL).unwrap();
    let logic = Logic::load(&child).unwrap();
    assert_eq!((logic.calculus(), logic.files().len()), (read(SMALL).calculus(), 2));

    fs::write(&base, SMALL.replace("Gamma, p", "Gama, p")).unwrap();
    let error = Logic::load(&child).unwrap_err();
    assert!(error.to_string().contains("base.ron:10:"), "{error}");

    fs::write(&base, r#"(name: "Base", extends: "inner/child.ron")"#).unwrap();
    assert!(Logic::load(&child).unwrap_err().message().ends_with("child.ron` extends itself"));
}
