//! The command `lframe`: arguments, wiring and exit codes. `docs/commands.md` is its manual.

mod arguments;
mod certificate;
mod commands;
mod console;
mod context;
mod exit;
mod exports;
mod files;
mod hyphens;
mod progress;
mod values;
mod watch;

use context::{Context, STACK_BYTES};
use exit::Exit;
use std::{panic, process, thread};

/// The search makes many small allocations, which this serves faster than the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let arguments = hyphens::parse_arguments();
    // Formulas are walked recursively, and may be deeper than the main thread's stack allows.
    let run = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let context = Context::new(&arguments.global);
        let run_once = || context.conclude(commands::run(&arguments.command, &context));
        let exit =
            if arguments.global.watch { watch::watch(&context, run_once) } else { run_once() };
        process::exit(exit as i32)
    });
    match run.map(thread::JoinHandle::join) {
        Ok(Err(fault)) => panic::resume_unwind(fault),
        Ok(Ok(())) => {}
        Err(cause) => {
            console::say(&format!("error: cannot start a thread: {cause}"));
            process::exit(Exit::BadInput as i32)
        }
    }
}
