//! A farmer must ferry a wolf, a goat and a cabbage over a river, one at a time. Left alone, the
//! wolf eats the goat and the goat eats the cabbage.

use rw_core::Attribute::{Associative, Commutative, Precedence, Unit};
use rw_core::{Query, Result, Rewrite, Signature, Syntax, Theory};

fn main() -> Result<()> {
    crossings()?.iter().for_each(|line| println!("{line}"));
    Ok(())
}

fn crossings() -> Result<Vec<String>> {
    let mut b = Signature::builder();
    let [cargo, boat, bank, river, truth] =
        ["Cargo", "Boat", "Bank", "River", "Truth"].map(|name| b.sort(name));
    b.subsort(cargo, boat);
    b.subsort(boat, bank);
    b.op("farmer", &[], bank);
    for name in ["wolf", "goat", "cabbage"] {
        b.op(name, &[], cargo);
    }
    let nobody = b.op("nobody", &[], boat);
    b.op_with("__", &[bank, bank], bank, [Associative, Commutative, Unit(nobody)]);
    b.op_with("_~_", &[bank, bank], river, [Precedence(50)]);
    b.op("yes", &[], truth);
    b.op("no", &[], truth);
    b.op("safe", &[bank], truth);

    let mut syntax = Syntax::new(b.build()?);
    // A variable of sort `Boat` takes one piece of cargo or none.
    syntax.declare("Load", boat)?;
    syntax.declare("Here There", bank)?;
    let mut puzzle = Theory::new(syntax.signature().clone());
    puzzle.add_equation(syntax.equation("safe(wolf goat Here) = no")?)?;
    puzzle.add_equation(syntax.equation("safe(goat cabbage Here) = no")?)?;
    puzzle.add_equation(syntax.equation("safe(Here) = yes")?.otherwise())?;
    for (label, text) in [
        ("over", "farmer Load Here ~ There => Here ~ farmer Load There if safe(Here) = yes"),
        ("back", "Here ~ farmer Load There => farmer Load Here ~ There if safe(There) = yes"),
    ] {
        puzzle.add_rule(syntax.rule(label, text)?)?;
    }

    let start = syntax.term("farmer wolf goat cabbage ~ nobody")?;
    let outcome = puzzle.search(&start, &Query::new(syntax.term("nobody ~ There")?))?;
    let steps = outcome.solutions.iter().flat_map(|solution| outcome.path(solution));
    Ok(steps.map(|step| format!("{}: {}", step.label, syntax.show(&step.result))).collect())
}

#[test]
fn takes_seven_crossings_and_the_goat_first() {
    let crossings = crossings().unwrap();
    assert_eq!((crossings.len(), &*crossings[0]), (7, "over: wolf cabbage ~ farmer goat"));
}
