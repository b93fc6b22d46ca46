//! An empty folder to run `lframe` in.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::{ffi::OsStr, fs, process::Command};
use tempfile::TempDir;

pub const LFRAME: &str = env!("CARGO_BIN_EXE_lframe");

/// A calculus so small that its reports do not depend on how the search is tuned.
pub const TINY: &str = r#"(
    name: "Tiny",
    about: "Conjunction alone",
    connectives: [Infix(symbol: "&", display: "∧", prec: 10)],
    sequent: "Gamma |- C",
    rules: [
        (name: "I", conclusion: "Gamma, p |- p"),
        (name: "AndL", premises: ["Gamma, A, B |- C"], conclusion: "Gamma, A & B |- C"),
        (name: "AndR", premises: ["Gamma |- A", "Gamma |- B"], conclusion: "Gamma |- A & B"),
    ],
    theorems: [
        Admissible(name: "W", premises: ["Gamma |- C"], conclusion: "Gamma, A |- C"),
        Identity(name: "Id", conclusion: "Gamma, A |- A"),
        Admissible(name: "Drop", premises: ["A |- C"], conclusion: "|- C", expect: Refuted),
    ],
)
"#;

/// A path in the checkout.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The text with one change, which must apply.
#[track_caller]
pub fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "`{old}` is not in {text}");
    text.replacen(old, new, 1)
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn empty() -> Sandbox {
        Sandbox(TempDir::new().unwrap())
    }

    /// A folder that holds [`TINY`] as `tiny.ron`.
    pub fn new() -> Sandbox {
        let sandbox = Sandbox::empty();
        sandbox.write("tiny.ron", TINY);
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in the folder, in order.
    pub fn names(&self) -> Vec<String> {
        let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
        let mut names: Vec<_> = fs::read_dir(&self.0).unwrap().flatten().map(name).collect();
        names.sort();
        names
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.env_remove("COLUMNS");
        command
    }

    /// The command with these arguments, which are quoted as for a shell.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(LFRAME);
        command.args(shlex::split(line).unwrap());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }

    pub fn run_arguments(&self, arguments: &[&OsStr]) -> Run {
        Run::of(self.program(LFRAME).args(arguments))
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked") && !err.contains("internal error"), "{command:?}: {err}");
        Run { code: output.status.code(), out, err }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, Some(code), "{}{}", self.out, self.err);
        self
    }

    /// The message of a run that was refused, and so printed no result.
    #[track_caller]
    pub fn refusal(self) -> String {
        let run = self.exits(2);
        assert_eq!(run.out, "");
        run.err
    }

    /// One object for each line of the output.
    pub fn objects(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        let [object] = self.objects().try_into().expect("one line of JSON");
        object
    }

    /// The result about one claim.
    #[track_caller]
    pub fn result(&self, name: &str) -> Value {
        let found = self.results().into_iter().find(|result| result["name"] == name);
        found.unwrap_or_else(|| panic!("no result is named {name}: {}", self.out))
    }

    #[track_caller]
    pub fn results(&self) -> Vec<Value> {
        self.json()["results"].as_array().unwrap().clone()
    }
}
