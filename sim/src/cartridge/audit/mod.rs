//! Audits a game from an emulator's log of its bus; `docs/audit.md` has the format.
//!
//! ```
//! let (_, rom) = cartchip_golden::sdd1::encode_best(b"tile");
//! let log = "
//!     100 W 004304 C0
//!     130 W 004305 04
//!     160 W 004800 01
//!     190 W 004801 01
//!     286 W 00420B 01";
//! let report = cartchip_sim::audit::run(&rom, log.as_bytes(), None)?;
//! assert_eq!(report.streams[0].data(&rom), b"tile");
//! assert_eq!(report.streams[0].shortest_gap, Some(96));
//! # Ok::<(), cartchip_sim::audit::LogError>(())
//! ```

mod cartridge;
mod clock;
mod error;
mod follower;
mod line;
mod log;
mod logger;
mod page;
mod pins;
mod place;
mod reads;
mod registers;
mod report;
mod stream;
mod unknown;

use std::io::Read;

use crate::console::Console;
use clock::{Clock, Fall, Moment};
use follower::Follower;
use pins::Pins;

pub use error::LogError;
pub use line::Entry;
pub use log::Log;
pub use logger::{IPL_BYTES, Logger, run_mame};
pub use pins::Replay;
pub use reads::Mismatch;
pub use report::Report;
pub use stream::Stream;
pub use unknown::Reliance;

/// Each is kept until the end, so this bounds the memory.
const MAX_STREAMS: usize = 100_000;

/// Follows `log` through the golden chip, and through the pins of `console`, which must be new and
/// hold the same `rom`.
///
/// # Errors
///
/// If the log cannot be read, has a bad line, or holds more than 100,000 distinct streams.
pub fn run<'rom>(
    rom: &'rom [u8],
    log: impl Read,
    console: Option<Console<'rom>>,
) -> Result<Report, LogError> {
    let (mut log, mut clock) = (Log::new(log)?, Clock::default());
    let mut follower = Follower::new(rom, Pins::new(console));
    let (mut first_restart, mut first_jump) = (None, None);
    while let Some(entry) = log.next() {
        let line = log.line;
        let Entry::Access {
            clock: logged,
            is_store,
            address,
            value,
        } = entry?
        else {
            follower.reset();
            clock.reset();
            continue;
        };
        match clock.advance(logged) {
            Some(Fall::Restart) => {
                first_restart.get_or_insert(line);
                follower.reset();
            }
            Some(Fall::Jump) => {
                first_jump.get_or_insert(line);
                follower.cartridge.armed_at = None;
            }
            None => {}
        }
        let at = Moment {
            line,
            time: clock.time,
        };
        if is_store {
            follower.store(at, address, value);
        } else {
            follower.read(at, address, value);
        }
        if follower.cartridge.catalogue.streams.len() > MAX_STREAMS {
            let cause = format!("over {MAX_STREAMS} distinct streams so far; split the log");
            return Err(LogError::new(line, cause));
        }
    }
    follower.reset();

    let warnings = [
        first_restart.map(|line| format!("line {line}: the clock starts again, which is taken as a reset")),
        first_jump.map(|line| {
            format!("line {line}: the clock goes backward; if a state was loaded, the pages may be wrong from there on")
        }),
        (log.is_cut).then(|| format!("line {}: the log is cut off here", log.line)),
    ];
    Ok(conclude(
        rom,
        follower,
        log.line,
        warnings.into_iter().flatten().collect(),
    ))
}

fn conclude(rom: &[u8], follower: Follower, lines: u64, mut warnings: Vec<String>) -> Report {
    let Follower {
        cartridge, pins, ..
    } = follower;
    let (streams, mut reads) = (cartridge.catalogue.streams, cartridge.reads);
    if streams.is_empty() {
        warnings.push("the log holds no S-DD1 stream".into());
    }
    if let Some(stream) = streams.iter().find(|stream| stream.is_past_the_end(rom)) {
        warnings.push(format!(
            "line {}: a stream lies past the end of the ROM; the log may be of another ROM",
            stream.line
        ));
    }
    reads.mismatches.sort_by_key(|mismatch| mismatch.line);
    Report {
        lines,
        streams,
        reads_compared: reads.compared,
        wrong_reads: reads.wrong,
        another_rom: reads.another_rom(),
        mismatches: reads.mismatches,
        unknowns: cartridge.unknowns.into_list(),
        rtl: pins.into_replay(),
        warnings,
    }
}
