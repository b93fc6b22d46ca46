//! `lframe check`: the kernel alone, on a saved certificate.

use crate::certificate::{self, excerpt};
use crate::context::Context;
use crate::exit::{Exit, Result};
use lf_report::{json, text};
use std::path::Path;

pub(super) fn check(context: &Context, logic: &Path, path: &Path) -> Result {
    let logic = context.load(logic)?;
    context.inputs.record(path);
    let progress = context.progress("checking", 1);
    let checked = lf_kernel::check(logic.calculus(), certificate::read(path)?);
    drop(progress);
    context.console.print(match (&checked, context.json) {
        (Ok(findings), true) => json::findings(&logic, findings),
        (Ok(findings), false) => text::findings(&logic, findings, &context.console.layout(false)),
        (Err(error), true) => json::rejection(&logic, error),
        (Err(error), false) => {
            let line = format!("The certificate is rejected for {}: {error}", logic.name());
            excerpt(&line) + "\n"
        }
    })?;
    Ok(if checked.is_ok() { Exit::Success } else { Exit::Contradicted })
}
