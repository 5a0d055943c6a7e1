//! Laying out text in the built-in font.

use super::area::Area;
use super::list::Block;
use super::placement::Pose;
use crate::table::host_enum;
use brasa_assets::font::{self, LINE_HEIGHT};
use serde::{Deserialize, Serialize};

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

#[derive(Clone, Debug, Serialize, Deserialize)]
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

    /// Paints the columns of a line that fall inside `area`, unscaled, and says where they go.
    pub fn render(&self, line: &str, edges: [i64; 4], area: Area) -> Option<(Block, Pose)> {
        let (scale, seen) = (i64::from(self.scale), area.cut(edges));
        if seen.pixels() == 0 {
            return None;
        }
        let skipped = (i64::from(seen.left) - edges[0]) / scale;
        let columns = (i64::from(seen.right) - 1 - edges[0]) / scale + 1 - skipped;
        let count = (columns * ROWS) as usize;
        let size = [columns as u16, ROWS as u16];
        let mut block = Block { size, colors: vec![0; count], mask: vec![0; count] };

        let ink = ink(line, MARGIN - skipped, columns);
        let spread = i64::from(self.outline.is_some());
        for (color, shift, spread) in
            [(self.shadow, 1, spread), (self.outline, 0, 1), (Some(self.color), 0, 0)]
        {
            let Some(color) = color else { continue };
            for &[x, y] in &ink {
                for row in y + shift - spread..=y + shift + spread {
                    for column in (x + shift - spread).max(0)..columns.min(x + shift + spread + 1) {
                        let at = (row * columns + column) as usize;
                        (block.colors[at], block.mask[at]) = (color, 0xff);
                    }
                }
            }
        }
        let corner = [edges[0] + skipped * scale, edges[1]].map(|it| it as f64);
        Some((block, Pose::upright(corner, [columns, ROWS].map(|it| (it * scale) as f64))))
    }
}

/// The pixels of the glyphs that come near `0..columns`, when the line starts at column `x`.
fn ink(line: &str, mut x: i64, columns: i64) -> Vec<[i64; 2]> {
    let mut ink = Vec::with_capacity(columns as usize * 3);
    for glyph in line.chars().map(font::glyph) {
        let next = x + i64::from(glyph.advance());
        if next > -MARGIN && x < columns + MARGIN {
            ink.extend(glyph.pixels().map(|(dx, y)| [x + i64::from(dx), MARGIN + i64::from(y)]));
        }
        x = next;
    }
    ink
}
