//! A small notation for evidence. It checks nothing, so that it can write what is ill formed.
//!
//! `a` to `e` are letters, `p` to `r` atoms, capitals formulas, `Opt` and `Opt2` optional formulas
//! and other capitalised words contexts. `~` is the dual of a leaf, and `|-` divides zones.

use lf_kernel::*;

const BINARY: [char; 3] = ['&', '*', '+'];
const UNARY: [char; 3] = ['#', '!', '?'];

pub fn variable(name: &str) -> Variable {
    let sort = match name {
        "a" | "b" | "c" | "d" | "e" => Sort::Letter,
        "p" | "q" | "r" => Sort::Atom,
        "n" | "m" | "k" => Sort::Count,
        "Opt" | "Opt2" => Sort::Optional,
        _ if name.len() == 1 => Sort::Formula,
        _ => Sort::Context,
    };
    Variable::new(sort, name)
}

pub fn formula(text: &str) -> Formula {
    let text = text.trim();
    let mut depth = 0;
    for (at, symbol) in text.char_indices() {
        depth += i32::from(symbol == '(') - i32::from(symbol == ')');
        if depth == 0 && BINARY.contains(&symbol) {
            let parts = vec![formula(&text[..at]), formula(&text[at + 1..])];
            return Formula::apply(symbol.to_string().into(), parts);
        }
    }
    match text.split_at(1) {
        ("(", rest) => formula(&rest[..rest.len() - 1]),
        ("~", name) => Formula::leaf(variable(name), true),
        (symbol, rest) if text.starts_with(UNARY) => {
            Formula::apply(symbol.into(), vec![formula(rest)])
        }
        _ if matches!(text, "top" | "bot") => Formula::apply(text.into(), Vec::new()),
        _ => variable(text).into(),
    }
}

fn item(text: &str) -> Item {
    if let Some((copied, count)) = text.split_once('^') {
        return Item::Copies { formula: formula(copied), count: variable(count) };
    }
    let core = text.trim_start_matches(UNARY);
    if core.len() == 1 || !core.starts_with(char::is_uppercase) || core.contains(BINARY) {
        return Item::Formula(formula(text));
    }
    let prefix = text[..text.len() - core.len()].chars().map(|c| c.to_string().into()).collect();
    Item::Context { prefix, variable: variable(core) }
}

fn parts<'t>(text: &'t str, separator: &'t str) -> impl Iterator<Item = &'t str> {
    text.split(separator).map(str::trim).filter(|part| !part.is_empty())
}

pub fn items(text: &str) -> Vec<Item> {
    parts(text, ",").map(item).collect()
}

pub fn sequent(text: &str) -> Sequent {
    Sequent(text.split("|-").map(items).collect())
}

/// `A = p & q; Gamma = Delta, B; n = m + 1`
pub fn instance(text: &str) -> Substitution {
    let binding = |text: &str| {
        let (name, value) = text.split_once('=').expect("a binding");
        let variable = variable(name.trim());
        let value = match variable.sort {
            Sort::Context | Sort::Optional => Value::Context(items(value)),
            Sort::Count => Value::Count {
                constant: parts(value, "+").filter_map(|part| part.parse::<u16>().ok()).sum(),
                variables: (parts(value, "+").filter(|part| part.parse::<u16>().is_err()))
                    .map(self::variable)
                    .collect(),
            },
            _ => Value::Formula(formula(value)),
        };
        (variable, value)
    };
    Substitution(parts(text, ";").map(binding).collect())
}

/// `Name: premise / premise => conclusion`
pub fn rule(text: &str) -> Rule {
    let (name, rest) = text.split_once(':').expect("a name");
    let (premises, conclusion) = rest.split_once("=>").unwrap_or(("", rest));
    let premises = parts(premises, "/").map(sequent).collect();
    Rule { name: name.into(), premises, conclusion: sequent(conclusion) }
}

/// A claim at any height, written as a rule.
pub fn claim(text: &str) -> Claim {
    rule(text).as_claim()
}

/// A height-preserving claim.
pub fn keeping(text: &str) -> Claim {
    Claim { height_preserving: true, ..claim(text) }
}

/// Each line is `sequent : fact 0`, or `sequent : rule Name 0 1 : instance`, or that with `lemma`.
pub fn steps(lines: &[&str]) -> Vec<Step> {
    let step = |line: &&str| {
        let fields: Vec<&str> = line.split(':').collect();
        let words: Vec<&str> = fields[1].split_whitespace().collect();
        let reason = match words[0] {
            "fact" => Reason::Fact(words[1].parse().expect("a position")),
            "rule" => Reason::Rule(words[1].into()),
            _ => Reason::Lemma(words[1].into()),
        };
        let premises = words[2..].iter().map(|at| at.parse().expect("a position")).collect();
        let instance = instance(fields.get(2).unwrap_or(&""));
        Step { sequent: sequent(fields[0]), reason, instance, premises }
    };
    lines.iter().map(step).collect()
}

pub fn by(lines: &[&str]) -> Proof {
    Proof::Steps(steps(lines))
}

pub fn case(rule: &str, own: &str, of_rule: &str, proof: Proof) -> RuleCase {
    RuleCase { rule: rule.into(), instance: instance(own), rule_instance: instance(of_rule), proof }
}

pub fn last_rule(fact: usize, cases: impl Into<Vec<RuleCase>>) -> Proof {
    Proof::ByLastRule { fact, cases: cases.into() }
}

pub fn shapes<const N: usize>(name: &str, cases: [(&str, Proof); N]) -> Proof {
    let case = |(shape, proof)| ShapeCase { instance: instance(shape), proof };
    Proof::ByShape { variable: variable(name), cases: cases.map(case).into() }
}

pub fn theorem(claim: Claim, measure: Measure, proof: Proof) -> Theorem {
    Theorem { claim, measure, proof }
}

pub fn group(theorems: impl Into<Vec<Theorem>>) -> Group {
    Group { weights: Default::default(), theorems: theorems.into() }
}

/// `sequent`, or `sequent @ height`.
pub fn blocked(members: &[&str]) -> Vec<Blocked> {
    let member = |text: &&str| {
        let (text, height) = text.split_once('@').unwrap_or((text, ""));
        Blocked { sequent: sequent(text), height: height.trim().parse().ok() }
    };
    members.iter().map(member).collect()
}

/// `& top`, or with duals `&/+ top/bot`.
pub fn connectives(text: &str) -> Vec<Connective> {
    let one = |symbol: &str, dual: Option<&str>| Connective {
        symbol: symbol.into(),
        arity: if symbol.starts_with(BINARY) { 2 } else { symbol.starts_with(UNARY).into() },
        dual: dual.map(Name::from),
    };
    let declare = |word: &str| match word.split_once('/') {
        None => vec![one(word, None)],
        Some((left, right)) if left == right => vec![one(left, Some(left))],
        Some((left, right)) => vec![one(left, Some(right)), one(right, Some(left))],
    };
    text.split_whitespace().flat_map(declare).collect()
}

pub fn calculus(symbols: &str, zones: &[Zone], rules: &[&str]) -> Calculus {
    let rules = rules.iter().map(|text| rule(text)).collect();
    Calculus::new(connectives(symbols), zones.to_vec(), rules).expect("a well-formed calculus")
}

/// Checks one theorem, which may use these claims.
pub fn check_one(
    calculus: &Calculus,
    assumed: &[Claim],
    theorem: Theorem,
) -> Result<Proved, Error> {
    let lemmas: Vec<Lemma> = assumed.iter().cloned().map(Lemma::Assumed).collect();
    Ok(prove(calculus, &lemmas, group([theorem]))?.remove(0))
}

/// Checks a proof by induction on heights.
pub fn check_proof(calculus: &Calculus, claim: Claim, proof: Proof) -> Result<Proved, Error> {
    check_one(calculus, &[], theorem(claim, Measure::Heights, proof))
}
