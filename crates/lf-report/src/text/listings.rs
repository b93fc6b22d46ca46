//! Listings: the logics, the rules of one, and what a certificate establishes.

use super::Options;
use super::pen::{Ink, Pen, Run, printable};
use crate::view::{self, Figure, Limits, Saved, Span, Status, Text, Widths, counted, text};
use lf_kernel::{Claim, Findings, Sequent};
use lf_logic::Logic;
use unicode_width::UnicodeWidthStr;

/// A line for each logic: the name to type, and what it is.
pub fn list(logics: &[(&str, &Logic)]) -> String {
    let widest = logics.iter().map(|(key, _)| key.width()).max().unwrap_or(0);
    let line = |(key, logic): &(&str, &Logic)| {
        let colon = if logic.about().is_empty() { "" } else { ": " };
        printable(&format!("{key:widest$}  {}{colon}{}", logic.name(), logic.about())) + "\n"
    };
    logics.iter().map(line).collect()
}

/// The language of a logic, its rules as figures, and the claims of its file.
pub fn rules(logic: &Logic, options: &Options) -> String {
    let mut pen = Pen::new(logic, options);
    pen.title(logic);
    if let Some(citation) = logic.citation() {
        pen.paragraph(0, &text!["Source: ", citation]);
    }
    pen.blank();
    let spellings = logic.notation().operators().iter().map(|operator| {
        let typed =
            (*operator.symbol != operator.display).then(|| format!(" as {}", operator.symbol));
        format!("{}{}", operator.display, typed.unwrap_or_default())
    });
    let spellings = spellings.collect::<Vec<_>>().join("   ");
    let fact = |label, value: &str| vec![pen.ink(Ink::Faint, label), pen.ink(Ink::Plain, value)];
    let language = [fact("sequents", logic.notation().shape()), fact("connectives", &spellings)];
    pen.table(2, &language, usize::MAX);
    if let Some(letters) = view::letters(logic.calculus()) {
        pen.blank();
        pen.paragraph(2, &letters);
    }
    pen.gallery(0, &Figure::of_rules(logic.calculus(), &Limits::TERMINAL));
    if !logic.theorems().is_empty() {
        pen.blank();
        pen.paragraph(0, &text!["The file claims:"]);
        let claims = logic.theorems().iter().map(|statement| pen.claim_cells(&statement.claim));
        pen.table(2, &claims.collect::<Vec<_>>(), usize::MAX);
    }
    pen.finish()
}

impl Pen<'_> {
    fn claim_cells(&self, claim: &Claim) -> Vec<Run> {
        let manner = if claim.height_preserving { "  (height-preserving)" } else { "" };
        let statement = self.ink(Ink::Plain, &self.bounded(&view::inline(claim)));
        vec![self.ink(Ink::Strong, &claim.name), statement.then(&self.ink(Ink::Faint, manner))]
    }

    /// The text on one line, without any sequent that is too long to be read.
    fn bounded(&self, text: &Text) -> String {
        let is_huge = |sequent: &Sequent| Widths::default().sequent(sequent) > view::UNPRINTABLE;
        let span = |span: &Span| match span {
            Span::Sequent(sequent) if is_huge(sequent) => Span::Words("(too long to print)".into()),
            other => other.clone(),
        };
        self.plain(&Text(text.0.iter().map(span).collect()))
    }
}

/// The statements that a certificate establishes, once the kernel has accepted it.
pub fn findings(logic: &Logic, findings: &Findings, options: &Options) -> String {
    let mut pen = Pen::new(logic, options);
    let assumptions = |assumes: &[Claim]| {
        let quote = |span| match span {
            Span::Claim(name) => Span::Words(view::saved_name(logic, &name)),
            other => other,
        };
        Text(view::assumptions(assumes).0.into_iter().map(quote).collect())
    };
    let row = |status: Status, mut saved: Saved, detail: Text| {
        let verdict = pen.ink(Ink::of(status), status.word());
        let caution = saved.caution.map(|caution| format!("({}) ", pen.plain(&caution)));
        let detail = caution.unwrap_or_default() + pen.bounded(&detail).trim_start();
        let detail = pen.ink(Ink::Doubt, &detail);
        saved.claim.name = view::saved_name(logic, &saved.claim.name).into();
        [vec![verdict], pen.claim_cells(&saved.claim), vec![detail]].concat()
    };
    let saved = |claim| Saved::new(logic, claim, None);
    let assumed =
        findings.assumed.iter().map(|claim| row(Status::Assumed, saved(claim), Text::default()));
    let proved = findings.proved.iter().map(|proved| {
        row(Status::Proved, saved(&proved.theorem().claim), assumptions(proved.assumes()))
    });
    let refuted = findings.refuted.iter().map(|refuted| {
        let saved = Saved::new(logic, &refuted.refutation().claim, Some(refuted));
        let brief = saved.counterexample.as_ref().map(|(premises, conclusion)| {
            view::brief_counterexample(premises, conclusion, refuted.height())
        });
        let always = saved.claim.height_preserving && refuted.height().is_none();
        let always = if always { "; fails at every height" } else { "" };
        row(Status::Refuted, saved, text![brief.unwrap_or_default(), always])
    });
    let claims: Vec<Vec<Run>> = assumed.chain(proved).chain(refuted).collect();
    let pair = |status: Status, upper: &str, verb: &str, lower: &str, detail: Text| {
        let statement = text![format!("{upper} {verb} below {lower}."), detail];
        vec![pen.ink(Ink::of(status), status.word()), pen.ink(Ink::Plain, &pen.plain(&statement))]
    };
    let permuted = findings.permuted.iter().map(|permuted| {
        let (found, assumes) = (permuted.permutation(), assumptions(permuted.assumes()));
        pair(Status::Proved, &found.upper, "permutes", &found.lower, assumes)
    });
    let obstructed = findings.obstructed.iter().map(|obstructed| {
        let found = obstructed.obstruction();
        pair(Status::Refuted, &found.upper, "does not permute", &found.lower, Text::default())
    });
    let pairs: Vec<Vec<Run>> = permuted.chain(obstructed).collect();
    let established = counted(claims.len() + pairs.len() - findings.assumed.len(), "statement");
    let trust = match findings.assumed.len() {
        0 => String::new(),
        count => format!(", given {}", counted(count, "assumption")),
    };
    let name = logic.name();
    let summary = format!("The certificate holds for {name}. It establishes {established}{trust}.");
    pen.warnings(logic);
    pen.row(0, &pen.ink(Ink::Strong, &summary));
    pen.table(2, &claims, options.width / 2);
    pen.table(2, &pairs, usize::MAX);
    pen.finish()
}
