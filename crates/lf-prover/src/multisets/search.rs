//! Depth-first search with a table of states, and a bound on the steps that shrink nothing.

use super::focus::Focusing;
use super::plan::{Flow, Move, Plan};
use super::prune::Pruner;
use super::state::{Match, State};
use crate::bag;
use crate::budget::Halt;
use crate::sets::SetSearch;
use crate::sketch::{SketchId, Workspace};
use crate::terms::{Member, Term};
use lf_kernel::Name;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A derivation for a state, and what it takes from the pool.
#[derive(Clone, Debug)]
pub(super) struct Outcome {
    pub(super) sketch: SketchId,
    pub(super) used: Vec<Member>,
    pub(super) absorbs: bool,
}

/// The derivations found for a state. None is covered by another.
#[derive(Clone, Debug, Default)]
pub(super) struct Answer {
    pub(super) outcomes: Vec<Outcome>,
    /// Whether the bound kept the search from something.
    pub(super) is_bounded: bool,
}

/// The answer for each state, and the bound that it was found under.
pub(super) type Table = FxHashMap<State, (u32, Answer)>;

/// What all searches for one goal have found out about their own completeness.
#[derive(Default)]
pub(super) struct Record {
    /// The inversions that were relied on.
    pub(super) lemmas: BTreeSet<Name>,
    /// A rule of which only some instances were tried.
    pub(super) sampled: Option<Name>,
}

pub(super) struct Search<'a, 'b> {
    pub(super) space: &'a mut Workspace<'b>,
    pub(super) plan: &'a Plan<'b>,
    pub(super) sets: Option<&'a mut SetSearch>,
    pub(super) pruner: &'a mut Pruner,
    pub(super) focusing: Option<&'a mut Focusing>,
    pub(super) table: &'a mut Table,
    pub(super) record: &'a mut Record,
    /// What is tried for a variable that only the premises of a rule have.
    pub(super) candidates: &'a [Term],
}

impl Search<'_, '_> {
    /// The state with more members.
    pub(super) fn with(&self, mut state: State, added: &[Member]) -> State {
        for &member in added {
            if !self.plan.is_reusable(&self.space.terms, member) {
                state.due.insert(state.due.partition_point(|&other| other < member), member);
            } else if state.reusable.binary_search(&member).is_err() {
                state.reusable = bag::union(&state.reusable, &[member]).into();
            }
        }
        state
    }

    pub(super) fn solve(&mut self, state: &State, bound: u32) -> Result<Answer, Halt> {
        self.space.budget.spend(20 + state.len())?;
        // A derivation that was found under a greater bound on height may be too high.
        let serves = |own: u32, answer: &Answer| {
            (own >= bound || !answer.is_bounded)
                && (own <= bound || answer.outcomes.is_empty() || !self.plan.bounds_height)
        };
        if let Some((_, answer)) =
            self.table.get(state).filter(|(own, answer)| serves(*own, answer))
        {
            return Ok(answer.clone());
        }
        self.space.budget.charge(100 + state.len() * self.plan.moves.len() / 2);
        let mut answer = self.expand(state, bound)?;
        answer.is_bounded &= !self.is_settled(state, &answer);
        if self.table.insert(state.clone(), (bound, answer.clone())).is_none() {
            let outcomes = answer.outcomes.iter().map(|outcome| 64 + size_of_val(&*outcome.used));
            self.space.budget.allocate(400 + 4 * state.len() + outcomes.sum::<usize>());
        }
        Ok(answer)
    }

    fn expand(&mut self, state: &State, bound: u32) -> Result<Answer, Halt> {
        let mut answer = Answer::default();
        if let Some((step, found)) = self.inversion(state) {
            let inversions = self.space.theory.inversions[step.schema].iter().flatten();
            self.record.lemmas.extend(inversions.cloned());
            self.apply(step, state, &found, bound, &mut answer)?;
            return Ok(answer);
        }
        if self.pruner.excludes(self.space, self.plan, self.sets.as_deref_mut(), state)? {
            return Ok(answer);
        }
        let mut costly = Vec::new();
        for &step in &self.plan.moves {
            for found in self.instances(step, state)? {
                if step.flow != Flow::Dealt && !self.shrinks(step, &found) {
                    costly.push((step, found));
                    continue;
                }
                self.apply(step, state, &found, bound, &mut answer)?;
                if self.is_settled(state, &answer) {
                    return Ok(answer);
                }
            }
        }
        for (step, found) in costly {
            match bound.checked_sub(1) {
                Some(bound) => self.apply(step, state, &found, bound, &mut answer)?,
                None => answer.is_bounded |= self.admits(step, state, &found),
            }
            if self.is_settled(state, &answer) {
                break;
            }
        }
        Ok(answer)
    }

    /// The matches of a rule, with a value for each formula variable.
    fn instances(&mut self, step: Move, state: &State) -> Result<Vec<Match>, Halt> {
        let schema = &self.space.theory.schemas[step.schema];
        let mut matches = state.matches(&mut self.space.terms, schema);
        self.space.budget.spend(20 * matches.len())?;
        if matches.is_empty() || !schema.is_truncated && schema.is_determined() {
            return Ok(matches);
        }
        self.record.sampled = Some(schema.name.clone());
        let mut instances = Vec::new();
        while let Some(found) = matches.pop() {
            self.space.budget.allocate(size_of::<Match>());
            self.space.budget.spend(20)?;
            match found.guesses(&self.space.terms, schema, self.candidates) {
                Some(guesses) => matches.extend(guesses.into_iter().rev()),
                None => instances.push(found),
            }
        }
        Ok(instances)
    }

    /// Whether each sequent of the state is derived.
    pub(super) fn is_settled(&self, state: &State, answer: &Answer) -> bool {
        let settles =
            |outcome: &Outcome| outcome.used.is_empty() && self.covers(outcome, &state.pool, false);
        answer.outcomes.iter().any(settles)
    }

    /// Whether the outcome also gives a derivation that takes `used`, and absorbs if so asked.
    pub(super) fn covers(&self, outcome: &Outcome, used: &[Member], absorbs: bool) -> bool {
        let can_weaken = |&member: &Member| self.plan.can_weaken(&self.space.terms, member);
        bag::includes(used, &outcome.used)
            && (outcome.absorbs
                || !absorbs && bag::minus(used, &outcome.used).iter().all(can_weaken))
    }

    /// An instance of an invertible rule that fits every sequent which the state stands for.
    fn inversion(&mut self, state: &State) -> Option<(Move, Match)> {
        if state.focus.is_some() {
            return None;
        }
        let due = State { due: state.due.clone(), ..State::default() };
        let (is_focused, mut branching) = (self.focusing.is_some(), None);
        for &step in
            self.plan.moves.iter().filter(|step| step.is_invertible || is_focused && step.is_eager)
        {
            let schema = &self.space.theory.schemas[step.schema];
            if branching.is_some() && schema.premises.len() > 1 {
                continue;
            }
            let found = due.matches(&mut self.space.terms, schema).into_iter().find(|found| {
                let fits = step.flow == Flow::Shared
                    || state.after(found).members().all(|m| self.takes(step, m));
                fits && self.shrinks(step, found)
            });
            match found {
                Some(found) if schema.premises.len() == 1 => return Some((step, found)),
                Some(found) => branching = Some((step, found)),
                None => {}
            }
        }
        branching
    }

    /// Whether some context variable of the rule can hold the member.
    pub(super) fn takes(&self, step: Move, member: Member) -> bool {
        let mut spreads = self.space.theory.schemas[step.schema].conclusion.spreads();
        spreads.any(|spread| spread.inner(&self.space.terms, member).is_some())
    }

    /// Whether the rule takes each member that is due and cannot be weakened.
    pub(super) fn admits(&self, step: Move, state: &State, found: &Match) -> bool {
        let can_go =
            |&m: &Member| self.takes(step, m) || self.plan.can_weaken(&self.space.terms, m);
        matches!(step.flow, Flow::Shared | Flow::Split)
            || bag::minus(&state.due, &found.principal).iter().all(can_go)
    }

    /// Whether each premise adds less than the rule uses up. Such steps need no bound.
    fn shrinks(&mut self, step: Move, found: &Match) -> bool {
        let schema = &self.space.theory.schemas[step.schema];
        let used = self.weight(&found.principal);
        !self.plan.bounds_height
            && schema.premises.iter().all(|premise| {
                let added = premise.formulas(&mut self.space.terms, &found.bindings);
                self.weight(&added) < used
            })
    }

    /// The size of the members that are counted.
    pub(super) fn weight(&self, members: &[Member]) -> u128 {
        let terms = &self.space.terms;
        let counted = members.iter().filter(|&&member| !self.plan.is_reusable(terms, member));
        counted.map(|&member| u128::from(terms.size(terms.term(member)))).sum()
    }
}
