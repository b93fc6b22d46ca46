//! What the user is told about a translation.

use crate::token::Token;
use lf_logic::Error;

pub(crate) struct Report<'a> {
    text: &'a str,
    origin: &'a str,
    /// The byte that each note is about, and the note.
    notes: Vec<(usize, String)>,
    is_complete: bool,
}

impl<'a> Report<'a> {
    pub fn new(text: &'a str, origin: &'a str) -> Report<'a> {
        Report { text, origin, notes: Vec::new(), is_complete: true }
    }

    /// Records something that leaves the calculus as it is.
    pub fn note(&mut self, at: usize, message: String) {
        self.notes.push((at, message));
    }

    /// Records something that the calculus lacks.
    pub fn untranslated(&mut self, at: usize, what: &str, reason: &str) {
        self.is_complete = false;
        self.note(at, format!("not translated: {what}: {reason}"));
    }

    pub fn error(&self, place: Option<&Token>, message: impl Into<String>) -> Error {
        let span = place.map_or(0..0, |token| token.at..token.end());
        Error::new(message).at(self.origin, self.text, span)
    }

    /// The notes in the order of the file, each with its line, and whether nothing is lacking.
    pub fn finish(mut self) -> (Vec<String>, bool) {
        self.notes.sort();
        self.notes.dedup();
        let (mut line, mut counted) = (1, 0);
        let located = self.notes.into_iter().map(|(at, message)| {
            line += self.text[counted..at].matches('\n').count();
            counted = at;
            format!("{message} (line {line})")
        });
        (located.collect(), self.is_complete)
    }
}

/// The module's words in backticks, on one line, and cut short if they are long.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(80).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(80).is_some() { "…" } else { "" })
}
