use crate::support::*;
use lf_analysis::{Options, verify};
use lf_report::Origin;

fn group_of(report: &lf_report::Report, name: &str) -> Vec<String> {
    let theorems = proof(report, name).group().theorems.iter();
    theorems.map(|theorem| theorem.claim.name.to_string()).collect()
}

#[test]
fn mutual_inductions_are_the_real_ones() {
    let classical = verify(&load("g3cp"), &Options::default()).unwrap();
    assert_eq!(group_of(&classical, "CL"), ["CL", "CR"]);
    assert_eq!(group_of(&classical, "WL"), ["WL"]);
    assert_eq!(group_of(&classical, "Cut"), ["Cut"]);
    let linear = verify(&load("ll"), &Options::default()).unwrap();
    assert_eq!(group_of(&linear, "Cut"), ["Cut", "MultiCut"]);
    assert!(proof(&linear, "Id").uses().is_empty());
}

#[test]
fn a_file_that_lists_only_its_cut_is_enough() {
    for name in ["ll", "ill", "dyll", "lk", "lj", "s4", "kt", "g4ip"] {
        let report = verify(&keeping(&load(name), &["Cut"]), &Options::default()).unwrap();
        let cut = proof(&report, "Cut");
        assert!(!cut.uses().is_empty(), "{name}");
        for used in cut.uses() {
            let helper = outcome(&report, used);
            assert_eq!((helper.origin, helper.requested), (Origin::Tool, false));
        }
    }
}

#[test]
fn a_report_has_no_helper_that_nothing_uses() {
    let report = verify(&keeping(&load("kt"), &["Cut"]), &Options::default()).unwrap();
    for helper in report.results.iter().filter(|result| !result.requested) {
        let uses =
            |user: &lf_report::Outcome| proof(&report, &user.statement.claim.name).uses().clone();
        assert!(
            report.results.iter().any(|user| uses(user).contains(&helper.statement.claim.name))
        );
    }
}

#[test]
fn the_weight_of_a_terminating_calculus_is_found_from_its_rules() {
    let report = verify(&load("g4ip"), &Options::default()).unwrap();
    for name in ["C", "Cut"] {
        let weights = Vec::from_iter(proof(&report, name).group().weights.clone());
        assert_eq!(weights, [("&".into(), 2)]);
    }
    let plain = verify(&load("g3ip"), &Options::default()).unwrap();
    assert!(proof(&plain, "Cut").group().weights.is_empty());
}
