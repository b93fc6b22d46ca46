//! A context with a hole, as a list of layers.

use super::{Constructor, Hole, Language, Row, Symbol, Type};
use crate::names::class_stem;
use lf_kernel::{Category, Class, Formula, Item, Name, Variable, View};
use std::collections::BTreeSet;

/// A node on the way to a hole.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Top {
    Form(Name),
    Multiset,
    List,
}

/// Such a node, with its other parts. Those of a collection are collections themselves.
pub(crate) struct Frame {
    pub top: Top,
    pub before: Vec<Formula>,
    pub after: Vec<Formula>,
}

impl Frame {
    /// The top of a term with a gap, and the part that has the gap.
    pub(crate) fn of(term: &Formula) -> Option<(Frame, &Formula)> {
        let parts = term.parts();
        let at = parts.iter().position(has_gap)?;
        let [before, after] = [&parts[..at], &parts[at + 1..]];
        let items = |parts: &[Formula]| parts.iter().map(Item::from_member).collect::<Vec<_>>();
        let (top, before, after) = match term.view() {
            View::Form(form, _) => (Top::Form(form.clone()), before.to_vec(), after.to_vec()),
            View::Multiset(_) => (
                Top::Multiset,
                vec![Formula::multiset(&items(&[before, after].concat()))],
                Vec::new(),
            ),
            View::List(_) => {
                (Top::List, vec![Formula::list(&items(before))], vec![Formula::list(&items(after))])
            }
            _ => return None,
        };
        Some((Frame { top, before, after }, &parts[at]))
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = &Formula> {
        self.before.iter().chain(&self.after)
    }
}

fn has_gap(term: &Formula) -> bool {
    matches!(term.view(), View::Gap) || term.parts().iter().any(has_gap)
}

/// The most general layer of one kind.
pub(crate) struct Layer {
    /// Its position among the layers of all classes.
    pub number: usize,
    pub term: Formula,
    pub frames: Vec<Frame>,
    /// One for each part of a frame.
    pub variables: Vec<Variable>,
}

impl Layer {
    fn new(number: usize, term: Formula) -> Layer {
        let (mut frames, mut inner) = (Vec::new(), &term);
        while let Some((frame, next)) = Frame::of(inner) {
            frames.push(frame);
            inner = next;
        }
        let variables = frames.iter().flat_map(Frame::parts).flat_map(|part| {
            let mut own = BTreeSet::new();
            part.collect_variables(&mut own);
            own
        });
        Layer { number, variables: variables.collect(), frames, term }
    }

    /// Whether these frames lead the same way.
    pub(crate) fn is_along(&self, frames: &[Frame]) -> bool {
        let way = |frame: &Frame| (frame.top.clone(), frame.before.len());
        self.frames.iter().map(way).eq(frames.iter().map(way))
    }
}

impl Language<'_> {
    pub(super) fn add_holes(&mut self) {
        let grammar = self.grammar();
        let letters =
            grammar.syntax().letters.iter().filter(|own| own.category() == Category::Hole);
        for class in letters.map(|own| grammar.class_of(own)).collect::<BTreeSet<Class>>() {
            let mut count = 0;
            let mut fresh = |like: Variable| {
                count += 1;
                like.renamed(format!("x{count}"))
            };
            let first = self.holes.iter().map(|hole| hole.layers.len()).sum();
            let terms = grammar.layers(class, &[Formula::gap()], &mut fresh);
            let layers: Vec<Layer> =
                (first..).zip(terms).map(|(at, own)| Layer::new(at, own)).collect();
            let name = format!("layer_{}", class_stem(grammar.name(class)));
            let ranges = |layer: &Layer| {
                layer.variables.iter().map(|own| self.range(own)).collect::<Vec<_>>()
            };
            let constructor = |(at, layer): (usize, &Layer)| Constructor {
                name: format!("{name}_{at}"),
                symbol: Some(Symbol::Layer(layer.number)),
                arguments: ranges(layer).into_iter().map(|range| self.slot(range)).collect(),
            };
            let constructors = (1..).zip(&layers).map(constructor).collect();
            let productions =
                layers.iter().map(|own| (Symbol::Layer(own.number), ranges(own))).collect();
            let within = self.types.len();
            self.types.push(Type { stem: name.clone(), name, constructors });
            self.holes.push(Hole { class, row: self.rows.len(), layers });
            self.rows.push(Row {
                class: None,
                within,
                predicate: None,
                productions,
                embedded: None,
            });
        }
    }

    /// The function that puts something in the hole of a context.
    pub(crate) fn plug(&self, class: Class) -> String {
        format!("plug_{}", class_stem(self.grammar().name(class)))
    }
}
