//! Whether a proof keeps the height, and whether heights fall where an induction needs it.

use crate::examples::*;
use crate::notation::*;
use crate::rejected;
use lf_kernel::Zone::Multiset;
use lf_kernel::*;

const GROWN: &str = "the height may have grown";
const NO_SMALLER: &str = "the measure is no smaller";

/// Here `#...#top` has one derivation, whose height is its size.
fn numerals() -> Calculus {
    calculus("# top", &[Multiset], &["Zero: top", "Next: A => #A"])
}

#[test]
fn a_rule_on_a_premise_raises_the_height() {
    let proof = || by(&["A : fact 0", "#A : rule Next 0"]);
    check_proof(&numerals(), claim("G: A => #A"), proof()).unwrap();
    rejected(check_proof(&numerals(), keeping("G: A => #A"), proof()), GROWN);
}

#[test]
fn a_rule_needs_a_height_that_is_known_to_be_a_successor() {
    let one = || by(&["top : rule Zero", "#top : rule Next 0 : A = top"]);
    rejected(check_proof(&numerals(), keeping("G: #A => #top"), one()), GROWN);
    let split = |proof| last_rule(0, [case("Next", "", "", proof)]);
    check_proof(&numerals(), keeping("G: #A => #top"), split(one())).unwrap();
    let two =
        by(&["top : rule Zero", "#top : rule Next 0 : A = top", "##top : rule Next 1 : A = #top"]);
    rejected(check_proof(&numerals(), keeping("G: #A => ##top"), split(two)), GROWN);
    check_proof(&numerals(), keeping("G: A => top"), by(&["top : rule Zero"])).unwrap();
}

#[test]
fn a_case_gives_back_one_rule_and_no_more() {
    let with = |goal: &str, lines: &[&str]| {
        let proof = last_rule(0, [case("Next", "", "", by(lines))]);
        check_proof(&numerals(), keeping(&format!("G: #A => {goal}")), proof)
    };
    with("#A", &["A : fact 1", "#A : rule Next 0"]).unwrap();
    rejected(with("##A", &["A : fact 1", "#A : rule Next 0", "##A : rule Next 1 : A = #A"]), GROWN);
}

#[test]
fn a_lemma_keeps_the_height_only_if_it_says_so() {
    let with = |lemma: Claim| {
        let proof = by(&["A : fact 0", "#A : lemma Up 0"]);
        check_one(&numerals(), &[lemma], theorem(keeping("G: A => #A"), Measure::Heights, proof))
    };
    with(keeping("Up: A => #A")).unwrap();
    rejected(with(claim("Up: A => #A")), GROWN);
}

#[test]
fn a_lemma_without_premises_has_no_height() {
    let with = |lemma: Claim| {
        check_one(
            &numerals(),
            &[lemma],
            theorem(keeping("G: A => B"), Measure::Heights, by(&["B : lemma All"])),
        )
    };
    rejected(with(claim("All: B")), GROWN);
    rejected(with(keeping("All: B")), "no premise whose height");
}

#[test]
fn a_hypothesis_needs_a_lower_premise() {
    let circular = by(&["A : fact 0", "B : lemma G 0"]);
    rejected(check_proof(&numerals(), claim("G: A => B"), circular), NO_SMALLER);
    let rebuilt = by(&["A : fact 1", "#A : rule Next 0", "B : lemma G 1"]);
    let proof = last_rule(0, [case("Next", "", "", rebuilt)]);
    rejected(check_proof(&numerals(), claim("G: #A => B"), proof), NO_SMALLER);
    let axiom = by(&["top : rule Zero", "B : lemma G 0 : A = top"]);
    rejected(check_proof(&numerals(), claim("G: A => B"), axiom), NO_SMALLER);
    rejected(check_proof(&numerals(), claim("G: B"), by(&["B : lemma G"])), NO_SMALLER);
}

#[test]
fn a_hypothesis_is_not_applied_after_a_lemma_that_loses_the_height() {
    let with = |lemma: Claim| {
        let lines = by(&["A : fact 1", "#A : lemma Up 0", "B : lemma G 1"]);
        let proof = last_rule(0, [case("Next", "", "", lines)]);
        check_one(&numerals(), &[lemma], theorem(claim("G: #A => B"), Measure::Heights, proof))
    };
    with(keeping("Up: A => #A")).unwrap();
    rejected(with(claim("Up: A => #A")), NO_SMALLER);
}

#[test]
fn the_premises_of_an_inner_cut_come_from_different_sides() {
    let with = |first: &str, second: &str, values: &str| {
        let last = format!("top : lemma G 0 1 : {values}");
        let zero = case("Zero", "C = top", "", by(&["top : fact 0"]));
        let proof = last_rule(0, [zero, case("Next", "C = #A", "", by(&[first, second, &last]))]);
        check_proof(&numerals(), claim("G: C / D => top"), proof)
    };
    let (left, right, lower) = ("#A : fact 0", "D : fact 1", "A : fact 2");
    with(lower, right, "C = A").unwrap();
    with(right, lower, "C = D; D = A").unwrap();
    rejected(with(lower, lower, "C = A; D = A"), NO_SMALLER);
    rejected(with(lower, left, "C = A; D = #A"), NO_SMALLER);
    rejected(with(right, right, "C = D"), NO_SMALLER);
    rejected(with(left, right, "C = #A"), NO_SMALLER);
}

#[test]
fn a_premise_built_from_both_sides_is_charged_to_neither() {
    let lemma = keeping("Both: A / D => A");
    let lines =
        by(&["A : fact 2", "D : fact 1", "A : lemma Both 0 1", "top : lemma G 2 1 : C = A"]);
    let zero = case("Zero", "C = top", "", by(&["top : fact 0"]));
    let proof = last_rule(0, [zero, case("Next", "C = #A", "", lines)]);
    let outcome = check_one(
        &numerals(),
        &[lemma],
        theorem(claim("G: C / D => top"), Measure::Heights, proof),
    );
    rejected(outcome, NO_SMALLER);
}

#[test]
fn members_of_a_group_cannot_pass_a_goal_round() {
    let two =
        theorem(claim("Two: A / A => B"), Measure::Heights, by(&["A : fact 0", "B : lemma One 0"]));
    let one =
        theorem(claim("One: A => B"), Measure::Heights, by(&["A : fact 0", "B : lemma Two 0 0"]));
    rejected(prove(&numerals(), &[], group([two, one])), "One: the hypothesis `Two`");
}

#[test]
fn heights_are_reported_for_each_step() {
    let situation = Situation::new(&keeping(WEAKENING), &Measure::Heights);
    let case = &weakening_cases()[1];
    let Proof::Steps(lines) = &case.proof else { panic!("the case has steps") };
    let (calculus, lemma) = (both_boxes(), keeping(WEAKENING));
    let heights =
        situation.above(&calculus, 0, case).unwrap().heights(&calculus, lines, |_| Some(&lemma));
    let terms = |height: Option<Height>| height.unwrap().terms().collect::<Vec<_>>();
    let terms: Vec<_> = heights.unwrap().into_iter().map(terms).collect();
    assert_eq!(terms, [[(0, -1)], [(0, -1)], [(0, 0)]]);
}
