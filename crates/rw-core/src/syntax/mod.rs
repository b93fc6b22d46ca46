//! Terms, rules and equations as text.

mod grammar;
mod lexer;
mod parser;
mod print;
mod statement;

use std::fmt;
use std::sync::Arc;

use crate::{Condition, Equation, Error, Result, Rule, Signature, Sort, Substitution, Term, Var};
use grammar::Grammar;
use parser::Parser;
use print::Printer;

impl Signature {
    /// Shows a term as [`Syntax`] reads it, with a variable as `%number:Sort` and a frozen
    /// constant as `#number:Sort`.
    pub fn show<'a>(&'a self, term: &'a Term) -> impl fmt::Display + 'a {
        Printer { signature: self, names: &[], term }
    }
}

/// Reads and shows the terms of a signature, with names for variables.
///
/// An operator whose name has one underscore for each argument is mixfix, like `_+_` or
/// `if_then_else_fi`; any other is written `f(a, b)`. Parentheses group. An argument at the edge
/// of a mixfix operator must not bind more loosely than it, by
/// [`Precedence`](crate::Attribute::Precedence), which is 15 for a prefix or postfix operator and
/// 41 for an infix one unless given. Sorts decide between the readings that remain, and a text
/// that still has two is an error.
///
/// ```
/// use rw_core::{Attribute::*, Signature, Syntax};
///
/// let mut builder = Signature::builder();
/// let nat = builder.sort("Nat");
/// builder.op("0", &[], nat);
/// builder.op("s_", &[nat], nat);
/// builder.op_with("_+_", &[nat, nat], nat, [Associative, Commutative]);
/// let mut syntax = Syntax::new(builder.build()?);
/// syntax.declare("X Y", nat)?;
///
/// let term = syntax.term("X + (s 0 + Y)")?;
/// assert_eq!(syntax.show(&term).to_string(), "s 0 + X + Y");
/// assert!(syntax.term("X + ").is_err());
/// # Ok::<(), rw_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Syntax {
    signature: Arc<Signature>,
    grammar: Grammar,
    names: Vec<(String, Var)>,
}

impl Syntax {
    /// The syntax of a signature, with no named variables.
    pub fn new(signature: impl Into<Arc<Signature>>) -> Self {
        let signature = signature.into();
        Self { grammar: Grammar::new(&signature), signature, names: Vec::new() }
    }

    /// The signature.
    pub fn signature(&self) -> &Arc<Signature> {
        &self.signature
    }

    /// Declares variables of a sort, their names separated by spaces. They are numbered from zero
    /// in order of declaration.
    ///
    /// # Errors
    /// [`Error::Signature`] if a name is taken by a variable or a constant; none is declared then.
    pub fn declare(&mut self, names: &str, sort: Sort) -> Result<()> {
        let signature = &self.signature;
        let mut all = self.names.clone();
        for name in names.split_whitespace() {
            let is_constant = |op| signature.arity(op) == 0 && signature.op_name(op) == name;
            if all.iter().any(|(old, _)| old == name) || signature.ops().any(is_constant) {
                return Err(Error::Signature(format!("the name `{name}` is taken")));
            }
            all.push((name.to_owned(), Var::new(all.len() as u32, sort)));
        }
        self.names = all;
        Ok(())
    }

    /// The variable with this name.
    pub fn var(&self, name: &str) -> Option<Var> {
        self.names.iter().find(|(known, _)| known == name).map(|(_, var)| *var)
    }

    /// Reads a term.
    ///
    /// # Errors
    /// [`Error::Parse`] if the text has no reading or several, as for all the other readers.
    pub fn term(&self, text: &str) -> Result<Term> {
        Parser::new(self, text)?.whole_term()
    }

    /// Reads `left => right`, perhaps followed by `if` and [conditions](Self::conditions).
    pub fn rule(&self, label: &str, text: &str) -> Result<Rule> {
        let (left, right, conditions) = Parser::new(self, text)?.whole_statement("=>")?;
        Ok(conditions.into_iter().fold(Rule::new(label, left, right), Rule::when))
    }

    /// Reads `left = right`, perhaps followed by `if` and [conditions](Self::conditions).
    pub fn equation(&self, text: &str) -> Result<Equation> {
        let (left, right, conditions) = Parser::new(self, text)?.whole_statement("=")?;
        Ok(conditions.into_iter().fold(Equation::new(left, right), Equation::when))
    }

    /// Reads conditions joined by `/\`: `a = b`, `pattern := a`, `a : Sort` or `a => pattern`.
    pub fn conditions(&self, text: &str) -> Result<Vec<Condition>> {
        Parser::new(self, text)?.whole_conditions()
    }

    /// Shows a term with the names of its variables.
    pub fn show<'a>(&'a self, term: &'a Term) -> impl fmt::Display + 'a {
        Printer { signature: &self.signature, names: &self.names, term }
    }

    /// Shows a substitution as `{X -> a, Y -> b}`, in the order of the variables.
    pub fn show_substitution(&self, substitution: &Substitution) -> String {
        let mut bindings: Vec<_> = substitution.iter().collect();
        bindings.sort_by_key(|(var, _)| *var);
        let show = |(var, term): (Var, &Term)| {
            format!("{} -> {}", self.show(&Term::var(var)), self.show(term))
        };
        format!("{{{}}}", bindings.into_iter().map(show).collect::<Vec<_>>().join(", "))
    }
}
