//! What callers may choose, and what they may get wrong.

use lf_logic::Statement;
use lf_report::Report;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::time::Duration;
use web_time::Instant;

/// Bounds and lemmas for an analysis.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The most backward steps on one branch of a case. By default 4, or 6 in a case without facts.
    pub depth: Option<usize>,
    /// The time for each claim, or each pair of rules.
    pub timeout: Option<Duration>,
    /// When to stop all work. What is not decided by then is open.
    pub deadline: Option<Instant>,
    /// Lemmas that no other proof may use, nor any helper with the same statement.
    pub without: Vec<String>,
    /// Lemmas that are taken on trust.
    pub assume: Vec<String>,
    /// Is told of the verdicts as they are found.
    pub observer: Option<Observer>,
}

type Observe = dyn Fn(Report, &[&Statement]) + Send + Sync + RefUnwindSafe;

/// Follows an analysis, and has no effect on it.
#[derive(Clone)]
pub struct Observer(pub(crate) Arc<Observe>);

impl Observer {
    /// The function is given the claims that are proved or refuted so far, and those that remain.
    /// It is called at the start, and whenever a claim that was asked for is decided.
    pub fn new(
        observe: impl Fn(Report, &[&Statement]) + Send + Sync + RefUnwindSafe + 'static,
    ) -> Observer {
        Observer(Arc::new(observe))
    }
}

impl std::fmt::Debug for Observer {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("Observer")
    }
}

impl Options {
    /// When the time is up for a claim that has had `spent` of it, if work on it resumes now.
    pub(crate) fn deadline_after(&self, spent: Duration) -> Option<Instant> {
        let own =
            self.timeout.and_then(|most| Instant::now().checked_add(most.saturating_sub(spent)));
        own.into_iter().chain(self.deadline).min()
    }
}

/// One of the four kinds of claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Analysis {
    /// Admissibility of rules.
    Admissible,
    /// Invertibility of rules.
    Invertible,
    /// Cut elimination.
    Cut,
    /// Identity expansion.
    Identity,
}

/// A request that cannot be met.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A name is not among those that could stand there.
    #[error("there is no {what} named `{name}`")]
    Unknown {
        /// What was expected, such as "lemma".
        what: &'static str,
        /// The name that was given.
        name: String,
        /// The names that would do.
        known: Vec<String>,
    },
    /// A lemma is both assumed and excluded.
    #[error("`{0}` cannot be both assumed and left out")]
    Conflict(String),
    /// The calculus or a claim is outside what the analyses can state.
    #[error("{0}")]
    Unsupported(String),
}
