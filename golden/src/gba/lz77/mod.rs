//! LZ77 (SWI 0x11 and 0x12).
//!
//! A flag byte announces eight tokens, from bit 7 down. A 0 is a literal byte. A 1 is a copy of 3
//! to 18 bytes from 1 to 4,096 bytes back, in two bytes, high byte first: four bits of length less
//! 3, then twelve of distance less 1.
//!
//! ```
//! use cartchip_golden::gba::lz77::{self, Destination};
//!
//! let stream = lz77::encode(&[0; 64], Destination::Vram)?;
//! let decoded = lz77::decode(&stream)?;
//! assert_eq!(decoded.data, [0; 64]);
//! assert!(decoded.warnings.is_empty());
//! # Ok::<(), cartchip_golden::Error>(())
//! ```

mod decoder;
mod encoder;
mod matches;
mod opening;

pub use decoder::decode;
pub use encoder::{encode, encode_gbagfx};
pub(crate) use opening::sound_tokens;

const MIN_LENGTH: usize = 3;
const MAX_LENGTH: usize = 18;
const DISTANCE_BITS: usize = 12;
const WINDOW: usize = 1 << DISTANCE_BITS;
const TOKENS_PER_FLAG_BYTE: usize = 8;

/// The memory that a stream will be decoded into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// Work RAM, through SWI 0x11.
    Wram,
    /// Video RAM, through SWI 0x12, or work RAM. That call writes halfwords, so it cannot copy
    /// from one byte back, and never writes the last byte of an odd size.
    Vram,
}

/// A copy token.
#[derive(Clone, Copy, Default)]
struct Match {
    length: u16,
    distance: u16,
}

impl Match {
    fn from_bytes(bytes: [u8; 2]) -> Self {
        let token = u16::from_be_bytes(bytes);
        Self {
            length: (token >> DISTANCE_BITS) + MIN_LENGTH as u16,
            distance: token % WINDOW as u16 + 1,
        }
    }

    fn to_bytes(self) -> [u8; 2] {
        ((self.length - MIN_LENGTH as u16) << DISTANCE_BITS | (self.distance - 1)).to_be_bytes()
    }
}
