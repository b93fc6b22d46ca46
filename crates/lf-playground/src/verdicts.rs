//! The metatheory, one verdict after another.

use crate::problem::Problem;
use crate::request::Claims;
use crate::{Answer, Bench, Post};
use lf_analysis::{Observer, Options};
use lf_html::Fragments;
use lf_logic::{Logic, Statement};
use lf_report::{Origin, Report, view};
use serde_json::json;
use std::panic::AssertUnwindSafe;

impl Bench {
    pub(crate) fn verdicts(&mut self, claims: Claims, post: Post) -> Answer {
        let logic = self.logic.clone();
        let report = self.report(claims, Some(post))?;
        // Without a prefix, the links have the ids of the whole report.
        let (mut html, rows) = (Fragments::new(&logic, ""), view::rows(&logic, report));
        let remarks: Vec<_> = view::remarks(report).iter().map(|own| html.text(own)).collect();
        Ok(json!({
            "tableHtml": html.results(&rows, true),
            "tally": view::tally(&rows),
            "remarksHtml": remarks,
        }))
    }

    pub(crate) fn report(
        &mut self,
        claims: Claims,
        post: Option<Post>,
    ) -> Result<&Report, Problem> {
        let logic = &self.logic;
        let claims = if logic.theorems().is_empty() { Claims::Standard } else { claims };
        let report = match self.report.take().filter(|known| known.0 == claims) {
            Some((_, known)) => known,
            None => {
                let mut options = Options::default();
                options.observer = post.map(|post| observer(logic, claims, post));
                let report = match claims {
                    Claims::Stated => lf_analysis::verify(logic, &options),
                    Claims::Standard => lf_analysis::analyze(logic, &options),
                };
                report.map_err(|error| lf_driver::explain(logic, error))?
            }
        };
        Ok(&self.report.insert((claims, report)).1)
    }
}

fn observer(logic: &Logic, claims: Claims, post: Post) -> Observer {
    let logic = AssertUnwindSafe(logic.clone());
    Observer::new(move |mut decided: Report, pending: &[&Statement]| {
        let logic: &Logic = &logic;
        // The file has no expectation of a standard claim, even where it states the same.
        if claims == Claims::Standard {
            decided.results.iter_mut().for_each(|result| result.origin = Origin::Tool);
        }
        let mut rows = view::rows(logic, &decided);
        rows.retain(|row| row.outcome.requested);
        let pending: Vec<_> = pending.iter().map(|statement| &*statement.claim.name).collect();
        let table = Fragments::new(logic, "").results(&rows, false);
        post(&json!({"progress": {"tableHtml": table, "decided": rows.len(), "pending": pending}}));
    })
}
