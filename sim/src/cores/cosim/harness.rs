//! Drives the ports that all cores share, clock by clock.

use std::path::Path;

use cartchip_rtl::Design;
use fastrand::Rng;

use super::judge::{Edge, Judge};
use super::{Job, Mismatch, Pacing, Run};
use crate::formats::Format;
use crate::verilator::{Pin, Simulation};

/// A core under Verilator. Runs follow each other on the same core, one reset cycle apart.
pub struct Harness {
    format: &'static dyn Format,
    simulation: Simulation,
    clock: Pin,
    reset: Pin,
    input: [Pin; 3],
    output: [Pin; 3],
    done: Option<Pin>,
    error: Option<Pin>,
}

impl Harness {
    /// The format's own core. With `vcd`, a waveform of every run goes to that file.
    pub fn new(format: &'static dyn Format, vcd: Option<&Path>) -> cartchip_tools::Result<Self> {
        Self::with_design(format, &format.core(), vcd)
    }

    /// Another design with the ports of the format's core.
    pub fn with_design(
        format: &'static dyn Format,
        design: &Design,
        vcd: Option<&Path>,
    ) -> cartchip_tools::Result<Self> {
        let simulation = Simulation::new(design, vcd)?;
        let [clock, reset] = simulation.pins(["clock", "reset"]);
        Ok(Self {
            format,
            clock,
            reset,
            input: simulation.pins(["in_data", "in_valid", "in_ready"]),
            output: simulation.pins(["out_data", "out_valid", "out_ready"]),
            done: simulation.find("done"),
            error: simulation.find("error"),
            simulation,
        })
    }

    /// Resets the core and runs `job` to its end.
    pub fn run(&mut self, job: &Job, pacing: Pacing) -> Result<Run, Mismatch> {
        self.run_for(job, pacing, u64::MAX)
    }

    /// Like [`run`](Self::run), but leaves the core in mid-stream after `limit` clocks.
    pub fn run_for(&mut self, job: &Job, pacing: Pacing, limit: u64) -> Result<Run, Mismatch> {
        let mut rng = Rng::with_seed(pacing.seed);
        let mut source_willing = pacing.input.willing(rng.fork());
        let mut sink_willing = pacing.output.willing(rng.fork());
        self.start(job, &mut rng);

        let mut judge = Judge::new(job, self.done.is_some());
        while judge.clock < limit && !judge.is_satisfied() {
            let (source, sink) = (source_willing(), sink_willing());
            let next = job.input.get(judge.run.taken).copied();
            let valid = source && next.is_some();
            let edge = self.edge(
                next.filter(|_| valid).unwrap_or_else(|| rng.u8(..)),
                valid,
                sink,
            );
            if let Err(fault) = judge.watch(&edge, source, sink) {
                return Err(judge.mismatch(fault, self.format));
            }
        }
        Ok(judge.run)
    }

    /// One cycle of reset, with junk on the streams.
    fn start(&mut self, job: &Job, rng: &mut Rng) {
        for &(name, value) in &job.parameters {
            let [pin] = self.simulation.pins([name]);
            self.simulation.set(pin, value);
        }
        self.simulation.set(self.reset, true);
        self.edge(rng.u8(..), rng.bool(), rng.bool());
        self.simulation.set(self.reset, false);
    }

    fn edge(&mut self, data: u8, valid: bool, ready: bool) -> Edge {
        let ([in_data, in_valid, in_ready], [out_data, out_valid, out_ready]) =
            (self.input, self.output);
        let core = &mut self.simulation;
        core.set(in_data, data);
        core.set(in_valid, valid);
        core.set(out_ready, ready);
        core.half_cycle(self.clock, false);
        let edge = Edge {
            in_ready: core.high(in_ready),
            offered: core.high(out_valid).then(|| core.get(out_data) as u8),
            done: self.done.is_some_and(|pin| core.high(pin)),
            error: self.error.is_some_and(|pin| core.high(pin)),
        };
        core.half_cycle(self.clock, true);
        edge
    }
}
