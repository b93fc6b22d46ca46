//! Goals as people type them, and as they are printed.

use crate::{SMALL, VARIED, as_typed, goal, load, read};
use lf_kernel::{Formula, Item, Sequent, Sort, Variable};
use lf_logic::Logic;

fn same(logic: &Logic, spellings: &[&str]) {
    for spelling in &spellings[1..] {
        assert_eq!(goal(logic, spelling).sequent, goal(logic, spellings[0]).sequent, "{spelling}");
    }
}

#[test]
fn usual_spellings_agree() {
    let (g3ip, k, ll) = (load("g3ip"), load("k"), load("ll"));
    same(
        &g3ip,
        &[
            "p & q |- p | q",
            r"p /\ q |-- p \/ q",
            "p∧q⊢p∨q",
            r"p \land q \vdash p \lor q",
            "p&q|-p v q",
        ],
    );
    same(
        &g3ip,
        &[
            "|- (P -> bot) -> bot",
            "¬ ¬ P",
            "~~P",
            r"\neg\neg P",
            "not (P => $false)",
            "(P ⊃ ⊥) → false",
        ],
    );
    same(&g3ip, &["(p -> q) & (q -> p)", "p <-> q", "p <=> q", "p ↔ q", r"p \leftrightarrow q"]);
    same(&k, &["[](p -> bot) -> bot", "<>p", "◇p", "dia p", r"\Diamond p", "~box(~p)", "¬□¬p"]);
    same(
        &ll,
        &[
            "|- dual(A) | B",
            "A -o B",
            "A ⊸ B",
            "A^ | B",
            "A^⊥ ⅋ B",
            r"A^{\bot} \parr B",
            "(A * B^)^",
        ],
    );
    same(&ll, &["|- ?dual(a), dual(b) | 0, c", "!a, b * top |- c", "|- ?a^, (b ⊗ ⊤)^, c"]);
    same(&load("dyll"), &["|- . : dual(a), a", "a |- a", "⊢ · : a^, a", "|- : a^, a"]);
    same(&load("gs3"), &["|- dual(p) | q", "p -> q", "~(p & ~q)"]);
}

#[test]
fn a_word_is_an_atom_where_it_cannot_be_an_operator() {
    let (k, varied) = (load("k"), read(VARIED));
    assert_eq!(
        as_typed(&varied, &goal(&varied, "K K, K v p |- K(p)")),
        ". ; know K, K v p |- know p"
    );
    assert_eq!(
        as_typed(&k, &goal(&k, "v v v, box v dia |- box box, dia & not")),
        "v | v, box | dia |- []box, dia & not"
    );
}

#[test]
fn usual_abbreviations_follow_from_displays() {
    same(&read(SMALL), &["(p -> bot) -> bot -> bot", "~p => $true"]);
    let with_box = |parent: &str| {
        read(&format!(
            r#"(name: "M", extends: "{parent}", connectives: [Prefix(symbol: "L", display: "□")])"#
        ))
    };
    same(&with_box("g3cp"), &["~L ~p", "<>p"]);
    for intuitionistic in ["g3ip", "mlj", "lj"] {
        assert!(
            with_box(intuitionistic).parse_goal("<>p").unwrap_err().message().ends_with("has no ◇")
        );
    }
}

#[test]
fn goals_print_as_they_were_typed() {
    let cases = [
        ("g3ip", "~p, q -> bot |- (p <-> q) -> ~~(p | q & r)"),
        ("g3ip", "|- (p & q -> r) & (r -> p & q)"),
        ("g3ip", "Gamma, (p & q) & r |- (p -> q) -> p -> q"),
        ("s4", "[]Gamma, <>[]p |- []<>~q"),
        ("ll", "|- !(a -o b) -o ?dual(c), (a * b) & c"),
        ("dyll", "|- . : p"),
        ("lj", "p, ~p |-"),
    ];
    for (name, text) in cases {
        let logic = load(name);
        assert_eq!(as_typed(&logic, &goal(&logic, text)), text);
    }
    let ll = load("ll");
    let sequent = ll.parse_schema("|- ?Gamma1', dual(p)^n, (?dual(A2))^m").unwrap();
    assert_eq!(ll.notation().unicode(&sequent), "⊢ ?Γ₁′, (p^⊥)^n, (?A₂^⊥)^m");
}

#[test]
fn nested_equivalences_stay_small() {
    let text = (0..60).fold("p".to_owned(), |inner, at| format!("(q{at} <-> {inner})"));
    for logic in ["g3ip", "gs3"].map(load) {
        let goal = goal(&logic, &format!("{text} |- {text}"));
        for printed in [as_typed(&logic, &goal), logic.notation().ascii(&goal.sequent)] {
            assert!(printed.len() < 3 * text.len(), "{printed}");
            let again = crate::goal(&logic, &printed);
            assert_eq!(
                logic.notation().ascii(&again.sequent),
                logic.notation().ascii(&goal.sequent)
            );
        }
    }
}

fn random_formula(logic: &Logic, random: &mut fastrand::Rng, depth: usize) -> Formula {
    if depth == 0 || random.u8(..5) == 0 {
        let name = ["p", "v", "A", "o", "box", "or"][random.usize(..6)];
        return Formula::leaf(
            Variable::new(Sort::Letter, name),
            logic.calculus().has_duals() && random.bool(),
        );
    }
    let connective = random.choice(logic.calculus().connectives()).unwrap();
    let arguments = (0..connective.arity).map(|_| random_formula(logic, random, depth - 1));
    Formula::apply(connective.symbol.clone(), arguments.collect())
}

/// The text without the bracket that opens at this byte and its partner.
fn unbracketed(text: &str, open: usize) -> String {
    let mut depth = 0;
    let closes = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    let close = open + text[open..].find(closes).unwrap();
    [&text[..open], &text[open + 1..close], &text[close + 1..]].join(" ")
}

#[test]
fn random_formulas_read_back_and_have_no_spare_brackets() {
    let mut random = fastrand::Rng::with_seed(2);
    // The last two have different infixes of one precedence, which are bracketed for the reader.
    for (logic, is_minimal) in
        [(load("k"), true), (load("gs3"), true), (load("ll"), false), (read(VARIED), false)]
    {
        for _ in 0..1000 {
            let mut zone = || vec![Item::Formula(random_formula(&logic, &mut random, 4))];
            let sequent = Sequent(logic.calculus().zones().iter().map(|_| zone()).collect());
            let (ascii, unicode) =
                (logic.notation().ascii(&sequent), logic.notation().unicode(&sequent));
            assert_eq!(goal(&logic, &ascii).sequent, sequent, "{ascii}");
            assert_eq!(goal(&logic, &unicode).sequent, sequent, "{unicode}");
            for (open, _) in ascii.match_indices('(').filter(|_| is_minimal) {
                let shorter = logic.parse_goal(&unbracketed(&ascii, open));
                assert!(
                    shorter.is_err() || shorter.is_ok_and(|goal| goal.sequent != sequent),
                    "{ascii}"
                );
            }
        }
    }
}
