//! Proofs and counterexamples as terms of the types in `coq/certificates.v`.

use crate::Error;
use crate::data::Term;
use crate::schemas::{Encoder, Reading, malformed};
use crate::steps::{Available, Known};
use crate::writer::bound_variables;
use lf_kernel::{
    Category, Claim, Component, Head, Item, Membership, Name, Proof, Refuted, Sequent,
};
use lf_kernel::{
    Measure, ShapeCase, Situation, Sort, Substitution, Theorem, Value, Variable, View,
};

/// The most symbols in one proof, with no sharing. The checker visits each of them.
const MOST_SYMBOLS: u64 = 1_000_000_000;

/// The height of the tree of cases, with a level for each context that a case divides.
pub(crate) fn depth(proof: &Proof) -> usize {
    let divided = if let Proof::ByMembership(cases) = proof { cases.division.0.len() } else { 0 };
    1 + divided + proof.branches().into_iter().map(depth).max().unwrap_or(0)
}

fn rejected(error: lf_kernel::Error) -> Error {
    Error::Unsupported(format!("a proof that the kernel rejects ({error})"))
}

impl Encoder<'_> {
    /// The values of some variables. One that stays itself is left out.
    pub(crate) fn bindings<'v>(
        &mut self,
        variables: impl IntoIterator<Item = &'v Variable>,
        instance: &Substitution,
    ) -> Result<Term, Error> {
        let mut rest = self.data.word("Keep");
        for variable in variables {
            let same = variable.as_value();
            let value = instance.0.get(variable).unwrap_or(&same);
            if *value != same || !self.reading.locals.is_empty() {
                let parts = [self.variable(variable), self.value(variable, value)?, rest];
                rest = self.data.apply("Bind", &parts);
            }
        }
        Ok(rest)
    }

    fn case(
        &mut self,
        rule: usize,
        [own, of_rule]: [&Substitution; 2],
        proof: Term,
    ) -> Result<Term, Error> {
        let parts = [
            self.data.positive(rule + 1),
            self.bindings(own.0.keys(), own)?,
            self.bindings(of_rule.0.keys(), of_rule)?,
            proof,
        ];
        Ok(self.data.apply("Case", &parts))
    }

    fn shape_cases(
        &mut self,
        cases: &[ShapeCase],
        known: &Known,
        available: &Available,
    ) -> Result<Term, Error> {
        let calculus = self.syntax.calculus();
        self.list("case", cases, |encoder, case| {
            let situation = known.situation.instance(calculus, &case.instance).map_err(rejected)?;
            let proof = encoder.proof(&case.proof, &known.then(situation, &[]), available)?;
            encoder.case(0, [&case.instance, &Substitution::default()], proof)
        })
    }

    fn tag(&mut self, connective: &Name) -> Result<Term, Error> {
        let tag = self.symbol(&Head::Symbol(connective.clone()))?.tag();
        Ok(self.data.positive(tag))
    }

    fn membership(
        &mut self,
        cases: &Membership,
        known: &Known,
        available: &Available,
    ) -> Result<Term, Error> {
        let View::Connective(connective, _) = cases.formula.view() else { return Err(malformed()) };
        let without =
            known.situation.without_member(self.syntax.calculus(), cases).map_err(rejected)?;
        let mut absent = self.proof(&cases.absent, &known.then(without, &[]), available)?;
        for (whole, parts) in &cases.division.0 {
            let Value::Context(parts) = parts else { return Err(malformed()) };
            let mut parts = parts.clone();
            parts.sort_by_key(
                |part| matches!(part, Item::Context { prefix, .. } if prefix.is_empty()),
            );
            let variables = [whole].into_iter().chain(parts.iter().filter_map(Item::collector));
            let mut arguments: Vec<Term> = variables.map(|own| self.variable(own)).collect();
            arguments.extend([self.tag(connective)?, absent]);
            absent = self.data.apply("Divide", &arguments);
        }
        let parts = [
            self.term(&cases.formula, 0)?,
            self.collection(true, known.situation.goal.0.get(cases.zone).ok_or_else(malformed)?)?,
            self.shape_cases(&cases.present, known, available)?,
            absent,
        ];
        Ok(self.data.apply("OnMember", &parts))
    }

    fn proof(
        &mut self,
        proof: &Proof,
        known: &Known,
        available: &Available,
    ) -> Result<Term, Error> {
        let calculus = self.syntax.calculus();
        let (head, subject, cases) = match proof {
            Proof::Steps(steps) => return self.steps(steps, known, available),
            Proof::ByLastRule { fact, cases } => {
                let cases = self.list("case", cases, |encoder, case| {
                    let above = known.situation.above(calculus, *fact, case).map_err(rejected)?;
                    let names = encoder.eigenvalues(&case.rule, &case.rule_instance)?;
                    let proof =
                        encoder.proof(&case.proof, &known.then(above, &names), available)?;
                    encoder.case(
                        encoder.rule(&case.rule)?,
                        [&case.instance, &case.rule_instance],
                        proof,
                    )
                })?;
                ("OnLastRule", self.data.positive(fact + 1), cases)
            }
            Proof::ByShape { variable, cases } => {
                ("OnShape", self.variable(variable), self.shape_cases(cases, known, available)?)
            }
            Proof::ByMembership(cases) => return self.membership(cases, known, available),
            _ => return Err(Error::Unsupported("this kind of proof".into())),
        };
        Ok(self.data.apply(head, &[subject, cases]))
    }

    fn within_limit(&mut self, claim: &Claim, term: Term) -> Result<Term, Error> {
        if std::mem::take(&mut self.symbols) > MOST_SYMBOLS {
            return Err(Error::TooLarge { claim: claim.name.to_string(), limit: MOST_SYMBOLS });
        }
        Ok(term)
    }

    /// A component of a measure, and what it measures.
    fn component(
        &mut self,
        component: &Component,
        conclusion: &Sequent,
    ) -> Result<(Term, Term), Error> {
        let nothing = self.collection(true, &[])?;
        Ok(match component {
            Component::Weight(formula) => (self.data.word("Weight"), self.term(formula, 0)?),
            Component::Length(variable) => {
                let is_bag = variable.category() != Category::List;
                let kind = self.data.boolean(is_bag);
                let counted = match variable.sort {
                    Sort::Count => self.value(variable, &variable.as_value())?,
                    _ => self.collection(is_bag, &[variable.as_item()])?,
                };
                (self.data.apply("Length", &[kind]), counted)
            }
            Component::Rank(rank) => {
                let rank = self.data.natural((*rank).into());
                (self.data.apply("Rank", &[rank]), nothing)
            }
            Component::Heights => (self.data.word("Heights"), nothing),
            Component::Multiset(counts) => {
                let zones = conclusion.0.iter().zip(counts);
                let items = zones
                    .flat_map(|(zone, &count)| std::iter::repeat_n(zone, count.into()))
                    .flatten();
                (
                    self.data.word("Weights"),
                    self.collection(true, &items.cloned().collect::<Vec<_>>())?,
                )
            }
            Component::Missing { connective, zone } => {
                let zone = conclusion.0.get(*zone).ok_or_else(malformed)?;
                let (parts, tag) = (
                    [self.collection(true, zone)?, self.sequent(conclusion)?],
                    self.tag(connective)?,
                );
                (self.data.apply("Missing", &[tag]), self.operate("App Row", &parts))
            }
            _ => return Err(Error::Unsupported("this kind of induction".into())),
        })
    }

    /// The checker compares measures of one length, so each is filled up to `width` with zeros.
    pub(crate) fn theorem(
        &mut self,
        theorem: &Theorem,
        width: usize,
        available: &Available,
    ) -> Result<Term, Error> {
        let mut components = theorem.measure.components();
        components.resize(width, Component::Rank(0));
        let encoded = components.iter().map(|own| self.component(own, &theorem.claim.conclusion));
        let (scale, sizes): (Vec<Term>, Vec<Term>) = encoded.collect::<Result<_, _>>()?;
        let known = Known::new(Situation::new(&theorem.claim, &theorem.measure));
        let parts = [
            self.claim(&theorem.claim)?,
            self.data.list("component", &scale),
            self.data.list("schema", &sizes),
            self.proof(&theorem.proof, &known, available)?,
        ];
        let term = self.data.apply("Proves", &parts);
        self.within_limit(&theorem.claim, term)
    }

    fn limit(&mut self, height: Option<u32>) -> Term {
        match height.map(|height| self.data.natural(height as usize)) {
            Some(height) => self.data.apply("Some", &[height]),
            None => self.data.word("any_height"),
        }
    }

    /// The names of a blocked set, and a new one of each stock.
    fn stand_ins(&mut self, refuted: &Refuted) -> Term {
        let letters = bound_variables(refuted.refutation().blocked.iter().map(|own| &own.sequent));
        let mut names: Vec<(usize, usize)> =
            letters.iter().filter_map(|own| self.stock(own).zip(self.index(own, 0))).collect();
        let new = names.iter().map(|own| own.1 + 1).max().unwrap_or(0);
        names.extend(self.syntax.language.used_stocks().map(|stock| (stock, new)));
        let names: Vec<String> =
            names.iter().map(|(stock, index)| format!("({stock}, {index})")).collect();
        self.data.word(format!("[{}]", names.join("; ")))
    }

    pub(crate) fn counterexample(&mut self, refuted: &Refuted) -> Result<Term, Error> {
        let refutation = refuted.refutation();
        let term = self.reading(Reading::new(true, Vec::new()), |encoder| {
            let mut witness =
                encoder.bindings(refutation.instance.0.keys(), &refutation.instance)?;
            // The statement has variables in place of these letters.
            let letters = bound_variables(refutation.claim.sequents()).into_iter();
            for letter in letters
                .filter(|own| own.sort == Sort::Letter && encoder.syntax.generalises_letters())
            {
                let parts = [encoder.variable(&letter), encoder.term(&letter.into(), 0)?, witness];
                witness = encoder.data.apply("Bind", &parts);
            }
            let derivations = refuted.premises().iter().zip(&refutation.derivations);
            let parts = [
                witness,
                encoder.list("argument", derivations, |encoder, (premise, steps)| {
                    let known = Known::new(Situation::new(
                        &derivable(&refutation.claim, premise),
                        &Measure::Heights,
                    ));
                    encoder.steps(steps, &known, &Available::default())
                })?,
                encoder.limit(refuted.height()),
                encoder.list("blocked", &refutation.blocked, |encoder, blocked| {
                    let parts = [encoder.sequent(&blocked.sequent)?, encoder.limit(blocked.height)];
                    Ok(encoder.data.apply("block", &parts))
                })?,
                encoder.stand_ins(refuted),
            ];
            Ok(encoder.data.apply("Counterexample", &parts))
        })?;
        self.within_limit(&refutation.claim, term)
    }
}

/// That a premise of a counterexample to a claim is derivable.
pub(crate) fn derivable(claim: &Claim, premise: &Sequent) -> Claim {
    Claim {
        name: claim.name.clone(),
        premises: Vec::new(),
        conclusion: premise.clone(),
        height_preserving: false,
    }
}
