//! Bounds the search by counting steps, so that its result does not depend on the machine.

use super::limits::{STEPS_BETWEEN_LOOKS_AT_THE_CLOCK, SYMBOLS_IN_A_STEP};
use rw_core::Term;
use std::sync::atomic::{AtomicBool, Ordering};
use web_time::Instant;

/// The steps or the time ran out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spent;

pub(super) type Bounded<T> = Result<T, Spent>;

/// A step is about the work of building one small sequent.
pub(super) struct Budget<'a> {
    used: u64,
    limit: u64,
    deadline: Option<Instant>,
    /// Set once another thread has made this search pointless.
    is_called_off: Option<&'a AtomicBool>,
    next_look_at_clock: u64,
}

/// The steps that it takes to build a sequent and look it up.
pub(super) fn steps_for(sequent: &Term) -> usize {
    1 + sequent.size() / SYMBOLS_IN_A_STEP
}

impl<'a> Budget<'a> {
    pub(super) fn new(limit: u64, deadline: Option<Instant>) -> Budget<'a> {
        let next_look_at_clock = STEPS_BETWEEN_LOOKS_AT_THE_CLOCK;
        Budget { used: 0, limit, deadline, is_called_off: None, next_look_at_clock }
    }

    /// The same budget, which is also spent once the flag is set.
    pub(super) fn until(self, flag: &'a AtomicBool) -> Budget<'a> {
        Budget { is_called_off: Some(flag), ..self }
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Bounded<()> {
        self.used += steps as u64;
        if self.used >= self.next_look_at_clock {
            if self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
                || self.is_called_off.is_some_and(|flag| flag.load(Ordering::Relaxed))
            {
                return Err(Spent);
            }
            self.next_look_at_clock = self.used + STEPS_BETWEEN_LOOKS_AT_THE_CLOCK;
        }
        if self.used > self.limit { Err(Spent) } else { Ok(()) }
    }

    pub(super) fn used(&self) -> u64 {
        self.used
    }

    pub(super) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.used)
    }

    /// Allows this many steps from now on, whatever was left.
    pub(super) fn reset(&mut self, steps: u64) {
        self.limit = self.used + steps;
    }
}
