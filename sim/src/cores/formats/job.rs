//! What a core is given, and what it must do with it.

use cartchip_golden::{Decoded, Error, Result};

/// One stream for a core.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Job {
    /// The bytes to offer. They may run on past the stream's end.
    pub input: Vec<u8>,
    /// A value for each of the core's parameter inputs.
    pub parameters: Vec<(&'static str, u64)>,
    /// The bytes that must come out. If the stream is cut or bad, just those that are known.
    pub expected: Vec<u8>,
    /// How the run must end.
    pub ending: Ending,
}

/// How the golden model says that a stream ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It is whole after this many input bytes. The core raises `done`, if it has one.
    Whole(usize),
    /// It is cut: the core is left waiting for input.
    Cut(Error),
    /// It is malformed: the core raises `error`.
    Refused(Error),
}

impl Job {
    /// The job of decoding `input` to what the golden model made of it.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] is passed on: it is about the parameters, so there is no job.
    pub fn new(input: &[u8], golden: Result<Decoded>) -> Result<Self> {
        let (expected, ending) = match golden {
            Ok(decoded) => (decoded.data, Ending::Whole(decoded.consumed)),
            Err(error @ Error::Truncated { .. }) => (Vec::new(), Ending::Cut(error)),
            Err(error @ Error::Malformed { .. }) => (Vec::new(), Ending::Refused(error)),
            Err(error) => return Err(error),
        };
        Ok(Self {
            input: input.to_vec(),
            parameters: Vec::new(),
            expected,
            ending,
        })
    }

    /// Whether the stream is whole, and `output` is all of it.
    pub(crate) fn is_complete(&self, output: &[u8]) -> bool {
        matches!(self.ending, Ending::Whole(_)) && output.len() == self.expected.len()
    }

    /// The same job, with a value for the parameter input `port`.
    #[must_use]
    pub fn with(mut self, port: &'static str, value: impl Into<u64>) -> Self {
        self.parameters.push((port, value.into()));
        self
    }
}
