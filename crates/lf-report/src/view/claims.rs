//! The verdict on a claim, as a whole argument.

use super::cases::Walk;
use super::figure::Sketch;
use super::method::method;
use super::ranges::named;
use super::scope::{height_remark, restriction};
use super::{Argument, Case, Counterexample, Figure, Inference, Limits, Span, Status, Text};
use super::{has_several_turnstiles, listed, text};
use crate::{Attempt, Origin, Outcome, Properties, Report, Stop, Verdict};
use lf_kernel::{Calculus, Lemma, Name, Proved, Refuted};
use lf_logic::Kind;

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

pub(crate) fn claim_names<'a>(names: impl IntoIterator<Item = &'a Name>) -> Text {
    listed(names.into_iter().map(|name| Span::Claim(name.clone())))
}

/// The other members of its mutual induction.
pub(crate) fn partners(proved: &Proved) -> Vec<&Name> {
    let members = proved.group().theorems.iter().map(|theorem| &theorem.claim.name);
    members.filter(|name| **name != proved.theorem().claim.name).collect()
}

/// The lemmas that its proof mentions, other than those.
pub(crate) fn cited(proved: &Proved) -> Vec<&Name> {
    let partners = partners(proved);
    proved.uses().iter().filter(|name| !partners.contains(name)).collect()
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

/// How to read the figure of a case. A report on claims says this once.
pub fn legend(calculus: &Calculus) -> String {
    let sign = if has_several_turnstiles(calculus) { "⊩" } else { "the turnstile" };
    format!(
        "A case shows the given derivations, then ⇝ and the new one. A single line is a rule of the \
         calculus, a double line a lemma, and a dashed line the claim at hand. A subscript on {sign} \
         is a height."
    )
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

/// The sentences under the table of verdicts: what the variables of a typed claim range over, what
/// could not be stated, then the properties.
pub fn remarks(report: &Report) -> Vec<Text> {
    let unstated = report.unstated.chunk_by(|one, other| one.reason == other.reason).map(|alike| {
        let kinds = listed(alike.iter().map(|unstated| format!("no {}", unstated.kind)));
        let reason = &alike[0].reason;
        text![
            "From these rules, lframe could state ",
            kinds,
            format!(": {reason}. "),
            "Write such a claim under `theorems`, and `lframe verify` takes it up.",
        ]
    });
    let typed = report.results.iter().filter(|outcome| outcome.origin == Origin::Typed);
    let ranges = typed.filter_map(|outcome| super::ranges::sentence(&outcome.statement.claim));
    ranges.chain(unstated).chain(report.properties.iter().flat_map(properties)).collect()
}

/// The statement of a claim, its verdict and all the evidence.
pub fn claim(calculus: &Calculus, outcome: &Outcome, limits: &Limits) -> Argument {
    let claim = &outcome.statement.claim;
    let mut counterexample = None;
    let attempted = |attempt: &Option<Attempt>| {
        attempt.as_ref().map(|attempt| attempted_cases(calculus, attempt, limits))
    };
    let height = height_remark(outcome).map(|remark| text![" The claim ", remark, "."]);
    let height = height.unwrap_or_default();
    let (method, cases) = match &outcome.verdict {
        Verdict::Proved(proved) => (
            method(proved, claim_names(cited(proved))),
            Some(proved_cases(calculus, proved, limits)),
        ),
        Verdict::Refuted { refuted, attempt } => {
            counterexample.insert(refutation(calculus, refuted, limits)).summary.push(height);
            (text!["This is false."], attempted(attempt))
        }
        Verdict::Open { stop, attempt } => (text![stop_sentence(stop), height], attempted(attempt)),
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
            let property = format!(" {verb} {manner}invertible{which}");
            let names = calculus.eigenvariables(rule).iter();
            let names: Vec<_> =
                names.filter(|name| claim.conclusion.mentions(name)).map(named).collect();
            let reach = match names.is_empty() {
                true => text![":"],
                false => text![" for every ", listed(names), ", fresh or not:"],
            };
            text!["The rule ", Span::Rule(rule.clone()), property, reach]
        }
        Kind::Identity { formula } => {
            text![format!("This sequent {verb} derivable for every "), formula, ":"]
        }
        _ if claim.premises.is_empty() => {
            text![format!("This sequent {verb} derivable in every instance:")]
        }
        _ => match restriction(calculus, &outcome.statement) {
            Some(only) => {
                text!["This cut, which is ", only, format!(", {verb} {manner}admissible:")]
            }
            None => text![format!("This rule {verb} {manner}admissible:")],
        },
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

fn refutation(calculus: &Calculus, refuted: &Refuted, limits: &Limits) -> Counterexample {
    let refutation = refuted.refutation();
    let mut sketch = Sketch::default();
    let derived =
        refutation.derivations.iter().filter_map(|steps| sketch.add_steps(calculus, steps, limits));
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
