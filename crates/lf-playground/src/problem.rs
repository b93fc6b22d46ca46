//! Errors and warnings, as the page underlines them.

use lf_eliminate::Failure;
use lf_logic::Error;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub(crate) struct Problem {
    message: String,
    help: Option<String>,
    place: Option<Place>,
}

/// Lines and columns count from 1, and columns and lengths are in characters.
#[derive(Debug, Serialize)]
struct Place {
    /// `logic`, `proof`, or a built-in logic that is extended.
    origin: String,
    line: usize,
    column: usize,
    length: usize,
}

impl Place {
    fn of(error: &Error) -> Option<Place> {
        let shown = error.render(false);
        let marks = shown.lines().filter_map(|row| row.trim_start().strip_prefix('|'));
        let length = marks.map(|row| row.matches('^').count()).max().unwrap_or(1);
        let (line, column) = (error.line()?, error.column()?);
        Some(Place { origin: error.origin()?.to_owned(), line, column, length })
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Problem {
        let (message, help) = (error.message().to_owned(), error.help().map(str::to_owned));
        Problem { message, help, place: Place::of(&error) }
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Problem {
        let mut problem = Problem::from(failure.error().clone());
        // The page has no flags.
        if let Some(help) = problem.help.as_mut().filter(|help| help.starts_with("`--")) {
            *help = format!("download the proof file for `lframe eliminate`, where {help}");
        }
        problem
    }
}
