//! Up and down for everything that is read against a signature.

use rw_core::{
    Condition, Equation, Error, Head, Op, Query, Reach, Result, Rule, Signature, Sort,
    Substitution, Term, Var,
};

use crate::Meta;

/// What [`Meta::up`] and [`Meta::down`] take: terms, substitutions, conditions, equations, rules,
/// queries, and vectors of any but the last. It cannot be implemented elsewhere.
pub trait Reflect: Codec {}

impl<T: Codec> Reflect for T {}

pub trait Codec: Sized {
    fn up(&self, meta: &Meta, signature: &Signature) -> Term;
    fn down(meta: &Meta, signature: &Signature, term: &Term) -> Result<Self>;
}

/// What may stand in a list.
pub trait Item: Codec {}

impl Item for Term {}
impl Item for Substitution {}
impl Item for Condition {}
impl Item for Equation {}
impl Item for Rule {}

impl Meta {
    /// The term that stands for a term, a rule or the like of `signature`.
    pub fn up<T: Reflect>(&self, signature: &Signature, object: &T) -> Term {
        object.up(self, signature)
    }

    /// What a term of the universal theory stands for in `signature`.
    ///
    /// # Errors
    /// [`Error::Term`] if it stands for nothing of that type, or names what the signature lacks.
    pub fn down<T: Reflect>(&self, signature: &Signature, term: &Term) -> Result<T> {
        T::down(self, signature, term)
    }

    fn up_var(&self, name: &str, signature: &Signature, var: Var) -> Term {
        self.app(name, [self.number(var.id), self.text(signature.sort_name(var.sort))])
    }

    fn down_sort(&self, signature: &Signature, name: &Term) -> Result<Sort> {
        let name = self.read_text(name)?;
        signature.sort_named(&name).ok_or_else(|| Error::Term(format!("there is no sort `{name}`")))
    }
}

impl<T: Item> Codec for Vec<T> {
    fn up(&self, meta: &Meta, signature: &Signature) -> Term {
        meta.list(self, |item| item.up(meta, signature))
    }

    fn down(meta: &Meta, signature: &Signature, term: &Term) -> Result<Self> {
        meta.read_list(term, |item| T::down(meta, signature, item))
    }
}

impl Codec for Term {
    fn up(&self, meta: &Meta, signature: &Signature) -> Term {
        match self.head() {
            Head::Var(var) => meta.up_var("var", signature, var),
            Head::Frozen(var) => meta.up_var("frozen", signature, var),
            Head::Op(op) => {
                let args = self.descend(|| meta.list(self.args(), |arg| arg.up(meta, signature)));
                meta.app("app", [meta.text(signature.op_name(op)), args])
            }
        }
    }

    fn down(meta: &Meta, signature: &Signature, term: &Term) -> Result<Self> {
        let var = |id, sort| Ok(Var::new(meta.read_number(id)?, meta.down_sort(signature, sort)?));
        match meta.open(term) {
            ("var", [id, sort]) => var(id, sort).map(Term::var),
            ("frozen", [id, sort]) => var(id, sort).map(Term::frozen),
            ("app", [name, args]) => {
                let name = meta.read_text(name)?;
                let args: Vec<Term> = term.descend(|| meta.down(signature, args))?;
                let mut namesakes: Vec<Op> =
                    signature.ops().filter(|&op| signature.op_name(op) == name).collect();
                // An associative operator takes any number of arguments, so it is asked last.
                namesakes.sort_by_key(|&op| signature.arity(op) != args.len());
                let attempts =
                    namesakes.into_iter().map(|op| signature.app(op, args.iter().cloned()));
                let unknown = || Err(Error::Term(format!("there is no operator `{name}`")));
                attempts.reduce(Result::or).unwrap_or_else(unknown)
            }
            _ => Err(meta.expected("a term", term)),
        }
    }
}

impl Codec for Substitution {
    fn up(&self, meta: &Meta, signature: &Signature) -> Term {
        let mut bindings: Vec<_> = self.iter().collect();
        // Equal substitutions must have equal terms.
        bindings.sort_by_key(|(var, _)| *var);
        let bind = |(var, value): (Var, &Term)| {
            meta.app("bind", [meta.up_var("var", signature, var), value.up(meta, signature)])
        };
        meta.app("substitution", [meta.list(bindings, bind)])
    }

    fn down(meta: &Meta, signature: &Signature, term: &Term) -> Result<Self> {
        let ("substitution", [bindings]) = meta.open(term) else {
            return Err(meta.expected("a substitution", term));
        };
        let mut substitution = Self::new();
        for binding in meta.items(bindings)? {
            let ("bind", [var, value]) = meta.open(binding) else {
                return Err(meta.expected("a binding", binding));
            };
            let bound = Term::down(meta, signature, var)?.as_var();
            let bound = bound.ok_or_else(|| meta.expected("a variable", var))?;
            if substitution.insert(bound, meta.down(signature, value)?).is_some() {
                return Err(Error::Term(format!("variable {} is bound twice", bound.id)));
            }
        }
        Ok(substitution)
    }
}

impl Codec for Condition {
    fn up(&self, meta: &Meta, signature: &Signature) -> Term {
        let up = |term: &Term| term.up(meta, signature);
        match self {
            Self::Equal(a, b) => meta.app("equal", [up(a), up(b)]),
            Self::Match(a, b) => meta.app("match", [up(a), up(b)]),
            Self::Rewrite(a, b) => meta.app("rewrite", [up(a), up(b)]),
            Self::Sort(a, sort) => {
                meta.app("has-sort", [up(a), meta.text(signature.sort_name(*sort))])
            }
            _ => unreachable!("rw-meta is released together with rw-core"),
        }
    }

    fn down(meta: &Meta, signature: &Signature, term: &Term) -> Result<Self> {
        let down = |term| Term::down(meta, signature, term);
        match meta.open(term) {
            ("equal", [a, b]) => Ok(Self::Equal(down(a)?, down(b)?)),
            ("match", [a, b]) => Ok(Self::Match(down(a)?, down(b)?)),
            ("rewrite", [a, b]) => Ok(Self::Rewrite(down(a)?, down(b)?)),
            ("has-sort", [a, sort]) => Ok(Self::Sort(down(a)?, meta.down_sort(signature, sort)?)),
            _ => Err(meta.expected("a condition", term)),
        }
    }
}

impl Codec for Equation {
    fn up(&self, meta: &Meta, signature: &Signature) -> Term {
        let [left, right] = [&self.left, &self.right].map(|side| side.up(meta, signature));
        let name = if self.otherwise { "otherwise" } else { "equation" };
        meta.app(name, [left, right, self.conditions.up(meta, signature)])
    }

    fn down(meta: &Meta, signature: &Signature, term: &Term) -> Result<Self> {
        let (name @ ("equation" | "otherwise"), [left, right, conditions]) = meta.open(term) else {
            return Err(meta.expected("an equation", term));
        };
        let mut equation = Self::new(meta.down(signature, left)?, meta.down(signature, right)?);
        equation.conditions = meta.down(signature, conditions)?;
        equation.otherwise = name == "otherwise";
        Ok(equation)
    }
}

impl Codec for Rule {
    fn up(&self, meta: &Meta, signature: &Signature) -> Term {
        let [left, right] = [&self.left, &self.right].map(|side| side.up(meta, signature));
        meta.app("rule", [meta.text(&self.label), left, right, self.conditions.up(meta, signature)])
    }

    fn down(meta: &Meta, signature: &Signature, term: &Term) -> Result<Self> {
        let ("rule", [label, left, right, conditions]) = meta.open(term) else {
            return Err(meta.expected("a rule", term));
        };
        let (left, right) = (meta.down(signature, left)?, meta.down(signature, right)?);
        let mut rule = Self::new(meta.read_text(label)?, left, right);
        rule.conditions = meta.down(signature, conditions)?;
        Ok(rule)
    }
}

const REACHES: [(Reach, &str); 4] = [
    (Reach::Any, "any"),
    (Reach::OneStep, "one-step"),
    (Reach::SomeSteps, "some-steps"),
    (Reach::Terminal, "terminal"),
];

impl Codec for Query {
    fn up(&self, meta: &Meta, signature: &Signature) -> Term {
        let known = REACHES.iter().find(|(reach, _)| *reach == self.reach);
        let reach = meta.app(known.expect("rw-meta is released together with rw-core").1, []);
        let [depth, states, solutions] =
            [self.max_depth, self.max_states, self.max_solutions].map(|bound| meta.number(bound));
        let (pattern, conditions) =
            (self.pattern.up(meta, signature), self.conditions.up(meta, signature));
        meta.app("query", [pattern, conditions, reach, depth, states, solutions])
    }

    fn down(meta: &Meta, signature: &Signature, term: &Term) -> Result<Self> {
        let ("query", [pattern, conditions, reach, depth, states, solutions]) = meta.open(term)
        else {
            return Err(meta.expected("a query", term));
        };
        let known = REACHES.iter().find(|(_, name)| *name == meta.open(reach).0);
        Ok(Self::new(meta.down(signature, pattern)?)
            .such_that(Vec::down(meta, signature, conditions)?)
            .reach(known.ok_or_else(|| meta.expected("a reach", reach))?.0)
            .max_depth(meta.read_number(depth)?)
            .max_states(meta.read_number(states)?)
            .max_solutions(meta.read_number(solutions)?))
    }
}
