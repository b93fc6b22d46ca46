//! Claims as the analyses receive them. A statement carries no expectation, so none can read it.

use lf_kernel::{Claim, Formula, Name};

/// A claim, and which analysis it belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// What is claimed.
    pub claim: Claim,
    /// How it was stated.
    pub kind: Kind,
}

impl Statement {
    /// A claim of this kind.
    pub fn new(claim: Claim, kind: Kind) -> Statement {
        Statement { claim, kind }
    }
}

/// The four analyses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Admissibility of any rule.
    Admissible,
    /// Invertibility of one premise of a rule of the calculus.
    Invertible {
        /// The rule.
        rule: Name,
        /// The premise, counted from 0.
        premise: usize,
    },
    /// Admissibility by induction on a formula, then on heights.
    Cut {
        /// The cut formula.
        formula: Formula,
    },
    /// Derivability by induction on a formula.
    Identity {
        /// The formula that is expanded.
        formula: Formula,
    },
}
