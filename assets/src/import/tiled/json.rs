//! Tiled's JSON, read into the elements that the same file would have in XML.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use crate::error::{Result, ensure, error};
use crate::import::element::{Element, MAX_ELEMENTS, Source};
use crate::import::json;
use crate::{AssetError, Place};

/// Each level is read again by the next, so depth multiplies the work.
const MAX_DEPTH: usize = 32;

/// An object's members, as their text. That shows where they are, and keeps cells compact.
type Members<'a> = BTreeMap<String, &'a RawValue>;

struct Reader<'a> {
    source: &'a Rc<Source>,
    elements: usize,
}

/// Whether valid JSON is a map from Tiled.
pub(in crate::import) fn is_json_map(text: &str) -> bool {
    #[derive(Deserialize)]
    #[expect(dead_code, reason = "it is enough that the members are there")]
    struct Map {
        layers: Vec<IgnoredAny>,
        tilesets: Vec<IgnoredAny>,
        orientation: String,
        tilewidth: u32,
    }
    text.trim_start().starts_with('{') && serde_json::from_str::<Map>(text).is_ok()
}

pub(super) fn parse(source: Source, root: &str) -> Result<Element> {
    let source = Rc::new(source);
    json::check(&source.path, &source.text)?;
    let whole = json::parse(&source.path, &source.text)?;
    let element = Reader { source: &source, elements: 0 }.element(root, whole, 0)?;
    match element.attribute("filetype") {
        Some(found) if found != root => Err(error!("it holds a {found:?}, not a Tiled {root}")),
        _ => Ok(element),
    }
}

impl<'a> Reader<'a> {
    fn offset(&self, raw: &RawValue) -> usize {
        raw.get().as_ptr().addr() - self.source.text.as_ptr().addr()
    }

    fn fault(&self, raw: &RawValue, wanted: &str) -> AssetError {
        let place = Place::of(&self.source.path, &self.source.text, self.offset(raw));
        error!("{wanted} belongs here").at(place)
    }

    fn read<T: Deserialize<'a>>(&self, raw: &'a RawValue, wanted: &str) -> Result<T> {
        serde_json::from_str(raw.get()).map_err(|_| self.fault(raw, wanted))
    }

    fn new_element(&mut self, name: &str, raw: &RawValue, depth: usize) -> Result<Element> {
        self.elements += 1;
        ensure!(self.elements <= MAX_ELEMENTS, "its elements pass the limit of {MAX_ELEMENTS}");
        ensure!(depth <= MAX_DEPTH, "its nesting passes the limit of {MAX_DEPTH} levels");
        Ok(Element::new(name, self.source, self.offset(raw)))
    }

    /// A string's contents, or any other value as it is written.
    fn text(&self, raw: &'a RawValue) -> Result<String> {
        if raw.get().starts_with('"') { self.read(raw, "text") } else { Ok(raw.get().into()) }
    }

    fn element(&mut self, name: &str, raw: &'a RawValue, depth: usize) -> Result<Element> {
        let mut element = self.new_element(name, raw, depth)?;
        let mut members: Members = self.read(raw, "an object")?;
        members.retain(|_, value| value.get() != "null");
        // Only of a tile and an object is `type` the class.
        if !matches!(name, "tile" | "object")
            && let Some(kind) = members.remove("type")
        {
            match (name, self.text(kind)?) {
                ("layer", kind) if kind == "tilelayer" => {}
                ("layer", kind) => element.name = kind.into(),
                (_, kind) => element.set("filetype", &kind),
            }
        }
        let types = members.remove("propertytypes");
        for (key, &value) in &members {
            let is_scalar = !value.get().starts_with(['{', '[']);
            let children = &mut element.children;
            match key.as_str() {
                "layers" | "tilesets" | "objects" => {
                    children.extend(self.list(key.trim_end_matches('s'), value, depth)?);
                }
                "tiles" if !is_scalar => children.extend(self.list("tile", value, depth)?),
                "tileproperties" => self.add_old_tile_properties(&mut element, value, &members)?,
                "object" | "tileset" | "tileoffset" => {
                    children.push(self.element(key, value, depth + 1)?)
                }
                "properties" => children.push(self.properties(value, types, depth + 1)?),
                "data" | "chunks" if name == "chunk" => self.read_cells(&mut element, value)?,
                "data" | "chunks" | "image" | "animation" | "polygon" | "polyline" | "text" => {
                    children.push(self.part(key, value, &members, depth + 1)?);
                }
                "ellipse" | "capsule" | "point" if value.get() == "true" => {
                    children.push(self.new_element(key, value, depth)?);
                }
                _ if is_scalar => element.set(key, &self.text(value)?),
                _ => {}
            }
        }
        Ok(element)
    }

    /// An array of objects, or before Tiled 1.2 an object of them by their ids.
    fn list(&mut self, name: &str, raw: &'a RawValue, depth: usize) -> Result<Vec<Element>> {
        if raw.get().starts_with('[') {
            let items: Vec<&RawValue> = self.read(raw, "a list")?;
            return items.into_iter().map(|item| self.element(name, item, depth + 1)).collect();
        }
        let items = self.read::<Members>(raw, "a list")?.into_iter().map(|(id, item)| {
            let mut element = self.element(name, item, depth + 1)?;
            element.set("id", &id);
            Ok(element)
        });
        items.collect()
    }

    /// A member that XML has as a child, which takes some attributes from its `owner`.
    fn part(
        &mut self,
        key: &str,
        raw: &'a RawValue,
        owner: &Members<'a>,
        depth: usize,
    ) -> Result<Element> {
        let mut part = self.new_element(if key == "chunks" { "data" } else { key }, raw, depth)?;
        let mut taken: &[_] = &[("encoding", "encoding"), ("compression", "compression")];
        match key {
            "data" => self.read_cells(&mut part, raw)?,
            "chunks" => part.children = self.list("chunk", raw, depth)?,
            "animation" => part.children = self.list("frame", raw, depth)?,
            "text" => {
                let words = self.read::<Members>(raw, "an object")?.remove("text");
                part.text = words.map_or(Ok(String::new()), |words| self.text(words))?;
            }
            "image" => {
                part.set("source", &self.text(raw)?);
                taken = &[("imagewidth", "width"), ("transparentcolor", "trans")];
            }
            _ => {
                #[derive(Deserialize)]
                struct Point {
                    x: f64,
                    y: f64,
                }
                let points: Vec<Point> = self.read(raw, "a list of points")?;
                let words: Vec<_> =
                    points.iter().map(|Point { x, y }| format!("{x},{y}")).collect();
                part.set("points", &words.join(" "));
            }
        }
        for (theirs, ours) in taken {
            if let Some(value) = owner.get(*theirs) {
                part.set(ours, &self.text(value)?);
            }
        }
        Ok(part)
    }

    fn read_cells(&self, element: &mut Element, raw: &'a RawValue) -> Result<()> {
        match raw.get().starts_with('"') {
            true => element.text = self.text(raw)?,
            false => element.cells = Some(self.read(raw, "a list of tile numbers")?),
        }
        Ok(())
    }

    /// A list of properties; or an object of their values, as a class has and as Tiled wrote
    /// before 1.2, when their `types` were in another.
    fn properties(
        &mut self,
        raw: &'a RawValue,
        types: Option<&'a RawValue>,
        depth: usize,
    ) -> Result<Element> {
        let mut list = self.new_element("properties", raw, depth)?;
        if raw.get().starts_with('[') {
            list.children = self.typed_values("property", raw, depth)?;
            return Ok(list);
        }
        let types: Members = types.map_or(Ok(Members::new()), |it| self.read(it, "an object"))?;
        for (name, value) in self.read::<Members>(raw, "a list of properties")? {
            let mut property = self.value("property", value, types.get(&name).copied(), depth)?;
            property.set("name", &name);
            list.children.push(property);
        }
        Ok(list)
    }

    fn typed_values(
        &mut self,
        name: &str,
        raw: &'a RawValue,
        depth: usize,
    ) -> Result<Vec<Element>> {
        let mut elements = Vec::new();
        for item in self.read::<Vec<&RawValue>>(raw, "a list")? {
            let members: Members = self.read(item, "an object")?;
            let value = members.get("value").ok_or_else(|| self.fault(item, "a `value`"))?;
            let mut element = self.value(name, value, members.get("type").copied(), depth)?;
            for key in ["name", "propertytype"] {
                if let Some(text) = members.get(key) {
                    element.set(key, &self.text(text)?);
                }
            }
            elements.push(element);
        }
        Ok(elements)
    }

    fn value(
        &mut self,
        name: &str,
        raw: &'a RawValue,
        kind: Option<&'a RawValue>,
        depth: usize,
    ) -> Result<Element> {
        let mut element = self.new_element(name, raw, depth)?;
        let evident = match raw.get().as_bytes() {
            [b'{', ..] => "class",
            [b'[', ..] => "list",
            [b'"' | b'n', ..] => "string",
            [b't' | b'f', ..] => "bool",
            _ if raw.get().parse::<i64>().is_ok() => "int",
            _ => "float",
        };
        element.set("type", &kind.map_or(Ok(evident.into()), |kind| self.text(kind))?);
        match evident {
            "class" => element.children.push(self.properties(raw, None, depth + 1)?),
            "list" => element.children = self.typed_values("item", raw, depth + 1)?,
            _ if raw.get() == "null" => {}
            _ => element.set("value", &self.text(raw)?),
        }
        Ok(element)
    }

    /// Before Tiled 1.2, tiles' properties were apart from the tiles, by their ids.
    fn add_old_tile_properties(
        &mut self,
        tileset: &mut Element,
        raw: &'a RawValue,
        owner: &Members<'a>,
    ) -> Result<()> {
        let types = owner.get("tilepropertytypes").map(|it| self.read::<Members>(it, "an object"));
        let types = types.transpose()?.unwrap_or_default();
        for (id, values) in self.read::<Members>(raw, "an object")? {
            let mut tile = self.new_element("tile", values, 0)?;
            tile.set("id", &id);
            tile.children.push(self.properties(values, types.get(&id).copied(), 1)?);
            tileset.children.push(tile);
        }
        Ok(())
    }
}
