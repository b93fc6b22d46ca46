//! How variables and formulas are serialised. A formula is a flat list of tokens in prefix order,
//! so that its depth does not become the depth of the JSON.

use crate::{Formula, Shape, Sort, Variable};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

const MAX_NESTING: usize = 10_000;

const SORTS: [(Sort, &str); 6] = [
    (Sort::Letter, "letter"),
    (Sort::Atom, "atom"),
    (Sort::Formula, "formula"),
    (Sort::Optional, "optional"),
    (Sort::Context, "context"),
    (Sort::Count, "count"),
];

fn write_variable(variable: &Variable) -> String {
    let sort: String = SORTS.iter().filter(|row| row.0 == variable.sort).map(|row| row.1).collect();
    format!("{sort} {}", variable.name)
}

fn read_variable(token: &str) -> Option<Variable> {
    let (sort, name) = token.split_once(' ')?;
    Some(Variable::new(SORTS.iter().find(|row| row.1 == sort)?.0, name))
}

fn read_formula(tokens: &[String]) -> Option<Formula> {
    let mut stack: Vec<(Formula, usize)> = Vec::new();
    for token in tokens.iter().rev() {
        let (head, tail) = token.split_once(' ')?;
        let next = if let Ok(arity) = head.parse::<usize>() {
            let taken = stack.split_off(stack.len().checked_sub(arity)?);
            let nesting = 1 + taken.iter().map(|argument| argument.1).max().unwrap_or(0);
            let arguments = taken.into_iter().rev().map(|argument| argument.0).collect();
            (Formula::apply(tail.into(), arguments), nesting)
        } else {
            let dual = head == "dual";
            (Formula::leaf(read_variable(if dual { tail } else { token })?, dual), 0)
        };
        stack.push(Some(next).filter(|next| next.1 <= MAX_NESTING)?);
    }
    stack.pop().filter(|_| stack.is_empty()).map(|top| top.0)
}

impl Serialize for Variable {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&write_variable(self))
    }
}

impl<'de> Deserialize<'de> for Variable {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Variable, D::Error> {
        read_variable(&String::deserialize(input)?)
            .ok_or_else(|| D::Error::custom("a variable must be a sort, a space and a name"))
    }
}

impl Serialize for Formula {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut pending = vec![self];
        out.collect_seq(std::iter::from_fn(|| {
            Some(match pending.pop()?.shape() {
                Shape::Leaf { variable, dual: false } => write_variable(variable),
                Shape::Leaf { variable, dual: true } => {
                    format!("dual {}", write_variable(variable))
                }
                Shape::Apply { connective, arguments } => {
                    pending.extend(arguments.iter().rev());
                    format!("{} {connective}", arguments.len())
                }
            })
        }))
    }
}

impl<'de> Deserialize<'de> for Formula {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Formula, D::Error> {
        read_formula(&Vec::<String>::deserialize(input)?).ok_or_else(|| {
            D::Error::custom(format!("these tokens are no formula of nesting up to {MAX_NESTING}"))
        })
    }
}
