//! Tells a goal that starts with a hyphen, such as `--p -> p`, from an option.

use crate::arguments::{Arguments, Command};
use clap::{CommandFactory, FromArgMatches, Parser};

/// Reads the command line, or ends with clap's message.
///
/// Where a goal may start with a hyphen, clap takes `-j1` or a misspelt option for the goal. So
/// that reading stands only if it succeeds and its goal looks like no option.
pub(crate) fn parse_arguments() -> Arguments {
    let lenient = Arguments::command().mut_subcommand("prove", |prove| {
        prove.mut_args(|argument| match argument.get_id() == "sequent" {
            true => argument.allow_hyphen_values(true),
            false => argument,
        })
    });
    let read = lenient.try_get_matches().and_then(|found| Arguments::from_arg_matches(&found));
    read.ok().filter(|read| !has_option_as_goal(read)).unwrap_or_else(Arguments::parse)
}

fn has_option_as_goal(arguments: &Arguments) -> bool {
    let Command::Prove(prove) = &arguments.command else { return false };
    let name = prove.sequent.as_deref().and_then(|goal| goal.strip_prefix("--"));
    name.is_some_and(|name| name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_lowercase()))
}
