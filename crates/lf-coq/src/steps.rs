//! Derivations as the checker reads them, which is without eigenvariables.
//!
//! In the checker's form of a rule, the eigenvariables are the first de Bruijn indices and all other
//! names have moved up. A derivation is brought into that form by steps that rename, each of which
//! is a use of the substitution lemma.

use crate::Error;
use crate::data::Term;
use crate::schemas::{Encoder, Reading, malformed};
use indexmap::IndexSet;
use lf_kernel::{Claim, Fact, Name, Reason, Sequent, Situation, Step, Substitution, Variable};

/// The claims that the steps of a proof may name.
#[derive(Default)]
pub(crate) struct Available<'a> {
    pub lemmas: Vec<&'a Claim>,
    pub hypotheses: Vec<&'a Claim>,
}

/// A case, with the names of all eigenvariables of the rule below each fact.
pub(crate) struct Known {
    pub situation: Situation,
    eigenvariables: Vec<Vec<Variable>>,
}

impl Known {
    pub(crate) fn new(situation: Situation) -> Known {
        Known { eigenvariables: vec![Vec::new(); situation.facts.len()], situation }
    }

    /// A case of this one. Its new facts have these eigenvariables.
    pub(crate) fn then(&self, situation: Situation, names: &[Variable]) -> Known {
        let mut eigenvariables = self.eigenvariables.clone();
        eigenvariables.resize(situation.facts.len(), names.to_vec());
        Known { situation, eigenvariables }
    }

    fn shows(&self, name: &Variable) -> bool {
        let is_free =
            |fact: &Fact| fact.sequent.mentions(name) && !fact.eigenvariables.contains(name);
        self.situation.goal.mentions(name) || self.situation.facts.iter().any(is_free)
    }
}

/// The steps so far. The checker keeps their lines newest first, and the facts after them.
#[derive(Default)]
struct Lines(Vec<Term>);

/// The position of a line among the steps, or before them if it is a fact.
type Place = isize;

impl Lines {
    fn push(&mut self, step: Term) -> Place {
        self.0.push(step);
        self.0.len() as Place - 1
    }

    fn back(&self, place: Place) -> usize {
        (self.0.len() as Place).abs_diff(place)
    }
}

fn unknown(what: &str, name: &str) -> Error {
    Error::Unsupported(format!("a proof that uses the unknown {what} `{name}`"))
}

impl Encoder<'_> {
    pub(crate) fn rule(&self, name: &Name) -> Result<usize, Error> {
        let at = self.syntax.calculus().rules().iter().position(|rule| rule.name == *name);
        at.ok_or_else(|| unknown("rule", name))
    }

    /// The names that an instance gives to the eigenvariables of a rule.
    pub(crate) fn eigenvalues(
        &self,
        rule: &Name,
        instance: &Substitution,
    ) -> Result<Vec<Variable>, Error> {
        let calculus = self.syntax.calculus();
        let value =
            |own: &Variable| instance.formula(calculus, &own.clone().into()).as_variable().cloned();
        calculus.eigenvariables(rule).iter().map(|own| value(own).ok_or_else(malformed)).collect()
    }

    fn among<'n>(&self, stock: usize, names: &'n [Variable]) -> Vec<&'n Variable> {
        names.iter().filter(|own| self.stock(own) == Some(stock)).collect()
    }

    /// Puts terms for the first names of a line, and moves the next to `rest`.
    fn rename(
        &mut self,
        lines: &mut Lines,
        place: Place,
        stock: usize,
        (terms, rest): (&[Term], usize),
    ) -> Place {
        if terms.is_empty() && rest == 0 {
            return place;
        }
        let parts = [
            self.data.natural(stock),
            self.data.natural(rest),
            self.data.list("schema", terms),
            self.data.positive(lines.back(place)),
        ];
        lines.push(self.data.apply("Renaming", &parts))
    }

    /// Takes a fact for the terms that a step gives to its eigenvariables.
    fn fact(
        &mut self,
        lines: &mut Lines,
        known: &Known,
        at: usize,
        step: &Step,
    ) -> Result<Place, Error> {
        let (mut place, names) =
            (-1 - at as Place, known.eigenvariables.get(at).ok_or_else(malformed)?);
        for stock in self.syntax.language.used_stocks() {
            let value = |name: &Variable| {
                step.instance.formula(self.syntax.calculus(), &name.clone().into())
            };
            let values: Vec<_> = self.among(stock, names).into_iter().map(value).collect();
            let terms =
                values.iter().map(|own| self.term(own, 0)).collect::<Result<Vec<_>, _>>()?;
            place = self.rename(lines, place, stock, (&terms, self.reading.shift(stock)));
        }
        Ok(place)
    }

    /// Makes these names of a premise its first, and moves all others up.
    fn open(&mut self, lines: &mut Lines, mut place: Place, names: &[Variable]) -> Place {
        for stock in self.syntax.language.used_stocks() {
            let own: Vec<usize> = self
                .among(stock, names)
                .into_iter()
                .filter_map(|name| self.index(name, 0))
                .collect();
            let count = own.iter().max().map_or(0, |last| last + 1);
            let target =
                |index| own.iter().position(|&own| own == index).unwrap_or(index + own.len());
            let terms: Vec<Term> =
                (0..count).map(|index| self.name(stock, target(index))).collect();
            place = self.rename(lines, place, stock, (&terms, count + own.len()));
        }
        place
    }

    fn inference(
        &mut self,
        lines: &mut Lines,
        step: &Step,
        mut premises: Vec<Place>,
        available: &Available,
    ) -> Result<Place, Error> {
        let calculus = self.syntax.calculus();
        let among =
            |claims: &[&Claim], name: &Name| claims.iter().position(|claim| claim.name == *name);
        let (why, at, variables) = match &step.reason {
            Reason::Rule(name) => {
                let (at, names) = (self.rule(name)?, self.eigenvalues(name, &step.instance)?);
                premises.iter_mut().for_each(|place| *place = self.open(lines, *place, &names));
                let mut variables = Sequent::variables(calculus.rules()[at].sequents());
                variables.retain(|own| !calculus.eigenvariables(name).contains(own));
                ("ByRule", at, variables)
            }
            Reason::Lemma(name) => {
                let sources =
                    [("ByInduction", &available.hypotheses), ("ByLemma", &available.lemmas)];
                let found = sources.into_iter().find_map(|(why, claims)| {
                    among(claims, name)
                        .map(|at| (why, at, Sequent::variables(claims[at].sequents())))
                });
                found.ok_or_else(|| unknown("lemma", name))?
            }
            Reason::Fact(_) => return Err(malformed()),
        };
        // A measure may speak of a variable that its claim lacks.
        let others =
            step.instance.0.keys().filter(|own| why == "ByInduction" && !variables.contains(own));
        let parts = [
            self.data.word(why),
            self.data.positive(at + 1),
            self.bindings(variables.iter().chain(others), &step.instance)?,
            self.list("positive", premises, |encoder, place| {
                Ok(encoder.data.positive(lines.back(place)))
            })?,
        ];
        Ok(lines.push(self.data.apply("Step", &parts)))
    }

    fn lines(
        &mut self,
        steps: &[Step],
        known: &Known,
        available: &Available,
    ) -> Result<Term, Error> {
        let (mut lines, mut places) = (Lines::default(), Vec::with_capacity(steps.len()));
        for step in steps {
            let premises = step.premises.iter().map(|&at| places[at]).collect();
            places.push(match step.reason {
                Reason::Fact(at) => self.fact(&mut lines, known, at, step)?,
                _ => self.inference(&mut lines, step, premises, available)?,
            });
        }
        let mut last = places.last().copied().unwrap_or(-1);
        // The goal has no local name, so any term will do for them.
        for stock in self.syntax.language.used_stocks() {
            let terms: Vec<Term> =
                (0..self.reading.shift(stock)).map(|_| self.name(stock, 0)).collect();
            last = self.rename(&mut lines, last, stock, (&terms, 0));
        }
        let parts = [self.data.list("step", &lines.0), self.data.positive(lines.back(last))];
        Ok(self.data.apply("Steps", &parts))
    }

    pub(crate) fn steps(
        &mut self,
        steps: &[Step],
        known: &Known,
        available: &Available,
    ) -> Result<Term, Error> {
        let mut locals = vec![IndexSet::new(); self.syntax.language.stocks.len()];
        for step in steps {
            let Reason::Rule(rule) = &step.reason else { continue };
            for name in
                self.eigenvalues(rule, &step.instance)?.into_iter().filter(|own| !known.shows(own))
            {
                locals[self.stock(&name).ok_or_else(malformed)?].insert(name);
            }
        }
        if locals.iter().all(IndexSet::is_empty) {
            return self.lines(steps, known, available);
        }
        let reading = Reading::new(self.reading.has_constants, locals);
        self.reading(reading, |encoder| encoder.lines(steps, known, available))
    }
}
