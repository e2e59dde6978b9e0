//! `cartchip vectors`

use cartchip_sim::conformance;
use serde_json::json;

use crate::common::{OutFolder, Result, Terminal};

/// Export S-DD1 conformance vectors: streams, their answers and a manifest
#[derive(clap::Args)]
#[command(after_help = "Example:
  cartchip vectors --out sdd1-vectors")]
pub struct Args {
    /// The folder to write into; other files in it are left alone
    #[arg(short, long, alias = "output", value_name = "DIR")]
    out: OutFolder,
}

impl Args {
    pub fn run(self, terminal: &Terminal) -> Result {
        let vectors = conformance::vectors();
        // The manifest comes last, so it never lists a file that is not there.
        self.out.save(terminal, conformance::files(&vectors))?;
        let (count, manifest) = (vectors.len(), self.out.join("manifest.json"));
        terminal.report(
            json!({ "vectors": count, "manifest": manifest.to_string_lossy() }),
            format_args!("{count} vectors, listed in {}", manifest.display()),
        )
    }
}
