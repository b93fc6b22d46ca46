//! Formulas with variables, and matching them against terms.

use crate::terms::{Node, Symbol, Term, Terms};
use smallvec::SmallVec;

/// The value of each formula variable of a schema, by position.
pub(crate) type Bindings = SmallVec<[Option<Term>; 3]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    Variable {
        slot: usize,
        atomic: bool,
        dual: bool,
    },
    Apply(Symbol, Vec<Pattern>),
    /// An empty `C?` zone.
    Nothing,
    /// Whatever a one-formula zone holds, where the rule only hands it on.
    Passed(usize),
}

impl Pattern {
    /// Extends `bindings` so that the pattern is `term`. They are garbage after a failure.
    pub(crate) fn bind(&self, terms: &mut Terms, term: Term, bindings: &mut Bindings) -> bool {
        match self {
            Pattern::Nothing => term == Term::NOTHING,
            Pattern::Passed(slot) => *bindings[*slot].get_or_insert(term) == term,
            _ if terms.formula(term).is_none() => false,
            Pattern::Variable { atomic: true, .. } if !terms.is_atom(term) => false,
            Pattern::Variable { slot, dual, .. } => {
                let value = if *dual { terms.dual(term) } else { term };
                *bindings[*slot].get_or_insert(value) == value
            }
            Pattern::Apply(symbol, patterns) => match terms.node(term) {
                Node::Apply(head, parts) if head == symbol => {
                    let mut pairs = patterns.iter().zip(parts.clone());
                    pairs.all(|(pattern, part)| pattern.bind(terms, part, bindings))
                }
                _ => false,
            },
        }
    }

    /// A quick test that holds wherever [`Pattern::bind`] can succeed.
    pub(crate) fn may_match(&self, terms: &Terms, term: Term) -> bool {
        match (self, terms.node(term)) {
            (Pattern::Apply(symbol, _), Node::Apply(head, _)) => symbol == head,
            (Pattern::Apply(..), _) | (Pattern::Variable { atomic: true, .. }, Node::Apply(..)) => {
                false
            }
            _ => true,
        }
    }

    /// The instance, if each variable has a value.
    pub(crate) fn build(&self, terms: &mut Terms, bindings: &Bindings) -> Option<Term> {
        match self {
            Pattern::Nothing => Some(Term::NOTHING),
            Pattern::Variable { slot, dual: true, .. } => Some(terms.dual(bindings[*slot]?)),
            Pattern::Variable { slot, .. } | Pattern::Passed(slot) => bindings[*slot],
            Pattern::Apply(symbol, patterns) => {
                let parts = patterns.iter().map(|pattern| pattern.build(terms, bindings));
                let parts = parts.collect::<Option<_>>()?;
                Some(terms.add(Node::Apply(*symbol, parts)))
            }
        }
    }

    pub(crate) fn is_passed(&self) -> bool {
        matches!(self, Pattern::Passed(_))
    }

    /// Whether some variable occurrence, given by slot and whether it is dualised, passes the test.
    pub(crate) fn any_variable(&self, test: &impl Fn(usize, bool) -> bool) -> bool {
        match self {
            Pattern::Nothing => false,
            Pattern::Passed(slot) => test(*slot, false),
            Pattern::Variable { slot, dual, .. } => test(*slot, *dual),
            Pattern::Apply(_, parts) => parts.iter().any(|part| part.any_variable(test)),
        }
    }

    /// The unary connectives and the slot, if the pattern is any formula under a prefix.
    pub(crate) fn as_prefixed(&self) -> Option<(Vec<Symbol>, usize)> {
        match self {
            Pattern::Variable { slot, atomic: false, dual: false } => Some((Vec::new(), *slot)),
            Pattern::Apply(symbol, parts) if parts.len() == 1 => {
                let (mut prefix, slot) = parts[0].as_prefixed()?;
                prefix.insert(0, *symbol);
                Some((prefix, slot))
            }
            _ => None,
        }
    }
}
