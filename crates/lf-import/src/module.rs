//! The declarations of a Maude module. Terms stay tokens until all operators are known.

use crate::report::{Report, quoted};
use crate::token::{self, Token, join, split_at};
use lf_logic::{Error, limits};
use std::collections::BTreeMap;

/// The modules of L-Framework and of Maude's prelude that add nothing to a logic.
const LIBRARY: [&str; 12] = [
    "SEQUENT-SOLVING",
    "SEQUENT",
    "SYNTAX-BASE",
    "NAT-INF",
    "IO-EXT",
    "META-LEVEL-EXT",
    "META-LEVEL",
    "NAT",
    "INT",
    "BOOL",
    "QID",
    "STRING",
];

/// The sequents that every module inherits, with their numbers of zones.
const SEQUENTS: [(&str, usize); 2] = [("_|--_", 2), ("|--_", 1)];

const MOST_STATEMENTS: usize = 10_000;

pub(crate) type Tokens<'a> = &'a [Token<'a>];

/// An operator declaration.
#[derive(Clone, Debug)]
pub(crate) struct Op<'a> {
    pub name: String,
    /// How it is written, with `None` for each argument.
    pub pattern: Vec<Option<String>>,
    pub arguments: Vec<&'a str>,
    pub result: &'a str,
    pub attributes: Tokens<'a>,
    pub at: usize,
}

/// An equation or a rule.
pub(crate) struct Sentence<'a> {
    pub keyword: Token<'a>,
    pub label: Option<&'a str>,
    /// All but the keyword, the label and the attributes.
    pub body: Tokens<'a>,
}

#[derive(Default)]
pub(crate) struct Module<'a> {
    pub name: &'a str,
    /// Each sort with one just above it.
    pub subsorts: Vec<(&'a str, &'a str)>,
    pub ops: Vec<Op<'a>>,
    pub variables: BTreeMap<&'a str, &'a str>,
    pub equations: Vec<Sentence<'a>>,
    pub rules: Vec<Sentence<'a>>,
}

struct Text<'a> {
    name: Token<'a>,
    statements: Vec<Tokens<'a>>,
}

/// The last module that has rules, with those that it imports from the same file.
pub(crate) fn read<'a>(tokens: Tokens<'a>, report: &mut Report) -> Result<Module<'a>, Error> {
    let texts = modules(tokens, report)?;
    let has_rules = |text: &Text| text.statements.iter().any(|s| matches!(s[0].text, "rl" | "crl"));
    let Some(main) = texts.iter().rposition(has_rules) else {
        return Err(report
            .error(texts.last().map(|text| &text.name), "the file has no module with rules")
            .with_help(
                "give the file that defines the logic, with `mod … is` and `rl [name] : … => … .`",
            ));
    };
    let mut wanted = vec![texts[main].name.text];
    let mut included = Vec::new();
    for text in texts[..=main].iter().rev() {
        if wanted.contains(&text.name.text) {
            wanted.extend(text.statements.iter().flat_map(|statement| imports(statement)));
            included.push(text);
        } else if has_rules(text) {
            let name = quoted(text.name.text);
            report.note(
                text.name.at,
                format!("the module {name} is left out: only the last one with rules is read"),
            );
        }
    }
    let mut module = Module { name: texts[main].name.text, ..Module::default() };
    module.ops.extend(SEQUENTS.map(|(name, arity)| Op {
        name: name.to_owned(),
        pattern: token::pattern(name),
        arguments: vec!["MSFormula"; arity],
        result: "Sequent",
        attributes: &[],
        at: texts[main].name.at,
    }));
    for &statement in included.iter().rev().flat_map(|text| &text.statements) {
        let is_known = |name: &&str| {
            LIBRARY.contains(name) || included.iter().any(|text| text.name.text == *name)
        };
        for missing in imports(statement).filter(|name| !is_known(name)) {
            let reason = "it is not in this file; paste it above";
            report.untranslated(
                statement[0].at,
                &format!("the import of {}", quoted(missing)),
                reason,
            );
        }
        if module.declare(statement).is_none() {
            report.untranslated(
                statement[0].at,
                &quoted(&join(statement)),
                "this kind of statement is not read, or its full stop is missing",
            );
        }
        if module.ops.len().max(module.subsorts.len()) > limits::CONNECTIVES {
            let message =
                format!("too many operators or subsorts: the limit is {}", limits::CONNECTIVES);
            return Err(report.error(statement.first(), message));
        }
    }
    Ok(module)
}

fn modules<'a>(mut tokens: Tokens<'a>, report: &Report) -> Result<Vec<Text<'a>>, Error> {
    let (mut texts, mut count) = (Vec::new(), 0);
    let opens = |three: Tokens| matches!(three[0].text, "mod" | "fmod") && three[2].text == "is";
    while let Some(start) = tokens.windows(3).position(opens) {
        let (name, rest) = (tokens[start + 1], &tokens[start + 3..]);
        let Some(end) = rest.iter().position(|token| matches!(token.text, "endm" | "endfm")) else {
            return Err(report
                .error(Some(&name), "this module is never closed")
                .with_help("add `endm`"));
        };
        if let Some(last) = rest[..end].last().filter(|last| last.text != ".") {
            let error = report.error(Some(last), "the last statement has no full stop");
            return Err(error.with_help("end it with a space and `.`"));
        }
        let statements: Vec<_> =
            rest[..end].split(|token| token.text == ".").filter(|s| !s.is_empty()).collect();
        count += 1 + statements.len();
        if count > MOST_STATEMENTS {
            return Err(report.error(
                Some(&name),
                format!("too many statements: the limit is {MOST_STATEMENTS}"),
            ));
        }
        texts.push(Text { name, statements });
        tokens = &rest[end..];
    }
    Ok(texts)
}

fn is_import(statement: Tokens) -> bool {
    matches!(statement[0].text, "pr" | "protecting" | "ex" | "extending" | "inc" | "including")
}

fn imports<'a>(statement: Tokens<'a>) -> impl Iterator<Item = &'a str> {
    let names = if is_import(statement) { &statement[1..] } else { &[] };
    names.split(|token| token.text == "+").filter_map(|summand| Some(summand.first()?.text))
}

fn words<'a>(tokens: Tokens<'a>) -> impl Iterator<Item = &'a str> + Clone {
    tokens.iter().map(|token| token.text)
}

impl<'a> Module<'a> {
    /// `None` if the statement is not understood.
    fn declare(&mut self, statement: Tokens<'a>) -> Option<()> {
        let (&keyword, rest) = statement.split_first()?;
        (!has_keyword(rest)).then_some(())?;
        match keyword.text {
            "sort" | "sorts" => {}
            "subsort" | "subsorts" => {
                (rest.len() <= limits::CONNECTIVES).then_some(())?;
                let levels: Vec<_> = rest.split(|token| token.text == "<").collect();
                for pair in levels.windows(2) {
                    let above = |lower| words(pair[1]).map(move |upper| (lower, upper));
                    self.subsorts.extend(words(pair[0]).flat_map(above));
                }
            }
            "var" | "vars" => {
                let (names, [sort]) = split_at(rest, ":")? else { return None };
                self.variables.extend(words(names).map(|name| (name, sort.text)));
            }
            "op" | "ops" => self.declare_ops(keyword, rest)?,
            "eq" | "ceq" => self.equations.push(Sentence::new(keyword, rest)),
            "rl" | "crl" => self.rules.push(Sentence::new(keyword, rest)),
            // A renaming, `M * (…)`, would change the operators.
            _ => (is_import(statement) && words(rest).all(|word| word != "*")).then_some(())?,
        }
        Some(())
    }

    fn declare_ops(&mut self, keyword: Token, rest: Tokens<'a>) -> Option<()> {
        let (names, rest) = split_at(rest, ":")?;
        let (arguments, rest) = split_at(rest, "->").or_else(|| split_at(rest, "~>"))?;
        let (result, attributes) = rest.split_first()?;
        let is_bracketed = |tokens: Tokens| matches!(tokens, [first, .., last] if first.text == "[" && last.text == "]");
        let is_closed = attributes.is_empty() || is_bracketed(attributes);
        (is_closed && arguments.len() <= limits::ARITY).then_some(())?;
        let names = join(names);
        let names: Vec<&str> =
            if keyword.text == "ops" { names.split(' ').collect() } else { vec![&names] };
        for name in names.into_iter().take(limits::CONNECTIVES + 1) {
            let name =
                name.strip_prefix('(').and_then(|name| name.strip_suffix(')')).unwrap_or(name);
            let mut pattern = token::pattern(name);
            if !name.contains('_') && !arguments.is_empty() {
                let list = format!("({})", vec!["_"; arguments.len()].join(","));
                pattern.extend(token::pattern(&list));
            }
            let holes = pattern.iter().filter(|word| word.is_none()).count();
            (holes == arguments.len()
                && holes < pattern.len()
                && name.len() <= limits::NAME_LENGTH / 2)
                .then_some(())?;
            let (name, arguments) = (name.to_owned(), words(arguments).collect());
            self.ops.push(Op {
                name,
                pattern,
                arguments,
                result: result.text,
                attributes,
                at: keyword.at,
            });
        }
        Some(())
    }
}

/// Whether a missing full stop has joined another statement to this one.
fn has_keyword(tokens: Tokens) -> bool {
    let keywords = ["op", "ops", "var", "vars", "eq", "ceq", "rl", "crl", "sort", "subsort"];
    tokens.windows(2).any(|two| keywords.contains(&two[0].text) && two[1].text != "]")
}

impl<'a> Sentence<'a> {
    fn new(keyword: Token<'a>, tokens: Tokens<'a>) -> Sentence<'a> {
        let (mut label, mut body) = match tokens {
            [open, label, close, colon, body @ ..]
                if [open.text, close.text, colon.text] == ["[", "]", ":"] =>
            {
                (Some(label.text), body)
            }
            _ => (None, tokens),
        };
        let starts_attributes = |two: Tokens| {
            two[0].text == "["
                && ["label", "metadata", "nonexec", "owise", "otherwise", "print", "variant"]
                    .contains(&two[1].text)
        };
        if let Some(start) = body.windows(2).rposition(starts_attributes) {
            label =
                label.or_else(|| words(&body[start..]).skip_while(|&word| word != "label").nth(1));
            body = &body[..start];
        }
        Sentence { keyword, label, body }
    }
}

impl Op<'_> {
    pub fn has(&self, attribute: &str) -> bool {
        words(self.attributes).any(|word| word == attribute)
    }

    fn after(&self, attribute: &'static str) -> impl Iterator<Item = &str> {
        words(self.attributes).skip_while(move |&word| word != attribute).skip(1)
    }

    /// Maude's precedence, where the lower binds tighter.
    pub fn prec(&self) -> i32 {
        let stated = self.after("prec").chain(self.after("precedence")).next();
        let open_ends = [self.pattern.first(), self.pattern.last()].map(|end| end == Some(&None));
        let default = match (open_ends, self.arguments.len()) {
            ([false, false], _) => 0,
            (_, 1) => 15,
            _ => 41,
        };
        stated.and_then(|prec| prec.parse::<u16>().ok()).map_or(default, i32::from)
    }

    /// The loosest precedence that the first or the last argument may have without brackets.
    pub fn bound(&self, argument: usize) -> i32 {
        match self.after("gather").nth(1 + argument) {
            Some("e") => self.prec() - 1,
            Some("&") => i32::MAX,
            _ => self.prec(),
        }
    }

    /// The words of its name, without the arguments.
    pub fn words(&self) -> Vec<String> {
        token::pattern(&self.name).into_iter().flatten().collect()
    }
}
