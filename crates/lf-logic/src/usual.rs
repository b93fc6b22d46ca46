//! Common usage: the other ways to write a symbol, and the abbreviations that go without saying.
//!
//! All of it hangs on what a connective is displayed as, never on the logic that it belongs to.

use crate::lexicon::Source;
use crate::notation::Head;
use crate::{Abbreviation, Assoc, Fixity, Notation, Operator, parse};
use lf_kernel::{Item, Rule, Shape};

/// The arity, the symbols that a file may display, and spellings that only follow from those.
type Family = (usize, &'static [&'static str], &'static [&'static str]);

const FAMILIES: &[Family] = &[
    (0, &["⊤"], &["top", "true", "$true", "\\top"]),
    (0, &["⊥", "⟂"], &["bot", "false", "$false", "\\bot", "\\perp"]),
    (0, &["1", "𝟏", "𝟙"], &["\\mathbf{1}"]),
    (0, &["0", "𝟎", "𝟘"], &["\\mathbf{0}"]),
    (1, &["¬", "∼"], &["~", "not", "\\neg", "\\lnot", "\\sim"]),
    (1, &["□", "◻", "☐", "⬜"], &["[]", "box", "\\Box", "\\square"]),
    (1, &["◇", "◊", "⋄", "♢"], &["<>", "dia", "\\Diamond", "\\diamond", "\\lozenge"]),
    (1, &["○", "◯"], &["\\bigcirc", "\\circ"]),
    (1, &["!"], &["\\oc"]),
    (1, &["?"], &["\\wn"]),
    (2, &["∧", "⋀"], &["&", "/\\", "&&", "and", "\\land", "\\wedge"]),
    (2, &["∨", "⋁"], &["|", "\\/", "||", "v", "or", "\\lor", "\\vee"]),
    (2, &["→", "⊃", "⟶", "⇒"], IMPLICATIONS),
    (2, &["↔", "⟷", "⇔", "≡"], EQUIVALENCES),
    (2, &["⊗", "⨂"], &["*", "\\otimes"]),
    (2, &["⅋", "℘"], &["|", "par", "\\parr", "\\invamp"]),
    (2, &["&", "＆"], &["\\&", "\\with"]),
    (2, &["⊕", "⨁"], &["+", "\\oplus"]),
    (2, &["⊸"], &["-o", "\\multimap"]),
    (2, &["⧟"], &["o-o", "\\multimapboth"]),
];

const IMPLICATIONS: &[&str] =
    &["->", "=>", "-->", "\\to", "\\rightarrow", "\\Rightarrow", "\\supset", "\\implies"];
const EQUIVALENCES: &[&str] =
    &["<->", "<=>", "<-->", "\\leftrightarrow", "\\Leftrightarrow", "\\iff", "\\equiv"];

/// Spellings that name a family even as the only thing that a file says about a connective.
const UNAMBIGUOUS: [&str; 11] =
    ["top", "bot", "~", "not", "[]", "box", "/\\", "\\/", "->", "<->", "-o"];

fn family(operator: &Operator) -> Option<&'static Family> {
    let display = operator.display.as_str();
    FAMILIES.iter().find(|(arity, displays, spellings)| {
        let is_spelt = UNAMBIGUOUS.contains(&display) && spellings.contains(&display);
        *arity == operator.fixity.arity() && (displays.contains(&display) || is_spelt)
    })
}

/// The usual spellings of an operator.
pub(crate) fn spellings(operator: &Operator) -> impl Iterator<Item = &'static str> + use<> {
    family(operator).into_iter().flat_map(|family| family.1.iter().chain(family.2).copied())
}

/// The longest usual spelling at the start of `text`, with its arity and its usual display.
pub(crate) fn recognise(text: &str) -> Option<(&'static str, usize, &'static str)> {
    let all = FAMILIES.iter().rev().flat_map(|&(arity, displays, spellings)| {
        displays.iter().chain(spellings).map(move |&spelling| (spelling, arity, displays[0]))
    });
    all.filter(|found| crate::lexicon::begins(text, found.0)).max_by_key(|found| found.0.len())
}

/// The operator that is usually displayed like this. `None` if there are none, or several.
pub(crate) fn find(notation: &Notation, display: &str) -> Option<Head> {
    let mut heads = displayed(notation, display);
    heads.next().filter(|_| heads.next().is_none())
}

/// Whether the logic has a connective that only linear logic has.
pub(crate) fn is_linear(notation: &Notation) -> bool {
    ["⊗", "⅋", "⊸", "⊕"].iter().any(|display| displayed(notation, display).next().is_some())
}

fn displayed(notation: &Notation, display: &str) -> impl Iterator<Item = Head> {
    let is_displayed = move |family: &Family| family.1[0] == display;
    notation.heads().filter(move |&head| family(notation.head(head)).is_some_and(is_displayed))
}

/// A usual abbreviation: symbol, display, arity, and meanings in order of preference. A meaning
/// applies if the logic has all of its operators.
pub(crate) type Definition = (&'static str, &'static str, usize, &'static [&'static str]);

const DEFINITIONS: [Definition; 6] = [
    ("~", "¬", 1, &["A → ⊥", "dual(A)"]),
    ("top", "⊤", 0, &["¬⊥"]),
    ("->", "→", 2, &["dual(A) ∨ B"]),
    ("<->", "↔", 2, &["(A → B) ∧ (B → A)", "(A → B) ＆ (B → A)"]),
    ("-o", "⊸", 2, &["dual(A) ⅋ B"]),
    ("o-o", "⧟", 2, &["(A ⊸ B) ＆ (B ⊸ A)"]),
];

/// These hold only where negation is classical.
const CLASSICAL_DEFINITIONS: [Definition; 2] =
    [("<>", "◇", 1, &["¬□¬A"]), ("[]", "□", 1, &["¬◇¬A"])];

/// Adds the usual abbreviations that the connectives allow and the file does not have.
pub(crate) fn imply_abbreviations(notation: &mut Notation, rules: &[Rule]) {
    DEFINITIONS.iter().for_each(|definition| imply(notation, definition));
    if notation.has_duals() || rules.iter().any(|rule| negates_classically(notation, rule)) {
        CLASSICAL_DEFINITIONS.iter().for_each(|definition| imply(notation, definition));
    }
}

/// Whether the rule concludes `¬A` or `A → B` on the right and keeps other conclusions beside it.
fn negates_classically(notation: &Notation, rule: &Rule) -> bool {
    let ([premise], Some(right)) = (&rule.premises[..], rule.conclusion.0.last()) else {
        return false;
    };
    let negations = ["¬", "→"].map(|display| find(notation, display));
    let is_negation = |item: &Item| match item {
        Item::Formula(formula) => matches!(formula.shape(), Shape::Apply { connective, .. }
            if negations.contains(&Some(Head::Connective(notation.operator_at[connective])))),
        _ => false,
    };
    let is_kept = |item: &Item| {
        matches!(item, Item::Context { prefix, variable }
            if prefix.is_empty() && variable.sort == lf_kernel::Sort::Context)
            && premise.0.last().is_some_and(|zone| zone.contains(item))
    };
    right.iter().any(is_negation) && right.iter().any(is_kept)
}

pub(crate) fn imply(notation: &mut Notation, &(symbol, display, arity, meanings): &Definition) {
    let lexicon = &notation.lexicon;
    let is_taken =
        |spelling: &str| lexicon.operands.get(spelling).or(lexicon.infixes.get(spelling));
    let is_clear = |meaning: &&&str| {
        let mut symbols = meaning.matches(|c: char| !c.is_ascii());
        symbols.all(|symbol| is_taken(symbol).is_some())
    };
    if is_taken(symbol).or(is_taken(display)).is_some() {
        return;
    }
    let mut parsed =
        meanings.iter().filter(is_clear).map(|text| parse::meaning(notation, text, arity));
    let Some(means) = parsed.find_map(Result::ok) else { return };
    let precedences = notation.heads().filter_map(|head| match notation.head(head).fixity {
        Fixity::Infix { prec, .. } => Some(prec),
        _ => None,
    });
    let prec = precedences.min().unwrap_or(0).saturating_sub(1);
    let fixity = match arity {
        0 => Fixity::Constant,
        1 => Fixity::Prefix,
        _ => Fixity::Infix { prec, assoc: Assoc::Right },
    };
    let head = Head::Abbreviation(notation.abbreviations.len());
    notation.lexicon.table(fixity).insert(symbol, head, Source::Usual);
    let (symbol, display) = (symbol.into(), display.to_owned());
    let operator = Operator { symbol, display, latex: None, fixity, also: Vec::new() };
    notation.abbreviations.push(Abbreviation { operator, means, is_implied: true });
    teach(notation, head);
}

/// Makes the notation read the usual spellings of an operator, unless another has them too.
pub(crate) fn teach(notation: &mut Notation, head: Head) {
    let operator = notation.head(head);
    if family(operator).is_none_or(|family| find(notation, family.1[0]).is_none()) {
        return;
    }
    let (fixity, spellings) = (operator.fixity, spellings(operator));
    let table = notation.lexicon.table(fixity);
    spellings.for_each(|spelling| table.insert(spelling, head, Source::Usual));
}
