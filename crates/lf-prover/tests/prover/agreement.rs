//! Random formulas, against truth tables and across calculi.

use crate::support::{Prover, USUAL, decision, trees};

/// Both answers must be common, or agreement would mean little.
fn assert_mixed(answers: &[bool]) {
    let proved = answers.iter().filter(|&&answer| answer).count();
    assert!(proved * 12 > answers.len() && proved * 12 < answers.len() * 11, "{proved} proved");
}

#[test]
fn classical_calculi_agree_with_truth_tables() {
    let one_sided = ["#", "dual(#)", "# & #", "# | #", "dual(#) | #"];
    for (name, templates) in [("g3cp", USUAL), ("lk", USUAL), ("gs3", one_sided), ("kt45", USUAL)] {
        let prover = Prover::built_in(name);
        let answers = trees(1, 300, 30).map(|tree| {
            let goal = tree.write(&templates);
            assert_eq!(prover.decide(&goal), tree.is_tautology(), "{name} on {goal}");
            tree.is_tautology()
        });
        assert_mixed(&answers.collect::<Vec<_>>());
    }
}

#[test]
fn intuitionistic_calculi_agree_with_each_other_and_with_s4() {
    let provers = ["mlj", "g4ip", "lj", "pll"].map(Prover::built_in);
    let (g3ip, s4) = (Prover::built_in("g3ip"), Prover::built_in("s4"));
    let boxed = ["[]#", "[](# -> bot)", "# & #", "# | #", "[](# -> #)"];
    let answers = trees(2, 300, 30).map(|tree| {
        let goal = tree.write(&USUAL);
        let answer = g3ip.decide(&goal);
        for prover in &provers {
            assert_eq!(prover.decide(&goal), answer, "{} on {goal}", prover.logic.name());
        }
        assert_eq!(s4.decide(&tree.write(&boxed)), answer, "S4 on {goal}");
        answer
    });
    assert_mixed(&answers.collect::<Vec<_>>());
}

#[test]
fn double_negations_are_intuitionistic_theorems_when_they_are_tautologies() {
    for prover in ["g3ip", "mlj", "g4ip", "lj"].map(Prover::built_in) {
        for tree in trees(3, 200, 24) {
            let goal = format!("~~{}", tree.write(&USUAL));
            assert_eq!(
                prover.decide(&goal),
                tree.is_tautology(),
                "{} on {goal}",
                prover.logic.name()
            );
        }
    }
}

#[test]
fn linear_logic_proves_the_translations_of_intuitionistic_theorems() {
    let (g3ip, ill) = (Prover::built_in("g3ip"), Prover::built_in("ill"));
    let by_name = ["#", "!# -o 0", "# & #", "!# + !#", "!# -o #"];
    let by_value = ["!#", "!(# -o 0)", "# * #", "# + #", "!(# -o #)"];
    for tree in trees(4, 200, 14) {
        let answer = g3ip.decide(&tree.write(&USUAL));
        for goal in [tree.write(&by_name), tree.write(&by_value)] {
            assert_eq!(ill.decide(&goal), answer, "{goal}");
        }
    }
}

#[test]
fn linear_calculi_agree() {
    let [ll, dyll, mall] = ["ll", "dyll", "mall"].map(Prover::built_in);
    let plain = ["#", "dual(#)", "# * #", "# + #", "dual(#) | #"];
    let exponential = ["#", "?dual(#)", "# * #", "# + #", "dual(#) | #"];
    let (mut answers, mut undecided) = (Vec::new(), 0);
    let limits = lf_prover::Limits::default().with_memory(2 << 20);
    for tree in trees(5, 300, 7) {
        let goal = tree.write(&plain);
        answers.push(mall.decide(&goal));
        assert_eq!([ll.decide(&goal), dyll.decide(&goal)], [mall.decide(&goal); 2], "{goal}");
        let goal = tree.write(&exponential);
        let [one, two] =
            [&ll, &dyll].map(|prover| decision(&prover.within(&prover.parse(&goal), &limits)));
        assert_eq!(one == Some(true), two == Some(true), "{goal}");
        undecided += usize::from(one.is_none());
    }
    assert!(answers.iter().filter(|&&answer| answer).count() > 10);
    assert!(undecided < 30, "{undecided} undecided");
}

#[test]
fn modal_calculi_are_ordered_by_strength() {
    let modal = ["#", "[]#", "<># & #", "# | #", "# -> #"];
    let stronger = [
        ("e", "k"),
        ("k", "kd"),
        ("kd", "kt"),
        ("kt", "s4"),
        ("k", "k4"),
        ("k4", "s4"),
        ("k4", "gl"),
        ("s4", "kt45"),
    ];
    for (weak, strong) in
        stronger.map(|(weak, strong)| (Prover::built_in(weak), Prover::built_in(strong)))
    {
        for goal in trees(6, 150, 20).map(|tree| tree.write(&modal)) {
            assert!(
                weak.decide(&goal) <= strong.decide(&goal),
                "{} on {goal}",
                strong.logic.name()
            );
        }
    }
}

#[test]
fn each_modal_calculus_proves_its_own_axioms_and_no_others() {
    let axioms = [
        ('K', "[](p -> q) -> []p -> []q"),
        ('D', "[]p -> <>p"),
        ('T', "[]p -> p"),
        ('4', "[]p -> [][]p"),
        ('5', "<>p -> []<>p"),
        ('L', "[]([]p -> p) -> []p"),
    ];
    let calculi = [
        ("e", ""),
        ("k", "K"),
        ("kd", "KD"),
        ("kt", "KDT"),
        ("k4", "K4"),
        ("s4", "KDT4"),
        ("gl", "K4L"),
        ("kt45", "KDT45"),
    ];
    for (name, expected) in calculi {
        let prover = Prover::built_in(name);
        let proved =
            axioms.iter().filter(|(_, axiom)| prover.decide(axiom)).map(|(letter, _)| letter);
        assert_eq!(proved.collect::<String>(), expected, "{name}");
    }
}
