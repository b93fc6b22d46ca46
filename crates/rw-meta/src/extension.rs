//! More rules on top of a shared theory, without copying it.

use std::sync::Arc;

use rw_core::{Rewrite, Rule, Signature, Theory};

/// A shared theory with layers of further rules. Cloning it shares them all.
///
/// Through [`Rewrite`] it behaves as the theory with those rules added after its own.
#[derive(Clone, Debug)]
pub struct Extension {
    base: Arc<Theory>,
    top: Option<Arc<Layer>>,
}

#[derive(Debug)]
struct Layer {
    rules: Vec<Rule>,
    below: Option<Arc<Layer>>,
}

/// Unlinks the layers in a loop, since a recursion would overflow on a tall stack of them.
impl Drop for Layer {
    fn drop(&mut self) {
        while let Some(mut layer) = self.below.take().and_then(Arc::into_inner) {
            self.below = layer.below.take();
        }
    }
}

/// Lays rules over a theory, in time proportional to their number.
pub fn extend(base: &Arc<Theory>, rules: impl IntoIterator<Item = Rule>) -> Extension {
    Extension::new(base.clone()).extend(rules)
}

impl Extension {
    /// The theory with no layer on it.
    pub fn new(base: Arc<Theory>) -> Self {
        Self { base, top: None }
    }

    /// This extension with one more layer. `self` stays as it is.
    #[must_use]
    pub fn extend(&self, rules: impl IntoIterator<Item = Rule>) -> Self {
        let layer = Layer { rules: rules.into_iter().collect(), below: self.top.clone() };
        Self { base: self.base.clone(), top: Some(Arc::new(layer)) }
    }

    /// The theory under all the layers.
    pub fn base(&self) -> &Arc<Theory> {
        &self.base
    }

    /// The signature, which is that of the base.
    pub fn signature(&self) -> &Signature {
        self.base.signature()
    }

    /// The rules of the top layer.
    pub fn own_rules(&self) -> &[Rule] {
        self.top.as_ref().map_or(&[], |layer| &layer.rules)
    }

    /// The rules of all the layers, oldest first, without those of the base.
    pub fn added_rules(&self) -> impl Iterator<Item = &Rule> {
        let layers = std::iter::successors(self.top.as_deref(), |layer| layer.below.as_deref());
        layers.collect::<Vec<_>>().into_iter().rev().flat_map(|layer| &layer.rules)
    }

    /// The rules of the base and then those of the layers, oldest first.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.base.rules().iter().chain(self.added_rules())
    }
}

impl Rewrite for Extension {
    fn theory(&self) -> &Theory {
        &self.base
    }

    fn all_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules()
    }
}
