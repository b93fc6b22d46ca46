//! `lframe eliminate`: a proof file in, and a derivation by the rules alone out.

use crate::arguments::Eliminate;
use crate::context::Context;
use crate::exit::{self, Exit};
use crate::exports::Exports;
use lf_driver::{DEFAULT_TIMEOUT, Searches, Subject};
use lf_eliminate::{Failure, Outline};
use lf_report::{GoalReport, GoalVerdict, Stop, json, text};

pub(super) fn eliminate(context: &Context, arguments: &Eliminate) -> exit::Result {
    let logic = context.load(&arguments.logic)?;
    context.inputs.record(&arguments.file);
    let written = lf_logic::read_text(&arguments.file, lf_eliminate::FILE_BYTES)?;
    let outline = Outline::parse(&logic, &arguments.file.to_string_lossy(), &written)?;
    let exports = Exports::plan(&arguments.outputs, std::slice::from_ref(&logic), context)?;
    let timeout = arguments.timeout.unwrap_or(DEFAULT_TIMEOUT);
    let (mut library, pool) = (Searches::new(&logic, timeout), context.pool()?);
    let progress = context.progress("eliminating", 1);
    let outcome = pool
        .install(|| lf_eliminate::eliminate(&logic, &outline, &mut library, arguments.max_steps));
    drop(progress);
    let logic = logic.for_goal(outline.goal());
    let elimination = match outcome {
        Ok(elimination) => elimination,
        Err(Failure::Open(error)) => {
            context.console.diagnose(&error);
            if context.json {
                let open = GoalVerdict::Open(Stop::Bounds);
                let line =
                    json::goal(&logic, &GoalReport::new(outline.goal().sequent.clone(), open));
                context.console.print(as_for_prove(line))?;
            }
            return Ok(Exit::Open);
        }
        Err(failure) => return Err(failure.error().clone()),
    };
    let written = exports.write(&Subject::Elimination(&logic, &elimination, arguments.steps));
    let layout = context.console.layout(arguments.outputs.full);
    context.console.print(match context.json {
        true => as_for_prove(json::elimination(&logic, &elimination)),
        false => text::elimination(&logic, &elimination, arguments.steps, &layout),
    })?;
    context.discard(elimination);
    written.map(|()| Exit::Success)
}

/// Adds the fields that `prove` has for problem files.
fn as_for_prove(line: String) -> String {
    super::with_fields(
        line,
        &serde_json::json!({"label": null, "szs_status": null, "szs_reason": null}),
    )
}
