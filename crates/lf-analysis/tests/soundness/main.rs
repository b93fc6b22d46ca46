//! Compares every verdict on random calculi with a naive ground search.
//!
//! `cargo xtask soundness` runs the same test on more seeds.

mod compare;
mod generate;
mod ground;
mod mutate;
mod oracle;
mod sample;
mod trial;

use lf_analysis::Options;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;
use trial::{Tally, Trial};

fn run(seed: u64, options: &Options) -> Tally {
    let trial = Trial::new(seed);
    let failed = |fault: String| Tally { faults: vec![fault], ..Tally::default() };
    let mut tally = match catch_unwind(AssertUnwindSafe(|| trial.run(options))) {
        Ok(Ok(tally)) => tally,
        Ok(Err(error)) => failed(error.to_string()),
        Err(_) => failed("a panic".into()),
    };
    if !tally.faults.is_empty() || !tally.missed.is_empty() {
        let Tally { faults, missed, .. } = &tally;
        println!("seed {seed}: faults {faults:#?}, open but false {missed:?}\n{}", trial.file);
    }
    tally.faults.iter_mut().for_each(|fault| *fault = format!("seed {seed}: {fault}"));
    tally
}

fn compare_seeds(seeds: Range<u64>, options: &Options) -> Tally {
    let tally = seeds.map(|seed| run(seed, options)).fold(Tally::default(), Tally::merge);
    tally.counts.iter().for_each(|(kind, count)| println!("{count:>9} {kind}"));
    assert!(tally.faults.is_empty(), "{:#?}", tally.faults);
    tally
}

#[test]
fn verdicts_agree_with_a_ground_search() {
    let counts = compare_seeds(0..6, &Options::default()).counts;
    for kind in [
        "claims proved",
        "claims refuted",
        "pairs that permute",
        "pairs obstructed",
        "instances confirmed",
    ] {
        assert!(counts.get(kind) > Some(&10), "too few {kind}: {counts:?}");
    }
    // A search that could not tell a false claim would confirm anything.
    assert!(
        2 * counts["claims refuted by the ground search too"] > counts["claims refuted"],
        "{counts:?}"
    );
}

#[test]
#[ignore = "takes minutes: run it with `cargo xtask soundness`"]
fn verdicts_agree_on_many_seeds() {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect("a number"));
    let first = number("SOUNDNESS_FIRST").unwrap_or(0);
    let mut options = Options::default();
    options.timeout = number("SOUNDNESS_TIMEOUT_MS").map(Duration::from_millis);
    compare_seeds(first..first + number("SOUNDNESS_CALCULI").unwrap_or(100), &options);
}
