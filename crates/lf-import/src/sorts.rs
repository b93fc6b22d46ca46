//! What each sort of a module is for.

use crate::module::Module;
use std::collections::{BTreeMap, BTreeSet};

/// The place of a sort among those that L-Framework declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Atom,
    Formula,
    Multiset,
    Sequent,
    Other,
}

const BUILT_IN: [(&str, &str); 4] =
    [("Prop", "Formula"), ("Formula", "MSFormula"), ("SSequent", "LNS"), ("LNS", "Sequent")];

/// For each sort, all those above it.
pub(crate) struct Sorts<'a>(BTreeMap<&'a str, BTreeSet<&'a str>>);

impl<'a> Sorts<'a> {
    pub fn of(module: &Module<'a>) -> Sorts<'a> {
        let mut parents: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for &(lower, upper) in BUILT_IN.iter().chain(&module.subsorts) {
            parents.entry(lower).or_default().push(upper);
        }
        let ancestors = |sort: &'a str| {
            let (mut found, mut pending) = (BTreeSet::new(), vec![sort]);
            while let Some(next) = pending.pop() {
                pending.extend(
                    parents.get(next).into_iter().flatten().filter(|upper| found.insert(**upper)),
                );
            }
            (sort, found)
        };
        Sorts(parents.keys().copied().map(ancestors).collect())
    }

    pub fn is_below(&self, lower: &str, upper: &str) -> bool {
        lower == upper || self.0.get(lower).is_some_and(|above| above.contains(upper))
    }

    pub fn class(&self, sort: &str) -> Class {
        let tops = [
            ("Prop", Class::Atom),
            ("Formula", Class::Formula),
            ("MSFormula", Class::Multiset),
            ("Sequent", Class::Sequent),
        ];
        tops.into_iter().find(|(top, _)| self.is_below(sort, top)).map_or(Class::Other, |top| top.1)
    }
}
