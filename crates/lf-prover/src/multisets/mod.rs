//! Searches with contexts as multisets, for any calculus. Contexts are divided lazily: a premise
//! takes what it needs from a pool, and the next one gets the rest.

mod balance;
mod dealing;
mod focus;
mod plan;
mod premises;
mod prune;
mod search;
mod state;

use crate::budget::Halt;
use crate::sets::SetSearch;
use crate::sketch::{SketchId, Workspace};
use crate::terms::{Member, Term};
use focus::Focusing;
use lf_kernel::Name;
use plan::Plan;
use prune::Pruner;
use search::{Record, Search, Table};
use state::State;

/// The most steps that shrink nothing on one branch. Deepening gives up here.
const DEEPEST: u32 = 2000;

/// How a search has ended.
pub(crate) enum Ending {
    Derived(SketchId),
    /// There is no derivation, given these lemmas.
    Exhausted(Vec<Name>),
    /// There is none with the instances of this rule that were tried.
    Sampled(Name),
    /// There is none within the bounds.
    Bounded,
}

/// One way to search, which is deepened step by step.
struct Strategy {
    focusing: Option<Focusing>,
    table: Table,
    bound: u32,
    is_over: bool,
}

pub(crate) struct MultisetSearch<'a> {
    plan: Plan<'a>,
    pruner: Pruner,
    strategies: Vec<Strategy>,
    record: Record,
    candidates: Vec<Term>,
    deepest: u32,
}

impl<'a> MultisetSearch<'a> {
    /// With a `height`, the search is over the derivations that low, and uses no lemma.
    pub(crate) fn new(space: &Workspace<'a>, candidates: Vec<Term>, height: Option<u32>) -> Self {
        let plan = Plan::new(space.theory, height.is_some());
        let focused = [false, true].into_iter().filter(|_| height.is_none()).map(Focusing::new);
        let strategy =
            |focusing| Strategy { focusing, table: Table::default(), bound: 0, is_over: false };
        MultisetSearch {
            pruner: Pruner::new(space, &plan),
            plan,
            strategies: focused.map(Some).chain([None]).map(strategy).collect(),
            record: Record { sampled: space.theory.skipped.clone(), ..Record::default() },
            candidates,
            deepest: height.unwrap_or(DEEPEST),
        }
    }

    /// Gives each strategy a turn with this much fuel. A failure of `sets` must be a refutation.
    pub(crate) fn advance(
        &mut self,
        space: &mut Workspace<'a>,
        mut sets: Option<&mut SetSearch>,
        goal: &[Member],
        fuel: u64,
    ) -> Result<Ending, Halt> {
        for at in 0..self.strategies.len() {
            space.budget.refuel(fuel);
            match self.deepen(space, sets.as_deref_mut(), goal, at) {
                Ok(Ending::Bounded) | Err(Halt::Fuel) => {}
                ending => return ending,
            }
        }
        let is_over = self.strategies.iter().all(|strategy| strategy.is_over);
        if is_over { Ok(Ending::Bounded) } else { Err(Halt::Fuel) }
    }

    fn deepen(
        &mut self,
        space: &mut Workspace<'a>,
        sets: Option<&mut SetSearch>,
        goal: &[Member],
        at: usize,
    ) -> Result<Ending, Halt> {
        let Strategy { focusing, table, bound, is_over } = &mut self.strategies[at];
        let mut search = Search {
            space,
            plan: &self.plan,
            sets,
            pruner: &mut self.pruner,
            focusing: focusing.as_mut(),
            table,
            record: &mut self.record,
            candidates: &self.candidates,
        };
        let state = search.with(State::default(), goal);
        while !*is_over {
            let answer = search.solve(&state, *bound)?;
            if let Some(outcome) = answer.outcomes.first() {
                return Ok(Ending::Derived(outcome.sketch));
            }
            if !answer.is_bounded && search.focusing.is_none() {
                return Ok(self.exhausted());
            }
            *is_over = !answer.is_bounded || *bound >= self.deepest;
            *bound = bound.saturating_add(1 + *bound / 8).min(self.deepest);
        }
        Ok(Ending::Bounded)
    }

    fn exhausted(&self) -> Ending {
        if let Some(rule) = &self.record.sampled {
            return Ending::Sampled(rule.clone());
        }
        let mut lemmas = self.record.lemmas.clone();
        lemmas.extend(self.plan.lemmas().cloned());
        Ending::Exhausted(lemmas.into_iter().collect())
    }
}
