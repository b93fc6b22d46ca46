//! Clauses over members, and unit propagation with two watched literals.

use super::bits::entry;
use crate::sketch::SketchId;
use crate::terms::Member;

/// That a member is in the set, or that it is out: the set with it would be derivable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal(u32);

impl Literal {
    pub(super) fn inside(member: Member) -> Literal {
        Literal(member.0 * 2)
    }

    pub(super) fn outside(member: Member) -> Literal {
        Literal(member.0 * 2 + 1)
    }

    pub(super) fn member(self) -> Member {
        Member(self.0 / 2)
    }

    pub(super) fn is_inside(self) -> bool {
        self.0 & 1 == 0
    }

    pub(super) fn negated(self) -> Literal {
        Literal(self.0 ^ 1)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why a clause holds of every underivable set.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    /// If its principal members are in, so is one of the premises of this instance.
    Instance(u32),
    /// The sketch derives the members, so one of them is out.
    Learnt(SketchId),
    /// The same, but the sketch has denials of the inside literals, which hold for its goal only.
    Denying(SketchId),
    /// A jump that keeps the context is derivable if its goal already is.
    Bridge { marker: Member, goal: Member },
}

pub(super) type ClauseId = u32;

struct Clause {
    start: usize,
    len: u32,
    /// Where the last search for a literal to watch ended.
    cursor: u32,
    origin: Origin,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// Another literal of the clause. While it holds, the clause need not be read.
    blocker: Literal,
}

/// How a member came to be in or out.
#[derive(Clone, Copy, Default)]
pub(super) struct Cause {
    pub(super) clause: Option<ClauseId>,
    pub(super) position: u32,
    pub(super) level: u32,
}

#[derive(Default)]
pub(super) struct Clauses {
    clauses: Vec<Clause>,
    literals: Vec<Literal>,
    /// The clauses with fewer than two literals.
    short: Vec<ClauseId>,
    watches: Vec<Vec<Watch>>,
    holds: Vec<bool>,
    /// Goals and jumps are never put in by propagation: they count as in until they are out.
    passive: Vec<bool>,
    causes: Vec<Cause>,
    pub(super) trail: Vec<Literal>,
    propagated: usize,
    pub(super) level: u32,
    /// The steps taken since this was last reset.
    pub(super) work: usize,
}

impl Clauses {
    pub(super) fn member_count(&self) -> usize {
        self.passive.len()
    }

    pub(super) fn add_member(&mut self, is_passive: bool) {
        *entry(&mut self.causes, Member(self.passive.len() as u32)) = Cause::default();
        self.passive.push(is_passive);
        self.holds.extend([false; 2]);
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Adds a clause, of which the first two literals are watched.
    pub(super) fn add(&mut self, literals: &[Literal], origin: Origin) -> ClauseId {
        if let [only] = *literals
            && self.is_withheld(only, origin)
        {
            // It is never assigned, so it must be watched in case it fails.
            return self.add(&[only, only], origin);
        }
        let clause = self.clauses.len() as ClauseId;
        let (start, len) = (self.literals.len(), literals.len() as u32);
        self.clauses.push(Clause { start, len, cursor: 2, origin });
        self.literals.extend(literals);
        if let [first, second, ..] = *literals {
            self.watches[first.index()].push(Watch { clause, blocker: second });
            self.watches[second.index()].push(Watch { clause, blocker: first });
        } else {
            self.short.push(clause);
        }
        clause
    }

    pub(super) fn literals(&self, clause: ClauseId) -> &[Literal] {
        let Clause { start, len, .. } = self.clauses[clause as usize];
        &self.literals[start..start + len as usize]
    }

    pub(super) fn origin(&self, clause: ClauseId) -> Origin {
        self.clauses[clause as usize].origin
    }

    pub(super) fn cause(&self, member: Member) -> Cause {
        self.causes[member.index()]
    }

    pub(super) fn is_in(&self, member: Member) -> bool {
        self.holds[Literal::inside(member).index()]
    }

    pub(super) fn is_out(&self, member: Member) -> bool {
        self.holds[Literal::outside(member).index()]
    }

    fn fails(&self, literal: Literal) -> bool {
        self.holds[literal.index() ^ 1]
    }

    fn is_withheld(&self, literal: Literal, origin: Origin) -> bool {
        self.passive[literal.member().index()]
            && (literal.is_inside() || matches!(origin, Origin::Denying(_)))
    }

    pub(super) fn assign(&mut self, literal: Literal, clause: Option<ClauseId>) {
        if clause.is_none_or(|clause| !self.is_withheld(literal, self.origin(clause)))
            && !self.holds[literal.index()]
        {
            let position = self.trail.len() as u32;
            self.holds[literal.index()] = true;
            self.causes[literal.member().index()] = Cause { clause, position, level: self.level };
            self.trail.push(literal);
        }
    }

    /// Undoes all but the first `kept` assignments.
    pub(super) fn undo(&mut self, kept: usize, level: u32) {
        self.trail.drain(kept..).for_each(|literal| self.holds[literal.index()] = false);
        (self.propagated, self.level) = (kept, level);
    }

    /// Applies the clauses that have nothing to watch, and returns one that fails.
    pub(super) fn apply_short(&mut self) -> Option<ClauseId> {
        for at in 0..self.short.len() {
            let clause = self.short[at];
            match *self.literals(clause) {
                [literal] if !self.fails(literal) => self.assign(literal, Some(clause)),
                _ => return Some(clause),
            }
        }
        None
    }

    /// Draws all consequences, and returns a clause that fails.
    pub(super) fn propagate(&mut self) -> Option<ClauseId> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let failed = literal.negated();
            let mut watches = std::mem::take(&mut self.watches[failed.index()]);
            self.work += 1 + watches.len();
            let mut conflict = None;
            watches.retain_mut(|watch| {
                conflict.is_some()
                    || self.holds[watch.blocker.index()]
                    || self.visit(watch, failed, &mut conflict)
            });
            self.watches[failed.index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Reads a clause whose watched literal has failed, and says whether the watch stays.
    fn visit(
        &mut self,
        watch: &mut Watch,
        failed: Literal,
        conflict: &mut Option<ClauseId>,
    ) -> bool {
        let Clause { start, len, cursor, .. } = &mut self.clauses[watch.clause as usize];
        let literals = &mut self.literals[*start..*start + *len as usize];
        if literals[0] == failed {
            literals.swap(0, 1);
        }
        let other = literals[0];
        watch.blocker = other;
        if self.holds[other.index()] {
            return true;
        }
        let mut order = (*cursor..*len).chain(2..*cursor);
        if let Some(at) = order.find(|&at| !self.holds[literals[at as usize].index() ^ 1]) {
            *cursor = at;
            literals.swap(1, at as usize);
            self.watches[literals[1].index()].push(*watch);
            return false;
        }
        if self.fails(other) {
            *conflict = Some(watch.clause);
        } else {
            self.assign(other, Some(watch.clause));
        }
        true
    }
}
