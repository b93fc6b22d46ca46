//! Strings that remember where the file has them.

use crate::error::{Fault, Parsed, Span, quoted};
use crate::limits;
use ron::value::RawValue;
use serde::{Deserialize, Deserializer, de};
use std::borrow::Cow;

/// A RON string.
pub(super) struct Literal<'a> {
    pub value: Cow<'a, str>,
    /// What stands between its quotes: a slice of the file.
    written: &'a str,
}

impl<'de: 'a, 'a> Deserialize<'de> for Literal<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = <&RawValue>::deserialize(deserializer)?.trim().get_ron();
        let quotes = raw.find('"').zip(raw.rfind('"')).filter(|_| raw.starts_with(['"', 'r']));
        let not_a_string = || {
            de::Error::custom(format!("expected a string in double quotes, found {}", quoted(raw)))
        };
        let written =
            quotes.and_then(|(open, close)| raw.get(open + 1..close)).ok_or_else(not_a_string)?;
        let value = match raw.starts_with('"') && !written.contains('\\') {
            true => Cow::Borrowed(written),
            false => Cow::Owned(ron::from_str(raw).map_err(|_| not_a_string())?),
        };
        Ok(Literal { value, written })
    }
}

/// The text of one file, which gives its literals their places.
#[derive(Clone, Copy)]
pub(super) struct Page<'a>(pub &'a str);

impl Page<'_> {
    pub fn span(self, literal: &Literal) -> Span {
        let start = literal.written.as_ptr() as usize - self.0.as_ptr() as usize;
        start..start + literal.written.len()
    }

    pub fn line(self, literal: &Literal) -> usize {
        self.0[..self.span(literal).start].matches('\n').count() + 1
    }

    pub fn fault(self, literal: &Literal, message: impl Into<String>) -> Fault {
        Fault::new(self.span(literal), message)
    }

    /// Runs a parser on the value of a literal, and moves its fault to the place in the file.
    pub fn read<T>(self, literal: &Literal, parse: impl FnOnce(&str) -> Parsed<T>) -> Parsed<T> {
        self.refuse_swallowed_backslash(literal)?;
        parse(&literal.value).map_err(|fault| self.within(literal, fault))
    }

    pub fn within(self, literal: &Literal, fault: Fault) -> Fault {
        let start = self.span(literal).start;
        let place = |at| start + literal.written_position(at);
        Fault { span: place(fault.span.start)..place(fault.span.end), ..fault }
    }

    /// `"\to"` is valid RON for a tab and an `o`, but nobody means that.
    pub fn refuse_swallowed_backslash(self, literal: &Literal) -> Parsed<()> {
        if literal.value == literal.written {
            return Ok(());
        }
        let mut escapes = literal.value.match_indices(['\t', '\r', '\n']).map(|(at, _)| at);
        let Some(at) = escapes.find(|&at| literal.value[at + 1..].starts_with(char::is_lowercase))
        else {
            return Ok(());
        };
        if !literal.written[literal.written_position(at)..].starts_with('\\') {
            return Ok(());
        }
        let fault = Fault::new(at..at + 1, "this backslash starts an escape, not a LaTeX command");
        Err(self.within(literal, fault.help(BACKSLASH_HELP)))
    }

    /// A symbol, or the name of a logic, rule or claim.
    pub fn name<'l>(self, literal: &'l Literal, what: &str) -> Parsed<&'l str> {
        self.refuse_swallowed_backslash(literal)?;
        let name = literal.value.trim();
        let problem = if name.is_empty() {
            "is empty".to_owned()
        } else if name.chars().nth(limits::NAME_LENGTH).is_some() {
            format!("is too long: the limit is {} characters", limits::NAME_LENGTH)
        } else if name.contains(char::is_control) {
            "has a line break or a control character in it".to_owned()
        } else {
            return Ok(name);
        };
        Err(self.fault(literal, format!("this {what} {problem}")))
    }
}

pub(super) const BACKSLASH_HELP: &str =
    r#"inside quotes, write each backslash twice, as in "\\to", or use a raw string: r"\to""#;

impl Literal<'_> {
    /// Where a byte of the value is written, allowing for escapes.
    fn written_position(&self, at: usize) -> usize {
        if self.value == self.written {
            return at;
        }
        let mut rest = self.written;
        for character in self.value.get(..at).unwrap_or_default().chars() {
            let length = match rest.as_bytes() {
                [b'\\', b'u', ..] => rest.find('}').map_or(6, |close| close + 1),
                [b'\\', b'x', ..] => 4 * character.len_utf8(),
                [b'\\', ..] => 2,
                _ => character.len_utf8(),
            };
            rest = rest.get(length..).unwrap_or_default();
        }
        self.written.len() - rest.len()
    }
}
