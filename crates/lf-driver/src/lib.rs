//! Puts the analyses, the prover and the renderers together, for the command and the playground.

mod certificate;
mod export;
mod goal;
mod searches;

pub use certificate::CERTIFICATE_BYTES;
pub use export::{Format, Subject};
pub use goal::{DEFAULT_TIMEOUT, decide_goal};
pub use searches::Searches;

use lf_logic::{Error, Logic};

/// The error in the form of all others, with the name that was probably meant.
pub fn explain(logic: &Logic, error: lf_analysis::Error) -> Error {
    let explained = Error::new(format!("in {}, {error}", logic.name()));
    match &error {
        lf_analysis::Error::Unknown { name, known, .. } => explained.suggesting(name, known),
        _ => explained,
    }
}
