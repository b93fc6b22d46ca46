//! Turns a logic module of L-Framework, written in Maude, into a logic file.

mod duals;
mod equations;
mod language;
mod module;
mod report;
mod rules;
mod sorts;
mod term;
mod tex;
mod token;
mod write;

use lf_logic::{Error, Logic, limits};
use report::Report;

/// A translated module.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The logic file. It starts with the notes, as comments.
    pub text: String,
    /// What was changed, left out or not translated, each on one line.
    pub notes: Vec<String>,
    /// Whether the file has the module's calculus. If not, some notes begin `not translated`.
    pub is_complete: bool,
}

/// Translates the last module with rules in a Maude file. `origin` names the text in errors.
///
/// It is an error if there is no such module, or if none of its rules can be translated.
pub fn import(text: &str, origin: &str) -> Result<Import, Error> {
    if text.len() as u64 > limits::FILE_BYTES {
        let limit = limits::FILE_BYTES >> 20;
        return Err(Error::new(format!("`{origin}` is too large: the limit is {limit} MiB")));
    }
    let mut report = Report::new(text, origin);
    let tokens = token::split(text);
    let module = module::read(&tokens, &mut report)?;
    let language = language::Language::of(&module, &mut report);
    let rules = rules::translate(&module, &language, &mut report)?;
    let draft = write::draft(&module, &language, &rules, &mut report);
    let logic = Logic::from_text(&draft).map_err(|error| {
        Error::new(format!("`{origin}` does not translate to a valid logic: {}", error.message()))
    })?;
    let (notes, is_complete) = report.finish();
    let comments: String = notes.iter().map(|note| format!("// {note}\n")).collect();
    Ok(Import { text: comments + &logic.to_file(), notes, is_complete })
}
