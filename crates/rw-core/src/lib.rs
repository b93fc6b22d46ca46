//! Order-sorted term rewriting modulo associativity, commutativity and identity.

mod construct;
mod error;
mod matching;
mod rewrite;
mod rule;
mod signature;
mod substitution;
mod syntax;
mod term;
mod theory;
mod unify;

pub use error::{Error, Result};
pub use rewrite::{Application, Outcome, Query, Reach, Rewrite, Solution, Step, Stop};
pub use rule::{Condition, Equation, Rule};
pub use signature::{Attribute, Declaration, Op, Signature, SignatureBuilder, Sort};
pub use substitution::Substitution;
pub use syntax::Syntax;
pub use term::{Fresh, Head, Term, Var};
pub use theory::Theory;
