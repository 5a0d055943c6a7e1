//! What drawing costs, on top of each syscall's own cycles.
//!
//! Revision 1 charges its own calls on the screen by their area alone. All else is charged by its
//! rows and pixels, at rates that follow the time they take in the `drawing` benchmark. A price
//! never depends on whether anything is rasterised, nor on what a canvas holds.

mod rates;

pub(super) use rates::*;

use super::area::Area;
use super::assets::GfxAssets;
use super::list::{Command, Figure};
use super::map_view::MapView;
use super::paint::Mix;
use super::pen::Pen;
use super::placement::{ONE, Placement, is_sprite};
use super::polygon::Polygon;
use super::shape::Shape;
use super::text::{Text, Typeface};
use super::texture::{Geometry, Texture, Textured};
use crate::Rules;
use brasa_assets::font::wide::is_mark;
use brasa_assets::map::Mode;
use brasa_vm::Call;

/// Charges what only revision 2 does.
#[inline(always)]
pub(super) fn surcharge(call: &mut Call, rules: Rules, cycles: u64) {
    if rules.drawing_prices {
        call.charge(cycles);
    }
}

/// All that a price depends on, but for the figure.
pub(super) struct Pricing<'a> {
    pub area: Area,
    /// How many the figure covers.
    pub pixels: u64,
    pub mix: Mix,
    pub pen: &'a Pen,
    pub assets: &'a GfxAssets,
}

/// The cycles for a command that covers so many `pixels`.
pub(super) fn of(command: &Command, pixels: u64, pen: &Pen, assets: &GfxAssets) -> u64 {
    let pricing = Pricing { area: command.area, pixels, mix: command.style.mix, pen, assets };
    match &command.figure {
        Figure::Fill(_) => pricing.fill(),
        Figure::Dots(_) => 0, // Each was charged as it was added.
        Figure::Shape { shape, filled, .. } => pricing.shape(shape, *filled),
        Figure::Polygon(polygon) => pricing.polygon(polygon),
        Figure::Text(text) => pricing.text(text),
        Figure::Image { asset, region, placement } => {
            pricing.image(region.size(), placement, is_soft(*asset, assets))
        }
        Figure::Canvas { placement, .. } => pricing.picture(None, placement, true),
        Figure::Block(..) | Figure::Map(_) if pricing.is_by_area() => pixels / PIXELS_PER_CYCLE,
        Figure::Block(block, at) => 2 * block.pixels() + pricing.picture(None, at, false),
        Figure::Map(view) => of_map(*view, command.area, pricing.finish(true), assets),
        Figure::Textured(textured) => pricing.textured(textured),
    }
}

/// The same for a [sprite](super::layer::Sprite).
#[inline(always)]
pub(super) fn of_sprite(area: Area, rules: Rules) -> u64 {
    if rules.drawing_prices {
        MOVED.of(area.height() as u64, area.pixels())
    } else {
        area.pixels() / PIXELS_PER_CYCLE
    }
}

fn is_soft(image: u32, assets: &GfxAssets) -> bool {
    assets.image(image).is_some_and(|image| image.is_soft())
}

impl Pricing<'_> {
    /// Whether a figure that revision 1 has is charged as it is there.
    #[inline(always)]
    fn is_by_area(&self) -> bool {
        !self.assets.rules.drawing_prices && self.pen.target.is_none()
    }

    #[inline(always)]
    fn rows(&self) -> u64 {
        self.area.height() as u64
    }

    #[inline(always)]
    pub fn fill(&self) -> u64 {
        let (rows, pixels) = (self.rows(), self.pixels);
        if self.is_by_area() {
            return pixels / PIXELS_PER_CYCLE;
        }
        FILL.of(rows, pixels) + self.finish(false).cycles(rows, pixels)
    }

    #[inline(always)]
    pub fn shape(&self, shape: &Shape, filled: bool) -> u64 {
        let (rows, pixels, style) = (self.rows(), self.pixels, &self.pen.style);
        if self.is_by_area() && style.pattern == 0 && style.line_width == 1 {
            return pixels / PIXELS_PER_CYCLE;
        }
        let (rate, runs) = match shape {
            Shape::Line(_) => (LINE, rows),
            Shape::Triangle(_) if filled => (TRIANGLE, rows),
            Shape::Triangle(_) => (TRIANGLE_OUTLINE, 2 * rows),
            _ if filled => (ROUND, rows),
            _ => (ROUND_OUTLINE, 2 * rows),
        };
        let far = if shape.is_near() { 0 } else { VAST.of(runs, 0) };
        rate.of(rows, pixels)
            + far
            + self.finish(false).soft(style.pattern != 0).cycles(runs, pixels)
    }

    fn polygon(&self, polygon: &Polygon) -> u64 {
        let (pixels, style) = (self.pixels, &self.pen.style);
        let crossings = polygon.crossings(self.area, style.line_width);
        let rate = match style.line_width {
            _ if polygon.filled => POLYGON,
            1 => POLYGON_OUTLINE,
            _ => WIDE_SIDES,
        };
        let far = if polygon.is_near() { 0 } else { VAST.of(crossings, 0) };
        let scan = self.rows() + self.area.pixels() / 128;
        let finish = self.finish(false).soft(style.pattern != 0);
        rate.of(crossings, pixels) + far + scan + finish.cycles(crossings, pixels)
    }

    fn text(&self, text: &Text) -> u64 {
        let (rows, pixels, assets) = (self.rows(), self.pixels, self.assets);
        let layout = of_layout(&text.words, text.typeface, assets);
        let (cycles, soft) = match text.typeface {
            Typeface::Basic if self.is_by_area() => return pixels / PIXELS_PER_CYCLE,
            Typeface::Asset(asset) => {
                let passes =
                    1 + u64::from(text.outline.is_some()) + u64::from(text.shadow.is_some());
                let soft = assets.font(asset).is_some_and(|it| it.image().is_soft());
                (passes * FONT.of(rows, pixels) + 3 * layout, soft)
            }
            _ => (4 * layout, false),
        };
        let enlarged = if text.scale > 1 { ENLARGED.of(rows, pixels) } else { 0 };
        TEXT.of(rows, pixels)
            + cycles
            + enlarged
            + self.finish(false).soft(soft).cycles(rows, pixels)
    }

    /// For a part of this size.
    #[inline(always)]
    pub fn image(&self, size: [u16; 2], placement: &Placement, soft: bool) -> u64 {
        if self.is_by_area() {
            return self.pixels / PIXELS_PER_CYCLE;
        }
        self.picture(Some(size), placement, soft)
    }

    /// `image` is the size of the part shown, if the picture is an image.
    #[inline(always)]
    fn picture(&self, image: Option<[u16; 2]>, placement: &Placement, soft: bool) -> u64 {
        let (area, finish) = (self.area, self.finish(true).soft(soft));
        let rate = match placement {
            Placement::Direct { .. } => MOVED,
            Placement::Sampled(it) if !it.is_near(area) => TURNED,
            Placement::Sampled(it) if it.is_gentle_scaling() => {
                if it.right[0].abs() <= ONE {
                    ENLARGED
                } else {
                    SHRUNK
                }
            }
            _ if finish.is_none() && image.is_some_and(|it| is_sprite(it, area)) => {
                let (columns, rows) =
                    (TURNED_BLOCK[0].max(area.width() as u64), TURNED_BLOCK[1].max(self.rows()));
                return TURNED_SPRITE.of(rows, columns * rows);
            }
            _ => TURNED,
        };
        rate.of(self.rows(), self.pixels) + finish.cycles(self.rows(), self.pixels)
    }

    pub fn textured(&self, textured: &Textured) -> u64 {
        let (pixels, assets) = (self.pixels, self.assets);
        let passes = textured.texture.passes(assets);
        let rows = self.rows() * passes;
        let (finding, soft) = match textured.texture {
            Texture::Image(asset) => (0, is_soft(asset, assets)),
            Texture::Canvas(_) => (0, true),
            Texture::Map(view) => assets.map(view.asset).map_or((0, false), |(_, facts)| {
                let animating = facts.longest_animation / 8 * pixels;
                let rate = if facts.irregular { IRREGULAR_MAP_TEXTURE } else { MAP_TEXTURE };
                (rate.of_many(passes, 0, pixels) + animating, facts.soft)
            }),
        };
        let finish = self.finish(true).soft(soft);
        let (own, runs) = match &textured.geometry {
            &Geometry::Line { ends, .. } => {
                let is_column = ends[0][0] == ends[1][0];
                let rate = if is_column { TEXTURED_COLUMN } else { TEXTURED_LINE };
                let far =
                    if Shape::Line(ends).is_near() { 0 } else { VAST.of_many(passes, rows, 0) };
                // A column's pixels are gathered side by side, and only mixing takes them singly.
                let runs = if is_column && !finish.mixed { rows / 4 } else { rows };
                (rate.of_many(passes, rows, pixels) + far, runs)
            }
            triangle => {
                let rate = if triangle.has_perspective() { PERSPECTIVE } else { TEXTURED };
                let tall =
                    TALL_TRIANGLE.of(passes * self.rows().saturating_sub(SMALL_TRIANGLE_ROWS), 0);
                (rate.of_many(passes, rows, pixels).max(passes * TRIANGLE_CYCLES) + tall, rows)
            }
        };
        own + finding + finish.cycles_of_many(passes, runs, pixels)
    }

    #[inline(always)]
    fn finish(&self, is_picture: bool) -> Finish {
        let (Pen { swaps, style, erases, .. }, on_canvas) = (self.pen, self.pen.target.is_some());
        Finish {
            swaps: if is_picture { (swaps.colors.len() + swaps.indices.len()) as u64 } else { 0 },
            recolored: is_picture && style.tint.weight > 0,
            mixed: self.mix != Mix::COVER || on_canvas && *erases,
            on_canvas,
        }
    }
}

fn of_map(view: MapView, area: Area, finish: Finish, assets: &GfxAssets) -> u64 {
    let Some((map, facts)) = assets.map(view.asset) else { return 0 };
    let layers = view.work(area, assets).map(|(layer, pieces)| {
        let soft = facts.soft || layer.opacity < 0xff || layer.mode != Mode::Normal;
        let finish = Finish { recolored: finish.recolored || layer.tint != 0xff_ffff, ..finish };
        let finish = Finish { swaps: finish.swaps.min(1), ..finish }.soft(soft);
        LAYER_CYCLES
            + PIECE_CYCLES * pieces.visited
            + MOVED.of_many(0, pieces.rows, pieces.pixels)
            + POSE * pieces.sampled
            + TURNED.of_many(pieces.sampled, 0, pieces.sampled_pixels)
            + finish.cycles_of_many(pieces.drawn, pieces.rows, pieces.pixels)
    });
    MAP_CYCLES + layers.sum::<u64>() + PIECE_CYCLES * map.layers.len() as u64 + finish.swaps
}

/// What is done to a figure's pixels once they are found.
#[derive(Clone, Copy)]
struct Finish {
    /// How many swaps apply.
    swaps: u64,
    recolored: bool,
    mixed: bool,
    on_canvas: bool,
}

impl Finish {
    fn soft(self, soft: bool) -> Self {
        Self { mixed: self.mixed || soft, ..self }
    }

    #[inline(always)]
    fn is_none(self) -> bool {
        !(self.swaps > 0 || self.recolored || self.mixed || self.on_canvas)
    }

    #[inline(always)]
    fn cycles(self, runs: u64, pixels: u64) -> u64 {
        if self.is_none() { 0 } else { self.cycles_of_many(1, runs, pixels) }
    }

    fn cycles_of_many(self, figures: u64, runs: u64, pixels: u64) -> u64 {
        let when =
            |applies, rate: Rate| if applies { rate.of_many(figures, runs, pixels) } else { 0 };
        self.swaps
            + when(self.swaps > 0, SWAPPED)
            + when(self.recolored || self.swaps > 0, RECOLORED)
            + when(self.mixed && !self.on_canvas, MIXED)
            + when(self.on_canvas && !self.mixed, ON_CANVAS)
            + when(self.mixed && self.on_canvas, MIXED_ON_CANVAS)
    }
}

/// The cycles for measuring a text once.
pub(super) fn of_layout(text: &str, typeface: Typeface, assets: &GfxAssets) -> u64 {
    /// An accent that has no character of its own with its letter is drawn on it each time.
    const ACCENT_CYCLES: u64 = 300;
    const LINE_BREAK_CYCLES: u64 = 10;
    let bytes = text.len() as u64;
    let breaks = || LINE_BREAK_CYCLES * text.bytes().filter(|&it| it == b'\n').count() as u64;
    match typeface {
        Typeface::Asset(_) => 12 * bytes + breaks(),
        _ if !assets.rules.drawing_prices => bytes,
        _ if text.is_ascii() => 2 * bytes + breaks(),
        _ => {
            let accents = text.chars().filter(|&it| is_mark(it)).count() as u64;
            7 * bytes + breaks() + ACCENT_CYCLES * accents
        }
    }
}

/// What revision 2 adds to that for wrapping it.
pub(super) fn of_wrapping(text: &str) -> u64 {
    NEW_TEXT + if text.is_ascii() { 10 } else { 19 } * text.len() as u64
}
