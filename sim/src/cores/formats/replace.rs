//! Puts a new stream into a ROM, in place of an old one.

use cartchip_golden::rom::{Dump, Site};
use cartchip_golden::{Decoded, Error, Result};

use super::{DecodeOptions, EncodeOptions, Format};

/// A new stream, on its way into a ROM.
///
/// ```
/// use cartchip_golden::rom::{Dump, Place, Told};
/// use cartchip_sim::formats::{self, EncodeOptions, Replacement};
///
/// let (rle, options) = (formats::find("gba-rle").unwrap(), EncodeOptions::default());
/// let [old, new] = [b"abcd", b"aaaa"].map(|it| rle.encode(it, &options, &|_, _| ()).unwrap());
/// let mut dump = Dump::read(old.stream, "".as_ref(), Told::default())?;
/// let site = dump.locate(Place::Number(0), None)?;
/// let new = Replacement::new(rle, &new.stream, 4, &options);
/// let room = new.room_in(&dump.stream(&site))?;
/// new.write(&mut dump, &site, room)?;
/// assert_eq!(dump.image(), b"\x30\x04\0\0\x81abcd");
/// # Ok::<(), cartchip_golden::Error>(())
/// ```
pub struct Replacement<'a> {
    format: &'a dyn Format,
    stream: &'a [u8],
    options: DecodeOptions,
}

impl<'a> Replacement<'a> {
    /// The `stream` that `format` made of `plain_bytes` with `options`.
    pub fn new(
        format: &'a dyn Format,
        stream: &'a [u8],
        plain_bytes: usize,
        options: &EncodeOptions,
    ) -> Self {
        let options = DecodeOptions {
            length: (!format.is_audio()).then_some(plain_bytes),
            unpack: options.unpack.clone(),
            ..DecodeOptions::default()
        };
        Self {
            format,
            stream,
            options,
        }
    }

    /// The bytes of the stream that `old` starts with, and of the zeros that pad it. One with no
    /// header is taken to hold as much as the new one.
    ///
    /// # Errors
    ///
    /// If `old` does not decode, or nothing tells where it ends.
    pub fn room_in(&self, old: &[u8]) -> Result<usize> {
        let end = self.decode(old)?.consumed;
        let padding = &old[end..end.next_multiple_of(self.format.boundary()).min(old.len())];
        let is_blank = padding.iter().all(|&byte| byte == 0);
        Ok(end + if is_blank { padding.len() } else { 0 })
    }

    /// Writes at most `room` bytes at `site`. Returns warnings of what a game that took the old
    /// stream may not take.
    ///
    /// # Errors
    ///
    /// If the stream is longer than the room, or than the rest of the ROM.
    pub fn write(&self, dump: &mut Dump, site: &Site, room: usize) -> Result<Vec<String>> {
        let (old, new) = (self.decode(&dump.stream(site)), self.decode(self.stream));
        let needed = new.as_ref().map_or(self.stream.len(), |new| new.consumed);
        if needed > room {
            return Err(Error::Unsupported(format!(
                "the new stream is longer than the room at {:#x}: {needed} bytes against {room}",
                site.offset()
            )));
        }
        dump.overwrite(site, &self.stream[..room.min(self.stream.len())])?;

        let mut warnings = Vec::from_iter(self.format.misplaced(site.offset()));
        if let (Ok(old), Ok(new)) = (old, new) {
            let (was, is) = (old.data.len(), new.data.len());
            warnings.extend(
                (is > was).then(|| {
                    format!("the new stream holds {is} bytes, where the game expects {was}")
                }),
            );
            let fresh = (new.warnings.iter())
                .filter(|warning| old.warnings.iter().all(|old| old.cause != warning.cause));
            warnings.extend(fresh.map(|it| format!("unlike the stream it replaces: {}", it.cause)));
        }
        Ok(warnings)
    }

    fn decode(&self, stream: &[u8]) -> Result<Decoded> {
        if self.format.is_audio() && !self.format.has_header() {
            let cause = format!("nothing tells where {} ends", self.format.name());
            return Err(Error::Unsupported(cause));
        }
        self.format.decode(stream, &self.options)
    }
}
