//! Proof search as rewriting, after Olarte, Pimentel and Rocha, *A Rewriting Logic Approach to
//! Specification, Proof-search, and Meta-proofs in Sequent Systems*.
//!
//! A goal is a list of sequents with a frozen tail, an inference rule rewrites its conclusion to
//! its premises, and a sequent is derivable when it rewrites to `proved`. The second half is one
//! case of a meta-proof: the hypotheses extend the theory, and the same search closes the case.

use std::sync::Arc;

use rw_core::Attribute::{Associative, Commutative, Frozen, Precedence, Unit};
use rw_core::{Fresh, Query, Result, Rewrite, Rule, Signature, Syntax, Term, Theory};
use rw_meta::{Meta, extend, freeze};

/// Intuitionistic logic without falsity, as the calculus G3ip has it.
const RULES: [(&str, &str); 8] = [
    ("I", "P ; G |-- P => proved"),
    ("AndL", "A /\\ B ; G |-- C => A ; B ; G |-- C"),
    ("AndR", "G |-- A /\\ B => G |-- A | G |-- B"),
    ("OrL", "A \\/ B ; G |-- C => A ; G |-- C | B ; G |-- C"),
    ("OrR1", "G |-- A \\/ B => G |-- A"),
    ("OrR2", "G |-- A \\/ B => G |-- B"),
    ("ImpL", "A --> B ; G |-- C => A --> B ; G |-- A | B ; G |-- C"),
    ("ImpR", "G |-- A --> B => A ; G |-- B"),
];

fn syntax() -> Result<Syntax> {
    let mut b = Signature::builder();
    let [prop, formula, context, sequent, goal] =
        ["Prop", "Formula", "MSFormula", "Sequent", "Goal"].map(|name| b.sort(name));
    for (lower, upper) in [(prop, formula), (formula, context), (sequent, goal)] {
        b.subsort(lower, upper);
    }
    for name in ["p", "q"] {
        b.op(name, &[], prop);
    }
    for (name, precedence) in [("_/\\_", 20), ("_\\/_", 25), ("_-->_", 30)] {
        b.op_with(name, &[formula, formula], formula, [Precedence(precedence)]);
    }
    let empty = b.op("*", &[], context);
    b.op_with("_;_", &[context, context], context, [Associative, Commutative, Unit(empty)]);
    b.op_with("_|--_", &[context, context], sequent, [Precedence(50)]);
    b.op("proved", &[], goal);
    b.op_with("_|_", &[goal, goal], goal, [Frozen(vec![1]), Precedence(60)]);
    let mut syntax = Syntax::new(b.build()?);
    for (names, sort) in [("P", prop), ("A B C F H", formula), ("G D", context), ("Rest", goal)] {
        syntax.declare(names, sort)?;
    }
    Ok(syntax)
}

/// The rules of a shortest derivation, if the search finds one.
fn derive(syntax: &Syntax, theory: &impl Rewrite, goal: &Term) -> Result<String> {
    let outcome =
        theory.search(goal, &Query::new(syntax.term("proved")?).max_solutions(1).max_depth(12))?;
    Ok(match outcome.solutions.first() {
        Some(found) => {
            outcome.path(found).iter().map(|step| &*step.label).collect::<Vec<_>>().join(", ")
        }
        None => format!("no derivation ({:?})", outcome.stop),
    })
}

fn main() -> Result<()> {
    print!("{}", report()?);
    Ok(())
}

fn report() -> Result<String> {
    let syntax = syntax()?;
    let signature = syntax.signature();
    let mut theory = Theory::new(signature.clone());
    // The paper makes `proved` the unit of the list. Only its head is ever rewritten, so one
    // equation does the same.
    theory.add_equation(syntax.equation("proved | Rest = Rest")?)?;
    for (label, text) in RULES {
        theory.add_rule(syntax.rule(label, text)?)?;
    }
    let theory = Arc::new(theory);

    let mut lines = Vec::new();
    for text in ["p /\\ q |-- q /\\ p", "* |-- p --> ((p --> q) --> q)", "* |-- p \\/ (p --> q)"] {
        lines.push(format!("{text}: {}", derive(&syntax, &*theory, &syntax.term(text)?)?));
    }

    // Is AndL invertible where the derivation ends with OrL? Each unifier is a case. By induction,
    // the premises of OrL may be used with the conjunction taken apart.
    let [conclusion, premise] =
        ["F /\\ H ; D |-- C", "F ; H ; D |-- C"].map(|text| syntax.term(text));
    let (conclusion, premise) = (conclusion?, premise?);
    let last = syntax.rule(RULES[3].0, RULES[3].1)?;
    let inversion = Rule::new("invert", conclusion.clone(), premise.clone());
    let meta = Meta::new();
    for unifier in signature.unify(&[(last.left.clone(), conclusion)], &mut Fresh::default())? {
        let case = |term: &Term| freeze(signature, &unifier.apply(signature, term));
        let inverter = extend(&theory, [inversion.clone()]);
        let mut hypotheses = Vec::new();
        for above in case(&last.right).args() {
            for inverted in inverter.apply(above, "invert", &Default::default())? {
                hypotheses.push(Rule::new("IH", inverted.result, syntax.term("proved")?));
            }
        }
        let goal = case(&premise);
        let overlay = extend(&theory, hypotheses.clone());
        lines.push(format!("case {}: {}", syntax.show(&goal), derive(&syntax, &overlay, &goal)?));

        let extended = meta.extend(&meta.up_theory(&*theory), &meta.up(signature, &hypotheses))?;
        let again = derive(&syntax, &meta.down_theory(&extended)?, &goal)?;
        lines.push(format!("the same in the extension of the theory's term: {again}"));
    }
    Ok(lines.join("\n") + "\n")
}

#[test]
fn derives_the_theorems_and_closes_the_case() {
    insta::assert_snapshot!(report().unwrap(), @r"
    p /\ q |-- q /\ p: AndL, AndR, I, I
    * |-- p --> ((p --> q) --> q): ImpR, ImpR, ImpL, I, I
    * |-- p \/ (p --> q): no derivation (Exhausted)
    case #1:Formula \/ #2:Formula ; #4:Formula ; #5:Formula ; #8:MSFormula |-- #3:Formula: OrL, IH, IH
    the same in the extension of the theory's term: OrL, IH, IH
    ");
}
