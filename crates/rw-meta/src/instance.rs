//! Between schemas and their instances.

use rw_core::{Rule, Signature, Substitution, Term};

/// Turns every variable into a constant of its sort that occurs nowhere in the signature.
///
/// What holds of the frozen term holds of every instance of `term`.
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
