//! What a well-formed file means, however it is saved.

use crate::{SMALL, edited, load, read, shared};
use lf_kernel::{Sequent, Sort};
use lf_logic::{Expect, Logic, Statement, decode};

#[test]
fn every_encoding_gives_the_same_text() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{FEFF}{SMALL}");
    let variants: [Vec<u8>; 8] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SMALL, u16::to_le_bytes),
        utf16(SMALL, u16::to_be_bytes),
        SMALL.replace('\n', "\r\n").into(),
        SMALL.replace('\n', "\r").into(),
        SMALL.replace(' ', "\u{A0}").into(),
    ];
    variants.iter().for_each(|bytes| assert_eq!(decode(bytes), SMALL));
    assert_eq!(decode(b"G\xF6del's\xA0\x93logic\x94 \xAC"), "Gödel's “logic” ¬");
    assert_eq!(decode(b"G\xF6del \xE2\x86\x92"), "Gödel →");
}

#[test]
fn paths_may_have_spaces_and_accents() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ma logique préférée.ron");
    std::fs::write(&path, SMALL).unwrap();
    let logic = Logic::load(&path).unwrap();
    assert_eq!((logic.calculus(), logic.files()), (read(SMALL).calculus(), &[path][..]));
}

#[test]
fn rules_may_use_any_spelling() {
    for spelling in
        ["Γ ⊢ A → B", r"\\Gamma \\vdash A \\to B", "Gamma|--(A)=>B", "Gamma |-\n  A -> B"]
    {
        assert_eq!(read(&edited("Gamma |- A -> B", spelling)).calculus(), read(SMALL).calculus());
    }
}

#[test]
fn names_have_sorts() {
    let sorts = |logic: &str, texts: &[&str]| {
        let sequents = load(logic).parse_schemas(texts).unwrap();
        let variables = Sequent::variables(&sequents).into_iter();
        variables
            .map(|found| format!("{:?} {}", found.sort, found.name))
            .collect::<Vec<_>>()
            .join(", ")
    };
    assert_eq!(
        sorts("k", &["Γ₁, [][]Δ′, Pi_2 |- v, (B2' -> rain)^n"]),
        "Atom rain, Atom v, Formula B2', Context Delta', Context Gamma1, Context Pi2, Count n"
    );
    assert_eq!(
        sorts("lj", &["Gamma, ~Delta |-", "Gamma |- Delta"]),
        "Optional Delta, Context Gamma"
    );
    let goal = crate::goal(&load("g3ip"), "Gamma, A |- p");
    let variables: Vec<Sort> =
        Sequent::variables([&goal.sequent]).iter().map(|found| found.sort).collect();
    assert_eq!(variables, [Sort::Context]);
}

#[test]
fn a_claim_without_premises_keeps_no_height() {
    let logic = read(&edited(
        "Invertible(rules: [\"ImpR\"])",
        "Admissible(name: \"Id\", conclusion: \"A |- A\")",
    ));
    assert!(!logic.theorems()[0].claim.height_preserving);
    assert!(!logic.admissible("Id", &[""; 0], "A |- A", true).unwrap().claim.height_preserving);
    assert!(logic.admissible("W", &["|- A"], "B |- A", true).unwrap().claim.height_preserving);
}

#[test]
fn a_list_of_theorems_groups_inversions() {
    let logic = load("g3ip");
    let inversion =
        |rule, at, height| Statement::inversion(logic.calculus().rule(rule).unwrap(), at, height);
    let theorems = [
        (inversion("AndR", 0, true), Expect::Proved),
        (inversion("ImpL", 0, false), Expect::Refuted),
        (inversion("ImpL", 1, true), Expect::Proved),
        (logic.identity("Id", "A |- A").unwrap(), Expect::Open),
        (inversion("AndR", 1, true), Expect::Proved),
        (inversion("ImpR", 0, true), Expect::Proved),
    ];
    assert_eq!(theorems[1].0.claim.name, "inv-ImpL-1-any".into());
    let expected = r#"    theorems: [
        Invertible(rules: ["AndR", "ImpR"]),
        Invertible(rules: ["ImpL"], premise: 1, height: Any, expect: Refuted),
        Invertible(rules: ["ImpL"], premise: 2),
        Identity(name: "Id", conclusion: "A |- A", expect: Open),
    ],
"#;
    assert_eq!(logic.theorems_list(&theorems), expected);
}

#[test]
fn the_files_in_the_manual_load_without_warnings() {
    let path = shared("docs/logic-files.md");
    let manual = std::fs::read_to_string(path).unwrap();
    let files: Vec<&str> =
        manual.split("```").filter_map(|block| block.strip_prefix("ron\n")).collect();
    assert!(files.len() >= 3);
    files.iter().for_each(|file| assert_eq!(read(file).warnings(), []));
}
