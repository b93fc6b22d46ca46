//! Whether rules are sound for the system that a problem declares.

use crate::{load, read, shared};
use lf_logic::{Logic, System};

/// Each system with the frame conditions that it implies.
const SYSTEMS: [(&str, &str); 15] = [
    ("K", ""),
    ("KB", "B"),
    ("K4", "4"),
    ("K5", "5"),
    ("K45", "45"),
    ("KB5", "B45"),
    ("D", "D"),
    ("DB", "DB"),
    ("D4", "D4"),
    ("D5", "D5"),
    ("D45", "D45"),
    ("M", "DT"),
    ("B", "DTB"),
    ("S4", "DT4"),
    ("S5", "DTB45"),
];

fn system(name: &str) -> System {
    let text = format!("tff(s, logic, $modal == [$modalities == $modal_system_{name}]).");
    load("k").parse_problems(&text, "problem").unwrap().remove(0).question.system.unwrap()
}

fn with_rule(fields: &str) -> Logic {
    read(&format!(r#"(name: "L", extends: "k", rules: [(name: "New", {fields})])"#))
}

#[test]
fn a_calculus_is_sound_for_just_the_systems_that_contain_it() {
    let calculi = [("e", ""), ("k", ""), ("kd", "D"), ("kt", "T"), ("k4", "4"), ("s4", "T4")];
    for (calculus, needs) in calculi.into_iter().chain([("kt45", "T5"), ("gl", "L"), ("gs3", "")]) {
        let logic = load(calculus);
        for (name, has) in SYSTEMS {
            let found = system(name).unsoundness(&logic);
            let is_sound = needs.chars().all(|condition| has.contains(condition));
            assert_eq!(found.is_none(), is_sound, "{calculus} in {name}: {found:?}");
        }
    }
}

#[test]
fn a_rule_that_fails_only_for_an_empty_or_a_large_context_is_not_passed() {
    for fields in [
        r#"premises: ["Gamma |- A, Delta"], conclusion: "[]Gamma |- []A, []Delta""#,
        r#"premises: ["|- Delta"], conclusion: "|- []Delta""#,
        r#"conclusion: "A |- A^n""#,
    ] {
        assert!(system("K").unsoundness(&with_rule(fields)).is_some(), "{fields}");
    }
    let odd = r#"(name: "L", extends: "k", abbreviations: [Prefix(symbol: "<>", display: "◇", means: "[]A")])"#;
    assert!(system("K").unsoundness(&read(odd)).unwrap().contains("abbreviation"));
}

/// A formula in one atom, and the worlds where it is true in each model on three worlds.
fn random_formula(rng: &mut fastrand::Rng, size: usize) -> (String, Vec<u8>) {
    let models = 0..1_usize << 12;
    if size == 0 {
        return ("p".to_owned(), models.map(|model| (model >> 9) as u8).collect());
    }
    let (text, truth) = random_formula(rng, size - 1);
    match rng.u8(..4) {
        0 => (format!("~{text}"), truth.iter().map(|worlds| !worlds & 7).collect()),
        1 => {
            let size = rng.usize(..size.min(3));
            let (other, more) = random_formula(rng, size);
            let both = truth.iter().zip(more).map(|(left, right)| (!left | right) & 7);
            (format!("({text} -> {other})"), both.collect())
        }
        _ => {
            let holds = |model: usize, world| (model >> (3 * world)) as u8 & 7 & !truth[model] == 0;
            let worlds =
                |model| (0..3).map(|world| u8::from(holds(model, world)) << world).sum::<u8>();
            (format!("[]{text}"), models.map(worlds).collect())
        }
    }
}

fn satisfies(model: usize, condition: char) -> bool {
    let sees = |from: usize, to: usize| model >> (3 * from + to) & 1 == 1;
    (0..27).map(|at| (at / 9, at / 3 % 3, at % 3)).all(|(x, y, z)| match condition {
        'D' => (0..3).any(|to| sees(x, to)),
        'T' => sees(x, x),
        'B' => !sees(x, y) || sees(y, x),
        '4' => !(sees(x, y) && sees(y, z)) || sees(x, z),
        _ => !(sees(x, y) && sees(x, z)) || sees(y, z),
    })
}

#[test]
fn a_rule_that_is_found_sound_has_no_small_countermodel() {
    let frames = |has: &str| -> Vec<usize> {
        (0..1 << 12).filter(|&model| has.chars().all(|it| satisfies(model, it))).collect()
    };
    let systems = SYSTEMS.map(|(name, has)| (system(name), frames(has)));
    let (mut rng, mut sound, mut unsound) = (fastrand::Rng::with_seed(11), 0, 0);
    for _ in 0..40 {
        let [(premise, given), (left, if_true), (right, then_true)] =
            [2, 2, 3].map(|size| random_formula(&mut rng, size));
        let fields = format!(r#"premises: ["|- {premise}"], conclusion: "{left} |- {right}""#);
        let logic = with_rule(&fields);
        for (system, models) in &systems {
            let fails =
                |&model: &usize| given[model] == 7 && if_true[model] & !then_true[model] != 0;
            let is_sound = system.unsoundness(&logic).is_none();
            assert!(!(is_sound && models.iter().any(fails)), "{fields} in {}", system.name());
            *if is_sound { &mut sound } else { &mut unsound } += 1;
        }
    }
    assert!(sound > 100 && unsound > 100, "{sound} sound and {unsound} not");
}

#[test]
fn a_quantifier_rule_is_sound_only_with_its_eigenvariable() {
    let folder = shared("tests/calculi/structures/names");
    let unsoundness = |logic: &Logic| {
        let goal = logic.parse_problems("cnf(a, axiom, p(X)).", "problem").unwrap().remove(0);
        goal.question.system.unwrap().unsoundness(logic)
    };
    for name in ["g3c", "g3i"] {
        let text = std::fs::read_to_string(format!("{folder}/{name}.ron")).unwrap();
        assert_eq!(unsoundness(&read(&text)), None);
        let swapped = text.replace('∀', "#").replace('∃', "∀").replace('#', "∃");
        for slip in [text.replacen(r#", fresh: ["y"]"#, "", 1), swapped] {
            assert!(unsoundness(&read(&slip)).is_some_and(|why| why.contains("not sound")));
        }
    }
}
