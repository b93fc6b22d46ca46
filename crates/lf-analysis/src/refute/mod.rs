//! Counterexamples: small instances of a claim with derivable premises and a blocked conclusion.
//!
//! `docs/refutation.md` describes the method. Nothing here is trusted.

mod blocking;
mod budget;
mod candidates;
mod derive;
mod evidence;
mod family;
mod inferences;
mod letters;
mod limits;
mod obstruction;
mod parts;
mod rules;
mod shrink;
mod terms;
mod trial;

use budget::Budget;
use derive::Search;
use lf_kernel::{
    Blocked, Claim, Name, Obstruction, Refutation, Rule, RuleCase, Sequent, Substitution, Variable,
};
use lf_logic::Encoding;
use limits::{Limits, OBSTRUCTION, QUICK, SAFE_LENGTH, THOROUGH, THOROUGH_ON_WHOLE};
use obstruction::Pair;
use rules::Rules;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};
use trial::Trial;
use web_time::Instant;

/// Finds counterexamples in one calculus.
pub(crate) struct Refuter<'a> {
    rules: Rules<'a>,
}

/// How long to look before giving up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    Quick,
    Thorough,
}

/// A case that the search for a proof could not close.
#[derive(Clone, Debug)]
pub(crate) struct OpenCase {
    /// The claim's variables in this case.
    pub instance: Substitution,
    /// The claim's premises, then the premises of their last rules.
    pub facts: Vec<Sequent>,
    /// Those of the last rules.
    pub eigenvariables: BTreeSet<Variable>,
    /// For each premise of the claim.
    pub last_rules: Vec<Option<Name>>,
}

impl OpenCase {
    /// The claim before any split.
    fn whole(claim: &Claim) -> OpenCase {
        let (instance, facts) = (Substitution::default(), claim.premises.clone());
        OpenCase { instance, facts, eigenvariables: BTreeSet::new(), last_rules: Vec::new() }
    }

    fn is_whole(&self) -> bool {
        self.last_rules.is_empty() && self.instance.0.is_empty()
    }
}

/// Evidence against a claim, which the kernel has yet to check.
#[derive(Clone, Debug)]
pub(crate) struct Counterexample {
    pub refutation: Refutation,
    /// The open case that it is an instance of. Its derivations end in the rules of that case.
    pub case: Option<usize>,
}

impl<'a> Refuter<'a> {
    pub(crate) fn new(encoding: &'a Encoding) -> Refuter<'a> {
        Refuter { rules: Rules::new(encoding) }
    }

    /// Looks for a counterexample, first among the instances of the open cases.
    pub(crate) fn refute(
        &self,
        claim: &Claim,
        cases: &[OpenCase],
        effort: Effort,
        deadline: Option<Instant>,
    ) -> Option<Counterexample> {
        let whole = [OpenCase::whole(claim)];
        let is_settled = AtomicBool::new(false);
        let explore = |seeds: &[OpenCase], limits: Limits| {
            let budget = Budget::new(limits.finding, deadline).until(&is_settled);
            self.explore(claim, cases, seeds, limits, budget)
        };
        match effort {
            Effort::Quick => explore(&[cases, &whole].concat(), QUICK),
            Effort::Thorough if cases.is_empty() => explore(&whole, THOROUGH),
            // Apart, so that a long round of one cannot starve the other. The cases win even if they
            // end later, which keeps the result the same for any number of threads.
            Effort::Thorough => {
                let settle = |_: &Counterexample| is_settled.store(true, Ordering::Relaxed);
                let (in_cases, in_whole) = rayon::join(
                    || explore(cases, THOROUGH).inspect(settle),
                    || explore(&whole, THOROUGH_ON_WHOLE),
                );
                in_cases.or(in_whole)
            }
        }
    }

    /// Looks among the instances of `seeds`, and says which of `cases` a counterexample breaks.
    fn explore(
        &self,
        claim: &Claim,
        cases: &[OpenCase],
        seeds: &[OpenCase],
        limits: Limits,
        budget: Budget<'_>,
    ) -> Option<Counterexample> {
        let mut trial = Trial::new(self.rules.encoding, claim, limits);
        let search = &mut Search::new(&self.rules, trial.letters.clone(), budget);
        let found = trial.find(search, seeds);
        let (steps, is_found) = (search.budget.used(), found.is_some());
        tracing::debug!(claim = &*claim.name, seeds = seeds.len(), steps, is_found, "instances");
        let found = found?;
        search.budget.reset(limits.shrinking);
        let shrunk = trial.shrink(search, found.clone());
        search.budget.reset(limits.shrinking);
        let (witness, broken) = [&shrunk, &found]
            .into_iter()
            .find_map(|witness| {
                Some((witness, evidence::broken_case(search, &trial, witness, cases).ok()??))
            })
            .map_or((&shrunk, None), |(witness, broken)| (witness, Some(broken)));
        search.budget.reset(limits.shrinking);
        search.lower(&evidence::derived(search.encoding, witness, broken.as_ref()));
        search.budget.reset(limits.evidence);
        let refutation = evidence::refutation(search, &trial, witness, broken.as_ref())?;
        let calculus = search.encoding.calculus();
        (self.is_within_reach(&refutation.blocked)
            || is_accepted(lf_kernel::refute(calculus, refutation.clone())))
        .then(|| Counterexample { refutation, case: broken.map(|broken| broken.case) })
    }

    /// Looks for an instance of a case, of `upper` above a premise of `lower`, that does not permute.
    pub(crate) fn obstruct(
        &self,
        lower: &Rule,
        upper: &Rule,
        premise: usize,
        case: &RuleCase,
        deadline: Option<Instant>,
    ) -> Option<Obstruction> {
        let (encoding, budget) = (self.rules.encoding, Budget::new(OBSTRUCTION.finding, deadline));
        let pair = Pair::new(encoding, (lower, upper), (premise, case), OBSTRUCTION);
        let search = &mut Search::new(&self.rules, pair.letters.clone(), budget);
        pair.obstruct(search).filter(|found| {
            self.is_within_reach(&found.blocked)
                || is_accepted(lf_kernel::obstruct(encoding.calculus(), found.clone()))
        })
    }

    /// Whether a rejection of this set could only be our fault. Otherwise it means giving up.
    fn is_within_reach(&self, blocked: &[Blocked]) -> bool {
        self.rules.regular
            && blocked.iter().all(|member| member.sequent.items().count() <= SAFE_LENGTH)
    }
}

fn is_accepted<T>(verdict: Result<T, lf_kernel::Error>) -> bool {
    verdict.inspect_err(|error| tracing::debug!(%error, "the kernel cannot confirm this")).is_ok()
}
