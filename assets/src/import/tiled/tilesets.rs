//! Tilesets: sheets with margins and spacing, and collections of separate images.

use std::path::{Path, PathBuf};

use roxmltree::Node;

use super::{Importer, tile_size, xml};
use crate::Region;
use crate::error::{Result, ensure};
use crate::import::png;
use crate::map::{MAX_FRAMES, MAX_TILES, Tile};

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
    /// Adds the tileset that `node`, in the file `from`, holds or names.
    pub(super) fn add_tileset(&mut self, node: Node, from: &Path, first: u32) -> Result<()> {
        ensure!(first > 0, "a tileset's `firstgid` cannot be 0");
        // An image can have grown since the map was saved. Its new tiles have no numbers yet.
        if self.tilesets.iter().all(|earlier| earlier.first < first) {
            self.map.tiles.truncate(first as usize - 1);
        }
        let Some(source) = node.attribute("source") else {
            return self.read_tileset(node, from, first, None);
        };
        let path = xml::beside(from, source);
        self.with_file(&path, "tileset", |importer, root| {
            importer.read_tileset(root, &path, first, Some(path.clone()))
        })
    }

    fn read_tileset(
        &mut self,
        node: Node,
        from: &Path,
        first: u32,
        path: Option<PathBuf>,
    ) -> Result<()> {
        let offset = xml::child(node, "tileoffset").map(|it| xml::pair(it, ["x", "y"], 0));
        let tileset = Tileset {
            first,
            path,
            anchor: anchor(node.attribute("objectalignment").unwrap_or_default()),
            offset: offset.transpose()?.unwrap_or_default(),
            keeps_aspect: node.attribute("fillmode") == Some("preserve-aspect-fit"),
        };
        let fills_cell = node.attribute("tilerendersize") == Some("grid");
        if let Some(image) = self.image(node, from)? {
            for (id, region) in (0..).zip(cut_sheet(node, self.region_of(image))?) {
                self.set_picture(&tileset, id, (image, region), fills_cell)?;
            }
        }
        for tile in xml::children(node, "tile") {
            let id = xml::required(tile, "id")?;
            if let Some(image) = self.image(tile, from)? {
                let region = part_of(tile, self.region_of(image))?;
                self.set_picture(&tileset, id, (image, region), fills_cell)?;
            }
            describe(self.tile_mut(first, id)?, tile, first)?;
        }
        self.tilesets.push(tileset);
        Ok(())
    }

    /// Loads the `<image>` of `owner` once, and gives its place in the map's images.
    pub(super) fn image(&mut self, owner: Node, from: &Path) -> Result<Option<u32>> {
        let Some(node) = xml::child(owner, "image") else { return Ok(None) };
        let Some(source) = node.attribute("source").filter(|source| !source.is_empty()) else {
            let embedded = xml::child(node, "data").is_some();
            let fault = || xml::fault(node, "an embedded image must be saved as a PNG file");
            return if embedded { Err(fault()) } else { Ok(None) };
        };
        let key = (xml::beside(from, source), xml::color(node, "trans")?.map(|(rgb, _)| rgb));
        if let Some(&index) = self.images.get(&key) {
            return Ok(Some(index));
        }
        let image = png::decode(self.job, &key.0, key.1)
            .map_err(|cause| cause.within(format_args!("image {}", key.0.display())))?;
        self.spend(image.mask().len() * 3)?;
        let index = self.map.images.len() as u32;
        self.map.images.push(image);
        self.images.insert(key, index);
        Ok(Some(index))
    }

    fn region_of(&self, image: u32) -> Region {
        self.map.images[image as usize].whole()
    }

    fn tile_mut(&mut self, first: u32, id: u32) -> Result<&mut Tile> {
        let number = first.saturating_add(id) as usize;
        ensure!(number <= MAX_TILES, "tile numbers pass the limit of {MAX_TILES}");
        if self.map.tiles.len() < number {
            self.map.tiles.resize(number, Tile { properties: "{}".into(), ..Tile::default() });
        }
        Ok(&mut self.map.tiles[number - 1])
    }

    fn set_picture(
        &mut self,
        tileset: &Tileset,
        id: u32,
        (image, region): (u32, Region),
        fills_cell: bool,
    ) -> Result<()> {
        let own = region.size().map(f64::from);
        let room = if fills_cell { self.map.cell_size.map(f64::from) } else { own };
        let (size, [left, top]) = tileset.fit(own, room);
        let tile = self.tile_mut(tileset.first, id)?;
        (tile.image, tile.region) = (image, region);
        tile.size = size.map(|side| libm::round(side) as u16);
        tile.offset = [left, top - (room[1] - size[1])].map(|it| libm::round(it) as i16);
        Ok(())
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

/// As in Tiled, the image's true size decides the tiles, whatever size the file remembers.
fn cut_sheet(node: Node, sheet: Region) -> Result<impl Iterator<Item = Region>> {
    let [width, height] = tile_size(node)?;
    let [margin, spacing]: [u16; 2] = xml::pair(node, ["margin", "spacing"], 0)?;
    let starts = move |tile: u16, side: u16| {
        let end = (side + 1).saturating_sub(tile);
        (margin..end).step_by(usize::from(tile) + usize::from(spacing))
    };
    let row = move |y| starts(width, sheet.width).map(move |x| Region { x, y, width, height });
    Ok(starts(height, sheet.height).flat_map(row))
}

fn part_of(tile: Node, image: Region) -> Result<Region> {
    let [x, y] = xml::pair(tile, ["x", "y"], 0)?;
    let width = xml::optional(tile, "width")?.unwrap_or(image.width);
    let height = xml::optional(tile, "height")?.unwrap_or(image.height);
    Ok(Region { x, y, width, height })
}

fn describe(tile: &mut Tile, node: Node, first: u32) -> Result<()> {
    tile.class = xml::class(node).unwrap_or_default().into();
    tile.properties = xml::to_json(xml::properties(node)?);
    for frame in xml::children(node, "animation").flat_map(|it| xml::children(it, "frame")) {
        ensure!(
            tile.animation.len() < MAX_FRAMES,
            "an animation passes the limit of {MAX_FRAMES} frames"
        );
        let number = first.saturating_add(xml::required(frame, "tileid")?);
        tile.animation.push((number, xml::required(frame, "duration")?));
    }
    Ok(())
}
