//! The lemmas and rules that a reader takes for granted, recognised by their schemas.

use super::claims::cited;
use super::{Span, Text, counted, listed, text};
use lf_kernel::{Calculus, Claim, Formula, Item, Lemma, Name, Proved, Rule, Sequent, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Weakening,
    Contraction,
    Inversion,
}

/// So many lemmas with one role are not named one by one.
const MANY: usize = 3;

impl Role {
    pub(crate) fn of_claim(calculus: &Calculus, claim: &Claim) -> Option<Role> {
        let inverts = |rule: &Rule| {
            claim.premises == std::slice::from_ref(&rule.conclusion)
                && rule.premises.contains(&claim.conclusion)
        };
        let inversion = calculus.rules().iter().any(inverts).then_some(Role::Inversion);
        inversion.or_else(|| Role::structural(calculus, &claim.premises, &claim.conclusion))
    }

    /// Weakening only adds arbitrary items, and contraction only drops copies of such items.
    pub(crate) fn structural(
        calculus: &Calculus,
        premises: &[Sequent],
        conclusion: &Sequent,
    ) -> Option<Role> {
        let [premise] = premises else { return None };
        let after = calculus.occurrences(conclusion);
        let (mut added, mut dropped) = (after.clone(), Vec::new());
        for item in calculus.occurrences(premise) {
            match added.iter().position(|other| *other == item) {
                Some(at) => _ = added.swap_remove(at),
                None => dropped.push(item),
            }
        }
        let role = match (added.is_empty(), dropped.is_empty()) {
            (false, true) => Role::Weakening,
            (true, false) if dropped.iter().all(|item| after.contains(item)) => Role::Contraction,
            _ => return None,
        };
        let mut terms = added.iter().chain(&dropped).map(|own| &own.1).filter_map(Item::term);
        terms.all(is_arbitrary).then_some(role)
    }
}

/// Such as `A`, `?A` or `x : A`, and unlike `⊤` or `A ∧ B`.
fn is_arbitrary(term: &Formula) -> bool {
    match term.view() {
        View::Leaf(..) => true,
        View::Connective(_, [inner]) => is_arbitrary(inner),
        View::Form(_, parts) => parts.iter().all(is_arbitrary),
        _ => false,
    }
}

/// The lemmas of a proof, as "CL, weakening and 11 inversions".
pub(crate) fn short_list(proved: &Proved) -> Text {
    let (names, known) = (cited(proved), proved.lemmas().iter().map(Lemma::claim));
    let role = |name: &Name| {
        Role::of_claim(proved.calculus(), known.clone().find(|claim| claim.name == *name)?)
    };
    let roles: Vec<Option<Role>> = names.iter().map(|name| role(name)).collect();
    let count = |role: Role| roles.iter().filter(|own| **own == Some(role)).count();
    let named = names.iter().zip(&roles).filter(|(_, role)| role.is_none_or(|r| count(r) < MANY));
    let families = [Role::Weakening, Role::Contraction, Role::Inversion].into_iter();
    let families = families.filter(|&role| count(role) >= MANY).map(|role| match role {
        Role::Weakening => text!["weakening"],
        Role::Contraction => text!["contraction"],
        Role::Inversion => text![counted(count(role), "inversion")],
    });
    listed(named.map(|(&name, _)| text![Span::Claim(name.clone())]).chain(families))
}
