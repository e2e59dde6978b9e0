//! GIF files.

use gif::{DecodeOptions, MemoryLimit};

use super::raster::{self, MAX_PIXELS, Pixels, Raster, checked_size, rgba};
use crate::{Error, Result};

pub(super) fn read(file: &[u8]) -> Result<Raster> {
    let damaged = |error| raster::damaged("GIF", error);
    let mut options = DecodeOptions::new();
    let limit = (MAX_PIXELS as u64).try_into().expect("it is not zero");
    options.set_memory_limit(MemoryLimit::Bytes(limit));
    options.check_frame_consistency(true);
    let mut decoder = options.read_info(file).map_err(damaged)?;
    let (width, height) = checked_size("GIF", (decoder.width().into(), decoder.height().into()))?;
    let frame = decoder.read_next_frame().map_err(damaged)?.cloned();
    let frame = frame.ok_or_else(|| Error::Unsupported("the GIF holds no picture".into()))?;
    if let Ok(Some(_)) = decoder.next_frame_info() {
        let cause = "the GIF is an animation; lay its frames out side by side in one picture";
        return Err(Error::Unsupported(cause.into()));
    }

    let palette = frame.palette.as_deref().or(decoder.global_palette());
    let mut colours: Vec<_> = palette
        .unwrap_or_default()
        .chunks_exact(3)
        .map(rgba)
        .collect();
    if let Some(clear) = frame
        .transparent
        .and_then(|at| colours.get_mut(usize::from(at)))
    {
        clear[3] = 0;
    }
    // Editors crop the frame to what is drawn.
    let background = frame.transparent.or(decoder.bg_color().map(|at| at as u8));
    let mut indices = vec![background.unwrap_or(0); width * height];
    let rows = indices.chunks_mut(width).skip(frame.top.into());
    for (row, drawn) in rows.zip(frame.buffer.chunks(usize::from(frame.width).max(1))) {
        row[frame.left.into()..][..drawn.len()].copy_from_slice(drawn);
    }
    let pixels = Pixels::Indexed { indices, colours };
    Ok(Raster::new((width, height), pixels))
}
