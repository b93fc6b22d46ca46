//! `lframe check`: the kernel alone, on a saved certificate.

use crate::context::Context;
use crate::exit::{Exit, Result};
use lf_kernel::{Certificate, FORMAT};
use lf_logic::Error;
use lf_report::{json, text};
use serde::Deserialize;
use std::path::Path;

const CERTIFICATE_BYTES: u64 = 1 << 30;

pub(super) fn check(context: &Context, logic: &Path, path: &Path) -> Result {
    let logic = context.load(logic)?;
    context.inputs.record(path);
    let progress = context.progress("checking", 1);
    let checked = lf_kernel::check(logic.calculus(), read(path)?);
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

/// One short line, although a message may quote any text of the certificate.
fn excerpt(message: &str) -> String {
    let mut characters = message.chars().map(|c| if c.is_control() { '\u{FFFD}' } else { c });
    let head: String = characters.by_ref().take(600).collect();
    head + if characters.next().is_some() { "…" } else { "" }
}

fn read(path: &Path) -> Result<Certificate> {
    /// What every format has in common.
    #[derive(Deserialize)]
    struct Header {
        format: u64,
    }

    let text = lf_logic::read_text(path, CERTIFICATE_BYTES)?;
    let cause = match serde_json::from_str::<Certificate>(&text) {
        Ok(certificate) if certificate.format == FORMAT => return Ok(certificate),
        Ok(certificate) => format!("there is no format {}", certificate.format),
        Err(cause) => excerpt(&cause.to_string()),
    };
    let path = path.display();
    Err(match serde_json::from_str(&text) {
        Ok(Header { format }) if format > FORMAT.into() => Error::new(format!(
            "`{path}` has certificate format {format}, and this lframe reads up to format {FORMAT}"
        ))
        .with_help("check it with a newer lframe"),
        _ => Error::new(format!("`{path}` cannot be read as a certificate: {cause}"))
            .with_help("`--certificate FILE` writes one"),
    })
}
