//! Bytes to try a decoder on, and bytes as reports show them.

use fastrand::Rng;

/// Endless random bytes in which `ones` bits `out_of` so many are set. Published streams are made of
/// these, so they must never change.
///
/// ```
/// let noise = cartchip_sim::biased_noise(1, 25, 100).take(1000);
/// assert!((1900..2100).contains(&noise.map(u8::count_ones).sum::<u32>()));
/// ```
pub fn biased_noise(seed: u64, ones: u8, out_of: u8) -> impl Iterator<Item = u8> {
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        (0..8).fold(0, |byte, _| byte << 1 | u8::from(rng.u8(..out_of) < ones))
    })
}

/// Upper-case hexadecimal, with a space between bytes.
pub(crate) fn hex(bytes: &[u8]) -> String {
    let digits: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    digits.join(" ")
}
