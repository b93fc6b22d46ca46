//! Proofs have no detour and no needless lemma. The kernel says whether a shortcut would be valid.

use crate::support::*;
use lf_analysis::{Options, verify};
use lf_kernel::{Calculus, Lemma, Measure, Occurrence, Proof, Proved, Reason, Rule, Sequent};
use lf_kernel::{Name, Situation, Step, Substitution};
use lf_logic::{Encoding, Kind, Variables};
use lf_report::Verdict;
use std::sync::LazyLock;

/// A leaf of a proof about a bundled logic.
struct Case {
    logic: String,
    proved: Proved,
    number: usize,
    situation: Situation,
    steps: Vec<Step>,
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let mut cases = Vec::new();
    for logic in bundled() {
        for result in verify(&logic, &Options::default()).unwrap().results {
            let Verdict::Proved(proved) = result.verdict else { continue };
            let root = Situation::new(&proved.theorem().claim, &Measure::Heights);
            let leaves = leaves(logic.calculus(), root, &proved.theorem().proof).into_iter();
            cases.extend(leaves.enumerate().map(|(number, (situation, steps))| {
                let (logic, proved) = (logic.name().to_owned(), proved.clone());
                Case { logic, proved, number, situation, steps }
            }));
        }
    }
    cases
});

fn leaves(calculus: &Calculus, at: Situation, proof: &Proof) -> Vec<(Situation, Vec<Step>)> {
    let shape = |case: &lf_kernel::ShapeCase| at.instance(calculus, &case.instance);
    let below: Vec<_> = match proof {
        Proof::Steps(steps) => return vec![(at, steps.clone())],
        Proof::ByLastRule { fact, cases } => {
            cases.iter().map(|case| at.above(calculus, *fact, case)).collect()
        }
        Proof::ByShape { cases, .. } => cases.iter().map(shape).collect(),
        Proof::ByMembership(cases) => {
            cases.present.iter().map(shape).chain([at.without_member(calculus, cases)]).collect()
        }
        other => panic!("{other:?} is in a checked proof"),
    };
    let branches = below.into_iter().zip(proof.branches());
    branches.flat_map(|(next, proof)| leaves(calculus, next.unwrap(), proof)).collect()
}

fn derivations(proof: &mut Proof) -> Vec<&mut Vec<Step>> {
    let branches: Vec<&mut Proof> = match proof {
        Proof::Steps(steps) => return vec![steps],
        Proof::ByLastRule { cases, .. } => cases.iter_mut().map(|own| &mut own.proof).collect(),
        Proof::ByShape { cases, .. } => cases.iter_mut().map(|own| &mut own.proof).collect(),
        Proof::ByMembership(cases) => {
            let cases = &mut **cases;
            cases.present.iter_mut().map(|own| &mut own.proof).chain([&mut cases.absent]).collect()
        }
        _ => Vec::new(),
    };
    branches.into_iter().flat_map(derivations).collect()
}

/// The steps that one rests on, at any depth.
fn above(steps: &[Step], at: usize) -> Vec<usize> {
    steps[at].premises.iter().flat_map(|&own| [vec![own], above(steps, own)].concat()).collect()
}

impl Case {
    /// Whether a step is by a lemma that is no hypothesis.
    fn is_by_lemma(&self, at: usize) -> bool {
        let mut lemmas = self.proved.lemmas().iter().map(Lemma::claim);
        lemmas.any(|own| self.steps[at].reason == Reason::Lemma(own.name.clone()))
    }

    /// Whether the kernel accepts the proof with one step replaced.
    fn allows(&self, at: usize, step: Step) -> bool {
        let mut steps = self.steps.clone();
        steps[at] = step;
        let mut kept = [above(&steps, steps.len() - 1), vec![steps.len() - 1]].concat();
        kept.sort_unstable();
        kept.dedup();
        let renumbered = |&at: &usize| {
            let premises = steps[at].premises.iter().map(|own| kept.binary_search(own).unwrap());
            Step { premises: premises.collect(), ..steps[at].clone() }
        };
        let (mut group, claim) = (self.proved.group().clone(), &self.proved.theorem().claim);
        let theorem = group.theorems.iter_mut().find(|own| own.claim == *claim).unwrap();
        *derivations(&mut theorem.proof)[self.number] = kept.iter().map(renumbered).collect();
        lf_kernel::prove(self.proved.calculus(), self.proved.lemmas(), group).is_ok()
    }

    /// What a step with one premise only adds to it, and what it only takes away a copy of.
    fn change(&self, at: usize) -> Option<[Vec<Occurrence>; 2]> {
        let [premise] = self.steps[at].premises[..] else { return None };
        let members = |at: usize| self.proved.calculus().occurrences(&self.steps[at].sequent);
        let (mut added, mut dropped) = (members(at), members(premise));
        dropped.retain(|old| {
            added.iter().position(|new| new == old).map(|at| added.remove(at)).is_none()
        });
        let are_copies = dropped.iter().all(|own| members(at).contains(own));
        (dropped.is_empty() || added.is_empty() && are_copies).then_some([added, dropped])
    }

    /// The weakenings and contractions that end at a step, and the step above them.
    fn run(&self, mut at: usize) -> (Vec<[Vec<Occurrence>; 2]>, usize) {
        let mut run = Vec::new();
        while let Some(change) = self.change(at) {
            run.push(change);
            at = self.steps[at].premises[0];
        }
        (run, at)
    }
}

fn assert_no_step(mut is_detour: impl FnMut(&Case, usize) -> bool) {
    assert!(CASES.len() > 5_000);
    let steps = CASES.iter().flat_map(|case| (0..case.steps.len()).map(move |at| (case, at)));
    let name = |(case, at): (&Case, usize)| {
        let claim = &case.proved.theorem().claim.name;
        format!("{} {claim}, case {}, step {at}", case.logic, case.number + 1)
    };
    let detours: Vec<String> = steps.filter(|own| is_detour(own.0, own.1)).map(name).collect();
    assert!(detours.is_empty(), "{detours:#?}");
}

/// So no inversion is followed by its rule, and no rule by its inversion.
#[test]
fn no_sequent_is_repeated_on_a_branch() {
    assert_no_step(|Case { steps, .. }, at| {
        above(steps, at).into_iter().any(|own| steps[own].sequent == steps[at].sequent)
    });
}

#[test]
fn no_contraction_undoes_a_weakening_across_one_step() {
    assert_no_step(|case, at| {
        let Some([_, dropped]) = case.change(at) else { return false };
        let (run, step) = case.run(at);
        let before = case.steps[step].premises.iter().flat_map(|&premise| case.run(premise).0);
        run.into_iter()
            .chain(before)
            .any(|[added, _]| added.iter().any(|own| dropped.contains(own)))
    });
}

#[test]
fn no_lemma_derives_a_given_sequent() {
    assert_no_step(|case, at| {
        let sequent = &case.steps[at].sequent;
        let mut facts = case.situation.facts.iter().enumerate();
        case.is_by_lemma(at)
            && facts.any(|(position, fact)| {
                let (reason, instance) = (Reason::Fact(position), Substitution::default());
                let given = Step { sequent: sequent.clone(), reason, instance, premises: vec![] };
                fact.sequent == *sequent && case.allows(at, given)
            })
    });
}

/// The step by a rule from these steps to a sequent, if there is one.
fn by_rule(
    (encoding, rule): (&Encoding, &Rule),
    (steps, premises): (&[Step], &[usize]),
    sequent: &Sequent,
) -> Option<Step> {
    (rule.premises.len() == premises.len()).then_some(())?;
    let (mut own, mut names) = (Variables::default(), Variables::starting_at(1 << 20));
    let subjects = premises.iter().map(|&at| &steps[at].sequent).chain([sequent]);
    let pair = |(schema, subject)| {
        let subject = rw_meta::freeze(encoding.signature(), &encoding.sequent(subject, &mut names));
        (encoding.sequent(schema, &mut own), subject)
    };
    let schemas = rule.premises.iter().chain([&rule.conclusion]);
    let pairs: Vec<_> = schemas.zip(subjects).map(pair).collect();
    let pairs: Vec<_> = pairs.iter().map(|(schema, subject)| (schema, subject)).collect();
    let matched = encoding.first_match(&pairs, &rw_core::Substitution::new())?;
    Some(Step {
        sequent: sequent.clone(),
        reason: Reason::Rule(rule.name.clone()),
        instance: encoding.decode_substitution(&matched, &own, &names),
        premises: premises.to_vec(),
    })
}

/// Such as a weakening by `⊤`, or one below a modal rule that takes any context.
#[test]
fn no_lemma_does_the_work_of_one_rule() {
    let (mut encodings, mut refused) = (std::collections::HashMap::new(), 0);
    assert_no_step(|case, at| {
        let (calculus, steps) = (case.proved.calculus(), &case.steps[..]);
        // A run of weakenings is printed as one step.
        let is_inside_run = case.change(at).is_some()
            && (0..steps.len())
                .any(|own| steps[own].premises == [at] && case.change(own).is_some());
        if !case.is_by_lemma(at) || is_inside_run {
            return false;
        }
        let encoding =
            encodings.entry(case.logic.clone()).or_insert_with(|| Encoding::new(calculus).unwrap());
        let (_, top) = case.run(at);
        let lists = [vec![], vec![top], steps[top].premises.clone()];
        let tries =
            calculus.rules().iter().flat_map(|rule| lists.iter().map(move |own| (rule, own)));
        let mut shortcuts =
            tries.filter(|(_, premises)| !premises.contains(&at)).filter_map(|(rule, premises)| {
                by_rule((encoding, rule), (steps, premises), &steps[at].sequent)
            });
        shortcuts.any(|step| {
            refused += 1;
            case.allows(at, step)
        })
    });
    // Where a hypothesis needs the lower height, the lemma has to stay.
    assert!(refused > 0);
}

fn length(proved: &Proved) -> usize {
    derivations(&mut proved.theorem().proof.clone()).iter().map(|steps| steps.len()).sum()
}

fn rests_on(lemma: &Lemma, name: &Name) -> bool {
    let Lemma::Proved(proved) = lemma else { return false };
    proved.uses().contains(name) || proved.lemmas().iter().any(|own| rests_on(own, name))
}

/// The search is asked again with the inversion ruled out from the start. That is too slow for those
/// that keep height, without which a cut mostly fails.
#[test]
fn a_cut_cites_an_inversion_only_if_it_would_be_worse_without() {
    for logic in bundled() {
        let report = verify(&logic, &Options::default()).unwrap();
        for result in
            report.results.iter().filter(|own| matches!(own.statement.kind, Kind::Cut { .. }))
        {
            let Verdict::Proved(cut) = &result.verdict else { continue };
            let is_own_inversion = |name: &&Name| {
                let lemma = &outcome(&report, name).statement;
                matches!(lemma.kind, Kind::Invertible { .. })
                    && !lemma.claim.height_preserving
                    && !cut.lemmas().iter().any(|own| rests_on(own, name))
            };
            for inversion in cut.uses().iter().filter(is_own_inversion) {
                let mut options = Options::default();
                options.without.push(inversion.to_string());
                let (again, name) =
                    (verify(&logic, &options).unwrap(), &result.statement.claim.name);
                let is_as_good = again.results.iter().any(|own| {
                    matches!(&own.verdict, Verdict::Proved(other) if own.statement.claim.name == *name
                        && other.uses().is_subset(cut.uses())
                        && length(other) <= length(cut))
                });
                assert!(!is_as_good, "{name} of {} does not need {inversion}", logic.name());
            }
        }
    }
}

#[test]
fn lemmas_that_the_first_proof_leans_on_are_dropped() {
    let mix = verify(&load("lj"), &Options::default()).unwrap();
    assert!(proof(&mix, "Mix").uses().iter().all(|name| !name.starts_with("inv-")));
    let modal = verify(&load("s4"), &Options::default()).unwrap();
    assert!(proof(&modal, "inv-AndL-1").uses().is_empty());
}
