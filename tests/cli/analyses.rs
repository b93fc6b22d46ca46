//! `verify`, `analyze`, `permute` and the four kinds of claim.

use crate::sandbox::{Run, Sandbox, TINY, edited, project};
use insta::assert_snapshot;
use serde_json::{Value, json};

fn requested(run: &Run) -> Vec<String> {
    let results = run.results().into_iter().filter(|result| result["requested"] == true);
    results.map(|result| result["name"].as_str().unwrap().to_owned()).collect()
}

/// The logic without its `theorems`, and with these in their place.
fn tiny_with(theorems: &str) -> String {
    format!("{}{theorems})", TINY.split_once("    theorems").unwrap().0)
}

#[test]
fn verify_prints_a_table_and_the_counterexample() {
    let run = Sandbox::new().run("verify tiny.ron").exits(0);
    assert_eq!(run.err, "");
    assert_snapshot!(run.out);
}

#[test]
fn json_has_the_promised_fields() {
    let run = Sandbox::empty().run("verify G3IP --json").exits(0);
    assert_eq!((&run.json()["format"], &run.json()["logic"]), (&json!(1), &json!("G3ip")));
    let result = run.result("inv-OrR1-1");
    let promised = json!({
        "kind": "invertible", "height_preserving": true,
        "premises": ["Gamma |- A | B"], "conclusion": "Gamma |- A",
        "verdict": "refuted", "expected": "refuted", "uses": [], "assumes": [],
    });
    for (field, value) in promised.as_object().unwrap() {
        assert_eq!(&result[field], value, "{field}");
    }
    let cut = run.result("Cut");
    assert_eq!((&cut["kind"], &cut["verdict"]), (&json!("cut"), &json!("proved")));
    assert_eq!(cut.get("counterexample"), Some(&Value::Null));
    for lemma in cut["uses"].as_array().unwrap() {
        assert_eq!(run.result(lemma.as_str().unwrap())["verdict"], "proved");
    }
}

#[test]
fn a_counterexample_reads_back_as_goals() {
    let sandbox = Sandbox::empty();
    let found = sandbox.run("invertible g3ip OrR1 --json").exits(0).result("inv-OrR1-1");
    let prove = |sequent: &Value| sandbox.run(&format!("prove g3ip {sequent}"));
    prove(&found["counterexample"]["premises"][0]).exits(0);
    prove(&found["counterexample"]["conclusion"]).exits(1);
}

#[test]
fn the_exit_code_compares_verdicts_with_expectations() {
    let sandbox = Sandbox::new();
    sandbox.write("wrong.ron", edited(TINY, "Refuted", "Proved"));
    sandbox.write("any.ron", edited(TINY, "Refuted", "Open"));
    sandbox.write("doubted.ron", edited(TINY, r#"A |- A")"#, r#"A |- A", expect: Refuted)"#));
    sandbox.run("verify any.ron").exits(0);
    sandbox.run("verify wrong.ron").exits(1);
    sandbox.run("verify doubted.ron").exits(1);
    sandbox.run("verify tiny.ron wrong.ron any.ron").exits(1);
    sandbox.run("identity wrong.ron").exits(0);
    sandbox.run("analyze wrong.ron").exits(0);
}

#[test]
fn a_bound_leaves_claims_open() {
    let sandbox = Sandbox::empty();
    for (bound, cause) in [("--depth 0", "bounds"), ("--timeout 0", "timeout")] {
        let result = sandbox.run(&format!("identity g3ip --json {bound}")).exits(3).result("Id");
        assert_eq!((&result["verdict"], &result["stop"]["cause"]), (&json!("open"), &json!(cause)));
    }
    sandbox.run("analyze g3ip --timeout 0").exits(0);
    sandbox.run("verify g3ip --timeout inf --depth 4294967295").exits(0);
}

#[test]
fn each_command_decides_its_own_kind() {
    let sandbox = Sandbox::empty();
    let names = |line: &str| requested(&sandbox.run(&format!("{line} --json")).exits(0));
    assert_eq!(names("cut g3ip"), ["Cut", "CutMul"]);
    assert_eq!(names("identity g3ip"), ["Id"]);
    assert_eq!(names("admissible g3ip W C"), ["W", "C"]);
    assert_eq!(names("invertible g3ip AndR"), ["inv-AndR-1", "inv-AndR-2"]);
    assert_eq!(names("invertible g3ip inv-ImpL-2"), ["inv-ImpL-2"]);
}

#[test]
fn a_file_without_theorems_gets_the_standard_ones() {
    let sandbox = Sandbox::empty();
    sandbox.write("bare.ron", tiny_with(""));
    for kind in ["admissible", "invertible", "cut", "identity"] {
        let run = sandbox.run(&format!("{kind} bare.ron --json")).exits(0);
        let first = run.result(&requested(&run)[0]);
        assert_eq!((&first["kind"], &first["expected"]), (&json!(kind), &Value::Null));
    }
    assert!(sandbox.run("verify bare.ron").exits(0).err.contains("lframe analyze"));
}

#[test]
fn a_typed_claim_is_decided() {
    let sandbox = Sandbox::new();
    let double = "admissible tiny.ron --premise 'Gamma |- A' --conclusion 'Gamma |- A & A'";
    sandbox.run(double).exits(1);
    sandbox.run(&format!("{double} --any-height")).exits(0);
    let cut = |premises: &str| {
        sandbox.run(&format!("cut tiny.ron {premises} --conclusion 'Γ ⊢ C' --json")).exits(0)
    };
    let repeated = cut("--premise 'Γ ⊢ A' --premise 'Γ, A ⊢ C'");
    assert_eq!(repeated.result("claim")["premises"], json!(["Gamma |- A", "Gamma, A |- C"]));
    assert_eq!(cut("--premise 'Γ ⊢ A' 'Γ, A ⊢ C' --any-height"), repeated);
}

#[test]
fn lemmas_can_be_withheld_or_assumed() {
    let sandbox = Sandbox::empty();
    let run = sandbox.run("invertible g3ip ImpR --without W --without WContext").exits(3);
    assert!(run.out.contains("ImpL"), "{}", run.out);
    let run = sandbox.run("invertible g3ip ImpR --assume W --without WContext --json").exits(0);
    assert_eq!(run.result("inv-ImpR-1")["assumes"], json!(["W"]));
}

#[test]
fn what_analyze_finds_can_be_pasted_and_verified() {
    let sandbox = Sandbox::empty();
    sandbox.write("bare.ron", tiny_with(""));
    let found = sandbox.run("analyze bare.ron --json").exits(0);
    sandbox.write("full.ron", tiny_with(&sandbox.run("analyze bare.ron --theorems").exits(0).out));
    let verified = sandbox.run("verify full.ron --json").exits(0);
    assert!(requested(&found).len() > 5);
    for name in requested(&found) {
        assert_eq!(verified.result(&name)["expected"], found.result(&name)["verdict"], "{name}");
    }
}

#[test]
fn permute_knows_that_tensor_does_not_pass_with() {
    let json = Sandbox::empty().run("permute mall --json").exits(0).json();
    let verdict = |upper: &str, lower: &str| {
        let mut pairs = json["pairs"].as_array().unwrap().iter();
        &pairs.find(|pair| pair["upper"] == upper && pair["lower"] == lower).unwrap()["verdict"]
    };
    assert_eq!(verdict("Tensor", "With"), "refuted");
    assert_eq!(verdict("With", "Tensor"), "proved");
}

#[test]
fn several_logics_are_reported_in_the_order_given() {
    let run = Sandbox::new().run("verify s4 tiny.ron mall --json").exits(0);
    let names: Vec<Value> = run.objects().iter().map(|object| object["logic"].clone()).collect();
    assert_eq!(names, ["S4", "Tiny", "MALL"]);
}

#[test]
fn flawed_calculi_fail_as_their_files_expect() {
    let mut command = Sandbox::empty().command("verify --json");
    let files = std::fs::read_dir(project("tests/calculi/flawed")).unwrap();
    let run =
        Run::of(command.current_dir(project("")).args(files.map(|file| file.unwrap().path())));
    for logic in run.exits(0).objects() {
        let results = logic["results"].as_array().unwrap();
        assert!(results.iter().any(|result| result["verdict"] == "refuted"), "{}", logic["logic"]);
    }
}

#[test]
fn output_does_not_depend_on_the_number_of_jobs() {
    let all = "--latex a.tex --html a.html --coq a.v --certificate a.json";
    let lines = [
        "verify g3ip mall kt --full --latex a.tex --html a.html".to_owned(),
        format!("verify dyll --json {all}"),
        format!("analyze s4 {all}"),
        format!("permute mall {all}"),
        format!("prove g3ip '~~(p | ~p)' --timeout inf {all}"),
    ];
    for line in lines {
        let outputs = |jobs: usize| {
            let sandbox = Sandbox::empty();
            let run = sandbox.run(&format!("{line} --jobs {jobs}")).exits(0);
            (run, sandbox.names().iter().map(|name| sandbox.read(name)).collect::<Vec<_>>())
        };
        let serial = outputs(1);
        assert!(serial == outputs(2) && serial == outputs(7), "{line}");
    }
}

#[test]
fn logs_go_to_standard_error() {
    let sandbox = Sandbox::new();
    let (quiet, verbose) = (sandbox.run("verify tiny.ron"), sandbox.run("verify tiny.ron -v"));
    assert_eq!(quiet.out, verbose.out);
    assert!(verbose.err.contains("proved"), "{}", verbose.err);
}
