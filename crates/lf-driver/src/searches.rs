//! Supplies `lf-eliminate` with proofs of claims, and derivations of leaves.

use crate::{decide_goal, explain};
use lf_analysis::{Analysis, Options};
use lf_eliminate::{Failure, Library};
use lf_kernel::{Lemma, Proved, Sequent};
use lf_logic::{Error, Logic};
use lf_report::{GoalReport, GoalVerdict, Report, Verdict};
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;
use web_time::Instant;

/// A [`Library`] that searches on the current rayon pool, and keeps the proofs that it finds.
#[derive(Debug)]
pub struct Searches {
    logic: Logic,
    options: Options,
    timeout: Duration,
    claims: BTreeMap<String, Proved>,
    reports: Vec<(Analysis, Report)>,
    standard: Option<Vec<Proved>>,
    /// Those that steer the prover, once a goal has needed them.
    lemmas: Option<Vec<Lemma>>,
}

impl Searches {
    /// Each claim and each goal gets this much time.
    pub fn new(logic: &Logic, timeout: Duration) -> Searches {
        let mut options = Options::default();
        options.timeout = Some(timeout);
        let (claims, reports, standard, lemmas) = Default::default();
        Searches { logic: logic.clone(), options, timeout, claims, reports, standard, lemmas }
    }

    /// Decides the file's claims of one kind, or the standard ones if it has none.
    pub fn decide(&mut self, kind: Analysis) -> Result<&Report, Failure> {
        if let Some(at) = self.reports.iter().position(|known| known.0 == kind) {
            return Ok(&self.reports[at].1);
        }
        let report = lf_analysis::decide(&self.logic, kind, &[], &self.options);
        let report = report.map_err(|error| self.failure(error))?;
        for proved in proofs(&report) {
            self.claims.entry(proved.theorem().claim.name.to_string()).or_insert(proved);
        }
        self.reports.push((kind, report));
        Ok(&self.reports[self.reports.len() - 1].1)
    }

    /// The verdict on a goal. A derivation may use lemmas, but no cut.
    pub fn goal(&mut self, goal: &Sequent) -> Result<GoalReport, Failure> {
        if self.lemmas.is_none() {
            let lemmas = lf_analysis::search_lemmas(&self.logic, &self.options);
            let mut lemmas = lemmas.map_err(|error| self.failure(error))?;
            // The prover would bring in cuts of its own.
            lemmas.retain(|lemma| lemma.claim().premises.len() < 2);
            self.lemmas = Some(lemmas);
        }
        let lemmas = self.lemmas.as_deref().unwrap_or_default();
        Ok(decide_goal(&self.logic, lemmas, goal, None, Instant::now() + self.timeout))
    }

    fn failure(&self, error: lf_analysis::Error) -> Failure {
        Failure::Wrong(explain(&self.logic, error))
    }

    fn prove(&self, name: &str) -> Result<Proved, Failure> {
        let rules = self.logic.calculus().rules().iter();
        let mut names: Vec<String> = rules.map(|rule| rule.name.to_string()).collect();
        for (kind, command) in [
            (Analysis::Cut, "cut"),
            (Analysis::Admissible, "admissible"),
            (Analysis::Identity, "identity"),
            (Analysis::Invertible, "invertible"),
        ] {
            let report = match lf_analysis::decide(&self.logic, kind, &[name.into()], &self.options)
            {
                Err(lf_analysis::Error::Unknown { known, .. }) => {
                    names.extend(known);
                    continue;
                }
                report => report.map_err(|error| self.failure(error))?,
            };
            let about =
                |what: &str| Error::new(format!("`{name}` {what} in {}", self.logic.name()));
            let help = format!("`lframe {command} LOGIC {name}` shows why");
            return match report.results.into_iter().next().map(|outcome| outcome.verdict) {
                Some(Verdict::Proved(proved)) => Ok(proved),
                Some(Verdict::Refuted { .. }) => {
                    Err(Failure::Wrong(about("is false").with_help(help)))
                }
                _ => Err(Failure::Open(about("could not be proved").with_help(help))),
            };
        }
        let unknown = format!("{} has no rule or claim of this name", self.logic.name());
        let mut seen = BTreeSet::new();
        names.retain(|name| seen.insert(name.clone()));
        Err(Failure::Wrong(Error::new(unknown).suggesting(name, &names)))
    }
}

fn proofs(report: &Report) -> impl Iterator<Item = Proved> {
    report.results.iter().filter_map(|outcome| match &outcome.verdict {
        Verdict::Proved(proved) => Some(proved.clone()),
        _ => None,
    })
}

impl Library for Searches {
    fn claim(&mut self, name: &str) -> Result<Proved, Failure> {
        if !self.claims.contains_key(name) {
            self.claims.insert(name.to_owned(), self.prove(name)?);
        }
        Ok(self.claims[name].clone())
    }

    fn standard_claims(&mut self) -> Result<Vec<Proved>, Failure> {
        if self.standard.is_none() {
            let report = lf_analysis::analyze(&self.logic, &self.options);
            self.standard = Some(proofs(&report.map_err(|error| self.failure(error))?).collect());
        }
        Ok(self.standard.clone().unwrap_or_default())
    }

    fn derivation(&mut self, goal: &Sequent) -> Result<Proved, Failure> {
        match self.goal(goal)?.verdict {
            GoalVerdict::Proved(proved) => Ok(proved),
            GoalVerdict::Refuted(_) | GoalVerdict::Exhausted(_) => {
                Err(Failure::Wrong(Error::new("this leaf is no axiom, and has no derivation")))
            }
            _ => Err(Failure::Open(
                Error::new("this leaf is no axiom, and the prover found no derivation of it")
                    .with_help("write its premises below it, or raise `--timeout`"),
            )),
        }
    }
}
