//! Speed of the scan, in bytes of ROM a second.

use cartchip_golden::gba::lz77::{self, Destination};
use cartchip_golden::rom;
use divan::Bencher;
use divan::counter::BytesCount;

use crate::inputs;

const ROM_BYTES: usize = 32 << 20;

fn measure(bencher: Bencher, pattern: &[u8]) {
    let image: Vec<u8> = pattern.iter().copied().cycle().take(ROM_BYTES).collect();
    let scan = || rom::scan(&image, &|_, _| ());
    bencher
        .counter(BytesCount::new(ROM_BYTES))
        .bench_local(scan);
}

#[divan::bench(sample_count = 3)]
fn streams_art_and_noise(bencher: Bencher) {
    let (mut rng, mut pattern) = (fastrand::Rng::with_seed(1), Vec::new());
    for art in inputs::art() {
        pattern.extend(lz77::encode(&art, Destination::Vram).unwrap());
        pattern.extend(art.iter().copied().chain(art.iter().map(|_| rng.u8(..))));
        pattern.resize(pattern.len().next_multiple_of(4), 0);
    }
    measure(bencher, &pattern);
}

#[divan::bench(sample_count = 3)]
fn lying_headers(bencher: Bencher) {
    measure(bencher, b"\x28\0\0\x04\x01\xC0AB");
}
