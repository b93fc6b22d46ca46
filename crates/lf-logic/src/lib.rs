//! Logic files and notation for lframe.

mod encoding;
mod statement;

pub use encoding::{Encoding, Variables};
pub use statement::{Kind, Statement};
