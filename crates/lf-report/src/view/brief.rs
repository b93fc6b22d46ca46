//! Arguments at the length of a paper: the routine cases in groups, and the others in full.

use super::cases::Pattern;
use super::method::{method, substitution_lemma};
use super::roles::short_list;
use super::{Argument, Case, Figure, Limits, Row, Span, Status, Text, Tree};
use super::{counted, kind_name, listed, text};
use crate::Verdict;
use lf_kernel::{Calculus, Name};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// The number of open cases that are shown of an open claim.
const OPEN_CASES: usize = 3;

/// The cases of a proof that close in the same routine way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// A few words for the pattern.
    pub heading: &'static str,
    /// The rules that the cases turn on, and beside an example how they close.
    pub text: Text,
    /// The numbers of the cases.
    pub cases: Vec<usize>,
    /// One of them, unless an earlier claim of the same kind has shown the pattern.
    pub example: Option<Case>,
    subjects: Text,
}

/// A claim whose groups have all been spelt out, each as its heading and its subjects.
#[derive(Debug)]
struct Model {
    kind: &'static str,
    name: Name,
    groups: Vec<(&'static str, Text)>,
}

/// Shortens the arguments of one report, and remembers what the reader has seen.
#[derive(Debug, Default)]
pub struct Abridger {
    shown: BTreeSet<(&'static str, Pattern)>,
    models: Vec<Model>,
    has_stated_substitution: bool,
}

impl Abridger {
    /// What a brief report says before its proofs.
    pub const NOTE: &str = "Routine cases are grouped by how they close, and a pattern is \
        explained where it first occurs in a kind of claim. Every other case of a proof is shown, under the \
        number that it has in the full report.";

    /// The [argument](Row::argument) for a row, with its statement on one line. Each case of a proof
    /// is either in one of its `groups`, or among its `cases` and those that are `alike`.
    pub fn claim(&mut self, calculus: &Calculus, row: &Row, limits: &Limits) -> Argument {
        let mut argument = row.argument(calculus, limits);
        if argument.schema.take_if(|schema| Figure::is_plain(schema)).is_some() {
            argument.statement.push(text![" ", row.statement.clone(), "."]);
        }
        if let Verdict::Proved(proved) = &row.outcome.verdict {
            argument.method = method(proved, short_list(proved));
            if argument.cases.iter().any(|case| case.substitutes)
                && !std::mem::replace(&mut self.has_stated_substitution, true)
            {
                argument.method.push(text![" ", substitution_lemma()]);
            }
        }
        let kind = kind_name(&row.outcome.statement.kind);
        let mut argument = self.abridge(kind, argument);
        self.refer_back(kind, row.name, &mut argument.groups);
        argument
    }

    /// The same for an argument about a [pair of rules](super::pair).
    pub fn pair(&mut self, argument: Argument) -> Argument {
        self.abridge("pair", argument)
    }

    fn abridge(&mut self, kind: &'static str, mut argument: Argument) -> Argument {
        argument.is_brief = true;
        argument.lemmas = None;
        let (all, open) = (argument.cases.len(), argument.failing_cases().len());
        match argument.status {
            Status::Proved => self.group(kind, &mut argument),
            Status::Refuted => argument.cases.clear(),
            _ if all == 0 => {}
            _ => {
                argument.cases.truncate(open.min(OPEN_CASES));
                let shown = argument.cases.len();
                argument.method.push(format!(" Cases: {all} in all, {open} open, {shown} shown."));
            }
        }
        argument
    }

    fn group(&mut self, kind: &'static str, argument: &mut Argument) {
        let mut routine: BTreeMap<Pattern, Vec<Case>> = BTreeMap::new();
        for case in std::mem::take(&mut argument.cases) {
            match (&case.routine, argument.cases.last_mut()) {
                (Some(own), _) => routine.entry(own.pattern).or_default().push(case),
                (None, Some(last)) if are_alike(last, &case) => last.alike.push(case.number),
                (None, _) => argument.cases.push(case),
            }
        }
        for case in argument.cases.iter_mut().filter(|case| !case.alike.is_empty()) {
            let numbers = listed(case.alike.iter().map(usize::to_string));
            let noun = if case.alike.len() == 1 { "case " } else { "cases " };
            case.title.push(text![". The same steps close ", noun, numbers]);
            case.title.push(", where the formulas lie otherwise among the contexts");
        }
        for (pattern, cases) in routine {
            let (heading, how) = words(pattern);
            let example = self.shown.insert((kind, pattern)).then(|| typical(&cases)).flatten();
            let how = example.is_some().then(|| text![" ", how, exceptions(&cases)]);
            let how = how.unwrap_or_default();
            let subjects = subjects(&cases);
            argument.groups.push(Group {
                heading,
                text: text![subjects.clone(), how],
                cases: cases.iter().map(|case| case.number).collect(),
                example,
                subjects,
            });
        }
    }

    /// Joins the groups that an earlier claim has spelt out, if there are several and at most one other.
    fn refer_back(&mut self, kind: &'static str, name: &Name, groups: &mut Vec<Group>) {
        let is_in = |model: &Model, group: &Group| {
            group.example.is_none()
                && model.groups.iter().any(|own| own.0 == group.heading && own.1 == group.subjects)
        };
        let shared = |model: &Model| groups.iter().filter(|group| is_in(model, group)).count();
        let least = groups.len().max(3) - 1;
        let models = self.models.iter().filter(|own| own.kind == kind && shared(own) >= least);
        let Some(model) = models.min_by_key(|model| Reverse(shared(model))) else {
            let groups = groups.iter().map(|own| (own.heading, own.subjects.clone())).collect();
            return self.models.push(Model { kind, name: name.clone(), groups });
        };
        let cases = groups.extract_if(.., |group| is_in(model, group)).flat_map(|own| own.cases);
        let cases: Vec<usize> = cases.collect();
        let text = text!["are as for ", Span::Claim(model.name.clone()), "."];
        let heading =
            if groups.is_empty() { "The routine cases" } else { "The other routine cases" };
        groups.push(Group { heading, text, cases, example: None, subjects: Text::default() });
    }
}

/// Whether two cases have the same title, and close by the same steps.
fn are_alike(first: &Case, second: &Case) -> bool {
    fn same_steps(first: &Tree, second: &Tree) -> bool {
        first.inference == second.inference
            && first.premises.len() == second.premises.len()
            && first.premises.iter().zip(&second.premises).all(|(a, b)| same_steps(a, b))
    }
    let [own, other] =
        [first, second].map(|case| case.figure.trees.iter().chain(&case.figure.parts));
    first.title == second.title
        && first.figure.parts.len() == second.figure.parts.len()
        && own.zip(other).all(|(a, b)| same_steps(a, b))
}

/// The first case that applies a rule of the calculus last, since a shortcut would show less.
fn typical(cases: &[Case]) -> Option<Case> {
    let ends_in_rule = |case: &&Case| {
        case.figure
            .trees
            .last()
            .is_some_and(|new| matches!(new.inference, super::Inference::Rule(_)))
    };
    cases.iter().find(ends_in_rule).or(cases.first()).cloned()
}

/// The rules that the cases turn on, or the titles of those that have none, in brackets.
fn subjects(cases: &[Case]) -> Text {
    let mut subjects: Vec<Text> = Vec::new();
    for case in cases {
        let rule = case.routine.as_ref().and_then(|own| own.rule.clone());
        let subject = rule.map_or_else(|| case.title.clone(), |rule| Span::Rule(rule).into());
        if !subjects.contains(&subject) {
            subjects.push(subject);
        }
    }
    let count = (cases.len() > subjects.len()).then(|| counted(cases.len(), "case") + ": ");
    text!["(", count.unwrap_or_default(), listed(subjects), ")."]
}

/// A further sentence, if a rule that permutes is not always applied again.
fn exceptions(cases: &[Case]) -> Text {
    let mut rules: Vec<&Name> = Vec::new();
    for routine in cases.iter().filter_map(|case| case.routine.as_ref()) {
        rules.extend(
            routine.rule.as_ref().filter(|own| routine.is_replaced && !rules.contains(own)),
        );
    }
    if rules.is_empty() {
        return Text::default();
    }
    let rules = listed(rules.into_iter().map(|rule| Span::Rule(rule.clone())));
    text![" With ", rules, ", other steps may take the place of the rule."]
}

fn words(pattern: Pattern) -> (&'static str, &'static str) {
    match pattern {
        Pattern::Axiom => ("Axioms", "The goal is an axiom."),
        Pattern::Given => {
            ("Immediate cases", "A given sequent is the goal, or yields it by lemmas.")
        }
        Pattern::Reapplied => {
            ("Rules that apply again", "The same rule yields the goal, without the hypothesis.")
        }
        Pattern::Permutes => {
            ("Rules that permute", "Apply the hypothesis above the rule, and then the rule.")
        }
        Pattern::Inverts => (
            "Rules that permute by inversion",
            "Apply an inversion and the hypothesis, and then the rule.",
        ),
        Pattern::Builds => {
            ("Shapes", "Rules and lemmas yield the goal, from the hypothesis where it is needed.")
        }
    }
}
