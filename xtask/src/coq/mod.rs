//! `cargo xtask coq`: exports proofs, and has Coq check them.

mod compiler;
mod exports;
mod suite;

use crate::workspace;
use anyhow::{Result, ensure};
use compiler::Compiler;
use rayon::prelude::*;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// Logics to export, by name or path. Without any, the whole suite runs.
    logics: Vec<PathBuf>,
    /// Export the standard metatheory of each logic, instead of the claims of its file.
    #[arg(long)]
    analyze: bool,
    /// Check only the files whose name, as printed, starts with this text.
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// Check only a sample of the suite, with a file and an alteration for each shape.
    #[arg(long, conflicts_with_all = ["logics", "analyze"])]
    sample: bool,
}

pub fn run(options: Options) -> Result<()> {
    let compiler = Compiler::new(workspace::target().join("coq"))?;
    let mut jobs = suite::jobs(options.logics, options.analyze)?;
    if options.sample {
        jobs = suite::sample(jobs)?;
    }
    jobs.retain(|job| options.only.as_ref().is_none_or(|start| job.name.starts_with(start)));
    ensure!(!jobs.is_empty(), "no file has such a name");
    println!("{:<26} {:>8} {:>7} {:>8}", "file", "theorems", "KiB", "CPU s");
    // All exports come first: an analysis that waits on the pool would be stuck behind a run of coqc.
    let exports: Vec<_> = jobs.iter().map(|job| (job, job.export())).collect();
    let is_faulty = |(job, export): (&exports::Job, Result<exports::Export>)| {
        let outcome = export.and_then(|export| compiler.check(&job.name, &export));
        match &outcome {
            Ok(summary) => println!("{:<26} {summary}", job.name),
            Err(error) => println!("{:<26} FAILED: {error:#}", job.name),
        }
        outcome.is_err()
    };
    let failures = exports.into_par_iter().with_max_len(1).map(is_faulty).filter(|&f| f).count();
    ensure!(failures == 0, "{failures} of {} files failed", jobs.len());
    Ok(())
}
