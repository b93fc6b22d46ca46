//! Proof files: a sequent on each line, with its premises below it and indented further.

use crate::Failure;
use crate::budget::{SYMBOLS, symbols};
use lf_kernel::{Reason, Sequent, Step};
use lf_logic::{Ascii, Error, Goal, Logic};
use std::ops::Range;

/// The bytes of a proof file.
pub const FILE_BYTES: u64 = lf_logic::limits::FILE_BYTES;
const LINES: usize = 10_000;
const TAB: usize = 8;
/// Lines up to this width have their names in one column.
const ALIGNED: usize = 60;

/// A derivation as it is written. Whether its lines follow from each other is not yet known.
#[derive(Clone, Debug)]
pub struct Outline {
    origin: String,
    text: String,
    goal: Goal,
    /// Each line comes after its premises.
    pub(crate) lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// In the file, from 1.
    pub(crate) number: usize,
    pub(crate) sequent: Sequent,
    pub(crate) premises: Vec<usize>,
    /// Where the sequent and the name after `by` are in the text.
    span: Range<usize>,
    by: Option<Range<usize>>,
}

/// A line whose premises are still being read.
struct Unfinished {
    line: Line,
    indent: usize,
    premise_indent: Option<usize>,
}

impl Outline {
    /// Reads a proof file. `origin` names it in errors, as a path does.
    pub fn parse(logic: &Logic, origin: &str, text: &str) -> Result<Outline, Error> {
        if text.len() as u64 > FILE_BYTES {
            let limit = FILE_BYTES >> 20;
            return Err(Error::new(format!("`{origin}` is too large: the limit is {limit} MiB")));
        }
        let text = lf_logic::decode(text.as_bytes());
        let wrong = |message: &str, span| Error::new(message).at(origin, &text, span);
        let (mut lines, mut open) = (Vec::new(), Vec::<Unfinished>::new());
        let (mut first, mut end) = (None, 0);
        for (row, number) in text.split_inclusive('\n').zip(1..) {
            let (start, content) = (end + row.len() - row.trim_start().len(), row.trim());
            end += row.len();
            if content.is_empty() {
                continue;
            }
            let (span, by) = divide(content, start);
            if lines.len() + open.len() == LINES {
                return Err(wrong(&format!("a proof file has at most {LINES} sequents"), span));
            }
            let goal = read_sequent(logic, origin, &text, span.clone())?;
            let indent = indentation(row);
            while open.last().is_some_and(|last| last.indent >= indent) {
                close(&mut open, &mut lines);
            }
            let misplaced = match open.last_mut() {
                None if first.is_some() => Some("this is a second conclusion"),
                None => None,
                Some(below) => (*below.premise_indent.get_or_insert(indent) != indent)
                    .then_some("this line is indented differently from the premise before it"),
            };
            if let Some(message) = misplaced {
                let help = "indent the premises of a line equally, and further than that line";
                return Err(wrong(message, span).with_help(help));
            }
            let sequent = goal.sequent.clone();
            let line = Line { number, sequent, premises: Vec::new(), span, by };
            open.push(Unfinished { line, indent, premise_indent: None });
            first.get_or_insert(goal);
        }
        while !open.is_empty() {
            close(&mut open, &mut lines);
        }
        let goal = first.ok_or_else(|| {
            Error::new(format!("`{origin}` has no derivation"))
                .with_help("write the conclusion first, and each premise below it, indented")
        })?;
        Ok(Outline { origin: origin.to_owned(), text, goal, lines })
    }

    /// The conclusion.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The name after `by`.
    pub(crate) fn name(&self, line: usize) -> Option<&str> {
        self.lines[line].by.clone().map(|span| &self.text[span])
    }

    /// The failure at this line, unless it has a place already.
    pub(crate) fn placed(&self, line: usize, failure: Failure) -> Failure {
        failure.map(|error| if error.line().is_some() { error } else { self.at_line(line, error) })
    }

    pub(crate) fn at_line(&self, line: usize, error: Error) -> Error {
        error.at(&self.origin, &self.text, self.lines[line].span.clone())
    }

    pub(crate) fn at_name(&self, line: usize, error: Error) -> Error {
        let Line { by, span, .. } = &self.lines[line];
        error.at(&self.origin, &self.text, by.as_ref().unwrap_or(span).clone())
    }
}

/// The proof file of the last of these steps. A step that is used twice is written twice.
pub(crate) fn write(logic: &Logic, steps: &[Step]) -> Result<String, Error> {
    let mut printer = logic.notation().printer(Ascii);
    let mut pending: Vec<(usize, usize)> =
        steps.len().checked_sub(1).map(|at| (at, 0)).into_iter().collect();
    let (mut rows, mut bytes) = (Vec::new(), 0);
    while let Some((at, depth)) = pending.pop() {
        let Step { sequent, reason, premises, .. } = &steps[at];
        if rows.len() == LINES || bytes > FILE_BYTES || symbols(sequent).is_none() {
            return Err(Error::new(format!(
                "the derivation is too large for a proof file, which has at most {LINES} sequents and {} MiB",
                FILE_BYTES >> 20
            )));
        }
        let row = "  ".repeat(depth) + &printer.sequent(sequent);
        bytes += row.len() as u64;
        rows.push((row, reason));
        pending.extend(premises.iter().rev().map(|&premise| (premise, depth + 1)));
    }
    let widths = rows.iter().map(|(row, _)| row.chars().count());
    let column = widths.filter(|&width| width <= ALIGNED).max().unwrap_or(0);
    let line = |(row, reason): (String, &Reason)| match reason {
        Reason::Rule(name) | Reason::Lemma(name) => format!("{row:column$}   by {name}\n"),
        Reason::Fact(_) => row + "\n",
    };
    Ok(rows.into_iter().map(line).collect())
}

fn close(open: &mut Vec<Unfinished>, lines: &mut Vec<Line>) {
    let Some(done) = open.pop() else { return };
    if let Some(below) = open.last_mut() {
        below.line.premises.push(lines.len());
    }
    lines.push(done.line);
}

fn indentation(row: &str) -> usize {
    let advance = |column, blank| if blank == '\t' { (column / TAB + 1) * TAB } else { column + 1 };
    row.chars().take_while(|blank| blank.is_whitespace()).fold(0, advance)
}

/// The places of the sequent and of the name. An atom may be called `by` too, as in `p, by |- p`,
/// so the word counts only before something that starts like a name.
fn divide(content: &str, start: usize) -> (Range<usize>, Option<Range<usize>>) {
    let end = start + content.len();
    let split = content.rmatch_indices("by").find_map(|(at, word)| {
        let (before, after) = (&content[..at], &content[at + word.len()..]);
        let name = after.trim_start();
        let is_word = before.ends_with(char::is_whitespace) && name.len() < after.len();
        let is_name = name.starts_with(char::is_alphanumeric) || !name.contains(' ');
        (is_word && is_name).then(|| (before.trim_end().len(), name.len()))
    });
    match split {
        Some((sequent, name)) => (start..start + sequent, Some(end - name..end)),
        None => (start..end, None),
    }
}

fn read_sequent(
    logic: &Logic,
    origin: &str,
    text: &str,
    span: Range<usize>,
) -> Result<Goal, Error> {
    let goal = logic.parse_goal(&text[span.clone()]);
    let goal = goal.map_err(|error| error.within(origin, text, span.start))?;
    let error = if symbols(&goal.sequent).is_none() {
        Error::new(format!("this sequent has more than {SYMBOLS} symbols"))
    } else if let Some(variable) = Sequent::variables([&goal.sequent]).first() {
        Error::new(format!(
            "`{}` stands for any context, and only a particular one has cases",
            variable.name
        ))
        .with_help("write its members, or leave it out")
    } else {
        return Ok(goal);
    };
    Err(error.at(origin, text, span))
}
