//! Exit codes, which scripts rely on.

use lf_report::Standing;

/// A mistake in the usage or the input, which ends a command with [`Exit::BadInput`].
pub(crate) type Result<T = Exit> = std::result::Result<T, lf_logic::Error>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Success = 0,
    Contradicted = 1,
    BadInput = 2,
    Open = 3,
}

impl From<Standing> for Exit {
    fn from(standing: Standing) -> Exit {
        match standing {
            Standing::AsExpected => Exit::Success,
            Standing::Open => Exit::Open,
            Standing::Contradicted => Exit::Contradicted,
        }
    }
}
