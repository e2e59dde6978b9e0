//! Palettes with no header: a console's colour words, or RGB bytes.

use super::{Layout, Rgb};
use crate::{Error, Result};

pub(super) const MAX_COLOURS: usize = 256;
/// Adobe's `.act`: 256 colours, then a count and a transparent index.
const ACT_BYTES: usize = 3 * MAX_COLOURS + 4;

/// What the bytes of a palette with no header may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RawPalette {
    /// Entries of the console's colour RAM.
    Words,
    /// Red, green and blue.
    Rgb,
}

impl RawPalette {
    /// A short name, in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Words => "words",
            Self::Rgb => "rgb",
        }
    }

    /// What `file` most likely is, and whether its size also suits the other kind.
    pub(super) fn guess(file: &[u8], layout: Layout) -> Result<(Self, bool)> {
        let size = file.len();
        let fits = |bytes| size.is_multiple_of(bytes) && size <= bytes * MAX_COLOURS;
        match (fits(2), fits(3) || size == ACT_BYTES) {
            (true, true) if Word::of(layout).explains(file, layout) => Ok((Self::Words, true)),
            (true, false) => Ok((Self::Words, false)),
            (both, true) => Ok((Self::Rgb, both)),
            (false, false) => Err(Error::Unsupported(format!(
                "a palette of {size} bytes is neither up to {MAX_COLOURS} colour words nor up to \
                 {MAX_COLOURS} RGB colours, and it is no JASC or GIMP file and no picture"
            ))),
        }
    }

    /// The colours of `file`, and how many of the top bits of each level it states.
    pub(super) fn colours(self, file: &[u8], layout: Layout) -> (Vec<Rgb>, u32) {
        let word = Word::of(layout);
        let (colours, bits): (Vec<_>, _) = match self {
            Self::Words => (
                word.all(file).map(|it| word.colour(it)).collect(),
                word.bits,
            ),
            Self::Rgb => (file.as_chunks().0.into(), u8::BITS),
        };
        (colours.into_iter().take(MAX_COLOURS).collect(), bits)
    }
}

/// An entry of a console's colour RAM.
#[derive(Clone, Copy)]
struct Word {
    read: fn([u8; 2]) -> u16,
    shifts: [u16; 3],
    bits: u32,
    /// The bits that tell of words if they are often set, while the unused ones hardly are.
    telling: u16,
}

impl Word {
    fn of(layout: Layout) -> Self {
        match layout {
            // 0000BBB0GGG0RRR0
            Layout::Md4 => Self {
                read: u16::from_be_bytes,
                shifts: [1, 5, 9],
                bits: 3,
                telling: 0x0EEE,
            },
            // 0BBBBBGGGGGRRRRR. In RGB, bit 7 is set no more often than bit 15.
            _ => Self {
                read: u16::from_le_bytes,
                shifts: [0, 5, 10],
                bits: 5,
                telling: 0x0080,
            },
        }
    }

    fn all(self, file: &[u8]) -> impl Iterator<Item = u16> {
        file.as_chunks().0.iter().copied().map(self.read)
    }

    fn full(self) -> u16 {
        (1 << self.bits) - 1
    }

    fn colour(self, word: u16) -> Rgb {
        let full = self.full();
        (self.shifts).map(|shift| (((word >> shift & full) * 255 + full / 2) / full) as u8)
    }

    /// Whether `file` is such words rather than RGB. Games do set an unused bit here and there.
    fn explains(self, file: &[u8], layout: Layout) -> bool {
        let used = (self.shifts.iter()).fold(0, |used, shift| used | self.full() << shift);
        let having = |bits: u16| self.all(file).filter(|word| word & bits != 0).count();
        let is_one_rgb_row = file.len() == 3 * layout.colours();
        having(self.telling) >= 4 * (having(!used) + usize::from(is_one_rgb_row))
    }
}
