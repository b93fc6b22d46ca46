//! An elimination as a document.

use crate::Options;
use crate::document::{Chapter, verdict};
use lf_logic::Logic;
use lf_report::Elimination;
use lf_report::view;

/// With `steps`, the given derivation and each reduction. Then the result, and the rules.
pub fn elimination(logic: &Logic, elimination: &Elimination, steps: bool) -> String {
    Options::default().elimination(logic, elimination, steps)
}

impl Options {
    /// Like [`elimination`], in this form.
    pub fn elimination(&self, logic: &Logic, elimination: &Elimination, steps: bool) -> String {
        let mut chapter = Chapter::new(logic, "An elimination in", self);
        if steps {
            let reductions = view::reductions(logic.calculus(), elimination, self.limits());
            chapter.section("Given");
            chapter.figure(&reductions.given);
            if !reductions.shown.is_empty() {
                chapter.section("Reductions");
            }
            for reduced in &reductions.shown {
                let title = chapter.typesetter.text(&reduced.title);
                chapter.line(format!("\\lfcase{{{}.}}{{{title}.}}", reduced.heading));
                chapter.figure(&reduced.figure);
            }
            reductions.omission.iter().for_each(|omission| chapter.paragraph(omission));
        }
        let argument = view::elimination(elimination, self.limits());
        let (verdict, statement) =
            (verdict(argument.status), chapter.typesetter.text(&argument.statement));
        chapter.section("Result");
        chapter.line(format!("{{\\raggedright\\textbf{{{verdict}:}} {statement}\\par}}"));
        chapter.evidence(&argument);
        chapter.rules();
        self.frame(&[chapter])
    }
}
