use std::sync::Arc;

use crate::{Error, Result, Rule, Signature};

/// A signature with equations and rules. [`Rewrite`] has the operations on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theory {
    signature: Arc<Signature>,
    rules: Vec<Rule>,
}

impl Theory {
    /// A theory with no equations and no rules.
    pub fn new(signature: impl Into<Arc<Signature>>) -> Self {
        Self { signature: signature.into(), rules: Vec::new() }
    }

    /// The signature.
    pub fn signature(&self) -> &Arc<Signature> {
        &self.signature
    }

    /// The rules, in the order in which they were added.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Adds a rule after the others.
    ///
    /// # Errors
    /// [`Error::Statement`] if its sides are of different kinds.
    pub fn add_rule(&mut self, rule: Rule) -> Result<()> {
        if self.signature.kind(rule.left.sort()) != self.signature.kind(rule.right.sort()) {
            return Err(Error::Statement(format!(
                "the sides of `{}` have unrelated sorts",
                rule.label
            )));
        }
        self.rules.push(rule);
        Ok(())
    }
}

/// Rewriting with some rules over the signature and equations of a [`Theory`].
pub trait Rewrite {
    /// The theory that gives the signature and the equations.
    fn theory(&self) -> &Theory;

    /// All the rules to rewrite with, in order.
    fn all_rules(&self) -> impl Iterator<Item = &Rule>;
}

impl Rewrite for Theory {
    fn theory(&self) -> &Theory {
        self
    }

    fn all_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter()
    }
}
