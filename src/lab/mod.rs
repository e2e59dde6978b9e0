//! The subcommands for the underflow laboratory.

mod probes;
mod sweep;
mod underflow;
mod verilog;
mod worst;

use cartchip_golden::fifo::Params;

use crate::common::{Failure, Result, Terminal, number};

#[derive(clap::Subcommand)]
pub enum Command {
    Underflow(underflow::Args),
    FifoSweep(sweep::Args),
    FifoWorst(worst::Args),
    FifoProbes(probes::Args),
    FifoVerilog(verilog::Args),
}

impl Command {
    pub fn run(self, terminal: &Terminal) -> Result {
        match self {
            Self::Underflow(args) => args.run(terminal),
            Self::FifoSweep(args) => args.run(terminal),
            Self::FifoWorst(args) => args.run(terminal),
            Self::FifoProbes(args) => args.run(terminal),
            Self::FifoVerilog(args) => args.run(terminal),
        }
    }
}

/// `--bus-bits N --refresh PHASE`
#[derive(clap::Args)]
struct BusArgs {
    /// The ROM bus's width, 8 or 16; at 16 it brings a word every two cadences
    #[arg(long, value_name = "BITS", default_value_t = Params::default().bus_bits(), value_parser = number::<usize>)]
    bus_bits: usize,
    /// Pause for the console's refresh, 40 clocks in every 1364, from this many clocks after the first read [default: never]
    #[arg(long, value_name = "PHASE", value_parser = number::<usize>)]
    refresh: Option<usize>,
}

/// `--depth N --cadence N --prefill N`, and the [`BusArgs`]
#[derive(clap::Args)]
struct ChipArgs {
    /// How many bytes the FIFO holds
    #[arg(long, value_name = "BYTES", default_value_t = Params::default().depth(), value_parser = number::<usize>)]
    depth: usize,
    /// Clocks for each byte fetched; 4 is 16 bits for each output byte, and more is slower
    #[arg(long, value_name = "CLOCKS", default_value_t = Params::default().cadence(), value_parser = number::<usize>)]
    cadence: usize,
    /// How many bytes are fetched before decoding starts [default: the depth]
    #[arg(long, value_name = "BYTES", value_parser = number::<usize>)]
    prefill: Option<usize>,
    #[command(flatten)]
    bus: BusArgs,
}

impl ChipArgs {
    fn params(&self) -> Result<Params> {
        Params::new(self.depth, self.cadence, self.prefill.unwrap_or(self.depth))
            .and_then(|params| params.with_bus_bits(self.bus.bus_bits))
            .and_then(|params| params.with_refresh(self.bus.refresh))
            .map_err(usage)
    }
}

/// A library's refusal of a value that came from a flag.
fn usage(error: cartchip_golden::Error) -> Failure {
    Failure::Usage(error.to_string())
}

/// Rising numbers as a list in which neighbours are joined, such as `4, 8-10`.
fn ranges(numbers: &[usize]) -> String {
    let stretches = numbers
        .chunk_by(|a, b| a + 1 == *b)
        .map(|stretch| match stretch {
            [first, .., last] => format!("{first}-{last}"),
            _ => stretch[0].to_string(),
        });
    stretches.collect::<Vec<_>>().join(", ")
}
