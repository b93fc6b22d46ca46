//! Certificates are saved, and `check` judges what they say.

use crate::sandbox::{Run, Sandbox, TINY, edited};
use insta::assert_snapshot;
use serde_json::{Value, json};

fn saved(sandbox: &Sandbox, line: &str) -> Value {
    sandbox.run(&format!("{line} --certificate saved.json"));
    serde_json::from_str(&sandbox.read("saved.json")).unwrap()
}

fn check(sandbox: &Sandbox, arguments: &str, certificate: impl ToString) -> Run {
    sandbox.write("given.json", certificate.to_string());
    sandbox.run(&format!("check {arguments} given.json"))
}

/// The JSON pointers of the lists under this key, at any depth, that have a member.
fn lists(value: &Value, key: &str, here: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(members) => (0..).map(|at: usize| at.to_string()).zip(members).collect(),
        Value::Object(fields) => fields.keys().cloned().zip(fields.values()).collect(),
        _ => Vec::new(),
    };
    let below =
        children.iter().flat_map(|(name, child)| lists(child, key, &format!("{here}/{name}")));
    let is_list = here.ends_with(&format!("/{key}")) && !children.is_empty();
    below.chain(is_list.then(|| here.to_owned())).collect()
}

#[test]
fn check_prints_the_statements_that_are_established() {
    let sandbox = Sandbox::new();
    assert_snapshot!(check(&sandbox, "tiny.ron", saved(&sandbox, "verify tiny.ron")).exits(0).out);
}

#[test]
fn every_command_saves_evidence_that_holds() {
    let sandbox = Sandbox::empty();
    for (logic, line, field) in [
        ("g3ip", "verify g3ip", "results"),
        ("dyll", "analyze dyll", "results"),
        ("kt45", "cut kt45", "results"),
        ("mall", "permute mall", "pairs"),
        ("s4", "prove s4 '[]p -> [][]p'", "results"),
        ("k", "prove k '[]p -> p'", "results"),
    ] {
        let json =
            check(&sandbox, &format!("{logic} --json"), saved(&sandbox, line)).exits(0).json();
        assert_eq!(json["accepted"], true);
        assert_ne!(json[field], json!([]), "{line}");
    }
}

#[test]
fn a_certificate_is_about_the_rules_and_not_the_file() {
    let sandbox = Sandbox::new();
    let certificate = saved(&sandbox, "verify tiny.ron");
    let against = |old: &str, new: &str| {
        sandbox.write("other.ron", edited(TINY, old, new));
        check(&sandbox, "other.ron", &certificate)
    };
    against(r#""Tiny""#, r#""Renamed" /* and commented */"#).exits(0);
    against("rules: [", r#"rules: [(name: "Lone", conclusion: "|- p"),"#).exits(1);
    against("Gamma, A, B |- C", "Gamma, A |- C").exits(1);
    against("Gamma, p |- p", "p |- p").exits(1);
    let json = check(&sandbox, "mall --json", &certificate).exits(1).json();
    assert_eq!(json["accepted"], false);
}

#[test]
fn no_case_or_step_can_be_removed() {
    let sandbox = Sandbox::new();
    let certificate = saved(&sandbox, "verify tiny.ron");
    for key in ["cases", "steps", "blocked", "derivations"] {
        let pointers = lists(&certificate, key, "");
        assert!(!pointers.is_empty(), "{key}");
        for pointer in pointers {
            let mut damaged = certificate.clone();
            damaged.pointer_mut(&pointer).unwrap().as_array_mut().unwrap().remove(0);
            assert_eq!(check(&sandbox, "tiny.ron", damaged).code, Some(1), "{pointer}");
        }
    }
}

#[test]
fn assumptions_are_in_plain_sight() {
    let sandbox = Sandbox::empty();
    let mut certificate = saved(&sandbox, "invertible g3ip ImpR --assume W --without WContext");
    assert_snapshot!(check(&sandbox, "g3ip", &certificate).exits(0).out);
    certificate["assumptions"] = json!([]);
    check(&sandbox, "g3ip", certificate).exits(1);
}

#[test]
fn a_name_cannot_hide_the_sort_of_a_variable() {
    let sandbox = Sandbox::new();
    // Identity for one atom would read as identity for every formula.
    let letter = check(&sandbox, "tiny.ron", saved(&sandbox, "prove tiny.ron 'A |- A'")).exits(0);
    let atom = sandbox.read("saved.json").replace("letter A", "atom A");
    assert_snapshot!(letter.out + &check(&sandbox, "tiny.ron", atom).exits(0).out);
}

#[test]
fn a_damaged_file_is_refused_or_rejected() {
    let sandbox = Sandbox::new();
    let text = saved(&sandbox, "verify tiny.ron").to_string();
    let unreadable = ["", "null", "{}", TINY, &text[..text.len() / 2], &"[".repeat(100_000)];
    for damaged in unreadable.map(String::from).into_iter().chain([text.repeat(2)]) {
        assert!(check(&sandbox, "tiny.ron", damaged).refusal().contains("given.json"));
    }
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let mut bytes = text.clone().into_bytes();
        bytes[random.usize(..text.len())] = random.u8(..);
        sandbox.write("given.json", bytes);
        // A change to a name that only people read does no harm.
        assert!(matches!(sandbox.run("check tiny.ron given.json").code, Some(0..=2)));
    }
}

#[test]
fn a_newer_format_asks_for_a_newer_lframe() {
    let sandbox = Sandbox::new();
    let mut certificate = saved(&sandbox, "verify tiny.ron");
    certificate["format"] = json!(999);
    for certificate in [certificate, json!({"format": 999, "novelty": []})] {
        let message = check(&sandbox, "tiny.ron", certificate).refusal();
        assert!(message.contains("format 999") && message.contains("newer lframe"), "{message}");
    }
}
