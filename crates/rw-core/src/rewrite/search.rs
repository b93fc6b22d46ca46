//! Breadth-first search over the states that the rules reach.

use rustc_hash::FxHashSet;

use super::engine::{BREAK, CONTINUE, Engine, Flow};
use super::query::Link;
use super::{Outcome, Query, Reach, Solution, Step, Stop};
use crate::rule::unbound_var;
use crate::{Error, Result, Signature, Substitution, Term};

impl Engine<'_> {
    pub fn search(&self, start: &Term, query: &Query) -> Result<Outcome> {
        let signature = self.signature;
        signature.check_query(start, query)?;
        if let Some(var) = unbound_var(query.pattern.vars(), &query.conditions, None) {
            let var = Term::var(var);
            let var = signature.show(&var);
            return Err(Error::Statement(format!("the query uses `{var}`, which nothing binds")));
        }
        if query.max_solutions == 0 {
            let (solutions, links) = Default::default();
            return Ok(Outcome { solutions, stop: Stop::Solutions, states: 0, links });
        }
        let none = Substitution::new();
        let mut solutions = Vec::new();
        let outcome = self.explore(self.normalize(start)?, query, &mut |node, state| {
            self.each_match(&query.pattern, state, &none, &mut |values| {
                self.satisfy(&query.conditions, values, &mut |values| {
                    solutions.push(Solution {
                        state: state.clone(),
                        substitution: values.clone(),
                        node,
                    });
                    if solutions.len() < query.max_solutions { CONTINUE } else { BREAK }
                })
            })
        })?;
        Ok(Outcome { solutions, ..outcome })
    }

    /// Offers `visit` each state that the reach and the bounds of the query allow, with its number.
    pub fn explore(
        &self,
        start: Term,
        query: &Query,
        visit: &mut dyn FnMut(usize, &Term) -> Flow,
    ) -> Result<Outcome> {
        let terminal = query.reach == Reach::Terminal;
        let none = Substitution::new();
        let mut links: Vec<Link> = Vec::new();
        let mut seen = FxHashSet::default();
        let mut stop = Stop::Exhausted;
        // Where a step is required, the start counts only when it is reached again.
        if matches!(query.reach, Reach::Any | Reach::Terminal) {
            seen.insert(start.clone());
        }
        if query.reach == Reach::Any && visit(0, &start)?.is_break() {
            stop = Stop::Solutions;
        }
        let (mut parent, mut depth, mut level_end) = (0, 0, 1);
        while parent <= links.len() && (stop == Stop::Exhausted || terminal && stop == Stop::Depth)
        {
            if parent == level_end {
                (depth, level_end) = (depth + 1, links.len() + 1);
                if query.reach == Reach::OneStep {
                    break;
                }
            }
            let state =
                if parent == 0 { start.clone() } else { links[parent - 1].step.result.clone() };
            let mut rewrites = false;
            let _ = self.for_each_step(&self.rules, &state, &none, &mut |rule, _, result| {
                rewrites = true;
                if seen.contains(&result) {
                    return CONTINUE;
                }
                if depth >= query.max_depth || links.len() + 1 >= query.max_states {
                    stop = if depth >= query.max_depth { Stop::Depth } else { Stop::States };
                    return BREAK;
                }
                seen.insert(result.clone());
                links.push(Link { parent, step: Step { label: rule.label.clone(), result } });
                if !terminal && visit(links.len(), &links[links.len() - 1].step.result)?.is_break()
                {
                    stop = Stop::Solutions;
                    return BREAK;
                }
                CONTINUE
            })?;
            if terminal && !rewrites && visit(parent, &state)?.is_break() {
                stop = Stop::Solutions;
            }
            parent += 1;
        }
        let states = seen.len() + usize::from(!seen.contains(&start));
        Ok(Outcome { solutions: Vec::new(), stop, states, links })
    }
}

impl Signature {
    pub(super) fn check_query(&self, start: &Term, query: &Query) -> Result<()> {
        if self.relates(start, &query.pattern, &query.conditions) {
            return Ok(());
        }
        Err(Error::Statement("the query compares terms of unrelated sorts".into()))
    }
}
