//! Reflection for rw-core: terms, rules and theories as terms.

mod extension;
mod instance;

pub use extension::{Extension, extend};
pub use instance::{freeze, instantiate, thaw};
