//! The map bank: layers of tiles, images and objects, with the pictures that they use.
//!
//! Positions are pixels from the map's origin. Properties are the text of a JSON object.

mod validate;

use std::ops::Range;

use crate::{Image, Region};

pub(crate) const MAX_LAYERS: usize = 1024;
pub(crate) const MAX_TILES: usize = 1 << 18;
pub(crate) const MAX_OBJECTS: usize = 1 << 16;
pub(crate) const MAX_CELLS: usize = 1 << 24;
pub(crate) const MAX_FRAMES: usize = 256;

/// An orthogonal tile map.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// The cells that a tile layer covers, unless it has [its own](Self::grid_of).
    pub grid: Grid,
    /// The width and height of a cell.
    pub cell_size: [u16; 2],
    /// Whether tiles are drawn right to left, and bottom to top, where they overlap.
    pub reversed: [bool; 2],
    /// Layers are in their true places when this point is in the middle of the screen.
    pub parallax_origin: [f64; 2],
    /// The background colour, `0xRRGGBB`.
    pub background: Option<u32>,
    /// The map's own properties.
    pub properties: String,
    /// The pictures that tiles are cut from.
    pub images: Vec<Image>,
    /// Tile number `n` is at `n - 1`.
    pub tiles: Vec<Tile>,
    /// From back to front. A group comes just before its members.
    pub layers: Vec<Layer>,
}

/// A rectangle of cells. That of an infinite map can start anywhere.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Grid {
    /// The first column.
    pub left: i32,
    /// The first row.
    pub top: i32,
    /// How many columns there are.
    pub columns: u32,
    /// How many rows there are.
    pub rows: u32,
}

/// A tile number, 0 for none, with Tiled's flip flags in the top bits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Cell(pub u32);

/// One picture that cells and objects can show.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Tile {
    /// Its place in [`Map::images`].
    pub image: u32,
    /// The part of that image; empty for a number with no picture.
    pub region: Region,
    /// How large it is drawn in a cell.
    pub size: [u16; 2],
    /// How far it is moved from the cell's bottom left corner.
    pub offset: [i16; 2],
    /// Tile numbers shown in turn, each for so many milliseconds.
    pub animation: Vec<(u32, u32)>,
    /// Its class.
    pub class: String,
    /// Its properties.
    pub properties: String,
}

/// One layer, with the offset, parallax, opacity and tint of its groups already applied.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// Its name.
    pub name: String,
    /// Whether the layer itself is shown; its groups can still hide it.
    pub visible: bool,
    /// How far it is moved.
    pub offset: [f64; 2],
    /// How fast it scrolls; 1 is with the camera.
    pub parallax: [f64; 2],
    /// From 0, unseen, to 255.
    pub opacity: u8,
    /// `0xRRGGBB` that its pixels are multiplied by.
    pub tint: u32,
    /// How it mixes with what is behind.
    pub mode: Mode,
    /// Its properties.
    pub properties: String,
    /// What it holds.
    pub content: Content,
    /// Its cells and their size, where those are not the map's.
    pub(crate) own_grid: Option<(Grid, [u16; 2])>,
}

/// How a layer mixes with what is behind it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Covers it.
    Normal,
    /// Adds to it.
    Add,
    /// Multiplies it.
    Multiply,
}

/// What a layer holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Content {
    /// A cell for each place of the grid, row by row.
    Tiles(Vec<Cell>),
    /// One picture.
    Image {
        /// Its place in [`Map::images`].
        image: u32,
        /// Whether it repeats across, and down.
        repeat: [bool; 2],
    },
    /// Objects, in the order they are drawn.
    Objects(Vec<Object>),
    /// So many of the layers that follow.
    Group(u32),
}

/// A shape or a tile placed freely.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// The number that other objects' properties refer to it by.
    pub id: u32,
    /// Its name.
    pub name: String,
    /// Its class, or else its tile's.
    pub class: String,
    /// `rectangle`, `ellipse`, `capsule`, `point`, `polygon`, `polyline`, `text` or `tile`.
    pub shape: String,
    /// Its top left corner within its layer, before rotation.
    pub position: [f64; 2],
    /// Its width and height.
    pub size: [f64; 2],
    /// The point that it turns about, from its top left corner.
    pub pivot: [f64; 2],
    /// Degrees clockwise.
    pub rotation: f64,
    /// Whether it is shown.
    pub visible: bool,
    /// From 0, unseen, to 255.
    pub opacity: u8,
    /// The tile that it shows.
    pub cell: Cell,
    /// The corners of a polygon or polyline, from its position.
    pub points: Vec<[f64; 2]>,
    /// The words of a text object.
    pub text: String,
    /// Its properties, over those of its template and its tile.
    pub properties: String,
}

impl Cell {
    const FLIPS: [u32; 3] = [1 << 31, 1 << 30, 1 << 29];
    const NUMBER: u32 = (1 << 28) - 1;

    /// A tile, flipped across, down and about its diagonal as `flips` says.
    pub fn new(tile: u32, flips: [bool; 3]) -> Self {
        let flags = Self::FLIPS.into_iter().zip(flips).filter(|&(_, on)| on);
        Self(flags.fold(tile & Self::NUMBER, |bits, (flag, _)| bits | flag))
    }

    /// The tile's number; 0 is none.
    #[inline]
    pub fn tile(self) -> u32 {
        self.0 & Self::NUMBER
    }

    /// Whether it is flipped across, down, and (before either) about its diagonal.
    #[inline]
    pub fn flips(self) -> [bool; 3] {
        let [across, down, diagonal] = Self::FLIPS;
        [self.0 & across != 0, self.0 & down != 0, self.0 & diagonal != 0]
    }
}

impl Grid {
    /// How many cells there are.
    pub fn count(self) -> usize {
        (self.columns as usize).saturating_mul(self.rows as usize)
    }

    /// The place of a cell in [`Content::Tiles`], if it is inside.
    #[inline]
    pub fn index(self, column: i64, row: i64) -> Option<usize> {
        let across = u32::try_from(column.checked_sub(self.left.into())?).ok()?;
        let down = u32::try_from(row.checked_sub(self.top.into())?).ok()?;
        (across < self.columns && down < self.rows)
            .then(|| down as usize * self.columns as usize + across as usize)
    }
}

impl Map {
    /// The tile with this number.
    #[inline]
    pub fn tile(&self, number: u32) -> Option<&Tile> {
        self.tiles.get(number.checked_sub(1)? as usize)
    }

    /// The cells that a layer covers. An LDtk layer can have other ones than its level.
    #[inline]
    pub fn grid_of(&self, layer: &Layer) -> Grid {
        layer.own_grid.map_or(self.grid, |(grid, _)| grid)
    }

    /// The width and height of a layer's cells.
    #[inline]
    pub fn cell_size_of(&self, layer: &Layer) -> [u16; 2] {
        layer.own_grid.map_or(self.cell_size, |(_, size)| size)
    }

    /// The layer at `index` and, if it is a group, its members.
    pub fn with_members(&self, index: usize) -> Range<usize> {
        match self.layers[index].content {
            Content::Group(members) => index..index + 1 + members as usize,
            _ => index..index + 1,
        }
    }
}
