//! Turns rules and lemmas into schemas.

use crate::pattern::Pattern;
use crate::schema::{Entry, Form, Schema, Spread};
use crate::terms::symbol;
use lf_kernel::{
    Calculus, Formula, Item, Name, Sequent, Shape, Sort, Substitution, Value, Variable, Zone,
};

/// The most copies that `A^n` is given.
const COPIES: u16 = 3;

/// The most schemas that one rule is turned into.
const VARIANTS: usize = 1024;

/// The schemas that cover a rule or lemma, or `None` if it has letters or too many cases.
pub(crate) fn compile(
    calculus: &Calculus,
    name: &Name,
    is_lemma: bool,
    premises: &[Sequent],
    conclusion: &Sequent,
) -> Option<Vec<Schema>> {
    let variables = Sequent::variables(premises.iter().chain([conclusion]));
    let passed: Vec<_> =
        variables.iter().filter(|v| is_passed(calculus, v, premises, conclusion)).collect();
    let mut cases = vec![Substitution::default()];
    for variable in variables.iter().filter(|variable| !passed.contains(variable)) {
        let values = match variable.sort {
            Sort::Count => (0..=COPIES).map(copies).collect(),
            Sort::Optional => {
                // The space keeps the name apart from any that a user can write.
                let one = Variable::new(Sort::Formula, format!(" {}", variable.name));
                vec![Value::Context(Vec::new()), Value::Context(vec![Item::Formula(one.into())])]
            }
            _ => continue,
        };
        let extended = |case: &Substitution, value: &Value| {
            let mut case = case.clone();
            case.0.insert(variable.clone(), value.clone());
            case
        };
        cases = cases.iter().flat_map(|case| values.iter().map(|v| extended(case, v))).collect();
        if cases.len() > VARIANTS {
            return None;
        }
    }
    let schema = |fixed: Substitution| {
        let mut reader = Reader { calculus, passed: &passed, slots: vec![], contexts: vec![] };
        let mut read = |sequent| reader.form(&fixed.sequent(calculus, sequent));
        let conclusion = read(conclusion)?;
        let premises = premises.iter().map(read).collect::<Option<_>>()?;
        Some(Schema {
            name: name.clone(),
            is_lemma,
            slots: reader.slots,
            contexts: reader.contexts,
            is_truncated: fixed.0.values().any(|value| *value == copies(COPIES)),
            fixed,
            conclusion,
            premises,
        })
    };
    cases.into_iter().map(schema).collect()
}

fn copies(constant: u16) -> Value {
    Value::Count { constant, variables: Vec::new() }
}

/// Whether a variable fills a one-formula zone of the conclusion, whatever that holds, and is
/// otherwise only in the same zone of premises that keep the context.
fn is_passed(
    calculus: &Calculus,
    variable: &Variable,
    premises: &[Sequent],
    conclusion: &Sequent,
) -> bool {
    let zones = calculus.zones();
    let (kind, item) = match variable.sort {
        Sort::Formula => (Zone::One, Item::Formula(variable.clone().into())),
        Sort::Optional => {
            (Zone::AtMostOne, Item::Context { prefix: Vec::new(), variable: variable.clone() })
        }
        _ => return false,
    };
    let fills = |sequent: &Sequent, zone: usize| sequent.0[zone] == std::slice::from_ref(&item);
    let Some(zone) = (0..zones.len()).find(|&at| zones[at] == kind && fills(conclusion, at)) else {
        return false;
    };
    let is_elsewhere = |sequent: &Sequent| {
        let mut rest = sequent.clone();
        if fills(sequent, zone) {
            rest.0[zone].clear();
        }
        Sequent::variables([&rest]).contains(variable)
    };
    let keeps_context = |premise: &Sequent| {
        (0..zones.len()).filter(|&at| zones[at] == Zone::Multiset).all(|at| {
            let mut contexts = premise.0[at].iter().filter_map(|item| match item {
                Item::Context { prefix, variable } if variable.sort == Sort::Context => {
                    Some((prefix.is_empty(), conclusion.0[at].contains(item)))
                }
                _ => None,
            });
            contexts.clone().any(|(is_plain, _)| is_plain) && contexts.all(|(_, is_kept)| is_kept)
        })
    };
    !premises.iter().chain([conclusion]).any(is_elsewhere)
        && premises.iter().filter(|premise| fills(premise, zone)).all(keeps_context)
}

struct Reader<'a> {
    calculus: &'a Calculus,
    passed: &'a [&'a Variable],
    slots: Vec<Variable>,
    contexts: Vec<Variable>,
}

fn position(known: &mut Vec<Variable>, variable: &Variable) -> usize {
    known.iter().position(|other| other == variable).unwrap_or_else(|| {
        known.push(variable.clone());
        known.len() - 1
    })
}

impl Reader<'_> {
    fn form(&mut self, sequent: &Sequent) -> Option<Form> {
        let mut entries = Vec::new();
        for (zone, items) in sequent.0.iter().enumerate() {
            if items.is_empty() && self.calculus.zones()[zone] != Zone::Multiset {
                entries.push(Entry::Formula(zone, Pattern::Nothing));
            }
            for item in items {
                entries.push(match item {
                    Item::Formula(formula) => Entry::Formula(zone, self.pattern(formula)?),
                    Item::Context { variable, .. } if self.passed.contains(&variable) => {
                        Entry::Formula(zone, Pattern::Passed(position(&mut self.slots, variable)))
                    }
                    Item::Context { prefix, variable } => Entry::Spread(Spread {
                        zone,
                        prefix: prefix.iter().map(|name| symbol(self.calculus, name)).collect(),
                        context: position(&mut self.contexts, variable),
                    }),
                    Item::Copies { .. } => return None,
                });
            }
        }
        Some(Form(entries))
    }

    fn pattern(&mut self, formula: &Formula) -> Option<Pattern> {
        Some(match formula.shape() {
            Shape::Leaf { variable, .. } if variable.sort == Sort::Letter => return None,
            Shape::Leaf { variable, dual } => {
                let slot = position(&mut self.slots, variable);
                if self.passed.contains(&variable) {
                    Pattern::Passed(slot)
                } else {
                    Pattern::Variable { slot, atomic: variable.sort == Sort::Atom, dual: *dual }
                }
            }
            Shape::Apply { connective, arguments } => {
                let parts = arguments.iter().map(|part| self.pattern(part));
                let parts = parts.collect::<Option<_>>()?;
                Pattern::Apply(symbol(self.calculus, connective), parts)
            }
        })
    }
}
