//! Saturated sets, indexed to find one that contains a given set.
//!
//! A set is provisional while it rests on one whose jumps are still being explored. The provisional
//! ones form a stack, as in Tarjan's algorithm for strongly connected components.

use super::bits::{entry, list};
use crate::budget::Budget;
use crate::terms::Member;

/// The position of a provisional set on the stack. A settled set is above them all.
pub(super) type Standing = usize;

pub(super) const SETTLED: Standing = usize::MAX;

#[derive(Default)]
pub(super) struct Blocked {
    /// For each member, a bit for each slot whose set has it.
    columns: Vec<Vec<u64>>,
    taken: Vec<u64>,
    standings: Vec<Standing>,
    provisional: Vec<(usize, Vec<Member>)>,
    free: Vec<usize>,
    /// The steps taken since this was last reset.
    pub(super) work: usize,
}

impl Blocked {
    /// Adds an empty provisional set.
    pub(super) fn open(&mut self) -> Standing {
        let slot = self.free.pop().unwrap_or(self.standings.len());
        self.standings.resize(self.standings.len().max(slot + 1), SETTLED);
        self.taken.resize(self.standings.len().div_ceil(64), 0);
        self.taken[slot / 64] |= 1 << (slot % 64);
        self.standings[slot] = self.provisional.len();
        self.provisional.push((slot, Vec::new()));
        self.standings[slot]
    }

    pub(super) fn extend(&mut self, budget: &mut Budget, set: Standing, members: &[Member]) {
        let (slot, own) = &mut self.provisional[set];
        own.extend(members);
        self.work += members.len();
        budget.allocate(size_of_val(members));
        for &member in members {
            let column = entry(&mut self.columns, member);
            if column.len() <= *slot / 64 {
                budget.allocate(16 * (*slot / 64 + 1 - column.len()));
                column.resize(*slot / 64 + 1, 0);
            }
            column[*slot / 64] |= 1 << (*slot % 64);
        }
    }

    /// Makes a provisional set final, with all that were added after it.
    pub(super) fn settle(&mut self, budget: &mut Budget, from: Standing) {
        for (slot, members) in self.provisional.drain(from..) {
            self.standings[slot] = SETTLED;
            budget.release(size_of_val(&*members));
        }
    }

    /// Removes a provisional set, with all that were added after it.
    pub(super) fn revoke(&mut self, budget: &mut Budget, from: Standing) {
        for (slot, members) in self.provisional.drain(from..) {
            let kept = !(1 << (slot % 64));
            members.iter().for_each(|member| self.columns[member.index()][slot / 64] &= kept);
            self.taken[slot / 64] &= kept;
            self.free.push(slot);
            budget.release(size_of_val(&*members));
        }
    }

    /// The standing of a set that has all of both lists. The first should be the rarer members.
    pub(super) fn find(&mut self, rare: &[Member], common: &[Member]) -> Option<Standing> {
        let first = rare.first().map_or(&self.taken[..], |&member| list(&self.columns, member));
        // Neighbouring words tend to fail on the same member, so that one is tried first.
        let mut culprit = first;
        self.work += first.len() / 4;
        for (at, &word) in first.iter().enumerate().rev() {
            let mut word = word & culprit.get(at).unwrap_or(&0);
            for &member in rare.iter().chain(common) {
                if word == 0 {
                    break;
                }
                culprit = list(&self.columns, member);
                word &= culprit.get(at).unwrap_or(&0);
                self.work += 1;
            }
            let slots = (0..64).filter(|bit| word >> bit & 1 == 1).map(|bit| at * 64 + bit);
            if word != 0 {
                return slots.map(|slot| self.standings[slot]).max();
            }
        }
        None
    }
}
