//! The crate as its callers see it: text goes in, and sequents or messages come out.

mod bundled;
mod encoding;
mod extension;
mod files;
mod fuzz;
mod goals;
mod limits;
mod mistakes;
mod problems;
mod reflection;
mod shapes;
mod slips;
mod spellings;
mod systems;

use lf_logic::{Goal, Logic};

/// A file that crates share: in the checkout, or else the copy in the package.
fn shared(path: &str) -> String {
    format!("{}/{path}", option_env!("LFRAME_CHECKOUT").unwrap_or(env!("CARGO_MANIFEST_DIR")))
}

fn load(name: &str) -> Logic {
    Logic::load(name).unwrap_or_else(|error| panic!("{error}"))
}

fn read(text: &str) -> Logic {
    Logic::from_text(text).unwrap_or_else(|error| panic!("{error}"))
}

fn goal(logic: &Logic, text: &str) -> Goal {
    logic.parse_goal(text).unwrap_or_else(|error| panic!("{error}"))
}

/// The goal with its abbreviations where they were typed.
fn as_typed(logic: &Logic, goal: &Goal) -> String {
    logic.for_goal(goal).notation().ascii(&goal.sequent)
}

/// A small file with one entry on each line, for tests to edit.
const SMALL: &str = r#"(
    name: "Small",
    about: "Gödel's “logic”",
    connectives: [
        Constant(symbol: "bot", display: "⊥"),
        Infix(symbol: "->", display: "→", prec: 10),
    ],
    sequent: "Gamma |- C",
    rules: [
        (name: "I", conclusion: "Gamma, p |- p"),
        (name: "BotL", conclusion: "Gamma, bot |- C"),
        (name: "ImpR", premises: ["Gamma, A |- B"], conclusion: "Gamma |- A -> B"),
    ],
    theorems: [
        Invertible(rules: ["ImpR"]),
        Cut(name: "Cut", premises: ["Gamma |- A", "Gamma, A |- C"], conclusion: "Gamma |- C"),
    ],
)
"#;

/// Every fixity, and symbols that begin alike.
const VARIED: &str = r#"(
    name: "Varied",
    connectives: [
        Constant(symbol: "0"),
        Prefix(symbol: "!"),
        Prefix(symbol: "!!"),
        Prefix(symbol: "-"),
        Prefix(symbol: "[a]", display: "▣"),
        Prefix(symbol: "know", also: ["K"]),
        Infix(symbol: "v", prec: 20, assoc: Left),
        Infix(symbol: "|", prec: 20, assoc: Left),
        Infix(symbol: "^", prec: 30),
        Infix(symbol: "-<", display: "⤙", prec: 20),
        Infix(symbol: "|->", prec: 5),
        Infix(symbol: "\\", prec: 5),
        Function(symbol: "ite", arity: 3),
    ],
    sequent: "Theta ; Gamma |- C?",
    rules: [(name: "I", conclusion: "Theta ; A |- A")],
)"#;

fn edited(old: &str, new: &str) -> String {
    assert!(SMALL.contains(old), "{old}");
    SMALL.replacen(old, new, 1)
}
