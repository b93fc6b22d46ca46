//! A certificate may call a variable anything, such as an atom `A`. So where a statement from one
//! does not read back as itself, its reader is told what each name stands for.

use super::Widths;
use lf_kernel::{Claim, Sequent, Sort};
use lf_logic::Logic;

/// Sequents wider than this are not read back.
const WIDEST: usize = 1 << 16;

/// What a reader needs to know besides the sequents of a claim, if anything.
pub(crate) fn caution(logic: &Logic, claim: &Claim) -> Option<String> {
    let mut widths = Widths::default();
    if claim.sequents().all(|sequent| widths.sequent(sequent) <= WIDEST) {
        let texts: Vec<String> = claim.sequents().map(|own| logic.notation().ascii(own)).collect();
        if logic.parse_schemas(&texts).is_ok_and(|read| read.iter().eq(claim.sequents())) {
            return None;
        }
    }
    // Finding the variables of a formula that shares its parts takes as long as printing it.
    if claim.sequents().any(|sequent| widths.sequent(sequent) > super::UNPRINTABLE) {
        return None;
    }
    let meanings = Sequent::variables(claim.sequents()).into_iter().map(|variable| {
        let meaning = match variable.sort {
            Sort::Letter | Sort::Atom => "any atom",
            Sort::Formula => "any formula",
            Sort::Optional => "at most one formula",
            Sort::Context => "any context",
            Sort::Count => "any number",
        };
        format!("`{}` is {meaning}", variable.name)
    });
    let meanings: Vec<String> = meanings.collect();
    Some(match (meanings.is_empty(), claim.premises.is_empty()) {
        (true, _) => "every name is an atom".to_owned(),
        (false, true) => format!("{}, any other name is an atom", meanings.join(", ")),
        (false, false) => meanings.join(", "),
    })
}
