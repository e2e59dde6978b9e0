//! Tiles as a picture, and back.

use super::numbering::{Numberer, Numbering};
use super::picture::{self, MAX_PIXELS, Raster};
use super::{Greys, Layout, Palette, SIDE, Sprite};
use crate::{Error, Result};

/// The keyword of the text chunk that tells a sheet's tiles from the blanks that fill its last row.
const LENGTH_NOTE: &str = "cartchip";
/// That of the chunk that names the sprite, if the tiles are not in reading order.
const SPRITE_NOTE: &str = "cartchip sprite";

/// How tiles and a picture of them correspond.
///
/// ```
/// use cartchip_golden::tiles::{Layout, Numbering, Sheet};
///
/// let mut sheet = Sheet::new(Layout::Gba4);
/// sheet.sprite = Some("2x2".parse()?);
/// let tiles: Vec<u8> = (0..=255).collect();
/// let cut = sheet.cut(&sheet.draw(&tiles, 16)?)?;
/// assert_eq!((cut.tiles, cut.numbering), (tiles, Numbering::Kept));
/// # Ok::<(), cartchip_golden::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sheet {
    /// How the tiles are stored.
    pub layout: Layout,
    /// The colours of the indices.
    pub palette: Option<Palette>,
    /// Their colours where there is no palette, or past its end.
    pub greys: Greys,
    /// The tiles' order. Without one, reading order, or the one that a picture was drawn in.
    pub sprite: Option<Sprite>,
}

/// The tiles of a picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// Their bytes.
    pub tiles: Vec<u8>,
    /// Where their colour indices came from.
    pub numbering: Numbering,
    /// The order that they were taken in, if it is not plain reading order.
    pub sprite: Option<Sprite>,
}

impl Sheet {
    /// Tiles in greys from black up, in reading order.
    pub fn new(layout: Layout) -> Self {
        Self {
            layout,
            palette: None,
            greys: Greys::default(),
            sprite: None,
        }
    }

    /// Draws `tiles` as an indexed PNG, at most `columns` tiles wide or else one sprite.
    ///
    /// Colour 0 fills a partial last tile and the rest of the last row. The file records the true
    /// length and the order, so [`cut`](Self::cut) gives back the same bytes.
    ///
    /// # Errors
    ///
    /// If `columns` is 0, or the sheet would have more than 2²⁶ pixels.
    pub fn draw(&self, tiles: &[u8], columns: usize) -> Result<Vec<u8>> {
        if columns == 0 {
            return Err(Error::Unsupported(
                "a sheet needs at least one column".into(),
            ));
        }
        let (layout, sprite) = (self.layout, self.sprite.unwrap_or(Sprite::TILE));
        // A PNG cannot be empty.
        let count = tiles.len().div_ceil(layout.tile_bytes()).max(1);
        let sprites = count.div_ceil(sprite.width * sprite.height);
        let across = (columns / sprite.width).clamp(1, sprites);
        let width = across * sprite.width * SIDE;
        let height = sprites.div_ceil(across) * sprite.height * SIDE;
        if width.saturating_mul(height) > MAX_PIXELS {
            return Err(Error::Unsupported(format!(
                "{count} tiles make a sheet of {width}x{height} pixels; the limit is {MAX_PIXELS} pixels"
            )));
        }

        let mut indices = vec![0; width * height];
        for (row, start) in layout
            .unpack(tiles)
            .chunks(SIDE)
            .zip(sprite.row_starts(width))
        {
            indices[start..start + SIDE].copy_from_slice(row);
        }
        let length = format!("{}{}", self.length_heading(width, height), tiles.len());
        let mut notes = vec![(LENGTH_NOTE, length)];
        notes.extend((sprite != Sprite::TILE).then(|| (SPRITE_NOTE, sprite.to_string())));
        let given = self.palette.as_ref().map_or(&[][..], Palette::colours);
        let colour =
            |index| (given.get(index).copied()).unwrap_or(self.greys.colour(index as u8, layout));
        let colours: Vec<_> = (0..layout.colours()).map(colour).collect();
        picture::write_png((&indices, width), layout.depth(), &colours, notes)
    }

    /// Cuts a PNG, BMP or GIF picture into tiles. [`Numbering`] lists where their indices may come
    /// from. The blanks that [`draw`](Self::draw) added are left off again, unless something was
    /// drawn on them.
    ///
    /// # Errors
    ///
    /// If the file is no sound picture of at most 2²⁶ pixels, is not whole sprites, has
    /// half-transparent true-colour pixels, or has colours that the layout or the palette lacks.
    pub fn cut(&self, picture: &[u8]) -> Result<Cut> {
        let (raster, layout) = (&picture::read(picture)?, self.layout);
        let noted = || raster.note(SPRITE_NOTE)?.parse().ok();
        let sprite = self.sprite.or_else(noted).unwrap_or(Sprite::TILE);
        check_size(raster, sprite)?;
        let (indices, numbering) =
            Numberer { raster, layout }.number(self.palette.as_ref(), self.greys)?;
        let rows = sprite.row_starts(raster.width).take(indices.len() / SIDE);
        let pixels: Vec<u8> = (rows
            .flat_map(|start| &indices[start..start + SIDE])
            .copied())
        .collect();
        let mut tiles = layout.pack(&pixels)?;
        if let Some(length) = self.noted_length(raster) {
            let length = match tiles.iter().rposition(|&byte| byte != 0) {
                Some(drawn) if drawn >= length => (drawn + 1).next_multiple_of(layout.tile_bytes()),
                _ => length,
            };
            tiles.truncate(length);
        }
        Ok(Cut {
            tiles,
            numbering,
            sprite: Some(sprite).filter(|&sprite| sprite != Sprite::TILE),
        })
    }

    /// The note up to its length. A sheet that was resized, or is read in another layout, no longer
    /// matches it and is taken whole.
    fn length_heading(&self, width: usize, height: usize) -> String {
        let layout = self.layout;
        format!("version=1 layout={layout} size={width}x{height} bytes=")
    }

    fn noted_length(&self, raster: &Raster) -> Option<usize> {
        let heading = self.length_heading(raster.width, raster.height);
        raster
            .note(LENGTH_NOTE)?
            .strip_prefix(&heading)?
            .parse()
            .ok()
    }
}

fn check_size(&Raster { width, height, .. }: &Raster, sprite: Sprite) -> Result<()> {
    let (across, down) = (sprite.width * SIDE, sprite.height * SIDE);
    if width.is_multiple_of(across) && height.is_multiple_of(down) {
        return Ok(());
    }
    let whole = match sprite {
        Sprite::TILE => "tiles".into(),
        _ => format!("sprites of {sprite} tiles"),
    };
    Err(Error::Unsupported(format!(
        "the picture is {width}x{height} pixels; it must be a multiple of {across}x{down} to make whole {whole}"
    )))
}

/// [`Sheet::draw`] in reading order, in `palette` or else in greys.
///
/// ```
/// use cartchip_golden::tiles::{Layout, from_png, to_png};
///
/// let tiles = [0x5A; 100];
/// let png = to_png(&tiles, Layout::Md4, 16, None)?;
/// assert_eq!(from_png(&png, Layout::Md4)?, tiles);
/// # Ok::<(), cartchip_golden::Error>(())
/// ```
pub fn to_png(
    tiles: &[u8],
    layout: Layout,
    columns: usize,
    palette: Option<&Palette>,
) -> Result<Vec<u8>> {
    let mut sheet = Sheet::new(layout);
    sheet.palette = palette.cloned();
    sheet.draw(tiles, columns)
}

/// The tiles alone of [`Sheet::cut`], with no palette.
pub fn from_png(png: &[u8], layout: Layout) -> Result<Vec<u8>> {
    Ok(Sheet::new(layout).cut(png)?.tiles)
}
