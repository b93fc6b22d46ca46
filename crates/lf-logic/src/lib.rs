//! Logic files and notation for lframe.

mod statement;

pub use statement::{Kind, Statement};
