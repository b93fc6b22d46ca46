//! Unification of sequents with copies. `A^n` is unified as a context variable, and then each part
//! of its value must turn out to be copies of `A`.

use lf_kernel::Sort;
use lf_logic::Encoding;
use rw_core::{Fresh, Result, Substitution, Term, Var};

/// `formula^count`, for which `context` stands.
struct Opened {
    context: Var,
    formula: Term,
    count: Var,
}

/// A complete set of unifiers of two sequents in which no context or count occurs twice.
pub(super) fn unify(
    encoding: &Encoding,
    sides: [&Term; 2],
    fresh: &mut Fresh,
) -> Result<Vec<Substitution>> {
    let mut opened = Vec::new();
    let [left, right] = sides.map(|side| open(encoding, side, fresh, &mut opened));
    let mut pending = encoding.signature().unify(&[(left, right)], fresh)?;
    if opened.is_empty() {
        return Ok(pending);
    }
    pending.reverse();
    let mut settled = Vec::new();
    while let Some(mut unifier) = pending.pop() {
        let value = |copies: &Opened| {
            encoding.tidy_zone(&unifier.apply(encoding.signature(), &Term::var(copies.context)))
        };
        let stray = opened.iter().find_map(|copies| {
            let formula = unifier.apply(encoding.signature(), &copies.formula);
            let is_copy = |member| encoding.as_copies(member).map_or(member, |c| c.0) == &formula;
            let value = value(copies);
            let member = encoding.members(&value).iter().find(|&member| !is_copy(member))?.clone();
            Some((formula, member))
        });
        if let Some((formula, member)) = stray {
            let repairs = repairs(encoding, &formula, &member, fresh)?;
            pending
                .extend(repairs.iter().rev().map(|next| unifier.then(encoding.signature(), next)));
            continue;
        }
        let count =
            |copies: &Opened| (copies.count, encoding.count_of(encoding.members(&value(copies))));
        for (count, value) in opened.iter().map(count).collect::<Vec<_>>() {
            unifier.insert(count, value);
        }
        settled.push(unifier);
    }
    Ok(settled)
}

fn open(encoding: &Encoding, sequent: &Term, fresh: &mut Fresh, opened: &mut Vec<Opened>) -> Term {
    let mut members = sequent.args().iter().flat_map(|zone| encoding.members(zone));
    if members.all(|member| encoding.as_copies(member).is_none()) {
        return sequent.clone();
    }
    let mut replace = |member: &Term| {
        let (formula, count) = encoding.as_copies(member)?;
        let context = fresh.var(encoding.sort(Sort::Context));
        opened.push(Opened { context, formula: formula.clone(), count: count.as_var()? });
        Some(Term::var(context))
    };
    encoding.sequent_of(sequent.args().iter().map(|zone| {
        let members = encoding.members(zone).iter();
        encoding.zone(members.map(|member| replace(member).unwrap_or_else(|| member.clone())))
    }))
}

/// The ways in which a member becomes copies of a formula, or nothing.
fn repairs(
    encoding: &Encoding,
    formula: &Term,
    member: &Term,
    fresh: &mut Fresh,
) -> Result<Vec<Substitution>> {
    let signature = encoding.signature();
    let bind = |var: Option<Var>, value: Term| Substitution::from_iter(var.map(|var| (var, value)));
    if encoding.is_formula(member) {
        return signature.unify(&[(member.clone(), formula.clone())], fresh);
    }
    if let Some((copied, count)) = encoding.as_copies(member) {
        let mut repairs = signature.unify(&[(copied.clone(), formula.clone())], fresh)?;
        repairs.push(bind(count.as_var(), encoding.count_of([])));
        return Ok(repairs);
    }
    let (prefix, context) = encoding.peel(member);
    let nothing = bind(context.as_var(), encoding.zone([]));
    let any = Term::var(fresh.var(encoding.sort(Sort::Formula)));
    if context.sort() == encoding.sort(Sort::Optional) {
        return Ok(vec![bind(context.as_var(), any), nothing]);
    }
    let count = Term::var(fresh.var(encoding.sort(Sort::Count)));
    let copies = |copied| bind(context.as_var(), encoding.copies(copied, count.clone()));
    if let Some(copied) = encoding.strip(&prefix, formula) {
        return Ok(vec![copies(copied)]);
    }
    let fits =
        signature.unify(&[(encoding.under(&prefix, any.clone()), formula.clone())], fresh)?;
    let fitted = fits.iter().map(|fit| copies(any.clone()).then(signature, fit));
    Ok(fitted.chain([nothing]).collect())
}
