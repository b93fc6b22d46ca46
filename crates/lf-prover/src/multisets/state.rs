//! A sequent whose context is not yet divided, and the ways in which a rule applies to it.

use crate::bag;
use crate::pattern::{Bindings, Pattern};
use crate::schema::Schema;
use crate::terms::{Member, Term, Terms};
use lf_kernel::Sort;
use smallvec::SmallVec;
use std::rc::Rc;

/// Stands for the sequents with all of `due`, any part of `pool`, and any number of each reusable
/// member. All three are sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) due: Vec<Member>,
    pub(super) pool: Vec<Member>,
    pub(super) reusable: Rc<[Member]>,
    /// A member that must be principal in the next rule.
    pub(super) focus: Option<Member>,
}

/// An instance of the formulas of a rule's conclusion.
#[derive(Clone)]
pub(super) struct Match {
    pub(super) bindings: Bindings,
    /// Sorted.
    pub(super) principal: SmallVec<[Member; 4]>,
}

impl State {
    pub(super) fn members(&self) -> impl Iterator<Item = Member> {
        self.due.iter().chain(&self.pool).chain(&*self.reusable).copied()
    }

    pub(super) fn len(&self) -> usize {
        self.due.len() + self.pool.len() + self.reusable.len()
    }

    /// The state without the principal members, unless they are reusable.
    pub(super) fn after(&self, found: &Match) -> State {
        // To use a copy that is due leaves more freedom than to use an equal one from the pool.
        let pool = bag::minus(&self.pool, &bag::minus(&found.principal, &self.due));
        let due = bag::minus(&self.due, &found.principal);
        State { due, pool, reusable: self.reusable.clone(), focus: None }
    }

    /// Every instance of the formulas in the conclusion of `schema`, with the focus among them.
    pub(super) fn matches(&self, terms: &mut Terms, schema: &Schema) -> Vec<Match> {
        let mut patterns: SmallVec<[_; 4]> = schema.conclusion.patterns().collect();
        patterns.sort_by_key(|(_, pattern)| pattern.is_passed());
        let mut matcher =
            Matcher { state: self, terms, chosen: SmallVec::new(), found: Vec::new() };
        match self.focus {
            None => matcher.extend(&patterns, schema.unbound()),
            Some(focus) => {
                for at in (0..patterns.len()).filter(|&at| !patterns[at].1.is_passed()) {
                    let mut others = patterns.clone();
                    let pattern = others.remove(at);
                    matcher.choose(pattern, focus, &others, &schema.unbound());
                }
            }
        }
        matcher.found
    }
}

struct Matcher<'a> {
    state: &'a State,
    terms: &'a mut Terms,
    chosen: SmallVec<[Member; 4]>,
    found: Vec<Match>,
}

impl Matcher<'_> {
    fn extend(&mut self, patterns: &[(usize, &Pattern)], bindings: Bindings) {
        let Some((&first, others)) = patterns.split_first() else {
            let mut principal = self.chosen.clone();
            principal.sort_unstable();
            return self.found.push(Match { bindings, principal });
        };
        let State { due, pool, reusable, .. } = self.state;
        let mut previous = None;
        let pooled = pool.iter().filter(|member| due.binary_search(member).is_err());
        for &member in due.iter().chain(pooled).chain(&**reusable) {
            if previous.replace(member) != Some(member) {
                self.choose(first, member, others, &bindings);
            }
        }
    }

    fn choose(
        &mut self,
        (zone, pattern): (usize, &Pattern),
        member: Member,
        others: &[(usize, &Pattern)],
        bindings: &Bindings,
    ) {
        let term = self.terms.term(member);
        if self.terms.zone(member) != zone || !pattern.may_match(self.terms, term) {
            return;
        }
        let mut bindings = bindings.clone();
        if pattern.bind(self.terms, term, &mut bindings) && self.has_another(member) {
            self.chosen.push(member);
            self.extend(others, bindings);
            self.chosen.pop();
        }
    }

    fn has_another(&self, member: Member) -> bool {
        let taken = self.chosen.iter().filter(|&&other| other == member).count();
        taken == 0
            || self.state.reusable.contains(&member)
            || self.state.members().filter(|&other| other == member).count() > taken
    }
}

impl Match {
    /// The match with each of `candidates` for the first variable without a value, if there is one.
    pub(super) fn guesses(
        &self,
        terms: &Terms,
        schema: &Schema,
        candidates: &[Term],
    ) -> Option<Vec<Match>> {
        let slot = self.bindings.iter().position(Option::is_none)?;
        let is_atomic = schema.slots[slot].sort == Sort::Atom;
        let guess = |&term: &Term| {
            let mut guess = self.clone();
            guess.bindings[slot] = Some(term);
            guess
        };
        Some(
            candidates
                .iter()
                .filter(|&&term| !is_atomic || terms.is_atom(term))
                .map(guess)
                .collect(),
        )
    }
}
