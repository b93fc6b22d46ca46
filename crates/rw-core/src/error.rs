/// The result of an operation of this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The declarations of a signature contradict each other.
    #[error("invalid signature: {0}")]
    Signature(String),
    /// An operator was given the wrong number or the wrong kind of arguments.
    #[error("ill-formed term: {0}")]
    Term(String),
    /// An equation or a rule cannot be used as it stands.
    #[error("invalid statement: {0}")]
    Statement(String),
    /// A text is not a term or a statement, or is several.
    #[error("cannot parse at byte {offset}: {message}")]
    Parse {
        /// Where in the text the fault is.
        offset: usize,
        /// What is wrong there.
        message: String,
    },
    /// A computation that may never end was given up.
    #[error("gave up: {0}")]
    Limit(String),
    /// The theory or the problem is outside what this crate solves completely.
    #[error("unsupported: {0}")]
    Unsupported(String),
}
