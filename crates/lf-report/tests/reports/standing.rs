use crate::fixtures::{cut, dropping, inversion, mixed, report, statement, tiny};
use lf_report::Standing::{AsExpected, Contradicted, Open};
use lf_report::{Expecting, Origin, Outcome, Standing, Stop, Verdict};

/// How a proved, a refuted, an open, a rejected and an assumed claim stand under this name.
fn standings(name: &str, origin: Origin, requested: bool) -> [Standing; 5] {
    let stops = [Stop::Bounds, Stop::Internal(String::new()), Stop::Assumed];
    let [open, rejected, assumed] = stops.map(cut);
    [Verdict::Proved(inversion()), dropping(), open, rejected, assumed].map(|verdict| {
        let outcome = Outcome::new(statement(name), origin, requested, verdict);
        report(vec![outcome]).standing(&tiny(), Expecting::Verdicts)
    })
}

#[test]
fn each_verdict_is_held_against_each_expectation() {
    let expects_proof = [AsExpected, Contradicted, Open, Open, AsExpected];
    let expects_counterexample = [Contradicted, AsExpected, Open, Open, AsExpected];
    assert_eq!(standings("Drop", Origin::File, true), expects_proof);
    assert_eq!(standings("Left", Origin::File, true), expects_counterexample);
    assert_eq!(standings("Cut", Origin::File, true), [AsExpected; 5]);
    // The file's expectation is not about another claim of the same name.
    assert_eq!(standings("Left", Origin::Typed, true), expects_proof);
    assert_eq!(standings("Cut", Origin::Tool, true), expects_proof);
}

#[test]
fn only_what_was_asked_for_counts() {
    assert_eq!(standings("Drop", Origin::File, false), [AsExpected; 5]);
}

#[test]
fn the_worst_claim_decides_unless_nothing_is_expected() {
    assert_eq!(mixed().standing(&tiny(), Expecting::Verdicts), Contradicted);
    assert_eq!(mixed().standing(&tiny(), Expecting::Nothing), AsExpected);
}
