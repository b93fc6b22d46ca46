//! Coloured runs of characters, paragraphs and tables.

use super::Options;
use crate::view::{Span, Status, Text};
use lf_kernel::Sequent;
use lf_logic::{Logic, Notation, Printer, Style, Unicode};
use std::cell::RefCell;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ink {
    Plain,
    Strong,
    Faint,
    Good,
    Bad,
    Doubt,
    Lemma,
    Alarm,
}

impl Ink {
    pub(super) fn of(status: Status) -> Ink {
        match status {
            Status::Proved => Ink::Good,
            Status::Refuted => Ink::Bad,
            Status::Open | Status::Assumed => Ink::Doubt,
            Status::Fault => Ink::Alarm,
        }
    }

    fn code(self) -> Option<&'static str> {
        match self {
            Ink::Plain => None,
            Ink::Strong => Some("1"),
            Ink::Faint => Some("2"),
            Ink::Good => Some("32"),
            Ink::Bad => Some("31"),
            Ink::Doubt => Some("33"),
            Ink::Lemma => Some("36"),
            Ink::Alarm => Some("1;7;31"),
        }
    }
}

/// Characters on one line, and the number of columns that they take.
#[derive(Clone, Default)]
pub(super) struct Run {
    text: String,
    pub(super) width: usize,
}

impl Run {
    pub(super) fn spaces(width: usize) -> Run {
        Run { text: " ".repeat(width), width }
    }

    pub(super) fn push(&mut self, more: &Run) {
        self.text.push_str(&more.text);
        self.width += more.width;
    }

    pub(super) fn then(mut self, more: &Run) -> Run {
        self.push(more);
        self
    }

    pub(super) fn pad_to(&mut self, width: usize) {
        self.push(&Run::spaces(width.saturating_sub(self.width)));
    }
}

impl FromIterator<Run> for Run {
    fn from_iter<I: IntoIterator<Item = Run>>(runs: I) -> Run {
        runs.into_iter().fold(Run::default(), |all, run| all.then(&run))
    }
}

/// Keeps the words of a formula on one line, until the line is written.
const TIE: &str = "\u{1F}";

/// Writes one report.
pub(super) struct Pen<'a> {
    notation: &'a Notation,
    printer: RefCell<Printer<'a, Unicode>>,
    pub(super) options: &'a Options,
    out: String,
}

/// The text without anything that a terminal would take for a command.
pub(super) fn printable(text: &str) -> String {
    let tame = |c: char| if c.is_whitespace() { ' ' } else { char::REPLACEMENT_CHARACTER };
    text.chars().map(|c| if c.is_control() { tame(c) } else { c }).collect()
}

impl<'a> Pen<'a> {
    pub(super) fn new(logic: &'a Logic, options: &'a Options) -> Pen<'a> {
        let notation = logic.notation();
        Pen { notation, printer: notation.printer(Unicode).into(), options, out: String::new() }
    }

    pub(super) fn finish(self) -> String {
        self.out
    }

    pub(super) fn room(&self, indent: usize) -> usize {
        self.options.width.saturating_sub(indent).max(20)
    }

    pub(super) fn ink(&self, ink: Ink, text: &str) -> Run {
        let text = printable(text);
        let width = text.width();
        match ink.code().filter(|_| self.options.color && width > 0) {
            Some(code) => Run { text: format!("\x1b[{code}m{text}\x1b[0m"), width },
            None => Run { text, width },
        }
    }

    pub(super) fn sequent(&self, sequent: &Sequent) -> String {
        self.printer.borrow_mut().sequent(sequent)
    }

    fn span(&self, span: &Span) -> String {
        match span {
            Span::Words(words) | Span::Height(words) => words.clone(),
            Span::Rule(name) | Span::Claim(name) => name.to_string(),
            Span::Connective(symbol) => {
                self.notation.operator(symbol).map(|own| Unicode.operator(own)).unwrap_or_default()
            }
            Span::Items(items) => {
                let mut printer = self.printer.borrow_mut();
                items.iter().map(|item| printer.item(item)).collect::<Vec<_>>().join(", ")
            }
            Span::Sequent(sequent) => self.sequent(sequent),
            Span::Implies => "  ⇒  ".into(),
        }
    }

    /// The text on one line, without colour.
    pub(super) fn plain(&self, text: &Text) -> String {
        text.0.iter().map(|span| self.span(span)).collect()
    }

    pub(super) fn row(&mut self, indent: usize, run: &Run) {
        let line = format!("{:indent$}{}", "", run.text);
        self.out.extend([line.trim_end(), "\n"]);
    }

    pub(super) fn blank(&mut self) {
        if !self.out.is_empty() && !self.out.ends_with("\n\n") {
            self.out.push('\n');
        }
    }

    pub(super) fn paragraph(&mut self, indent: usize, text: &Text) {
        self.headed(indent, Run::default(), Ink::Plain, text);
    }

    /// Fills lines with a heading and a text.
    pub(super) fn headed(&mut self, indent: usize, heading: Run, ink: Ink, text: &Text) {
        let space = Run::spaces(heading.width.min(1));
        self.hanging(indent, (heading.then(&space), 0), ink, text);
    }

    /// Continues a line with a text, and indents further lines by `hang`. A short formula is not
    /// broken.
    pub(super) fn hanging(
        &mut self,
        indent: usize,
        (mut line, hang): (Run, usize),
        ink: Ink,
        text: &Text,
    ) {
        let room = self.room(indent);
        let tied = |span: &Span| match (span, printable(&self.span(span))) {
            (Span::Words(_) | Span::Implies, words) => words,
            (_, formula) if formula.width() < room * 2 / 3 => formula.replace(' ', TIE),
            (_, formula) => formula,
        };
        let words: String = text.0.iter().map(tied).collect();
        let mut space = 0;
        for word in words.split(' ').filter(|word| !word.is_empty()) {
            let word = self.ink(ink, &word.replace(TIE, " "));
            if line.width > hang && line.width + space + word.width > room {
                self.row(indent, &std::mem::replace(&mut line, Run::spaces(hang)));
                space = 0;
            }
            line.push(&Run::spaces(space).then(&word));
            space = 1;
        }
        self.row(indent, &line);
    }

    pub(super) fn table(&mut self, indent: usize, rows: &[Vec<Run>], widest: usize) {
        aligned(rows, widest).iter().for_each(|line| self.row(indent, line));
    }
}

/// The rows with their columns aligned. A cell wider than `widest` pushes the rest along.
pub(super) fn aligned(rows: &[Vec<Run>], widest: usize) -> Vec<Run> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.width).filter(|&width| width <= widest).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..columns).map(width).collect();
    let line = |row: &Vec<Run>| {
        let (mut line, mut stop) = (Run::default(), 0);
        for (cell, width) in row.iter().zip(&widths) {
            line.push(cell);
            stop += if *width > 0 { width + 2 } else { 0 };
            line.pad_to(stop.max(line.width + 2 * cell.width.min(1)));
        }
        line
    };
    rows.iter().map(line).collect()
}
