//! A tree of cases, grown where a case does not close and kept from one attempt to the next.

use super::case::{Case, Given};
use super::case_search::{CaseSearch, Failure};
use super::effort::{Effort, Limits};
use super::limits;
use super::size::Size;
use super::split::Branch;
use super::toolkit::Toolkit;
use lf_kernel::{Category, Membership, Sequent};
use lf_kernel::{Claim, Measure, Name, Proof, Reason, RuleCase, ShapeCase, Sort, Step, Variable};
use lf_logic::Encoding;
use rayon::prelude::*;
use rw_core::{Term, Var};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A case and what has become of it. Clones share their finished parts.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    branch: Arc<Branch>,
    state: State,
    /// How the last search for a derivation of this case ended, if it failed.
    failure: Failure,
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
    /// Whether this formula is in this zone of the goal.
    Member(usize, Term),
}

impl Tree {
    pub(crate) fn new(encoding: &Encoding, claim: &Claim, measure: &Measure) -> Tree {
        let case = Case::root(encoding, claim, measure);
        Tree::leaf(Branch { case, instance: lf_kernel::Substitution::default(), rule: None })
    }

    fn leaf(branch: Branch) -> Tree {
        Tree { branch: Arc::new(branch), state: State::Open, failure: Failure::default() }
    }

    /// Works on the cases that are open, and says whether none is left.
    pub(crate) fn grow(&mut self, toolkit: &Toolkit, limits: Limits) -> bool {
        if self.branch.case.premise_count() > limits::PREMISES {
            self.state =
                State::Stuck(format!("the claim has more than {} premises", limits::PREMISES));
            return false;
        }
        self.work(toolkit, limits, 0, false)
    }

    /// `had_routine` says that this toolkit has already made a routine attempt at the case and all below it.
    fn work(
        &mut self,
        toolkit: &Toolkit,
        limits: Limits,
        shapes: usize,
        mut had_routine: bool,
    ) -> bool {
        if self.is_complete() {
            return true;
        }
        let branch = self.branch.clone();
        let split = next_split(toolkit.encoding, &branch.case, shapes);
        let is_last_chance = split.is_none() || matches!(self.state, State::Stuck(_));
        let is_new = is_last_chance || !had_routine || limits.effort == Effort::High;
        if is_new && self.close(toolkit, limits, is_last_chance) {
            return true;
        }
        if limits.is_late() {
            return false;
        }
        let Some(split) = split else {
            return match limits.effort {
                Effort::Routine => false,
                Effort::Low => self.try_splits(
                    missing_members(toolkit.encoding, &branch.case),
                    toolkit,
                    limits,
                    shapes,
                ),
                Effort::High => {
                    self.try_splits(worth_splitting(toolkit, &branch.case), toolkit, limits, shapes)
                }
            };
        };
        if matches!(self.state, State::Open) {
            self.divide(toolkit, split);
            had_routine = !limits.persists;
            if had_routine && self.work_on_children(toolkit, limits.routine(), shapes, false) {
                return true;
            }
        }
        match self.state {
            State::Stuck(_) => !is_last_chance && self.close(toolkit, limits, true),
            _ => self.work_on_children(toolkit, limits, shapes, had_routine),
        }
    }

    fn close(&mut self, toolkit: &Toolkit, limits: Limits, is_last_chance: bool) -> bool {
        let case = &self.branch.case;
        match CaseSearch::close(toolkit, case, limits, is_last_chance) {
            Ok(steps) => self.state = State::Closed(Arc::new(steps)),
            Err(failure) => self.failure = failure,
        }
        matches!(self.state, State::Closed(_))
    }

    fn divide(&mut self, toolkit: &Toolkit, split: Split) {
        let branches = match &split {
            Split::Fact(fact) => self.branch.case.split_fact(toolkit, *fact),
            Split::Shape(var, _) => Ok(self.branch.case.split_variable(toolkit.encoding, *var)),
            Split::Member(zone, formula) => {
                self.branch.case.split_member(toolkit.encoding, *zone, formula)
            }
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
        had_routine: bool,
    ) -> bool {
        let State::Split(split, children) = &mut self.state else { return false };
        let shapes = shapes + usize::from(!matches!(split, Split::Fact(_)));
        let work = |child: &mut Tree| child.work(toolkit, limits, shapes, had_routine);
        match limits.persists {
            true => children.par_iter_mut().map(work).reduce(|| true, |a, b| a && b),
            // In order, so that the cases that are tried do not depend on the number of threads.
            false => children.iter_mut().all(work),
        }
    }

    /// Tries splits that no induction calls for. Each is undone unless it closes the case, so that
    /// users see the case that they would have reached by hand.
    fn try_splits(
        &mut self,
        splits: Vec<Split>,
        toolkit: &Toolkit,
        limits: Limits,
        shapes: usize,
    ) -> bool {
        let branch = self.branch.clone();
        shapes < limits::SHAPE_DEPTH
            && splits.into_iter().any(|split| {
                let mut trial = Tree {
                    branch: branch.clone(),
                    state: State::Open,
                    failure: Failure::default(),
                };
                // A split count is not worth splitting again, so only those cases can afford to nest.
                let is_count =
                    matches!(&split, Split::Shape(_, variable) if variable.sort == Sort::Count);
                let shapes = if is_count { shapes } else { limits::SHAPE_DEPTH };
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

    /// Opens the cases that mention one of these hypotheses again, and says whether there were any.
    pub(crate) fn reopen(&mut self, names: &[Name]) -> bool {
        let mentions =
            |step: &Step| matches!(&step.reason, Reason::Lemma(name) if names.contains(name));
        match &mut self.state {
            State::Closed(steps) if steps.iter().any(mentions) => {
                self.state = State::Open;
                true
            }
            State::Split(_, children) => {
                children.iter_mut().fold(false, |any, child| child.reopen(names) | any)
            }
            _ => false,
        }
    }

    /// The proof without a lemma, if each case that cites it closes again as it stands, and
    /// the whole gets no longer.
    pub(crate) fn without(&self, lemma: &Name, toolkit: &Toolkit, limits: Limits) -> Option<Tree> {
        let mut tree = self.clone();
        tree.reopen(std::slice::from_ref(lemma));
        (tree.close_leaves(toolkit, limits) && tree.steps() <= self.steps()).then_some(tree)
    }

    fn steps(&self) -> usize {
        let mut count = 0;
        self.for_each_leaf(&mut |leaf| {
            if let State::Closed(steps) = leaf {
                count += steps.len();
            }
        });
        count
    }

    fn close_leaves(&mut self, toolkit: &Toolkit, limits: Limits) -> bool {
        match &mut self.state {
            State::Closed(_) => true,
            State::Split(_, children) => {
                children.iter_mut().all(|child| child.close_leaves(toolkit, limits))
            }
            State::Open | State::Stuck(_) => self.close(toolkit, limits, true),
        }
    }

    /// The last rules and the goal of each open case, and how the search for it ended.
    pub(crate) fn failures(&self, encoding: &Encoding) -> Vec<(Vec<Name>, Sequent, Failure)> {
        let case = &self.branch.case;
        match &self.state {
            State::Closed(_) => Vec::new(),
            State::Split(_, children) => {
                children.iter().flat_map(|own| own.failures(encoding)).collect()
            }
            State::Open | State::Stuck(_) => {
                let rules = case
                    .last_rules
                    .iter()
                    .map(|last| encoding.calculus().rules()[last.rule].name.clone());
                vec![(
                    rules.collect(),
                    encoding.decode_sequent(&case.goal, &case.names),
                    self.failure,
                )]
            }
        }
    }

    /// The cases that stand in the way, each as its facts that are not split and its goal: those with
    /// several open cases below them, and then those that are open.
    pub(crate) fn obstacles(&self, encoding: &Encoding) -> Vec<(Vec<Sequent>, Sequent)> {
        let (case, count) = (&self.branch.case, self.open_cases());
        let children = if let State::Split(Split::Fact(_), children) = &self.state {
            &children[..]
        } else {
            &[]
        };
        let mut found = Vec::new();
        if !case.last_rules.is_empty() && (count > 1 || count == 1 && children.is_empty()) {
            let is_whole = |at: &usize| case.last_rules.iter().all(|last| last.fact != *at);
            let mut facts: Vec<&Given> =
                (0..case.facts.len()).filter(is_whole).map(|at| &case.facts[at]).collect();
            facts.sort_by_key(|fact| fact.premise);
            let decode = |sequent| encoding.decode_sequent(sequent, &case.names);
            found.push((
                facts.iter().map(|fact| decode(&fact.sequent)).collect(),
                decode(&case.goal),
            ));
        }
        // Where most cases below are open, the fault is here.
        if found.is_empty() || 2 * count <= children.len() {
            let mut children: Vec<&Tree> = children.iter().collect();
            children.sort_by_key(|child| std::cmp::Reverse(child.open_cases()));
            found.extend(children.into_iter().flat_map(|child| child.obstacles(encoding)));
        }
        found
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

    pub(crate) fn into_proof(self, encoding: &Encoding) -> Proof {
        let (split, children) = match self.state {
            State::Open | State::Stuck(_) => return Proof::Open,
            State::Closed(steps) => return Proof::Steps(Arc::unwrap_or_clone(steps)),
            State::Split(split, children) => (split, children),
        };
        let cases = children.into_iter().map(|child| {
            let branch = child.branch.clone();
            let proof = child.into_proof(encoding);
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
            Split::Member(zone, formula) => {
                let formula = encoding.decode_formula(&formula, &self.branch.case.names);
                let mut present: Vec<_> =
                    cases.map(|(instance, _, proof)| ShapeCase { instance, proof }).collect();
                let absent =
                    present.pop().map(|absent| Membership::new(zone, formula, present, absent));
                absent.map_or(Proof::Open, |cases| Proof::ByMembership(Box::new(cases)))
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
    let length = case.size.length();
    length
        .unwrap_or(case.size.first.term())
        .for_each_frozen(|var| measured.extend(shape_split(case, var)));
    let is_on_length = length.is_some() && !measured.is_empty();
    if shapes > 0 {
        return None;
    }
    if is_on_length || case.facts.is_empty() {
        return measured.into_iter().next();
    }
    let is_whole = |&premise: &usize| case.last_rules.iter().all(|last| last.fact != premise);
    // There may be no copy at all, and then only the other premise says anything.
    let has_copies = |&premise: &usize| {
        let mut found = false;
        let sequent = &case.facts[premise].sequent;
        encoding.for_each_member(sequent, &mut |_, member| {
            found |= encoding.as_copies(member).is_some()
        });
        found
    };
    (0..case.premise_count()).filter(is_whole).min_by_key(has_copies).map(Split::Fact)
}

fn shape_split(case: &Case, var: Var) -> Option<Split> {
    let variable = case.names.get(var.id).filter(|variable| variable.sort > Sort::Atom)?;
    let has_shapes =
        !matches!(variable.category(), Category::Name | Category::Hole | Category::Abstraction(_));
    has_shapes.then_some(())?;
    Some(Split::Shape(var, variable.clone()))
}

/// Whether some fact has this many copies of a formula and no further one.
fn may_have_no_copy(encoding: &Encoding, case: &Case, count: Var) -> bool {
    case.facts.iter().any(|fact| {
        let mut members = Vec::new();
        encoding.for_each_member(&fact.sequent, &mut |place, member| members.push((place, member)));
        members.iter().any(|&(place, member)| {
            let is_alone = |(formula, own): (&_, &Term)| {
                own.as_frozen() == Some(count) && !members.contains(&(place, formula))
            };
            encoding.as_copies(member).is_some_and(is_alone)
        })
    })
}

/// The subformulas of the goal that the measure may count as missing.
fn missing_members(encoding: &Encoding, case: &Case) -> Vec<Split> {
    let mut splits = Vec::new();
    for size in case.size.all().filter(|_| case.absence.is_none()) {
        let &Size::Missing(_, op, zone) = size else { continue };
        let present = encoding.members(&case.goal.args()[zone]);
        let mut pending = vec![&case.goal];
        while let Some(term) = pending.pop() {
            let is_listed =
                splits.iter().any(|own| matches!(own, Split::Member(_, old) if old == term));
            if term.op() == Some(op)
                && encoding.is_single(term)
                && !present.contains(term)
                && !is_listed
            {
                splits.push(Split::Member(zone, term.clone()));
            }
            pending.extend(term.args());
        }
    }
    splits
}

/// The counts, the optional contexts, the variables of the measured formula, and the members of the
/// goal that a context of some rule could take only in part.
fn worth_splitting(toolkit: &Toolkit, case: &Case) -> Vec<Split> {
    let encoding = toolkit.encoding;
    let is_undecided = |var: Var| {
        let (member, mut is_member) = (Term::frozen(var), false);
        encoding.for_each_member(&case.goal, &mut |_, own| is_member |= *own == member);
        let mut collectors = toolkit.rules.iter().flat_map(|rule| &rule.conclusion.collectors);
        let refuses = |sort| !encoding.signature().leq(var.sort, sort);
        is_member && collectors.any(|own| own.copied.is_none() && refuses(own.var.sort))
    };
    let is_measured = |var: Var| {
        let mut found = false;
        case.size.first.term().for_each_frozen(|other| found |= other == var);
        found
    };
    let splits = case.names.iter().filter_map(|(id, variable)| {
        let var = encoding.var(id, variable);
        let is_worth = match variable.sort {
            Sort::Count => may_have_no_copy(encoding, case, var),
            Sort::Optional => true,
            Sort::Formula => is_measured(var) || !encoding.is_flat() && is_undecided(var),
            _ => false,
        };
        shape_split(case, var).filter(|_| is_worth)
    });
    splits.chain(missing_members(encoding, case)).collect()
}
