//! Sound files, as far as the PCM that an encoder is given.

#![no_main]

use cartchip_golden::ssdpcm::{Depth, PcmFormat};
use cartchip_golden::wav::{self, Sound};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let file = cartchip_fuzz::file(data, |seed| {
        let format = PcmFormat {
            rate: 8000,
            channels: 1 + u16::from(seed % 2),
            depth: [Depth::Eight, Depth::Sixteen][usize::from(seed / 2 % 2)],
        };
        wav::write(format, &cartchip_fuzz::plain(seed)).unwrap()
    });
    if let Ok(sound) = Sound::read(&file).and_then(|sound| sound.into_mono().resample(10_800)) {
        let (format, pcm) = sound.to_pcm(Depth::Sixteen);
        Sound::read(&wav::write(format, &pcm).unwrap()).unwrap();
    }
});
