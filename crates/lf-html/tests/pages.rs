//! What the pages hold. `cargo xtask check-html` uses them in a browser.

use lf_logic::Logic;
use lf_report::{GoalReport, GoalVerdict, Stop};

#[test]
fn whatever_a_user_wrote_stays_text() {
    let file = r#"(
        name: "<bad>", about: "<bad>", source: "<bad>",
        connectives: [Infix(symbol: "&", display: "<bad>", latex: "\"><bad>", prec: 10)],
        sequent: "Gamma |- C",
        rules: [
            (name: "\"><bad>I", conclusion: "Gamma, p |- p"),
            (name: "<bad>L", premises: ["Gamma, A, B |- C"], conclusion: "Gamma, A & B |- C"),
            (name: "<bad>R", premises: ["Gamma |- A", "Gamma |- B"], conclusion: "Gamma |- A & B"),
        ],
        theorems: [
            Cut(name: "<bad>Cut", premises: ["Gamma |- A", "Gamma, A |- C"], conclusion: "Gamma |- C"),
            Admissible(name: "<bad>", premises: ["Gamma, A |- C"], conclusion: "Gamma |- C"),
        ],
    )"#;
    let logic = Logic::from_text(file).unwrap();
    let report = lf_analysis::verify(&logic, &Default::default()).unwrap();
    let goal = logic.parse_goal("p & q |- r").unwrap().sequent;
    let goal = GoalReport::new(goal, GoalVerdict::Open(Stop::Unsupported("<bad>".into())));
    for page in [
        lf_html::reports(&[(&logic, &report)]),
        lf_html::permutations(&logic, &lf_analysis::permute(&logic, &Default::default()).unwrap()),
        lf_html::goal(&logic, &goal),
        lf_html::rules(&logic),
        lf_html::index(&[(&logic, &report, "\"><bad>.html")]),
    ] {
        assert!(page.contains("&lt;bad&gt;") && !page.contains("<bad"), "{page}");
    }
}

#[test]
fn counterexamples_come_first_and_the_graph_has_every_proof() {
    let logic = Logic::built_in("kt45").unwrap();
    let report = lf_analysis::verify(&logic, &Default::default()).unwrap();
    let page = lf_html::reports(&[(&logic, &report)]);
    let (before, graph) = page.split_once("<svg").unwrap();
    let (graph, after) = graph.split_once("</svg>").unwrap();
    assert!(before.contains("Counterexample.") && !after.contains("Counterexample."));
    assert!(before.contains("class=\"grid\""), "the refuted cut has its grid");
    for outcome in &report.results {
        let is_drawn = graph.contains(&format!(">{}</text>", outcome.statement.claim.name));
        assert_eq!(is_drawn, matches!(outcome.verdict, lf_report::Verdict::Proved(_)));
    }
}

#[test]
fn the_index_links_to_files_beside_it() {
    let logic = Logic::built_in("k").unwrap();
    let page = lf_html::index(&[(&logic, &Default::default(), "a b#é.html")]);
    assert!(page.contains("href=\"./a%20b%23%C3%A9.html\""), "{page}");
}
