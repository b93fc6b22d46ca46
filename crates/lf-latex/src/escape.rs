//! A user's words and symbols as LaTeX that only prints them. The result is ASCII.

use crate::symbols;
use unicode_normalization::UnicodeNormalization;

/// A word may break once it is as wide as this many small letters.
const LONG_WORD: usize = 20;

/// TeX reads lines of bounded length, so one is ended after this many bytes.
const LONG_LINE: usize = 2000;

/// A name that cannot break is cut to this many characters, so that it fits a line.
const LONG_NAME: usize = 48;

/// Running text. A character without a known command is printed as its code point.
pub(crate) fn text(words: &str) -> String {
    let mut out = String::new();
    let (mut unbroken, mut line_start) = (0, 0);
    for character in words.nfc() {
        if out.len() > line_start + LONG_LINE {
            out.push_str("%\n{}");
            line_start = out.len();
        }
        let latex = if character.is_whitespace() { " ".to_owned() } else { letter(character) };
        unbroken = match character {
            _ if character.is_whitespace() => 0,
            '-' if !out.ends_with('-') => 0,
            _ if latex.starts_with(r"\lfcode") => unbroken + 6,
            'm' | 'w' => unbroken + 2,
            _ if character.is_lowercase() => unbroken + 1,
            _ => unbroken + 2,
        };
        if unbroken > LONG_WORD {
            out.push_str(r"\allowbreak{}");
        }
        // Two of these would join into another character.
        if matches!(character, '-' | '\'') && out.ends_with(character) {
            out.push_str("{}");
        }
        out.push_str(&latex);
    }
    out
}

fn letter(character: char) -> String {
    if character.is_ascii_alphanumeric() || "!'()*+,-./:;=?@".contains(character) {
        return character.into();
    }
    if let Some(command) = symbols::in_text(character) {
        return command.into();
    }
    if let Some(command) = symbols::in_mathematics(character) {
        return format!("\\ensuremath{{{{{command}}}}}");
    }
    let code = u32::from(character);
    accented(character).unwrap_or_else(|| format!("\\lfcode{{{code:04X}}}"))
}

fn accented(character: char) -> Option<String> {
    let mut parts = std::iter::once(character).nfd();
    let base = parts.next().filter(char::is_ascii_alphabetic)?;
    let add = |inner: String, mark| Some(format!("{}{{{inner}}}", symbols::accent(mark)?));
    parts.try_fold(base.to_string(), add)
}

/// A name without its middle, if it is too long for a label.
pub(crate) fn clipped(name: &str) -> String {
    let mut characters: Vec<char> = name.chars().collect();
    if characters.len() > LONG_NAME {
        characters.splice(LONG_NAME / 2..characters.len() - LONG_NAME / 2, ['…']);
    }
    characters.into_iter().collect()
}

/// A symbol in mathematics: words upright, and signs without any space between them.
pub(crate) fn symbol(symbol: &str) -> String {
    let symbol = clipped(symbol);
    let sign = |character: char| match symbols::in_mathematics(character) {
        Some(command) => command.to_owned(),
        None if character.is_ascii_digit() || "!()*+,-./:;=?[]".contains(character) => {
            character.to_string()
        }
        None => format!("\\textsf{{\\upshape {}}}", text(&character.to_string())),
    };
    let characters: Vec<char> = symbol.nfc().collect();
    let runs = characters.chunk_by(|a, b| a.is_ascii_alphabetic() && b.is_ascii_alphabetic());
    let parts: Vec<String> = runs
        .map(|run| match run {
            [only] if !only.is_ascii_alphabetic() => sign(*only),
            word => format!("\\mathsf{{{}}}", String::from_iter(word)),
        })
        .collect();
    match &parts[..] {
        [only] => only.clone(),
        parts => parts.iter().map(|part| format!("{{{part}}}")).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_in_a_name_stay_text() {
        assert_eq!(
            text(r"\input{x}"),
            r"\ensuremath{{\backslash}}input\ensuremath{{\{}}x\ensuremath{{\}}}"
        );
        assert_eq!(text("a_1 & 5% #2"), r"a\_1 \& 5\% \#2");
        assert_eq!(text("^^5c"), r"\^{}\^{}5c");
        assert_eq!(text("a\n\nb--c"), "a  b-{}-c");
    }

    #[test]
    fn accents_are_composed_and_unknown_characters_give_their_code() {
        assert_eq!(text("Gödel Łoś"), r#"G\"{o}del \L{}o\'{s}"#);
        assert_eq!(text("Go\u{308}del"), text("Gödel"));
        assert_eq!(text("論\0"), r"\lfcode{8AD6}\lfcode{0000}");
    }

    #[test]
    fn symbols_mix_signs_and_words() {
        assert_eq!(symbol("⊸"), r"\multimap");
        assert_eq!(symbol("tonk"), r"\mathsf{tonk}");
        assert_eq!(symbol("<a>"), r"{<}{\mathsf{a}}{>}");
    }

    #[test]
    fn any_character_becomes_ascii_with_balanced_braces() {
        for character in (0..0x3000).filter_map(char::from_u32) {
            for latex in [text(&character.to_string()), symbol(&character.to_string())] {
                let bare = latex.replace(r"\{", "").replace(r"\}", "");
                assert!(latex.chars().all(|c| c == ' ' || c.is_ascii_graphic()), "{latex}");
                assert_eq!(bare.matches('{').count(), bare.matches('}').count(), "{latex}");
            }
        }
    }
}
