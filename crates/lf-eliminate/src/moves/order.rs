//! Keeps the members of a multiset where the reader last saw them.

use lf_kernel::{Formula, Item, Sequent, View};

/// The premise, in the order of the conclusion: `p, q & r, s` gives `p, q, r, s`.
pub(super) fn like(premise: &Sequent, conclusion: &Sequent) -> Sequent {
    let zone = |(new, old): (&Vec<Item>, &Vec<Item>)| {
        let [new, old] = [new, old].map(|own| own.iter().map(Item::to_member).collect::<Vec<_>>());
        multiset(&new, &old).iter().map(Item::from_member).collect()
    };
    Sequent(premise.0.iter().zip(&conclusion.0).map(zone).collect())
}

fn is_same_form(new: &Formula, old: &Formula) -> bool {
    matches!((new.view(), old.view()), (View::Form(one, _), View::Form(other, _)) if one == other)
}

fn term(new: &Formula, old: &Formula) -> Formula {
    let parts = || new.parts().iter().zip(old.parts()).map(|(new, old)| term(new, old)).collect();
    match (new.view(), old.view()) {
        (View::Multiset(own), View::Multiset(old)) => new.with_parts(multiset(own, old)),
        (View::List(own), View::List(old)) if own.len() == old.len() => new.with_parts(parts()),
        _ if is_same_form(new, old) => new.with_parts(parts()),
        _ => new.clone(),
    }
}

/// A member that is new takes the place of one that is gone, or else comes last.
fn multiset(new: &[Formula], old: &[Formula]) -> Vec<Formula> {
    let mut free: Vec<usize> = (0..old.len()).collect();
    let take = |free: &mut Vec<usize>, fits: &dyn Fn(&Formula) -> bool| {
        Some(free.remove(free.iter().position(|&at| fits(&old[at]))?))
    };
    let kept: Vec<_> = new.iter().map(|own| take(&mut free, &|other| other == own)).collect();
    let vacated = free.first().copied().unwrap_or(old.len());
    let place = |(own, kept): (&Formula, Option<usize>)| {
        let at = kept.or_else(|| take(&mut free, &|other| is_same_form(own, other)));
        at.map_or((vacated, own.clone()), |at| (at, term(own, &old[at])))
    };
    let mut placed: Vec<_> = new.iter().zip(kept).map(place).collect();
    placed.sort_by_key(|own| own.0);
    placed.into_iter().map(|own| own.1).collect()
}
