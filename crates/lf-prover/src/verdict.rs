//! From what the searches find to a verdict on the goal.

use crate::Limits;
use crate::budget::Budget;
use crate::general;
use crate::sketch::Workspace;
use crate::strategy::{Attempt, Finding};
use crate::theory::Theory;
use lf_kernel::{
    Calculus, Category, Claim, Formula, Group, Item, Lemma, Measure, Proof, Sequent, Sort, Step,
    Substitution, Theorem, Value, Variable,
};
use lf_report::{GoalVerdict, Stop};
use web_time::Instant;

/// The fuel for a first look at each reading of a goal with context variables.
const GLANCE: u64 = 4_000_000;

pub(crate) struct Question<'a> {
    pub(crate) calculus: &'a Calculus,
    pub(crate) lemmas: &'a [Lemma],
    pub(crate) goal: &'a Sequent,
    pub(crate) limits: &'a Limits,
    pub(crate) start: Instant,
}

impl Question<'_> {
    /// Gives `answer` the verdict before the tables are freed, which takes a while.
    pub(crate) fn settle(&self, answer: impl FnOnce(GoalVerdict)) {
        if let Err(error) = self.calculus.check_claim(&self.claim()) {
            return answer(GoalVerdict::Open(Stop::Unsupported(format!(
                "the goal is ill-formed: {error}"
            ))));
        }
        if !self.calculus.grammar().is_flat() {
            return self.settle_any_shape(answer);
        }
        let theory = Theory::new(self.calculus, self.lemmas);
        let mut attempt = self.attempt(&theory, self.goal);
        let atom = |variable: &Variable| (variable.clone(), Value::Formula(new_atom(variable)));
        let atoms = Substitution(attempt.formula_variables().map(atom).collect());
        if !atoms.0.is_empty() {
            let on_atoms = atoms.sequent(self.calculus, self.goal);
            return answer(self.verdict(self.schematic(&theory, &on_atoms)));
        }
        if self.goal.items().any(|item| item.collector().is_some()) {
            return answer(self.verdict(self.schematic(&theory, self.goal)));
        }
        answer(self.verdict(attempt.run(u64::MAX)));
    }

    /// A goal with variables is proved with them left opaque, and refuted by an instance.
    fn settle_any_shape(&self, answer: impl FnOnce(GoalVerdict)) {
        let mut answer = Some(answer);
        let mut search = |goal: &Sequent, most, read: &dyn Fn(Finding) -> Option<Finding>| {
            if answer.is_some() {
                let budget = (Budget::new(self.limits, self.start), most);
                let known = (self.calculus, self.lemmas);
                general::search(known, goal, self.limits.depth, budget, &mut |finding| {
                    if let Some((finding, answer)) =
                        read(finding).and_then(|own| Some((own, answer.take()?)))
                    {
                        answer(self.verdict(finding));
                    }
                });
            }
        };
        let variables = Sequent::variables([self.goal]);
        if variables.is_empty() {
            return search(self.goal, u64::MAX, &Some);
        }
        let values = variables.iter().filter_map(|own| Some((own.clone(), least_value(own)?)));
        let instance = Substitution(values.collect()).sequent(self.calculus, self.goal);
        let claim = Claim { conclusion: instance.clone(), ..self.claim() };
        if Sequent::variables([&instance]).is_empty() && self.calculus.check_claim(&claim).is_ok() {
            search(&instance, GLANCE, &|own| matches!(own, Finding::Exhausted(_)).then_some(own));
        }
        search(self.goal, u64::MAX, &|finding| match finding {
            Finding::Exhausted(_) => Some(Finding::Open(no_one_derivation())),
            finding => Some(finding),
        });
    }

    fn attempt<'a>(&self, theory: &'a Theory, goal: &Sequent) -> Attempt<'a> {
        let space = Workspace::new(theory, Budget::new(self.limits, self.start));
        Attempt::new(space, goal, self.limits.depth)
    }

    /// A goal with variables is proved with them left opaque. It is refuted by an instance of
    /// `on_atoms`, which has atoms for its formula variables.
    fn schematic(&self, theory: &Theory, on_atoms: &Sequent) -> Finding {
        let mut stop = Stop::Bounds;
        for most in [GLANCE, u64::MAX] {
            stop = match self.attempt(theory, self.goal).run(most) {
                Finding::Derivation(steps) => return Finding::Derivation(steps),
                Finding::Open(stop) => stop,
                Finding::Exhausted(_) => no_one_derivation(),
            };
            for is_empty in [true, false] {
                let finding = self.attempt(theory, &instance(on_atoms, is_empty)).run(most);
                if let Finding::Exhausted(_) = finding {
                    return finding;
                }
            }
        }
        Finding::Open(stop)
    }

    fn claim(&self) -> Claim {
        let mut name = String::from("goal");
        while self.lemmas.iter().any(|lemma| *lemma.claim().name == name) {
            name.push('\'');
        }
        let conclusion = self.goal.clone();
        Claim { name: name.into(), premises: Vec::new(), conclusion, height_preserving: false }
    }

    fn verdict(&self, finding: Finding) -> GoalVerdict {
        match finding {
            Finding::Derivation(steps) => self.check(steps),
            Finding::Exhausted(lemmas) => GoalVerdict::Exhausted(lemmas),
            Finding::Open(stop) => GoalVerdict::Open(stop),
        }
    }

    fn check(&self, steps: Vec<Step>) -> GoalVerdict {
        tracing::debug!(steps = steps.len(), elapsed = ?self.start.elapsed(), "checking a derivation");
        let theorem =
            Theorem { claim: self.claim(), measure: Measure::Heights, proof: Proof::Steps(steps) };
        let group = Group { weights: Default::default(), theorems: vec![theorem] };
        match lf_kernel::prove(self.calculus, self.lemmas, group) {
            Ok(mut proved) => GoalVerdict::Proved(proved.swap_remove(0)),
            Err(error) => GoalVerdict::Open(Stop::Internal(error.to_string())),
        }
    }
}

fn no_one_derivation() -> Stop {
    let reason = "no one derivation serves for every context, and no instance was refuted";
    Stop::Unsupported(reason.into())
}

/// An empty collection, or a new atom or name.
fn least_value(variable: &Variable) -> Option<Value> {
    match (variable.sort, variable.category()) {
        (Sort::Context | Sort::Optional, _) => Some(Value::Context(Vec::new())),
        (_, Category::Formula) if variable.is_usual() => Some(Value::Formula(new_atom(variable))),
        (_, Category::Name) => {
            let letter = Variable::new(Sort::Letter, format!(" {}", variable.name));
            Some(Value::Formula(letter.within(Category::Name, variable.class()).into()))
        }
        _ => None,
    }
}

/// No text can spell its name.
fn new_atom(variable: &Variable) -> Formula {
    Variable::new(Sort::Letter, format!(" {}", variable.name)).into()
}

/// The goal with nothing for each context and count, or with one member: a new atom, or one copy.
fn instance(goal: &Sequent, is_empty: bool) -> Sequent {
    let member = |item: &Item| match item {
        Item::Formula(_) => Some(item.clone()),
        _ if is_empty => None,
        Item::Copies { formula, .. } => Some(Item::Formula(formula.clone())),
        Item::Context { prefix, variable } => Some(Item::Formula(new_atom(variable).under(prefix))),
    };
    Sequent(goal.0.iter().map(|zone| zone.iter().filter_map(member).collect()).collect())
}
