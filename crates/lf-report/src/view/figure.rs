//! Derivations cut into trees that fit a page.

use super::naming::Naming;
use super::{Abbreviator, Span, Text, Widths, counted, listed, text};
use indexmap::IndexSet;
use lf_kernel::{Calculus, Formula, Name, Reason, Rule, Sequent, Step, Substitution};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// How much a medium can show at once. Widths are in characters.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// A wider tree is split into parts.
    pub(crate) width: usize,
    /// So is a higher one.
    pub(crate) height: usize,
    /// A wider sequent in a derivation of a goal is abbreviated.
    pub(crate) sequent: usize,
    /// Steps past this number, counted from the goal, are left out.
    pub(crate) steps: usize,
    /// A run of weakenings and contractions is one line.
    pub(crate) joins_runs: bool,
}

impl Limits {
    /// For a printed page.
    pub const PAGE: Limits =
        Limits { width: 135, height: 16, sequent: 64, steps: 1500, joins_runs: true };
    /// For the narrower text of a paper.
    pub const PAPER: Limits = Limits { width: 100, sequent: 48, ..Limits::PAGE };
    /// For a window that scrolls.
    pub const WINDOW: Limits =
        Limits { width: 220, height: 24, sequent: 120, steps: 2000, joins_runs: true };
    /// For a terminal, where a wide tree becomes an outline and needs no parts.
    pub(crate) const TERMINAL: Limits =
        Limits { width: usize::MAX, height: 24, sequent: 90, steps: 400, joins_runs: true };
    pub(crate) const TERMINAL_IN_FULL: Limits =
        Limits { steps: 200_000, joins_runs: false, ..Limits::TERMINAL };
    /// For scripts, which get every sequent and step as it is.
    pub(crate) const NONE: Limits =
        Limits { sequent: u32::MAX as usize, joins_runs: false, ..Limits::TERMINAL };

    /// An abbreviation would hide the shape of a schema, so it is the last resort there.
    pub(crate) fn for_schemas(&self) -> Limits {
        Limits { sequent: self.sequent.saturating_mul(3), ..*self }
    }
}

/// A sequent and what stands above it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tree {
    /// What is derived.
    pub sequent: Sequent,
    /// A bound on its height, such as `n+1`, where that matters.
    pub height: Option<String>,
    /// Why it holds.
    pub inference: Inference,
    /// What stands after the label: a side condition such as `(y fresh)`, or the `[t/y]` of a
    /// substitution.
    pub condition: Option<Text>,
    /// The trees above the line.
    pub premises: Vec<Tree>,
}

/// What justifies a sequent in a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inference {
    /// It has a derivation by assumption. There is no line above it.
    Given,
    /// A rule of the calculus.
    Rule(Name),
    /// A lemma that was proved or assumed before, or a run of weakenings and contractions whose names
    /// are joined by commas.
    Lemma(Name),
    /// The induction hypothesis for this claim.
    Hypothesis(Name),
    /// Lemma H: a derivation of height `n` is one of height `n+1`.
    Lift,
    /// The claim under discussion.
    Claim(Name),
    /// The claim under discussion, in an instance where it is false.
    Fails(Name),
    /// Nothing: this is the goal that remains.
    Open,
    /// The part of the figure with this number.
    Part(usize),
    /// Steps that are left out.
    Omitted,
}

/// A derivation, or the transformation of one into another.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Figure {
    /// One tree, or the given tree and the new one.
    pub trees: Vec<Tree>,
    /// The subtrees that are shared or did not fit. The first has the number 1.
    pub parts: Vec<Tree>,
    /// An equation for each abbreviation in the trees.
    pub definitions: Vec<Text>,
    /// Says what is left out, if anything is.
    pub omission: Option<Text>,
}

/// A step of a derivation whose steps may be shared. Its premises come before it.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) sequent: Sequent,
    pub(crate) height: Option<String>,
    pub(crate) inference: Inference,
    pub(crate) condition: Option<Text>,
    pub(crate) premises: Vec<usize>,
}

impl Line {
    pub(super) fn rename(&mut self, naming: &Naming) {
        self.sequent = naming.sequent(&self.sequent);
        for span in self.condition.iter_mut().flat_map(|condition| &mut condition.0) {
            if let Span::Items(items) = span {
                *items = naming.items(items);
            }
        }
    }
}

/// The names that an instance of a rule has for its eigenvariables.
pub(super) fn eigenvalues(
    calculus: &Calculus,
    rule: &str,
    instance: &Substitution,
) -> Vec<Formula> {
    let names = calculus.eigenvariables(rule).iter();
    names.map(|name| instance.formula(calculus, &name.clone().into())).collect()
}

pub(super) fn fresh_condition(names: Vec<Formula>) -> Option<Text> {
    (!names.is_empty()).then(|| text!["(", listed(&names), " fresh)"])
}

/// The lines of a figure, before it is laid out.
#[derive(Default)]
pub(crate) struct Sketch {
    pub(crate) lines: Vec<Line>,
    omitted: usize,
}

/// A shared subtree of at most this many lines is repeated, which reads better than a name.
const REPEATED_LINES: usize = 3;

impl Sketch {
    pub(crate) fn add(
        &mut self,
        sequent: &Sequent,
        inference: Inference,
        premises: Vec<usize>,
    ) -> usize {
        let sequent = sequent.clone();
        self.lines.push(Line { sequent, height: None, inference, condition: None, premises });
        self.lines.len() - 1
    }

    /// Adds a step with the side condition of its rule.
    pub(crate) fn add_step(
        &mut self,
        calculus: &Calculus,
        step: &Step,
        inference: Inference,
        premises: Vec<usize>,
    ) -> usize {
        let line = self.add(&step.sequent, inference, premises);
        if let Reason::Rule(rule) = &step.reason {
            self.lines[line].condition =
                fresh_condition(eigenvalues(calculus, rule, &step.instance));
        }
        line
    }

    /// Adds those steps of a checked derivation that are nearest to its end, and returns the last.
    pub(crate) fn add_steps(
        &mut self,
        calculus: &Calculus,
        steps: &[Step],
        limits: &Limits,
    ) -> Option<usize> {
        let last = steps.len().checked_sub(1)?;
        let mut shown = BTreeSet::from([last]);
        let mut frontier = VecDeque::from([last]);
        while shown.len() < limits.steps {
            let Some(at) = frontier.pop_front() else { break };
            frontier.extend(steps[at].premises.iter().filter(|&&premise| shown.insert(premise)));
        }
        let frontier: BTreeSet<usize> = frontier.into_iter().collect();
        self.omitted += steps.len() - shown.len();
        let mut line_of = BTreeMap::new();
        for at in shown {
            let Step { sequent, reason, premises, .. } = &steps[at];
            let above: Option<Vec<usize>> =
                premises.iter().map(|premise| line_of.get(premise).copied()).collect();
            let inference = match reason {
                Reason::Fact(_) => Inference::Given,
                Reason::Rule(name) => Inference::Rule(name.clone()),
                Reason::Lemma(name) => Inference::Lemma(name.clone()),
            };
            let line = match above.filter(|above| above.is_empty() || !frontier.contains(&at)) {
                Some(above) => self.add_step(calculus, &steps[at], inference, above),
                None => self.add(sequent, Inference::Omitted, Vec::new()),
            };
            line_of.insert(at, line);
        }
        line_of.get(&last).copied()
    }

    /// Lays out the trees that end in `roots`, with names for long formulas and contexts.
    pub(crate) fn figure(mut self, roots: &[usize], limits: &Limits) -> Figure {
        let (definitions, undefined) = Abbreviator::shorten_lines(&mut self.lines, limits);
        let steps = (self.omitted > 0).then(|| counted(self.omitted, "step"));
        let names = (undefined > 0).then(|| counted(undefined, "abbreviation"));
        let omitted: Vec<String> = steps.into_iter().chain(names).collect();
        let omission = (!omitted.is_empty()).then(|| {
            let words =
                format!("Not shown: {}. The JSON output has it all.", omitted.join(" and "));
            text![Span::Words(words)]
        });
        Figure { definitions, omission, ..self.split(roots, limits) }
    }

    fn split(self, roots: &[usize], limits: &Limits) -> Figure {
        let mut builder = Builder {
            lines: &self.lines,
            is_part: self.choose_parts(limits),
            parts: IndexSet::new(),
        };
        let trees = roots.iter().map(|&root| builder.tree(root)).collect();
        let mut parts = Vec::new();
        while let Some(&next) = builder.parts.get_index(parts.len()) {
            parts.push(builder.tree(next));
        }
        Figure { trees, parts, ..Figure::default() }
    }

    fn choose_parts(&self, limits: &Limits) -> Vec<bool> {
        let mut uses = vec![0_usize; self.lines.len()];
        self.lines.iter().flat_map(|line| &line.premises).for_each(|&at| uses[at] += 1);
        let mut widths = Widths::default();
        let mut is_part = vec![false; self.lines.len()];
        // For each line, the room that it takes when it is drawn, and when it is only named.
        let mut rooms: Vec<[Room; 2]> = Vec::with_capacity(self.lines.len());
        for (at, line) in self.lines.iter().enumerate() {
            let named = Room { width: widths.sequent(&line.sequent), height: 1, lines: 1 };
            let room = loop {
                let above = |&at: &usize| rooms[at][usize::from(is_part[at])];
                let room = named.below(line, line.premises.iter().map(above));
                let drawn = line.premises.iter().filter(|&&at| !is_part[at]);
                let cut = if room.height > limits.height {
                    drawn.max_by_key(|&&at| rooms[at][0].height)
                } else if room.width > limits.width {
                    let saving = |at: usize| rooms[at][0].width - rooms[at][1].width;
                    let worthwhile = drawn.filter(|&&at| rooms[at][0].lines > 1 && saving(at) > 12);
                    worthwhile.max_by_key(|&&at| saving(at))
                } else {
                    None
                };
                match cut {
                    Some(&at) => is_part[at] = true,
                    None => break room,
                }
            };
            is_part[at] = uses[at] > 1 && room.lines > REPEATED_LINES;
            rooms.push([room, named]);
        }
        is_part
    }
}

#[derive(Clone, Copy)]
struct Room {
    width: usize,
    height: usize,
    lines: usize,
}

impl Room {
    fn below(self, line: &Line, above: impl Iterator<Item = Room>) -> Room {
        let condition = if line.condition.is_some() { "(y fresh)".len() } else { 0 };
        let label = match &line.inference {
            Inference::Rule(name) | Inference::Lemma(name) | Inference::Hypothesis(name) => {
                name.len().min(20) + condition
            }
            _ => 0,
        };
        let mut room = Room { width: 0, height: 1, lines: 1 };
        for premise in above {
            room.width = room.width.saturating_add(premise.width).saturating_add(3);
            room.height = room.height.max(premise.height + 1);
            room.lines += premise.lines;
        }
        Room { width: room.width.saturating_sub(3).max(self.width.saturating_add(label)), ..room }
    }
}

struct Builder<'a> {
    lines: &'a [Line],
    is_part: Vec<bool>,
    /// The lines that have a number so far.
    parts: IndexSet<usize>,
}

impl Builder<'_> {
    fn tree(&mut self, at: usize) -> Tree {
        let line = &self.lines[at];
        let premises = line.premises.iter().map(|&premise| self.premise(premise)).collect();
        let (sequent, height) = (line.sequent.clone(), line.height.clone());
        let (inference, condition) = (line.inference.clone(), line.condition.clone());
        Tree { sequent, height, inference, condition, premises }
    }

    fn premise(&mut self, at: usize) -> Tree {
        if !self.is_part[at] {
            return self.tree(at);
        }
        let number = 1 + self.parts.insert_full(at).0;
        let Line { sequent, height, .. } = self.lines[at].clone();
        Tree {
            sequent,
            height,
            inference: Inference::Part(number),
            condition: None,
            premises: Vec::new(),
        }
    }
}

impl Figure {
    /// Whether the trees are all that there is to it.
    pub fn is_plain(&self) -> bool {
        self.parts.is_empty() && self.definitions.is_empty() && self.omission.is_none()
    }

    /// The rules of a calculus, with their side conditions.
    pub fn of_rules(calculus: &Calculus, limits: &Limits) -> Vec<Figure> {
        let figure = |rule: &Rule| {
            let mut figure = Figure::of_rule(rule, limits);
            let fresh =
                fresh_condition(eigenvalues(calculus, &rule.name, &Substitution::default()));
            figure.trees.iter_mut().for_each(|tree| tree.condition.clone_from(&fresh));
            figure
        };
        calculus.rules().iter().map(figure).collect()
    }

    /// A rule, without its side condition.
    pub fn of_rule(rule: &Rule, limits: &Limits) -> Figure {
        Figure::schema(&rule.premises, &rule.conclusion, Inference::Rule(rule.name.clone()), limits)
    }

    pub(crate) fn schema(
        premises: &[Sequent],
        conclusion: &Sequent,
        inference: Inference,
        limits: &Limits,
    ) -> Figure {
        let mut sketch = Sketch::default();
        let above = premises.iter().map(|given| sketch.add(given, Inference::Given, Vec::new()));
        let above = above.collect();
        let root = sketch.add(conclusion, inference, above);
        sketch.figure(&[root], &limits.for_schemas())
    }
}
