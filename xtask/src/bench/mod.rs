//! Measures the analyses, and L-Framework beside them. The tables are Markdown.

mod classical;
mod l_framework;
mod measure;

use crate::workspace;
use anyhow::{Result, ensure};
use l_framework::Checkout;
use measure::Cost;
use std::path::{Path, PathBuf};
use std::{ffi::OsStr, fs, num::NonZeroUsize, process::Command};

const PAPER_SYSTEMS: &str = include_str!("../../data/paper-systems.tsv");
const CONNECTIVES: [usize; 2] = [3, 30];

#[derive(clap::Args)]
pub struct Options {
    /// An existing checkout of L-Framework, to run beside lframe (needs Maude, and about 25 minutes)
    #[arg(long, value_name = "DIR")]
    l_framework: Option<PathBuf>,
    /// Run L-Framework only on these systems
    #[arg(long, value_name = "SYSTEM", num_args = 1.., requires = "l_framework")]
    only: Vec<String>,
    /// How often to run each of our measurements
    #[arg(long, default_value = "11")]
    runs: NonZeroUsize,
    /// Measure this binary, and do not build one
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

struct Lframe {
    binary: PathBuf,
    runs: usize,
}

impl Lframe {
    fn verify(&self, jobs: usize, logics: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(["verify", "--jobs", &jobs.to_string()]).args(logics);
        command
    }

    fn measure(&self, commands: impl IntoIterator<Item = Command>) -> Result<Vec<Cost>> {
        measure::medians(&mut Vec::from_iter(commands), self.runs)
    }
}

/// Our name for a system of the paper, and L-Framework's.
type System = (&'static str, &'static str);

fn is_called((ours, theirs): System, name: &str) -> bool {
    name.eq_ignore_ascii_case(ours) || name.eq_ignore_ascii_case(theirs)
}

pub fn run(options: &Options) -> Result<()> {
    let systems: Vec<System> = workspace::pairs(PAPER_SYSTEMS).collect();
    for name in &options.only {
        ensure!(
            systems.iter().any(|&system| is_called(system, name)),
            "the paper has no system {name}"
        );
    }
    let checkout = options.l_framework.as_deref().map(Checkout::copy_of).transpose()?;
    let binary = options.binary.clone().map_or_else(workspace::release_binary, Ok)?;
    let lframe = Lframe { binary, runs: options.runs.get() };
    println!("Each figure for lframe is the median of {} runs.", lframe.runs);
    paper(&lframe, &systems, checkout.as_ref(), &options.only)?;
    jobs(&lframe)?;
    growth(&lframe, tempfile::tempdir()?.path())
}

fn paper(
    lframe: &Lframe,
    systems: &[System],
    checkout: Option<&Checkout>,
    only: &[String],
) -> Result<()> {
    println!("\n`lframe verify --jobs 1` on the systems of the paper:\n");
    println!("| System | CPU (ms) | Memory (MB) | L-Framework CPU (s) | Memory (MB) | CPU ratio |");
    println!("|---|--:|--:|--:|--:|--:|");
    let row = |name: &str, ours: Cost, theirs: Option<Cost>| {
        let beside = theirs.map_or(" | |".to_owned(), |theirs| {
            format!("{:.1} | {:.0} | {:.0}", theirs.cpu, theirs.megabytes, theirs.cpu / ours.cpu)
        });
        println!("| {name} | {:.1} | {:.0} | {beside} |", ours.cpu * 1e3, ours.megabytes);
    };
    let logics: Vec<&str> = systems.iter().map(|system| system.0).collect();
    let selections = logics.chunks(1).chain([&logics[..]]);
    let our_costs = lframe.measure(selections.map(|logics| lframe.verify(1, logics)))?;
    let mut their_costs = Vec::new();
    for (&system, &ours) in systems.iter().zip(&our_costs) {
        let is_chosen = only.is_empty() || only.iter().any(|name| is_called(system, name));
        let theirs =
            checkout.filter(|_| is_chosen).map(|checkout| checkout.run(system.1)).transpose()?;
        row(system.0, ours, theirs);
        their_costs.push(theirs);
    }
    let in_turn = |first: Option<Cost>, second: Option<Cost>| {
        let (first, second) = (first?, second?);
        let megabytes = first.megabytes.max(second.megabytes);
        Some(Cost { cpu: first.cpu + second.cpu, wall: first.wall + second.wall, megabytes })
    };
    row(
        "all in one run",
        our_costs[systems.len()],
        their_costs.into_iter().reduce(in_turn).flatten(),
    );
    Ok(())
}

fn jobs(lframe: &Lframe) -> Result<()> {
    let files = workspace::logic_files()?;
    println!("\n`lframe verify` on the {} files of `logics/`:\n", files.len());
    println!("| Jobs | Elapsed (ms) | CPU (ms) | Memory (MB) | Speed-up |\n|--:|--:|--:|--:|--:|");
    let costs = lframe.measure([1, 2].map(|jobs| lframe.verify(jobs, &files)))?;
    for (jobs, Cost { cpu, wall, megabytes }) in (1..).zip(&costs) {
        let (gain, wall, cpu) = (costs[0].wall / wall, wall * 1e3, cpu * 1e3);
        println!("| {jobs} | {wall:.1} | {cpu:.1} | {megabytes:.0} | {gain:.2} |");
    }
    Ok(())
}

fn growth(lframe: &Lframe, scratch: &Path) -> Result<()> {
    println!("\n`lframe verify --jobs 1` on generated classical calculi:\n");
    println!("| Binary connectives | CPU (ms) | Memory (MB) | CPU ratio |\n|--:|--:|--:|--:|");
    let mut commands = Vec::new();
    for size in CONNECTIVES {
        let file = scratch.join(format!("classical{size}.ron"));
        fs::write(&file, classical::file(size))?;
        commands.push(lframe.verify(1, &[file]));
    }
    let costs = lframe.measure(commands)?;
    for (size, Cost { cpu, megabytes, .. }) in CONNECTIVES.iter().zip(&costs) {
        println!("| {size} | {:.1} | {megabytes:.0} | {:.1} |", cpu * 1e3, cpu / costs[0].cpu);
    }
    Ok(())
}
