//! Turns a long chain of steps into a balanced tree, so that its sequents are short.
//!
//! Taken in order, the steps for `p₀, p₀ → p₁, …, pₙ₋₁ → pₙ ⊢ pₙ` each carry all the implications
//! that are still to come. If the middle one is taken first, each of its premises needs half of them.
//!
//! With several formulas on the right, the search works from `p₀` and from `pₙ` in turns. The steps
//! of one branch are therefore first sorted into chains that use nothing of each other.

use crate::bag;
use crate::budget::Halt;
use crate::schema::Form;
use crate::sketch::{Sketch, SketchId, Workspace};
use crate::terms::Member;
use crate::theory::{Change, Subject};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A chain with fewer steps stays as it is.
const LONG: usize = 32;

/// The most chains that may take turns on one branch.
const INTERLEAVED: usize = 4;

/// A step that hands the members of its context on as they are, or drops them.
struct Link {
    sketch: Sketch,
    principal: Vec<Member>,
    /// What each premise adds.
    added: Vec<Vec<Member>>,
    /// The zones that each premise does not hand on.
    cleared: Vec<Vec<usize>>,
    /// The premise in which the chain goes on.
    exit: usize,
    /// The one premise that uses what the link before has added. The earlier links can move there.
    entry: usize,
}

/// Links in which each is the only one to use what the one before has added.
#[derive(Default)]
struct Chain {
    links: Vec<Link>,
    /// What the last link has added.
    products: Vec<Member>,
    /// The zones in which the links need members from below.
    needed: BTreeSet<usize>,
}

/// The sketch with each long chain balanced. `uses` counts the steps that each step is a premise of.
pub(super) fn balance(
    space: &mut Workspace,
    id: SketchId,
    uses: &FxHashMap<SketchId, u32>,
) -> Result<SketchId, Halt> {
    let mut ways = space.theory.ways(Change::Weakening);
    // It takes one step to drop half of a context, or else nothing is gained.
    if !space.theory.has_set_contexts()
        || !ways.any(|way| matches!(way.subject, Subject::Context(_)))
    {
        return Ok(id);
    }
    Balancer { space, uses, done: FxHashMap::default() }.balance(id)
}

struct Balancer<'a, 'b> {
    space: &'a mut Workspace<'b>,
    uses: &'a FxHashMap<SketchId, u32>,
    done: FxHashMap<SketchId, SketchId>,
}

impl Balancer<'_, '_> {
    fn balance(&mut self, id: SketchId) -> Result<SketchId, Halt> {
        if let Some(&done) = self.done.get(&id) {
            return Ok(done);
        }
        let (chains, end) = self.chains(id)?;
        let done = if chains.iter().any(|chain| chain.links.len() >= LONG) {
            let mut end = self.balance(end)?;
            for Chain { mut links, .. } in chains.into_iter().rev() {
                for link in &mut links {
                    for (at, premise) in link.sketch.premises.iter_mut().enumerate() {
                        if at != link.exit {
                            *premise = self.balance(*premise)?;
                        }
                    }
                }
                let pieces = links.chunks(if links.len() >= LONG { links.len() } else { 1 });
                end = pieces.rev().fold(end, |end, piece| self.tree(piece, end));
            }
            end
        } else {
            let mut sketch = self.space.sketch(id).clone();
            for premise in &mut sketch.premises {
                *premise = self.balance(*premise)?;
            }
            if sketch.premises == self.space.sketch(id).premises {
                id
            } else {
                self.space.add(sketch)
            }
        };
        self.done.insert(id, done);
        Ok(done)
    }

    /// The longest chains that take turns from this step upwards, and the step above them.
    fn chains(&mut self, mut id: SketchId) -> Result<(Vec<Chain>, SketchId), Halt> {
        let mut chains: Vec<Chain> = Vec::new();
        // The zones that the exits clear.
        let mut cleared = BTreeSet::new();
        while chains.is_empty() || self.uses.get(&id) == Some(&1) {
            let Some(mut link) = self.link(id) else { break };
            self.space.budget.spend(50)?;
            let (zone, inputs) = (|&own: &Member| self.space.terms.zone(own), self.inputs(&link));
            let feeds = |&at: &usize| chains[at].products.iter().any(|own| inputs.contains(own));
            let fed: Vec<usize> = (0..chains.len()).filter(feeds).collect();
            // A step that clears a zone cannot pass the steps of another chain.
            let clears = !cleared.is_empty() || !link.cleared[link.exit].is_empty();
            if clears && chains.len() > fed.len() {
                break;
            }
            let chain = match fed[..] {
                [] if chains.len() < INTERLEAVED => {
                    chains.push(Chain::default());
                    chains.len() - 1
                }
                [at] => {
                    let Some(entry) = self.taker(&link, &chains[at].products) else { break };
                    if link.cleared[entry].iter().any(|own| chains[at].needed.contains(own))
                        || link.added[entry].iter().any(|own| cleared.contains(&zone(own)))
                    {
                        break;
                    }
                    link.entry = entry;
                    at
                }
                _ => break,
            };
            let chain = &mut chains[chain];
            chain.needed.extend(bag::minus(&inputs, &chain.products).iter().map(zone));
            chain.products = bag::minus(&link.added[link.exit], &link.principal);
            cleared.extend(link.cleared[link.exit].iter().copied());
            id = link.sketch.premises[link.exit];
            chain.links.push(link);
        }
        Ok((chains, id))
    }

    /// The members from below that a link uses, in itself and beside its exit.
    fn inputs(&self, link: &Link) -> Vec<Member> {
        let sides = (0..link.added.len()).filter(|&at| at != link.exit);
        sides.fold(link.principal.clone(), |inputs, at| {
            let core = &self.space.sketch(link.sketch.premises[at]).core;
            bag::union(&inputs, &bag::minus(core, &link.added[at]))
        })
    }

    fn link(&mut self, id: SketchId) -> Option<Link> {
        let (theory, sketch) = (self.space.theory, self.space.sketch(id).clone());
        let schema = &theory.schemas[sketch.schema];
        let mut spreads = schema.premises.iter().flat_map(Form::spreads);
        let keeps =
            spreads.all(|own| own.prefix.is_empty() && schema.source(own.context) == Some(own));
        if sketch.premises.len() < 2 || !keeps || !sketch.absorbs() {
            return None;
        }
        let width = |&at: &usize| self.space.sketch(sketch.premises[at]).core.len();
        let exit = (0..sketch.premises.len()).max_by_key(width)?;
        let terms = &mut self.space.terms;
        let principal = schema.conclusion.formulas(terms, &sketch.bindings);
        let added = schema.premises.iter().map(|own| own.formulas(terms, &sketch.bindings));
        let added = added.collect();
        let cleared = |premise: &Form| {
            let hands_on = |zone| {
                premise.spreads().any(|own| own.zone == zone)
                    || premise.patterns().any(|own| own.0 == zone && own.1.is_passed())
            };
            (0..theory.zones().len()).filter(|&zone| !hands_on(zone)).collect()
        };
        let cleared = schema.premises.iter().map(cleared).collect();
        Some(Link { sketch, principal, added, cleared, exit, entry: 0 })
    }

    /// The premise that uses these members, if nothing else in the link does and it is not the exit.
    fn taker(&self, link: &Link, members: &[Member]) -> Option<usize> {
        let takes = |&at: &usize| {
            let core = &self.space.sketch(link.sketch.premises[at]).core;
            members
                .iter()
                .any(|own| core.binary_search(own).is_ok() && !link.added[at].contains(own))
        };
        let mut takers = (0..link.added.len()).filter(takes);
        let is_principal = members.iter().any(|own| link.principal.contains(own));
        takers.next().filter(|&at| at != link.exit && !is_principal && takers.next().is_none())
    }

    /// The links and then `end`, with the middle link lowest.
    fn tree(&mut self, chain: &[Link], end: SketchId) -> SketchId {
        let (before, rest) = chain.split_at(chain.len() / 2);
        let Some((link, after)) = rest.split_first() else { return end };
        let mut sketch = link.sketch.clone();
        sketch.premises[link.entry] = self.tree(before, sketch.premises[link.entry]);
        sketch.premises[link.exit] = self.tree(after, end);
        let mut core = link.principal.clone();
        for (&premise, added) in sketch.premises.iter().zip(&link.added) {
            core = bag::union(&core, &bag::minus(&self.space.sketch(premise).core, added));
        }
        self.space.add(Sketch { core: core.into(), ..sketch })
    }
}
