use smallvec::SmallVec;

use crate::{Signature, Term, Var};

/// A map from a few variables to terms, in order of insertion. Equality ignores that order.
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    pub(crate) bindings: SmallVec<[(Var, Term); 8]>,
}

impl Substitution {
    /// The substitution that binds nothing.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// The term that `var` is bound to.
    #[inline]
    pub fn get(&self, var: Var) -> Option<&Term> {
        self.bindings.iter().find(|(bound, _)| *bound == var).map(|(_, term)| term)
    }

    /// Binds `var`, and returns its former term. The sort of `term` is not checked.
    pub fn insert(&mut self, var: Var, term: Term) -> Option<Term> {
        match self.bindings.iter_mut().find(|(bound, _)| *bound == var) {
            Some((_, old)) => Some(std::mem::replace(old, term)),
            None => {
                self.bindings.push((var, term));
                None
            }
        }
    }

    /// Keeps only the bindings that `keep` accepts.
    pub fn retain(&mut self, mut keep: impl FnMut(Var, &Term) -> bool) {
        self.bindings.retain(|(var, term)| keep(*var, term));
    }

    /// The bindings, in order of insertion.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Var, &Term)> + Clone {
        self.bindings.iter().map(|(var, term)| (*var, term))
    }

    /// The number of bindings.
    #[inline]
    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    /// Whether nothing is bound.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    /// Replaces all bound variables at once and restores canonical form. Untouched subterms are
    /// shared, not copied.
    pub fn apply(&self, signature: &Signature, term: &Term) -> Term {
        signature.map_vars(term, |var| self.get(var).cloned())
    }

    /// The substitution that does what `self` and then `next` do.
    pub fn then(&self, signature: &Signature, next: &Self) -> Self {
        let own = self.iter().map(|(var, term)| (var, next.apply(signature, term)));
        let added = next.bindings.iter().filter(|(var, _)| self.get(*var).is_none());
        Self { bindings: own.chain(added.cloned()).collect() }
    }
}

impl PartialEq for Substitution {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(var, term)| other.get(var) == Some(term))
    }
}

impl Eq for Substitution {}

impl FromIterator<(Var, Term)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(bindings: I) -> Self {
        let mut substitution = Self::new();
        for (var, term) in bindings {
            substitution.insert(var, term);
        }
        substitution
    }
}
