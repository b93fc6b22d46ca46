//! Problem files in each format.

use crate::{as_typed, load, read, shared};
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
fn without_a_conjecture_the_goal_is_a_contradiction() {
    let text = "cnf(a, axiom, (p | ~q)). cnf(b, negated_conjecture, q). tcf(c, plain-x, $false).";
    assert_eq!(tptp("g3cp", text), ": p | ~q, q, bot |-");
    assert_eq!(tptp("g3ip", text), ": p | ~q, q, bot |- bot");
    assert_eq!(tptp("g3cp", "fof(a, conjecture, p). fof(b, conjecture, q)."), "a: |- p & q");
}

#[test]
fn ground_atoms_are_equal_only_if_their_terms_are() {
    let is_same = |first: &str, second: &str| {
        let goal = tptp("k", &format!("fof(a, axiom, {first}). fof(c, conjecture, {second})."));
        let (left, right) = goal["c: ".len()..].split_once(" |- ").unwrap();
        left == right
    };
    assert!(is_same("p(a, f(b, 1))", "'p' ( 'a' ,\n f(b, /* one */ 1) )"));
    let atoms = [
        "p",
        "p(a)",
        "p_a",
        "'p(a)'",
        "p(a,b)",
        "p(a(b))",
        "p(a_b)",
        "p('a,b')",
        "p(f(a),b)",
        "p(f(a,b))",
        "p(1)",
        "p('1')",
        "p(\"a\")",
        "p('A')",
        "box(a)",
        "not(a)",
    ];
    for (first, second) in atoms.iter().flat_map(|first| atoms.map(|second| (*first, second))) {
        assert_eq!(is_same(first, second), first == second, "{first} and {second}");
    }
    assert_eq!(tptp("k", "fof(c, conjecture, box(a) | not(a))."), "c: |- box_a | not_a");
    assert_eq!(tptp("ill", "fof(c, conjecture, A -o (B * C))."), "c: |- A -o B * C");
}

#[test]
fn every_spelling_of_the_modal_operators_reads_the_same() {
    for (language, formula) in [
        ("qmf", "#box : p => #dia:(~ q)"),
        ("qmf", "(#box(a) : p) => (#dia(a) : ~q)"),
        ("tff", "[.] p => <.> ~ q"),
        ("tff", "( {$box}\n @ (p) ) => ( { $dia } @ (~q) )"),
        ("tff", "({$necessary} @ (p)) => <.> (~q)"),
        ("tff", "({$knows(#ann)} @ (p)) => ({$canKnow(#'ann')} @ (~q))"),
        ("thf", "({$obligatory} @ p) => (<.> @ (~q))"),
    ] {
        let text = format!("{language}(c, conjecture, {formula}).");
        assert_eq!(tptp("k", &text), "c: |- []p -> <>~q", "{text}");
    }
    assert_eq!(tptp("k", "tff(c, conjecture, {$forbidden} @ (p))."), "c: |- []~p");
}

#[test]
fn a_role_says_whether_a_formula_holds_in_every_world() {
    let goal = |language: &str, role: &str| {
        let conjecture = "tff(c, conjecture, [.] (q | <.> p) & [.] q).";
        tptp("k", &format!("{language}(a, {role}, p). {conjecture}"))
    };
    let rest = " |- [](q | <>p) & []q";
    for role in ["axiom", "lemma", "hypothesis-global"] {
        assert_eq!(goal("tff", role), format!("c: p, []p, [][]p{rest}"));
    }
    for (language, role) in [
        ("tff", "hypothesis"),
        ("tff", "axiom-local"),
        ("tff", "negated_conjecture"),
        ("qmf", "axiom"),
    ] {
        assert_eq!(goal(language, role), format!("c: p{rest}"));
    }
    assert_eq!(
        tptp("k", "tff(a, axiom, p). tff(c, conjecture-global, [.] p)."),
        "c: p, []p |- []p"
    );
}

#[test]
fn the_declared_system_is_that_of_the_operator_in_use() {
    let declared = |entry: &str| {
        let text = format!("{entry}. tff(c, conjecture, {{$box(#a)}} @ (p)).");
        let goal = load("k").parse_problems(&text, "problem").unwrap().remove(0);
        goal.question.system.unwrap().name().replace("the modal system ", "")
    };
    for (value, name) in [
        ("$modal_system_S4", "S4"),
        ("[$modal_system_M]", "M"),
        ("[$modal_axiom_5, $modal_axiom_K, $modal_axiom_D]", "KD5"),
        ("[$modal_system_S5, {$box(#b)} == $modal_system_K]", "S5"),
        ("[$modal_system_S5, {$box(#a)} == [$modal_axiom_B]]", "KB"),
    ] {
        let entry =
            format!("tff(s, logic, ($modal == [$terms == $local, $modalities == {value}]))");
        assert_eq!(declared(&entry), name);
    }
    assert_eq!(declared("tpi(1, set_logic, modal([rigid, local], [(b, s5), (a, t)]))"), "T");
}

#[test]
fn intohylo_asks_for_one_world_that_satisfies_all_formulas() {
    let read = |text| problems(&load("k"), text);
    let expected = (Format::InToHyLo, vec![": []p1 & <>~p2 -> p1, p1 <-> top | bot |-".to_owned()]);
    let arrows = read("begin p1 -> (p2 -> p1) <-> p1 -> p2; (p1 -> p2) -> p3 end").1;
    assert_eq!(arrows, [": p1 -> p2 -> p1 <-> p1 -> p2, (p1 -> p2) -> p3 |-"]);
    assert_eq!(read("begin [r1]p1 & <r1>~p2 -> p1; p1 <-> true | false end"), expected);
    assert_eq!(read("% a\nbegin\n[R1] P1 & < r1 > ~p2\n-> p1;\np1<->true|false;\nend\n"), expected);
}

const G3C: &str = "tests/calculi/structures/names/g3c.ron";

#[test]
fn a_first_order_problem_is_the_goal_that_it_spells() {
    let logic = load(&shared(G3C));
    for (text, typed) in [
        ("fof(c, conjecture, ! [X] : p(X) => q).", "|- (all x. p(x)) -> q"),
        (
            "fof(c, conjecture, ~ ? [X, Y] : ~ r(Y, f(X, 'x')) & q).",
            "|- ~(ex y. ex z. ~r(z, f(y, x))) & q",
        ),
        ("fof(c, conjecture, ! [X] : (? [X] : p(X) | p(X))).", "|- all x. (ex y. p(y)) | p(x)"),
        (
            "tff(c, conjecture, ![X: $i, Y] : (r(X, Y) <= r(Y, X))).",
            "|- all x. all y. r(y, x) -> r(x, y)",
        ),
        (
            "cnf(a, axiom, p(Y) | ~ r(X, Y)). cnf(b, axiom, p(X)).",
            "(all y. all x. p(y) | ~r(x, y)), (all x. p(x)) |-",
        ),
        ("fof(c, conjecture, ! [X] : all(X, 'X', 'a b', a_b)).", "|- all x. all_(x, X, a_b, a_b_)"),
    ] {
        let problem = logic.parse_problems(text, "problem").unwrap().remove(0);
        assert_eq!(
            problem.sequent,
            crate::goal(&logic, typed).sequent,
            "{}",
            as_typed(&logic, &problem)
        );
        assert!(problem.question.is_first_order);
    }
}

#[test]
fn a_first_order_logic_refuses_what_it_cannot_state() {
    let deep = format!("fof(a, axiom, p({}c{})).", "f(".repeat(5000), ")".repeat(5000));
    for (text, cause) in [
        ("fof(a, axiom, ! [X] : X = X).", "equality"),
        ("cnf(a, axiom, X != f(X)).", "equality"),
        ("fof(a, axiom, ! [X] : p(X) & q(X)).", "`X` is not bound"),
        ("cnf(a, axiom, p(X)). fof(b, axiom, p(X)).", "`X` is not bound"),
        ("fof(a, axiom, ! [X] : X).", "a formula is needed"),
        ("fof(a, axiom, ! [F] : p(F(a))).", "expected `,`"),
        ("fof(a, axiom, ! [X, y] : p(X)).", "expected a variable"),
        ("fof(a, axiom, ! [X] p(X)).", "expected `:`"),
        ("tff(a, axiom, ! [X: person] : p(X)).", "the type `$i`"),
        ("thf(a, axiom, ^ [X: $i] : p).", "higher types"),
        ("qmf(a, axiom, ! [X] : #box : p(X)).", "both variables and modal operators"),
        (&deep, "nested too deeply"),
    ] {
        let error = load(&shared(G3C)).parse_problems(text, "problem").expect_err(text).to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn what_would_change_the_question_is_refused() {
    let logic = |body: &str| format!("tff(s, logic, {body}). tff(c, conjecture, [.] p).");
    for (text, cause) in [
        ("cnf(a, axiom, p(X))." as &str, "a variable"),
        ("cnf(a, axiom, P).", "a variable"),
        ("cnf(a, axiom, a != b).", "an equation"),
        ("fof(a, axiom, f(a) = b).", "an equation"),
        ("tff(a, axiom, ? [X: $i] : p).", "a quantifier"),
        ("tff(a, axiom, p($sum(1, 1))).", "an interpreted symbol"),
        ("tff(a, axiom, p(01)).", "a natural number"),
        ("tff(a, axiom, $less(1, 2)).", "`$less` is not read"),
        ("tff(a, type, p: ($i * $o) > $o).", "a formula as an argument"),
        ("tff(a, type, p: !>[T: $tType] : T).", "polymorphic"),
        ("tff(a, type-datatype, t: $tType).", "the role"),
        ("tff(a, axiom, box ~p).", "expected a connective"),
        ("thf(a, axiom, p @ a).", "`@`"),
        ("tff(a, axiom, {$future} @ (p)).", "`$future` is not read"),
        ("tff(a, axiom, {$knows($agents := [a])} @ (p)).", "no other parameter"),
        ("tff(a, axiom, {$knows} @ ({$believes} @ (p))).", "a second modality"),
        ("qmf(a, axiom, #box(a) : p). qmf(b, axiom, #dia(b) : p).", "a second modality"),
        ("tff(a, hypothesis, p). tff(c, conjecture-global, [.] p).", "a global conjecture"),
        (&logic("$temporal_instant == []"), "the logic"),
        (&logic("$modal == [$domains == $constant]"), "no `$modalities`"),
        (&logic("$modal == [$modalities == $modal_system_GL]"), "is not read"),
        (&logic("$modal == [$consequence == $local]"), "the property"),
        (&logic("$modal == [$modalities == [[#a] == $modal_system_K]]"), "no system"),
        (&logic("a). tff(t, logic, b"), "twice"),
        ("begin [r1]p1 & <r2>p1 end", "a second modality"),
        ("begin <r1>n1 end", "`n1` is not read"),
        ("begin A p1 end", "`A` is not read"),
        ("begin [-r1]p1 end", "`[-r1]` is not read"),
        ("begin p1 -> (p2 -> p1) & <r1>p1 -> p3 end", "two readings"),
        ("begin [r1]p1", "does not end"),
    ] {
        let error = load("k").parse_problems(text, "problem").expect_err(text);
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn mistakes() {
    let texts = [
        "% only a comment",
        "fof(a, axoim, p).",
        "fof(a, axiom).",
        "fof(a, conjecture, ! [X] : p(X)).",
        "fof(a, conjecture, p(a & b)).",
        "fof(a, conjecture, p -o p).",
        "fof(a, conjecture, (p => p).\n",
        "fof(a, conjecture, p)",
        "cnf(a, axiom, p).\nfoff(b, axiom, q).",
        "qmf(a, conjecture, #box : p).",
        "begin\n1: box p0\nend",
        "title\nbegin\np0\nend",
        "begin\n1: p0 &\n2: p1\nend",
        "begin\n1: p0",
    ];
    let errors =
        texts.map(|text| load("g3ip").parse_problems(text, "problem").unwrap_err().to_string());
    insta::assert_snapshot!(errors.join("\n\n"));
}
