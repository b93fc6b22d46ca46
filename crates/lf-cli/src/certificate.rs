//! Certificates as files.

use crate::exit::Result;
use lf_kernel::{Certificate, FORMAT, LATEST_FORMAT};
use lf_logic::Error;
use serde::Deserialize;
use std::path::Path;

/// One short line, although a message may quote any text of the certificate.
pub(crate) fn excerpt(message: &str) -> String {
    let mut characters = message.chars().map(|c| if c.is_control() { '\u{FFFD}' } else { c });
    let head: String = characters.by_ref().take(600).collect();
    head + if characters.next().is_some() { "…" } else { "" }
}

pub(crate) fn read(path: &Path) -> Result<Certificate> {
    /// What every format has in common.
    #[derive(Deserialize)]
    struct Header {
        format: u64,
    }

    let text = lf_logic::read_text(path, lf_driver::CERTIFICATE_BYTES as u64)?;
    let cause = match serde_json::from_str::<Certificate>(&text) {
        Ok(certificate) if (FORMAT..=LATEST_FORMAT).contains(&certificate.format) => {
            return Ok(certificate);
        }
        Ok(certificate) => format!("there is no format {}", certificate.format),
        Err(cause) => excerpt(&cause.to_string()),
    };
    let path = path.display();
    Err(match serde_json::from_str(&text) {
        Ok(Header { format }) if format > LATEST_FORMAT.into() => Error::new(format!(
            "`{path}` has certificate format {format}, and this lframe reads up to format {LATEST_FORMAT}"
        ))
        .with_help("check it with a newer lframe"),
        _ => Error::new(format!("`{path}` cannot be read as a certificate: {cause}"))
            .with_help("`--certificate FILE` writes one"),
    })
}
