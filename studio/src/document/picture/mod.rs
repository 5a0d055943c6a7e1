//! A picture: pixels that are colours, or places in a palette.

mod png_file;

use std::collections::HashSet;
use std::sync::Arc;

use super::Refusal;
use super::grid::{Area, Grid, Point};

/// `0xAARRGGBB`.
pub type Colour = u32;

pub const CLEAR: Colour = 0;
pub const MOST_COLOURS: usize = 256;
pub const LONGEST_SIDE: i32 = brasa_assets::Image::MAX_SIDE as i32;

#[derive(Clone, PartialEq)]
pub struct Picture {
    pub pixels: Grid,
    /// An indexed picture's, in its file's order. Entries are only ever added at the end.
    palette: Option<Arc<Vec<Colour>>>,
    file: Arc<png_file::Form>,
}

impl Picture {
    pub fn of(colours: Grid) -> Self {
        Self { pixels: colours, palette: None, file: Arc::default() }
    }

    /// As the console has it, for a file that can only be looked at.
    pub fn of_image(image: &brasa_assets::Image) -> Self {
        let width = image.width() as i32;
        Self::of(Grid::from_fn([width, image.height() as i32], |[x, y]| {
            colour_in(image, (y * width + x) as usize)
        }))
    }

    pub fn palette(&self) -> Option<&[Colour]> {
        self.palette.as_deref().map(Vec::as_slice)
    }

    pub fn colour_of(&self, value: u32) -> Colour {
        self.palette().map_or(value, |it| it.get(value as usize).copied().unwrap_or(0xff00_0000))
    }

    /// The value that draws `colour`. A palette gains the colour if it lacks it.
    pub fn value_for(&mut self, colour: Colour) -> Result<u32, Refusal> {
        let Some(palette) = &mut self.palette else { return Ok(colour) };
        let is_alike = |&it: &Colour| it == colour || (is_clear(it) && is_clear(colour));
        if let Some(place) = palette.iter().position(is_alike) {
            return Ok(place as u32);
        }
        if palette.len() >= MOST_COLOURS {
            return Err("This picture's palette is full. Choose one of its colours".into());
        }
        Arc::make_mut(palette).push(colour);
        Ok(palette.len() as u32 - 1)
    }

    /// The values that draw the colours of `piece`.
    pub fn values_for(&mut self, piece: &Grid) -> Result<Grid, Refusal> {
        piece.values().try_for_each(|colour| self.value_for(colour).map(drop))?;
        Ok(piece.mapped(|colour| self.value_for(colour).unwrap_or(0)))
    }

    /// What erasing leaves: a clear value, or the first of a full palette that has none.
    pub fn blank(&mut self) -> u32 {
        self.value_for(CLEAR).unwrap_or(0)
    }

    /// Takes pixels that were drawn with the palette of `copy`, and the new entries that they need.
    pub fn take_pixels(&mut self, pixels: Grid, copy: &Self) {
        if let (Some(own), Some(longer)) = (&mut self.palette, copy.palette())
            && longer.len() > own.len()
        {
            let needed = pixels.values().max().map_or(0, |it| it as usize + 1);
            *own = longer[..needed.clamp(own.len(), longer.len())].to_vec().into();
        }
        self.pixels = pixels;
    }

    /// The values that a palette offers: its own, or the first so many that the pixels use.
    pub fn values_in_use(&self) -> Vec<u32> {
        if let Some(palette) = self.palette() {
            return (0..palette.len() as u32).collect();
        }
        let (mut seen, mut last) = (HashSet::new(), CLEAR);
        let is_new = |&it: &Colour| std::mem::replace(&mut last, it) != it && seen.insert(it);
        self.pixels.values().filter(|&it| !is_clear(it)).filter(is_new).take(MOST_COLOURS).collect()
    }

    /// Gives every pixel that has `value` another colour.
    pub fn recolour(&mut self, value: u32, colour: Colour) {
        match &mut self.palette {
            Some(palette) => {
                if let Some(entry) = Arc::make_mut(palette).get_mut(value as usize) {
                    *entry = colour;
                }
            }
            None => self.pixels = self.pixels.mapped(|old| if old == value { colour } else { old }),
        }
    }

    /// Adds or cuts at the right and the bottom.
    pub fn resize(&mut self, size: Point) {
        let size = size.map(|side| side.clamp(1, LONGEST_SIDE));
        let grows = (0..2).any(|axis| size[axis] > self.pixels.size()[axis]);
        let blank = if grows { self.blank() } else { 0 };
        self.pixels = self.pixels.part(Area { corner: [0, 0], size }, blank);
    }
}

pub fn is_clear(colour: Colour) -> bool {
    colour >> 24 == 0
}

/// The pixel at `index` of one of the console's images.
#[inline(always)]
pub fn colour_in(image: &brasa_assets::Image, index: usize) -> Colour {
    u32::from(image.mask()[index]) << 24 | brasa_assets::color::to_rgb(image.colors()[index])
}

/// How a sheet is cut into tiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tiling {
    pub tile: Point,
    pub spacing: Point,
    pub margin: Point,
}

impl Tiling {
    pub fn plain(tile: Point) -> Self {
        Self { tile, spacing: [0; 2], margin: [0; 2] }
    }

    /// From one tile to the next.
    pub fn pitch(self) -> Point {
        [0, 1].map(|axis| self.tile[axis] + self.spacing[axis])
    }

    /// How many columns and rows a sheet of `size` has.
    pub fn counts(self, size: Point) -> Point {
        [0, 1].map(|it| (size[it] - self.margin[it] + self.spacing[it]).max(0) / self.pitch()[it])
    }

    pub fn count(self, size: Point) -> i32 {
        self.counts(size).into_iter().product()
    }

    pub fn area(self, size: Point, index: i32) -> Option<Area> {
        let columns = self.counts(size)[0];
        let place = [index.checked_rem(columns)?, index / columns];
        let corner = [0, 1].map(|axis| self.margin[axis] + place[axis] * self.pitch()[axis]);
        (0..self.count(size)).contains(&index).then_some(Area { corner, size: self.tile })
    }

    pub fn index_at(self, size: Point, point: Point) -> Option<i32> {
        let [x, y] = [0, 1].map(|it| (point[it] - self.margin[it]).div_euclid(self.pitch()[it]));
        let index = y.saturating_mul(self.counts(size)[0]).saturating_add(x);
        self.area(size, index)?.contains(point).then_some(index)
    }
}
