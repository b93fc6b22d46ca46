//! A calculus as a rewrite theory.

use crate::load;
use lf_logic::{Encoding, Variables};
use rw_core::{Query, Rewrite};

#[test]
fn every_bundled_sequent_comes_back_from_its_term() {
    for built_in in lf_logic::built_ins() {
        let logic = load(built_in.name);
        let encoding = Encoding::new(logic.calculus()).unwrap();
        let of_rules = logic.calculus().rules().iter().flat_map(|rule| rule.sequents());
        for sequent in of_rules.chain(logic.theorems().iter().flat_map(|t| t.claim.sequents())) {
            let mut table = Variables::default();
            let term = encoding.sequent(sequent, &mut table);
            assert_eq!(encoding.decode_sequent(&term, &table), *sequent);
        }
    }
}

#[test]
fn a_sequent_rewrites_to_the_empty_list_just_when_it_is_derivable() {
    for (name, goal, is_derivable) in [
        ("g3cp", "p & q |- q & p", true),
        ("g3cp", "p | q |- q & p", false),
        ("k", "[](p -> q), []p |- []q", true),
        ("k", "[]p |- p", false),
        ("mall", "|- p * q, dual(q) | dual(p)", true),
        ("mall", "|- p * p, dual(p)", false),
    ] {
        let logic = load(name);
        let encoding = Encoding::new(logic.calculus()).unwrap();
        let goal = logic.parse_goal(goal).unwrap().sequent;
        let start = encoding.sequent(&goal, &mut Variables::default());
        let query = Query::new(encoding.goals_of(Vec::new())).max_solutions(1);
        let outcome = encoding.theory().search(&start, &query).unwrap();
        assert_eq!(
            !outcome.solutions.is_empty(),
            is_derivable,
            "{}",
            logic.notation().ascii(&goal)
        );
    }
}
