//! Random derivations with cuts, in every bundled logic, become checked derivations by the rules.
//! Each of their steps can also be chosen among the moves of its rule.
//! `ELIMINATE_SEED` gives other derivations.

mod growth;
mod moves;
mod values;

use crate::{DEFAULT_STEPS, Draft, Failure, Library, Outline, eliminate};
use growth::Grower;
use lf_kernel::{Claim, Proof, Proved, Reason, Rule, Sequent};
use lf_logic::{Kind, Logic};
use lf_report::{GoalVerdict, Verdict};
use rayon::prelude::*;

/// The derivations that end in a cut, and in another claim, for each logic.
const WANTED: usize = 15;
const TRIES: usize = 4000;

struct Proofs(Vec<Proved>);

impl Library for Proofs {
    fn claim(&mut self, name: &str) -> Result<Proved, Failure> {
        let found = self.0.iter().find(|proved| *proved.theorem().claim.name == *name);
        found.cloned().ok_or_else(|| Failure::Wrong(lf_logic::Error::new("not proved")))
    }

    fn standard_claims(&mut self) -> Result<Vec<Proved>, Failure> {
        Ok(self.0.clone())
    }

    fn derivation(&mut self, _: &Sequent) -> Result<Proved, Failure> {
        panic!("every leaf is named")
    }
}

fn normalises(
    logic: &Logic,
    proofs: &mut Proofs,
    text: &str,
    goal: &Sequent,
) -> Result<(), String> {
    let outline = Outline::parse(logic, logic.name(), text).map_err(|error| error.to_string())?;
    let done = eliminate(logic, &outline, proofs, DEFAULT_STEPS);
    let done = done.map_err(|failure| failure.error().to_string())?;
    let GoalVerdict::Proved(proved) = &done.result.verdict else { panic!("no derivation") };
    let (claim, Proof::Steps(steps)) = (&proved.theorem().claim, &proved.theorem().proof) else {
        panic!("no steps")
    };
    assert!(claim.premises.is_empty() && claim.conclusion == *goal, "another sequent:\n{text}");
    assert!(steps.iter().all(|step| matches!(step.reason, Reason::Rule(_))));
    let draft =
        Draft::read(logic, &outline, proofs).map_err(|failure| failure.error().to_string())?;
    for step in draft.steps() {
        moves::can_be_chosen(logic, proofs, &draft, step)?;
    }
    for made in [0, 1, done.reductions.len() / 2, done.reductions.len()] {
        let stage = draft.after(made).unwrap();
        let next = stage.iter().find(|step| matches!(step.reason, Reason::Lemma(_)));
        assert_eq!(
            next.map(|step| &step.sequent),
            done.reductions.get(made).map(|own| &own.sequent)
        );
        assert_eq!(stage.last().map(|step| &step.sequent), Some(goal));
    }
    Ok(())
}

/// What went wrong in one logic.
fn trial(logic: &Logic, seed: u64) -> Result<(), String> {
    let report = lf_analysis::verify(logic, &Default::default()).unwrap();
    // Only now, since this thread may have worked on another logic while it waited.
    fastrand::seed(seed);
    let (mut proofs, mut cuts, mut others) = (Proofs(Vec::new()), Vec::new(), Vec::new());
    for outcome in report.results {
        let Verdict::Proved(proved) = outcome.verdict else { continue };
        let is_cut = matches!(outcome.statement.kind, Kind::Cut { .. });
        if is_cut { &mut cuts } else { &mut others }.push(outcome.statement.claim);
        proofs.0.push(proved);
    }
    let rules: Vec<Claim> = logic.calculus().rules().iter().map(Rule::as_claim).collect();
    let mut grower = Grower { logic, schemas: [&rules[..], &others].concat(), grown: Vec::new() };
    let mut left = [&cuts, &others].map(|claims| if claims.is_empty() { 0 } else { WANTED });
    for _ in 0..TRIES {
        for _ in 0..6 {
            grower.grow(fastrand::choice(&rules).unwrap());
        }
        for (claims, left) in [&cuts, &others].into_iter().zip(&mut left).filter(|own| *own.1 > 0) {
            let Some(tree) = grower.grow(fastrand::choice(claims).unwrap()) else { continue };
            let text = tree.write(logic, 0);
            normalises(logic, &mut proofs, &text, &tree.sequent)
                .map_err(|error| format!("{error}\n{text}"))?;
            *left -= 1;
        }
        if left == [0, 0] {
            return Ok(());
        }
    }
    Err(format!("too few derivations were grown: {left:?} are missing"))
}

#[test]
fn random_derivations_normalise_in_every_bundled_logic() {
    let seed = std::env::var("ELIMINATE_SEED").map_or(17, |seed| seed.parse().unwrap());
    let failures = lf_logic::built_ins().par_iter().filter_map(|built_in| {
        let failure = trial(&Logic::built_in(built_in.name).unwrap(), seed).err()?;
        Some(format!("in {}: {failure}", built_in.name))
    });
    let failures: Vec<String> = failures.collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
