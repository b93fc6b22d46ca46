//! Problem files in each format.

use crate::{as_typed, load, read};
use lf_logic::{Format, Logic};

fn problems(logic: &Logic, text: &str) -> (Format, Vec<String>) {
    let goals = logic.parse_problems(text, "problem").unwrap_or_else(|error| panic!("{error}"));
    let shown = |goal: &lf_logic::Goal| {
        format!("{}: {}", goal.label.as_deref().unwrap_or(""), as_typed(logic, goal))
    };
    (goals[0].format, goals.iter().map(shown).collect())
}

fn tptp(logic: &str, text: &str) -> String {
    let (format, goals) = problems(&load(logic), text);
    assert_eq!(format, Format::Tptp);
    goals.concat()
}

#[test]
fn axioms_go_to_the_left() {
    let text = "% Status : Non-Theorem\n/* fof(no, axiom, r). */\n\
                fof(1, axiom, ( ~ p % why not\n <=> $false ), file('a, (b.p', [x, y])).\n\
                fof(last,conjecture,(p | $true)).\nfof('an axiom', hypothesis, q => q).";
    assert_eq!(tptp("g3ip", text), "last: ~p <-> bot, q -> q |- p | top");
    assert_eq!(
        tptp("g3ip", "fof(c, conjecture, (p <= q) & (p ~| q) & (p <~> q))."),
        "c: |- (q -> p) & (p | q -> bot) & ((p -> q) & (q -> p) -> bot)"
    );
}

#[test]
fn every_tptp_word_is_an_atom_and_stays_distinct() {
    let text = "fof(c, conjecture, bot & bot_ & false & v & box & Gamma & 'p' & p & 'a b' & a_b).";
    assert_eq!(
        tptp("k", text),
        "c: |- bot_ & bot__ & false_ & v & box & Gamma_ & p & p & a_b & a_b_"
    );
}

#[test]
fn lltp_has_linear_connectives() {
    let text = "fof(a, axiom, ! A -o B * 1 -o top). fof(c, conjecture, A & 0 + B).";
    assert_eq!(tptp("ill", text), "c: !A -o B * 1 -o top |- A & 0 + B");
    assert_eq!(tptp("ll", "fof(a, axiom, ?X^). fof(c, conjecture, bot | X)."), "c: |- !X, bot | X");
}

#[test]
fn a_format_overrules_the_symbols_and_precedences_of_the_logic() {
    let logic = read(
        r#"(name: "Odd", sequent: "Gamma |- Delta", rules: [], connectives: [
            Infix(symbol: "|", display: "∧", prec: 1), Infix(symbol: "or", display: "∨", prec: 2)])"#,
    );
    assert_eq!(problems(&logic, "fof(c, conjecture, p | q).").1, ["c: |- p or q"]);
    assert_eq!(problems(&logic, "begin\n1: p & q v r\nend").1, ["1: |- (p | q) or r"]);
}

#[test]
fn lwb_files_number_their_formulas() {
    let text = "benchmark formulas mine.txt\r\nbegin\r\n1: (box p0) v (dia(~p0))\r\n\r\n2 : true ->\r\n false\r\nend\r\n";
    let expected = ["1: |- []p0 | <>~p0", "2: |- top -> bot"].map(str::to_owned);
    assert_eq!(problems(&load("s4"), text), (Format::Lwb, expected.to_vec()));
}

#[test]
fn a_missing_constant_is_not_taken_for_an_atom() {
    let logic = |constants: &str| {
        read(&format!(
            r#"(name: "L", sequent: "|- Gamma", rules: [],
                connectives: [Infix(symbol: "*", display: "⊗", prec: 1), {constants}])"#
        ))
    };
    for text in ["fof(c, conjecture, top).", "begin\n1: true\nend"] {
        assert!(
            logic("").parse_problems(text, "problem").unwrap_err().message().ends_with("has no ⊤")
        );
    }
    let repaired = logic(r#"Constant(symbol: "yes", also: ["true", "top"])"#);
    assert_eq!(problems(&repaired, "begin\n1: true\nend").1, ["1: |- yes"]);
    assert_eq!(problems(&repaired, "fof(c, conjecture, top).").1, ["c: |- yes"]);
}

#[test]
fn anything_else_is_a_sequent() {
    let text = "% fof(a, axiom, p).\n# a comment\nfof,\n  begin |- end\n";
    assert_eq!(
        problems(&load("k"), text),
        (Format::Sequent, vec![": fof, begin |- end".to_owned()])
    );
}

#[test]
fn mistakes() {
    let texts = [
        "% only a comment",
        "fof(a, axiom, p).",
        "fof(a, conjecture, p).\nfof(b, conjecture, q).",
        "fof(a, negated_conjecture, p).",
        "fof(a, conjecture, ! [X] : p(X)).",
        "fof(a, conjecture, p(a)).",
        "fof(a, conjecture, p -o p).",
        "fof(a, conjecture, (p => p).\n",
        "fof(a, conjecture, p)",
        "cnf(a, axiom, p).",
        "include('Axioms/A.ax').",
        "begin\n1: box p0\nend",
        "begin\np0\nend",
        "begin\n1: p0 &\n2: p1\nend",
        "begin\n1: p0",
    ];
    let errors =
        texts.map(|text| load("g3ip").parse_problems(text, "problem").unwrap_err().to_string());
    insta::assert_snapshot!(errors.join("\n\n"));
}
