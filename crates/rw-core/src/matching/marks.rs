use std::cell::Cell;

/// A set of positions that can change behind a shared reference. Up to 64 need no allocation.
pub(super) struct Marks {
    low: Cell<u64>,
    high: Box<[Cell<u64>]>,
}

impl Marks {
    #[inline]
    pub fn new(len: usize) -> Self {
        let high =
            if len > 64 { vec![Cell::new(0); (len - 1) / 64].into() } else { Box::default() };
        Self { low: Cell::new(0), high }
    }

    #[inline]
    fn word(&self, index: usize) -> &Cell<u64> {
        if index < 64 { &self.low } else { &self.high[index / 64 - 1] }
    }

    #[inline]
    pub fn has(&self, index: usize) -> bool {
        self.word(index).get() >> (index % 64) & 1 != 0
    }

    #[inline]
    pub fn flip(&self, index: usize) {
        let word = self.word(index);
        word.set(word.get() ^ 1 << (index % 64));
    }

    /// Visits the marked positions in order.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (number, word) in std::iter::once(&self.low).chain(&self.high).enumerate() {
            let mut bits = word.get();
            while bits != 0 {
                visit(number * 64 + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }
}
