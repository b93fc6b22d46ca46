//! What every renderer shows: verdicts in words, and proofs as titled cases with figures.
//!
//! All wording and all choices of layout that do not depend on the medium are made here, so the
//! terminal, LaTeX and HTML tell the same story.

mod abbreviations;
mod argument;
mod brief;
mod cases;
mod claims;
mod elimination;
mod figure;
mod goal;
mod grid;
mod heights;
mod method;
pub(crate) mod missing;
mod naming;
mod order;
mod pairs;
mod prose;
pub(crate) mod ranges;
mod roles;
mod rows;
mod runs;
mod saved;
mod scope;

pub(crate) use abbreviations::{Abbreviator, Widths};
pub use argument::{Argument, Case, CaseState, Counterexample, Status};
pub use brief::{Abridger, Group};
pub use claims::{claim, height_lemma, legend, properties, remarks};
pub(crate) use claims::{kind_name, partners, status, stop_reason};
pub(crate) use elimination::Titles;
pub use elimination::{Reduced, Reductions, elimination, reductions};
pub use figure::{Figure, Inference, Limits, Tree};
pub use goal::goal;
pub(crate) use goal::steps;
pub use grid::{Cell, Grid};
pub(crate) use method::assumptions;
pub use order::has_several_turnstiles;
pub use pairs::{Mark, matrix, pair, pairs_with_cases, permutation_meaning};
pub use prose::{Span, Text};
pub(crate) use prose::{counted, listed, text};
pub use ranges::letters;
pub use rows::{Row, reading_order, rows, tally};
pub(crate) use rows::{brief_counterexample, inline};
pub(crate) use saved::{Saved, saved_name};
pub(crate) use scope::{at_any_height, cut_shapes};

/// A sequent wider than this is of no use to a reader, and may be too long to write out at all.
pub(crate) const UNPRINTABLE: usize = 1 << 20;
