//! Keeps a search within its limits.

use crate::Limits;
use std::time::Duration;
use web_time::Instant;

/// The stack of the thread that searches. Pages that are never touched cost nothing. In
/// WebAssembly the search has the stack of its caller, and a browser allows little.
pub(crate) const STACK: usize = if cfg!(target_family = "wasm") { 1 << 20 } else { 512 << 20 };

/// Why a piece of work stopped short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// Its turn is over. It can go on with more fuel.
    Fuel,
    Timeout,
    Memory,
}

pub(crate) struct Budget {
    deadline: Option<Instant>,
    memory: usize,
    used: usize,
    /// Work is counted, not timed, so that turns end at the same place in every run.
    fuel: u64,
    unclocked: usize,
    stack_base: usize,
}

fn stack_position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

impl Budget {
    /// Must be made near the bottom of the stack that it guards.
    pub(crate) fn new(limits: &Limits, start: Instant) -> Budget {
        Budget {
            deadline: limits.timeout.and_then(|timeout| start.checked_add(timeout)),
            memory: limits.memory,
            used: 0,
            fuel: u64::MAX,
            unclocked: usize::MAX / 2,
            stack_base: stack_position(),
        }
    }

    /// Starts a turn.
    pub(crate) fn refuel(&mut self, fuel: u64) {
        self.fuel = fuel;
    }

    /// Accounts for `work` small steps where it is not possible to stop.
    pub(crate) fn charge(&mut self, work: usize) {
        self.unclocked += work;
        self.fuel = self.fuel.saturating_sub(work as u64);
    }

    /// Accounts for `work` small steps.
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.charge(work);
        if self.unclocked > 4096 {
            self.unclocked = 0;
            self.reserve(Duration::ZERO)?;
        }
        let stack = self.stack_base.abs_diff(stack_position());
        if self.used + stack > self.memory || stack > STACK / 2 {
            return Err(Halt::Memory);
        }
        if self.fuel == 0 { Err(Halt::Fuel) } else { Ok(()) }
    }

    /// Checks that there is this much time left.
    pub(crate) fn reserve(&self, time: Duration) -> Result<(), Halt> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() + time >= deadline);
        if is_late { Err(Halt::Timeout) } else { Ok(()) }
    }

    /// Checks that there is room for this many bytes that will soon be freed.
    pub(crate) fn afford(&self, bytes: usize) -> Result<(), Halt> {
        if self.used + bytes > self.memory { Err(Halt::Memory) } else { Ok(()) }
    }

    pub(crate) fn allocate(&mut self, bytes: usize) {
        self.used += bytes;
    }

    pub(crate) fn release(&mut self, bytes: usize) {
        self.used -= bytes;
    }
}
