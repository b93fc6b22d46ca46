//! Rules read upwards: the ways in which one gives a sequent, and what each leaves to be chosen.

mod order;
mod values;

use crate::budget::{Budget, DEFAULT_STEPS};
use crate::justify::is_fresh;
use crate::matching::Problem;
use crate::position::{Position, principal};
use crate::{Failure, terms};
use lf_kernel::{Calculus, Claim, Formula, Item, Sequent, Substitution, Variable, View};
use lf_logic::{Error, Logic};
use std::cell::RefCell;

/// The ways that are listed for one rule.
const MOST_MOVES: usize = 300;

/// The ways in which a rule or claim gives a sequent. No two have the same premises.
#[derive(Debug)]
#[non_exhaustive]
pub struct Moves<'a> {
    /// The first few hundred.
    pub moves: Vec<Move<'a>>,
    /// Whether there are more.
    pub are_more: bool,
    /// Whether the rule has a principal formula, as cut and exchange have not.
    pub has_principal: bool,
}

/// An instance of a conclusion. What remains is to divide its multisets, and to give values to the
/// variables that only the premises have.
#[derive(Clone, Debug)]
pub struct Move<'a> {
    logic: &'a Logic,
    schema: &'a Claim,
    goal: &'a Sequent,
    instance: Substitution,
    /// Each member of a multiset that has several contexts in the conclusion.
    members: Vec<Share>,
}

/// A member of a multiset, and the contexts that it may go to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Share {
    /// The member.
    pub member: Formula,
    /// The contexts, such as `Gamma` and `Delta`. It goes to the first unless told otherwise.
    pub contexts: Vec<Item>,
}

impl<'a> Moves<'a> {
    /// With a position, a rule that has principal formulas must have one of them there.
    pub fn of(
        logic: &'a Logic,
        schema: &'a Claim,
        goal: &'a Sequent,
        position: Option<&Position>,
    ) -> Result<Moves<'a>, Failure> {
        let principal = principal(schema);
        let problem = || Problem::new(logic.calculus()).dividing_once();
        let mut problems = Vec::new();
        match position.filter(|_| !principal.is_empty()) {
            // The mark tells the chosen occurrence from others of the same formula.
            Some(position) => {
                for (own, theirs) in principal
                    .iter()
                    .flat_map(|own| position.outwards().map(move |theirs| (own, theirs)))
                {
                    let (mut problem, mut pattern, mut target) =
                        (problem(), schema.conclusion.clone(), goal.clone());
                    problem.members(&Item::Formula(own.term(&pattern)), vec![theirs.term(goal)]);
                    own.put_mark(&mut pattern);
                    theirs.put_mark(&mut target);
                    problem.sequent(&pattern, &target);
                    problems.push(problem);
                }
            }
            None => {
                problems.push(problem());
                problems[0].sequent(&schema.conclusion, goal);
            }
        }
        let (found, mut budget) = (RefCell::new(Vec::new()), Budget::new(DEFAULT_STEPS));
        let record = |instance: Substitution| {
            let mut found = found.borrow_mut();
            let new = Move::new(logic, schema, goal, instance);
            if let Ok(premises) = new.premises(&[], &[])
                && found.iter().all(|(_, known)| *known != premises)
            {
                found.push((new, premises));
            }
            (found.len() > MOST_MOVES).then(Substitution::default)
        };
        for problem in problems {
            problem.solve(&mut budget, &record)?;
        }
        let found = found.into_inner();
        let are_more = found.len() > MOST_MOVES;
        let moves = found.into_iter().take(MOST_MOVES).map(|(own, _)| own).collect();
        Ok(Moves { moves, are_more, has_principal: !principal.is_empty() })
    }
}

/// The contexts of each multiset that has several.
fn rival_contexts(conclusion: &Sequent) -> Vec<Vec<Item>> {
    let mut multisets = conclusion.0.clone();
    let mut pending: Vec<&Formula> = conclusion.items().filter_map(Item::term).collect();
    while let Some(term) = pending.pop() {
        multisets.extend(term.members().filter(|_| matches!(term.view(), View::Multiset(_))));
        pending.extend(term.parts().iter().rev());
    }
    multisets.iter_mut().for_each(|items| items.retain(|item| item.collector().is_some()));
    multisets.retain(|contexts| contexts.len() > 1);
    multisets
}

impl<'a> Move<'a> {
    fn new(
        logic: &'a Logic,
        schema: &'a Claim,
        goal: &'a Sequent,
        mut instance: Substitution,
    ) -> Self {
        let calculus = logic.calculus();
        terms::complete(calculus, &mut instance, &Sequent::variables([&schema.conclusion]));
        let (problem, mut members) = (Problem::new(calculus), Vec::new());
        for mut rivals in rival_contexts(&schema.conclusion) {
            let held = instance.items(calculus, &rivals);
            for context in &mut rivals {
                if let Item::Copies { formula, .. } = context {
                    *formula = instance.formula(calculus, formula);
                }
            }
            // A member is rather kept than dropped, as in `Sigma, []Gamma |- []A` from `Gamma |- A`.
            rivals.sort_by_key(|context| !is_kept(schema, context));
            members.extend(held.iter().map(Item::to_member).map(|member| {
                let fit = rivals.iter().filter(|context| problem.held(context, &member).is_some());
                Share { contexts: fit.cloned().collect(), member }
            }));
        }
        let mut new = Move { logic, schema, goal, instance, members };
        if new.divided(&[]).is_err() {
            new.start_from_instance();
        }
        new
    }

    /// Puts first the context that the instance has each member in, which is known to fit.
    fn start_from_instance(&mut self) {
        let calculus = self.calculus();
        let rivals = rival_contexts(&self.schema.conclusion).concat();
        let owners = rivals.iter().flat_map(|context| {
            let held = self.instance.items(calculus, std::slice::from_ref(context));
            std::iter::repeat_n(context.collector(), held.len())
        });
        for (share, owner) in self.members.iter_mut().zip(owners) {
            share.contexts.sort_by_key(|context| context.collector() != owner);
        }
    }

    fn calculus(&self) -> &'a Calculus {
        self.logic.calculus()
    }

    fn eigenvariables(&self) -> &'a [Variable] {
        let is_rule = |rule: &lf_kernel::Rule| rule.as_claim() == *self.schema;
        match self.calculus().rule(&self.schema.name).is_ok_and(is_rule) {
            true => self.calculus().eigenvariables(&self.schema.name),
            false => &[],
        }
    }

    /// The members that are to be divided among contexts. Where no premise could tell which context
    /// has a member, it has just one.
    pub fn shares(&self) -> Vec<Share> {
        let usual = self.premises(&[], &[]).ok();
        let mut shares = self.members.clone();
        for (at, share) in shares.iter_mut().enumerate() {
            let differs = |other| {
                let choices = [vec![0; at], vec![other]].concat();
                self.premises(&choices, &[]).ok() != usual
            };
            if !(1..share.contexts.len()).any(differs) {
                share.contexts.truncate(1);
            }
        }
        shares
    }

    /// The variables that only the premises have, such as a witness or a cut formula. Eigenvariables
    /// are not among them: they get new names.
    pub fn unknowns(&self) -> Vec<Variable> {
        let variables = Sequent::variables(&self.schema.premises).into_iter();
        variables
            .filter(|own| {
                !self.instance.0.contains_key(own) && !self.eigenvariables().contains(own)
            })
            .collect()
    }

    /// The terms in the sequent that an unknown could stand for.
    pub fn candidates(&self, unknown: &Variable) -> Vec<Formula> {
        values::candidates(self.calculus(), self.goal, unknown)
    }

    /// The premises, given the position of a context for each of the [shares](Self::shares), and the
    /// text of each of the [unknowns](Self::unknowns). An unknown that has no text stays a variable.
    pub fn premises(
        &self,
        choices: &[usize],
        texts: &[Option<&str>],
    ) -> Result<Vec<Sequent>, Error> {
        let calculus = self.calculus();
        let mut instance = self.divided(choices)?;
        for (unknown, text) in self.unknowns().into_iter().zip(texts) {
            if let Some(text) = text {
                let value = values::read(self.logic, self.schema, &unknown, text)?;
                instance.0.insert(unknown, value);
            }
        }
        terms::complete(calculus, &mut instance, self.eigenvariables());
        if !self.eigenvariables().iter().all(|name| is_fresh(&instance, name)) {
            return Err(Error::new(format!("`{}` needs a fresh name", self.schema.name)));
        }
        let premise = |schema| order::like(&instance.sequent(calculus, schema), self.goal);
        Ok(self.schema.premises.iter().map(premise).collect())
    }

    fn divided(&self, choices: &[usize]) -> Result<Substitution, Error> {
        if self.members.is_empty() {
            return Ok(self.instance.clone());
        }
        let mut known = self.instance.clone();
        for context in self.members.iter().flat_map(|share| &share.contexts) {
            known.0.retain(|variable, _| Some(variable) != context.collector());
        }
        let mut problem = Problem::new(self.calculus()).knowing(known);
        let mut members = self.members.iter().enumerate();
        for rivals in rival_contexts(&self.schema.conclusion) {
            let count = self.instance.items(self.calculus(), &rivals).len();
            let here: Vec<_> = members.by_ref().take(count).collect();
            for context in &rivals {
                let taken = here.iter().filter(|(at, share)| {
                    let chosen = share.contexts.get(choices.get(*at).copied().unwrap_or(0));
                    chosen.and_then(Item::collector) == context.collector()
                });
                problem.members(context, taken.map(|(_, share)| share.member.clone()).collect());
            }
        }
        problem.sequent(&self.schema.conclusion, self.goal);
        let solved = problem.solve(&mut Budget::new(DEFAULT_STEPS), &Some);
        solved.map_err(|failure| failure.error().clone())?.ok_or_else(|| {
            Error::new(format!("`{}` cannot divide the sequent in this way", self.schema.name))
        })
    }
}

fn is_kept(schema: &Claim, context: &Item) -> bool {
    let has = |variable| schema.premises.iter().any(|premise| premise.mentions(variable));
    context.collector().is_some_and(has)
}
