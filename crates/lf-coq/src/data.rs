//! Coq terms as a graph. Coq's time goes mostly on reading them, so each is written once.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A repeated term gets a definition if that saves more words than a definition costs to read.
const DEFINITION_COST: usize = 24;
/// Coq's parser recurses, so a term is also cut at this depth.
const DEEPEST: usize = 64;

/// A term in [`Data`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(usize);

#[derive(PartialEq, Eq, Hash)]
enum Node {
    Word(String),
    /// Text that is slow to read, such as a numeral, under a name of its own.
    Defined(String, String),
    Apply(Vec<Term>),
}

/// Terms without repetition, each after its parts.
#[derive(Default)]
pub(crate) struct Data {
    nodes: IndexSet<Node, FxBuildHasher>,
    names: FxHashMap<Term, String>,
}

impl Data {
    fn intern(&mut self, node: Node) -> Term {
        Term(self.nodes.insert_full(node).0)
    }

    pub(crate) fn word(&mut self, word: impl Into<String>) -> Term {
        self.intern(Node::Word(word.into()))
    }

    pub(crate) fn apply(&mut self, head: &str, arguments: &[Term]) -> Term {
        let head = self.word(head);
        self.call(head, arguments)
    }

    pub(crate) fn call(&mut self, head: Term, arguments: &[Term]) -> Term {
        self.intern(Node::Apply([&[head], arguments].concat()))
    }

    pub(crate) fn boolean(&mut self, value: bool) -> Term {
        self.word(value.to_string())
    }

    pub(crate) fn positive(&mut self, number: usize) -> Term {
        self.intern(Node::Defined(format!("n{number}"), format!("{number}%positive")))
    }

    /// Text that is written once, under this name.
    pub(crate) fn defined(&mut self, name: String, text: String) -> Term {
        self.intern(Node::Defined(name, text))
    }

    pub(crate) fn natural(&mut self, number: usize) -> Term {
        self.intern(Node::Defined(format!("k{number}"), format!("N.to_nat {number}%N")))
    }

    /// The type is written out, since inferring it at each member would be slow.
    pub(crate) fn list(&mut self, of: &str, members: &[Term]) -> Term {
        let nil = self.intern(Node::Defined(format!("no_{of}"), format!("@nil {of}")));
        let cons = self.intern(Node::Defined(format!("{of}_and"), format!("@cons {of}")));
        members.iter().rfold(nil, |rest, &first| self.intern(Node::Apply(vec![cons, first, rest])))
    }

    /// The name under which the term will be defined. It keeps the first that it is given.
    pub(crate) fn name(&mut self, term: Term, wanted: String) -> String {
        match &self.nodes[term.0] {
            Node::Word(name) | Node::Defined(name, _) => name.clone(),
            Node::Apply(_) => self.names.entry(term).or_insert(wanted).clone(),
        }
    }

    /// The definitions of the named terms, and of those that they share.
    pub(crate) fn definitions(&self) -> String {
        let mut uses = vec![0usize; self.nodes.len()];
        for node in &self.nodes {
            if let Node::Apply(parts) = node {
                parts.iter().for_each(|part| uses[part.0] += 1);
            }
        }
        let mut out = String::new();
        let mut texts: Vec<Text> = Vec::with_capacity(self.nodes.len());
        for (at, node) in self.nodes.iter().enumerate() {
            let (name, body) = match node {
                Node::Word(word) => {
                    texts.push(Text::word(word.clone()));
                    continue;
                }
                Node::Defined(name, body) => (name.clone(), body.clone()),
                Node::Apply(parts) => {
                    let text = Text::applied(parts, &mut texts, &uses);
                    let saved = uses[at].saturating_sub(1) * (text.words - 1);
                    match self.names.get(&Term(at)) {
                        Some(name) => (name.clone(), text.text),
                        None if saved > DEFINITION_COST || text.depth > DEEPEST => {
                            (format!("d{at}"), text.text)
                        }
                        None => {
                            texts.push(Text { text: format!("({})", text.text), ..text });
                            continue;
                        }
                    }
                }
            };
            out += &format!("Definition {name} := {body}.\n");
            texts.push(Text::word(name));
        }
        out
    }
}

/// How a term is written where it is used.
struct Text {
    text: String,
    words: usize,
    depth: usize,
}

impl Text {
    fn word(text: String) -> Text {
        Text { text, words: 1, depth: 0 }
    }

    fn applied(parts: &[Term], texts: &mut [Text], uses: &[usize]) -> Text {
        let mut whole = Text { text: String::new(), words: 0, depth: 0 };
        for part in parts {
            let own = &mut texts[part.0];
            if whole.words > 0 {
                whole.text.push(' ');
            }
            whole.text += &own.text;
            whole.words += own.words;
            whole.depth = whole.depth.max(own.depth + 1);
            if uses[part.0] == 1 {
                own.text = String::new();
            }
        }
        whole
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_is_written_in_linear_space() {
        let mut data = Data::default();
        let leaf = data.word("x");
        let top = (0..200).fold(leaf, |part, _| data.apply("f", &[part, part]));
        data.name(top, "top".into());
        assert!(data.definitions().len() < 20_000);
    }

    #[test]
    fn long_lists_are_cut() {
        let mut data = Data::default();
        let members: Vec<Term> = (0..10_000).map(|at| data.word(format!("x{at}"))).collect();
        let list = data.list("item", &members);
        data.name(list, "all".into());
        let text = data.definitions();
        assert_eq!(text.matches("item_and x").count(), 10_000);
        assert!(text.lines().all(|line| line.matches('(').count() <= DEEPEST));
    }
}
