//! What is grouped, joined and counted to keep a report short.

use lf_kernel::Proof;
use lf_logic::Logic;
use lf_report::view::{self, Abridger, Argument, Case, Inference, Limits, Span, Text, Tree};
use lf_report::{Report, Verdict, json, text};
use std::sync::LazyLock;

fn verified(name: &str) -> (Logic, Report) {
    let logic = Logic::built_in(name).unwrap();
    let report = lf_analysis::verify(&logic, &Default::default()).unwrap();
    (logic, report)
}

static S4: LazyLock<(Logic, Report)> = LazyLock::new(|| verified("s4"));

fn brief_cut() -> Argument {
    let (logic, report) = &*S4;
    let row = view::rows(logic, report).into_iter().find(|row| &**row.name == "Cut").unwrap();
    Abridger::default().claim(logic.calculus(), &row, &Limits::PAGE)
}

/// The words and the names of claims in a text.
fn words(text: &Text) -> String {
    let word = |span: &Span| match span {
        Span::Words(words) => words.clone(),
        Span::Claim(name) => name.to_string(),
        _ => "_".to_owned(),
    };
    text.0.iter().map(word).collect()
}

fn leaves(proof: &Proof) -> usize {
    match proof {
        Proof::ByLastRule { cases, .. } => cases.iter().map(|case| leaves(&case.proof)).sum(),
        Proof::ByShape { cases, .. } => cases.iter().map(|case| leaves(&case.proof)).sum(),
        Proof::ByMembership(cases) => {
            leaves(&cases.absent)
                + cases.present.iter().map(|case| leaves(&case.proof)).sum::<usize>()
        }
        _ => 1,
    }
}

#[test]
fn each_case_of_the_certificate_is_in_one_group_or_shown_in_full() {
    let others = ["g3ip", "ll", "gl", "g3c", "lambek"].map(verified);
    for (logic, report) in others.iter().chain([&*S4]) {
        let (mut abridger, mut grouped) = (Abridger::default(), 0);
        for row in view::rows(logic, report) {
            let Verdict::Proved(proved) = &row.outcome.verdict else { continue };
            let argument = abridger.claim(logic.calculus(), &row, &Limits::PAGE);
            let mut numbers: Vec<usize> = argument.cases.iter().map(|case| case.number).collect();
            numbers.extend(argument.cases.iter().flat_map(|case| &case.alike));
            for group in &argument.groups {
                assert!(group.example.iter().all(|case| group.cases.contains(&case.number)));
                numbers.extend(&group.cases);
                grouped += group.cases.len();
            }
            numbers.sort();
            let all = Vec::from_iter(1..=leaves(&proved.theorem().proof));
            assert_eq!(numbers, all, "{}: {}", logic.name(), row.name);
        }
        assert!(grouped > 20, "{}", logic.name());
    }
}

#[test]
fn the_key_cases_of_a_cut_are_shown_and_each_group_has_an_example() {
    let cut = brief_cut();
    let rules = |case: &Case| {
        let name =
            |span: &Span| if let Span::Rule(name) = span { Some(name.to_string()) } else { None };
        case.title.0.iter().filter_map(name).collect::<Vec<_>>().join(" ")
    };
    let shown: Vec<String> = cut.cases.iter().map(rules).collect();
    for key in ["AndR AndL", "Four T", "Four Four"] {
        assert!(shown.contains(&key.to_owned()), "{key}: {shown:?}");
    }
    assert!(!shown.contains(&"AndL".to_owned()) && shown.len() < 20, "{shown:?}");
    assert!(cut.groups.len() > 2 && cut.groups.iter().all(|group| group.example.is_some()));
}

#[test]
fn a_run_of_weakenings_is_one_line_except_for_scripts() {
    fn runs(tree: &Tree) -> usize {
        let weakens = |tree: &Tree| matches!(&tree.inference, Inference::Lemma(name) if name.starts_with('W'));
        assert!(!(weakens(tree) && weakens(&tree.premises[0])), "{tree:?}");
        let is_run = matches!(&tree.inference, Inference::Lemma(name) if name.contains(", "));
        usize::from(is_run) + tree.premises.iter().map(runs).sum::<usize>()
    }
    let (logic, report) = &*S4;
    let arguments =
        report.results.iter().map(|own| view::claim(logic.calculus(), own, &Limits::PAGE));
    let trees = arguments.flat_map(|own| own.cases).flat_map(|case| case.figure.trees);
    assert!(trees.map(|tree| runs(&tree)).sum::<usize>() > 0);
    assert!(!json::report(logic, report).contains("Context, W"));
}

#[test]
fn the_table_and_a_brief_proof_count_the_inversions_that_the_full_proof_names() {
    let (logic, report) = &*S4;
    let row = view::rows(logic, report).into_iter().find(|row| &**row.name == "Cut").unwrap();
    let inversions: Vec<_> = row.uses.iter().filter(|name| name.starts_with("inv-")).collect();
    assert!(row.detail.0.contains(&Span::Words(format!("{} inversions", inversions.len()))));
    assert!(words(&brief_cut().method).contains(&format!("{} inversions", inversions.len())));
    let method = row.argument(logic.calculus(), &Limits::PAGE).method.0;
    assert!(inversions.iter().all(|&&name| method.contains(&Span::Claim(name.clone()))));
}

#[test]
fn cases_with_one_title_and_the_same_steps_are_shown_once() {
    let (logic, report) = verified("gl");
    let row = view::rows(&logic, &report).into_iter().find(|row| &**row.name == "Cut").unwrap();
    let cases = Abridger::default().claim(logic.calculus(), &row, &Limits::PAGE).cases;
    let [.., present, absent] = &cases[..] else { panic!("too few cases") };
    assert_eq!(present.alike, Vec::from_iter(present.number + 1..absent.number));
    assert!(words(&present.title).contains(" is in _. The same steps close cases "));
    assert!(words(&absent.title).contains(" is not in ") && absent.alike.is_empty());
}

#[test]
fn groups_that_an_earlier_claim_has_listed_are_not_listed_again() {
    let ((logic, report), mut abridger) = (&*S4, Abridger::default());
    let rows = view::rows(logic, report);
    let mut groups = |name: &str| -> Vec<String> {
        let row = rows.iter().find(|row| &**row.name == name).unwrap();
        let groups = abridger.claim(logic.calculus(), row, &Limits::PAGE).groups;
        groups.iter().map(|own| format!("{} {}", own.heading, words(&own.text))).collect()
    };
    assert_eq!(groups("inv-AndL-1").len(), 4);
    let expected = ["Immediate cases (_).", "The other routine cases are as for inv-AndL-1."];
    assert_eq!(groups("inv-OrL-1"), expected);
    assert_eq!(groups("inv-OrL-2"), expected);
}

#[test]
fn a_mutual_induction_is_read_at_once_and_after_all_its_lemmas() {
    let (logic, report) = verified("nested-k");
    let rows = view::rows(&logic, &report);
    let order = view::reading_order(&rows);
    let place = |name: &str| order.iter().position(|row| &**row.name == name).unwrap();
    assert_eq!(place("CL") + 1, place("CR"));
    let mut uses = ["CL", "CR"].iter().flat_map(|name| &order[place(name)].uses);
    assert!(uses.all(|used| place(used) <= place("CR")));
}

#[test]
fn the_context_beside_a_hole_is_printed_only_under_a_letter_of_its_own() {
    let (logic, report) = verified("deep-k");
    let mut options = text::Options::default();
    options.all_cases = true;
    let shown = text::report(&logic, &report, &options);
    assert!(shown.contains("G₂{") && !shown.contains("_G"));
}

#[test]
fn identity_shows_the_shapes_whose_rules_have_side_conditions() {
    for (name, shown) in [("s4", 1), ("g3c", 2), ("g3ip", 0)] {
        let (logic, report) = verified(name);
        let row = view::rows(&logic, &report).into_iter().find(|row| &**row.name == "Id").unwrap();
        let argument = Abridger::default().claim(logic.calculus(), &row, &Limits::PAGE);
        assert_eq!(argument.cases.len(), shown, "{name}");
    }
}
