//! A map's tilesets, from which a stamp of one tile or of several is dragged out.

use std::ops::Range;

use brasa_assets::Map as Imported;
use egui::{Color32, Pos2, Ui};

use super::drawing::Drawing;
use crate::document::Kind;
use crate::document::grid::{Area, Grid, Point};
use crate::document::map::Map;
use crate::ui::desk::Desk;
use crate::ui::theme::{GOLD, PAPER};
use crate::ui::tools::{Gesture, gestures};
use crate::ui::viewport::Viewport;
use crate::ui::widgets::{button, caption, choice};

/// How many tiles go across, where each is a picture of its own.
const LOOSE_COLUMNS: usize = 4;

pub struct Tiles {
    tileset: usize,
    viewport: Viewport,
    /// The tiles that were last chosen here, and where the drag for them began.
    chosen: Area,
    anchor: Option<Point>,
    pub stamp: Grid,
}

impl Default for Tiles {
    fn default() -> Self {
        let (chosen, stamp) = (Area::between([0, 0], [0, 0]), Grid::filled([1, 1], 1));
        Self { tileset: 0, viewport: Viewport::default(), chosen, anchor: None, stamp }
    }
}

/// Some tiles' numbers as they lie in their sheet, and the size of the largest.
fn lay_out(scene: &Imported, numbers: Range<u32>) -> (Grid, Point) {
    let tiles = Vec::from_iter(
        numbers
            .map_while(|number| Some((number, scene.tile(number)?)))
            .filter(|it| it.1.region.width > 0),
    );
    let Some((_, first)) = tiles.first() else { return (Grid::filled([1, 1], 0), [16; 2]) };
    let is_sheet = tiles.iter().all(|(_, it)| it.image == first.image);
    let columns = if is_sheet {
        tiles.iter().take_while(|(_, it)| it.region.y == first.region.y).count()
    } else {
        LOOSE_COLUMNS
    };
    let size = [columns, tiles.len().div_ceil(columns)].map(|it| it as i32);
    let largest = [0, 1].map(|axis| {
        tiles.iter().map(|(_, it)| i32::from(it.region.size()[axis])).max().unwrap_or(1)
    });
    (
        Grid::from_fn(size, |[x, y]| tiles.get((y * size[0] + x) as usize).map_or(0, |it| it.0)),
        largest,
    )
}

impl Tiles {
    /// Says whether a stamp was chosen.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        desk: &mut Desk,
        name: &str,
        map: &mut Map,
        scene: &Imported,
    ) -> bool {
        let tilesets = Vec::from_iter(
            map.tilesets().into_iter().map(|(name, first)| (name.to_owned(), first)),
        );
        ui.horizontal(|ui| {
            let names = Vec::from_iter(tilesets.iter().map(|it| it.0.as_str()));
            if let Some(current) = names.get(self.tileset)
                && let Some(place) =
                    choice(ui, &format!("{current:.14}"), "Choose a tileset", &names)
            {
                *self = Self {
                    tileset: place,
                    stamp: Grid::filled([1, 1], tilesets[place].1),
                    ..Self::default()
                };
            }
            let files = desk
                .project
                .files()
                .into_iter()
                .filter(|it| Kind::of(it) == Kind::Picture && !it.starts_with("tests/"));
            let files = Vec::from_iter(files.map(String::from));
            if let Some(place) =
                choice(ui, "+ Tiles", "Add one of the game's sheets as a tileset", &files)
            {
                let first = tilesets
                    .iter()
                    .map(|it| it.1)
                    .chain([scene.tiles.len() as u32])
                    .max()
                    .unwrap_or(0)
                    + 1;
                let added = desk.project.add_tileset(map, name, &files[place], first);
                if desk.project.check(added).is_some() {
                    *self = Self {
                        tileset: tilesets.len(),
                        stamp: Grid::filled([1, 1], first),
                        ..Self::default()
                    };
                }
            }
        });
        self.tileset = self.tileset.min(map.tilesets().len().saturating_sub(1));
        let Some(&(_, first)) = tilesets.get(self.tileset) else {
            caption(ui, "Draw a sheet under Sprites, and add it here to paint with it.");
            return false;
        };
        // The sheet may have grown in another program.
        let image = scene.tile(first).and_then(|tile| scene.images.get(tile.image as usize));
        let is_own = |(place, _): &(usize, String)| {
            map.element(&[*place]).and_then(|it| it.number("firstgid")) == Some(first)
        };
        if let (Some(image), Some((place, _))) = (image, map.sheets().into_iter().find(is_own)) {
            let mut refitted = map.clone();
            if refitted.refit_tileset(place, [image.width(), image.height()].map(|it| it as i32))
                && button(ui, "Use its new tiles", "The sheet has grown. Tiles may get new numbers")
            {
                *map = refitted;
            }
        }
        let next = tilesets.iter().map(|it| it.1).filter(|&it| it > first).min();
        let (numbers, cell) = lay_out(scene, first..next.unwrap_or(u32::MAX));
        self.pick(ui, desk, scene, &numbers, cell)
    }

    fn pick(
        &mut self,
        ui: &mut Ui,
        desk: &mut Desk,
        scene: &Imported,
        numbers: &Grid,
        cell: Point,
    ) -> bool {
        let in_pixels = |area: Area| {
            let [corner, size] =
                [area.corner, area.size].map(|it| [it[0] * cell[0], it[1] * cell[1]]);
            Area { corner, size }
        };
        let whole = in_pixels(numbers.area());
        let view = self.viewport.show(ui, whole);
        let point_at = |place: Pos2| {
            [0, 1].map(|it| {
                ((view.to_subject(place)[it] / cell[it] as f32) as i32)
                    .clamp(0, numbers.size()[it] - 1)
            })
        };
        let mut is_chosen = false;
        for gesture in gestures(ui, &view.response) {
            match gesture {
                Gesture::Press(place, _) if !view.is_panning => self.anchor = Some(point_at(place)),
                Gesture::Release => self.anchor = None,
                _ => {}
            }
            if let (Some(anchor), Gesture::Press(place, _) | Gesture::Move(place)) =
                (self.anchor, gesture)
            {
                self.chosen = Area::between(anchor, point_at(place));
                (self.stamp, is_chosen) = (numbers.part(self.chosen, 0), true);
            }
        }
        let mut lens = view.lens(whole);
        let mut drawing = Drawing { scene, lens: &mut lens, origin: [0, 0] };
        for (point, tile) in numbers
            .area()
            .points()
            .zip(numbers.values())
            .filter_map(|(at, it)| Some((at, scene.tile(it)?)))
        {
            let area = Area {
                size: tile.region.size().map(i32::from),
                ..in_pixels(Area::between(point, point))
            };
            drawing.picture(tile.image, tile.region, area, [false; 3], 255);
        }
        view.paint(lens);
        view.rule(whole, cell, Color32::from_black_alpha(110));
        if let Some(point) = view.response.hover_pos().map(point_at) {
            view.mark(view.rect_of(in_pixels(Area::between(point, point))), PAPER);
            desk.hint =
                format!("Drag for a stamp of several   tile {}", numbers.get(point).unwrap_or(0));
        }
        let single = numbers
            .area()
            .points()
            .find(|&it| self.stamp.size() == [1, 1] && numbers.get(it) == self.stamp.get([0, 0]));
        self.chosen = single.map_or(self.chosen, |it| Area::between(it, it));
        view.mark(view.rect_of(in_pixels(self.chosen)), GOLD);
        is_chosen
    }
}
