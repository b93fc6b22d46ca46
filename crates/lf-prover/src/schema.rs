//! Rules and lemmas in the form that the searches read.

use crate::bag;
use crate::pattern::{Bindings, Pattern};
use crate::terms::{Member, Symbol, Term, Terms};
use lf_kernel::{Name, Reason, Substitution, Variable, Zone};
use smallvec::SmallVec;

/// A context variable under a prefix, in a zone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Spread {
    pub(crate) zone: usize,
    pub(crate) prefix: Vec<Symbol>,
    pub(crate) context: usize,
}

impl Spread {
    /// What the context must hold for the spread to have this member.
    pub(crate) fn inner(&self, terms: &Terms, member: Member) -> Option<Term> {
        (terms.zone(member) == self.zone).then(|| terms.strip(&self.prefix, terms.term(member)))?
    }

    pub(crate) fn outer(&self, terms: &mut Terms, inner: Term) -> Member {
        let term = terms.under(&self.prefix, inner);
        terms.member(self.zone, term)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Formula(usize, Pattern),
    Spread(Spread),
}

/// A sequent with variables, in the order written. A one-formula zone has exactly one pattern.
#[derive(Clone, Debug, Default)]
pub(crate) struct Form(pub(crate) Vec<Entry>);

impl Form {
    pub(crate) fn patterns(&self) -> impl Iterator<Item = (usize, &Pattern)> {
        self.0.iter().filter_map(|entry| match entry {
            Entry::Formula(zone, pattern) => Some((*zone, pattern)),
            Entry::Spread(_) => None,
        })
    }

    pub(crate) fn spreads(&self) -> impl Iterator<Item = &Spread> {
        self.0.iter().filter_map(|entry| match entry {
            Entry::Spread(spread) => Some(spread),
            Entry::Formula(..) => None,
        })
    }

    /// The one pattern that does more than hand a zone on, if there is just one.
    pub(crate) fn sole(&self) -> Option<(usize, &Pattern)> {
        let mut patterns = self.patterns().filter(|(_, pattern)| !pattern.is_passed());
        patterns.next().filter(|_| patterns.next().is_none())
    }

    pub(crate) fn mentions(&self, context: usize) -> bool {
        self.spreads().any(|spread| spread.context == context)
    }

    /// The instances of those patterns whose variables have values, sorted.
    pub(crate) fn formulas(&self, terms: &mut Terms, bindings: &Bindings) -> Vec<Member> {
        bag::sorted(self.patterns().filter_map(|(zone, pattern)| {
            let term = pattern.build(terms, bindings)?;
            Some(terms.member(zone, term))
        }))
    }

    /// The whole instance, in the order written.
    pub(crate) fn instance(
        &self,
        terms: &mut Terms,
        bindings: &Bindings,
        contexts: &[Vec<Term>],
    ) -> Vec<Member> {
        let mut members = Vec::new();
        for entry in &self.0 {
            match entry {
                Entry::Formula(zone, pattern) => {
                    let term = pattern.build(terms, bindings);
                    members.extend(term.map(|term| terms.member(*zone, term)));
                }
                Entry::Spread(spread) => {
                    let inner = contexts[spread.context].iter();
                    members.extend(inner.map(|&inner| spread.outer(terms, inner)));
                }
            }
        }
        members
    }
}

/// A rule or lemma, with a fixed number for each count and each `C?` variable that it inspects.
#[derive(Clone, Debug)]
pub(crate) struct Schema {
    pub(crate) name: Name,
    pub(crate) is_lemma: bool,
    pub(crate) slots: Vec<Variable>,
    pub(crate) contexts: Vec<Variable>,
    /// The variables that were replaced to get this schema from the rule.
    pub(crate) fixed: Substitution,
    /// Whether it has the most copies that are tried, so that instances with more are missed.
    pub(crate) is_truncated: bool,
    pub(crate) conclusion: Form,
    pub(crate) premises: Vec<Form>,
}

impl Schema {
    pub(crate) fn is_rule(&self) -> bool {
        !self.is_lemma
    }

    pub(crate) fn reason(&self) -> Reason {
        if self.is_lemma {
            Reason::Lemma(self.name.clone())
        } else {
            Reason::Rule(self.name.clone())
        }
    }

    /// The formulas of the conclusion that the rule is about.
    pub(crate) fn principal(&self) -> SmallVec<[(usize, &Pattern); 4]> {
        self.conclusion.patterns().filter(|(_, pattern)| !pattern.is_passed()).collect()
    }

    /// The instance in which `member` is the only principal formula.
    pub(crate) fn bind_sole(&self, terms: &mut Terms, member: Member) -> Option<Bindings> {
        let (zone, pattern) = self.conclusion.sole()?;
        let (term, mut bindings) = (terms.term(member), self.unbound());
        (zone == terms.zone(member) && pattern.bind(terms, term, &mut bindings)).then_some(bindings)
    }

    pub(crate) fn unbound(&self) -> Bindings {
        Bindings::from_elem(None, self.slots.len())
    }

    /// Whether the conclusion determines the premises.
    pub(crate) fn is_determined(&self) -> bool {
        let is_bound = |slot| {
            self.conclusion.patterns().any(|(_, form)| form.any_variable(&|own, _| own == slot))
        };
        (0..self.slots.len()).all(is_bound)
            && (0..self.contexts.len()).all(|context| self.conclusion.mentions(context))
    }

    /// Whether the conclusion mentions each context variable exactly once.
    pub(crate) fn is_linear(&self) -> bool {
        self.conclusion.spreads().count() == self.contexts.len()
            && (0..self.contexts.len()).all(|context| self.conclusion.mentions(context))
    }

    /// Where the conclusion has a context variable.
    pub(crate) fn source(&self, context: usize) -> Option<&Spread> {
        self.conclusion.spreads().find(|spread| spread.context == context)
    }

    /// Whether any member of a multiset zone can go on to this premise, and none is changed.
    pub(crate) fn keeps_context(&self, premise: &Form, zones: &[Zone]) -> bool {
        let is_open = |zone| premise.spreads().any(|s| s.zone == zone && s.prefix.is_empty());
        premise.spreads().all(|spread| self.source(spread.context) == Some(spread))
            && (0..zones.len()).all(|zone| zones[zone] != Zone::Multiset || is_open(zone))
    }
}
