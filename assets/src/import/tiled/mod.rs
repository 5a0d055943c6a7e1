//! Orthogonal Tiled maps (`.tmx`), with their tilesets (`.tsx`) and templates (`.tx`).

mod cells;
mod layers;
mod objects;
mod tilesets;
mod xml;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use roxmltree::Node;

use super::Job;
use crate::error::{Result, ensure};
use crate::{Image, Map};

/// A map being built, and the files that it has read.
struct Importer<'a> {
    path: &'a Path,
    job: &'a Job<'a>,
    map: Map,
    /// Places in `map.images`, by file and transparent colour.
    images: BTreeMap<(PathBuf, Option<u32>), u32>,
    tilesets: Vec<tilesets::Tileset>,
    templates: BTreeMap<PathBuf, objects::Draft>,
    /// Roughly the memory taken so far.
    bytes: usize,
}

pub(super) fn import(job: &Job) -> Result<Map> {
    let path = job.path;
    let text = job.text(path)?;
    let document = xml::parse(&text, "map")?;
    let root = document.root_element();
    let (images, tilesets, templates) = Default::default();
    let map = header(root)?;
    let mut importer = Importer { path, job, map, images, tilesets, templates, bytes: 0 };
    for tileset in xml::children(root, "tileset") {
        importer.add_tileset(tileset, path, xml::required(tileset, "firstgid")?)?;
    }
    importer.add_layers(root, layers::Inherited::default())?;
    importer.map.validate()?;
    Ok(importer.map)
}

fn header(root: Node) -> Result<Map> {
    let orientation = root.attribute("orientation").unwrap_or("orthogonal");
    ensure!(
        orientation == "orthogonal",
        "the map is {}, and only orthogonal maps can be imported",
        orientation.escape_debug()
    );
    let order = root.attribute("renderorder").unwrap_or_default();
    Ok(Map {
        grid: cells::grid(root)?,
        cell_size: tile_size(root)?,
        reversed: [order.starts_with("left"), order.ends_with("up")],
        parallax_origin: xml::pair(root, ["parallaxoriginx", "parallaxoriginy"], 0.0)?,
        background: xml::color(root, "backgroundcolor")?.map(|(rgb, _)| rgb),
        properties: xml::to_json(xml::properties(root)?),
        ..Map::default()
    })
}

fn tile_size(node: Node) -> Result<[u16; 2]> {
    let size: [u32; 2] = [xml::required(node, "tilewidth")?, xml::required(node, "tileheight")?];
    if size.iter().any(|side| !(1..=Image::MAX_SIDE).contains(side)) {
        return Err(xml::fault(node, format!("a tile's side must be 1 to {}", Image::MAX_SIDE)));
    }
    Ok(size.map(|side| side as u16))
}

impl Importer<'_> {
    /// Counts memory as it is taken, since a small file can ask for a great deal.
    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        crate::table::check_total([self.bytes])
    }

    /// Reads another XML file, naming it in any error.
    fn with_file<T>(
        &mut self,
        path: &Path,
        root: &str,
        read: impl FnOnce(&mut Self, Node) -> Result<T>,
    ) -> Result<T> {
        self.job
            .text(path)
            .and_then(|text| read(self, xml::parse(&text, root)?.root_element()))
            .map_err(|cause| cause.within(format_args!("{root} {}", path.display())))
    }
}
