//! The map editor.

mod drawing;
mod inspector;
mod kept;
mod layers;
mod objects;
mod scene;
mod tiles;

use std::collections::BTreeMap;

use brasa_assets::Map as Imported;
use brasa_assets::map::{Cell, Content as Holds};
use egui::{Key, Modifiers, Pos2, SidePanel, TopBottomPanel, Ui};

use self::drawing::Drawing;
use self::kept::{Kept, Look};
use self::objects::Objects;
use self::scene::Scenery;
use self::tiles::Tiles;
use super::desk::Desk;
use super::icons::Icon;
use super::theme::{COAL, DIM, PAPER};
use super::tools::{Hand, tool_buttons, turn_buttons};
use super::viewport::{View, Viewport, vector};
use super::widgets::{caption, empty_state, gap, number, panel, popup, pressed, switch, toggle};
use crate::document::Content;
use crate::document::easel::{Easel, Ink, Medium, Tool};
use crate::document::grid::{Area, Grid, Point, Turn, minus, plus};
use crate::document::map::{LONGEST_SIDE, Map, turn_cell};

const SIDE_WIDTH: f32 = 244.0;
const FIRST_ZOOM: f32 = 2.0;
const STAMP_OPACITY: u32 = 170;
const CELLS: Medium =
    Medium { blank: 0, is_clear: &|cell| Cell(cell).tile() == 0, turn: turn_cell };

/// What stays the same from one map to another.
#[derive(Default)]
pub struct Maps {
    tool: Tool,
    hides_grid: bool,
    copied: Option<Grid>,
    open: BTreeMap<String, (Scenery, Table)>,
}

/// How one map is being worked on.
#[derive(Default)]
struct Table {
    viewport: Viewport,
    easel: Easel,
    tiles: Tiles,
    objects: Objects,
    kept: Kept,
    /// The number of the import that is shown.
    import: u64,
    /// A place among the layers.
    layer: usize,
    last_layer: usize,
    /// The cells to add at the left, the top, the right and the bottom.
    growth: [i32; 4],
}

impl Maps {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, name: &str) {
        let (mut scenery, mut table) = self.open.remove(name).unwrap_or_default();
        let before = match desk.project.document(name).map(|it| it.content()) {
            Ok(Content::Map(map)) => Some(map.clone()),
            _ => None,
        };
        match scenery.update(&mut desk.project, name, table.objects.is_dragging()) {
            Ok((scene, import)) => {
                table.import = import;
                let mut map = before.clone();
                self.edit(ui, desk, name, &mut table, scene, map.as_mut());
                if let Some(map) = map.filter(|it| Some(it) != before.as_ref()) {
                    let outcome = desk.project.edit(name, Content::Map(map));
                    desk.project.check(outcome);
                }
            }
            Err(reason) => empty_state(ui, "This map cannot be shown", &reason),
        }
        self.open.insert(name.into(), (scenery, table));
    }

    /// There is no `map` if it can only be looked at.
    fn edit(
        &mut self,
        ui: &mut Ui,
        desk: &mut Desk,
        name: &str,
        table: &mut Table,
        scene: &mut Imported,
        mut map: Option<&mut Map>,
    ) {
        if table.viewport.is_new() {
            table.layer = scene
                .layers
                .iter()
                .position(|it| matches!(it.content, Holds::Tiles(_)))
                .unwrap_or(0);
        }
        table.layer = table.layer.min(scene.layers.len().saturating_sub(1));
        if std::mem::replace(&mut table.last_layer, table.layer) != table.layer {
            (table.objects.chosen, table.easel) = Default::default();
        }
        let (layer, cell) = (table.layer, scene.cell_size.map(i32::from));
        let has_objects =
            matches!(scene.layers.get(layer).map(|it| &it.content), Some(Holds::Objects(_)));
        let count = map
            .as_ref()
            .map_or([scene.grid.columns as i32, scene.grid.rows as i32], |it| it.size());
        let whole = Area {
            corner: [0, 0],
            size: [0, 1].map(|it| count[it].saturating_mul(cell[it]).max(1)),
        };
        let mut turn = None;
        TopBottomPanel::top("map tools").frame(panel(COAL, 6)).show_inside(ui, |ui| {
            ui.horizontal(|ui| {
                match &mut map {
                    Some(_) if has_objects => table.objects.toolbar(ui),
                    Some(_) => {
                        tool_buttons(ui, &mut self.tool);
                        gap(ui);
                        turn = turn_buttons(ui);
                    }
                    None => {}
                }
                gap(ui);
                let mut has_grid = !self.hides_grid;
                switch(ui, Icon::GRID, &mut has_grid, "Show the cells");
                self.hides_grid = !has_grid;
                table.viewport.controls(ui, whole);
                gap(ui);
                map.as_deref_mut().into_iter().for_each(|map| table.resize(ui, map));
            });
        });
        SidePanel::left("map side")
            .resizable(false)
            .exact_width(SIDE_WIDTH)
            .frame(panel(COAL, 6))
            .show_inside(ui, |ui| {
                layers::show(ui, scene, map.as_deref_mut(), &mut table.layer);
                gap(ui);
                let Some(map) = map.as_deref_mut() else { return };
                if has_objects {
                    table.objects.inspect(ui, map);
                } else if table.tiles.show(ui, desk, name, map, scene) && !self.tool.uses_ink() {
                    (self.tool, table.easel.selection) = (Tool::Pencil, None);
                }
            });

        if table.viewport.is_new() {
            // The whole of a large map would be too small to paint on.
            let room = (ui.available_size() - egui::Vec2::splat(8.0)) / FIRST_ZOOM;
            let corner = Area { corner: [0, 0], size: [room.x as i32, room.y as i32] };
            table.viewport.fit(corner.within(whole).unwrap_or(whole));
        }
        let view = table.viewport.show(ui, whole);
        let offset = scene.layers.get(layer).map_or([0; 2], |it| it.offset.map(|it| it as i32));
        let paths = map
            .as_ref()
            .map(|map| map.layers())
            .filter(|it| it.len() == scene.layers.len())
            .unwrap_or_default();
        let path = paths.get(layer);
        let can_paint = map.as_ref().zip(path).is_some_and(|(map, path)| map.cells(path).is_some());
        match map.as_deref_mut().zip(path) {
            Some((map, path))
                if !scene::is_shown(scene, layer)
                    || map.element(path).is_some_and(|it| it.get("locked") == Some("1")) =>
            {
                let refusal = "This layer is hidden, or was locked in Tiled";
                desk.project.check(if view.response.is_pointer_button_down_on() {
                    Err(refusal)
                } else {
                    Ok(())
                });
            }
            Some((map, _)) if has_objects => table.objects.edit(ui, &view, map, scene, layer),
            Some((map, path)) => {
                let cells = Cells { view: &view, scene, offset, size: cell };
                let painted =
                    map.cells_mut(path).map(|grid| self.paint_cells(ui, &cells, table, grid, turn));
                desk.project.check(painted.unwrap_or(Ok(())));
            }
            None => {}
        }

        let cells = Cells { view: &view, scene, offset, size: cell };
        let origin =
            [scene.grid.left.saturating_mul(cell[0]), scene.grid.top.saturating_mul(cell[1])];
        let mut lens = view.lens(whole);
        let grids = paths.iter().map(|path| map.as_deref()?.cells(path).cloned()).collect();
        table.kept.draw(
            &mut lens,
            scene,
            Look { import: table.import, origin, zoom: view.zoom },
            grids,
        );
        let mut drawing = Drawing { scene, lens: &mut lens, origin };
        let pointed = view
            .response
            .hover_pos()
            .map(|it| cells.point_at(it))
            .filter(|&it| Area { corner: [0, 0], size: count }.contains(it));
        let stamp = Some(&table.tiles.stamp)
            .filter(|_| can_paint && self.tool == Tool::Pencil && !table.easel.is_drawing());
        if let Some((stamp, at)) = stamp.zip(pointed) {
            drawing.cells(offset, cell, STAMP_OPACITY, |it| stamp.get(minus(it, at)));
        }
        view.paint(lens);
        if !self.hides_grid {
            view.rule(whole, cell, DIM.gamma_multiply(0.35));
        }
        table.objects.paint(&view, scene, vector(origin), layer);
        let selected = table.easel.selection.as_ref().map(|it| it.area).filter(|_| can_paint);
        selected
            .into_iter()
            .chain(table.easel.picking())
            .for_each(|area| view.mark_selection(cells.rect_of(area)));
        if let Some(at) = pointed {
            if can_paint {
                view.mark(
                    cells.rect_of(Area { corner: at, size: stamp.map_or([1, 1], Grid::size) }),
                    PAPER,
                );
            }
            let tile = map.zip(path).and_then(|(map, path)| map.cells(path)?.get(at));
            let tile = tile.map(|it| format!("tile {}   ", Cell(it).tile())).unwrap_or_default();
            desk.hint = format!("{tile}column {}, row {}", at[0], at[1]);
        }
    }

    fn paint_cells(
        &mut self,
        ui: &Ui,
        cells: &Cells,
        table: &mut Table,
        grid: &mut Grid,
        turn: Option<Turn>,
    ) -> Result<(), &'static str> {
        // Tiled refuses a map with a tile that is in no tileset.
        let is_known =
            |cell: u32| (CELLS.is_clear)(cell) || cells.scene.tile(Cell(cell).tile()).is_some();
        if self.tool.uses_ink()
            && cells.view.response.is_pointer_button_down_on()
            && !table.tiles.stamp.values().all(is_known)
            && ui.input(|it| it.pointer.primary_down())
        {
            return Err("Choose a tile first. If there is none, add a sheet with + Tiles");
        }
        let (stamp, whole) = (&mut table.tiles.stamp, grid.area());
        let pattern =
            if self.tool == Tool::Eraser { Grid::filled([1, 1], 0) } else { stamp.clone() };
        let ink = |_| Ink { is_stamp: true, is_solid: true, ..Ink::of(pattern.clone()) };
        let mut hand = Hand { easel: &mut table.easel, grid, medium: &CELLS };
        if let Some(picked) = hand.draw(ui, cells.view, self.tool, &ink, &|it| cells.point_at(it)) {
            *stamp = picked;
            if matches!(self.tool, Tool::Picker | Tool::Eraser) {
                self.tool = Tool::Pencil;
            }
        }
        self.copied = hand.edit_selection(ui, whole).or(self.copied.take());
        if let Some(piece) = self.copied.clone().filter(|_| pressed(ui, Modifiers::COMMAND, Key::V))
        {
            let place =
                cells.view.response.hover_pos().unwrap_or(cells.view.response.rect.center());
            hand.paste(
                piece.mapped(|cell| if is_known(cell) { cell } else { 0 }),
                cells.point_at(place),
            );
            self.tool = Tool::Select;
        }
        match (turn, &mut hand.easel.selection) {
            (Some(turn), Some(selection)) => selection.turn(hand.grid, turn, &CELLS),
            (Some(turn), None) => *stamp = CELLS.turned(stamp, turn),
            (None, _) => {}
        }
        Ok(())
    }
}

impl Table {
    fn resize(&mut self, ui: &mut Ui, map: &mut Map) {
        let old = map.size();
        popup(ui, &format!("{} × {}", old[0], old[1]), "Change the map's size", |ui| {
            caption(ui, "Cells to add on each side. Less than 0 takes some away.");
            ui.horizontal(|ui| {
                for (label, cells) in
                    ["left", "top", "right", "bottom"].into_iter().zip(&mut self.growth)
                {
                    number(ui, label, cells, -LONGEST_SIDE..=LONGEST_SIDE);
                }
            });
            let [left, top, right, bottom] = self.growth;
            let size = plus(old, [left + right, top + bottom]).map(|it| it.clamp(1, LONGEST_SIDE));
            if toggle(ui, None, &format!("Make it {} × {}", size[0], size[1]), true).clicked() {
                map.resize(Area { corner: [-left, -top], size });
                (self.growth, self.easel) = Default::default();
                self.viewport.fit(Area {
                    corner: [0, 0],
                    size: [0, 1].map(|it| size[it] * map.cell_size()[it]),
                });
                ui.close();
            }
        });
    }
}

/// Where a layer's cells are in a view.
struct Cells<'a> {
    view: &'a View,
    scene: &'a Imported,
    offset: Point,
    size: Point,
}

impl Cells<'_> {
    fn point_at(&self, place: Pos2) -> Point {
        let place = (self.view.to_subject(place) - vector(self.offset)) / vector(self.size);
        [place.x, place.y].map(|it| it.floor() as i32)
    }

    fn rect_of(&self, area: Area) -> egui::Rect {
        let corner =
            |it: Point| self.view.to_window(vector(self.offset) + vector(it) * vector(self.size));
        egui::Rect::from_min_max(corner(area.corner), corner(area.end()))
    }
}
