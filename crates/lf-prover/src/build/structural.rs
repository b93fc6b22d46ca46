//! The weakenings and contractions between a sequent and the conclusion of a rule.

use super::Style;
use super::lines::Application;
use crate::bag;
use crate::pattern::{Bindings, Pattern};
use crate::schema::Form;
use crate::sketch::Workspace;
use crate::terms::{Member, Terms};
use crate::theory::{Change, Structural, Subject};

/// Up to this many members are changed one at a time by a rule, even if a lemma takes them at once.
const FEW: usize = 3;

/// The rules and lemmas of this style that can change a member.
pub(super) fn ways<'a>(
    space: &'a Workspace,
    style: Style,
    change: Change,
    member: Member,
) -> impl Iterator<Item = &'a Structural> + Clone {
    space.theory.ways(change).filter(move |way| {
        (style == Style::Shared || space.theory.schemas[way.schema].is_rule())
            && way.covers(&space.terms, member)
    })
}

/// Goes one step up from `sequent`, removing (by weakening) or doubling (by contraction) some of the
/// sorted `members`, which it takes off that list. Returns the step and its premise.
pub(super) fn climb(
    space: &Workspace,
    style: Style,
    change: Change,
    members: &mut Vec<Member>,
    sequent: &[Member],
) -> Option<(Application, Vec<Member>)> {
    let first = *members.first()?;
    let mut ways = ways(space, style, change, first);
    let batch = |way: &Structural| {
        let mut batch = members.clone();
        batch.retain(|&member| way.covers(&space.terms, member));
        if change == Change::Contraction {
            batch.dedup();
        }
        batch
    };
    let is_single = |way: &&Structural| matches!(way.subject, Subject::Formula(_));
    let at_once = ways.clone().find(|way| !is_single(way)).map(|way| (way, batch(way)));
    let few = |way: &Structural| if space.theory.schemas[way.schema].is_rule() { FEW } else { 1 };
    let (way, batch) = match (ways.find(is_single), at_once) {
        (Some(single), Some((way, batch))) if batch.len() > few(single) => (way, batch),
        (Some(single), _) => (single, vec![first]),
        (None, at_once) => at_once?,
    };
    let frame = bag::without(sequent, &batch);
    let application = apply(space, way, &frame, &batch);
    let above = match change {
        Change::Weakening => frame,
        Change::Contraction => [sequent, &batch[..]].concat(),
    };
    *members = bag::minus(members, &batch);
    Some((application, above))
}

fn apply(space: &Workspace, way: &Structural, frame: &[Member], batch: &[Member]) -> Application {
    let (schema, terms) = (&space.theory.schemas[way.schema], &space.terms);
    let mut bindings = schema.unbound();
    bind_passed(terms, &schema.conclusion, frame, &mut bindings);
    let mut contexts = vec![Vec::new(); schema.contexts.len()];
    for spread in schema.conclusion.spreads() {
        let members = if way.subject == Subject::Context(spread.context) { batch } else { frame };
        contexts[spread.context] = members.iter().filter_map(|&m| spread.inner(terms, m)).collect();
    }
    if let Subject::Formula(slot) = way.subject {
        bindings[slot] = terms.strip(&way.prefix, terms.term(batch[0]));
    }
    Application { schema: way.schema, bindings, contexts }
}

/// Binds the variables that only hand on a one-formula zone.
pub(super) fn bind_passed(
    terms: &Terms,
    conclusion: &Form,
    sequent: &[Member],
    bindings: &mut Bindings,
) {
    for (zone, pattern) in conclusion.patterns() {
        if let Pattern::Passed(slot) = pattern {
            let held = sequent.iter().rfind(|&&member| terms.zone(member) == zone);
            bindings[*slot] = held.map(|&member| terms.term(member));
        }
    }
}
