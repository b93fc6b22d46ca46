//! New variables, named so that a logic file could have them.

use lf_kernel::{Calculus, Name, Sequent, Sort, Variable};

const FORMULAS: &[&str] = &["A", "B", "C", "D", "E", "F", "G", "H"];
const ATOMS: &[&str] = &["p", "q", "r", "s"];
const COUNTS: &[&str] = &["k", "l", "j", "i"];
const CONTEXTS: &[&str] =
    &["Gamma", "Delta", "Sigma", "Lambda", "Pi", "Theta", "Phi", "Psi", "Omega", "Xi"];

/// The first name of this sort that is neither taken nor a connective.
pub(crate) fn unused_name(
    calculus: &Calculus,
    sort: Sort,
    is_taken: impl Fn(&str) -> bool,
) -> Name {
    let stems = match sort {
        Sort::Letter | Sort::Atom => ATOMS,
        Sort::Formula => FORMULAS,
        Sort::Optional | Sort::Context => CONTEXTS,
        Sort::Count => COUNTS,
    };
    let is_free = |name: &str| !is_taken(name) && calculus.connective(name).is_none();
    if let Some(&stem) = stems.iter().find(|stem| is_free(stem)) {
        return stem.into();
    }
    let numbered = |number: usize| stems.iter().map(move |stem| format!("{stem}{number}"));
    (1..).flat_map(numbered).find(|name| is_free(name)).unwrap_or_default().into()
}

/// Hands out variables with distinct names.
#[derive(Clone)]
pub(crate) struct Supply<'a> {
    calculus: &'a Calculus,
    taken: Vec<Name>,
}

impl<'a> Supply<'a> {
    /// A supply that avoids the variables of these sequents.
    pub fn avoiding<'s>(
        calculus: &'a Calculus,
        used: impl IntoIterator<Item = &'s Sequent>,
    ) -> Self {
        let taken = Sequent::variables(used).into_iter().map(|variable| variable.name).collect();
        Supply { calculus, taken }
    }

    pub fn next(&mut self, sort: Sort) -> Variable {
        let name = unused_name(self.calculus, sort, |name| self.is_taken(name));
        self.named(sort, &name)
    }

    /// A variable with this name if that is free, and with another otherwise.
    pub fn named(&mut self, sort: Sort, name: &str) -> Variable {
        if self.is_taken(name) || self.calculus.connective(name).is_some() {
            return self.next(sort);
        }
        self.taken.push(name.into());
        Variable::new(sort, name)
    }

    fn is_taken(&self, name: &str) -> bool {
        self.taken.iter().any(|taken| **taken == *name)
    }
}
