//! Which characters Coq reads as symbols, and how to spell a character in an identifier.

/// The brackets and the turnstile of the notations for sequents and forms.
const RESERVED: [char; 5] = ['⟨', '⟩', '⊢', '⟪', '⟫'];

/// A token for a connective's notation, if its display is made of symbols. ASCII punctuation becomes
/// its full-width form, so that no token is part of Coq's own grammar.
pub(crate) fn token(display: &str) -> Option<String> {
    let symbol = |c: char| match c {
        '"' | '\'' | '_' | '`' | '^' => None,
        _ if c.is_ascii_punctuation() => char::from_u32(c as u32 + 0xFEE0),
        _ if RESERVED.contains(&c) => None,
        '¬' | '×' | '÷' | '±' | '•' | '⅋' => Some(c),
        '\u{2190}'..='\u{22FF}' | '\u{25A0}'..='\u{25FF}' | '\u{2660}'..='\u{266F}' => Some(c),
        '\u{27C0}'..='\u{27FF}' | '\u{2900}'..='\u{2AFF}' => Some(c),
        _ => None,
    };
    display.chars().map(symbol).collect::<Option<String>>().filter(|token| !token.is_empty())
}

/// The level and associativity of a token's notation, if it can have one. Coq has one grammar for all
/// scopes, so a token of its library `Utf8` must be parsed as it is there.
pub(crate) fn precedence(token: &str, arity: usize) -> Option<(u8, &'static str)> {
    const RIGHT: &str = "right associativity";
    const NEITHER: &str = "no associativity";
    let (usual_arity, precedence) = match token {
        "∀" | "∃" => return None,
        "≤" | "≥" | "≠" => (2, (70, NEITHER)),
        "¬" => (1, (75, RIGHT)),
        "∧" => (2, (80, RIGHT)),
        "∨" => (2, (85, RIGHT)),
        "↔" => (2, (95, NEITHER)),
        "→" => (2, (99, "B at level 200, right associativity")),
        _ if arity == 0 => (0, (0, "")),
        _ if arity == 1 => (1, (35, RIGHT)),
        _ => (2, (45, NEITHER)),
    };
    (arity == usual_arity).then_some(precedence)
}

/// The name of the character's shape, or else its code.
pub(crate) fn spelling(c: char) -> String {
    let name = match c {
        '!' => "bang",
        '#' => "hash",
        '$' => "dollar",
        '%' => "percent",
        '&' => "amp",
        '*' => "star",
        '+' => "plus",
        '-' => "minus",
        '/' => "slash",
        '<' => "lt",
        '=' => "eq",
        '>' => "gt",
        '?' => "quest",
        '@' => "at",
        '[' => "lbracket",
        '\\' => "backslash",
        ']' => "rbracket",
        '^' => "caret",
        '|' => "bar",
        '~' => "tilde",
        '¬' => "neg",
        '⅋' => "par",
        '←' => "leftarrow",
        '→' => "arrow",
        '↔' => "leftrightarrow",
        '∧' => "wedge",
        '∨' => "vee",
        '⊃' => "supset",
        '⊕' => "oplus",
        '⊗' => "otimes",
        '⊤' => "top",
        '⊥' => "bot",
        '⊸' => "lolli",
        '□' | '◻' => "box",
        '◇' | '◊' | '⋄' => "diamond",
        '○' | '◯' | '∘' => "circle",
        _ => return format!("u{:x}", u32::from(c)),
    };
    name.to_owned()
}

#[cfg(test)]
mod tests {
    use super::token;

    #[test]
    fn no_token_holds_ascii() {
        let tokens = ('\0'..='\u{3000}').filter_map(|c| token(&c.to_string()));
        assert!(tokens.flat_map(|token| token.into_bytes()).all(|byte| !byte.is_ascii()));
        assert_eq!(token("->").as_deref(), Some("－＞"));
        assert_eq!(token("□a"), None);
        assert_eq!(token("⊢"), None);
    }
}
