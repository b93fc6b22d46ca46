//! What is known at a node of a tree of cases, and whether the cases of a node are exhaustive.

use crate::error::{Result, ensure, reject};
use crate::matching::is_instance;
use crate::measure::Size;
use crate::unification::{renamed_apart, unifiers};
use crate::{Calculus, Claim, Formula, Item, Measure, Rule, RuleCase, Sequent, ShapeCase};
use crate::{Shape, Sort, Substitution, Value, Variable};
use std::collections::BTreeSet;

/// A sequent with a derivation of height at most `h_premise - depth`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fact {
    /// What is derivable.
    pub sequent: Sequent,
    /// The premise of the claim in whose derivation it stands.
    pub premise: usize,
    /// How many rules above that premise it stands.
    pub depth: usize,
}

/// The facts and the goal of a case.
#[derive(Clone, Debug)]
pub struct Situation {
    /// The premises of the claim, then the premises of each rule that a case has uncovered.
    pub facts: Vec<Fact>,
    /// The conclusion of the claim.
    pub goal: Sequent,
    pub(crate) size: Size,
}

impl Situation {
    /// The root of the proof of a claim.
    pub fn new(claim: &Claim, measure: &Measure) -> Situation {
        let fact = |(sequent, premise)| Fact { sequent, premise, depth: 0 };
        let facts = claim.premises.iter().cloned().zip(0..).map(fact).collect();
        Situation { facts, goal: claim.conclusion.clone(), size: Size::of(measure) }
    }

    /// The situation with its variables replaced, as in a case on a shape.
    pub fn instance(&self, calculus: &Calculus, instance: &Substitution) -> Result<Situation> {
        instance.check_sorts()?;
        // Nested cases multiply sizes, so that a short certificate could describe a huge situation.
        let values = Sequent(instance.image(calculus, instance.0.keys()));
        let growth = self.bulk().saturating_mul(bulk(values.items()));
        ensure!(growth <= MAX_BULK, "a case is too large");
        let fact =
            |fact: &Fact| Fact { sequent: instance.sequent(calculus, &fact.sequent), ..*fact };
        let next = Situation {
            facts: self.facts.iter().map(fact).collect(),
            goal: instance.sequent(calculus, &self.goal),
            size: self.size.instance(calculus, instance),
        };
        ensure!(next.bulk() <= MAX_BULK, "a case is too large");
        Ok(next)
    }

    /// The situation in a case on the last rule of a fact. The rule's premises are new facts.
    pub fn above(&self, calculus: &Calculus, fact: usize, case: &RuleCase) -> Result<Situation> {
        let rule = calculus.rule(&case.rule)?;
        case.rule_instance.check_sorts()?;
        let mut next = self.instance(calculus, &case.instance)?;
        let Fact { sequent, premise, depth } = next.fact(fact)?.clone();
        let concluded = case.rule_instance.sequent(calculus, &rule.conclusion);
        ensure!(concluded == sequent, "the rule does not conclude the fact");
        for schema in &rule.premises {
            let sequent = case.rule_instance.sequent(calculus, schema);
            next.facts.push(Fact { sequent, premise, depth: depth + 1 });
        }
        Ok(next)
    }

    pub(crate) fn fact(&self, at: usize) -> Result<&Fact> {
        let Some(fact) = self.facts.get(at) else { reject!("there is no fact {at}") };
        Ok(fact)
    }

    /// A lower bound for the height of each premise: every derivation has height at least 1.
    pub(crate) fn least_heights(&self) -> Vec<i64> {
        let mut least = vec![1; self.facts.iter().filter(|fact| fact.depth == 0).count()];
        for fact in &self.facts {
            if let Some(least) = least.get_mut(fact.premise) {
                *least = (1 + fact.depth as i64).max(*least);
            }
        }
        least
    }

    pub(crate) fn variables(&self) -> BTreeSet<Variable> {
        Sequent::variables(self.sequents().chain([&self.size.as_sequent()]))
    }

    fn sequents(&self) -> impl Iterator<Item = &Sequent> {
        self.facts.iter().map(|fact| &fact.sequent).chain([&self.goal])
    }

    fn bulk(&self) -> usize {
        bulk(self.sequents().chain([&self.size.as_sequent()]).flat_map(Sequent::items))
    }
}

const MAX_BULK: usize = 2_000_000;

/// The number of symbols, or some number above [`MAX_BULK`].
fn bulk<'a>(items: impl Iterator<Item = &'a Item>) -> usize {
    let (mut count, mut pending) = (1, Vec::new());
    items.for_each(|item| match item {
        Item::Formula(formula) | Item::Copies { formula, .. } => pending.push(formula),
        Item::Context { prefix, .. } => count += 1 + prefix.len(),
    });
    while let Some(formula) = pending.pop().filter(|_| count <= MAX_BULK) {
        count += 1;
        if let Shape::Apply { arguments, .. } = formula.shape() {
            pending.extend(arguments);
        }
    }
    count
}

/// Checks that each way in which `rule` concludes `fact`, and that `needs_case` selects, is an
/// instance of one of the cases, on the variables of the situation and those of the rule.
pub(crate) fn check_rule_covered(
    calculus: &Calculus,
    (fact, variables): (&Sequent, &BTreeSet<Variable>),
    rule: &Rule,
    cases: &[RuleCase],
    needs_case: impl Fn(&Rule, &Substitution) -> bool,
) -> Result {
    let apart = renamed_apart(calculus, rule)?;
    let unifiers = unifiers(calculus, [fact, &apart.conclusion])?;
    if unifiers.is_empty() {
        return Ok(());
    }
    let image =
        |own: &Substitution, of_rule: &Substitution, rule_variables: &BTreeSet<Variable>| {
            let mut zones = own.image(calculus, variables);
            zones.extend(of_rule.image(calculus, rule_variables));
            Sequent(zones)
        };
    let [written, renamed] = [rule, &apart].map(|rule| Sequent::variables(rule.sequents()));
    let cases = cases.iter().filter(|case| case.rule == rule.name);
    let offered: Vec<Sequent> =
        cases.map(|case| image(&case.instance, &case.rule_instance, &written)).collect();
    for unifier in unifiers.iter().filter(|unifier| needs_case(&apart, unifier)) {
        let covered = any_covers(calculus, &offered, &image(unifier, unifier, &renamed))?;
        ensure!(covered, "a case of the rule `{}` is missing", rule.name);
    }
    Ok(())
}

/// Checks that each shape of `split` is an instance of one of the cases.
pub(crate) fn check_shapes_covered(
    calculus: &Calculus,
    situation: &Situation,
    split: &Variable,
    cases: &[ShapeCase],
) -> Result {
    let fresh = |sort, serial| Variable { sort, name: split.name.clone(), serial };
    let one = fresh(Sort::Formula, 1).as_item();
    let shapes: Vec<Value> = match split.sort {
        Sort::Letter | Sort::Atom => reject!("an atom has no cases"),
        Sort::Formula => {
            let compounds = calculus.connectives().iter().map(|connective| {
                let parts = (1..).take(connective.arity).map(|n| fresh(Sort::Formula, n).into());
                Formula::apply(connective.symbol.clone(), parts.collect())
            });
            compounds.chain([fresh(Sort::Atom, 1).into()]).map(Value::Formula).collect()
        }
        Sort::Optional => vec![Value::Context(Vec::new()), Value::Context(vec![one])],
        Sort::Context | Sort::Count => vec![
            Value::holding(split, Vec::new())?,
            Value::holding(split, vec![one, fresh(split.sort, 1).as_item()])?,
        ],
    };
    let variables = situation.variables();
    let image = |instance: &Substitution| Sequent(instance.image(calculus, &variables));
    let offered: Vec<Sequent> = cases.iter().map(|case| image(&case.instance)).collect();
    for shape in shapes {
        let needed = image(&Substitution([(split.clone(), shape)].into()));
        ensure!(any_covers(calculus, &offered, &needed)?, "a case of `{}` is missing", split.name);
    }
    Ok(())
}

pub(crate) fn any_covers<'a>(
    calculus: &Calculus,
    patterns: impl IntoIterator<Item = &'a Sequent>,
    target: &Sequent,
) -> Result<bool> {
    let covers = |found: bool, pattern| Ok(found || is_instance(calculus, pattern, target)?);
    patterns.into_iter().try_fold(false, covers)
}
