//! Writes a term with enough parentheses to be read back.

use std::fmt;

use super::grammar::{Form, Item};
use crate::{Head, Signature, Term, Var};

pub(super) struct Printer<'a> {
    pub signature: &'a Signature,
    pub names: &'a [(String, Var)],
    pub term: &'a Term,
}

impl fmt::Display for Printer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text, self.term, None, true);
        if f.width().is_some() { f.pad(&text) } else { f.write_str(&text) }
    }
}

impl Printer<'_> {
    /// `edge` is the form that has the term at one of its edges.
    fn write(&self, text: &mut String, term: &Term, edge: Option<&Form>, commas: bool) {
        let numbered =
            |mark, var: Var| format!("{mark}{}:{}", var.id, self.signature.sort_name(var.sort));
        let form = match term.head() {
            Head::Op(op) => Form::new(self.signature, op),
            Head::Frozen(var) => return text.push_str(&numbered('#', var)),
            Head::Var(var) => {
                let name = self.names.iter().find(|(_, named)| *named == var);
                return text
                    .push_str(&name.map_or_else(|| numbered('%', var), |(name, _)| name.clone()));
            }
        };
        let escapes = |outer: &Form| {
            // Prefix operators nest in one way only, and so does one like `head : tail`.
            let kinds = &self.signature.info(form.op).domain_kinds;
            let stacks = !outer.opens_left() && !form.opens_left()
                || outer.op == form.op && matches!(kinds[..], [head, tail] if head != tail);
            (form.opens_left() || form.opens_right())
                && (form.precedence > outer.precedence
                    || form.precedence == outer.precedence && !stacks)
        };
        let enclose = edge.is_some_and(escapes) || !commas && form.continues_with_comma();
        text.push_str(if enclose { "(" } else { "" });
        term.descend(|| self.write_form(text, &form, term.args(), commas || enclose));
        text.push_str(if enclose { ")" } else { "" });
    }

    fn write_form(&self, text: &mut String, form: &Form, args: &[Term], commas: bool) {
        let inner_commas = !form.separates_with_commas(self.signature);
        if form.functional {
            text.push_str(self.signature.op_name(form.op));
            for (index, arg) in args.iter().enumerate() {
                text.push_str(if index == 0 { "(" } else { ", " });
                self.write(text, arg, None, inner_commas);
            }
            return text.push(')');
        }
        // A flattened sum repeats its form: on the right if that is infix, else nested inside.
        let extra = args.len() - self.signature.arity(form.op);
        let infix = form.opens_left() && form.opens_right();
        let nested = (extra > 0 && !infix).then(|| self.signature.make(form.op, args[1..].into()));
        let mut args =
            args.iter().take(if nested.is_some() { 1 } else { args.len() }).chain(&nested);
        let items = form.items.iter().enumerate();
        let repeats = std::iter::repeat_n(items.clone().skip(1), if infix { extra } else { 0 });
        for (index, item) in items.chain(repeats.flatten()) {
            if index > 0 && !matches!(item, Item::Word(word) if word == ",") {
                text.push(' ');
            }
            match item {
                Item::Word(word) => text.push_str(word),
                Item::Hole => {
                    let arg = args.next().expect("a mixfix form has a hole for each argument");
                    match index == 0 || index + 1 == form.items.len() {
                        true => self.write(text, arg, Some(form), commas && inner_commas),
                        false => self.write(text, arg, None, inner_commas),
                    }
                }
            }
        }
    }
}
