//! Shell completions and the man page, both made from the definition of the command line.

use crate::arguments::Arguments;
use crate::context::Context;
use crate::exit::{Exit, Result};
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};
use lf_logic::Error;
use std::io;

pub(super) fn completions(context: &Context, shell: Shell) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "lframe", &mut script);
    context.console.print(script)?;
    Ok(Exit::Success)
}

pub(super) fn man(context: &Context) -> Result {
    let page = page().map_err(|cause| Error::new(format!("cannot write the page: {cause}")))?;
    context.console.print(page)?;
    Ok(Exit::Success)
}

/// One page for all commands, where clap_mangen would refer to a page for each.
fn page() -> io::Result<Vec<u8>> {
    let mut page = Vec::new();
    let lframe = Arguments::command();
    let man = Man::new(lframe.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut roff = Roff::new();
    let closing = lframe.get_after_help().cloned().unwrap_or_default().to_string();
    for (heading, text) in closing.split("\n\n").filter_map(|part| part.split_once(":\n")) {
        roff.control("SH", [heading.to_uppercase().as_str()]);
        verbatim(&mut roff, text);
    }
    roff.control("SH", ["COMMANDS"]);
    for command in lframe.get_subcommands() {
        roff.control("SS", [command.get_name()]);
        verbatim(&mut roff, &help(command));
    }
    roff.to_writer(&mut page)?;
    Ok(page)
}

fn help(command: &Command) -> String {
    let name = format!("lframe {}", command.get_name());
    command.clone().bin_name(name).disable_help_flag(true).term_width(72).render_help().to_string()
}

fn verbatim(roff: &mut Roff, text: &str) {
    roff.control("PP", []).control("nf", []).text([roman(text.trim_end())]).control("fi", []);
}
