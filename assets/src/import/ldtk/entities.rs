//! Entities as a map's objects, and fields as properties.

use serde::Deserialize;
use serde_json::Value;

use super::Importer;
use super::file::{Entity, EntityDefinition, Field, TileRect};
use super::pictures::{Fit, Recipe};
use crate::error::{Result, ensure};
use crate::import::map_builder::{Properties, opacity_byte, parse_color, to_json};
use crate::map::{Cell, MAX_OBJECTS, Object};

impl Importer<'_> {
    pub(super) fn entities(&mut self, entities: &[Entity]) -> Result<Vec<Object>> {
        let (mut objects, unknown) = (Vec::new(), EntityDefinition::default());
        for entity in entities {
            let definition = self.definitions.entities.iter().find(|it| it.uid == entity.def_uid);
            self.add_entity(entity, definition.unwrap_or(&unknown), &mut objects)?;
            ensure!(objects.len() <= MAX_OBJECTS, "its objects pass the limit of {MAX_OBJECTS}");
        }
        Ok(objects)
    }

    fn add_entity(
        &mut self,
        entity: &Entity,
        definition: &EntityDefinition,
        objects: &mut Vec<Object>,
    ) -> Result<()> {
        let mut properties = self.fields(&entity.field_instances);
        properties.entry("iid").or_insert(entity.iid.as_str().into());
        if !entity.tags.is_empty() {
            properties.entry("tags").or_insert(entity.tags.clone().into());
        }
        self.entities_added += 1;
        let size = [entity.width, entity.height];
        let object = Object {
            id: self.entities_added,
            name: entity.name.clone(),
            class: entity.name.clone(),
            shape: if definition.render_mode == "Ellipse" { "ellipse" } else { "rectangle" }.into(),
            properties: to_json(properties),
            ..around_pivot(entity, size)
        };
        let rect = TileRect::deserialize(&entity.tile).ok();
        let Some(rect) =
            rect.filter(|it| self.sheets.contains_key(&it.tileset_uid) && !size.contains(&0))
        else {
            objects.push(object);
            return Ok(());
        };
        let pivot = entity.pivot.map(opacity_byte);
        let (fit, shown) = match definition.tile_render_mode.as_str() {
            "FitInside" => (Fit::Inside(pivot), size),
            "Cover" => (Fit::Cover(pivot), size),
            "Repeat" => (Fit::Repeat([0; 4]), size),
            "NineSlice" => (
                Fit::Repeat(definition.nine_slice_borders[..].try_into().unwrap_or_default()),
                size,
            ),
            "FullSizeCropped" => (Fit::Unscaled(pivot), size),
            "FullSizeUncropped" => (Fit::Stretch, [rect.w, rect.h]),
            _ => (Fit::Stretch, size),
        };
        let cell = Cell(self.made_tile(Recipe::Fitted { rect, size: shown, fit })?);
        let opacity = opacity_byte(definition.tile_opacity.unwrap_or(1.0));
        // A picture of another size than its entity needs an object of its own.
        let owner = if shown == size {
            object
        } else {
            objects.push(object);
            around_pivot(entity, shown)
        };
        objects.push(Object { cell, opacity, shape: "tile".into(), ..owner });
        Ok(())
    }

    /// As in a Tiled map, a colour is a number, and an entity of this level is its object's id.
    pub(super) fn fields(&self, fields: &[Field]) -> Properties {
        fields
            .iter()
            .map(|field| (field.name.clone(), self.value(&field.kind, &field.value)))
            .collect()
    }

    fn value(&self, kind: &str, value: &Value) -> Value {
        let converted = match (kind, value) {
            (_, Value::Array(items)) => {
                let kind = kind.trim_start_matches("Array<").trim_end_matches('>');
                Some(items.iter().map(|item| self.value(kind, item)).collect())
            }
            ("Color", Value::String(text)) => parse_color(text).map(|(rgb, _)| rgb.into()),
            ("Float", Value::Number(number)) => number.as_f64().map(Value::from),
            ("EntityRef", _) => value["entityIid"]
                .as_str()
                .and_then(|it| self.entity_ids.get(it))
                .map(|&id| id.into()),
            _ => None,
        };
        converted.unwrap_or_else(|| value.clone())
    }
}

/// A nameless object of this size, with its pivot at the entity's.
fn around_pivot(entity: &Entity, size: [u16; 2]) -> Object {
    let size = size.map(f64::from);
    let position = [0, 1].map(|axis| entity.px[axis] - entity.pivot[axis] * size[axis]);
    Object {
        position,
        size,
        visible: true,
        opacity: 0xff,
        properties: "{}".into(),
        ..Object::default()
    }
}
