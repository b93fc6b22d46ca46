//! A line on standard error that shows long work going on, and is erased afterwards.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// Work that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

pub(crate) struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

impl Progress {
    pub fn new(activity: &'static str, total: usize, is_shown: bool) -> Progress {
        let start = || {
            let (sender, steps) = mpsc::channel();
            let painter = thread::Builder::new().spawn(move || paint(activity, total, &steps));
            Some((sender, painter.ok()?))
        };
        Progress(is_shown.then(start).flatten())
    }

    /// Counts one of the things as done.
    pub fn step(&self) {
        if let Some((sender, _)) = &self.0 {
            let _ = sender.send(());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, painter)) = self.0.take() {
            drop(sender);
            let _ = painter.join();
        }
    }
}

/// The cursor is never hidden, so Ctrl-C leaves the terminal as it was.
fn paint(activity: &str, total: usize, steps: &Receiver<()>) {
    let (start, mut done, mut is_painted) = (Instant::now(), 0, false);
    loop {
        match steps.recv_timeout(TICK) {
            Ok(()) => done += 1,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if start.elapsed() >= DELAY {
            let count = if total > 1 { format!(", {done} of {total} done") } else { String::new() };
            let seconds = start.elapsed().as_secs_f64();
            let line = format!("{ERASE_LINE}{activity}{count}, {seconds:.1} s ");
            is_painted |= io::stderr().write_all(line.as_bytes()).is_ok();
        }
    }
    if is_painted {
        let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
    }
}
