//! What the importers of maps share: the limits on memory, images, tiles and layers.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::{Job, image};
use crate::error::{Result, ensure};
use crate::map::{Content, Grid, Layer, MAX_CELLS, MAX_LAYERS, MAX_TILES, Mode, Tile};
use crate::{Image, Map};

pub(super) type Properties = serde_json::Map<String, serde_json::Value>;

pub(super) struct MapBuilder<'a> {
    pub job: &'a Job<'a>,
    pub map: Map,
    /// Places in `map.images`, by file and transparent colour.
    files: BTreeMap<(PathBuf, Option<u32>), u32>,
    /// Roughly the memory taken so far.
    bytes: usize,
}

impl<'a> MapBuilder<'a> {
    pub fn new(job: &'a Job, map: Map) -> Self {
        Self { job, map, files: BTreeMap::new(), bytes: 0 }
    }

    /// Counts memory as it is taken, since a small file can ask for a great deal.
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        crate::table::check_total([self.bytes])
    }

    /// Loads an image once, and gives its place in the map's images.
    pub fn image_file(&mut self, path: PathBuf, key: Option<u32>) -> Result<u32> {
        let file = (path, key);
        if let Some(&index) = self.files.get(&file) {
            return Ok(index);
        }
        let image = image::named(self.job, &file.0, key)?;
        let index = self.add_image(image::apply_alpha_rule(self.job, &file.0, image))?;
        self.files.insert(file, index);
        Ok(index)
    }

    pub fn add_image(&mut self, image: Image) -> Result<u32> {
        ensure!(self.map.images.len() < MAX_TILES, "its images pass the limit of {MAX_TILES}");
        self.spend(image.mask().len() * 3)?;
        self.map.images.push(image);
        Ok(self.map.images.len() as u32 - 1)
    }

    /// The tile with a number above 0. Any lower ones that are new have no picture.
    pub fn tile_mut(&mut self, number: u32) -> Result<&mut Tile> {
        let number = number as usize;
        ensure!(number <= MAX_TILES, "tile numbers pass the limit of {MAX_TILES}");
        if self.map.tiles.len() < number {
            self.map.tiles.resize(number, Tile { properties: "{}".into(), ..Tile::default() });
        }
        Ok(&mut self.map.tiles[number - 1])
    }

    /// Gives the layer's place.
    pub fn add_layer(&mut self, layer: Layer) -> Result<usize> {
        ensure!(self.map.layers.len() < MAX_LAYERS, "its layers pass the limit of {MAX_LAYERS}");
        self.map.layers.push(layer);
        Ok(self.map.layers.len() - 1)
    }

    /// Makes the layer at `index` the group of all those after it.
    pub fn close_group(&mut self, index: usize) {
        let members = self.map.layers.len() - index - 1;
        self.map.layers[index].content = Content::Group(members as u32);
    }

    pub fn finish(self) -> Result<Map> {
        self.map.validate()?;
        Ok(self.map)
    }
}

/// A layer that is shown as it is.
pub(super) fn plain_layer(name: &str, content: Content) -> Layer {
    Layer {
        name: name.into(),
        visible: true,
        offset: [0.0; 2],
        parallax: [1.0; 2],
        opacity: 0xff,
        tint: 0xff_ffff,
        mode: Mode::Normal,
        properties: "{}".into(),
        content,
        own_grid: None,
    }
}

pub(super) fn within_limit(grid: Grid) -> Result<Grid> {
    let Grid { columns, rows, .. } = grid;
    ensure!(grid.count() <= MAX_CELLS, "{columns}×{rows} cells pass the limit of {MAX_CELLS}");
    Ok(grid)
}

pub(super) fn opacity_byte(opacity: f64) -> u8 {
    libm::round(opacity * 255.0) as u8
}

pub(super) fn to_json(properties: Properties) -> String {
    serde_json::Value::Object(properties).to_string()
}

/// `#RRGGBB` or `#AARRGGBB`, with or without the `#`, as `0xRRGGBB` and its alpha.
pub(super) fn parse_color(text: &str) -> Option<(u32, u8)> {
    let digits = text.trim_start_matches('#');
    match (digits.len(), u32::from_str_radix(digits, 16).ok()?) {
        (6, rgb) => Some((rgb, 0xff)),
        (8, argb) => Some((argb & 0xff_ffff, (argb >> 24) as u8)),
        _ => None,
    }
}
