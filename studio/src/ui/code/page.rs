//! Laid-out text on the screen: where its bytes are, and the marks that go over them.

use std::ops::Range;
use std::sync::Arc;

use egui::text::CCursor;
use egui::{Align2, Color32, Galley, Painter, Pos2, Rect, pos2, vec2};

use super::colours::LINE_HEIGHT;
use crate::document::typing::{is_name_part, offset_of};
use crate::ui::theme::{DIM, GOLD, NIGHT, SMALL};

pub struct Page<'a> {
    pub text: &'a str,
    pub galley: Arc<Galley>,
    pub corner: Pos2,
    /// Its clip is what can be seen.
    pub painter: Painter,
}

pub fn to_byte(text: &str, cursor: CCursor) -> usize {
    text.char_indices().nth(cursor.index).map_or(text.len(), |(at, _)| at)
}

pub fn to_cursor(text: &str, byte: usize) -> CCursor {
    CCursor::new(text[..byte].chars().count())
}

impl Page<'_> {
    /// The lines that can be seen, from 0.
    fn lines(&self) -> Range<usize> {
        let line =
            |y: f32| (((y - self.corner.y) / LINE_HEIGHT) as usize).min(self.galley.rows.len());
        line(self.painter.clip_rect().top())..line(self.painter.clip_rect().bottom() + LINE_HEIGHT)
    }

    pub fn seen(&self) -> Range<usize> {
        let [start, end] =
            [self.lines().start, self.lines().end].map(|it| offset_of(self.text, it as u32 + 1, 1));
        start..end + 1
    }

    /// Of as much of `bytes` as is on its first line.
    pub fn rect_of(&self, bytes: &Range<usize>) -> Rect {
        let first_line = self.text[bytes.clone()].split('\n').next().unwrap_or_default();
        let ends = [bytes.start, bytes.start + first_line.len()];
        let [start, end] = ends.map(|it| self.galley.pos_from_cursor(to_cursor(self.text, it)));
        start.union(end).translate(self.corner.to_vec2())
    }

    /// The name or the sign at a point.
    pub fn word_at(&self, point: Pos2) -> Option<(Range<usize>, Rect)> {
        let at =
            to_byte(self.text, self.galley.cursor_from_pos(point - self.corner - vec2(4.0, 0.0)));
        let first = self.text[at..].chars().next().filter(|it| !it.is_whitespace())?;
        let word = match is_name_part(first) {
            true => {
                let end = self.text.len() - self.text[at..].trim_start_matches(is_name_part).len();
                self.text[..at].trim_end_matches(is_name_part).len()..end
            }
            false => at..at + first.len_utf8(),
        };
        let rect = self.rect_of(&word);
        rect.expand(1.0).contains(point).then_some((word, rect))
    }

    pub fn squiggle(&self, bytes: &Range<usize>, colour: Color32) {
        let rect = self.rect_of(bytes);
        for step in 0..(rect.width().max(8.0) / 2.0) as usize {
            let corner = rect.left_bottom() + vec2(2.0 * step as f32, (step % 2) as f32 - 3.0);
            self.painter.rect_filled(Rect::from_min_size(corner, vec2(2.0, 2.0)), 0, colour);
        }
    }

    /// Numbers the lines in a strip of `width`, which stays when the text moves across.
    pub fn number_lines(
        &self,
        width: f32,
        cursor_line: usize,
        colour_of: impl Fn(u32) -> Option<Color32>,
    ) {
        let clip = self.painter.clip_rect();
        let strip = clip.with_max_x(clip.left() + width - 4.0);
        self.painter.rect_filled(strip, 0, NIGHT);
        for line in self.lines() {
            let colour =
                colour_of(line as u32 + 1).unwrap_or(if line == cursor_line { GOLD } else { DIM });
            let place = pos2(strip.right() - 8.0, self.corner.y + line as f32 * LINE_HEIGHT + 2.0);
            self.painter.text(place, Align2::RIGHT_TOP, line + 1, SMALL, colour);
        }
    }
}
