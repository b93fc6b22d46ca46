//! Turns a derivation that uses cut, or any other proved claim, into one by the rules alone.
//!
//! The proof of a claim is a program: its tree of cases looks at the last rules of the premises,
//! and its leaves say what to build. This crate runs such programs. It does not search, starts no
//! thread and reads no clock. `docs/eliminate.md` has the file format and the limits.
//!
//! A derivation can also be built from its conclusion upwards: a [`Draft`] may have open leaves, and
//! [`Moves`] lists the ways in which a rule gives a sequent.

mod budget;
mod cases;
mod draft;
mod justify;
mod machine;
mod matching;
mod moves;
mod outline;
mod position;
mod terms;
#[cfg(test)]
mod tests;

pub use budget::DEFAULT_STEPS;
pub use draft::Draft;
pub use moves::{Move, Moves, Share};
pub use outline::{FILE_BYTES, Outline};
pub use position::Position;

use lf_kernel::{Proved, Sequent};
use lf_logic::{Error, Logic};
use lf_report::Elimination;

/// Where the proofs of claims come from, and the derivations of the leaves that are no axioms.
pub trait Library {
    /// The proof of the claim with this name, or why there is none.
    fn claim(&mut self, name: &str) -> Result<Proved, Failure>;
    /// The claims beyond those of the logic file that a line without `by` may be an instance of.
    fn standard_claims(&mut self) -> Result<Vec<Proved>, Failure>;
    /// A derivation of the sequent, which may use lemmas, or why there is none.
    fn derivation(&mut self, goal: &Sequent) -> Result<Proved, Failure>;
}

/// Why there is no result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Failure {
    /// The file is no derivation.
    Wrong(Error),
    /// It may be one, but a limit was reached or a question is undecided.
    Open(Error),
}

impl Failure {
    /// The cause and its place.
    pub fn error(&self) -> &Error {
        match self {
            Failure::Wrong(error) | Failure::Open(error) => error,
        }
    }

    fn map(self, change: impl FnOnce(Error) -> Error) -> Failure {
        match self {
            Failure::Wrong(error) => Failure::Wrong(change(error)),
            Failure::Open(error) => Failure::Open(change(error)),
        }
    }

    fn internal(cause: impl std::fmt::Display) -> Failure {
        Failure::Open(Error::new(format!("internal error: {cause}")))
    }
}

/// Checks each line, eliminates the claims from the top down, and has the kernel check the result.
/// It gives up once it has built `most_steps` steps, those that it discards on the way included.
pub fn eliminate(
    logic: &Logic,
    outline: &Outline,
    library: &mut dyn Library,
    most_steps: usize,
) -> Result<Elimination, Failure> {
    let mut draft = Draft::read(logic, outline, library)?;
    let searched = draft.search(library)?;
    let (steps, reductions) = draft.reduce(most_steps, usize::MAX)?;
    let result = draft.check(steps, &[])?;
    Ok(Elimination::new(draft.steps().cloned().collect(), searched, reductions, result))
}
