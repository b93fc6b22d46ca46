//! Why the kernel rejects something.

use std::fmt::{self, Display};

/// A rejection, with the place in the certificate where it happened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(crate) String);

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn within(self, place: impl Display) -> Error {
        Error(format!("{place}: {}", self.0))
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

macro_rules! reject {
    ($($message:tt)+) => { return Err($crate::Error(format!($($message)+))) };
}

macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds { $crate::error::reject!($($message)+) }
    };
}

pub(crate) use {ensure, reject};

/// Bounds one enumeration, so that a damaged certificate cannot hang the checker.
pub(crate) struct Fuel(u32);

impl Fuel {
    pub(crate) fn full() -> Fuel {
        Fuel(1_000_000)
    }

    pub(crate) fn burn(&mut self) -> Result {
        ensure!(self.0 > 0, "there are too many cases to enumerate");
        self.0 -= 1;
        Ok(())
    }
}
