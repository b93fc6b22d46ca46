//! The built-in logics.

use lf_logic::{Logic, built_ins};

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
