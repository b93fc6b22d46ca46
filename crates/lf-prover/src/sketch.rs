//! Outlines of derivations: the rules and the members that they need, without the other members.

use crate::budget::Budget;
use crate::pattern::Bindings;
use crate::terms::{Member, Term, Terms};
use crate::theory::Theory;
use smallvec::SmallVec;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SketchId(u32);

/// The last step of an outline.
#[derive(Clone, Debug)]
pub(crate) struct Sketch {
    pub(crate) schema: usize,
    pub(crate) bindings: Bindings,
    pub(crate) premises: SmallVec<[SketchId; 2]>,
    /// The members that the derivation uses, sorted.
    pub(crate) core: Rc<[Member]>,
    pub(crate) fit: Fit,
}

/// Which sequents a sketch can be made to derive, besides those that weakening gives.
#[derive(Clone, Debug)]
pub(crate) enum Fit {
    /// The core alone.
    Exact,
    /// The core with any other members.
    Absorbing,
    /// The core alone, with these values for the context variables.
    Given(Rc<[Vec<Term>]>),
}

impl Sketch {
    pub(crate) fn absorbs(&self) -> bool {
        matches!(self.fit, Fit::Absorbing)
    }
}

/// What all parts of one search share.
pub(crate) struct Workspace<'a> {
    pub(crate) theory: &'a Theory,
    pub(crate) terms: Terms,
    pub(crate) budget: Budget,
    sketches: Vec<Sketch>,
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(theory: &'a Theory, budget: Budget) -> Workspace<'a> {
        Workspace { theory, terms: Terms::new(&theory.calculus), budget, sketches: Vec::new() }
    }

    pub(crate) fn add(&mut self, sketch: Sketch) -> SketchId {
        self.budget.allocate(2 * size_of::<Sketch>() + size_of_val(&*sketch.core));
        self.sketches.push(sketch);
        SketchId(self.sketches.len() as u32 - 1)
    }

    pub(crate) fn sketch(&self, id: SketchId) -> &Sketch {
        &self.sketches[id.0 as usize]
    }
}
