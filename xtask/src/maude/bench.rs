//! Times rw-core and Maude on the same workloads.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use cpu_time::ProcessTime;
use rw_core::{Fresh, Rewrite, Signature, Stop, Syntax, Term};

use super::script;
use super::workloads::{self, Task, Workload};

/// Options of `cargo xtask maude-bench`.
#[derive(clap::Args)]
pub struct Options {
    /// How often to run each workload; the best time counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Only the workloads whose name contains this
    #[arg(long, default_value = "")]
    only: String,
}

pub fn run(options: &Options) -> Result<()> {
    if cfg!(debug_assertions) {
        let again = ["run", "--quiet", "--release", "--package", "xtask", "--"];
        let status =
            Command::new(env!("CARGO")).args(again).args(std::env::args_os().skip(1)).status()?;
        ensure!(status.success(), "the release build ended with {status}");
        return Ok(());
    }
    let mut workloads = workloads::all()?;
    workloads.retain(|workload| workload.name.contains(&options.only));
    ensure!(!workloads.is_empty(), "no workload has `{}` in its name", options.only);
    println!("| Workload | Size | rw-core | Maude | Maude / rw-core |\n|---|---|---|---|---|");
    for workload in &workloads {
        let (mut ours, mut theirs, mut size) = (f64::MAX, f64::MAX, None);
        for _ in 0..options.runs {
            let before = ProcessTime::now();
            let answer = solve(workload)?;
            ours = ours.min(before.elapsed().as_secs_f64());
            theirs = theirs.min(time_maude(workload, &answer).context(workload.name)?);
            if size.is_none() {
                size = Some(describe(workload, &answer)?);
            }
        }
        let (name, size) = (workload.name, size.unwrap_or_default());
        println!("| {name} | {size} | {ours:.3} s | {theirs:.3} s | {:.1} |", theirs / ours);
    }
    Ok(())
}

enum Answer {
    Normal(Term),
    Unifiers(usize),
    States(usize),
}

fn solve(Workload { theory, task, .. }: &Workload) -> Result<Answer> {
    Ok(match task {
        Task::Reduce(term) => Answer::Normal(theory.normalize(term)?),
        Task::Unify(a, b) => {
            let equation = (a.clone(), b.clone());
            Answer::Unifiers(theory.signature().unify(&[equation], &mut Fresh::default())?.len())
        }
        Task::Search(start, query) => {
            let outcome = theory.search(start, query)?;
            ensure!(outcome.stop == Stop::Exhausted, "the search stopped early");
            Answer::States(outcome.states)
        }
    })
}

/// Complete sets of unifiers may differ in size, which goes far to explain the times.
fn describe(Workload { theory, task, .. }: &Workload, answer: &Answer) -> Result<String> {
    Ok(match (task, answer) {
        (Task::Unify(a, b), Answer::Unifiers(ours)) => {
            let [a, b] = [a, b].map(|side| script::term(theory.signature(), side));
            let reply = script::run(&[format!("{}unify {a} =? {b} .\n", script::module(theory))])?;
            format!("{ours} unifiers (Maude: {})", reply.concat().matches("\nUnifier ").count())
        }
        (_, Answer::States(count)) => format!("{count} states"),
        _ => String::new(),
    })
}

/// The CPU time that Maude reports for the command alone. It must reach the same answer.
fn time_maude(Workload { theory, task, .. }: &Workload, ours: &Answer) -> Result<f64> {
    let signature = theory.signature();
    let command = match task {
        Task::Reduce(term) => format!("reduce {} .\n", script::term(signature, term)),
        Task::Search(start, query) => script::search(signature, start, query),
        // Asking for a unifier past the last makes Maude find them all and print none.
        Task::Unify(a, b) => format!(
            "reduce in META-LEVEL : metaUnify(upModule('M, false), {} =? {}, '#, 1000000000) .\n",
            meta_term(signature, a),
            meta_term(signature, b),
        ),
    };
    let reply = script::run(&[script::module(theory) + &command])?.concat();
    let agrees = match ours {
        Answer::Normal(normal) => {
            let result =
                reply.lines().find_map(|line| line.strip_prefix("result ")?.split_once(": "));
            Syntax::new(signature.clone()).term(result.context("no result")?.1)? == *normal
        }
        Answer::Unifiers(_) => reply.contains("noUnifier"),
        Answer::States(count) => reply.contains(&format!("states: {count} ")),
    };
    ensure!(agrees, "Maude's answer differs:\n{reply}");
    let (before, _) = reply.rsplit_once("ms cpu").context("Maude reports no time")?;
    Ok(before.rsplit(' ').next().unwrap_or(before).parse::<f64>()? / 1000.0)
}

fn meta_term(signature: &Signature, term: &Term) -> String {
    let args: Vec<_> = term.args().iter().map(|arg| meta_term(signature, arg)).collect();
    match term.op().map(|op| signature.op_name(op)) {
        None => format!("'{}", script::term(signature, term)),
        Some(name) if args.is_empty() => format!("'{name}.{}", signature.sort_name(term.sort())),
        Some(name) => format!("'{name}[{}]", args.join(", ")),
    }
}
