//! Terms as text.

use std::fmt;

use crate::{Head, Signature, Term};

impl Signature {
    /// Shows a term with the names of its operators.
    pub fn show<'a>(&'a self, term: &'a Term) -> impl fmt::Display + 'a {
        Shown(self, term)
    }
}

struct Shown<'a>(&'a Signature, &'a Term);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(signature, term) = *self;
        match term.head() {
            Head::Var(var) => write!(f, "V{}:{}", var.id, signature.sort_name(var.sort)),
            Head::Frozen(var) => write!(f, "#{}:{}", var.id, signature.sort_name(var.sort)),
            Head::Op(op) => {
                f.write_str(signature.op_name(op))?;
                for (index, arg) in term.args().iter().enumerate() {
                    write!(f, "{}{}", if index == 0 { "(" } else { ", " }, Shown(signature, arg))?;
                }
                f.write_str(if term.args().is_empty() { "" } else { ")" })
            }
        }
    }
}
