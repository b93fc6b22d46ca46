//! Pipes, signals and `--watch`.

use crate::sandbox::{Run, Sandbox, TINY, edited};
use std::io::{self, BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

/// The writing end of a pipe that nobody reads.
fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

/// A process that does not outlive a failing test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdict_and_the_files() {
    let sandbox = Sandbox::new();
    for (line, code) in [
        ("verify tiny.ron --latex a.tex", 0),
        ("prove tiny.ron 'p |- q'", 1),
        ("list", 0),
        ("completions bash", 0),
        ("--help", 0),
    ] {
        assert_eq!(Run::of(sandbox.command(line).stdout(closed_pipe())).exits(code).err, "");
    }
    assert!(sandbox.path("a.tex").is_file());
    Run::of(sandbox.command("verify tiny.ron -vv").stderr(closed_pipe())).exits(0);
    Run::of(sandbox.command("verify missing.ron").stderr(closed_pipe())).exits(2);
}

#[test]
fn an_output_file_may_be_standard_output() {
    let run = Sandbox::new().run("show tiny.ron --latex /dev/stdout").exits(0);
    assert!(run.out.contains("\\end{document}"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::new();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    assert!(Run::of(sandbox.command("list").stdout(full)).refusal().contains("cannot write"));
}

#[test]
fn watch_runs_again_on_each_save_until_it_is_stopped() {
    let sandbox = Sandbox::new();
    sandbox.write("child.ron", r#"(name: "Child", extends: "tiny.ron")"#);
    let (reader, writer) = io::pipe().unwrap();
    let mut command = sandbox.command("prove child.ron 'p, q |- p' --watch");
    let child =
        command.stdin(Stdio::null()).stdout(writer.try_clone().unwrap()).stderr(writer).spawn();
    let mut running = Running(child.unwrap());
    drop(command);
    let mut lines = BufReader::new(reader).lines().map(Result::unwrap);
    let mut next_run =
        || lines.by_ref().take_while(|line| !line.starts_with("Waiting")).collect::<String>();
    assert!(next_run().starts_with("proved"));
    sandbox.write("tiny.ron", edited(TINY, "rules", "regulations"));
    assert!(next_run().starts_with("error"));
    sandbox.write("tiny.ron", edited(TINY, "Gamma, p |- p", "p |- p"));
    assert!(next_run().starts_with("refuted"));
    // Not SIGINT, which a test started in the background would pass on as ignored.
    let stop = format!("kill -TERM {}", running.0.id());
    Run::of(sandbox.program("sh").args(["-c", &stop])).exits(0);
    assert_eq!((running.0.wait().unwrap().signal(), next_run()), (Some(15), String::new()));
}

#[test]
fn watch_needs_a_file() {
    assert!(Sandbox::empty().run("show k --watch").exits(2).err.contains("no file to watch"));
}
