//! The only two ways in which a user's text enters a file: as an identifier, or in a comment.

use crate::glyphs::spelling;
use lf_kernel::{FORM, Variable};
use lf_logic::NameParts;
use rustc_hash::{FxHashMap, FxHashSet};

/// Letters, digits and primes stay, `-` and spaces become `_`, and the rest is spelled out.
pub(crate) fn identifier(text: &str) -> String {
    let mut result = String::new();
    let mut after_spelling = false;
    for c in text.chars() {
        let is_gap = matches!(c, '-' | '_' | ' ');
        let is_spelled = !(is_gap || c.is_ascii_alphanumeric() || c == '\'');
        if (is_spelled || after_spelling && !is_gap) && !result.is_empty() && !result.ends_with('_')
        {
            result.push('_');
        }
        match c {
            _ if is_spelled => result.push_str(&spelling(c)),
            _ if is_gap => result.push('_'),
            _ => result.push(c),
        }
        after_spelling = is_spelled;
    }
    result
}

/// Identifiers that are in use.
#[derive(Default)]
pub(crate) struct Scope(FxHashSet<String>);

impl Scope {
    /// The wanted identifier, with as many primes as make it new.
    pub(crate) fn fresh(&mut self, mut wanted: String) -> String {
        while !self.0.insert(wanted.clone()) {
            wanted.push('\'');
        }
        wanted
    }
}

/// A distinct identifier for each name, to follow a prefix such as `thm_`.
#[derive(Default)]
pub(crate) struct Stems {
    scope: Scope,
    given: FxHashMap<String, String>,
}

impl Stems {
    /// Where names clash, one that needs no spelling out goes first, and then the earlier one.
    pub(crate) fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Stems {
        let mut names: Vec<&str> = names.into_iter().collect();
        names.sort_by_key(|name| identifier(name) != name.replace('-', "_"));
        let mut stems = Stems::default();
        names.into_iter().for_each(|name| drop(stems.of(name)));
        stems
    }

    pub(crate) fn of(&mut self, name: &str) -> String {
        let stem = self.given.entry(name.to_owned());
        stem.or_insert_with(|| self.scope.fresh(identifier(name))).clone()
    }
}

/// A name for a bound variable that is no keyword and hides nothing that a statement uses.
pub(crate) fn binder(variable: &Variable) -> String {
    match &*variable.name {
        name @ ("S" | "sequent") => format!("v_{name}"),
        name => class_stem(name),
    }
}

/// What stands for a class in the names of types and lemmas. No word of the checker is one of these.
pub(crate) fn class_stem(name: &str) -> String {
    let parts = NameParts::of(name);
    let is_letter = matches!(parts.stem.as_bytes(), [c] | [c, b'_'] if c.is_ascii_alphabetic());
    if parts.greek().is_some() || is_letter || name == "sequent" {
        return name.to_owned();
    }
    format!("v_{}", identifier(&name.replace(['(', ')'], " ").trim_end().replace('&', " and ")))
}

/// The spelling of a connective.
pub(crate) fn symbol_stem(symbol: &str) -> String {
    match symbol {
        signs if signs.contains('-') && !signs.contains(char::is_alphanumeric) => {
            signs.chars().map(spelling).collect::<Vec<_>>().join("_")
        }
        other => identifier(other),
    }
}

/// The spelling of a binder, or of a literal of a form.
pub(crate) fn literal_stem(literal: &str) -> String {
    let word = match literal {
        "|-" => "turnstile",
        "," => "comma",
        ":" => "colon",
        ";" => "semicolon",
        "∀" => "forall",
        "∃" => "exists",
        other => return symbol_stem(other),
    };
    word.into()
}

/// The pieces of a form in order: a literal, or `None` for an argument.
pub(crate) fn pieces(form: &str) -> impl Iterator<Item = Option<&str>> {
    let words = form.strip_prefix(FORM).unwrap_or(form).split(' ');
    words
        .filter(|word| !word.starts_with("_@"))
        .map(|word| (!word.starts_with('_')).then_some(word))
}

pub(crate) fn literals(form: &str) -> impl Iterator<Item = &str> {
    pieces(form).flatten()
}

/// The text on one line, without anything that opens or closes a comment or a string.
pub(crate) fn remark(text: &str) -> String {
    let plain = |c: char| match c {
        '"' => '\'',
        _ if c.is_control() => ' ',
        _ => c,
    };
    let text: String = text.chars().map(plain).collect();
    text.replace("(*", "( *").replace("*)", "* )")
}

#[cfg(test)]
mod tests {
    use super::*;
    use lf_kernel::Sort;

    #[test]
    fn identifiers_are_spelled_in_ascii() {
        assert_eq!(identifier("inv-ImpL-2"), "inv_ImpL_2");
        assert_eq!(identifier("→L'"), "arrow_L'");
        assert_eq!(identifier("W!-é. Qed"), "W_bang_ue9_u2e_Qed");
    }

    #[test]
    fn clashing_names_stay_apart() {
        let mut stems = Stems::new(["!", "a-b", "a_b", "bang", "a-b"]);
        let found = ["a-b", "a_b", "a b", "bang", "!"].map(|name| stems.of(name));
        assert_eq!(found, ["a_b", "a_b'", "a_b''", "bang", "bang'"]);
    }

    #[test]
    fn binders_avoid_keywords() {
        let name = |text| binder(&Variable::new(Sort::Atom, text));
        let found = ["p1'", "Gamma2", "S", "fun", "map", "α"].map(name);
        assert_eq!(found, ["p1'", "Gamma2", "v_S", "v_fun", "v_map", "v_u3b1"]);
    }

    #[test]
    fn no_short_text_escapes_a_comment() {
        let alphabet = ['(', '*', ')', '"', '\n'];
        for code in 0..5usize.pow(6) {
            let text: String = (0..6).map(|at| alphabet[code / 5usize.pow(at) % 5]).collect();
            let safe = remark(&text);
            assert!(["(*", "*)", "\"", "\n"].iter().all(|bad| !safe.contains(bad)), "{text}");
        }
    }
}
