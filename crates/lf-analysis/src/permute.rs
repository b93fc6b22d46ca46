//! Decides, for each pair of rules, whether the upper one permutes below the lower.

use crate::options::Options;
use crate::search::{Effort, Limits, permutation_cases, sample_cases};
use crate::session::{Session, internal_error};
use lf_kernel::{Lemma, Permutation, Proof, Rule, RuleCase};
use lf_report::{Pair, PairVerdict, PermutationReport, Stop};
use rayon::prelude::*;
use std::time::Duration;
use web_time::Instant;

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
        let pair = |(&upper, cases): (&usize, _)| judge.pair([lower, upper], cases);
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

    fn pair(&self, positions: [usize; 2], cases: Result<Vec<Vec<RuleCase>>, String>) -> Pair {
        let [lower, upper] = positions.map(|at| &self.session.layout.calculus.rules()[at]);
        let attempt =
            |cases| Permutation { lower: lower.name.clone(), upper: upper.name.clone(), cases };
        let verdict = match cases {
            Ok(cases) if open_cases(&cases).next().is_none() => self.confirm(attempt(cases)),
            Ok(cases) => self.obstruct([lower, upper], attempt(cases), Stop::Bounds),
            Err(reason) => {
                let samples = attempt(sample_cases(&self.session.library, positions));
                self.obstruct([lower, upper], samples, Stop::Unsupported(reason))
            }
        };
        Pair::new(lower.name.clone(), upper.name.clone(), verdict)
    }

    fn confirm(&self, attempt: Permutation) -> PairVerdict {
        match lf_kernel::permute(self.session.layout.calculus, &self.lemmas, attempt.clone()) {
            Ok(permuted) => PairVerdict::Permutes(permuted),
            Err(error) => PairVerdict::Open { stop: internal_error(&error), attempt },
        }
    }

    /// Looks for a counterexample among the open cases. Without one, the pair is open for `stop`.
    fn obstruct(
        &self,
        [lower, upper]: [&Rule; 2],
        attempt: Permutation,
        stop: Stop,
    ) -> PairVerdict {
        let (session, deadline) = (self.session, self.deadline());
        let found = open_cases(&attempt.cases).find_map(|(premise, case)| {
            session.refuter.obstruct(lower, upper, premise, case, deadline)
        });
        match found.map(|found| lf_kernel::obstruct(session.layout.calculus, found)) {
            Some(Ok(obstructed)) => PairVerdict::Obstructed { obstructed, attempt },
            Some(Err(error)) => PairVerdict::Open { stop: internal_error(&error), attempt },
            None if deadline.is_some_and(|end| Instant::now() >= end) => {
                PairVerdict::Open { stop: Stop::Timeout, attempt }
            }
            None => PairVerdict::Open { stop, attempt },
        }
    }
}

/// Each case that has no transformation, with its premise of the lower rule.
fn open_cases(cases: &[Vec<RuleCase>]) -> impl Iterator<Item = (usize, &RuleCase)> {
    let each = cases.iter().enumerate();
    let each = each.flat_map(|(premise, cases)| cases.iter().map(move |case| (premise, case)));
    each.filter(|(_, case)| matches!(case.proof, Proof::Open))
}
