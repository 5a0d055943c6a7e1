//! TrueType and OpenType fonts, drawn at one size without hinting.

use std::collections::BTreeMap;

use ab_glyph_rasterizer::{Rasterizer, point};
use ttf_parser::{Face, GlyphId, OutlineBuilder, PlatformId};

use super::kerning::Kerning;
use super::{Builder, MISSING, Metrics, ink};
use crate::Font;
use crate::error::{Result, ensure, error};
use crate::import::Job;
use crate::import::format::{Format, without_panic};
use crate::import::image::Rgba;

const DEFAULT_SIZE: u32 = 16;
const MAX_SIZE: u32 = 512;
/// A pixel font's own size is looked for up to this.
const MAX_PIXEL_FONT: u32 = 64;
/// How far from a pixel's corner a pixel font's point may be, as its units are often rounded.
const TOLERANCE: f32 = 0.06;
/// Every pair of so many characters, the lowest, is looked up for kerning.
const KERNED: usize = 500;

type Point = [f32; 2];

/// A glyph's contours, with y upwards. Each segment is its two to four points.
#[derive(Default)]
struct Outline {
    segments: Vec<Vec<Point>>,
    start: Point,
    pen: Point,
}

/// The grid that a pixel font is drawn on.
#[derive(Clone, Copy)]
struct PixelGrid {
    /// How many of its pixels make an em.
    size: u32,
    /// Where one of its corners is, in the font's units.
    origin: Point,
}

pub(in crate::import) fn import(job: &Job) -> Result<Font> {
    let bytes = job.bytes(job.path)?;
    let face = Face::parse(&bytes, 0).map_err(|cause| match cause {
        ttf_parser::FaceParsingError::UnknownMagic => Format::of(&bytes).instead_of("a font"),
        _ => error!("the font is cut off or damaged ({cause})"),
    })?;
    without_panic(|| draw_font(job, &face))
}

fn draw_font(job: &Job, face: &Face) -> Result<Font> {
    let characters = characters(face);
    let grid = PixelGrid::of(face, &characters);
    let size = job.settings.size.or(grid.map(|grid| grid.size)).unwrap_or(DEFAULT_SIZE);
    ensure!((1..=MAX_SIZE).contains(&size), "`size` must be 1 to {MAX_SIZE} pixels");
    let crisp = grid.filter(|grid| size.is_multiple_of(grid.size));
    if let (Some(PixelGrid { size: own, .. }), None, None) = (grid, crisp, job.settings.smooth) {
        job.warn(error!("this pixel font is blurred at `size` {size}; use a multiple of {own}"));
    }
    let smooth = job.settings.smooth.unwrap_or(crisp.is_none());
    let scale = size as f32 / f32::from(face.units_per_em());
    let pixels = |units: i32| libm::roundf(units as f32 * scale) as i32;
    let origin = crisp.map_or([0.0; 2], |grid| grid.origin);
    let ascent = pixels(face.ascender().into());

    let (mut font, mut inked) = (Builder::new(job), false);
    for (character, glyph) in
        characters.iter().map(|(&it, &id)| (it, id)).chain([(MISSING, GlyphId(0))])
    {
        let mut outline = Outline::of(face, glyph);
        for point in outline.segments.iter_mut().flatten() {
            *point =
                [0, 1].map(|axis| snapped((point[axis] - origin[axis]) * scale, crisp.is_some()));
            point[1] = ascent as f32 - point[1];
        }
        let (offset, size) = outline.bounds();
        let advance = pixels(face.glyph_hor_advance(glyph).unwrap_or(0).into());
        inked |= !outline.segments.is_empty() && character != MISSING;
        font.add(character, Metrics { size, offset, advance }, || Ok(outline.fill(smooth)))?;
    }
    ensure!(inked, "it has no outlines for Unicode characters; save it as a BDF font");

    let kerned = font.glyphs.keys().filter_map(|it| Some((*it, *characters.get(it)?)));
    let (kerned, kerning) = (kerned.take(KERNED).collect::<Vec<_>>(), Kerning::of(face));
    for &(left, first) in &kerned {
        for &(right, second) in &kerned {
            font.kern([left, right], pixels(kerning.between(first, second)));
        }
    }
    let descent = pixels(face.descender().into()).abs();
    font.finish((ascent + descent + pixels(face.line_gap().into()).max(0)).max(1), size as i32 / 4)
}

/// Moves a pixel font's coordinate onto the pixel's edge that it is meant for.
fn snapped(coordinate: f32, crisp: bool) -> f32 {
    let edge = libm::roundf(coordinate);
    if crisp && (coordinate - edge).abs() < 0.25 { edge } else { coordinate }
}

fn characters(face: &Face) -> BTreeMap<char, GlyphId> {
    let mut found = BTreeMap::new();
    let tables = || face.tables().cmap.into_iter().flat_map(|cmap| cmap.subtables).take(16);
    // Asking for each code is slower than listing them, but a damaged list can be endless.
    for table in tables().filter(|table| table.is_unicode()) {
        let has_high = matches!(table.format, ttf_parser::cmap::Format::SegmentedCoverage(_));
        for character in '\0'..=if has_high { '\u{3ffff}' } else { '\u{ffff}' } {
            if let Some(glyph) = table.glyph_index(character.into()).filter(|id| id.0 != 0) {
                found.entry(character).or_insert(glyph);
            }
        }
    }
    // An old font can have only a symbol table, with ASCII at 0xf000, or a Macintosh one.
    for table in tables().filter(|_| found.is_empty()).collect::<Vec<_>>() {
        let base = if table.platform_id == PlatformId::Windows { 0xf000 } else { 0 };
        let glyph = |it: char| Some((it, table.glyph_index(base + u32::from(it))?));
        found.extend((' '..='~').filter_map(glyph).filter(|(_, id)| id.0 != 0));
    }
    found
}

impl PixelGrid {
    /// The coarsest grid that nearly all points of the letters lie on, if they have no curves.
    fn of(face: &Face, characters: &BTreeMap<char, GlyphId>) -> Option<Self> {
        let letters = characters.iter().filter(|(it, _)| it.is_alphanumeric()).take(62);
        let segments: Vec<_> =
            letters.flat_map(|(_, &id)| Outline::of(face, id).segments).collect();
        let square =
            |it: &&Vec<Point>| (0..2).any(|axis| it.iter().all(|p| p[axis] == it[0][axis]));
        if segments.iter().filter(square).count() * 10 < segments.len() * 9 {
            return None;
        }
        let anchors = [[0.0; 2], segments.first()?[0]];
        let mut grids = (4..=MAX_PIXEL_FONT).flat_map(|size| anchors.map(|anchor| (size, anchor)));
        grids.find_map(|(size, anchor)| {
            let pixel = f32::from(face.units_per_em()) / size as f32;
            let beyond_edge = |units: f32| units / pixel - libm::roundf(units / pixel);
            let origin = anchor.map(|units| beyond_edge(units) * pixel);
            let on_grid = segments.iter().filter(|it| {
                (0..2).all(|axis| beyond_edge(it[0][axis] - origin[axis]).abs() <= TOLERANCE)
            });
            (on_grid.count() * 10 >= segments.len() * 9).then_some(Self { size, origin })
        })
    }
}

impl Outline {
    fn of(face: &Face, glyph: GlyphId) -> Self {
        let mut outline = Self::default();
        face.outline_glyph(glyph, &mut outline);
        outline
    }

    /// The top left pixel that it touches, and how many it spans.
    fn bounds(&self) -> ([i32; 2], [i32; 2]) {
        let values = |axis: usize| self.segments.iter().flatten().map(move |point| point[axis]);
        let low = [0, 1].map(|axis| values(axis).map(|it| libm::floorf(it) as i32).min());
        let high = [0, 1].map(|axis| values(axis).map(|it| libm::ceilf(it) as i32).max());
        let [low, high] = [low, high].map(|corner| corner.map(Option::unwrap_or_default));
        (low, [0, 1].map(|axis| high[axis].saturating_sub(low[axis])))
    }

    fn fill(&self, smooth: bool) -> Vec<Rgba> {
        let ([left, top], [width, height]) = self.bounds();
        // The spare column takes what an edge on the right side adds.
        let mut rasterizer = Rasterizer::new(width as usize + 1, height as usize);
        for segment in &self.segments {
            let at = |i: usize| point(segment[i][0] - left as f32, segment[i][1] - top as f32);
            match segment.len() {
                2 => rasterizer.draw_line(at(0), at(1)),
                3 => rasterizer.draw_quad(at(0), at(1), at(2)),
                _ => rasterizer.draw_cubic(at(0), at(1), at(2), at(3)),
            }
        }
        let mut pixels = Vec::new();
        rasterizer.for_each_pixel_2d(|x, _, covered| {
            let covered = if smooth { covered } else { libm::roundf(covered) };
            pixels.extend((x < width as u32).then(|| ink(libm::roundf(covered * 255.0) as u8)));
        });
        pixels
    }

    fn add(&mut self, points: &[Point]) {
        self.segments.push([&[self.pen], points].concat());
        self.pen = points[points.len() - 1];
    }
}

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        (self.start, self.pen) = ([x, y], [x, y]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add(&[[x, y]]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.add(&[[x1, y1], [x, y]]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.add(&[[x1, y1], [x2, y2], [x, y]]);
    }

    fn close(&mut self) {
        if self.pen != self.start {
            self.add(&[self.start]);
        }
    }
}
