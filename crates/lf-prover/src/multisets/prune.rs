//! Two quick reasons why no sequent of a state is derivable.

use super::balance::Balance;
use super::plan::Plan;
use super::state::State;
use crate::budget::Halt;
use crate::sets::SetSearch;
use crate::sketch::Workspace;

/// The credit that a question to the search over sets costs. Each state earns one.
const PRICE: u64 = 30;

/// How many questions are paid for at the start, and by each one that prunes.
const QUESTIONS: u64 = 100;

pub(super) struct Pruner {
    balance: Option<Balance>,
    credit: u64,
}

impl Pruner {
    pub(super) fn new(space: &Workspace, plan: &Plan) -> Pruner {
        Pruner { balance: Balance::new(space.theory, plan), credit: QUESTIONS * PRICE }
    }

    pub(super) fn excludes(
        &mut self,
        space: &mut Workspace,
        plan: &Plan,
        sets: Option<&mut SetSearch>,
        state: &State,
    ) -> Result<bool, Halt> {
        if let Some(balance) = &mut self.balance
            && !balance.admits(space, plan, state)
        {
            return Ok(true);
        }
        self.credit += 1;
        let Some(sets) = sets.filter(|_| state.focus.is_none() && self.credit >= PRICE) else {
            return Ok(false);
        };
        self.credit -= PRICE;
        let is_refuted = sets.decide(space, &state.members().collect::<Vec<_>>())?.is_none();
        self.credit += u64::from(is_refuted) * QUESTIONS * PRICE;
        Ok(is_refuted)
    }
}
