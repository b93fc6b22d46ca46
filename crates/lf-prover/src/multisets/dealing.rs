//! Applies a rule of any shape, by trying every way to deal the members out to its contexts.

use super::plan::Move;
use super::search::{Answer, Search};
use super::state::{Match, State};
use crate::bag;
use crate::budget::Halt;
use crate::schema::Spread;
use crate::sketch::{Fit, Sketch};
use crate::terms::{Member, Term};
use smallvec::SmallVec;

struct Deal<'a> {
    step: Move,
    state: &'a State,
    found: &'a Match,
    bound: u32,
    spreads: Vec<&'a Spread>,
    /// Each with whether it may stay in the pool.
    members: Vec<(Member, bool)>,
}

impl Search<'_, '_> {
    pub(super) fn deal(
        &mut self,
        step: Move,
        state: &State,
        found: &Match,
        bound: u32,
        answer: &mut Answer,
    ) -> Result<(), Halt> {
        let mut spreads: Vec<_> =
            self.space.theory.schemas[step.schema].conclusion.spreads().collect();
        // A context with a prefix is the one that the rule is about, so it is filled first.
        spreads.sort_by_key(|spread| std::cmp::Reverse(spread.prefix.len()));
        let rest = state.after(found);
        let due = rest.due.iter().map(|&member| (member, false));
        let members = due.chain(rest.pool.iter().map(|&member| (member, true))).collect();
        let mut hands = vec![Vec::new(); spreads.len()];
        self.deal_from(
            &Deal { step, state, found, bound, spreads, members },
            (0, 0),
            &mut hands,
            answer,
        )
    }

    /// Deals the members from `at` on. Equal members take their hands in order, from `least`.
    fn deal_from(
        &mut self,
        deal: &Deal,
        (at, least): (usize, usize),
        hands: &mut [Vec<Term>],
        answer: &mut Answer,
    ) -> Result<(), Halt> {
        self.space.budget.spend(5)?;
        let Some(&(member, may_stay)) = deal.members.get(at) else {
            return self.play(deal, hands, answer);
        };
        let next = |hand| {
            (at + 1, if deal.members.get(at + 1) == deal.members.get(at) { hand } else { 0 })
        };
        for hand in least..hands.len() {
            if let Some(inner) = deal.spreads[hand].inner(&self.space.terms, member) {
                hands[hand].push(inner);
                self.deal_from(deal, next(hand), hands, answer)?;
                hands[hand].pop();
                if self.is_settled(deal.state, answer) {
                    return Ok(());
                }
            }
        }
        if may_stay { self.deal_from(deal, next(hands.len()), hands, answer) } else { Ok(()) }
    }

    fn play(&mut self, deal: &Deal, hands: &[Vec<Term>], answer: &mut Answer) -> Result<(), Halt> {
        let schema = &self.space.theory.schemas[deal.step.schema];
        let bindings = &deal.found.bindings;
        let hands: Vec<_> = hands.iter().map(|hand| bag::sorted(hand.iter().copied())).collect();
        let mut contexts = vec![Vec::new(); schema.contexts.len()];
        deal.spreads.iter().zip(&hands).for_each(|(s, hand)| contexts[s.context].clone_from(hand));
        // A variable that the conclusion has twice must hold the same both times.
        if deal.spreads.iter().zip(&hands).any(|(spread, hand)| contexts[spread.context] != *hand) {
            return Ok(());
        }
        let core =
            bag::sorted(schema.conclusion.instance(&mut self.space.terms, bindings, &contexts));
        self.space.budget.spend(20 + 4 * core.len())?;
        let forms = schema.premises.iter();
        let sequents: Vec<_> =
            forms.map(|p| p.instance(&mut self.space.terms, bindings, &contexts)).collect();
        let shrinks = !self.plan.bounds_height
            && sequents.iter().all(|sequent| self.weight(sequent) < self.weight(&core));
        let Some(bound) = deal.bound.checked_sub(u32::from(!shrinks)) else {
            answer.is_bounded = true;
            return Ok(());
        };
        let mut premises = SmallVec::new();
        for sequent in sequents {
            let above = self.solve(&self.with(State::default(), &sequent), bound)?;
            answer.is_bounded |= above.is_bounded;
            let Some(outcome) = above.outcomes.first() else { return Ok(()) };
            premises.push(outcome.sketch);
        }
        let (schema, fit) = (deal.step.schema, Fit::Given(contexts.into()));
        let sketch =
            Sketch { schema, bindings: bindings.clone(), premises, core: core.into(), fit };
        self.offer(deal.state, sketch, answer);
        Ok(())
    }
}
