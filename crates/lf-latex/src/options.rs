//! The forms that a document can take.

use lf_report::view::Limits;

/// How to write a document. The default is a whole document with every case, in ebproof.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Group the routine cases of each proof, and leave out the pairs of rules that permute.
    pub brief: bool,
    /// The package that draws the trees.
    pub trees: Trees,
    /// Write only a body to `\input`, with a macro for each connective and rule name.
    pub fragment: bool,
}

impl Options {
    /// How much fits across the text.
    pub(crate) fn limits(&self) -> &'static Limits {
        if self.fragment { &Limits::PAPER } else { &Limits::PAGE }
    }
}

/// A package for proof trees. No document can load both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trees {
    /// `ebproof`.
    #[default]
    Ebproof,
    /// `bussproofs`.
    Bussproofs,
}
