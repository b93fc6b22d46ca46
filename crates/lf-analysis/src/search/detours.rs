//! Takes the detours out of a derivation that the search has found.
//!
//! The search stops at the first derivation. It prefers what it has derived forwards, and leaves
//! weakening and contraction to the last moment. So it weakens below a modal rule that takes any
//! context, or weakens by `⊤` where the rule for `⊤` is at hand.

use super::backward::Application;
use super::case_search::{CaseSearch, Derivation, Found, Source};
use super::division::Allowed;
use super::height::Height;
use super::inference::Inference;
use super::toolkit::Move;
use lf_kernel::Category;
use rw_core::{Substitution, Term};
use std::rc::Rc;

/// The steps that a derivation is written in, and how many of them are lemmas, weakenings or contractions.
type Length = [usize; 2];

impl<'a> CaseSearch<'a> {
    /// A derivation of the goal within the limit, with no part that its own parts give more directly.
    pub fn without_detours(
        &mut self,
        found: &Rc<Derivation<'a>>,
        goal: &Term,
        limit: Height,
    ) -> Rc<Derivation<'a>> {
        if !goal.is_ground() {
            return found.clone();
        }
        let found = self.with_direct_premises(found, limit);
        match self.shortcut(&found, goal, limit) {
            Some(shorter) => self.without_detours(&shorter, goal, limit),
            None => found,
        }
    }

    fn with_direct_premises(
        &mut self,
        found: &Rc<Derivation<'a>>,
        limit: Height,
    ) -> Rc<Derivation<'a>> {
        let Source::Step { inference, instance, premises } = &found.source else {
            return found.clone();
        };
        let limit = if inference.is_rule { limit.predecessor() } else { limit };
        let goals =
            inference.premises.iter().map(|own| self.encoding.instance(&own.term, instance));
        let goals: Vec<Term> = goals.collect();
        // Where the induction is on height, the premises of a hypothesis must stay low enough.
        let descents = match self.toolkit.hypothesis(inference) {
            Some(step) if self.compare_size(step, instance).is_ge() => self.descents(goals.len()),
            _ => vec![vec![Height::ANY; goals.len()]],
        };
        let holds = |limits: &Vec<Height>| {
            let heights = premises.iter().zip(&goals).map(|(own, goal)| self.height_for(own, goal));
            heights.zip(limits).all(|(own, &most)| own.is_some_and(|own| own.is_within(most)))
        };
        let Some(descent) = descents.into_iter().find(holds) else { return found.clone() };
        let direct = premises.iter().zip(&goals).zip(descent).map(|((premise, goal), lower)| {
            let direct = self.without_detours(premise, goal, limit.min(lower));
            self.height_for(&direct, goal).map(|height| (direct, height))
        });
        match direct.collect::<Option<Vec<Found>>>() {
            Some(new) if new.iter().zip(premises).any(|(new, old)| !Rc::ptr_eq(&new.0, old)) => {
                Rc::new(self.derive(inference, instance.clone(), new))
            }
            _ => found.clone(),
        }
    }

    /// A shorter derivation: a given fact or a part of this one, or one step from those.
    fn shortcut(
        &mut self,
        found: &Rc<Derivation<'a>>,
        goal: &Term,
        limit: Height,
    ) -> Option<Rc<Derivation<'a>>> {
        let is_adjusted = found.sequent != *goal;
        let is_lemma = match &found.source {
            Source::Fact(..) if !is_adjusted => return None,
            Source::Fact(..) => false,
            Source::Step { inference, .. } => {
                !inference.is_rule && self.toolkit.hypothesis(inference).is_none()
            }
        };
        let mut parts = vec![found.clone()];
        collect_parts(found, &mut parts);
        let mut others = Vec::new();
        if is_adjusted || is_lemma {
            others = self.by_one_rule(&parts, goal);
            let facts = self.facts.iter().map(|fact| &fact.derivation);
            parts.extend(facts.take_while(|own| matches!(own.source, Source::Fact(..))).cloned());
        }
        if is_adjusted {
            others.extend(self.adjusted_above(found, &parts[1..], goal, limit));
        }
        let (shortest, _) = self.shortest(parts[1..].iter().chain(&others), goal, limit)?;
        (self.length(&shortest, goal)? < self.length(found, goal)?).then_some(shortest)
    }

    /// The rules that conclude the goal itself, from one of the parts or from the premises of one.
    fn by_one_rule(&self, parts: &[Rc<Derivation<'a>>], goal: &Term) -> Vec<Rc<Derivation<'a>>> {
        let several = parts.iter().map(|part| part.premises()).filter(|own| own.len() > 1);
        let lists: Vec<&[Rc<Derivation>]> =
            [&[][..]].into_iter().chain(parts.chunks(1)).chain(several).collect();
        let heads = self.encoding.heads(goal);
        let fits = |rule: &Inference| rule.structural.is_none() && rule.conclusion.may_match(heads);
        let rules = self.toolkit.rules.iter().filter(|rule| fits(rule));
        let apply = |rule: &'a Inference, premises: &[Rc<Derivation<'a>>]| {
            (rule.premises.len() == premises.len()).then_some(())?;
            let above = rule.premises.iter().zip(premises);
            let mut pairs = vec![(&rule.conclusion.term, goal)];
            pairs.extend(above.map(|(pattern, premise)| (&pattern.term, &premise.sequent)));
            let instance = self.encoding.first_match(&pairs, &Substitution::new())?;
            self.scope.is_fresh(rule, &instance).then_some(())?;
            let premises = premises.iter().map(|own| (own.clone(), own.height)).collect();
            Some(Rc::new(self.derive(rule, instance, premises)))
        };
        rules.flat_map(|rule| lists.iter().filter_map(|premises| apply(rule, premises))).collect()
    }

    /// The last step again, on the same formulas, with the weakenings and contractions that follow it
    /// done before it. There they may cancel others.
    fn adjusted_above(
        &mut self,
        found: &Derivation<'a>,
        parts: &[Rc<Derivation<'a>>],
        goal: &Term,
        limit: Height,
    ) -> Option<Rc<Derivation<'a>>> {
        let Source::Step { inference, instance, .. } = &found.source else { return None };
        let known = Move::known(inference);
        let step = self.toolkit.hypothesis(inference).unwrap_or(&known);
        let mut formulas = instance.clone();
        formulas.retain(|var, _| {
            let category = self.encoding.category(var.sort);
            matches!(category, Category::Formula | Category::Abstraction(_) | Category::Name)
        });
        let solver = |search: &mut Self, premise: &Term, limit| {
            search.shortest(parts.iter(), premise, limit)
        };
        let application = Application { step, goal, limit, solver: &solver };
        Some(self.divide(application, &formulas, Allowed::NOTHING, false)?.0)
    }

    fn shortest<'d>(
        &self,
        derivations: impl Iterator<Item = &'d Rc<Derivation<'a>>>,
        goal: &Term,
        limit: Height,
    ) -> Option<Found<'a>>
    where
        'a: 'd,
    {
        let measured = derivations.filter_map(|own| {
            let height = self.height_for(own, goal).filter(|height| height.is_within(limit))?;
            Some((self.length(own, goal)?, own, height))
        });
        measured.min_by_key(|own| own.0).map(|(_, own, height)| (own.clone(), height))
    }

    fn length(&self, derivation: &Derivation, goal: &Term) -> Option<Length> {
        let sum = |first: Length, second: Length| [first[0] + second[0], first[1] + second[1]];
        let below = [self.toolkit.structure.path(&derivation.sequent, goal)?.len(); 2];
        let Source::Step { inference, instance, premises } = &derivation.source else {
            return Some(sum(below, [1, 0]));
        };
        let mut above = premises.iter().zip(&inference.premises);
        above.try_fold(
            sum(below, [1, usize::from(!inference.is_rule)]),
            |length, (premise, pattern)| {
                Some(sum(
                    length,
                    self.length(premise, &self.encoding.instance(&pattern.term, instance))?,
                ))
            },
        )
    }
}

impl<'a> Derivation<'a> {
    fn premises(&self) -> &[Rc<Derivation<'a>>] {
        match &self.source {
            Source::Fact(..) => &[],
            Source::Step { premises, .. } => premises,
        }
    }
}

fn collect_parts<'a>(derivation: &Derivation<'a>, parts: &mut Vec<Rc<Derivation<'a>>>) {
    for premise in derivation.premises() {
        if !parts.iter().any(|part| Rc::ptr_eq(part, premise)) {
            parts.push(premise.clone());
            collect_parts(premise, parts);
        }
    }
}
