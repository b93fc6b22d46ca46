//! The parts of a file that people read. `cargo xtask coq` has Coq check the rest.

use lf_analysis::Options;
use lf_kernel::{Claim, Formula, Group, Item, Measure, Proof, Reason, Sequent, Sort, Step};
use lf_kernel::{Substitution, Theorem, Value, Variable};
use lf_logic::Logic;
use lf_report::{GoalReport, GoalVerdict, Report, Stop};

fn own(name: &str) -> Logic {
    let root = option_env!("LFRAME_CHECKOUT").unwrap_or(env!("CARGO_MANIFEST_DIR"));
    Logic::load(format!("{root}/tests/calculi/coq/{name}.ron")).unwrap()
}

fn exported(logic: &Logic, options: &Options) -> String {
    lf_coq::report(logic, &lf_analysis::verify(logic, options).unwrap()).unwrap()
}

fn definitions(file: &str) -> &str {
    file.split_once("\nModule Checked.\n").unwrap().0
}

/// The theorems without their proofs, which only point into the module.
fn theorems(file: &str) -> String {
    let lines = file.split_once("\nEnd Checked.\n").unwrap().1.lines();
    let lines = lines.take_while(|line| !line.contains("For building on the calculus"));
    lines.filter(|line| !line.starts_with("Proof.")).collect::<Vec<_>>().join("\n")
}

/// The definitions and the file's own claims, which do not depend on what the search finds.
fn readable(logic: &Logic) -> String {
    let file = exported(logic, &Options::default());
    let theorems = theorems(&file);
    let claims = theorems.trim().split("\n\n").filter(|text| !text.contains("counterexample_"));
    let claims: Vec<&str> = claims.take(logic.theorems().len()).collect();
    format!("{}[…]\n\n{}", definitions(&file), claims.join("\n\n"))
}

/// The goal `A |- A` of LK, proved by its axiom.
fn identity(logic: &Logic, formula: Formula) -> GoalReport {
    let goal = Sequent(vec![vec![Item::Formula(formula.clone())]; 2]);
    let instance =
        Substitution([(Variable::new(Sort::Formula, "A"), Value::Formula(formula))].into());
    let step = Step {
        sequent: goal.clone(),
        reason: Reason::Rule("I".into()),
        instance,
        premises: vec![],
    };
    let claim = Claim {
        name: "goal".into(),
        premises: vec![],
        conclusion: goal.clone(),
        height_preserving: false,
    };
    let theorem = Theorem { claim, measure: Measure::Heights, proof: Proof::Steps(vec![step]) };
    let group = Group { weights: Default::default(), theorems: vec![theorem] };
    let proved = lf_kernel::prove(logic.calculus(), &[], group).unwrap().remove(0);
    GoalReport::new(goal, GoalVerdict::Proved(proved))
}

fn letter() -> Formula {
    Variable::new(Sort::Letter, "rain").into()
}

fn doubled(times: usize) -> Formula {
    (0..times).fold(letter(), |part, _| Formula::apply("&".into(), vec![part.clone(), part]))
}

#[test]
fn duals_prefixes_and_copies() {
    insta::assert_snapshot!(readable(&Logic::load("ll").unwrap()));
}

#[test]
fn zones_of_each_kind() {
    insta::assert_snapshot!(readable(&own("zones")));
}

#[test]
fn names_that_mean_something_to_coq() {
    insta::assert_snapshot!(readable(&own("names")));
}

#[test]
fn labels_terms_and_eigenvariables() {
    insta::assert_snapshot!(readable(&own("worlds")));
}

#[test]
fn classes_forms_lists_and_holes() {
    insta::assert_snapshot!(readable(&own("ordered")));
}

#[test]
fn multisets_inside_multisets() {
    insta::assert_snapshot!(readable(&Logic::load("nested-k").unwrap()));
}

#[test]
fn every_bundled_logic_has_a_constructor_for_each_rule() {
    for bundled in lf_logic::built_ins() {
        let logic = Logic::load(bundled.name).unwrap();
        let file = lf_coq::report(&logic, &Report::default()).unwrap();
        let rules = logic.calculus().rules();
        let fresh: usize =
            rules.iter().map(|rule| logic.calculus().eigenvariables(&rule.name).len()).sum();
        assert_eq!(
            definitions(&file).matches("\n| rule_").count(),
            rules.len(),
            "{}",
            logic.name()
        );
        assert_eq!(definitions(&file).matches("~ In ").count(), fresh, "{}", logic.name());
    }
}

#[test]
fn an_assumed_lemma_is_a_hypothesis_of_what_rests_on_it() {
    let mut options = Options::default();
    options.assume.push("Mix".into());
    let theorems = theorems(&exported(&Logic::load("lj").unwrap(), &options));
    assert!(theorems.contains("Theorem thm_Cut :\n  forall (assumed_Mix :\n"), "{theorems}");
    assert!(!theorems.contains("thm_Mix"), "{theorems}");
    assert_eq!(theorems.matches("assumed_").count(), 1, "{theorems}");
}

#[test]
fn helper_lemmas_and_the_premises_of_counterexamples_have_theorems() {
    let logic = Logic::load("lj").unwrap();
    let mut report = lf_analysis::verify(&logic, &Options::default()).unwrap();
    report.results.retain(|outcome| &*outcome.statement.claim.name != "Mix");
    let theorems = theorems(&lf_coq::report(&logic, &report).unwrap());
    for name in ["thm_Mix", "counterexample_inv_OrR1_1_any_premise_1", "refuted_inv_OrR1_1_any"] {
        assert_eq!(theorems.matches(&format!("Theorem {name} :")).count(), 1, "{theorems}");
    }
}

#[test]
fn deep_formulas_do_not_overflow_the_stack() {
    let logic = Logic::load("lk").unwrap();
    let mut parts = vec![letter()];
    for at in 0..lf_logic::limits::NESTING {
        parts.push(Formula::apply("~".into(), vec![parts[at].clone()]));
    }
    // The kernel recurses, so it gets a deep stack. The export must do without.
    let deep_stack = std::thread::Builder::new().stack_size(256 << 20);
    let (own, deepest) = (logic.clone(), parts[parts.len() - 1].clone());
    let goal = deep_stack.spawn(move || identity(&own, deepest)).unwrap().join().unwrap();
    assert!(theorems(&lf_coq::goal(&logic, &goal).unwrap()).contains("let part1 := "));
    drop(goal);
    while parts.pop().is_some() {}
}

#[test]
fn a_goal_is_stated_for_all_atoms() {
    let logic = Logic::load("lk").unwrap();
    let file = lf_coq::goal(&logic, &identity(&logic, doubled(1))).unwrap();
    let expected = "Theorem thm_goal :\n  forall (v_rain : atom),\n  \
                    ⟨ [Atom v_rain ∧ Atom v_rain] ⊢ [Atom v_rain ∧ Atom v_rain] ⟩.";
    assert_eq!(theorems(&file).trim(), expected);
}

#[test]
fn an_open_goal_has_no_theorem() {
    let logic = Logic::load("lk").unwrap();
    let report = GoalReport::new(Sequent(vec![vec![]; 2]), GoalVerdict::Open(Stop::Bounds));
    let file = lf_coq::goal(&logic, &report).unwrap();
    assert_eq!(theorems(&file).trim(), "(* goal has no certificate, so it has no theorem. *)");
}

#[test]
fn shared_subformulas_are_written_once_or_refused() {
    let logic = Logic::load("lk").unwrap();
    let length = |times| lf_coq::goal(&logic, &identity(&logic, doubled(times))).unwrap().len();
    assert!(length(24) < length(1) + 50_000);
    let error = lf_coq::goal(&logic, &identity(&logic, doubled(100))).unwrap_err();
    assert!(matches!(error, lf_coq::Error::TooLarge { .. }), "{error}");
}

#[test]
fn results_of_another_logic_are_refused() {
    let goal = identity(&Logic::load("lk").unwrap(), letter());
    let error = lf_coq::goal(&Logic::load("ll").unwrap(), &goal).unwrap_err();
    assert!(matches!(error, lf_coq::Error::Unsupported(_)), "{error}");
}

#[test]
fn the_same_results_give_the_same_file() {
    let logic = own("zones");
    assert_eq!(exported(&logic, &Options::default()), exported(&logic, &Options::default()));
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

#[test]
fn nothing_is_taken_on_trust() {
    let file = exported(&own("worlds"), &Options::default()).replace("Unset Lia Cache", "");
    let banned = ["Admitted", "admit", "Axiom", "Parameter", "Hypothesis", "Variable", "Unset"];
    assert_eq!(words(&file).find(|word| banned.contains(word)), None);
}

#[test]
fn the_checker_leaves_the_prefixes_of_users_names_alone() {
    let logic = own("worlds");
    let file = exported(&logic, &Options::default());
    let calculus = lf_coq::report(&logic, &Report::default()).unwrap();
    let users: Vec<&str> = words(definitions(&calculus)).collect();
    let module = file.split_once("\nEnd Checked.\n").unwrap().0;
    let is_reserved = |word: &&str| {
        ["op_", "rule_", "v_", "assumed_", "form_", "type_"].iter().any(|p| word.starts_with(p))
    };
    assert_eq!(words(module).filter(is_reserved).find(|word| !users.contains(word)), None);
}
