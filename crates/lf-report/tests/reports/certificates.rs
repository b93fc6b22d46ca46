use crate::fixtures::{doubling, inversion, left, mixed, outcome, report, statement, tiny};
use insta::assert_snapshot;
use lf_kernel::{Category, Claim, Class, Findings, Item, Lemma, Sequent, Sort};
use lf_kernel::{Substitution, Variable};
use lf_report::{Report, Verdict, json, text};

fn checked(report: &Report) -> Findings {
    lf_kernel::check(tiny().calculus(), report.certificate(&tiny())).unwrap()
}

fn proved_names(findings: &Findings) -> Vec<&str> {
    findings.proved.iter().map(|proved| &*proved.theorem().claim.name).collect()
}

#[test]
fn a_lemma_comes_once_and_before_its_use() {
    let findings = checked(&mixed());
    assert_eq!(proved_names(&findings), ["inv-AndR-1", "Left"]);
    assert_snapshot!(text::findings(&tiny(), &findings, &Default::default()));
}

#[test]
fn a_lemma_that_was_proved_twice_is_saved_once() {
    let user = outcome("Left", Verdict::Proved(left(Lemma::Proved(inversion()))));
    let again = outcome("inv-AndR-1", Verdict::Proved(inversion()));
    assert_eq!(proved_names(&checked(&report(vec![again, user]))), ["inv-AndR-1", "Left"]);
}

#[test]
fn assumptions_are_saved_and_shown() {
    let proved = left(Lemma::Assumed(statement("inv-AndR-1").claim));
    let findings = checked(&report(vec![outcome("Left", Verdict::Proved(proved))]));
    let shown = text::findings(&tiny(), &findings, &Default::default());
    assert_snapshot!(shown + &json::findings(&tiny(), &findings));
}

#[test]
fn a_derivation_of_a_goal_can_be_checked_again() {
    let goal = doubling("q", 3);
    let findings = lf_kernel::check(tiny().calculus(), goal.certificate(&tiny())).unwrap();
    assert_eq!(findings.proved[0].theorem().claim.conclusion, goal.goal);
}

#[test]
fn a_statement_cannot_pass_for_a_stronger_one_by_its_names() {
    let atom = Item::Formula(Variable::new(Sort::Atom, "A").into());
    let mut claim = statement("Drop").claim;
    (claim.premises, claim.conclusion) = (Vec::new(), Sequent(vec![vec![atom]; 2]));
    let mut findings = Findings::default();
    findings.assumed.push(claim);
    let shown = text::findings(&tiny(), &findings, &Default::default());
    assert!(shown.contains("p ⊢ p  (written with `p` for \"A\")"), "{shown}");
    assert!(json::findings(&tiny(), &findings).contains(r#""conclusion":"p |- p""#));
}

#[test]
fn a_class_that_only_the_kernel_names_is_described() {
    let logic = lf_logic::Logic::built_in("lkf").unwrap();
    let grammar = logic.calculus().grammar();
    let unnamed = grammar.classes().filter(|&own| grammar.includes(Class::FORMULA, own));
    let unnamed = unnamed.map(|own| grammar.name(own)).filter(|name| name.contains('&'));
    let claim = &logic.theorems()[0].claim;
    let variables = Sequent::variables(claim.sequents());
    let formula = variables.iter().find(|own| own.category() == Category::Formula).unwrap();
    let mut findings = Findings::default();
    for class in unnamed {
        let narrow = formula.clone().within(Category::Formula, class);
        let instance = Substitution([(formula.clone(), narrow.as_value())].into());
        let narrowed = |sequent| instance.sequent(logic.calculus(), sequent);
        let premises = claim.premises.iter().map(narrowed).collect();
        findings.assumed.push(Claim {
            premises,
            conclusion: narrowed(&claim.conclusion),
            ..claim.clone()
        });
    }
    let shown = text::findings(&logic, &findings, &Default::default());
    assert!(shown.contains("ranges over atoms of the class "), "{shown}");
    assert!(!shown.contains('&') && !json::findings(&logic, &findings).contains('&'), "{shown}");
}
