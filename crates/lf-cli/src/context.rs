//! What the commands share: the console, the threads, and the record of files read.

use crate::arguments::Global;
use crate::console::{self, Console};
use crate::exit::{Exit, Result};
use crate::progress::Progress;
use crate::watch::Inputs;
use lf_logic::{Error, Logic};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::{io, num::NonZeroUsize, path::Path, thread};
use tracing::Level;

/// Address space only: a page costs memory once a deep formula reaches it.
pub(crate) const STACK_BYTES: usize = if usize::BITS < 64 { 64 << 20 } else { 256 << 20 };

/// More threads than this would only exhaust the system's supply of them.
const MOST_JOBS: usize = 256;

pub(crate) struct Context {
    pub console: Console,
    pub inputs: Inputs,
    pub json: bool,
    jobs: Option<NonZeroUsize>,
    is_verbose: bool,
    is_watching: bool,
}

impl Context {
    /// Also starts the log. Without `-v` it holds only warnings and internal errors.
    pub fn new(global: &Global) -> Context {
        let console = Console::new(global.color);
        let levels = [Level::WARN, Level::INFO, Level::DEBUG];
        tracing_subscriber::fmt()
            .with_max_level(*levels.get(usize::from(global.verbose)).unwrap_or(&Level::TRACE))
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .with_target(false)
            .with_ansi(console.has_color(&io::stderr()))
            .log_internal_errors(false)
            .with_writer(io::stderr)
            .init();
        let (json, jobs, is_verbose) = (global.json, global.jobs, global.verbose > 0);
        Context {
            console,
            inputs: Inputs::default(),
            json,
            jobs,
            is_verbose,
            is_watching: global.watch,
        }
    }

    /// Reads a logic, and prints its warnings.
    pub fn load(&self, spec: &Path) -> Result<Logic> {
        let is_named =
            |built_in: &lf_logic::BuiltIn| spec.as_os_str().eq_ignore_ascii_case(built_in.name);
        if !lf_logic::built_ins().iter().any(is_named) {
            self.inputs.record(spec);
        }
        let logic = Logic::load(spec)?;
        logic.files().iter().for_each(|file| self.inputs.record(file));
        logic.warnings().iter().for_each(|warning| self.console.diagnose(warning));
        Ok(logic)
    }

    /// The threads that `--jobs` asks for.
    pub fn pool(&self) -> Result<ThreadPool> {
        let jobs = self.jobs.or_else(|| thread::available_parallelism().ok());
        let jobs = jobs.map_or(1, NonZeroUsize::get).min(MOST_JOBS);
        ThreadPoolBuilder::new().num_threads(jobs).stack_size(STACK_BYTES).build().map_err(
            |cause| {
                Error::new(format!("cannot start {jobs} threads: {cause}"))
                    .with_help("lower `--jobs`")
            },
        )
    }

    /// Shows that work on this many things goes on, until the result is dropped.
    pub fn progress(&self, activity: &'static str, total: usize) -> Progress {
        let is_shown = console::is_screen(&io::stderr()) && !self.is_verbose;
        Progress::new(activity, total, is_shown)
    }

    /// Frees a large result only if the process is going to live on.
    pub fn discard<T>(&self, result: T) {
        if !self.is_watching {
            std::mem::forget(result);
        }
    }

    /// The exit code of a command, whose error is printed if it failed.
    pub fn conclude(&self, result: Result) -> Exit {
        result.unwrap_or_else(|error| {
            self.console.diagnose(&error);
            Exit::BadInput
        })
    }
}
