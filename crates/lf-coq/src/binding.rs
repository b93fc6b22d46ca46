//! A variable under binders, as an explicit substitution on de Bruijn indices.

use lf_kernel::{Category, Formula, Variable, View};

/// `A(s, t)`, a variable alone, or the dual of either.
pub(crate) struct Occurrence<'a> {
    pub variable: &'a Variable,
    pub is_dual: bool,
    /// What the names 0, 1 and so on of its value become.
    pub terms: Vec<&'a Formula>,
    /// What the next of its names becomes.
    pub rest: usize,
}

impl<'a> Occurrence<'a> {
    /// Its free names move up by `shift`. `index` says which name a term is, if it is known.
    pub(crate) fn of(
        term: &'a Formula,
        shift: usize,
        index: impl Fn(&Formula) -> Option<usize>,
    ) -> Option<Occurrence<'a>> {
        let (mut head, mut terms, mut rest) = (term, Vec::new(), shift);
        while let View::At(inner, name) = head.view() {
            terms.push(name);
            head = inner;
        }
        // The checker compares normal forms, which have no term that `rest` could stand for.
        while terms.pop_if(|last| index(last).is_some_and(|own| own + 1 == rest)).is_some() {
            rest -= 1;
        }
        let View::Leaf(variable, is_dual) = head.view() else { return None };
        Some(Occurrence { variable, is_dual, terms, rest })
    }

    pub(crate) fn is_bare(&self) -> bool {
        self.terms.is_empty() && self.rest == 0
    }
}

/// How many bound names the value of a variable may depend on.
pub(crate) fn arity(variable: &Variable) -> usize {
    if let Category::Abstraction(arity) = variable.category() { arity.into() } else { 0 }
}
