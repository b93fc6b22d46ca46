//! The pieces that every kind of report is made of.

use crate::notation::{Typesetter, claim_name};
use crate::{Options, escape};
use lf_logic::Logic;
use lf_report::view::{self, Status, Text};
use lf_report::view::{Argument, Case, CaseState, Counterexample, Figure, Row, Span};

/// A statement longer than this, in bytes of LaTeX, is left out of the table of results.
const LONG_STATEMENT: usize = 1200;

/// The number of open cases that are shown beside a counterexample, which settles the matter.
const CASES_OF_FALSEHOOD: usize = 8;

pub(crate) fn verdict(status: Status) -> String {
    match status {
        Status::Proved => status.word().to_owned(),
        Status::Refuted => format!("\\lffalse{{{}}}", status.word()),
        Status::Fault => format!("\\lffalse{{\\textbf{{{}}}}}", status.word()),
        Status::Open | Status::Assumed => format!("\\lfopen{{{}}}", status.word()),
    }
}

/// The part of a document that is about one logic.
pub(crate) struct Chapter<'a> {
    logic: &'a Logic,
    pub(crate) options: Options,
    pub(crate) typesetter: Typesetter<'a>,
    pub(crate) out: String,
}

impl<'a> Chapter<'a> {
    /// Starts with the title, which a fragment leaves to its paper, and the warnings.
    pub(crate) fn new(logic: &'a Logic, subject: &str, options: &Options) -> Chapter<'a> {
        let typesetter = Typesetter::new(logic, options);
        let mut chapter = Chapter { logic, options: *options, typesetter, out: String::new() };
        if !options.fragment {
            chapter.title(subject);
        }
        for warning in logic.warnings() {
            let words = escape::text(&warning.summary());
            chapter.line(format!(
                "\\medskip{{\\raggedright\\lfopen{{\\textbf{{Warning.}}}} {words}\\par}}"
            ));
        }
        chapter
    }

    fn title(&mut self, subject: &str) {
        let (logic, name) = (self.logic, escape::text(&escape::clipped(self.logic.name())));
        self.line(format!("{{\\centering\\LARGE {subject} {name}\\par}}\\medskip"));
        if !logic.about().is_empty() {
            self.line(format!("{{\\centering\\large {}\\par}}", escape::text(logic.about())));
        }
        if let Some(citation) = logic.citation() {
            self.line(format!("{{\\centering\\small {}\\par}}", escape::text(citation)));
        }
    }

    pub(crate) fn line(&mut self, latex: impl AsRef<str>) {
        self.out.extend([latex.as_ref(), "\n"]);
    }

    pub(crate) fn section(&mut self, title: &str) {
        let level = if self.options.fragment { "subsection" } else { "section" };
        self.line(format!("\n\\Needspace{{12\\baselineskip}}\\{level}*{{{title}}}"));
    }

    /// A heading with a verdict, which links can lead to.
    pub(crate) fn subsection(&mut self, target: &str, title: &str, verdict: &str) {
        self.line(format!(
            "\n\\Needspace{{9\\baselineskip}}\\lfheading{{{target}}}{{{title}}}{{{verdict}}}"
        ));
    }

    pub(crate) fn paragraph(&mut self, text: &Text) {
        let latex = self.typesetter.text(text);
        self.line(format!("\n{latex}"));
    }

    pub(crate) fn rules(&mut self) {
        self.section("Rules");
        view::letters(self.logic.calculus()).iter().for_each(|letters| self.paragraph(letters));
        let figures = Figure::of_rules(self.logic.calculus(), self.options.limits()).into_iter();
        let (small, large): (Vec<_>, Vec<_>) = figures.partition(Figure::is_plain);
        self.line(r"\begin{lfrules}");
        for tree in small.iter().flat_map(|figure| &figure.trees) {
            let tree = self.typesetter.tree(tree);
            self.line(format!("\\lfshelf{{{tree}}}"));
        }
        self.line(r"\end{lfrules}");
        large.iter().for_each(|figure| self.figure(figure));
    }

    pub(crate) fn results(&mut self, rows: &[Row]) {
        // The text of a paper is narrower, and a verdict cannot break.
        let widths = if self.options.fragment { [16, 38, 12, 26] } else { [15, 39, 9, 29] };
        let columns = widths.map(|own| format!(">{{\\lfcell}}p{{.{own:02}\\linewidth}}")).concat();
        self.line(r"{\small\renewcommand{\arraystretch}{1.2}");
        self.line(format!("\\begin{{longtable}}{{@{{}}{columns}@{{}}}}"));
        self.line(r"\toprule Claim & Statement & Verdict & Grounds \\ \midrule \endhead");
        let first_lemma = rows.iter().position(|row| !row.outcome.requested);
        for (at, row) in rows.iter().enumerate() {
            if Some(at) == first_lemma {
                self.line(
                    r"\midrule \multicolumn{4}{@{}l}{\emph{Lemmas that these proofs rest on}} \\*",
                );
            }
            let name = self.typesetter.text(&Span::Claim(row.name.clone()).into());
            let [statement, detail] = [&row.statement, &row.detail].map(|text| {
                let latex = self.typesetter.text(text);
                if latex.len() > LONG_STATEMENT { "see below".to_owned() } else { latex }
            });
            let keeps_height = row.outcome.statement.claim.height_preserving;
            let mark = if keeps_height { r"\,\textsuperscript{hp}" } else { "" };
            let expected =
                row.expected.map(|other| format!("\\textbf{{Expected {}.}} ", other.word()));
            let (verdict, expected) = (verdict(row.status), expected.unwrap_or_default());
            self.line(format!(
                "\\lffit{{{name}{mark}}} & {statement} & {verdict} & {expected}{detail} \\\\"
            ));
        }
        self.line(r"\bottomrule \end{longtable}}");
    }

    pub(crate) fn claim(&mut self, target: &str, name: &str, argument: &Argument) {
        let (name, verdict) = (claim_name(name), verdict(argument.status));
        if argument.is_brief {
            let statement = self.typesetter.text(&argument.statement);
            self.line(format!(
                "\n{{\\raggedright\\lfclaim{{{target}}}{{{name}}}{{{verdict}}} {statement}\\par}}"
            ));
        } else {
            self.subsection(target, &name, &verdict);
            self.paragraph(&argument.statement);
        }
        self.line(r"\nopagebreak");
        argument.schema.iter().for_each(|figure| self.figure(figure));
        self.evidence(argument);
    }

    /// The proof, or the counterexample and the cases that fail.
    pub(crate) fn evidence(&mut self, argument: &Argument) {
        let method = self.typesetter.text(&argument.method);
        let has_cases = !argument.cases.is_empty() || !argument.groups.is_empty();
        let is_proof = argument.status == Status::Proved && has_cases;
        match argument.status {
            Status::Fault => self.line(format!("\n\\lffalse{{\\textbf{{{method}}}}}")),
            _ if is_proof => self.line(format!("\n\\emph{{Proof.}} {method}")),
            _ if argument.counterexample.is_none() => self.line(format!("\n{method}")),
            _ => {}
        }
        argument.derivation.iter().for_each(|figure| self.figure(figure));
        if let Some(counterexample) = &argument.counterexample {
            let summary = self.typesetter.text(&counterexample.summary);
            self.line(format!("\\lfcase{{Counterexample.}}{{{summary}}}"));
            counterexample.figure.iter().for_each(|figure| self.figure(figure));
        }
        for group in &argument.groups {
            let text = self.typesetter.text(&group.text);
            match &group.example {
                Some(example) => {
                    self.line(format!("\\lfgroup{{{}}}{{{text}}}", group.heading));
                    self.figure(&example.figure);
                }
                // A pattern that the reader knows runs on in the paragraph.
                None => self.line(format!("\\emph{{{}}} {text}", group.heading)),
            }
        }
        let is_false = argument.status == Status::Refuted;
        let failing = argument.failing_cases();
        let cases = if is_false {
            &failing[..failing.len().min(CASES_OF_FALSEHOOD)]
        } else {
            &argument.cases
        };
        let broken = cases.partition_point(|case| case.state == CaseState::Broken);
        cases[..broken].iter().for_each(|case| self.case(case));
        argument
            .counterexample
            .iter()
            .filter(|_| !argument.is_brief)
            .for_each(|own| self.blocked(own));
        cases[broken..].iter().for_each(|case| self.case(case));
        if cases.len() < argument.cases.len() {
            let (all, open) = (argument.cases.len(), failing.len());
            self.line(format!("\nCases: {all} in all, {open} open, {} shown here.", cases.len()));
        }
        if is_proof && !argument.is_brief {
            self.line(r"\lfqed");
        }
        if let Some(lemmas) = argument.lemmas.as_ref().filter(|_| !is_false) {
            let lemmas = self.typesetter.text(lemmas);
            self.line(format!("\n{{\\footnotesize\\raggedright {lemmas}\\par}}"));
        }
    }

    fn case(&mut self, case: &Case) {
        let title = self.typesetter.text(&case.title);
        let remark = case.state.remark().map(|remark| match case.state {
            CaseState::Broken => format!(" \\lffalse{{({remark})}}"),
            _ => format!(" \\lfopen{{({remark})}}"),
        });
        if !case.is_whole || case.state != CaseState::Closed {
            let heading = format!("Case {}{}:", case.number, remark.unwrap_or_default());
            self.line(format!("\\lfcase{{{heading}}}{{{title}.}}"));
        }
        self.figure(&case.figure);
    }

    fn blocked(&mut self, counterexample: &Counterexample) {
        self.paragraph(&counterexample.evidence);
        self.list(&counterexample.blocked);
    }

    fn list(&mut self, entries: &[Text]) {
        if entries.is_empty() {
            return;
        }
        self.line(r"\begin{lflist}");
        for entry in entries {
            let entry = self.typesetter.text(entry);
            self.line(format!("\\item {entry}"));
        }
        self.line(r"\end{lflist}");
    }

    pub(crate) fn figure(&mut self, figure: &Figure) {
        let trees: Vec<String> = figure.trees.iter().map(|t| self.typesetter.tree(t)).collect();
        match &trees[..] {
            [given, new] => self.line(format!("\\lftransform{{{given}}}{{{new}}}")),
            trees => trees.iter().for_each(|tree| self.line(format!("\\lfdisplay{{{tree}}}"))),
        }
        for (part, number) in figure.parts.iter().zip(1..) {
            let tree = self.typesetter.tree(part);
            self.line(format!("\\lfpart{{{number}}}{{{tree}}}"));
        }
        if !figure.definitions.is_empty() {
            self.line("\nwhere\\nopagebreak");
        }
        self.list(&figure.definitions);
        figure.omission.iter().for_each(|omission| self.paragraph(omission));
    }
}
