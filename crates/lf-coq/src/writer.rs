//! Formulas, sequents and claims as a reader of the Coq file sees them.

use crate::binding::{Occurrence, arity};
use crate::language::{ATOM, Base, FORMULA, Slot};
use crate::names::{Scope, binder};
use crate::syntax::{MEMBER, Syntax, applied, binders, bracketed, mapped};
use indexmap::IndexSet;
use lf_kernel::{Category, Claim, Formula, Head, Holds, Item, Sequent, Sort, Variable, View};
use lf_logic::Separator;
use rustc_hash::{FxHashMap, FxHashSet};

/// In a theorem, a subformula with a longer text is named by `let`. This bounds both the nesting
/// and the cost of shared parts.
pub(crate) const LONGEST_FORMULA: usize = 2_000;

/// The level of `::` in Coq's grammar.
const CONS: u8 = 60;

/// What stands in the hole of a layer.
pub(crate) const HOLE: &str = "hole";

/// The variables and letters of some sequents, by sort and then as they first occur.
pub(crate) fn bound_variables<'a>(sequents: impl Iterator<Item = &'a Sequent>) -> Vec<Variable> {
    let (mut found, mut seen) = (IndexSet::new(), FxHashSet::default());
    for item in sequents.flat_map(Sequent::items) {
        found.extend(item.collector());
        let mut pending = Vec::from_iter(item.term());
        while let Some(term) = pending.pop() {
            match term.view() {
                View::Leaf(variable, _) => drop(found.insert(variable)),
                _ if seen.insert(term) => pending.extend(term.parts().iter().rev()),
                _ => {}
            }
        }
    }
    let order = [Sort::Count, Sort::Context, Sort::Optional, Sort::Formula];
    let mut found: Vec<Variable> = found.into_iter().cloned().collect();
    found.sort_by_key(|own| {
        let sort = order.iter().position(|&sort| sort == own.sort).unwrap_or(order.len());
        (own.category() != Category::Hole, own.category() == Category::Name, sort)
    });
    found
}

/// The text of a term, and whether it is an infix and so needs brackets beside an operator.
#[derive(Clone)]
struct Written {
    text: String,
    base: Base,
    is_infix: bool,
    /// The level of its outermost notation.
    level: u8,
}

impl Written {
    fn plain(text: String, base: Base) -> Written {
        Written { text, base, is_infix: false, level: 0 }
    }
}

/// A variable of a rule or claim.
pub(crate) struct Parameter {
    pub variable: Variable,
    pub name: String,
    /// Its stock, if it is an eigenvariable. Then it is a number, and not any term.
    pub fresh_among: Option<usize>,
}

/// Writes the sequents of one rule or claim.
pub(crate) struct Writer<'a> {
    syntax: &'a Syntax<'a>,
    pub parameters: Vec<Parameter>,
    /// Each `let … in` that the texts so far rely on.
    pub definitions: Vec<String>,
    /// The type of what a gap stands for.
    pub gap: Base,
    scope: Scope,
    names: FxHashMap<Variable, Written>,
    longest: usize,
    written: FxHashMap<(Formula, usize), Written>,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(
        syntax: &'a Syntax<'a>,
        variables: Vec<Variable>,
        eigenvariables: &[Variable],
        longest: usize,
    ) -> Writer<'a> {
        let (parameters, definitions, scope, names, written) = Default::default();
        let gap = Base::Number;
        let mut writer =
            Writer { syntax, parameters, definitions, gap, scope, names, longest, written };
        writer.scope.fresh("h".into());
        for variable in variables {
            let name = writer.scope.fresh(binder(&variable));
            let base = syntax.language.slot(syntax.language.range(&variable)).base;
            let fresh_among = match base {
                Base::Name(stock) if eigenvariables.contains(&variable) => Some(stock),
                _ => None,
            };
            let text = if fresh_among == Some(0) { format!("Var {name}") } else { name.clone() };
            writer.names.insert(variable.clone(), Written::plain(text, base));
            match writer.is_constant(&variable) {
                true => writer
                    .definitions
                    .push(format!("let {name} := {} in", syntax.letter(&variable))),
                false => writer.parameters.push(Parameter { variable, name, fresh_among }),
            }
        }
        writer
    }

    fn is_constant(&self, variable: &Variable) -> bool {
        variable.sort == Sort::Letter && !self.syntax.generalises_letters()
    }

    fn slot(&self, variable: &Variable) -> Slot {
        self.syntax.language.slot(self.syntax.language.range(variable))
    }

    /// The parameters with their types.
    pub(crate) fn binders(&self) -> String {
        let typed = |own: &Parameter| {
            let slot = if own.fresh_among == Some(0) {
                Slot::one(Base::Number)
            } else {
                self.slot(&own.variable)
            };
            (own.name.clone(), self.syntax.language.type_name(slot))
        };
        binders(&self.parameters.iter().map(typed).collect::<Vec<_>>())
    }

    /// The value of a parameter, in the type of its class.
    pub(crate) fn value(&self, parameter: &Parameter) -> String {
        bracketed(self.names[&parameter.variable].text.clone())
    }

    /// That a parameter is in its class, unless its type says so.
    pub(crate) fn membership(&self, parameter: &Parameter) -> Option<String> {
        let language = &self.syntax.language;
        Some(applied(&language.predicate(language.range(&parameter.variable))?, [&parameter.name]))
    }

    /// The names of a stock that are free in the other parameters than this one.
    pub(crate) fn names_beside(&self, fresh: &Parameter, stock: usize) -> String {
        let others = self.parameters.iter().filter(|own| own.variable != fresh.variable);
        let names = |own: &Parameter| match own.fresh_among {
            Some(among) => (among == stock).then(|| format!("[{}]", own.name)),
            None => {
                let depth = arity(&own.variable).to_string();
                self.syntax.free_names(stock, self.slot(&own.variable), &depth, &own.name)
            }
        };
        concatenated(others.filter_map(names))
    }

    /// What a rule or claim asks of its parameters: their classes, and then freshness.
    pub(crate) fn conditions(&self) -> Vec<String> {
        let is_fresh = |own: &Parameter| {
            Some(format!(
                "~ In {} {}",
                own.name,
                bracketed(self.names_beside(own, own.fresh_among?))
            ))
        };
        let classes = self.parameters.iter().filter_map(|own| self.membership(own));
        classes.chain(self.parameters.iter().filter_map(is_fresh)).collect()
    }

    /// The conditions, the definitions and the sequents of a claim. Each sequent ends in its bound.
    pub(crate) fn implication(&mut self, claim: &Claim, [above, below]: [&str; 2]) -> Vec<String> {
        let mut sequents: Vec<_> =
            claim.premises.iter().map(|p| self.sequent(p) + above + " ->").collect();
        sequents.push(self.sequent(&claim.conclusion) + below);
        let conditions = self.conditions().into_iter().map(|own| own + " ->").collect::<Vec<_>>();
        let conditions = (!conditions.is_empty()).then(|| conditions.join(" "));
        conditions.into_iter().chain(self.definitions.clone()).chain(sequents).collect()
    }

    fn sequent(&mut self, sequent: &Sequent) -> String {
        let syntax = self.syntax;
        if let [zone] = &sequent.0[..]
            && let [Item::Formula(term)] = &zone[..]
            && let View::Form(form, parts) = term.view()
            && let Some((_, own)) = syntax.language.constructor(&Head::Symbol(form.clone()))
            && let Some(pattern) = syntax.judgement(&own.name)
        {
            let parts = own
                .arguments
                .iter()
                .zip(parts)
                .map(|(&slot, part)| self.argument(slot, part, 0).text);
            return format!("⟨ {} ⟩", pattern.on(&parts.collect::<Vec<_>>()));
        }
        syntax.frame(&self.zones(sequent))
    }

    pub(crate) fn zones(&mut self, sequent: &Sequent) -> Vec<String> {
        // Coq would read `A → B : Gamma` as a cast of `B`.
        let has_colon = self
            .syntax
            .logic
            .notation()
            .layout()
            .contains(&lf_logic::Slot::Separator(Separator::Colon));
        let zones = self.syntax.language.zone_slots().iter().zip(&sequent.0);
        let zone = |(&slot, items): (&Slot, &Vec<Item>)| match (slot.holds, &items[..]) {
            (Holds::One, [Item::Formula(term)]) => {
                let Written { text, level, .. } = self.within(slot.base, term, 0);
                if has_colon && level >= CONS { bracketed(text) } else { text }
            }
            _ => self.collection(slot, items),
        };
        zones.map(zone).collect()
    }

    fn argument(&mut self, slot: Slot, term: &Formula, depth: usize) -> Written {
        match (slot.holds, term.members()) {
            (_, Some(items)) => Written::plain(self.collection(slot, &items), slot.base),
            (Holds::Abstraction, _) => self.within(slot.base, &term.body(), depth + 1),
            _ => self.within(slot.base, term, depth),
        }
    }

    /// Nested to the right, like the list that the checker computes from the same items.
    fn collection(&mut self, slot: Slot, items: &[Item]) -> String {
        if slot.holds == Holds::Optional {
            return match items {
                [item @ Item::Formula(_)] => format!("Some {}", bracketed(self.item(slot, item))),
                [item] => self.item(slot, item),
                _ => "None".into(),
            };
        }
        let last_run =
            items.iter().rposition(|item| item.collector().is_some()).map_or(0, |at| at + 1);
        let mut parts: Vec<String> = items.iter().map(|item| self.item(slot, item)).collect();
        let members = parts.split_off(last_run);
        let end = parts.pop_if(|_| members.is_empty());
        let joined = |(part, item): (String, &Item)| match item {
            Item::Formula(term) if self.within(slot.base, term, 0).level >= CONS => {
                bracketed(part) + " :: "
            }
            Item::Formula(_) => part + " :: ",
            _ => part + " ++ ",
        };
        let start: String = parts.into_iter().zip(items).map(joined).collect();
        start + &end.unwrap_or_else(|| format!("[{}]", members.join("; ")))
    }

    fn item(&mut self, slot: Slot, item: &Item) -> String {
        let syntax = self.syntax;
        match item {
            Item::Formula(term) => self.within(slot.base, term, 0).text,
            Item::Copies { formula, count } => {
                format!(
                    "repeat {} {}",
                    bracketed(self.within(slot.base, formula, 0).text),
                    self.names[count].text
                )
            }
            Item::Context { prefix, variable } => {
                let Written { mut text, mut base, .. } = self.names[variable].clone();
                if variable.sort == Sort::Optional && slot.holds != Holds::Optional {
                    text = format!("members {text}");
                }
                let mut member = MEMBER.to_owned();
                let heads = prefix.iter().rev().map(|symbol| Head::Symbol(symbol.clone()));
                for (within, outer) in heads.filter_map(|head| syntax.language.constructor(&head)) {
                    member = applied(
                        &outer.name,
                        [bracketed(syntax.embedded(member, base, Base::Type(within)))],
                    );
                    base = Base::Type(within);
                }
                mapped(slot.holds, &syntax.embedded(member, base, slot.base), text)
            }
        }
    }

    /// A term under `depth` binders, as a value of a type.
    fn within(&mut self, base: Base, term: &Formula, depth: usize) -> Written {
        let key = (term.clone(), depth);
        let own = self.written.get(&key).cloned().unwrap_or_else(|| {
            let mut own = self.term(term, depth);
            if own.text.len() > self.longest {
                let name = self.scope.fresh(format!("part{}", self.definitions.len() + 1));
                self.definitions.push(format!("let {name} := {} in", own.text));
                own = Written::plain(name, own.base);
            }
            // Equal structures may have their multisets in different orders.
            if own.base == Base::Type(FORMULA) {
                self.written.insert(key, own.clone());
            }
            own
        });
        if own.base == base {
            own
        } else {
            Written::plain(self.syntax.embedded(own.text, own.base, base), base)
        }
    }

    pub(crate) fn text(&mut self, base: Base, term: &Formula) -> String {
        self.within(base, term, 0).text
    }

    fn terms<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Formula>,
        depth: usize,
    ) -> Vec<String> {
        terms.into_iter().map(|term| self.within(Base::Name(0), term, depth).text).collect()
    }

    fn term(&mut self, term: &Formula, depth: usize) -> Written {
        let language = &self.syntax.language;
        let index = |name: &Formula| {
            if let View::Bound(own) = name.view() { Some(own.into()) } else { None }
        };
        match term.view() {
            View::Leaf(letter, _) if self.is_constant(letter) => self.letter(term, &[], depth),
            View::Call(letter, terms) => self.letter(letter, terms, depth),
            View::Bound(index) => Written::plain(format!("Var {index}"), Base::Name(0)),
            View::Connective(symbol, parts) | View::Form(symbol, parts) => {
                self.compound(&Head::Symbol(symbol.clone()), parts, depth)
            }
            View::Fill(context, filler) => {
                let class = language.grammar().class_of(context);
                let base = language.base(class);
                let parts = [self.names[context].text.clone(), bracketed(self.text(base, filler))];
                Written::plain(applied(&language.plug(class), parts), base)
            }
            _ => match Occurrence::of(term, depth, index) {
                Some(own) => self.occurrence(&own, depth),
                None => Written::plain(HOLE.into(), self.gap),
            },
        }
    }

    /// A particular atom or name, or a predicate or function symbol on terms.
    fn letter(&mut self, letter: &Formula, terms: &[Formula], depth: usize) -> Written {
        let language = &self.syntax.language;
        let View::Leaf(letter, is_dual) = letter.view() else {
            return Written::plain(HOLE.into(), self.gap);
        };
        let Written { text: number, base, .. } = self.names[letter].clone();
        let list = format!("[{}]", self.terms(terms, depth).join("; "));
        match (base, language.constructor(&Head::Atom(letter.class().into(), is_dual))) {
            (Base::Name(0), _) if !terms.is_empty() => {
                Written::plain(format!("Fun {number} {list}"), base)
            }
            (Base::Name(0), _) if depth > 0 => {
                Written::plain(format!("Var ({depth} + {number})"), base)
            }
            (Base::Name(0), _) => Written::plain(format!("Var {number}"), base),
            (Base::Name(_), _) | (_, None) => Written::plain(number, base),
            (_, Some((_, atom))) => {
                let parts = [number, list].into_iter().take(atom.arguments.len());
                Written::plain(applied(&atom.name, parts), Base::Type(ATOM))
            }
        }
    }

    fn occurrence(&mut self, own: &Occurrence, depth: usize) -> Written {
        let Written { mut text, base, .. } = self.names[own.variable].clone();
        if own.is_bare() && !own.is_dual {
            return Written::plain(text, base);
        } else if base == Base::Name(0) {
            return Written::plain(
                format!("subst_term (shift {}) {}", own.rest, bracketed(text)),
                base,
            );
        }
        text = bracketed(self.syntax.embedded(text, base, Base::Type(FORMULA)));
        text = match (&self.terms(own.terms.iter().copied(), depth)[..], own.rest) {
            ([], 0) => text,
            ([term], 0) => format!("{text}.[{term}]"),
            (terms, rest) => format!("instance [{}] {rest} {text}", terms.join("; ")),
        };
        if own.is_dual {
            text = format!("dual {}", if own.is_bare() { text } else { format!("({text})") });
        }
        Written::plain(text, Base::Type(FORMULA))
    }

    fn compound(&mut self, head: &Head, parts: &[Formula], depth: usize) -> Written {
        let syntax = self.syntax;
        let Some((within, constructor)) = syntax.language.constructor(head) else {
            return Written::plain(HOLE.into(), self.gap);
        };
        let operator = syntax.operators.get(&constructor.name);
        let is_enclosed = syntax.patterns.contains_key(&constructor.name);
        let level = operator.map_or(0, |own| own.level);
        let operand = |(&slot, part)| match self.argument(slot, part, depth) {
            own if is_enclosed || operator.is_some() && !own.is_infix && own.level <= level => {
                own.text
            }
            Written { text, .. } => bracketed(text),
        };
        let arguments: Vec<String> = constructor.arguments.iter().zip(parts).map(operand).collect();
        let (text, is_infix) =
            (syntax.built(&constructor.name, &arguments), operator.is_some() && parts.len() == 2);
        Written { text, base: Base::Type(within), is_infix, level }
    }
}

/// Lists, one after the other.
pub(crate) fn concatenated(lists: impl Iterator<Item = String>) -> String {
    lists.reduce(|left, right| format!("{left} ++ {right}")).unwrap_or_else(|| "[]".into())
}

impl<'a> Syntax<'a> {
    /// A rule as the binders and the type of a constructor.
    pub(crate) fn rule(&'a self, rule: &Claim) -> String {
        let eigenvariables = self.calculus().eigenvariables(&rule.name);
        let mut writer =
            Writer::new(self, bound_variables(rule.sequents()), eigenvariables, usize::MAX);
        let body = writer.implication(rule, ["≤ h", "≤ S h"]).join("\n    ");
        format!("(h : nat){} :\n    {body}", writer.binders())
    }

    /// A claim as a proposition. Each line but the first starts with `indent`.
    pub(crate) fn claim(
        &'a self,
        claim: &Claim,
        eigenvariables: &[Variable],
        indent: &str,
    ) -> String {
        let mut writer =
            Writer::new(self, bound_variables(claim.sequents()), eigenvariables, LONGEST_FORMULA);
        let (height, bound) =
            if claim.height_preserving { (" (h : nat)", "≤ h") } else { ("", "") };
        let mut lines = writer.implication(claim, [bound; 2]);
        if !(height.is_empty() && writer.parameters.is_empty()) {
            lines.insert(0, format!("forall{height}{},", writer.binders()));
        }
        lines.join(&format!("\n{indent}"))
    }
}
