//! The orders in which copiers and EPROM readers save a ROM's bytes.

use super::Console;

const SMD_BLOCK: usize = 0x4000;
const SNES_HALF_BANK: usize = 0x8000;

/// How a file's bytes are ordered, against the console's view of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interleave {
    /// As the console sees them.
    #[default]
    None,
    /// The two bytes of each word change places.
    Swapped,
    /// Super Magic Drive: in each 16 KiB, the odd bytes and then the even ones.
    Smd,
    /// Multi Game Doctor: the same, over the whole file.
    Mgd,
    /// SNES copiers: the upper halves of all 64 KiB banks, and then the lower halves.
    Snes,
}

impl Interleave {
    /// Every order.
    pub const ALL: &[Self] = &[Self::None, Self::Swapped, Self::Smd, Self::Mgd, Self::Snes];

    /// A short name, in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Swapped => "swapped",
            Self::Smd => "smd",
            Self::Mgd => "mgd",
            Self::Snes => "snes",
        }
    }

    /// What such a dump is called.
    pub const fn description(self) -> &'static str {
        match self {
            Self::None => "a plain dump",
            Self::Swapped => "a byte-swapped Mega Drive dump",
            Self::Smd => "an interleaved Mega Drive dump (Super Magic Drive)",
            Self::Mgd => "an interleaved Mega Drive dump (Multi Game Doctor)",
            Self::Snes => "an interleaved SNES dump",
        }
    }

    /// Whether dumps for `console` come in this order.
    pub(super) fn suits(self, console: Console) -> bool {
        match self {
            Self::None => true,
            Self::Snes => console == Console::Snes,
            _ => console == Console::MegaDrive,
        }
    }

    /// The size of such a file is a multiple of this.
    pub(super) fn granule(self) -> usize {
        match self {
            Self::None => 1,
            Self::Swapped | Self::Mgd => 2,
            Self::Smd => SMD_BLOCK,
            Self::Snes => 2 * SNES_HALF_BANK,
        }
    }

    /// The console's view of `file`, which is whole granules.
    pub(super) fn undo(self, file: &[u8]) -> Vec<u8> {
        let mut image = vec![0; file.len()];
        self.pair_up(file.len(), |in_file, in_image| {
            image[in_image] = file[in_file];
        });
        image
    }

    /// The inverse of [`undo`](Self::undo).
    pub(super) fn apply(self, image: &[u8]) -> Vec<u8> {
        let mut file = vec![0; image.len()];
        self.pair_up(image.len(), |in_file, in_image| {
            file[in_file] = image[in_image];
        });
        file
    }

    /// Tells where each byte is in the file and in the image. Every order but the plain one stores,
    /// block by block, the odd units and then the even ones.
    fn pair_up(self, size: usize, mut pair: impl FnMut(usize, usize)) {
        let (block, unit) = match self {
            Self::None => return (0..size).for_each(|at| pair(at, at)),
            Self::Swapped => (2, 1),
            Self::Smd => (SMD_BLOCK, 1),
            Self::Mgd => (size, 1),
            Self::Snes => (size, SNES_HALF_BANK),
        };
        for start in (0..size).step_by(block.max(1)) {
            for done in (0..block / 2).step_by(unit) {
                for at in start..start + unit {
                    pair(at + done, at + 2 * done + unit);
                    pair(at + done + block / 2, at + 2 * done);
                }
            }
        }
    }
}
