//! Any instance of a rule can be had by pointing at a formula, and choosing.

use super::Proofs;
use crate::{Draft, Library, Move, Moves, Position};
use lf_kernel::{Reason, Sequent, Step, Substitution, Value};
use lf_logic::{Ascii, Logic};

/// The divisions of a move that are tried. A step with more is not looked for.
const DIVISIONS: usize = 64;

pub(super) fn can_be_chosen(
    logic: &Logic,
    proofs: &mut Proofs,
    draft: &Draft,
    step: &Step,
) -> Result<(), String> {
    let schema = match &step.reason {
        Reason::Rule(name) => logic.calculus().rule(name).unwrap().as_claim(),
        Reason::Lemma(name) => proofs.claim(name).unwrap().theorem().claim.clone(),
        Reason::Fact(_) => panic!("every leaf is named"),
    };
    let wanted: Vec<_> =
        step.premises.iter().map(|&at| draft.steps().nth(at).unwrap().sequent.clone()).collect();
    let positions = Position::all(&step.sequent);
    let can_point = !positions.is_empty() && !crate::position::principal(&schema).is_empty();
    let pointed = if can_point { positions.iter().map(Some).collect() } else { vec![None] };
    for position in pointed {
        let found = Moves::of(logic, &schema, &step.sequent, position).unwrap();
        if found.are_more || found.moves.iter().any(|own| may_give(logic, own, step, &wanted)) {
            return Ok(());
        }
    }
    Err(format!("no move of `{}` gives {}", schema.name, logic.notation().ascii(&step.sequent)))
}

fn may_give(logic: &Logic, own: &Move, step: &Step, wanted: &[Sequent]) -> bool {
    let mut printer = logic.notation().printer(Ascii);
    let text = |unknown| match &step.instance.0[&unknown] {
        Value::Formula(term) => printer.formula(term),
        Value::Context(items) => {
            items.iter().map(|own| printer.item(own)).collect::<Vec<_>>().join(", ")
        }
        Value::Count { constant, .. } => constant.to_string(),
    };
    let texts: Vec<String> = own.unknowns().into_iter().map(text).collect();
    let texts: Vec<_> = texts.iter().map(|text| Some(text.as_str())).collect();
    let sizes: Vec<usize> = own.shares().iter().map(|share| share.contexts.len()).collect();
    let divisions = sizes.iter().copied().fold(1, usize::saturating_mul);
    let gives = |mut number: usize| {
        let digit = |size: &usize| {
            let own = number % size;
            number /= size;
            own
        };
        let choices: Vec<usize> = sizes.iter().map(digit).collect();
        own.premises(&choices, &texts).is_ok_and(|given| is_variant(logic, step, &given, wanted))
    };
    divisions > DIVISIONS || (0..divisions).any(gives)
}

/// Whether the premises are the wanted ones, but for the names of eigenvariables.
fn is_variant(logic: &Logic, step: &Step, given: &[Sequent], wanted: &[Sequent]) -> bool {
    let (calculus, Reason::Rule(rule)) = (logic.calculus(), &step.reason) else {
        return given == wanted;
    };
    let (fresh, mut instance): (_, Substitution) =
        (calculus.eigenvariables(rule), step.instance.clone());
    instance.0.retain(|variable, _| !fresh.contains(variable));
    crate::terms::complete(calculus, &mut instance, fresh);
    let premises = &calculus.rule(rule).unwrap().premises;
    premises.iter().map(|premise| instance.sequent(calculus, premise)).eq(given.iter().cloned())
}
