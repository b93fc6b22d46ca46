//! The grammar of a calculus in the two forms that a Coq file needs.
//!
//! A reader sees inductive types, and a predicate for each class that is not a whole type. The checker
//! sees trees, and a table of classes. Both are described here, so that they can be tied together.

mod classes;
mod layers;
mod types;

pub(crate) use layers::{Frame, Layer, Top};

use lf_kernel::{Calculus, Category, Class, Grammar, Head, Holds, Sort, Variable};
use lf_logic::Logic;
use rustc_hash::FxHashMap;
use std::fmt;

/// The position of `atom` among the types.
pub(crate) const ATOM: usize = 0;
/// The position of `formula`.
pub(crate) const FORMULA: usize = 1;

/// What a node of a tree has on top, with its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Atomic(usize),
    Connective(usize),
    Binder(usize),
    Form(usize),
    Layer(usize),
}

impl Symbol {
    pub(crate) fn tag(self) -> usize {
        use Symbol::{Atomic, Binder, Connective, Form, Layer};
        let (Atomic(tag) | Connective(tag) | Binder(tag) | Form(tag) | Layer(tag)) = self;
        tag
    }
}

/// The constructors in `coq/trees.v` have the same names.
impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({})", format!("{self:?}").replace('(', " ").trim_end_matches(')'))
    }
}

/// A Coq type that is no collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Base {
    Number,
    /// Stock 0 is that of the terms, which binders bind. The others are labels.
    Name(usize),
    Type(usize),
}

/// The type of an argument, a zone or a variable. A count is a multiset of numbers here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    pub holds: Holds,
    pub base: Base,
}

impl Slot {
    pub(crate) const COUNT: Slot = Slot { holds: Holds::Multiset, base: Base::Number };

    pub(crate) fn one(base: Base) -> Slot {
        Slot { holds: Holds::One, base }
    }
}

pub(crate) struct Constructor {
    /// Empty if the type is only a name for `nat`.
    pub name: String,
    /// `None` if it embeds another type, which leaves no trace in a tree.
    pub symbol: Option<Symbol>,
    pub arguments: Vec<Slot>,
}

pub(crate) struct Type {
    pub name: String,
    /// What the names of its functions and lemmas end in.
    pub stem: String,
    pub constructors: Vec<Constructor>,
}

/// A class of the checker that is no collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Members {
    Nothing,
    Numbers,
    Names(usize),
    Row(usize),
}

/// A class of the checker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    pub holds: Holds,
    pub members: Members,
}

impl Range {
    pub(crate) const COUNT: Range = Range { holds: Holds::Multiset, members: Members::Numbers };

    pub(crate) fn one(members: Members) -> Range {
        Range { holds: Holds::One, members }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let members = match self.members {
            Members::Nothing => "Nothing".into(),
            Members::Numbers => "Numbers".into(),
            Members::Names(stock) => format!("(Names {stock})"),
            Members::Row(row) => format!("(Class {row})"),
        };
        match self.holds {
            _ if *self == Range::COUNT => write!(out, "counts"),
            Holds::Multiset => write!(out, "(Many true {members})"),
            Holds::List => write!(out, "(Many false {members})"),
            Holds::Optional => write!(out, "(Maybe {members})"),
            _ => write!(out, "{members}"),
        }
    }
}

/// A row of the table of classes.
pub(crate) struct Row {
    /// `None` for a class of layers.
    pub class: Option<Class>,
    /// The least type that has all its members.
    pub within: usize,
    /// The name of its predicate, unless it is the whole type.
    pub predicate: Option<String>,
    pub productions: Vec<(Symbol, Vec<Range>)>,
    /// Its members of an embedded type: the atoms among formulas, the formulas among structures.
    pub embedded: Option<usize>,
}

/// The contexts of a class.
pub(crate) struct Hole {
    pub class: Class,
    /// The row of their layers.
    pub row: usize,
    pub layers: Vec<Layer>,
}

pub(crate) struct Language<'a> {
    pub calculus: &'a Calculus,
    pub types: Vec<Type>,
    /// The type of a sequent, whose one constructor has the zones.
    pub zones: usize,
    pub rows: Vec<Row>,
    pub holes: Vec<Hole>,
    /// The class of each stock of names. The first is empty in a calculus without binders.
    pub stocks: Vec<Class>,
    /// The type and the constructor of each atom, connective and form.
    constructors: std::collections::BTreeMap<Head, (usize, usize)>,
    /// The type of each class that has forms.
    structures: FxHashMap<Class, usize>,
}

impl<'a> Language<'a> {
    pub(crate) fn new(logic: &'a Logic) -> Language<'a> {
        let calculus = logic.calculus();
        let grammar = calculus.grammar();
        let is_label = |&class: &Class| grammar.is_names(class) && class != grammar.terms();
        let stocks = [grammar.terms()].into_iter().chain(grammar.classes().filter(is_label));
        let (types, rows, holes, constructors, structures) = Default::default();
        let stocks = stocks.collect();
        let mut language =
            Language { calculus, types, zones: 0, rows, holes, stocks, constructors, structures };
        language.add_types(logic.notation());
        language.add_rows();
        language.add_holes();
        language.name_predicates();
        language
    }

    pub(crate) fn grammar(&self) -> &'a Grammar {
        self.calculus.grammar()
    }

    pub(crate) fn has_terms(&self) -> bool {
        self.stocks[0] != Class::NOTHING
    }

    /// The stocks that have names.
    pub(crate) fn used_stocks(&self) -> std::ops::Range<usize> {
        usize::from(!self.has_terms())..self.stocks.len()
    }

    /// The constructor of an atom, a connective or a form, and its type.
    pub(crate) fn constructor(&self, head: &Head) -> Option<(usize, &Constructor)> {
        let &(within, at) = self.constructors.get(head)?;
        Some((within, &self.types[within].constructors[at]))
    }

    pub(crate) fn zone_slots(&self) -> &[Slot] {
        &self.types[self.zones].constructors[0].arguments
    }

    pub(crate) fn hole(&self, class: Class) -> Option<&Hole> {
        self.holes.iter().find(|hole| hole.class == class)
    }

    pub(crate) fn is_layer(&self, at: usize) -> bool {
        self.holes.iter().any(|hole| self.rows[hole.row].within == at)
    }

    pub(crate) fn members(&self, class: Class) -> Members {
        let stock = self.stocks.iter().position(|&own| own == class);
        match self.rows.iter().position(|row| row.class == Some(class)) {
            _ if class == Class::NOTHING => Members::Nothing,
            Some(row) => Members::Row(row),
            None => stock.map_or(Members::Nothing, Members::Names),
        }
    }

    pub(crate) fn range(&self, variable: &Variable) -> Range {
        let class = self.grammar().class_of(variable);
        let holds = match (variable.sort, variable.category()) {
            (Sort::Count, _) => return Range::COUNT,
            (_, Category::Hole) => {
                let layers = self.hole(class).map_or(Members::Nothing, |own| Members::Row(own.row));
                return Range { holds: Holds::List, members: layers };
            }
            (Sort::Optional, _) => Holds::Optional,
            (_, Category::Multiset) => Holds::Multiset,
            (_, Category::List) => Holds::List,
            _ => Holds::One,
        };
        let is_atoms = |row: &Row| row.class == Some(class) && row.within == ATOM;
        let atoms = self.rows.iter().position(is_atoms).filter(|_| variable.sort <= Sort::Atom);
        Range { holds, members: atoms.map_or(self.members(class), Members::Row) }
    }

    /// The type in which the members of a class are written.
    pub(crate) fn slot(&self, range: Range) -> Slot {
        let base = match range.members {
            Members::Nothing | Members::Numbers => Base::Number,
            Members::Names(stock) => Base::Name(stock),
            Members::Row(row) => Base::Type(self.rows[row].within),
        };
        Slot { holds: range.holds, base }
    }

    pub(crate) fn base(&self, class: Class) -> Base {
        self.slot(Range::one(self.members(class))).base
    }

    /// The predicate that says which values of that type are members, unless all are.
    pub(crate) fn predicate(&self, range: Range) -> Option<String> {
        let own = match range.members {
            Members::Nothing => "(fun _ => False)",
            members => self.rows[members.row()?].predicate.as_ref()?,
        };
        let is_list = matches!(range.holds, Holds::Multiset | Holds::List);
        Some(if is_list { format!("Forall {own}") } else { own.into() })
    }

    /// The constructors that embed one type in another, outermost first.
    pub(crate) fn embedding(&self, from: Base, to: Base) -> Option<Vec<&str>> {
        let (Base::Type(outer), false) = (to, from == to) else {
            return (from == to).then(Vec::new);
        };
        let mut embeddings = self.types[outer].constructors.iter().filter(|c| c.symbol.is_none());
        embeddings.find_map(|own| {
            let inner = self.embedding(from, own.arguments[0].base)?;
            Some([vec![own.name.as_str()], inner].concat())
        })
    }

    /// Whether a value of this type can have a part that passes a test.
    pub(crate) fn reaches(&self, slot: Slot, test: impl Fn(Slot) -> bool) -> bool {
        let (mut pending, mut seen) = (vec![slot], vec![false; self.types.len()]);
        while let Some(slot) = pending.pop() {
            match slot.base {
                _ if test(slot) => return true,
                Base::Type(at) if !std::mem::replace(&mut seen[at], true) => {
                    pending.extend(self.types[at].constructors.iter().flat_map(|c| &c.arguments));
                }
                _ => {}
            }
        }
        false
    }

    pub(crate) fn has_names(&self, base: Base, stock: usize) -> bool {
        self.reaches(Slot::one(base), |part| part.base == Base::Name(stock))
    }

    /// Whether a value of this type can have a multiset inside, so that exchange changes it.
    pub(crate) fn has_multisets(&self, base: Base) -> bool {
        self.reaches(Slot::one(base), |part| part.holds == Holds::Multiset)
    }

    fn uses(&self, outer: usize, inner: usize) -> bool {
        let mut arguments = self.types[outer].constructors.iter().flat_map(|c| &c.arguments);
        arguments.any(|&slot| self.reaches(slot, |part| part.base == Base::Type(inner)))
    }

    pub(crate) fn is_recursive(&self, group: &[usize]) -> bool {
        self.uses(group[0], group[0])
    }

    /// The types, each with those that it is mutually recursive with, and after all that it uses.
    pub(crate) fn groups(&self) -> Vec<Vec<usize>> {
        let all = || 0..self.types.len();
        let group = |at: usize| -> Vec<usize> {
            all().filter(|&own| own == at || self.uses(at, own) && self.uses(own, at)).collect()
        };
        let mut groups: Vec<Vec<usize>> = all().map(group).collect();
        groups.sort_by_key(|own| {
            (all().filter(|&other| other == own[0] || self.uses(own[0], other)).count(), own[0])
        });
        groups.dedup();
        groups
    }
}
