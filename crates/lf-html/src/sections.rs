//! The pieces that every kind of page is made of.

use crate::notation::Typesetter;
use lf_report::view::{self, Argument, Case, CaseState, Counterexample, Figure, Grid, Limits};
use lf_report::view::{Row, Span, Status};
use maud::{Markup, html};

pub(crate) fn class(status: Status) -> &'static str {
    if status == Status::Fault { "fault" } else { status.word() }
}

pub(crate) fn badge(status: Status) -> Markup {
    html! { span class={ "badge " (class(status)) } { (status.word()) } }
}

/// A table with a rule at the head of each row and column. Arrow keys move among its links.
pub(crate) fn rule_table(
    caption: Markup,
    rules: &[lf_kernel::Name],
    mut cell: impl FnMut(usize, usize) -> Markup,
) -> Markup {
    html! {
        p.note { (caption) }
        .scroll { table.grid {
            thead { tr { td {} @for rule in rules { th scope="col" { span { (rule) } } } } }
            tbody {
                @for (row, rule) in rules.iter().enumerate() {
                    tr {
                        th scope="row" { (rule) }
                        @for column in 0..rules.len() { td { (cell(row, column)) } }
                    }
                }
            }
        } }
    }
}

fn grid(grid: &Grid, id: &str) -> Markup {
    let caption = html! {
        "Rows give the last rule of the left premise, and columns that of the right one. Each cell "
        "opens its cases: ● both rules are principal, ○ another case that closes, ? open, "
        "✗ broken by the counterexample. The rules of an empty cell never meet."
    };
    rule_table(caption, &grid.rules, |row, column| {
        let Some(cell) = &grid.cells[row][column] else { return html! {} };
        let (class, sign) = match cell.state {
            CaseState::Broken => ("refuted", "✗"),
            CaseState::Open => ("open", "?"),
            CaseState::Closed if cell.principal => ("proved", "●"),
            CaseState::Closed => ("plain", "○"),
        };
        let ids: Vec<String> = cell.cases.iter().map(|number| format!("{id}-{number}")).collect();
        let state = cell.state.remark().unwrap_or("closed");
        let title = format!("{} against {}: {state}", grid.rules[row], grid.rules[column]);
        let others = (ids.len() > 1).then(|| ids[1..].join(" "));
        html! { a class=(class) href={ "#" (ids[0]) } data-also=[others] title=(title) aria-label=(title) { (sign) } }
    })
}

impl Typesetter<'_> {
    pub(crate) fn heading(&self, subject: &str) -> Markup {
        html! {
            h1 { (subject) " " (self.logic.name()) }
            @if !self.logic.about().is_empty() { p.about { (self.logic.about()) } }
            @if let Some(citation) = self.logic.citation() { p.note { (citation) } }
            @for warning in self.logic.warnings() {
                p { span.badge.open { "warning" } " " (warning.summary()) }
            }
        }
    }

    pub(crate) fn rules(&mut self) -> Markup {
        html! {
            @if let Some(letters) = view::letters(self.logic.calculus()) { p { (self.text(&letters)) } }
            .rules {
                @for figure in Figure::of_rules(self.logic.calculus(), &Limits::WINDOW) {
                    (self.figure(&figure))
                }
            }
        }
    }

    pub(crate) fn set_targets(&mut self, rows: &[Row]) {
        let target =
            |(at, row): (usize, &Row)| (row.name.clone(), format!("{}claim{at}", self.prefix));
        self.targets = rows.iter().enumerate().map(target).collect();
    }

    pub(crate) fn results(&mut self, rows: &[Row]) -> Markup {
        let first_lemma = rows.iter().position(|row| !row.outcome.requested);
        html! {
            .scroll { table.results {
                thead { tr { th { "Claim" } th { "Verdict" } th { "Statement" } th { "Grounds" } } }
                tbody {
                    @for (at, row) in rows.iter().enumerate() {
                        @if Some(at) == first_lemma {
                            tr { th colspan="4" { "Lemmas that the proofs rest on" } }
                        }
                        tr {
                            td {
                                (self.text(&Span::Claim(row.name.clone()).into()))
                                @if row.outcome.statement.claim.height_preserving {
                                    " " abbr title="height-preserving" { "hp" }
                                }
                            }
                            td {
                                (badge(row.status))
                                @if let Some(other) = row.expected { br; strong { "expected " (other.word()) } }
                            }
                            td { (self.text(&row.statement)) }
                            td { (self.text(&row.detail)) }
                        }
                    }
                }
            } }
        }
    }

    fn argument(&mut self, row: &Row) -> Argument {
        match &mut self.abridger {
            Some(abridger) => abridger.claim(self.logic.calculus(), row, &Limits::WINDOW),
            None => row.argument(self.logic.calculus(), &Limits::WINDOW),
        }
    }

    /// A section for each claim. Those without a proof are unfolded.
    pub(crate) fn claims(&mut self, rows: &[&Row]) -> Markup {
        html! {
            @for row in rows {
                @let argument = self.argument(row);
                @let id = self.targets[row.name].clone();
                details.claim id=(id) open[row.status < Status::Assumed && !row.only_height_open] {
                    summary { h3 { (row.name) } " " (badge(row.status)) " " span.gist { (self.text(&row.statement)) } }
                    p { (self.text(&argument.statement)) }
                    @if let Some(schema) = &argument.schema { (self.figure(schema)) }
                    (self.evidence(&argument, &id))
                }
            }
        }
    }

    /// The counterexample and the cases that fail, or the proof. Cases get ids that start with `id`.
    pub(crate) fn evidence(&mut self, argument: &Argument, id: &str) -> Markup {
        let failing = argument.failing_cases();
        let (first, others) = argument.cases.split_at(failing.len().min(1));
        // A few cases are read straight through, and many are looked up.
        let is_short = argument.is_brief || argument.cases.len() <= 3;
        let is_false = argument.status == Status::Refuted;
        let is_open = |at: usize| is_short || !is_false && at + 1 < failing.len().min(5);
        let rest = html! {
            @if !is_short && others.len() > 3 { p { button.unfold type="button" { "Unfold all cases" } } }
            @for (at, case) in others.iter().enumerate() { (self.case(case, id, is_open(at))) }
            @if let Some(lemmas) = &argument.lemmas { p.note { (self.text(lemmas)) } }
        };
        html! {
            @match &argument.counterexample {
                Some(counterexample) => (self.counterexample(counterexample)),
                None => p.alarm[argument.status == Status::Fault] { (self.text(&argument.method)) },
            }
            @if let Some(derivation) = &argument.derivation { (self.figure(derivation)) }
            // Patterns that the reader knows run on in one paragraph.
            @for groups in argument.groups.chunk_by(|a, b| a.example.is_none() && b.example.is_none()) {
                p { @for group in groups { em { (group.heading) } " " (self.text(&group.text)) " " } }
                @if let Some(example) = &groups[0].example { (self.figure(&example.figure)) }
            }
            @for case in first { (self.case(case, id, true)) }
            @if let Some(table) = Grid::new(self.logic.calculus(), argument) { (grid(&table, id)) }
            @if is_false && !is_short {
                details.case.more {
                    summary { "The other cases: " (failing.len() - first.len()) " open, " (argument.cases.len() - failing.len()) " closed" }
                    (rest)
                }
            } @else { (rest) }
        }
    }

    fn counterexample(&mut self, counterexample: &Counterexample) -> Markup {
        html! {
            p { strong { "Counterexample. " } (self.text(&counterexample.summary)) }
            @if let Some(figure) = &counterexample.figure { (self.figure(figure)) }
            details.case {
                summary { "Why there is no such derivation" }
                p { (self.text(&counterexample.evidence)) }
                ul.lines { @for line in &counterexample.blocked { li { (self.text(line)) } } }
            }
        }
    }

    fn case(&mut self, case: &Case, id: &str, is_open: bool) -> Markup {
        let class = if case.state == CaseState::Broken { "badge refuted" } else { "badge open" };
        html! {
            details.case id={ (id) "-" (case.number) } open[is_open] {
                summary {
                    b { "Case " (case.number) ": " } (self.text(&case.title))
                    @if let Some(remark) = case.state.remark() { " " span class=(class) { (remark) } }
                }
                (self.figure(&case.figure))
            }
        }
    }
}
