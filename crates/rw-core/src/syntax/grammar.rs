//! How each operator is written.

use crate::{Attribute, Op, Signature};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Item {
    Word(String),
    Hole,
}

/// The notation of one operator.
#[derive(Clone, Debug)]
pub(super) struct Form {
    pub op: Op,
    pub items: Vec<Item>,
    /// The items are only the name, and the arguments follow in parentheses.
    pub functional: bool,
    /// Zero unless there is a hole at an edge.
    pub precedence: u32,
}

impl Form {
    pub fn new(signature: &Signature, op: Op) -> Self {
        let (name, arity) = (signature.op_name(op), signature.arity(op));
        let words = |text: &str| -> Vec<Item> {
            text.split_whitespace().map(|word| Item::Word(word.to_owned())).collect()
        };
        if name.matches('_').count() != arity || name.trim() == "_" {
            return Self { op, items: words(name), functional: arity > 0, precedence: 0 };
        }
        let items = name.split('_').map(words).collect::<Vec<_>>().join(&Item::Hole);
        let mut form = Self { op, items, functional: false, precedence: 0 };
        let declared = signature.attributes(op).iter().find_map(|attribute| match attribute {
            Attribute::Precedence(precedence) => Some(*precedence),
            _ => None,
        });
        if form.opens_left() || form.opens_right() {
            form.precedence = declared.unwrap_or(if arity == 1 { 15 } else { 41 });
        }
        form
    }

    pub fn opens_left(&self) -> bool {
        self.items.first() == Some(&Item::Hole)
    }

    pub fn opens_right(&self) -> bool {
        self.items.last() == Some(&Item::Hole)
    }

    /// Whether it is written after a term, starting with a comma, like `_,_`.
    pub fn continues_with_comma(&self) -> bool {
        matches!(&self.items[..], [Item::Hole, Item::Word(word), ..] if word == ",")
    }

    /// Whether commas separate its arguments, which then cannot have bare commas of their own.
    pub fn separates_with_commas(&self, signature: &Signature) -> bool {
        let is_comma = |item: &Item| matches!(item, Item::Word(word) if word == ",");
        match self.functional {
            true => signature.arity(self.op) > 1,
            false => !self.continues_with_comma() && self.items.iter().any(is_comma),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Grammar {
    pub forms: Vec<Form>,
    /// Every word that the lexer knows, but for the names of variables.
    pub words: Vec<String>,
}

impl Grammar {
    pub fn new(signature: &Signature) -> Self {
        let forms = signature.ops().map(|op| Form::new(signature, op));
        let forms: Vec<_> = forms.filter(|form| !form.items.is_empty()).collect();
        let own = forms.iter().flat_map(|form| &form.items).filter_map(|item| match item {
            Item::Word(word) => Some(word.as_str()),
            Item::Hole => None,
        });
        let sorts = signature.sorts().map(|sort| signature.sort_name(sort));
        let fixed = ["(", ")", ",", "=>", "=", ":=", ":", "if", "/\\"];
        let mut words: Vec<_> = own.chain(sorts).chain(fixed).map(str::to_owned).collect();
        words.retain(|word| !word.is_empty());
        words.sort_unstable();
        words.dedup();
        Self { forms, words }
    }
}
