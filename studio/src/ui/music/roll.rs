//! The piano roll: time goes across, and pitch goes up.

use std::ops::Range;

use egui::{
    Align2, Color32, Painter, PointerButton, Pos2, Rect, ScrollArea, Sense, Ui, pos2, vec2,
};

use super::{PART_COLOURS, Player, note_name};
use crate::document::Refusal;
use crate::document::tune::{Chord, DRUM_KEYS, DRUMS, Tune, WHOLE, end_of};
use crate::ui::theme::{
    ASH, COAL, DIM, DOT, EDGE, GOLD, HEARTH, MINT, NIGHT, PAPER, SMALL, SOOT, rgb,
};
use crate::ui::tools::{Gesture, gestures};
use crate::ui::widgets::NO_DRAG;

const KEYS: Range<i32> = 12..109;
const KEYS_WIDTH: f32 = 72.0;
const RULER_HEIGHT: f32 = 24.0;
/// How near to a note's end the pointer changes its length.
const GRIP: f32 = 6.0;

/// What the pointer is doing. An edit starts again from `before` at each move.
enum Drag {
    Length {
        before: Tune,
        start: u64,
    },
    Move {
        before: Tune,
        start: u64,
        key: i32,
        grip: u64,
        last: (u64, i32),
    },
    /// A note has just been put down at this time. It grows if the pointer goes on.
    Put(u64),
    Erase,
    Select(u64),
}

#[derive(Default)]
pub struct Roll {
    drag: Option<Drag>,
    /// The tune and the part that the view was last brought to.
    centred: Option<(String, usize)>,
}

/// Where times and keys are in the window.
struct Layout {
    /// The keys of the rows, from the top.
    keys: Vec<i32>,
    is_drums: bool,
    row: f32,
    bar: f32,
    /// Of the first row at time 0.
    corner: Pos2,
    /// The part of the window that has notes.
    seen: Rect,
}

impl Layout {
    fn x(&self, time: u64) -> f32 {
        (self.corner.x + (time as f64 / WHOLE as f64) as f32 * self.bar).round()
    }

    fn time(&self, x: f32) -> u64 {
        (f64::from((x - self.corner.x) / self.bar) * WHOLE as f64) as u64
    }

    fn key(&self, y: f32) -> i32 {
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

impl Roll {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        name: &str,
        tune: &mut Tune,
        player: &mut Player,
        playing_at: Option<u64>,
    ) -> Result<(), Refusal> {
        let is_drums = tune.parts[player.part].is_drums;
        let keys = if is_drums {
            DRUM_KEYS.into_iter().rev().collect()
        } else {
            Vec::from_iter(KEYS.rev())
        };
        let row = if is_drums {
            ((ui.available_height() - RULER_HEIGHT - 14.0) / keys.len() as f32).floor().min(64.0)
        } else {
            14.0
        };
        let bars = tune.length().div_ceil(WHOLE).max(4) + 1;
        let size = vec2(
            KEYS_WIDTH + bars as f32 * player.bar_width,
            RULER_HEIGHT + keys.len() as f32 * row,
        );
        let mut area =
            ScrollArea::both().id_salt((name, is_drums)).auto_shrink(false).scroll_source(NO_DRAG);
        if self.centred.replace((name.into(), player.part)) != Some((name.into(), player.part))
            && !is_drums
        {
            let played =
                || tune.parts[player.part].all_chords().flat_map(|it| it.keys.iter().copied());
            let usual = if tune.instrument(player.part) == "bass" { 45 } else { 69 };
            let middle =
                played().min().zip(played().max()).map_or(usual, |(low, high)| (low + high) / 2);
            area = area.vertical_scroll_offset(
                ((KEYS.end - middle) as f32 * row - ui.available_height() / 2.0).max(0.0),
            );
            player.octave = middle / 12 - 1;
        }
        let shown = area.show(ui, |ui| {
            let (rect, response) =
                ui.allocate_exact_size(size.max(ui.clip_rect().size()), Sense::CLICK | Sense::DRAG);
            let (inset, clip) = (vec2(KEYS_WIDTH, RULER_HEIGHT), ui.clip_rect());
            let seen = Rect::from_min_max(clip.min + inset, clip.max);
            let layout = Layout {
                keys,
                is_drums,
                row,
                bar: player.bar_width,
                corner: rect.min + inset,
                seen,
            };
            let outcome = gestures(ui, &response)
                .into_iter()
                .try_for_each(|it| self.follow(it, &layout, tune, player));
            let at = response
                .interact_pointer_pos()
                .filter(|&it| seen.contains(it))
                .map(|it| layout.time(it.x));
            let outcome = match at.filter(|_| response.double_clicked()) {
                Some(time) if tune.parts[player.part].chord_at(time).is_none() => {
                    tune.write_out(player.part, time)
                }
                _ => outcome,
            };
            paint(&ui.painter_at(seen), &layout, tune, player, playing_at);
            paint_margins(ui.painter(), &layout, tune, player);
            if let Some(x) = playing_at
                .map(|it| layout.x(it))
                .filter(|&x| self.drag.is_none() && !seen.x_range().contains(x))
            {
                ui.scroll_with_delta(vec2(seen.left() + 8.0 - x, 0.0));
            }
            outcome
        });
        shown.inner
    }

    fn follow(
        &mut self,
        gesture: Gesture,
        layout: &Layout,
        tune: &mut Tune,
        player: &mut Player,
    ) -> Result<(), Refusal> {
        let (Gesture::Press(place, _) | Gesture::Move(place)) = gesture else {
            self.drag = None;
            return Ok(());
        };
        let (time, key, step, index) =
            (layout.time(place.x), layout.key(place.y), player.step, player.part);
        let (before_it, nearest) = (time / step * step, (time + step / 2) / step * step);
        let under = tune.parts[index].chord_at(time).filter(|it| it.keys.contains(&key)).cloned();
        if let Gesture::Press(_, button) = gesture {
            self.drag = match &under {
                _ if place.y < layout.seen.top() => Some(Drag::Select(nearest)),
                _ if place.x < layout.seen.left() => return player.sound(tune, key),
                _ if button == PointerButton::Secondary => Some(Drag::Erase),
                // A drum has no length to change, so a second click takes it away.
                Some(_) if layout.is_drums => Some(Drag::Erase),
                Some(chord) if layout.x(end_of(chord)) - place.x <= GRIP => {
                    Some(Drag::Length { before: tune.clone(), start: chord.start })
                }
                &Some(Chord { start, length, .. }) => {
                    player.length = length;
                    player.sound(tune, key)?;
                    Some(Drag::Move {
                        before: tune.clone(),
                        start,
                        key,
                        grip: before_it.saturating_sub(start),
                        last: (before_it, key),
                    })
                }
                None => {
                    let length = if layout.is_drums { step } else { player.length };
                    tune.edit(index, |part| {
                        part.add(Chord {
                            start: before_it,
                            length,
                            keys: vec![key],
                            ..Chord::default()
                        })
                    })?;
                    self.drag = (!layout.is_drums).then_some(Drag::Put(before_it));
                    return player.sound(tune, key);
                }
            };
        }
        match &mut self.drag {
            Some(Drag::Select(from)) => player.selection = nearest.min(*from)..nearest.max(*from),
            Some(Drag::Erase) => under.into_iter().try_for_each(|it| {
                tune.edit(index, |part| {
                    part.remove(it.start, key);
                    Ok(())
                })
            })?,
            Some(Drag::Put(start)) if *start != before_it => {
                self.drag = Some(Drag::Length { before: tune.clone(), start: *start });
                return self.follow(gesture, layout, tune, player);
            }
            Some(Drag::Length { before, start }) => {
                (*tune, player.length) = (before.clone(), nearest.saturating_sub(*start).max(step));
                tune.edit(index, |part| part.set_length(*start, player.length))?;
            }
            Some(Drag::Move { before, start, key: old, grip, last })
                if *last != (before_it, key) =>
            {
                let (mut moved, was) = (before.clone(), std::mem::replace(last, (before_it, key)));
                moved.edit(index, |part| {
                    let Some(note) = part.remove(*start, *old) else { return Ok(()) };
                    part.add(Chord {
                        start: before_it.saturating_sub(*grip),
                        keys: vec![key],
                        ..note
                    })
                })?;
                *tune = moved;
                if was.1 != key {
                    player.sound(tune, key)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn is_black(key: i32) -> bool {
    note_name(key).contains('#')
}

fn paint(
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
        match (time % WHOLE, time % (WHOLE / 4)) {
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
fn paint_margins(painter: &Painter, layout: &Layout, tune: &Tune, player: &Player) {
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
    for bar in
        (layout.time(seen.left()) / WHOLE..).take_while(|&it| layout.x(it * WHOLE) < seen.right())
    {
        let colour = if bar * WHOLE < tune.length() { ASH } else { DIM };
        painter.text(
            pos2(layout.x(bar * WHOLE) + 6.0, ruler.top() + 3.0),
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
