//! A tiny logic, and results about it that are written out here and passed through the kernel.

use lf_kernel::{Blocked, Claim, Formula, Group, Item, Lemma, Measure, Proof, Proved, Reason};
use lf_kernel::{Refutation, RuleCase, Sequent, Step, Substitution, Theorem, Value};
use lf_logic::{Logic, Statement};
use lf_report::{Attempt, GoalReport, GoalVerdict, Origin, Outcome, Report, Stop, Verdict};
use std::sync::LazyLock;

const TINY: &str = r#"(
    name: "Tiny",
    about: "Conjunction alone",
    connectives: [Infix(symbol: "&", display: "∧", prec: 30)],
    sequent: "Gamma |- C",
    rules: [
        (name: "I", conclusion: "Gamma, p |- p"),
        (name: "AndL", premises: ["Gamma, A, B |- C"], conclusion: "Gamma, A & B |- C"),
        (name: "AndR", premises: ["Gamma |- A", "Gamma |- B"], conclusion: "Gamma |- A & B"),
    ],
    theorems: [
        Invertible(rules: ["AndR"], premise: 1),
        Admissible(name: "Drop", premises: ["Gamma, A |- C"], conclusion: "Gamma |- C", height: Any),
        Cut(name: "Cut", premises: ["Gamma |- A", "Gamma, A |- C"], conclusion: "Gamma |- C", expect: Open),
        Admissible(name: "Left", premises: ["Gamma |- (A & B) & C"], conclusion: "Gamma |- A", expect: Refuted),
    ],
)"#;

pub fn tiny() -> Logic {
    static LOGIC: LazyLock<Logic> = LazyLock::new(|| Logic::from_text(TINY).unwrap());
    LOGIC.clone()
}

pub fn statement(name: &str) -> Statement {
    tiny().theorems().iter().find(|own| &*own.claim.name == name).unwrap().clone()
}

/// Reads `A = B & C; Gamma = Delta, D`. In a ground one, the values are made of letters.
fn substitution(text: &str, is_ground: bool) -> Substitution {
    let logic = tiny();
    let members = |text: &str, is_ground: bool| {
        let text = format!("{text} |- p");
        let sequent = match is_ground {
            true => logic.parse_goal(&text).unwrap().sequent,
            false => logic.parse_schema(&text).unwrap(),
        };
        sequent.0[0].clone()
    };
    let binding = |(name, value)| {
        let name = Sequent(vec![members(name, false)]);
        let variable = Sequent::variables([&name]).pop_first().unwrap();
        match (&name.0[0][0], &members(value, is_ground)[..]) {
            (Item::Formula(_), [Item::Formula(one)]) => (variable, Value::Formula(one.clone())),
            (_, items) => (variable, Value::Context(items.to_vec())),
        }
    };
    Substitution(text.split(';').filter_map(|part| part.split_once('=')).map(binding).collect())
}

fn step(schema: &Claim, reason: Reason, instance: Substitution, premises: &[usize]) -> Step {
    let sequent = instance.sequent(tiny().calculus(), &schema.conclusion);
    Step { sequent, reason, instance, premises: premises.to_vec() }
}

fn by_rule(name: &str, instance: Substitution, premises: &[usize]) -> Step {
    let rule = tiny().calculus().rule(name).unwrap().as_claim();
    step(&rule, Reason::Rule(name.into()), instance, premises)
}

fn by_lemma(name: &str, instance: &str, premises: &[usize]) -> Step {
    step(
        &statement(name).claim,
        Reason::Lemma(name.into()),
        substitution(instance, false),
        premises,
    )
}

fn fact(at: usize, sequent: &str) -> Step {
    let (sequent, instance) = (tiny().parse_schema(sequent).unwrap(), Substitution::default());
    Step { sequent, reason: Reason::Fact(at), instance, premises: Vec::new() }
}

fn case(rule: &str, instance: &str, rule_instance: &str, proof: Proof) -> RuleCase {
    let [instance, rule_instance] = [instance, rule_instance].map(|text| substitution(text, false));
    RuleCase { rule: rule.into(), instance, rule_instance, proof }
}

fn theorem(name: &str, proof: Proof) -> Theorem {
    Theorem { claim: statement(name).claim, measure: Measure::Heights, proof }
}

fn accept(lemmas: &[Lemma], theorem: Theorem) -> Proved {
    let group = Group { weights: Default::default(), theorems: vec![theorem] };
    lf_kernel::prove(tiny().calculus(), lemmas, group).unwrap().remove(0)
}

/// By induction, with variables named as a search might name them.
pub fn inversion() -> Proved {
    let commuted = Proof::Steps(vec![
        fact(1, "X7, X9, Xi81 |- A & B"),
        by_lemma("inv-AndR-1", "Gamma = X7, X9, Xi81", &[0]),
        by_rule("AndL", substitution("Gamma = Xi81; A = X7; B = X9; C = A", false), &[1]),
    ]);
    let cases = vec![
        case("AndL", "Gamma = X7 & X9, Xi81", "Gamma = Xi81; A = X7; B = X9; C = A & B", commuted),
        case("AndR", "", "", Proof::Steps(vec![fact(1, "Gamma |- A")])),
    ];
    accept(&[], theorem("inv-AndR-1", Proof::ByLastRule { fact: 0, cases }))
}

/// Uses the inversion twice.
pub fn left(inversion: Lemma) -> Proved {
    let steps = vec![
        fact(0, "Gamma |- (A & B) & C"),
        by_lemma("inv-AndR-1", "A = A & B; B = C", &[0]),
        by_lemma("inv-AndR-1", "", &[1]),
    ];
    accept(&[inversion], theorem("Left", Proof::Steps(steps)))
}

pub fn dropping() -> Verdict {
    let refutation = Refutation {
        claim: statement("Drop").claim,
        instance: substitution("Gamma = ; A = p; C = p", true),
        derivations: vec![vec![by_rule("I", substitution("Gamma = ; p = p", true), &[])]],
        blocked: vec![Blocked {
            sequent: tiny().parse_goal("|- p").unwrap().sequent,
            height: None,
        }],
    };
    let cases = vec![
        case("AndL", "A = X & Y", "A = X; B = Y", Proof::Open),
        case("I", "A = q; C = q", "p = q", Proof::Open),
    ];
    let attempt = theorem("Drop", Proof::ByLastRule { fact: 0, cases });
    Verdict::Refuted {
        refuted: lf_kernel::refute(tiny().calculus(), refutation).unwrap(),
        attempt: Some(Attempt::new(attempt, Vec::new(), Some(vec![1]))),
    }
}

/// Three of the cases of cut: one closed, and two left open.
pub fn cut(stop: Stop) -> Verdict {
    let axiom = Proof::Steps(vec![by_rule("I", substitution("Gamma = Pi; p = r", false), &[])]);
    let right = vec![
        case("I", "Gamma = Pi, r; C = r", "Gamma = Pi, X & Y; p = r", axiom),
        case("AndL", "", "A = X; B = Y", Proof::Open),
        case("AndR", "C = U & V", "Gamma = Gamma, X & Y; A = U; B = V", Proof::Open),
    ];
    let right = Proof::ByLastRule { fact: 1, cases: right };
    let cases = vec![case("AndR", "A = X & Y", "A = X; B = Y", right)];
    let attempt = theorem("Cut", Proof::ByLastRule { fact: 0, cases });
    Verdict::Open { stop, attempt: Some(Attempt::new(attempt, Vec::new(), None)) }
}

pub fn outcome(name: &str, verdict: Verdict) -> Outcome {
    Outcome::new(statement(name), Origin::File, true, verdict)
}

pub fn report(results: Vec<Outcome>) -> Report {
    let mut report = Report::default();
    report.results = results;
    report
}

/// Every kind of verdict, with a lemma after the proof that uses it.
pub fn mixed() -> Report {
    let lemma = inversion();
    report(vec![
        outcome("Left", Verdict::Proved(left(Lemma::Proved(lemma.clone())))),
        outcome("Drop", dropping()),
        outcome("Cut", cut(Stop::Bounds)),
        Outcome::new(statement("inv-AndR-1"), Origin::Tool, false, Verdict::Proved(lemma)),
    ])
}

/// Derives `context, p |- F`, where `F` is `p` conjoined with itself `depth` times over. Each step
/// is used twice, so both the tree and the formula have `2^depth` leaves.
pub fn doubling(context: &str, depth: usize) -> GoalReport {
    let mut steps =
        vec![by_rule("I", substitution(&format!("Gamma = {context}; p = p"), true), &[])];
    let members = steps[0].sequent.0[0].clone();
    let variables = substitution("A = p; B = p; Gamma = ", true);
    for at in 0..depth {
        let Item::Formula(half) = &steps[at].sequent.0[1][0] else { unreachable!() };
        let value = |value: &Value| match value {
            Value::Formula(_) => Value::Formula(Formula::clone(half)),
            _ => Value::Context(members.clone()),
        };
        let instance = variables.0.iter().map(|(own, old)| (own.clone(), value(old))).collect();
        steps.push(by_rule("AndR", Substitution(instance), &[at, at]));
    }
    let goal = steps[depth].sequent.clone();
    let (name, conclusion) = ("goal".into(), goal.clone());
    let claim = Claim { name, premises: Vec::new(), conclusion, height_preserving: false };
    let proved =
        accept(&[], Theorem { claim, measure: Measure::Heights, proof: Proof::Steps(steps) });
    GoalReport::new(goal, GoalVerdict::Proved(proved))
}
