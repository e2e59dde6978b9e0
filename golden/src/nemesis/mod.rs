//! Sega's Nemesis compression of Mega Drive tiles.
//!
//! A stream is a header word (XOR flag and tile count), a table that gives prefix codes of up to
//! 8 bits to runs of 1 to 8 equal pixels, and the coded runs. A run without a code stands inline
//! behind the bits `111111`. In XOR mode each row of 8 pixels is coded as its difference from the
//! row before.
//!
//! ```
//! use cartchip_golden::nemesis;
//!
//! let tiles = [0x11, 0x12, 0x22, 0x22].repeat(64);
//! let stream = nemesis::encode(&tiles, None)?;
//! let decoded = nemesis::decode(&stream)?;
//! assert_eq!((decoded.data, decoded.consumed), (tiles, stream.len()));
//! # Ok::<(), cartchip_golden::Error>(())
//! ```

mod decode;
mod fano;
mod opening;
mod parse;
mod search;
mod table;
mod write;

pub use decode::decode;
pub use fano::encode_sega;
pub(crate) use opening::sound_codes;
pub use search::encode;

const TILE_BYTES: usize = 32;
const ROW_BYTES: usize = 4;
/// The 68000 routine counts rows in 16 bits.
const MAX_TILES: usize = 8192;
const XOR_FLAG: u16 = 0x8000;

const COLOURS: usize = 16;
const MAX_RUN: usize = 8;
const MAX_CODE_BITS: u8 = 8;

/// Marks a table byte as the colour of the entries after it.
const COLOUR_FLAG: u8 = 0x80;
const END_OF_TABLE: u8 = 0xFF;

/// Announces a run that is spelled out in the next [`RUN_BITS`] bits.
const INLINE: Code = Code {
    value: 0b11_1111,
    bits: 6,
};
const RUN_BITS: u8 = 7;

/// How the rows of a stream relate to each other.
///
/// ```
/// use cartchip_golden::nemesis::{Mode, encode};
///
/// let stream = encode(&[0; 32], Some(Mode::Xor))?;
/// assert_eq!(Mode::of(&stream), Mode::Xor);
/// # Ok::<(), cartchip_golden::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Each row is coded as it is.
    Normal,
    /// Each row is coded as its difference from the row before.
    Xor,
}

impl Mode {
    /// The mode that the header of `stream` names.
    pub fn of(stream: &[u8]) -> Self {
        match stream {
            [high, ..] if u16::from(*high) << 8 & XOR_FLAG != 0 => Self::Xor,
            _ => Self::Normal,
        }
    }
}

/// From 1 to [`MAX_RUN`] pixels of one colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    colour: usize,
    length: usize,
}

/// The low `bits` bits of `value`, highest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Code {
    value: u8,
    bits: u8,
}

impl Code {
    /// How many of the 256 values of the next 8 bits start with a code of `bits` bits.
    const fn span(bits: u8) -> usize {
        1 << (MAX_CODE_BITS - bits)
    }

    /// The values of the next 8 bits that start with this code.
    const fn windows(self) -> std::ops::Range<usize> {
        let span = Self::span(self.bits);
        self.value as usize * span..(self.value as usize + 1) * span
    }
}
