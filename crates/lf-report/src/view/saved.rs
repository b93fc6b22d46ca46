//! The claims of a certificate, which may call anything by any name: an atom `A`, a formula `⊥`, two
//! variables alike. They are shown under names that cannot mislead.

use super::naming::{leaves, shares_letters};
use super::ranges::of_unnamed_class;
use super::{Text, Widths, abbreviations::deeper, text};
use lf_kernel::{Category, Claim, Formula, Item, Name, Refuted, Sequent, Shape, Sort, Variable};
use lf_logic::{Logic, NameParts, Style, Unicode, describe, fresh_name};
use std::collections::{HashMap, HashSet};

/// Sequents wider than this are not read back.
const WIDEST: usize = 1 << 16;

/// How many of the usual names the symbols of a logic may rule out.
const SPARE_NAMES: usize = 1000;

/// A claim of a certificate as it is shown. Only its variables and letters are renamed.
pub(crate) struct Saved {
    pub claim: Claim,
    /// The premises and the conclusion of its counterexample.
    pub counterexample: Option<(Vec<Sequent>, Sequent)>,
    /// What a reader needs to know besides the sequents, if anything.
    pub caution: Option<Text>,
}

impl Saved {
    pub fn new(logic: &Logic, claim: &Claim, refuted: Option<&Refuted>) -> Saved {
        let instance =
            refuted.iter().flat_map(|own| own.premises().iter().chain([own.conclusion()]));
        let mut renamer = Renamer::new(logic, names_in(claim.sequents()), names_in(instance));
        let (premises, conclusion) = renamer.schema(&claim.premises, &claim.conclusion);
        let claim = Claim { premises, conclusion, name: claim.name.clone(), ..*claim };
        let counterexample = refuted.map(|own| renamer.schema(own.premises(), own.conclusion()));
        let notes = ranges(logic, &claim).into_iter().chain(renamer.note.map(Text::from));
        Saved { claim, counterexample, caution: notes.reduce(|all, next| text![all, "; ", next]) }
    }
}

/// The name of a claim, in quotes unless it is one word in the alphabet of the logic.
pub(crate) fn saved_name(logic: &Logic, name: &str) -> String {
    let rules = logic.calculus().rules().iter().map(|rule| &rule.name);
    let symbols = logic.notation().operators().iter().map(|operator| &operator.symbol);
    let known = rules.chain(symbols).chain(logic.theorems().iter().map(|own| &own.claim.name));
    let is_plain = |c: char| match c {
        '"' | '⊢' | '⇒' => false,
        _ if c.is_whitespace() || c.is_control() => false,
        _ => c.is_ascii() || known.clone().any(|name| name.contains(c)),
    };
    match !name.is_empty() && name.chars().all(is_plain) && !name.contains("|-") {
        true => name.to_owned(),
        false => quoted(name),
    }
}

/// In ASCII, so that nothing inside can pass for a sequent or for the closing quote.
fn quoted(name: &str) -> String {
    format!("\"{}\"", name.escape_default())
}

fn names_in<'a>(sequents: impl Iterator<Item = &'a Sequent>) -> Vec<&'a Variable> {
    leaves(sequents.flat_map(Sequent::items))
}

/// Whether the name is a plain word, and no connective.
fn is_word(logic: &Logic, variable: &Variable) -> bool {
    let (name, notation) = (&*variable.name, logic.notation());
    // The Greek letters that look like no Latin one.
    let is_letter = |c: char| c.is_ascii_alphabetic() || "αβγδεζηθλμξπστφχψω".contains(c);
    let shown = Unicode.variable(variable);
    let abbreviations = notation.abbreviations().iter().map(|own| &own.operator);
    let mut operators = notation.operators().iter().chain(abbreviations);
    name.starts_with(is_letter)
        && name.chars().all(|c| is_letter(c) || c.is_ascii_digit() || "_'".contains(c))
        && operators.all(|operator| *operator.symbol != *name && operator.display != shown)
}

/// The usual letters for a variable, then the same with numbers, without end.
fn supply(logic: &Logic, like: &Variable) -> impl Iterator<Item = Variable> + use<> {
    let mut stems: Vec<Name> = Vec::new();
    loop {
        let next =
            fresh_name(logic.calculus(), like, |name| stems.iter().any(|own| **own == *name));
        if !stems.is_empty() && next.ends_with(|c: char| c.is_ascii_digit()) {
            break;
        }
        stems.push(next);
    }
    let like = like.clone();
    (0..).map(move |at| match (&stems[at % stems.len()], at / stems.len()) {
        (stem, 0) => like.renamed(stem.clone()),
        (stem, number) => like.renamed(format!("{stem}{number}")),
    })
}

/// Whether a reader takes the name for a variable or letter of its range.
fn is_apt(logic: &Logic, variable: &Variable, is_goal: bool) -> bool {
    let name = &*variable.name;
    if !is_word(logic, variable) {
        return false;
    }
    let parts = NameParts::of(name);
    let letters = &logic.calculus().grammar().syntax().letters;
    let is_context = parts.greek().is_some();
    match (letters.iter().find(|letter| *letter.name == *parts.base()), variable.sort) {
        // In a goal, its position tells a name from an atom.
        (Some(letter), Sort::Letter) => match (letter.sort, variable.category()) {
            (Sort::Atom, Category::Formula) => letter.class() == variable.class(),
            _ => letter.category() == Category::Name || is_goal && variable.is_usual(),
        },
        (Some(letter), _) => shares_letters(letter, variable),
        (None, Sort::Letter) if variable.category() == Category::Name => {
            name.starts_with(char::is_lowercase)
        }
        (None, sort) if !shares_letters(&Variable::new(sort, ""), variable) => false,
        (None, Sort::Context | Sort::Optional) => is_context,
        (None, Sort::Letter) if is_goal => !is_context,
        // A whole word, such as `false`, is taken for a constant.
        _ if parts.base().trim_end_matches('_').chars().count() > 1 => false,
        (None, Sort::Formula) => !name.starts_with(|c: char| c.is_ascii_lowercase()),
        (None, _) => name.starts_with(|c: char| c.is_ascii_lowercase()),
    }
}

fn reads_back<'a>(logic: &Logic, sequents: impl Iterator<Item = &'a Sequent>) -> bool {
    let (sequents, mut widths): (Vec<_>, _) = (sequents.collect(), Widths::default());
    sequents.iter().all(|sequent| widths.sequent(sequent) <= WIDEST) && {
        let texts: Vec<String> = sequents.iter().map(|own| logic.notation().ascii(own)).collect();
        logic.parse_schemas(&texts).is_ok_and(|read| read.iter().eq(sequents))
    }
}

/// What each name ranges over, if the claim would be read otherwise in a logic file.
fn ranges(logic: &Logic, claim: &Claim) -> Option<Text> {
    if reads_back(logic, claim.sequents()) {
        return None;
    }
    let names = names_in(claim.sequents());
    let variables = names.iter().filter(|variable| variable.sort != Sort::Letter);
    let range = |variable: &&Variable| match of_unnamed_class(logic.calculus(), variable) {
        Some(values) => text![format!("`{}` ranges over ", variable.name), values],
        None => text![format!("`{}` is {}", variable.name, describe(logic, variable))],
    };
    let has_names =
        names.iter().any(|own| own.sort == Sort::Letter && own.category() == Category::Name);
    let or_name = if has_names { " or name" } else { "" };
    let is_all = variables.clone().count() == names.len();
    Some(match variables.map(range).reduce(|all, next| text![all, ", ", next]) {
        None => text!["every name is an atom", or_name],
        Some(ranges) if is_all => ranges,
        Some(ranges) => text![ranges, ", any other name is one particular atom", or_name],
    })
}

struct Renamer {
    renamed: HashMap<Variable, Variable>,
    done: HashMap<Formula, Formula>,
    /// Says which names are not the certificate's.
    note: Option<String>,
}

impl Renamer {
    /// `own` holds the names of a claim, and `letters` those of its counterexample.
    fn new(logic: &Logic, mut own: Vec<&Variable>, mut letters: Vec<&Variable>) -> Renamer {
        let is_goal = own.iter().all(|variable| variable.sort == Sort::Letter);
        let in_claim: HashSet<&Variable> = own.iter().copied().collect();
        letters.retain(|letter| !in_claim.contains(letter));
        let tries = own.len() + letters.len() + SPARE_NAMES;
        // A letter of the counterexample may be named after the atom that it replaces.
        let is_namesake = |letter: &Variable, renamed: &[&Variable]| {
            let is_its = |own: &&Variable| {
                let is_alike = own.sort == Sort::Atom || own.category() == Category::Name;
                own.name == letter.name
                    && own.category() == letter.category()
                    && is_alike
                    && own.sort != Sort::Letter
            };
            in_claim.iter().any(|own| is_its(own) && !renamed.contains(own))
        };
        let mut taken = HashSet::new();
        let mut take = |variable: &Variable, is_apt: bool| {
            let spellings = [variable.name.to_string(), Unicode.variable(variable)];
            let is_free = is_apt && spellings.iter().all(|spelling| !taken.contains(spelling));
            taken.extend(spellings.into_iter().filter(|_| is_free));
            is_free
        };
        let mut keep = |variable: &Variable| take(variable, is_apt(logic, variable, is_goal));
        own.retain(|variable| !keep(variable));
        letters.retain(|letter| !is_namesake(letter, &own) && !keep(letter));
        let (mut renamed, mut notes) = (HashMap::new(), Vec::new());
        let mut supplies = HashMap::new();
        for old in own.into_iter().chain(letters) {
            let supply = supplies.entry(old.renamed("")).or_insert_with(|| supply(logic, old));
            // The letters that a class has to borrow are the best that it can get.
            let new = supply.take(tries).find(|new| take(new, is_word(logic, new)));
            if let Some(new) = new {
                notes.extend(
                    (new != *old).then(|| format!("`{}` for {}", new.name, quoted(&old.name))),
                );
                renamed.insert(old.clone(), new);
            }
        }
        let note = (!notes.is_empty()).then(|| format!("written with {}", notes.join(", ")));
        Renamer { renamed, done: HashMap::new(), note }
    }

    fn variable(&self, variable: &Variable) -> Variable {
        self.renamed.get(variable).unwrap_or(variable).clone()
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        if let Some(done) = self.done.get(formula) {
            return done.clone();
        }
        let renamed = match formula.shape() {
            _ if self.renamed.is_empty() => return formula.clone(),
            Shape::Leaf { variable, dual } => Formula::leaf(self.variable(variable), *dual),
            Shape::Apply { connective, arguments } => {
                let arguments = arguments.iter().map(|part| deeper(|| self.formula(part)));
                Formula::apply(connective.clone(), arguments.collect())
            }
        };
        self.done.insert(formula.clone(), renamed.clone());
        renamed
    }

    fn sequent(&mut self, sequent: &Sequent) -> Sequent {
        let mut item = |item: &Item| match item {
            Item::Formula(formula) => Item::Formula(self.formula(formula)),
            Item::Context { prefix, variable } => {
                Item::Context { prefix: prefix.clone(), variable: self.variable(variable) }
            }
            Item::Copies { formula, count } => {
                Item::Copies { formula: self.formula(formula), count: self.variable(count) }
            }
        };
        Sequent(sequent.0.iter().map(|zone| zone.iter().map(&mut item).collect()).collect())
    }

    fn schema(&mut self, premises: &[Sequent], conclusion: &Sequent) -> (Vec<Sequent>, Sequent) {
        (premises.iter().map(|premise| self.sequent(premise)).collect(), self.sequent(conclusion))
    }
}
