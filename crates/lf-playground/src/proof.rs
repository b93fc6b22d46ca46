//! The derivation in the goal box. It is a proof file, and each edit gives another.

use crate::problem::Problem;
use crate::{Answer, Bench};
use lf_driver::Searches;
use lf_eliminate::{Draft, Outline, Position};
use lf_html::Fragments;
use lf_kernel::{Item, Reason, Sequent, Step};
use lf_logic::{Error, Logic};
use lf_report::GoalVerdict;
use lf_report::view::{self, Limits};
use serde_json::{Value, json};

pub(crate) fn unfinished() -> Error {
    Error::new("the derivation has open branches")
}

pub(crate) fn step_at<'d>(draft: &'d Draft, at: usize) -> Result<&'d Step, Error> {
    draft.steps().nth(at).ok_or_else(|| Error::new("the derivation has no such step"))
}

fn is_open(step: &Step) -> bool {
    matches!(step.reason, Reason::Fact(_))
}

impl Bench {
    pub(crate) fn outline(&self, proof: &str) -> Result<Outline, Error> {
        Outline::parse(&self.logic, "proof", proof)
    }

    /// The logic that `work` is given prints abbreviations where the goal has them.
    pub(crate) fn with_draft<T>(
        &mut self,
        proof: &str,
        work: impl FnOnce(&mut Searches, &Logic, &Draft) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let outline = self.outline(proof)?;
        let logic = self.logic.for_goal(outline.goal());
        let draft = Draft::read(&logic, &outline, &mut self.searches)?;
        work(&mut self.searches, &logic, &draft)
    }

    pub(crate) fn proof(&mut self, proof: &str) -> Answer {
        let known = self.logic.warnings().len();
        self.with_draft(proof, |_, logic, draft| {
            let mut html = Fragments::new(logic, "");
            let step = |step: &Step| {
                let (by, name) = match &step.reason {
                    Reason::Fact(_) => ("open", ""),
                    Reason::Rule(name) => ("rule", &**name),
                    Reason::Lemma(name) => ("lemma", &**name),
                };
                let pieces = pieces(&mut html, &step.sequent);
                json!({"by": by, "name": name, "premises": step.premises, "piecesHtml": pieces})
            };
            let warnings = logic.warnings().iter().skip(known).cloned().map(Problem::from);
            Ok(json!({
                "steps": draft.steps().map(step).collect::<Value>(),
                "isChecked": draft.checked()?.is_some(),
                "warnings": warnings.collect::<Vec<_>>(),
            }))
        })
    }

    pub(crate) fn reopen(&mut self, proof: &str, at: usize) -> Answer {
        self.with_draft(proof, |_, _, draft| {
            step_at(draft, at)?;
            Ok(draft.reopened(at)?.into())
        })
    }

    /// The proof with the branches that the prover could finish, and its word on the others.
    pub(crate) fn finish(&mut self, proof: &str, only: Option<usize>) -> Answer {
        self.with_draft(proof, |searches, logic, draft| {
            let mut html = Fragments::new(logic, "finish-");
            let (mut derivations, mut failures) = (Vec::new(), Vec::new());
            let is_wanted =
                |&(at, step): &(usize, &Step)| only.map_or(is_open(step), |own| own == at);
            for (at, step) in draft.steps().enumerate().filter(is_wanted) {
                let report = searches.goal(&step.sequent)?;
                if let GoalVerdict::Proved(proved) = report.verdict {
                    derivations.push((at, proved));
                    continue;
                }
                let argument = view::goal(&report, &Limits::WINDOW);
                failures.push(json!({
                    "verdict": argument.status.word(),
                    "sequentHtml": html.text(&argument.statement),
                    "evidenceHtml": html.evidence(&argument),
                }));
            }
            let finished = match derivations.is_empty() {
                true => proof.to_owned(),
                false => draft.with_derivations(&derivations)?,
            };
            Ok(json!({"proof": finished, "failures": failures}))
        })
    }
}

/// The markup of a sequent, cut so that every second piece is one of its formulas.
fn pieces(html: &mut Fragments, sequent: &Sequent) -> Vec<String> {
    let whole = html.sequent(sequent);
    aligned(html, sequent, &whole).unwrap_or_else(|| vec![whole])
}

/// Prints the sequent with a mark for each formula, to learn what stands between them.
fn aligned(html: &mut Fragments, sequent: &Sequent, mut rest: &str) -> Option<Vec<String>> {
    let (positions, mut marked) = (Position::all(sequent), sequent.clone());
    positions.iter().for_each(|position| position.put_mark(&mut marked));
    let (frame, mark) = (html.sequent(&marked), html.item(&Item::Formula(Position::mark())));
    let (mut between, mut pieces) = (frame.split(&mark), Vec::new());
    for position in positions {
        let before = between.next()?;
        rest = rest.strip_prefix(before)?;
        let bare = html.item(&Item::Formula(position.term(sequent)));
        let formula = [format!("({bare})"), bare].into_iter().find(|own| rest.starts_with(own))?;
        rest = &rest[formula.len()..];
        pieces.extend([before.to_owned(), formula]);
    }
    pieces.push(rest.to_owned());
    Some(pieces)
}
