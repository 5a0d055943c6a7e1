//! Orthogonal Tiled maps, with their tilesets, templates and project, in XML or JSON.

mod cells;
mod classes;
mod json;
mod layers;
mod objects;
mod properties;
mod tilesets;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::element::{Element, Source};
use super::job::MAX_WARNINGS;
use super::map_builder::{MapBuilder, parse_color};
use super::{Job, xml};
use crate::error::{Result, ensure};
use crate::{AssetError, Image, Map};
pub use cells::read_tiled_cells;
pub(super) use json::is_json_map;

/// A map being built, and the files that it has read.
struct Importer<'a> {
    job: &'a Job<'a>,
    out: MapBuilder<'a>,
    classes: classes::Classes,
    infinite: bool,
    tilesets: Vec<tilesets::Tileset>,
    /// The first numbers of the tilesets that could not be read, and why.
    unread: BTreeMap<u32, AssetError>,
    templates: BTreeMap<PathBuf, objects::Draft>,
    warnings: Cell<usize>,
}

/// Imports the job's file, whose text is given.
pub(super) fn import(job: &Job, text: String) -> Result<Map> {
    let root = parse(job.path, text, "map")?;
    let infinite = root.flag("infinite") == Some(true);
    let (out, classes) =
        (MapBuilder::new(job, header(&root, infinite)?), classes::Classes::find(job));
    let (tilesets, unread, templates, warnings) = Default::default();
    let mut importer =
        Importer { job, out, classes, infinite, tilesets, unread, templates, warnings };
    importer.out.map.properties = importer.resolved_properties(&root)?;
    for tileset in root.all("tileset") {
        importer.add_tileset_if_readable(tileset)?;
    }
    importer.add_layers(&root, layers::Inherited::default())?;
    importer.finish_tiles()?;
    importer.out.finish()
}

/// Tiled reads XML in Latin-1 if it says so, as some other editors' does.
pub(super) fn read_text(job: &Job, path: &Path) -> Result<String> {
    let bytes = job.bytes(path)?;
    let declaration = bytes.iter().take(100).take_while(|&&byte| byte != b'>');
    let declaration: String = declaration.map(|&it| char::from(it.to_ascii_lowercase())).collect();
    if declaration.contains("iso-8859-1") && crate::decode_text(&bytes).is_err() {
        return job.decode(path, bytes.into_iter().map(char::from).collect::<String>().into());
    }
    job.decode(path, bytes)
}

/// Reads a file of either form, whose outermost element must be `root`.
fn parse(path: &Path, text: String, root: &'static str) -> Result<Element> {
    ensure!(!text.trim().is_empty(), "it is empty");
    let is_json = text.trim_start().starts_with('{');
    let source = Source { path: path.into(), text };
    let element = if is_json { json::parse(source, root) } else { xml::parse(source) }?;
    ensure!(element.is(root), "it holds a <{}>, not a Tiled <{root}>", element.name);
    Ok(element)
}

fn header(root: &Element, infinite: bool) -> Result<Map> {
    let orientation = root.attribute("orientation").unwrap_or("orthogonal");
    ensure!(
        orientation == "orthogonal",
        "the map is {}, and only orthogonal maps can be imported",
        orientation.escape_debug()
    );
    let order = root.attribute("renderorder").unwrap_or_default();
    Ok(Map {
        grid: if infinite { cells::grid_around_chunks(root) } else { cells::rectangle(root) }?,
        cell_size: tile_size(root)?,
        reversed: [order.starts_with("left"), order.ends_with("up")],
        parallax_origin: root.pair(["parallaxoriginx", "parallaxoriginy"], 0.0)?,
        background: color(root, "backgroundcolor")?.map(|(rgb, _)| rgb),
        ..Map::default()
    })
}

fn tile_size(node: &Element) -> Result<[u16; 2]> {
    let size: [u32; 2] = [node.required("tilewidth")?, node.required("tileheight")?];
    if size.iter().any(|side| !(1..=Image::MAX_SIDE).contains(side)) {
        return Err(node.fault(format!("a tile's side must be 1 to {}", Image::MAX_SIDE)));
    }
    Ok(size.map(|side| side as u16))
}

/// Tiled has called it both `type` and `class`.
fn class(node: &Element) -> Option<&str> {
    node.attribute("class").or(node.attribute("type")).filter(|class| !class.is_empty())
}

/// A colour as `0xRRGGBB` and its alpha.
fn color(node: &Element, name: &str) -> Result<Option<(u32, u8)>> {
    let text = node.attribute(name).filter(|text| !text.is_empty());
    text.map(|it| parse_color(it).ok_or_else(|| node.fault(format!("{it:?} is not a colour"))))
        .transpose()
}

impl Importer<'_> {
    /// Reads another file, naming it in any error.
    fn with_file<T>(
        &mut self,
        path: &Path,
        root: &'static str,
        read: impl FnOnce(&mut Self, &Element) -> Result<T>,
    ) -> Result<T> {
        read_text(self.job, path)
            .and_then(|text| read(self, &parse(path, text, root)?))
            .map_err(|cause| cause.within(format_args!("{root} {}", path.display())))
    }

    /// Warns of something at `node`, in whichever file that is.
    fn warn(&self, node: &Element, message: impl Display) {
        if let Some(warning) = self.placed(node, message) {
            self.job.warn(warning);
        }
    }

    /// Whether to read something as Tiled does. If not, warns of the `loss` at `node`.
    fn is_faithful(&self, node: &Element, loss: impl Display) -> bool {
        let faithful = self.job.settings.rules.faithful_import;
        if !faithful && let Some(warning) = self.placed(node, loss) {
            self.job.warn_of_revision(warning);
        }
        faithful
    }

    /// Finding a line means reading the file up to it, so that is done only so often.
    fn placed(&self, node: &Element, message: impl Display) -> Option<AssetError> {
        let earlier = self.warnings.replace(self.warnings.get().saturating_add(1));
        (earlier <= MAX_WARNINGS)
            .then(|| self.job.in_file("file", &node.source.path, node.fault(message)))
    }
}
