//! What the verdict on a sequent says about the problem that it stands for.

use crate::context::Context;
use crate::exit::Result;
use lf_analysis::Options;
use lf_driver::explain;
use lf_kernel::{Lemma, Sequent};
use lf_logic::{Error, Logic, Question, System};
use lf_prover::Limits;
use lf_report::{CutStatus, GoalReport, GoalVerdict, Stop, Verdict};
use std::fmt::Display;
use std::time::{Duration, Instant};

/// The most time for one axiom of a declared system. Each is a small goal.
const AXIOM_TIME: Duration = Duration::from_secs(1);

/// A value of the SZS ontology, which TPTP's tools read.
pub(super) struct Status {
    pub word: &'static str,
    /// Why a verdict gives no status of success.
    pub reason: Option<String>,
}

impl Status {
    pub fn line(&self, problem: impl Display) -> String {
        let reason = self.reason.as_ref().map(|reason| format!(" : {reason}"));
        format!("% SZS status {} for {problem}{}", self.word, reason.unwrap_or_default())
    }
}

/// How the calculus stands to the system of a problem.
#[derive(Default)]
pub(super) struct Comparison {
    /// Why a derivation may not show a theorem of the system.
    unsound: Option<String>,
    /// Why a theorem of the system may lack a derivation.
    incomplete: Option<String>,
    pub warnings: Vec<Error>,
}

pub(super) struct Judge<'a> {
    context: &'a Context,
    logic: &'a Logic,
    /// The lemmas that assume nothing.
    lemmas: Vec<Lemma>,
    /// The most time for a claim about the calculus.
    claim_time: Duration,
    /// Decided at the first refutation.
    cut: Option<CutStatus>,
}

impl<'a> Judge<'a> {
    pub fn new(
        context: &'a Context,
        logic: &'a Logic,
        lemmas: &[Lemma],
        timeout: Duration,
    ) -> Self {
        let is_sure =
            |lemma: &&Lemma| matches!(lemma, Lemma::Proved(it) if it.assumes().is_empty());
        let lemmas = lemmas.iter().filter(is_sure).cloned().collect();
        Judge { context, logic, lemmas, claim_time: timeout / 4, cut: None }
    }

    pub fn compare(&self, question: &Question, deadline: Instant) -> Comparison {
        let Some(system) = &question.system else { return Comparison::default() };
        let deadline = deadline.min(Instant::now() + self.claim_time);
        let lack = |(name, schema): (&str, Option<Sequent>)| match schema {
            None => Some(format!("cannot state {name}")),
            Some(schema) => match self.search(&schema, deadline) {
                GoalVerdict::Proved(_) => None,
                GoalVerdict::Open(_) => Some(format!("was not shown to derive {name}")),
                _ => Some(format!("does not derive {name}")),
            },
        };
        let sentence = |clause| self.mismatch(system, clause);
        let unsound = system.unsoundness(self.logic).map(sentence);
        let incomplete = system.axioms(self.logic).into_iter().find_map(lack).map(sentence);
        let warn = |reason: &Option<String>, verdict: &str| {
            let help = format!("`{verdict}` is about {} only", self.logic.name());
            reason.as_ref().map(|reason| Error::new(reason).with_help(help))
        };
        let warnings = [warn(&unsound, "proved"), warn(&incomplete, "refuted")];
        Comparison { warnings: warnings.into_iter().flatten().collect(), unsound, incomplete }
    }

    fn mismatch(&self, system: &System, clause: String) -> String {
        format!("the problem is about {}, and {} {clause}", system.name(), self.logic.name())
    }

    fn search(&self, schema: &Sequent, deadline: Instant) -> GoalVerdict {
        let time = deadline.saturating_duration_since(Instant::now()).min(AXIOM_TIME);
        let limits = Limits::default().with_timeout(Some(time));
        lf_prover::prove(self.logic.calculus(), &self.lemmas, schema, &limits).verdict
    }

    /// Says in the report what a refutation leaves open, and gives the status that follows.
    pub fn interpret(
        &mut self,
        question: &Question,
        comparison: &Comparison,
        report: &mut GoalReport,
        deadline: Instant,
    ) -> Result<Status> {
        let is_refuted =
            matches!(report.verdict, GoalVerdict::Refuted(_) | GoalVerdict::Exhausted(_));
        if let Some(globals) = question.globals.as_ref().filter(|_| is_refuted)
            && let Some(schema) = &globals.exact_if
            && !matches!(self.search(schema, deadline), GoalVerdict::Proved(_))
        {
            let reason = format!(
                "the goal has no derivation, but it states the global axioms only {} boxes deep",
                globals.depth
            );
            *report =
                GoalReport::new(report.goal.clone(), GoalVerdict::Open(Stop::Unsupported(reason)));
        }
        let assumed = |is_assumed: bool| is_assumed.then(|| "a lemma is assumed".to_owned());
        let (words, reason) = match &report.verdict {
            GoalVerdict::Proved(proved) => {
                let reason = assumed(!proved.assumes().is_empty());
                (["Theorem", "Unsatisfiable"], reason.or(comparison.unsound.clone()))
            }
            GoalVerdict::Refuted(_) | GoalVerdict::Exhausted(_) => {
                let cut = self.cut(deadline)?;
                report.cut = Some(cut);
                let reason = assumed(!report.assumes.is_empty()).or(comparison.incomplete.clone());
                let mut reason = reason.or(without_cut(cut));
                if let Some(system) = question.system.as_ref().filter(|_| reason.is_none()) {
                    reason = match question.is_first_order {
                        true => Some(self.mismatch(
                            system,
                            "was not shown to be complete for its quantifiers".into(),
                        )),
                        false => self.missing_rule(system, deadline)?,
                    };
                }
                (["CounterSatisfiable", "Satisfiable"], reason)
            }
            GoalVerdict::Open(Stop::Timeout) => (["Timeout"; 2], None),
            GoalVerdict::Open(Stop::Memory) => (["MemoryOut"; 2], None),
            _ => (["GaveUp"; 2], None),
        };
        let word = words[usize::from(question.is_satisfiability)];
        Ok(Status { word: if reason.is_some() { "GaveUp" } else { word }, reason })
    }

    fn cut(&mut self, deadline: Instant) -> Result<CutStatus> {
        if let Some(known) = self.cut {
            return Ok(known);
        }
        let (logic, lemmas) = (self.logic, &self.lemmas);
        let deadline = Some(deadline.min(Instant::now() + self.claim_time));
        let found =
            self.context.pool()?.install(|| lf_analysis::decide_cut(logic, lemmas, deadline));
        Ok(*self.cut.insert(found.map_err(|error| explain(logic, error))?))
    }

    /// What completeness needs beside cut and the axioms, if the calculus is not known to have it.
    fn missing_rule(&self, system: &System, deadline: Instant) -> Result<Option<String>> {
        let logic = self.logic;
        let lack = |rule| Ok(Some(self.mismatch(system, format!("was not shown to admit {rule}"))));
        if !lf_prover::has_set_contexts(logic.calculus(), &self.lemmas) {
            return lack("weakening and contraction");
        }
        let Some(statement) = system.necessitation(logic) else { return Ok(None) };
        let mut options = Options::default();
        options.deadline = Some(deadline.min(Instant::now() + self.claim_time));
        let decide = || lf_analysis::decide_statement(logic, statement, &options);
        let report = self.context.pool()?.install(decide).map_err(|error| explain(logic, error))?;
        let is_proved =
            |it: &lf_report::Outcome| it.requested && matches!(it.verdict, Verdict::Proved(_));
        if report.results.iter().any(is_proved) { Ok(None) } else { lack("necessitation") }
    }
}

fn without_cut(cut: CutStatus) -> Option<String> {
    let standing = match cut {
        CutStatus::Proved => return None,
        CutStatus::Refuted => "fails",
        _ => "is not proved",
    };
    Some(format!("there is no derivation without cut, and cut {standing}"))
}
