//! What callers may choose, and what they may get wrong.

use std::time::{Duration, Instant};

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
