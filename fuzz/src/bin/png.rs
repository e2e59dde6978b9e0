//! Sheets: raw bytes may also be a BMP or a GIF.

#![no_main]

use cartchip_golden::tiles::{self, Layout};

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let layout = |number| Layout::ALL[usize::from(number) % Layout::ALL.len()];
    let sheet = |seed| tiles::to_png(&cartchip_fuzz::plain(seed)[3..], layout(seed), 2, None);
    let file = cartchip_fuzz::file(input.1, |seed| sheet(seed).unwrap());
    if let Ok(tiles) = tiles::from_png(&file, layout(input.0)) {
        let again = tiles::to_png(&tiles, layout(input.0), 16, None).unwrap();
        assert_eq!(tiles::from_png(&again, layout(input.0)).unwrap(), tiles);
    }
});
