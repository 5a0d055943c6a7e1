//! Objects, over their templates and their tiles.

use std::path::Path;

use super::{Importer, class};
use crate::error::{Result, ensure, error};
use crate::import::beside;
use crate::import::element::Element;
use crate::import::map_builder::{Properties, opacity_byte, to_json};
use crate::map::{Cell, MAX_OBJECTS, Object};

/// An object as its file states it, before its tile and its alignment are applied.
#[derive(Clone)]
pub(super) struct Draft {
    object: Object,
    properties: Properties,
}

impl Default for Draft {
    fn default() -> Self {
        let shape = "rectangle".into();
        let object = Object { shape, visible: true, opacity: 0xff, ..Object::default() };
        Self { object, properties: Properties::new() }
    }
}

impl Draft {
    /// Replaces whatever `node` states.
    fn overlaid(mut self, node: &Element, properties: Properties) -> Result<Self> {
        let object = &mut self.object;
        let ([x, y], [width, height]) = (&mut object.position, &mut object.size);
        let rotation = &mut object.rotation;
        let names = ["x", "y", "width", "height", "rotation"];
        for (name, number) in names.into_iter().zip([x, y, width, height, rotation]) {
            *number = node.optional(name)?.unwrap_or(*number);
        }
        object.id = node.optional("id")?.unwrap_or(0);
        object.name = node.attribute("name").unwrap_or(&object.name).into();
        object.class = class(node).unwrap_or(&object.class).into();
        object.visible = node.flag("visible").unwrap_or(object.visible);
        object.opacity = node.optional("opacity")?.map_or(object.opacity, opacity_byte);
        object.cell = node.optional("gid")?.map_or(object.cell, Cell);
        for child in &node.children {
            let shape = &*child.name;
            match shape {
                "polygon" | "polyline" => object.points = points(child)?,
                "text" => object.text = child.text.clone(),
                "ellipse" | "capsule" | "point" => {}
                _ => continue,
            }
            object.shape = shape.into();
        }
        self.properties.extend(properties);
        Ok(self)
    }
}

fn points(node: &Element) -> Result<Vec<[f64; 2]>> {
    let point = |text: &str| {
        let (x, y) = text.split_once(',')?;
        Some([x.parse().ok()?, y.parse().ok()?])
    };
    let words = node.attribute("points").unwrap_or_default().split_whitespace();
    words.map(|it| point(it).ok_or_else(|| node.fault(format!("{it:?} is not a point")))).collect()
}

impl Importer<'_> {
    /// An object layer's objects in the order they are drawn.
    pub(super) fn objects(&mut self, layer: &Element) -> Result<Vec<Object>> {
        let mut drafts = Vec::new();
        for node in layer.all("object") {
            ensure!(drafts.len() < MAX_OBJECTS, "its objects pass the limit of {MAX_OBJECTS}");
            let template = match node.attribute("template") {
                Some(name) => self.template(&beside(self.job.path, name))?,
                None => Draft::default(),
            };
            let mut draft = template.overlaid(node, self.properties(node)?)?;
            self.check_object(node, &mut draft.object)?;
            let depth = draft.object.position[1];
            let object = self.finish(draft)?;
            let texts = [&object.name, &object.class, &object.text, &object.properties];
            self.out
                .spend(texts.map(String::len).iter().sum::<usize>() + object.points.len() * 16)?;
            drafts.push((depth, object));
        }
        if layer.attribute("draworder") != Some("index") {
            drafts.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        Ok(drafts.into_iter().map(|(_, object)| object).collect())
    }

    /// Warns of what Tiled shows and a game will not.
    fn check_object(&self, node: &Element, object: &mut Object) -> Result<()> {
        let number = object.cell.tile();
        if number != 0 && !self.has_picture(number)? {
            self.warn(
                node,
                format_args!(
                    "tile {number} is in no tileset, so object {} shows nothing",
                    object.id
                ),
            );
            if self.out.map.tile(number).is_none() {
                object.cell = Cell::default();
            }
        }
        if object.shape == "text" && object.visible {
            self.job.warn(error!(
                "`gfx.map` does not draw its text objects; `gfx.map_objects` gives them"
            ));
        }
        Ok(())
    }

    fn template(&mut self, path: &Path) -> Result<Draft> {
        if !self.templates.contains_key(path) {
            let draft = self.with_file(path, "template", |importer, root| {
                let node = root.child("object").ok_or_else(|| error!("it has no object"))?;
                let mut draft = Draft::default().overlaid(node, importer.properties(node)?)?;
                if let Some(tileset) = root.child("tileset") {
                    draft.object.cell = importer.renumbered(draft.object.cell, tileset, path)?;
                }
                Ok(draft)
            })?;
            self.templates.insert(path.into(), draft);
        }
        Ok(self.templates[path].clone())
    }

    /// A template numbers tiles by its own tileset, which the map may not have yet.
    fn renumbered(&mut self, cell: Cell, tileset: &Element, from: &Path) -> Result<Cell> {
        let Some(id) = cell.tile().checked_sub(tileset.required("firstgid")?) else {
            return Ok(Cell::default());
        };
        let path = tileset.attribute("source").map(|source| beside(from, source));
        let first = match self.tilesets.iter().find(|it| path.is_some() && it.path == path) {
            Some(known) => known.first,
            None => {
                let first = self.out.map.tiles.len() as u32 + 1;
                self.add_tileset(tileset, first)?;
                first
            }
        };
        Ok(Cell::new(first.saturating_add(id), cell.flips()))
    }

    fn finish(&self, Draft { mut object, mut properties }: Draft) -> Result<Object> {
        let number = object.cell.tile();
        let tilesets = self.tilesets.iter().filter(|tileset| tileset.first <= number);
        if let Some((tile, tileset)) =
            self.out.map.tile(number).zip(tilesets.max_by_key(|it| it.first))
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
            let mut inherited: Properties =
                serde_json::from_str(&tile.properties).map_err(|cause| error!("{cause}"))?;
            inherited.extend(properties);
            properties = inherited;
        }
        let properties = self.classes.with_defaults(self.job, &object.class, properties)?;
        Ok(Object { properties: to_json(properties), ..object })
    }
}
