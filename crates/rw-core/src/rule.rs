use std::sync::Arc;

use crate::{Sort, Term};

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
