//! Standard output and standard error, either of which may have been closed.

use crate::exit::Result;
use clap::ColorChoice;
use lf_logic::Error;
use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic on a closed pipe.
pub(crate) fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Whether a person is reading this stream, on a terminal that knows escape codes.
pub(crate) fn is_screen(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub(crate) struct Console {
    color: ColorChoice,
    is_closed: AtomicBool,
}

impl Console {
    pub fn new(color: ColorChoice) -> Console {
        Console { color, is_closed: AtomicBool::new(false) }
    }

    pub fn has_color(&self, stream: &impl IsTerminal) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                is_screen(stream) && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            }
        }
    }

    /// How to lay out a report. Off a terminal the width is fixed, so that output is reproducible.
    pub fn layout(&self, full: bool) -> lf_report::text::Options {
        let mut options = lf_report::text::Options::default();
        options.color = self.has_color(&io::stdout());
        options.all_cases = full;
        if let Some((width, _)) = terminal_size::terminal_size_of(io::stdout()) {
            options.width = usize::from(width.0).max(40);
        }
        options
    }

    /// Writes to standard output. A reader that has gone is no error, but a full disk is.
    pub fn print(&self, text: impl AsRef<[u8]>) -> Result<()> {
        let mut out = io::stdout().lock();
        match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
            Err(cause) if cause.kind() == ErrorKind::BrokenPipe => {
                self.is_closed.store(true, Ordering::Relaxed);
                Ok(())
            }
            result => result
                .map_err(|cause| Error::new(format!("cannot write to standard output: {cause}"))),
        }
    }

    /// Whether the reader of standard output has gone, so that there is no point in going on.
    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::Relaxed)
    }

    /// Writes an error or a warning to standard error.
    pub fn diagnose(&self, error: &Error) {
        say(&error.render(self.has_color(&io::stderr())));
    }
}
