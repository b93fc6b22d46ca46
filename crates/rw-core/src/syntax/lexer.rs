//! Cuts a text into the longest words that the signature knows, so spaces are needed only between
//! two alphanumeric words.

use super::Syntax;
use crate::{Error, Result, Term, Var};

pub(super) struct Token<'t> {
    pub text: &'t str,
    pub offset: usize,
    /// The variable or frozen constant that it names.
    pub leaf: Option<Term>,
}

fn is_wordy(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '\''
}

/// Whether `text` starts with `word`, and not just with the beginning of a longer name.
fn starts_with_word(text: &str, word: &str) -> bool {
    text.strip_prefix(word)
        .is_some_and(|rest| !(word.ends_with(is_wordy) && rest.starts_with(is_wordy)))
}

pub(super) fn tokens<'t>(syntax: &Syntax, text: &'t str) -> Result<Vec<Token<'t>>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let offset = text.len() - rest.len();
        let known = syntax.grammar.words.iter().chain(syntax.names.iter().map(|(name, _)| name));
        let longest = known.filter(|word| starts_with_word(rest, word)).map(String::len).max();
        let (len, leaf) = match (numbered_leaf(syntax, rest), longest) {
            (Some((len, leaf)), _) => (len, Some(leaf)),
            (None, Some(len)) => (len, syntax.var(&rest[..len]).map(Term::var)),
            (None, None) => {
                let wordy = rest.starts_with(is_wordy);
                let ends = |letter: char| letter.is_whitespace() || is_wordy(letter) != wordy;
                let word = rest.split(ends).next().unwrap_or(rest);
                let message = format!("`{word}` is neither an operator nor a declared variable");
                return Err(Error::Parse { offset, message });
            }
        };
        tokens.push(Token { text: &rest[..len], offset, leaf });
        rest = rest[len..].trim_start();
    }
    Ok(tokens)
}

/// Reads `%3:Sort` or `#3:Sort`, and gives its length.
fn numbered_leaf(syntax: &Syntax, text: &str) -> Option<(usize, Term)> {
    let signature = &syntax.signature;
    let (number, rest) = text.strip_prefix(['%', '#'])?.split_once(':')?;
    let id = number.parse().ok()?;
    let sort = signature
        .sorts()
        .flat_map(|sort| [sort, signature.kind(sort)])
        .filter(|&sort| starts_with_word(rest, signature.sort_name(sort)))
        .max_by_key(|&sort| signature.sort_name(sort).len())?;
    let make = if text.starts_with('%') { Term::var } else { Term::frozen };
    Some((text.len() - rest.len() + signature.sort_name(sort).len(), make(Var::new(id, sort))))
}
