//! What drawing costs, on top of each syscall's own cycles.
//!
//! Revision 1 charges its own calls on the screen by their area alone. All else is charged by its
//! rows and pixels, at rates that follow the time they take in the `drawing` benchmark. A price
//! never depends on whether anything is rasterised, nor on what a canvas holds.

use super::assets::GfxAssets;
use super::list::{Command, Figure};
use super::map_view::MapView;
use super::paint::Mix;
use super::pen::Pen;
use super::placement::Placement;
use super::shape::Shape;
use super::text::Typeface;
use super::texture::{Geometry, Texture};
use brasa_assets::map::Mode;

/// Of plain copying or filling.
pub(super) const PIXELS_PER_CYCLE: u64 = 8;

/// Cycles for each row of a figure, and eighths of a cycle for each of its pixels.
#[derive(Clone, Copy)]
struct Rate(u64, u64);

impl Rate {
    #[inline(always)]
    fn of(self, rows: u64, pixels: u64) -> u64 {
        self.0 * rows + self.1 * pixels / PIXELS_PER_CYCLE
    }
}

// What it takes to find a figure's pixels.
const LINE: Rate = Rate(1, 1);
const PLAIN: Rate = Rate(2, 1);
const FIGURE: Rate = Rate(4, 1);
const OUTLINE: Rate = Rate(6, 1);
/// On top of those, if it has a coordinate beyond [`super::shape::NEAR`].
const VAST: Rate = Rate(20, 0);
/// For each row of each side.
const POLYGON: Rate = Rate(6, 1);
const WIDE_SIDE: Rate = Rate(16, 1);
const SAMPLED: Rate = Rate(3, 5);
const TURNED: Rate = Rate(0, 5);
const LARGE_TURNED: Rate = Rate(10, 8);
const TEXTURED_LINE: Rate = Rate(1, 10);
const TEXTURED: Rate = Rate(3, 10);
const PERSPECTIVE: Rate = Rate(4, 20);
const MAP_TEXTURE: Rate = Rate(0, 28);
const FONT: Rate = Rate(10, 8);

// What it takes, besides, to recolour them and mix them in.
const SWAPPED: Rate = Rate(0, 3);
const RECOLORED: Rate = Rate(2, 1);
const MIXED: Rate = Rate(5, 1);
const MIXED_ON_CANVAS: Rate = Rate(12, 4);

/// Working out where a scaled or turned picture goes; setting out to paint text; and to mix.
const POSE_CYCLES: u64 = 60;
const TEXT_CYCLES: u64 = 130;
const MIXING_CYCLES: u64 = 16;
/// For each cell or object of a map.
const PIECE_CYCLES: u64 = 8;
/// A source with more pixels is slower to turn.
const SPRITE_PIXELS: u64 = 64 * 64;

/// The cycles for a command that covers so many `pixels`.
#[inline(always)]
pub(super) fn of(command: &Command, pixels: u64, pen: &Pen, assets: &GfxAssets) -> u64 {
    let is_plain = command.style.mix == Mix::COVER && pen.target.is_none();
    match command.figure {
        _ if !assets.rules.drawing_prices && is_of_revision_1(command, pen) => {
            pixels / PIXELS_PER_CYCLE
        }
        // These two are the commonest calls, and `by_work` gives the same.
        Figure::Fill(_) if is_plain => PLAIN.of(command.area.height() as u64, pixels),
        Figure::Image { asset, placement: Placement::Direct { .. }, .. }
            if is_plain
                && command.style.tint.weight == 0
                && pen.swaps.is_empty()
                && !is_soft(asset, assets) =>
        {
            PLAIN.of(command.area.height() as u64, pixels)
        }
        _ => by_work(command, pixels, pen, assets),
    }
}

#[inline(always)]
fn is_of_revision_1(command: &Command, pen: &Pen) -> bool {
    pen.target.is_none()
        && match &command.figure {
            Figure::Fill(_) | Figure::Image { .. } | Figure::Block(..) | Figure::Map(_) => true,
            Figure::Shape { .. } => command.style.pattern == 0 && command.style.line_width == 1,
            Figure::Text(text) => matches!(text.typeface, Typeface::Basic),
            Figure::Canvas { .. } | Figure::Polygon(_) | Figure::Textured(_) => false,
        }
}

#[inline(always)]
fn is_soft(image: u32, assets: &GfxAssets) -> bool {
    assets.image(image).is_some_and(|image| image.is_soft())
}

fn by_work(command: &Command, pixels: u64, pen: &Pen, assets: &GfxAssets) -> u64 {
    let &Command { area, style, ref figure } = command;
    let rows = area.height() as u64;
    let finish = Finish::of(command, pen);
    match figure {
        Figure::Fill(_) => PLAIN.of(rows, pixels) + finish.cycles(rows, pixels),
        &Figure::Shape { shape, filled, .. } => {
            let (rate, runs) = match shape {
                Shape::Line(_) => (LINE, rows),
                _ if filled => (FIGURE, rows),
                _ => (OUTLINE, 2 * rows),
            };
            let far = if shape.is_near() { 0 } else { VAST.of(runs, 0) };
            rate.of(rows, pixels) + far + finish.soft(style.pattern != 0).cycles(runs, pixels)
        }
        Figure::Polygon(polygon) => {
            let crossings = polygon.crossings(area, style.line_width);
            let rate = if polygon.filled || style.line_width == 1 { POLYGON } else { WIDE_SIDE };
            let far = if polygon.is_near() { 0 } else { VAST.of(crossings, 0) };
            let scan = rows + area.pixels() / 128;
            rate.of(crossings, pixels)
                + far
                + scan
                + finish.soft(style.pattern != 0).cycles(crossings, pixels)
        }
        Figure::Text(text) => {
            let (cycles, soft) = match text.typeface {
                Typeface::Asset(asset) => {
                    let passes =
                        1 + u64::from(text.outline.is_some()) + u64::from(text.shadow.is_some());
                    let layout = 3 * of_layout(&text.words, text.typeface, assets);
                    (
                        passes * FONT.of(rows, pixels) + layout,
                        assets.font(asset).is_some_and(|it| it.image().is_soft()),
                    )
                }
                _ => (
                    PLAIN.of(rows, pixels) + 4 * of_layout(&text.words, text.typeface, assets),
                    false,
                ),
            };
            let enlarged = if text.scale > 1 { SAMPLED.of(rows, pixels) / 2 } else { 0 };
            TEXT_CYCLES + cycles + enlarged + finish.soft(soft).cycles(rows, pixels)
        }
        Figure::Image { asset, region, placement } => {
            let soft = is_soft(*asset, assets);
            placed(placement, region.size(), rows, pixels) + finish.soft(soft).cycles(rows, pixels)
        }
        Figure::Canvas { region, placement, .. } => {
            placed(placement, region.size(), rows, pixels) + finish.soft(true).cycles(rows, pixels)
        }
        Figure::Block(block, placement) => {
            placed(placement, block.size, rows, pixels)
                + block.pixels()
                + finish.cycles(rows, pixels)
        }
        Figure::Map(view) => of_map(view, command, finish, assets),
        Figure::Textured(textured) => {
            let rows = rows * textured.texture.passes(assets);
            let (finding, soft) = match textured.texture {
                Texture::Image(asset) => (0, is_soft(asset, assets)),
                Texture::Canvas(_) => (0, true),
                Texture::Map(view) => assets.map(view.asset).map_or((0, false), |(_, facts)| {
                    let animating = facts.longest_animation / 8 * pixels;
                    (MAP_TEXTURE.of(0, pixels) + animating, facts.soft)
                }),
            };
            let own = match textured.geometry {
                Geometry::Line { ends, .. } if !Shape::Line(ends).is_near() => {
                    VAST.of(rows, 0) + TEXTURED_LINE.of(rows, pixels)
                }
                Geometry::Line { .. } => TEXTURED_LINE.of(rows, pixels),
                triangle if triangle.has_perspective() => PERSPECTIVE.of(rows, pixels),
                Geometry::Triangle(_) => TEXTURED.of(rows, pixels),
            };
            // A column is mixed in one pixel at a time, and not in whole blocks.
            let runs = if area.width() == 1 { rows / 4 } else { rows };
            own + finding + finish.soft(soft).cycles(runs, pixels)
        }
    }
}

fn placed(placement: &Placement, source: [u16; 2], rows: u64, pixels: u64) -> u64 {
    let Placement::Sampled(sampling) = placement else { return PLAIN.of(rows, pixels) };
    let is_large = u64::from(source[0]) * u64::from(source[1]) > SPRITE_PIXELS.min(2 * pixels);
    let turned = if is_large { LARGE_TURNED } else { TURNED };
    POSE_CYCLES + if sampling.is_upright() { SAMPLED } else { turned }.of(rows, pixels)
}

fn of_map(view: &MapView, command: &Command, finish: Finish, assets: &GfxAssets) -> u64 {
    let Some((map, facts)) = assets.map(view.asset) else { return 0 };
    let layers = view.work(command.area, assets).map(|(layer, pieces)| {
        let soft = facts.soft || layer.opacity < 0xff || layer.mode != Mode::Normal;
        let finish = Finish { recolored: finish.recolored || layer.tint != 0xff_ffff, ..finish };
        PIECE_CYCLES * pieces.visited
            + PLAIN.of(pieces.rows, pieces.pixels)
            + 3 * POSE_CYCLES * pieces.sampled
            + LARGE_TURNED.of(0, pieces.sampled_pixels)
            + Finish { swaps: finish.swaps.min(1), ..finish }
                .soft(soft)
                .cycles(pieces.rows, pieces.pixels)
    });
    layers.sum::<u64>() + PIECE_CYCLES * map.layers.len() as u64 + finish.swaps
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
    fn of(Command { style, figure, .. }: &Command, pen: &Pen) -> Self {
        let (is_picture, on_canvas) = (figure.is_picture(), pen.target.is_some());
        Self {
            swaps: if is_picture {
                (pen.swaps.colors.len() + pen.swaps.indices.len()) as u64
            } else {
                0
            },
            recolored: is_picture && style.tint.weight > 0,
            mixed: style.mix != Mix::COVER || on_canvas && pen.erases,
            on_canvas,
        }
    }

    fn soft(self, soft: bool) -> Self {
        Self { mixed: self.mixed || soft, ..self }
    }

    fn cycles(self, runs: u64, pixels: u64) -> u64 {
        let when = |applies: bool, rate: Rate| if applies { rate.of(runs, pixels) } else { 0 };
        self.swaps
            + if self.mixed || self.on_canvas { MIXING_CYCLES } else { 0 }
            + when(self.swaps > 0, SWAPPED)
            + when(self.recolored || self.swaps > 0, RECOLORED)
            + when(self.mixed != self.on_canvas, MIXED)
            + when(self.mixed && self.on_canvas, MIXED_ON_CANVAS)
    }
}

/// The cycles for measuring a text once.
pub(super) fn of_layout(text: &str, typeface: Typeface, assets: &GfxAssets) -> u64 {
    /// An accent that has no character of its own with its letter is drawn on it each time.
    const ACCENT_CYCLES: u64 = 300;
    let bytes = text.len() as u64;
    match typeface {
        Typeface::Asset(_) => 12 * bytes,
        _ if !assets.rules.drawing_prices => bytes,
        _ if text.is_ascii() => 2 * bytes,
        _ => {
            3 * bytes
                + ACCENT_CYCLES
                    * text.chars().filter(|&it| brasa_assets::font::wide::is_mark(it)).count()
                        as u64
        }
    }
}

/// What wrapping costs on top of that.
pub(super) fn of_wrapping(text: &str, assets: &GfxAssets) -> u64 {
    if assets.rules.drawing_prices { 8 * text.len() as u64 } else { 0 }
}
