//! Instances of schemas.

use crate::error::{Result, ensure};
use crate::{Calculus, Formula, Item, Sequent, Shape, Sort, Variable};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What a variable is replaced by.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Value {
    /// For an atom or formula variable.
    Formula(Formula),
    /// For a context or optional variable.
    Context(Vec<Item>),
    /// For a count: a number plus some counts.
    Count {
        /// The number.
        constant: u16,
        /// The counts that are added to it.
        variables: Vec<Variable>,
    },
}

impl Value {
    /// The value that gives `collector` these members. A count gets their number.
    pub(crate) fn holding(collector: &Variable, members: Vec<Item>) -> Result<Value> {
        if collector.sort != Sort::Count {
            return Ok(Value::Context(members));
        }
        ensure!(members.len() <= u16::MAX.into(), "there are too many copies");
        let variables: Vec<_> = members.iter().filter_map(Item::collector).cloned().collect();
        Ok(Value::Count { constant: (members.len() - variables.len()) as u16, variables })
    }
}

/// Replaces variables all at once. One that it does not mention stays.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Substitution(pub BTreeMap<Variable, Value>);

impl Substitution {
    /// Checks that each value lies in the range of its variable.
    pub(crate) fn check_sorts(&self) -> Result {
        let is_atom = |formula: &Formula| match formula.shape() {
            Shape::Leaf { variable, .. } => matches!(variable.sort, Sort::Atom | Sort::Letter),
            Shape::Apply { .. } => false,
        };
        for (variable, value) in &self.0 {
            let fits = match (variable.sort, value) {
                (Sort::Atom, Value::Formula(formula)) => is_atom(formula),
                (Sort::Formula, Value::Formula(_)) | (Sort::Context, Value::Context(_)) => true,
                (Sort::Optional, Value::Context(items)) => match items.as_slice() {
                    [] | [Item::Formula(_)] => true,
                    [Item::Context { variable, .. }] => variable.sort == Sort::Optional,
                    _ => false,
                },
                (Sort::Count, Value::Count { variables, .. }) => {
                    variables.iter().all(|count| count.sort == Sort::Count)
                }
                _ => false,
            };
            ensure!(fits, "`{}` is replaced by something that it cannot stand for", variable.name);
        }
        Ok(())
    }

    /// The instance of a formula.
    pub fn formula(&self, calculus: &Calculus, formula: &Formula) -> Formula {
        match formula.shape() {
            Shape::Leaf { variable, dual } => match self.0.get(variable) {
                Some(Value::Formula(value)) if *dual => calculus.dual(value),
                Some(Value::Formula(value)) => value.clone(),
                _ => formula.clone(),
            },
            Shape::Apply { arguments, .. } if arguments.is_empty() => formula.clone(),
            Shape::Apply { connective, arguments } => {
                let arguments = arguments.iter().map(|part| self.formula(calculus, part)).collect();
                Formula::apply(connective.clone(), arguments)
            }
        }
    }

    /// The instance of a multiset, in the same order.
    pub fn items(&self, calculus: &Calculus, items: &[Item]) -> Vec<Item> {
        let mut result = Vec::with_capacity(items.len() + 2);
        for item in items {
            match (item, item.collector().and_then(|collector| self.0.get(collector))) {
                (Item::Formula(formula), _) => {
                    result.push(Item::Formula(self.formula(calculus, formula)));
                }
                (Item::Context { prefix, .. }, Some(Value::Context(members))) => {
                    result.extend(members.iter().map(|member| member.under(prefix)));
                }
                (Item::Context { .. }, _) => result.push(item.clone()),
                (Item::Copies { formula, count }, value) => {
                    let formula = self.formula(calculus, formula);
                    let (constant, counts) = match value {
                        Some(Value::Count { constant, variables }) => (*constant, &variables[..]),
                        _ => (0, std::slice::from_ref(count)),
                    };
                    let copies = |count| Item::Copies { formula: formula.clone(), count };
                    result.extend(counts.iter().cloned().map(copies));
                    result.extend((0..constant).map(|_| Item::Formula(formula.clone())));
                }
            }
        }
        result
    }

    /// The instance of a sequent.
    pub fn sequent(&self, calculus: &Calculus, sequent: &Sequent) -> Sequent {
        Sequent(sequent.0.iter().map(|zone| self.items(calculus, zone)).collect())
    }

    /// The value of each variable, as one zone each, so that substitutions can be matched.
    pub(crate) fn image<'a>(
        &self,
        calculus: &Calculus,
        variables: impl IntoIterator<Item = &'a Variable>,
    ) -> Vec<Vec<Item>> {
        variables.into_iter().map(|variable| self.items(calculus, &[variable.as_item()])).collect()
    }
}
