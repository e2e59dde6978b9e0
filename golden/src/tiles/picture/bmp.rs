//! BMP files.

use std::io::Cursor;

use image::ImageDecoder;
use image::codecs::bmp::BmpDecoder;

use super::raster::{self, Pixels, Raster, checked_size, rgba};
use crate::Result;

const PIXELS_OFFSET: usize = 10;
const INFO_HEADER: usize = 14;
/// OS/2's header, after which a colour has three bytes and not four.
const CORE_HEADER_BYTES: usize = 12;

/// The size of the header that follows the file's own, if `file` is a BMP.
pub(super) fn header_bytes(file: &[u8]) -> Option<usize> {
    let size = field(file, INFO_HEADER).filter(|_| file.starts_with(b"BM"))?;
    [CORE_HEADER_BYTES, 16, 40, 52, 56, 64, 108, 124]
        .contains(&size)
        .then_some(size)
}

pub(super) fn read(file: &[u8]) -> Result<Raster> {
    let decoder = BmpDecoder::new(Cursor::new(file)).map_err(damaged)?;
    let size = checked_size("BMP", decoder.dimensions())?;
    let Some(palette) = decoder.get_palette() else {
        let mut pixels = pixels(decoder)?;
        // Some programs announce an alpha channel, and leave it empty.
        if pixels.iter().all(|pixel| pixel[3] == 0) {
            pixels.iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
        }
        return Ok(Raster::new(size, Pixels::Direct(pixels)));
    };

    // The decoder gives only colours. So it gets a copy in which each colour is its own index.
    let mut numbered = file.to_vec();
    let header = header_bytes(file).unwrap_or_default();
    let table = INFO_HEADER + header..field(file, PIXELS_OFFSET).unwrap_or_default();
    let entry_bytes = if header == CORE_HEADER_BYTES { 3 } else { 4 };
    let entries = numbered.get_mut(table).unwrap_or_default();
    let mut colours = Vec::new();
    for (entry, colour) in entries.chunks_exact_mut(entry_bytes).zip(palette) {
        entry.fill(colours.len() as u8);
        colours.push(rgba(colour));
    }
    let decoder = BmpDecoder::new(Cursor::new(&numbered[..])).map_err(damaged)?;
    let indices = pixels(decoder)?.iter().map(|pixel| pixel[0]).collect();
    Ok(Raster::new(size, Pixels::Indexed { indices, colours }))
}

fn pixels(decoder: BmpDecoder<Cursor<&[u8]>>) -> Result<Vec<raster::Rgba>> {
    let channels = decoder.color_type().channel_count().into();
    let mut samples = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut samples).map_err(damaged)?;
    Ok(samples.chunks(channels).map(rgba).collect())
}

fn field(file: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?) as usize)
}

fn damaged(error: image::ImageError) -> crate::Error {
    raster::damaged("BMP", error)
}
