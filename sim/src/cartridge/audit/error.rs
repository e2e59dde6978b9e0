//! Why a log cannot be audited.

/// What is wrong with a log, and where.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct LogError {
    /// The line, counted from 1.
    pub line: u64,
    /// What is wrong there.
    pub cause: String,
}

impl LogError {
    pub(super) fn new(line: u64, cause: impl ToString) -> Self {
        let cause = cause.to_string();
        Self { line, cause }
    }
}
