//! Classical calculi of any size, to see how the cost grows with the number of connectives.

/// The premises of the left and the right rule of a conjunction, a disjunction and an implication.
/// Connectives take these in turn, so that every size has the same mix.
const PREMISES: [[&[&str]; 2]; 3] = [
    [&["Gamma, A, B |- Delta"], &["Gamma |- A, Delta", "Gamma |- B, Delta"]],
    [&["Gamma, A |- Delta", "Gamma, B |- Delta"], &["Gamma |- A, B, Delta"]],
    [&["Gamma |- A, Delta", "Gamma, B |- Delta"], &["Gamma, A |- B, Delta"]],
];

/// A logic file with this many binary connectives, which claims their whole metatheory.
pub fn file(size: usize) -> String {
    let (mut connectives, mut rules, mut names) = (String::new(), String::new(), Vec::new());
    for (number, [left, right]) in PREMISES.into_iter().cycle().take(size).enumerate() {
        connectives += &format!(r#"Infix(symbol: "op{number}", prec: 10),"#);
        let sides = [
            (format!("L{number}"), left, format!("Gamma, A op{number} B |- Delta")),
            (format!("R{number}"), right, format!("Gamma |- A op{number} B, Delta")),
        ];
        for (name, premises, conclusion) in sides {
            rules +=
                &format!("(name: {name:?}, premises: {premises:?}, conclusion: {conclusion:?}),\n");
            names.push(name);
        }
    }
    format!(
        r#"(
    name: "Classical{size}",
    connectives: [{connectives}],
    sequent: "Gamma |- Delta",
    rules: [(name: "I", conclusion: "Gamma, p |- p, Delta"), {rules}],
    theorems: [
        Admissible(name: "WL", premises: ["Gamma |- Delta"], conclusion: "Gamma, A |- Delta"),
        Admissible(name: "WR", premises: ["Gamma |- Delta"], conclusion: "Gamma |- A, Delta"),
        Invertible(rules: {names:?}),
        Admissible(name: "CL", premises: ["Gamma, A, A |- Delta"], conclusion: "Gamma, A |- Delta"),
        Admissible(name: "CR", premises: ["Gamma |- A, A, Delta"], conclusion: "Gamma |- A, Delta"),
        Cut(name: "Cut", premises: ["Gamma |- A, Delta", "Gamma, A |- Delta"], conclusion: "Gamma |- Delta"),
        Identity(name: "Id", conclusion: "Gamma, A |- A, Delta"),
    ],
)"#
    )
}

#[cfg(test)]
mod tests {
    use lf_report::{Expecting, Standing};

    #[test]
    fn every_claim_of_a_generated_calculus_holds() {
        let logic = lf_logic::Logic::from_text(&super::file(4)).unwrap();
        assert_eq!(logic.calculus().rules().len(), 9);
        let report = lf_analysis::verify(&logic, &Default::default()).unwrap();
        assert_eq!(report.standing(&logic, Expecting::Verdicts), Standing::AsExpected);
    }
}
