//! The engine, asked as the page asks it.

use lf_playground::Engine;
use serde_json::{Value, json};
use std::cell::RefCell;

thread_local! {
    static POSTED: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

struct Page {
    engine: Engine,
    logic: String,
    proof: String,
}

impl Page {
    fn new(logic: &str, proof: &str) -> Page {
        let built_in = lf_logic::built_ins().iter().find(|own| own.name == logic);
        let engine = Engine::new(|message| POSTED.with_borrow_mut(|all| all.push(message.clone())));
        Page { engine, logic: built_in.map_or(logic, |own| own.text).into(), proof: proof.into() }
    }

    fn reply(&mut self, mut question: Value) -> Value {
        question["proof"] = self.proof.clone().into();
        let request = json!({"ask": "about", "logic": self.logic, "question": question});
        self.engine.answer(&request.to_string())
    }

    fn ask(&mut self, question: Value) -> Value {
        let mut reply = self.reply(question);
        assert!(reply["problem"].is_null(), "{reply}\n{}", self.proof);
        reply["answer"].take()
    }

    fn site(&self, step: usize, formula: Option<usize>, source: &str) -> Value {
        json!({"proof": self.proof, "step": step, "formula": formula, "source": source})
    }

    /// The names of the rules that are about a formula of the conclusion.
    fn rules_at(&mut self, formula: usize) -> Vec<String> {
        let answer =
            self.ask(json!({"ask": "rules", "site": self.site(0, Some(formula), "rules")}));
        let offers = answer["offers"].as_array().unwrap().iter();
        offers.filter(|own| own["hasPrincipal"] == true).map(|own| text(&own["name"])).collect()
    }

    fn choose(&mut self, site: Value, name: &str, contexts: &[usize], values: &[&str]) -> Value {
        let choice = json!({"name": name, "way": 0, "contexts": contexts, "values": values});
        self.ask(json!({"ask": "choose", "site": site, "choice": choice}))
    }

    /// The premises that a rule gives at a formula of the conclusion.
    fn premises(
        &mut self,
        at: usize,
        name: &str,
        contexts: &[usize],
        values: &[&str],
    ) -> Vec<String> {
        let chosen = self.choose(self.site(0, Some(at), "rules"), name, contexts, values);
        text(&chosen["proof"]).lines().skip(1).map(|line| line.trim().to_owned()).collect()
    }
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text")).to_owned()
}

#[test]
fn a_click_offers_the_rules_of_that_formula() {
    let mut page = Page::new("g3ip", "p & q, r -> s |- q | p");
    assert_eq!([0, 1, 2].map(|at| page.rules_at(at).join(" ")), ["AndL", "ImpL", "OrR1 OrR2"]);
    let mut page = Page::new("labelled-int", "x <= y, y <= z, x : p & q |- z : r");
    assert_eq!([0, 2, 3].map(|at| page.rules_at(at).join(" ")), ["Trans", "AndL", ""]);
    // The succedent of weakening and contraction is a variable too, but they are not about it.
    let mut page = Page::new("lj", "p |- q");
    assert!(page.rules_at(0).len() == 2 && page.rules_at(1).len() < 2, "{:?}", page.rules_at(1));
}

#[test]
fn a_click_tells_occurrences_of_a_formula_apart() {
    let mut page = Page::new("lambek", "p * q, r, p * q |- s");
    assert_eq!(page.premises(0, "TensorL", &[], &[]), ["p, q, r, p * q |- s"]);
    assert_eq!(page.premises(2, "TensorL", &[], &[]), ["p * q, r, p, q |- s"]);
    let mut page = Page::new("deep-k", "p | q, [p | q]");
    assert_eq!(page.premises(1, "Or", &[], &[]), ["p | q, [p, q]"]);
}

#[test]
fn the_members_of_a_multiset_stay_in_their_places() {
    let mut page = Page::new("hyper-s5", "a, p & q, b |- c || d |- e");
    assert_eq!(page.premises(1, "AndL", &[], &[]), ["a, p, q, b |- c || d |- e"]);
}

#[test]
fn a_context_is_split_member_by_member() {
    let mut page = Page::new("ill", "p, q, r |- a * b");
    assert_eq!(page.premises(3, "TensorR", &[0, 1, 0], &[]), ["p, r |- a", "q |- b"]);
    let atoms: Vec<String> = (0..60).map(|at| format!("p{at}")).collect();
    let mut page = Page::new("ill", &format!("{} |- a * b", atoms.join(", ")));
    let contexts = [vec![0], vec![1; 59]].concat();
    assert_eq!(page.premises(60, "TensorR", &contexts, &[])[0], "p0 |- a");
}

#[test]
fn a_witness_is_not_captured_and_an_eigenvariable_is_new() {
    let mut page = Page::new("fo-lk", "all x. all y. r(x, y) |- all z. r(z, x)");
    assert_eq!(page.premises(0, "AllL", &[], &["f(x)"]), ["all y. r(f(x), y) |- all y. r(y, x)"]);
    assert_eq!(page.premises(1, "AllR", &[], &[]), ["all x. all y. r(x, y) |- r(y, x)"]);
    for wrong in ["p & q", "f(", "c) |- q(c"] {
        let chosen = page.choose(page.site(0, Some(0), "rules"), "AllL", &[], &[wrong]);
        assert!(chosen["proof"].is_null() && chosen["problem"].is_object(), "{wrong}: {chosen}");
    }
}

#[test]
fn a_cut_is_inserted_finished_and_eliminated() {
    let mut page = Page::new("g3ip", "p & q |- q | r");
    page.proof = text(&page.choose(page.site(0, None, "cuts"), "Cut", &[], &["q & p"])["proof"]);
    assert_eq!(page.ask(json!({"ask": "proof"}))["isChecked"], false);
    let early = page.reply(json!({"ask": "stage", "reductions": 0}));
    assert_eq!(early["problem"]["message"], "the derivation has open branches");
    page.proof = text(&page.ask(json!({"ask": "finish"}))["proof"]);
    assert_eq!(page.ask(json!({"ask": "proof"}))["isChecked"], true);
    let first = page.ask(json!({"ask": "stage", "reductions": 0}));
    assert!(text(&first["derivationHtml"]).contains("step claimed") && first["next"].is_object());
    let last = page.ask(json!({"ask": "stage", "reductions": first["total"]}));
    assert!(text(&last["derivationHtml"]).contains("It uses the rules alone"));
}

#[test]
fn a_branch_without_a_derivation_stays_open() {
    let mut page =
        Page::new("g3ip", "|- (p -> p) & (p | (p -> bot)) by AndR\n |- p -> p\n |- p | (p -> bot)");
    let finished = page.ask(json!({"ask": "finish"}));
    assert_eq!(finished["failures"][0]["verdict"], "refuted");
    assert!(text(&finished["proof"]).contains("by ImpR"));
    page.proof = text(&finished["proof"]);
    assert_eq!(page.ask(json!({"ask": "proof"}))["isChecked"], false);
}

#[test]
fn every_bundled_logic_has_a_goal_whose_formulas_can_be_clicked() {
    for built_in in lf_logic::built_ins() {
        let mut page = Page::new(built_in.name, "");
        let sample = page.ask(json!({"ask": "calculus"}))["sample"].take();
        page.proof = sample.as_str().unwrap_or_else(|| panic!("{}", built_in.name)).into();
        let proof = page.ask(json!({"ask": "proof"}));
        assert!(proof["steps"][0]["piecesHtml"].as_array().unwrap().len() > 2, "{}", built_in.name);
    }
}

#[test]
fn a_mistake_has_its_place_and_its_length() {
    let logic = "(name: \"⊕\",\n sequent: \"Gamma |- Delta\", connectives: [], rulez: [])";
    let problem = Page::new(logic, "").reply(json!({"ask": "calculus"}))["problem"].take();
    assert_eq!(problem["place"], json!({"origin": "logic", "line": 2, "column": 46, "length": 5}));
    let problem =
        Page::new("g3ip", "p |- p by Cot").reply(json!({"ask": "proof"}))["problem"].take();
    assert_eq!(problem["place"], json!({"origin": "proof", "line": 1, "column": 11, "length": 3}));
}

#[test]
fn verdicts_arrive_before_the_answer_and_agree_with_it() {
    let answer = Page::new("g3ip", "").ask(json!({"ask": "verdicts", "claims": "stated"}));
    let counts = POSTED.with_borrow(|all| {
        all.iter().map(|own| own["progress"]["decided"].as_u64().unwrap()).collect::<Vec<_>>()
    });
    assert!(counts.len() > 3 && counts[0] == 0 && counts.is_sorted(), "{counts:?}");
    let tally = text(&answer["tally"]);
    let total: u64 = tally.split(' ').filter_map(|word| word.parse::<u64>().ok()).sum();
    assert_eq!(counts.last(), Some(&total));
}
