//! Lets a learnt clause say that a member is out without saying why, as a SAT solver's does.
//!
//! The sequent then holds a *denial* of the member, a formula that clashes with it, and a cut
//! removes the denial once the reason is given. Where a one-formula zone leaves no room for the
//! member on the other side, the denial is the formula that implies the goal from it.

use super::SetSearch;
use super::bits::entry;
use super::explain::Fact;
use super::ground::Ground;
use crate::bag;
use crate::budget::Halt;
use crate::pattern::{Bindings, Pattern};
use crate::schema::Schema;
use crate::sketch::{Fit, Sketch, SketchId, Workspace};
use crate::terms::{Member, Terms};
use crate::theory::Theory;
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::rc::Rc;

/// A member, and the goal that it is out for.
type Denied = (Member, Option<Member>);

struct Denial {
    member: Member,
    /// Derives the member with its denial.
    clash: Fact,
    cut: (usize, Bindings),
    /// The premise of the cut that has the denial.
    side: usize,
    /// The rule that makes the other premise from a sequent with the member.
    introduction: Option<(usize, Bindings)>,
}

#[derive(Default)]
pub(super) struct Cuts {
    denials: FxHashMap<Denied, Option<Denial>>,
    denied: Vec<Option<Denied>>,
    /// Derives the clashes, and so confirms that a formula is a denial.
    helper: Option<Box<SetSearch>>,
}

impl Cuts {
    /// Whether they can be used: there is a cut, and contexts need no counting.
    pub(super) fn are_possible(theory: &Theory) -> bool {
        theory.has_set_contexts() && theory.cut.is_some()
    }

    /// Finds a denial for each member that a case split can put in and no local rule takes apart.
    pub(super) fn prepare(
        &mut self,
        space: &mut Workspace,
        ground: &Ground,
        goal: Option<Member>,
    ) -> Result<(), Halt> {
        let is_compound = |member| {
            let mut instances =
                ground.uses(member).iter().map(|&id| &ground.instances[id as usize]);
            instances
                .any(|own| own.principal.len() == 1 && own.branches.iter().any(|b| b.is_local()))
        };
        let branches = ground.instances.iter().flat_map(|instance| &instance.branches);
        for &member in
            branches.filter(|branch| branch.is_local()).flat_map(|branch| branch.members())
        {
            space.budget.spend(5)?;
            if !self.denials.contains_key(&(member, goal)) && !is_compound(member) {
                let denial = self.find(space, (member, goal))?;
                if let Some(denial) = &denial {
                    *entry(&mut self.denied, denial.member) = Some((member, goal));
                }
                space.budget.allocate(2 * size_of::<Denial>());
                self.denials.insert((member, goal), denial);
            }
        }
        Ok(())
    }

    fn find(
        &mut self,
        space: &mut Workspace,
        (member, goal): Denied,
    ) -> Result<Option<Denial>, Halt> {
        let theory = space.theory;
        let Some(cut) = theory.cut else { return Ok(None) };
        let premises = &theory.schemas[cut].premises;
        for (offered, introduction) in offers(space, member, goal) {
            for side in 0..2 {
                let mut bindings = theory.schemas[cut].unbound();
                if !premises[1 - side]
                    .sole()
                    .is_some_and(|own| binds(&mut space.terms, own, offered, &mut bindings))
                {
                    continue;
                }
                let denial = premises[side].formulas(&mut space.terms, &bindings)[0];
                if self.denied.get(denial.index()).is_some_and(Option::is_some) {
                    continue;
                }
                if self.helper.is_none() {
                    self.helper =
                        SetSearch::new(space, true).map(|helper| Box::new(helper.without_cuts()));
                }
                let Some(helper) = &mut self.helper else { return Ok(None) };
                let core = bag::sorted([member, denial].into_iter().chain(goal));
                if let Some(sketch) = helper.decide(space, &core)? {
                    let (clash, cut) = (Fact { core: core.into(), sketch }, (cut, bindings));
                    return Ok(Some(Denial { member: denial, clash, cut, side, introduction }));
                }
            }
        }
        Ok(None)
    }

    /// The fact that a member clashes with its denial, if it has one.
    pub(super) fn clash(&self, denied: Denied) -> Option<&Fact> {
        Some(&self.denials.get(&denied)?.as_ref()?.clash)
    }

    /// The member that this one denies under the goal.
    pub(super) fn denied(&self, denial: Member, goal: Option<Member>) -> Option<Member> {
        let (member, own) = (*self.denied.get(denial.index())?)?;
        (own == goal).then_some(member)
    }

    /// Cuts a fact that has a member against one that has its denial.
    pub(super) fn cut(
        &self,
        space: &mut Workspace,
        denied: Denied,
        with: &Fact,
        against: &Fact,
    ) -> Fact {
        let denial = self.denials[&denied].as_ref().expect("the member has been denied");
        let mut add = |(schema, bindings): &(usize, Bindings), premises, core: Vec<Member>| {
            let (bindings, core) = (bindings.clone(), Rc::<[Member]>::from(core));
            let sketch = Sketch {
                schema: *schema,
                bindings,
                premises,
                core: core.clone(),
                fit: Fit::Absorbing,
            };
            Fact { core, sketch: space.add(sketch) }
        };
        let (member, goal) = denied;
        let rest = bag::minus(&bag::minus(&with.core, &[member]), goal.as_slice());
        let given: SketchId = match &denial.introduction {
            Some(rule) => add(rule, smallvec![with.sketch], rest.clone()).sketch,
            None => with.sketch,
        };
        let mut premises = smallvec![given; 2];
        premises[denial.side] = against.sketch;
        let core = bag::union(&rest, &bag::minus(&against.core, &[denial.member]));
        add(&denial.cut, premises, bag::union(&core, goal.as_slice()))
    }
}

fn binds(
    terms: &mut Terms,
    (zone, pattern): (usize, &Pattern),
    member: Member,
    bindings: &mut Bindings,
) -> bool {
    zone == terms.zone(member) && pattern.bind(terms, terms.term(member), bindings)
}

/// What a sequent with the member can offer a cut: the member itself or, if there is a goal, the
/// new goal that a rule makes of the two.
fn offers(
    space: &mut Workspace,
    member: Member,
    goal: Option<Member>,
) -> Vec<(Member, Option<(usize, Bindings)>)> {
    let Some(goal) = goal else { return vec![(member, None)] };
    let (theory, terms) = (space.theory, &mut space.terms);
    let offer = |(at, schema): (usize, &Schema)| {
        let ([premise], [(zone, _)]) = (&schema.premises[..], &schema.principal()[..]) else {
            return None;
        };
        let mut bindings = schema.unbound();
        let fits = schema.is_linear()
            && schema.keeps_context(premise, theory.zones())
            && *zone == terms.zone(goal)
            && premise.patterns().count() == 2
            && [member, goal]
                .iter()
                .all(|&m| premise.patterns().any(|own| binds(terms, own, m, &mut bindings)));
        let offered = *fits.then(|| schema.conclusion.formulas(terms, &bindings))?.first()?;
        Some((offered, Some((at, bindings))))
    };
    theory.schemas.iter().enumerate().filter_map(offer).collect()
}
