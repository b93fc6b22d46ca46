//! Inputs at and past the limits, on the 2 MB stack of a test thread.

use crate::{SMALL, edited, goal, load, read};
use lf_logic::{Error, Logic, limits};

fn refused<T>(result: Result<T, Error>, cause: &str) {
    let message = result.err().expect(cause).to_string();
    assert!(message.contains(cause) && message.len() < 1500, "{message}");
}

#[test]
fn deep_goals_are_refused_without_recursion() {
    let many = |piece: &str| piece.repeat(limits::NESTING * 10);
    let logic = load("gs3");
    for text in
        [many("("), many("~") + "p", many("p & ") + "p", many("dual("), many("p <-> ") + "p"]
    {
        refused(logic.parse_goal(&text), "nested too deeply");
        refused(
            logic.parse_problems(&format!("begin\n1: {}\nend", text.replace("dual", "")), "deep"),
            "nested too deeply",
        );
    }
    let deep = "p & ".repeat(limits::NESTING - 1) + "p";
    refused(logic.parse_goal(&format!("~({deep}), {deep} |- {deep}, %")), "unknown symbol");
    refused(
        logic.parse_problems(&format!("begin\n1: {deep}\n2: %\nend"), "deep"),
        "unknown symbol",
    );
}

#[test]
fn a_goal_at_the_limit_is_read_and_printed() {
    let text = format!("|- {}p", "[]".repeat(limits::NESTING - 1));
    let logic = load("k");
    let goal = goal(&logic, &text);
    assert_eq!(logic.notation().ascii(&goal.sequent), text);
    refused(logic.parse_goal(&text.replace('p', "[]p")), "nested too deeply");
    // Dropping a formula recurses.
    std::mem::forget(goal);
}

#[test]
fn large_files_are_refused() {
    let rules = |count| {
        let rules: String = (3..count)
            .map(|at| format!("(name: \"R{at}\", conclusion: \"p{at} |- p\"),"))
            .collect();
        edited("rules: [", &format!("rules: [{rules}"))
    };
    assert_eq!(read(&rules(limits::RULES)).calculus().rules().len(), limits::RULES);
    refused(Logic::from_text(&rules(limits::RULES + 1)), "too many rules");
    refused(Logic::from_text(&edited("A -> B", &("A -> ".repeat(100_000) + "B"))), "too deeply");
    refused(Logic::from_text(&edited("A -> B", &("A -> ".repeat(1000) + "B"))), "too large");
    refused(Logic::from_text(&edited("Gamma, p", &("p, ".repeat(2000) + "p"))), "too long");
    refused(Logic::from_text(&edited("\"Small\"", &"[".repeat(100_000))), "too deeply");
    refused(Logic::from_text(&edited("\"Small\"", &"(".repeat(100_000))), "error");
    refused(Logic::from_text(&edited("name", &"n".repeat(100_000))), "unknown field");

    let file = tempfile::NamedTempFile::new().unwrap();
    let padded = SMALL.to_owned() + &" ".repeat(limits::FILE_BYTES as usize - SMALL.len());
    std::fs::write(&file, &padded).unwrap();
    assert_eq!(Logic::load(&file).unwrap().name(), "Small");
    std::fs::write(&file, padded + " ").unwrap();
    refused(Logic::load(&file), "the limit is 4 MiB");
}
