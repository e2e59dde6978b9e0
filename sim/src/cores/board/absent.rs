//! What stands for the simulated board where there are no pseudo-terminals.

use cartchip_tools::{Error, Result};

/// A simulated board. There is none on this system.
pub enum SimulatedBoard {}

impl SimulatedBoard {
    /// Says why it cannot.
    pub fn start() -> Result<Self> {
        Err(Error::NeedsUnix(
            "the simulated board needs a pseudo-terminal",
        ))
    }

    /// The name of its serial port.
    pub fn port(&self) -> &str {
        match *self {}
    }
}
