//! Solves the premises of a rule in turn, each with what the ones before it have left.

use super::focus::Role;
use super::plan::{Flow, Move};
use super::search::{Answer, Outcome, Search};
use super::state::{Match, State};
use crate::bag;
use crate::budget::Halt;
use crate::sketch::{Fit, Sketch};
use crate::terms::Member;
use smallvec::SmallVec;

/// A premise, by its position in the rule.
struct Premise {
    at: usize,
    added: Vec<Member>,
    focus: Option<Member>,
}

/// One application of a rule.
struct Task<'a> {
    step: Move,
    state: &'a State,
    found: &'a Match,
    premises: Vec<Premise>,
    bound: u32,
}

impl Search<'_, '_> {
    /// Adds to `answer` the derivations of `state` that end with this instance of a rule.
    pub(super) fn apply(
        &mut self,
        step: Move,
        state: &State,
        found: &Match,
        bound: u32,
        answer: &mut Answer,
    ) -> Result<(), Halt> {
        if !self.admits(step, state, found) {
            return Ok(());
        }
        if step.flow == Flow::Dealt {
            return self.deal(step, state, found, bound, answer);
        }
        let mut rest = state.after(found);
        let task = Task { step, state, found, premises: self.premises(step, found), bound };
        if step.flow == Flow::Closed && !task.premises.is_empty() {
            rest.due.retain(|&member| self.takes(step, member));
            rest.pool.retain(|&member| self.takes(step, member));
            if !rest.reusable.iter().all(|&member| self.takes(step, member)) {
                rest.reusable =
                    rest.reusable.iter().copied().filter(|&m| self.takes(step, m)).collect();
            }
        }
        self.next_premise(&task, rest, &mut Vec::new(), answer)
    }

    /// The premises, with those first that a focused search settles soonest.
    fn premises(&mut self, step: Move, found: &Match) -> Vec<Premise> {
        let schema = &self.space.theory.schemas[step.schema];
        let mut premises = Vec::new();
        for (at, premise) in schema.premises.iter().enumerate() {
            let added = premise.formulas(&mut self.space.terms, &found.bindings);
            let is_handed_on = |member: Member| {
                let zone = self.space.terms.zone(member);
                premise.patterns().any(|(own, pattern)| own == zone && pattern.is_passed())
            };
            let mut new = added.clone();
            new.retain(|&m| !is_handed_on(m) && !self.plan.is_reusable(&self.space.terms, m));
            let keeps_focus = !step.is_eager && step.flow != Flow::Closed;
            let role = match (&mut self.focusing, &new[..]) {
                (Some(focusing), &[member]) if keeps_focus => {
                    focusing.role(self.space, self.plan, member)
                }
                _ => Role::Released,
            };
            let focus = (role != Role::Released).then(|| new[0]);
            premises.push((role, Premise { at, added, focus }));
        }
        premises.sort_by_key(|(role, _)| *role);
        premises.into_iter().map(|(_, premise)| premise).collect()
    }

    fn next_premise(
        &mut self,
        task: &Task,
        rest: State,
        solved: &mut Vec<Outcome>,
        answer: &mut Answer,
    ) -> Result<(), Halt> {
        let Some(premise) = task.premises.get(solved.len()) else {
            self.conclude(task, solved, answer);
            return self.space.budget.spend(50);
        };
        let is_last = solved.len() + 1 == task.premises.len();
        let is_pooled = task.step.flow == Flow::Split
            && (!is_last || solved.iter().any(|outcome| outcome.absorbs));
        let mut own = State { focus: premise.focus, ..rest.clone() };
        if is_pooled {
            own.pool = bag::sum(&std::mem::take(&mut own.due), &own.pool);
        }
        let own = self.with(own, &premise.added);
        let above = self.solve(&own, task.bound)?;
        answer.is_bounded |= above.is_bounded;
        for outcome in above.outcomes {
            let next = self.left_over(task.step.flow, &rest, &outcome);
            solved.push(outcome);
            self.next_premise(task, next, solved, answer)?;
            solved.pop();
            if self.is_settled(task.state, answer) {
                break;
            }
        }
        Ok(())
    }

    /// What the next premise must and may use.
    fn left_over(&self, flow: Flow, rest: &State, outcome: &Outcome) -> State {
        let (due, pool) = if flow == Flow::Split {
            let pooled = bag::minus(&outcome.used, &rest.due);
            (bag::minus(&rest.due, &outcome.used), bag::minus(&rest.pool, &pooled))
        } else {
            let mut pool = bag::minus(&rest.pool, &outcome.used);
            pool.retain(|&member| {
                outcome.absorbs || self.plan.can_weaken(&self.space.terms, member)
            });
            (bag::sum(&rest.due, &outcome.used), pool)
        };
        State { due, pool, reusable: rest.reusable.clone(), focus: None }
    }

    fn conclude(&mut self, task: &Task, solved: &[Outcome], answer: &mut Answer) {
        let is_split = task.step.flow == Flow::Split;
        let mut context = Vec::new();
        let mut premises: SmallVec<[_; 2]> = solved.iter().map(|outcome| outcome.sketch).collect();
        for (premise, outcome) in task.premises.iter().zip(solved) {
            let needed = bag::minus(&self.space.sketch(outcome.sketch).core, &premise.added);
            context =
                if is_split { bag::sum(&context, &needed) } else { bag::union(&context, &needed) };
            premises[premise.at] = outcome.sketch;
        }
        let mut core = bag::sum(&context, &task.found.principal);
        core.dedup_by(|a, b| a == b && self.plan.is_reusable(&self.space.terms, *a));
        let absorbs = match task.step.flow {
            Flow::Split => solved.iter().any(|outcome| outcome.absorbs),
            Flow::Shared => solved.iter().all(|outcome| outcome.absorbs),
            Flow::Closed | Flow::Dealt => false,
        };
        let sketch = Sketch {
            schema: task.step.schema,
            bindings: task.found.bindings.clone(),
            premises,
            core: core.into(),
            fit: if absorbs { Fit::Absorbing } else { Fit::Exact },
        };
        self.offer(task.state, sketch, answer);
    }

    /// Adds a derivation to the answer, unless one there is as good.
    pub(super) fn offer(&mut self, state: &State, sketch: Sketch, answer: &mut Answer) {
        let mut used = bag::minus(&sketch.core, &state.due);
        used.retain(|&member| !self.plan.is_reusable(&self.space.terms, member));
        let absorbs = sketch.absorbs();
        self.space.budget.charge(10 * answer.outcomes.len());
        if !answer.outcomes.iter().any(|known| self.covers(known, &used, absorbs)) {
            let new = Outcome { sketch: self.space.add(sketch), used, absorbs };
            answer.outcomes.retain(|known| !self.covers(&new, &known.used, known.absorbs));
            answer.outcomes.push(new);
        }
    }
}
