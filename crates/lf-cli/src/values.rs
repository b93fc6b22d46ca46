//! Reads the values of arguments.

use clap::builder::{PathBufValueParser, TypedValueParser};
use std::{num::NonZeroUsize, path::PathBuf, time::Duration};

/// A file to read, where `-` is standard input.
pub(crate) fn input_path() -> impl TypedValueParser<Value = PathBuf> {
    let resolve = |path: PathBuf| if path.as_os_str() == "-" { "/dev/stdin".into() } else { path };
    PathBufValueParser::new().map(resolve)
}

/// A file to write. Nobody means a file named `-`, and standard output already has the results.
pub(crate) fn output_path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path: PathBuf| match path.as_os_str() == "-" {
        true => Err("expected the name of a file"),
        false => Ok(path),
    })
}

pub(crate) fn jobs(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a number of threads, at least 1")
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 2 or 0.5, or `inf`")?;
    // A century is as good as for ever, and can still be added to the clock.
    Ok(Duration::from_secs_f64(seconds.abs().min(100.0 * 365.0 * 86_400.0)))
}
