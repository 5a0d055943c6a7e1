//! Objects, over their templates and their tiles.

use std::path::Path;

use roxmltree::Node;

use super::layers::opacity_byte;
use super::{Importer, xml};
use crate::error::{Result, ensure, error};
use crate::map::{Cell, MAX_OBJECTS, Object};

/// An object as its file states it, before its tile and its alignment are applied.
#[derive(Clone)]
pub(super) struct Draft {
    object: Object,
    properties: xml::Properties,
}

impl Default for Draft {
    fn default() -> Self {
        let shape = "rectangle".into();
        let object = Object { shape, visible: true, opacity: 0xff, ..Object::default() };
        Self { object, properties: xml::Properties::new() }
    }
}

impl Draft {
    /// Replaces whatever `node` states.
    fn overlaid(mut self, node: Node) -> Result<Self> {
        let object = &mut self.object;
        let ([x, y], [width, height]) = (&mut object.position, &mut object.size);
        let rotation = &mut object.rotation;
        let names = ["x", "y", "width", "height", "rotation"];
        for (name, number) in names.into_iter().zip([x, y, width, height, rotation]) {
            *number = xml::optional(node, name)?.unwrap_or(*number);
        }
        object.id = xml::optional(node, "id")?.unwrap_or(0);
        object.name = node.attribute("name").unwrap_or(&object.name).into();
        object.class = xml::class(node).unwrap_or(&object.class).into();
        object.visible = xml::flag(node, "visible").unwrap_or(object.visible);
        object.opacity = xml::optional(node, "opacity")?.map_or(object.opacity, opacity_byte);
        object.cell = xml::optional(node, "gid")?.map_or(object.cell, Cell);
        for child in node.children() {
            let shape = child.tag_name().name();
            match shape {
                "polygon" | "polyline" => object.points = points(child)?,
                "text" => object.text = child.text().unwrap_or_default().into(),
                "ellipse" | "capsule" | "point" => {}
                _ => continue,
            }
            object.shape = shape.into();
        }
        self.properties.extend(xml::properties(node)?);
        Ok(self)
    }
}

fn points(node: Node) -> Result<Vec<[f64; 2]>> {
    let point = |text: &str| {
        let (x, y) = text.split_once(',')?;
        Some([x.parse().ok()?, y.parse().ok()?])
    };
    let words = node.attribute("points").unwrap_or_default().split_whitespace();
    words
        .map(|it| point(it).ok_or_else(|| xml::fault(node, format!("{it:?} is not a point"))))
        .collect()
}

impl Importer<'_> {
    /// An object layer's objects in the order they are drawn.
    pub(super) fn objects(&mut self, layer: Node) -> Result<Vec<Object>> {
        let mut drafts = Vec::new();
        for node in xml::children(layer, "object") {
            ensure!(drafts.len() < MAX_OBJECTS, "its objects pass the limit of {MAX_OBJECTS}");
            let template = match node.attribute("template") {
                Some(name) => self.template(&xml::beside(self.path, name))?,
                None => Draft::default(),
            };
            let draft = template.overlaid(node)?;
            let depth = draft.object.position[1];
            let object = self.finish(draft)?;
            let texts = [&object.name, &object.class, &object.text, &object.properties];
            self.spend(texts.map(String::len).iter().sum::<usize>() + object.points.len() * 16)?;
            drafts.push((depth, object));
        }
        if layer.attribute("draworder") != Some("index") {
            drafts.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        Ok(drafts.into_iter().map(|(_, object)| object).collect())
    }

    fn template(&mut self, path: &Path) -> Result<Draft> {
        if !self.templates.contains_key(path) {
            let draft = self.with_file(path, "template", |importer, root| {
                let node = xml::child(root, "object").ok_or_else(|| error!("it has no object"))?;
                let mut draft = Draft::default().overlaid(node)?;
                if let Some(tileset) = xml::child(root, "tileset") {
                    draft.object.cell = importer.renumbered(draft.object.cell, tileset, path)?;
                }
                Ok(draft)
            })?;
            self.templates.insert(path.into(), draft);
        }
        Ok(self.templates[path].clone())
    }

    /// A template numbers tiles by its own tileset, which the map may not have yet.
    fn renumbered(&mut self, cell: Cell, tileset: Node, from: &Path) -> Result<Cell> {
        let Some(id) = cell.tile().checked_sub(xml::required(tileset, "firstgid")?) else {
            return Ok(Cell::default());
        };
        let path = tileset.attribute("source").map(|source| xml::beside(from, source));
        let first = match self.tilesets.iter().find(|it| path.is_some() && it.path == path) {
            Some(known) => known.first,
            None => {
                let first = self.map.tiles.len() as u32 + 1;
                self.add_tileset(tileset, from, first)?;
                first
            }
        };
        Ok(Cell::new(first.saturating_add(id), cell.flips()))
    }

    fn finish(&self, Draft { mut object, mut properties }: Draft) -> Result<Object> {
        let number = object.cell.tile();
        let tilesets = self.tilesets.iter().filter(|tileset| tileset.first <= number);
        if let Some((tile, tileset)) = self.map.tile(number).zip(tilesets.max_by_key(|it| it.first))
        {
            let own = tile.region.size().map(f64::from);
            let room = [0, 1].map(|i| if object.size[i] == 0.0 { own[i] } else { object.size[i] });
            let (size, offset) = tileset.fit(own, room);
            object.size = size;
            object.pivot = [0, 1].map(|axis| room[axis] * tileset.anchor[axis] - offset[axis]);
            object.position = [0, 1].map(|axis| object.position[axis] - object.pivot[axis]);
            object.shape = "tile".into();
            if object.class.is_empty() {
                object.class.clone_from(&tile.class);
            }
            let mut inherited: xml::Properties =
                serde_json::from_str(&tile.properties).map_err(|cause| error!("{cause}"))?;
            inherited.extend(properties);
            properties = inherited;
        }
        Ok(Object { properties: xml::to_json(properties), ..object })
    }
}
