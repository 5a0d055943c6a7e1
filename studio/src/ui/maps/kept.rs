//! The map as it was last drawn, so that a frame draws only what has changed or come into view.

use brasa_assets::Map as Imported;
use brasa_assets::map::Layer;

use super::drawing::{Drawing, overhang, whole};
use crate::document::grid::{Area, Grid, Point, minus, plus};
use crate::ui::viewport::Lens;

/// All that the picture depends on, but for the layers.
#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    /// Which import of the map it is.
    pub import: u64,
    pub origin: Point,
    pub zoom: f32,
}

#[derive(Default)]
pub struct Kept {
    picture: Option<(Look, Lens)>,
    layers: Vec<Layer>,
    cells: Vec<Option<Grid>>,
}

impl Kept {
    /// Draws the map on `lens`. `cells` has each layer's cells, where they are not the import's.
    pub fn draw(
        &mut self,
        lens: &mut Lens,
        scene: &Imported,
        look: Look,
        cells: Vec<Option<Grid>>,
    ) {
        let size = |grid: &Option<Grid>| grid.as_ref().map(Grid::size);
        let is_alike =
            self.layers == scene.layers && cells.iter().map(size).eq(self.cells.iter().map(size));
        if !is_alike {
            self.layers.clone_from(&scene.layers);
        }
        let old = self.picture.take().filter(|it| is_alike && it.0 == look).map(|it| it.1);
        let stale = match &old {
            Some(old) => {
                let changed = self.changed(scene, look.origin, &cells);
                outside(lens.area(), old.area()).into_iter().chain(changed).collect()
            }
            None => vec![lens.area()],
        };
        let mut parts = Vec::from_iter(stale.into_iter().map(|area| lens.part(area)));
        old.inspect(|old| lens.paste(old));
        for part in parts.iter_mut().filter(|part| !part.image.pixels.is_empty()) {
            Drawing { scene, lens: part, origin: look.origin }
                .map(|index| cells.get(index)?.as_ref());
            lens.paste(part);
        }
        (self.picture, self.cells) = (Some((look, lens.clone())), cells);
    }

    /// For each layer whose cells have changed, the pixels that they can reach.
    fn changed(&self, scene: &Imported, origin: Point, cells: &[Option<Grid>]) -> Vec<Area> {
        let layers = scene.layers.iter().zip(cells.iter().zip(&self.cells));
        Vec::from_iter(layers.filter_map(|(layer, (new, old))| {
            let size = scene.cell_size_of(layer).map(i32::from);
            let area = new.as_ref()?.difference(old.as_ref()?)?.widened(overhang(scene, size));
            let [corner, size] =
                [area.corner, area.size].map(|it| [it[0] * size[0], it[1] * size[1]]);
            Some(Area { corner: plus(corner, minus(whole(layer.offset), origin)), size })
        }))
    }
}

/// The parts of `area` that are above, below, to the left and to the right of `other`.
fn outside(area: Area, other: Area) -> Vec<Area> {
    let Some(both) = area.within(other) else { return vec![area] };
    let ([left, top], [right, bottom]) = (area.corner, area.end());
    let part = |corner, end| Area { corner, size: minus(end, corner) };
    vec![
        part([left, top], [right, both.corner[1]]),
        part([left, both.end()[1]], [right, bottom]),
        part([left, both.corner[1]], [both.corner[0], both.end()[1]]),
        part([both.end()[0], both.corner[1]], [right, both.end()[1]]),
    ]
}

#[cfg(test)]
mod tests {
    use egui::{Color32, ColorImage};
    use proptest::prelude::*;

    use super::super::drawing::tests::scene;
    use super::*;

    proptest! {
        #[test]
        fn a_kept_picture_is_as_a_new_one_would_be(
            frames in prop::collection::vec(([0..8, 0..8], 0..=5_u32, 0..8_u32, [0..6, 0..6], 0..12), 1..24),
            zoom in 0..3,
        ) {
            let (mut scene, mut kept, step) = (scene(), Kept::default(), 1 << zoom);
            let mut grid = Grid::from_fn([8, 8], |[x, y]| ((x + 3 * y) % 6) as u32);
            let look = Look { import: 0, origin: [-3, 1], zoom: 1.0 };
            for (point, tile, flips, corner, dice) in frames {
                grid.set(point, tile | flips << 29);
                scene.layers[0].visible = dice > 0;
                let image = ColorImage::filled([28 / step as usize; 2], Color32::RED);
                let mut lens = Lens { corner: corner.map(|it| it * step), step, image };
                let mut fresh = lens.clone();
                kept.draw(&mut lens, &scene, look, vec![Some(grid.clone())]);
                Drawing { scene: &scene, lens: &mut fresh, origin: look.origin }.map(|_| Some(&grid));
                prop_assert!(lens.image == fresh.image);
            }
        }
    }
}
