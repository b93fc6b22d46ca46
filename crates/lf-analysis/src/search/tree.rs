//! A tree of cases, grown where a case does not close and kept from one attempt to the next.

use super::case::Case;
use super::closer::Closer;
use super::effort::{Effort, Limits};
use super::height::MAX_PREMISES;
use super::record::record;
use super::size::Size;
use super::split::Branch;
use super::toolkit::Toolkit;
use lf_kernel::{Claim, Measure, Name, Proof, Reason, RuleCase, ShapeCase, Sort, Step, Variable};
use lf_logic::Encoding;
use rayon::prelude::*;
use rw_core::Var;
use std::collections::BTreeSet;
use std::sync::Arc;

/// How many cases on a shape may stand on one branch.
const MAX_SHAPE_DEPTH: usize = 3;

/// A case and what has become of it. Clones share their finished parts.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    branch: Arc<Branch>,
    state: State,
}

#[derive(Clone, Debug)]
enum State {
    Open,
    /// Open, and the method cannot split it, for this reason.
    Stuck(String),
    Closed(Arc<Vec<Step>>),
    Split(Split, Vec<Tree>),
}

#[derive(Clone, Debug)]
enum Split {
    Fact(usize),
    Shape(Var, Variable),
}

impl Tree {
    pub(crate) fn new(encoding: &Encoding, claim: &Claim, measure: &Measure) -> Tree {
        let case = Case::root(encoding, claim, measure);
        Tree::leaf(Branch { case, instance: lf_kernel::Substitution::default(), rule: None })
    }

    fn leaf(branch: Branch) -> Tree {
        Tree { branch: Arc::new(branch), state: State::Open }
    }

    /// Works on the cases that are open, and says whether none is left.
    pub(crate) fn grow(&mut self, toolkit: &Toolkit, limits: Limits) -> bool {
        if self.branch.case.premise_count() > MAX_PREMISES {
            self.state = State::Stuck(format!("the claim has more than {MAX_PREMISES} premises"));
            return false;
        }
        self.work(toolkit, limits, 0, false)
    }

    /// `is_glanced` says that this toolkit has already had a glance at the case and all below it.
    fn work(
        &mut self,
        toolkit: &Toolkit,
        limits: Limits,
        shapes: usize,
        mut is_glanced: bool,
    ) -> bool {
        if self.is_complete() {
            return true;
        }
        let branch = self.branch.clone();
        let split = next_split(toolkit.encoding, &branch.case, shapes);
        let is_last_chance = split.is_none() || matches!(self.state, State::Stuck(_));
        let is_new = is_last_chance || !is_glanced || limits.effort == Effort::High;
        if is_new && self.close(toolkit, limits, is_last_chance) {
            return true;
        }
        if limits.is_late() {
            return false;
        }
        let Some(split) = split else {
            return limits.effort == Effort::High && self.try_shapes(toolkit, limits, shapes);
        };
        if matches!(self.state, State::Open) {
            self.divide(toolkit, split);
            is_glanced = !limits.persists;
            if is_glanced && self.work_on_children(toolkit, limits.glance(), shapes, false) {
                return true;
            }
        }
        match self.state {
            State::Stuck(_) => !is_last_chance && self.close(toolkit, limits, true),
            _ => self.work_on_children(toolkit, limits, shapes, is_glanced),
        }
    }

    fn close(&mut self, toolkit: &Toolkit, limits: Limits, is_last_chance: bool) -> bool {
        let case = &self.branch.case;
        let derivation = Closer::close(toolkit, case, limits, is_last_chance);
        let Some(steps) = derivation.and_then(|found| record(toolkit, case, &found)) else {
            return false;
        };
        self.state = State::Closed(Arc::new(steps));
        true
    }

    fn divide(&mut self, toolkit: &Toolkit, split: Split) {
        let branches = match &split {
            Split::Fact(fact) => self.branch.case.split_fact(toolkit, *fact),
            Split::Shape(var, _) => Ok(self.branch.case.split_variable(toolkit.encoding, *var)),
        };
        self.state = match branches {
            Ok(branches) => State::Split(split, branches.into_iter().map(Tree::leaf).collect()),
            Err(reason) => State::Stuck(reason),
        };
    }

    fn work_on_children(
        &mut self,
        toolkit: &Toolkit,
        limits: Limits,
        shapes: usize,
        is_glanced: bool,
    ) -> bool {
        let State::Split(split, children) = &mut self.state else { return false };
        let shapes = shapes + usize::from(matches!(split, Split::Shape(..)));
        let work = |child: &mut Tree| child.work(toolkit, limits, shapes, is_glanced);
        match limits.persists {
            true => children.par_iter_mut().map(work).reduce(|| true, |a, b| a && b),
            // In order, so that the cases that are tried do not depend on the number of threads.
            false => children.iter_mut().all(work),
        }
    }

    /// Splits a variable that no induction is on. This is undone unless it closes the case, so that
    /// users see the case that they would have reached by hand.
    fn try_shapes(&mut self, toolkit: &Toolkit, limits: Limits, shapes: usize) -> bool {
        let branch = self.branch.clone();
        let variables = worth_splitting(toolkit.encoding, &branch.case);
        shapes < MAX_SHAPE_DEPTH
            && variables.into_iter().any(|split| {
                let mut trial = Tree { branch: branch.clone(), state: State::Open };
                // A split count is not worth splitting again, so only those cases can afford to nest.
                let is_count =
                    matches!(&split, Split::Shape(_, variable) if variable.sort == Sort::Count);
                let shapes = if is_count { shapes } else { MAX_SHAPE_DEPTH };
                trial.divide(toolkit, split);
                let is_closed = trial.work_on_children(toolkit, limits, shapes, false);
                if is_closed {
                    *self = trial;
                }
                is_closed
            })
    }

    pub(crate) fn is_complete(&self) -> bool {
        match &self.state {
            State::Open | State::Stuck(_) => false,
            State::Closed(_) => true,
            State::Split(_, children) => children.iter().all(Tree::is_complete),
        }
    }

    pub(crate) fn is_split(&self) -> bool {
        matches!(self.state, State::Split(..))
    }

    fn for_each_leaf<'t>(&'t self, visit: &mut impl FnMut(&'t State)) {
        match &self.state {
            State::Split(_, children) => {
                children.iter().for_each(|child| child.for_each_leaf(visit))
            }
            leaf => visit(leaf),
        }
    }

    /// The lemmas and hypotheses that the closed cases mention.
    pub(crate) fn uses(&self) -> BTreeSet<Name> {
        let mut uses = BTreeSet::new();
        self.for_each_leaf(&mut |leaf| {
            let State::Closed(steps) = leaf else { return };
            for step in steps.iter() {
                if let Reason::Lemma(name) = &step.reason
                    && !uses.contains(name)
                {
                    uses.insert(name.clone());
                }
            }
        });
        uses
    }

    pub(crate) fn open_cases(&self) -> usize {
        let mut count = 0;
        self.for_each_leaf(&mut |leaf| count += usize::from(!matches!(leaf, State::Closed(_))));
        count
    }

    /// Why the method does not apply to some case, if so.
    pub(crate) fn obstacle(&self) -> Option<&str> {
        let mut obstacle = None;
        self.for_each_leaf(&mut |leaf| {
            if let State::Stuck(reason) = leaf {
                obstacle.get_or_insert(reason.as_str());
            }
        });
        obstacle
    }

    pub(crate) fn into_proof(self) -> Proof {
        let (split, children) = match self.state {
            State::Open | State::Stuck(_) => return Proof::Open,
            State::Closed(steps) => return Proof::Steps(Arc::unwrap_or_clone(steps)),
            State::Split(split, children) => (split, children),
        };
        let cases = children.into_iter().map(|child| {
            let branch = child.branch.clone();
            let proof = child.into_proof();
            let (instance, rule) = match Arc::try_unwrap(branch) {
                Ok(branch) => (branch.instance, branch.rule),
                Err(shared) => (shared.instance.clone(), shared.rule.clone()),
            };
            (instance, rule, proof)
        });
        match split {
            Split::Shape(_, variable) => {
                let cases = cases.map(|(instance, _, proof)| ShapeCase { instance, proof });
                Proof::ByShape { variable, cases: cases.collect() }
            }
            Split::Fact(fact) => {
                let cases = cases.filter_map(|(instance, rule, proof)| {
                    rule.map(|(rule, rule_instance)| RuleCase {
                        rule,
                        instance,
                        rule_instance,
                        proof,
                    })
                });
                Proof::ByLastRule { fact, cases: cases.collect() }
            }
        }
    }
}

/// The split that the induction calls for: its context, or else each premise in turn, or else
/// (for a claim without premises) its formula.
fn next_split(encoding: &Encoding, case: &Case, shapes: usize) -> Option<Split> {
    let mut measured = Vec::new();
    case.size.term().for_each_frozen(|var| measured.extend(shape_split(case, var)));
    let is_on_length = matches!(case.size, Size::Length(_)) && !measured.is_empty();
    if shapes > 0 {
        return None;
    }
    if is_on_length || case.facts.is_empty() {
        return measured.into_iter().next();
    }
    let is_whole = |&premise: &usize| case.last_rules.iter().all(|last| last.fact != premise);
    // There may be no copy at all, and then only the other premise says anything.
    let has_copies = |&premise: &usize| {
        let zones = case.facts[premise].sequent.args().iter();
        zones
            .flat_map(|zone| encoding.members(zone))
            .any(|member| encoding.as_copies(member).is_some())
    };
    (0..case.premise_count()).filter(is_whole).min_by_key(has_copies).map(Split::Fact)
}

fn shape_split(case: &Case, var: Var) -> Option<Split> {
    let variable = case.names.get(var.id).filter(|variable| variable.sort > Sort::Atom)?;
    Some(Split::Shape(var, variable.clone()))
}

/// Whether some fact has this many copies of a formula and no further one.
fn may_have_no_copy(encoding: &Encoding, case: &Case, count: Var) -> bool {
    case.facts.iter().flat_map(|fact| fact.sequent.args()).any(|zone| {
        let members = encoding.members(zone);
        let mut copies = members.iter().filter_map(|member| encoding.as_copies(member));
        copies.any(|(formula, own)| own.as_frozen() == Some(count) && !members.contains(formula))
    })
}

/// The counts, the optional contexts and the variables of the measured formula.
fn worth_splitting(encoding: &Encoding, case: &Case) -> Vec<Split> {
    let is_measured = |var: Var| {
        let mut found = false;
        case.size.term().for_each_frozen(|other| found |= other == var);
        found
    };
    let splits = case.names.iter().filter_map(|(id, variable)| {
        let var = Var::new(id, encoding.sort(variable.sort));
        let is_worth = match variable.sort {
            Sort::Count => may_have_no_copy(encoding, case, var),
            Sort::Optional => true,
            Sort::Formula => is_measured(var),
            _ => false,
        };
        shape_split(case, var).filter(|_| is_worth)
    });
    splits.collect()
}
