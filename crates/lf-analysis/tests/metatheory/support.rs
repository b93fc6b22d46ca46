use lf_kernel::{Proof, Proved};
use lf_logic::{Expect, Logic, Statement};
use lf_report::{Outcome, Report, Verdict};
use std::path::{Path, PathBuf};

pub fn load(name: &str) -> Logic {
    Logic::load(name).unwrap()
}

pub fn bundled() -> Vec<Logic> {
    lf_logic::built_ins().iter().map(|built_in| load(built_in.name)).collect()
}

/// The bundled logics that [`rewritten`] can write.
pub fn flat() -> Vec<Logic> {
    bundled().into_iter().filter(|logic| logic.calculus().grammar().is_flat()).collect()
}

/// A path in `tests/calculi`: of the checkout, or else of the package.
pub fn in_calculi(path: &str) -> PathBuf {
    let root = option_env!("LFRAME_CHECKOUT").unwrap_or(env!("CARGO_MANIFEST_DIR"));
    Path::new(root).join("tests/calculi").join(path)
}

/// The logics in one folder of `tests/calculi`.
pub fn calculi(folder: &str) -> Vec<Logic> {
    let folder = in_calculi(folder);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension() == Some("ron".as_ref()));
    paths.sort();
    assert!(!paths.is_empty());
    paths.iter().map(|path| Logic::from_path(path).unwrap()).collect()
}

/// The same calculus under another name, with its rules in this order and only these theorems.
pub fn rewritten(logic: &Logic, rule_order: &[usize], theorems: &[&Statement]) -> Logic {
    use lf_logic::{Assoc, Fixity, Kind};
    let notation = logic.notation();
    let connectives = notation.operators().iter().map(|operator| {
        let symbol = format!("symbol: {:?}", operator.symbol);
        match operator.fixity {
            Fixity::Constant => format!("Constant({symbol})"),
            Fixity::Prefix => format!("Prefix({symbol})"),
            Fixity::Infix { prec, assoc: Assoc::Right } => format!("Infix({symbol}, prec: {prec})"),
            other => panic!("no test has a connective like {other:?}"),
        }
    });
    let duals = logic.calculus().connectives().iter().filter_map(|connective| {
        let dual = connective.dual.as_ref().filter(|dual| **dual >= connective.symbol)?;
        Some(format!("({:?}, {dual:?})", connective.symbol))
    });
    let fields = |claim: &lf_kernel::Claim| {
        let premises: Vec<_> = claim.premises.iter().map(|p| notation.ascii(p)).collect();
        let premises =
            if premises.is_empty() { String::new() } else { format!("premises: {premises:?}, ") };
        format!(
            "name: {:?}, {premises}conclusion: {:?}",
            claim.name,
            notation.ascii(&claim.conclusion)
        )
    };
    let rules = rule_order
        .iter()
        .map(|&at| format!("({})", fields(&logic.calculus().rules()[at].as_claim())));
    let theorems = theorems.iter().map(|Statement { claim, kind, .. }| {
        let height = if claim.height_preserving { "Preserved" } else { "Any" };
        match kind {
            Kind::Invertible { rule, premise } => {
                format!("Invertible(rules: [{rule:?}], premise: {}, height: {height})", premise + 1)
            }
            Kind::Cut { .. } => format!("Cut({})", fields(claim)),
            Kind::Identity { .. } => format!("Identity({})", fields(claim)),
            _ => format!("Admissible({}, height: {height})", fields(claim)),
        }
    });
    let list = |items: &mut dyn Iterator<Item = String>| items.collect::<Vec<_>>().join(",\n");
    let text = format!(
        "(name: \"Other\", connectives: [{}], duals: [{}], sequent: {:?}, rules: [{}], theorems: [{}])",
        list(&mut { connectives }),
        list(&mut { duals }),
        notation.shape(),
        list(&mut { rules }),
        list(&mut { theorems }),
    );
    Logic::from_text(&text).unwrap()
}

/// The same calculus with only the named theorems.
pub fn keeping(logic: &Logic, names: &[&str]) -> Logic {
    let kept: Vec<_> =
        logic.theorems().iter().filter(|t| names.contains(&&*t.claim.name)).collect();
    rewritten(logic, &Vec::from_iter(0..logic.calculus().rules().len()), &kept)
}

pub fn verdict(outcome: &Outcome) -> Expect {
    match outcome.verdict {
        Verdict::Proved(_) => Expect::Proved,
        Verdict::Refuted { .. } => Expect::Refuted,
        Verdict::Open { .. } => Expect::Open,
    }
}

pub fn outcome<'a>(report: &'a Report, name: &str) -> &'a Outcome {
    let found = report.results.iter().find(|result| &*result.statement.claim.name == name);
    found.unwrap_or_else(|| panic!("no result is named {name}"))
}

pub fn proof<'a>(report: &'a Report, name: &str) -> &'a Proved {
    match &outcome(report, name).verdict {
        Verdict::Proved(proved) => proved,
        _ => panic!("{name} is not proved"),
    }
}

/// The last rules of each open case, as in `ImpR ImpL`.
pub fn open_cases(proof: &Proof) -> Vec<String> {
    match proof {
        Proof::Open => vec![String::new()],
        Proof::ByLastRule { cases, .. } => {
            let below = |case: &lf_kernel::RuleCase| {
                let paths = open_cases(&case.proof).into_iter();
                paths
                    .map(|path| format!("{} {path}", case.rule).trim().to_owned())
                    .collect::<Vec<_>>()
            };
            cases.iter().flat_map(below).collect()
        }
        Proof::ByShape { cases, .. } => {
            cases.iter().flat_map(|case| open_cases(&case.proof)).collect()
        }
        _ => Vec::new(),
    }
}
