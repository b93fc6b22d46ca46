//! Terms and sequents as values of the type `schema` in `coq/schemas.v`, in its normal form.

use crate::Error;
use crate::binding::{Occurrence, arity};
use crate::data::{Data, Term};
use crate::language::{Frame, Members, Symbol};
use crate::syntax::Syntax;
use indexmap::IndexSet;
use lf_kernel::{
    Category, Claim, Formula, Head, Holds, Item, Sequent, Sort, Value, Variable, View,
};
use rustc_hash::FxHashMap;

/// How variables and letters are read.
#[derive(Default)]
pub(crate) struct Reading {
    /// Whether a letter is one particular atom or name, or stands for any.
    pub has_constants: bool,
    /// The names of each stock that a derivation chooses fresh. They are the first indices, and all
    /// other names move up.
    pub locals: Vec<IndexSet<Variable>>,
    /// The schema of each term under some binders, and its size as a tree.
    known: FxHashMap<(Formula, usize), (Term, u64)>,
}

impl Reading {
    pub(crate) fn new(has_constants: bool, locals: Vec<IndexSet<Variable>>) -> Reading {
        Reading { has_constants, locals, known: FxHashMap::default() }
    }

    pub(crate) fn shift(&self, stock: usize) -> usize {
        self.locals.get(stock).map_or(0, IndexSet::len)
    }
}

pub(crate) struct Encoder<'a> {
    pub data: Data,
    pub syntax: &'a Syntax<'a>,
    pub reading: Reading,
    /// The symbols of the current proof so far, with no sharing.
    pub symbols: u64,
    variables: IndexSet<Variable>,
}

pub(crate) fn malformed() -> Error {
    Error::Unsupported("a term of another logic".into())
}

impl<'a> Encoder<'a> {
    pub(crate) fn new(syntax: &'a Syntax<'a>) -> Encoder<'a> {
        let reading = Reading::new(!syntax.generalises_letters(), Vec::new());
        Encoder { data: Data::default(), syntax, reading, symbols: 0, variables: IndexSet::new() }
    }

    /// Does something in another reading.
    pub(crate) fn reading<T>(&mut self, reading: Reading, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.reading, reading);
        let outcome = work(self);
        self.reading = outer;
        outcome
    }

    pub(crate) fn serial(&mut self, variable: &Variable) -> usize {
        self.variables.insert_full(variable.clone()).0 + 1
    }

    pub(crate) fn variable(&mut self, variable: &Variable) -> Term {
        let (serial, range) = (self.serial(variable), self.syntax.language.range(variable));
        self.data.defined(
            format!("unknown{serial}"),
            format!("Unknown {range} {} {serial}", arity(variable)),
        )
    }

    pub(crate) fn list<T>(
        &mut self,
        of: &str,
        members: impl IntoIterator<Item = T>,
        mut encode: impl FnMut(&mut Self, T) -> Result<Term, Error>,
    ) -> Result<Term, Error> {
        let members: Result<Vec<_>, _> = members.into_iter().map(|m| encode(self, m)).collect();
        Ok(self.data.list(of, &members?))
    }

    /// An operator, which is given as text, on some schemas.
    pub(crate) fn operate(&mut self, operator: &str, parts: &[Term]) -> Term {
        let name = operator.replace(['(', ')'], "").replace(' ', "_");
        let (head, parts) = (
            self.data.defined(format!("o{name}"), format!("Op ({operator})")),
            self.data.list("schema", parts),
        );
        self.data.call(head, &[parts])
    }

    fn node(&mut self, symbol: Symbol, parts: &[Term]) -> Term {
        self.operate(&format!("App {symbol}"), parts)
    }

    pub(crate) fn name(&mut self, stock: usize, index: usize) -> Term {
        self.operate(&format!("Leaf {stock} {index}"), &[])
    }

    fn lone(&mut self, is_bag: bool, member: Term) -> Term {
        self.operate(if is_bag { "App Bag" } else { "App Row" }, &[member])
    }

    fn joined(&mut self, is_bag: bool, items: &[Term]) -> Term {
        self.operate(&format!("Join {is_bag}"), items)
    }

    pub(crate) fn stock(&self, variable: &Variable) -> Option<usize> {
        if let Members::Names(stock) = self.syntax.language.range(variable).members {
            Some(stock)
        } else {
            None
        }
    }

    /// The index of a name under some binders, unless it stands for any term.
    pub(crate) fn index(&self, name: &Variable, depth: usize) -> Option<usize> {
        let stock = self.stock(name)?;
        let local = self.reading.locals.get(stock).and_then(|own| own.get_index_of(name));
        let constant = || {
            (name.sort == Sort::Letter)
                .then(|| self.reading.shift(stock) + self.syntax.letter(name))
        };
        Some(local.or_else(constant)? + if stock == 0 { depth } else { 0 })
    }

    /// A variable with terms for its first names, and the next of them moved to `rest`.
    fn shifted(&mut self, variable: &Variable, terms: &[Term], rest: usize) -> Term {
        let own = self.variable(variable);
        let mut schema = self.data.apply("Meta", &[own]);
        for stock in self.syntax.language.used_stocks() {
            let (terms, rest) =
                if stock == 0 { (terms, rest) } else { (&[][..], self.reading.shift(stock)) };
            let is_affected =
                variable.sort != Sort::Count && self.stock(variable).is_none_or(|own| own == stock);
            if is_affected && (rest > 0 || !terms.is_empty()) {
                schema = self.operate(&format!("Sub {stock} {rest}"), &[&[schema], terms].concat());
            }
        }
        schema
    }

    fn collector(&mut self, variable: &Variable) -> Term {
        self.shifted(variable, &[], self.reading.shift(0))
    }

    pub(crate) fn symbol(&self, head: &Head) -> Result<Symbol, Error> {
        self.syntax.language.constructor(head).and_then(|own| own.1.symbol).ok_or_else(malformed)
    }

    /// A particular atom, or a predicate or function symbol on terms.
    fn letter(&mut self, letter: &Formula, terms: &[Formula], depth: usize) -> Result<Term, Error> {
        let View::Leaf(letter, is_dual) = letter.view() else { return Err(malformed()) };
        let mut parts =
            vec![self.operate(&format!("App (Number {})", self.syntax.letter(letter)), &[])];
        if self.syntax.language.has_terms() {
            let terms =
                terms.iter().map(|own| self.term(own, depth).map(|own| self.lone(false, own)));
            let terms = terms.collect::<Result<Vec<_>, _>>()?;
            parts.push(self.joined(false, &terms));
        }
        Ok(match letter.category() {
            Category::Name => self.operate("App Call", &parts),
            _ => self.node(self.symbol(&Head::Atom(letter.class().into(), is_dual))?, &parts),
        })
    }

    fn occurrence(&mut self, term: &Formula, depth: usize) -> Result<Term, Error> {
        let index = |name: &Formula| match name.view() {
            View::Bound(own) => Some(own.into()),
            _ => self.index(name.as_variable()?, depth),
        };
        let own =
            Occurrence::of(term, depth + self.reading.shift(0), index).ok_or_else(malformed)?;
        let terms =
            own.terms.iter().map(|term| self.term(term, depth)).collect::<Result<Vec<_>, _>>()?;
        let schema = self.shifted(own.variable, &terms, own.rest);
        Ok(if own.is_dual { self.operate("Dual", &[schema]) } else { schema })
    }

    /// A term under some binders.
    pub(crate) fn term(&mut self, term: &Formula, depth: usize) -> Result<Term, Error> {
        let key = (term.clone(), depth);
        if let Some(&(known, size)) = self.reading.known.get(&key) {
            self.symbols = self.symbols.saturating_add(size);
            return Ok(known);
        }
        let before = std::mem::replace(&mut self.symbols, 1);
        let name = term.as_variable().and_then(|own| self.stock(own).zip(self.index(own, depth)));
        let schema = match (term.view(), name) {
            (_, Some((stock, index))) => self.name(stock, index),
            (View::Bound(index), _) => self.name(0, index.into()),
            (View::Leaf(own, _), _) if own.sort == Sort::Letter && self.reading.has_constants => {
                self.letter(term, &[], depth)?
            }
            (View::Call(letter, terms), _) => self.letter(letter, terms, depth)?,
            (View::Connective(symbol, parts) | View::Form(symbol, parts), _) => {
                let symbol = self.symbol(&Head::Symbol(symbol.clone()))?;
                let part = |own: &Formula| match symbol {
                    Symbol::Binder(_) => self.term(&own.body(), depth + 1),
                    _ => self.term(own, depth),
                };
                let parts = parts.iter().map(part).collect::<Result<Vec<_>, _>>()?;
                self.node(symbol, &parts)
            }
            (view @ (View::Multiset(_) | View::List(_)), _) => self.collection(
                matches!(view, View::Multiset(_)),
                &term.members().unwrap_or_default(),
            )?,
            (View::Fill(context, filler), _) => {
                let parts = [self.collector(context), self.term(filler, depth)?];
                self.operate("Fill", &parts)
            }
            _ => self.occurrence(term, depth)?,
        };
        // Equal multisets may be written in different orders, which a statement must keep.
        if !has_multiset(term) {
            self.reading.known.insert(key, (schema, self.symbols));
        }
        self.symbols = self.symbols.saturating_add(before);
        Ok(schema)
    }

    fn item(&mut self, is_bag: bool, item: &Item) -> Result<Term, Error> {
        match item {
            Item::Formula(term) => self.term(term, 0).map(|own| self.lone(is_bag, own)),
            Item::Copies { formula, count } => {
                let parts = [self.term(formula, 0)?, self.collector(count)];
                Ok(self.operate(&format!("Copies {is_bag}"), &parts))
            }
            Item::Context { prefix, variable } => {
                let own = self.collector(variable);
                prefix.iter().try_rfold(own, |inner, outer| {
                    let tag = self.symbol(&Head::Symbol(outer.clone()))?.tag();
                    Ok(self.operate(&format!("Each {is_bag} {tag}"), &[inner]))
                })
            }
        }
    }

    pub(crate) fn collection(&mut self, is_bag: bool, items: &[Item]) -> Result<Term, Error> {
        let items =
            items.iter().map(|item| self.item(is_bag, item)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.joined(is_bag, &items))
    }

    pub(crate) fn sequent(&mut self, sequent: &Sequent) -> Result<Term, Error> {
        let zones = self.syntax.language.zone_slots().iter().zip(&sequent.0);
        let zones = zones.map(|(slot, items)| match (slot.holds, &items[..]) {
            (Holds::One, [Item::Formula(term)]) => self.term(term, 0),
            _ => self.collection(true, items),
        });
        let zones = zones.collect::<Result<Vec<_>, _>>()?;
        Ok(self.node(Symbol::Form(1), &zones))
    }

    pub(crate) fn claim(&mut self, claim: &Claim) -> Result<Term, Error> {
        let parts = [
            self.data.boolean(claim.height_preserving),
            self.list("schema", &claim.premises, Self::sequent)?,
            self.sequent(&claim.conclusion)?,
        ];
        Ok(self.data.apply("Claim", &parts))
    }

    /// A term with a gap, as the row of its layers and of the contexts between them.
    fn context(&mut self, variable: &Variable, mut term: &Formula) -> Result<Term, Error> {
        let language = &self.syntax.language;
        let hole = language.hole(language.grammar().class_of(variable)).ok_or_else(malformed)?;
        let (mut items, mut frames) = (Vec::new(), Vec::new());
        loop {
            match term.view() {
                View::Gap if frames.is_empty() => return Ok(self.joined(false, &items)),
                View::Fill(context, inner) if frames.is_empty() => {
                    items.push(self.collector(context));
                    term = inner;
                }
                _ => {
                    let (frame, inner) = Frame::of(term).ok_or_else(malformed)?;
                    frames.push(frame);
                    term = inner;
                }
            }
            if let Some(layer) = hole.layers.iter().find(|own| own.is_along(&frames)) {
                let parts = frames.iter().flat_map(Frame::parts).map(|part| self.term(part, 0));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                let layer = self.node(Symbol::Layer(layer.number), &parts);
                items.push(self.lone(false, layer));
                frames.clear();
            }
        }
    }

    pub(crate) fn value(&mut self, variable: &Variable, value: &Value) -> Result<Term, Error> {
        match value {
            Value::Formula(term) if variable.category() == Category::Hole => {
                self.context(variable, term)
            }
            Value::Formula(term) => {
                let body = (0..arity(variable)).fold(term.clone(), |own, _| own.body());
                self.term(&body, arity(variable))
            }
            Value::Context(items) => self.collection(variable.category() != Category::List, items),
            Value::Count { constant, variables } => {
                let unit = self.joined(true, &[]);
                let mut items = vec![self.lone(true, unit); (*constant).into()];
                items.extend(variables.iter().map(|own| self.collector(own)));
                Ok(self.joined(true, &items))
            }
        }
    }
}

fn has_multiset(term: &Formula) -> bool {
    match term.view() {
        View::Multiset(_) => true,
        View::Connective(..) => false,
        _ => term.parts().iter().any(has_multiset),
    }
}
