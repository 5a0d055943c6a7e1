//! The pictures that LDtk draws and a tileset does not hold: they are made at build time.

use super::Importer;
use super::file::{Level, TileRect};
use crate::error::Result;
use crate::import::beside;
use crate::import::image::{self, Rgba, pixels_of, rgba};
use crate::map::Tile;
use crate::{Image, Region};

/// How to make a tile.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Recipe {
    /// Another tile, moved or faded.
    Changed {
        number: u32,
        offset: [i16; 2],
        alpha: u8,
    },
    Solid {
        color: u32,
        size: [u16; 2],
    },
    /// A part of a tileset, made to fill `size`.
    Fitted {
        rect: TileRect,
        size: [u16; 2],
        fit: Fit,
    },
}

/// How a picture fills a box. Some keep a pivot in place, which is in 255ths of each side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Stretch,
    Inside([u8; 2]),
    Cover([u8; 2]),
    Unscaled([u8; 2]),
    /// Repeats what lies between the borders: up, right, down and left.
    Repeat([u16; 4]),
}

impl Fit {
    /// Which column (axis 0) or row of a picture of size `own` shows `at` in a box of `size`.
    fn source(self, axis: usize, at: u32, own: [u16; 2], size: [u16; 2]) -> Option<u32> {
        let ratios = [0, 1].map(|axis| f64::from(size[axis]) / f64::from(own[axis]));
        let (scale, pivot) = match self {
            Self::Stretch => (ratios[axis], 0),
            Self::Inside(pivot) => (ratios[0].min(ratios[1]), pivot[axis]),
            Self::Cover(pivot) => (ratios[0].max(ratios[1]), pivot[axis]),
            Self::Unscaled(pivot) => (1.0, pivot[axis]),
            Self::Repeat([up, right, down, left]) => {
                let [near, far] = [[left, right], [up, down]][axis].map(u32::from);
                let (own, from_end) = (u32::from(own[axis]), u32::from(size[axis]) - at);
                return match at.checked_sub(near) {
                    None => Some(at).filter(|&at| at < own),
                    Some(_) if from_end <= far => own.checked_sub(from_end),
                    Some(inside) => Some(near + inside.checked_rem(own.checked_sub(near + far)?)?),
                };
            }
        };
        let spare = f64::from(size[axis]) - f64::from(own[axis]) * scale;
        let start = libm::round(spare * f64::from(pivot) / 255.0);
        let source = (f64::from(at) + 0.5 - start) / scale;
        (0.0..own[axis].into()).contains(&source).then_some(source as u32)
    }
}

impl Importer<'_> {
    /// The number of the tile that a recipe makes, which is made once.
    pub(super) fn made_tile(&mut self, recipe: Recipe) -> Result<u32> {
        if let Some(&number) = self.made.get(&recipe) {
            return Ok(number);
        }
        let tile = self.make(recipe)?;
        self.out.spend(tile.properties.len())?;
        let number = self.out.map.tiles.len() as u32 + 1;
        *self.out.tile_mut(number)? = tile;
        self.made.insert(recipe, number);
        Ok(number)
    }

    fn make(&mut self, recipe: Recipe) -> Result<Tile> {
        let shown = |image, region, size| Tile {
            image,
            region,
            size,
            properties: "{}".into(),
            ..Tile::default()
        };
        match recipe {
            Recipe::Changed { number, offset, alpha } => {
                let mut tile = self.out.tile_mut(number)?.clone();
                tile.offset = [0, 1].map(|axis| tile.offset[axis].saturating_add(offset[axis]));
                if alpha != 0xff && tile.region.width > 0 {
                    let faded = |[r, g, b, a]: Rgba| {
                        [r, g, b, (u32::from(a) * u32::from(alpha) / 255) as u8]
                    };
                    let pixels = pixels_of(&self.out.map.images[tile.image as usize], tile.region)
                        .map(faded);
                    let image = Image::from_soft_rgba(
                        tile.region.width.into(),
                        tile.region.height.into(),
                        pixels,
                    )?;
                    (tile.region, tile.image) = (image.whole(), self.add_made(image)?);
                }
                Ok(tile)
            }
            Recipe::Solid { color, size } => {
                let image = Image::from_rgba(1, 1, [(color << 8 | 0xff).to_be_bytes()])?;
                let region = image.whole();
                Ok(shown(self.add_made(image)?, region, size))
            }
            Recipe::Fitted { rect, size, fit } => {
                let sheet = self.sheets[&rect.tileset_uid].image;
                let own = self.clipped(sheet, [rect.x, rect.y].map(u32::from), [rect.w, rect.h]);
                if fit == Fit::Stretch || own.size() == size || own == Region::default() {
                    return Ok(shown(sheet, own, size));
                }
                let corner = [own.x, own.y].map(u32::from);
                let source =
                    |axis, at| Some(corner[axis] + fit.source(axis, at, own.size(), size)?);
                let image =
                    resampled(&self.out.map.images[sheet as usize], size.map(u32::from), source)?;
                let region = image.whole();
                Ok(shown(self.add_made(image)?, region, size))
            }
        }
    }

    fn add_made(&mut self, image: Image) -> Result<u32> {
        self.out.add_image(image::apply_alpha_rule(self.job, self.job.path, image))
    }

    /// The level's background picture, cropped and scaled, as an image of the level's size.
    pub(super) fn background(&mut self, level: &Level) -> Result<Option<u32>> {
        let (Some(name), Some(place)) = (&level.bg_rel_path, &level.background) else {
            return Ok(None);
        };
        let picture = image::named(self.job, &beside(self.job.path, name), None)?;
        let (own, size) = ([picture.width(), picture.height()], [level.px_wid, level.px_hei]);
        let source = |axis: usize, at: u32| {
            if level.bg_pos.as_deref() == Some("Repeat") {
                let pivot = [level.bg_pivot_x, level.bg_pivot_y][axis];
                let start = pivot * (f64::from(size[axis]) - f64::from(own[axis]));
                return Some(
                    (i64::from(at) - start as i32 as i64).rem_euclid(own[axis].into()) as u32
                );
            }
            let inside = (f64::from(at) + 0.5 - place.top_left_px[axis]) / place.scale[axis];
            let length = place.crop_rect.get(axis + 2).unwrap_or(&f64::INFINITY);
            (0.0..*length)
                .contains(&inside)
                .then(|| (place.crop_rect.get(axis).unwrap_or(&0.0) + inside) as u32)
        };
        self.add_made(resampled(&picture, size, source)?).map(Some)
    }
}

/// An image whose columns (axis 0) and rows are those of `image` that `source` chooses.
fn resampled(
    image: &Image,
    size: [u32; 2],
    source: impl Fn(usize, u32) -> Option<u32>,
) -> Result<Image> {
    Image::checked_size(size[0], size[1])?;
    let [columns, rows] =
        [0, 1].map(|axis| (0..size[axis]).map(|at| source(axis, at)).collect::<Vec<_>>());
    let pixel = |x: Option<u32>, y| x.zip(y).map_or([0; 4], |(x, y)| rgba(image, x, y));
    Image::from_soft_rgba(
        size[0],
        size[1],
        rows.iter().flat_map(|&y| columns.iter().map(move |&x| pixel(x, y))),
    )
}
