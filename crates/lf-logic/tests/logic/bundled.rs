//! The built-in logics.

use crate::{load, read};
use lf_logic::{Kind, Logic, built_ins};

#[test]
fn every_rule_and_claim_reads_back_in_both_styles() {
    assert!(!built_ins().is_empty());
    for built_in in built_ins() {
        let logic =
            Logic::load(built_in.name.to_uppercase()).unwrap_or_else(|error| panic!("{error}"));
        let rules = logic.calculus().rules().iter().map(|rule| rule.sequents().cloned().collect());
        let claims =
            logic.theorems().iter().map(|theorem| theorem.claim.sequents().cloned().collect());
        for sequents in rules.chain(claims).collect::<Vec<Vec<_>>>() {
            for print in [lf_logic::Notation::ascii, lf_logic::Notation::unicode] {
                let texts: Vec<_> =
                    sequents.iter().map(|sequent| print(logic.notation(), sequent)).collect();
                assert_eq!(logic.parse_schemas(&texts).as_ref(), Ok(&sequents), "{texts:?}");
            }
        }
        for theorem in logic.theorems() {
            logic.calculus().check_claim(&theorem.claim).unwrap();
        }
    }
}

#[test]
fn each_has_a_source_and_no_warning() {
    for logic in built_ins().iter().map(|built_in| load(built_in.name)) {
        assert!(logic.citation().is_some() && !logic.about().is_empty(), "{}", logic.name());
        assert_eq!(logic.warnings(), [], "{}", logic.name());
    }
}

#[test]
fn a_starter_file_stands_alone_and_says_the_same() {
    let claims = |logic: &Logic| {
        let mut theorems = logic.theorems().to_vec();
        theorems.sort_by_key(|theorem| theorem.claim.name.clone());
        let expected =
            theorems.into_iter().map(|theorem| (logic.expectation(&theorem.claim.name), theorem));
        expected.collect::<Vec<_>>()
    };
    for logic in built_ins().iter().map(|built_in| load(built_in.name)) {
        let text = logic.starter_file("My \"logic\"");
        let copy = read(&text);
        assert!(!text.contains("extends"));
        assert_eq!(copy.name(), "My \"logic\"");
        assert_eq!(copy.calculus(), logic.calculus());
        assert_eq!(copy.notation().abbreviations(), logic.notation().abbreviations());
        assert_eq!(claims(&copy), claims(&logic));
    }
}

#[test]
fn inductions_are_on_the_formula_that_disappears() {
    let mut found = Vec::new();
    for logic in ["g3ip", "ll", "dyll", "lk"].map(load) {
        for theorem in logic.theorems() {
            if let Kind::Cut { formula } | Kind::Identity { formula } = &theorem.kind {
                let formula = logic.notation().printer(lf_logic::Ascii).formula(formula);
                found.push(format!("{} {formula}", theorem.claim.name));
            }
        }
    }
    let expected = "Cut A; CutMul A; Id A; Cut A; MultiCut !A; CutShared A; Id A; \
                    Cut A; CutBang !A; Id A; Mix A; Cut A";
    assert_eq!(found.join("; "), expected);
}
