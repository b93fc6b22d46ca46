//! Reads a whole text as a term, a statement or a list of conditions.

use super::parser::{ANYWHERE, Parser, Reading};
use crate::{Condition, Result, Sort, Term};

#[derive(Clone, Copy)]
enum Clause {
    Pair(fn(Term, Term) -> Condition, Reading, Reading),
    Sort(Reading, Sort),
}

impl Parser<'_> {
    pub fn whole_term(&mut self) -> Result<Term> {
        let readings = self.readings(0, ANYWHERE);
        let whole = readings.iter().copied().filter(|reading| reading.end == self.tokens.len());
        self.build(self.choose(whole.collect(), |&reading| vec![reading])?)
    }

    pub fn whole_statement(&mut self, arrow: &str) -> Result<(Term, Term, Vec<Condition>)> {
        let mut statements = Vec::new();
        for (left, right) in self.pairs(0, arrow) {
            if right.end == self.tokens.len() {
                statements.push((left, right, Vec::new()));
            } else if let Some(at) = self.eat(right.end, "if") {
                statements.extend(self.clauses(at).into_iter().map(|list| (left, right, list)));
            }
        }
        let (left, right, clauses) = self.choose(statements, |(left, right, clauses)| {
            [vec![*left, *right], terms_of(clauses)].concat()
        })?;
        Ok((self.build(left)?, self.build(right)?, self.build_clauses(clauses)?))
    }

    pub fn whole_conditions(&mut self) -> Result<Vec<Condition>> {
        let lists = self.clauses(0);
        self.build_clauses(self.choose(lists, |clauses| terms_of(clauses))?)
    }

    /// The one candidate with the fewest ill-sorted terms.
    fn choose<T>(&self, mut candidates: Vec<T>, terms: impl Fn(&T) -> Vec<Reading>) -> Result<T> {
        let is_ill_sorted = |term: &Reading| self.syntax.signature.kind(term.sort) == term.sort;
        let faults = |candidate: &T| terms(candidate).into_iter().filter(is_ill_sorted).count();
        let fewest = candidates.iter().map(faults).min();
        candidates.retain(|candidate| Some(faults(candidate)) == fewest);
        match (candidates.pop(), candidates.is_empty()) {
            (Some(only), true) => Ok(only),
            (Some(_), false) => Err(self.ambiguity(0, self.tokens.len())),
            (None, _) => Err(self.failure()),
        }
    }

    /// Two terms of one kind with `word` between them.
    fn pairs(&mut self, start: usize, word: &str) -> Vec<(Reading, Reading)> {
        let signature = &*self.syntax.signature;
        let mut pairs = Vec::new();
        for &left in self.readings(start, ANYWHERE).iter() {
            let Some(at) = self.eat(left.end, word) else { continue };
            for &right in self.readings(at, ANYWHERE).iter() {
                if signature.kind(left.sort) == signature.kind(right.sort) {
                    pairs.push((left, right));
                } else {
                    let (a, b) = (signature.sort_name(left.sort), signature.sort_name(right.sort));
                    let message =
                        format!("`{word}` stands between the unrelated sorts {a} and {b}");
                    self.note_mismatch(start, right.end, message);
                }
            }
        }
        pairs
    }

    /// The ways to read the rest of the text as conditions.
    fn clauses(&mut self, start: usize) -> Vec<Vec<Clause>> {
        let signature = &*self.syntax.signature;
        let mut firsts = Vec::new();
        let equal = Condition::Equal as fn(Term, Term) -> Condition;
        for (word, make) in [("=", equal), (":=", Condition::Match), ("=>", Condition::Rewrite)] {
            let pairs = self.pairs(start, word).into_iter();
            firsts.extend(pairs.map(|(left, right)| (right.end, Clause::Pair(make, left, right))));
        }
        for &term in self.readings(start, ANYWHERE).iter() {
            let Some(at) = self.eat(term.end, ":") else { continue };
            for sort in
                signature.sorts().filter(|&s| signature.kind(s) == signature.kind(term.sort))
            {
                let end = self.eat(at, signature.sort_name(sort));
                firsts.extend(end.map(|end| (end, Clause::Sort(term, sort))));
            }
        }
        let mut lists = Vec::new();
        for (end, first) in firsts {
            if end == self.tokens.len() {
                lists.push(vec![first]);
            } else if let Some(at) = self.eat(end, "/\\") {
                lists.extend(self.clauses(at).into_iter().map(|rest| [vec![first], rest].concat()));
            }
        }
        lists
    }

    fn build_clauses(&self, clauses: Vec<Clause>) -> Result<Vec<Condition>> {
        let build = |clause| match clause {
            Clause::Pair(make, left, right) => Ok(make(self.build(left)?, self.build(right)?)),
            Clause::Sort(term, sort) => Ok(Condition::Sort(self.build(term)?, sort)),
        };
        clauses.into_iter().map(build).collect()
    }
}

fn terms_of(clauses: &[Clause]) -> Vec<Reading> {
    let terms = |clause: &Clause| match *clause {
        Clause::Pair(_, left, right) => vec![left, right],
        Clause::Sort(term, _) => vec![term],
    };
    clauses.iter().flat_map(terms).collect()
}
