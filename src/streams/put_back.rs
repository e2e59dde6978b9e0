//! `cartchip encode --into ROM`

use std::path::PathBuf;

use cartchip_sim::formats::{Format, Replacement};
use serde_json::{Map, Value};

use crate::common::{Failure, PlaceArgs, Result, Terminal, number, shown};

#[derive(clap::Args)]
#[command(
    next_help_heading = "Putting a stream back",
    mut_arg("offset", |it| it.requires("into")),
    mut_arg("copier_header", |it| it.requires("into")),
    mut_arg("interleave", |it| it.requires("into"))
)]
pub struct PutBack {
    /// Write a copy of this ROM, with the new stream in place of the one at --offset
    #[arg(long, value_name = "ROM", requires = "offset")]
    into: Option<PathBuf>,
    /// How many bytes may be overwritten [default: those of the stream that is there]
    #[arg(long, value_name = "N", requires = "into", value_parser = number::<usize>)]
    room: Option<usize>,
    #[command(flatten)]
    place: PlaceArgs,
}

/// The new file, and what the report says of it.
type Patched = (Vec<u8>, Map<String, Value>);

impl PutBack {
    /// The ROM with the `new` stream in it, if one was named.
    pub fn patched(
        &self,
        terminal: &Terminal,
        format: &dyn Format,
        new: &Replacement,
    ) -> Result<Option<Patched>> {
        let Some(path) = &self.into else {
            return Ok(None);
        };
        let is_stream = |stream: &[u8]| new.room_in(stream).is_ok();
        let mut rom = (self.place).open(terminal, path, format.console(), &is_stream)?;
        let (room, hint) = match self.room {
            Some(room) => (room, ""),
            None => {
                let room = new.room_in(&rom.stream).map_err(|error| {
                    let failure = rom.blame_and_advise(error, &is_stream);
                    Failure::Data(format!(
                        "{failure}; to write there all the same, give --room"
                    ))
                })?;
                if !format.has_header() {
                    terminal.note(
                        "the old stream is taken to hold as much as the new; --room overrules that",
                    );
                }
                (room, "; if more is free, say how much with --room")
            }
        };
        let warnings = (new.write(&mut rom.dump, &rom.site, room))
            .map_err(|error| Failure::in_file(path, format_args!("{error}{hint}")))?;
        warnings.iter().for_each(|it| terminal.warn(it));

        let mut facts = Map::new();
        facts.insert("offset".into(), rom.offset().into());
        facts.insert("room".into(), room.into());
        let checksum = rom.dump.mend_checksum();
        facts.extend(checksum.map(|sum| ("checksum".into(), sum.into())));
        if rom.dump.console().is_none() {
            let name = shown(path);
            terminal.note(format_args!(
                "{name} has no cartridge header, so no checksum is mended"
            ));
        }
        Ok(Some((rom.dump.to_file(), facts)))
    }
}
