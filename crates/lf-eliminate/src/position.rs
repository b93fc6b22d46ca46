//! The formulas of a sequent that one can point at, and those that a rule is about.

use lf_kernel::{Category, Claim, Formula, Item, Sequent, Sort, Variable, View};

/// Where a term stands in a sequent: its zone, its place in that, and then one part after another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position(Vec<usize>);

fn is_name(term: &Formula) -> bool {
    match term.view() {
        View::Leaf(variable, _) => variable.category() == Category::Name,
        View::Call(letter, _) => is_name(letter),
        _ => false,
    }
}

impl Position {
    /// Those of the formulas, from left to right. A form of names alone, such as `x R y`, is one.
    pub fn all(sequent: &Sequent) -> Vec<Position> {
        fn visit(term: &Formula, path: Vec<usize>, found: &mut Vec<Position>) {
            let first = match term.view() {
                View::Form(_, parts) if parts.iter().all(is_name) => {
                    return found.push(Position(path));
                }
                View::Form(..) | View::Multiset(_) | View::List(_) => 0,
                View::Fill(..) => 1,
                _ if is_name(term) || Item::from_member(term).collector().is_some() => return,
                _ => return found.push(Position(path)),
            };
            for (at, part) in term.parts().iter().enumerate().skip(first) {
                visit(part, [&path[..], &[at]].concat(), found);
            }
        }
        let mut found = Vec::new();
        for (zone, items) in sequent.0.iter().enumerate() {
            for (at, item) in items.iter().enumerate() {
                visit(&item.to_member(), vec![zone, at], &mut found);
            }
        }
        found
    }

    /// The term at this position of the sequent that it was taken from.
    pub fn term(&self, sequent: &Sequent) -> Formula {
        let member = sequent.0[self.0[0]][self.0[1]].to_member();
        self.0[2..].iter().fold(member, |term, &at| term.parts()[at].clone())
    }

    /// A letter that no text can have.
    pub fn mark() -> Formula {
        Variable::new(Sort::Letter, "\u{1}").into()
    }

    /// Puts the [mark](Self::mark) at this position.
    pub fn put_mark(&self, sequent: &mut Sequent) {
        fn marked(term: &Formula, path: &[usize]) -> Formula {
            let [at, rest @ ..] = path else { return Position::mark() };
            let mut parts = term.parts().to_vec();
            parts[*at] = marked(&parts[*at], rest);
            term.with_parts(parts)
        }
        let member = &mut sequent.0[self.0[0]][self.0[1]];
        *member = Item::Formula(marked(&member.to_member(), &self.0[2..]));
    }

    /// This position and those of the terms around it, such as `x : A` around `A`.
    pub(crate) fn outwards(&self) -> impl Iterator<Item = Position> {
        (2..=self.0.len()).rev().map(|length| Position(self.0[..length].to_vec()))
    }

    /// The zone and the arguments of forms that lead here, whatever the order in collections.
    fn place(&self, sequent: &Sequent) -> (usize, Vec<(lf_kernel::Name, usize)>) {
        let argument = |outer: Position| match outer.term(sequent).view() {
            View::Form(symbol, _) => Some((symbol.clone(), self.0[outer.0.len()])),
            _ => None,
        };
        (self.0[0], self.outwards().skip(1).filter_map(argument).collect())
    }
}

/// The principal formulas of a conclusion: those of a particular shape. A rule that has none, such
/// as contraction, is about the variables that no premise has just once and in the same place.
pub(crate) fn principal(schema: &Claim) -> Vec<Position> {
    let conclusion = &schema.conclusion;
    let is_bare = |position: &Position| {
        position.term(conclusion).as_variable().is_some_and(|own| own.sort == Sort::Formula)
    };
    let (mut bare, shaped): (Vec<_>, Vec<_>) =
        Position::all(conclusion).into_iter().partition(is_bare);
    bare.retain(|position| {
        !schema.premises.iter().any(|premise| {
            let mut same = Position::all(premise);
            same.retain(|other| other.term(premise) == position.term(conclusion));
            matches!(&same[..], [only] if only.place(premise) == position.place(conclusion))
        })
    });
    if shaped.is_empty() { bare } else { shaped }
}
