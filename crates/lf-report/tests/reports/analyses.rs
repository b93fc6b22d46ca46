//! What must hold of the view of any result, tried on real ones.

use lf_kernel::{Sequent, Sort};
use lf_logic::{Logic, NameParts};
use lf_report::view::{self, Argument, CaseState, Grid, Inference, Limits, Status, Tree};

const LOGICS: [&str; 4] = ["g3ip", "ll", "kt45", "lj"];

fn nodes(tree: &Tree) -> Vec<&Tree> {
    [tree].into_iter().chain(tree.premises.iter().flat_map(nodes)).collect()
}

fn check_cases(logic: &Logic, argument: &Argument) {
    for case in &argument.cases {
        let place = format!("{}: {:?}, case {}", logic.name(), argument.statement, case.number);
        assert!(argument.status != Status::Proved || case.state == CaseState::Closed, "{place}");
        let trees = &case.figure.trees;
        assert_eq!(trees[0].sequent, trees[trees.len() - 1].sequent, "{place}");
        let nodes: Vec<&Tree> = trees.iter().chain(&case.figure.parts).flat_map(nodes).collect();
        let variables = Sequent::variables(nodes.iter().map(|node| &node.sequent));
        let mut names: Vec<&str> = variables.iter().map(|variable| &*variable.name).collect();
        names.sort_unstable();
        assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{place}: {names:?}");
        for variable in &variables {
            let parts = NameParts::of(&variable.name);
            let is_context = matches!(variable.sort, Sort::Context | Sort::Optional);
            assert!(if is_context { parts.greek().is_some() } else { parts.stem.len() == 1 });
            assert!(parts.digits.len() <= 1, "{place}: {}", variable.name);
        }
        for node in nodes {
            let Inference::Part(number) = node.inference else { continue };
            assert_eq!(case.figure.parts[number - 1].sequent, node.sequent, "{place}");
        }
    }
}

#[test]
fn cases_are_whole_and_have_textbook_names_and_certificates_hold() {
    for name in LOGICS {
        let logic = Logic::built_in(name).unwrap();
        let report = lf_analysis::verify(&logic, &Default::default()).unwrap();
        let rows = view::rows(&logic, &report);
        for row in &rows {
            let argument = view::claim(logic.calculus(), row.outcome, &Limits::PAGE);
            check_cases(&logic, &argument);
            let Some(grid) = Grid::new(logic.calculus(), &argument) else { continue };
            let cells = || grid.cells.iter().flatten().flatten();
            let is_reachable = |number| cells().any(|cell| cell.cases.contains(&number));
            assert!(argument.cases.iter().all(|case| is_reachable(case.number)));
        }
        let findings = lf_kernel::check(logic.calculus(), report.certificate(&logic)).unwrap();
        let count = |status| rows.iter().filter(|row| row.status == status).count();
        assert_eq!(findings.proved.len(), count(Status::Proved), "{name}");
        assert_eq!(findings.refuted.len(), count(Status::Refuted), "{name}");
    }
}

#[test]
fn permutations_are_whole_and_their_certificate_holds() {
    let logic = Logic::built_in("mall").unwrap();
    let report = lf_analysis::permute(&logic, &Default::default()).unwrap();
    let mut decided = 0;
    for pair in &report.pairs {
        let argument = view::pair(logic.calculus(), &report, pair, &Limits::PAGE);
        check_cases(&logic, &argument);
        decided += usize::from(matches!(argument.status, Status::Proved | Status::Refuted));
    }
    let findings = lf_kernel::check(logic.calculus(), report.certificate(&logic)).unwrap();
    assert_eq!(findings.permuted.len() + findings.obstructed.len(), decided);
    let shown = lf_report::text::permutations(&logic, &report, &Default::default());
    assert!(shown.contains("Tensor above With. It does not permute down."), "{shown}");
}

#[test]
fn an_analysis_shows_a_false_cut_in_full_only_if_no_cut_holds() {
    for (name, shown) in [("mall", 0), ("kt45", 1)] {
        let logic = Logic::built_in(name).unwrap();
        let report = lf_analysis::analyze(&logic, &Default::default()).unwrap();
        let text = lf_report::text::report(&logic, &report, &Default::default());
        assert_eq!(text.matches("Counterexample:").count(), shown, "{text}");
        assert!(text.contains("has the subformula property") && text.contains("is consistent"));
    }
}
