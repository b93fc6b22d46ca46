//! What a search may spend.

use std::time::Duration;

/// Bounds on a search. Reaching one leaves the goal open.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The time for the search and the kernel's check together. There is no bound by default.
    pub timeout: Option<Duration>,
    /// The greatest height of a derivation. An axiom has height 1. There is no bound by default.
    pub depth: Option<u32>,
    /// Roughly how many bytes the tables and the derivation may take. It is 2 GiB by default,
    /// and 512 MiB in WebAssembly.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        let memory = if cfg!(target_family = "wasm") { 512 << 20 } else { 2 << 30 };
        Limits { timeout: None, depth: None, memory }
    }
}

impl Limits {
    /// These limits with another timeout.
    #[must_use]
    pub fn with_timeout(self, timeout: Option<Duration>) -> Limits {
        Limits { timeout, ..self }
    }

    /// These limits with another bound on height.
    #[must_use]
    pub fn with_depth(self, depth: Option<u32>) -> Limits {
        Limits { depth, ..self }
    }

    /// These limits with another bound on memory, in bytes.
    #[must_use]
    pub fn with_memory(self, memory: usize) -> Limits {
        Limits { memory, ..self }
    }
}
