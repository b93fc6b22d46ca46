//! Sequents in which some formulas occur any number of times, and the rules that conclude them.

use super::budget::{Bounded, Budget, steps_for};
use super::rules::{Rules, Schema, heads};
use lf_kernel::{Item, Sequent, Sort, Variable, Zone};
use lf_logic::{Encoding, Variables};
use rw_core::{Substitution, Term, Var};
use std::iter::zip;
use std::ops::ControlFlow::{self, Break, Continue};

/// The sequents that are `fixed` plus any number of copies of each formula of `many`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Family {
    pub fixed: Term,
    /// A sequent without repetitions.
    many: Term,
}

/// The premises of an inference, apart from those with a variable that the conclusion leaves open.
pub(super) type Premises = Vec<Family>;

impl Family {
    pub(super) fn of(encoding: &Encoding, sequent: &Term) -> Family {
        let many = encoding.sequent_of(sequent.args().iter().map(|_| encoding.zone([])));
        Family { fixed: sequent.clone(), many }
    }

    /// The steps that it takes to build a family like this one.
    pub(super) fn steps(&self) -> usize {
        steps_for(&self.fixed) + steps_for(&self.many)
    }

    /// The size of its largest formula.
    pub(super) fn largest(&self, encoding: &Encoding) -> usize {
        let formulas = self.zones(encoding).flat_map(|(fixed, many)| fixed.iter().chain(many));
        formulas.map(Term::size).max().unwrap_or(0)
    }

    pub(super) fn covers(&self, encoding: &Encoding, other: &Family) -> bool {
        zip(self.zones(encoding), other.zones(encoding)).all(|((fixed, many), other)| {
            fixed.len() <= other.0.len()
                && other.1.len() <= many.len()
                && is_excess_among(other.0, fixed, |extra| many.contains(extra))
                && other.1.iter().all(|formula| many.contains(formula))
        })
    }

    /// The family that forgets how often each formula occurs.
    pub(super) fn as_sets(&self, encoding: &Encoding) -> Family {
        let kinds = zip(encoding.calculus().zones(), self.zones(encoding));
        Family::from_zones(
            encoding,
            kinds.map(|(kind, (fixed, many))| match kind {
                Zone::Multiset => (Vec::new(), [fixed, many].concat()),
                Zone::One | Zone::AtMostOne => (fixed.to_vec(), Vec::new()),
            }),
        )
    }

    /// If this has all that `earlier` has, the family with any number of copies of what was added.
    pub(super) fn accelerated(&self, encoding: &Encoding, earlier: &Family) -> Option<Family> {
        let mut zones = Vec::new();
        let pairs = zip(self.zones(encoding), earlier.zones(encoding));
        for (kind, ((fixed, many), before)) in zip(encoding.calculus().zones(), pairs) {
            let mut added = Vec::new();
            let grew = is_excess_among(fixed, before.0, |extra| {
                added.push(extra.clone());
                *kind == Zone::Multiset
            });
            if !grew || !before.1.iter().all(|formula| many.contains(formula)) {
                return None;
            }
            added.extend_from_slice(many);
            zones.push((before.0.to_vec(), added));
        }
        Some(Family::from_zones(encoding, zones))
    }

    pub(super) fn decode(&self, encoding: &Encoding, names: &Variables) -> Sequent {
        let mut sequent = encoding.decode_sequent(&self.fixed, names);
        let is_alone = self.zones(encoding).map(|(_, many)| many.len()).sum::<usize>() == 1;
        let mut numbers = 1..;
        for (items, (_, many)) in zip(&mut sequent.0, self.zones(encoding)) {
            items.extend(zip(many, &mut numbers).map(|(formula, number)| {
                let name = if is_alone { "n".to_owned() } else { format!("n{number}") };
                let count = Variable::new(Sort::Count, name);
                Item::Copies { formula: encoding.decode_formula(formula, names), count }
            }));
        }
        sequent
    }

    /// The premises of every inference that concludes a member and that `wanted` selects.
    /// `None` if one is left with no premise, as an axiom is.
    pub(super) fn inferences(
        &self,
        rules: &Rules<'_>,
        budget: &mut Budget,
        wanted: impl Fn(&Schema, &Substitution) -> bool,
    ) -> Bounded<Option<Vec<Premises>>> {
        let encoding = rules.encoding;
        let mut found = Vec::new();
        let present = heads(encoding, &self.fixed) | heads(encoding, &self.many);
        for schema in rules.fitting(present) {
            budget.spend(self.steps())?;
            let copied = self.copied_contexts(encoding, schema);
            let flow = self.for_each_instance(encoding, schema, |instance| {
                if let Err(spent) = budget.spend(self.steps() * schema.premises.len()) {
                    return Break(Err(spent));
                }
                if !wanted(schema, instance) {
                    return Continue(());
                }
                let premise = |premise| Family::premise(encoding, premise, instance, &copied);
                let premises: Premises = schema.premises.iter().filter_map(premise).collect();
                if premises.is_empty() {
                    return Break(Ok(None));
                }
                found.push(premises);
                Continue(())
            });
            if let Break(outcome) = flow {
                return outcome;
            }
        }
        Ok(Some(found))
    }

    /// Matches the formulas of a conclusion anywhere, and its contexts against what is left of the
    /// fixed part. A formula in both parts is taken from the fixed one, which leaves the wider family.
    fn for_each_instance<B>(
        &self,
        encoding: &Encoding,
        schema: &Schema,
        mut found: impl FnMut(&Substitution) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (signature, nothing) = (encoding.signature(), Substitution::new());
        if self.zones(encoding).all(|(_, many)| many.is_empty()) {
            return signature.for_each_match(&schema.conclusion, &self.fixed, &nothing, found);
        }
        let split =
            |zone| encoding.members(zone).iter().cloned().partition(|m| encoding.is_formula(m));
        let (formulas, contexts): (Vec<Vec<Term>>, Vec<Vec<Term>>) =
            schema.conclusion.args().iter().map(split).unzip();
        let contexts = encoding.sequent_of(contexts.into_iter().map(|zone| encoding.zone(zone)));
        let rest = |zone: u32| Term::var(Var::new(u32::MAX - zone, encoding.sort(Sort::Context)));
        let with_rest =
            |(own, zone): (&Vec<Term>, u32)| encoding.zone(own.iter().cloned().chain([rest(zone)]));
        let pattern = encoding.sequent_of(zip(&formulas, 0..).map(with_rest));
        let pool = encoding.sequent_of(zip(&formulas, self.zones(encoding)).map(
            |(own, (fixed, many))| {
                encoding.zone(fixed.iter().chain(own.iter().flat_map(|_| many)).cloned())
            },
        ));
        signature.for_each_match(&pattern, &pool, &nothing, |principal| {
            let left = encoding.sequent_of(zip(&formulas, self.zones(encoding)).map(
                |(own, (fixed, _))| {
                    let mut left = fixed.to_vec();
                    for taken in own.iter().map(|formula| principal.apply(signature, formula)) {
                        left.iter().position(|formula| *formula == taken).map(|at| left.remove(at));
                    }
                    encoding.zone(left)
                },
            ));
            signature.for_each_match(&contexts, &left, principal, &mut found)
        })
    }

    /// Gives each context of a conclusion all the repeated formulas that have its prefix.
    fn copied_contexts(&self, encoding: &Encoding, schema: &Schema) -> Substitution {
        let mut copied = Substitution::new();
        for (zone, (_, many)) in zip(schema.conclusion.args(), self.zones(encoding)) {
            for context in encoding.members(zone).iter().filter(|m| !encoding.is_formula(m)) {
                let (prefix, core) = encoding.peel(context);
                if let Some(var) = core.as_var() {
                    let is_wide = var.sort == encoding.sort(Sort::Context);
                    let members =
                        many.iter().filter_map(|formula| encoding.strip(&prefix, formula));
                    copied.insert(var, encoding.zone(members.filter(|_| is_wide)));
                }
            }
        }
        copied
    }

    fn premise(
        encoding: &Encoding,
        schema: &Term,
        instance: &Substitution,
        copied: &Substitution,
    ) -> Option<Family> {
        let signature = encoding.signature();
        let fixed = Some(instance.apply(signature, schema)).filter(Term::is_ground)?;
        let many = encoding.sequent_of(schema.args().iter().map(|zone| {
            let contexts = encoding.members(zone).iter().filter(|m| !encoding.is_formula(m));
            let zone = encoding.zone(contexts.map(|context| copied.apply(signature, context)));
            as_set(encoding, encoding.members(&zone).to_vec())
        }));
        Some(Family { fixed, many })
    }

    fn zones<'t>(
        &'t self,
        encoding: &'t Encoding,
    ) -> impl Iterator<Item = (&'t [Term], &'t [Term])> {
        let members = |(fixed, many)| (encoding.members(fixed), encoding.members(many));
        zip(self.fixed.args(), self.many.args()).map(members)
    }

    fn from_zones(
        encoding: &Encoding,
        zones: impl IntoIterator<Item = (Vec<Term>, Vec<Term>)>,
    ) -> Family {
        let build = |(fixed, many)| (encoding.zone(fixed), as_set(encoding, many));
        let (fixed, many): (Vec<Term>, Vec<Term>) = zones.into_iter().map(build).unzip();
        Family { fixed: encoding.sequent_of(fixed), many: encoding.sequent_of(many) }
    }
}

fn as_set(encoding: &Encoding, mut formulas: Vec<Term>) -> Term {
    formulas.sort_unstable();
    formulas.dedup();
    encoding.zone(formulas)
}

/// Whether the sorted multiset `whole` includes `part`, and each further member is `allowed`.
fn is_excess_among(whole: &[Term], part: &[Term], mut allowed: impl FnMut(&Term) -> bool) -> bool {
    let mut wanted = part.iter().peekable();
    whole.iter().all(|member| wanted.next_if_eq(&member).is_some() || allowed(member))
        && wanted.peek().is_none()
}
