//! Runs the commands of the README, of `docs/` and of `--help`.
//!
//! Each page gets a folder with copies of `logics/` and `tests/calculi/`, and is read from the top:
//!
//! - a `console` block holds `$ ` commands for `sh`, each followed by all that it prints;
//! - a block after the line `<!-- file: NAME -->` is saved under that name;
//! - a `diff` block after the line `<!-- edit: NAME -->` is applied to that file.
//!
//! `UPDATE_DOCS=1 cargo test -p lf-cli docs` rewrites the outputs in the pages.

use crate::sandbox::{LFRAME, Run, Sandbox, edited, project};
use std::path::{Path, PathBuf};
use std::{env, fs};

struct Reader {
    sandbox: Sandbox,
    last_exit: i32,
}

impl Reader {
    fn new() -> Reader {
        let reader = Reader { sandbox: Sandbox::empty(), last_exit: 0 };
        ["logics", "tests/calculi"].map(Path::new).into_iter().for_each(|path| reader.copy(path));
        reader
    }

    fn copy(&self, path: &Path) {
        let source = project("").join(path);
        match fs::read_dir(&source) {
            Ok(entries) => {
                entries.flatten().for_each(|entry| self.copy(&path.join(entry.file_name())))
            }
            Err(_) => self.sandbox.write(path, fs::read(source).unwrap()),
        }
    }

    /// What a terminal shows after the command, without spaces at the ends of lines.
    fn shell(&mut self, command: &str) -> String {
        let binaries = Path::new(LFRAME).parent().unwrap().display();
        let path = format!("{binaries}:{}", env::var("PATH").unwrap());
        let script = format!("exec 2>&1; (exit {}); {command}", self.last_exit);
        let run = Run::of(self.sandbox.program("sh").args(["-c", &script]).env("PATH", path));
        self.last_exit = run.code.unwrap();
        run.out.lines().map(|line| line.trim_end().to_owned() + "\n").collect()
    }

    fn session(&mut self, block: &str) -> String {
        let (mut transcript, mut command) = (String::new(), String::new());
        for line in block.split_inclusive('\n') {
            if line.starts_with("$ ") || !command.is_empty() {
                command += line;
            }
            if !command.is_empty() && !command.ends_with("\\\n") {
                transcript += &(command.clone() + &self.shell(&command["$ ".len()..]));
                command.clear();
            }
        }
        assert!(!transcript.is_empty(), "a console block has no command:\n{block}");
        transcript
    }

    fn edit(&self, name: &str, diff: &str) {
        let without = |sign: char| -> String {
            let kept = diff.split_inclusive('\n').filter(|line| !line.starts_with(sign));
            kept.map(|line| &line[1..]).collect()
        };
        self.sandbox.write(name, edited(&self.sandbox.read(name), &without('+'), &without('-')));
    }

    /// The page with the outputs that its commands have now.
    fn refresh(&mut self, page: &str) -> String {
        let (mut fresh, mut previous) = (String::new(), "");
        let mut lines = page.split_inclusive('\n');
        while let Some(line) = lines.next() {
            fresh += line;
            if let Some(language) = line.strip_prefix("```") {
                let block: String =
                    lines.by_ref().take_while(|line| line.trim_end() != "```").collect();
                let marked = |verb: &str| previous.trim().strip_prefix(verb)?.strip_suffix(" -->");
                marked("<!-- file: ").inspect(|name| self.sandbox.write(name, &block));
                marked("<!-- edit: ").inspect(|name| self.edit(name, &block));
                fresh += &if language.trim() == "console" { self.session(&block) } else { block };
                fresh += "```\n";
            }
            if !line.trim().is_empty() {
                previous = line;
            }
        }
        fresh
    }
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let docs = docs.filter(|path| path.extension() == Some("md".as_ref()));
    docs.chain([project("README.md")]).collect()
}

#[test]
fn the_pages_show_what_their_commands_print() {
    let mut stale = Vec::new();
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let fresh = Reader::new().refresh(&page);
        if fresh != page && env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&path, fresh).unwrap();
        } else if fresh != page {
            let same = page.lines().zip(fresh.lines()).take_while(|(old, new)| old == new).count();
            let [old, new] = [&page, &fresh].map(|text| text.lines().nth(same).unwrap_or_default());
            stale.push(format!("{}:{}\n  says   {old}\n  is now {new}", path.display(), same + 1));
        }
    }
    assert!(
        stale.is_empty(),
        "{}\nRun the test with UPDATE_DOCS=1, and read the diff.",
        stale.join("\n")
    );
}

#[test]
fn a_stale_output_is_noticed() {
    let page = |output: &str| {
        "<!-- file: a -->\n```\nold\n```\n<!-- edit: a -->\n```diff\n-old\n+new\n```\n".to_owned()
            + &format!("```console\n$ cat a; exit 3\n{output}\n$ echo $?\n3\n```\n")
    };
    assert_eq!(Reader::new().refresh(&page("old")), page("new"));
}

#[test]
fn links_between_pages_lead_somewhere() {
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        // Outside code, where `](` is no link.
        for prose in page.split('`').step_by(2) {
            for link in prose.split("](").skip(1).filter(|link| !link.starts_with("http")) {
                let file = link.split([')', '#']).next().unwrap();
                assert!(path.with_file_name(file).exists(), "{} links to {file}", path.display());
            }
        }
    }
}

/// The names of the commands, from the first screen of help.
fn commands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.run("-h").exits(0).out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names = names.filter_map(|line| line.split_whitespace().next());
    names.filter(|name| *name != "help").map(String::from).collect()
}

#[test]
fn the_reference_names_every_command_and_option() {
    let (sandbox, page) =
        (Sandbox::empty(), fs::read_to_string(project("docs/commands.md")).unwrap());
    let commands = commands(&sandbox);
    assert!(commands.len() > 10, "{commands:?}");
    for command in commands {
        assert!(page.contains(&format!("`lframe {command}")), "{command}");
        let help = sandbox.run(&format!("{command} -h")).exits(0).out;
        let words = help.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(page.contains(option), "{option} of {command}");
        }
    }
}

#[test]
fn the_examples_in_the_help_work() {
    let mut count = 0;
    for command in commands(&Sandbox::empty()).into_iter().chain([String::new()]) {
        let sandbox = Sandbox::empty();
        sandbox.write("problem.p", "fof(goal, conjecture, a -o a).");
        sandbox.write("logic.maude", crate::listings::MODULE);
        let help = sandbox.run(&format!("{command} -h")).exits(0).out;
        let examples = help.lines().skip_while(|line| *line != "Examples:");
        for example in examples.filter_map(|line| line.strip_prefix("  lframe ")) {
            // Neither a comment after the command, nor a pager.
            let example = example.split("  ").next().unwrap().split(" | man").next().unwrap();
            let run = sandbox.run(example);
            let expected = if example.contains("--without") { 3 } else { 0 };
            assert_eq!(run.code, Some(expected), "{example}: {}", run.err);
            count += 1;
        }
    }
    assert!(count > 20, "only {count} examples were found");
}
