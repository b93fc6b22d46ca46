//! Counts of atoms that every derivable sequent balances.
//!
//! Each atom has a weight and its opposite has the negative, so that the two atoms of each axiom
//! cancel. A member can weigh whatever the premises of a rule on it add up to, and the members of a
//! derivable sequent can be given weights that sum to zero. Many weightings run side by side, in lanes.

use super::plan::{Flow, Move, Plan};
use super::state::State;
use crate::pattern::Pattern;
use crate::schema::{Form, Schema};
use crate::sketch::Workspace;
use crate::terms::{Member, Node};
use crate::theory::Theory;
use lf_kernel::{Variable, Zone};
use rustc_hash::FxHashMap;

const LANES: usize = 64;

/// The first lanes have each way to give four atoms -1, 0 or 1, up to sign. The rest count one each.
const MIXED: usize = 40;

/// Stands for infinity. Twice it does not overflow.
const FAR: i16 = i16::MAX / 2;

/// How far a weight can go below and above zero in each lane. Either may be negative.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Range([i16; 2 * LANES]);

impl Range {
    const ZERO: Range = Range([0; 2 * LANES]);
    const ANY: Range = Range([FAR; 2 * LANES]);

    fn atom(number: usize, is_positive: bool) -> Range {
        let mut range = Range::ZERO;
        for lane in 0..LANES {
            let weight = match lane.checked_sub(MIXED) {
                Some(own) => i16::from(own == number % (LANES - MIXED)),
                None => (lane / 3usize.pow(number as u32 % 4) % 3) as i16 - 1,
            };
            let weight = if is_positive { weight } else { -weight };
            (range.0[lane], range.0[LANES + lane]) = (-weight, weight);
        }
        range
    }

    fn zip(self, other: Range, combine: impl Fn(i16, i16) -> i16) -> Range {
        Range(std::array::from_fn(|at| combine(self.0[at], other.0[at])))
    }

    fn plus(self, other: Range) -> Range {
        self.zip(other, |a, b| if a.max(b) == FAR { FAR } else { (a + b).clamp(-FAR, FAR) })
    }

    fn hull(self, other: Range) -> Range {
        self.zip(other, i16::max)
    }

    /// The sums of any number of weights.
    fn repeated(self) -> Range {
        Range(self.0.map(|reach| if reach > 0 { FAR } else { 0 }))
    }
}

pub(super) struct Balance {
    /// In the zones before this one an atom has its weight. From here on it has the negative.
    turn: usize,
    numbers: FxHashMap<Variable, usize>,
    ranges: FxHashMap<Member, Range>,
}

/// Whether the schema is an axiom on two atoms that cancel.
fn cancels(schema: &Schema, turn: usize) -> bool {
    match schema.principal()[..] {
        [
            (left, Pattern::Variable { slot, atomic: true, dual }),
            (right, Pattern::Variable { slot: other, atomic: true, dual: other_dual }),
        ] => {
            schema.premises.is_empty()
                && slot == other
                && (left < turn) ^ dual != (right < turn) ^ other_dual
        }
        _ => false,
    }
}

fn passes(form: &Form) -> usize {
    form.patterns().filter(|(_, pattern)| pattern.is_passed()).count()
}

/// Whether the rule is an axiom whose atoms cancel, or has one principal formula to bear its weight.
fn keeps_balance(schema: &Schema, flow: Flow, turn: usize) -> bool {
    let (given, mut handed_on) = (passes(&schema.conclusion), schema.premises.iter().map(passes));
    // What a one-formula zone hands on is context too, and must flow like the rest.
    let flows = match flow {
        Flow::Split => handed_on.sum::<usize>() == given,
        Flow::Shared | Flow::Closed => handed_on.all(|count| count == given),
        Flow::Dealt => false,
    };
    let is_bare = flow == Flow::Closed && given == 0;
    flows
        && schema.is_determined()
        && schema.fixed.0.is_empty()
        && (schema.principal().len() == 1 || is_bare && cancels(schema, turn))
}

impl Balance {
    /// The invariant, if the rules have it.
    pub(super) fn new(theory: &Theory, plan: &Plan) -> Option<Balance> {
        let holds = |&turn: &usize| {
            plan.moves
                .iter()
                .all(|step| keeps_balance(&theory.schemas[step.schema], step.flow, turn))
        };
        let singles = theory.zones().iter().filter(|&&zone| zone != Zone::Multiset).count();
        let turn = (0..theory.zones().len())
            .find(holds)
            .filter(|_| singles < 2 && theory.skipped.is_none())?;
        Some(Balance { turn, numbers: FxHashMap::default(), ranges: FxHashMap::default() })
    }

    /// Whether some sequent of the state can weigh zero.
    pub(super) fn admits(&mut self, space: &mut Workspace, plan: &Plan, state: &State) -> bool {
        let mut total = Range::ZERO;
        for &member in state.due.iter().chain(&*state.reusable) {
            total = total.plus(self.range(space, plan, member));
        }
        for &member in &state.pool {
            total = total.plus(self.range(space, plan, member).hull(Range::ZERO));
        }
        total.0.iter().all(|&reach| reach >= 0)
    }

    fn range(&mut self, space: &mut Workspace, plan: &Plan, member: Member) -> Range {
        if let Some(&range) = self.ranges.get(&member) {
            return range;
        }
        // A rule that leads back to the member finds no constraint on it.
        self.ranges.insert(member, Range::ANY);
        space.budget.allocate(2 * size_of::<Range>());
        let mut ranges = Vec::new();
        match space.terms.node(space.terms.term(member)) {
            Node::Leaf(variable, dual) => {
                let next = self.numbers.len();
                let number = *self.numbers.entry(variable.clone()).or_insert(next);
                ranges.push(Range::atom(number, (space.terms.zone(member) < self.turn) ^ dual));
            }
            _ if space.terms.formula(space.terms.term(member)).is_none() => {
                ranges.push(Range::ZERO)
            }
            _ => {}
        }
        ranges
            .extend(plan.moves.iter().filter_map(|&step| self.by_rule(space, plan, step, member)));
        ranges.extend(plan.can_weaken(&space.terms, member).then_some(Range::ZERO));
        let mut range = ranges.into_iter().reduce(Range::hull).unwrap_or(Range::ZERO);
        if plan.is_reusable(&space.terms, member) {
            range = range.repeated();
        }
        self.ranges.insert(member, range);
        range
    }

    /// What a member can weigh as the one principal formula of a rule.
    fn by_rule(
        &mut self,
        space: &mut Workspace,
        plan: &Plan,
        step: Move,
        member: Member,
    ) -> Option<Range> {
        let schema = &space.theory.schemas[step.schema];
        let bindings = schema.bind_sole(&mut space.terms, member)?;
        if schema.premises.is_empty() {
            let absorbs = step.flow == Flow::Shared || passes(&schema.conclusion) > 0;
            return Some(if absorbs { Range::ANY } else { Range::ZERO });
        }
        let size = |space: &Workspace, member| space.terms.size(space.terms.term(member));
        let mut sums = Vec::new();
        for premise in &schema.premises {
            let mut sum = Range::ZERO;
            for part in premise.formulas(&mut space.terms, &bindings) {
                if size(space, part) > size(space, member) || size(space, part) == u64::MAX {
                    return Some(Range::ANY);
                } else if part != member || !plan.is_reusable(&space.terms, member) {
                    sum = sum.plus(self.range(space, plan, part));
                }
            }
            sums.push(sum);
        }
        sums.into_iter().reduce(if step.flow == Flow::Split { Range::plus } else { Range::hull })
    }
}
