//! Triangles and lines that show part of an image, a canvas or a map.

use super::area::{Area, is_place};
use super::assets::GfxAssets;
use super::map_view::MapView;
use super::polygon::around;
use super::shape::{Point, Shape};
use crate::quick::Each;
use crate::stored::{stored_as, v2};
use brasa_assets::map::Content;

#[derive(Clone, Copy, Debug)]
pub(super) struct Textured {
    pub texture: Texture,
    pub geometry: Geometry,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Texture {
    Image(u32),
    /// As in [`super::list::Figure::Canvas`].
    Canvas(u32),
    /// Its tile layers, at no origin and with no parallax.
    Map(MapView),
}

/// Coordinates are in the texture's pixels.
#[derive(Clone, Copy, Debug)]
pub(super) enum Geometry {
    Triangle([Corner; 3]),
    Line { ends: [Point; 2], coordinates: [[f64; 2]; 2] },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub place: [f64; 2],
    pub coordinates: [f64; 2],
    /// Its distance in front of the eye.
    pub depth: f64,
}

/// The boxes of earlier frames. Allocating one takes a tenth as long as drawing a small triangle.
#[derive(Default)]
#[expect(clippy::vec_box)]
pub(super) struct SpareBoxes(Vec<Box<Textured>>);

impl SpareBoxes {
    /// More than a tick affords to draw.
    const MOST: usize = 1 << 15;

    #[inline]
    pub fn keep(&mut self, spare: Box<Textured>) {
        if self.0.len() < Self::MOST {
            self.0.push(spare);
        }
    }

    #[inline(always)]
    pub fn holding(&mut self, textured: Textured) -> Box<Textured> {
        let Some(mut spare) = self.0.pop() else { return textured.into() };
        *spare = textured;
        spare
    }
}

impl Textured {
    /// The pixels that it is charged for. Looking at a map's layer counts as one.
    #[inline(always)]
    pub fn covered(&self, area: Area, assets: &GfxAssets) -> u64 {
        let layers = match self.texture {
            Texture::Map(view) => assets.map(view.asset).map_or(0, |(map, _)| map.layers.len()),
            _ => 0,
        };
        self.geometry.covered(area) * self.texture.passes(assets) + layers as u64
    }
}

impl Texture {
    /// How often the figure is painted: once for each tile layer of a map.
    #[inline]
    pub fn passes(&self, assets: &GfxAssets) -> u64 {
        let Self::Map(view) = self else { return 1 };
        assets.map(view.asset).map_or(0, |(map, _)| {
            view.layers(map).filter(|it| matches!(it.layer.content, Content::Tiles(_))).count()
                as u64
        })
    }
}

impl Geometry {
    /// Nothing is drawn of one that is not.
    #[inline(always)]
    pub fn is_valid(&self) -> bool {
        let is_finite = |pair: &[f64; 2]| pair[0].is_finite() && pair[1].is_finite();
        match self {
            Self::Triangle(corners) => {
                corners.iter().all(|Corner { place, coordinates, depth }| {
                    is_place(place) && is_finite(coordinates) && depth.is_finite() && *depth > 0.0
                })
            }
            Self::Line { ends, coordinates } => {
                Shape::Line(*ends).is_valid() && coordinates.iter().all(is_finite)
            }
        }
    }

    #[inline(always)]
    pub fn edges(&self) -> [i64; 4] {
        match *self {
            Self::Triangle(corners) => around(corners.each(|corner| corner.place), 0),
            Self::Line { ends, .. } => Shape::Line(ends).edges(),
        }
    }

    /// About how many pixels it has, when `area` is the visible part of its box.
    #[inline(always)]
    fn covered(&self, area: Area) -> u64 {
        match *self {
            Self::Triangle(corners) => {
                let [a, b, c] = corners.each(|corner| corner.place);
                let twice = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
                let inside = (twice.abs() / 2.0) as u64;
                inside.saturating_add(area.height() as u64).min(area.pixels())
            }
            Self::Line { .. } => area.width().max(area.height()) as u64,
        }
    }

    pub fn has_perspective(&self) -> bool {
        matches!(self, Self::Triangle([a, b, c]) if a.depth != b.depth || a.depth != c.depth)
    }
}

stored_as!(Textured = v2::gfx::Textured { texture, geometry });
stored_as!(enum Texture = v2::gfx::Texture { Image(asset), Canvas(index), Map(view) });
stored_as!(enum Geometry = v2::gfx::Geometry { Triangle(corners), Line { ends, coordinates } });
stored_as!(Corner = v2::gfx::Corner { place, coordinates, depth });
