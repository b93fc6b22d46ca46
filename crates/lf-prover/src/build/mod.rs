//! Fills a sketch out to a derivation in the user's calculus.

mod chains;
mod contexts;
mod defer;
mod lines;
mod structural;

use crate::bag;
use crate::budget::Halt;
use crate::sets::SetSearch;
use crate::sketch::{SketchId, Workspace};
use crate::terms::Member;
use crate::theory::Change;
use defer::Deferral;
use lf_kernel::{Item, Step};
use lines::{Application, Lines};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use web_time::Instant;

/// The most lines of a derivation in the plain style.
const PLAIN_LINES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// Rules alone, with every member carried along, as in a textbook.
    Plain,
    /// With lemmas too. Idle members are weakened away, so that a subproof is written once.
    Shared,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The sketch needs a weakening or contraction that this style does not have.
    Stuck,
    Halt(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halt(halt)
    }
}

/// Which search a sketch comes from.
pub(crate) enum Source<'a> {
    Multisets,
    /// Where the derivation loses a member that it cannot contract, this is asked for another way.
    Sets(&'a mut SetSearch),
    /// The same, and the steps are reordered so that they need fewer contractions.
    Reordered(&'a mut SetSearch),
}

/// The derivation of `goal` that a sketch outlines.
pub(crate) fn build(
    space: &mut Workspace,
    source: &mut Source,
    style: Style,
    mut sketch: SketchId,
    goal: &[Member],
) -> Result<Vec<Step>, Failure> {
    let (sets, mut deferral) = match source {
        Source::Multisets => (None, None),
        Source::Sets(sets) => (Some(&mut **sets), None),
        Source::Reordered(sets) => (Some(&mut **sets), Some(Deferral::default())),
    };
    if let Some(deferral) = &mut deferral {
        sketch = deferral.reorder(space, sketch)?;
    }
    let mut uses = count_uses(space, sketch);
    if style == Style::Plain && uses.len() > 4 * PLAIN_LINES {
        return Err(Failure::Stuck);
    } else if style == Style::Shared && sets.is_some() {
        let balanced = chains::balance(space, sketch, &uses)?;
        if balanced != sketch {
            (sketch, uses) = (balanced, count_uses(space, balanced));
        }
    }
    let (lines, retried, start) = (Lines::default(), FxHashSet::default(), Instant::now());
    let mut builder =
        Builder { space, sets, deferral, style, uses, lines, retried, start, visits: 0, bytes: 0 };
    let last = builder.derive(sketch, goal.to_vec());
    let Builder { space, lines, bytes, .. } = builder;
    space.budget.release(bytes);
    let steps = lines.into_steps(space, last?, goal)?;
    // The kernel cannot be interrupted, and its time is in proportion to the time spent here.
    space.budget.reserve(start.elapsed() / 2)?;
    Ok(steps)
}

fn count_uses(space: &Workspace, root: SketchId) -> FxHashMap<SketchId, u32> {
    let (mut uses, mut pending) = (FxHashMap::default(), vec![root]);
    while let Some(sketch) = pending.pop() {
        let count = uses.entry(sketch).or_insert(0);
        *count += 1;
        if *count == 1 {
            pending.extend(&space.sketch(sketch).premises);
        }
    }
    uses
}

struct Builder<'a, 'b> {
    space: &'a mut Workspace<'b>,
    sets: Option<&'a mut SetSearch>,
    deferral: Option<Deferral>,
    style: Style,
    uses: FxHashMap<SketchId, u32>,
    lines: Lines,
    /// The sequents that were searched for again. To meet one before it is derived is a loop.
    retried: FxHashSet<Vec<Member>>,
    start: Instant,
    visits: usize,
    bytes: usize,
}

impl Builder<'_, '_> {
    fn derive(&mut self, mut id: SketchId, mut sequent: Vec<Member>) -> Result<usize, Failure> {
        let sorted = bag::sorted(sequent.iter().copied());
        if let Some(line) = self.lines.find(&sorted) {
            return Ok(line);
        }
        if !bag::includes(&sorted, &self.space.sketch(id).core) {
            id = self.retry(&sorted)?;
        }
        if self.deferral.is_some() {
            id = defer::invert_first(self.space, id, &sorted).unwrap_or(id);
        }
        let mut chain = Vec::new();
        let idle = self.idle(id, &sorted);
        let mut line = if idle.is_empty() {
            self.apply(id, sequent, &sorted, &mut chain)?
        } else {
            self.climb(Change::Weakening, idle, &mut sequent, &mut chain)?;
            self.derive(id, sequent)?
        };
        while let Some((sequent, application)) = chain.pop() {
            line = self.lines.add(sequent, application, smallvec![line]);
        }
        Ok(line)
    }

    /// Pays for a line, and for the step that it will become.
    fn account(&mut self, members: usize) -> Result<(), Failure> {
        self.visits += 1;
        if self.style == Style::Plain && self.visits > PLAIN_LINES {
            return Err(Failure::Stuck);
        }
        if self.visits.is_multiple_of(256) {
            self.space.budget.reserve(self.start.elapsed() / 2)?;
        }
        let bytes = 1200 + 2 * (size_of::<Item>() + 8) * members;
        self.space.budget.allocate(bytes);
        self.bytes += bytes;
        Ok(self.space.budget.spend(100 + 10 * members)?)
    }

    fn retry(&mut self, sorted: &[Member]) -> Result<SketchId, Failure> {
        let is_new = self.retried.insert(sorted.to_vec());
        let sets = self.sets.as_mut().filter(|_| is_new).ok_or(Failure::Stuck)?;
        let sketch = sets.decide(self.space, sorted)?.ok_or(Failure::Stuck)?;
        match &mut self.deferral {
            Some(deferral) => Ok(deferral.reorder(self.space, sketch)?),
            None => Ok(sketch),
        }
    }

    /// The members to weaken away before a sketch, so that it is shared or its sequents are short.
    fn idle(&self, id: SketchId, sorted: &[Member]) -> Vec<Member> {
        let sketch = self.space.sketch(id);
        let is_shared = self.uses.get(&id).is_none_or(|&uses| uses > 1);
        let is_crowded = sorted.len() > 2 * sketch.core.len() + 8;
        if self.style == Style::Plain || sketch.premises.is_empty() || !(is_shared || is_crowded) {
            return Vec::new();
        }
        let mut idle = bag::minus(sorted, &sketch.core);
        idle.retain(|&m| {
            structural::ways(self.space, self.style, Change::Weakening, m).next().is_some()
        });
        idle
    }

    /// Applies the last rule of a sketch, after the structural steps that it adds to `chain`.
    fn apply(
        &mut self,
        id: SketchId,
        mut sequent: Vec<Member>,
        sorted: &[Member],
        chain: &mut Vec<(Vec<Member>, Application)>,
    ) -> Result<usize, Failure> {
        let sketch = self.space.sketch(id).clone();
        let schema = &self.space.theory.schemas[sketch.schema];
        if self.style == Style::Plain && !schema.is_rule() {
            return Err(Failure::Stuck);
        }
        self.account(sorted.len())?;
        let application = contexts::deal(self.space, self.style, &sketch, (&sequent, sorted));
        let Application { bindings, contexts, .. } = &application;
        let concluded =
            bag::sorted(schema.conclusion.instance(&mut self.space.terms, bindings, contexts));
        self.climb(Change::Weakening, bag::minus(sorted, &concluded), &mut sequent, chain)?;
        self.climb(Change::Contraction, bag::minus(&concluded, sorted), &mut sequent, chain)?;
        let mut premises = SmallVec::new();
        for (premise, &above) in schema.premises.iter().zip(&sketch.premises) {
            let premise = premise.instance(&mut self.space.terms, bindings, contexts);
            premises.push(self.derive(above, premise)?);
        }
        Ok(self.lines.add(sequent, application, premises))
    }

    fn climb(
        &mut self,
        change: Change,
        mut members: Vec<Member>,
        sequent: &mut Vec<Member>,
        chain: &mut Vec<(Vec<Member>, Application)>,
    ) -> Result<(), Failure> {
        while !members.is_empty() {
            self.account(sequent.len())?;
            let step = structural::climb(self.space, self.style, change, &mut members, sequent);
            let (application, above) = step.ok_or(Failure::Stuck)?;
            chain.push((std::mem::replace(sequent, above), application));
        }
        Ok(())
    }
}
