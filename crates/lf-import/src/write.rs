//! A first text of the logic file, with every bracket. `lf-logic` checks it and prints it well.

use crate::language::{Language, Role};
use crate::module::{Module, Op};
use crate::report::{Report, quoted};
use crate::rules::{Rule, Rules, Schema, Scope, Zones};
use crate::tex;
use lf_logic::NameParts;
use std::collections::BTreeMap;

const CONTEXTS: [&str; 6] = ["Gamma", "Delta", "Sigma", "Lambda", "Theta", "Pi"];
const FORMULAS: [&str; 5] = ["A", "B", "C", "D", "E"];
const ATOMS: [&str; 3] = ["p", "q", "r"];
/// Maude's precedences are subtracted from this, since ours bind tighter as they grow.
const LOOSEST: i32 = 100;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Constant,
    Prefix,
    Infix,
    Function,
}

struct Writer<'l, 'm, 'a> {
    language: &'l Language<'m, 'a>,
    /// The symbol and the form of each operator that the file has.
    symbols: BTreeMap<usize, (String, Form)>,
    /// The zones before this one are left of the turnstile.
    turnstile: usize,
}

pub(crate) fn draft(
    module: &Module,
    language: &Language,
    rules: &Rules,
    report: &mut Report,
) -> String {
    let turnstile = turnstile(&module.ops[rules.constructor]);
    let mut writer = Writer { language, symbols: BTreeMap::new(), turnstile };
    let (mut connectives, mut abbreviations) = (Vec::new(), Vec::new());
    let names = tex::table(module, tex::CONNECTIVE_TABLE);
    for at in writer.kept_operators(rules, report) {
        let op = &module.ops[at];
        let means = writer.meaning(at);
        if let Some(Err(reason)) = &means {
            report.untranslated(op.at, &format!("the definition of {}", quoted(&op.name)), reason);
        }
        let (symbol, form) = writer.symbol(op, report);
        let fields = declaration(op, &symbol, form, &names, report);
        match means {
            Some(Ok(means)) => abbreviations.push(format!("{fields}, means: {means:?})")),
            _ => connectives.push(fields + ")"),
        }
        writer.symbols.insert(at, (symbol, form));
    }
    let symbol = |op| writer.symbols.get(op).map(|found| &found.0);
    let pairs = language
        .duals
        .iter()
        .filter_map(|(op, dual)| Some(format!("({:?}, {:?})", symbol(op)?, symbol(dual)?)));
    let rule_names = tex::table(module, tex::RULE_TABLE);
    let entries: Vec<String> =
        rules.rules.iter().map(|rule| writer.rule(rule, &rule_names, report)).collect();
    format!(
        "(name: {:?}, connectives: [{}], duals: [{}], abbreviations: [{}], sequent: {:?}, rules: [{}])",
        module.name,
        connectives.join(", "),
        pairs.collect::<Vec<_>>().join(", "),
        abbreviations.join(", "),
        writer.shape(&rules.rules),
        entries.join(", "),
    )
}

/// The number of zones before the word that looks like a turnstile, or else before the last.
fn turnstile(constructor: &Op) -> usize {
    let is_turnstile =
        |word: &String| ["|-", "⊢", "=>", "->"].iter().any(|mark| word.contains(mark));
    match constructor.pattern.iter().position(|word| word.as_ref().is_some_and(is_turnstile)) {
        Some(at) => constructor.pattern[..at].iter().filter(|word| word.is_none()).count(),
        None => constructor.arguments.len() - 1,
    }
}

/// The entry for an operator, without its closing bracket.
fn declaration(
    op: &Op,
    symbol: &str,
    form: Form,
    names: &BTreeMap<String, String>,
    report: &mut Report,
) -> String {
    let mut entry = match form {
        Form::Constant => "Constant(".to_owned(),
        Form::Prefix => "Prefix(".to_owned(),
        Form::Function => format!("Function(arity: {}, ", op.arguments.len()),
        Form::Infix => {
            let assoc = if op.bound(1) < op.bound(0) { "Left" } else { "Right" };
            format!("Infix(prec: {}, assoc: {assoc}, ", LOOSEST - op.prec())
        }
    };
    entry += &format!("symbol: {symbol:?}");
    let name = names.get(&op.words().concat());
    let display = name.map_or_else(|| tex::customary_display(symbol), |name| tex::display(name));
    match (display, name) {
        (Some(display), _) => entry + &format!(", display: {display:?}"),
        (None, Some(name)) => entry + &latex_field(op.at, &op.name, name, report),
        (None, None) => entry,
    }
}

fn latex_field(at: usize, owner: &str, name: &str, report: &mut Report) -> String {
    tex::standard(name).map(|latex| format!(", latex: {latex:?}")).unwrap_or_else(|| {
        let (name, owner) = (quoted(name), quoted(owner));
        report.note(
            at,
            format!("the TeX name {name} of {owner} is left out: it is not standard LaTeX"),
        );
        String::new()
    })
}

impl Writer<'_, '_, '_> {
    /// The connectives, then the abbreviations. The operators that are left out are reported.
    fn kept_operators(&self, rules: &Rules, report: &mut Report) -> Vec<usize> {
        let Language { module, roles, duals, .. } = self.language;
        let mut mentioned: Vec<usize> = rules.mentioned.iter().copied().collect();
        for role in roles {
            if let Role::Abbreviation(_, body) = role {
                body.ops(&mut mentioned);
            }
        }
        let (mut connectives, mut abbreviations) = (Vec::new(), Vec::new());
        for (at, op) in module.ops.iter().enumerate() {
            // Proofs in L-Framework declare spare constants, which are not constructors.
            let is_spare = op.arguments.is_empty() && !op.has("ctor") && !duals.contains_key(&at);
            let is_unused = !mentioned.contains(&at);
            match roles[at] {
                Role::Connective if !(is_spare && is_unused) => connectives.push(at),
                Role::Abbreviation(..) => abbreviations.push(at),
                Role::Foreign(reason) if op.has("ctor") && self.language.builds_compounds(at) => {
                    report.untranslated(
                        op.at,
                        &format!("the connective {}", quoted(&op.name)),
                        reason,
                    );
                }
                Role::Connective | Role::Foreign(_) | Role::Strip(_) if is_unused => {
                    report
                        .note(op.at, format!("{} is left out: no rule uses it", quoted(&op.name)));
                }
                _ => {}
            }
        }
        [connectives, abbreviations].concat()
    }

    /// What an abbreviation means, in terms of the operators that have symbols by now.
    fn meaning(&self, op: usize) -> Option<Result<String, String>> {
        let Role::Abbreviation(parameters, body) = &self.language.roles[op] else { return None };
        let mut scope = Scope::new(self.language);
        let numbered =
            parameters.iter().try_for_each(|parameter| scope.formula(parameter).map(drop));
        let mut used = Vec::new();
        body.ops(&mut used);
        let is_later = |op: &usize| {
            matches!(self.language.roles[*op], Role::Abbreviation(..))
                && !self.symbols.contains_key(op)
        };
        if used.iter().any(is_later) || parameters.len() > FORMULAS.len() {
            return Some(Err(
                "it is recursive, uses a later definition or has too many arguments".to_owned()
            ));
        }
        Some(numbered.and_then(|()| scope.formula(body)).map(|body| self.schema(&body)))
    }

    /// The module's own way to write an operator if a logic file allows it, or else a new one.
    fn symbol(&self, op: &Op, report: &mut Report) -> (String, Form) {
        let has_holes = op.name.contains('_');
        let holes: Vec<usize> =
            (0..op.pattern.len()).filter(|&at| op.pattern[at].is_none()).collect();
        let last = op.pattern.len() - 1;
        let form = match holes[..] {
            [] => Form::Constant,
            [only] if has_holes && only == last => Form::Prefix,
            [0, second] if second == last => Form::Infix,
            _ => Form::Function,
        };
        let written = op.words().concat();
        let mut symbol = written.replace(['(', ')', ',', ':', ';'], "").replace("|-", "!-");
        if symbol.is_empty() || symbol == "." {
            symbol.insert_str(0, "op");
        }
        let is_variable = |symbol: &str| {
            let parts = NameParts::of(symbol);
            parts.greek().is_some()
                || [&FORMULAS[..], &ATOMS, &["dual"]].concat().contains(&parts.stem)
        };
        while is_variable(&symbol) || self.symbols.values().any(|taken| taken.0 == symbol) {
            symbol.push('_');
        }
        if symbol != written || form == Form::Function && has_holes {
            let arguments = if form == Form::Function { "(…)" } else { "" };
            report.note(
                op.at,
                format!(
                    "{} is written {}",
                    quoted(&op.name),
                    quoted(&format!("{symbol}{arguments}"))
                ),
            );
        }
        (symbol, form)
    }

    /// A zone holds one formula, or at most one, if it does in every sequent of every rule.
    fn shape(&self, rules: &[Rule]) -> String {
        let mut contexts = 0..;
        let zone = |at: usize| {
            let zones = || rules.iter().flat_map(|rule| &rule.sequents).map(|sequent| &sequent[at]);
            if zones().any(|zone| zone.len() > 1 || zone.iter().any(Schema::is_context)) {
                variable(&CONTEXTS, contexts.next().unwrap_or_default())
            } else {
                if zones().any(Vec::is_empty) { "C?" } else { "C" }.to_owned()
            }
        };
        self.join((0..rules[0].sequents[0].len()).map(zone).collect())
    }

    fn join(&self, zones: Vec<String>) -> String {
        let (left, right) = zones.split_at(self.turnstile);
        format!("{} |- {}", left.join(" ; "), right.join(" : "))
    }

    fn rule(&self, rule: &Rule, names: &BTreeMap<String, String>, report: &mut Report) -> String {
        let sequent = |zones: &Zones| {
            let zone = |members: &Vec<Schema>| self.list(members);
            self.join(zones.iter().map(zone).collect())
        };
        let sequents: Vec<String> = rule.sequents.iter().map(sequent).collect();
        let name = rule.label.and_then(|label| names.get(&label.replace('`', "")));
        let latex =
            name.map(|name| latex_field(rule.at, &rule.name, name, report)).unwrap_or_default();
        format!(
            "(name: {:?}, conclusion: {:?}, premises: {:?}{latex})",
            rule.name,
            sequents[0],
            &sequents[1..]
        )
    }

    fn list(&self, schemas: &[Schema]) -> String {
        schemas.iter().map(|schema| self.schema(schema)).collect::<Vec<_>>().join(", ")
    }

    fn schema(&self, schema: &Schema) -> String {
        match schema {
            Schema::Atom { number, dual: false, .. } => variable(&ATOMS, *number),
            Schema::Atom { number, .. } => format!("dual({})", variable(&ATOMS, *number)),
            Schema::Formula(number) => variable(&FORMULAS, *number),
            Schema::Context(number) => variable(&CONTEXTS, *number),
            Schema::Dual(inner) => format!("dual({})", self.schema(inner)),
            Schema::Apply(op, parts) => match &self.symbols[op] {
                (symbol, Form::Constant) => symbol.clone(),
                (symbol, Form::Infix) => {
                    format!("( {} {symbol} {} )", self.schema(&parts[0]), self.schema(&parts[1]))
                }
                (symbol, Form::Prefix | Form::Function) => {
                    format!("{symbol} ( {} )", self.list(parts))
                }
            },
        }
    }
}

/// The names in turn, then the same with `1`, and so on.
fn variable(names: &[&str], number: usize) -> String {
    match (names[number % names.len()], number / names.len()) {
        (name, 0) => name.to_owned(),
        (name, round) => format!("{name}{round}"),
    }
}
