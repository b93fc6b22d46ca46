//! Maude's tokens.

/// Each of these is a token by itself, unless a backquote comes before it.
const SPECIAL: [char; 7] = ['(', ')', '[', ']', '{', '}', ','];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub text: &'a str,
    /// Its first byte in the file.
    pub at: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }
}

/// The tokens of a text, without its comments.
pub(crate) fn split(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let length = comment(rest).unwrap_or_else(|| {
            let token = Token { text: &rest[..token(rest)], at: text.len() - rest.len() };
            tokens.push(token);
            token.text.len()
        });
        rest = rest[length..].trim_start();
    }
    tokens
}

/// A comment runs to the end of its line or, if it starts with a bracket, to the matching one.
fn comment(text: &str) -> Option<usize> {
    let body = text.strip_prefix("---").or_else(|| text.strip_prefix("***"))?;
    if !body.trim_start_matches([' ', '\t']).starts_with('(') {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let mut depth = 0;
    let closes = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ')' && depth == 0
    };
    Some(text.find(closes).map_or(text.len(), |at| at + 1))
}

fn token(text: &str) -> usize {
    let mut characters = text.char_indices();
    let mut in_string = false;
    while let Some((at, c)) = characters.next() {
        match c {
            '\n' => return at,
            '"' => in_string = !in_string,
            '\\' if in_string => drop(characters.next()),
            _ if in_string => {}
            '`' if text[at + 1..].starts_with(SPECIAL) => drop(characters.next()),
            _ if SPECIAL.contains(&c) => return at.max(1),
            _ if c.is_whitespace() => return at,
            _ => {}
        }
    }
    text.len()
}

/// The tokens as they are written, with one space wherever the file has a gap.
pub(crate) fn join(tokens: &[Token]) -> String {
    let mut text = String::new();
    for (at, token) in tokens.iter().enumerate() {
        let has_gap = at > 0 && tokens[at - 1].end() < token.at;
        text.extend([if has_gap { " " } else { "" }, token.text]);
    }
    text
}

/// The words of an operator's name, with `None` for each argument.
pub(crate) fn pattern(name: &str) -> Vec<Option<String>> {
    let mut spaced = String::new();
    for c in name.chars() {
        match c {
            '`' => spaced.push(' '),
            _ if c == '_' || SPECIAL.contains(&c) => spaced.extend([' ', c, ' ']),
            _ => spaced.push(c),
        }
    }
    spaced.split_whitespace().map(|word| (word != "_").then(|| word.to_owned())).collect()
}

/// Divides tokens at the first `word` outside round brackets.
pub(crate) fn split_at<'t, 'a>(
    tokens: &'t [Token<'a>],
    word: &str,
) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let mut depth = 0;
    let at = tokens.iter().position(|token| {
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        depth == 0 && token.text == word
    })?;
    Some((&tokens[..at], &tokens[at + 1..]))
}
