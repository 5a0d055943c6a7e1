//! The music editor.

mod paint;
mod roll;

use std::ops::Range;

use brasa_machine::wording::count;
use egui::{Align, Color32, Event, Key, Layout, Modifiers, ScrollArea, TopBottomPanel, Ui};

use self::roll::Roll;
use super::desk::{Desk, Want};
use super::icons::Icon;
use super::theme::{COAL, DOT, EMBER, GOLD, MINT, MOSS, ROSE, SKY};
use super::tools::is_delete;
use super::widgets::{
    self, Tip, button, caption, choice, copy_or_cut, empty_state, gap, icon_button, number, panel,
    pressed, switch, toggle,
};
use crate::document::Refusal;
use crate::document::tune::{Chord, DRUM_KEYS, INSTRUMENTS, Tune, WHOLE};
use crate::work::game::{Channel, Order};
use crate::work::listening::Sound;

const PART_COLOURS: [Color32; 6] = [EMBER, SKY, ROSE, MOSS, GOLD, MINT];
const STEPS: [u64; 6] = [4, 8, 12, 16, 24, 32];
const METRES: [u64; 5] = [WHOLE / 2, 3 * WHOLE / 4, WHOLE, 5 * WHOLE / 4, 7 * WHOLE / 8];
const USUAL_VOLUME: i32 = 10;
/// Two rows of a computer's keys as two octaves of a piano's, by their places and not their letters.
const PIANO: [&[Key]; 2] = {
    use Key::*;
    [
        &[Z, S, X, D, C, V, G, B, H, N, J, M, Comma],
        &[Q, Num2, W, Num3, E, R, Num5, T, Num6, Y, Num7, U, I, Num9, O, Num0, P],
    ]
};

pub fn note_name(key: i32) -> String {
    let names = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
    format!("{}{}", names[key.rem_euclid(12) as usize], key.div_euclid(12) - 1)
}

fn metre(bar: u64) -> String {
    let unit = if bar.is_multiple_of(WHOLE / 4) { 4 } else { 8 };
    format!("{}/{unit}", bar * unit / WHOLE)
}

/// How notes are being put in.
struct Player {
    part: usize,
    /// What times keep to, and the length of a new note.
    step: u64,
    length: u64,
    whole_width: f32,
    /// Its start is the cursor.
    selection: Range<u64>,
    /// That of the lower row of keys.
    octave: i32,
    is_writing: bool,
    /// The last key that was sounded, and its MML while that is still to be played.
    lit: Option<i32>,
    to_play: Option<String>,
}

impl Player {
    fn sound(&mut self, tune: &Tune, key: i32) -> Result<(), Refusal> {
        (self.lit, self.to_play) = (Some(key), Some(tune.audition(self.part, key)?));
        Ok(())
    }
}

pub struct Music {
    player: Player,
    roll: Roll,
    /// With the time that they were copied from.
    copied: (Vec<Chord>, u64),
    /// The last text that was read, as reading a long tune takes a while.
    read: Option<Tune>,
    /// The text that is being played.
    playing: String,
}

impl Default for Music {
    fn default() -> Self {
        let (part, selection, is_writing, lit, to_play) = Default::default();
        let (step, length) = (WHOLE / 8, WHOLE / 8);
        let player = Player {
            part,
            step,
            length,
            whole_width: 208.0,
            selection,
            octave: 4,
            is_writing,
            lit,
            to_play,
        };
        Self {
            player,
            roll: Roll::default(),
            copied: Default::default(),
            read: None,
            playing: String::new(),
        }
    }
}

impl Music {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, name: &str) {
        let read = desk.project.text(name).and_then(|text| {
            self.read.take().filter(|it| it.text() == text).map_or_else(|| Tune::read(text), Ok)
        });
        let mut tune = match read {
            Ok(tune) => tune,
            Err(reason) => {
                empty_state(ui, "The roll cannot show this", &reason);
                let is_asked =
                    ui.vertical_centered(|ui| button(ui, "Edit its text", "Mend its MML")).inner;
                return desk.want = is_asked.then_some(Want::Text(true)).or(desk.want.take());
            }
        };
        let (before, heard) = (tune.text().to_owned(), desk.game.status().heard);
        let playing_at = heard.map(|seconds| tune.time_after(seconds));
        let mut outcomes = Vec::new();
        TopBottomPanel::top("music tools").frame(panel(COAL, 6)).show_inside(ui, |ui| {
            outcomes
                .push(ui.horizontal(|ui| self.toolbar(ui, desk, &mut tune, heard.is_some())).inner);
            outcomes.push(ui.horizontal(|ui| self.parts(ui, &mut tune)).inner);
        });
        self.player.part = self.player.part.min(tune.parts.len().saturating_sub(1));
        if tune.parts.is_empty() {
            empty_state(ui, "This tune has no parts", "Add one with + Part.");
        } else {
            outcomes.push(self.follow_keys(ui, &mut tune, playing_at));
            outcomes.push(self.roll.show(ui, name, &mut tune, &mut self.player, playing_at));
        }
        if tune.text() != before {
            desk.write(name, Ok(tune.text()));
        }
        desk.project.check(outcomes.into_iter().collect::<Result<(), _>>());
        if let Some(time) = playing_at.filter(|_| self.playing != tune.text()) {
            self.play(desk, &tune, time);
        }
        if let Some(note) = self.player.to_play.take() {
            desk.game.order(Order::Listen(Channel::Note, Some(Sound::of_mml(&note))));
        }
        desk.hint = format!(
            "Z to M and Q to P play from C{} · the right button erases · drag on the ruler to select",
            self.player.octave
        );
        self.read = Some(tune);
    }

    fn play(&mut self, desk: &Desk, tune: &Tune, from: u64) {
        let from = tune.seconds_at(if from < tune.length() { from } else { 0 });
        desk.game.order(Order::Listen(
            Channel::Document,
            Some(Sound { is_looped: true, from, ..Sound::of_mml(tune.text()) }),
        ));
        self.playing = tune.text().into();
    }

    fn toolbar(
        &mut self,
        ui: &mut Ui,
        desk: &mut Desk,
        tune: &mut Tune,
        is_playing: bool,
    ) -> Result<(), Refusal> {
        let (icon, label) = if is_playing { (Icon::STOP, "Stop") } else { (Icon::PLAY, "Play") };
        if toggle(ui, Some(icon), label, is_playing).tip("Play from the cursor (Space)").clicked()
            || pressed(ui, Modifiers::NONE, Key::Space)
        {
            match is_playing {
                true => desk.game.order(Order::Listen(Channel::Document, None)),
                false => self.play(desk, tune, self.player.selection.start),
            }
        }
        let player = &mut self.player;
        let tip = "Write what is played on the keys: at the cursor, or as the tune goes by\nThe arrows move the cursor and change the octave";
        switch(ui, Icon::RECORD, &mut player.is_writing, tip);
        gap(ui);
        let (mut tempo, mut bars) = (tune.tempo(), tune.length().div_ceil(tune.bar()) as i32);
        let mut outcome =
            if number(ui, "Tempo", &mut tempo, 20..=480) { tune.set_tempo(tempo) } else { Ok(()) };
        gap(ui);
        caption(ui, count(bars as u64, "bar"));
        let change = i32::from(icon_button(ui, Icon::PLUS, "Add a bar"))
            - i32::from(icon_button(ui, Icon::MINUS, "Take away the last bar"));
        bars += change;
        if change != 0 && bars > 0 {
            outcome = tune.set_length(bars as u64 * tune.bar());
        }
        let metres = METRES.map(metre);
        if let Some(place) = choice(ui, &metre(tune.bar()), "The length of a bar", &metres) {
            outcome = tune.set_bar(METRES[place]);
        }
        gap(ui);
        if toggle(ui, Some(Icon::LOOP), "Loop here", false)
            .tip("When the tune ends, go back to the cursor")
            .clicked()
        {
            outcome = tune.set_loop(player.selection.start);
        }
        gap(ui);
        let steps = STEPS.map(|it| format!("Step 1/{it}"));
        if let Some(place) = choice(
            ui,
            &format!("Step 1/{}", WHOLE / player.step),
            "The step that notes keep to",
            &steps,
        ) {
            (player.step, player.length) = (WHOLE / STEPS[place], WHOLE / STEPS[place]);
        }
        gap(ui);
        for (icon, tip, factor) in [(Icon::MINUS, "Zoom out", 0.5), (Icon::PLUS, "Zoom in", 2.0)] {
            player.whole_width = (player.whole_width
                * if icon_button(ui, icon, tip) { factor } else { 1.0 })
            .clamp(52.0, 832.0);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            desk.want =
                button(ui, "Text", "Edit its MML").then_some(Want::Text(true)).or(desk.want.take());
        });
        outcome
    }

    fn parts(&mut self, ui: &mut Ui, tune: &mut Tune) -> Result<(), Refusal> {
        let (mut outcome, chosen) = (Ok(()), &mut self.player.part);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if *chosen < tune.parts.len() {
                let mut volume =
                    tune.setting(*chosen, "v").first().copied().unwrap_or(USUAL_VOLUME);
                let is_removed = icon_button(ui, Icon::CROSS, "Remove this part");
                if number(ui, "", &mut volume, 0..=15) {
                    outcome = tune.set(*chosen, "v", &[volume]);
                }
                caption(ui, "Volume");
                if !tune.parts[*chosen].is_drums
                    && let Some(place) =
                        choice(ui, "Instrument", "Choose this part's instrument", &INSTRUMENTS)
                {
                    outcome = tune.set_instrument(*chosen, INSTRUMENTS[place]);
                }
                if is_removed {
                    outcome = tune.remove_part(*chosen);
                }
            }
            let kinds = [&INSTRUMENTS[..], &["drums"]].concat();
            if let Some(place) = choice(ui, "+ Part", "Add a part", &kinds) {
                outcome = tune.add_part(kinds[place]);
                *chosen = tune.parts.len().saturating_sub(1);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.style_mut().always_scroll_the_only_direction = true;
                ScrollArea::horizontal().show(ui, |ui| {
                    for index in 0..tune.parts.len() {
                        let response =
                            toggle(ui, None, &format!("{:.12}", tune.instrument(index)), false);
                        let (rect, colour) = (response.rect, paint::colour_of(index));
                        ui.painter().rect_filled(rect.with_min_y(rect.bottom() - DOT), 0, colour);
                        if index == *chosen {
                            widgets::outline(ui.painter(), rect.shrink(DOT), DOT, colour);
                        }
                        *chosen = if response.clicked() { index } else { *chosen };
                    }
                });
            });
        });
        outcome
    }

    fn follow_keys(
        &mut self,
        ui: &Ui,
        tune: &mut Tune,
        playing_at: Option<u64>,
    ) -> Result<(), Refusal> {
        let (player, key) = (&mut self.player, |key| pressed(ui, Modifiers::NONE, key));
        let (cursor, part) = (player.selection.start, player.part);
        let moves = [
            (Key::Home, 0),
            (Key::ArrowRight, cursor + player.step),
            (Key::ArrowLeft, cursor.saturating_sub(player.step)),
        ];
        moves
            .into_iter()
            .filter(|it| key(it.0))
            .for_each(|(_, time)| player.selection = time..time);
        player.octave = (player.octave + i32::from(key(Key::ArrowUp))
            - i32::from(key(Key::ArrowDown)))
        .clamp(0, 6);
        if pressed(ui, Modifiers::COMMAND, Key::A) {
            player.selection = 0..tune.length();
        }
        let (selection, is_cut) = (player.selection.clone(), copy_or_cut(ui));
        if is_cut.is_some() {
            self.copied = (tune.parts[part].copy(&selection), selection.end - selection.start);
        }
        if is_cut == Some(true) || is_delete(ui) {
            tune.edit(part, |part| {
                part.clear(&(cursor..selection.end.max(cursor + 1)));
                Ok(())
            })?;
        }
        if pressed(ui, Modifiers::COMMAND, Key::V) {
            let (chords, end) = (&self.copied.0, cursor + self.copied.1);
            tune.edit(part, |part| {
                part.clear(&(cursor..end));
                chords
                    .iter()
                    .try_for_each(|it| part.add(Chord { start: cursor + it.start, ..it.clone() }))
            })?;
            player.selection = end..end;
        }
        let Some(struck) = struck(ui, player.octave, tune.parts[part].is_drums) else {
            return Ok(());
        };
        if player.is_writing {
            let start =
                playing_at.map_or(cursor, |it| (it + player.step / 3) / player.step * player.step);
            tune.edit(part, |part| {
                part.add(Chord {
                    start,
                    length: player.length,
                    keys: vec![struck],
                    ..Chord::default()
                })
            })?;
            if playing_at.is_none() {
                player.selection = cursor + player.length..cursor + player.length;
            }
        }
        player.sound(tune, struck)
    }
}

/// The piano key that has just been pressed. For drums, only the white ones count.
fn struck(ui: &Ui, octave: i32, is_drums: bool) -> Option<i32> {
    let of_event = |event: &Event| match event {
        Event::Key {
            physical_key: Some(key),
            pressed: true,
            repeat: false,
            modifiers: Modifiers::NONE,
            ..
        } => (0..)
            .zip(PIANO)
            .find_map(|(row, keys)| Some(12 * row + keys.iter().position(|it| it == key)? as i32)),
        _ => None,
    };
    let step = ui
        .input(|input| input.events.iter().find_map(of_event))
        .filter(|_| widgets::has_keyboard(ui))?;
    if is_drums {
        DRUM_KEYS.into_iter().find(|it| it % 12 == step % 12)
    } else {
        Some(12 * (octave + 1) + step)
    }
}
