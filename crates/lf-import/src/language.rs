//! The part that each operator of a module plays in its logic.

use crate::equations::{self, Equation};
use crate::module::{Module, Op};
use crate::report::{Report, quoted};
use crate::sorts::{Class, Sorts};
use crate::term::{Reader, Term};
use crate::token::{join, split_at};
use crate::{duals, tex};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role<'a> {
    Connective,
    /// It is defined by these parameters and this body.
    Abbreviation(Vec<Term<'a>>, Term<'a>),
    /// It builds every atom, or every dual of one.
    Atom {
        dual: bool,
    },
    Dual,
    /// It takes this prefix off each member of a context.
    Strip(usize),
    Sequent,
    /// `*` or `;`, declared again for a sort of contexts.
    Multiset,
    /// A logic file has nothing like it, for this reason.
    Foreign(&'static str),
}

pub(crate) struct Language<'m, 'a> {
    pub module: &'m Module<'a>,
    pub sorts: Sorts<'a>,
    /// One for each operator of the module.
    pub roles: Vec<Role<'a>>,
    /// The dual of each connective and constructor of atoms, if the logic has duals.
    pub duals: BTreeMap<usize, usize>,
}

impl<'m, 'a> Language<'m, 'a> {
    pub fn of(module: &'m Module<'a>, report: &mut Report) -> Self {
        let mut language = Language {
            module,
            sorts: Sorts::of(module),
            roles: Vec::new(),
            duals: BTreeMap::new(),
        };
        let equations = language.equations(report);
        let is_atom = |op: usize| language.sorts.class(module.ops[op].result) == Class::Atom;
        let dualities =
            (0..module.ops.len()).map(|op| Some((op, duals::pairs(op, &equations[op], is_atom)?)));
        let (dual, pairs) = dualities.flatten().next().unzip();
        language.duals = pairs.unwrap_or_default();
        for (at, equations) in equations.iter().enumerate() {
            let role = if dual == Some(at) { Role::Dual } else { language.role(at, equations) };
            if matches!(role, Role::Connective | Role::Atom { .. } | Role::Sequent | Role::Multiset)
            {
                language.report_laws(&module.ops[at], &role, equations, report);
            }
            language.roles.push(role);
        }
        language
    }

    pub fn reader(&self, tokens: crate::module::Tokens<'a>) -> Reader<'_, 'a> {
        Reader::new(self.module, &self.sorts, tokens)
    }

    /// The equations of each operator.
    fn equations(&self, report: &mut Report) -> Vec<Vec<Equation<'m, 'a>>> {
        let ops = &self.module.ops;
        let mut found: Vec<Vec<Equation>> = ops.iter().map(|_| Vec::new()).collect();
        for sentence in self.module.equations.iter().filter(|sentence| !tex::is_table(sentence)) {
            let (left, right) = split_at(sentence.body, "=").unwrap_or((sentence.body, &[]));
            let right = split_at(right, "if").map_or(right, |(value, _)| value);
            let right = self.reader(right).whole(Reader::multiset).ok();
            let is_head = |op: &Op| left.first().is_some_and(|first| first.text == op.name);
            match (self.reader(left).whole(Reader::multiset), ops.iter().position(is_head)) {
                (Ok(Term::Apply(op, arguments)), _) => {
                    found[op].push(Equation { sentence, arguments, right })
                }
                (_, Some(op)) => {
                    found[op].push(Equation { sentence, arguments: Vec::new(), right: None })
                }
                _ => {
                    let what = format!("the equation {}", quoted(&join(sentence.body)));
                    report.untranslated(
                        sentence.keyword.at,
                        &what,
                        "a logic file has no equations",
                    );
                }
            }
        }
        found
    }

    fn role(&self, at: usize, equations: &[Equation<'_, 'a>]) -> Role<'a> {
        let op = &self.module.ops[at];
        let takes_formulas = op.arguments.iter().all(|&sort| sort == "Formula");
        let is_zone = |sort: &&str| ["Formula", "MSFormula"].contains(sort);
        match self.sorts.class(op.result) {
            Class::Atom => self.atom_role(at),
            Class::Formula if !takes_formulas => {
                Role::Foreign("its arguments are not just formulas")
            }
            Class::Formula => match equations::definition(equations) {
                Some((parameters, body)) => Role::Abbreviation(parameters.to_vec(), body.clone()),
                None if equations.is_empty() || op.has("ctor") => Role::Connective,
                None => Role::Foreign("it is a function on formulas, and not a De Morgan duality"),
            },
            Class::Multiset if ["*", "_;_"].contains(&op.name.as_str()) => Role::Multiset,
            Class::Multiset => equations::stripped_prefix(at, equations).map_or(
                Role::Foreign("it is a function on contexts that does not just remove a prefix"),
                Role::Strip,
            ),
            Class::Sequent if !op.arguments.is_empty() && op.arguments.iter().all(is_zone) => {
                Role::Sequent
            }
            Class::Sequent => Role::Foreign("its arguments are not just formulas and contexts"),
            Class::Other => Role::Foreign("it builds no formula or sequent"),
        }
    }

    /// An atom variable ranges over all atoms, so there can be one family of them, and its dual.
    fn atom_role(&self, at: usize) -> Role<'a> {
        let is_family =
            |op: &Op| self.sorts.class(op.result) == Class::Atom && !op.arguments.is_empty();
        let families: Vec<usize> =
            (0..self.module.ops.len()).filter(|&op| is_family(&self.module.ops[op])).collect();
        let is_indexed =
            self.module.ops[at].arguments.iter().all(|sort| self.sorts.class(sort) == Class::Other);
        match families[..] {
            [only] if only == at && is_indexed => Role::Atom { dual: false },
            [first, second]
                if self.duals.get(&first) == Some(&second)
                    && families.contains(&at)
                    && is_indexed =>
            {
                Role::Atom { dual: at == second }
            }
            _ => Role::Foreign("it builds only some of the atoms"),
        }
    }

    fn report_laws(&self, op: &Op, role: &Role, equations: &[Equation], report: &mut Report) {
        let reason = "formulas and sequents obey no equations in a logic file";
        for Equation { sentence, .. } in equations {
            report.untranslated(
                sentence.keyword.at,
                &format!("the equation {}", quoted(&join(sentence.body))),
                reason,
            );
        }
        let laws = ["assoc", "comm", "id:", "idem"].into_iter();
        for law in laws.filter(|law| op.has(law) && *role != Role::Multiset) {
            report.untranslated(
                op.at,
                &format!("the attribute `{law}` of {}", quoted(&op.name)),
                reason,
            );
        }
    }

    pub fn builds_compounds(&self, op: usize) -> bool {
        self.sorts.class(self.module.ops[op].result) == Class::Formula
    }

    /// The prefix that all formulas of a sort such as `BoxedFormula` have, or all members of its
    /// contexts. `Ok(None)` for the sorts of all formulas and all contexts.
    pub fn prefix(&self, sort: &str) -> Result<Option<usize>, String> {
        if ["Formula", "MSFormula"].contains(&sort) {
            return Ok(None);
        }
        let ops = &self.module.ops;
        let builds = |&at: &usize| {
            matches!(self.sorts.class(ops[at].result), Class::Atom | Class::Formula)
                && self.sorts.is_below(ops[at].result, sort)
        };
        match (0..ops.len()).filter(builds).collect::<Vec<_>>()[..] {
            [only] if self.roles[only] == Role::Connective && ops[only].arguments.len() == 1 => {
                Ok(Some(only))
            }
            _ => Err(format!(
                "the sort {} is not that of the formulas under one prefix",
                quoted(sort)
            )),
        }
    }
}
