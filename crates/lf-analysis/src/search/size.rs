//! The first component of a measure, and its comparison.

use crate::weights::Weights;
use lf_kernel::{Measure, Sort, Variable};
use lf_logic::{Encoding, Variables};
use rw_core::{Term, Var};
use smallvec::SmallVec;
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Size {
    /// The weight of a formula, and a half more if the flag is set.
    Weight(Term, bool),
    /// The number of members of a zone. The size of an induction on heights alone is the empty one.
    Length(Term),
}

/// A number plus multiples of unknowns that are at least zero.
#[derive(Default)]
struct Polynomial {
    constant: i64,
    factors: SmallVec<[(Var, i64); 6]>,
}

impl Size {
    pub fn new(encoding: &Encoding, measure: &Measure, table: &mut Variables) -> Size {
        match measure {
            Measure::Weight(formula) => Size::Weight(encoding.formula(formula, table), false),
            Measure::AboveWeight(formula) => Size::Weight(encoding.formula(formula, table), true),
            Measure::Length(count) if count.sort == Sort::Count => {
                let marker = Variable::new(Sort::Letter, "");
                let marker = encoding.variable(&marker, &mut Variables::default());
                Size::Length(encoding.copies(marker, encoding.variable(count, table)))
            }
            Measure::Length(context) => Size::Length(encoding.variable(context, table)),
            _ => Size::Length(encoding.zone([])),
        }
    }

    pub fn term(&self) -> &Term {
        let (Size::Weight(term, _) | Size::Length(term)) = self;
        term
    }

    pub fn map(&self, encoding: &Encoding, change: impl FnOnce(&Term) -> Term) -> Size {
        match self {
            Size::Weight(formula, half) => Size::Weight(change(formula), *half),
            Size::Length(zone) if zone.is_ground() && !zone.has_frozen() => self.clone(),
            Size::Length(zone) => Size::Length(encoding.tidy_zone(&change(zone))),
        }
    }

    /// `Less` if it is smaller in every instance, `Equal` if it is never larger, else `Greater`.
    pub fn compare(&self, other: &Size, encoding: &Encoding, weights: &Weights) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        let mut excess = Polynomial::default();
        excess.add(1, other, encoding, weights);
        excess.add(-1, self, encoding, weights);
        let has_half = |size: &Size| matches!(size, Size::Weight(_, true));
        match excess.factors.iter().all(|factor| factor.1 >= 0) {
            true => 0.cmp(&excess.constant).then(has_half(self).cmp(&has_half(other))),
            false => Ordering::Greater,
        }
    }
}

impl Polynomial {
    fn add(&mut self, sign: i64, size: &Size, encoding: &Encoding, weights: &Weights) {
        let Size::Length(zone) = size else {
            return self.add_weight(sign, size.term(), encoding, weights);
        };
        for member in encoding.members(zone) {
            match encoding.as_copies(member) {
                _ if encoding.is_formula(member) => self.constant += sign,
                Some((_, count)) => self.add_unknown(sign, count),
                None => self.add_unknown(sign, encoding.peel(member).1),
            }
        }
    }

    fn add_weight(&mut self, sign: i64, formula: &Term, encoding: &Encoding, weights: &Weights) {
        match formula.op() {
            // `dual` is no connective, and weighs nothing.
            Some(op) => self.constant += sign * encoding.symbol(op).map_or(0, |s| weights.of(s)),
            None if formula.sort() == encoding.sort(Sort::Atom) => self.constant += sign,
            None => {
                self.constant += sign;
                self.add_unknown(sign, formula);
            }
        }
        formula.args().iter().for_each(|part| self.add_weight(sign, part, encoding, weights));
    }

    fn add_unknown(&mut self, sign: i64, leaf: &Term) {
        let Some(unknown) = leaf.as_frozen().or(leaf.as_var()) else { return };
        match self.factors.iter_mut().find(|factor| factor.0 == unknown) {
            Some(factor) => factor.1 += sign,
            None => self.factors.push((unknown, sign)),
        }
    }
}
