use rw_core::{Condition, Error, Signature, Syntax};

use crate::fixtures::numbers;

#[test]
fn precedence_sorts_and_commas_decide_the_reading() {
    let syntax = numbers();
    for (text, grouped) in [
        ("s 0+N", "(s 0) + N"),
        ("N in 0, s 0 + M", "N in (0, ((s 0) + M))"),
        ("hold((0, 0), N)", "hold((0, 0), (N))"),
        ("f(0, 0)", "f((0, 0))"),
        ("s if N in none then 0 else s 0 fi - M", "(s (if (N in none) then 0 else (s 0) fi)) - M"),
    ] {
        assert_eq!(syntax.term(text).unwrap(), syntax.term(grouped).unwrap(), "{text}");
    }
}

#[test]
fn a_list_needs_no_parentheses() {
    let mut b = Signature::builder();
    let [item, list] = ["Item", "List"].map(|name| b.sort(name));
    b.op("a", &[], item);
    b.op("[]", &[], list);
    b.op("_:_", &[item, list], list);
    let syntax = Syntax::new(b.build().unwrap());
    assert_eq!(syntax.show(&syntax.term("a:a:[]").unwrap()).to_string(), "a : a : []");
}

#[test]
fn a_fault_is_named_and_located() {
    for (text, offset, message) in [
        ("", 0, "the text ends too early"),
        ("s (0", 4, "the text ends too early"),
        ("0 + + 0", 4, "unexpected `+`"),
        ("0 + zéro", 4, "`zéro` is neither an operator nor a declared variable"),
        ("s0", 0, "`s0` is neither an operator nor a declared variable"),
        ("f(0 - N - M)", 2, "`0 - N - M` has several readings; add parentheses"),
        ("0, f(yes)", 3, "`f` takes (Bag), not (Truth)"),
        ("hold(0)", 0, "`hold` takes (Bag, Bag), not (Nat)"),
    ] {
        assert_eq!(
            numbers().term(text),
            Err(Error::Parse { offset, message: message.into() }),
            "{text}"
        );
    }
    let unrelated = numbers().rule("r", "0 => yes").unwrap_err().to_string();
    assert!(unrelated.contains("unrelated sorts Nat and Truth"), "{unrelated}");
}

#[test]
fn a_rule_is_read_with_each_kind_of_condition() {
    let syntax = numbers();
    let term = |text| syntax.term(text).unwrap();
    let text =
        "N => if yes then M else 0 fi if s M := N /\\ M : Positive /\\ M => P /\\ 0 in P = no";
    let rule = syntax.rule("r", text).unwrap();
    assert_eq!(rule.right, term("if yes then M else 0 fi"));
    let expected = [
        Condition::Match(term("s M"), term("N")),
        Condition::Sort(term("M"), term("P").sort()),
        Condition::Rewrite(term("M"), term("P")),
        Condition::Equal(term("0 in P"), term("no")),
    ];
    assert_eq!(rule.conditions, expected);
}

#[test]
fn word_salad_is_read_back_or_refused() {
    let syntax = numbers();
    let words = [
        "0", "0", "N", "s", "+", "-", ",", "(", ")", "f(", "hold(", "in", "if", "=", "%1:", "Nat",
        "é", "#",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut read = 0;
    for _ in 0..4000 {
        let text: Vec<_> = (0..rng.usize(..7)).map(|_| rng.choice(words).unwrap()).collect();
        let text = text.join(if rng.bool() { " " } else { "" });
        match syntax.term(&text) {
            Ok(term) => {
                assert_eq!(
                    syntax.term(&syntax.show(&term).to_string()),
                    Ok(term.clone()),
                    "{text}"
                );
                read += 1;
            }
            Err(error) => assert!(
                matches!(error, Error::Parse { offset, .. } if text.is_char_boundary(offset))
            ),
        }
    }
    assert!(read > 50);
}
