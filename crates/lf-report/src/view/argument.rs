//! A verdict with its evidence, whether about a claim, a pair of rules or a goal.

use super::cases::Routine;
use super::{Figure, Group, Limits, Span, Text, Widths, counted, text};
use crate::Stop;
use lf_kernel::{Blocked, Name};

/// How a question stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// The kernel rejected what the search found.
    Fault,
    /// It has a counterexample.
    Refuted,
    /// It is undecided.
    Open,
    /// It is taken on trust.
    Assumed,
    /// It has a proof.
    Proved,
}

impl Status {
    /// The status in a word or two.
    pub fn word(self) -> &'static str {
        match self {
            Status::Fault => "internal error",
            Status::Refuted => "refuted",
            Status::Open => "open",
            Status::Assumed => "assumed",
            Status::Proved => "proved",
        }
    }

    pub(crate) fn of_stop(stop: &Stop) -> Status {
        match stop {
            Stop::Assumed => Status::Assumed,
            Stop::Internal(_) => Status::Fault,
            _ => Status::Open,
        }
    }
}

/// A verdict and its evidence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Argument {
    /// The verdict.
    pub status: Status,
    /// What is claimed.
    pub statement: Text,
    /// The rule that the statement speaks of, if it speaks of one.
    pub schema: Option<Figure>,
    /// How the proof goes and what it uses, or why there is none.
    pub method: Text,
    /// Shown before any case.
    pub counterexample: Option<Counterexample>,
    /// The derivation of a goal.
    pub derivation: Option<Figure>,
    /// The case that the counterexample breaks, then the open cases, then the closed ones.
    pub cases: Vec<Case>,
    /// Small print, for wherever the cases that close are shown: the lemmas that they cite.
    pub lemmas: Option<Text>,
    /// The routine cases that an [`Abridger`](super::Abridger) has taken out of `cases`.
    pub groups: Vec<Group>,
    /// Whether it is abridged, so that `cases` does not have them all.
    pub is_brief: bool,
}

impl Argument {
    pub(crate) fn new(status: Status, statement: Text, method: Text) -> Argument {
        Argument {
            status,
            statement,
            schema: None,
            method,
            counterexample: None,
            derivation: None,
            cases: Vec::new(),
            lemmas: None,
            groups: Vec::new(),
            is_brief: false,
        }
    }

    pub(crate) fn set_cases(&mut self, mut cases: Vec<Case>) {
        cases.sort_by_key(|case| case.state);
        if cases.iter().any(|case| case.substitutes) {
            self.method.push(text![" ", super::method::substitution_lemma()]);
        }
        self.cases = cases;
    }

    /// The cases that do not close.
    pub fn failing_cases(&self) -> &[Case] {
        &self.cases[..self.cases.partition_point(|case| case.state != CaseState::Closed)]
    }
}

/// A leaf of a tree of cases.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// Its position among the leaves, from 1.
    pub number: usize,
    /// As a textbook would put it: "left premise by AndR, right premise by AndL (principal)".
    pub title: Text,
    /// Whether it closes.
    pub state: CaseState,
    /// Whether it is the whole claim, which was not divided into cases at all.
    pub is_whole: bool,
    /// The given derivation, and the new one or the goal that remains.
    pub figure: Figure,
    /// The later cases that an [`Abridger`](super::Abridger) has left out, since the same steps
    /// close them.
    pub alike: Vec<usize>,
    /// For each premise of the claim, its last rule and whether that acts on the claim's formula.
    pub(crate) last_rules: Vec<Option<(Name, bool)>>,
    /// Whether it closes with a given sequent that has an eigenvariable.
    pub(crate) substitutes: bool,
    /// How it closes, unless it is principal, unusual or open.
    pub(crate) routine: Option<Routine>,
}

/// Whether a case closes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CaseState {
    /// The counterexample is an instance of it.
    Broken,
    /// No derivation of its goal was found.
    Open,
    /// It has a derivation.
    Closed,
}

impl CaseState {
    /// What to say beside the title of a case that does not close.
    pub fn remark(self) -> Option<&'static str> {
        match self {
            CaseState::Broken => Some("broken by the counterexample"),
            CaseState::Open => Some("open"),
            CaseState::Closed => None,
        }
    }
}

/// Why something is false.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// What is derivable and what is not.
    pub summary: Text,
    /// The derivations, if there are any.
    pub figure: Option<Figure>,
    /// Introduces the blocked sequents.
    pub evidence: Text,
    /// The first of the sequents that have no derivation, with a last line that counts the rest.
    pub blocked: Vec<Text>,
}

const SHOWN_BLOCKED: usize = 24;

impl Counterexample {
    pub(crate) fn new(
        summary: Text,
        figure: Option<Figure>,
        blocked: &[Blocked],
        limits: &Limits,
    ) -> Counterexample {
        let line = |member: &Blocked| match member.height {
            Some(height) => {
                text![&member.sequent, " (up to height ", Span::Height(height.to_string()), ")"]
            }
            None => text![&member.sequent],
        };
        let mut widths = Widths::default();
        let fits =
            |member: &&Blocked| widths.sequent(&member.sequent) <= limits.sequent.saturating_mul(2);
        let mut lines: Vec<Text> =
            blocked.iter().filter(fits).take(SHOWN_BLOCKED).map(line).collect();
        if lines.len() < blocked.len() {
            let rest = counted(blocked.len() - lines.len(), "more sequent");
            lines.push(text![format!("{rest}, listed in the certificate")]);
        }
        let evidence = "No instance of the following sequents is derivable, since every rule that \
                        concludes one of them has a premise among them.";
        Counterexample { summary, figure, evidence: text![evidence], blocked: lines }
    }
}
