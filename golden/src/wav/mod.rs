//! Sound files as editors save them, and the changes that fit them to a codec.
//!
//! ```
//! use cartchip_golden::ssdpcm::{Depth, PcmFormat};
//! use cartchip_golden::wav::{self, Sound};
//!
//! let cd = PcmFormat { rate: 44_100, channels: 2, depth: Depth::Sixteen };
//! let one_second = wav::write(cd, &vec![0; 4 * 44_100])?;
//! let sound = Sound::read(&one_second)?.into_mono().resample(10_800)?;
//! let (format, pcm) = sound.to_pcm(Depth::Eight);
//! assert_eq!((format.rate, format.channels), (10_800, 1));
//! assert_eq!(pcm, [128; 10_800]);
//! # Ok::<(), cartchip_golden::Error>(())
//! ```

mod chunks;
mod coding;
mod containers;
mod read;
mod resample;
mod write;

pub use coding::Justify;
pub use write::write;

use crate::Warning;
use crate::ssdpcm::{Depth, PcmFormat};

/// The value of a 16-bit sample at full scale.
const FULL_SCALE: f32 = 32_768.0;

/// Audio at full precision.
#[derive(Clone, Debug, PartialEq)]
pub struct Sound {
    /// The depth here is the least that loses nothing, or 16 bits.
    format: PcmFormat,
    /// Interleaved, with full scale at 1.
    samples: Vec<f32>,
    warnings: Vec<Warning>,
}

impl Sound {
    /// The rate and channels, and the file's depth if that was 8 bits, or else 16 bits.
    pub fn format(&self) -> PcmFormat {
        self.format
    }

    /// What was odd about the file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The mean of all channels.
    #[must_use]
    pub fn into_mono(mut self) -> Self {
        let channels = std::mem::replace(&mut self.format.channels, 1);
        let mean = |samples: &[f32]| samples.iter().sum::<f32>() / f32::from(channels);
        self.samples = self.samples.chunks(channels.into()).map(mean).collect();
        self
    }

    /// How many samples lie beyond full scale, where [`Sound::to_pcm`] clips them.
    pub fn clipped(&self) -> usize {
        self.samples
            .iter()
            .filter(|sample| sample.abs() > 1.0)
            .count()
    }

    /// Interleaved PCM. Samples are rounded to 16 bits; 8-bit samples are the high bytes of those.
    pub fn to_pcm(&self, depth: Depth) -> (PcmFormat, Vec<u8>) {
        let mut pcm = Vec::with_capacity(self.samples.len() * depth.bytes());
        for sample in &self.samples {
            let word = i32::from((sample * FULL_SCALE).round() as i16);
            depth.push((word >> (16 - depth.bits())) + depth.silence(), &mut pcm);
        }
        (
            PcmFormat {
                depth,
                ..self.format
            },
            pcm,
        )
    }
}
