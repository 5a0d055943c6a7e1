//! Tilesets: sheets with margins and spacing, and collections of separate images.

use std::path::PathBuf;

use super::{Importer, cells, class, color, tile_size};
use crate::Region;
use crate::error::{Result, ensure, error};
use crate::import::element::Element;
use crate::import::map_builder::to_json;
use crate::import::{beside, image};
use crate::map::MAX_FRAMES;

/// What objects need to know of a tileset.
pub(super) struct Tileset {
    /// The number of its first tile.
    pub first: u32,
    /// Its file, unless it is part of the map's.
    pub path: Option<PathBuf>,
    /// The point of a tile object that its position gives, as parts of its width and height.
    pub anchor: [f64; 2],
    pub offset: [i16; 2],
    pub keeps_aspect: bool,
}

impl Importer<'_> {
    /// A map often still names a tileset that it no longer uses, and Tiled opens it all the same.
    pub(super) fn add_tileset_if_readable(&mut self, node: &Element) -> Result<()> {
        let first = node.required("firstgid")?;
        // Such a name is of a tileset inside Tiled itself.
        let built_in = node
            .attribute("source")
            .is_some_and(|it| it.starts_with(':') || it.starts_with("qrc:"));
        match self.add_tileset(node, first) {
            Err(cause) if first > 0 && (built_in || self.job.settings.rules.faithful_import) => {
                self.job.warn(cause.clone().within("an unused tileset is left out"));
                self.unread.insert(first, cause);
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// Adds the tileset that `node` holds or names.
    pub(super) fn add_tileset(&mut self, node: &Element, first: u32) -> Result<()> {
        ensure!(first > 0, "a tileset's `firstgid` cannot be 0");
        // An image can have grown since the map was saved. Its new tiles have no numbers yet.
        if self.tilesets.iter().all(|earlier| earlier.first < first) {
            self.out.map.tiles.truncate(first as usize - 1);
        }
        let Some(source) = node.attribute("source") else {
            return self.read_tileset(node, first, None);
        };
        let path = beside(&node.source.path, source);
        self.with_file(&path, "tileset", |it, root| {
            it.read_tileset(root, first, Some(path.clone()))
        })
    }

    fn read_tileset(&mut self, node: &Element, first: u32, path: Option<PathBuf>) -> Result<()> {
        let offset = node.child("tileoffset").map(|it| it.pair(["x", "y"], 0));
        let tileset = Tileset {
            first,
            path,
            anchor: anchor(node.attribute("objectalignment").unwrap_or_default()),
            offset: offset.transpose()?.unwrap_or_default(),
            keeps_aspect: node.attribute("fillmode") == Some("preserve-aspect-fit"),
        };
        let fills_cell = node.attribute("tilerendersize") == Some("grid");
        if let Some(image) = self.image(node)? {
            for (id, region) in self.cut_sheet(node, self.region_of(image))? {
                self.set_picture(&tileset, id, (image, region), fills_cell)?;
            }
        }
        for tile in node.all("tile") {
            let id = tile.required("id")?;
            if let Some(image) = self.image(tile)? {
                let region = self.part_of(tile, self.region_of(image))?;
                self.set_picture(&tileset, id, (image, region), fills_cell)?;
            }
            self.describe(tile, first, id)?;
        }
        self.tilesets.push(tileset);
        Ok(())
    }

    /// Loads the `<image>` of `owner`, and gives its place in the map's images.
    pub(super) fn image(&mut self, owner: &Element) -> Result<Option<u32>> {
        let Some(node) = owner.child("image") else { return Ok(None) };
        let (from, key) = (&node.source.path, color(node, "trans")?.map(|(rgb, _)| rgb));
        let embedded = match (node.attribute("source").unwrap_or_default(), node.child("data")) {
            ("", None) => return Ok(None),
            ("", Some(data)) => &data.text,
            (source, _) => match source.strip_prefix("data:").and_then(|it| it.split_once(',')) {
                Some((_, text)) => text,
                None => return self.out.image_file(beside(from, source), key).map(Some),
            },
        };
        let image =
            cells::from_base64(embedded).and_then(|it| image::embedded(self.job, from, &it, key));
        let image = image.map_err(|cause| node.fault(cause))?;
        self.out.add_image(image::apply_alpha_rule(self.job, from, image)).map(Some)
    }

    fn region_of(&self, image: u32) -> Region {
        self.out.map.images[image as usize].whole()
    }

    fn set_picture(
        &mut self,
        tileset: &Tileset,
        id: u32,
        (image, region): (u32, Region),
        fills_cell: bool,
    ) -> Result<()> {
        let own = region.size().map(f64::from);
        let room = if fills_cell { self.out.map.cell_size.map(f64::from) } else { own };
        let (size, [left, top]) = tileset.fit(own, room);
        let tile = self.out.tile_mut(tileset.first.saturating_add(id))?;
        (tile.image, tile.region) = (image, region);
        tile.size = size.map(|side| libm::round(side) as u16);
        tile.offset = [left, top - (room[1] - size[1])].map(|it| libm::round(it) as i16);
        Ok(())
    }

    /// The id and the place of each tile of a sheet.
    fn cut_sheet(
        &self,
        node: &Element,
        sheet: Region,
    ) -> Result<impl Iterator<Item = (u32, Region)> + use<>> {
        let [width, height] = tile_size(node)?;
        let [margin, spacing]: [u16; 2] = node.pair(["margin", "spacing"], 0)?;
        let starts = move |tile: u16, side: u16| {
            let end = side.saturating_add(1).saturating_sub(tile);
            (margin..end).step_by(usize::from(tile) + usize::from(spacing))
        };
        // Tiles were numbered by the width that the image had when the tileset was saved.
        let mut columns = starts(width, sheet.width).len();
        let saved_width = node.child("image").and_then(|it| it.optional("width").ok()?);
        let saved = match saved_width {
            Some(saved_width) => Some(starts(width, saved_width).len()),
            None => node.optional("columns").unwrap_or_default(),
        };
        if let Some(saved) = saved.filter(|&saved| saved != 0 && saved != columns) {
            let change = format!(
                "the tileset was saved with {saved} columns, and its image now has {columns}"
            );
            if self.is_faithful(node, format_args!("{change}, so the map shows other tiles")) {
                self.warn(
                    node,
                    format_args!("{change}; open and save it in Tiled to use them all"),
                );
                columns = saved.min(u16::MAX.into());
            }
        }
        Ok(starts(height, sheet.height).enumerate().flat_map(move |(row, y)| {
            let places = starts(width, sheet.width).take(columns).enumerate();
            places.map(move |(column, x)| {
                ((row * columns + column) as u32, Region { x, y, width, height })
            })
        }))
    }

    /// The part of its own image that a tile shows.
    fn part_of(&self, tile: &Element, image: Region) -> Result<Region> {
        let [x, y] = tile.pair(["x", "y"], 0)?;
        let width = tile.optional("width")?.unwrap_or(image.width);
        let height = tile.optional("height")?.unwrap_or(image.height);
        let room = [image.width.saturating_sub(x), image.height.saturating_sub(y)];
        if width > room[0] || height > room[1] {
            self.warn(tile, "the tile reaches outside its image, and is cut to fit");
            let [width, height] = [width.min(room[0]), height.min(room[1])];
            return Ok(if width.min(height) == 0 {
                Region::default()
            } else {
                Region { x, y, width, height }
            });
        }
        Ok(Region { x, y, width, height })
    }

    fn describe(&mut self, node: &Element, first: u32, id: u32) -> Result<()> {
        let properties = node.child("properties").map(|_| self.properties(node)).transpose()?;
        let tile = self.out.tile_mut(first.saturating_add(id))?;
        tile.class = class(node).unwrap_or_default().into();
        if let Some(properties) = properties {
            tile.properties = to_json(properties);
        }
        for frame in node.all("animation").flat_map(|it| it.all("frame")) {
            let room = tile.animation.len() < MAX_FRAMES;
            ensure!(room, "an animation passes the limit of {MAX_FRAMES} frames");
            let number = first.saturating_add(frame.required("tileid")?);
            tile.animation.push((number, frame.required("duration")?));
        }
        Ok(())
    }

    /// Gives tiles their classes' defaults. That comes last, as objects do not inherit those.
    pub(super) fn finish_tiles(&mut self) -> Result<()> {
        let count = self.out.map.tiles.len() as u32;
        for (number, index) in (1..).zip(0..count as usize) {
            let tile = &mut self.out.map.tiles[index];
            for (shown, _) in tile.animation.iter_mut().filter(|(shown, _)| *shown > count) {
                self.job.warn(error!("the animation of tile {number} shows a tile that is gone"));
                *shown = 0;
            }
            if !tile.class.is_empty() {
                let own =
                    serde_json::from_str(&tile.properties).map_err(|cause| error!("{cause}"))?;
                tile.properties =
                    to_json(self.classes.with_defaults(self.job, &tile.class, own)?);
                let bytes = tile.properties.len();
                self.out.spend(bytes)?;
            }
        }
        Ok(())
    }

    /// Whether a tile number has a picture. It is an error if its tileset could not be read.
    pub(super) fn has_picture(&self, number: u32) -> Result<bool> {
        if let Some((&first, cause)) = self.unread.range(..=number).next_back()
            && !self.tilesets.iter().any(|later| (first..=number).contains(&later.first))
        {
            return Err(cause.clone());
        }
        Ok(self.out.map.tile(number).is_some_and(|tile| tile.region.width > 0))
    }
}

impl Tileset {
    /// The size of a picture of size `own` that is shown in `room`, and its offset in there.
    pub fn fit(&self, own: [f64; 2], room: [f64; 2]) -> ([f64; 2], [f64; 2]) {
        let mut scale = [0, 1].map(|axis| room[axis] / own[axis].max(1.0));
        if self.keeps_aspect {
            scale = [scale[0].min(scale[1]); 2];
        }
        let size = [0, 1].map(|axis| own[axis] * scale[axis]);
        let moved = |axis: usize| f64::from(self.offset[axis]) * scale[axis];
        (size, [0, 1].map(|axis| (room[axis] - size[axis]) / 2.0 + moved(axis)))
    }
}

fn anchor(alignment: &str) -> [f64; 2] {
    if matches!(alignment, "" | "unspecified") {
        return [0.0, 1.0];
    }
    [["left", "right"], ["top", "bottom"]].map(|[near, far]| {
        if alignment.contains(near) {
            0.0
        } else if alignment.contains(far) {
            1.0
        } else {
            0.5
        }
    })
}
