//! Every way in which two sequent schemas have a common instance, by plain enumeration.
//!
//! Each formula of one side is some formula of the other, or a member of one of its collectors
//! (contexts and copies). What remains is one shared part for each pair of collectors. The
//! kernel relies on this being complete; redundant unifiers do no harm.

use crate::error::{Fuel, Result, ensure};
use crate::{
    Calculus, Formula, Item, Name, Rule, Sequent, Shape, Sort, Substitution, Value, Variable,
};
use std::collections::BTreeSet;

/// The rule with variables that occur nowhere outside the kernel. Their order is unchanged.
pub(crate) fn renamed_apart(calculus: &Calculus, rule: &Rule) -> Result<Rule> {
    let mut renaming = Substitution::default();
    for variable in Sequent::variables(rule.sequents()) {
        let value = match (Variable { serial: 1, ..variable.clone() }).as_item() {
            Item::Formula(formula) => Value::Formula(formula),
            collector => Value::holding(&variable, vec![collector])?,
        };
        renaming.0.insert(variable, value);
    }
    let rename = |sequent| renaming.sequent(calculus, sequent);
    let premises = rule.premises.iter().map(rename).collect();
    Ok(Rule { name: rule.name.clone(), premises, conclusion: rename(&rule.conclusion) })
}

/// A complete set of unifiers of two well-formed sequents that share no variable.
pub(crate) fn unifiers(calculus: &Calculus, sides: [&Sequent; 2]) -> Result<Vec<Substitution>> {
    let mut collectors = BTreeSet::new();
    for collector in sides.iter().flat_map(|side| side.items()).filter_map(Item::collector) {
        let linear = collectors.insert(collector) || collector.sort == Sort::Optional;
        ensure!(linear, "cases need `{}` to occur once in the sequent", collector.name);
    }
    let mut search = Search {
        calculus,
        collectors: collectors.into_iter().cloned().collect(),
        bindings: Vec::new(),
        members: Vec::new(),
        serial: 1,
        fuel: Fuel::full(),
        found: Vec::new(),
    };
    search.expand_optionals(sides.map(Sequent::clone))?;
    Ok(search.found)
}

struct Search<'a> {
    calculus: &'a Calculus,
    collectors: Vec<Variable>,
    /// Triangular: a value may mention variables that are bound later.
    bindings: Vec<(Variable, Formula)>,
    /// What has been put into each collector so far.
    members: Vec<(Variable, Item)>,
    serial: u32,
    fuel: Fuel,
    found: Vec<Substitution>,
}

impl Search<'_> {
    fn fresh(&mut self, sort: Sort, name: &Name) -> Variable {
        self.serial += 1;
        Variable { sort, name: name.clone(), serial: self.serial }
    }

    /// Explores one alternative, and undoes what it has bound.
    fn branch(&mut self, explore: impl FnOnce(&mut Self) -> Result) -> Result {
        self.fuel.burn()?;
        let (bindings, members) = (self.bindings.len(), self.members.len());
        explore(self)?;
        self.bindings.truncate(bindings);
        self.members.truncate(members);
        Ok(())
    }

    fn expand_optionals(&mut self, mut sides: [Sequent; 2]) -> Result {
        let collectors = sides.iter().flat_map(Sequent::items).filter_map(Item::collector);
        let Some(optional) = { collectors }.find(|found| found.sort == Sort::Optional).cloned()
        else {
            let size: usize = sides.iter().map(|side| side.items().count()).sum();
            ensure!(size <= 256, "a sequent is too long to split into cases");
            return self.place_formulas(&mut sides);
        };
        let formula = Item::Formula(self.fresh(Sort::Formula, &optional.name).into());
        [Vec::new(), vec![formula]].into_iter().try_for_each(|members| {
            self.branch(|search| {
                search.members.extend(members.first().map(|only| (optional.clone(), only.clone())));
                let expansion = Substitution([(optional.clone(), Value::Context(members))].into());
                let calculus = search.calculus;
                search.expand_optionals(
                    sides.each_ref().map(|side| expansion.sequent(calculus, side)),
                )
            })
        })
    }

    fn place_formulas(&mut self, sides: &mut [Sequent; 2]) -> Result {
        let zones = 0..sides[0].0.len();
        let next = [1, 0].into_iter().find_map(|side| {
            zones.clone().find_map(|zone| {
                sides[side].0[zone].iter().enumerate().find_map(|(at, item)| match item {
                    Item::Formula(formula) => Some((side, zone, at, formula.clone())),
                    _ => None,
                })
            })
        });
        let Some((side, zone, at, formula)) = next else {
            let mut pairs = Vec::new();
            for (lefts, rights) in sides[0].0.iter().zip(&sides[1].0) {
                pairs.extend(lefts.iter().flat_map(|left| rights.iter().map(move |r| [left, r])));
            }
            return self.share_parts(&pairs);
        };
        let placed = sides[side].0[zone].remove(at);
        for position in 0..sides[1 - side].0[zone].len() {
            let partner = sides[1 - side].0[zone][position].clone();
            if sides[1 - side].0[zone][..position].contains(&partner) {
                continue;
            }
            self.branch(|search| {
                let (member, as_written) = search.any_member(&partner);
                if !search.equate(&as_written, &formula)? {
                    return Ok(());
                }
                if let Some(collector) = partner.collector() {
                    search.members.push((collector.clone(), Item::Formula(member)));
                    return search.place_formulas(sides);
                }
                sides[1 - side].0[zone].remove(position);
                search.place_formulas(sides)?;
                sides[1 - side].0[zone].insert(position, partner);
                Ok(())
            })?;
        }
        sides[side].0[zone].insert(at, placed);
        Ok(())
    }

    /// The most general member of an item: as its collector holds it, and as the zone does.
    fn any_member(&mut self, item: &Item) -> (Formula, Formula) {
        match item {
            Item::Formula(formula) | Item::Copies { formula, .. } => {
                (formula.clone(), formula.clone())
            }
            Item::Context { prefix, variable } => {
                let member = Formula::from(self.fresh(Sort::Formula, &variable.name));
                (member.clone(), member.under(prefix))
            }
        }
    }

    fn share_parts(&mut self, pairs: &[[&Item; 2]]) -> Result {
        let Some((pair, rest)) = pairs.split_first() else { return self.record() };
        match *pair {
            [
                Item::Context { prefix: p, variable: x },
                Item::Context { prefix: q, variable: y },
            ] => self.branch(|search| {
                let longer = if p.len() < q.len() { q } else { p };
                if longer.starts_with(p) && longer.starts_with(q) {
                    let shared = search.fresh(Sort::Context, &x.name).as_item();
                    search.members.push((x.clone(), shared.under(&longer[p.len()..])));
                    search.members.push((y.clone(), shared.under(&longer[q.len()..])));
                }
                search.share_parts(rest)
            }),
            [Item::Copies { formula, count }, other] | [other, Item::Copies { formula, count }] => {
                // The part is empty, or the copied formula fits the other side. Where it fits
                // without any constraint, the second case includes the first.
                let mut unconstrained = false;
                self.branch(|search| {
                    let (bound, newest) = (search.bindings.len(), search.serial);
                    let (member, as_written) = search.any_member(other);
                    if !search.equate(&as_written, formula)? {
                        return Ok(());
                    }
                    unconstrained = search.bindings[bound..].iter().all(|b| b.0.serial > newest);
                    let shared = search.fresh(Sort::Count, &count.name);
                    let part = Item::Copies { formula: member, count: shared };
                    search.members.extend(other.collector().map(|o| (o.clone(), part.clone())));
                    search.members.push((count.clone(), part));
                    search.share_parts(rest)
                })?;
                if unconstrained { Ok(()) } else { self.share_parts(rest) }
            }
            _ => crate::error::reject!("a formula was left unplaced"),
        }
    }

    fn record(&mut self) -> Result {
        self.fuel.burn()?;
        let mut unifier = Substitution::default();
        for (variable, value) in &self.bindings {
            unifier.0.insert(variable.clone(), Value::Formula(self.resolve(value)));
        }
        let mut values = Vec::new();
        for collector in &self.collectors {
            let own = self.members.iter().filter(|member| member.0 == *collector);
            let own: Vec<Item> = own.map(|member| member.1.clone()).collect();
            let members = unifier.items(self.calculus, &own);
            values.push((collector.clone(), Value::holding(collector, members)?));
        }
        unifier.0.extend(values);
        ensure!(self.found.len() < 50_000, "there are too many cases to enumerate");
        self.found.push(unifier);
        Ok(())
    }

    /// Follows bindings until the top is a connective or an unbound variable.
    fn head(&self, formula: &Formula) -> Formula {
        let Shape::Leaf { variable, dual } = formula.shape() else { return formula.clone() };
        match self.bindings.iter().find(|binding| binding.0 == *variable) {
            Some((_, value)) if *dual => self.head(&self.calculus.dual(value)),
            Some((_, value)) => self.head(value),
            None => formula.clone(),
        }
    }

    fn resolve(&self, formula: &Formula) -> Formula {
        let head = self.head(formula);
        let Shape::Apply { connective, arguments } = head.shape() else { return head };
        Formula::apply(
            connective.clone(),
            arguments.iter().map(|part| self.resolve(part)).collect(),
        )
    }

    fn occurs(&self, wanted: &Variable, formula: &Formula) -> bool {
        match self.head(formula).shape() {
            Shape::Leaf { variable, .. } => variable == wanted,
            Shape::Apply { arguments, .. } => {
                arguments.iter().any(|part| self.occurs(wanted, part))
            }
        }
    }

    fn equate(&mut self, left: &Formula, right: &Formula) -> Result<bool> {
        let (left, right) = (self.head(left), self.head(right));
        if left == right {
            return Ok(true);
        }
        // Letter < Atom < Formula, and a compound has the sort Formula.
        let sort = |formula: &Formula| match formula.shape() {
            Shape::Leaf { variable, .. } => variable.sort,
            Shape::Apply { .. } => Sort::Formula,
        };
        for (this, that) in [(&left, &right), (&right, &left)] {
            let Shape::Leaf { variable, dual } = this.shape() else { continue };
            if variable.sort == Sort::Letter || variable.sort < sort(that) {
                continue;
            }
            if self.occurs(variable, that) {
                // `A = dual(A)` has solutions only if some constant is its own dual.
                let mut constants = self.calculus.connectives().iter().filter(|c| c.arity == 0);
                let self_dual = constants.any(|c| c.dual.as_ref() == Some(&c.symbol));
                let unsure = self_dual && variable.sort == Sort::Formula;
                let is_leaf = matches!(that.shape(), Shape::Leaf { .. });
                ensure!(!(unsure && is_leaf), "cannot list the formulas that are their own dual");
                return Ok(false);
            }
            let value = if *dual { self.calculus.dual(that) } else { that.clone() };
            self.bindings.push((variable.clone(), value));
            return Ok(true);
        }
        match (left.shape(), right.shape()) {
            (
                Shape::Apply { connective: f, arguments: lefts },
                Shape::Apply { connective: g, arguments: rights },
            ) if f == g => {
                lefts.iter().zip(rights).try_fold(true, |ok, (l, r)| Ok(ok && self.equate(l, r)?))
            }
            _ => Ok(false),
        }
    }
}
