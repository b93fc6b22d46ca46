//! The table of results.

use super::claims::{claim_names, partners, status, stop_reason};
use super::roles::short_list;
use super::scope::{at_any_height, height_remark, restriction};
use super::{Argument, Limits, Span, Status, Text, counted, listed, text};
use crate::standing::expectation;
use crate::{Attempt, Outcome, Report, Stop, Verdict};
use lf_kernel::{Calculus, Claim, Name, Proof, Proved, Sequent};
use lf_logic::Logic;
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
    /// Whether the claim is proved for any height, and nobody expects more. All that is open is
    /// whether it preserves height.
    pub only_height_open: bool,
    /// The claims that an unfinished proof cites, and that have no row.
    unlisted: Vec<&'a Claim>,
    /// What to say of the lemma that it lacks.
    missing: Option<Text>,
}

impl Row<'_> {
    /// The [argument](super::claim) for its claim, which states whatever it cites and the table lacks.
    pub fn argument(&self, calculus: &Calculus, limits: &Limits) -> Argument {
        let mut argument = super::claim(calculus, self.outcome, limits);
        if let (Some(lemma), Some(sentences)) = (&self.outcome.missing_lemma, &self.missing) {
            argument.method.push(sentences.clone());
            argument.cases = super::claim(calculus, lemma, limits).cases;
        }
        let stated =
            |claim: &&Claim| text![Span::Claim(claim.name.clone()), " (", inline(claim), ")"];
        if !self.unlisted.is_empty() {
            let lead = "The cases that close cite claims that are not proved in this report: ";
            argument.lemmas = Some(text![lead, listed(self.unlisted.iter().map(stated)), "."]);
        }
        argument
    }
}

/// A row for each result, in the order of the report. But one that is open only as to height comes
/// after the row that proves the rest.
pub fn rows<'a>(logic: &Logic, report: &'a Report) -> Vec<Row<'a>> {
    let row = |outcome: &'a Outcome| {
        let claim = &outcome.statement.claim;
        let status = status(&outcome.verdict);
        let (detail, uses) = match &outcome.verdict {
            Verdict::Proved(proved) => (dependencies(proved), proved.uses().iter().collect()),
            Verdict::Refuted { refuted, .. } => {
                let (premises, conclusion) = (refuted.premises(), refuted.conclusion());
                (brief_counterexample(premises, conclusion, refuted.height()), Vec::new())
            }
            Verdict::Open { stop, attempt } => (brief_stop(stop, attempt.as_ref()), Vec::new()),
        };
        let expected = expectation(logic, outcome).filter(|&expected| {
            expected != status && expected != Status::Open && status != Status::Assumed
        });
        let only_height_open = status == Status::Open
            && expected.is_none()
            && at_any_height(outcome).0 == Status::Proved;
        let detail = if only_height_open { text!["open only as to height"] } else { detail };
        let restriction = restriction(logic.calculus(), &outcome.statement);
        let detail = clauses([restriction, Some(detail), height_remark(outcome)]);
        let (name, statement) = (&claim.name, inline(claim));
        let lemma = outcome.missing_lemma.as_deref();
        let missing = lemma.map(|lemma| super::missing::sentences(logic, &lemma.statement));
        let mut unlisted: Vec<&Claim> = match &lemma.unwrap_or(outcome).verdict {
            Verdict::Refuted { attempt, .. } | Verdict::Open { attempt, .. } => {
                attempt.iter().flat_map(|attempt| &attempt.lemmas).collect()
            }
            Verdict::Proved(_) => Vec::new(),
        };
        unlisted.retain(|cited| report.results.iter().all(|own| own.statement.claim != **cited));
        Row {
            outcome,
            name,
            statement,
            status,
            expected,
            detail,
            uses,
            only_height_open,
            unlisted,
            missing,
        }
    };
    let place = |(at, row): (usize, Row<'a>)| {
        let weaker = row.outcome.any_height.as_ref().filter(|_| row.only_height_open);
        let is_weaker = |other: &Outcome| {
            other.requested == row.outcome.requested
                && weaker.is_some_and(|own| own.statement.claim.name == other.statement.claim.name)
        };
        (report.results.iter().position(is_weaker).map_or((at, 0), |own| (own, 1)), row)
    };
    let mut rows: Vec<_> = report.results.iter().map(row).enumerate().map(place).collect();
    rows.sort_by_key(|placed| placed.0);
    rows.into_iter().map(|placed| placed.1).collect()
}

/// Those that say something, with semicolons between them.
fn clauses(parts: impl IntoIterator<Item = Option<Text>>) -> Text {
    let mut joined = Text::default();
    for part in parts.into_iter().flatten().filter(|part| !part.0.is_empty()) {
        joined.push(if joined.0.is_empty() { part } else { text!["; ", part] });
    }
    joined
}

/// The rows without a proof, the most alarming first, then each proof after those that it uses,
/// and last those that are open only as to height. The claims of a mutual induction stay together.
pub fn reading_order<'r, 'a>(rows: &'r [Row<'a>]) -> Vec<&'r Row<'a>> {
    fn place<'r, 'a>(
        name: &Name,
        waiting: &mut BTreeMap<&Name, &'r Row<'a>>,
        order: &mut Vec<&'r Row<'a>>,
    ) {
        let Some(row) = waiting.remove(name) else { return };
        let mut group = vec![row];
        if let Verdict::Proved(proved) = &row.outcome.verdict {
            group.extend(partners(proved).into_iter().filter_map(|own| waiting.remove(own)));
        }
        group.iter().flat_map(|row| &row.uses).for_each(|used| place(used, waiting, order));
        order.extend(group);
    }
    let mut waiting = rows.iter().map(|row| (row.name, row)).collect();
    let mut order = Vec::new();
    rows.iter().for_each(|row| place(row.name, &mut waiting, &mut order));
    order.sort_by_key(|row| (row.only_height_open, row.status));
    order
}

/// "14 proved, 3 refuted", of the claims that were asked for.
pub fn tally(rows: &[Row]) -> String {
    let requested = || rows.iter().filter(|row| row.outcome.requested);
    let order = [Status::Proved, Status::Refuted, Status::Open, Status::Assumed, Status::Fault];
    let plain = || requested().filter(|row| !row.only_height_open);
    let count = |status: Status| match plain().filter(|row| row.status == status).count() {
        0 => None,
        count if status == Status::Fault => Some(counted(count, status.word())),
        count => Some(format!("{count} {}", status.word())),
    };
    let mut counts: Vec<String> = order.into_iter().filter_map(count).collect();
    let heights = requested().count() - plain().count();
    counts.extend((heights > 0).then(|| format!("{heights} open only as to height")));
    let tally = if counts.is_empty() { "no claims".to_owned() } else { counts.join(", ") };
    match requested().filter(|row| row.expected.is_some()).count() {
        0 => tally,
        surprises => format!("{tally}; {surprises} not as expected"),
    }
}

/// The premises and the conclusion on one line.
pub(crate) fn inline(claim: &Claim) -> Text {
    let arrow = (!claim.premises.is_empty()).then_some(Span::Implies);
    text![listed(&claim.premises), Text(arrow.into_iter().collect()), &claim.conclusion]
}

/// The number of leaves of a proof, and of the open ones among them.
fn count_cases(proof: &Proof) -> (usize, usize) {
    let leaves = super::method::leaves(proof);
    (leaves.len(), leaves.iter().filter(|leaf| !matches!(leaf, Proof::Steps(_))).count())
}

fn dependencies(proved: &Proved) -> Text {
    let assumed: Vec<&Name> = proved.assumes().iter().map(|claim| &claim.name).collect();
    let lists = [
        ("together with ", claim_names(partners(proved))),
        ("uses ", short_list(proved)),
        ("assumes ", claim_names(assumed)),
    ];
    clauses(lists.map(|(words, names)| (!names.0.is_empty()).then(|| text![words, names])))
}

pub(crate) fn brief_counterexample(
    premises: &[Sequent],
    conclusion: &Sequent,
    height: Option<u32>,
) -> Text {
    let lead = if premises.is_empty() { "not " } else { " but not " };
    let bound = height.map(|height| format!(" at height {height}"));
    text![listed(premises), lead, conclusion, bound.unwrap_or_default()]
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
