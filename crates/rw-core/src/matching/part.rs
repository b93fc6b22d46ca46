//! Matching a part of a sum, as rewriting needs: `a + b` rewrites inside `a + b + c`.

use std::ops::ControlFlow;

use super::bag::Bag;
use crate::signature::Axioms;
use crate::term::flag;
use crate::{Signature, Substitution, Term};

/// The members of the subject that a match left over.
#[derive(Clone, Copy)]
pub(crate) struct Rest<'a>(Option<&'a Bag<'a>>);

impl Rest<'_> {
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    /// The subject with `replacement` where the matched part was.
    pub fn around(self, signature: &Signature, replacement: Term) -> Term {
        let Some(bag) = self.0 else { return replacement };
        let added = signature.members(bag.sum.op, &replacement);
        let mut members = Vec::with_capacity(bag.left.get() + added.len());
        bag.for_each_free_run(|run| members.extend_from_slice(run));
        signature.sum_with(bag.sum, members, &replacement)
    }
}

impl Signature {
    /// Whether a free pattern differs from the subject in a free operator of some argument.
    #[inline]
    fn clashes_at_once(&self, pattern: &Term, subject: &Term) -> bool {
        let is_free =
            |term: &Term| term.op().is_some() && matches!(self.axioms_of(term), Axioms::Free);
        let clashes = |(p, s): (&Term, &Term)| p.head_key() != s.head_key() && is_free(p);
        is_free(pattern) && pattern.args().iter().zip(subject.args()).any(clashes)
    }

    /// Matches `pattern` against the whole subject and then, if `parts` is set, against each
    /// proper part of two or more members. Single members are subterms in their own right.
    pub(crate) fn for_each_redex<B>(
        &self,
        pattern: &Term,
        subject: &Term,
        given: &Substitution,
        parts: bool,
        mut found: impl FnMut(&Substitution, Rest<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if self.clashes_at_once(pattern, subject) {
            return ControlFlow::Continue(());
        }
        self.for_each_match(pattern, subject, given, |solution| found(solution, Rest(None)))?;
        let subjects = subject.args();
        let spreads = |op| pattern.is(op) || pattern.has(flag::ELASTIC) || pattern.op().is_none();
        let op = subject.op().filter(|&op| parts && subjects.len() > 2 && spreads(op));
        let Some(sum) = op.and_then(|op| self.sum_info(op)) else {
            return ControlFlow::Continue(());
        };
        let mut bag = Bag::new(sum, self.members(sum.op, pattern), subject, subjects, None);
        bag.partial = true;
        if !bag.prepare(self) {
            return ControlFlow::Continue(());
        }
        let report = |solution: &Substitution| match bag.left.get() {
            left if left > 0 && left + 2 <= subjects.len() => found(solution, Rest(Some(&bag))),
            _ => ControlFlow::Continue(()),
        };
        self.run_matcher(given, report, |matcher| matcher.solve_bags(Some(&bag)))
    }
}
