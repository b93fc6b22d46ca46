//! Deals the members of a sequent out to the context variables of a rule.

use super::Style;
use super::lines::Application;
use super::structural::{bind_passed, ways};
use crate::bag;
use crate::pattern::Bindings;
use crate::schema::{Schema, Spread};
use crate::sketch::{Fit, Sketch, Workspace};
use crate::terms::Member;
use crate::theory::Change;
use std::cmp::Reverse;

/// In a longer sequent, a rule discards the idle members that it can. One that copies a context
/// would otherwise double them each time.
const ROOMY: usize = 24;

/// The instance of the sketch's last rule that comes nearest to concluding `sequent`.
pub(super) fn deal(
    space: &mut Workspace,
    style: Style,
    sketch: &Sketch,
    (sequent, sorted): (&[Member], &[Member]),
) -> Application {
    let schema = &space.theory.schemas[sketch.schema];
    let mut bindings = sketch.bindings.clone();
    bind_passed(&space.terms, &schema.conclusion, sequent, &mut bindings);
    if let Fit::Given(contexts) = &sketch.fit {
        return Application { schema: sketch.schema, bindings, contexts: contexts.to_vec() };
    }
    let mut hands = needs(space, sketch, &bindings, sorted);
    let mut spare = bag::minus(sorted, &schema.conclusion.formulas(&mut space.terms, &bindings));
    for hand in &mut hands {
        let mut lacking = bag::minus(hand, &spare);
        spare = bag::minus(&spare, hand);
        // A premise that goes without a member is searched for again, and may do without it.
        lacking.retain(|&member| ways(space, style, Change::Contraction, member).next().is_none());
        if !lacking.is_empty() {
            *hand = bag::minus(hand, &lacking);
        }
    }
    for member in spare {
        if let Some(spread) = taker(space, schema, sketch, member, sorted.len() > ROOMY) {
            hands[spread.context].push(member);
        }
    }
    let mut contexts = vec![Vec::new(); hands.len()];
    for spread in schema.conclusion.spreads() {
        hands[spread.context].sort_unstable();
        let members = bag::without(sequent, &bag::minus(sorted, &hands[spread.context]));
        contexts[spread.context] =
            members.into_iter().filter_map(|member| spread.inner(&space.terms, member)).collect();
    }
    Application { schema: sketch.schema, bindings, contexts }
}

/// For each context variable, the members of the sequent that the premises need it to hold.
fn needs(
    space: &mut Workspace,
    sketch: &Sketch,
    bindings: &Bindings,
    sorted: &[Member],
) -> Vec<Vec<Member>> {
    let schema = &space.theory.schemas[sketch.schema];
    let mut hands = vec![Vec::new(); schema.contexts.len()];
    for (premise, &above) in schema.premises.iter().zip(&sketch.premises) {
        let added = premise.formulas(&mut space.terms, bindings);
        let mut wanted = bag::minus(&space.sketch(above).core, &added);
        for to in premise.spreads() {
            let Some(from) = schema.source(to.context) else { continue };
            let (mut hand, stays) = (Vec::new(), from == to);
            wanted.retain(|&member| {
                let Some(inner) = to.inner(&space.terms, member) else { return true };
                let source = if stays { member } else { from.outer(&mut space.terms, inner) };
                let is_here = sorted.binary_search(&source).is_ok();
                hand.extend(is_here.then_some(source));
                !is_here
            });
            hand.sort_unstable();
            hands[to.context] = bag::union(&hands[to.context], &hand);
        }
    }
    hands
}

/// Where a member goes that no premise needs. With `None` it is weakened away here.
fn taker<'a>(
    space: &Workspace,
    schema: &'a Schema,
    sketch: &Sketch,
    member: Member,
    is_crowded: bool,
) -> Option<&'a Spread> {
    let has_way = |style| ways(space, style, Change::Weakening, member).next().is_some();
    let fits = |spread: &&Spread| {
        let premises = schema.premises.iter().zip(&sketch.premises);
        let mut receivers = premises.filter(|(premise, _)| premise.mentions(spread.context));
        spread.inner(&space.terms, member).is_some()
            && receivers.all(|(_, &above)| {
                !has_way(Style::Plain) && (space.sketch(above).absorbs() || has_way(Style::Shared))
            })
    };
    let goes_on = |spread: &Spread| schema.premises.iter().any(|p| p.mentions(spread.context));
    let spreads = schema.conclusion.spreads().filter(fits);
    spreads.min_by_key(|spread| (is_crowded && goes_on(spread), Reverse(spread.prefix.len())))
}
