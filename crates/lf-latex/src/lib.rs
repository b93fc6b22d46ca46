//! The results of lframe as LaTeX documents for pdflatex, with proof trees in ebproof or
//! bussproofs.
//!
//! The output is ASCII. Of a user's text, only the `latex:` fields of a logic are not escaped.

mod document;
mod elimination;
mod escape;
mod frame;
mod macros;
mod notation;
mod options;
mod symbols;
mod trees;

pub use elimination::elimination;
pub use options::{Options, Trees};

use document::{Chapter, verdict};
use lf_logic::Logic;
use lf_report::view::{self, Abridger, Figure, Mark, Row, Status, Text};
use lf_report::{GoalReport, PermutationReport, Report};
use notation::{COMMANDS, Typesetter};

/// The number of columns of the matrix of permutations that fit across a page.
const MATRIX_COLUMNS: usize = 24;

/// The same for the narrower text of a paper.
const FRAGMENT_COLUMNS: usize = 16;

/// For each logic: the rules, a table of results, the counterexamples, and every case of each proof.
pub fn reports(reports: &[(&Logic, &Report)]) -> String {
    Options::default().reports(reports)
}

/// The rules, the matrix of permutations, and the transformation or counterexample for each pair.
pub fn permutations(logic: &Logic, report: &PermutationReport) -> String {
    Options::default().permutations(logic, report)
}

/// The verdict on a goal and its derivation, then the rules.
pub fn goal(logic: &Logic, report: &GoalReport) -> String {
    Options::default().goal(logic, report)
}

/// The rules of a logic.
pub fn rules(logic: &Logic) -> String {
    Options::default().rules(logic)
}

impl Options {
    /// Like [`reports`], in this form.
    pub fn reports<'a>(&self, reports: &[(&'a Logic, &Report)]) -> String {
        let chapter = |(at, &(logic, report)): (usize, &(&'a Logic, &Report))| {
            let mut chapter = Chapter::new(logic, "The metatheory of", self);
            let rows = view::rows(logic, report);
            chapter.set_targets(at, &rows);
            chapter.rules();
            chapter.section("Results");
            let tally = view::tally(&rows);
            chapter.line(format!(
                "In all: {tally}. A claim marked \\textsuperscript{{hp}} preserves height."
            ));
            chapter.results(&rows);
            view::remarks(report).iter().for_each(|sentence| chapter.paragraph(sentence));
            chapter.claims(logic, &rows);
            chapter
        };
        self.frame(&reports.iter().enumerate().map(chapter).collect::<Vec<_>>())
    }

    /// Like [`permutations`], in this form.
    pub fn permutations(&self, logic: &Logic, report: &PermutationReport) -> String {
        let mut chapter = Chapter::new(logic, "Permutations of rules in", self);
        let rows = view::rows(logic, &report.lemmas);
        chapter.set_targets(0, &rows);
        chapter.rules();
        chapter.section("Matrix");
        chapter.paragraph(&view::permutation_meaning().into());
        chapter.matrix(report);
        let legend = Mark::ALL.map(|mark| format!("{} {}", sign(mark), mark.meaning()));
        chapter.line(format!("{{\\centering {}\\par}}", legend.join(r"\qquad ")));
        let mut pairs = view::pairs_with_cases(report);
        pairs.retain(|pair| !self.brief || Mark::of(pair) != Mark::Permutes);
        if !pairs.is_empty() {
            chapter.section("Pairs of rules");
        }
        for (at, pair) in pairs.into_iter().enumerate() {
            let argument = view::pair(logic.calculus(), report, pair, self.limits());
            let argument = if self.brief { Abridger::default().pair(argument) } else { argument };
            let title = chapter.typesetter.text(&argument.statement);
            let mark = Mark::of(pair);
            chapter.subsection(&format!("pair.{at}"), &title, &coloured(mark, mark.meaning()));
            chapter.evidence(&argument);
        }
        if !rows.is_empty() {
            chapter.section("Lemmas");
            chapter.results(&rows);
            chapter.claims(logic, &rows);
        }
        self.frame(&[chapter])
    }

    /// Like [`goal`], in this form.
    pub fn goal(&self, logic: &Logic, report: &GoalReport) -> String {
        let mut chapter = Chapter::new(logic, "A goal in", self);
        let argument = view::goal(report, self.limits());
        let statement = chapter.typesetter.text(&argument.statement);
        chapter.section("Verdict");
        chapter.line(format!(
            "{{\\raggedright\\textbf{{{}:}} {statement}\\par}}",
            verdict(argument.status)
        ));
        argument.schema.iter().for_each(|figure| chapter.figure(figure));
        chapter.evidence(&argument);
        chapter.rules();
        self.frame(&[chapter])
    }

    /// Like [`rules`], in this form.
    pub fn rules(&self, logic: &Logic) -> String {
        let mut chapter = Chapter::new(logic, "The calculus", self);
        chapter.rules();
        self.frame(&[chapter])
    }
}

/// Writes single figures, to be pasted into another document.
pub struct Snippets<'a>(Typesetter<'a>);

impl<'a> Snippets<'a> {
    /// For the figures of one logic.
    pub fn new(logic: &'a Logic) -> Snippets<'a> {
        Snippets(Typesetter::new(logic, &Options::default()))
    }

    /// The figure, after a comment that names the packages that it needs.
    pub fn figure(&mut self, figure: &Figure) -> String {
        let trees: Vec<String> = figure.trees.iter().map(|tree| self.0.tree(tree)).collect();
        let mut body = format!("\\[\n{}\n\\]\n", trees.join("\n\\quad\\rightsquigarrow\\quad\n"));
        for (part, number) in figure.parts.iter().zip(1..) {
            body += &format!("\\[\\mathcal{{D}}_{{{number}}} =\n{}\n\\]\n", self.0.tree(part));
        }
        for note in figure.definitions.iter().chain(&figure.omission) {
            body += &format!("\n{}\n", self.0.text(note));
        }
        let used = COMMANDS.iter().filter(|(command, _)| body.contains(command));
        let commands: String = used.flat_map(|(_, definition)| [*definition, "\n"]).collect();
        format!(
            "% \\usepackage{{amsmath,amssymb,stmaryrd,graphicx,xcolor,ebproof}}\n{commands}{body}"
        )
    }
}

fn coloured(mark: Mark, latex: &str) -> String {
    match mark {
        Mark::Obstructed => format!("\\lffalse{{{latex}}}"),
        Mark::Open => format!("\\lfopen{{{latex}}}"),
        Mark::Permutes | Mark::NeverMeet => latex.to_owned(),
    }
}

fn sign(mark: Mark) -> String {
    coloured(mark, &escape::text(&mark.sign().to_string()))
}

impl Chapter<'_> {
    fn set_targets(&mut self, chapter: usize, rows: &[Row]) {
        let target = |(at, row): (usize, &Row)| (row.name.clone(), format!("claim.{chapter}.{at}"));
        self.typesetter.targets = rows.iter().enumerate().map(target).collect();
    }

    /// The claims that have no proof, then the proofs, each after the lemmas that it uses.
    fn claims(&mut self, logic: &Logic, rows: &[Row]) {
        if !rows.is_empty() {
            let legend = Text::from(view::legend(logic.calculus()) + " ");
            self.paragraph(&Text([legend.0, view::height_lemma().0].concat()));
        }
        if self.options.brief && !rows.is_empty() {
            self.line(Abridger::NOTE);
        }
        let (mut section, mut abridger) = ("", Abridger::default());
        for row in view::reading_order(rows) {
            let title = match row.status {
                Status::Fault => "Internal errors",
                Status::Refuted => "Counterexamples",
                Status::Open if row.only_height_open => "Open only as to height",
                Status::Open => "Open claims",
                Status::Assumed => "Assumptions",
                Status::Proved => "Proofs",
            };
            if std::mem::replace(&mut section, title) != title {
                self.section(title);
            }
            let argument = match self.options.brief {
                true => abridger.claim(logic.calculus(), row, self.options.limits()),
                false => row.argument(logic.calculus(), self.options.limits()),
            };
            let target = self.typesetter.targets[row.name].clone();
            self.claim(&target, row.name, &argument);
        }
    }

    fn matrix(&mut self, report: &PermutationReport) {
        let label = |rule| format!("\\lflabel{{{}}}", self.typesetter.rule_name(rule));
        let labels: Vec<String> = report.rules.iter().map(|rule| label(rule)).collect();
        let matrix = view::matrix(report);
        let width = if self.options.fragment { FRAGMENT_COLUMNS } else { MATRIX_COLUMNS };
        for (block, heads) in labels.chunks(width).enumerate() {
            let columns = "w{c}{9pt}".repeat(heads.len());
            self.line(format!("\\begin{{lfmatrix}}{{{columns}}}"));
            let heads: String =
                heads.iter().map(|h| format!(" & \\rotatebox{{90}}{{{h}}}")).collect();
            self.line(format!(
                "\\emph{{lower}} $\\backslash$ \\emph{{upper}}{heads} \\\\ \\hline \\endhead"
            ));
            for (label, row) in labels.iter().zip(&matrix) {
                let cells = row.iter().skip(block * width).take(width);
                let marks = cells.map(|at| at.map(|at| sign(Mark::of(&report.pairs[at]))));
                let cells: String =
                    marks.map(|mark| format!(" & {}", mark.unwrap_or_default())).collect();
                self.line(format!("{label}{cells} \\\\"));
            }
            self.line(r"\end{lfmatrix}");
        }
    }
}
