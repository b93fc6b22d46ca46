//! The open cases of an unfinished proof, as the search for counterexamples takes them.

use crate::refute::OpenCase;
use lf_kernel::{Calculus, Name, Proof, Sequent, ShapeCase, Situation, Substitution};
use lf_kernel::{Theorem, Variable};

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
                let value = |variable: Variable| {
                    let refine = |value, case: &&Substitution| case.value(calculus, &value);
                    let value = node.instances.iter().fold(variable.as_value(), refine);
                    (variable, value)
                };
                let instance = Substitution(variables.into_iter().map(value).collect());
                let Node { situation: Situation { facts, .. }, last_rules, path, .. } = node;
                let eigenvariables =
                    facts.iter().flat_map(|own| own.eigenvariables.clone()).collect();
                let facts = facts.into_iter().map(|fact| fact.sequent).collect();
                found.push((path, OpenCase { instance, facts, eigenvariables, last_rules }));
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
            Proof::ByShape { cases, .. } => pending.extend(node.shapes(calculus, cases)),
            Proof::ByMembership(cases) => {
                pending.extend(node.shapes(calculus, &cases.present));
                if let Ok(situation) = node.situation.without_member(calculus, cases) {
                    let absent = node.child(cases.present.len(), situation, &cases.division);
                    pending.push((absent, &cases.absent));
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
    fn shapes(&self, calculus: &Calculus, cases: &'a [ShapeCase]) -> Vec<(Node<'a>, &'a Proof)> {
        let unfinished = cases.iter().enumerate().filter(|(_, case)| !is_derivation(&case.proof));
        let child = |(at, case): (usize, &'a ShapeCase)| {
            let situation = self.situation.instance(calculus, &case.instance).ok()?;
            Some((self.child(at, situation, &case.instance), &case.proof))
        };
        unfinished.filter_map(child).collect()
    }

    fn child(&self, at: usize, situation: Situation, instance: &'a Substitution) -> Node<'a> {
        Node {
            situation,
            instances: [&self.instances[..], &[instance]].concat(),
            last_rules: self.last_rules.clone(),
            path: [&self.path[..], &[at]].concat(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lf_report::Verdict;

    /// Opens the cases on membership, and returns their paths.
    fn open_members(proof: &mut Proof, path: &[usize]) -> Vec<Vec<usize>> {
        let below = |at: usize| [path, &[at]].concat();
        match proof {
            Proof::ByLastRule { cases, .. } => (cases.iter_mut().enumerate())
                .flat_map(|(at, case)| open_members(&mut case.proof, &below(at)))
                .collect(),
            Proof::ByMembership(cases) => {
                cases.present.iter_mut().for_each(|case| case.proof = Proof::Open);
                cases.absent = Proof::Open;
                (0..=cases.present.len()).map(below).collect()
            }
            _ => Vec::new(),
        }
    }

    #[test]
    fn cases_on_membership_are_listed_with_their_instances() {
        let logic = lf_logic::Logic::built_in("gl").unwrap();
        let report = crate::verify(&logic, &Default::default()).unwrap();
        let cut = report.results.iter().find(|own| &*own.statement.claim.name == "Cut").unwrap();
        let Verdict::Proved(proved) = &cut.verdict else { panic!("cut is not proved") };
        let mut theorem = proved.theorem().clone();
        let opened = open_members(&mut theorem.proof, &[]);
        let (paths, cases): (Vec<_>, Vec<_>) =
            open_cases(logic.calculus(), &theorem).into_iter().unzip();
        assert!(opened.len() > 1 && paths == opened, "{paths:?}");
        for case in cases {
            let premise = case.instance.sequent(logic.calculus(), &theorem.claim.premises[0]);
            assert_eq!(premise, case.facts[0]);
        }
    }
}
