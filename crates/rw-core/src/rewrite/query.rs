//! What a search looks for, and what it finds.

use std::sync::Arc;

use crate::{Condition, Substitution, Term};

/// Which of the reachable states a search considers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// Those after any number of steps, the start included (`=>*`).
    #[default]
    Any,
    /// Those after exactly one step (`=>1`).
    OneStep,
    /// Those after at least one step (`=>+`).
    SomeSteps,
    /// Those that no rule rewrites (`=>!`).
    Terminal,
}

/// The states that a search looks for, and its bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// What a state must match.
    pub pattern: Term,
    /// What must hold of the match.
    pub conditions: Vec<Condition>,
    /// Which states to consider.
    pub reach: Reach,
    /// The greatest number of steps from the start.
    pub max_depth: usize,
    /// The greatest number of states to keep.
    pub max_states: usize,
    /// The number of solutions after which to stop.
    pub max_solutions: usize,
}

impl Query {
    /// Asks for every reachable state that matches, among at most a million states.
    pub fn new(pattern: Term) -> Self {
        Self {
            pattern,
            conditions: Vec::new(),
            reach: Reach::Any,
            max_depth: usize::MAX,
            max_states: 1_000_000,
            max_solutions: usize::MAX,
        }
    }

    /// Adds conditions on the match.
    #[must_use]
    pub fn such_that(mut self, conditions: impl IntoIterator<Item = Condition>) -> Self {
        self.conditions.extend(conditions);
        self
    }

    /// Sets which states to consider.
    #[must_use]
    pub fn reach(self, reach: Reach) -> Self {
        Self { reach, ..self }
    }

    /// Bounds the number of steps.
    #[must_use]
    pub fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Bounds the number of states.
    #[must_use]
    pub fn max_states(self, max_states: usize) -> Self {
        Self { max_states, ..self }
    }

    /// Bounds the number of solutions.
    #[must_use]
    pub fn max_solutions(self, max_solutions: usize) -> Self {
        Self { max_solutions, ..self }
    }
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// Nothing was left to visit, so there are no other solutions.
    Exhausted,
    /// It found [`Query::max_solutions`] solutions.
    Solutions,
    /// There are states beyond [`Query::max_depth`].
    Depth,
    /// There are more states than [`Query::max_states`].
    States,
}

/// One step of a path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Step {
    /// The label of the rule.
    pub label: Arc<str>,
    /// The whole term afterwards.
    pub result: Term,
}

/// A state that answers a query, in one of the ways that it does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The state.
    pub state: Term,
    /// The values of the variables of the query.
    pub substitution: Substitution,
    pub(super) node: usize,
}

/// How a state was first reached.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub parent: usize,
    pub step: Step,
}

/// What a search found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The solutions, nearest first.
    pub solutions: Vec<Solution>,
    /// Why the search ended. Only [`Stop::Exhausted`] shows that there are no others.
    pub stop: Stop,
    /// The number of states visited.
    pub states: usize,
    /// The link of state `n` is at `n - 1`, since the start has none.
    pub(super) links: Vec<Link>,
}

impl Outcome {
    /// The steps from the start to one of this outcome's solutions.
    pub fn path(&self, solution: &Solution) -> Vec<Step> {
        let link = |node: usize| self.links.get(node.checked_sub(1)?);
        let back = std::iter::successors(link(solution.node), |known| link(known.parent));
        let mut path: Vec<_> = back.map(|link| link.step.clone()).collect();
        path.reverse();
        path
    }
}
