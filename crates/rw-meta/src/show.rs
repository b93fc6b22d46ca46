//! Lays out the terms of the universal theory for people.

use rw_core::Term;

use crate::Meta;

const WIDTH: usize = 100;
/// Deeper terms are not indented further, or their text would grow with the square of the depth.
const MAX_INDENT: usize = 60;

/// A term as an opening, parts separated by commas, and a closing.
struct Layout<'t> {
    open: String,
    parts: Vec<&'t Term>,
    close: &'static str,
}

impl Meta {
    /// Shows a term of the universal theory on indented lines, with texts in quotes, numbers as
    /// digits and lists in brackets.
    pub fn show(&self, term: &Term) -> String {
        let mut text = String::new();
        self.write(&mut text, term, 0);
        text
    }

    fn layout<'t>(&self, term: &'t Term) -> Layout<'t> {
        let word = |open| Layout { open, parts: Vec::new(), close: "" };
        if let Ok(text) = self.read_text(term) {
            return word(format!("{text:?}"));
        }
        if let Ok(number) = self.read_number::<u64>(term) {
            return word(number.to_string());
        }
        if let Ok(parts) = self.items(term) {
            return Layout { open: "[".into(), parts, close: "]" };
        }
        match self.open(term) {
            ("", _) => word(format!("{term:?}")),
            (name, []) => word(name.into()),
            (name, args) => {
                Layout { open: format!("{name}("), parts: args.iter().collect(), close: ")" }
            }
        }
    }

    /// Appends the term on one line, and gives up once the text is longer than `limit`.
    fn write_flat(&self, text: &mut String, term: &Term, limit: usize) -> bool {
        let Layout { open, parts, close } = self.layout(term);
        text.push_str(&open);
        for (index, part) in parts.into_iter().enumerate() {
            text.push_str(if index > 0 { ", " } else { "" });
            if text.len() > limit || !self.write_flat(text, part, limit) {
                return false;
            }
        }
        text.push_str(close);
        text.len() < limit
    }

    fn write(&self, text: &mut String, term: &Term, indent: usize) {
        let start = text.len();
        let Layout { open, parts, close } = self.layout(term);
        if self.write_flat(text, term, start + WIDTH - indent) || parts.is_empty() {
            return;
        }
        text.truncate(start);
        text.push_str(&open);
        let inner = MAX_INDENT.min(indent + 2);
        for (index, part) in parts.into_iter().enumerate() {
            text.push_str(if index > 0 { ",\n" } else { "\n" });
            text.push_str(&" ".repeat(inner));
            part.descend(|| self.write(text, part, inner));
        }
        text.push_str(close);
    }
}
