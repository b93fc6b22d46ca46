//! The commands that need no search.

use crate::sandbox::{Run, Sandbox, edited, project};
use insta::assert_snapshot;
use std::{collections::BTreeSet, fs};

/// A logic in the form that L-Framework reads.
pub const MODULE: &str = "mod PAIRS is
  ex SEQUENT-SOLVING .
  op p : Nat -> Prop [ctor] .
  op _&_ : Formula Formula -> Formula [ctor prec 30] .
  vars X Y Z : Formula .
  var L : MSFormula .
  var P : Prop .
  rl [Ax] : L ; P |-- P => proved .
  rl [Left] : L ; X & Y |-- Z => L ; X ; Y |-- Z .
  rl [Right] : L |-- X & Y => (L |-- X) | (L |-- Y) .
endm
";

fn keys(sandbox: &Sandbox) -> Vec<String> {
    let logics = sandbox.run("list --json").exits(0).objects();
    logics.iter().map(|logic| logic["key"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn every_bundled_logic_is_built_in_and_draws_no_warning() {
    let sandbox = Sandbox::empty();
    let (keys, list) = (keys(&sandbox), sandbox.run("list").exits(0).out);
    assert_eq!(keys.len(), list.lines().count());
    for file in fs::read_dir(project("logics")).unwrap() {
        let key = file.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        assert!(keys.contains(&key), "{key}");
        assert_eq!(sandbox.run(&format!("show {}", key.to_uppercase())).exits(0).err, "");
    }
}

#[test]
fn show_draws_the_rules() {
    assert_snapshot!(Sandbox::new().run("show tiny.ron").exits(0).out);
}

#[test]
fn reflect_prints_the_theory_as_a_term() {
    let sandbox = Sandbox::new();
    let term = sandbox.run("reflect tiny.ron").exits(0).out;
    assert_eq!(sandbox.run("reflect tiny.ron --json").exits(0).json()["term"], term.trim_end());
    assert_snapshot!(term);
}

#[test]
fn what_reflect_prints_has_the_verdicts_of_its_logic() {
    let sandbox = Sandbox::new();
    let verdicts = |logic: &str| {
        let results = sandbox.run(&format!("analyze {logic} --json")).exits(0).results();
        // Of two dual connectives, the one that is declared first gives a cut its name.
        let verdict = |result: &serde_json::Value| {
            format!("{} {}", result["name"], result["verdict"]).replace('!', "?")
        };
        results.iter().filter(|own| own["requested"] == true).map(verdict).collect::<BTreeSet<_>>()
    };
    let shapes = ["lists/lambek", "judgements/ljt", "names/g3i", "trees/nested-k"];
    let shapes = shapes.map(|file| project(&format!("tests/calculi/structures/{file}.ron")));
    let shapes = shapes.map(|path| path.display().to_string());
    for logic in ["g3ip", "dyll"].into_iter().chain(shapes.iter().map(String::as_str)) {
        // A theory has no theorems, and those of a file would rename the claims.
        sandbox.write("rules.ron", format!(r#"(name: "Rules", extends: {logic:?})"#));
        sandbox.write("term", sandbox.run(&format!("reflect '{logic}'")).exits(0).out);
        assert_eq!(verdicts("term"), verdicts("rules.ron"), "{logic}");
    }
    sandbox.write("term.json", sandbox.run("reflect tiny.ron --json").exits(0).out);
    let piped = fs::File::open(sandbox.path("term.json")).unwrap();
    let run = Run::of(sandbox.command("cut - --json").stdin(piped)).exits(0);
    assert_eq!(run.json()["logic"], "Tiny");
}

#[test]
fn coq_takes_a_calculus_that_is_not_flat() {
    let sandbox = Sandbox::empty();
    for (command, goal) in [("verify", ""), ("permute", ""), ("prove", "'p |- p'")] {
        sandbox.run(&format!("{command} lambek {goal} --coq {command}.v")).exits(0);
        let file = fs::read_to_string(sandbox.path(format!("{command}.v"))).unwrap();
        assert!(file.contains("| rule_TensorR") && !file.contains("| exchange"), "{command}");
    }
}

#[test]
fn coq_refuses_classes_that_it_cannot_check_before_any_work() {
    let sandbox = Sandbox::empty();
    let logic = project("tests/inputs/class-by-cases.ron");
    let line = format!("verify '{}' --coq a.v --html a.html", logic.display());
    assert!(sandbox.run(&line).refusal().contains("only by cases on its parts"));
    assert!(sandbox.names().is_empty());
}

#[test]
fn a_starter_file_has_the_rules_and_theorems_of_its_model() {
    let sandbox = Sandbox::empty();
    for key in keys(&sandbox) {
        sandbox.run(&format!("new {key} --output my-{key}.ron")).exits(0);
        let [copy, model] = [format!("my-{key}.ron"), key.clone()]
            .map(|logic| sandbox.run(&format!("show {logic} --json")).exits(0).json());
        assert_eq!(copy["logic"], format!("my-{key}"));
        assert_eq!(copy["rules"], model["rules"]);
        let [copied, given] = [copy, model].map(|logic| {
            let theorems = logic["theorems"].as_array().unwrap().iter();
            theorems.map(ToString::to_string).collect::<BTreeSet<_>>()
        });
        assert_eq!(copied, given);
    }
    sandbox.write("mine.ron", sandbox.run("new --name 'A \"new\" one'").exits(0).out);
    assert_eq!(sandbox.run("verify mine.ron --json").exits(0).json()["logic"], "A \"new\" one");
}

#[test]
fn an_imported_module_can_be_analysed() {
    let sandbox = Sandbox::empty();
    sandbox.write("pairs.maude", MODULE);
    sandbox.write("pairs.ron", sandbox.run("import pairs.maude").exits(0).out);
    sandbox.run("cut pairs.ron").exits(0);
}

#[test]
fn an_import_that_loses_a_rule_says_so_and_fails() {
    let sandbox = Sandbox::empty();
    let guarded = "crl [Guarded] : L |-- X & Y => L |-- X if X =/= Y .\nendm";
    sandbox.write("pairs.maude", edited(MODULE, "endm", guarded));
    let run = sandbox.run("import pairs.maude").exits(2);
    assert!(run.err.contains("Guarded") && run.out.contains("Right"), "{run:?}");
}

#[test]
fn completions_and_the_man_page_cover_the_options() {
    let sandbox = Sandbox::empty();
    for line in ["completions bash", "completions zsh", "completions fish", "man"] {
        let text = sandbox.run(line).exits(0).out;
        assert!(["permute", "timeout", "watch"].iter().all(|word| text.contains(word)), "{line}");
    }
}

#[test]
fn colour_is_off_in_a_pipe_unless_asked_for() {
    let sandbox = Sandbox::new();
    for line in ["verify tiny.ron -v", "verify missing.ron"] {
        let has_colour = |option: &str| {
            let run = sandbox.run(&format!("{line} {option}"));
            (run.out + &run.err).contains('\x1b')
        };
        assert!(!has_colour("") && has_colour("--color always"), "{line}");
    }
}
