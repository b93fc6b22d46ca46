use crate::fixtures::{doubling, mixed, tiny};
use insta::assert_snapshot;
use lf_report::{GoalReport, GoalVerdict, Stop, json};
use serde_json::{Value, json};

fn parsed(line: &str) -> Value {
    assert_eq!(line.find('\n'), Some(line.len() - 1), "one whole line");
    serde_json::from_str(line).unwrap()
}

#[test]
fn results_have_every_field() {
    assert_snapshot!(format!("{:#}", parsed(&json::report(&tiny(), &mixed()))));
}

#[test]
fn a_derivation_is_shared_steps_with_the_goal_last() {
    let found = parsed(&json::goal(&tiny(), &doubling("", 1)));
    let steps = json!([
        {"sequent": "p |- p", "rule": "I", "premises": []},
        {"sequent": "p |- p & p", "rule": "AndR", "premises": [0, 0]},
    ]);
    assert_eq!([&found["goal"], &found["verdict"]], ["p |- p & p", "proved"]);
    assert_eq!((&found["steps"], &found["kernel_checked"]), (&steps, &json!(true)));
}

#[test]
fn a_goal_without_evidence_says_so() {
    let goal = tiny().parse_goal("|- p").unwrap().sequent;
    let answer = |verdict| parsed(&json::goal(&tiny(), &GoalReport::new(goal.clone(), verdict)));
    let exhausted = answer(GoalVerdict::Exhausted(vec!["W".into()]));
    assert_eq!(exhausted["verdict"], "refuted");
    assert_eq!((&exhausted["kernel_checked"], &exhausted["uses"]), (&json!(false), &json!(["W"])));
    let open = answer(GoalVerdict::Open(Stop::Timeout));
    assert_eq!([&open["verdict"], &open["stop"]["cause"]], ["open", "timeout"]);
}

#[test]
fn the_rules_that_are_shown_can_be_read_back() {
    for built_in in lf_logic::built_ins() {
        let logic = lf_logic::Logic::built_in(built_in.name).unwrap();
        let shown = parsed(&json::rules(&logic));
        for (at, rule) in logic.calculus().rules().iter().enumerate() {
            let own = &shown["rules"][at];
            let texts = own["premises"].as_array().unwrap().iter().chain([&own["conclusion"]]);
            let texts: Vec<&str> = texts.map(|text| text.as_str().unwrap()).collect();
            assert!(logic.parse_schemas(&texts).unwrap().iter().eq(rule.sequents()), "{own}");
        }
    }
}
