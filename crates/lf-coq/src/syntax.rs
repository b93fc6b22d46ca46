//! The names and notations of one logic, as a reader of the Coq file sees them.

use crate::glyphs::{precedence, token};
use crate::language::{Base, Language, Slot};
use crate::names::{Stems, identifier, literal_stem, pieces};
use indexmap::IndexSet;
use lf_kernel::{Calculus, FORM, Head, Holds, Name, Variable};
use lf_logic::{Fixity, Logic, Separator};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// The notation of a connective.
pub(crate) struct Operator {
    pub token: String,
    pub level: u8,
    pub associativity: &'static str,
}

impl Operator {
    /// The connective on arguments that are in brackets where they need them.
    pub(crate) fn on(&self, arguments: &[String]) -> String {
        match arguments {
            [left, right] => format!("{left} {} {right}", self.token),
            _ => applied(&self.token, arguments),
        }
    }
}

/// The notation of a form: its tokens, with `None` for each argument.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Pattern(Vec<Option<String>>);

impl Pattern {
    /// The form without the brackets around it.
    pub(crate) fn on(&self, arguments: &[String]) -> String {
        let mut arguments = arguments.iter();
        let pieces = self.0.iter().filter_map(|piece| piece.as_ref().or_else(|| arguments.next()));
        pieces.map(String::as_str).collect::<Vec<_>>().join(" ")
    }
}

pub(crate) struct Syntax<'a> {
    pub logic: &'a Logic,
    pub language: Language<'a>,
    /// By the name of the constructor.
    pub operators: FxHashMap<String, Operator>,
    pub patterns: FxHashMap<String, Pattern>,
    /// What follows `rule_` in the constructor of each rule, in order.
    pub rules: Vec<String>,
    letters: RefCell<IndexSet<Variable>>,
}

/// The head with its arguments, which must each be able to stand as one.
pub(crate) fn applied(head: &str, arguments: impl IntoIterator<Item: AsRef<str>>) -> String {
    let words = arguments.into_iter();
    words.fold(head.to_owned(), |text, word| text + " " + word.as_ref()).trim_start().to_owned()
}

/// Brackets, unless the text is one word or is in brackets of its own.
pub(crate) fn bracketed(text: String) -> String {
    let is_enclosed = |[open, close]: [char; 2]| {
        let mut depths = text.chars().scan(0, |depth, c| {
            *depth += i32::from(c == open) - i32::from(c == close);
            Some(*depth)
        });
        text.starts_with(open)
            && depths.position(|depth| depth == 0) == Some(text.chars().count() - 1)
    };
    if text.contains(' ') && ![['⟪', '⟫'], ['[', ']']].into_iter().any(is_enclosed) {
        format!("({text})")
    } else {
        text
    }
}

/// `x1`, `x2` and so on.
pub(crate) fn numbered(stem: &str, count: usize) -> Vec<String> {
    (1..=count).map(|at| format!("{stem}{at}")).collect()
}

/// ` (A B : formula) (Gamma : list formula)`, for names with their types.
pub(crate) fn binders(typed: &[(String, String)]) -> String {
    let run = |run: &[(String, String)]| {
        format!(" ({} : {})", applied("", run.iter().map(|own| &own.0)), run[0].1)
    };
    typed.chunk_by(|a, b| a.1 == b.1).map(run).collect()
}

impl<'a> Syntax<'a> {
    pub(crate) fn new(logic: &'a Logic) -> Syntax<'a> {
        let language = Language::new(logic);
        let name = |symbol: &Name| {
            Some(language.constructor(&Head::Symbol(symbol.clone()))?.1.name.clone())
        };
        let (mut tokens, mut operators) = (FxHashSet::default(), FxHashMap::default());
        for operator in logic.notation().operators() {
            let has_notation = !matches!(operator.fixity, Fixity::Function { .. });
            if let Some(token) = token(&operator.display).filter(|_| has_notation)
                && let Some((level, associativity)) = precedence(&token, operator.fixity.arity())
                && tokens.insert(token.clone())
            {
                let notation = Operator { token, level, associativity };
                operators.extend(name(&operator.symbol).map(|name| (name, notation)));
            }
        }
        // A word, or a symbol that a formula could go on with, is set apart by quotation marks.
        let literal = |text: &str| match token(text).filter(|own| !tokens.contains(own)) {
            _ if text == "|-" => "⊢".to_owned(),
            Some(token) if text.is_ascii() => token,
            _ => format!("‹{}›", literal_stem(text).replace('\'', "_")),
        };
        let (mut seen, mut patterns) = (FxHashSet::default(), FxHashMap::default());
        let grammar = language.grammar();
        for production in grammar.classes().flat_map(|class| grammar.productions(class)) {
            let Head::Symbol(form) = &production.head else { continue };
            let pattern = Pattern(pieces(form).map(|piece| piece.map(literal)).collect());
            let is_divided = pattern.0.windows(2).all(|pair| pair != [None, None]);
            if form.starts_with(FORM) && is_divided && seen.insert(pattern.clone()) {
                patterns.extend(name(form).map(|name| (name, pattern)));
            }
        }
        let names = logic.calculus().rules().iter().map(|rule| &*rule.name);
        let mut stems = Stems::new(names.clone());
        let rules = names.map(|name| stems.of(name)).collect();
        Syntax { logic, language, operators, patterns, rules, letters: RefCell::default() }
    }

    pub(crate) fn calculus(&self) -> &'a Calculus {
        self.logic.calculus()
    }

    /// The number that a particular atom, name or function symbol has throughout the file.
    pub(crate) fn letter(&self, letter: &Variable) -> usize {
        self.letters.borrow_mut().insert_full(letter.clone()).0
    }

    /// Whether a theorem is stated for all atoms in place of its letters. Classes and eigenvariables
    /// can tell letters apart.
    pub(crate) fn generalises_letters(&self) -> bool {
        self.calculus().grammar().is_flat()
    }

    /// What follows `%` to select the notations. The prefix keeps it from those of Coq, such as `R`.
    pub(crate) fn scope_key(&self) -> String {
        format!("in_{}", identifier(self.logic.name()))
    }

    /// `z1`, `z2` and so on.
    pub(crate) fn zone_names(&self) -> Vec<String> {
        numbered("z", self.calculus().zones().len())
    }

    /// Names with the types of some slots, as binders.
    pub(crate) fn binders(&self, names: &[String], slots: &[Slot]) -> String {
        let types = slots.iter().map(|&slot| self.language.type_name(slot));
        binders(&names.iter().cloned().zip(types).collect::<Vec<_>>())
    }

    /// The zones between their separators: `⟨ Gamma ⊢ C ⟩`.
    pub(crate) fn frame(&self, zones: &[String]) -> String {
        let part = |slot: &lf_logic::Slot| match slot {
            lf_logic::Slot::Zone(at) => zones[*at].as_str(),
            lf_logic::Slot::Separator(Separator::Turnstile) => "⊢",
            lf_logic::Slot::Separator(other) => other.ascii(),
        };
        applied("⟨", self.logic.notation().layout().iter().map(part)) + " ⟩"
    }

    /// The notation of a form that is a judgement, and is written between `⟨` and `⟩` at once.
    pub(crate) fn judgement(&self, constructor: &str) -> Option<&Pattern> {
        let [Slot { holds: Holds::One, base: Base::Type(at) }] = self.language.zone_slots() else {
            return None;
        };
        let is_judgement = self.logic.notation().layout().len() == 1
            && self.language.types[*at].constructors.iter().any(|own| own.name == constructor);
        self.patterns.get(constructor).filter(|own| is_judgement && own.0 != [None])
    }

    /// A constructor on arguments that can each stand as one, in its notation if it has one.
    pub(crate) fn built(&self, constructor: &str, arguments: &[String]) -> String {
        match (self.operators.get(constructor), self.patterns.get(constructor)) {
            (Some(operator), _) => operator.on(arguments),
            (_, Some(pattern)) => format!("⟪ {} ⟫", pattern.on(arguments)),
            _ => applied(constructor, arguments),
        }
    }

    /// A value of one type as a value of another.
    pub(crate) fn embedded(&self, text: String, from: Base, to: Base) -> String {
        let embedding = self.language.embedding(from, to).unwrap_or_default();
        embedding.iter().rfold(text, |inner, outer| applied(outer, [bracketed(inner)]))
    }

    /// The same for a value that may be a collection.
    pub(crate) fn all_embedded(&self, text: String, from: Slot, to: Base) -> String {
        match from.holds {
            Holds::One | Holds::Abstraction => self.embedded(text, from.base, to),
            _ => mapped(from.holds, &self.embedded(MEMBER.into(), from.base, to), text),
        }
    }
}

/// The variable in the body of a function that is [`mapped`].
pub(crate) const MEMBER: &str = "X";

/// A collection with each member replaced by `body`.
pub(crate) fn mapped(holds: Holds, body: &str, collection: String) -> String {
    let function = match body.strip_suffix(MEMBER).map(str::trim_end) {
        Some("") => return collection,
        Some(function) => bracketed(function.to_owned()),
        None => format!("(fun {MEMBER} => {body})"),
    };
    let map = if holds == Holds::Optional { "option_map" } else { "map" };
    format!("{map} {function} {}", bracketed(collection))
}
