//! Small formulas in order of cost, which is their size with a surcharge for rarer leaves.

use super::budget::{Bounded, Budget};
use lf_kernel::{Sort, Variable};
use lf_logic::{Encoding, Variables};
use rw_core::{Op, Term, Var};
use std::rc::Rc;

const LETTER_COSTS: [usize; 4] = [1, 1, 3, 4];
/// No atom costs more.
pub(super) const DEAREST_ATOM: usize = LETTER_COSTS[LETTER_COSTS.len() - 1];
const MOST_OF_ONE_COST: usize = 40_000;
const FORMULAS_IN_A_STEP: usize = 4;
const SKIPS_IN_A_STEP: usize = 128;

/// A formula, with what is needed to try only one of those that differ by a renaming of letters.
#[derive(Clone)]
pub(super) struct Entry {
    /// Not ground if it has the hole, which stands for a formula that is chosen earlier.
    pub formula: Term,
    /// How many letters must have occurred before it.
    pub needs: u8,
    /// How many letters have occurred after it.
    pub gives: u8,
}

pub(super) struct Formulas<'a> {
    encoding: &'a Encoding,
    letters: &'a [Term],
    with_hole: bool,
    constant_cost: usize,
    by_cost: Vec<Rc<[Entry]>>,
}

/// Adds letters to a table: the first of `p`, `q`, ... that are neither in it nor connectives.
pub(super) fn fresh_letters(encoding: &Encoding, names: &mut Variables) -> Vec<Term> {
    let plain = ["p", "q", "r", "s", "t", "u", "v", "w"].into_iter().map(String::from);
    let letters: Vec<Variable> = (plain.chain((1..).map(|number| format!("p{number}"))))
        .filter(|name| encoding.op(name).is_none())
        .map(|name| Variable::new(Sort::Letter, name))
        .filter(|letter| names.iter().all(|(_, known)| known != letter))
        .take(LETTER_COSTS.len())
        .collect();
    letters.iter().map(|letter| encoding.variable(letter, names)).collect()
}

impl<'a> Formulas<'a> {
    pub(super) fn new(
        encoding: &'a Encoding,
        letters: &'a [Term],
        with_hole: bool,
        constant_cost: usize,
    ) -> Formulas<'a> {
        Formulas { encoding, letters, with_hole, constant_cost, by_cost: vec![Rc::from([])] }
    }

    pub(super) fn of_cost(&mut self, cost: usize, budget: &mut Budget) -> Bounded<Rc<[Entry]>> {
        while self.by_cost.len() <= cost {
            let cost = self.by_cost.len();
            let mut entries = self.leaves(cost);
            let room = MOST_OF_ONE_COST.min(budget.left() as usize * FORMULAS_IN_A_STEP);
            for (op, arity) in self.connectives().filter(|&(_, arity)| arity > 0) {
                self.combine((op, arity), &mut Vec::new(), cost - 1, (&mut entries, room));
            }
            budget.spend(1 + entries.len() / FORMULAS_IN_A_STEP)?;
            self.by_cost.push(entries.into());
        }
        // The caller goes through all of them, even if it can use none.
        budget.spend(self.by_cost[cost].len() / SKIPS_IN_A_STEP)?;
        Ok(self.by_cost[cost].clone())
    }

    fn connectives(&self) -> impl Iterator<Item = (Op, usize)> {
        let connectives = self.encoding.calculus().connectives().iter();
        connectives.filter_map(|c| Some((self.encoding.op(&c.symbol)?, c.arity)))
    }

    fn leaves(&self, cost: usize) -> Vec<Entry> {
        let encoding = self.encoding;
        let mut leaves = Vec::new();
        let mut add = |formula: Term, needs, gives| {
            leaves.push(Entry { formula: formula.clone(), needs, gives });
            if encoding.calculus().has_duals() {
                leaves.push(Entry { formula: encoding.dual(formula), needs: gives, gives });
            }
        };
        for ((letter, own_cost), at) in self.letters.iter().zip(LETTER_COSTS).zip(0..) {
            if own_cost == cost {
                add(letter.clone(), at, at + 1);
            }
        }
        if self.with_hole && cost == 1 {
            add(Term::var(Var::new(0, encoding.sort(Sort::Formula))), 0, 0);
        }
        let constants =
            self.connectives().filter(|&(_, arity)| arity == 0 && cost == self.constant_cost);
        leaves.extend(constants.map(|(op, _)| Entry {
            formula: encoding.make(op, []),
            needs: 0,
            gives: 0,
        }));
        leaves
    }

    /// Completes the arguments of a connective in each way that costs exactly `cost`.
    fn combine<'e>(
        &'e self,
        (op, arity): (Op, usize),
        chosen: &mut Vec<&'e Entry>,
        cost: usize,
        (entries, room): (&mut Vec<Entry>, usize),
    ) {
        let Some(later) = (arity - chosen.len()).checked_sub(1) else {
            let (needs, gives) = chosen.iter().fold((0, 0), |(needs, gives), part| {
                (
                    if part.needs > gives { part.needs.max(needs) } else { needs },
                    part.gives.max(gives),
                )
            });
            let formula = self.encoding.make(op, chosen.iter().map(|part| part.formula.clone()));
            return entries.push(Entry { formula, needs, gives });
        };
        let has_hole = chosen.iter().any(|part| !part.formula.is_ground());
        for own in if later == 0 { cost } else { 1 }..=cost.saturating_sub(later) {
            for part in self.by_cost[own].iter().filter(|p| !has_hole || p.formula.is_ground()) {
                if entries.len() >= room {
                    return;
                }
                chosen.push(part);
                self.combine((op, arity), chosen, cost - own, (entries, room));
                chosen.pop();
            }
        }
    }
}
