//! What variables range over, in words.

use super::naming::shares_letters;
use super::{Span, Text, listed, text};
use lf_kernel::{ATOMS, Calculus, Category, Claim, Class, Definition, FORMULAS, Formula, Head};
use lf_kernel::{Sequent, Sort, Variable, View};
use lf_logic::{NameParts, fresh_name};
use std::collections::BTreeSet;

/// What JSON calls the sort of a variable.
pub(crate) fn sort_name(variable: &Variable) -> &'static str {
    match (variable.sort, variable.category()) {
        (Sort::Count, _) => "count",
        (Sort::Optional, _) => "optional",
        (_, Category::Multiset) => "context",
        (_, Category::List) => "list",
        (_, Category::Name) => "name",
        (_, Category::Hole) => "hole",
        (_, Category::Structure) => "structure",
        (Sort::Letter | Sort::Atom, _) => "atom",
        _ => "formula",
    }
}

/// The variables of a claim, sort by sort.
pub(crate) fn variables(claim: &Claim) -> Vec<Variable> {
    let all = Sequent::variables(claim.sequents()).into_iter();
    all.filter(|variable| variable.sort != Sort::Letter).collect()
}

/// A variable by itself, as a sentence names it.
pub(super) fn named(variable: &Variable) -> Span {
    match variable.sort {
        Sort::Count => Span::Height(variable.name.to_string()),
        _ => Span::Items(vec![variable.as_item()]),
    }
}

/// A zone of a claim's conclusion, as a sentence names it.
pub(super) fn zone(conclusion: &Sequent, zone: usize) -> Text {
    match conclusion.0.get(zone) {
        Some(items) if !items.is_empty() => text![Span::Items(items.clone())],
        _ => text![format!("zone {} of the conclusion", zone + 1)],
    }
}

/// The values of a variable, given the members of its class.
fn values(variable: &Variable, members: Text) -> Text {
    match (variable.sort, variable.category()) {
        (Sort::Count, _) => text!["numbers of copies"],
        (Sort::Optional, _) => text!["contexts of at most one formula"],
        (_, Category::Multiset) => text!["multisets of ", members],
        (_, Category::List) => text!["lists of ", members],
        (_, Category::Hole) => text![members, " with a hole"],
        _ if variable.class() == FORMULAS => text!["all formulas"],
        _ => members,
    }
}

/// The members of the class of a variable, by the name of that class.
fn by_name(variable: &Variable) -> Text {
    let noun = match (variable.sort, variable.category(), variable.class()) {
        (_, Category::Name, _) => return text!["names"],
        (_, _, FORMULAS) => return text!["formulas"],
        (_, _, ATOMS) => return text!["atoms"],
        (Sort::Atom, ..) => "atoms",
        (_, Category::Formula | Category::Abstraction(_), _) => "formulas",
        _ => "members",
    };
    text![noun, " of the class ", class_name(variable.class())]
}

/// A class is named after its first letter, which is then set as one.
fn class_name(name: &str) -> Span {
    match name.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => Span::Height(name.into()),
        _ if NameParts::of(name).greek().is_some() => named(&Variable::new(Sort::Context, name)),
        _ => Span::Words(name.into()),
    }
}

/// "A and B range over all formulas, and Γ over multisets of formulas", for runs of variables that
/// have the same words.
fn clauses(ranges: Vec<(&Variable, Text)>) -> Option<Text> {
    let runs: Vec<_> = ranges.chunk_by(|one, other| one.1 == other.1).collect();
    // A clause that lists forms has commas of its own.
    let has_list = ranges.iter().any(|own| own.1.0.iter().any(|s| matches!(s, Span::Items(_))));
    let comma = if has_list { "; " } else { ", " };
    let mut sentence = Text::default();
    for (at, alike) in runs.iter().enumerate() {
        let (lead, verb) = match at {
            0 => (text![""], if alike.len() == 1 { " ranges" } else { " range" }),
            _ if at + 1 == runs.len() => (text![comma, "and "], ""),
            _ => (text![comma], ""),
        };
        let names = listed(alike.iter().map(|own| named(own.0)));
        sentence.push(text![lead, names, verb, " over ", alike[0].1.clone()]);
    }
    (!runs.is_empty()).then_some(sentence)
}

/// How the variables of a claim were read.
pub(super) fn sentence(claim: &Claim) -> Option<Text> {
    let mut variables = variables(claim);
    variables.sort_by_key(|own| (own.sort, sort_name(own), own.class().to_owned()));
    let ranges = variables.iter().map(|own| (own, values(own, by_name(own))));
    Some(text!["Here ", clauses(ranges.collect())?, "."])
}

/// What the letters of a calculus range over, if its file gives any a class.
pub fn letters(calculus: &Calculus) -> Option<Text> {
    let grammar = calculus.grammar();
    let ranges = grammar.syntax().letters.iter().map(|letter| {
        let class = grammar.class_of(letter);
        let is_single = matches!(letter.category(), Category::Formula | Category::Structure);
        let members = match class {
            _ if class == grammar.terms() => text!["terms"],
            _ if is_single => declared(calculus, letter.class()).unwrap_or_else(|| by_name(letter)),
            _ => by_name(letter),
        };
        (letter, values(letter, members))
    });
    Some(text![clauses(ranges.collect())?, "."])
}

fn alternatives(forms: &[Formula]) -> Text {
    let enclosed = |form: &Formula| match form.view() {
        // Its own punctuation would run into that of the sentence.
        View::Form(..) => text!["“", form, "”"],
        _ => text![form],
    };
    let mut words = Text::default();
    for (at, form) in forms.iter().enumerate() {
        let lead = if at + 1 == forms.len() { " or " } else { ", " };
        words.push(text![if at == 0 { "" } else { lead }, enclosed(form)]);
    }
    words
}

/// The members of a class, as its file declares them.
fn declared(calculus: &Calculus, class: &str) -> Option<Text> {
    let grammar = calculus.grammar();
    let is_formulas = grammar.includes(Class::FORMULA, grammar.named(class).ok()?);
    let noun = if is_formulas { "formulas" } else { "structures" };
    match &grammar.syntax().classes.iter().find(|own| *own.0 == *class)?.1 {
        Definition::Patterns(forms) => Some(text![noun, " of the form ", alternatives(forms)]),
        Definition::Except(forms) => Some(text![noun, " not of the form ", alternatives(forms)]),
        Definition::Atoms => {
            Some(text!["a stock of atoms of their own, the class ", class_name(class)])
        }
        _ => None,
    }
}

/// Whether the letter that a variable is given says what it ranges over.
fn has_letter(calculus: &Calculus, variable: &Variable) -> bool {
    let grammar = calculus.grammar();
    let usual = Variable::new(variable.sort, "");
    let is_own = |letter: &Variable| {
        let respelt = variable.clone().within(variable.category(), letter.class());
        shares_letters(letter, &respelt) && grammar.class_of(letter) == grammar.class_of(variable)
    };
    variable.is_usual() || grammar.syntax().letters.iter().chain([&usual]).any(is_own)
}

/// What those variables range over that have had to borrow the letters of another class.
pub(super) fn borrowed(calculus: &Calculus, variables: &BTreeSet<Variable>) -> Option<Text> {
    let strays = variables.iter().filter(|own| !has_letter(calculus, own));
    clauses(strays.map(|own| (own, values(own, members(calculus, own)))).collect())
}

/// What a variable ranges over, if only the kernel has a name for its class.
pub(super) fn of_unnamed_class(calculus: &Calculus, variable: &Variable) -> Option<Text> {
    let grammar = calculus.grammar();
    let declared = grammar.syntax().classes.iter().map(|own| &*own.0);
    let class = grammar.class_of(variable);
    let is_named = [Class::FORMULA, grammar.atoms(), grammar.terms()].contains(&class)
        || grammar.is_flat()
        || { declared }.any(|own| *own == **grammar.name(class));
    (!is_named).then(|| values(variable, members(calculus, variable)))
}

/// The members of a class that may have arisen from others.
fn members(calculus: &Calculus, variable: &Variable) -> Text {
    let grammar = calculus.grammar();
    let class = grammar.class_of(variable);
    let named = || {
        let names = grammar.syntax().classes.iter().map(|own| &*own.0);
        names.filter_map(|name| Some((name, grammar.named(name).ok()?)))
    };
    // The variable may know its class by the kernel's name, such as `C&atom`.
    let usual = [(FORMULAS, Class::FORMULA), (ATOMS, grammar.atoms())];
    if let Some((name, _)) = usual.into_iter().chain(named()).find(|own| own.1 == class) {
        return by_name(&variable.clone().within(variable.category(), name));
    }
    if let Some((name, _)) = named().find(|own| grammar.dual(own.1) == class) {
        return text!["duals of the members of the class ", class_name(name)];
    }
    if let Some((name, _)) = named().find(|own| grammar.meet(own.1, grammar.atoms()) == class) {
        return text!["atoms of the class ", class_name(name)];
    }
    let pairs = named().flat_map(|first| named().map(move |second| (first, second)));
    if let Some((first, second)) = { pairs }.find(|(a, b)| grammar.meet(a.1, b.1) == class) {
        return text![
            "the common members of the classes ",
            class_name(first.0),
            " and ",
            class_name(second.0)
        ];
    }
    let (mut taken, mut is_exact) = (BTreeSet::from([variable.name.clone()]), true);
    let mut fresh = |like: Variable| {
        is_exact &= has_letter(calculus, &like);
        let name = fresh_name(calculus, &like, |name| taken.contains(name));
        taken.insert(name.clone());
        like.renamed(name)
    };
    let mut productions: Vec<_> = grammar.productions(class).iter().collect();
    productions.dedup_by(|a, b| matches!((&a.head, &b.head), (Head::Atom(..), Head::Atom(..))));
    let forms: Vec<Formula> =
        productions.iter().map(|own| grammar.generic(class, own, &mut fresh)).collect();
    let noun = if grammar.includes(Class::FORMULA, class) { "formulas" } else { "structures" };
    let lead = if is_exact { "" } else { "certain " };
    text![lead, noun, " of the form ", alternatives(&forms)]
}
