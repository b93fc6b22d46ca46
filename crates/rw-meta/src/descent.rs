//! Operations on the terms of the universal theory.

use rw_core::{Application, Fresh, Result, Rewrite, Solution, Step, Stop, Term};

use crate::Meta;

/// Arguments and results are terms of the universal theory, as [`up`](Self::up) and
/// [`up_theory`](Self::up_theory) give them.
///
/// # Errors
/// [`Error::Term`](rw_core::Error::Term) for an argument that stands for the wrong thing, and
/// whatever the operation gives in the theory that the term stands for.
impl Meta {
    /// The theory with a list of rules added after its own.
    pub fn extend(&self, theory: &Term, rules: &Term) -> Result<Term> {
        self.compute("extend", [self.of_sort("Theory", theory)?, self.of_sort("RuleList", rules)?])
    }

    /// The rule under a substitution.
    pub fn instantiate(&self, rule: &Term, substitution: &Term) -> Result<Term> {
        self.compute(
            "map",
            [self.of_sort("Substitution", substitution)?, self.of_sort("Rule", rule)?],
        )
    }

    /// The term with its variables frozen.
    pub fn freeze(&self, term: &Term) -> Result<Term> {
        self.compute("map", [self.app("freezing", []), self.of_sort("Term", term)?])
    }

    /// The normal form of the term in the theory.
    pub fn reduce(&self, theory: &Term, term: &Term) -> Result<Term> {
        let theory = self.down_theory(theory)?;
        let signature = theory.signature();
        Ok(self.up(signature, &theory.normalize(&self.down(signature, term)?)?))
    }

    /// A list with `result(term, substitution)` for each use of a rule with this label that
    /// extends the substitution `given`.
    pub fn apply(&self, theory: &Term, term: &Term, label: &str, given: &Term) -> Result<Term> {
        let theory = self.down_theory(theory)?;
        let signature = theory.signature();
        let found =
            theory.apply(&self.down(signature, term)?, label, &self.down(signature, given)?)?;
        Ok(self.list(&found, |Application { result, substitution, .. }| {
            self.app("result", [self.up(signature, result), self.up(signature, substitution)])
        }))
    }

    /// A complete list of the unifiers of two terms modulo the axioms of the theory.
    pub fn unify(&self, theory: &Term, left: &Term, right: &Term) -> Result<Term> {
        let theory = self.down_theory(theory)?;
        let signature = theory.signature();
        let equation = (self.down(signature, left)?, self.down(signature, right)?);
        Ok(self.up(signature, &signature.unify(&[equation], &mut Fresh::default())?))
    }

    /// `outcome([solution(state, substitution, [step(label, term)])], stop)`, where the stop is
    /// `exhausted`, `solution-limit`, `depth-limit` or `state-limit`.
    pub fn search(&self, theory: &Term, start: &Term, query: &Term) -> Result<Term> {
        let theory = self.down_theory(theory)?;
        let signature = theory.signature();
        let outcome =
            theory.search(&self.down(signature, start)?, &self.down(signature, query)?)?;
        let step = |step: Step| {
            self.app("step", [self.text(&step.label), self.up(signature, &step.result)])
        };
        let solution = |found: &Solution| {
            let (state, values) =
                (self.up(signature, &found.state), self.up(signature, &found.substitution));
            self.app("solution", [state, values, self.list(outcome.path(found), step)])
        };
        let stop = match outcome.stop {
            Stop::Exhausted => "exhausted",
            Stop::Solutions => "solution-limit",
            Stop::Depth => "depth-limit",
            Stop::States => "state-limit",
            _ => unreachable!("rw-meta is released together with rw-core"),
        };
        Ok(self.app("outcome", [self.list(&outcome.solutions, solution), self.app(stop, [])]))
    }

    /// Runs one of the functions that the equations of the universal theory define.
    fn compute(&self, function: &str, args: [Term; 2]) -> Result<Term> {
        self.universal().normalize(&self.try_app(function, args)?)
    }

    fn of_sort(&self, name: &str, term: &Term) -> Result<Term> {
        let signature = self.universal().signature();
        let sort = signature.sort_named(name).expect("a sort of the universal theory");
        let fits = signature.sorts().any(|own| own == term.sort() && signature.leq(own, sort));
        if fits && term.is_ground() && self.is_own(term) {
            return Ok(term.clone());
        }
        Err(self.expected(&format!("a `{name}`"), term))
    }

    /// Whether the universal signature builds this very term, which one of another signature
    /// might otherwise pass for.
    fn is_own(&self, term: &Term) -> bool {
        let rebuilt = |op| self.universal().signature().app(op, term.args().iter().cloned());
        term.descend(|| term.args().iter().all(|arg| self.is_own(arg)))
            && term.op().is_some_and(|op| rebuilt(op).is_ok_and(|own| own.sort() == term.sort()))
    }
}
