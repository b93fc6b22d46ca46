//! The table of classes, and which of them are whole types.

use super::{ATOM, Base, Constructor, FORMULA, Language, Members, Range, Row, Symbol};
use crate::names::{Scope, class_stem};
use lf_kernel::{Class, Head, Holds};
use std::collections::BTreeSet;

impl Language<'_> {
    pub(super) fn add_rows(&mut self) {
        let grammar = self.grammar();
        let row = |class, within| Row {
            class: Some(class),
            within,
            predicate: None,
            productions: Vec::new(),
            embedded: None,
        };
        for class in
            grammar.classes().filter(|&own| own != Class::NOTHING && !grammar.is_names(own))
        {
            let is_atomic = class != Class::FORMULA && grammar.includes(grammar.atoms(), class);
            let plain = if is_atomic { ATOM } else { FORMULA };
            self.rows.push(row(class, self.structures.get(&class).copied().unwrap_or(plain)));
        }
        // Without connectives the formulas are the atoms, but the two are still different types.
        if grammar.atoms() == Class::FORMULA {
            self.rows.push(row(Class::FORMULA, ATOM));
        }
        for at in 0..self.rows.len() {
            let Row { class: Some(class), within, .. } = self.rows[at] else { continue };
            let inner = match within {
                ATOM => Class::NOTHING,
                FORMULA => grammar.meet(class, grammar.atoms()),
                _ => grammar.meet(class, Class::FORMULA),
            };
            let is_inner = |row: &Row| row.class == Some(inner) && row.within != within;
            self.rows[at].embedded = self.rows.iter().position(is_inner);
            self.rows[at].productions = self.productions(class);
        }
    }

    fn productions(&self, class: Class) -> Vec<(Symbol, Vec<Range>)> {
        let range = |&(holds, class): &(Holds, Class)| Range {
            holds: if holds == Holds::Abstraction { Holds::One } else { holds },
            members: self.members(class),
        };
        let mut of_atom = vec![Range::one(Members::Numbers)];
        of_atom.extend(
            self.has_terms().then_some(Range { holds: Holds::List, members: Members::Names(0) }),
        );
        let production = |own: &lf_kernel::Production| {
            let arguments = match own.head {
                Head::Atom(..) => of_atom.clone(),
                _ => own.arguments.iter().map(range).collect(),
            };
            Some((self.constructor(&own.head)?.1.symbol?, arguments))
        };
        self.grammar().productions(class).iter().filter_map(production).collect()
    }

    /// The productions of a row that its embedded row lacks, each with its constructor.
    pub(crate) fn own_productions(&self, row: usize) -> Vec<(&Constructor, &[Range])> {
        let constructors = &self.types[self.rows[row].within].constructors;
        let with_constructor = |symbol| constructors.iter().find(|own| own.symbol == Some(symbol));
        let productions = self.rows[row].productions.iter();
        productions
            .filter_map(|(symbol, own)| Some((with_constructor(*symbol)?, &own[..])))
            .collect()
    }

    /// Whether a row has all values of its type, if those without a predicate have.
    fn is_whole(&self, row: usize) -> bool {
        let fills = |range: Range, base: Base| {
            let has_members = range.members != Members::Nothing;
            has_members && self.predicate(range).is_none() && self.slot(range).base == base
        };
        let productions = self.own_productions(row);
        let has = |wanted: &Constructor| match (wanted.symbol, self.rows[row].embedded) {
            (None, inner) => inner
                .is_some_and(|own| fills(Range::one(Members::Row(own)), wanted.arguments[0].base)),
            _ => productions.iter().any(|(own, ranges)| {
                own.symbol == wanted.symbol
                    && ranges
                        .iter()
                        .zip(&own.arguments)
                        .all(|(&range, slot)| fills(range, slot.base))
            }),
        };
        let constructors = &self.types[self.rows[row].within].constructors;
        constructors.iter().all(has)
            && productions.len() == constructors.iter().filter(|own| own.symbol.is_some()).count()
    }

    pub(super) fn name_predicates(&mut self) {
        let mut scope = Scope::default();
        let is_due = |own: &Self, at: usize| own.rows[at].predicate.is_none() && !own.is_whole(at);
        while let Some(at) = (0..self.rows.len()).find(|&at| is_due(self, at)) {
            let stem = match self.rows[at].class {
                Some(class) => class_stem(self.grammar().name(class)),
                None => self.types[self.rows[at].within].stem.clone(),
            };
            self.rows[at].predicate = Some(scope.fresh(format!("is_{stem}")));
        }
    }

    /// Some rows and all that they refer to, grouped so that each group needs only itself and
    /// those before it.
    pub(crate) fn families(&self, wanted: &BTreeSet<usize>) -> Vec<Vec<usize>> {
        let below = |row: usize| {
            let (mut found, mut pending) = (BTreeSet::new(), vec![row]);
            while let Some(row) = pending.pop() {
                if found.insert(row) {
                    pending.extend(self.rows[row].embedded);
                    let ranges = self.own_productions(row).into_iter().flat_map(|own| own.1);
                    pending.extend(ranges.filter_map(|range| range.members.row()));
                }
            }
            found
        };
        let needs: Vec<BTreeSet<usize>> = (0..self.rows.len()).map(below).collect();
        let mut rows: Vec<usize> = wanted.iter().flat_map(|&row| &needs[row]).copied().collect();
        rows.sort_by_key(|&row| (needs[row].len(), &needs[row], row));
        rows.dedup();
        rows.chunk_by(|&a, &b| needs[a] == needs[b]).map(<[usize]>::to_vec).collect()
    }
}

impl Members {
    pub(crate) fn row(self) -> Option<usize> {
        if let Members::Row(row) = self { Some(row) } else { None }
    }
}
