//! Which calculi and claims are well formed.

use crate::examples::*;
use crate::notation::*;
use crate::rejected;
use lf_kernel::Zone::{AtMostOne, Multiset, One};
use lf_kernel::*;

fn with_rules(symbols: &str, zones: &[Zone], rules: &[&str]) -> Result<Calculus, Error> {
    Calculus::new(
        connectives(symbols),
        zones.to_vec(),
        rules.iter().map(|text| rule(text)).collect(),
    )
}

#[test]
fn names_are_distinct() {
    rejected(with_rules("# #", &[Multiset], &[]), "share a symbol");
    rejected(with_rules("", &[Multiset, One], &[AXIOM, AXIOM]), "share a name");
}

#[test]
fn duality_is_a_total_involution_that_keeps_arity() {
    with_rules("&/+ top/bot #/#", &[Multiset], &[]).unwrap();
    for symbols in ["&/+ top", "top &/+", "&/#"] {
        rejected(with_rules(symbols, &[Multiset], &[]), "no matching dual");
    }
    let mut one_way = connectives("&/+ */*");
    one_way[1].dual = Some("*".into());
    rejected(Calculus::new(one_way, vec![Multiset], Vec::new()), "no matching dual");
}

#[test]
fn the_dual_is_pushed_to_the_leaves() {
    let calculus = calculus("&/+ top/bot !/?", &[Multiset], &[]);
    assert_eq!(calculus.dual(&formula("!(p & ~A) + top")), formula("?(~p + A) & bot"));
}

#[test]
fn a_zone_holds_what_its_kind_allows() {
    for (zone, fitting, unfitting) in [
        (One, &["A"][..], &["", "A, B", "Gamma", "Opt", "A^n"][..]),
        (AtMostOne, &["", "A", "Opt", "#Opt"], &["A, B", "Gamma", "A, Opt", "Opt, Opt2", "A^n"]),
    ] {
        let with = |text: &str| with_rules("#", &[zone], &[&format!("X: {text}")]);
        fitting.iter().for_each(|text| drop(with(text).unwrap()));
        unfitting.iter().for_each(|text| rejected(with(text), "wrong number of formulas"));
    }
    rejected(with_rules("", &[Multiset], &[AXIOM]), "wrong number of zones");
}

#[test]
fn a_rule_is_in_the_language() {
    for (text, reason) in [
        ("X: !A", "no connective `!`"),
        ("X: !Gamma", "no connective `!`"),
        ("X: a", "cannot stand for a formula"),
        ("X: A & Gamma", "cannot stand for a formula"),
        ("X: ~p", "no duals"),
        ("X: A^Gamma", "not a count"),
    ] {
        rejected(with_rules("# &", &[Multiset], &[text]), reason);
    }
    let unary = Item::Formula(Formula::apply("&".into(), vec![formula("A")]));
    let prefixed = Item::Context { prefix: vec!["&".into()], variable: variable("Gamma") };
    let misnamed = Item::Context { prefix: Vec::new(), variable: variable("A") };
    for (item, reason) in
        [(unary, "of arity 1"), (prefixed, "of arity 1"), (misnamed, "not a context")]
    {
        let rule = Rule { conclusion: Sequent(vec![vec![item]]), ..rule("X: A") };
        rejected(Calculus::new(connectives("&"), vec![Multiset], vec![rule]), reason);
    }
}

#[test]
fn only_a_goal_has_letters_and_it_has_no_height_to_keep() {
    let calculus = right_box();
    calculus.check_claim(&claim("G: a |- #a")).unwrap();
    rejected(calculus.check_claim(&claim("G: a |- a => a |- #a")), "cannot stand for a formula");
    rejected(calculus.check_claim(&keeping("G: p |- p")), "no premise whose height");
}

#[test]
fn zones_are_multisets() {
    assert_eq!(sequent("A, B, Gamma |- C"), sequent("Gamma, B, A |- C"));
    assert_ne!(sequent("A, A, B |- C"), sequent("A, B, B |- C"));
    assert_ne!(sequent("A |- B"), sequent("B |- A"));
    assert_ne!(Formula::from(Variable::new(Sort::Letter, "p")), formula("p"));
}
