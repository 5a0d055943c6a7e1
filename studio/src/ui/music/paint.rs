//! How the piano roll looks.

use std::ops::Range;

use egui::{Align2, Color32, Painter, Pos2, Rect, pos2, vec2};

use super::{PART_COLOURS, Player, note_name};
use crate::document::tune::{Chord, DRUMS, Tune, WHOLE, end_of};
use crate::ui::theme::{
    ASH, COAL, DIM, DOT, EDGE, GOLD, HEARTH, MINT, NIGHT, PAPER, SMALL, SOOT, rgb,
};

/// Where times and keys are in the window.
pub struct Layout {
    /// The keys of the rows, from the top.
    pub keys: Vec<i32>,
    pub is_drums: bool,
    pub row: f32,
    /// The width of a whole note.
    pub whole: f32,
    /// Of the first row at time 0.
    pub corner: Pos2,
    /// The part of the window that has notes.
    pub seen: Rect,
}

impl Layout {
    pub fn x(&self, time: u64) -> f32 {
        (self.corner.x + (time as f64 / WHOLE as f64) as f32 * self.whole).round()
    }

    pub fn time(&self, x: f32) -> u64 {
        (f64::from((x - self.corner.x) / self.whole) * WHOLE as f64) as u64
    }

    pub fn key(&self, y: f32) -> i32 {
        self.keys[(((y - self.corner.y) / self.row) as usize).min(self.keys.len() - 1)]
    }

    fn band(&self, key: i32, across: egui::Rangef) -> Option<Rect> {
        let top = self.corner.y + self.keys.iter().position(|&it| it == key)? as f32 * self.row;
        Some(Rect::from_x_y_ranges(across, top..=top + self.row))
    }

    fn column(&self, time: Range<u64>) -> Rect {
        Rect::from_x_y_ranges(
            self.x(time.start)..=self.x(time.end).min(self.seen.right()),
            self.seen.y_range(),
        )
    }

    fn line(&self, painter: &Painter, time: u64, width: f32, colour: Color32) {
        painter.rect_filled(
            Rect::from_x_y_ranges(self.x(time)..=self.x(time) + width, self.seen.y_range()),
            0,
            colour,
        );
    }
}

fn is_black(key: i32) -> bool {
    note_name(key).contains('#')
}

pub fn paint(
    painter: &Painter,
    layout: &Layout,
    tune: &Tune,
    player: &Player,
    playing_at: Option<u64>,
) {
    let (seen, part) = (layout.seen, &tune.parts[player.part]);
    for (row, &key) in layout.keys.iter().enumerate() {
        let Some(band) = layout.band(key, seen.x_range()).filter(|it| it.intersects(seen)) else {
            continue;
        };
        let is_dark = if layout.is_drums { row % 2 == 1 } else { is_black(key) };
        painter.rect_filled(band, 0, if is_dark { rgb(0x181019) } else { rgb(0x221722) });
        if key % 12 == 0 {
            painter.rect_filled(band.with_min_y(band.bottom() - 1.0), 0, EDGE);
        }
    }
    let first = layout.time(seen.left()) / player.step;
    for time in (first..).map(|it| it * player.step).take_while(|&it| layout.x(it) < seen.right()) {
        match (time % tune.bar(), time % (WHOLE / 4)) {
            (0, _) => layout.line(painter, time, DOT, EDGE),
            (_, 0) => layout.line(painter, time, 1.0, HEARTH),
            _ => layout.line(painter, time, 1.0, Color32::from_black_alpha(70)),
        }
    }
    for block in part.marks.iter().filter_map(|mark| mark.block()) {
        painter.rect_filled(
            layout.column(block.start..block.end.min(tune.length())),
            0,
            Color32::from_white_alpha(7),
        );
    }
    let others = tune
        .parts
        .iter()
        .enumerate()
        .filter(|(index, it)| *index != player.part && it.is_drums == layout.is_drums);
    others.for_each(|(index, other)| {
        paint_notes(
            painter,
            layout,
            other.all_chords(),
            colour_of(index).gamma_multiply(0.22),
            None,
        )
    });
    let colour = colour_of(player.part);
    paint_notes(
        painter,
        layout,
        part.marks.iter().flat_map(|it| it.chords()),
        colour.lerp_to_gamma(SOOT, 0.4),
        playing_at,
    );
    paint_notes(painter, layout, part.chords.iter(), colour, playing_at);
    painter.rect_filled(
        seen.with_min_x(layout.x(tune.length()).max(seen.left())),
        0,
        Color32::from_black_alpha(120),
    );
    painter.rect_filled(layout.column(player.selection.clone()), 0, GOLD.gamma_multiply(0.12));
    layout.line(painter, player.selection.start, DOT, GOLD);
    playing_at.into_iter().for_each(|time| layout.line(painter, time, DOT, PAPER));
}

pub fn colour_of(part: usize) -> Color32 {
    PART_COLOURS[part % PART_COLOURS.len()]
}

fn paint_notes<'a>(
    painter: &Painter,
    layout: &Layout,
    chords: impl Iterator<Item = &'a Chord>,
    colour: Color32,
    playing_at: Option<u64>,
) {
    for chord in chords {
        let across = egui::Rangef::new(
            layout.x(chord.start) + 1.0,
            layout.x(end_of(chord)) - if chord.is_slurred { -1.0 } else { 0.0 },
        );
        let is_sounding = playing_at.is_some_and(|it| (chord.start..end_of(chord)).contains(&it));
        for note in chord
            .keys
            .iter()
            .filter(|_| across.intersects(layout.seen.x_range()))
            .filter_map(|&key| layout.band(key, across))
        {
            let note =
                note.shrink2(vec2(0.0, if layout.is_drums { layout.row / 4.0 } else { 1.0 }));
            painter.rect_filled(note, 0, if is_sounding { PAPER } else { colour });
            painter.rect_filled(
                note.with_min_y(note.bottom() - DOT),
                0,
                Color32::from_black_alpha(70),
            );
        }
    }
}

/// The keys at the left and the bars along the top, which stay when the notes move.
pub fn paint_margins(painter: &Painter, layout: &Layout, tune: &Tune, player: &Player) {
    let (clip, seen) = (painter.clip_rect(), layout.seen);
    let across = egui::Rangef::new(clip.left(), seen.left() - DOT);
    painter.rect_filled(clip.with_max_x(seen.left()), 0, NIGHT);
    for (&key, name) in layout.keys.iter().zip(DRUMS.into_iter().rev().chain(std::iter::repeat("")))
    {
        let Some(band) = layout.band(key, across).filter(|it| it.intersects(clip)) else {
            continue;
        };
        let (face, label) =
            (band.with_min_y(band.top() + 1.0), band.right_center() - vec2(4.0, 0.0));
        let is_lit = player.lit == Some(key);
        if layout.is_drums {
            painter.rect_filled(face, 0, if is_lit { EDGE } else { SOOT });
            painter.text(label, Align2::RIGHT_CENTER, name, SMALL, PAPER);
            continue;
        }
        painter.rect_filled(
            if is_black(key) { band } else { face },
            0,
            if is_lit { GOLD } else { rgb(0xcdb9b0) },
        );
        if is_black(key) {
            painter.rect_filled(band.with_max_x(band.left() + 42.0), 0, COAL);
        } else if key % 12 == 0 {
            painter.text(label, Align2::RIGHT_CENTER, note_name(key), SMALL, NIGHT);
        }
    }
    let ruler = clip.with_max_y(seen.top());
    painter.rect_filled(ruler, 0, COAL);
    let painter = painter.with_clip_rect(ruler.with_min_x(seen.left()));
    let looped = Rect::from_x_y_ranges(
        layout.x(tune.loop_start())..=layout.x(tune.length()),
        ruler.bottom() - 4.0..=ruler.bottom(),
    );
    painter.rect_filled(looped, 0, MINT);
    for bar in (layout.time(seen.left()) / tune.bar()..)
        .take_while(|&it| layout.x(it * tune.bar()) < seen.right())
    {
        let colour = if bar * tune.bar() < tune.length() { ASH } else { DIM };
        painter.text(
            pos2(layout.x(bar * tune.bar()) + 6.0, ruler.top() + 3.0),
            Align2::LEFT_TOP,
            bar + 1,
            SMALL,
            colour,
        );
    }
    let (from, to) = (layout.x(player.selection.start), layout.x(player.selection.end) + DOT);
    painter.rect_filled(
        Rect::from_x_y_ranges(from..=to, ruler.y_range()),
        0,
        GOLD.gamma_multiply(if player.selection.is_empty() { 1.0 } else { 0.3 }),
    );
}
