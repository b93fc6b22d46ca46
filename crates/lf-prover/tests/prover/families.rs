//! Goals that grow, at sizes that a search without the named technique cannot reach.

use crate::support::Prover;
use lf_kernel::{Reason, Step};

fn join(parts: impl Iterator<Item = String>, between: &str) -> String {
    parts.collect::<Vec<_>>().join(between)
}

/// One pigeon more than there are holes.
pub fn pigeons(holes: usize) -> String {
    let placed =
        (0..=holes).map(|pigeon| join((0..holes).map(|hole| format!("in{pigeon}x{hole}")), " | "));
    let pairs = (0..=holes).flat_map(|one| (0..one).map(move |other| (one, other)));
    let crowded =
        pairs.flat_map(|(a, b)| (0..holes).map(move |hole| format!("in{a}x{hole} & in{b}x{hole}")));
    format!("{} |- {}", join(placed, ", "), join(crowded, " | "))
}

#[test]
fn case_splits_that_a_proof_does_not_use_are_jumped_over() {
    let idle = join((0..40).map(|at| format!("a{at} | b{at}")), ", ");
    for prover in ["g3ip", "mlj", "g4ip", "lj", "g3cp", "lk"].map(Prover::built_in) {
        assert!(
            prover.steps(&format!("{idle}, {}", pigeons(2))).len() < 400,
            "{}",
            prover.logic.name()
        );
    }
}

#[test]
fn hard_case_analyses_are_shortened_by_cuts() {
    for prover in ["g3ip", "lj", "g3cp"].map(Prover::built_in) {
        let cuts =
            |step: &Step| matches!(step.reason, Reason::Lemma(_)) && step.premises.len() == 2;
        assert!(prover.steps(&pigeons(6)).iter().any(cuts), "{}", prover.logic.name());
        assert!(!prover.decide(&pigeons(6).replace("in6x5 & in5x5", "q")));
    }
}

#[test]
fn subproofs_are_shared() {
    let ladder =
        (0..40).map(|at| format!("p{at} -> a{at} | b{at}, a{at} -> p{0}, b{at} -> p{0}", at + 1));
    let ladder = join(ladder, ", ");
    for prover in ["g3ip", "mlj", "g4ip", "g3cp"].map(Prover::built_in) {
        assert!(prover.decide(&format!("p0, {ladder} |- p40")));
        assert!(!prover.decide(&format!("{ladder} |- p40")));
    }
}

#[test]
fn a_long_chain_is_halved_so_that_its_sequents_are_short() {
    let links = 1000;
    let forwards = join((0..links).map(|at| format!("p{at} -> p{}", at + 1)), ", ");
    let shuffled = (0..links).map(|at| format!("p{} -> p{}", at * 7 % links, at * 7 % links + 1));
    for chain in [forwards, join(shuffled, ", ")] {
        for prover in ["g3ip", "lj", "mlj", "g3cp", "lk"].map(Prover::built_in) {
            let steps = prover.steps(&format!("p0, {chain} |- p{links}"));
            let members: usize = steps.iter().map(|step| step.sequent.items().count()).sum();
            assert!(members < 100 * links, "{}: {members}", prover.logic.name());
        }
    }
}

#[test]
fn shared_subformulas_are_not_unfolded() {
    let nested = |swapped: bool| {
        (1..40).fold("p0".to_owned(), |inner, at| match swapped {
            true => format!("(p{at} <-> {inner})"),
            false => format!("({inner} <-> p{at})"),
        })
    };
    for prover in ["g3ip", "g3cp"].map(Prover::built_in) {
        assert!(prover.decide(&format!("{0} |- {0}", nested(true))));
    }
    assert!(!Prover::built_in("g3cp").decide(&format!("{} |- q", nested(false))));
}

#[test]
fn worlds_are_reused() {
    let forks = (0..30).map(|at| format!("{}(<>q & <>~q)", "[]".repeat(at)));
    let forks = join(forks, ", ");
    for prover in ["k", "kt", "k4", "s4"].map(Prover::built_in) {
        assert!(!prover.decide(&format!("{forks} |- p")));
        assert!(prover.decide(&format!("{forks} |- {}q", "<>".repeat(30))));
    }
}

#[test]
fn linear_contexts_are_divided_lazily() {
    let atoms = || (0..40).map(|at| format!("p{at}"));
    let chain = join((0..40).map(|at| format!("p{} -o p{}", at * 7 % 40, at * 7 % 40 + 1)), ", ");
    for prover in ["ill", "ll", "mall", "dyll"].map(Prover::built_in) {
        assert!(prover.decide(&format!(
            "{} |- {}",
            join(atoms(), ", "),
            join(atoms().rev(), " * ")
        )));
        assert!(prover.decide(&format!("p0, {chain} |- p40")));
        assert!(!prover.decide(&format!("p0, p0, {chain} |- p40")));
    }
}

#[test]
fn atoms_that_cannot_balance_refute_a_goal_with_endless_copies() {
    for prover in ["ill", "ll", "dyll"].map(Prover::built_in) {
        for goal in ["!(p -o q), p |- q * q", "!(p * q) |- !p", "p, !q |- q"] {
            assert!(!prover.decide(goal), "{} on {goal}", prover.logic.name());
        }
    }
}

#[test]
fn a_reusable_formula_is_copied_as_often_as_needed() {
    let tokens = join((0..12).map(|_| "q".to_owned()), " * ");
    for prover in ["ill", "ll", "dyll"].map(Prover::built_in) {
        assert!(prover.decide(&format!("p, !(p -o p * q) |- p * {tokens}")));
    }
}
