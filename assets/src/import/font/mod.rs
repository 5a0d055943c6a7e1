//! Fonts of every format, as glyphs packed into one image.

pub(super) mod bdf;
pub(super) mod bmfont;
mod kerning;
pub(super) mod outline;
pub(super) mod sheet;

use std::collections::{BTreeMap, BTreeSet};

use super::Job;
use super::image::Rgba;
use crate::error::{Result, ensure, error};
use crate::font_bank::MAX_GLYPHS;
use crate::{Font, FontGlyph, Image, Region};

/// The character whose glyph stands for any that the font lacks.
const MISSING: char = char::REPLACEMENT_CHARACTER;
/// Half of the largest image, which leaves room for the gaps that packing makes.
const MAX_PIXELS: usize = (Image::MAX_SIDE as usize).pow(2) / 2;

/// Gathers a font's glyphs.
struct Builder<'a> {
    job: &'a Job<'a>,
    /// The characters to keep, if not all.
    wanted: Option<BTreeSet<char>>,
    glyphs: BTreeMap<char, (FontGlyph, Vec<Rgba>)>,
    kerning: Vec<([char; 2], i16)>,
    pixels: usize,
}

/// Where a glyph's picture goes, in pixels from the pen at the top of the line.
#[derive(Clone, Copy, Default)]
struct Metrics {
    size: [i32; 2],
    offset: [i32; 2],
    advance: i32,
}

impl<'a> Builder<'a> {
    fn new(job: &'a Job) -> Self {
        let characters = job.settings.characters.as_deref();
        let wanted = characters.map(|it| it.chars().filter(|it| !it.is_control()).collect());
        Self { job, wanted, glyphs: BTreeMap::new(), kerning: Vec::new(), pixels: 0 }
    }

    /// Adds a glyph if it is wanted. Only then is `draw` asked for its rows.
    fn add(
        &mut self,
        character: char,
        Metrics { size, offset, advance }: Metrics,
        draw: impl FnOnce() -> Result<Vec<Rgba>>,
    ) -> Result<()> {
        let listed = self.wanted.as_ref().is_none_or(|wanted| wanted.contains(&character));
        let wanted = listed && !character.is_control() || matches!(character, ' ' | MISSING);
        if !wanted || self.glyphs.contains_key(&character) {
            return Ok(());
        }
        let most = i32::from(FontGlyph::MAX_SIZE);
        let fits = size.iter().all(|side| (0..=most).contains(side))
            && [offset[0], offset[1], advance].iter().all(|it| (-most..=most).contains(it));
        ensure!(fits, "{character:?} passes the limit of {most} pixels");
        self.pixels += (size[0] * size[1]) as usize;
        ensure!(
            self.pixels <= MAX_PIXELS && self.glyphs.len() < MAX_GLYPHS,
            "its glyphs do not fit one image; list those that you need in `characters`"
        );
        let [width, height] = if size.contains(&0) { [0; 2] } else { size.map(|it| it as u16) };
        let region = Region { x: 0, y: 0, width, height };
        let glyph =
            FontGlyph::new(character, region, offset.map(|it| it as i16), advance.max(0) as u16);
        self.glyphs.insert(character, (glyph, if width == 0 { Vec::new() } else { draw()? }));
        Ok(())
    }

    fn kern(&mut self, pair: [char; 2], amount: i32) {
        let most = i32::from(FontGlyph::MAX_SIZE);
        if amount != 0 && pair.iter().all(|character| self.glyphs.contains_key(character)) {
            self.kerning.push((pair, amount.clamp(-most, most) as i16));
        }
    }

    /// Gives the font a space `space` wide if it has none.
    fn finish(mut self, line_height: i32, space: i32) -> Result<Font> {
        ensure!(!self.glyphs.is_empty(), "it has no characters");
        self.add(' ', Metrics { advance: space, ..Metrics::default() }, || Ok(Vec::new()))?;
        let lacking = self.wanted.iter().flatten().filter(|it| !self.glyphs.contains_key(it));
        let lacking: String = lacking.take(40).collect();
        if !lacking.is_empty() {
            self.job.warn(error!("it lacks these of the `characters`: {lacking}"));
        }
        let mut glyphs: Vec<_> = self.glyphs.into_values().collect();
        whiten(&mut glyphs);
        let image = pack(&mut glyphs, self.pixels)?;
        let glyphs = glyphs.into_iter().map(|(glyph, _)| glyph).collect();
        Font::new(image, line_height.clamp(0, u16::MAX.into()) as u16, glyphs, self.kerning)
    }
}

/// White with this coverage.
fn ink(alpha: u8) -> Rgba {
    [0xff, 0xff, 0xff, alpha]
}

/// A font of one colour is made white, so that text can have any.
fn whiten(glyphs: &mut [(FontGlyph, Vec<Rgba>)]) {
    let mut inked = glyphs.iter().flat_map(|(_, pixels)| pixels).filter(|pixel| pixel[3] != 0);
    if inked.next().is_some_and(|first| inked.all(|pixel| pixel[..3] == first[..3])) {
        glyphs.iter_mut().flat_map(|(_, pixels)| pixels).for_each(|it| *it = ink(it[3]));
    }
}

/// Gives each glyph its place, in rows from the tallest to the shortest, and draws it there.
fn pack(glyphs: &mut [(FontGlyph, Vec<Rgba>)], area: usize) -> Result<Image> {
    glyphs.sort_by_key(|(glyph, _)| std::cmp::Reverse(glyph.region.height));
    let widest = glyphs.iter().map(|(glyph, _)| usize::from(glyph.region.width)).max();
    let width = area.isqrt().max(widest.unwrap_or(0)).next_power_of_two();
    let (mut x, mut y, mut height) = (0, 0, 1);
    let mut sheet = Vec::new();
    for (FontGlyph { region, .. }, pixels) in glyphs.iter_mut().filter(|it| !it.1.is_empty()) {
        let [across, down] = region.size().map(usize::from);
        if x + across > width {
            (x, y) = (0, height);
        }
        height = height.max(y + down);
        Image::checked_size(width as u32, height as u32)?;
        sheet.resize(width * height, [0; 4]);
        for (row, pixels) in (y..).zip(pixels.chunks(across)) {
            sheet[row * width + x..][..across].copy_from_slice(pixels);
        }
        (region.x, region.y) = (x as u16, y as u16);
        x += across;
    }
    sheet.resize(width * height, [0; 4]);
    Image::from_soft_rgba(width as u32, height as u32, sheet)
}
