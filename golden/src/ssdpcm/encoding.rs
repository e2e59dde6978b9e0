//! What both encoders take and give.

use super::PcmFormat;
use super::header::{RATE_RULE, channel_rule};
use crate::{Error, Result, Warning};

/// The most PCM that the encoders take. Whatever the options, the file then fits RIFF's sizes.
const MAX_PCM_BYTES: usize = 1 << 30;

/// Told how many blocks are done, and how many there are. It is called from several threads.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// What an encoder made.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Encoded {
    /// The file.
    pub data: Vec<u8>,
    /// The [`snr_db`](super::snr_db) of what it decodes to.
    pub snr_db: f64,
    /// What had to be changed to fit the format.
    pub warnings: Vec<Warning>,
}

/// How many samples each channel has, if SSDPCM can hold this audio.
pub(super) fn count_samples(format: PcmFormat, pcm: &[u8]) -> Result<u32> {
    let (size, stride) = (pcm.len(), format.stride());
    let rule = if !matches!(format.channels, 1 | 2) {
        channel_rule(format.channels)
    } else if format.rate == 0 {
        RATE_RULE.into()
    } else if !size.is_multiple_of(stride) {
        format!("{size} bytes of PCM are no whole number of {stride}-byte samples")
    } else if size > MAX_PCM_BYTES {
        format!("the encoder takes at most {MAX_PCM_BYTES} bytes of PCM, not {size}")
    } else {
        return Ok((size / stride) as u32);
    };
    Err(Error::Unsupported(rule))
}
