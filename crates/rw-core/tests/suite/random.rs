//! Random terms, and all the small ground substitutions.

use std::collections::BTreeSet;

use fastrand::Rng;
use rw_core::{Attribute, Signature, Sort, Substitution, Syntax, Term, Var};

/// The number of cases of each random test. `RW_CASES` asks for a longer run.
pub fn cases(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("RW_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

pub struct Generator<'a> {
    pub signature: &'a Signature,
    pub rng: Rng,
    /// The variables to choose from.
    pub vars: Vec<Var>,
}

impl<'a> Generator<'a> {
    /// Takes at most `count` of the declared variables.
    pub fn new(syntax: &'a Syntax, seed: u64, count: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut vars: Vec<_> =
            ('A'..='Z').filter_map(|name| syntax.var(&name.to_string())).collect();
        rng.shuffle(&mut vars);
        vars.truncate(count);
        Self { signature: syntax.signature(), rng, vars }
    }

    /// The last sort declared, or now and then the one before it.
    pub fn top_sort(&mut self) -> Sort {
        let sorts: Vec<_> = self.signature.sorts().collect();
        sorts[sorts.len().saturating_sub(1 + usize::from(self.rng.u8(..3) == 0))]
    }

    pub fn term(&mut self, sort: Sort, depth: u32) -> Term {
        let signature = self.signature;
        let var = self.vars.iter().filter(|var| signature.leq(var.sort, sort)).collect::<Vec<_>>();
        if let Some(&var) = self.rng.choice(var).filter(|_| self.rng.u32(..depth * 3 + 4) < 3) {
            return var.into();
        }
        let typings =
            signature.ops().flat_map(|op| signature.declarations(op).iter().map(move |d| (op, d)));
        let mut fitting: Vec<_> = typings.filter(|(_, d)| signature.leq(d.range, sort)).collect();
        if depth == 0 && fitting.iter().any(|(_, d)| d.domain.is_empty()) {
            fitting.retain(|(_, d)| d.domain.is_empty());
        }
        let is_sum = |op| signature.attributes(op).contains(&Attribute::Associative);
        if fitting.iter().any(|(op, _)| is_sum(*op)) && self.rng.u8(..3) > 0 {
            fitting.retain(|(op, _)| is_sum(*op));
        }
        let (op, declaration) = self.rng.choice(fitting).unwrap();
        let args: Vec<_> =
            declaration.domain.iter().map(|&s| self.term(s, depth.saturating_sub(1))).collect();
        signature.app(op, args).unwrap()
    }

    pub fn ground(&mut self, sort: Sort, depth: u32) -> Term {
        let vars = std::mem::take(&mut self.vars);
        let term = self.term(sort, depth);
        self.vars = vars;
        term
    }

    /// A few small ground terms of a sort: the constants, a frozen one, and random ones.
    pub fn pool(&mut self, sort: Sort, size: usize) -> Vec<Term> {
        let signature = self.signature;
        let constants = signature.ops().filter_map(|op| signature.constant(op).ok());
        let mut pool: BTreeSet<_> = constants.filter(|c| signature.leq(c.sort(), sort)).collect();
        pool.insert(Term::frozen(Var::new(99, sort)));
        for round in 0..size as u32 * 4 {
            if pool.len() < size {
                pool.insert(self.ground(sort, 1 + round % 2));
            }
        }
        pool.into_iter().collect()
    }
}

/// Every way to give each variable a term of its pool.
pub fn assignments(pools: &[(Var, Vec<Term>)]) -> Vec<Substitution> {
    pools.iter().fold(vec![Substitution::new()], |partial, (var, pool)| {
        let extend = |old: &Substitution, term: &Term| {
            let mut new = old.clone();
            new.insert(*var, term.clone());
            new
        };
        partial.iter().flat_map(|old| pool.iter().map(|term| extend(old, term))).collect()
    })
}

pub fn is_well_sorted(signature: &Signature, substitution: &Substitution) -> bool {
    substitution.iter().all(|(var, term)| signature.leq(term.sort(), var.sort))
}

pub fn vars_of<'t>(terms: impl IntoIterator<Item = &'t Term>) -> BTreeSet<Var> {
    terms.into_iter().flat_map(Term::vars).collect()
}
