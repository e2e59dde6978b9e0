//! Reads sound files, the slightly faulty ones too.

use super::Sound;
use super::coding::Justify;
use super::containers::Container;
use crate::ssdpcm::{Depth, PcmFormat};
use crate::{Error, Result, Warning};

/// A program that writes to a pipe cannot go back to fill in the size, and states this or more.
const STREAMED_SIZE: u64 = 0x7F00_0000;
/// Far beyond any headroom, and small enough that sums of samples stay finite.
const LOUDEST: f64 = 1e9;

impl Sound {
    /// Reads a WAV, AIFF or AU file in any number of channels: integer samples of up to 32 bits,
    /// floating-point ones, mu-law or A-law.
    ///
    /// ```
    /// use cartchip_golden::wav::Sound;
    ///
    /// let error = Sound::read(b"ID3 is how an MP3 file starts").unwrap_err();
    /// assert!(error.to_string().contains("not a WAV file"));
    /// ```
    pub fn read(file: &[u8]) -> Result<Self> {
        Self::read_justified(file, None)
    }

    /// The same, for a user who may know better than the samples tell how they are justified.
    pub fn read_justified(file: &[u8], justify: Option<Justify>) -> Result<Self> {
        let container = Container::read(file)?;
        let (coding, start) = (container.coding, container.audio.0);
        let mut warnings = Vec::new();
        let audio = audio_bytes(&container, &mut warnings)?;
        let justify = justify.unwrap_or_else(|| justified(&container, audio, &mut warnings));
        let sample = |(index, bytes)| {
            let value = coding.value(bytes, justify);
            let at = start + index * coding.bytes;
            let unusable = || Error::malformed(at, format!("a sample of {value:e} is no sound"));
            (value.abs() <= LOUDEST)
                .then_some(value as f32)
                .ok_or_else(unusable)
        };
        let samples = audio.chunks(coding.bytes).enumerate().map(sample);
        let depth = match coding.is_narrow() {
            true => Depth::Eight,
            false => Depth::Sixteen,
        };
        Ok(Self {
            format: PcmFormat {
                rate: container.rate,
                channels: container.channels,
                depth,
            },
            samples: samples.collect::<Result<_>>()?,
            warnings,
        })
    }
}

/// The audio, up to its last whole sample of every channel.
fn audio_bytes<'a>(container: &Container<'a>, warnings: &mut Vec<Warning>) -> Result<&'a [u8]> {
    let ((start, size), fields) = (container.audio, container.fields);
    let end = fields.file.len();
    let Some(rest) = fields.file.get(start..) else {
        return Err(Error::Truncated {
            offset: end,
            decoded: 0,
        });
    };
    let data = match size {
        0 if !rest.is_empty() && fields.sound_chunk(start).is_none() => {
            let cause =
                "the data chunk's size was never filled in; the rest of the file is taken as audio";
            warnings.push(Warning::new(start, cause));
            rest
        }
        size if size <= rest.len() as u64 => &rest[..size as usize],
        STREAMED_SIZE.. => rest,
        size => {
            let found = rest.len();
            let cause =
                format!("the file is cut short: it has {found} of its {size} bytes of audio");
            // A size that is a little off is the writer's slip; one far off, a broken copy.
            if (found as u64) < size - size / 4 {
                return Err(Error::malformed(end, cause));
            }
            warnings.push(Warning::new(end, cause));
            rest
        }
    };
    let frame_bytes = usize::from(container.channels) * container.coding.bytes;
    let (whole, spare) = data.split_at(data.len() - data.len() % frame_bytes);
    if !spare.is_empty() {
        let cause = "the audio ends in the middle of a sample, which is left out";
        warnings.push(Warning::new(start + whole.len(), cause));
    }
    Ok(whole)
}

/// The samples tell, unless they have filling at both ends. Then they are loud and low, or nearly
/// silent and high.
fn justified(container: &Container, audio: &[u8], warnings: &mut Vec<Warning>) -> Justify {
    let (coding, spare) = (container.coding, container.coding.spare_bits);
    if spare == 0 || !coding.is_filled(audio, Justify::Low) || audio.iter().all(|&it| it == 0) {
        return Justify::High;
    }
    if !coding.is_filled(audio, Justify::High) {
        return Justify::Low;
    }
    let (justify, end) = match container.may_be_low && spare >= 8 {
        true => (Justify::Low, "low"),
        false => (Justify::High, "high"),
    };
    let (bytes, bits) = (coding.bytes, 8 * coding.bytes as u32 - spare);
    let cause = format!(
        "each sample's {bits} bits could be at either end of its {bytes} bytes, and are taken from \
         the {end} end; --justify overrules that"
    );
    warnings.push(Warning::new(container.audio.0, cause));
    justify
}
