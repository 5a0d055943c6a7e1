//! An object's class, name and place, and the properties of an object or a map.

use egui::{Align, Key, Layout, Modifiers, ScrollArea, Ui};

use super::objects::Objects;
use crate::document::map::{Map, PROPERTY_TYPES, Property};
use crate::ui::icons::Icon;
use crate::ui::widgets::{Tip, caption, choice, field, heading, icon_button, pressed, toggle};

impl Objects {
    /// The fields of the chosen object, or else the map's own properties.
    pub fn inspect(&mut self, ui: &mut Ui, map: &mut Map) {
        let path = self.chosen.and_then(|id| map.object(id));
        ui.horizontal(|ui| {
            heading(
                ui,
                &self
                    .chosen
                    .filter(|_| path.is_some())
                    .map_or("The map".into(), |id| format!("Object {id}")),
            );
            let Some(path) = &path else { return };
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if icon_button(ui, Icon::CROSS, "Remove it (Delete)") {
                    map.remove(path);
                } else if icon_button(ui, Icon::COPY, "Make another (Ctrl+D)")
                    || pressed(ui, Modifiers::COMMAND, Key::D)
                {
                    self.chosen = map.copy_object(path);
                    let beside = [f64::from(map.cell_size()[0]), 0.0];
                    self.chosen
                        .and_then(|id| map.object(id))
                        .into_iter()
                        .for_each(|it| map.move_object(&it, beside));
                }
            });
        });
        let path = self.chosen.and_then(|id| map.object(id)).unwrap_or_default();
        ScrollArea::vertical().id_salt("inspector").auto_shrink(false).show(ui, |ui| {
            let half = (ui.available_width() - 4.0) / 2.0;
            if let Some(object) = map.element_mut(&path).filter(|_| !path.is_empty()) {
                let keys = [
                    (object.class_key(), "class"),
                    ("name", "name"),
                    ("x", "x"),
                    ("y", "y"),
                    ("width", "width"),
                    ("height", "height"),
                ];
                let is_sized = object.get("width").is_some();
                for (row, keys) in keys.chunks(2).enumerate().take(if is_sized { 3 } else { 2 }) {
                    caption(ui, format!("{} and {}", keys[0].1, keys[1].1));
                    ui.horizontal(|ui| {
                        for &(key, hint) in keys {
                            let typed = ui.scope(|ui| {
                                field(
                                    ui,
                                    (&path, key),
                                    object.get(key).unwrap_or_default(),
                                    hint,
                                    half,
                                )
                            });
                            typed.response.tip(hint);
                            let is_valid =
                                |text: &String| row == 0 || text.parse().is_ok_and(f64::is_finite);
                            typed
                                .inner
                                .filter(is_valid)
                                .into_iter()
                                .for_each(|text| object.set_unless(key, text, ""));
                        }
                    });
                }
                self.class = object.get(object.class_key()).unwrap_or_default().into();
            }
            properties(ui, map, &path);
        });
    }
}

fn properties(ui: &mut Ui, map: &mut Map, owner: &[usize]) {
    let (all, width) = (map.properties(owner), (ui.available_width() - 36.0) / 2.0);
    caption(ui, "Properties");
    for (path, property) in &all {
        let (mut changed, mut is_removed) = (None, false);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            changed = field(ui, (path, 0), &property.name, "name", width)
                .map(|name| Property { name, ..property.clone() });
            ui.add_enabled_ui(property.kind != "class" && property.kind != "list", |ui| {
                let typed = field(ui, (path, 1), &property.value, &property.kind, width);
                changed = typed
                    .map(|value| Property { value, ..property.clone() })
                    .filter(Property::is_valid)
                    .or(changed.take());
            });
            let kinds =
                if PROPERTY_TYPES.contains(&&*property.kind) { &PROPERTY_TYPES[..] } else { &[] };
            let tip = format!("It is of type {}. Change that, or remove it", property.kind);
            match ui.push_id(path, |ui| choice(ui, "…", &tip, &[kinds, &["Remove"]].concat())).inner
            {
                Some(place) if place < kinds.len() => {
                    changed = Some(property.as_kind(kinds[place]))
                }
                choice => is_removed = choice.is_some(),
            }
        });
        changed.into_iter().for_each(|changed| map.set_property(path, &changed));
        if is_removed {
            return map.remove(path);
        }
    }
    if toggle(ui, Some(Icon::PLUS), "Property", false).clicked() {
        let names = (1..).map(|number| format!("key{number}"));
        map.add_property(
            owner,
            &names
                .into_iter()
                .find(|name| all.iter().all(|it| it.1.name != *name))
                .unwrap_or_default(),
        );
    }
}
