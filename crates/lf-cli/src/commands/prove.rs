//! `lframe prove`: lemmas first, then the search that they steer, all within one time limit.

use super::analyses::options;
use super::problem::{Judge, Status};
use crate::arguments::{Control, Prove};
use crate::console::say;
use crate::context::Context;
use crate::exit::Result;
use crate::exports::{Exports, flag};
use lf_driver::{DEFAULT_TIMEOUT, Subject, decide_goal, explain};
use lf_kernel::Lemma;
use lf_logic::{Error, Format, Goal, Logic};
use lf_report::{GoalReport, GoalVerdict, Standing, json, text};
use std::time::Instant;

pub(super) fn prove(context: &Context, arguments: &Prove) -> Result {
    let mut start = Instant::now();
    let (control, outputs) = (&arguments.search.control, &arguments.search.outputs);
    let timeout = control.timeout.unwrap_or(DEFAULT_TIMEOUT);
    let logic = context.load(&arguments.logic)?;
    let goals = read_goals(context, &logic, arguments)?;
    let exports = Exports::plan(outputs, std::slice::from_ref(&logic), context)?;
    if let Some(format) = exports.formats().next().filter(|_| goals.len() > 1) {
        let message = format!("`{}` takes one goal, and there are {}", flag(format), goals.len());
        return Err(Error::new(message).with_help("choose one with `--number`"));
    }
    let lemmas = find_lemmas(context, &logic, control, start + timeout / 2)?;
    let mut judge = Judge::new(context, &logic, &lemmas, timeout);
    let mut worst = Standing::AsExpected;
    for goal in &goals {
        if context.console.is_closed() {
            return Ok(worst.max(Standing::Open).into());
        }
        goal.warnings.iter().for_each(|warning| context.console.diagnose(warning));
        let progress = context.progress("searching", 1);
        let deadline = start + timeout;
        let comparison = judge.compare(&goal.question, deadline);
        let mut report = decide_goal(&logic, &lemmas, &goal.sequent, control.depth, deadline);
        let status = judge.interpret(&goal.question, &comparison, &mut report, deadline)?;
        let status = [Format::Tptp, Format::InToHyLo].contains(&goal.format).then_some(status);
        let logic = logic.for_goal(goal).with_warnings(&comparison.warnings);
        let written = exports.write(&Subject::Goal(&logic, &report));
        drop(progress);
        let own = logic.warnings().len() - comparison.warnings.len();
        logic.warnings()[own..].iter().for_each(|warning| context.console.diagnose(warning));
        print(context, arguments, &logic, goal, &report, status)?;
        written?;
        let has_evidence =
            matches!(report.verdict, GoalVerdict::Proved(_) | GoalVerdict::Refuted(_));
        if !has_evidence && outputs.certificate.is_some() {
            say("note: the certificate is empty, since the kernel has no evidence about this goal");
        }
        worst = worst.max(report.standing());
        if goals.len() == 1 {
            context.discard(report);
        }
        start = Instant::now();
    }
    Ok(worst.into())
}

fn read_goals(context: &Context, logic: &Logic, arguments: &Prove) -> Result<Vec<Goal>> {
    let Some(path) = &arguments.file else {
        let sequent = arguments.sequent.as_deref().unwrap_or_default();
        return Ok(vec![logic.parse_goal(sequent)?]);
    };
    context.inputs.record(path);
    let mut goals = logic.read_problems(path)?;
    goals.iter().flat_map(|goal| &goal.question.included).for_each(|it| context.inputs.record(it));
    if let Some(number) = &arguments.number {
        goals.retain(|goal| goal.label.as_ref() == Some(number));
        if goals.is_empty() {
            return Err(Error::new(format!(
                "`{}` has no formula numbered {number}",
                path.display()
            )));
        }
    }
    Ok(goals)
}

/// The lemmas that steer the search, as far as they can be proved by the deadline.
fn find_lemmas(
    context: &Context,
    logic: &Logic,
    control: &Control,
    deadline: Instant,
) -> Result<Vec<Lemma>> {
    let _progress = context.progress("finding lemmas", 1);
    let mut options = options(control);
    // `--depth` is about the derivation of the goal.
    options.depth = None;
    options.deadline = Some(deadline);
    let lemmas = context.pool()?.install(|| lf_analysis::search_lemmas(logic, &options));
    lemmas.map_err(|error| explain(logic, error))
}

fn print(
    context: &Context,
    arguments: &Prove,
    logic: &Logic,
    goal: &Goal,
    report: &GoalReport,
    status: Option<Status>,
) -> Result<()> {
    let problem = arguments.file.as_deref().and_then(|path| path.file_stem()).unwrap_or_default();
    let status_line = status.as_ref().map(|status| status.line(problem.display()));
    if context.json {
        status_line.iter().for_each(|line| say(line));
        let (word, reason) = status.map(|status| (status.word, status.reason)).unzip();
        let more =
            serde_json::json!({"label": goal.label, "szs_status": word, "szs_reason": reason});
        return context.console.print(super::with_fields(json::goal(logic, report), &more));
    }
    let number = goal.label.as_ref().filter(|_| goal.format == Format::Lwb);
    if let Some(heading) = status_line.or(number.map(|number| format!("Formula {number}"))) {
        context.console.print(heading + "\n")?;
    }
    let layout = context.console.layout(arguments.search.outputs.full);
    context.console.print(text::goal(logic, report, &layout))
}
