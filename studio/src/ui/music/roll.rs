//! The piano roll: time goes across, and pitch goes up. This is what the pointer does on it.

use std::ops::Range;

use egui::{PointerButton, Rect, ScrollArea, Sense, Ui, vec2};

use super::Player;
use super::paint::{Layout, paint, paint_margins};
use crate::document::Refusal;
use crate::document::tune::{Chord, DRUM_KEYS, Tune, WHOLE, end_of};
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
    /// The text as the roll left it. If it is any other, it was changed elsewhere and a drag is over.
    left: String,
    /// The tune and the part that the view was last brought to.
    centred: Option<(String, usize)>,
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
        self.drag.take_if(|_| self.left != tune.text());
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
        let wholes = tune.length().div_ceil(WHOLE).max(4) + 1;
        let size = vec2(
            KEYS_WIDTH + wholes as f32 * player.whole_width,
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
                whole: player.whole_width,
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
        tune.text().clone_into(&mut self.left);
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
