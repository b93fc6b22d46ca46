//! Finds the instance of a rule or claim that each line of a proof file is, or says why it is none.

use crate::budget::{Budget, DEFAULT_STEPS};
use crate::matching::Problem;
use crate::outline::Outline;
use crate::{Failure, Library, terms};
use lf_kernel::{Claim, Name, Proved, Reason, Sequent, Step, Substitution, Value, Variable};
use lf_logic::{Error, Logic};
use rustc_hash::FxHashMap;

/// Up to this many premises may be written in any order.
const UNORDERED: usize = 4;

/// A line as a step. A leaf that is no axiom is a fact.
#[derive(Clone, Debug)]
pub(crate) struct Justified {
    pub(crate) step: Step,
    /// The proof of the claim, or the derivation of the leaf.
    pub(crate) proof: Option<Proved>,
}

impl Justified {
    pub(crate) fn is_open(&self) -> bool {
        matches!(self.step.reason, Reason::Fact(_))
    }
}

/// A rule or claim, with the side condition that only a rule has.
#[derive(Clone, Copy)]
struct Schema<'a> {
    premises: &'a [Sequent],
    conclusion: &'a Sequent,
    fresh: &'a [Variable],
}

impl<'a> Schema<'a> {
    fn of_claim(claim: &'a Claim) -> Schema<'a> {
        Schema { premises: &claim.premises, conclusion: &claim.conclusion, fresh: &[] }
    }
}

/// An instance, and the lines that are its premises, in its order.
type Fit = (Substitution, Vec<usize>);

struct Reader<'a> {
    logic: &'a Logic,
    outline: &'a Outline,
    library: &'a mut dyn Library,
    claims: FxHashMap<Name, Result<Proved, Failure>>,
    standard: Option<Vec<Proved>>,
    budget: Budget,
}

pub(crate) fn justify(
    logic: &Logic,
    outline: &Outline,
    library: &mut dyn Library,
) -> Result<Vec<Justified>, Failure> {
    let (claims, budget) = (FxHashMap::default(), Budget::new(DEFAULT_STEPS));
    let mut reader = Reader { logic, outline, library, claims, standard: None, budget };
    // The first slip of the file is the one to report, and it is reported before any search.
    let mut order: Vec<usize> = (0..outline.lines.len()).collect();
    order.sort_by_key(|&at| outline.lines[at].number);
    let mut lines = Vec::new();
    for at in order {
        let line = match outline.name(at) {
            Some(name) => reader.named(at, name),
            None => reader.inferred(at),
        };
        lines.push((at, line.map_err(|failure| outline.placed(at, failure))?));
    }
    lines.sort_by_key(|(at, _)| *at);
    Ok(lines.into_iter().map(|(_, line)| line).collect())
}

impl<'a> Reader<'a> {
    fn rules(&self) -> impl Iterator<Item = (&'a Name, Schema<'a>)> + use<'a> {
        let calculus = self.logic.calculus();
        calculus.rules().iter().map(|rule| {
            let fresh = calculus.eigenvariables(&rule.name);
            (&rule.name, Schema { premises: &rule.premises, conclusion: &rule.conclusion, fresh })
        })
    }

    fn stated(&self) -> impl Iterator<Item = (&'a Name, Schema<'a>)> + use<'a> {
        let claims = self.logic.theorems().iter().map(|statement| &statement.claim);
        claims.map(|claim| (&claim.name, Schema::of_claim(claim)))
    }

    fn claim(&mut self, name: &str) -> Result<Proved, Failure> {
        self.claims.entry(name.into()).or_insert_with(|| self.library.claim(name)).clone()
    }

    fn line(&self, at: usize, reason: Reason, fit: Fit, proof: Option<Proved>) -> Justified {
        let (sequent, (instance, premises)) = (self.outline.lines[at].sequent.clone(), fit);
        Justified { step: Step { sequent, reason, instance, premises }, proof }
    }

    fn by_claim(&mut self, at: usize, proved: &Proved) -> Result<Option<Justified>, Failure> {
        let claim = &proved.theorem().claim;
        let fit = self.fit(at, Schema::of_claim(claim))?;
        Ok(fit
            .map(|fit| self.line(at, Reason::Lemma(claim.name.clone()), fit, Some(proved.clone()))))
    }

    fn named(&mut self, at: usize, name: &str) -> Result<Justified, Failure> {
        if let Some((name, schema)) = self.rules().find(|(own, _)| ***own == *name) {
            return match self.fit(at, schema)? {
                Some(fit) => Ok(self.line(at, Reason::Rule(name.clone()), fit, None)),
                None => Err(Failure::Wrong(self.explain(at, name, schema)?)),
            };
        }
        let proved = self.claim(name);
        let proved = proved.map_err(|failure| failure.map(|own| self.outline.at_name(at, own)))?;
        match self.by_claim(at, &proved)? {
            Some(line) => Ok(line),
            None => {
                let schema = Schema::of_claim(&proved.theorem().claim);
                Err(Failure::Wrong(self.explain(at, name, schema)?))
            }
        }
    }

    /// Tries the rules, the claims of the file, and then the standard ones, which take longest.
    fn inferred(&mut self, at: usize) -> Result<Justified, Failure> {
        for (name, schema) in self.rules() {
            if let Some(fit) = self.fit(at, schema)? {
                return Ok(self.line(at, Reason::Rule(name.clone()), fit, None));
            }
        }
        if self.outline.lines[at].premises.is_empty() {
            return Ok(self.line(at, Reason::Fact(0), Fit::default(), None));
        }
        let mut unproved = None;
        for (name, schema) in self.stated() {
            if self.fit(at, schema)?.is_none() {
                continue;
            }
            match self.claim(name) {
                Ok(proved) => {
                    if let Some(line) = self.by_claim(at, &proved)? {
                        return Ok(line);
                    }
                }
                Err(failure) => unproved = unproved.or(Some(failure)),
            }
        }
        if self.standard.is_none() {
            self.standard = Some(self.library.standard_claims()?);
        }
        for proved in self.standard.clone().unwrap_or_default() {
            if let Some(line) = self.by_claim(at, &proved)? {
                return Ok(line);
            }
        }
        let error = Error::new("no rule or proved claim gives this line from its premises")
            .with_help("name the one that you mean, as in `by NAME`, to see where it does not fit");
        Err(unproved.unwrap_or(Failure::Wrong(error)))
    }

    fn fit(&mut self, at: usize, schema: Schema) -> Result<Option<Fit>, Failure> {
        let written = &self.outline.lines[at].premises;
        if written.len() != schema.premises.len() {
            return Ok(None);
        }
        for order in orders(written) {
            if let Some(instance) = self.instance(at, schema, &order)? {
                return Ok(Some((instance, order)));
            }
        }
        Ok(None)
    }

    /// What the conclusion and these first premises ask of an instance.
    fn problem(&self, at: usize, schema: Schema, premises: &[usize]) -> Problem<'a> {
        let mut problem = Problem::new(self.logic.calculus());
        problem.sequent(schema.conclusion, &self.outline.lines[at].sequent);
        for (pattern, &premise) in schema.premises.iter().zip(premises) {
            problem.sequent(pattern, &self.outline.lines[premise].sequent);
        }
        problem
    }

    fn instance(
        &mut self,
        at: usize,
        schema: Schema,
        premises: &[usize],
    ) -> Result<Option<Substitution>, Failure> {
        let calculus = self.logic.calculus();
        let variables = Sequent::variables(schema.premises.iter().chain([schema.conclusion]));
        self.problem(at, schema, premises).solve(&mut self.budget, &|mut instance| {
            terms::complete(calculus, &mut instance, &variables);
            schema.fresh.iter().all(|name| is_fresh(&instance, name)).then_some(instance)
        })
    }

    /// Underlines the first sequent that does not fit, and says what would.
    fn explain(&mut self, at: usize, name: &str, schema: Schema) -> Result<Error, Failure> {
        let (outline, notation) = (self.outline, self.logic.notation());
        let written = &outline.lines[at].premises;
        let quote = |sequent| format!("`{}`", notation.ascii(sequent));
        let premises: Vec<String> = schema.premises.iter().map(quote).collect();
        let from = if premises.is_empty() { "nothing".into() } else { premises.join(" and ") };
        let mut help = format!("`{name}` gives {} from {from}", quote(schema.conclusion));
        for (other, schema) in self.rules().chain(self.stated()) {
            if self.fit(at, schema)?.is_some() {
                help += &format!("; this line is an instance of `{other}`");
                break;
            }
        }
        let error = |message: String| Error::new(message).with_help(&help);
        let solved = |reader: &mut Self, count: usize| {
            reader.problem(at, schema, &written[..count]).solve(&mut reader.budget, &Some)
        };
        let Some(mut instance) = solved(self, 0)? else {
            return Ok(outline.at_line(at, error(format!("`{name}` cannot conclude this sequent"))));
        };
        if written.len() != premises.len() {
            let (needed, given) = (premises.len(), written.len());
            let noun = if needed == 1 { "premise" } else { "premises" };
            let message = format!("`{name}` takes {needed} {noun}, and this line has {given}");
            return Ok(outline.at_name(at, error(message)));
        }
        for (count, pattern) in (1..).zip(schema.premises) {
            let Some(next) = solved(self, count)? else {
                let expected = instance.sequent(self.logic.calculus(), pattern);
                let which = if premises.len() == 1 {
                    "the premise".into()
                } else {
                    format!("premise {count}")
                };
                let message = format!(
                    "this is not {which} of `{name}` in line {}, which could be `{}`",
                    outline.lines[at].number,
                    notation.ascii(&expected)
                );
                return Ok(outline.at_line(written[count - 1], error(message)));
            };
            instance = next;
        }
        let stale = schema.fresh.iter().filter(|name| !is_fresh(&instance, name));
        let stale = stale.map(|name| instance.formula(self.logic.calculus(), &name.clone().into()));
        let stale: Vec<_> =
            stale.map(|term| notation.printer(lf_logic::Ascii).formula(&term)).collect();
        let message =
            format!("`{name}` needs a fresh name, and `{}` is none", stale.join("` or `"));
        Ok(outline.at_line(at, error(message)))
    }
}

/// Whether the value of an eigenvariable is a name that no other value has.
pub(crate) fn is_fresh(instance: &Substitution, eigenvariable: &Variable) -> bool {
    let Some(Value::Formula(value)) = instance.0.get(eigenvariable) else { return true };
    value.as_variable().is_some_and(|name| {
        instance.0.iter().all(|(other, value)| other == eigenvariable || !value.mentions(name))
    })
}

/// The orders in which premises may be meant, the written one first.
fn orders(written: &[usize]) -> Vec<Vec<usize>> {
    if !(2..=UNORDERED).contains(&written.len()) {
        return vec![written.to_vec()];
    }
    let starting = |at: usize| {
        let rest = orders(&[&written[..at], &written[at + 1..]].concat());
        rest.into_iter().map(move |rest| [&written[at..=at], &rest].concat())
    };
    (0..written.len()).flat_map(starting).collect()
}
