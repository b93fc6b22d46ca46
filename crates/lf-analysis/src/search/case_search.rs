//! Closes one case: forwards from its facts and backwards from its goal, a little further each time.

use super::case::{Case, Given, LastRule};
use super::effort::{Limits, passes};
use super::forward::Frontier;
use super::height::Height;
use super::inference::Inference;
use super::limits;
use super::record::record;
use super::scope::Scope;
use super::size::{Scale, Size};
use super::toolkit::{Move, Toolkit};
use lf_logic::{Encoding, Heads};
use rustc_hash::FxHashMap;
use rw_core::{Rule, Substitution, Term};
use std::cmp::Ordering;
use std::rc::Rc;

/// A derivation in which weakening and contraction are left implicit.
pub(super) struct Derivation<'a> {
    pub sequent: Term,
    pub height: Height,
    pub source: Source<'a>,
}

pub(super) enum Source<'a> {
    /// A fact, with names for its eigenvariables.
    Fact(usize, Substitution),
    /// Each premise reaches the one that the instance asks for.
    Step { inference: &'a Inference, instance: Substitution, premises: Vec<Rc<Derivation<'a>>> },
}

/// A derivation of something that reaches a goal, and the height at which it does.
pub(super) type Found<'a> = (Rc<Derivation<'a>>, Height);

pub(super) struct Fact<'a> {
    pub derivation: Rc<Derivation<'a>>,
    pub heads: Heads,
    /// Whether a lemma has already made it larger.
    pub is_grown: bool,
    /// Whether a later fact reaches it, so that nothing need be derived from it.
    pub is_redundant: bool,
}

/// What a search that failed has run into, so that a user can be told.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Failure {
    /// The facts that were derived, the given ones included.
    pub facts: usize,
    /// The most backward steps that were tried on a branch.
    pub depth: usize,
    pub is_out_of_steps: bool,
    pub is_out_of_room: bool,
    /// The uses of a hypothesis that were refused because the measure might not be smaller.
    pub too_large: usize,
}

pub(super) struct CaseSearch<'a> {
    pub toolkit: &'a Toolkit<'a>,
    pub encoding: &'a Encoding,
    pub case: &'a Case,
    pub scope: Scope,
    pub facts: Vec<Fact<'a>>,
    pub frontier: Frontier,
    /// Goals that have no derivation within a limit, and the depth to which that is known.
    pub failed: FxHashMap<(Term, Height), usize>,
    /// Whether a principal formula is also kept in the context, where contraction allows it.
    pub retains: bool,
    /// Whether cuts are tried backwards.
    pub guesses: bool,
    pub fuel: usize,
    pub failure: Failure,
    pub limits: Limits,
}

impl<'a> CaseSearch<'a> {
    /// A search in the theory that has the facts that `usable` selects as further axioms.
    pub fn new(
        toolkit: &'a Toolkit<'a>,
        case: &'a Case,
        limits: Limits,
        usable: impl Fn(usize) -> bool,
    ) -> CaseSearch<'a> {
        let encoding = toolkit.encoding;
        let mut search = CaseSearch {
            toolkit,
            encoding,
            case,
            scope: Scope::new(encoding, case),
            failure: Failure::default(),
            facts: Vec::new(),
            frontier: Frontier::default(),
            failed: FxHashMap::default(),
            retains: false,
            guesses: false,
            fuel: 0,
            limits,
        };
        // Each fact is an axiom, and one with eigenvariables is a schema in them.
        let (label, proved) = (lf_kernel::Name::from("fact"), encoding.goals_of(Vec::new()));
        let axiom = |given: &Given| {
            let thaw =
                |var| given.eigenvariables.contains(&Term::frozen(var)).then(|| Term::var(var));
            let sequent = match given.eigenvariables.is_empty() {
                true => given.sequent.clone(),
                false => encoding.signature().map_frozen(&given.sequent, thaw),
            };
            Rule::new(label.clone(), sequent, proved.clone())
        };
        let theory = toolkit.theory.extend(case.facts.iter().map(axiom));
        let axioms = || theory.own_rules().iter().enumerate().filter(|own| usable(own.0));
        let own = axioms().map(|(at, axiom)| {
            (at, axiom, axiom.left.vars().into_iter().map(|var| (var, Term::frozen(var))).collect())
        });
        let mut instances: Vec<(usize, &Rule, Substitution)> = own.collect();
        for (at, axiom) in axioms().filter(|own| !own.1.left.is_ground()) {
            let others = search.scope.choices(&axiom.left.vars(), Substitution::new()).into_iter();
            let is_other =
                |names: &Substitution| names.iter().any(|(var, name)| *name != Term::frozen(var));
            instances.extend(others.filter(is_other).map(|names| (at, axiom, names)));
        }
        for (at, axiom, mut names) in instances {
            let sequent = rw_meta::instantiate(encoding.signature(), axiom, &names).left;
            let height = Height::above(case.facts[at].premise, case.facts[at].depth);
            names.retain(|var, name| *name != Term::frozen(var));
            search.push(Derivation { sequent, height, source: Source::Fact(at, names) }, false);
        }
        search.refuel();
        search
    }

    /// The steps that derive the goal of a case.
    pub fn close(
        toolkit: &'a Toolkit<'a>,
        case: &'a Case,
        limits: Limits,
        is_last_chance: bool,
    ) -> Result<Vec<lf_kernel::Step>, Failure> {
        let mut search = CaseSearch::new(toolkit, case, limits, |_| true);
        case.last_rules.iter().for_each(|last| search.conclude_again(last));
        let limit = case.goal_limit();
        let mut searched = None;
        for pass in passes(toolkit, case, limits, is_last_chance) {
            search.refuel();
            search.saturate(pass.level);
            let setting = (search.facts.len(), pass.retains, pass.guesses);
            let first_depth = match searched {
                Some((old, depth)) if old == setting => depth + 1,
                _ => {
                    search.failed.clear();
                    0
                }
            };
            (search.retains, search.guesses) = (pass.retains, pass.guesses);
            for depth in first_depth..=pass.depth {
                if let Some((derivation, _)) = search.solve(&case.goal, limit, depth) {
                    let derivation = search.without_detours(&derivation, &case.goal, limit);
                    return search.record(&derivation).ok_or(search.failure);
                }
                searched = Some((setting, depth));
                search.failure.depth = search.failure.depth.max(depth);
            }
        }
        Err(Failure {
            facts: search.facts.len(),
            is_out_of_room: search.is_full(),
            ..search.failure
        })
    }

    pub fn record(&self, derivation: &Derivation) -> Option<Vec<lf_kernel::Step>> {
        record(self.toolkit, (self.scope.table(self.case), &self.case.goal), derivation)
    }

    fn refuel(&mut self) {
        let Limits { effort, depth, .. } = self.limits;
        self.fuel = if self.limits.is_late() { 0 } else { limits::steps(effort, depth) };
    }

    /// Pays for one step of the search, or says that the budget is spent.
    pub fn pay(&mut self) -> Option<()> {
        if self.fuel.is_multiple_of(limits::STEPS_BETWEEN_LOOKS) && self.limits.is_late() {
            self.fuel = 0;
        }
        self.failure.is_out_of_steps |= self.fuel == 0;
        self.fuel = self.fuel.checked_sub(1)?;
        Some(())
    }

    pub fn push(&mut self, derivation: Derivation<'a>, is_grown: bool) {
        let heads = self.encoding.heads(&derivation.sequent);
        self.facts.push(Fact {
            derivation: Rc::new(derivation),
            heads,
            is_grown,
            is_redundant: false,
        });
    }

    /// Adds the conclusion of a last rule without the contexts that the rule discards.
    fn conclude_again(&mut self, last: &LastRule) {
        let rule: &'a Inference = &self.toolkit.rules[last.rule];
        let discarded = rule.conclusion.collectors.iter().filter(|collector| !collector.is_kept);
        if rule.premises.is_empty() || discarded.clone().next().is_none() {
            return;
        }
        let mut instance = last.instance.clone();
        for collector in discarded {
            if let Some(nothing) = collector.value(self.encoding, Vec::new()) {
                instance.insert(collector.var, nothing);
            }
        }
        let premises = &self.facts[last.first_premise..][..rule.premises.len()];
        let found = |fact: &Fact<'a>| (fact.derivation.clone(), fact.derivation.height);
        let derivation = self.derive(rule, instance, premises.iter().map(found).collect());
        self.push(derivation, false);
    }

    /// Applies an inference to derivations of its premises.
    pub fn derive(
        &self,
        inference: &'a Inference,
        instance: Substitution,
        premises: Vec<Found<'a>>,
    ) -> Derivation<'a> {
        let highest = premises.iter().map(|found| found.1).fold(Height::ZERO, Height::max);
        let height = match inference.is_rule {
            true => highest.successor(),
            false => highest.kept_if(inference.claim.height_preserving),
        };
        let sequent = self.encoding.instance(&inference.conclusion.term, &instance);
        let premises = premises.into_iter().map(|found| found.0).collect();
        Derivation { sequent, height, source: Source::Step { inference, instance, premises } }
    }

    /// The height at which a derivation gives a goal by weakening and contraction, if it does.
    pub fn height_for(&self, derivation: &Derivation, goal: &Term) -> Option<Height> {
        Some(derivation.height.kept_if(self.toolkit.structure.reach(&derivation.sequent, goal)?))
    }

    /// How the sizes and the rank of an instance compare with those of the case. A lemma counts as smaller.
    pub fn compare_size(&self, step: &Move, instance: &Substitution) -> Ordering {
        let Some(size) = &step.size else { return Ordering::Less };
        self.compare_first(step, instance).then_with(|| {
            let instance = |own: &Size| {
                own.map(self.encoding, |term| instance.apply(self.encoding.signature(), term))
            };
            let further: Vec<Size> = size.further.iter().map(instance).collect();
            self.scale().compare_further(&further, &self.case.size.further)
        })
    }

    /// The same for the first size and the rank alone.
    pub fn compare_first(&self, step: &Move, instance: &Substitution) -> Ordering {
        let Some(size) = &step.size else { return Ordering::Less };
        let first =
            size.first.map(self.encoding, |term| instance.apply(self.encoding.signature(), term));
        self.scale().compare(&first, &self.case.size.first).then(step.rank)
    }

    fn scale(&self) -> Scale<'_> {
        Scale {
            encoding: self.encoding,
            weights: self.toolkit.weights,
            absence: self.case.absence.as_ref(),
        }
    }

    /// The ways to limit `count` premises so that their heights sum to less than those of the claim.
    pub fn descents(&self, count: usize) -> Vec<Vec<Height>> {
        let own = self.case.premise_count();
        let mut charges: Vec<Vec<usize>> = vec![Vec::new()];
        for _ in 0..count {
            let longer = |used: &Vec<usize>| {
                let free = (0..own).filter(|premise| !used.contains(premise));
                free.map(|premise| [&used[..], &[premise]].concat()).collect::<Vec<_>>()
            };
            charges = charges.iter().flat_map(longer).take(limits::DESCENTS).collect();
        }
        // With a premise left over, none need be lower.
        let lowered = if count < own { count..count + 1 } else { 0..count };
        let limits = |charge: &Vec<usize>, lower: usize| {
            let limit = |(at, &premise)| self.case.limit(premise, i8::from(at == lower));
            charge.iter().enumerate().map(limit).collect()
        };
        let each = |charge| lowered.clone().map(move |lower| limits(charge, lower));
        charges.iter().flat_map(each).collect()
    }
}
