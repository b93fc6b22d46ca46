//! The open cases of an unfinished proof, as the search for counterexamples takes them.

use crate::refute::OpenCase;
use lf_kernel::{Calculus, Name, Proof, Sequent, Situation, Sort, Substitution, Theorem, Value};

/// The open cases of a proof, each with its position at each level of the tree.
pub(super) fn open_cases(calculus: &Calculus, theorem: &Theorem) -> Vec<(Vec<usize>, OpenCase)> {
    let Theorem { claim, measure, proof } = theorem;
    let root = Node {
        situation: Situation::new(claim, measure),
        instances: Vec::new(),
        last_rules: vec![None; claim.premises.len()],
        path: Vec::new(),
    };
    let (mut pending, mut found) = (vec![(root, proof)], Vec::new());
    while let Some((node, proof)) = pending.pop() {
        let first_child = pending.len();
        match proof {
            Proof::Open => {
                let variables = Sequent::variables(claim.sequents());
                let value = |variable| {
                    (Clone::clone(&variable), value_of(calculus, variable, &node.instances))
                };
                let instance = Substitution(variables.into_iter().map(value).collect());
                let facts = node.situation.facts.into_iter().map(|fact| fact.sequent).collect();
                found.push((node.path, OpenCase { instance, facts, last_rules: node.last_rules }));
            }
            Proof::ByLastRule { fact, cases } => {
                for (at, case) in
                    cases.iter().enumerate().filter(|(_, case)| !is_derivation(&case.proof))
                {
                    let Ok(situation) = node.situation.above(calculus, *fact, case) else {
                        continue;
                    };
                    let mut child = node.child(at, situation, &case.instance);
                    child.last_rules[*fact] = Some(case.rule.clone());
                    pending.push((child, &case.proof));
                }
            }
            Proof::ByShape { cases, .. } => {
                for (at, case) in
                    cases.iter().enumerate().filter(|(_, case)| !is_derivation(&case.proof))
                {
                    let Ok(situation) = node.situation.instance(calculus, &case.instance) else {
                        continue;
                    };
                    pending.push((node.child(at, situation, &case.instance), &case.proof));
                }
            }
            _ => {}
        }
        pending[first_child..].reverse();
    }
    found
}

fn is_derivation(proof: &Proof) -> bool {
    matches!(proof, Proof::Steps(_))
}

struct Node<'a> {
    situation: Situation,
    /// The instance of each case from the root down.
    instances: Vec<&'a Substitution>,
    last_rules: Vec<Option<Name>>,
    path: Vec<usize>,
}

impl<'a> Node<'a> {
    fn child(&self, at: usize, situation: Situation, instance: &'a Substitution) -> Node<'a> {
        Node {
            situation,
            instances: [&self.instances[..], &[instance]].concat(),
            last_rules: self.last_rules.clone(),
            path: [&self.path[..], &[at]].concat(),
        }
    }
}

/// What a variable becomes under some substitutions in turn.
fn value_of(
    calculus: &Calculus,
    variable: lf_kernel::Variable,
    instances: &[&Substitution],
) -> Value {
    let start = match variable.sort {
        Sort::Count => Value::Count { constant: 0, variables: vec![variable] },
        Sort::Context | Sort::Optional => {
            Value::Context(vec![lf_kernel::Item::Context { prefix: Vec::new(), variable }])
        }
        _ => Value::Formula(variable.into()),
    };
    instances.iter().fold(start, |value, instance| match value {
        Value::Formula(formula) => Value::Formula(instance.formula(calculus, &formula)),
        Value::Context(items) => Value::Context(instance.items(calculus, &items)),
        Value::Count { mut constant, variables: old } => {
            let mut variables = Vec::new();
            for count in old {
                match instance.0.get(&count) {
                    Some(Value::Count { constant: more, variables: parts }) => {
                        constant += more;
                        variables.extend(parts.iter().cloned());
                    }
                    _ => variables.push(count),
                }
            }
            Value::Count { constant, variables }
        }
    })
}
