//! Certificates about sequent calculi, and the small checker that accepts them.
//!
//! Search is untrusted. [`Proved`], [`Refuted`], [`Permuted`] and [`Obstructed`] have no public
//! constructor: a value of these types exists only once this crate has checked its evidence.
//! `docs/certificates.md` argues why acceptance implies the claim.

mod calculus;
mod certificate;
mod error;
mod findings;
mod height;
mod matching;
mod measure;
mod permutation;
mod refutation;
mod situation;
mod steps;
mod substitution;
mod syntax;
mod theorem;
mod unification;
mod wire;

pub use calculus::{Calculus, Connective, Rule, Zone};
pub use certificate::{
    Blocked, Certificate, Claim, FORMAT, Group, Measure, Obstruction, Permutation, Proof, Reason,
    Refutation, RuleCase, ShapeCase, Step, Theorem,
};
pub use error::Error;
pub use findings::{Findings, check};
pub use height::Height;
pub use permutation::{Obstructed, Permuted, is_permutation_case, obstruct, permute};
pub use refutation::{Refuted, refute};
pub use situation::{Fact, Situation};
pub use substitution::{Substitution, Value};
pub use syntax::{Formula, Item, Name, Sequent, Shape, Sort, Variable};
pub use theorem::{Lemma, Proved, prove};
