//! The editor of sound effects, and the player of recordings.

use std::time::Duration;

use brasa_hostcalls::SAMPLE_RATE;
use egui::{
    Align, Align2, CentralPanel, Key, Layout, Modifiers, Rect, Sense, TopBottomPanel, Ui, pos2,
    vec2,
};

use super::desk::{Desk, Want};
use super::icons::Icon;
use super::music::note_name;
use super::theme::{ASH, COAL, CODE, DIM, DOT, EMBER, HEARTH, MINT, NIGHT, PAPER, SKY, SMALL};
use super::widgets::{Tip, bar, button, caption, gap, heading, panel, pressed, toggle};
use crate::document::Refusal;
use crate::document::effect::{Effect, Knob, PRESETS, WAVES};
use crate::work::game::{Channel, Order};
use crate::work::listening::Sound;
use crate::work::{Wake, Worker};

type Group = (&'static str, egui::Color32, &'static [(Knob, &'static str, &'static str)]);

const GROUPS: [Group; 3] = [
    (
        "Note",
        EMBER,
        &[
            (Knob::Pitch, "Pitch", "How high it starts"),
            (Knob::Length, "Length", "How long it is held"),
            (Knob::Volume, "Volume", "How loud it is"),
            (Knob::Duty, "Width", "A pulse is hollow at 50%, and thinner towards either end"),
        ],
    ),
    (
        "Movement",
        MINT,
        &[
            (Knob::Slide, "Slide", "How far the pitch moves while it is held"),
            (Knob::Jump, "Jump", "A second note, this far from the first"),
            (Knob::JumpAfter, "Jump after", "How long the first of two notes is"),
            (Knob::Trill, "Trill", "Flickers to a note this far away"),
            (Knob::Vibrato, "Wobble", "How far the pitch wavers"),
            (Knob::VibratoRate, "Wobble rate", "How fast it wavers"),
        ],
    ),
    (
        "Shape",
        SKY,
        &[
            (Knob::Attack, "Attack", "How long it takes to swell"),
            (Knob::Decay, "Decay", "How long it then takes to fall"),
            (Knob::Sustain, "Sustain", "The level that it falls to"),
            (Knob::Release, "Release", "How long it takes to die away"),
        ],
    ),
];

pub struct Sounds {
    renderer: Worker<Sound, Vec<i16>>,
    /// What the samples are of: some MML, or a recording's name.
    rendered: String,
    samples: Vec<i16>,
    recording: Option<Result<Sound, Refusal>>,
    random: fastrand::Rng,
}

fn shown(effect: &Effect, knob: Knob) -> String {
    let value = effect.get(knob);
    match knob {
        Knob::Pitch => note_name(value),
        Knob::Length | Knob::JumpAfter => format!("{:.0} ms", 1000.0 * effect.seconds(value)),
        Knob::Attack | Knob::Decay | Knob::Release => format!("{value} ms"),
        Knob::Duty | Knob::Sustain => format!("{value}%"),
        Knob::Slide | Knob::Jump | Knob::Trill => format!("{value:+} semitones"),
        Knob::Vibrato => format!("{value} cents"),
        Knob::VibratoRate => format!("{value} Hz"),
        Knob::Volume => value.to_string(),
    }
}

fn is_play_asked(ui: &mut Ui) -> bool {
    toggle(ui, Some(Icon::PLAY), "Play", false).tip("Hear it (Space)").clicked()
        || pressed(ui, Modifiers::NONE, Key::Space)
}

impl Sounds {
    pub fn new(wake: &Wake) -> Self {
        let (rendered, samples, recording, random) = Default::default();
        Self {
            renderer: Worker::new(wake, Duration::ZERO, Sound::render),
            rendered,
            samples,
            recording,
            random,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, name: &str) {
        let Some(before) = desk.project.text(name).ok().and_then(Effect::read) else { return };
        let (mut effect, mut outcome, mut is_asked) = (before.clone(), Ok(()), false);
        TopBottomPanel::top("sound tools").frame(panel(COAL, 6)).show_inside(ui, |ui| {
            ui.horizontal(|ui| {
                is_asked = is_play_asked(ui);
                gap(ui);
                for (label, recipe) in PRESETS {
                    if button(ui, label, "A new sound of this kind, another each time") {
                        outcome = effect.randomise(recipe, &mut self.random);
                    }
                }
                gap(ui);
                if button(ui, "Vary", "Move each slider a little, at random") {
                    outcome = effect.mutate(&mut self.random);
                }
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    desk.want = button(ui, "Text", "Edit its MML")
                        .then_some(Want::Text(true))
                        .or(desk.want.take());
                });
            });
        });
        CentralPanel::default().frame(panel(NIGHT, 12)).show_inside(ui, |ui| {
            self.wave(ui, desk, (ui.available_height() - 400.0).max(80.0));
            gap(ui);
            ui.spacing_mut().item_spacing.x = 12.0;
            ui.columns(GROUPS.len(), |columns| {
                for (ui, group) in columns.iter_mut().zip(GROUPS) {
                    outcome = outcome
                        .clone()
                        .and(panel(COAL, 10).show(ui, |ui| sliders(ui, &mut effect, group)).inner);
                }
            });
            gap(ui);
            ui.label(
                egui::RichText::new(effect.text().trim().replace('\n', " ")).font(SMALL).color(DIM),
            );
        });
        let has_changed = effect.text() != before.text();
        if has_changed || outcome.is_err() {
            desk.write(name, outcome.as_ref().map(|()| effect.text()));
        }
        if has_changed || is_asked {
            desk.game.order(Order::Listen(Channel::Document, Some(Sound::of_mml(effect.text()))));
        }
        if self.rendered != effect.text() {
            self.rendered = effect.text().into();
            self.renderer.ask(Sound::of_mml(effect.text()));
        }
        desk.hint = desk
            .project
            .asset_of(name)
            .map(|it| format!("audio.play(assets.{})", it.name))
            .unwrap_or_default();
    }

    pub fn show_recording(&mut self, ui: &mut Ui, desk: &mut Desk, name: &str) {
        let key = format!("{name} {}", desk.project.changes());
        if self.rendered != key {
            let sound = desk.project.sources().import(name, None).map(Sound::of);
            sound.iter().for_each(|sound| self.renderer.ask(sound.clone()));
            (self.rendered, self.recording, self.samples) = (key, Some(sound), Vec::new());
        }
        let sound = match self.recording.clone() {
            Some(Ok(sound)) => sound,
            other => {
                return super::widgets::empty_state(
                    ui,
                    "This cannot be played",
                    &other.and_then(Result::err).unwrap_or_default(),
                );
            }
        };
        TopBottomPanel::top("recording tools").frame(panel(COAL, 6)).show_inside(ui, |ui| {
            ui.horizontal(|ui| {
                if is_play_asked(ui) {
                    desk.game.order(Order::Listen(Channel::Document, Some(sound)));
                }
                if toggle(ui, Some(Icon::STOP), "Stop", false).clicked() {
                    desk.game.order(Order::Listen(Channel::Document, None));
                }
                gap(ui);
                caption(ui, "A recording is changed in a sound editor. Up to its first 30 seconds are drawn.");
            });
        });
        CentralPanel::default()
            .frame(panel(NIGHT, 12))
            .show_inside(ui, |ui| self.wave(ui, desk, 280.0));
    }

    fn wave(&mut self, ui: &mut Ui, desk: &Desk, height: f32) {
        self.samples = self.renderer.answer().unwrap_or(std::mem::take(&mut self.samples));
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let (painter, inside) = (ui.painter(), rect.shrink(12.0));
        painter.rect_filled(rect, 0, COAL);
        painter.rect_filled(
            Rect::from_center_size(rect.center(), vec2(rect.width(), DOT)),
            0,
            HEARTH,
        );
        let seconds = self.samples.len() as f64 / f64::from(SAMPLE_RATE);
        let peak = self.samples.iter().map(|&it| f32::from(it).abs()).fold(6144.0, f32::max);
        let (columns, heard) = ((inside.width() / DOT) as usize, desk.game.status().heard);
        for column in 0..columns {
            let [from, to] = [column, column + 1].map(|it| it * self.samples.len() / columns);
            let part = self.samples[from..(to + 1).min(self.samples.len())].iter();
            let Some((&low, &high)) = part.clone().min().zip(part.max()) else { continue };
            let y = |sample: i16| {
                (rect.center().y - f32::from(sample) / peak * inside.height() / 2.0).round()
            };
            let x = inside.left() + column as f32 * DOT;
            let is_heard = heard.is_some_and(|it| it > seconds * column as f64 / columns as f64);
            painter.rect_filled(
                Rect::from_min_max(pos2(x, y(high) - 1.0), pos2(x + DOT, y(low) + 1.0)),
                0,
                if is_heard { PAPER } else { EMBER },
            );
        }
        painter.text(
            rect.right_bottom() - vec2(6.0, 4.0),
            Align2::RIGHT_BOTTOM,
            format!("{seconds:.2} s"),
            SMALL,
            ASH,
        );
    }
}

fn sliders(ui: &mut Ui, effect: &mut Effect, (title, colour, knobs): Group) -> Result<(), Refusal> {
    ui.spacing_mut().item_spacing = vec2(4.0, 2.0);
    ui.set_min_size(vec2(ui.available_width(), 316.0));
    heading(ui, title);
    let (wave, mut outcome) = (effect.wave(), Ok(()));
    for &(knob, label, tip) in knobs {
        let (line, _) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::hover());
        let is_idle = match knob {
            Knob::Duty => wave != WAVES[0],
            Knob::JumpAfter => effect.get(Knob::Jump) == 0,
            Knob::VibratoRate => effect.get(Knob::Vibrato) == 0,
            _ => false,
        };
        ui.painter().text(
            line.left_bottom(),
            Align2::LEFT_BOTTOM,
            label,
            CODE,
            if is_idle { DIM } else { PAPER },
        );
        ui.painter().text(
            line.right_bottom(),
            Align2::RIGHT_BOTTOM,
            shown(effect, knob),
            SMALL,
            ASH,
        );
        let (low, high) = (*knob.range().start() as f32, *knob.range().end() as f32);
        let share = |value: i32| egui::remap(value as f32, low..=high, 0.0..=1.0);
        let (response, dragged) = bar(
            ui,
            line.width(),
            share(0),
            share(effect.get(knob)),
            if is_idle { DIM } else { colour },
        );
        response.tip(tip);
        if let Some(share) = dragged {
            outcome = effect.set(knob, egui::lerp(low..=high, share).round() as i32);
        }
    }
    if knobs[0].0 == Knob::Pitch {
        gap(ui);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.y = 4.0;
            for name in WAVES
                .into_iter()
                .filter(|name| toggle(ui, None, name, *name == wave).tip("The wave").clicked())
            {
                outcome = effect.set_wave(name);
            }
        });
    }
    outcome
}
