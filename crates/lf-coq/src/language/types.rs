//! The inductive types of a calculus: atoms, formulas, and the structures that forms make.

use super::{ATOM, Base, Constructor, FORMULA, Language, Slot, Symbol, Type};
use crate::names::{Scope, class_stem, literal_stem, literals, symbol_stem};
use lf_kernel::{ATOMS, Class, FORM, Head, Holds, Name};
use lf_logic::Notation;
use std::collections::{BTreeMap, BTreeSet};

/// Something that has a type.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Form(Name),
    Argument(Name, usize),
    Zone(usize),
}

/// Places that must have the same type, with the formulas and names that stand in them.
#[derive(Default)]
struct Share {
    places: BTreeSet<Place>,
    leaves: BTreeSet<Base>,
}

impl Share {
    fn forms(&self) -> impl Iterator<Item = &Name> {
        self.places.iter().filter_map(|place| match place {
            Place::Form(form) => Some(form),
            _ => None,
        })
    }
}

/// The tag of one of two duals, or of a symbol that is its own. See `opposite_tag` in `coq/trees.v`.
fn tag(own: usize, dual: usize) -> usize {
    match own == dual {
        true => 2 * own + 1,
        false => 4 * (own.min(dual) + 1) + 2 * usize::from(own > dual),
    }
}

impl Language<'_> {
    pub(super) fn add_types(&mut self, notation: &Notation) {
        self.add_atoms();
        self.add_formulas(notation);
        self.add_structures();
    }

    fn add_type(&mut self, name: String, stem: String) -> usize {
        self.types.push(Type { name, stem, constructors: Vec::new() });
        self.types.len() - 1
    }

    fn add_constructor(&mut self, within: usize, head: Option<Head>, constructor: Constructor) {
        let constructors = &mut self.types[within].constructors;
        self.constructors.extend(head.map(|head| (head, (within, constructors.len()))));
        constructors.push(constructor);
    }

    fn add_atoms(&mut self) {
        self.add_type("atom".into(), "atom".into());
        let grammar = self.grammar();
        let mut heads: Vec<&Head> =
            grammar.productions(grammar.atoms()).iter().map(|own| &own.head).collect();
        heads.sort_by_key(|head| !matches!(head, Head::Atom(stock, _) if **stock == *ATOMS));
        let mut arguments = vec![Slot::one(Base::Number)];
        arguments
            .extend(self.has_terms().then_some(Slot { holds: Holds::List, base: Base::Name(0) }));
        for (at, &head) in heads.iter().enumerate() {
            let Head::Atom(stock, is_dual) = head else { continue };
            let dual = heads.iter().position(|own| **own == Head::Atom(stock.clone(), !is_dual));
            let sign = if *is_dual { "Negated" } else { "Plain" };
            let name = match &**stock {
                _ if heads.len() == 1 && !self.has_terms() => String::new(),
                ATOMS => sign.into(),
                _ => format!("{sign}_{}", class_stem(stock)),
            };
            let symbol = Some(Symbol::Atomic(tag(at, dual.unwrap_or(at))));
            let arguments = arguments.clone();
            self.add_constructor(ATOM, Some(head.clone()), Constructor { name, symbol, arguments });
        }
    }

    fn add_formulas(&mut self, notation: &Notation) {
        self.add_type("formula".into(), "formula".into());
        let arguments = vec![Slot::one(Base::Type(ATOM))];
        self.add_constructor(
            FORMULA,
            None,
            Constructor { name: "Atom".into(), symbol: None, arguments },
        );
        let (connectives, mut scope) = (self.calculus.connectives(), Scope::default());
        for (at, (connective, operator)) in connectives.iter().zip(notation.operators()).enumerate()
        {
            let dual =
                connectives.iter().position(|own| connective.dual.as_ref() == Some(&own.symbol));
            let tag = tag(at, dual.unwrap_or(at));
            let (symbol, holds, stem) =
                match self.grammar().syntax().binders.contains(&connective.symbol) {
                    true => {
                        (Symbol::Binder(tag), Holds::Abstraction, literal_stem(&operator.display))
                    }
                    false => (Symbol::Connective(tag), Holds::One, symbol_stem(&operator.display)),
                };
            let constructor = Constructor {
                name: scope.fresh(format!("op_{stem}")),
                symbol: Some(symbol),
                arguments: vec![Slot { holds, base: Base::Type(FORMULA) }; connective.arity],
            };
            self.add_constructor(
                FORMULA,
                Some(Head::Symbol(connective.symbol.clone())),
                constructor,
            );
        }
    }

    /// The forms of a class, and what else it has.
    fn share_of(&self, class: Class) -> Share {
        let mut share = Share::default();
        for production in self.grammar().productions(class) {
            match &production.head {
                Head::Symbol(form) if form.starts_with(FORM) => {
                    share.places.insert(Place::Form(form.clone()));
                }
                Head::Name(_) => {
                    share
                        .leaves
                        .extend(self.stocks.iter().position(|&own| own == class).map(Base::Name));
                }
                _ => drop(share.leaves.insert(Base::Type(FORMULA))),
            }
        }
        share
    }

    /// Two forms have one type if some class has both, or both can stand in one place.
    fn shares(&self) -> Vec<Share> {
        let grammar = self.grammar();
        let mut shares: Vec<Share> = Vec::new();
        let mut unite = |place: Option<Place>, class: Class| {
            let mut new = self.share_of(class);
            new.places.extend(place);
            let meets = |old: &mut Share| !old.places.is_disjoint(&new.places);
            for old in shares.extract_if(.., meets).collect::<Vec<_>>() {
                new.places.extend(old.places);
                new.leaves.extend(old.leaves);
            }
            shares.extend((!new.places.is_empty()).then_some(new));
        };
        for class in grammar.classes() {
            unite(None, class);
            for production in grammar.productions(class) {
                let Head::Symbol(form) = &production.head else { continue };
                for (at, argument) in production.arguments.iter().enumerate() {
                    if form.starts_with(FORM) {
                        unite(Some(Place::Argument(form.clone(), at)), argument.1);
                    }
                }
            }
        }
        (0..self.calculus.zones().len())
            .for_each(|at| unite(Some(Place::Zone(at)), grammar.zone(at)));
        shares
    }

    fn add_structures(&mut self) {
        let (grammar, shares) = (self.grammar(), self.shares());
        let (mut bases, mut scope) = (BTreeMap::new(), Scope::default());
        let mut own_types = Vec::new();
        for share in &shares {
            let is_here = |&class: &Class| !self.share_of(class).places.is_disjoint(&share.places);
            let classes: Vec<Class> = grammar.classes().filter(is_here).collect();
            let base = match (classes.first(), Vec::from_iter(&share.leaves).as_slice()) {
                (None, []) => Base::Type(FORMULA),
                (None, [only]) => **only,
                (first, _) => {
                    let stem =
                        scope.fresh(class_stem(first.map_or("mixed", |&own| grammar.name(own))));
                    let name =
                        if stem == "sequent" { stem.clone() } else { format!("type_{stem}") };
                    let at = self.add_type(name, stem);
                    self.structures.extend(classes.into_iter().map(|class| (class, at)));
                    own_types.push((at, share));
                    Base::Type(at)
                }
            };
            bases.extend(share.places.iter().map(|place| (place.clone(), base)));
        }
        let slot = |place, holds| Slot { holds, base: bases[&place] };
        // The first tag is that of a row of zones.
        let mut tag = 1;
        for (at, share) in own_types {
            for &leaf in &share.leaves {
                let name = match leaf {
                    Base::Name(_) => format!("{}_as_{}", self.stem(leaf), self.types[at].stem),
                    _ => format!("as_{}", self.types[at].stem),
                };
                let arguments = vec![Slot::one(leaf)];
                self.add_constructor(at, None, Constructor { name, symbol: None, arguments });
            }
            for form in share.forms() {
                tag += 1;
                let words: Vec<String> = literals(form).map(literal_stem).collect();
                let words =
                    if words.is_empty() { self.types[at].stem.clone() } else { words.join("_") };
                let holds = grammar.arguments(form).unwrap_or_default().iter().enumerate();
                let constructor = Constructor {
                    name: scope.fresh(format!("form_{words}")),
                    symbol: Some(Symbol::Form(tag)),
                    arguments: holds
                        .map(|(at, &own)| slot(Place::Argument(form.clone(), at), own))
                        .collect(),
                };
                self.add_constructor(at, Some(Head::Symbol(form.clone())), constructor);
            }
        }
        let zones = self.calculus.zones().iter().enumerate();
        let arguments = zones.map(|(at, zone)| slot(Place::Zone(at), zone.holds())).collect();
        self.zones = self.add_type("zones".into(), "zones".into());
        let symbol = Some(Symbol::Form(1));
        self.add_constructor(
            self.zones,
            None,
            Constructor { name: "Zones".into(), symbol, arguments },
        );
    }

    /// What the names of the functions and lemmas about a type end in.
    pub(crate) fn stem(&self, base: Base) -> String {
        match base {
            Base::Number => "nat".into(),
            Base::Name(0) => "term".into(),
            Base::Name(stock) => {
                format!("name_{}", class_stem(self.grammar().name(self.stocks[stock])))
            }
            Base::Type(at) => self.types[at].stem.clone(),
        }
    }

    pub(crate) fn type_name(&self, slot: Slot) -> String {
        let base = match slot.base {
            Base::Type(at) => self.types[at].name.clone(),
            other => self.stem(other),
        };
        match slot.holds {
            _ if slot == Slot::COUNT => base,
            Holds::Multiset | Holds::List => format!("list {base}"),
            Holds::Optional => format!("option {base}"),
            _ => base,
        }
    }
}
