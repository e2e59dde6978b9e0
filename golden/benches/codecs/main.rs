//! Speed of the software codecs, in bytes of plain data a second.

mod gba;
mod inputs;
mod nemesis;
mod scan;
mod sdd1;
mod ssdpcm;

fn main() {
    divan::main();
}
