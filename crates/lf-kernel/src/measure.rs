//! Whether a use of an induction hypothesis is at a smaller measure.

use crate::error::{Result, ensure};
use crate::{
    Calculus, Formula, Height, Item, Measure, Name, Sequent, Shape, Sort, Substitution, Variable,
};
use std::collections::BTreeMap;

pub(crate) type Weights = BTreeMap<Name, u16>;

/// The first component of a measure, for one instance of a claim.
#[derive(Clone, Debug)]
pub(crate) enum Size {
    /// The weight of a formula, and a half more if the flag is set.
    Weight(Formula, bool),
    Length(Vec<Item>),
}

/// A linear polynomial in unknowns that are at least zero: a length, or a weight less one.
#[derive(Default)]
struct Polynomial<'a> {
    constant: i64,
    coefficients: BTreeMap<&'a Variable, i64>,
}

impl<'a> Polynomial<'a> {
    fn add(&mut self, sign: i64, size: &'a Size, weights: &Weights) {
        match size {
            Size::Weight(formula, _) => self.add_weight(sign, formula, weights),
            Size::Length(items) => items.iter().for_each(|item| match item.collector() {
                Some(collector) => *self.coefficients.entry(collector).or_default() += sign,
                None => self.constant += sign,
            }),
        }
    }

    fn add_weight(&mut self, sign: i64, formula: &'a Formula, weights: &Weights) {
        match formula.shape() {
            Shape::Leaf { variable, .. } => {
                self.constant += sign;
                if variable.sort == Sort::Formula {
                    *self.coefficients.entry(variable).or_default() += sign;
                }
            }
            Shape::Apply { connective, arguments } => {
                self.constant += sign * i64::from(*weights.get(connective).unwrap_or(&1));
                arguments.iter().for_each(|argument| self.add_weight(sign, argument, weights));
            }
        }
    }
}

impl Measure {
    /// The formula whose weight gives the size, if there is one.
    pub fn weighed(&self) -> Option<&Formula> {
        match self {
            Measure::Weight(formula) | Measure::AboveWeight(formula) => Some(formula),
            Measure::Heights | Measure::Length(_) => None,
        }
    }
}

impl Size {
    pub(crate) fn of(measure: &Measure) -> Size {
        match measure {
            Measure::Heights => Size::Length(Vec::new()),
            Measure::Weight(formula) => Size::Weight(formula.clone(), false),
            Measure::AboveWeight(formula) => Size::Weight(formula.clone(), true),
            Measure::Length(variable) => Size::Length(vec![variable.as_item()]),
        }
    }

    pub(crate) fn instance(&self, calculus: &Calculus, instance: &Substitution) -> Size {
        match self {
            Size::Weight(formula, half) => Size::Weight(instance.formula(calculus, formula), *half),
            Size::Length(items) => Size::Length(instance.items(calculus, items)),
        }
    }

    pub(crate) fn as_sequent(&self) -> Sequent {
        Sequent(vec![match self {
            Size::Weight(formula, _) => vec![Item::Formula(formula.clone())],
            Size::Length(items) => items.clone(),
        }])
    }

    /// A lower bound on `self - other` over all instances, in halves, if there is one.
    pub(crate) fn least_excess(&self, other: &Size, weights: &Weights) -> Option<i64> {
        let mut difference = Polynomial::default();
        difference.add(1, self, weights);
        difference.add(-1, other, weights);
        let half = |size: &Size| i64::from(matches!(size, Size::Weight(_, true)));
        let halves = 2 * difference.constant + half(self) - half(other);
        difference.coefficients.values().all(|&factor| factor >= 0).then_some(halves)
    }
}

/// Sizes assume that every formula weighs at least 1, and as much as its dual.
pub(crate) fn check_weights(calculus: &Calculus, weights: &Weights) -> Result {
    for (symbol, weight) in weights {
        ensure!(*weight > 0, "`{symbol}` has no weight");
        let dual = calculus.connective(symbol).and_then(|connective| connective.dual.as_ref());
        let dual_weight = dual.map_or(weight, |dual| weights.get(dual).unwrap_or(&1));
        ensure!(weight == dual_weight, "`{symbol}` and its dual differ in weight");
    }
    Ok(())
}

/// Whether `heights` sum to less than the heights of the claim's premises, which are at least
/// `least`. Each is charged to a premise of its own, and one is lower or a premise is left over.
pub(crate) fn heights_decrease(heights: &[Option<Height>], least: &[i64]) -> bool {
    let mut charged = vec![false; least.len()];
    let mut lower = heights.len() < least.len();
    let Some(mut heights) = heights.iter().map(Option::as_ref).collect::<Option<Vec<_>>>() else {
        return false;
    };
    // A height that mentions a premise has no choice, so those go first.
    heights.sort_by_key(|height| height.terms().next().is_none());
    for height in heights {
        let fits = |&at: &usize| !charged[at] && height.is_within(at, 0, least[at]);
        let Some(at) = (0..least.len()).filter(fits).max_by_key(|&at| least[at]) else {
            return false;
        };
        charged[at] = true;
        lower |= height.is_within(at, 1, least[at]);
    }
    lower
}
