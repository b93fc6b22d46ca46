//! Innermost normalisation with the equations.

use std::ops::ControlFlow;

use super::engine::{BREAK, CONTINUE, Engine, from_matcher, to_matcher};
use crate::signature::Axioms;
use crate::term::{Args, flag};
use crate::{Equation, Error, Op, Result, Substitution, Term};

impl Engine<'_> {
    pub fn normalize(&self, term: &Term) -> Result<Term> {
        if self.theory.equations().is_empty() {
            return Ok(term.clone());
        }
        self.nested(|| self.reduce(term))
    }

    fn reduce(&self, term: &Term) -> Result<Term> {
        let mut args = Args::with_capacity(term.args().len());
        for arg in term.args() {
            args.push(arg.descend(|| self.reduce(arg))?);
        }
        self.reduce_top(match term.op() {
            Some(op) if args[..] != *term.args() => self.rebuild(op, args)?,
            _ => term.clone(),
        })
    }

    /// Applies `op` to normal arguments. The arguments of the result are normal too.
    pub fn rebuild(&self, op: Op, args: Args) -> Result<Term> {
        let signature = self.signature;
        let term = signature.make(op, args);
        let pushes_down =
            matches!(signature.info(op).axioms, Axioms::Distributes(_) | Axioms::Involution(_));
        if pushes_down && !term.is(op) && !self.theory.equations().is_empty() {
            return self.nested(|| self.reduce(&term));
        }
        Ok(term)
    }

    /// The normal form of an instance of `pattern`, under values that a match against a term with
    /// normal arguments gave.
    #[inline]
    pub fn evaluate(&self, pattern: &Term, values: &Substitution) -> Result<Term> {
        if self.theory.equations().is_empty() {
            return Ok(values.apply(self.signature, pattern));
        }
        self.evaluate_nested(pattern, values)
    }

    #[inline]
    fn evaluate_nested(&self, pattern: &Term, values: &Substitution) -> Result<Term> {
        // Most arguments are constants or variables that no equation can touch.
        if pattern.size() == 1 && !self.rebuilds_values {
            let value = pattern.as_var().and_then(|var| values.get(var)).unwrap_or(pattern);
            if self.theory.equations_for(value).len() == 0 {
                return Ok(value.clone());
            }
        }
        self.nested(|| self.evaluate_inside(pattern, values))
    }

    fn evaluate_inside(&self, pattern: &Term, values: &Substitution) -> Result<Term> {
        let term = self.evaluate_args(pattern, values)?;
        // A value is a normal subterm, unless matching made it as a part of a sum.
        let is_normal = pattern.as_var().is_some()
            && !matches!(self.signature.axioms_of(&term), Axioms::Sum(_));
        if is_normal { Ok(term) } else { self.reduce_top(term) }
    }

    /// Like `evaluate`, but leaves the top of the instance alone.
    pub fn evaluate_args(&self, pattern: &Term, values: &Substitution) -> Result<Term> {
        if self.theory.equations().is_empty() {
            return Ok(values.apply(self.signature, pattern));
        }
        let Some(op) = pattern.op() else {
            let value = pattern.as_var().and_then(|var| values.get(var)).unwrap_or(pattern);
            return match self.rebuilds_values {
                true => self.nested(|| self.reduce(value)),
                false => Ok(value.clone()),
            };
        };
        let mut args = Args::with_capacity(pattern.args().len());
        for arg in pattern.args() {
            args.push(self.evaluate_nested(arg, values)?);
        }
        self.rebuild(op, args)
    }

    /// The normal form of a term whose arguments are normal.
    #[inline]
    pub fn settle(&self, term: Term) -> Result<Term> {
        if self.theory.equations_for(&term).len() == 0 {
            return Ok(term);
        }
        self.nested(|| self.reduce_top(term))
    }

    #[inline]
    fn reduce_top(&self, mut term: Term) -> Result<Term> {
        while self.theory.equations_for(&term).len() > 0
            && let Some(next) = self.step_at_top(&term)?
        {
            term = next;
        }
        Ok(term)
    }

    fn step_at_top(&self, term: &Term) -> Result<Option<Term>> {
        let signature = self.signature;
        let none = Substitution::new();
        let mut next = None;
        for equation in self.theory.equations_for(term) {
            let flow =
                signature.for_each_redex(&equation.left, term, &none, true, |values, rest| {
                    to_matcher(self.satisfy(&equation.conditions, values, &mut |values| {
                        if equation.left.has(flag::ELASTIC) && self.is_idle(equation, values) {
                            return CONTINUE;
                        }
                        self.count_step()?;
                        let result = match rest.is_empty() {
                            true => self.evaluate_args(&equation.right, values)?,
                            false => {
                                rest.around(signature, self.evaluate(&equation.right, values)?)
                            }
                        };
                        if result == *term {
                            return CONTINUE;
                        }
                        next = Some(result);
                        BREAK
                    }))
                });
            if let ControlFlow::Break(()) = from_matcher(flow)? {
                break;
            }
        }
        Ok(next)
    }

    /// Whether both sides have the same instance, as happens when variables take the unit.
    fn is_idle(&self, equation: &Equation, values: &Substitution) -> bool {
        values.apply(self.signature, &equation.left)
            == values.apply(self.signature, &equation.right)
    }

    fn count_step(&self) -> Result<()> {
        let (steps, limit) = (self.steps.get() + 1, self.theory.step_limit());
        self.steps.set(steps);
        if steps > limit {
            return Err(Error::Limit(format!(
                "normalisation takes more than {limit} steps; the equations may not terminate"
            )));
        }
        Ok(())
    }
}
