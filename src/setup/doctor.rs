//! `cartchip doctor`

use serde_json::json;

use crate::cartridge::formal::warn_of_missing_waveforms;
use crate::common::{Result, Terminal};

/// List the outside tools, with their versions or how to get them
#[derive(clap::Args)]
#[command(after_help = "Example:
  cartchip doctor

The exit status is 3 if a tool other than MAME is missing or too old. Encoding and decoding
need none.")]
pub struct Args {}

impl Args {
    pub fn run(self, terminal: &Terminal) -> Result {
        let (mut rows, mut text, mut first_fault) = (Vec::new(), String::new(), None);
        let needed = cartchip_tools::ALL.map(|tool| (tool, true));
        for (tool, is_needed) in needed.into_iter().chain([(&cartchip_tools::MAME, false)]) {
            let path = tool.path().ok().map(|path| path.display().to_string());
            let (version, problem) = match tool.version() {
                Ok(version) => (version, None),
                Err(fault) => {
                    let problem = fault.to_string();
                    if is_needed {
                        first_fault.get_or_insert(fault);
                    }
                    (None, Some(problem))
                }
            };
            text += &format!(
                "{:14} {:8} {:18} {}\n",
                tool.name,
                version.as_deref().unwrap_or("-"),
                tool.purpose,
                problem
                    .as_ref()
                    .or(path.as_ref())
                    .map_or("", String::as_str),
            );
            rows.push(json!({
                "name": tool.name,
                "package": tool.package,
                "path": path,
                "version": version,
                "problem": problem,
            }));
        }
        if cartchip_tools::YOSYS.version().is_ok() {
            warn_of_missing_waveforms(terminal)?;
        }
        let cache = cartchip_tools::cache::folder()?.display().to_string();
        terminal.report(
            json!({ "tools": rows, "cache": cache }),
            format!("{text}cache: {cache}"),
        )?;
        first_fault.map_or(Ok(()), |fault| Err(fault.into()))
    }
}
