//! Between the kernel's syntax and terms. All syntax must be well formed for the calculus.

use super::Encoding;
use lf_kernel::{Formula, Item, Name, Sequent, Shape, Sort, Substitution, Value, Variable};
use rw_core::{Rule, Term, Var};

/// Numbers the variables and letters of some terms, so that they can be named again.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    first: u32,
    names: Vec<Variable>,
}

impl Variables {
    /// An empty table whose numbers start here, to keep its variables apart from others.
    pub fn starting_at(first: u32) -> Variables {
        Variables { first, names: Vec::new() }
    }

    /// The number of a variable, which is added if it is new.
    pub fn number(&mut self, variable: &Variable) -> u32 {
        let at = self.names.iter().position(|known| known == variable).unwrap_or_else(|| {
            self.names.push(variable.clone());
            self.names.len() - 1
        });
        self.first + at as u32
    }

    /// The variable with this number.
    pub fn get(&self, number: u32) -> Option<&Variable> {
        self.names.get(number.checked_sub(self.first)? as usize)
    }

    /// The numbers and their variables, in order.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &Variable)> {
        (self.first..).zip(&self.names)
    }

    fn name(&self, term: &Term) -> Variable {
        let var = term.as_var().or(term.as_frozen());
        var.and_then(|var| self.get(var.id)).expect("the table has the term's variables").clone()
    }
}

impl Encoding {
    /// A variable as a term. A letter becomes a frozen constant.
    pub fn variable(&self, variable: &Variable, table: &mut Variables) -> Term {
        let var = Var::new(table.number(variable), self.sort(variable.sort));
        if variable.sort == Sort::Letter { Term::frozen(var) } else { Term::var(var) }
    }

    /// A formula as a term.
    pub fn formula(&self, formula: &Formula, table: &mut Variables) -> Term {
        match formula.shape() {
            Shape::Leaf { variable, dual } => {
                let leaf = self.variable(variable, table);
                if *dual { self.dual(leaf) } else { leaf }
            }
            Shape::Apply { connective, arguments } => {
                let arguments = arguments.iter().map(|argument| self.formula(argument, table));
                self.make(self.ops.connectives[connective], arguments)
            }
        }
    }

    /// A member of a zone as a term.
    pub fn item(&self, item: &Item, table: &mut Variables) -> Term {
        match item {
            Item::Formula(formula) => self.formula(formula, table),
            Item::Context { prefix, variable } => {
                let wrap = |inner, outer| self.make(self.ops.connectives[outer], [inner]);
                prefix.iter().rfold(self.variable(variable, table), wrap)
            }
            Item::Copies { formula, count } => {
                self.copies(self.formula(formula, table), self.variable(count, table))
            }
        }
    }

    /// A sequent as a term, with one argument for each zone.
    pub fn sequent(&self, sequent: &Sequent, table: &mut Variables) -> Term {
        let zone = |items: &Vec<Item>| self.zone(items.iter().map(|item| self.item(item, table)));
        self.sequent_of(sequent.0.iter().map(zone))
    }

    /// The rewrite rule from a conclusion to the list of its premises.
    pub fn rule(
        &self,
        label: Name,
        premises: &[Sequent],
        conclusion: &Sequent,
        table: &mut Variables,
    ) -> Rule {
        let left = self.sequent(conclusion, table);
        let premises: Vec<Term> = premises.iter().map(|p| self.sequent(p, table)).collect();
        Rule::new(label, left, self.goals_of(premises))
    }

    /// The formula that a term is. Frozen constants are named like variables.
    pub fn decode_formula(&self, term: &Term, table: &Variables) -> Formula {
        match term.op().map(|op| self.symbol(op)) {
            None => Formula::leaf(table.name(term), false),
            Some(None) => Formula::leaf(table.name(&term.args()[0]), true),
            Some(Some(symbol)) => {
                let arguments = term.args().iter().map(|part| self.decode_formula(part, table));
                Formula::apply(symbol.clone(), arguments.collect())
            }
        }
    }

    /// The members of a zone or context: contexts first, as a textbook writes them.
    pub fn decode_items(&self, zone: &Term, table: &Variables) -> Vec<Item> {
        let decode = |member: &Term| {
            if self.is_formula(member) {
                return Item::Formula(self.decode_formula(member, table));
            }
            let (prefix, core) = self.peel(member);
            let prefix: Vec<Name> =
                prefix.iter().filter_map(|&op| self.symbol(op).cloned()).collect();
            match self.as_copies(core) {
                Some((formula, count)) => Item::Copies {
                    formula: self.decode_formula(formula, table).under(&prefix),
                    count: table.name(count),
                },
                None => Item::Context { prefix, variable: table.name(core) },
            }
        };
        let mut items: Vec<Item> = self.members(zone).iter().map(decode).collect();
        items.sort_by_key(|item| match item {
            Item::Context { prefix, variable } => (0, prefix.len(), Some(variable.name.clone())),
            Item::Copies { .. } => (1, 0, None),
            Item::Formula(_) => (2, 0, None),
        });
        items
    }

    /// The sequent that a term is.
    pub fn decode_sequent(&self, term: &Term, table: &Variables) -> Sequent {
        Sequent(term.args().iter().map(|zone| self.decode_items(zone, table)).collect())
    }

    /// A substitution for variables numbered by `domain`, whose values are numbered by `range`.
    pub fn decode_substitution(
        &self,
        substitution: &rw_core::Substitution,
        domain: &Variables,
        range: &Variables,
    ) -> Substitution {
        let binding = |(var, term): (Var, &Term)| {
            let variable = domain.get(var.id)?.clone();
            let value = match variable.sort {
                Sort::Optional | Sort::Context => Value::Context(self.decode_items(term, range)),
                Sort::Count => {
                    let parts = self.signature().members(self.ops.plus, term);
                    let counts = parts.iter().filter(|part| part.op().is_none());
                    let variables: Vec<Variable> = counts.map(|count| range.name(count)).collect();
                    let constant = u16::try_from(parts.len() - variables.len()).unwrap_or(u16::MAX);
                    Value::Count { constant, variables }
                }
                _ => Value::Formula(self.decode_formula(term, range)),
            };
            Some((variable, value))
        };
        Substitution(substitution.iter().filter_map(binding).collect())
    }
}
