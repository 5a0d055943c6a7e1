//! The sprite editor.

mod frames;
mod palette;
mod sizes;

use std::collections::BTreeMap;

use brasa_assets::Bank;
use egui::{Align, Color32, Key, Layout, Modifiers, Pos2, SidePanel, TopBottomPanel, Ui};

use self::frames::Frames;
use self::palette::Palette;
use super::desk::Desk;
use super::icons::Icon;
use super::theme::{COAL, EMBER, PAPER};
use super::tools::{Hand, tool_buttons, turn_buttons};
use super::viewport::{View, Viewport, blend};
use super::widgets::{Tip, empty_state, gap, number, panel, pressed, switch};
use crate::document::easel::{Easel, Ink, Medium, Selection, Tool};
use crate::document::grid::{Area, Grid, Point, Turn, minus, plus};
use crate::document::picture::{Picture, Tiling, is_clear};
use crate::document::{Content, Refusal};

const ONION_OPACITY: u32 = 80;

/// A picture, and its frames if its file has any of its own.
type Opened = Result<(Picture, Option<Tiling>), Refusal>;

/// What stays the same from one picture to another.
pub struct Sprites {
    tool: Tool,
    brush: i32,
    is_solid: bool,
    mirror: [bool; 2],
    has_grid: bool,
    has_onion_skin: bool,
    palette: Palette,
    /// As colours, and where it came from.
    copied: Option<(Grid, Point)>,
    sheets: BTreeMap<String, Sheet>,
}

/// How one picture is being looked at.
#[derive(Default)]
struct Sheet {
    viewport: Viewport,
    easel: Easel,
    frames: Frames,
    /// A picture, and the values that it uses.
    counted: Option<(Picture, Vec<u32>)>,
    /// A file that can only be looked at, by its hash.
    imported: Option<(u64, Opened)>,
    /// What is being typed in the box for the picture's size, or its tiles'.
    typed_size: Point,
}

impl Default for Sprites {
    fn default() -> Self {
        let (tool, is_solid, mirror, has_onion_skin, palette, copied, sheets) = Default::default();
        Self {
            tool,
            brush: 1,
            is_solid,
            mirror,
            has_grid: true,
            has_onion_skin,
            palette,
            copied,
            sheets,
        }
    }
}

impl Sheet {
    fn picture(&mut self, desk: &mut Desk, name: &str) -> Opened {
        let hash = match desk.project.document(name)?.content() {
            Content::Picture(picture) => return Ok((picture.clone(), None)),
            Content::Fixed { hash, .. } => *hash,
            _ => 0,
        };
        self.imported.take_if(|(known, _)| *known != hash);
        let import = || match desk.project.sources().import(name, None)? {
            Bank::Image(image) => {
                let frame = image.tile(0).filter(|_| image.tile_count() > 1);
                Ok((
                    Picture::of_image(&image),
                    frame.map(|it| Tiling::plain(it.size().map(i32::from))),
                ))
            }
            _ => Err("It is not a picture".into()),
        };
        self.imported.get_or_insert_with(|| (hash, import())).1.clone()
    }
}

impl Sprites {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, name: &str) {
        let mut sheet = self.sheets.remove(name).unwrap_or_default();
        match sheet.picture(desk, name) {
            Ok((before, own_tiling)) => {
                let (mut picture, whole) = (before.clone(), Tiling::plain(before.pixels.size()));
                let tiling = desk
                    .project
                    .asset_of(name)
                    .and_then(|it| it.tiling)
                    .or(own_tiling)
                    .unwrap_or(whole);
                let outcome = self.edit(ui, desk, name, &mut sheet, &mut picture, tiling);
                let has_changed = picture != before;
                let is_resized = picture.pixels.size() != before.pixels.size();
                let project = &mut desk.project;
                let outcome = outcome
                    .and_then(|()| {
                        if has_changed {
                            project.edit(name, Content::Picture(picture))
                        } else {
                            Ok(())
                        }
                    })
                    .and_then(|()| if is_resized { project.refit_maps(name) } else { Ok(()) });
                desk.project.check(outcome);
            }
            Err(reason) => empty_state(ui, "This picture cannot be shown", &reason),
        }
        self.sheets.insert(name.into(), sheet);
    }

    fn edit(
        &mut self,
        ui: &mut Ui,
        desk: &mut Desk,
        name: &str,
        sheet: &mut Sheet,
        picture: &mut Picture,
        tiling: Tiling,
    ) -> Result<(), Refusal> {
        let tools = TopBottomPanel::top("sprite tools").frame(panel(COAL, 6));
        let turn = tools
            .show_inside(ui, |ui| ui.horizontal(|ui| self.toolbar(ui, sheet, picture)).inner)
            .inner;
        let frames =
            TopBottomPanel::bottom("frames").exact_height(frames::HEIGHT).frame(panel(COAL, 6));
        let is_chosen = frames.show_inside(ui, |ui| {
            let strip = |ui: &mut Ui| {
                ui.allocate_ui_with_layout(
                    egui::vec2(148.0, 80.0),
                    Layout::top_down(Align::Max),
                    |ui| sizes::show(ui, desk, name, sheet, picture, tiling),
                );
                ui.with_layout(Layout::left_to_right(Align::Min), |ui| {
                    sheet.frames.show(ui, picture, tiling)
                })
                .inner
            };
            ui.with_layout(Layout::right_to_left(Align::Min), strip).inner
        });
        let step =
            [Key::Period, Key::Comma].map(|key| i32::from(pressed(ui, Modifiers::NONE, key)));
        let (count, size) = (tiling.count(picture.pixels.size()).max(1), picture.pixels.size());
        sheet.frames.current = (sheet.frames.current + step[0] - step[1]).rem_euclid(count);
        if is_chosen.inner || step != [0; 2] {
            let frame = tiling.area(size, sheet.frames.current).unwrap_or(picture.pixels.area());
            sheet
                .viewport
                .fit(Area { corner: minus(frame.corner, [1; 2]), size: plus(frame.size, [2; 2]) });
            (sheet.frames.has_moved, sheet.easel.selection) = (true, None);
        }
        let colours =
            SidePanel::left("palette").resizable(false).exact_width(palette::WIDTH + 12.0);
        colours.frame(panel(COAL, 6)).show_inside(ui, |ui| {
            // Counting colours takes a look at every pixel, which a stroke should not wait for.
            sheet.counted.take_if(|(counted, _)| counted != picture && !sheet.easel.is_drawing());
            let (_, own) =
                sheet.counted.get_or_insert_with(|| (picture.clone(), picture.values_in_use()));
            if let Some(value) = self.palette.show(ui, &mut desk.project, picture, own) {
                picture.recolour(value, self.palette.colour);
            }
        });
        let view = sheet.viewport.show(ui, picture.pixels.area());
        let outcome = self.draw(ui, &view, sheet, picture, tiling, turn);
        self.paint(&view, sheet, picture, tiling);
        if let Some(point) = view
            .response
            .hover_pos()
            .map(|it| point_at(&view, it))
            .filter(|&it| picture.pixels.area().contains(it))
        {
            let brush = self.brush_width();
            view.mark(
                view.rect_of(Area { corner: minus(point, [(brush - 1) / 2; 2]), size: [brush; 2] }),
                PAPER,
            );
            let tile = tiling
                .index_at(size, point)
                .zip(desk.project.asset_of(name).filter(|it| it.tiling.is_some()));
            let call = tile
                .map(|(index, asset)| format!("gfx.tile(assets.{}, {index}, x, y)   ", asset.name));
            desk.hint = format!("{}{}, {}", call.unwrap_or_default(), point[0], point[1]);
        }
        outcome
    }

    fn brush_width(&self) -> i32 {
        if matches!(self.tool, Tool::Pencil | Tool::Eraser | Tool::Line) { self.brush } else { 1 }
    }

    fn toolbar(&mut self, ui: &mut Ui, sheet: &mut Sheet, picture: &Picture) -> Option<Turn> {
        tool_buttons(ui, &mut self.tool);
        gap(ui);
        ui.scope(|ui| number(ui, "", &mut self.brush, 1..=32))
            .response
            .tip("The width of the pencil, the eraser and lines");
        switch(ui, Icon::SOLID, &mut self.is_solid, "Fill rectangles and ellipses");
        switch(ui, Icon::MIRROR_ACROSS, &mut self.mirror[0], "Draw in mirror, left and right");
        switch(ui, Icon::MIRROR_DOWN, &mut self.mirror[1], "Draw in mirror, top and bottom");
        gap(ui);
        let turn = turn_buttons(ui);
        gap(ui);
        switch(ui, Icon::GRID, &mut self.has_grid, "Show the tiles");
        switch(
            ui,
            Icon::ONION,
            &mut self.has_onion_skin,
            "Onion skin: show the frame before, faintly\nComma and full stop go from frame to frame",
        );
        gap(ui);
        sheet.viewport.controls(ui, picture.pixels.area());
        turn
    }

    /// Does what the pointer and the keys ask.
    fn draw(
        &mut self,
        ui: &Ui,
        view: &View,
        sheet: &mut Sheet,
        picture: &mut Picture,
        tiling: Tiling,
        turn: Option<Turn>,
    ) -> Result<(), Refusal> {
        let copied = self.copied.as_ref().filter(|_| pressed(ui, Modifiers::COMMAND, Key::V));
        // The palette takes all of a paste's colours, as what is hidden now may be moved into view.
        let pasted = copied
            .map(|(piece, from)| picture.values_for(piece).map(|it| (it, *from)))
            .transpose()?;
        // A copy's palette has the pen's colour, or a clear one. The picture's gains it if it is used.
        let (size, mut work, mut grid) =
            (picture.pixels.size(), picture.clone(), picture.pixels.clone());
        let is_inking = self.tool.uses_ink()
            && (sheet.easel.is_drawing() || view.response.is_pointer_button_down_on());
        let own_entry = self.palette.entry.filter(|&it| {
            picture.palette().is_some() && picture.colour_of(it) == self.palette.colour
        });
        let value = match own_entry {
            _ if !is_inking => Ok(work.blank()),
            Some(entry) => Ok(entry),
            None => work.value_for(self.palette.colour),
        };
        let blank = work.blank();
        let medium =
            Medium { blank, is_clear: &|it| is_clear(work.colour_of(it)), turn: |it, _| it };
        let tile_at = |point| tiling.area(size, tiling.index_at(size, point)?);
        let brush = self.brush_width();
        let pattern = Grid::filled([brush; 2], value.clone().unwrap_or(blank));
        let ink = |at| Ink {
            is_solid: self.is_solid,
            mirror: self.mirror,
            tile: tile_at(at),
            ..Ink::of(pattern.clone())
        };
        if let Some(place) = view
            .response
            .interact_pointer_pos()
            .filter(|_| !sheet.easel.is_drawing() && !view.is_panning)
        {
            sheet.frames.current =
                tiling.index_at(size, point_at(view, place)).unwrap_or(sheet.frames.current);
            sheet.frames.has_moved = true;
        }
        let frame = tiling.area(size, sheet.frames.current).unwrap_or(grid.area());
        let mut hand = Hand { easel: &mut sheet.easel, grid: &mut grid, medium: &medium };
        if let Some(picked) = hand
            .draw(ui, view, self.tool, &ink, &|it| point_at(view, it))
            .and_then(|it| it.get([0, 0]))
        {
            self.palette.take(work.colour_of(picked), picture.palette().map(|_| picked));
        }
        let corner = hand.easel.selection.as_ref().map_or(frame, |it| it.area).corner;
        if let Some(copied) = hand.edit_selection(ui, frame) {
            let within = minus(corner, tile_at(corner).unwrap_or(frame).corner);
            self.copied = Some((copied.mapped(|it| work.colour_of(it)), within));
        }
        if let Some((piece, within)) = pasted {
            hand.paste(piece, plus(frame.corner, within));
            self.tool = Tool::Select;
        }
        if let Some(turn) = turn {
            // A turned frame that is not square reaches outside itself, so it is left floating.
            if turn == Turn::Clockwise && frame.size[0] != frame.size[1] {
                hand.easel.selection.get_or_insert(Selection::new(frame));
            }
            let mut whole = Selection::new(frame);
            hand.easel.selection.as_mut().unwrap_or(&mut whole).turn(hand.grid, turn, &medium);
        }
        if grid != picture.pixels {
            value?;
            picture.take_pixels(grid, &work);
        }
        Ok(())
    }

    fn paint(&self, view: &View, sheet: &Sheet, picture: &Picture, tiling: Tiling) {
        let (whole, mut lens) = (picture.pixels.area(), view.lens(picture.pixels.area()));
        let frame = tiling.area(whole.size, sheet.frames.current).filter(|&it| it != whole);
        let ghost = frame
            .zip(tiling.area(whole.size, sheet.frames.previous()))
            .filter(|_| self.has_onion_skin);
        let (width, step) = (lens.image.width().max(1), lens.step as usize);
        for (row, y) in lens.image.pixels.chunks_mut(width).zip((lens.corner[1]..).step_by(step)) {
            let values = picture
                .pixels
                .row(y)
                .unwrap_or_default()
                .iter()
                .skip(lens.corner[0] as usize)
                .step_by(step);
            for ((pixel, &value), x) in
                row.iter_mut().zip(values).zip((lens.corner[0]..).step_by(step))
            {
                if let Some((frame, before)) = ghost.filter(|(frame, _)| frame.contains([x, y])) {
                    let faint =
                        picture.pixels.get(plus(before.corner, minus([x, y], frame.corner)));
                    blend(pixel, picture.colour_of(faint.unwrap_or(0)), ONION_OPACITY);
                }
                blend(pixel, picture.colour_of(value), 255);
            }
        }
        view.paint(lens);
        if self.has_grid {
            let tiles = Area { corner: tiling.margin, size: minus(whole.size, tiling.margin) };
            view.rule(tiles, tiling.pitch(), Color32::from_white_alpha(56));
            frame.inspect(|&frame| view.mark(view.rect_of(frame), EMBER));
        }
        sheet.easel.selection.iter().for_each(|it| view.mark_selection(view.rect_of(it.area)));
    }
}

fn point_at(view: &View, place: Pos2) -> Point {
    let place = view.to_subject(place);
    [place.x, place.y].map(|it| it.floor() as i32)
}
