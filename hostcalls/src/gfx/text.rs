//! Laying out text in the built-in font.

use super::area::Area;
use super::list::Block;
use super::placement::Pose;
use crate::stored::{stored_as, v2};
use crate::table::host_enum;
use brasa_assets::font::{self, LINE_HEIGHT};

/// The room around a line for its outline and its shadow, in the font's pixels.
const MARGIN: i64 = 2;
const ROWS: i64 = LINE_HEIGHT as i64 + 2 * MARGIN;

host_enum! {
    pub(super) enum Align {
        Left,
        Center,
        Right,
    }
}

#[derive(Clone, Debug)]
pub(super) struct Text {
    pub words: String,
    pub position: [i64; 2],
    pub scale: u8,
    pub align: Align,
    pub color: u16,
    pub outline: Option<u16>,
    pub shadow: Option<u16>,
}

impl Text {
    /// Each line with the screen box that it can mark.
    pub fn lines(&self) -> impl Iterator<Item = (&str, [i64; 4])> {
        let (scale, [x, y]) = (i64::from(self.scale), self.position);
        (0..).zip(self.words.split('\n')).map(move |(number, line)| {
            let width = i64::from(font::width(line)) * scale;
            let left = x - match self.align {
                Align::Left => 0,
                Align::Center => width / 2,
                Align::Right => width,
            };
            let (top, margin) =
                (y + (number * i64::from(LINE_HEIGHT) - MARGIN) * scale, MARGIN * scale);
            (line, [left - margin, top, left + width + margin, top + ROWS * scale])
        })
    }

    pub fn edges(&self) -> [i64; 4] {
        let boxes = self.lines().map(|(_, edges)| edges);
        boxes.reduce(|a, b| [a[0].min(b[0]), a[1], a[2].max(b[2]), b[3]]).unwrap_or_default()
    }

    /// Paints, unscaled, the columns of a line that `seen` shows, and says where they go.
    pub fn render(&self, line: &str, edges: [i64; 4], seen: Area) -> (Block, Pose) {
        let scale = i64::from(self.scale);
        // Ink is moved as one long row. What wraps round lands in the margins, outside `seen`.
        let skipped = (i64::from(seen.left) - edges[0]) / scale - MARGIN;
        let columns = (i64::from(seen.right) - 1 - edges[0]) / scale + 1 + MARGIN - skipped;
        let (ink, down) = (ink(line, MARGIN - skipped, columns), columns as usize);
        let size = [columns as u16, ROWS as u16];
        let mut block = Block { size, colors: vec![0; ink.len()], mask: vec![0; ink.len()] };

        let thick = self.outline.map(|_| spread(&spread(&ink, 1), down));
        let silhouette = thick.as_ref().unwrap_or(&ink);
        for (color, mask, shift) in [
            (self.shadow, silhouette, down + 1),
            (self.outline, silhouette, 0),
            (Some(self.color), &ink, 0),
        ] {
            color.into_iter().for_each(|color| block.stamp(color, mask, shift));
        }
        let corner = [edges[0] + skipped * scale, edges[1]].map(|it| it as f64);
        (block, Pose::upright(corner, [columns, ROWS].map(|it| (it * scale) as f64)))
    }
}

impl Block {
    fn stamp(&mut self, color: u16, mask: &[u8], shift: usize) {
        let pixels = self.colors[shift..].iter_mut().zip(&mut self.mask[shift..]);
        for ((old, opaque), &inked) in pixels.zip(mask) {
            *old = if inked == 0 { *old } else { color };
            *opaque |= inked;
        }
    }
}

/// A mask of `columns` by [`ROWS`] with the glyphs of a line that starts at column `x`.
fn ink(line: &str, mut x: i64, columns: i64) -> Vec<u8> {
    let mut mask = vec![0; (columns * ROWS) as usize];
    for glyph in line.chars().map(font::glyph) {
        let next = x + i64::from(glyph.advance());
        if next > 0 && x < columns {
            glyph.pixels().for_each(|(across, down)| {
                let column = x + i64::from(across);
                if (0..columns).contains(&column) {
                    mask[((MARGIN + i64::from(down)) * columns + column) as usize] = 0xff;
                }
            });
        }
        x = next;
    }
    mask
}

/// Adds to a mask its copies `step` places before and after.
fn spread(mask: &[u8], step: usize) -> Vec<u8> {
    let mut wider = mask.to_vec();
    wider[step..].iter_mut().zip(mask).for_each(|(pixel, before)| *pixel |= before);
    wider.iter_mut().zip(&mask[step..]).for_each(|(pixel, after)| *pixel |= after);
    wider
}

stored_as!(enum Align = v2::gfx::Align { Left, Center, Right });
stored_as!(Text = v2::gfx::Text { words, position, scale, align, color, outline, shadow });
