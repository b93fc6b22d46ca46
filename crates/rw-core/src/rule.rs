use std::sync::Arc;

use crate::{Sort, Term, Var};

/// One requirement of a conditional rule or equation. They are tried from left to right, and each
/// may use the variables that the earlier ones bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Condition {
    /// The two terms have the same normal form.
    Equal(Term, Term),
    /// The first term, a pattern, matches the normal form of the second.
    Match(Term, Term),
    /// The normal form of the term has this sort.
    Sort(Term, Sort),
    /// The first term rewrites, in any number of steps, to one that the second matches.
    Rewrite(Term, Term),
}

impl Condition {
    /// The same condition on the images of its terms.
    pub fn map_terms(&self, mut map: impl FnMut(&Term) -> Term) -> Self {
        match self {
            Self::Equal(a, b) => Self::Equal(map(a), map(b)),
            Self::Match(pattern, term) => Self::Match(map(pattern), map(term)),
            Self::Sort(term, sort) => Self::Sort(map(term), *sort),
            Self::Rewrite(term, pattern) => Self::Rewrite(map(term), map(pattern)),
        }
    }
}

/// A rewrite rule. It may have variables that only its right side mentions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rule {
    /// The name, which need not be unique.
    pub label: Arc<str>,
    /// The pattern that is replaced.
    pub left: Term,
    /// What replaces it.
    pub right: Term,
    /// What must hold for the rule to apply.
    pub conditions: Vec<Condition>,
}

impl Rule {
    /// A rule without conditions.
    pub fn new(label: impl Into<Arc<str>>, left: Term, right: Term) -> Self {
        Self { label: label.into(), left, right, conditions: Vec::new() }
    }

    /// Adds a condition after the others.
    #[must_use]
    pub fn when(mut self, condition: Condition) -> Self {
        self.conditions.push(condition);
        self
    }

    /// The rule with the same label on the images of its terms.
    pub fn map_terms(&self, mut map: impl FnMut(&Term) -> Term) -> Self {
        Self {
            label: self.label.clone(),
            left: map(&self.left),
            right: map(&self.right),
            conditions: self.conditions.iter().map(|c| c.map_terms(&mut map)).collect(),
        }
    }
}

/// An equation, used from left to right to bring terms to normal form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Equation {
    /// The pattern that is replaced.
    pub left: Term,
    /// What replaces it.
    pub right: Term,
    /// What must hold for the equation to apply.
    pub conditions: Vec<Condition>,
    /// Whether it applies to a term only when no ordinary equation applies at its top.
    pub otherwise: bool,
}

impl Equation {
    /// An ordinary equation without conditions.
    pub fn new(left: Term, right: Term) -> Self {
        Self { left, right, conditions: Vec::new(), otherwise: false }
    }

    /// Adds a condition after the others.
    #[must_use]
    pub fn when(mut self, condition: Condition) -> Self {
        self.conditions.push(condition);
        self
    }

    /// Makes it the last resort, like Maude's `owise`.
    #[must_use]
    pub fn otherwise(mut self) -> Self {
        self.otherwise = true;
        self
    }
}

/// The first variable that the conditions or `result` use before anything has bound it.
pub(crate) fn unbound_var(
    mut bound: Vec<Var>,
    conditions: &[Condition],
    result: Option<&Term>,
) -> Option<Var> {
    let missing = |bound: &[Var], term: &Term| term.vars().into_iter().find(|v| !bound.contains(v));
    for condition in conditions {
        let found = match condition {
            Condition::Equal(a, b) => missing(&bound, a).or_else(|| missing(&bound, b)),
            Condition::Sort(term, _) => missing(&bound, term),
            Condition::Match(pattern, term) | Condition::Rewrite(term, pattern) => {
                let found = missing(&bound, term);
                bound.extend(pattern.vars());
                found
            }
        };
        if found.is_some() {
            return found;
        }
    }
    missing(&bound, result?)
}
