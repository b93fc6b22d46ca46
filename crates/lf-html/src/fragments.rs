//! Pieces of a report, for a page that lays them out itself.

use crate::notation::Typesetter;
use lf_kernel::{Item, Sequent};
use lf_logic::Logic;
use lf_report::view::{Argument, Figure, Row, Text};

/// Writes markup for the classes of the reports' style sheet. All that a user wrote is escaped.
pub struct Fragments<'a>(Typesetter<'a>);

impl<'a> Fragments<'a> {
    /// Every id starts with the prefix, so that one page can hold pieces from several sources.
    pub fn new(logic: &'a Logic, prefix: &str) -> Fragments<'a> {
        Fragments(Typesetter::new(logic, prefix.to_owned()))
    }

    /// A sequent, with no element around it.
    pub fn sequent(&mut self, sequent: &Sequent) -> String {
        self.0.sequent(sequent, None).into_string()
    }

    /// A member of a sequent, with no element around it.
    pub fn item(&mut self, item: &Item) -> String {
        self.0.printer.item(item)
    }

    /// A sentence.
    pub fn text(&mut self, text: &Text) -> String {
        self.0.text(text).into_string()
    }

    /// A derivation or a transformation.
    pub fn figure(&mut self, figure: &Figure) -> String {
        self.0.figure(figure).into_string()
    }

    /// The rules, and what their letters stand for.
    pub fn rules(&mut self) -> String {
        self.0.rules().into_string()
    }

    /// The table of verdicts. With `is_linked`, each name links to its id in the whole report.
    pub fn results(&mut self, rows: &[Row], is_linked: bool) -> String {
        self.0.set_targets(if is_linked { rows } else { &[] });
        self.0.results(rows).into_string()
    }

    /// The evidence for a verdict.
    pub fn evidence(&mut self, argument: &Argument) -> String {
        let id = format!("{}evidence", self.0.prefix);
        self.0.evidence(argument, &id).into_string()
    }
}
