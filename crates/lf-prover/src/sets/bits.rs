//! Sets of members as bits.

use crate::terms::Member;

#[derive(Clone, Debug, Default)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    pub(super) fn contains(&self, member: Member) -> bool {
        self.0.get(member.index() / 64).is_some_and(|word| word >> (member.0 % 64) & 1 == 1)
    }

    pub(super) fn footprint(&self) -> usize {
        size_of_val(&*self.0)
    }

    /// Says whether the member is new.
    pub(super) fn insert(&mut self, member: Member) -> bool {
        let is_new = !self.contains(member);
        if self.0.len() <= member.index() / 64 {
            self.0.resize(member.index() / 64 + 1, 0);
        }
        self.0[member.index() / 64] |= 1 << (member.0 % 64);
        is_new
    }
}

/// The entry of a table by member, which grows to have one.
pub(super) fn entry<T: Default>(table: &mut Vec<T>, member: Member) -> &mut T {
    if table.len() <= member.index() {
        table.resize_with(member.index() + 1, T::default);
    }
    &mut table[member.index()]
}

/// The list in a table by member, which is empty beyond the end.
pub(super) fn list<T>(table: &[Vec<T>], member: Member) -> &[T] {
    table.get(member.index()).map_or(&[], Vec::as_slice)
}
