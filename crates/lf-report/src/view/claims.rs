//! The verdict on a claim: as a row of a table, and as a whole argument.

use super::cases::Walk;
use super::figure::Sketch;
use super::naming::as_item;
use super::{Argument, Case, Counterexample, Figure, Inference, Limits, Span, Status, Text};
use super::{counted, listed, text};
use crate::standing::expectation;
use crate::{Attempt, Outcome, Properties, Report, Stop, Verdict};
use lf_kernel::{Calculus, Claim, Lemma, Measure, Name, Proof, Proved, Reason, Refuted, Sort};
use lf_logic::{Kind, Logic};
use std::collections::BTreeMap;

/// One line of the table of results.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row<'a> {
    /// What the line is about.
    pub outcome: &'a Outcome,
    /// The name of the claim.
    pub name: &'a Name,
    /// The premises and the conclusion, on one line.
    pub statement: Text,
    /// The verdict.
    pub status: Status,
    /// The verdict that the file expects, if it is another one.
    pub expected: Option<Status>,
    /// The lemmas that the proof uses, the counterexample, or what stopped the search.
    pub detail: Text,
    /// The other claims that the proof mentions.
    pub uses: Vec<&'a Name>,
}

/// A row for each result, in the order of the report.
pub fn rows<'a>(logic: &Logic, report: &'a Report) -> Vec<Row<'a>> {
    let row = |outcome: &'a Outcome| {
        let claim = &outcome.statement.claim;
        let status = status(&outcome.verdict);
        let (detail, uses) = match &outcome.verdict {
            Verdict::Proved(proved) => (dependencies(proved), proved.uses().iter().collect()),
            Verdict::Refuted { refuted, .. } => (brief_counterexample(refuted), Vec::new()),
            Verdict::Open { stop, attempt } => (brief_stop(stop, attempt.as_ref()), Vec::new()),
        };
        let expected = expectation(logic, outcome).filter(|&expected| {
            expected != status && expected != Status::Open && status != Status::Assumed
        });
        let statement = inline(claim);
        Row { outcome, name: &claim.name, statement, status, expected, detail, uses }
    };
    report.results.iter().map(row).collect()
}

/// The rows without a proof, the most alarming first, then each proof after those that it uses.
pub fn reading_order<'r, 'a>(rows: &'r [Row<'a>]) -> Vec<&'r Row<'a>> {
    fn place<'r, 'a>(
        name: &Name,
        waiting: &mut BTreeMap<&Name, &'r Row<'a>>,
        order: &mut Vec<&'r Row<'a>>,
    ) {
        if let Some(row) = waiting.remove(name) {
            row.uses.iter().for_each(|used| place(used, waiting, order));
            order.push(row);
        }
    }
    let mut waiting = rows.iter().map(|row| (row.name, row)).collect();
    let mut order = Vec::new();
    rows.iter().for_each(|row| place(row.name, &mut waiting, &mut order));
    order.sort_by_key(|row| row.status);
    order
}

/// "14 proved, 3 refuted", of the claims that were asked for.
pub fn tally(rows: &[Row]) -> String {
    let requested = || rows.iter().filter(|row| row.outcome.requested);
    let order = [Status::Proved, Status::Refuted, Status::Open, Status::Assumed, Status::Fault];
    let count = |status: Status| match requested().filter(|row| row.status == status).count() {
        0 => None,
        count if status == Status::Fault => Some(counted(count, status.word())),
        count => Some(format!("{count} {}", status.word())),
    };
    let counts: Vec<String> = order.into_iter().filter_map(count).collect();
    let tally = if counts.is_empty() { "no claims".to_owned() } else { counts.join(", ") };
    match requested().filter(|row| row.expected.is_some()).count() {
        0 => tally,
        surprises => format!("{tally}; {surprises} not as expected"),
    }
}

pub(crate) fn status(verdict: &Verdict) -> Status {
    match verdict {
        Verdict::Proved(_) => Status::Proved,
        Verdict::Refuted { .. } => Status::Refuted,
        Verdict::Open { stop, .. } => Status::of_stop(stop),
    }
}

pub(crate) fn kind_name(kind: &Kind) -> &'static str {
    match kind {
        Kind::Invertible { .. } => "invertible",
        Kind::Cut { .. } => "cut",
        Kind::Identity { .. } => "identity",
        _ => "admissible",
    }
}

/// The premises and the conclusion on one line.
pub(crate) fn inline(claim: &Claim) -> Text {
    let arrow = (!claim.premises.is_empty()).then_some(Span::Implies);
    text![listed(&claim.premises), Text(arrow.into_iter().collect()), &claim.conclusion]
}

/// The number of leaves of a proof, and of the open ones among them.
fn count_cases(proof: &Proof) -> (usize, usize) {
    let add = |sum: (usize, usize), more: (usize, usize)| (sum.0 + more.0, sum.1 + more.1);
    match proof {
        Proof::Steps(_) => (1, 0),
        Proof::ByLastRule { cases, .. } => {
            cases.iter().map(|case| count_cases(&case.proof)).fold((0, 0), add)
        }
        Proof::ByShape { cases, .. } => {
            cases.iter().map(|case| count_cases(&case.proof)).fold((0, 0), add)
        }
        _ => (1, 1),
    }
}

pub(crate) fn claim_names<'a>(names: impl IntoIterator<Item = &'a Name>) -> Text {
    listed(names.into_iter().map(|name| Span::Claim(name.clone())))
}

/// The other members of its mutual induction.
pub(crate) fn partners(proved: &Proved) -> Vec<&Name> {
    let members = proved.group().theorems.iter().map(|theorem| &theorem.claim.name);
    members.filter(|name| **name != proved.theorem().claim.name).collect()
}

fn dependencies(proved: &Proved) -> Text {
    let partners = partners(proved);
    let used: Vec<&Name> = proved.uses().iter().filter(|name| !partners.contains(name)).collect();
    let assumed: Vec<&Name> = proved.assumes().iter().map(|claim| &claim.name).collect();
    let mut detail = Text::default();
    for (words, names) in [("together with ", partners), ("uses ", used), ("assumes ", assumed)] {
        if !names.is_empty() {
            let divider = if detail.0.is_empty() { "" } else { "; " };
            detail.push(text![divider, words, claim_names(names)]);
        }
    }
    detail
}

pub(crate) fn brief_counterexample(refuted: &Refuted) -> Text {
    let lead = if refuted.premises().is_empty() { "not " } else { " but not " };
    let bound = refuted.height().map(|height| format!(" at height {height}"));
    text![listed(refuted.premises()), lead, refuted.conclusion(), bound.unwrap_or_default()]
}

fn brief_stop(stop: &Stop, attempt: Option<&Attempt>) -> Text {
    match (stop, attempt.map(|attempt| count_cases(&attempt.theorem.proof))) {
        (Stop::Bounds, Some((all, open @ 1..))) => {
            text![format!("{open} of {} open", counted(all, "case"))]
        }
        (Stop::Assumed, _) => text!["taken on trust"],
        (Stop::Internal(_), _) => text!["the kernel rejected the result"],
        _ => text![stop_reason(stop)],
    }
}

/// Why a question is open, as a clause.
pub(crate) fn stop_reason(stop: &Stop) -> String {
    match stop {
        Stop::Bounds => "no proof or counterexample lies within the bounds of the search".into(),
        Stop::Timeout => "the time ran out".into(),
        Stop::Memory => "the search reached its limit on memory".into(),
        Stop::Assumed => "it is taken on trust, as asked".into(),
        Stop::Unsupported(reason) => reason.clone(),
        Stop::Internal(reason) => format!("the kernel rejected what the search found ({reason})"),
    }
}

/// Why a question is open, as a sentence.
pub(crate) fn stop_sentence(stop: &Stop) -> Text {
    let reason = stop_reason(stop);
    text![match stop {
        Stop::Assumed => "This is taken on trust, as asked, and not proved here.".to_owned(),
        Stop::Internal(_) => format!(
            "INTERNAL ERROR: {reason}. This is a fault in lframe, not in the logic, and the \
             question stays open. Please report it."
        ),
        _ => format!("This stays open: {}.", reason.trim_end_matches('.')),
    }]
}

/// How heights are written, and lemma H. A report on claims states this once.
pub fn height_lemma() -> Text {
    let height = |term: &str| Span::Height(term.into());
    text![
        "An axiom has height 1, and a height beside a sequent is an upper bound. So in every \
         calculus a derivation of height ",
        height("n"),
        " is also one of height ",
        height("n+1"),
        ". This is lemma H, and a step marked H uses it. A step marked IH uses an induction \
         hypothesis.",
    ]
}

/// The subformula property and consistency, a sentence each.
pub fn properties(properties: &Properties) -> Vec<Text> {
    let rules = listed(properties.not_analytic.iter().map(|rule| Span::Rule(rule.clone())));
    let subformula = match properties.not_analytic.len() {
        0 => text!["The calculus has the subformula property."],
        _ => text![
            "The subformula property does not follow: in ",
            rules,
            ", a premise has a formula that is no subformula of the conclusion.",
        ],
    };
    let consistent = properties.consistency.iter().map(|refuted| {
        text!["The calculus is consistent: ", refuted.conclusion(), " has no derivation."]
    });
    [subformula].into_iter().chain(consistent).collect()
}

/// The statement of a claim, its verdict and all the evidence.
pub fn claim(calculus: &Calculus, outcome: &Outcome, limits: &Limits) -> Argument {
    let claim = &outcome.statement.claim;
    let mut counterexample = None;
    let attempted = |attempt: &Option<Attempt>| {
        attempt.as_ref().map(|attempt| attempted_cases(calculus, attempt, limits))
    };
    let (method, cases) = match &outcome.verdict {
        Verdict::Proved(proved) => (method(proved), Some(proved_cases(calculus, proved, limits))),
        Verdict::Refuted { refuted, attempt } => {
            counterexample = Some(refutation(refuted, limits));
            (text!["This is false."], attempted(attempt))
        }
        Verdict::Open { stop, attempt } => (stop_sentence(stop), attempted(attempt)),
    };
    let inference = Inference::Claim(claim.name.clone());
    let inference = if claim.premises.is_empty() { Inference::Given } else { inference };
    let mut argument = Argument {
        schema: Some(Figure::schema(&claim.premises, &claim.conclusion, inference, limits)),
        counterexample,
        ..Argument::new(status(&outcome.verdict), statement(calculus, outcome), method)
    };
    argument.set_cases(cases.unwrap_or_default());
    argument
}

/// A sentence that is true whatever the verdict.
fn statement(calculus: &Calculus, outcome: &Outcome) -> Text {
    let claim = &outcome.statement.claim;
    let verb = match status(&outcome.verdict) {
        Status::Proved => "is",
        Status::Refuted => "is not",
        Status::Assumed => "is assumed to be",
        Status::Open | Status::Fault => "is claimed to be",
    };
    // A conclusion with no derivation at all refutes the weaker claim too.
    let is_about_height = match &outcome.verdict {
        Verdict::Refuted { refuted, .. } => refuted.height().is_some(),
        _ => claim.height_preserving,
    };
    let manner = if is_about_height { "height-preserving " } else { "" };
    match &outcome.statement.kind {
        Kind::Invertible { rule, premise } => {
            let several = calculus.rule(rule).is_ok_and(|rule| rule.premises.len() > 1);
            let which =
                if several { format!(" in premise {}", premise + 1) } else { String::new() };
            let property = format!(" {verb} {manner}invertible{which}:");
            text!["The rule ", Span::Rule(rule.clone()), property]
        }
        Kind::Identity { formula } => {
            text![format!("This sequent {verb} derivable for every "), formula, ":"]
        }
        _ if claim.premises.is_empty() => {
            text![format!("This sequent {verb} derivable in every instance:")]
        }
        _ => text![format!("This rule {verb} {manner}admissible:")],
    }
}

fn proved_cases(calculus: &Calculus, proved: &Proved, limits: &Limits) -> Vec<Case> {
    let walk = Walk {
        calculus,
        claim: &proved.theorem().claim,
        hypotheses: proved.group().theorems.iter().map(|theorem| &theorem.claim).collect(),
        lemmas: proved.lemmas().iter().map(Lemma::claim).collect(),
        broken: None,
        is_rule: false,
        limits,
    };
    walk.cases(&proved.theorem().proof)
}

fn attempted_cases(calculus: &Calculus, attempt: &Attempt, limits: &Limits) -> Vec<Case> {
    let walk = Walk {
        calculus,
        claim: &attempt.theorem.claim,
        hypotheses: vec![&attempt.theorem.claim],
        lemmas: attempt.lemmas.iter().collect(),
        broken: attempt.broken.as_deref(),
        is_rule: false,
        limits,
    };
    walk.cases(&attempt.theorem.proof)
}

fn refutation(refuted: &Refuted, limits: &Limits) -> Counterexample {
    let refutation = refuted.refutation();
    let mut sketch = Sketch::default();
    let derived = refutation.derivations.iter().filter_map(|steps| sketch.add_steps(steps, limits));
    let premises: Vec<usize> = derived.collect();
    let figure = (!premises.is_empty()).then(|| {
        let inference = Inference::Fails(refutation.claim.name.clone());
        let root = sketch.add(refuted.conclusion(), inference, premises);
        sketch.figure(&[root], limits)
    });
    let (given, conclusion) = (listed(refuted.premises()), refuted.conclusion());
    let verb = if refuted.premises().len() == 1 { " is derivable" } else { " are derivable" };
    let summary = match refuted.height() {
        _ if refuted.premises().is_empty() => text![conclusion, " is not derivable."],
        None => text![given, verb, ", but ", conclusion, " is not."],
        Some(height) => {
            let bound = format!(" with height {height}, but ");
            text![given, verb, bound, conclusion, " has no derivation that low."]
        }
    };
    Counterexample::new(summary, figure, &refutation.blocked, limits)
}

fn mentions(proof: &Proof, name: &Name) -> bool {
    match proof {
        Proof::Steps(steps) => steps.iter().any(|step| step.reason == Reason::Lemma(name.clone())),
        Proof::ByLastRule { cases, .. } => cases.iter().any(|case| mentions(&case.proof, name)),
        Proof::ByShape { cases, .. } => cases.iter().any(|case| mentions(&case.proof, name)),
        _ => false,
    }
}

/// What the induction is on, and what it uses.
fn method(proved: &Proved) -> Text {
    let (theorem, partners) = (proved.theorem(), partners(proved));
    let mut method = match &theorem.proof {
        proof if !partners.is_empty() || mentions(proof, &theorem.claim.name) => {
            let weights = &proved.group().weights;
            let mut sentence = text!["By induction on ", measure(proved)];
            if !partners.is_empty() {
                sentence.push(text![", simultaneously with ", claim_names(partners.clone())]);
            }
            if matches!(theorem.measure, Measure::Weight(_)) && !weights.is_empty() {
                sentence.push(weight_definition(weights));
            }
            text![sentence, "."]
        }
        Proof::ByLastRule { cases, .. } if cases.is_empty() => {
            text!["No rule concludes the premise, so there is nothing to prove."]
        }
        Proof::ByLastRule { .. } => text!["By cases on the last rule."],
        Proof::ByShape { variable, .. } => {
            text!["By cases on ", Span::Items(vec![as_item(variable)]), "."]
        }
        _ => text!["Directly."],
    };
    let used: Vec<&Name> = proved.uses().iter().filter(|name| !partners.contains(name)).collect();
    if !used.is_empty() {
        method.push(text![" The proof uses ", claim_names(used), "."]);
    }
    text![method, assumptions(proved.assumes())]
}

/// A further sentence that names what is taken on trust, if anything is.
pub(crate) fn assumptions(assumes: &[Claim]) -> Text {
    if assumes.is_empty() {
        return Text::default();
    }
    text![" It rests on the assumption of ", claim_names(assumes.iter().map(|c| &c.name)), "."]
}

fn measure(proved: &Proved) -> Text {
    let theorem = proved.theorem();
    let heights = match theorem.claim.premises.len() {
        0 => None,
        1 => Some("the height of the derivation of the premise"),
        _ => Some("the sum of the heights of the premises"),
    };
    let size = match &theorem.measure {
        Measure::Weight(formula) if proved.group().weights.is_empty() => {
            text!["the size of ", formula]
        }
        Measure::Weight(formula) => text!["the weight of ", formula],
        Measure::Length(count) if count.sort == Sort::Count => {
            text![Span::Height(count.name.to_string())]
        }
        Measure::Length(context) => {
            text!["the number of formulas in ", Span::Items(vec![as_item(context)])]
        }
        _ => return text![heights.unwrap_or("the measure of the group")],
    };
    text![size, heights.map(|heights| format!(", then on {heights}")).unwrap_or_default()]
}

fn weight_definition(weights: &BTreeMap<Name, u16>) -> Text {
    let adds = |(symbol, weight): (&Name, &u16)| {
        text![Span::Connective(symbol.clone()), format!(" adds {weight}")]
    };
    let others = text!["any other connective adds 1"];
    text![". An atom weighs 1, ", listed(weights.iter().map(adds).chain([others]))]
}
