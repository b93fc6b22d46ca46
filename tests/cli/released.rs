//! What a release read or wrote, every later one must open.
//!
//! `tests/released` has a folder for each release. In it, `NAME.*.json` is a certificate for `NAME.ron`.

use crate::sandbox::{Run, Sandbox, project};
use serde_json::Value;
use std::{fs, path::PathBuf};

fn files(extension: &str) -> Vec<PathBuf> {
    let entries = |folder| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = entries(project("tests/released")).flat_map(entries);
    let files: Vec<_> = all.filter(|path| path.extension() == Some(extension.as_ref())).collect();
    assert!(!files.is_empty());
    files
}

#[test]
fn released_logic_files_get_the_verdicts_that_they_expect() {
    let sandbox = Sandbox::empty();
    Run::of(sandbox.command("verify").args(files("ron"))).exits(0);
}

#[test]
fn released_certificates_establish_all_that_they_hold() {
    let sandbox = Sandbox::empty();
    let length = |list: &Value| list.as_array().unwrap().len();
    for path in files("json") {
        let logic = path.with_extension("").with_extension("ron");
        let found = Run::of(sandbox.command("check --json").args([&logic, &path])).exits(0).json();
        let saved: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        let groups = saved["groups"].as_array().unwrap().iter();
        let theorems: usize = groups.map(|group| length(&group["theorems"])).sum();
        let expected = [
            length(&saved["assumptions"]),
            theorems + length(&saved["refutations"]),
            length(&saved["permutations"]) + length(&saved["obstructions"]),
        ];
        assert_eq!(
            ["assumed", "results", "pairs"].map(|list| length(&found[list])),
            expected,
            "{path:?}"
        );
    }
}
