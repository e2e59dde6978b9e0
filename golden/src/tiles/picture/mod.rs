//! Picture files, with their colour indices if they have any.

mod bmp;
mod gif;
mod png;
mod raster;

pub(super) use self::png::write_png;
pub(super) use raster::{MAX_PIXELS, Pixels, Raster, Rgba};

use crate::{Error, Result};

type Reader = fn(&[u8]) -> Result<Raster>;

fn reader(file: &[u8]) -> Option<Reader> {
    match file {
        [0x89, b'P', b'N', b'G', ..] => Some(png::read),
        [b'G', b'I', b'F', b'8', _, b'a', ..] => Some(gif::read),
        _ => bmp::header_bytes(file).map(|_| bmp::read as Reader),
    }
}

/// Whether `file` starts as a PNG, BMP or GIF picture does.
pub fn is_picture(file: &[u8]) -> bool {
    reader(file).is_some()
}

pub(super) fn read(file: &[u8]) -> Result<Raster> {
    let other = || Error::Unsupported("this is not a PNG, BMP or GIF picture".into());
    reader(file).ok_or_else(other)?(file)
}
