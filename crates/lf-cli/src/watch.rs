//! `--watch`: runs a command again whenever one of the files that it read is saved.
//!
//! It polls, which also works for editors that save by renaming, and on network drives.

use crate::console::{self, say};
use crate::context::Context;
use crate::exit::Exit;
use lf_logic::Error;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};
use std::{fs, io, thread};

const INTERVAL: Duration = Duration::from_millis(100);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// `None` while the file is missing.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// The files that have been read, as they were then.
#[derive(Default)]
pub(crate) struct Inputs(Mutex<BTreeMap<PathBuf, Stamp>>);

impl Inputs {
    fn stamps(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Stamp>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Call it before reading, so that a save during the work counts as a change.
    pub fn record(&self, path: &Path) {
        self.stamps().entry(path.to_owned()).or_insert_with(|| stamp(path));
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.stamps().keys().cloned().collect()
    }

    /// Whether any file has changed since it was recorded, or since the last call.
    fn take_changes(&self) -> bool {
        let mut has_changed = false;
        for (path, known) in self.stamps().iter_mut() {
            let now = stamp(path);
            has_changed |= std::mem::replace(known, now) != now;
        }
        has_changed
    }
}

/// Returns only when there is no file to watch, or nobody left to read the output.
pub(crate) fn watch(context: &Context, run_once: impl Fn() -> Exit) -> Exit {
    let mut exit = run_once();
    let paths = context.inputs.paths();
    if !paths.iter().any(|path| path.is_file()) {
        let error = Error::new("`--watch` has no file to watch")
            .with_help("give the path of a logic file; `lframe new` copies a built-in logic");
        return context.conclude(Err(error));
    }
    while !context.console.is_closed() {
        say("Waiting for a file to be saved. Ctrl-C ends.");
        while !context.inputs.take_changes() {
            thread::sleep(INTERVAL);
        }
        // An editor may save in several writes.
        thread::sleep(INTERVAL);
        while context.inputs.take_changes() {
            thread::sleep(INTERVAL);
        }
        if console::is_screen(&io::stdout()) {
            let _ = context.console.print(CLEAR_SCREEN);
        }
        exit = run_once();
    }
    exit
}
