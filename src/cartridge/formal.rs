//! `cartchip formal`

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use cartchip_sim::formal::{Finding, PROOFS, Proof};
use clap::builder::{PossibleValue, PossibleValuesParser};
use rayon::prelude::*;
use serde_json::json;

use crate::common::designs::ChipOptions;
use crate::common::{Failure, OutFolder, Result, Terminal};

/// Prove properties of the whole chip's Verilog, with Yosys and ABC
///
/// Assertions are proved for all time. Each proof also has covers, which a run must reach, so that
/// no assertion holds just because nothing can happen.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cartchip formal
  cartchip formal values
  cartchip formal fifo bus --out traces
  cartchip formal rom --rom-ns 70 --clock-mhz 50")]
pub struct Args {
    /// Which proofs to run [default: all]
    #[arg(value_name = "PROOF", value_parser = names())]
    proofs: Vec<String>,
    #[command(flatten)]
    options: ChipOptions,
    /// A folder for the waveform of each cover and counterexample
    #[arg(long, value_name = "DIR")]
    out: Option<OutFolder>,
}

fn names() -> PossibleValuesParser {
    let name = |proof: &Proof| PossibleValue::new(proof.name).help(proof.summary());
    PossibleValuesParser::new(PROOFS.iter().map(name))
}

impl Args {
    pub fn run(self, terminal: &Terminal) -> Result {
        let build = self.options.build()?;
        if let Some(out) = &self.out {
            warn_of_missing_waveforms(terminal)?;
            out.create()?;
        }
        let proofs: Vec<_> = (PROOFS.iter())
            .filter(|proof| {
                self.proofs.is_empty()
                    || self
                        .proofs
                        .iter()
                        .any(|it| it.eq_ignore_ascii_case(proof.name))
            })
            .collect();
        let (chip, bar, done) = (build.design(), terminal.bar("proving"), AtomicUsize::new(0));
        let total = proofs.iter().map(|proof| proof.property_count()).sum();
        let advance = || bar(done.fetch_add(1, Ordering::Relaxed) + 1, total);
        bar(0, total);
        let results: Vec<_> = (proofs.par_iter().with_max_len(1))
            .map(|proof| Ok((proof, proof.check_for(build, &chip, advance)?)))
            .collect::<Result<_>>()?;
        drop(bar);

        let (mut rows, mut text, mut failed) = (Vec::new(), String::new(), Vec::new());
        for (proof, findings) in results {
            text += &format!("{}: {}\n", proof.name, proof.summary());
            for finding in findings {
                let (property, verdict) = (finding.property, finding.verdict);
                let trace = save_trace(terminal, self.out.as_deref(), proof, &finding)?;
                text += &format!("  {verdict:11} {property}\n");
                rows.push(json!({
                    "proof": proof.name,
                    "property": property,
                    "verdict": verdict.to_string(),
                    "trace": trace,
                }));
                if !verdict.passes() {
                    failed.push(format!("{}.{property} is {verdict}", proof.name));
                }
            }
        }
        let passed = rows.len() - failed.len();
        terminal.report(
            json!({ "passed": passed, "failed": failed.len(), "properties": rows }),
            format_args!("{text}{passed} passed, {} failed", failed.len()),
        )?;
        if failed.is_empty() {
            return Ok(());
        }
        Err(Failure::Data(failed.join(", ")))
    }
}

/// Gives the file's name, if there is a trace and a folder for it.
fn save_trace(
    terminal: &Terminal,
    out: Option<&Path>,
    proof: &Proof,
    finding: &Finding,
) -> Result<Option<String>> {
    let Some((out, trace)) = out.zip(finding.trace.as_ref()) else {
        return Ok(None);
    };
    let path = out.join(format!("{}.{}.vcd", proof.name, finding.property));
    terminal.save(&path, trace)?;
    Ok(Some(path.to_string_lossy().into()))
}

pub fn warn_of_missing_waveforms(terminal: &Terminal) -> Result {
    if !cartchip_sim::formal::has_waveforms()? {
        terminal.warn("this Yosys has no `sim` command, so the proofs give no waveforms");
    }
    Ok(())
}
