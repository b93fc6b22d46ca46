//! Which formulas are printed as abbreviations.
//!
//! A formula is folded where the goal had it folded. It is also folded where an abbreviation uses
//! a compound argument twice, since unfolding those makes the text exponentially long.

use crate::Notation;
use lf_kernel::{Formula, Shape, Sort, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

/// A formula, seen as an abbreviation or as the dual of one.
#[derive(Clone, Debug)]
pub(crate) struct Fold {
    pub abbreviation: usize,
    pub arguments: Vec<Formula>,
    pub dual: bool,
}

/// The abbreviations in a goal.
#[derive(Debug, Default)]
pub(crate) struct Typed {
    pub folds: FxHashMap<Formula, Fold>,
    pub used: FxHashSet<usize>,
}

/// The position of the argument that a variable in the meaning of an abbreviation stands for.
pub(crate) fn parameter(variable: &Variable) -> Option<usize> {
    match (variable.sort, variable.name.as_bytes()) {
        (Sort::Formula, &[letter @ b'A'..=b'Z']) => Some(usize::from(letter - b'A')),
        _ => None,
    }
}

pub(crate) struct Folder<'a> {
    notation: &'a Notation,
    /// The abbreviations that repeat an argument, and may be used though nobody typed them.
    repeating: Vec<usize>,
    known_duals: FxHashSet<(Formula, Formula)>,
}

/// For each argument, the formulas in its place and whether each stands under `dual`.
type Occurrences<'a> = Vec<Vec<(&'a Formula, bool)>>;

impl<'a> Folder<'a> {
    pub fn new(notation: &'a Notation) -> Folder<'a> {
        let mut folder =
            Folder { notation, repeating: Vec::new(), known_duals: Default::default() };
        for (at, abbreviation) in notation.abbreviations.iter().enumerate() {
            let is_allowed = notation.typed.as_ref().is_none_or(|typed| typed.used.contains(&at));
            let found = is_allowed.then(|| folder.occurrences(at, &abbreviation.means, false));
            if found.flatten().is_some_and(|found| found.iter().any(|places| places.len() > 1)) {
                folder.repeating.push(at);
            }
        }
        folder
    }

    pub fn fold(&mut self, formula: &Formula) -> Option<Fold> {
        if let Some(fold) = self.notation.typed.as_ref().and_then(|typed| typed.folds.get(formula))
        {
            return Some(fold.clone());
        }
        let mut attempts = (0..self.repeating.len()).flat_map(|at| [(at, false), (at, true)]);
        attempts.find_map(|(at, dual)| self.fold_as(self.repeating[at], formula, dual))
    }

    fn fold_as(&mut self, abbreviation: usize, formula: &Formula, dual: bool) -> Option<Fold> {
        let found = self.occurrences(abbreviation, formula, dual)?;
        let mut arguments = Vec::new();
        let mut saves_space = false;
        for places in &found {
            let &(argument, _) = places.iter().find(|(_, dual)| !dual)?;
            let mut agrees = |&(other, dual): &(&Formula, bool)| match dual {
                true => self.are_dual(argument, other),
                false => argument == other,
            };
            places.iter().all(&mut agrees).then_some(())?;
            saves_space |= places.len() > 1 && matches!(argument.shape(), Shape::Apply { .. });
            arguments.push(argument.clone());
        }
        saves_space.then_some(Fold { abbreviation, arguments, dual })
    }

    /// Lays the meaning of an abbreviation, or its dual, over a formula.
    fn occurrences<'f>(
        &self,
        at: usize,
        formula: &'f Formula,
        flip: bool,
    ) -> Option<Occurrences<'f>> {
        let abbreviation = &self.notation.abbreviations[at];
        let mut found = vec![Vec::new(); abbreviation.operator.fixity.arity()];
        self.overlay(&abbreviation.means, formula, flip, &mut found).then_some(found)
    }

    fn overlay<'f>(
        &self,
        pattern: &Formula,
        formula: &'f Formula,
        flip: bool,
        found: &mut Occurrences<'f>,
    ) -> bool {
        match (pattern.shape(), formula.shape()) {
            (Shape::Leaf { variable, dual }, shape) => match parameter(variable) {
                Some(at) => {
                    found[at].push((formula, *dual != flip));
                    true
                }
                None => matches!(shape, Shape::Leaf { variable: other, dual: other_dual }
                    if other.name == variable.name && (*dual != flip) == *other_dual),
            },
            (
                Shape::Apply { connective, arguments },
                Shape::Apply { connective: top, arguments: parts },
            ) => {
                let expected =
                    if flip { self.notation.dual_symbol(connective) } else { Some(connective) };
                let mut pairs = arguments.iter().zip(parts);
                expected == Some(top)
                    && pairs.all(|(pattern, part)| self.overlay(pattern, part, flip, found))
            }
            _ => false,
        }
    }

    fn are_dual(&mut self, left: &Formula, right: &Formula) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let pair = (left.clone(), right.clone());
            if self.known_duals.contains(&pair) || !seen.insert(pair) {
                continue;
            }
            match (left.shape(), right.shape()) {
                (
                    Shape::Leaf { variable, dual },
                    Shape::Leaf { variable: other, dual: other_dual },
                ) if variable == other && dual != other_dual => {}
                (
                    Shape::Apply { connective, arguments },
                    Shape::Apply { connective: top, arguments: parts },
                ) if self.notation.dual_symbol(connective) == Some(top) => {
                    pending.extend(arguments.iter().zip(parts));
                }
                _ => return false,
            }
        }
        self.known_duals.extend(seen);
        true
    }
}
