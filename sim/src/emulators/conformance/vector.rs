//! One stream of the conformance suite.

use cartchip_golden::sdd1;

/// Decoders read ahead, and may finish the pair of an odd last byte. These bytes allow for both.
const PADDING: usize = 4;

/// A stream and what it decodes to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vector {
    /// Unique, and fit for a file name.
    pub name: String,
    /// What it tests.
    pub purpose: String,
    /// The bytes that matter, then four that do not.
    pub stream: Vec<u8>,
    /// How many bytes of `stream` matter.
    pub needed: usize,
    /// The right answer.
    pub output: Vec<u8>,
}

impl Vector {
    /// `stream` holds at least `length` bytes of output. What it holds beyond is cut off.
    pub(super) fn new(name: String, purpose: String, stream: &[u8], length: usize) -> Self {
        let decoded = sdd1::decode(stream, length).expect("the stream is long enough");
        let mut stream = stream[..decoded.consumed].to_vec();
        stream.extend([0; PADDING]);
        Self {
            name,
            purpose,
            stream,
            needed: decoded.consumed,
            output: decoded.data,
        }
    }
}
