use crate::fixtures::{cut, doubling, mixed, outcome, report, tiny};
use insta::assert_snapshot;
use lf_kernel::{Formula, Item, Sequent, Sort, Variable};
use lf_logic::Logic;
use lf_report::text::{self, Options};
use lf_report::{GoalReport, GoalVerdict, Stop};
use std::iter::successors;

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

#[test]
fn the_summary_shows_counterexamples_and_open_cases() {
    assert_snapshot!(text::report(&tiny(), &mixed(), &Options::default()));
}

#[test]
fn all_cases_shows_hypotheses_lemmas_and_heights() {
    assert_snapshot!(text::report(&tiny(), &mixed(), &options(|own| own.all_cases = true)));
}

#[test]
fn a_narrow_terminal_gets_outlines() {
    let report = report(vec![outcome("Cut", cut(Stop::Timeout))]);
    assert_snapshot!(text::report(&tiny(), &report, &options(|own| own.width = 60)));
}

#[test]
fn a_rejection_by_the_kernel_is_loud() {
    let report = report(vec![outcome("Cut", cut(Stop::Internal("step 3 is wrong".into())))]);
    let shown = text::report(&tiny(), &report, &Options::default());
    assert!(shown.contains("INTERNAL ERROR") && shown.contains("step 3 is wrong"), "{shown}");
}

#[test]
fn colour_changes_nothing_else() {
    let coloured = text::report(&tiny(), &mixed(), &options(|own| own.color = true));
    let mut pieces = coloured.split('\x1b');
    let first = pieces.next().unwrap().to_owned();
    let stripped = pieces.fold(first, |all, piece| all + piece.split_once('m').unwrap().1);
    assert_ne!(stripped, coloured);
    assert_eq!(stripped, text::report(&tiny(), &mixed(), &Options::default()));
}

#[test]
fn a_description_cannot_command_the_terminal() {
    let file = r#"(name: "X", about: "a\u{1b}[2J\nb", connectives: [], sequent: "|- Gamma",
        rules: [(name: "I", conclusion: "|- p")])"#;
    let logic = Logic::from_text(file).unwrap();
    for shown in [text::rules(&logic, &Options::default()), text::list(&[("x", &logic)])] {
        assert!(shown.contains("a\u{FFFD}[2J b"), "{shown}");
    }
}

#[test]
fn rules_stand_side_by_side() {
    assert_snapshot!(text::rules(&tiny(), &Options::default()));
}

#[test]
fn shared_steps_long_formulas_and_long_contexts_get_names() {
    let context: Vec<String> = (1..=20).map(|number| format!("F{number}")).collect();
    assert_snapshot!(text::goal(&tiny(), &doubling(&context.join(", "), 5), &Options::default()));
}

#[test]
fn a_derivation_is_never_expanded_and_its_length_is_capped() {
    let [short, long] =
        [500, 1000].map(|depth| text::goal(&tiny(), &doubling("", depth), &Options::default()));
    assert!(long.contains("Not shown: 601 steps"), "{long}");
    assert!(long.lines().count() < 2 * short.lines().count());
    assert!(long.lines().all(|line| line.chars().count() <= 100));
}

#[test]
fn an_exhausted_search_says_what_the_kernel_did_not_check() {
    let goal = tiny().parse_goal("p |- q").unwrap().sequent;
    let report = GoalReport::new(goal, GoalVerdict::Exhausted(vec!["W".into(), "C".into()]));
    assert_snapshot!(text::goal(&tiny(), &report, &Options::default()));
}

#[test]
fn a_goal_deeper_than_the_stack_is_abbreviated() {
    let atom = Formula::from(Variable::new(Sort::Letter, "p"));
    let grow = |deep: &Formula| Some(Formula::apply("&".into(), vec![atom.clone(), deep.clone()]));
    // Held from the outside in, so that dropping them does not recurse either.
    let mut chain: Vec<Formula> = successors(Some(atom.clone()), grow).take(20_000).collect();
    chain.reverse();
    let goal = Sequent(vec![Vec::new(), vec![Item::Formula(chain[0].clone())]]);
    let report = GoalReport::new(goal, GoalVerdict::Open(Stop::Timeout));
    let shown = text::goal(&tiny(), &report, &Options::default());
    assert!(shown.contains("abbreviations. The JSON output has it all."), "{shown}");
}
