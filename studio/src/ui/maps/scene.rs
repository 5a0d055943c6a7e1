//! Draws a map. Its tiles, layers and objects are as the importer reads them, which is what the
//! game gets. Only the cells come straight from the document, so that painting needs no import.

use brasa_assets::map::{Cell, Content as Holds, Layer, Object};
use brasa_assets::{Bank, Map as Imported, Region};
use egui::{Vec2, vec2};

use crate::document::grid::{Area, Grid, Point, minus, plus};
use crate::document::picture::colour_in;
use crate::document::{Content, Refusal};
use crate::project::Project;
use crate::ui::theme::rgb;
use crate::ui::viewport::{Lens, blend};

/// An import, and what it was made from.
#[derive(Default)]
pub struct Scenery(Option<((Content, u64), Result<Imported, Refusal>)>);

impl Scenery {
    /// Imports again if anything but the cells has changed, unless a drag is under way.
    pub fn update(
        &mut self,
        project: &mut Project,
        name: &str,
        is_dragging: bool,
    ) -> Result<&mut Imported, Refusal> {
        let content = match project.document(name)?.content() {
            Content::Map(map) => Content::Map(map.outline()),
            other => other.clone(),
        };
        let key = (content, project.changes_beside(name));
        self.0.take_if(|(old, _)| *old != key && !is_dragging);
        let (_, imported) = self.0.get_or_insert_with(|| {
            let level = project.asset_of(name).and_then(|asset| asset.level.clone());
            let imported = project.sources().with(name, &key.0).import(name, level).and_then(
                |bank| match bank {
                    Bank::Map(map) => Ok(std::sync::Arc::unwrap_or_clone(map)),
                    _ => Err("It is not a map".into()),
                },
            );
            (key, imported)
        });
        imported.as_mut().map_err(|reason| reason.clone())
    }
}

/// Whether a layer is seen, which its groups decide too.
pub fn is_shown(scene: &Imported, index: usize) -> bool {
    (0..=index)
        .all(|other| scene.layers[other].visible || !scene.with_members(other).contains(&index))
}

pub fn vector(pair: [f64; 2]) -> Vec2 {
    vec2(pair[0] as f32, pair[1] as f32)
}

fn whole(pair: [f64; 2]) -> Point {
    pair.map(|it| it.round().clamp(-1e8, 1e8) as i32)
}

pub struct Drawing<'a> {
    pub scene: &'a Imported,
    pub lens: &'a mut Lens,
    /// The map's pixel that is at the view's origin.
    pub origin: Point,
}

impl Drawing<'_> {
    /// `cells` gives a layer's cells, where they are not the import's.
    pub fn map<'g>(&mut self, cells: impl Fn(usize) -> Option<&'g Grid>) {
        let scene = self.scene;
        scene.background.inspect(|&colour| self.lens.image.pixels.fill(rgb(colour)));
        for (index, layer) in scene.layers.iter().enumerate().filter(|it| is_shown(scene, it.0)) {
            let (corner, opacity) = (minus(whole(layer.offset), self.origin), layer.opacity.into());
            let (grid, size) = (scene.grid_of(layer), scene.cell_size_of(layer).map(i32::from));
            match (&layer.content, cells(index)) {
                (_, Some(cells)) => self.cells(corner, size, opacity, |it| cells.get(it)),
                (Holds::Tiles(cells), _) => {
                    self.cells(corner, size, opacity, |[x, y]| {
                        Some(cells[grid.index(x.into(), y.into())?].0)
                    });
                }
                (Holds::Image { image, repeat }, _) => self.image(*image, corner, *repeat, opacity),
                (Holds::Objects(objects), _) => {
                    objects.iter().for_each(|it| self.object(layer, it))
                }
                _ => {}
            }
        }
    }

    fn image(&mut self, image: u32, corner: Point, repeat: [bool; 2], opacity: u32) {
        let region = self.scene.images[image as usize].whole();
        let size = region.size().map(|side| i32::from(side).max(1));
        let seen = self.seen(corner, size);
        let copies = Area {
            corner: [0, 1].map(|axis| if repeat[axis] { seen.corner[axis] } else { 0 }),
            size: [0, 1].map(|axis| if repeat[axis] { seen.size[axis] } else { 1 }),
        };
        // Copies smaller than a pixel of the view would be countless.
        for [x, y] in copies.points().take(self.lens.image.pixels.len()) {
            let area = Area { corner: plus(corner, [x * size[0], y * size[1]]), size };
            self.picture(image, region, area, [false; 3], opacity);
        }
    }

    /// Which can be seen of the cells of `size` whose first is at `corner`.
    fn seen(&self, corner: Point, size: Point) -> Area {
        let end = plus(self.lens.corner, self.lens.image.size.map(|it| it as i32 * self.lens.step));
        let cell =
            |point: Point| [0, 1].map(|axis| (point[axis] - corner[axis]).div_euclid(size[axis]));
        Area::between(cell(self.lens.corner), cell(end))
    }

    fn object(&mut self, layer: &Layer, object: &Object) {
        if let Some(tile) = self.scene.tile(object.cell.tile()).filter(|_| object.visible) {
            let corner = minus(plus(whole(layer.offset), whole(object.position)), self.origin);
            let area = Area { corner, size: whole(object.size) };
            self.picture(tile.image, tile.region, area, object.cell.flips(), layer.opacity.into());
        }
    }

    /// Draws the cells that can be seen of a layer whose first is at `corner`.
    pub fn cells(
        &mut self,
        corner: Point,
        size: Point,
        opacity: u32,
        cell_at: impl Fn(Point) -> Option<u32>,
    ) {
        let seen = self.seen(corner, size);
        // A tall or wide tile reaches up and to the right of its cell.
        for point in Area::between(minus(seen.corner, [4, 0]), plus(seen.end(), [0, 3])).points() {
            let cell = Cell(cell_at(point).unwrap_or(0));
            let Some(tile) = self.scene.tile(cell.tile()) else { continue };
            let mut own = tile.size.map(i32::from);
            if cell.flips()[2] {
                own.reverse();
            }
            let foot = plus(corner, [point[0] * size[0], (point[1] + 1) * size[1]]);
            let area = Area {
                corner: plus(minus(foot, [0, own[1]]), tile.offset.map(i32::from)),
                size: own,
            };
            self.picture(tile.image, tile.region, area, cell.flips(), opacity);
        }
    }

    /// Stretches a part of an image over `area`.
    pub fn picture(
        &mut self,
        image: u32,
        region: Region,
        area: Area,
        [across, down, diagonal]: [bool; 3],
        opacity: u32,
    ) {
        let (Some(image), Lens { corner, step, image: target }) =
            (self.scene.images.get(image as usize), &mut *self.lens)
        else {
            return;
        };
        let span = |axis: usize| {
            let place = |it: i32| {
                ((it - corner[axis] + *step - 1) >> step.trailing_zeros())
                    .clamp(0, target.size[axis] as i32)
            };
            place(area.corner[axis])..place(area.end()[axis])
        };
        let (columns, rows, stride) = (span(0), span(1), image.width() as usize);
        if region.width == 0 || columns.is_empty() {
            return;
        }
        // For each of the screen's axes: the source's length along it, and how far apart its pixels are.
        let mut axes = [(i32::from(region.width), 1), (i32::from(region.height), stride)];
        if diagonal {
            axes.reverse();
        }
        let source = |axis: usize, is_flipped: bool, place: i32| {
            let (along, (length, apart)) =
                (corner[axis] + place * *step - area.corner[axis], axes[axis]);
            let at = if length == area.size[axis] {
                along
            } else {
                (i64::from(along) * i64::from(length) / i64::from(area.size[axis])) as i32
            };
            (if is_flipped { length - 1 - at } else { at }) as usize * apart
        };
        let first = usize::from(region.y) * stride + usize::from(region.x);
        for y in rows {
            let (start, line) = (first + source(1, down, y), y as usize * target.size[0]);
            for x in columns.clone() {
                blend(
                    &mut target.pixels[line + x as usize],
                    colour_in(image, start + source(0, across, x)),
                    opacity,
                );
            }
        }
    }
}
