//! Taking zones apart and putting them together.

use super::Encoding;
use rw_core::{Op, Term};

impl Encoding {
    /// The members of a zone, sorted, so that equal ones are adjacent.
    #[inline]
    pub fn members<'t>(&self, zone: &'t Term) -> &'t [Term] {
        self.signature().members(self.ops.comma, zone)
    }

    /// The multiset union of some members or zones.
    #[inline]
    pub fn zone(&self, members: impl IntoIterator<Item = Term>) -> Term {
        self.make(self.ops.comma, members)
    }

    /// The sequent with these zones.
    #[inline]
    pub fn sequent_of(&self, zones: impl IntoIterator<Item = Term>) -> Term {
        self.make(self.ops.sequent, zones)
    }

    /// The list of these sequents.
    pub fn goals_of(&self, sequents: Vec<Term>) -> Term {
        let proved = self.make(self.ops.proved, []);
        sequents.into_iter().rfold(proved, |rest, first| self.make(self.ops.then, [first, rest]))
    }

    /// The sequents of a list, such as the right side of a rule.
    pub fn goals<'t>(&self, list: &'t Term) -> impl Iterator<Item = &'t Term> + use<'t> {
        let cells = std::iter::successors(Some(list), |cell| cell.args().get(1));
        cells.filter_map(|cell| cell.args().first())
    }

    /// Whether a member is one formula, and not a context or copies.
    #[inline]
    pub fn is_formula(&self, member: &Term) -> bool {
        member.sort() == self.sorts.formula || member.sort() == self.sorts.atom
    }

    /// The De Morgan dual of a formula, or the formula itself if the calculus has no duals.
    pub fn dual(&self, formula: Term) -> Term {
        match self.ops.dual {
            Some(dual) => self.make(dual, [formula]),
            None => formula,
        }
    }

    /// The unary connectives on top of a member, outermost first, and what is under them.
    pub fn peel<'t>(&self, mut member: &'t Term) -> (Vec<Op>, &'t Term) {
        let mut prefix = Vec::new();
        while let (Some(op), [inner]) = (member.op(), member.args())
            && self.symbol(op).is_some()
        {
            prefix.push(op);
            member = inner;
        }
        (prefix, member)
    }

    /// A member, or each member of a zone, under unary connectives, outermost first.
    pub fn under(&self, prefix: &[Op], member: Term) -> Term {
        prefix.iter().rfold(member, |inner, &outer| self.make(outer, [inner]))
    }

    /// What is under this prefix, if the member has it. Copies have the prefix of their formula.
    pub fn strip(&self, prefix: &[Op], member: &Term) -> Option<Term> {
        if let (Some((formula, count)), false) = (self.as_copies(member), prefix.is_empty()) {
            return Some(self.copies(self.strip(prefix, formula)?, count.clone()));
        }
        let inside = |term, &op| (Term::op(term) == Some(op)).then(|| &term.args()[0]);
        prefix.iter().try_fold(member, inside).cloned()
    }

    /// `formula^count`. If the count is no variable, the result needs [`tidy`](Self::tidy).
    pub fn copies(&self, formula: Term, count: Term) -> Term {
        self.make(self.ops.copies, [formula, count])
    }

    /// The formula and the count of a member that is copies.
    #[inline]
    pub fn as_copies<'t>(&self, member: &'t Term) -> Option<(&'t Term, &'t Term)> {
        (member.op() == Some(self.ops.copies)).then(|| (&member.args()[0], &member.args()[1]))
    }

    /// The number of these members, each a formula or copies, as a term of the count sort.
    pub fn count_of<'t>(&self, members: impl IntoIterator<Item = &'t Term>) -> Term {
        let count = |member| match self.as_copies(member) {
            Some((_, count)) => count.clone(),
            None => self.make(self.ops.one, []),
        };
        self.make(self.ops.plus, members.into_iter().map(count))
    }

    /// Restores, after a substitution, the form in which all copies in a sequent are members by
    /// themselves and have a variable for a count: `[](A^(n+1))` becomes `([]A)^n, []A`.
    pub fn tidy(&self, sequent: Term) -> Term {
        let mut members = sequent.args().iter().flat_map(|zone| self.members(zone));
        if !members.any(|member| self.is_untidy(member)) {
            return sequent;
        }
        self.sequent_of(sequent.args().iter().map(|zone| self.tidy_zone(zone)))
    }

    /// [`tidy`](Self::tidy) for one zone.
    pub fn tidy_zone(&self, zone: &Term) -> Term {
        let mut tidied = Vec::new();
        for member in self.members(zone) {
            let (prefix, core) = self.peel(member);
            let Some((formula, count)) = self.as_copies(core) else {
                tidied.push(member.clone());
                continue;
            };
            let formula = self.under(&prefix, formula.clone());
            tidied.extend(self.signature().members(self.ops.plus, count).iter().map(|part| {
                match part.op() {
                    Some(_) => formula.clone(),
                    None => self.copies(formula.clone(), part.clone()),
                }
            }));
        }
        self.zone(tidied)
    }

    fn is_untidy(&self, member: &Term) -> bool {
        if member.sort() != self.sorts.context {
            return false;
        }
        let mut core = member;
        while let [inner] = core.args() {
            core = inner;
        }
        self.as_copies(core).is_some_and(|(_, count)| count.op().is_some() || core != member)
    }
}
