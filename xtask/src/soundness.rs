//! Compares the verdicts on many random calculi with a naive ground search.

use crate::workspace::{root, target};
use anyhow::{Context, Result, ensure};
use std::{env, process::Command};

#[derive(clap::Args)]
pub struct Options {
    /// How many calculi to try. Each has a seed of its own.
    #[arg(long, default_value_t = 200)]
    calculi: u64,
    /// The first seed.
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// The time for each claim. Without it, a seed gives the same verdicts on every machine.
    #[arg(long, value_name = "MILLISECONDS")]
    timeout: Option<u64>,
}

pub fn run(options: &Options) -> Result<()> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["test", "--release", "--package", "lf-analysis", "--test", "soundness"]);
    cargo.arg("--manifest-path").arg(root().join("Cargo.toml")).arg("--target-dir").arg(target());
    cargo.args(["--", "--ignored", "--nocapture"]);
    cargo.env("SOUNDNESS_CALCULI", options.calculi.to_string());
    cargo.env("SOUNDNESS_FIRST", options.first.to_string());
    cargo.envs(options.timeout.map(|timeout| ("SOUNDNESS_TIMEOUT_MS", timeout.to_string())));
    let status = cargo.status().context("cannot run cargo")?;
    ensure!(status.success(), "the comparison failed: `--first SEED --calculi 1` repeats one seed");
    Ok(())
}
