//! Mixfix terms, read by precedence with the operators of a module.

use crate::module::{Module, Op, Tokens};
use crate::report::quoted;
use crate::sorts::{Class, Sorts};

const DEEPEST: usize = 100;
/// Attempts for each token. Backtracking is otherwise exponential in what does not parse.
const EFFORT: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Term<'a> {
    Variable {
        name: &'a str,
        sort: &'a str,
    },
    /// An operator, by its position in the module, with its arguments.
    Apply(usize, Vec<Term<'a>>),
    /// `*`, or terms joined by `;`. None of them is a multiset itself.
    Multiset(Vec<Term<'a>>),
    Number(&'a str),
}

impl<'a> Term<'a> {
    pub fn members(&self) -> &[Term<'a>] {
        match self {
            Term::Multiset(members) => members,
            single => std::slice::from_ref(single),
        }
    }

    /// The operators in it, with repeats.
    pub fn ops(&self, found: &mut Vec<usize>) {
        if let Term::Apply(op, _) = self {
            found.push(*op);
        }
        if let Term::Apply(_, parts) | Term::Multiset(parts) = self {
            parts.iter().for_each(|part| part.ops(found));
        }
    }
}

/// A term, and the operator at its top if no bracket is around it.
type Bare<'a> = (Term<'a>, Option<usize>);

pub(crate) struct Reader<'m, 'a> {
    module: &'m Module<'a>,
    sorts: &'m Sorts<'a>,
    tokens: Tokens<'a>,
    at: usize,
    furthest: usize,
    depth: usize,
    effort: usize,
    /// What is wrong, where that is not just an unexpected token.
    complaint: Option<&'static str>,
}

impl<'m, 'a> Reader<'m, 'a> {
    pub fn new(module: &'m Module<'a>, sorts: &'m Sorts<'a>, tokens: Tokens<'a>) -> Self {
        let effort = EFFORT * (tokens.len() + 1);
        Reader { module, sorts, tokens, at: 0, furthest: 0, depth: 0, effort, complaint: None }
    }

    /// Reads all the tokens, or says why that fails.
    pub fn whole<T>(mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Result<T, String> {
        let value = read(&mut self).filter(|_| self.at == self.tokens.len());
        match (value, self.complaint, self.tokens.get(self.furthest)) {
            (_, Some(complaint), _) => Err(complaint.to_owned()),
            (Some(value), ..) => Ok(value),
            (None, _, Some(token)) => {
                Err(format!("{} cannot be read where it stands", quoted(token.text)))
            }
            (None, _, None) => Err("it ends too early".to_owned()),
        }
    }

    pub fn eat(&mut self, word: &str) -> Option<()> {
        self.peek().filter(|&next| next == word).map(|_| self.advance())
    }

    fn peek(&self) -> Option<&'a str> {
        self.tokens.get(self.at).map(|token| token.text)
    }

    fn advance(&mut self) {
        self.at += 1;
        self.furthest = self.furthest.max(self.at);
    }

    /// Tries to read something, and goes back if that fails.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth >= DEEPEST || self.effort == 0 {
            self.complaint = Some("it is nested too deeply");
            return None;
        }
        let (start, depth) = (self.at, self.depth);
        (self.depth, self.effort) = (depth + 1, self.effort - 1);
        let value = read(self);
        self.depth = depth;
        if value.is_none() {
            self.at = start;
        }
        value
    }

    fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.peek().filter(|&next| next == "(")?;
        self.attempt(|reader| {
            reader.advance();
            let inner = read(reader)?;
            reader.eat(")").map(|()| inner)
        })
    }

    /// Sequents joined by `|`. `proved` is none.
    pub fn goal(&mut self) -> Option<Vec<Term<'a>>> {
        let mut sequents = Vec::new();
        loop {
            if self.eat("proved").is_none() {
                let found =
                    self.bracketed(Self::goal).or_else(|| self.sequent().map(|one| vec![one]));
                sequents.extend(found?);
            }
            if self.eat("|").is_none() {
                return Some(sequents);
            }
        }
    }

    /// The sequent that reaches furthest, since one constructor may begin like another.
    fn sequent(&mut self) -> Option<Term<'a>> {
        let (start, mut best) = (self.at, None);
        for op in self.candidates(|class| class == Class::Sequent, |_| true) {
            self.at = start;
            let term = self.attempt(|reader| reader.complete(op, 0, Vec::new()));
            best = best.max(term.map(|term| (self.at, term)));
        }
        self.at = best.as_ref().map_or(start, |best| best.0);
        best.map(|best| best.1)
    }

    /// Terms joined by `;`.
    pub fn multiset(&mut self) -> Option<Term<'a>> {
        let mut members = self.term(i32::MAX)?.0.members().to_vec();
        while self.eat(";").is_some() {
            members.extend_from_slice(self.term(i32::MAX)?.0.members());
        }
        Some(if members.len() == 1 { members.remove(0) } else { Term::Multiset(members) })
    }

    /// The operators that could go on from here, the longest first.
    fn candidates(&self, gives: fn(Class) -> bool, fits: impl Fn(&Op) -> bool) -> Vec<usize> {
        let ops = &self.module.ops;
        let is_candidate = |&at: &usize| fits(&ops[at]) && gives(self.sorts.class(ops[at].result));
        let mut found: Vec<usize> = (0..ops.len()).filter(is_candidate).collect();
        found.sort_by_key(|&at| std::cmp::Reverse(ops[at].pattern.len()));
        found
    }

    fn term(&mut self, bound: i32) -> Option<Bare<'a>> {
        let (mut left, mut top) = self.operand()?;
        let ops = &self.module.ops;
        // A chain that groups to the left nests without any recursion here.
        for _ in 0..DEEPEST {
            let (next, prec) = (self.peek(), top.map_or(0, |top| ops[top].prec()));
            let follows = |op: &Op| {
                matches!(&op.pattern[..], [None, Some(word), ..] if Some(word.as_str()) == next && word != ";")
                    && op.prec() <= bound
                    && prec <= op.bound(0)
            };
            let longer = self
                .candidates(|class| class != Class::Sequent, follows)
                .into_iter()
                .find_map(|op| {
                    Some((
                        self.attempt(|reader| reader.complete(op, 1, vec![left.clone()]))?,
                        Some(op),
                    ))
                });
            let Some(longer) = longer else { return Some((left, top)) };
            (left, top) = longer;
        }
        self.complaint = Some("it is nested too deeply");
        None
    }

    fn operand(&mut self) -> Option<Bare<'a>> {
        let word = self.peek()?;
        let starts = |op: &Op| op.pattern[0].as_deref() == Some(word) && op.name != "*";
        for op in self.candidates(|class| class != Class::Sequent, starts) {
            if let Some(term) = self.attempt(|reader| reader.complete(op, 0, Vec::new())) {
                return Some((term, Some(op)));
            }
        }
        let declared = self.module.variables.get(word).map(|&sort| (word, sort));
        let inline =
            || word.rsplit_once(':').filter(|(name, sort)| !name.is_empty() && !sort.is_empty());
        let term = match declared.or_else(inline) {
            Some((name, sort)) => Term::Variable { name, sort },
            None if word == "*" => Term::Multiset(Vec::new()),
            None if word.bytes().all(|byte| byte.is_ascii_digit()) => Term::Number(word),
            None => return self.bracketed(Self::multiset).map(|term| (term, None)),
        };
        self.advance();
        Some((term, None))
    }

    /// Reads an operator from this position in its pattern on.
    fn complete(
        &mut self,
        at: usize,
        from: usize,
        mut arguments: Vec<Term<'a>>,
    ) -> Option<Term<'a>> {
        let ops = &self.module.ops;
        let op = &ops[at];
        for (position, word) in op.pattern.iter().enumerate().skip(from) {
            let is_open =
                position + 1 == op.pattern.len() && self.sorts.class(op.result) != Class::Sequent;
            match word {
                Some(word) => self.eat(word)?,
                None if is_open => {
                    let (last, top) = self.term(op.bound(arguments.len()))?;
                    let could_take_all =
                        |inner: &Op| inner.pattern[0].is_none() && op.prec() <= inner.bound(0);
                    if top.is_some_and(|top| could_take_all(&ops[top])) {
                        self.complaint = Some("it is ambiguous without more brackets");
                    }
                    arguments.push(last);
                }
                None => arguments.push(self.multiset()?),
            }
        }
        Some(Term::Apply(at, arguments))
    }
}
