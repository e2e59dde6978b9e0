//! For authors of S-DD1 decoders: streams with their answers, and why an answer differs.
//!
//! ```
//! use cartchip_sim::conformance;
//!
//! let vector = &conformance::vectors()[0];
//! let mut theirs = vector.output.clone();
//! assert!(conformance::explain(&vector.stream, &theirs)?.is_none());
//!
//! theirs[1] ^= 0x10;
//! let divergence = conformance::explain(&vector.stream, &theirs)?.unwrap();
//! assert_eq!((divergence.byte, divergence.bit), (1, 4));
//! # Ok::<(), cartchip_golden::Error>(())
//! ```

pub(crate) mod directed;
mod explain;
mod manifest;
mod mistakes;
mod vector;
mod vectors;

pub use explain::{Divergence, explain};
pub use manifest::files;
pub use vector::Vector;
pub use vectors::vectors;

/// A longer reproducing stream is described, not printed.
pub(crate) const LONGEST_PRINTED: usize = 32;
