//! The three S-DD1 decoders against each other, and the explanation of a divergence.

#![no_main]

use cartchip_golden::Error;
use cartchip_golden::sdd1::{self, Decoder};
use cartchip_sim::conformance::explain;

libfuzzer_sys::fuzz_target!(|input: (u16, u16, &[u8])| {
    let (length, flipped, stream) = (usize::from(input.0 % 4096), usize::from(input.1), input.2);
    let (mut decoder, mut bytes) = (Decoder::new(), stream.iter().copied());
    let bits = std::iter::from_fn(|| decoder.next_bit(&mut bytes));
    let mut staged: Vec<_> = bits.filter_map(|bit| bit.completes).take(length).collect();
    let (mut decoder, mut bytes) = (Decoder::new(), stream.iter().copied());
    let streamed = std::iter::from_fn(|| decoder.next_byte(&mut bytes));
    assert!(streamed.take(length).eq(staged.iter().copied()));
    match sdd1::decode(stream, length) {
        Ok(fast) => assert_eq!((&fast.data, fast.data.len()), (&staged, length)),
        Err(Error::Truncated { decoded, .. }) => assert_eq!(decoded, staged.len()),
        Err(other) => panic!("{other}"),
    }
    if let Some(byte) = staged.get_mut(flipped / 8) {
        *byte ^= 1 << (flipped % 8);
        assert_eq!(explain(stream, &staged).unwrap().unwrap().byte, flipped / 8);
    }
});
