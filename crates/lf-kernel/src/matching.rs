//! Whether one list of multisets is an instance of another.
//!
//! Only [`is_instance`] needs an audit: it confirms what the search proposes by applying it.

use crate::error::{Fuel, Result};
use crate::{Calculus, Formula, Item, Name, Sequent, Shape, Sort, Substitution, Value};

/// Whether `target` is an instance of `pattern`. The variables of the target are constants.
pub(crate) fn is_instance(
    calculus: &Calculus,
    pattern: &Sequent,
    target: &Sequent,
) -> Result<bool> {
    let formulas = |zone: &[Item]| zone.iter().filter(|item| item.collector().is_none()).count();
    let fits = |(from, to): (&Vec<Item>, &Vec<Item>)| formulas(from) <= formulas(to);
    if pattern.0.len() != target.0.len() || !pattern.0.iter().zip(&target.0).all(fits) {
        return Ok(false);
    }
    let zones = pattern.0.iter().enumerate();
    let pending =
        zones.flat_map(|(zone, items)| items.iter().map(move |item| (zone, item))).collect();
    let free = target.0.iter().enumerate();
    let free = free.flat_map(|(zone, items)| items.iter().map(move |item| (zone, item))).collect();
    let state = State { pending, free, instance: Substitution::default() };
    let Some(instance) = state.solve(calculus, &mut Fuel::full())? else { return Ok(false) };
    Ok(instance.check_sorts().is_ok() && instance.sequent(calculus, pattern) == *target)
}

/// Items are paired with their zone.
#[derive(Clone)]
struct State<'a> {
    pending: Vec<(usize, &'a Item)>,
    free: Vec<(usize, &'a Item)>,
    instance: Substitution,
}

impl State<'_> {
    fn solve(mut self, calculus: &Calculus, fuel: &mut Fuel) -> Result<Option<Substitution>> {
        fuel.burn()?;
        // Formulas bind what copies need, and bound collectors prune the choices of the others.
        let urgency = |item: &Item| item.collector().map(|v| !self.instance.0.contains_key(v));
        let Some(next) = (0..self.pending.len()).min_by_key(|&at| urgency(self.pending[at].1))
        else {
            return Ok(self.free.is_empty().then_some(self.instance));
        };
        let (zone, item) = self.pending.remove(next);
        let here: Vec<usize> = (0..self.free.len()).filter(|&at| self.free[at].0 == zone).collect();
        let Some(collector) = item.collector() else {
            return self.first_of(here, calculus, fuel, |state, at| {
                match (item, state.free.remove(at).1) {
                    (Item::Formula(from), Item::Formula(to)) => state.bind(calculus, from, to),
                    _ => false,
                }
            });
        };
        if self.instance.0.contains_key(collector) {
            for member in self.instance.items(calculus, std::slice::from_ref(item)) {
                let Some(at) = self.free.iter().position(|free| *free == (zone, &member)) else {
                    return Ok(None);
                };
                self.free.remove(at);
            }
            return self.solve(calculus, fuel);
        }
        // Each candidate is a free item, its form as a member, and its bit if it may be left.
        let (mut candidates, mut choices) = (Vec::new(), 0u32);
        for at in here {
            let accepts = |taker: &Item| self.as_member(calculus, taker, self.free[at].1);
            let contested = self.pending.iter().any(|o| o.0 == zone && accepts(o.1).is_some());
            match accepts(item) {
                Some(member) if contested && choices < 20 => {
                    candidates.push((at, member, 1u32 << choices));
                    choices += 1;
                }
                Some(member) => candidates.push((at, member, 0)),
                None if contested => {}
                None => return Ok(None),
            }
        }
        self.first_of((0..1u32 << choices).collect(), calculus, fuel, |state, left: u32| {
            let taken = candidates.iter().rev().filter(|candidate| candidate.2 & left == 0);
            let members = taken.map(|(at, member, _)| (state.free.remove(*at), member.clone()).1);
            let members: Vec<Item> = members.collect();
            let fits = collector.sort != Sort::Optional || members.len() <= 1;
            let value = Value::holding(collector, members);
            value.map(|value| state.instance.0.insert(collector.clone(), value)).is_ok() && fits
        })
    }

    fn first_of<T>(
        self,
        mut choices: Vec<T>,
        calculus: &Calculus,
        fuel: &mut Fuel,
        choose: impl Fn(&mut Self, T) -> bool,
    ) -> Result<Option<Substitution>> {
        let mut attempt = |mut state: Self, choice: T| {
            if choose(&mut state, choice) { state.solve(calculus, fuel) } else { Ok(None) }
        };
        let Some(last) = choices.pop() else { return Ok(None) };
        for choice in choices {
            if let Some(instance) = attempt(self.clone(), choice)? {
                return Ok(Some(instance));
            }
        }
        attempt(self, last)
    }

    /// What the collector of `taker` must hold for it to produce `item`.
    fn as_member(&self, calculus: &Calculus, taker: &Item, item: &Item) -> Option<Item> {
        match (taker, item) {
            (Item::Context { prefix, .. }, Item::Formula(formula)) => {
                Some(Item::Formula(without(prefix, formula)?))
            }
            (Item::Context { prefix, .. }, Item::Copies { formula, count }) => {
                Some(Item::Copies { formula: without(prefix, formula)?, count: count.clone() })
            }
            (Item::Context { prefix: outer, .. }, Item::Context { prefix, variable }) => {
                let prefix = prefix.strip_prefix(outer.as_slice())?.to_vec();
                Some(Item::Context { prefix, variable: variable.clone() })
            }
            (
                Item::Copies { formula: copied, .. },
                Item::Formula(formula) | Item::Copies { formula, .. },
            ) => (self.instance.formula(calculus, copied) == *formula).then(|| item.clone()),
            _ => None,
        }
    }

    fn bind(&mut self, calculus: &Calculus, pattern: &Formula, target: &Formula) -> bool {
        match (pattern.shape(), target.shape()) {
            (Shape::Leaf { variable, .. }, _) if variable.sort == Sort::Letter => pattern == target,
            (Shape::Leaf { variable, .. }, Shape::Apply { .. }) if variable.sort == Sort::Atom => {
                false
            }
            (Shape::Leaf { variable, dual }, _) => {
                let value =
                    Value::Formula(if *dual { calculus.dual(target) } else { target.clone() });
                *self.instance.0.entry(variable.clone()).or_insert_with(|| value.clone()) == value
            }
            (
                Shape::Apply { connective: f, arguments: from },
                Shape::Apply { connective: g, arguments: to },
            ) => f == g && from.iter().zip(to).all(|(from, to)| self.bind(calculus, from, to)),
            _ => false,
        }
    }
}

fn without(prefix: &[Name], formula: &Formula) -> Option<Formula> {
    prefix.iter().try_fold(formula.clone(), |formula, outer| match formula.shape() {
        Shape::Apply { connective, arguments } if connective == outer => arguments.first().cloned(),
        _ => None,
    })
}
