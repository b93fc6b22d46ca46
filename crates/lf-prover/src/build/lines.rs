//! A derivation with one line for each sequent, and its form as steps for the kernel.

use crate::bag;
use crate::budget::Halt;
use crate::pattern::Bindings;
use crate::sketch::Workspace;
use crate::terms::{Member, Term};
use lf_kernel::{Sequent, Sort, Step, Substitution, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::time::Duration;

/// The values of the variables of a schema.
#[derive(Clone, Debug)]
pub(super) struct Application {
    pub(super) schema: usize,
    pub(super) bindings: Bindings,
    pub(super) contexts: Vec<Vec<Term>>,
}

struct Line {
    sequent: Vec<Member>,
    application: Application,
    premises: SmallVec<[usize; 2]>,
}

#[derive(Default)]
pub(super) struct Lines {
    lines: Vec<Line>,
    by_sequent: FxHashMap<Vec<Member>, usize>,
}

impl Lines {
    /// The line that derives this sorted sequent.
    pub(super) fn find(&self, sorted: &[Member]) -> Option<usize> {
        self.by_sequent.get(sorted).copied()
    }

    /// Adds a line, unless its sequent has one. That is how a detour back to a sequent is cut out.
    pub(super) fn add(
        &mut self,
        sequent: Vec<Member>,
        application: Application,
        premises: SmallVec<[usize; 2]>,
    ) -> usize {
        *self.by_sequent.entry(bag::sorted(sequent.iter().copied())).or_insert_with(|| {
            self.lines.push(Line { sequent, application, premises });
            self.lines.len() - 1
        })
    }

    /// The steps that lead to line `last`, which is written as `goal`.
    pub(super) fn into_steps(
        mut self,
        space: &Workspace,
        last: usize,
        goal: &[Member],
    ) -> Result<Vec<Step>, Halt> {
        self.lines.truncate(last + 1);
        self.lines[last].sequent = goal.to_vec();
        let mut is_used = vec![false; last + 1];
        is_used[last] = true;
        for (at, line) in self.lines.iter().enumerate().rev() {
            if is_used[at] {
                line.premises.iter().for_each(|&premise| is_used[premise] = true);
            }
        }
        let (mut steps, mut positions) = (Vec::new(), Vec::new());
        for (line, is_used) in self.lines.iter().zip(is_used) {
            space.budget.reserve(Duration::ZERO)?;
            positions.push(steps.len());
            if is_used {
                steps.push(Step {
                    sequent: space.terms.write(&line.sequent),
                    reason: space.theory.schemas[line.application.schema].reason(),
                    instance: line.application.substitution(space),
                    premises: line.premises.iter().map(|&premise| positions[premise]).collect(),
                });
            }
        }
        Ok(steps)
    }
}

impl Application {
    fn substitution(&self, space: &Workspace) -> Substitution {
        let (schema, terms) = (&space.theory.schemas[self.schema], &space.terms);
        let context = |members: &[Term]| {
            Value::Context(members.iter().filter_map(|&term| terms.item(term).cloned()).collect())
        };
        let mut instance = Substitution::default();
        for (variable, term) in schema.slots.iter().zip(&self.bindings) {
            let value = match variable.sort {
                Sort::Optional => Some(context(term.as_slice())),
                _ => term.and_then(|term| terms.formula(term)).cloned().map(Value::Formula),
            };
            instance.0.extend(value.map(|value| (variable.clone(), value)));
        }
        for (variable, members) in schema.contexts.iter().zip(&self.contexts) {
            instance.0.insert(variable.clone(), context(members));
        }
        for (variable, fixed) in &schema.fixed.0 {
            let value = match fixed {
                Value::Context(items) => {
                    let value = Value::Context(instance.items(&space.theory.calculus, items));
                    let stand_ins = Sequent::variables([&Sequent(vec![items.clone()])]);
                    instance.0.retain(|variable, _| !stand_ins.contains(variable));
                    value
                }
                count => count.clone(),
            };
            instance.0.insert(variable.clone(), value);
        }
        instance
    }
}
