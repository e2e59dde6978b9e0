//! Dumps: their orders, the places in them, and the scan.

#![no_main]

use cartchip_golden::kind::Kind;
use cartchip_golden::rom::{self, Console, Dump, Interleave, Place, Told};

type Input<'a> = (u8, u8, u32, Option<[u8; 4]>, &'a [u8]);

libfuzzer_sys::fuzz_target!(|input: Input| {
    let (blocks, choice, number, pages, pattern) = input;
    let size = usize::from(blocks % 8) * 0x4000 + usize::from(blocks / 8 % 2) * 512;
    let file: Vec<u8> = pattern.iter().copied().cycle().take(size).collect();
    Kind::of(pattern, "".as_ref());
    rom::scan(pattern, &|_, _| ());

    let mut told = Told::default();
    told.interleave = Interleave::ALL.get(usize::from(choice % 8)).copied();
    let Ok(mut dump) = Dump::read(file.clone(), "".as_ref(), told) else {
        return;
    };
    assert_eq!(dump.to_file(), file);
    let console = [Console::Snes, Console::MegaDrive, Console::Gba];
    let console = console.get(usize::from(choice / 8 % 4)).copied();
    let place = pages.map_or(Place::Number(number as usize), |pages| {
        Place::Address(number >> 8, pages)
    });
    dump.advise(place, console, |_| false);
    if let Ok(site) = dump.locate(place, console)
        && dump.overwrite(&site, &[1]).is_ok()
    {
        assert_eq!(dump.stream(&site)[0], 1);
    }
    dump.mend_checksum();
});
