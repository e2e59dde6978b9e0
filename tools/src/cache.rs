//! Build results, kept in the user's cache folder under a hash of what they were built from.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::{At, Result};

/// The cache folder: `CARTCHIP_CACHE`, or `cartchip` in the user's. It is safe to delete.
pub fn folder() -> Result<PathBuf> {
    let chosen = std::env::var_os("CARTCHIP_CACHE").filter(|path| !path.is_empty());
    let folder = chosen
        .map(PathBuf::from)
        .or_else(|| Some(dirs::cache_dir()?.join("cartchip")));
    let folder = folder.unwrap_or_else(|| ".cartchip-cache".into());
    std::path::absolute(&folder).at(&folder)
}

/// The file `name` as made from `sources`. On a miss, `build` makes it in the folder it is given.
///
/// Threads and processes that want the same file wait for one build. The file appears by a
/// rename, so an interrupted build leaves nothing that a later run would trust.
pub fn file(
    name: &str,
    sources: &[&str],
    build: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    file_in(&folder()?, name, sources, build)
}

fn file_in(
    cache: &Path,
    name: &str,
    sources: &[&str],
    build: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    let entry = cache.join(key(sources));
    let result = entry.join(name);
    if result.exists() {
        return Ok(result);
    }
    fs::create_dir_all(&entry).at(&entry)?;
    let lock = File::create(entry.join("lock")).at(&entry)?;
    lock.lock().at(&entry)?;
    if !result.exists() {
        // A fresh folder each time: a compiler orphaned by an interrupt may still be writing.
        let scratch = tempfile::tempdir_in(&entry).at(&entry)?;
        build(scratch.path())?;
        let built = scratch.path().join(name);
        // Windows syncs only what is open for writing.
        (File::options().write(true).open(&built))
            .and_then(|file| file.sync_all())
            .at(&built)?;
        fs::rename(&built, &result).at(&result)?;
    }
    Ok(result)
}

fn key(sources: &[&str]) -> String {
    let mut hash = Sha256::new();
    for source in sources {
        hash.update((source.len() as u64).to_le_bytes());
        hash.update(source);
    }
    format!("{:.32x}", hash.finalize())
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn parallel_users_share_one_build() {
        let cache = tempfile::tempdir().unwrap();
        let builds = AtomicUsize::new(0);
        let fetch = |source| {
            let path = file_in(cache.path(), "out", &[source], |folder| {
                builds.fetch_add(1, Ordering::SeqCst);
                std::thread::sleep(std::time::Duration::from_millis(20));
                crate::write(&folder.join("out"), source)
            });
            assert_eq!(crate::read(&path.unwrap()).unwrap(), source);
        };
        std::thread::scope(|scope| {
            for source in ["a", "b"].repeat(4) {
                scope.spawn(move || fetch(source));
            }
        });
        assert_eq!(builds.into_inner(), 2);
    }

    #[test]
    fn a_broken_off_build_is_not_kept() {
        let cache = tempfile::tempdir().unwrap();
        let broken = file_in(cache.path(), "out", &["a"], |folder| {
            crate::write(&folder.join("out"), "half")?;
            Err(crate::CXX.failed("interrupted"))
        });
        assert!(broken.is_err());
        let whole = file_in(cache.path(), "out", &["a"], |folder| {
            crate::write(&folder.join("out"), "whole")
        });
        assert_eq!(crate::read(&whole.unwrap()).unwrap(), "whole");
    }
}
