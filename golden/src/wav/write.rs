//! Writes WAV files.

use std::io::Cursor;

use waveadapter::{SampleFormat, WavSpec, WavWriter};

use crate::ssdpcm::{Depth, PcmFormat};
use crate::{Error, Result};

/// A WAV file that holds the interleaved samples `pcm`.
///
/// ```
/// use cartchip_golden::{ssdpcm::ss1_super, wav};
///
/// assert_eq!(wav::write(ss1_super::FORMAT, &[128; 216])?.len(), 44 + 216);
/// # Ok::<(), cartchip_golden::Error>(())
/// ```
pub fn write(format: PcmFormat, pcm: &[u8]) -> Result<Vec<u8>> {
    let sample_format = match format.depth {
        Depth::Eight => SampleFormat::U8,
        Depth::Sixteen => SampleFormat::I16,
    };
    let spec = WavSpec::new(format.channels.into(), format.rate as usize, sample_format);
    let written = WavWriter::new(Cursor::new(Vec::new()), spec).and_then(|mut writer| {
        writer.write_raw_interleaved(pcm)?;
        writer.finalize()
    });
    written
        .map(Cursor::into_inner)
        .map_err(|error| Error::Unsupported(error.to_string()))
}
