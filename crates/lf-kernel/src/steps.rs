//! Derivations, checked line by line by comparing multisets.

use crate::calculus::Seen;
use crate::error::{Result, ensure, reject};
use crate::{Calculus, Claim, Fact, Height, Name, Reason, Sequent, Situation, Step};

impl Situation {
    /// Checks that `steps` derive the goal from the facts, by rules and by the claims that `lemma`
    /// finds, and bounds the height of each step. A step has no bound after a lemma that does not
    /// keep height. Whether the claims may be used is for [`prove`](crate::prove) to say.
    pub fn heights<'a>(
        &self,
        calculus: &Calculus,
        steps: &[Step],
        lemma: impl Fn(&Name) -> Option<&'a Claim>,
    ) -> Result<Vec<Option<Height>>> {
        check_derivation(calculus, &self.facts, &self.goal, steps, lemma)
    }
}

/// Checks a derivation by rules alone, and returns its height.
pub(crate) fn check_plain(calculus: &Calculus, goal: &Sequent, steps: &[Step]) -> Result<i64> {
    let heights = check_derivation(calculus, &[], goal, steps, |_| None)?;
    let Some(Some(height)) = heights.last() else { reject!("the derivation has no height") };
    Ok(height.constant())
}

fn check_derivation<'a>(
    calculus: &Calculus,
    facts: &[Fact],
    goal: &Sequent,
    steps: &[Step],
    lemma: impl Fn(&Name) -> Option<&'a Claim>,
) -> Result<Vec<Option<Height>>> {
    let mut heights: Vec<Option<Height>> = Vec::with_capacity(steps.len());
    let mut used = vec![false; steps.len()];
    let mut seen = Seen::default();
    for (at, step) in steps.iter().enumerate() {
        let height = calculus
            .check_sequent(&step.sequent, true, &mut seen)
            .and_then(|()| check_step(calculus, facts, (&steps[..at], &heights), step, &lemma))
            .map_err(|error| error.within(format_args!("step {at}")))?;
        heights.push(height);
        step.premises.iter().for_each(|&premise| used[premise] = true);
    }
    let ends_well = steps.last().is_some_and(|last| last.sequent == *goal);
    ensure!(ends_well, "the derivation does not end in the goal");
    // Without idle steps, the lemmas that a proof mentions are the ones that it needs.
    ensure!(used.iter().rev().skip(1).all(|&used| used), "a step is never used");
    Ok(heights)
}

fn check_step<'a>(
    calculus: &Calculus,
    facts: &[Fact],
    (earlier, heights): (&[Step], &[Option<Height>]),
    step: &Step,
    lemma: &impl Fn(&Name) -> Option<&'a Claim>,
) -> Result<Option<Height>> {
    ensure!(step.premises.iter().all(|&at| at < earlier.len()), "a premise is no earlier step");
    let highest = |top: Height, &at: &usize| Some(top.max(heights[at].as_ref()?));
    let highest = step.premises.iter().try_fold(Height::default(), highest);
    let (name, premises, conclusion, height) = match &step.reason {
        Reason::Fact(at) => {
            let fact = facts.get(*at).filter(|fact| fact.sequent == step.sequent);
            let Some(fact) = fact else { reject!("this is not fact {at}") };
            ensure!(step.premises.is_empty(), "a fact has no premises");
            return Ok(Some(Height::below(fact.premise, fact.depth)));
        }
        Reason::Rule(name) => {
            let rule = calculus.rule(name)?;
            (name, &rule.premises, &rule.conclusion, highest.map(Height::successor))
        }
        Reason::Lemma(name) => {
            let Some(claim) = lemma(name) else { reject!("`{name}` is not available here") };
            (name, &claim.premises, &claim.conclusion, highest.filter(|_| claim.height_preserving))
        }
    };
    step.instance.check_sorts()?;
    let is = |schema, sequent: &Sequent| step.instance.sequent(calculus, schema) == *sequent;
    ensure!(is(conclusion, &step.sequent), "this is not the conclusion of `{name}`");
    let given = step.premises.iter().map(|&at| &earlier[at].sequent);
    let fits = premises.len() == given.len() && premises.iter().zip(given).all(|(p, s)| is(p, s));
    ensure!(fits, "these are not the premises of `{name}`");
    Ok(height)
}
