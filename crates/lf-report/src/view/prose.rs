//! Sentences with mathematics in them.

use lf_kernel::{Formula, Item, Name, Sequent};

/// A run of words and mathematics.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(pub Vec<Span>);

/// A piece of a [`Text`]. Any of them may hold a user's words, and must be escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Span {
    /// Plain words.
    Words(String),
    /// The name of a rule.
    Rule(Name),
    /// The name of a claim, which may have a section of its own.
    Claim(Name),
    /// The symbol of a connective.
    Connective(Name),
    /// Formulas and contexts, divided by commas.
    Items(Vec<Item>),
    /// A sequent.
    Sequent(Sequent),
    /// Arithmetic on heights, such as `n+1` or `max(n,m)`.
    Height(String),
    /// The arrow from the premises of a claim to its conclusion, with a space on each side.
    Implies,
}

impl From<Span> for Text {
    fn from(span: Span) -> Text {
        Text(vec![span])
    }
}

impl From<String> for Text {
    fn from(words: String) -> Text {
        Span::Words(words).into()
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Text {
        words.to_owned().into()
    }
}

impl From<&Formula> for Text {
    fn from(formula: &Formula) -> Text {
        Span::Items(vec![Item::Formula(formula.clone())]).into()
    }
}

impl From<&Sequent> for Text {
    fn from(sequent: &Sequent) -> Text {
        Span::Sequent(sequent.clone()).into()
    }
}

impl Text {
    pub(crate) fn push(&mut self, more: impl Into<Text>) {
        self.0.extend(more.into().0);
    }
}

/// Joins words, spans, formulas and sequents into a [`Text`].
macro_rules! text {
    ($($part:expr),* $(,)?) => {
        $crate::view::Text([$($crate::view::Text::from($part).0),*].concat())
    };
}
pub(crate) use text;

/// "a", "a and b", "a, b and c".
pub(crate) fn listed<T: Into<Text>>(parts: impl IntoIterator<Item = T>) -> Text {
    let parts: Vec<T> = parts.into_iter().collect();
    let last = parts.len().saturating_sub(1);
    let mut list = Text::default();
    for (at, part) in parts.into_iter().enumerate() {
        if at > 0 {
            list.push(if at == last { " and " } else { ", " });
        }
        list.push(part);
    }
    list
}

/// "1 case", "2 cases".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
