//! The map bank: layers of tiles, images and objects, with the pictures that they use.
//!
//! Positions are pixels from the map's origin. Properties are the text of a JSON object.

use std::ops::Range;

use crate::error::{Result, ensure};
use crate::{Image, Region};

pub(crate) const MAX_LAYERS: usize = 1024;
pub(crate) const MAX_TILES: usize = 1 << 18;
pub(crate) const MAX_OBJECTS: usize = 1 << 16;
pub(crate) const MAX_CELLS: usize = 1 << 24;
pub(crate) const MAX_FRAMES: usize = 256;
/// Keeps pixel arithmetic far from overflow.
const MAX_DISTANCE: f64 = 1e9;
/// Games look things up by name, at a price that does not count its bytes.
const MAX_NAME_BYTES: usize = 255;
/// Parsed, properties take many times the room of their text.
const MAX_PROPERTY_BYTES: usize = 256 << 10;

/// An orthogonal tile map.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// The cells that every tile layer covers.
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
        Self::FLIPS.map(|flag| self.0 & flag != 0)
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

    /// The layer at `index` and, if it is a group, its members.
    pub fn with_members(&self, index: usize) -> Range<usize> {
        match self.layers[index].content {
            Content::Group(members) => index..index + 1 + members as usize,
            _ => index..index + 1,
        }
    }

    /// Establishes everything that drawing relies on.
    pub(crate) fn validate(&self) -> Result<()> {
        let Grid { left, top, columns, rows } = self.grid;
        let side = 1..=Image::MAX_SIDE as u16;
        ensure!(self.cell_size.iter().all(|size| side.contains(size)), "bad size of cell");
        check_distances(&[left.into(), top.into(), columns.into(), rows.into()])?;
        check_distances(&self.parallax_origin)?;
        check_properties(&self.properties)?;
        for (number, tile) in (1..).zip(&self.tiles) {
            self.check_tile(tile).map_err(|cause| cause.within(format_args!("tile {number}")))?;
        }
        for (index, layer) in self.layers.iter().enumerate() {
            check_name(&layer.name)?;
            self.check_layer(index, layer)
                .map_err(|cause| cause.within(format_args!("layer {:?}", layer.name)))?;
        }
        Ok(())
    }

    fn check_tile(&self, tile: &Tile) -> Result<()> {
        let image = self.images.get(tile.image as usize);
        ensure!(
            tile.region == Region::default() || image.is_some_and(|it| it.contains(tile.region)),
            "it lies outside its image"
        );
        tile.animation.iter().try_for_each(|&(number, _)| self.check_number(number))?;
        check_name(&tile.class)?;
        check_properties(&tile.properties)
    }

    fn check_layer(&self, index: usize, layer: &Layer) -> Result<()> {
        check_distances([layer.offset, layer.parallax].as_flattened())?;
        match &layer.content {
            Content::Tiles(cells) => {
                ensure!(cells.len() == self.grid.count(), "its cells do not fill the map");
                cells.iter().try_for_each(|cell| self.check_number(cell.tile()))?;
            }
            Content::Image { image, .. } => {
                ensure!((*image as usize) < self.images.len(), "its image is missing");
            }
            Content::Objects(objects) => objects.iter().try_for_each(|it| self.check_object(it))?,
            Content::Group(members) => {
                ensure!((*members as usize) < self.layers.len() - index, "members are missing");
            }
        }
        check_properties(&layer.properties)
    }

    fn check_object(&self, object: &Object) -> Result<()> {
        let angle = [object.rotation; 2];
        check_distances([object.position, object.size, object.pivot, angle].as_flattened())?;
        check_distances(object.points.as_flattened())?;
        self.check_number(object.cell.tile())?;
        check_name(&object.name).and(check_name(&object.class))?;
        check_properties(&object.properties)
    }

    fn check_number(&self, number: u32) -> Result<()> {
        ensure!(number as usize <= self.tiles.len(), "tile {number} is in no tileset");
        Ok(())
    }
}

fn check_distances(values: &[f64]) -> Result<()> {
    for value in values {
        let near = value.abs() <= MAX_DISTANCE;
        ensure!(near, "{value} is beyond the limit of {MAX_DISTANCE} for a position or size");
    }
    Ok(())
}

fn check_name(name: &str) -> Result<()> {
    ensure!(name.len() <= MAX_NAME_BYTES, "a name or class is over {MAX_NAME_BYTES} bytes");
    Ok(())
}

fn check_properties(text: &str) -> Result<()> {
    let small = text.len() <= MAX_PROPERTY_BYTES;
    ensure!(small, "its properties are over {} KiB", MAX_PROPERTY_BYTES >> 10);
    let valid = text == "{}" || serde_json::from_str::<serde_json::Map<_, _>>(text).is_ok();
    ensure!(valid, "its properties are not a JSON object");
    Ok(())
}
