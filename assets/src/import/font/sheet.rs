//! Fonts that are an image with a character in each tile.

use super::{Builder, Metrics};
use crate::error::{Result, ensure, error};
use crate::import::Job;
use crate::import::image::{self, pixels_of};
use crate::{Font, Image};

/// `glyphs` names the tiles in order. A line break in it moves on to the next row of tiles.
pub(in crate::import) fn import(job: &Job, glyphs: &str) -> Result<Font> {
    ensure!(job.settings.tile.is_some(), "`glyphs` needs `tile`, the size of one character");
    let sheet = image::import(job)?;
    let [width, height] = sheet.sheet.tile.map(i32::from);
    let metrics = Metrics { size: [width, height], offset: [0; 2], advance: width };
    let (paper, tiles) = (paper(&sheet), sheet.tile_count());
    let mut font = Builder::new(job);
    let mut index = 0;
    for line in glyphs.lines() {
        for character in line.chars() {
            let region = sheet.tile(index).ok_or_else(|| {
                error!("`glyphs` goes past the image's {tiles} tiles at {character:?}")
            })?;
            let cut_out = |pixel| if Some(pixel) == paper { [0; 4] } else { pixel };
            font.add(character, metrics, || Ok(pixels_of(&sheet, region).map(cut_out).collect()))?;
            index += 1;
        }
        index = index.next_multiple_of(sheet.sheet.columns);
    }
    font.finish(height, width)
}

/// The background of a sheet with no transparency: the colour that its tiles have most of.
fn paper(sheet: &Image) -> Option<[u8; 4]> {
    let mut counts = std::collections::BTreeMap::new();
    let tiles = (0..sheet.tile_count()).filter_map(|index| sheet.tile(index));
    for pixel in tiles.flat_map(|region| pixels_of(sheet, region)) {
        if pixel[3] != 0xff {
            return None;
        }
        *counts.entry(pixel).or_insert(0_u32) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(pixel, _)| pixel)
}
