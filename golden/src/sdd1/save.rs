//! A [`Decoder`] as bytes, for save states.

use super::bits::InputManager;
use super::golomb::BitGenerator;
use super::probability::Estimate;
use super::stages::Stages;
use super::{Decoder, Header, STATES};
use crate::Result;
use crate::fields::Fields;

const VERSION: u8 = 1;
/// Stands in for the header of a decoder that has not read one.
const UNSTARTED: u8 = 0xFF;

impl Decoder {
    /// The length of every saved state.
    pub const SAVED_BYTES: usize = 117;

    /// The whole state. The first byte is the version of its layout.
    ///
    /// ```
    /// use cartchip_golden::sdd1::Decoder;
    ///
    /// let mut decoder = Decoder::new();
    /// decoder.next_byte(&mut std::iter::repeat(0x5D));
    /// assert_eq!(Decoder::restore(&decoder.save())?, decoder);
    /// # Ok::<(), cartchip_golden::Error>(())
    /// ```
    pub fn save(&self) -> [u8; Self::SAVED_BYTES] {
        let mut saved = vec![VERSION, self.header().map_or(UNSTARTED, Header::number)];
        if let (input, Some(Stages { generators, model })) = self.state() {
            saved.push(input.held);
            saved.extend(input.window.to_le_bytes());
            saved.extend(input.used.to_le_bytes());
            saved.extend(model.planes.position.to_le_bytes());
            for history in model.planes.histories {
                saved.extend(history.to_le_bytes());
            }
            for estimate in model.estimates {
                saved.extend([estimate.state, estimate.mps.into()]);
            }
            for generator in generators {
                saved.extend([generator.left, generator.ends_in_lps.into()]);
            }
        }
        let mut padded = [0; Self::SAVED_BYTES];
        padded[..saved.len()].copy_from_slice(&saved);
        padded
    }

    /// The decoder that [`save`](Self::save) wrote.
    ///
    /// # Errors
    ///
    /// [`Error::Malformed`](crate::Error::Malformed) for another version, or a field out of range.
    pub fn restore(saved: &[u8; Self::SAVED_BYTES]) -> Result<Self> {
        let mut fields = Fields::new(saved, "decoder");
        fields.byte("version", |version| version == VERSION)?;
        let header = fields.byte("header", |n| n == UNSTARTED || Header::new(n).is_ok())?;
        if header == UNSTARTED {
            return Ok(Self::new());
        }

        let input = InputManager {
            held: fields.byte("count of held bits", |held| held < 8)?,
            window: u16::from_le_bytes(fields.bytes()?),
            used: u64::from_le_bytes(fields.bytes()?),
        };
        let mut stages = Stages::new(Header::new(header)?);
        let Stages { generators, model } = &mut stages;
        model.planes.position = u64::from_le_bytes(fields.bytes()?);
        for history in &mut model.planes.histories {
            *history = u16::from_le_bytes(fields.bytes()?);
        }
        for estimate in &mut model.estimates {
            let state = fields.byte("state", |state| usize::from(state) < STATES)?;
            let mps = fields.flag()?;
            *estimate = Estimate { state, mps };
        }
        for (order, generator) in generators.iter_mut().enumerate() {
            let left = fields.byte("run length", |left| left < 1 << order)?;
            let ends_in_lps = fields.flag()?;
            *generator = BitGenerator { left, ends_in_lps };
        }
        Ok(Self::resuming(input, stages))
    }

    /// The same, as one field of a larger state.
    pub(crate) fn restore_within(fields: &mut Fields) -> Result<Self> {
        let start = fields.offset();
        Self::restore(&fields.bytes()?).map_err(|error| error.offset_by(start))
    }
}
