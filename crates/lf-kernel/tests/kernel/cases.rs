//! Whether the cases of a proof are exhaustive.

use crate::examples::*;
use crate::notation::*;
use crate::rejected;
use lf_kernel::Zone::{AtMostOne, Multiset};
use lf_kernel::*;

/// Splits a fact into cases that each close at once, and checks that each of them is needed.
#[track_caller]
fn needs_exactly(calculus: &Calculus, fact: &str, cases: &[(&str, &str)]) {
    check_split(calculus, fact, cases).unwrap();
    for dropped in 0..cases.len() {
        let others = [&cases[..dropped], &cases[dropped + 1..]].concat();
        rejected(check_split(calculus, fact, &others), "is missing");
    }
}

fn check_split(calculus: &Calculus, fact: &str, cases: &[(&str, &str)]) -> Result<Proved, Error> {
    let closed = |&(own, of_rule): &(&str, &str)| {
        let mut line = steps(&[" : fact 0"]);
        line[0].sequent = instance(own).sequent(calculus, &sequent(fact));
        case("X", own, of_rule, Proof::Steps(line))
    };
    let cases: Vec<RuleCase> = cases.iter().map(closed).collect();
    check_proof(calculus, claim(&format!("Same: {fact} => {fact}")), last_rule(0, cases))
}

fn one_rule(symbols: &str, text: &str) -> Calculus {
    calculus(symbols, &[Multiset], &[&format!("X: {text}")])
}

#[test]
fn every_rule_needs_its_case() {
    check_one(&both_boxes(), &[], weakening()).unwrap();
    for dropped in 0..3 {
        let mut cases = weakening_cases();
        let name = cases.remove(dropped).rule;
        let outcome = check_proof(&both_boxes(), keeping(WEAKENING), last_rule(0, cases));
        rejected(outcome, &format!("a case of the rule `{name}` is missing"));
    }
    rejected(check_one(&with_bang(), &[], weakening()), "is missing");
    rejected(
        check_proof(&both_boxes(), keeping(WEAKENING), last_rule(1, weakening_cases())),
        "no fact 1",
    );
}

#[test]
fn a_fact_that_no_rule_concludes_has_no_cases() {
    let from = |premise| {
        check_proof(&right_box(), claim(&format!("G: {premise} => |- B")), last_rule(0, []))
    };
    from("|- p").unwrap();
    for premise in ["Gamma |- p", "q |- p", "A |- p", "A^n |- p", "Opt |- p", "|- A"] {
        rejected(from(premise), "is missing");
    }
}

#[test]
fn a_case_is_an_instance_of_its_rule() {
    rejected(
        check_split(&one_rule("#", "Gamma, #A"), "Delta", &[("", "")]),
        "does not conclude the fact",
    );
}

#[test]
fn a_formula_is_principal_or_in_the_context() {
    let cases = [("B = #A", "Gamma = Delta"), ("Delta = Sigma, #A", "Gamma = Sigma, B")];
    needs_exactly(&one_rule("#", "Gamma, #A"), "Delta, B", &cases);
}

#[test]
fn a_case_may_not_be_narrower_than_the_unifier() {
    let calculus = one_rule("& #", "Gamma, A & B");
    check_split(&calculus, "Delta", &[("Delta = Gamma, A & B", "")]).unwrap();
    for narrow in [
        ("Delta = A & B", "Gamma ="),
        ("Delta = C, A & B", "Gamma = C"),
        ("Delta = Gamma, C, A & B", "Gamma = Gamma, C"),
        ("Delta = Opt, A & B", "Gamma = Opt"),
        ("Delta = #Gamma, A & B", "Gamma = #Gamma"),
        ("Delta = C^n, A & B", "Gamma = C^n"),
        ("Delta = Gamma, A & A", "B = A"),
        ("Delta = Gamma, p & B", "A = p"),
        ("Delta = Gamma, a & B", "A = a"),
    ] {
        rejected(check_split(&calculus, "Delta", &[narrow]), "is missing");
    }
}

#[test]
fn a_case_may_not_capture_a_variable_of_the_goal() {
    // Were the rule's `A` read as the goal's, this would prove `A` from any derivable box.
    let calculus = calculus("#", &[Multiset], &["X: A => #A"]);
    let captured = case("X", "C = #A", "", by(&["A : fact 1"]));
    rejected(check_proof(&calculus, claim("G: C => A"), last_rule(0, [captured])), "is missing");
}

#[test]
fn a_variable_that_only_a_premise_has_stays_arbitrary() {
    let calculus = calculus("#", &[Multiset], &["X: B => #A"]);
    let chosen = case("X", "", "B = A", by(&["A : fact 1"]));
    rejected(check_proof(&calculus, claim("G: #A => A"), last_rule(0, [chosen])), "is missing");
}

#[test]
fn contexts_are_divided_in_every_way() {
    let calculus = one_rule("", "Gamma / Delta => Gamma, Delta");
    let halves = "Sigma = Pi, Xi; Theta = Phi, Psi";
    let cases = [
        (halves, "Gamma = Pi, Phi, A; Delta = Xi, Psi"),
        (halves, "Gamma = Pi, Phi; Delta = Xi, Psi, A"),
    ];
    needs_exactly(&calculus, "Sigma, Theta, A", &cases);
    rejected(
        check_split(&calculus, "Sigma, Theta", &[("", "Gamma = Sigma; Delta = Theta")]),
        "is missing",
    );
}

#[test]
fn copies_are_divided_between_premises() {
    let calculus = one_rule("", "Gamma / Delta => Gamma, Delta");
    needs_exactly(&calculus, "A^n", &[("n = m + k", "Gamma = A^m; Delta = A^k")]);
    let undivided = [("", "Gamma = A^n; Delta ="), ("", "Gamma =; Delta = A^n")];
    rejected(check_split(&calculus, "A^n", &undivided), "is missing");
}

#[test]
fn copies_meet_a_prefix_or_are_none() {
    let cases = [("A = #B", "Gamma = B^n"), ("n = 0", "Gamma =")];
    needs_exactly(&one_rule("#", "#Gamma"), "A^n", &cases);
}

#[test]
fn one_of_the_copies_may_be_principal() {
    let cases =
        [("B = #A; n = m + 1", "Gamma = Delta, #A^m"), ("Delta = Sigma, #A", "Gamma = Sigma, B^n")];
    needs_exactly(&one_rule("#", "Gamma, #A"), "Delta, B^n", &cases);
}

#[test]
fn prefixes_share_a_part_unless_they_clash() {
    let calculus = one_rule("# !", "#Gamma");
    needs_exactly(&calculus, "!Delta", &[("Delta =", "Gamma =")]);
    needs_exactly(&calculus, "#!Delta", &[("", "Gamma = !Delta")]);
    rejected(check_split(&calculus, "#!Delta", &[("Delta =", "Gamma =")]), "is missing");
    rejected(check_split(&calculus, "Delta", &[("Delta =", "Gamma =")]), "is missing");
}

#[test]
fn an_optional_formula_is_there_or_not() {
    let calculus = calculus("", &[AtMostOne], &["X: Opt"]);
    needs_exactly(&calculus, "Opt2", &[("Opt2 =", "Opt ="), ("Opt2 = A", "Opt = A")]);
    needs_exactly(&calculus, "Opt2", &[("", "Opt = Opt2")]);
}

#[test]
fn a_dual_is_solved_for() {
    needs_exactly(&one_rule("&/+", "A & B"), "~C", &[("C = ~A + ~B", "")]);
    needs_exactly(&one_rule("&/+", "p, ~p"), "q, q", &[]);
    needs_exactly(&one_rule("&/+ top/bot", "A, ~A"), "B, B", &[]);
    // `top, top` is an instance here.
    rejected(check_split(&one_rule("top/top", "A, ~A"), "B, B", &[]), "their own dual");
}

#[test]
fn a_repeated_context_is_refused() {
    rejected(check_split(&one_rule("", "A"), "Gamma, Gamma", &[]), "to occur once");
    rejected(check_split(&one_rule("", "Gamma, Gamma"), "A, A", &[]), "to occur once");
    rejected(check_split(&one_rule("", "A, B"), "C^n, D^n", &[]), "to occur once");
}

#[test]
fn every_shape_needs_its_case() {
    let calculus = calculus("& top", &[Multiset], &["X: Gamma"]);
    let check = |name: &str, goal: &str, values: &[&str]| {
        let closed = |value: &&str| {
            let shape = instance(&format!("{name} = {value}"));
            let mut line = steps(&[" : rule X"]);
            line[0].sequent = shape.sequent(&calculus, &sequent(goal));
            let members = Value::Context(line[0].sequent.0[0].clone());
            line[0].instance.0.insert(variable("Gamma"), members);
            ShapeCase { instance: shape, proof: Proof::Steps(line) }
        };
        let proof =
            Proof::ByShape { variable: variable(name), cases: values.iter().map(closed).collect() };
        check_proof(&calculus, claim(&format!("G: {goal}")), proof)
    };
    for (name, goal, all, narrow) in [
        ("A", "A", &["p", "top", "B & C"][..], &["p", "top", "B & B"][..]),
        ("A", "A", &["p", "top", "A & C"], &["a", "top", "B & C"]),
        ("A", "A, B", &["p", "top", "C & D"], &["p", "top", "B & C"]),
        ("Delta", "Delta", &["", "Sigma, A"], &["", "A"]),
        ("Delta", "Delta", &["", "Delta, A"], &["", "Sigma, p"]),
        ("Opt", "Opt", &["", "A"], &["", "p"]),
        ("n", "A^n", &["0", "m + 1"], &["0", "1", "m + 2"]),
    ] {
        check(name, goal, all).unwrap();
        rejected(check(name, goal, narrow), "is missing");
        for dropped in 0..all.len() {
            rejected(
                check(name, goal, &[&all[..dropped], &all[dropped + 1..]].concat()),
                "is missing",
            );
        }
    }
    rejected(check("p", "p", &[]), "an atom has no cases");
    rejected(check("Z", "A", &[]), "is missing");
}
