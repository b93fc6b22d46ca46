//! Reorders a sketch for a calculus in which only some members can be contracted.
//!
//! The search over sets produces a member once and uses it freely. Here each step that produces
//! one that cannot be contracted is moved up to the steps that consume it, and repeated for each.

use super::Style;
use super::structural::ways;
use crate::bag;
use crate::budget::Halt;
use crate::sketch::{Sketch, SketchId, Workspace};
use crate::terms::Member;
use crate::theory::Change;
use rustc_hash::FxHashMap;

/// The sketches that are already reordered.
#[derive(Default)]
pub(super) struct Deferral(FxHashMap<SketchId, SketchId>);

/// A step that adds one member to the sequent, and whose other premises have goals of their own.
struct Producer {
    sketch: Sketch,
    premise: usize,
    product: Member,
    /// What the step and its other premises use.
    inputs: Vec<Member>,
    moved: FxHashMap<SketchId, SketchId>,
}

fn is_counted(space: &Workspace, member: Member) -> bool {
    ways(space, Style::Shared, Change::Contraction, member).next().is_none()
}

impl Deferral {
    pub(super) fn reorder(
        &mut self,
        space: &mut Workspace,
        id: SketchId,
    ) -> Result<SketchId, Halt> {
        if let Some(&done) = self.0.get(&id) {
            return Ok(done);
        }
        let mut sketch = space.sketch(id).clone();
        space.budget.spend(50 + sketch.core.len())?;
        for premise in &mut sketch.premises {
            *premise = self.reorder(space, *premise)?;
        }
        let done = match Producer::of(space, &sketch) {
            Some(mut producer) => producer.move_into(space, sketch.premises[producer.premise])?,
            None => space.add(sketch),
        };
        self.0.insert(id, done);
        Ok(done)
    }
}

impl Producer {
    fn of(space: &mut Workspace, sketch: &Sketch) -> Option<Producer> {
        let theory = space.theory;
        let schema = &theory.schemas[sketch.schema];
        let principal = schema.conclusion.formulas(&mut space.terms, &sketch.bindings);
        let (mut inputs, mut products) = (principal.clone(), Vec::new());
        for (at, premise) in schema.premises.iter().enumerate() {
            let added = premise.formulas(&mut space.terms, &sketch.bindings);
            if !schema.keeps_context(premise, theory.zones()) {
                return None;
            } else if added.iter().any(|&member| theory.is_single(&space.terms, member)) {
                inputs = bag::union(
                    &inputs,
                    &bag::minus(&space.sketch(sketch.premises[at]).core, &added),
                );
            } else {
                products.push((at, bag::minus(&added, &principal)));
            }
        }
        let [(premise, ref added)] = products[..] else { return None };
        let [product] = added[..] else { return None };
        let moved = FxHashMap::default();
        is_counted(space, product).then(|| Producer {
            sketch: sketch.clone(),
            premise,
            product,
            inputs,
            moved,
        })
    }

    /// The sketch with this step wherever it consumes the product.
    fn move_into(&mut self, space: &mut Workspace, id: SketchId) -> Result<SketchId, Halt> {
        if let Some(&moved) = self.moved.get(&id) {
            return Ok(moved);
        }
        let mut sketch = space.sketch(id).clone();
        space.budget.spend(50 + sketch.core.len())?;
        let schema = &space.theory.schemas[sketch.schema];
        let product = [self.product];
        let mut is_consumed =
            schema.conclusion.formulas(&mut space.terms, &sketch.bindings).contains(&self.product);
        for (form, premise) in schema.premises.iter().zip(&mut sketch.premises) {
            let is_own = form.formulas(&mut space.terms, &sketch.bindings).contains(&self.product);
            if !is_own && bag::includes(&space.sketch(*premise).core, &product) {
                if schema.keeps_context(form, space.theory.zones()) {
                    *premise = self.move_into(space, *premise)?;
                } else {
                    is_consumed = true;
                }
            }
        }
        let core = bag::union(&bag::minus(&sketch.core, &product), &self.inputs);
        sketch.core = if is_consumed { bag::union(&core, &product) } else { core.clone() }.into();
        let mut moved = space.add(sketch);
        if is_consumed {
            let mut below = Sketch { core: core.into(), ..self.sketch.clone() };
            below.premises[self.premise] = moved;
            moved = space.add(below);
        }
        self.moved.insert(id, moved);
        Ok(moved)
    }
}

/// Puts an invertible rule below a sketch, on a member of `sequent` that cannot be contracted.
/// Its parts may be ones that can, and that can be weakened away if they are idle.
pub(super) fn invert_first(
    space: &mut Workspace,
    id: SketchId,
    sequent: &[Member],
) -> Option<SketchId> {
    let (theory, above) = (space.theory, space.sketch(id).clone());
    let consumed =
        theory.schemas[above.schema].conclusion.formulas(&mut space.terms, &above.bindings);
    let mut members = bag::minus(sequent, &consumed);
    members.retain(|&member| !theory.is_single(&space.terms, member) && is_counted(space, member));
    for member in members {
        for (at, inversions) in theory.inversions.iter().enumerate() {
            let schema = &theory.schemas[at];
            let is_eager = !inversions.is_empty()
                && inversions.iter().all(Option::is_some)
                && schema.is_determined()
                && schema.is_linear()
                && schema
                    .premises
                    .iter()
                    .all(|premise| schema.keeps_context(premise, theory.zones()));
            let Some(bindings) =
                is_eager.then(|| schema.bind_sole(&mut space.terms, member)).flatten()
            else {
                continue;
            };
            let parts: Vec<_> = schema
                .premises
                .iter()
                .flat_map(|p| p.formulas(&mut space.terms, &bindings))
                .collect();
            let size = |member| space.terms.size(space.terms.term(member));
            if parts
                .iter()
                .all(|&part| size(part) < size(member) && !theory.is_single(&space.terms, part))
            {
                let premises = schema.premises.iter().map(|_| id).collect();
                let core = bag::union(&above.core, &[member]).into();
                return Some(space.add(Sketch {
                    schema: at,
                    bindings,
                    premises,
                    core,
                    fit: above.fit,
                }));
            }
        }
    }
    None
}
