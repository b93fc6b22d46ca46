//! Modules in the style of L-Framework, translated and read back.

use lf_import::import;
use lf_logic::Logic;

const MODAL: &str = include_str!("samples/modal.maude");
const DYADIC: &str = include_str!("samples/dyadic.maude");
const AWKWARD: &str = include_str!("samples/awkward.maude");

fn translated(module: &str, is_complete: bool) -> String {
    let import = import(module, "sample.maude").unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(import.is_complete, is_complete, "{:#?}", import.notes);
    Logic::from_text(&import.text).unwrap_or_else(|error| panic!("{error}"));
    import.text
}

#[test]
fn boxed_sorts_mixfix_and_definitions() {
    insta::assert_snapshot!(translated(MODAL, true));
}

#[test]
fn duals_and_a_sequent_constructor() {
    insta::assert_snapshot!(translated(DYADIC, true));
}

#[test]
fn what_cannot_be_translated_is_named() {
    insta::assert_snapshot!(translated(AWKWARD, false));
}

#[test]
fn a_rule_for_one_polarity_is_not_silently_widened() {
    let with = |rules: &str| DYADIC.replace("endm", &format!("{rules} endm"));
    let stored = "rl [a] : |-[S ; pos(k)] neg(k) => proved .";
    assert!(translated(&with(stored), false).contains("polarity of the atoms in the rule `a`"));
    translated(&with(&format!("{stored} rl [b] : |-[S ; neg(k)] pos(k) => proved .")), true);
}

#[test]
fn functions_are_known_by_their_equations() {
    let not_de_morgan = DYADIC.replace("flip(X) @ flip(Y)", "flip(Y) @ flip(X)");
    assert!(translated(&not_de_morgan, false).contains("not translated: the rule `cut`"));
    let keeps_the_box = MODAL.replace("; X:Formula .", "; X:Formula ; nec X:Formula .");
    assert!(translated(&keeps_the_box, false).contains("not translated: the rule `serial`"));
}

#[test]
fn zones_follow_from_the_rules() {
    let shape = |rules: &str| {
        let module = format!("mod M is var X : Formula . vars L R : MSFormula . {rules} endm");
        Logic::from_text(&translated(&module, true)).unwrap().notation().shape().to_owned()
    };
    assert_eq!(shape("rl [a] : L ; X |-- X => proved ."), "Gamma |- C");
    assert_eq!(shape("rl [a] : L |-- X => L |-- * ."), "Gamma |- C?");
    assert_eq!(shape("rl [a] : L |-- R => proved ."), "Gamma |- Delta");
    assert_eq!(shape("rl [a] : |-- R ; X => proved ."), "|- Gamma");
}

#[test]
fn files_that_hold_no_logic_are_refused() {
    let deep =
        format!("mod M is rl [a] : |-- {}*{} => proved . endm", "(".repeat(9000), ")".repeat(9000));
    let modules = [
        "",
        "fmod M is sort S . endfm",
        "mod M is rl [a] : |-- * => proved .",
        "mod M is rl [a] : |-- * => proved. endm",
        "mod M is rl [a] : |-- X => proved . endm",
        &deep,
    ];
    let errors = modules.map(|module| import(module, "sample.maude").unwrap_err().to_string());
    insta::assert_snapshot!(errors.join("\n\n"));
}

#[test]
fn damaged_modules_are_refused_or_account_for_every_rule() {
    let mut random = fastrand::Rng::with_seed(8);
    let mut accepted = 0;
    for module in [MODAL, DYADIC, AWKWARD].repeat(150) {
        let mut words: Vec<&str> = module.split_inclusive([' ', '(', ')']).collect();
        for _ in 0..random.usize(1..4) {
            let (at, other) = (random.usize(..words.len()), random.usize(..words.len()));
            words[at] = ["", words[other], "`", "\"", "é_ "][random.usize(..7).saturating_sub(2)];
        }
        let damaged = words.concat();
        let Ok(import) = import(&damaged, "damaged.maude") else { continue };
        let logic =
            Logic::from_text(&import.text).unwrap_or_else(|error| panic!("{damaged}\n{error}"));
        let rules = damaged.lines().filter(|line| line.starts_with("  rl ")).count();
        assert!(!import.is_complete || logic.calculus().rules().len() >= rules, "{damaged}");
        accepted += 1;
    }
    assert!(accepted > 150, "only {accepted} were accepted");
}

#[test]
fn the_example_in_the_manual_is_real() {
    let root = option_env!("LFRAME_CHECKOUT").unwrap_or(env!("CARGO_MANIFEST_DIR"));
    let manual = std::fs::read_to_string(format!("{root}/docs/import.md")).unwrap();
    let block = |kind| manual.split("```").find_map(|block| block.strip_prefix(kind)).unwrap();
    assert_eq!(translated(block("maude\n"), true), block("ron\n"));
}
