//! The files that are put before Coq.

use super::exports::{Job, Work};
use crate::workspace;
use anyhow::{Result, ensure};
use std::{fs, path::PathBuf};

/// A name, a logic and what to export.
type Row = (&'static str, &'static str, Work);

pub fn jobs(mut logics: Vec<PathBuf>, analyze: bool) -> Result<Vec<Job>> {
    let is_suite = logics.is_empty();
    if is_suite {
        logics = workspace::logic_files()?;
        let own = fs::read_dir(workspace::root().join("tests/calculi/coq"))?;
        let mut own = own.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        own.retain(|path| path.extension().is_some_and(|end| end == "ron"));
        own.sort();
        logics.extend(own);
    }
    let job = |logic: PathBuf| {
        let stem = logic.file_stem().unwrap_or_default().to_string_lossy();
        let (verb, work) =
            if analyze { ("analyze", Work::Analyze) } else { ("verify", Work::Verify) };
        Job { name: format!("{verb} {stem}"), logic, work }
    };
    let mut jobs: Vec<Job> = logics.into_iter().map(job).collect();
    if is_suite && !analyze {
        let job = |(name, logic, work): (&str, &str, Work)| Job {
            name: name.into(),
            logic: logic.into(),
            work,
        };
        jobs.extend(uses().into_iter().chain(alterations()).map(job));
    }
    Ok(jobs)
}

/// Coq proves the checker sound again in every file, so the whole suite is too slow for each change.
pub fn sample(mut jobs: Vec<Job>) -> Result<Vec<Job>> {
    const SAMPLE: [&str; 27] = [
        "verify gl",
        "verify fo-ll",
        "verify lkf",
        "verify g3s4",
        "verify hyper-s5",
        "verify nl",
        "verify deep-k",
        "verify worlds",
        "verify ordered",
        "verify copies",
        "verify names",
        "verify zones",
        "assume in lj",
        "prove in g3c",
        "refute in g3s4",
        "admit a certificate",
        "develop on two logics",
        "develop on three shapes",
        "alter a connective",
        "alter a measure",
        "alter a judgement",
        "alter a class",
        "alter a list to a multiset",
        "alter a fresh label",
        "alter a hypersequent",
        "alter a fresh variable",
        "alter a hole",
    ];
    for name in SAMPLE {
        ensure!(jobs.iter().any(|job| job.name == name), "the suite has no file `{name}`");
    }
    jobs.retain(|job| SAMPLE.contains(&job.name.as_str()));
    Ok(jobs)
}

fn uses() -> Vec<Row> {
    let chain = |atoms: &mut dyn Iterator<Item = usize>| {
        atoms.map(|at| format!("p{at}")).reduce(|left, right| format!("({left} <-> {right})"))
    };
    let sides = [chain(&mut (1..=9)), chain(&mut (1..=9).rev())].map(Option::unwrap_or_default);
    let prove = |goal: &str| Work::Prove(goal.into());
    vec![
        ("analyze s4", "s4", Work::Analyze),
        ("assume in lj", "lj", Work::Assume("Mix")),
        ("assume in g3k", "g3k", Work::Assume("CL")),
        ("prove in g3cp", "g3cp", prove(&sides.join(" |- "))),
        ("prove a deep goal", "g3ip", prove(&format!("p |- {}p", "q -> ".repeat(400)))),
        ("prove in ll", "ll", prove("|- ?Gamma, ?dual(p), !p * (p & p)")),
        (
            "prove in g3c",
            "g3c",
            prove(
                "Gamma, (all x. p(f(x), a)) |- ex x. (p(x, a) & (q(x) -> all y. q(y) | p(f(y), a)))",
            ),
        ),
        ("prove in nested-k", "nested-k", prove("[](p -> q), [][]r |- ([]p -> []q), [|- []r]")),
        ("refute in g3ip", "g3ip", Work::Refute("|- p | (p -> q)")),
        ("refute in g3s4", "g3s4", Work::Refute("x : p |- x : []p")),
        ("measure by a multiset", "g3ip", Work::Remeasure("Id")),
        ("admit a certificate", "g3ip", Work::Admit),
        ("develop on two logics", "g3ip", Work::Develop("development.v", &["g3ip", "g3cp"])),
        (
            "develop on three shapes",
            "g3c",
            Work::Develop("shapes.v", &["g3c", "nested-k", "polarized"]),
        ),
    ]
}

/// Each changes what a file means or what it proves, so that Coq must reject it.
fn alterations() -> Vec<Row> {
    let alter = |from, to| Work::Alter(Box::new(Work::Verify), from, to);
    let exchange = "\n| exchange h l r C : Permutation l r -> ⟨ l ⊢ C ⟩≤ h -> ⟨ r ⊢ C ⟩≤ h\nwhere ";
    vec![
        ("alter a connective", "g3ip", alter("Gamma ⊢ A ∨ B ⟩≤ S h", "Gamma ⊢ B ∨ A ⟩≤ S h")),
        ("alter a height", "g3ip", alter("⟩≤ S h", "⟩≤ h")),
        (
            "alter the rules",
            "g3ip",
            alter("\nwhere ", "\n| all h z1 z2 : ⟨ z1 ⊢ z2 ⟩≤ S h\nwhere "),
        ),
        (
            "alter a multiset",
            "g3ip",
            Work::Alter(Box::new(Work::Remeasure("Id")), "_and Weights", "_and (Length true)"),
        ),
        ("alter a measure", "gl", alter("_and (Missing n11)", "_and (Missing n9)")),
        ("alter a division", "gl", alter(" n11 (Steps ", " n9 (Steps ")),
        ("alter a judgement", "ljt", alter("⟨ Gamma ； A ⊢ A ⟩≤ S h", "⟨ Gamma ⊢ A ⟩≤ S h")),
        ("alter a class", "polarized", alter("is_N A -> is_P (↓ A)", "is_P A -> is_P (↓ A)")),
        ("alter a list to a multiset", "lambek", alter("\nwhere ", exchange)),
        (
            "alter a fresh label",
            "g3k",
            alter(" ++ flat_map free_name_x_in_E Delta ++ [x]) ->", " ++ [x]) ->"),
        ),
        (
            "alter a hypersequent",
            "hyper-s5",
            alter("up_to_order same_S x1 x1'", "Forall2 same_S x1 x1'"),
        ),
        (
            "alter a fresh variable",
            "g3i",
            alter("~ In y (flat_map (free_in_formula 0) Gamma ++ free_in_formula 1 A)", "True"),
        ),
        (
            "alter a substitution",
            "g3i",
            alter("op_forall (subst (up sigma) A)", "op_forall (subst sigma A)"),
        ),
        ("alter a hole", "nl", alter("=> ⟪ hole ， x1 ⟫", "=> ⟪ x1 ， hole ⟫")),
    ]
}
