//! Up and down for signatures and theories.

use std::collections::HashMap;

use rw_core::{
    Attribute, Declaration, Equation, Error, Op, Result, Rewrite, Rule, Signature, Sort, Term,
    Theory,
};

use crate::Meta;

/// What a `reference` term names: an operator, and the argument sorts of its first declaration.
type Operators = HashMap<(Term, Term), Op>;

impl Meta {
    /// The term that stands for a theory, or for an [`Extension`](crate::Extension) with all its
    /// rules.
    pub fn up_theory(&self, rules: &impl Rewrite) -> Term {
        let theory = rules.theory();
        let signature = theory.signature();
        let equations = self.list(theory.equations(), |equation| self.up(signature, equation));
        let rules = self.list(rules.all_rules(), |rule| self.up(signature, rule));
        let limit = self.number(theory.step_limit());
        self.app("theory", [self.up_signature(signature), equations, rules, limit])
    }

    /// The theory that a term stands for.
    ///
    /// # Errors
    /// [`Error::Term`] if it stands for none, and whatever building that theory gives.
    pub fn down_theory(&self, term: &Term) -> Result<Theory> {
        let ("theory", [signature, equations, rules, limit]) = self.open(term) else {
            return Err(self.expected("a theory", term));
        };
        let mut theory = Theory::new(self.down_signature(signature)?);
        theory.set_step_limit(self.read_number(limit)?);
        for equation in self.down::<Vec<Equation>>(theory.signature(), equations)? {
            theory.add_equation(equation)?;
        }
        for rule in self.down::<Vec<Rule>>(theory.signature(), rules)? {
            theory.add_rule(rule)?;
        }
        Ok(theory)
    }

    fn up_signature(&self, signature: &Signature) -> Term {
        let sort = |sort: Sort| self.text(signature.sort_name(sort));
        let domain = |typing: &Declaration| self.list(typing.domain.iter().copied(), sort);
        let name = |op| self.text(signature.op_name(op));
        let reference =
            |op| self.app("reference", [name(op), domain(&signature.declarations(op)[0])]);
        let attribute = |attribute: &Attribute| match attribute {
            Attribute::Associative => self.app("associative", []),
            Attribute::Commutative => self.app("commutative", []),
            Attribute::Unit(unit) => self.app("unit", [reference(*unit)]),
            Attribute::Distributes(over) => self.app("distributes", [reference(*over)]),
            Attribute::Involution(pairs) => {
                let swap = |&(a, b): &(Op, Op)| self.app("swap", [reference(a), reference(b)]);
                self.app("involution", [self.list(pairs, swap)])
            }
            Attribute::Frozen(at) => self.app("freezes", [self.list(at, |at| self.number(at))]),
            Attribute::Precedence(precedence) => self.app("precedence", [self.number(precedence)]),
            _ => unreachable!("rw-meta is released together with rw-core"),
        };
        let typing =
            |typing: &Declaration| self.app("typing", [domain(typing), sort(typing.range)]);
        let operator = |op| {
            let typings = self.list(signature.declarations(op), typing);
            self.app(
                "operator",
                [name(op), typings, self.list(signature.attributes(op), attribute)],
            )
        };
        let subsort =
            |&(lower, upper): &(Sort, Sort)| self.app("subsort", [sort(lower), sort(upper)]);
        let (sorts, subsorts) =
            (self.list(signature.sorts(), sort), self.list(signature.subsorts(), subsort));
        self.app("signature", [sorts, subsorts, self.list(signature.ops(), operator)])
    }

    fn down_signature(&self, term: &Term) -> Result<Signature> {
        let ("signature", [sorts, subsorts, operators]) = self.open(term) else {
            return Err(self.expected("a signature", term));
        };
        let mut builder = Signature::builder();
        let names = self.read_list(sorts, |name| self.read_text(name))?;
        let sorts: HashMap<_, _> = names.iter().map(|name| (name, builder.sort(name))).collect();
        let sort = |name: &Term| {
            let name = self.read_text(name)?;
            sorts
                .get(&name)
                .copied()
                .ok_or_else(|| Error::Term(format!("there is no sort `{name}`")))
        };
        for subsort in self.items(subsorts)? {
            let ("subsort", [lower, upper]) = self.open(subsort) else {
                return Err(self.expected("a subsort pair", subsort));
            };
            builder.subsort(sort(lower)?, sort(upper)?);
        }
        let (mut known, mut attributes) = (Operators::new(), Vec::new());
        for operator in self.items(operators)? {
            let ("operator", [name, typings, own_attributes]) = self.open(operator) else {
                return Err(self.expected("an operator", operator));
            };
            let mut declared = None;
            for typing in self.items(typings)? {
                let ("typing", [domain, range]) = self.open(typing) else {
                    return Err(self.expected("a typing", typing));
                };
                let (sorts, range) = (self.read_list(domain, sort)?, sort(range)?);
                match declared {
                    Some(op) => builder.overload(op, &sorts, range),
                    None => {
                        let op =
                            *declared.insert(builder.op(&self.read_text(name)?, &sorts, range));
                        known.insert((name.clone(), domain.clone()), op);
                    }
                }
            }
            let op = declared.ok_or_else(|| self.expected("a list with a typing", typings))?;
            attributes
                .extend(self.items(own_attributes)?.into_iter().map(|attribute| (op, attribute)));
        }
        for (op, attribute) in attributes {
            builder.attribute(op, self.down_attribute(&known, attribute)?);
        }
        builder.build()
    }

    fn down_attribute(&self, known: &Operators, term: &Term) -> Result<Attribute> {
        let op = |reference: &Term| {
            let ("reference", [name, domain]) = self.open(reference) else {
                return Err(self.expected("a reference", reference));
            };
            let unknown =
                || Error::Term(format!("there is no operator for {}", self.show(reference)));
            known.get(&(name.clone(), domain.clone())).copied().ok_or_else(unknown)
        };
        let swap = |swap: &Term| match self.open(swap) {
            ("swap", [a, b]) => Ok((op(a)?, op(b)?)),
            _ => Err(self.expected("a pair of partners", swap)),
        };
        Ok(match self.open(term) {
            ("associative", []) => Attribute::Associative,
            ("commutative", []) => Attribute::Commutative,
            ("unit", [unit]) => Attribute::Unit(op(unit)?),
            ("distributes", [over]) => Attribute::Distributes(op(over)?),
            ("involution", [pairs]) => Attribute::Involution(self.read_list(pairs, swap)?),
            ("freezes", [at]) => Attribute::Frozen(self.read_list(at, |at| self.read_number(at))?),
            ("precedence", [number]) => Attribute::Precedence(self.read_number(number)?),
            _ => return Err(self.expected("an attribute", term)),
        })
    }
}
