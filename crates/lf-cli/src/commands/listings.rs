//! The commands that print a logic in one form or another, without any search.

use crate::arguments::{Destination, Documents, Outputs};
use crate::console::say;
use crate::context::Context;
use crate::exit::{Exit, Result};
use crate::exports::Exports;
use crate::files;
use lf_driver::Subject;
use lf_logic::{Error, Logic};
use lf_report::{json, text};
use std::path::Path;

pub(super) fn list(context: &Context) -> Result {
    let names = lf_logic::built_ins().iter().map(|built_in| built_in.name);
    let logics: Vec<Logic> = names.clone().map(Logic::load).collect::<Result<_>>()?;
    let entries: Vec<(&str, &Logic)> = names.zip(&logics).collect();
    context.console.print(if context.json {
        json::list(&entries)
    } else {
        text::list(&entries)
    })?;
    Ok(Exit::Success)
}

pub(super) fn show(context: &Context, logic: &Path, documents: &Documents) -> Result {
    let logic = context.load(logic)?;
    let outputs = Outputs { documents: documents.clone(), ..Outputs::default() };
    Exports::plan(&outputs, std::slice::from_ref(&logic), context)?
        .write(&Subject::Rules(&logic))?;
    context.console.print(match context.json {
        true => json::rules(&logic),
        false => text::rules(&logic, &context.console.layout(false)),
    })?;
    Ok(Exit::Success)
}

pub(super) fn reflect(context: &Context, logic: &Path) -> Result {
    let logic = context.load(logic)?;
    let meta = rw_meta::Meta::new();
    let term = meta.show(&meta.up_theory(&logic.theory()?));
    context.console.print(match context.json {
        true => {
            serde_json::json!({"format": 1, "logic": logic.name(), "term": term}).to_string() + "\n"
        }
        false => term + "\n",
    })?;
    Ok(Exit::Success)
}

pub(super) fn new(
    context: &Context,
    logic: &Path,
    name: Option<&str>,
    destination: &Destination,
) -> Result {
    let stem = destination.output.as_deref().and_then(|path| path.file_stem()?.to_str());
    deliver(
        context,
        &context.load(logic)?.starter_file(name.or(stem).unwrap_or("Mine")),
        destination,
    )
}

pub(super) fn import(context: &Context, module: &Path, destination: &Destination) -> Result {
    context.inputs.record(module);
    let text = lf_logic::read_text(module, lf_logic::limits::FILE_BYTES)?;
    let import = lf_import::import(&text, &module.to_string_lossy())?;
    import.notes.iter().for_each(|note| say(&format!("note: {note}")));
    let exit = deliver(context, &import.text, destination)?;
    if !import.is_complete {
        let error = Error::new("the logic file lacks part of the module's calculus");
        return Err(error.with_help("add by hand what the notes call `not translated`"));
    }
    Ok(exit)
}

fn deliver(context: &Context, file: &str, destination: &Destination) -> Result {
    match &destination.output {
        Some(path) => files::create(path, file)?,
        None => context.console.print(file)?,
    }
    Ok(Exit::Success)
}
