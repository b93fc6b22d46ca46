//! The commands that decide claims about a calculus.

use crate::arguments::{Control, Logics, Named, Search, TypedOrNamed};
use crate::certificate::excerpt;
use crate::console::say;
use crate::context::Context;
use crate::exit::{Exit, Result};
use crate::exports::{Exports, flag};
use lf_analysis::{Analysis, Options};
use lf_driver::{Format, Subject, explain};
use lf_logic::{Error, Expect, Logic};
use lf_report::{Expecting, Outcome, Report, Unstated, Verdict, json, text};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// What a claim typed on the command line is called.
const TYPED: &str = "claim";

type Analysed = std::result::Result<Report, lf_analysis::Error>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// Verdicts, judged against what was expected.
    Judge,
    /// Verdicts, whatever they are.
    Survey,
    /// The verdicts as a `theorems` list.
    Theorems,
}

pub(super) fn verify(context: &Context, arguments: &Logics) -> Result {
    let logics = load_all(context, &arguments.logics)?;
    for logic in logics.iter().filter(|logic| logic.theorems().is_empty()) {
        let name = logic.name().escape_debug();
        say(&format!("note: {name} states no theorems; `lframe analyze` finds the standard ones"));
    }
    run(context, &logics, &arguments.search, Purpose::Judge, lf_analysis::verify)
}

pub(super) fn analyze(context: &Context, arguments: &Logics, as_theorems: bool) -> Result {
    let purpose = if as_theorems { Purpose::Theorems } else { Purpose::Survey };
    let logics = load_all(context, &arguments.logics)?;
    run(context, &logics, &arguments.search, purpose, lf_analysis::analyze)
}

pub(super) fn named(context: &Context, analysis: Analysis, arguments: &Named) -> Result {
    let logics = [context.load(&arguments.logic)?];
    run(context, &logics, &arguments.search, Purpose::Judge, |logic, options| {
        lf_analysis::decide(logic, analysis, &arguments.names, options)
    })
}

pub(super) fn typed(context: &Context, analysis: Analysis, arguments: &TypedOrNamed) -> Result {
    let Some(conclusion) = &arguments.conclusion else {
        return named(context, analysis, &arguments.named);
    };
    let logic = context.load(&arguments.named.logic)?;
    let statement = match analysis {
        Analysis::Cut => logic.cut(TYPED, &arguments.premises, conclusion)?,
        _ => logic.admissible(TYPED, &arguments.premises, conclusion, !arguments.any_height)?,
    };
    let known = logic.warnings().len();
    let logic = logic.for_claim(&statement, &arguments.premises, conclusion);
    logic.warnings()[known..].iter().for_each(|warning| context.console.diagnose(warning));
    run(context, &[logic], &arguments.named.search, Purpose::Judge, |logic, options| {
        lf_analysis::decide_statement(logic, statement.clone(), options)
    })
}

pub(super) fn permute(context: &Context, logic: &Path, search: &Search) -> Result {
    let logic = context.load(logic)?;
    let exports = Exports::plan(&search.outputs, std::slice::from_ref(&logic), context)?;
    let progress = context.progress("permuting", 1);
    let report =
        context.pool()?.install(|| lf_analysis::permute(&logic, &options(&search.control)));
    let report = report.map_err(|error| explain(&logic, error))?;
    let written = exports.write(&Subject::Permutations(&logic, &report));
    drop(progress);
    context.console.print(match context.json {
        true => json::permutations(&logic, &report),
        false => text::permutations(&logic, &report, &context.console.layout(search.outputs.full)),
    })?;
    written.map(|()| Exit::Success)
}

fn load_all(context: &Context, specs: &[PathBuf]) -> Result<Vec<Logic>> {
    specs.iter().map(|spec| context.load(spec)).collect()
}

/// Analyses the logics in parallel, and prints their reports in the order given.
fn run(
    context: &Context,
    logics: &[Logic],
    search: &Search,
    purpose: Purpose,
    analyse: impl Fn(&Logic, &Options) -> Analysed + Sync,
) -> Result {
    let exports = Exports::plan(&search.outputs, logics, context)?;
    let is_for_one_logic = |format: &Format| matches!(format, Format::Coq | Format::Certificate);
    if let Some(format) = exports.formats().find(is_for_one_logic).filter(|_| logics.len() > 1) {
        let message = format!("`{}` takes one logic, and there are {}", flag(format), logics.len());
        return Err(Error::new(message).with_help("run the command once for each logic"));
    }
    let (options, layout) = (options(&search.control), context.console.layout(search.outputs.full));
    let progress = context.progress("analysing", logics.len());
    let expecting =
        if purpose == Purpose::Judge { Expecting::Verdicts } else { Expecting::Nothing };
    let keeps_reports = logics.len() == 1 || exports.formats().next().is_some();
    let work = |logic: &Logic| {
        let report = analyse(logic, &options).map_err(|error| explain(logic, error))?;
        let printed = match purpose {
            Purpose::Theorems => theorems_list(logic, &report),
            _ if context.json => json::report(logic, &report),
            _ => text::report(logic, &report, &layout),
        };
        progress.step();
        let standing = report.standing(logic, expecting);
        // Memory then stays that of one logic for each job, however many there are.
        Ok((keeps_reports.then_some(report), (printed, standing)))
    };
    // Every logic is finished before any error is chosen, so that it is always the same one.
    let results = context.pool()?.install(|| map_in_turn(logics, work));
    let (reports, (printed, standings)): (Vec<_>, (Vec<String>, Vec<_>)) =
        results.into_iter().collect::<Result<_>>()?;
    let reports: Vec<Report> = reports.into_iter().flatten().collect();
    let pairs: Vec<(&Logic, &Report)> = logics.iter().zip(&reports).collect();
    let written = exports.write(&Subject::Reports(&pairs));
    drop(progress);
    context.console.print(printed.join(if context.json { "" } else { "\n" }))?;
    let worst = standings.into_iter().max();
    context.discard(reports);
    written.map(|()| worst.map_or(Exit::Success, Exit::from))
}

/// A parallel map that starts the items in order. Halving the list, as rayon does, can leave a slow
/// item waiting behind one thread's whole share.
fn map_in_turn<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let numbered = items.iter().enumerate().par_bridge().map(|(at, item)| (at, work(item)));
    let mut results: Vec<(usize, R)> = numbered.collect();
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}

fn theorems_list(logic: &Logic, report: &Report) -> String {
    let entry = |outcome: &Outcome| {
        let expect = match &outcome.verdict {
            // The file cannot say what was assumed, so it cannot expect that proof.
            Verdict::Proved(proved) if proved.assumes().is_empty() => Expect::Proved,
            Verdict::Refuted { .. } => Expect::Refuted,
            _ => Expect::Open,
        };
        (outcome.statement.clone(), expect)
    };
    for Unstated { kind, reason, .. } in &report.unstated {
        let (name, reason) = (logic.name().escape_debug(), excerpt(reason));
        say(&format!("note: no {kind} could be stated for {name}: {reason}"));
    }
    let requested = report.results.iter().filter(|outcome| outcome.requested);
    logic.theorems_list(&requested.map(entry).collect::<Vec<_>>())
}

pub(super) fn options(control: &Control) -> Options {
    let mut options = Options::default();
    options.depth = control.depth.map(|depth| depth as usize);
    options.timeout = control.timeout;
    options.without.clone_from(&control.without);
    options.assume.clone_from(&control.assume);
    options
}
