//! The shapes of equation that a logic file can express.

use crate::module::Sentence;
use crate::term::Term;

/// An equation with an operator at the top of its left side.
pub(crate) struct Equation<'m, 'a> {
    pub sentence: &'m Sentence<'a>,
    pub arguments: Vec<Term<'a>>,
    /// `None` if it could not be read.
    pub right: Option<Term<'a>>,
}

impl Equation<'_, '_> {
    pub fn is_conditional(&self) -> bool {
        self.sentence.keyword.text == "ceq"
    }
}

/// Whether the terms are different variables of this sort.
pub(crate) fn are_variables(terms: &[Term], wanted: &str) -> bool {
    let is_new = |(at, term): (usize, &Term)| {
        matches!(term, Term::Variable { sort, .. } if *sort == wanted)
            && !terms[..at].contains(term)
    };
    terms.iter().enumerate().all(is_new)
}

/// The connective that `function` takes off each member of a multiset, if its equations say so.
pub(crate) fn stripped_prefix(function: usize, equations: &[Equation]) -> Option<usize> {
    let mut prefix = None;
    for Equation { arguments, right, .. } in equations {
        let [argument] = &arguments[..] else { return None };
        let mut expected = Vec::new();
        for member in argument.members() {
            expected.push(match member {
                Term::Apply(op, inner) if inner.len() == 1 && are_variables(inner, "Formula") => {
                    (*prefix.get_or_insert(*op) == *op).then(|| inner[0].clone())?
                }
                Term::Variable { .. } => Term::Apply(function, vec![member.clone()]),
                _ => return None,
            });
        }
        let mut found = right.as_ref()?.members().to_vec();
        found.sort();
        expected.sort();
        (found == expected).then_some(())?;
    }
    prefix
}

/// The parameters and the body, if the only equation defines its operator on all formulas.
pub(crate) fn definition<'e, 'a>(
    equations: &'e [Equation<'_, 'a>],
) -> Option<(&'e [Term<'a>], &'e Term<'a>)> {
    let [equation] = equations else { return None };
    let is_total = !equation.is_conditional() && are_variables(&equation.arguments, "Formula");
    Some((&equation.arguments[..], equation.right.as_ref().filter(|_| is_total)?))
}
