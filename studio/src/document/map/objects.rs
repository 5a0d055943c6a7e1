//! A map's objects, and the properties of anything in it.

use super::xml::{Element, Node};
use super::{Map, Path};

/// The types of property whose values are edited as text. Others are shown and kept.
pub const PROPERTY_TYPES: [&str; 5] = ["string", "int", "float", "bool", "color"];

#[derive(Clone, Debug, PartialEq)]
pub struct Property {
    pub name: String,
    pub kind: String,
    pub value: String,
}

impl Property {
    /// Whether its type can hold its value.
    pub fn is_valid(&self) -> bool {
        let digits = self.value.strip_prefix('#').unwrap_or_default();
        match &*self.kind {
            "int" | "object" => self.value.parse::<i32>().is_ok(),
            "float" => self.value.parse().is_ok_and(f64::is_finite),
            "bool" => matches!(&*self.value, "true" | "false"),
            "color" => {
                matches!(digits.len(), 6 | 8) && digits.bytes().all(|it| it.is_ascii_hexdigit())
            }
            _ => true,
        }
    }

    /// Of another type, with the same value if that type can hold it.
    pub fn as_kind(&self, kind: &str) -> Self {
        let same = Self { kind: kind.into(), ..self.clone() };
        let usual = match kind {
            "bool" => "false",
            "color" => "#ffffffff",
            _ => "0",
        };
        if same.is_valid() { same } else { Self { value: usual.into(), ..same } }
    }
}

impl Element {
    /// Adds to a pair of numbers.
    pub(super) fn add(&mut self, names: [&str; 2], amounts: [f64; 2]) {
        for (name, amount) in names.into_iter().zip(amounts).filter(|(_, it)| *it != 0.0) {
            let sum = self.number(name).unwrap_or(0.0) + amount;
            self.set(name, (sum * 1e6).round() / 1e6);
        }
    }

    /// Tiled has called it both `type` and `class`.
    pub fn class_key(&self) -> &'static str {
        if self.get("class").is_some() || self.name != "object" { "class" } else { "type" }
    }
}

impl Map {
    pub fn objects(&self) -> Vec<Path> {
        let in_layer = |layer: Path| {
            let places = self.root.at(&layer).into_iter().flat_map(|it| it.all("object"));
            Vec::from_iter(places.map(|(place, _)| [&layer[..], &[place]].concat()))
        };
        self.layers().into_iter().flat_map(in_layer).collect()
    }

    pub fn object(&self, id: u32) -> Option<Path> {
        self.objects().into_iter().find(|path| self.id_of(path) == Some(id))
    }

    fn id_of(&self, path: &[usize]) -> Option<u32> {
        self.root.at(path)?.number("id")
    }

    fn take_object_id(&mut self) -> u32 {
        let highest = self.objects().iter().filter_map(|path| self.id_of(path)).max();
        self.take_id("nextobjectid", highest)
    }

    /// Adds a rectangle, or a point if it has no size. Gives its id.
    pub fn add_object(
        &mut self,
        layer: &[usize],
        class: &str,
        at: [f64; 2],
        size: [f64; 2],
    ) -> Option<u32> {
        self.root.at(layer).filter(|it| it.name == "objectgroup")?;
        let id = self.take_object_id();
        let object = self.root.at_mut(layer)?.append(Element::new("object", &[("id", &id)]));
        object.set_unless("type", class, "");
        object.set("x", at[0]);
        object.set("y", at[1]);
        object.add(["width", "height"], size);
        if size == [0.0; 2] {
            object.append(Element::new("point", &[]));
        }
        Some(id)
    }

    /// Adds a copy of `object`, and gives its id.
    pub fn copy_object(&mut self, object: &[usize]) -> Option<u32> {
        let mut copy = self.root.at(object)?.clone();
        let id = self.take_object_id();
        copy.set("id", id);
        self.root.at_mut(object.split_last()?.1)?.append(copy);
        Some(id)
    }

    pub fn move_object(&mut self, object: &[usize], by: [f64; 2]) {
        self.root.at_mut(object).into_iter().for_each(|it| it.add(["x", "y"], by));
    }

    /// Those of the map, a layer or an object, each with its path.
    pub fn properties(&self, owner: &[usize]) -> Vec<(Path, Property)> {
        let lists = self.root.at(owner).into_iter().flat_map(|it| it.all("properties"));
        let each =
            lists.flat_map(|(list, it)| it.all("property").map(move |(at, it)| ([list, at], it)));
        let read = |(places, it): ([usize; 2], &Element)| {
            let text = |name, usual: &str| it.get(name).unwrap_or(usual).to_owned();
            let (name, kind) = (text("name", ""), text("type", "string"));
            ([owner, &places].concat(), Property { name, kind, value: text("value", &it.text) })
        };
        each.map(read).collect()
    }

    pub fn add_property(&mut self, owner: &[usize], name: &str) {
        let Some(owner) = self.root.at_mut(owner) else { return };
        let found = owner.all("properties").next().map(|(place, _)| place);
        let list = found.unwrap_or_else(|| owner.insert(None, Element::new("properties", &[])));
        let property = Element::new("property", &[("name", &name), ("value", &"")]);
        owner.at_mut(&[list]).expect("it was found or made").append(property);
    }

    pub fn set_property(&mut self, path: &[usize], property: &Property) {
        let Some(element) = self.root.at_mut(path) else { return };
        element.set("name", &property.name);
        if element.get("type").unwrap_or("string") != property.kind {
            element.set_unless("type", &property.kind, "string");
        }
        // Text of several lines is the element's content.
        if element.get("value").unwrap_or(&element.text) != property.value {
            if !element.text.is_empty() {
                element.set_content(Node::Verbatim("".into()));
            }
            element.set("value", &property.value);
        }
    }
}
