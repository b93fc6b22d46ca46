//! What the page may ask.

use lf_driver::Format;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
pub(crate) enum Request {
    Examples,
    /// The text of a file, in whatever encoding the command would read it.
    Decode {
        bytes: Vec<u8>,
    },
    About {
        logic: String,
        question: Question,
    },
}

/// A question about a logic. `proof` is the text of a proof file, and `step` one of its lines,
/// counted with each after its premises.
#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
pub(crate) enum Question {
    Calculus,
    Verdicts {
        claims: Claims,
    },
    Proof {
        proof: String,
    },
    Rules {
        site: Site,
    },
    Choose {
        site: Site,
        choice: Choice,
    },
    Reopen {
        proof: String,
        step: usize,
    },
    /// Without a step, every open one.
    Finish {
        proof: String,
        step: Option<usize>,
    },
    Stage {
        proof: String,
        reductions: usize,
    },
    Export {
        subject: Export,
        format: FileFormat,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Claims {
    /// Those of `lframe verify`, or the standard ones if the file states none.
    Stated,
    /// Those of `lframe analyze`.
    Standard,
}

/// Where in a derivation something is to be applied, and what kind of thing.
#[derive(Deserialize)]
pub(crate) struct Site {
    pub proof: String,
    pub step: usize,
    /// Counted from the left of the sequent.
    pub formula: Option<usize>,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Source {
    Rules,
    Cuts,
    Lemmas,
}

/// One way to apply a rule or claim, with as much as has been chosen of it.
#[derive(Deserialize)]
pub(crate) struct Choice {
    pub name: String,
    pub way: usize,
    pub contexts: Vec<usize>,
    pub values: Vec<String>,
}

#[derive(Deserialize)]
#[serde(tag = "of", rename_all = "lowercase")]
pub(crate) enum Export {
    Verdicts { claims: Claims },
    Proof { proof: String },
    Elimination { proof: String },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FileFormat {
    Latex,
    Html,
    Coq,
    Certificate,
}

impl From<FileFormat> for Format {
    fn from(format: FileFormat) -> Format {
        match format {
            FileFormat::Latex => Format::Latex,
            FileFormat::Html => Format::Html,
            FileFormat::Coq => Format::Coq,
            FileFormat::Certificate => Format::Certificate,
        }
    }
}
