//! Formulas and sequents, with the variables that make them schemas.

use serde::{Deserialize, Serialize};
use std::{cmp::Ordering, collections::BTreeSet, hash::Hash, sync::Arc};

/// The name of a variable, connective, rule or claim.
pub type Name = Arc<str>;

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    /// Not a variable but one particular atom, as in a goal or a counterexample.
    Letter,
    /// Any atom, or the dual of one.
    Atom,
    /// Any formula.
    Formula,
    /// A multiset of at most one formula.
    Optional,
    /// Any multiset of formulas.
    Context,
    /// Any number of copies.
    Count,
}

/// A variable. Two with the same name and different sorts are different.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable {
    /// What it ranges over.
    pub sort: Sort,
    /// How it is written.
    pub name: Name,
    /// Zero outside the kernel, which is what keeps the kernel's own variables fresh.
    pub(crate) serial: u32,
}

impl Variable {
    /// The variable of this sort and name.
    pub fn new(sort: Sort, name: impl Into<Name>) -> Variable {
        Variable { sort, name: name.into(), serial: 0 }
    }

    /// The variable as a member of a zone. A count is that many copies of a marker.
    pub(crate) fn as_item(&self) -> Item {
        match self.sort {
            Sort::Letter | Sort::Atom | Sort::Formula => Item::Formula(self.clone().into()),
            Sort::Optional | Sort::Context => {
                Item::Context { prefix: Vec::new(), variable: self.clone() }
            }
            Sort::Count => Item::Copies {
                formula: Variable::new(Sort::Letter, "").into(),
                count: self.clone(),
            },
        }
    }
}

/// A formula: cheap to clone, and to compare with one that shares its parts.
#[derive(Clone, Debug)]
pub struct Formula(Arc<(u64, Shape)>);

/// The top of a formula. Duals are pushed down to the leaves.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// A letter, an atom variable or a formula variable.
    Leaf {
        /// Which one.
        variable: Variable,
        /// Whether it stands under `dual`.
        dual: bool,
    },
    /// A connective and its arguments.
    Apply {
        /// The symbol of the connective.
        connective: Name,
        /// As many as its arity.
        arguments: Vec<Formula>,
    },
}

fn digest(seed: u64, name: &str, parts: impl Iterator<Item = u64>) -> u64 {
    let mix = |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9E3779B97F4A7C15);
    name.bytes().map(u64::from).chain(parts).fold(seed, mix)
}

impl Formula {
    /// A variable or letter, or its dual.
    pub fn leaf(variable: Variable, dual: bool) -> Formula {
        let parts = [u64::from(variable.serial), u64::from(dual)];
        let hash = digest(1, &variable.name, parts.into_iter());
        Formula(Arc::new((hash, Shape::Leaf { variable, dual })))
    }

    /// A connective applied to its arguments.
    pub fn apply(connective: Name, arguments: Vec<Formula>) -> Formula {
        let hash = digest(2, &connective, arguments.iter().map(|argument| argument.0.0));
        Formula(Arc::new((hash, Shape::Apply { connective, arguments })))
    }

    /// The top of the formula.
    pub fn shape(&self) -> &Shape {
        &self.0.1
    }

    /// The formula under these unary connectives, outermost first.
    pub fn under(&self, prefix: &[Name]) -> Formula {
        prefix.iter().rfold(self.clone(), |inner, outer| Formula::apply(outer.clone(), vec![inner]))
    }

    /// Adds the variables, but not the letters, to `found`. Shared parts are visited each time.
    pub fn collect_variables(&self, found: &mut BTreeSet<Variable>) {
        match self.shape() {
            Shape::Leaf { variable, .. } if variable.sort == Sort::Letter => {}
            Shape::Leaf { variable, .. } => drop(found.insert(variable.clone())),
            Shape::Apply { arguments, .. } => {
                arguments.iter().for_each(|argument| argument.collect_variables(found));
            }
        }
    }
}

impl From<Variable> for Formula {
    fn from(variable: Variable) -> Formula {
        Formula::leaf(variable, false)
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Formula) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Eq for Formula {}

/// An arbitrary order, the same in every run.
impl Ord for Formula {
    fn cmp(&self, other: &Formula) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) { Ordering::Equal } else { self.0.cmp(&other.0) }
    }
}

impl PartialOrd for Formula {
    fn partial_cmp(&self, other: &Formula) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Formula {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.0);
    }
}

/// One comma-separated member of a zone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Item {
    /// One formula.
    Formula(Formula),
    /// `[]Gamma`: the members of a context, each under the prefix.
    Context {
        /// Unary connectives, outermost first.
        prefix: Vec<Name>,
        /// Of sort `Context` or `Optional`.
        variable: Variable,
    },
    /// `A^n`: any number of copies.
    Copies {
        /// What is copied.
        formula: Formula,
        /// Of sort `Count`.
        count: Variable,
    },
}

impl Item {
    /// The item with these unary connectives on each of its formulas.
    pub fn under(&self, outer: &[Name]) -> Item {
        match self {
            Item::Formula(formula) => Item::Formula(formula.under(outer)),
            Item::Context { prefix, variable } => {
                Item::Context { prefix: [outer, prefix].concat(), variable: variable.clone() }
            }
            Item::Copies { formula, count } => {
                Item::Copies { formula: formula.under(outer), count: count.clone() }
            }
        }
    }

    /// The variable of a context, or the count of copies.
    pub fn collector(&self) -> Option<&Variable> {
        match self {
            Item::Formula(_) => None,
            Item::Context { variable, .. } | Item::Copies { count: variable, .. } => Some(variable),
        }
    }
}

/// A multiset for each zone. The order inside a zone is kept for printing; `==` ignores it.
#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
pub struct Sequent(pub Vec<Vec<Item>>);

impl Sequent {
    /// The items of all zones.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.0.iter().flatten()
    }

    /// The variables of some sequents. Letters are not variables.
    pub fn variables<'a>(sequents: impl IntoIterator<Item = &'a Sequent>) -> BTreeSet<Variable> {
        let mut found = BTreeSet::new();
        for item in sequents.into_iter().flat_map(Sequent::items) {
            found.extend(item.collector().cloned());
            if let Item::Formula(formula) | Item::Copies { formula, .. } = item {
                formula.collect_variables(&mut found);
            }
        }
        found
    }
}

impl PartialEq for Sequent {
    fn eq(&self, other: &Sequent) -> bool {
        fn sorted(zone: &[Item]) -> Vec<&Item> {
            let mut items: Vec<&Item> = zone.iter().collect();
            items.sort_unstable();
            items
        }
        let same = |(left, right): (&Vec<Item>, &Vec<Item>)| {
            left.len() == right.len() && (left == right || sorted(left) == sorted(right))
        };
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(same)
    }
}
