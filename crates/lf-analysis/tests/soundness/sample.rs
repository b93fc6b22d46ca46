//! Random instances of a schema whose premises are derivable.

use crate::ground::{Formula, Sequent, Values, instance, matches, variables};
use crate::oracle::{Answer, Oracle};
use fastrand::Rng;
use lf_kernel::{Calculus, Sort};

const POOL_TRIES: usize = 250;
const LARGEST: usize = 11;

pub struct Sampler<'a> {
    pub oracle: Oracle<'a>,
    pub rng: Rng,
    /// Small sequents, derived forwards.
    derivable: Vec<Sequent>,
}

impl<'a> Sampler<'a> {
    pub fn new(calculus: &'a Calculus, rng: Rng) -> Sampler<'a> {
        let mut sampler = Sampler { oracle: Oracle::new(calculus), rng, derivable: Vec::new() };
        for rule in calculus.rules().iter().cycle().take(POOL_TRIES) {
            if let Some((_, conclusion)) = sampler.sample(&rule.premises, &rule.conclusion)
                && conclusion.iter().flatten().map(Formula::size).sum::<usize>() <= LARGEST
                && Oracle::is_short(&conclusion)
                && !sampler.derivable.contains(&conclusion)
            {
                sampler.derivable.push(conclusion);
            }
        }
        sampler
    }

    /// Derivable premises and their conclusion, if this try finds some.
    pub fn sample(
        &mut self,
        premises: &[lf_kernel::Sequent],
        conclusion: &lf_kernel::Sequent,
    ) -> Option<(Vec<Sequent>, Sequent)> {
        let mut order: Vec<_> = premises.iter().collect();
        self.rng.shuffle(&mut order);
        let (mut values, mut found) = (Values::new(), Vec::new());
        for premise in order {
            values = self.match_known(premise, &values).or_else(|| self.guess(premise, &values))?;
            found.push(self.complete(premise, &mut values));
        }
        Some((found, self.complete(conclusion, &mut values)))
    }

    fn match_known(&mut self, schema: &lf_kernel::Sequent, values: &Values) -> Option<Values> {
        (0..20).find_map(|_| {
            let known = self.rng.choice(&self.derivable)?;
            self.rng.choice(matches(self.oracle.calculus, schema, known, values))
        })
    }

    fn guess(&mut self, schema: &lf_kernel::Sequent, values: &Values) -> Option<Values> {
        (0..4).find_map(|_| {
            let mut values = values.clone();
            let sequent = self.complete(schema, &mut values);
            (self.oracle.within(&sequent, 4) == Answer::Yes).then_some(values)
        })
    }

    /// Gives a random value to each variable that has none.
    pub fn complete(&mut self, schema: &lf_kernel::Sequent, values: &mut Values) -> Sequent {
        for variable in variables(schema) {
            if values.contains_key(variable) {
                continue;
            }
            let few = [0, 0, 0, 1, 1, 2][self.rng.usize(..6)];
            let mut value = match variable.sort {
                Sort::Atom | Sort::Letter => vec![self.atom()],
                Sort::Formula => vec![self.related(values)],
                Sort::Optional => (0..few.min(1)).map(|_| self.related(values)).collect(),
                Sort::Context => (0..few).map(|_| self.related(values)).collect(),
                Sort::Count => vec![Formula::letter("copy"); self.rng.usize(..3)],
            };
            value.sort();
            values.insert(variable.clone(), value);
        }
        instance(self.oracle.calculus, schema, values).expect("every variable has a value")
    }

    fn atom(&mut self) -> Formula {
        let name = if self.rng.u8(..3) == 0 { "y" } else { "x" };
        Formula::Atom(name.into(), self.oracle.calculus.has_duals() && self.rng.bool())
    }

    /// Often a part of what is there already, since that is what makes sequents derivable.
    fn related(&mut self, values: &Values) -> Formula {
        let formulas = values.iter().filter(|(variable, _)| variable.sort != Sort::Count);
        let present: Vec<&Formula> = formulas.flat_map(|(_, value)| value).collect();
        let Some(mut chosen) = self.rng.choice(present).filter(|_| self.rng.bool()) else {
            return self.formula(2);
        };
        while let Some(part) = self.rng.choice(chosen.parts()).filter(|_| self.rng.bool()) {
            chosen = part;
        }
        let calculus = self.oracle.calculus;
        if calculus.has_duals() && self.rng.bool() { chosen.dual(calculus) } else { chosen.clone() }
    }

    fn formula(&mut self, depth: u32) -> Formula {
        let connective = self.rng.choice(self.oracle.calculus.connectives());
        match connective.filter(|_| self.rng.u32(..5) < depth) {
            Some(connective) => {
                let parts = (0..connective.arity).map(|_| self.formula(depth - 1)).collect();
                Formula::Compound(connective.symbol.clone(), parts)
            }
            None => self.atom(),
        }
    }
}
