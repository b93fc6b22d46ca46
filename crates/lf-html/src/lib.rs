//! The results of lframe as self-contained web pages that make no use of the network.

mod elimination;
mod fragments;
mod graph;
mod notation;
mod sections;

pub use elimination::elimination;
pub use fragments::Fragments;

use lf_logic::Logic;
use lf_report::view::{self, Abridger, Limits, Mark, Row, Status};
use lf_report::{GoalReport, PermutationReport, Report};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use notation::Typesetter;
use sections::{badge, rule_table};

const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

fn page(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                link rel="icon" href="data:,";
                title { (title) " · lframe" }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                main { (body) }
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string() + "\n"
}

/// The heading, links to the sections that have something in them, and those sections.
fn chapter(setter: &Typesetter, subject: &str, sections: &[(&str, Option<Markup>)]) -> Markup {
    let present = || sections.iter().filter_map(|(title, body)| Some((title, body.as_ref()?)));
    let id = |title: &str| setter.prefix.clone() + &title.to_lowercase().replace(' ', "-");
    html! {
        header {
            (setter.heading(subject))
            @if present().count() > 1 {
                nav { @for (title, _) in present() { a href={ "#" (id(title)) } { (title) } } }
            }
        }
        @for (title, body) in present() { section id=(id(title)) { h2 { (title) } (body) } }
    }
}

fn proofs(setter: &mut Typesetter, rows: &[&Row]) -> Option<Markup> {
    (!rows.is_empty()).then(|| {
        html! {
            p.note {
                (view::legend(setter.logic.calculus())) " An underlined label folds the tree above it. "
                (setter.text(&view::height_lemma()))
            }
            @if setter.abridger.is_some() { p.note { (Abridger::NOTE) } }
            (setter.claims(rows))
        }
    })
}

/// For each logic: the verdicts, the counterexamples and open cases, the rules, the dependencies
/// and every case of each proof.
pub fn reports(reports: &[(&Logic, &Report)]) -> String {
    reports_page(reports, false)
}

/// Like [`reports`], with the routine cases of each proof in groups.
pub fn brief_reports(reports: &[(&Logic, &Report)]) -> String {
    reports_page(reports, true)
}

fn reports_page(reports: &[(&Logic, &Report)], is_brief: bool) -> String {
    let one = |at: usize, logic: &Logic, report: &Report| {
        let prefix = if reports.len() > 1 { format!("logic{at}-") } else { String::new() };
        let mut setter = Typesetter::new(logic, prefix);
        setter.abridger = is_brief.then(Abridger::default);
        let rows = view::rows(logic, report);
        setter.set_targets(&rows);
        let order = view::reading_order(&rows);
        let (order, heights) = order.split_at(order.partition_point(|row| !row.only_height_open));
        let (failing, standing) =
            order.split_at(order.partition_point(|row| row.status < Status::Assumed));
        let results = html! {
            p { "In all: " (view::tally(&rows)) "." }
            (setter.results(&rows))
            @for sentence in view::remarks(report) {
                p { (setter.text(&sentence)) }
            }
        };
        let sections = [
            ("Verdicts", Some(results)),
            (
                "Counterexamples and open cases",
                (!failing.is_empty()).then(|| setter.claims(failing)),
            ),
            ("Rules", Some(setter.rules())),
            ("Dependencies", graph::graph(standing, &setter.targets)),
            ("Proofs", proofs(&mut setter, standing)),
            ("Open only as to height", (!heights.is_empty()).then(|| setter.claims(heights))),
        ];
        chapter(&setter, "The metatheory of", &sections)
    };
    let names: Vec<&str> = reports.iter().map(|(logic, _)| logic.name()).collect();
    let chapters = reports.iter().enumerate().map(|(at, (logic, report))| one(at, logic, report));
    page(&names.join(", "), html! { @for chapter in chapters { (chapter) } })
}

fn mark_class(mark: Mark) -> &'static str {
    match mark {
        Mark::Permutes => "proved",
        Mark::NeverMeet => "plain",
        Mark::Obstructed => "refuted",
        Mark::Open => "open",
    }
}

/// The matrix of permutations, whose cells open the transformations and the counterexamples.
pub fn permutations(logic: &Logic, report: &PermutationReport) -> String {
    permutations_page(logic, report, false)
}

/// Like [`permutations`], without the transformations of the pairs that permute.
pub fn brief_permutations(logic: &Logic, report: &PermutationReport) -> String {
    permutations_page(logic, report, true)
}

fn permutations_page(logic: &Logic, report: &PermutationReport, is_brief: bool) -> String {
    let mut setter = Typesetter::new(logic, String::new());
    setter.abridger = is_brief.then(Abridger::default);
    let is_shown = |mark| mark != Mark::NeverMeet && !(is_brief && mark == Mark::Permutes);
    let rows = view::rows(logic, &report.lemmas);
    setter.set_targets(&rows);
    let position = |rule| report.rules.iter().position(|own| own == rule).unwrap_or_default();
    let id = |row: usize, column: usize| format!("pair{row}x{column}");
    let positions = view::matrix(report);
    let caption = html! {
        (view::permutation_meaning())
        @for mark in Mark::ALL { " " span class={ "badge " (mark_class(mark)) } { (mark.sign()) " " (mark.meaning()) } }
    };
    let matrix = rule_table(caption, &report.rules, |row, column| {
        let Some(pair) = positions[row][column].map(|at| &report.pairs[at]) else {
            return html! {};
        };
        let mark = Mark::of(pair);
        let title = format!("{} above {}: {}", pair.upper, pair.lower, mark.meaning());
        html! {
            @if !is_shown(mark) { span title=(title) { (mark.sign()) } } @else {
                a class=(mark_class(mark)) href={ "#" (id(row, column)) } title=(title) aria-label=(title) { (mark.sign()) }
            }
        }
    });
    let mut pairs = view::pairs_with_cases(report);
    pairs.retain(|pair| is_shown(Mark::of(pair)));
    let arguments = html! {
        @for (at, pair) in pairs.iter().enumerate() {
            @let argument = view::pair(logic.calculus(), report, pair, &Limits::WINDOW);
            @let argument = if is_brief { Abridger::default().pair(argument) } else { argument };
            @let (id, mark) = (id(position(&pair.lower), position(&pair.upper)), Mark::of(pair));
            details.claim id=(id) open[mark != Mark::Permutes && at < 3] {
                summary {
                    h3 { (setter.text(&argument.statement)) } " "
                    span class={ "badge " (mark_class(mark)) } { (mark.meaning()) }
                }
                (setter.evidence(&argument, &id))
            }
        }
    };
    let sections = [
        ("Matrix", Some(matrix)),
        ("Pairs of rules", (!pairs.is_empty()).then_some(arguments)),
        ("Rules", Some(setter.rules())),
        ("Lemmas", proofs(&mut setter, &view::reading_order(&rows))),
    ];
    page(logic.name(), chapter(&setter, "Permutations of rules in", &sections))
}

/// The verdict on a goal, with its derivation as a tree that folds.
pub fn goal(logic: &Logic, report: &GoalReport) -> String {
    let mut setter = Typesetter::new(logic, String::new());
    let argument = view::goal(report, &Limits::WINDOW);
    let verdict = html! {
        p { (badge(argument.status)) " " (setter.text(&argument.statement)) }
        @if let Some(goal) = &argument.schema { (setter.figure(goal)) }
        (setter.evidence(&argument, "goal"))
    };
    let sections = [("Verdict", Some(verdict)), ("Rules", Some(setter.rules()))];
    page(logic.name(), chapter(&setter, "A goal in", &sections))
}

/// The rules of a logic.
pub fn rules(logic: &Logic) -> String {
    let mut setter = Typesetter::new(logic, String::new());
    let sections = [("Rules", Some(setter.rules()))];
    page(logic.name(), chapter(&setter, "The calculus", &sections))
}

/// A table of logics, each with a link to its page, which is given as a path relative to this one.
pub fn index(entries: &[(&Logic, &Report, &str)]) -> String {
    let counted = [Status::Proved, Status::Refuted, Status::Open];
    let encode = |byte: u8| match byte {
        b'/' | b'.' | b'-' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
            char::from(byte).into()
        }
        _ => format!("%{byte:02X}"),
    };
    let body = html! {
        header { h1 { "Logics" } }
        .scroll { table.results {
            thead { tr { th { "Logic" } th { "About" } @for status in counted { th { (status.word()) } } th {} } }
            tbody {
                @for (logic, report, path) in entries {
                    @let rows = view::rows(logic, report);
                    @let asked = || rows.iter().filter(|row| row.outcome.requested);
                    tr {
                        td { a.name href={ "./" (path.bytes().map(encode).collect::<String>()) } { (logic.name()) } }
                        td { (logic.about()) }
                        @for status in counted {
                            @let count = asked().filter(|row| row.status == status).count();
                            td { @if count > 0 { span class={ "badge " (status.word()) } { (count) } } }
                        }
                        td {
                            @if rows.iter().any(|row| row.status == Status::Fault) { (badge(Status::Fault)) " " }
                            @if asked().any(|row| row.expected.is_some()) { strong { "not as expected" } }
                        }
                    }
                }
            }
        } }
    };
    page("Logics", body)
}
