//! Runs a stream through any core's Verilog and holds it against the golden model.
//!
//! ```
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! use cartchip_sim::cosim::{Harness, Pacing};
//! use cartchip_sim::formats::{self, DecodeOptions};
//!
//! let format = formats::find("sdd1").unwrap();
//! let mut options = DecodeOptions::default();
//! options.length = Some(2);
//! let job = format.job(&[0x00, 0x00, 0x00], &options)?;
//! let run = Harness::new(format, None)?.run(&job, Pacing::FULL_SPEED)?;
//! assert_eq!(run.output, [0, 0]);
//! # Ok(())
//! # }
//! ```

mod harness;
mod judge;
mod pacing;

use std::fmt;

pub use crate::formats::job::{Ending, Job};
pub use harness::Harness;
pub(crate) use judge::check_byte;
pub use pacing::{Pacing, Stalls};

/// A run on which the core agreed with the golden model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// What the core produced.
    pub output: Vec<u8>,
    /// How many input bytes it took, read-ahead included.
    pub taken: usize,
    /// Clocks from the end of reset until the first byte had moved.
    pub first_byte_clock: u64,
    /// Clocks from the end of reset until the last byte had moved.
    pub clocks: u64,
}

/// The first point at which a core and the golden model part.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The output byte that was due.
    pub byte: usize,
    /// Clocks since the end of reset.
    pub clock: u64,
    /// What the core did.
    pub fault: Fault,
    /// Where the golden model was at that byte, if the format can tell.
    pub model: Option<String>,
    /// What the core had produced, the wrong byte included.
    pub output: Vec<u8>,
}

/// What a core can do wrong.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It gave another byte than the model.
    #[error("the RTL gave {actual:#04x}, the golden model {expected:#04x}")]
    WrongByte {
        /// The model's.
        expected: u8,
        /// The core's.
        actual: u8,
    },
    /// It went on past the end of the stream.
    #[error("the RTL gave a byte after the last")]
    ExtraByte,
    /// It broke the handshake.
    #[error("the RTL changed or withdrew a byte that was waiting")]
    Unsteady,
    /// It raised `done` too early, or on a stream that is cut or bad.
    #[error("the RTL raised `done`, but the stream is not whole here")]
    Done,
    /// It raised `error` on a stream that the model does not refuse.
    #[error("the RTL raised `error` on a stream that the golden model does not refuse")]
    Error,
    /// It lowered `done` or `error` before reset.
    #[error("the RTL lowered `done` or `error` without a reset")]
    Forgot,
    /// It stopped moving bytes.
    #[error("the RTL locked up after taking {taken} input bytes")]
    Stuck {
        /// How far it had read.
        taken: usize,
    },
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "output byte {}, clock {}: {}",
            self.byte, self.clock, self.fault
        )?;
        self.model
            .iter()
            .try_for_each(|model| write!(f, "\n{model}"))
    }
}

impl std::error::Error for Mismatch {}
