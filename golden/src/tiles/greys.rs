//! The greys that stand for colour indices where there is no palette.

use super::{Layout, Rgb};

/// Which end of the greys is colour 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Greys {
    /// Indices rise from black to white.
    #[default]
    Black,
    /// They rise from white to black, as gbagfx has them.
    White,
}

impl Greys {
    /// A short name, in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Black => "black",
            Self::White => "white",
        }
    }

    /// The grey of `index`.
    pub(super) fn colour(self, index: u8, layout: Layout) -> Rgb {
        [self.turn(index, layout) * step(layout); 3]
    }

    /// From a grey's place in the ladder up from black to its index, or back.
    pub(super) fn turn(self, rung: u8, layout: Layout) -> u8 {
        match self {
            Self::Black => rung,
            Self::White => (layout.colours() - 1) as u8 - rung,
        }
    }
}

/// The distance between the greys that span black to white in `layout`.
pub(super) fn step(layout: Layout) -> u8 {
    (255 / (layout.colours() - 1)) as u8
}
