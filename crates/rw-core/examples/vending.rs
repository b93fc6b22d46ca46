//! A vending machine whose state is a multiset: a cake costs a dollar, an apple three quarters.

use rw_core::Attribute::{Associative, Commutative, Unit};
use rw_core::{Query, Reach, Result, Rewrite, Signature, Syntax, Theory};

fn main() -> Result<()> {
    report()?.iter().for_each(|line| println!("{line}"));
    Ok(())
}

fn report() -> Result<Vec<String>> {
    let mut b = Signature::builder();
    let [coin, money, item, marking] =
        ["Coin", "Money", "Item", "Marking"].map(|name| b.sort(name));
    for (lower, upper) in [(coin, money), (money, marking), (item, marking)] {
        b.subsort(lower, upper);
    }
    for (name, sort) in [("$", coin), ("q", coin), ("apple", item), ("cake", item)] {
        b.op(name, &[], sort);
    }
    let nothing = b.op("nothing", &[], money);
    let join =
        b.op_with("__", &[marking, marking], marking, [Associative, Commutative, Unit(nothing)]);
    b.overload(join, &[money, money], money);

    let mut syntax = Syntax::new(b.build()?);
    syntax.declare("Rest", marking)?;
    syntax.declare("Cash", money)?;
    let mut machine = Theory::new(syntax.signature().clone());
    machine.add_rule(syntax.rule("buy-cake", "$ => cake")?)?;
    machine.add_rule(syntax.rule("buy-apple", "$ => apple q")?)?;
    machine.add_rule(syntax.rule("change", "q q q q => $")?)?;

    let start = syntax.term("$ $ q q")?;
    let mut lines = vec![format!("{} can end as:", syntax.show(&start))];
    let ends = machine.search(&start, &Query::new(syntax.term("Rest")?).reach(Reach::Terminal))?;
    for end in &ends.solutions {
        let labels: Vec<_> = ends.path(end).into_iter().map(|step| step.label).collect();
        lines.push(format!("  {} by {}", syntax.show(&end.state), labels.join(", ")));
    }

    let greedy = machine.search(&start, &Query::new(syntax.term("cake cake apple Rest")?))?;
    lines.push(format!(
        "two cakes and an apple: {} ways ({:?})",
        greedy.solutions.len(),
        greedy.stop
    ));

    // Narrowing runs the question backwards: which coins must be added to a quarter?
    let exactly = Query::new(syntax.term("cake")?).max_depth(2);
    for answer in machine.narrow(&syntax.term("q Cash")?, &exactly)?.solutions {
        lines.push(format!(
            "q Cash buys just a cake if {}",
            syntax.show_substitution(&answer.substitution)
        ));
    }
    Ok(lines)
}

#[test]
fn lists_the_purchases() {
    let expected = [
        "$ $ q q can end as:",
        "  q q cake cake by buy-cake, buy-cake",
        "  q q q apple cake by buy-cake, buy-apple",
        "  apple apple cake by buy-apple, buy-apple, change, buy-cake",
        "  q apple apple apple by buy-apple, buy-apple, change, buy-apple",
        "two cakes and an apple: 0 ways (Exhausted)",
        "q Cash buys just a cake if {Cash -> q q q}",
    ];
    assert_eq!(report().unwrap(), expected);
}
