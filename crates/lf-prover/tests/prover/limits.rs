//! Each limit leaves the goal open, and says which it was.

use crate::families::pigeons;
use crate::support::{Prover, decision};
use lf_kernel::{Formula, Item, Sequent, Sort, Variable};
use lf_prover::Limits;
use lf_report::{GoalVerdict, Stop};
use std::time::Duration;

fn stop(prover: &Prover, goal: &str, limits: &Limits) -> Stop {
    match prover.within(&prover.parse(goal), limits) {
        GoalVerdict::Open(stop) => stop,
        other => panic!("{other:?}"),
    }
}

#[test]
fn time_and_memory_run_out() {
    let endless = "p, !(p -o p * p * p), !(p * p * p -o p) |- p * p";
    for (name, goal) in [("g3ip", pigeons(14)), ("ill", endless.to_owned())] {
        let prover = Prover::built_in(name);
        let brief = Limits::default().with_timeout(Some(Duration::from_millis(20)));
        assert_eq!(stop(&prover, &goal, &brief), Stop::Timeout);
        assert_eq!(stop(&prover, &goal, &Limits::default().with_memory(2 << 20)), Stop::Memory);
    }
}

#[test]
fn depth_bounds_the_height_of_a_derivation() {
    let prover = Prover::built_in("g3ip");
    let goal = "p & q -> q & p";
    assert_eq!(stop(&prover, goal, &Limits::default().with_depth(Some(3))), Stop::Bounds);
    let verdict = prover.within(&prover.parse(goal), &Limits::default().with_depth(Some(4)));
    assert_eq!(decision(&verdict), Some(true));
}

#[test]
fn a_deep_formula_does_not_overflow_the_stack() {
    let atom = Formula::from(Variable::new(Sort::Letter, "p"));
    for (name, connective) in [("g3ip", "|"), ("ill", "+")] {
        let mut deep = atom.clone();
        for _ in 0..20_000 {
            let other = Formula::from(Variable::new(Sort::Letter, "q"));
            deep = Formula::apply(connective.into(), vec![other, deep]);
        }
        let goal = Sequent(vec![vec![Item::Formula(atom.clone())], vec![Item::Formula(deep)]]);
        let verdict = Prover::built_in(name).within(&goal, &Limits::default());
        assert_eq!(decision(&verdict), Some(true));
        // To free so deep a formula takes more stack than a test has.
        std::mem::forget((goal, verdict));
    }
}

#[test]
fn an_ill_formed_goal_is_reported() {
    let verdict = Prover::built_in("g3ip").within(&Sequent(vec![Vec::new()]), &Limits::default());
    assert!(
        matches!(verdict, GoalVerdict::Open(Stop::Unsupported(text)) if text.contains("zones"))
    );
}
