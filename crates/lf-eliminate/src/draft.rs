//! A derivation whose lines follow from each other, and whose leaves may be open.

use crate::budget::{Budget, DEFAULT_STEPS};
use crate::justify::{Justified, justify};
use crate::machine::Machine;
use crate::{Failure, Library, Outline, outline};
use lf_kernel::{
    Claim, Group, Lemma, Measure, Name, Proof, Proved, Reason, Sequent, Step, Theorem,
};
use lf_logic::{Error, Logic};
use lf_report::{GoalReport, GoalVerdict, Reduction};
use std::collections::BTreeMap;

/// A proof file with the rule or claim of each line found. A leaf that is no axiom is open.
///
/// A draft does not change. An edit gives the text of another proof file, which is read in turn.
#[derive(Clone, Debug)]
pub struct Draft<'a> {
    logic: &'a Logic,
    outline: &'a Outline,
    lines: Vec<Justified>,
}

impl<'a> Draft<'a> {
    /// Checks each line. The library is asked for claims, and for no derivation.
    pub fn read(
        logic: &'a Logic,
        outline: &'a Outline,
        library: &mut dyn Library,
    ) -> Result<Draft<'a>, Failure> {
        Ok(Draft { logic, outline, lines: justify(logic, outline, library)? })
    }

    /// The lines, each after its premises. An open one is a fact.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = &Step> {
        self.lines.iter().map(|line| &line.step)
    }

    /// The kernel's word on the derivation as it stands, with its claims as lemmas. There is none
    /// while a leaf is open.
    pub fn checked(&self) -> Result<Option<GoalReport>, Failure> {
        if self.lines.iter().any(Justified::is_open) {
            return Ok(None);
        }
        let proofs = self.lines.iter().filter_map(|line| line.proof.as_ref());
        let named: BTreeMap<_, _> = proofs.map(|own| (&own.theorem().claim.name, own)).collect();
        let lemmas: Vec<_> = named.into_values().cloned().map(Lemma::Proved).collect();
        self.check(self.steps().cloned().collect(), &lemmas).map(Some)
    }

    /// The whole derivation after the first so many reductions. The first step that is still by a
    /// claim is the next to be reduced. No leaf may be open.
    pub fn after(&self, reductions: usize) -> Result<Vec<Step>, Failure> {
        Ok(self.reduce(DEFAULT_STEPS, reductions)?.0)
    }

    /// The proof file in which a step is by this rule or claim, from open premises.
    pub fn with_inference(
        &self,
        at: usize,
        name: &Name,
        premises: Vec<Sequent>,
    ) -> Result<String, Error> {
        let mut steps: Vec<Step> = premises.into_iter().map(open).collect();
        let (reason, premises) = (Reason::Rule(name.clone()), (0..steps.len()).collect());
        steps.push(Step { reason, premises, ..open(self.lines[at].step.sequent.clone()) });
        self.with_branches(vec![(at, steps)])
    }

    /// The proof file in which nothing stands above a step.
    pub fn reopened(&self, at: usize) -> Result<String, Error> {
        self.with_branches(vec![(at, vec![open(self.lines[at].step.sequent.clone())])])
    }

    /// The proof file with these derivations of some of its steps, each written by the rules alone.
    pub fn with_derivations(&self, derivations: &[(usize, Proved)]) -> Result<String, Failure> {
        let mut branches = Vec::new();
        for (at, proved) in derivations {
            let budget = Budget::new(DEFAULT_STEPS);
            let mut machine = Machine::new(self.logic.calculus(), budget, usize::MAX);
            let last = machine.derive(open(self.lines[*at].step.sequent.clone()), Some(proved))?;
            branches.push((*at, machine.finish(last).0));
        }
        self.with_branches(branches).map_err(Failure::Open)
    }

    fn with_branches(&self, branches: Vec<(usize, Vec<Step>)>) -> Result<String, Error> {
        let mut branches: BTreeMap<usize, Vec<Step>> = branches.into_iter().collect();
        let (mut steps, mut moved) = (Vec::<Step>::new(), Vec::new());
        for (at, step) in self.steps().enumerate() {
            let start = steps.len();
            match branches.remove(&at) {
                Some(branch) => {
                    steps.extend(branch.iter().map(|own| renumbered(own, |above| start + above)));
                }
                None => steps.push(renumbered(step, |above| moved[above])),
            }
            // The members keep the order that the reader knows.
            let last = steps.len() - 1;
            steps[last].sequent = step.sequent.clone();
            moved.push(last);
        }
        outline::write(&self.logic.for_goal(self.outline.goal()), &steps)
    }

    /// Has the library derive each open leaf, and returns them with their lines in the file.
    pub(crate) fn search(
        &mut self,
        library: &mut dyn Library,
    ) -> Result<Vec<(usize, Sequent)>, Failure> {
        let mut searched = Vec::new();
        for (at, line) in self.lines.iter_mut().enumerate().filter(|(_, line)| line.is_open()) {
            let found = library.derivation(&line.step.sequent);
            line.proof = Some(found.map_err(|failure| self.outline.placed(at, failure))?);
            searched.push((self.outline.lines[at].number, line.step.sequent.clone()));
        }
        Ok(searched)
    }

    pub(crate) fn reduce(
        &self,
        most_steps: usize,
        most_reductions: usize,
    ) -> Result<(Vec<Step>, Vec<Reduction>), Failure> {
        let budget = Budget::new(most_steps);
        let mut machine = Machine::new(self.logic.calculus(), budget, most_reductions);
        let mut derived: Vec<usize> = Vec::new();
        for (at, line) in self.lines.iter().enumerate() {
            let step = renumbered(&line.step, |above| derived[above]);
            let made = machine.derive(step, line.proof.as_ref());
            let placed = |failure: Failure| failure.map(|error| self.outline.at_line(at, error));
            derived.push(made.map_err(placed)?);
        }
        Ok(machine.finish(derived[self.lines.len() - 1]))
    }

    /// Has the kernel check a derivation of the conclusion. Without lemmas it accepts only rules.
    pub(crate) fn check(&self, steps: Vec<Step>, lemmas: &[Lemma]) -> Result<GoalReport, Failure> {
        let goal = &self.outline.goal().sequent;
        let mut name = String::from("goal");
        while lemmas.iter().any(|lemma| *lemma.claim().name == name) {
            name.push('\'');
        }
        let (name, conclusion) = (name.into(), goal.clone());
        let claim = Claim { name, premises: Vec::new(), conclusion, height_preserving: false };
        let theorem = Theorem { claim, measure: Measure::Heights, proof: Proof::Steps(steps) };
        let group = Group { weights: Default::default(), theorems: vec![theorem] };
        let proved = lf_kernel::prove(self.logic.calculus(), lemmas, group);
        let proved = proved.map_err(Failure::internal)?.swap_remove(0);
        Ok(GoalReport::new(goal.clone(), GoalVerdict::Proved(proved)))
    }
}

fn open(sequent: Sequent) -> Step {
    Step { sequent, reason: Reason::Fact(0), instance: Default::default(), premises: Vec::new() }
}

fn renumbered(step: &Step, position: impl Fn(usize) -> usize) -> Step {
    Step { premises: step.premises.iter().copied().map(position).collect(), ..step.clone() }
}
