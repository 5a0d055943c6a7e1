//! The list of a map's layers, with the one in front at the top.

use brasa_assets::Map as Imported;
use brasa_assets::map::Content as Holds;
use egui::{Align, Layout, ScrollArea, Sense, Ui, vec2};

use crate::document::map::Map;
use crate::ui::icons::Icon;
use crate::ui::theme::{DIM, PAPER, ROW};
use crate::ui::widgets::{Tip, choice, field, heading, icon_button, row};

const ROWS_SHOWN: f32 = 5.0;

/// `chosen` is a place among the import's layers. There is no `map` if it can only be looked at.
pub fn show(ui: &mut Ui, scene: &mut Imported, mut map: Option<&mut Map>, chosen: &mut usize) {
    ui.horizontal(|ui| {
        heading(ui, "Layers");
        if let Some(map) = &mut map {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| buttons(ui, map, chosen));
        }
    });
    let (id, now) = (ui.id().with("layer seen"), (*chosen, scene.layers.len()));
    let is_newly_chosen =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), now) != now);
    let list = ScrollArea::vertical()
        .id_salt("layers")
        .max_height(ROWS_SHOWN * (ROW - 2.0))
        .auto_shrink([false, true]);
    list.show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
        ui.spacing_mut().interact_size.y = ROW - 2.0;
        for index in (0..scene.layers.len()).rev() {
            let depth =
                (0..index).filter(|&other| scene.with_members(other).contains(&index)).count();
            let layer = &mut scene.layers[index];
            ui.horizontal(|ui| {
                let (eye, response) = ui.allocate_exact_size(vec2(ROW, ROW - 2.0), Sense::CLICK);
                let (icon, colour) =
                    if layer.visible { (Icon::EYE, PAPER) } else { (Icon::SHUT, DIM) };
                icon.paint(ui.painter(), eye.center(), colour);
                if response.tip("Show or hide it, here and in the game").clicked() {
                    layer.visible ^= true;
                    let element =
                        map.as_mut().and_then(|map| map.element_mut(map.layers().get(index)?));
                    element
                        .into_iter()
                        .for_each(|it| it.set_unless("visible", u8::from(layer.visible), "1"));
                }
                let kind = match layer.content {
                    Holds::Tiles(_) => "tiles",
                    Holds::Objects(_) => "objects",
                    Holds::Group(_) => "group",
                    _ => "image",
                };
                let response = row(ui, &("  ".repeat(depth) + &layer.name), kind, index == *chosen);
                if index == *chosen && is_newly_chosen {
                    response.scroll_to_me(None);
                }
                if response.clicked() {
                    *chosen = index;
                }
            });
        }
    });
    if let Some(layer) = map.and_then(|map| map.element_mut(map.layers().get(*chosen)?))
        && let Some(name) = field(
            ui,
            "layer name",
            layer.get("name").unwrap_or_default(),
            "Its name",
            ui.available_width(),
        )
    {
        layer.set("name", name);
    }
}

fn buttons(ui: &mut Ui, map: &mut Map, chosen: &mut usize) {
    let path = map.layers().get(*chosen).cloned().unwrap_or_default();
    if icon_button(ui, Icon::CROSS, "Remove this layer") {
        map.remove(&path);
    }
    for (icon, tip, is_forward) in
        [(Icon::DOWN, "Move it back", false), (Icon::UP, "Move it forward", true)]
    {
        if icon_button(ui, icon, tip)
            && let Some(moved) = map.shift_layer(&path, is_forward)
        {
            *chosen = map.layers().iter().position(|it| *it == moved).unwrap_or(0);
        }
    }
    if let Some(kind) = choice(ui, "+", "Add a layer", &["Of tiles", "Of objects"]) {
        *chosen = map.layers().len();
        map.add_layer(&format!("{} {}", ["tiles", "objects"][kind], *chosen + 1), kind == 0);
    }
}
