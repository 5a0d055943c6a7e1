//! A Tiled map. It is kept as its XML, so that an edit leaves alone all that it is not about.

mod cells;
mod objects;
mod tilesets;
pub mod xml;

use std::sync::Arc;

pub use cells::turn_cell;
pub use objects::{PROPERTY_TYPES, Property};

use self::cells::Cells;
use self::xml::{Element, Node};
use super::Refusal;
use super::grid::{Area, Grid, Point};
use super::text::Text;

pub const LONGEST_SIDE: i32 = 4096;
const LAYERS: [&str; 4] = ["layer", "objectgroup", "imagelayer", "group"];

/// The way to an element from the map's own, as places among children.
pub type Path = Vec<usize>;

#[derive(Clone, PartialEq)]
pub struct Map {
    /// The file's encoding, with no characters.
    form: Text,
    /// What comes before the root element, and after it.
    margins: Arc<[String; 2]>,
    root: Element,
}

impl Map {
    /// An empty map with one layer of tiles.
    pub fn new([width, height]: Point, [tile_width, tile_height]: Point) -> Self {
        let text = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<map version=\"1.10\" \
             orientation=\"orthogonal\" renderorder=\"right-down\" width=\"{width}\" \
             height=\"{height}\" tilewidth=\"{tile_width}\" tileheight=\"{tile_height}\" \
             infinite=\"0\" nextlayerid=\"1\" nextobjectid=\"1\"/>\n"
        );
        let mut map = Self::read(text.as_bytes()).expect("that is a map");
        map.add_layer("ground", true);
        map
    }

    pub fn read(bytes: &[u8]) -> Result<Self, Refusal> {
        let text = Text::read(bytes)?;
        let (before, root, after) = xml::parse(text.as_str())?;
        if root.name != "map" {
            return Err(format!("it holds a <{}>, not a Tiled <map>", root.name));
        }
        if let Some(shape) = root.get("orientation").filter(|&it| it != "orthogonal") {
            return Err(format!("it is {shape}, and the console draws only orthogonal maps"));
        }
        if root.get("infinite").is_some_and(|it| !matches!(it, "0" | "false")) {
            return Err("it is infinite. Turn that off in Tiled's map properties".into());
        }
        let margins = [before, after].map(String::from).into();
        let mut map = Self { form: text.with(""), margins, root };
        let size = map.size();
        if size.iter().any(|side| !(1..=LONGEST_SIDE).contains(side)) {
            return Err(format!("its width and height must be 1 to {LONGEST_SIDE}"));
        }
        for path in map.layers() {
            let Some(layer) = map.root.at_mut(&path).filter(|it| it.name == "layer") else {
                continue;
            };
            let place = layer.all("data").next().ok_or("a layer has no cells")?.0;
            if ["x", "y"].iter().any(|it| layer.number(it).unwrap_or(0) != 0) {
                return Err("a layer is placed by `x` and `y`, as only old Tiled did".into());
            }
            let data = layer.at_mut(&[place]).expect("it was just found");
            data.set_content(Node::Cells(Cells::read(data, size)?));
        }
        Ok(map)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut text = self.margins[0].clone();
        self.root.write(&mut text);
        self.form.with(&(text + &self.margins[1])).to_bytes()
    }

    /// In cells.
    pub fn size(&self) -> Point {
        ["width", "height"].map(|side| self.root.number(side).unwrap_or(0))
    }

    pub fn cell_size(&self) -> Point {
        ["tilewidth", "tileheight"].map(|side| self.root.number(side).unwrap_or(1))
    }

    /// The map itself has the empty path.
    pub fn element(&self, path: &[usize]) -> Option<&Element> {
        self.root.at(path)
    }

    pub fn element_mut(&mut self, path: &[usize]) -> Option<&mut Element> {
        self.root.at_mut(path)
    }

    /// In the importer's order: from back to front, with a group just before its members.
    pub fn layers(&self) -> Vec<Path> {
        fn gather(parent: &Element, path: &[usize], found: &mut Vec<Path>) {
            for (place, layer) in parent.elements().filter(|(_, it)| LAYERS.contains(&&*it.name)) {
                found.push([path, &[place]].concat());
                if layer.name == "group" {
                    gather(layer, &[path, &[place]].concat(), found);
                }
            }
        }
        let mut found = Vec::new();
        gather(&self.root, &[], &mut found);
        found
    }

    pub fn cells(&self, layer: &[usize]) -> Option<&Grid> {
        match self.root.at(layer)?.all("data").next()?.1.children.first()? {
            Node::Cells(cells) => Some(&cells.grid),
            _ => None,
        }
    }

    pub fn cells_mut(&mut self, layer: &[usize]) -> Option<&mut Grid> {
        let layer = self.root.at_mut(layer)?;
        let place = layer.all("data").next()?.0;
        match layer.at_mut(&[place])?.children.first_mut()? {
            Node::Cells(cells) => Some(&mut cells.grid),
            _ => None,
        }
    }

    /// The map with no tile in any cell, and only one cell in each layer: all but the painting.
    pub fn outline(&self) -> Self {
        let mut outline = self.clone();
        for path in self.layers() {
            if let Some(cells) = outline.cells_mut(&path) {
                *cells = Grid::filled([1, 1], 0);
            }
        }
        outline.set_size([1, 1]);
        outline
    }

    /// Adds a layer of tiles or of objects, in front of the others.
    pub fn add_layer(&mut self, name: &str, has_tiles: bool) {
        let ids = self.layers().into_iter().filter_map(|it| self.root.at(&it)?.number("id"));
        let id = self.take_id("nextlayerid", ids.max());
        let (size, kind) = (self.size(), if has_tiles { "layer" } else { "objectgroup" });
        let layer = self.root.append(Element::new(kind, &[("id", &id), ("name", &name)]));
        if has_tiles {
            layer.set("width", size[0]);
            layer.set("height", size[1]);
            let data = layer.append(Element::new("data", &[("encoding", &"csv")]));
            data.set_content(Node::Cells(Cells::new(size)));
        }
    }

    /// Takes out a layer, an object or a property.
    pub fn remove(&mut self, path: &[usize]) {
        if let Some((&place, parent)) = path.split_last()
            && let Some(parent) = self.root.at_mut(parent)
        {
            parent.remove(place);
        }
    }

    /// Swaps a layer with the next of its group, and gives its new path.
    pub fn shift_layer(&mut self, layer: &[usize], is_forward: bool) -> Option<Path> {
        let (&place, group) = layer.split_last()?;
        let parent = self.root.at_mut(group)?;
        let places = parent.elements().filter(|(_, it)| LAYERS.contains(&&*it.name)).map(|it| it.0);
        let other = match is_forward {
            true => places.filter(|&it| it > place).min(),
            false => places.filter(|&it| it < place).max(),
        }?;
        parent.children.swap(place, other);
        Some([group, &[other]].concat())
    }

    /// Makes `area` the whole map. Objects stay with their cells.
    pub fn resize(&mut self, area: Area) {
        let size = area.size.map(|side| side.clamp(1, LONGEST_SIDE));
        let shift = [0, 1].map(|it| -f64::from(area.corner[it]) * f64::from(self.cell_size()[it]));
        for path in self.layers() {
            if let Some(cells) = self.cells_mut(&path) {
                *cells = cells.part(Area { size, ..area }, 0);
            }
            if let Some(layer) = self.root.at_mut(&path).filter(|it| it.name == "imagelayer") {
                layer.add(["offsetx", "offsety"], shift);
            }
        }
        self.objects().iter().for_each(|object| self.move_object(object, shift));
        self.set_size(size);
    }

    fn set_size(&mut self, [width, height]: Point) {
        for path in self.layers().into_iter().chain([Path::new()]) {
            let is_sized = |it: &&mut Element| matches!(&*it.name, "layer" | "map");
            if let Some(element) = self.root.at_mut(&path).filter(is_sized) {
                element.set("width", width);
                element.set("height", height);
            }
        }
    }

    /// A number for a new layer or object. Old files have no counter, so `highest` counts too.
    fn take_id(&mut self, counter: &str, highest: Option<u32>) -> u32 {
        let id = self.root.number(counter).unwrap_or(1).max(highest.unwrap_or(0).saturating_add(1));
        self.root.set(counter, id.saturating_add(1));
        id
    }
}
