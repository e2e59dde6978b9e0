//! Speed of the S-DD1 codecs on the art, each file at its best header.

use cartchip_golden::sdd1::{self, Decoder};
use divan::Bencher;
use divan::counter::BytesCount;

use crate::inputs;

/// Times `work` on each file and its stream.
fn measure<T>(bencher: Bencher, work: fn(&[u8], &[u8]) -> T) {
    let files = inputs::art();
    let pairs: Vec<_> = (files.iter())
        .map(|plain| (plain, sdd1::encode_best(plain).1))
        .collect();
    let bytes: usize = pairs.iter().map(|(plain, _)| plain.len()).sum();
    bencher.counter(BytesCount::new(bytes)).bench_local(|| {
        for (plain, stream) in &pairs {
            divan::black_box_drop(work(plain, stream));
        }
    });
}

#[divan::bench]
fn decode(bencher: Bencher) {
    measure(bencher, |plain, stream| {
        sdd1::decode(stream, plain.len()).unwrap()
    });
}

#[divan::bench]
fn next_byte(bencher: Bencher) {
    measure(bencher, |plain, stream| {
        let (mut decoder, mut input) = (Decoder::new(), stream.iter().copied());
        let bytes = std::iter::from_fn(|| decoder.next_byte(&mut input));
        bytes.take(plain.len()).collect::<Vec<_>>()
    });
}

#[divan::bench(sample_count = 20)]
fn next_bit(bencher: Bencher) {
    measure(bencher, |plain, stream| {
        let (mut decoder, mut input) = (Decoder::new(), stream.iter().copied());
        let bits = std::iter::from_fn(|| decoder.next_bit(&mut input));
        let bytes = bits.filter_map(|bit| bit.completes);
        bytes.take(plain.len()).collect::<Vec<_>>()
    });
}

#[divan::bench(sample_count = 10)]
fn encode_best(bencher: Bencher) {
    measure(bencher, |plain, _| sdd1::encode_best(plain));
}
