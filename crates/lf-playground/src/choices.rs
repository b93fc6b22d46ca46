//! The rules that apply to a sequent of the goal box, and what each leaves to the user.

use crate::problem::Problem;
use crate::proof::step_at;
use crate::request::{Choice, Site, Source};
use crate::{Answer, Bench};
use lf_analysis::Analysis;
use lf_driver::Searches;
use lf_eliminate::{Draft, Move, Moves, Position, Share};
use lf_html::Fragments;
use lf_kernel::{Claim, Item, Rule, Sequent, Sort, Variable};
use lf_logic::{Ascii, Error, Logic};
use lf_report::view::{self, Span, Status};
use serde_json::{Value, json};

/// The rules or proved claims of a source, and a sentence on each claim that is not proved.
fn schemas(
    searches: &mut Searches,
    logic: &Logic,
    source: Source,
) -> Result<(Vec<Claim>, Vec<String>), Problem> {
    let kinds: &[Analysis] = match source {
        Source::Rules => {
            return Ok((logic.calculus().rules().iter().map(Rule::as_claim).collect(), Vec::new()));
        }
        Source::Cuts => &[Analysis::Cut],
        Source::Lemmas => &[Analysis::Identity, Analysis::Admissible],
    };
    let (mut proved, mut notes) = (Vec::new(), Vec::new());
    let mut html = Fragments::new(logic, "");
    for &kind in kinds {
        let report = searches.decide(kind)?;
        for row in view::rows(logic, report).iter().filter(|row| row.outcome.requested) {
            if row.status == Status::Proved {
                proved.push(row.outcome.statement.claim.clone());
            } else if source == Source::Cuts {
                let verdict = Span::Words(format!(" is {}: ", row.status.word()));
                let lead = vec![Span::Claim(row.name.clone()), verdict];
                notes.push(html.text(&view::Text([lead, row.detail.0.clone()].concat())));
            }
        }
        notes.extend(view::remarks(report).iter().map(|remark| html.text(remark)));
    }
    // The plain cut comes before one with numbers of copies.
    let has_counts = |own: &Variable| own.sort == Sort::Count;
    proved.sort_by_key(|claim| Sequent::variables(claim.sequents()).iter().any(has_counts));
    Ok((proved, notes))
}

fn moves<'a>(
    logic: &'a Logic,
    draft: &'a Draft,
    site: &Site,
    schema: &'a Claim,
) -> Result<Moves<'a>, Problem> {
    let goal = &step_at(draft, site.step)?.sequent;
    let position = site.formula.and_then(|at| Position::all(goal).into_iter().nth(at));
    Ok(Moves::of(logic, schema, goal, position.as_ref())?)
}

fn sequents(html: &mut Fragments, sequents: &[Sequent]) -> Vec<String> {
    sequents.iter().map(|sequent| html.sequent(sequent)).collect()
}

impl Bench {
    pub(crate) fn rules(&mut self, site: &Site) -> Answer {
        self.with_draft(&site.proof, |searches, logic, draft| {
            let (schemas, notes) = schemas(searches, logic, site.source)?;
            let (mut html, mut offers) = (Fragments::new(logic, ""), Vec::new());
            for schema in &schemas {
                let Moves { moves, are_more, has_principal, .. } =
                    moves(logic, draft, site, schema)?;
                let is_plain = match &moves[..] {
                    [] => continue,
                    [only] => only.unknowns().is_empty() && only.shares().iter().all(is_forced),
                    _ => false,
                };
                let premises =
                    moves.iter().map(|own| Ok(sequents(&mut html, &own.premises(&[], &[])?)));
                offers.push(json!({
                    "name": &*schema.name,
                    "waysHtml": premises.collect::<Result<Vec<_>, Error>>()?,
                    "premisesHtml": sequents(&mut html, &schema.premises),
                    "conclusionHtml": html.sequent(&schema.conclusion),
                    "areMore": are_more,
                    "hasPrincipal": has_principal,
                    "isPlain": is_plain,
                }));
            }
            Ok(json!({"offers": offers, "notesHtml": notes}))
        })
    }

    /// What can be chosen and the premises so far. Once nothing is missing, the next proof too.
    pub(crate) fn choose(&mut self, site: &Site, choice: &Choice) -> Answer {
        self.with_draft(&site.proof, |searches, logic, draft| {
            let gone = || Error::new(format!("`{}` does not apply here", choice.name));
            let schemas = schemas(searches, logic, site.source)?.0;
            let schema = schemas.iter().find(|own| *own.name == choice.name).ok_or_else(gone)?;
            let moves = moves(logic, draft, site, schema)?.moves;
            let chosen = moves.get(choice.way).ok_or_else(gone)?;
            let (mut html, unknowns) = (Fragments::new(logic, ""), chosen.unknowns());
            let text = |(at, unknown): (usize, &Variable)| {
                let typed = choice.values.get(at).map(|own| own.trim()).filter(|own| !own.is_empty());
                typed.or(usual_value(unknown))
            };
            let texts: Vec<_> = unknowns.iter().enumerate().map(text).collect();
            let (premises, problem) = match chosen.premises(&choice.contexts, &texts) {
                Ok(premises) => (premises, None),
                Err(error) => {
                    let untyped = chosen.premises(&choice.contexts, &[]);
                    (untyped.or_else(|_| chosen.premises(&[], &[]))?, Some(Problem::from(error)))
                }
            };
            let is_complete = problem.is_none() && texts.iter().all(Option::is_some);
            let next = || draft.with_inference(site.step, &schema.name, premises.clone());
            Ok(json!({
                "shares": chosen.shares().iter().map(|own| share(&mut html, schema, own)).collect::<Value>(),
                "unknowns": unknowns.iter().map(|own| unknown(&mut html, logic, chosen, own)).collect::<Value>(),
                "premisesHtml": sequents(&mut html, &premises),
                "problem": problem,
                "proof": is_complete.then(next).transpose()?,
            }))
        })
    }
}

fn is_forced(share: &Share) -> bool {
    share.contexts.len() < 2
}

/// What an empty field means, if anything.
fn usual_value(unknown: &Variable) -> Option<&'static str> {
    match unknown.sort {
        Sort::Count => Some("1"),
        Sort::Context | Sort::Optional => Some(""),
        _ => None,
    }
}

/// Each context comes with the premises that have it.
fn share(html: &mut Fragments, schema: &Claim, share: &Share) -> Value {
    let context = |context: &Item| {
        let has =
            |&at: &usize| context.collector().is_some_and(|own| schema.premises[at].mentions(own));
        let premises: Vec<usize> = (0..schema.premises.len()).filter(has).collect();
        json!({"nameHtml": html.item(context), "premises": premises})
    };
    let contexts: Value = share.contexts.iter().map(context).collect();
    json!({"memberHtml": html.item(&Item::Formula(share.member.clone())), "contexts": contexts})
}

fn unknown(html: &mut Fragments, logic: &Logic, chosen: &Move, unknown: &Variable) -> Value {
    let mut ascii = logic.notation().printer(Ascii);
    let candidate =
        |term| json!({"typed": ascii.formula(&term), "shownHtml": html.item(&Item::Formula(term))});
    let candidates: Value = chosen.candidates(unknown).into_iter().map(candidate).collect();
    json!({
        "nameHtml": html.item(&Item::Formula(unknown.clone().into())),
        "range": lf_logic::describe(logic, unknown),
        "usual": usual_value(unknown),
        "candidates": candidates,
    })
}
