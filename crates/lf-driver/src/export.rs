//! Results as the text of a file.

use crate::certificate::write as saved;
use lf_logic::Logic;
use lf_report::{Elimination, GoalReport, PermutationReport, Report};

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A LaTeX document.
    Latex,
    /// A self-contained page.
    Html,
    /// A Coq file.
    Coq,
    /// The evidence, for `lframe check`.
    Certificate,
}

/// What there is to show.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// Verdicts on claims. Coq and certificates take one logic.
    Reports(&'a [(&'a Logic, &'a Report)]),
    /// Which rules permute.
    Permutations(&'a Logic, &'a PermutationReport),
    /// The verdict on a goal.
    Goal(&'a Logic, &'a GoalReport),
    /// An elimination, with or without its reductions.
    Elimination(&'a Logic, &'a Elimination, bool),
    /// The rules alone.
    Rules(&'a Logic),
}

type Rendered = Result<String, Box<dyn std::error::Error>>;

impl Subject<'_> {
    /// The text of the file, or why there is none. Of the options, `brief` holds for HTML too.
    pub fn render(&self, format: Format, options: &lf_latex::Options) -> Rendered {
        use {Format::*, Subject::*};
        Ok(match (self, format) {
            (Reports(all), Latex) => options.reports(all),
            (Reports(all), Html) if options.brief => lf_html::brief_reports(all),
            (Reports(all), Html) => lf_html::reports(all),
            (Reports([(logic, report)]), Coq) => lf_coq::report(logic, report)?,
            (Reports([(logic, report)]), Certificate) => saved(&report.certificate(logic))?,
            (Permutations(logic, report), Latex) => options.permutations(logic, report),
            (Permutations(logic, report), Html) if options.brief => {
                lf_html::brief_permutations(logic, report)
            }
            (Permutations(logic, report), Html) => lf_html::permutations(logic, report),
            (Permutations(logic, report), Coq) => lf_coq::permutations(logic, report)?,
            (Permutations(logic, report), Certificate) => saved(&report.certificate(logic))?,
            (Goal(logic, report), Latex) => options.goal(logic, report),
            (Goal(logic, report), Html) => lf_html::goal(logic, report),
            (Goal(logic, report), Coq) => lf_coq::goal(logic, report)?,
            (Goal(logic, report), Certificate) => saved(&report.certificate(logic))?,
            (Elimination(logic, done, steps), Latex) => options.elimination(logic, done, *steps),
            (Elimination(logic, done, steps), Html) => lf_html::elimination(logic, done, *steps),
            (Elimination(logic, done, _), _) => {
                Goal(logic, &done.result).render(format, options)?
            }
            (Rules(logic), Latex) => options.rules(logic),
            (Rules(logic), Html) => lf_html::rules(logic),
            (_, Coq | Certificate) => return Err("it takes the results about one logic".into()),
        })
    }
}
