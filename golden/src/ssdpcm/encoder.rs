//! The `.aud` encoder.

use super::encoding::{Encoded, Progress, count_samples};
use super::search::{self, Rules};
use super::{Header, Options, PcmFormat, decode, packing, snr_db};
use crate::{Error, Result};

/// Encodes interleaved PCM as a `.aud` file that decodes to exactly as many samples.
///
/// With the `threads` feature it works on rayon's threads; their number does not change the result.
///
/// ```
/// use cartchip_golden::ssdpcm::{self, Depth, Mode, Options, PcmFormat};
///
/// let format = PcmFormat { rate: 8000, channels: 1, depth: Depth::Eight };
/// let ramp: Vec<u8> = (0..=255).collect();
/// let mut options = Options::new(Mode::Ss1_6);
/// options.references = true;
/// let encoded = ssdpcm::encode(format, &ramp, options, &|done, all| println!("{done}/{all}"))?;
/// assert!(encoded.snr_db > 40.0);
/// # Ok::<(), cartchip_golden::Error>(())
/// ```
pub fn encode(
    format: PcmFormat,
    pcm: &[u8],
    options: Options,
    progress: Progress,
) -> Result<Encoded> {
    if let Some(rule) = options.fault() {
        return Err(Error::Unsupported(rule));
    }
    let header = Header::new(format, options, count_samples(format, pcm)?);
    let depth = format.depth;
    let tracks = search::run(
        &Rules::aud(depth, options),
        pcm,
        format.channels.into(),
        progress,
    );

    let mut frames = Vec::new();
    for frame in 0..header.frames() {
        let blocks = tracks.iter().map(|track| &track[frame]);
        if frame == 0 || options.references {
            for block in blocks.clone() {
                depth.push(block.start, &mut frames);
            }
        }
        for block in blocks {
            for &slope in &block.slopes[..options.mode.slopes()] {
                depth.push(slope, &mut frames);
            }
            packing::pack(options.mode, &block.codes, &mut frames);
        }
    }
    let data = header.wrap(&frames);
    let snr_db = snr_db(depth, pcm, &decode(&data)?.data);
    Ok(Encoded {
        data,
        snr_db,
        warnings: Vec::new(),
    })
}
