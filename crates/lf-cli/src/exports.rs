//! The files that `--latex`, `--html`, `--coq` and `--certificate` ask for.

use crate::arguments::{Documents, Outputs, Trees};
use crate::context::Context;
use crate::exit::Result;
use crate::files::{self, cannot_write};
use lf_driver::{Format, Subject};
use lf_logic::{Error, Logic};
use std::path::Path;

pub(crate) fn flag(format: Format) -> &'static str {
    match format {
        Format::Latex => "--latex",
        Format::Html => "--html",
        Format::Coq => "--coq",
        Format::Certificate => "--certificate",
    }
}

fn options(documents: &Documents) -> lf_latex::Options {
    let mut options = lf_latex::Options::default();
    (options.brief, options.fragment) = (documents.brief, documents.fragment);
    if let Some(Trees::Bussproofs) = documents.trees {
        options.trees = lf_latex::Trees::Bussproofs;
    }
    options
}

/// Output paths that clash neither with an input nor with each other.
pub(crate) struct Exports<'a> {
    files: Vec<(Format, &'a Path)>,
    documents: &'a Documents,
}

impl<'a> Exports<'a> {
    /// Call it after reading the inputs and before searching.
    pub fn plan(outputs: &'a Outputs, logics: &[Logic], context: &Context) -> Result<Exports<'a>> {
        for logic in logics.iter().filter(|_| outputs.coq.is_some()) {
            lf_coq::check(logic).map_err(|cause| {
                Error::new(cause.to_string())
                    .with_help("`--certificate FILE` saves the evidence, for `lframe check`")
            })?;
        }
        let asked = [
            (Format::Certificate, &outputs.certificate),
            (Format::Latex, &outputs.documents.latex),
            (Format::Html, &outputs.documents.html),
            (Format::Coq, &outputs.coq),
        ];
        let mut planned: Vec<(Format, &Path)> = Vec::new();
        for (format, path) in asked {
            let Some(path) = path else { continue };
            let refuse = |cause: &str| {
                let help = format!("give `{}` another file", flag(format));
                Err(cannot_write(path, cause).with_help(help))
            };
            if context.inputs.paths().iter().any(|input| files::is_same_file(path, input)) {
                return refuse("it is an input of this command");
            }
            // `--latex a.ron b.ron` is a forgotten file name, and would cost the user `a.ron`.
            if path.is_file() && path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ron"))
            {
                return refuse("it looks like a logic file");
            }
            if let Some((other, _)) =
                planned.iter().find(|other| files::is_same_file(path, other.1))
            {
                return refuse(&format!("`{}` writes it too", flag(*other)));
            }
            files::check_writable(path)?;
            planned.push((format, path));
        }
        Ok(Exports { files: planned, documents: &outputs.documents })
    }

    pub fn formats(&self) -> impl Iterator<Item = Format> {
        self.files.iter().map(|planned| planned.0)
    }

    /// Writes every file that can be written, and returns the first failure.
    pub fn write(&self, subject: &Subject) -> Result<()> {
        let write = |&(format, path): &(Format, &Path)| {
            let text = subject
                .render(format, &options(self.documents))
                .map_err(|cause| cannot_write(path, cause))?;
            tracing::info!("writing {}", path.display());
            files::replace(path, &text)
        };
        let failures: Vec<Error> = self.files.iter().filter_map(|file| write(file).err()).collect();
        failures.into_iter().next().map_or(Ok(()), Err)
    }
}
