//! `cartchip fifo-worst`

use std::path::PathBuf;

use cartchip_sim::underflow::{upper_bound, worst_stream};
use serde_json::json;

use crate::common::{Result, Terminal};

/// Find the stream that needs the deepest FIFO, and the bound on all streams
#[derive(clap::Args)]
#[command(after_help = "Example:
  cartchip fifo-worst -o worst.sdd1")]
pub struct Args {
    /// Where to write the stream
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self, terminal: &Terminal) -> Result {
        let (worst, bound) = (worst_stream(terminal.bar("searching")), upper_bound());
        self.output
            .map(|path| terminal.save(&path, &worst.stream))
            .transpose()?;
        terminal.report(
            json!({
                "input_bytes": worst.stream.len(),
                "output_bytes": worst.length,
                "backlog_bits": worst.backlog_bits,
                "depth_needed": worst.depth,
                "bound": bound,
            }),
            format_args!(
                "At 16 input bits for each output byte:\n\
                 the worst stream found needs a FIFO of {} bytes (backlog {} bits, --length {})\n\
                 no stream can need more than {} bytes (backlog at most {} bits), or {} on a 16-bit bus",
                worst.depth, worst.backlog_bits, worst.length, bound.depth, bound.backlog_bits,
                bound.depth_16_bit
            ),
        )
    }
}
