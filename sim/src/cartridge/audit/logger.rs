//! The scripts that make an emulator write a log, and a run of one in MAME.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};

use cartchip_tools::{At, MAME, Result, write};

use crate::console::Standard;

/// The size of the sound CPU's boot ROM.
pub const IPL_BYTES: usize = 64;

/// An emulator that can be made to write a log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Logger {
    /// MAME, through -autoboot_script
    Mame,
    /// Mesen2, in its script window
    Mesen2,
}

impl Logger {
    /// Its Lua script.
    pub fn script(self) -> String {
        let own = match self {
            Self::Mame => include_str!("lua/mame.lua"),
            Self::Mesen2 => include_str!("lua/mesen2.lua"),
        };
        [include_str!("lua/bus.lua"), own].concat()
    }
}

/// Runs `rom` in MAME for `seconds` of its own time, with no window and no input, and gives the
/// log. Without the sound CPU's boot ROM, `ipl`, a game stops where it first waits for that CPU.
pub fn run_mame(
    rom: &[u8],
    seconds: u32,
    standard: Standard,
    ipl: Option<[u8; IPL_BYTES]>,
) -> Result<File> {
    const LOG: &str = "bus.log";
    MAME.version()?;
    let scratch = tempfile::tempdir().at(&std::env::temp_dir())?;
    let folder = scratch.path();
    let sound = folder.join("s_smp");
    fs::create_dir(&sound).at(&sound)?;
    write(&sound.join("spc700.rom"), ipl.unwrap_or([0; IPL_BYTES]))?;
    write(&folder.join("game.sfc"), rom)?;
    let script = Logger::Mame
        .script()
        .replace("cartchip-%Y%m%d-%H%M%S.log", LOG);
    write(&folder.join("logger.lua"), script)?;

    let machine = match standard {
        Standard::Ntsc => "snes",
        Standard::Pal => "snespal",
    };
    let arguments = format!(
        "{machine} -cart game.sfc -noreadconfig -rompath . -video none -sound none -nothrottle \
         -seconds_to_run {seconds} -autoboot_delay 0 -autoboot_script logger.lua"
    );
    let ran = MAME.run(folder, "mame.txt", arguments.split(' '));
    // MAME can crash as it exits, so the log itself says whether the run was whole.
    whole_log(File::open(folder.join(LOG))).ok_or_else(|| {
        ran.err().unwrap_or_else(|| {
            let printed = cartchip_tools::read(&folder.join("mame.txt")).unwrap_or_default();
            MAME.failed(format!("it did not finish its log\n{}", printed.trim()))
        })
    })
}

/// The log, if it ends in the script's last mark.
fn whole_log(log: io::Result<File>) -> Option<File> {
    const END: [u8; 6] = *b"# end\n";
    let (mut log, mut last) = (log.ok()?, [0; END.len()]);
    log.seek(SeekFrom::End(-(END.len() as i64))).ok()?;
    log.read_exact(&mut last).ok()?;
    log.rewind().ok()?;
    (last == END).then_some(log)
}
