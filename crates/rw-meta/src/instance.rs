//! Between schemas and their instances.

use rw_core::{Rule, Signature, Substitution, Term};

/// Turns every variable into a constant of its sort that occurs nowhere in the signature.
///
/// A variable always gives the same constant, [`Term::frozen`] of it, so terms that are frozen one
/// by one still share what they shared. Rename a variable whose constant is in use already.
pub fn freeze(signature: &Signature, term: &Term) -> Term {
    signature.map_vars(term, |var| Some(Term::frozen(var)))
}

/// Turns every frozen constant back into its variable.
pub fn thaw(signature: &Signature, term: &Term) -> Term {
    signature.map_frozen(term, |var| Some(Term::var(var)))
}

/// Applies a substitution to both sides of a rule and to its conditions.
pub fn instantiate(signature: &Signature, rule: &Rule, substitution: &Substitution) -> Rule {
    rule.map_terms(|term| substitution.apply(signature, term))
}
