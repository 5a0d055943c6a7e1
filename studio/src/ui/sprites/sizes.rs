//! The buttons that change the size of a picture and of its tiles.

use egui::{Align, Layout, Ui};

use super::Sheet;
use crate::document::grid::Point;
use crate::document::picture::{LONGEST_SIDE, Picture, Tiling};
use crate::ui::desk::Desk;
use crate::ui::icons::Icon;
use crate::ui::widgets::{Tip, caption, number, popup, toggle};

pub(super) fn show(
    ui: &mut Ui,
    desk: &mut Desk,
    name: &str,
    sheet: &mut Sheet,
    picture: &mut Picture,
    tiling: Tiling,
) {
    let size = picture.pixels.size();
    ui.add_space(8.0);
    let mut ask = |ui: &mut Ui, label: &str, tip: &str, now: Point| {
        let mut wanted = None;
        let response = popup(ui, label, tip, |ui| {
            caption(ui, tip);
            ui.horizontal(|ui| {
                number(ui, "", &mut sheet.typed_size[0], 1..=LONGEST_SIDE);
                number(ui, "by", &mut sheet.typed_size[1], 1..=LONGEST_SIDE);
                if toggle(ui, None, "Set", true).clicked() {
                    wanted = Some(sheet.typed_size);
                    ui.close();
                }
            });
        });
        if response.clicked() {
            sheet.typed_size = now;
        }
        wanted
    };
    let mut resized = None;
    let tile = ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        resized = ask(
            ui,
            "Size",
            "The picture's size in pixels.\nAnother width numbers its tiles anew.",
            size,
        );
        ask(ui, "Tiles", "The size of its tiles, in pixels", tiling.tile)
    });
    if toggle(ui, Some(Icon::PLUS), "Frames", false).tip("Add a row of tiles").clicked() {
        resized = Some([size[0], size[1] + tiling.pitch()[1]]);
    }
    if let Some(size) = resized {
        picture.resize(size);
        sheet.viewport.fit(picture.pixels.area());
    }
    if let Some(tile) = tile.inner {
        let project = &mut desk.project;
        let outcome = project.adopt(name).and_then(|asset| {
            project.edit_manifest(|manifest| {
                manifest.set_tile(&asset, tile);
                Ok(())
            })
        });
        project.check(outcome).into_iter().for_each(|()| project.join_step(name));
    }
}
