//! A sequent system as a rewrite theory.
//!
//! A zone is a term under an associative and commutative comma with a unit, over which each unary
//! connective distributes. A rule rewrites its conclusion to the list of its premises, so a sequent
//! is derivable exactly when it rewrites to the empty list.

mod convert;
mod declare;
mod members;

use lf_kernel::{Calculus, Name};
use rw_core::{Op, Signature, Sort, Term, Theory};
use std::collections::BTreeMap;
use std::sync::Arc;

pub use convert::Variables;

/// The rewrite theory of a calculus, and the translation of syntax to and from its terms.
#[derive(Clone, Debug)]
pub struct Encoding {
    calculus: Calculus,
    theory: Arc<Theory>,
    sorts: Sorts,
    ops: Ops,
}

#[derive(Clone, Debug)]
struct Sorts {
    atom: Sort,
    formula: Sort,
    optional: Sort,
    context: Sort,
    count: Sort,
}

#[derive(Clone, Debug)]
struct Ops {
    /// Connectives come first, so the operator of connective `i` has index `i`.
    connectives: BTreeMap<Name, Op>,
    comma: Op,
    dual: Option<Op>,
    copies: Op,
    one: Op,
    plus: Op,
    sequent: Op,
    proved: Op,
    then: Op,
}

impl Encoding {
    /// The calculus that is encoded.
    pub fn calculus(&self) -> &Calculus {
        &self.calculus
    }

    /// One rewrite rule for each rule of the calculus, in order, labelled with its name.
    pub fn theory(&self) -> &Arc<Theory> {
        &self.theory
    }

    /// The signature of the theory.
    #[inline]
    pub fn signature(&self) -> &Signature {
        self.theory.signature()
    }

    /// The sort that stands for a sort of the kernel. Letters are constants of the atom sort.
    pub fn sort(&self, sort: lf_kernel::Sort) -> Sort {
        match sort {
            lf_kernel::Sort::Letter | lf_kernel::Sort::Atom => self.sorts.atom,
            lf_kernel::Sort::Formula => self.sorts.formula,
            lf_kernel::Sort::Optional => self.sorts.optional,
            lf_kernel::Sort::Context => self.sorts.context,
            lf_kernel::Sort::Count => self.sorts.count,
        }
    }

    /// The sort of the kernel that a variable of this sort has.
    pub fn kernel_sort(&self, sort: Sort) -> lf_kernel::Sort {
        use lf_kernel::Sort::{Atom, Context, Count, Formula, Optional};
        [Atom, Formula, Optional, Count]
            .into_iter()
            .find(|&s| self.sort(s) == sort)
            .unwrap_or(Context)
    }

    /// The operator of a connective.
    pub fn op(&self, symbol: &str) -> Option<Op> {
        self.ops.connectives.get(symbol).copied()
    }

    /// The symbol of an operator that is a connective.
    pub fn symbol(&self, op: Op) -> Option<&Name> {
        self.calculus.connectives().get(op.index()).map(|connective| &connective.symbol)
    }

    /// Applies an operator of this theory to the right number of terms of the right kinds.
    ///
    /// # Panics
    /// If the arguments do not fit, which is a fault of the caller and never of a logic file.
    #[inline]
    pub fn make(&self, op: Op, arguments: impl IntoIterator<Item = Term>) -> Term {
        self.signature().app(op, arguments).expect("the arguments fit the operator")
    }
}
