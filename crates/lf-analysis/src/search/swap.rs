//! Transformations that move one rule below another.

use super::backward::Application;
use super::case::Case;
use super::case_search::CaseSearch;
use super::division::Allowed;
use super::effort::Limits;
use super::height::Height;
use super::inference::Inference;
use super::limits;
use super::toolkit::{Library, Move, Toolkit};
use lf_kernel::{
    Measure, Proof, Rule, RuleCase, Sequent, Situation, Sort, Step, Variable, is_permutation_case,
};
use lf_logic::Encoding;
use rw_core::{Fresh, Substitution, Term};

/// The cases of one pair of rules, for each premise of the lower one. Those that fail are open.
pub(crate) type Cases = Result<Vec<Vec<RuleCase>>, String>;

/// For each upper rule, the cases in which it stands above the lower one. Rules are positions.
pub(crate) fn permutation_cases(
    library: &Library,
    lower: usize,
    uppers: &[usize],
    limits: impl Fn() -> Limits,
) -> Vec<Cases> {
    let is_adjustment =
        |lemma: &Inference| lemma.claim.height_preserving && lemma.premises.len() == 1;
    let toolkit = library.select(&[], is_adjustment);
    uppers.iter().map(|&upper| pair_cases(&toolkit, [lower, upper], limits())).collect()
}

fn pair_cases(toolkit: &Toolkit, positions: [usize; 2], limits: Limits) -> Cases {
    let (encoding, calculus) = (toolkit.encoding, toolkit.encoding.calculus());
    let [lower, upper] = positions.map(|at| &calculus.rules()[at]);
    if lower.premises.len() > limits::PREMISES {
        return Err(format!(
            "the rule `{}` has more than {} premises",
            lower.name,
            limits::PREMISES
        ));
    }
    let root = Case::root(encoding, &lower.as_claim(), &Measure::Heights);
    let premise_cases = |(premise, schema)| {
        let sequent =
            root.thawed(encoding, premise).map_err(|why| format!("in `{}`, {why}", lower.name))?;
        let rule = (positions[1], &*toolkit.rules[positions[1]]);
        let branches = root.split_by(encoding, (premise, &sequent), rule, unify_occurrences)?;
        let cases = branches.into_iter().filter_map(|branch| {
            let ((rule, rule_instance), instance) = (branch.rule?, branch.instance);
            is_permutation_case(calculus, (lower, schema, &instance), (upper, &rule_instance))
                .then_some(())?;
            let (mut case, mut listed) =
                (branch.case, RuleCase { rule, instance, rule_instance, proof: Proof::Open });
            if !calculus.eigenvariables(&lower.name).is_empty() {
                let situation = Situation::below(calculus, (lower, premise), &listed).ok()?;
                for (given, fact) in case.facts.iter_mut().zip(situation.facts) {
                    let frozen =
                        |own: &Variable| Term::frozen(encoding.var(case.names.number(own), own));
                    given.eigenvariables = fact.eigenvariables.iter().map(frozen).collect();
                }
            }
            listed.proof =
                swap(toolkit, &case, positions, premise, limits).map_or(Proof::Open, Proof::Steps);
            Some(listed)
        });
        Ok(cases.collect())
    };
    lower.premises.iter().enumerate().map(premise_cases).collect()
}

/// Unifiers that tell occurrences apart. Plain unification cancels a formula that both sides have,
/// and so never lists the case in which the premise holds it twice, once for each rule.
pub(super) fn unify_occurrences(
    encoding: &Encoding,
    [premise, conclusion]: [&Term; 2],
    fresh: &mut Fresh,
) -> rw_core::Result<Vec<Substitution>> {
    let mut hidden: Vec<(Term, Term)> = Vec::new();
    let general = hide(encoding, premise, fresh, &mut hidden);
    // `A(t)` unifies with nothing that a rule writes out, since a rule that acts on it is no case.
    let (opaque, hidden): (Vec<_>, Vec<_>) =
        hidden.into_iter().partition(|own| encoding.as_instance(&own.1).is_some());
    let mut unifiers = Vec::new();
    for outer in encoding.unify(&[(general, conclusion.clone())], fresh)? {
        let reveal = |(left, right): &(Term, Term)| {
            (encoding.instance(left, &outer), encoding.instance(right, &outer))
        };
        for inner in encoding.unify(&hidden.iter().map(reveal).collect::<Vec<_>>(), fresh)? {
            let both = opaque.iter().try_fold(
                outer.then(encoding.signature(), &inner),
                |both, (stand_in, term)| {
                    let var = encoding
                        .instance(stand_in, &both)
                        .as_var()
                        .filter(|var| var.sort == term.sort())?;
                    Some(both.then(
                        encoding.signature(),
                        &Substitution::from_iter([(var, encoding.instance(term, &both))]),
                    ))
                },
            );
            let tidy = |both: Substitution| {
                both.iter().map(|(var, value)| (var, encoding.tidy(value.clone()))).collect()
            };
            unifiers.extend(both.map(tidy));
        }
    }
    Ok(unifiers)
}

/// The sequent with a variable for each formula, and the list of what those stand for.
fn hide(
    encoding: &Encoding,
    term: &Term,
    fresh: &mut Fresh,
    hidden: &mut Vec<(Term, Term)>,
) -> Term {
    match term.op() {
        _ if encoding.is_formula(term) => {
            let sort = if encoding.is_flat() { encoding.sort(Sort::Formula) } else { term.sort() };
            hidden.push((Term::var(fresh.var(sort)), term.clone()));
            hidden[hidden.len() - 1].0.clone()
        }
        Some(op) if encoding.as_copies(term).is_none() => encoding.make(
            op,
            term.args().iter().map(|own| hide(encoding, own, fresh, hidden)).collect::<Vec<_>>(),
        ),
        _ => term.clone(),
    }
}

/// Ends in the upper rule on the same formulas, with at most the lower rule on each branch above it.
/// Nothing is weakened or contracted below a rule, or the result would be more than a swap.
fn swap<'a>(
    toolkit: &'a Toolkit<'a>,
    case: &'a Case,
    positions: [usize; 2],
    replaced: usize,
    limits: Limits,
) -> Option<Vec<Step>> {
    let [lower, upper] = positions.map(|at| Move::known(&toolkit.rules[at]));
    let mut search = CaseSearch::new(toolkit, case, limits, |fact| fact != replaced);
    let from_facts = |search: &mut CaseSearch<'a>, goal: &Term, limit| search.lookup(goal, limit);
    let by_lower = |search: &mut CaseSearch<'a>, goal: &Term, limit| {
        let application = Application { step: &lower, goal, limit, solver: &from_facts };
        search
            .lookup(goal, limit)
            .or_else(|| search.divide(application, &Substitution::new(), Allowed::NOTHING, false))
    };
    let rule = &toolkit.encoding.calculus().rules()[positions[1]];
    let principal =
        principal_bindings(toolkit.encoding, rule, upper.inference, &case.last_rules[0].instance);
    let application =
        Application { step: &upper, goal: &case.goal, limit: Height::ANY, solver: &by_lower };
    let (derivation, _) = (0..=1).find_map(|level| {
        search.saturate(level);
        search.divide(application, &principal, Allowed::NOTHING, false)
    })?;
    search.record(&derivation)
}

/// The part of an instance that fixes the principal formulas.
fn principal_bindings(
    encoding: &Encoding,
    rule: &Rule,
    inference: &Inference,
    instance: &Substitution,
) -> Substitution {
    let principal = Sequent::variables([&rule.active(encoding.calculus(), &rule.conclusion)]);
    let mut bindings = instance.clone();
    bindings
        .retain(|var, _| inference.variables.get(var.id).is_some_and(|v| principal.contains(v)));
    bindings
}
