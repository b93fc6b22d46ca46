//! One seed: a random logic, every analysis of it, and the comparison of each verdict.

use crate::compare::{
    Fault, Instances, test_claim, test_counterexample, test_obstruction, test_permutation,
};
use crate::generate::Shape;
use crate::sample::Sampler;
use crate::{generate, mutate};
use fastrand::Rng;
use lf_analysis::Options;
use lf_kernel::{Calculus, Lemma, Name, Proved};
use lf_logic::{Logic, built_ins};
use lf_report::{PairVerdict, Report, Stop, Verdict};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// What has been compared, by kind, and what was wrong.
#[derive(Default)]
pub struct Tally {
    pub counts: BTreeMap<&'static str, usize>,
    pub faults: Vec<Fault>,
    /// Open claims that the ground search has refuted. These are no faults.
    pub missed: Vec<String>,
}

impl Tally {
    pub fn merge(mut self, other: Tally) -> Tally {
        other.counts.into_iter().for_each(|(kind, count)| self.add(kind, count));
        self.faults.extend(other.faults);
        self.missed.extend(other.missed);
        self
    }

    fn add(&mut self, kind: &'static str, count: usize) {
        *self.counts.entry(kind).or_default() += count;
    }

    fn note(&mut self, kind: &'static str, name: &str, outcome: Result<(), Fault>) {
        self.add(kind, 1);
        self.faults.extend(outcome.err().map(|fault| format!("{name} ({kind}): {fault}")));
    }
}

pub struct Trial {
    pub file: String,
    logic: Logic,
    /// The logic that it is a mutant of.
    original: Option<Logic>,
    rng: Rng,
}

impl Trial {
    /// Even seeds change a known logic, and odd ones make a new one. Of four seeds in a row, the
    /// last two have other shapes than a row of multisets, and take those in turn.
    pub fn new(seed: u64) -> Trial {
        let (mut rng, turn) = (Rng::with_seed(seed), (seed / 4) as usize);
        let original = seed.is_multiple_of(2).then(|| known_logic(&mut rng, is_flat(seed)));
        let shape =
            if is_flat(seed) { Shape::Row } else { Shape::OTHERS[turn % Shape::OTHERS.len()] };
        let mut logic = well_formed(|| match &original {
            Some(original) => mutate::with_slip(&mut rng, original),
            None => generate::calculus(&mut rng, shape),
        });
        for _ in 0..3 {
            logic = well_formed(|| mutate::with_stray_claim(&mut rng, &logic));
        }
        Trial { file: logic.to_file(), logic, original, rng }
    }

    pub fn run(&self, options: &Options) -> Result<Tally, lf_analysis::Error> {
        let mut tally = Tally::default();
        tally.add(
            if self.original.is_some() { "calculi, mutated" } else { "calculi, generated" },
            1,
        );
        let calculus = self.logic.calculus();
        let mut judge = Judge {
            sampler: Sampler::new(calculus, self.rng.clone()),
            seen: Instances::default(),
            tally,
        };
        judge.report(&lf_analysis::verify(&self.logic, options)?);
        judge.report(&lf_analysis::analyze(&self.logic, options)?);
        for pair in lf_analysis::permute(&self.logic, options)?.pairs {
            let rule = |name: &Name| {
                calculus.rules().iter().find(|rule| rule.name == *name).expect("a rule")
            };
            judge.pair((rule(&pair.lower), rule(&pair.upper)), &pair.verdict);
        }
        if let Some(original) = &self.original {
            judge.foreign(&lf_analysis::verify(original, options)?);
        }
        let Judge { mut tally, seen, .. } = judge;
        tally.add("instances confirmed", seen.confirmed);
        tally.add("instances too deep to decide", seen.unsure);
        Ok(tally)
    }
}

pub fn is_flat(seed: u64) -> bool {
    seed % 4 < 2
}

/// A bundled logic, or one of the test calculi of other shapes.
fn known_logic(rng: &mut Rng, is_flat: bool) -> Logic {
    let entries = |folder: PathBuf| {
        folder.read_dir().expect("a folder").map(|own| own.expect("an entry").path())
    };
    let root = option_env!("LFRAME_CHECKOUT").unwrap_or(env!("CARGO_MANIFEST_DIR"));
    let root = Path::new(root).join("tests/calculi/structures");
    let mut specs: Vec<PathBuf> = entries(root).flat_map(entries).collect();
    specs.sort();
    specs.extend(built_ins().iter().map(|own| own.name.into()));
    rng.shuffle(&mut specs);
    let mut logics =
        specs.iter().map(|spec| Logic::load(spec).unwrap_or_else(|error| panic!("{error}")));
    logics
        .find(|logic| logic.calculus().grammar().is_flat() == is_flat)
        .expect("there are both kinds")
}

fn well_formed(mut file: impl FnMut() -> String) -> Logic {
    let mut tries = std::iter::repeat_with(|| Logic::from_text(&file())).enumerate();
    let outcome =
        tries.find(|(at, logic)| logic.is_ok() || *at == 200).expect("there is no end to them");
    outcome.1.unwrap_or_else(|error| panic!("no random file is well formed: {error}"))
}

struct Judge<'a> {
    sampler: Sampler<'a>,
    seen: Instances,
    tally: Tally,
}

impl Judge<'_> {
    fn report(&mut self, report: &Report) {
        let Judge { sampler, seen, tally } = self;
        for result in &report.results {
            let claim = &result.statement.claim;
            let mut is_false = || test_claim(sampler, claim, &mut Instances::default()).is_err();
            match &result.verdict {
                Verdict::Proved(_) => {
                    tally.note("claims proved", &claim.name, test_claim(sampler, claim, seen))
                }
                Verdict::Refuted { refuted, .. } => {
                    tally.add("claims refuted by the ground search too", is_false().into());
                    tally.note(
                        "claims refuted",
                        &claim.name,
                        test_counterexample(&mut sampler.oracle, claim, refuted),
                    );
                }
                Verdict::Open { stop, .. } => {
                    if *stop == Stop::Bounds && result.requested && is_false() {
                        tally.add("claims open but false", 1);
                        tally.missed.push(claim.name.to_string());
                    }
                    tally.note("claims open", &claim.name, honest(stop));
                }
            }
        }
        if let Some(refuted) =
            report.properties.as_ref().and_then(|found| found.consistency.as_ref())
        {
            let outcome =
                test_counterexample(&mut sampler.oracle, &refuted.refutation().claim, refuted);
            tally.note("calculi shown consistent", "consistency", outcome);
        }
    }

    fn pair(&mut self, rules: (&lf_kernel::Rule, &lf_kernel::Rule), verdict: &PairVerdict) {
        let (kind, outcome) = match verdict {
            PairVerdict::Permutes(_) => {
                ("pairs that permute", test_permutation(&mut self.sampler, rules, &mut self.seen))
            }
            PairVerdict::Obstructed { obstructed, .. } => (
                "pairs obstructed",
                test_obstruction(&mut self.sampler.oracle, rules.1, obstructed.obstruction()),
            ),
            PairVerdict::Open { stop, .. } => ("pairs open", honest(stop)),
        };
        self.tally.note(kind, &format!("{} above {}", rules.1.name, rules.0.name), outcome);
    }

    /// Offers the kernel the evidence for another calculus. What it accepts must hold of this one.
    fn foreign(&mut self, report: &Report) {
        let Judge { sampler, seen, tally } = self;
        let calculus = sampler.oracle.calculus;
        let mut accepted = BTreeMap::new();
        for result in &report.results {
            let claim = &result.statement.claim;
            let outcome = match &result.verdict {
                Verdict::Proved(proved) => recheck(calculus, proved, &mut accepted)
                    .map(|_| test_claim(sampler, claim, seen)),
                Verdict::Refuted { refuted, .. } => {
                    (lf_kernel::refute(calculus, refuted.refutation().clone()).ok())
                        .map(|refuted| test_counterexample(&mut sampler.oracle, claim, &refuted))
                }
                Verdict::Open { .. } => continue,
            };
            match outcome {
                Some(outcome) => {
                    tally.note("evidence from before the slip, accepted", &claim.name, outcome)
                }
                None => tally.add("evidence from before the slip, rejected", 1),
            }
        }
    }
}

fn honest(stop: &Stop) -> Result<(), Fault> {
    if let Stop::Internal(message) = stop { Err(message.clone()) } else { Ok(()) }
}

fn recheck(
    calculus: &Calculus,
    proved: &Proved,
    known: &mut BTreeMap<Name, Option<Proved>>,
) -> Option<Proved> {
    let name = &proved.theorem().claim.name;
    if !known.contains_key(name) {
        let again = |lemma: &Lemma| match lemma {
            Lemma::Proved(lemma) => recheck(calculus, lemma, known).map(Lemma::Proved),
            Lemma::Assumed(_) => None,
        };
        let lemmas: Vec<Lemma> = proved.lemmas().iter().filter_map(again).collect();
        let group = lf_kernel::prove(calculus, &lemmas, proved.group().clone()).unwrap_or_default();
        known.insert(name.clone(), group.into_iter().find(|own| own.theorem().claim.name == *name));
    }
    known[name].clone()
}
