//! Counterexamples and their blocked sets.

use crate::examples::*;
use crate::notation::*;
use crate::rejected;
use lf_kernel::Zone::Multiset;
use lf_kernel::*;

const NOT_CLOSED: &str = "premises that are not blocked";
const NOT_AMONG: &str = "not among the blocked";

fn underivable(calculus: &Calculus, goal: &str, members: &[&str]) -> Result<Refuted, Error> {
    let (claim, instance) = (claim(&format!("G: {goal}")), Substitution::default());
    refute(
        calculus,
        Refutation { claim, instance, derivations: Vec::new(), blocked: blocked(members) },
    )
}

#[test]
fn a_counterexample_reports_its_instance() {
    let refuted = refute(&both_boxes(), no_strengthening()).unwrap();
    assert_eq!(refuted.premises(), [sequent("a, b |- #a")]);
    assert_eq!((refuted.conclusion(), refuted.height()), (&sequent("b |- #a"), None));
}

#[test]
fn each_premise_is_derived_by_rules_alone() {
    let with =
        |derivations| refute(&both_boxes(), Refutation { derivations, ..no_strengthening() });
    rejected(with(Vec::new()), "needs one derivation");
    rejected(with(vec![Vec::new()]), "does not end in the goal");
    rejected(
        with(vec![steps(&["b, a |- a : rule I : Gamma = b; p = a"])]),
        "does not end in the goal",
    );
    rejected(with(vec![steps(&["b, a |- #a : fact 0"])]), "not fact 0");
    rejected(with(vec![steps(&["b, a |- #a : lemma S"])]), "not available");
}

#[test]
fn the_instance_is_concrete_and_well_sorted() {
    let with =
        |text| refute(&both_boxes(), Refutation { instance: instance(text), ..no_strengthening() });
    rejected(with("A = a; C = #a"), "still has variables");
    rejected(with("Gamma = b; A = p; C = #a"), "still has variables");
    let compound = Refutation {
        claim: claim("G: p |- p"),
        instance: instance("p = !a"),
        derivations: Vec::new(),
        blocked: blocked(&["!a |- !a"]),
    };
    rejected(refute(&single("!", &[AXIOM]), compound), "cannot stand for");
    let foreign = Refutation {
        claim: claim("G: A |- A"),
        instance: instance("A = !a"),
        ..no_strengthening()
    };
    rejected(refute(&both_boxes(), foreign), "no connective `!`");
}

#[test]
fn the_set_has_the_conclusion_and_is_closed() {
    let with = |members| underivable(&both_boxes(), "#a |- #b", members);
    let all = ["#a |- #b", "a |- #b", "#a |- b", "a |- b"];
    with(&all).unwrap();
    rejected(with(&all[1..]), NOT_AMONG);
    rejected(with(&all[..3]), NOT_CLOSED);
    rejected(with(&[all[0], all[1], all[3]]), NOT_CLOSED);
    rejected(underivable(&both_boxes(), "a |- a", &["a |- a"]), NOT_CLOSED);
}

#[test]
fn one_blocked_premise_is_enough_for_each_instance() {
    let calculus = single("&", &[AXIOM, AND_RIGHT]);
    underivable(&calculus, "a |- a & b", &["a |- a & b", "a |- b"]).unwrap();
    let splitting =
        single("*", &["I: p |- p", "T: Gamma |- A / Delta |- B => Gamma, Delta |- A * B"]);
    underivable(&splitting, "a |- a * b", &["a |- a * b", "|- a", "|- b"]).unwrap();
    rejected(underivable(&splitting, "a |- a * b", &["a |- a * b", "|- a"]), NOT_CLOSED);
}

#[test]
fn copies_close_a_search_that_grows_without_end() {
    let calculus = single("#", &[AXIOM, "T: Gamma, #A, A |- C => Gamma, #A |- C"]);
    underivable(&calculus, "#a |- b", &["#a, a^n |- b"]).unwrap();
    rejected(
        underivable(&calculus, "#a |- b", &["#a |- b", "#a, a |- b", "#a, a, a |- b"]),
        NOT_CLOSED,
    );
    rejected(underivable(&calculus, "#a |- a", &["#a, a^n |- a"]), NOT_CLOSED);
    rejected(underivable(&calculus, "#a |- b", &["#a, a, a^n |- b"]), NOT_AMONG);
}

#[test]
fn a_member_with_variables_speaks_of_all_its_instances() {
    let calculus = right_box();
    underivable(&calculus, "#a |- ##a", &["#Gamma |- A"]).unwrap();
    underivable(&calculus, "|- #a", &["|- A"]).unwrap();
    for wide in ["Gamma |- A", "B |- A", "p |- A", "p |- q"] {
        rejected(underivable(&calculus, "a |- b", &[wide]), NOT_CLOSED);
    }
    rejected(underivable(&calculus, "|- #a", &["|- p"]), NOT_AMONG);
}

#[test]
fn a_premise_with_its_own_variable_is_blocked_for_every_value() {
    let calculus = calculus("# top", &[Multiset], &["Zero: top", "Any: B => #A"]);
    rejected(underivable(&calculus, "#a", &["#a", "a"]), NOT_CLOSED);
    rejected(underivable(&calculus, "#a", &["#a", "p"]), NOT_CLOSED);
    rejected(underivable(&calculus, "#a", &["#a", "B"]), NOT_CLOSED);
}

#[test]
fn a_bound_on_height_refutes_only_a_claim_that_keeps_it() {
    let with = |claim, members| {
        let derivations = vec![steps(&[
            "a |- a : rule I : Gamma =; p = a",
            "a |- #a : rule R 0 : Gamma = a; A = a",
        ])];
        let instance = instance("Gamma = a; A = #a");
        refute(&right_box(), Refutation { claim, instance, derivations, blocked: blocked(members) })
    };
    let low = ["a |- ##a @ 2", "a |- #a @ 1"];
    assert_eq!(with(keeping(BOX_RIGHT), &low).unwrap().height(), Some(2));
    rejected(with(claim(BOX_RIGHT), &low), NOT_AMONG);
    rejected(with(keeping(BOX_RIGHT), &["a |- ##a @ 1"]), NOT_AMONG);
    rejected(with(keeping(BOX_RIGHT), &["a |- ##a @ 2", "a |- #a @ 0"]), NOT_CLOSED);
    rejected(with(keeping(BOX_RIGHT), &["a |- ##a @ 3", "a |- #a @ 2", "a |- a @ 1"]), NOT_CLOSED);
    rejected(with(claim(BOX_RIGHT), &["a |- ##a", "a |- #a @ 1"]), NOT_CLOSED);
}

#[test]
fn the_highest_premise_sets_the_bound() {
    let axiom = "a |- a : rule I : Gamma =; p = a";
    let refutation = Refutation {
        claim: keeping("G: A |- A / A |- #A => A |- #A"),
        instance: instance("A = a"),
        derivations: vec![
            steps(&[axiom]),
            steps(&[axiom, "a |- #a : rule R 0 : Gamma = a; A = a"]),
        ],
        blocked: blocked(&["a |- #a @ 1"]),
    };
    rejected(refute(&right_box(), refutation), NOT_AMONG);
}
