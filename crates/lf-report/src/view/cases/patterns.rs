//! Tells the routine cases from those that a paper would write out.

use super::{Choice, LastRule, Place, Walk};
use crate::view::roles::Role;
use lf_kernel::{Item, Name, Reason, Rule, Sort, Step};

/// How a routine case closes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pattern {
    /// The goal is an axiom.
    Axiom,
    /// The goal is a given sequent, or follows from one by lemmas.
    Given,
    /// The last rule is applied again, and no hypothesis is needed.
    Reapplied,
    /// The hypothesis is applied to the premises of the last rule, and then that rule.
    Permutes,
    /// The same, but with an inversion to make the sequents agree.
    Inverts,
    /// In a claim without premises, or about a whole context, rules and lemmas lead from the
    /// hypothesis to the goal.
    Builds,
}

/// What a routine case has in common with others, and the last rule that it turns on.
#[derive(Clone, Debug)]
pub(crate) struct Routine {
    pub(crate) pattern: Pattern,
    pub(crate) rule: Option<Name>,
    /// Whether the rule permutes, and yet is not applied again.
    pub(crate) is_replaced: bool,
}

impl Walk<'_> {
    /// Nothing if the case, which these steps close, is principal or unusual.
    pub(super) fn routine(&self, place: &Place, steps: &[Step]) -> Option<Routine> {
        let ends = place.choices.iter().filter_map(|choice| match choice {
            Choice::Rule(last) => Some(last),
            _ => None,
        });
        let ends: Vec<&LastRule> = ends.collect();
        let aside = ends.iter().copied().rfind(|last| !last.principal);
        let asks_membership = place.choices.iter().any(|own| matches!(own, Choice::Member(_)));
        let is_on_length =
            matches!(&place.choices[..], [Choice::Shape(own)] if own.sort == Sort::Context);
        let pattern = match (steps, aside) {
            _ if place.choices.is_empty() || asks_membership => return None,
            ([Step { reason: Reason::Rule(_), .. }], _) => Pattern::Axiom,
            ([Step { reason: Reason::Fact(_), .. }], _) => Pattern::Given,
            (_, Some(last)) => self.beside(last, &ends, steps)?,
            _ if steps.iter().any(|step| self.is_conditional(step)) => return None,
            _ if ends.is_empty() && (self.claim.premises.is_empty() || is_on_length) => {
                Pattern::Builds
            }
            _ => return None,
        };
        let rule = aside.or(ends.last().copied()).map(|last| last.rule.clone());
        let is_replaced = matches!(pattern, Pattern::Permutes | Pattern::Inverts)
            && !steps
                .iter()
                .any(|step| rule.clone().map(Reason::Rule).as_ref() == Some(&step.reason));
        Some(Routine { pattern, rule, is_replaced })
    }

    /// Whether a rule asks for a context under a prefix, as promotion does.
    fn restricts_context(&self, rule: &Rule) -> bool {
        let is_prefixed =
            |item: &Item| matches!(item, Item::Context { prefix, .. } if !prefix.is_empty());
        self.calculus.occurrences(&rule.conclusion).iter().any(|own| is_prefixed(&own.1))
    }

    /// Whether a step has a side condition, which a reader will want to see met.
    fn is_conditional(&self, step: &Step) -> bool {
        let Reason::Rule(name) = &step.reason else { return false };
        !self.calculus.eigenvariables(name).is_empty()
            || self.calculus.rule(name).is_ok_and(|rule| self.restricts_context(rule))
    }

    /// The pattern of a case whose last rule acts on nothing that the claim is about.
    fn beside(&self, last: &LastRule, ends: &[&LastRule], steps: &[Step]) -> Option<Pattern> {
        let rule = self.calculus.rule(&last.rule).ok()?;
        let (mut rules, mut hypotheses, mut inverts) = (0, 0, false);
        // Whether a step only adjusts given sequents.
        let mut is_plain: Vec<bool> = Vec::new();
        for step in steps {
            let is_plain_above = step.premises.iter().all(|&at| is_plain[at]);
            let keeps_plain = match &step.reason {
                Reason::Fact(_) => true,
                Reason::Rule(name) if *name == last.rule => {
                    rules += 1;
                    false
                }
                // The other premise may be built again, in another context.
                Reason::Rule(name)
                    if is_plain_above && ends.iter().any(|own| own.rule == *name) =>
                {
                    true
                }
                Reason::Rule(name) => {
                    let other = self.calculus.rule(name).ok()?;
                    Role::structural(self.calculus, &other.premises, &other.conclusion)?;
                    true
                }
                Reason::Lemma(name) if *name == self.claim.name && is_plain_above => {
                    hypotheses += 1;
                    false
                }
                Reason::Lemma(name) if self.hypotheses.iter().any(|own| own.name == *name) => {
                    return None;
                }
                Reason::Lemma(name) => {
                    let lemma = self.lemmas.iter().find(|own| own.name == *name)?;
                    // A cut is never a small step.
                    (lemma.premises.len() < 2).then_some(())?;
                    inverts |= Role::of_claim(self.calculus, lemma) == Some(Role::Inversion);
                    true
                }
            };
            is_plain.push(keeps_plain && is_plain_above);
        }
        // A cut passes a rule such as promotion only because the other premise has the right shape.
        let is_delicate = self.claim.premises.len() > 1 && self.restricts_context(rule);
        match (hypotheses, rules) {
            (0, 0) => Some(Pattern::Given),
            (0, 1) => Some(Pattern::Reapplied),
            _ if is_delicate || rules > 1 || hypotheses > rule.premises.len() => None,
            _ if inverts => Some(Pattern::Inverts),
            _ => Some(Pattern::Permutes),
        }
    }
}
