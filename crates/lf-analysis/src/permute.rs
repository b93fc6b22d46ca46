//! Decides, for each pair of rules, whether the upper one permutes below the lower.

use crate::options::Options;
use crate::search::{Effort, Limits, permutation_cases};
use crate::session::{Session, internal_error};
use lf_kernel::{Lemma, Permutation, Proof, Rule, RuleCase};
use lf_report::{Pair, PairVerdict, PermutationReport, Stop};
use rayon::prelude::*;
use std::time::{Duration, Instant};

/// The session must have found its lemmas.
pub(crate) fn permutations(session: &Session, options: &Options) -> PermutationReport {
    let rules = session.layout.calculus.rules();
    let positions: Vec<usize> =
        (0..rules.len()).filter(|&at| !rules[at].premises.is_empty()).collect();
    let judge = Judge { session, lemmas: session.lemmas(), options };
    let row = |&lower: &usize| {
        let limits = || Limits {
            effort: Effort::Low,
            depth: None,
            deadline: judge.deadline(),
            persists: true,
        };
        let cases = permutation_cases(&session.library, lower, &positions, limits);
        let pair = |(&upper, cases): (&usize, _)| judge.pair(&rules[lower], &rules[upper], cases);
        positions.iter().zip(cases).map(pair).collect::<Vec<Pair>>()
    };
    let mut report = PermutationReport::default();
    report.rules = positions.iter().map(|&at| rules[at].name.clone()).collect();
    report.pairs = positions.par_iter().flat_map_iter(row).collect();
    let used = report.pairs.iter().flat_map(|pair| match &pair.verdict {
        PairVerdict::Permutes(permuted) => permuted.lemmas(),
        _ => &[],
    });
    report.lemmas = session.report_lemmas(used.map(|lemma| &lemma.claim().name));
    report
}

struct Judge<'a> {
    session: &'a Session<'a>,
    lemmas: Vec<Lemma>,
    options: &'a Options,
}

impl Judge<'_> {
    fn deadline(&self) -> Option<Instant> {
        self.options.deadline_after(Duration::ZERO)
    }

    fn pair(&self, lower: &Rule, upper: &Rule, cases: Result<Vec<Vec<RuleCase>>, String>) -> Pair {
        let attempt =
            |cases| Permutation { lower: lower.name.clone(), upper: upper.name.clone(), cases };
        let verdict = match cases {
            Ok(cases) => self.verdict(lower, upper, attempt(cases)),
            Err(reason) => PairVerdict::Open {
                stop: Stop::Unsupported(reason),
                attempt: attempt(vec![Vec::new(); lower.premises.len()]),
            },
        };
        Pair::new(lower.name.clone(), upper.name.clone(), verdict)
    }

    fn verdict(&self, lower: &Rule, upper: &Rule, attempt: Permutation) -> PairVerdict {
        let calculus = self.session.layout.calculus;
        let cases = attempt.cases.iter().enumerate();
        let cases =
            cases.flat_map(|(premise, cases)| cases.iter().map(move |case| (premise, case)));
        let failing: Vec<_> = cases.filter(|(_, case)| matches!(case.proof, Proof::Open)).collect();
        if failing.is_empty() {
            return match lf_kernel::permute(calculus, &self.lemmas, attempt.clone()) {
                Ok(permuted) => PairVerdict::Permutes(permuted),
                Err(error) => PairVerdict::Open { stop: internal_error(&error), attempt },
            };
        }
        let deadline = self.deadline();
        let obstruct =
            |(premise, case)| self.session.refuter.obstruct(lower, upper, premise, case, deadline);
        match failing
            .into_iter()
            .find_map(obstruct)
            .map(|found| lf_kernel::obstruct(calculus, found))
        {
            Some(Ok(obstructed)) => PairVerdict::Obstructed { obstructed, attempt },
            Some(Err(error)) => PairVerdict::Open { stop: internal_error(&error), attempt },
            None if deadline.is_some_and(|end| Instant::now() >= end) => {
                PairVerdict::Open { stop: Stop::Timeout, attempt }
            }
            None => PairVerdict::Open { stop: Stop::Bounds, attempt },
        }
    }
}
