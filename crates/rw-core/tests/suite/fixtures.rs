//! The signatures that the random tests run on.

use rw_core::Attribute::*;
use rw_core::{Signature, Syntax};

/// Every fixture, with its name.
pub fn all() -> Vec<(&'static str, Syntax)> {
    vec![
        ("prefixed", prefixed()),
        ("nonempty", nonempty()),
        ("plain", plain()),
        ("two units", two_units()),
    ]
}

fn with_vars(signature: Signature, vars: &[(&str, &str)]) -> Syntax {
    let mut syntax = Syntax::new(signature);
    for (names, sort) in vars {
        let sort = syntax.signature().sort_named(sort).unwrap();
        syntax.declare(names, sort).unwrap();
    }
    syntax
}

/// Bags with two distributing operators, which an involution swaps.
pub fn prefixed() -> Syntax {
    let mut b = Signature::builder();
    let [atom, item, maybe, bag, pair] =
        ["Atom", "Item", "Maybe", "Bag", "Pair"].map(|s| b.sort(s));
    b.subsort(atom, item);
    b.subsort(item, maybe);
    b.subsort(maybe, bag);
    let none = b.op("none", &[], maybe);
    let join = b.op_with("_,_", &[bag, bag], bag, [Associative, Commutative, Unit(none)]);
    b.op("p", &[], atom);
    let [top, bot] = ["top", "bot"].map(|name| b.op(name, &[], item));
    let [and, or] =
        ["_&_", "_|_"].map(|name| b.op_with(name, &[item, item], item, [Precedence(30)]));
    let [h, g] = ["h", "g"].map(|name| {
        let op = b.op_with(name, &[item], item, [Distributes(join)]);
        b.overload(op, &[maybe], maybe);
        b.overload(op, &[bag], bag);
        op
    });
    b.op("many", &[item], bag);
    let not = b.op_with("i", &[item], item, [Involution(vec![(top, bot), (and, or), (h, g)])]);
    b.overload(not, &[atom], atom);
    b.op("<_;_>", &[bag, bag], pair);
    let vars = [("P Q", "Atom"), ("A B", "Item"), ("M N", "Maybe"), ("X Y Z W", "Bag")];
    with_vars(b.build().unwrap(), &vars)
}

/// Bags with a subsort of the non-empty ones, and two kinds of element with a common subsort.
pub fn nonempty() -> Syntax {
    let mut b = Signature::builder();
    let [both, red, big, some, bag] = ["Both", "Red", "Big", "Some", "Bag"].map(|s| b.sort(s));
    for (lower, upper) in [(both, red), (both, big), (red, some), (big, some), (some, bag)] {
        b.subsort(lower, upper);
    }
    let none = b.op("none", &[], bag);
    let join = b.op_with("__", &[bag, bag], bag, [Associative, Commutative, Unit(none)]);
    b.overload(join, &[some, bag], some);
    b.op("a", &[], both);
    b.op("r", &[], red);
    b.op("b", &[], big);
    let f = b.op("f", &[bag], red);
    b.overload(f, &[big], both);
    let vars = [("R", "Red"), ("B", "Big"), ("S T", "Some"), ("X Y", "Bag")];
    with_vars(b.build().unwrap(), &vars)
}

/// A free, a commutative and an associative operator, with no unit.
pub fn plain() -> Syntax {
    let mut b = Signature::builder();
    let [even, nat] = ["Even", "Nat"].map(|s| b.sort(s));
    b.subsort(even, nat);
    b.op("0", &[], even);
    b.op("1", &[], nat);
    b.op("s_", &[nat], nat);
    let plus = b.op_with("_+_", &[nat, nat], nat, [Associative, Commutative]);
    b.overload(plus, &[even, even], even);
    let times = b.op_with("_*_", &[nat, nat], nat, [Commutative, Precedence(31)]);
    b.overload(times, &[even, nat], even);
    with_vars(b.build().unwrap(), &[("E", "Even"), ("X Y Z", "Nat")])
}

/// Two operators with units on one sort, so that a sum of one can collapse inside the other.
pub fn two_units() -> Syntax {
    let mut b = Signature::builder();
    let sort = b.sort("S");
    let [zero, one, _] = ["0", "1", "a"].map(|name| b.op(name, &[], sort));
    b.op("f", &[sort], sort);
    b.op_with("_+_", &[sort, sort], sort, [Associative, Commutative, Unit(zero)]);
    b.op_with("_*_", &[sort, sort], sort, [Associative, Commutative, Unit(one), Precedence(31)]);
    with_vars(b.build().unwrap(), &[("X Y Z", "S")])
}
