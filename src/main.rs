//! The `cartchip` command: one thin file for each subcommand, over the libraries.

mod audit;
mod board;
mod chip;
mod circuit;
mod common;
mod completions;
mod cosim;
mod decode;
mod demo;
mod doctor;
mod emulator;
mod encode;
mod fusesoc;
mod lab;
mod logger;
mod scan;
mod synth;
mod verilog;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use common::{Result, Terminal};

/// FPGA hardware generator for the SNES S-DD1 and other cartridge-era decompressors.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "\
Numbers may be decimal, 0x1F00 or '$1F00'. A file named - is standard input or output.
Exit status: 0 success, 1 bad data or a failed check, 2 wrong usage, 3 a missing or failing tool."
)]
struct Cli {
    /// Report as one JSON object on standard output
    #[arg(long, global = true, help_heading = "Global options")]
    json: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Decode(decode::Args),
    Encode(encode::Args),
    Scan(scan::Args),
    Cosim(cosim::Args),
    Verilog(verilog::Args),
    Fusesoc(fusesoc::Args),
    Synth(synth::Args),
    Circuit(circuit::Args),
    #[command(flatten)]
    Chip(chip::Command),
    #[command(flatten)]
    Lab(lab::Command),
    #[command(flatten)]
    Emulator(emulator::Command),
    Audit(audit::Args),
    Logger(logger::Args),
    #[command(flatten)]
    Board(board::Command),
    Demo(demo::Args),
    Doctor(doctor::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self, terminal: &Terminal) -> Result {
        match self {
            Self::Decode(args) => args.run(terminal),
            Self::Encode(args) => args.run(terminal),
            Self::Scan(args) => args.run(terminal),
            Self::Cosim(args) => args.run(terminal),
            Self::Verilog(args) => args.run(terminal),
            Self::Fusesoc(args) => args.run(terminal),
            Self::Synth(args) => args.run(terminal),
            Self::Circuit(args) => args.run(terminal),
            Self::Chip(command) => command.run(terminal),
            Self::Lab(command) => command.run(terminal),
            Self::Emulator(command) => command.run(terminal),
            Self::Audit(args) => args.run(terminal),
            Self::Logger(args) => args.run(terminal),
            Self::Board(command) => command.run(terminal),
            Self::Demo(args) => args.run(terminal),
            Self::Doctor(args) => args.run(terminal),
            Self::Completions(args) => args.run(terminal),
        }
    }
}

/// Names of formats, designs and the like may be in any case.
fn interface() -> clap::Command {
    let any_case = |arg: clap::Arg| {
        let takes_value = arg.get_action().takes_values();
        arg.ignore_case(takes_value)
    };
    Cli::command().mut_subcommands(|subcommand| subcommand.mut_args(any_case))
}

fn main() -> ExitCode {
    let cli = Cli::from_arg_matches(&interface().get_matches()).unwrap_or_else(|it| it.exit());
    let terminal = Terminal::new(cli.json);
    match cli.command.run(&terminal) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => terminal.fail(&failure),
    }
}
