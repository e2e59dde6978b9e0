//! Finds and runs the outside programs that cartchip uses, and caches what they build.
//!
//! ```
//! let answer = cartchip_tools::YOSYS.ask(&["-V"])?;
//! assert!(answer.starts_with("Yosys"));
//! # Ok::<(), cartchip_tools::Error>(())
//! ```

#![forbid(unsafe_code)]

pub mod cache;
mod tool;

use std::io;
use std::path::{Path, PathBuf};

pub use tool::*;

/// The result of using an outside program.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an outside program did not do its job.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The program is not installed.
    #[error("{} was not found; {}", .0.name, .0.remedy())]
    Missing(&'static Tool),
    /// The program is older than any that we have seen work.
    #[error("{} {found} is too old, {} is needed; {}", tool.name, tool.oldest, tool.remedy())]
    TooOld {
        /// The program.
        tool: &'static Tool,
        /// The version that it reports.
        found: String,
    },
    /// This needs something that only Unix systems have.
    #[error("{0}, which only Unix systems have; on Windows, run it under WSL")]
    NeedsUnix(&'static str),
    /// The program ran and failed, or what it made is unusable.
    #[error("{program} failed: {cause}")]
    Failed {
        /// The program's name.
        program: &'static str,
        /// Its exit status and last words.
        cause: String,
    },
    /// A file that a program reads or writes is out of reach.
    #[error("{}: {source}", path.display())]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
}

/// Adds the path to an I/O error.
pub trait At<T> {
    /// The same result, its error naming `path`.
    fn at(self, path: &Path) -> Result<T>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|source| Error::Io {
            path: path.into(),
            source,
        })
    }
}

/// Writes a file for a tool to read.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    std::fs::write(path, contents).at(path)
}

/// Reads a text file that a tool wrote.
pub fn read(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).at(path)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
