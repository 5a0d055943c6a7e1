//! The game, the bar that goes through its play, and what it prints.

use std::time::{Duration, Instant};

use brasa_desktop::window::Pane;
use brasa_hostcalls::{Picture, TICKS_PER_SECOND};
use brasa_machine::{Cartridge, Error};
use brasa_player::Canvas;
use egui::{
    Align, Align2, Color32, ColorImage, Key, Layout, Modifiers, Rect, RichText, ScrollArea, Sense,
    Ui, Vec2, vec2,
};

use super::icons::Icon;
use super::theme::{ASH, BODY, DIM, DOT, EDGE, EMBER, FLAME, GOLD, NIGHT, PAPER, ROW, SMALL, rgb};
use super::widgets::{self, Tip, bar, caption, icon_button, switch, toggle};
use crate::project::Sources;
use crate::work::Worker;
use crate::work::game::{FIRST_SHOWN, Game, Order};

pub const SCREEN: Vec2 = vec2(Picture::WIDTH as f32, Picture::HEIGHT as f32);
/// What the bar and the buttons take under the picture.
pub const CONTROLS_HEIGHT: f32 = 60.0;
/// Building waits this long for the rest of a stroke or a word.
const BUILD_PAUSE: Duration = Duration::from_millis(80);

type Build = Result<(Cartridge, Vec<String>), Error>;

pub struct GamePane {
    game: Game,
    builder: Worker<Sources, Build>,
    /// The last good build.
    pub cartridge: Option<Cartridge>,
    pub build_error: Option<String>,
    warnings: Vec<String>,
    picture: Option<egui::TextureHandle>,
    /// While it is, it has the keyboard.
    pub is_playing: bool,
    pub is_large: bool,
}

pub fn image_of(canvas: &Canvas) -> ColorImage {
    let size = [canvas.bounds().w as usize, canvas.bounds().h as usize];
    ColorImage::new(size, canvas.pixels().iter().copied().map(rgb).collect())
}

fn clock(frames: u64) -> String {
    let hundredths = frames * 100 / u64::from(TICKS_PER_SECOND);
    format!("{}:{:02}.{:02}", hundredths / 6000, hundredths / 100 % 60, hundredths % 100)
}

impl GamePane {
    pub fn new(shared: &super::Shared) -> Self {
        let tools = shared.tools.clone();
        Self {
            game: shared.game.clone(),
            builder: Worker::new(&shared.wake, BUILD_PAUSE, move |sources| tools.build(&sources)),
            cartridge: None,
            build_error: None,
            warnings: Vec::new(),
            picture: None,
            is_playing: false,
            is_large: false,
        }
    }

    pub fn rebuild(&self, sources: Sources) {
        self.builder.ask(sources);
    }

    pub fn set_playing(&mut self, is_playing: bool) {
        if std::mem::replace(&mut self.is_playing, is_playing) != is_playing {
            self.game.order(if is_playing { Order::Play } else { Order::Pause });
        }
    }

    /// Takes any new build, and the keys that work from everywhere.
    pub fn update(&mut self, context: &egui::Context) {
        match self.builder.answer() {
            Some(Ok((cartridge, warnings))) => {
                if self.cartridge.as_ref().map(Cartridge::hash) != Some(cartridge.hash()) {
                    self.game.order(Order::Build(cartridge.clone()));
                }
                (self.cartridge, self.warnings, self.build_error) =
                    (Some(cartridge), warnings, None);
            }
            Some(Err(error)) => self.build_error = Some(error.to_string()),
            None => {}
        }
        let pressed = |modifiers, key| context.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::COMMAND, Key::R) {
            self.restart(context);
        }
        self.is_large ^= pressed(Modifiers::NONE, Key::F6);
        let is_stopped = self.is_playing
            && (pressed(Modifiers::NONE, Key::Escape) || !context.input(|it| it.focused));
        self.set_playing((self.is_playing ^ pressed(Modifiers::NONE, Key::F5)) && !is_stopped);
    }

    fn restart(&mut self, context: &egui::Context) {
        self.game
            .order(Order::Restart { keeps_card: !context.input(|input| input.modifiers.shift) });
        self.set_playing(true);
    }

    /// Draws the game at `scale` times its size, with its controls.
    pub fn show(&mut self, ui: &mut Ui, pane: &mut Pane, scale: f32) {
        let (rect, response) = ui.allocate_exact_size(SCREEN * scale, Sense::CLICK);
        let controls = ui
            .allocate_ui(vec2(rect.width(), CONTROLS_HEIGHT), |ui| self.controls(ui, rect.width()));
        let pressed_at =
            ui.input(|input| input.pointer.press_origin().filter(|_| input.pointer.any_pressed()));
        if let Some(place) = pressed_at.filter(|&place| !controls.response.rect.contains(place)) {
            self.set_playing(rect.contains(place) && response.contains_pointer());
        }
        self.set_playing(self.is_playing && !widgets::is_covered(ui));
        pane.set_focus(self.is_playing);

        let pixels = rect * ui.pixels_per_point();
        let size = (pixels.width().round() as u32, pixels.height().round() as u32);
        if let Some(canvas) = pane.update((pixels.left() as i32, pixels.top() as i32), size) {
            self.picture = Some(ui.ctx().load_texture(
                "game",
                image_of(canvas),
                egui::TextureOptions::NEAREST,
            ));
        }
        if let Some(due) = pane.next_update() {
            ui.ctx().request_repaint_after(due.saturating_duration_since(Instant::now()));
        }
        ui.painter().rect_filled(rect, 0, Color32::BLACK);
        if let Some(picture) = self.picture.as_ref().filter(|_| self.cartridge.is_some()) {
            egui::Image::new(picture).paint_at(ui, rect);
        }
        widgets::outline(ui.painter(), rect, DOT, if self.is_playing { EMBER } else { EDGE });
        self.banner(ui, rect, response.hovered());
    }

    /// A line over the foot of the picture, when it is not simply the game as it stands.
    fn banner(&self, ui: &Ui, picture: Rect, is_hovered: bool) {
        let status = self.game.status();
        let (text, colour) = match status.progress {
            Some(share) => (format!("Catching up: {:.0}%", 100.0 * share), GOLD),
            None if self.build_error.is_some() && self.cartridge.is_some() => {
                ("This is the last good build".into(), FLAME)
            }
            None if self.build_error.is_some() => ("It does not build yet".into(), FLAME),
            None if self.cartridge.is_none() => ("Building…".into(), ASH),
            None if status.ending.is_some() => ("The game has stopped".into(), FLAME),
            None if !self.is_playing && (is_hovered || status.frames <= FIRST_SHOWN) => {
                ("Click or press F5 to play".into(), PAPER)
            }
            None => return,
        };
        let strip = picture.with_min_y(picture.bottom() - ROW);
        ui.painter().rect_filled(strip, 0, NIGHT.gamma_multiply(0.8));
        ui.painter().text(strip.center(), Align2::CENTER_CENTER, text, BODY, colour);
    }

    fn controls(&mut self, ui: &mut Ui, width: f32) {
        let (moment, frames, load) = {
            let status = self.game.status();
            (status.moment, status.frames, status.load)
        };
        ui.set_width(width);
        let (response, dragged) = bar(ui, width, 0.0, moment as f32 / frames.max(1) as f32, EMBER);
        response.tip(
            "Drag to go back through the play so far.\nPlaying on from there replaces the rest.",
        );
        let mut wanted = dragged.map(|share| (share * frames as f32).round().max(1.0) as u64);
        ui.horizontal(|ui| {
            let (icon, tip) = if self.is_playing {
                (Icon::PAUSE, "Pause (F5 or Esc)")
            } else {
                (Icon::PLAY, "Play (F5)")
            };
            if toggle(ui, Some(icon), "", self.is_playing).tip(tip).clicked() {
                self.set_playing(!self.is_playing);
            }
            if icon_button(
                ui,
                Icon::RESTART,
                "Start again (Ctrl+R)\nWith Shift, on an empty memory card",
            ) {
                self.restart(ui.ctx());
            }
            for (icon, tip, step) in
                [(Icon::BACK, "A frame back", -1), (Icon::FORWARD, "A frame on", 1)]
            {
                wanted = icon_button(ui, icon, tip)
                    .then(|| moment.saturating_add_signed(step))
                    .or(wanted);
            }
            switch(ui, Icon::FIT, &mut self.is_large, "Make the game large (F6)");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| match self.is_playing {
                true => caption(
                    ui,
                    format!(
                        "{:3.0}% busy · {}",
                        100.0 * load,
                        clock(moment).split('.').next().unwrap_or("")
                    ),
                ),
                false => caption(ui, format!("{} / {}", clock(moment), clock(frames)))
                    .tip(&format!("Frame {moment}")),
            });
        });
        if let Some(frame) = wanted {
            self.set_playing(false);
            (frame != moment).then(|| self.game.order(Order::Seek(frame)));
        }
    }

    /// What the build and the game have said. Gives a line that was clicked.
    pub fn log(&self, ui: &mut Ui) -> Option<String> {
        let (status, mut clicked) = (self.game.status(), None);
        let area = ScrollArea::vertical().id_salt(("log", self.build_error.is_some()));
        area.auto_shrink(false).stick_to_bottom(self.build_error.is_none()).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let mut say = |text: &str, colour| {
                for line in text.lines() {
                    let label = egui::Label::new(RichText::new(line).font(SMALL).color(colour));
                    clicked = ui
                        .add(label.sense(Sense::CLICK))
                        .clicked()
                        .then(|| line.to_owned())
                        .or(clicked.take());
                }
            };
            // An excerpt of source would not fit, and the code editor shows it.
            let is_excerpt = |line: &&str| {
                line.trim_start_matches(|it: char| it == ' ' || it.is_ascii_digit())
                    .starts_with('|')
            };
            let brief =
                |text: &str| Vec::from_iter(text.lines().filter(|it| !is_excerpt(it))).join("\n");
            if let Some(error) = &self.build_error {
                return say(&brief(error), FLAME);
            }
            self.warnings.iter().for_each(|warning| say(&brief(warning), GOLD));
            status.log.iter().for_each(|(_, line)| say(line, PAPER));
            status.ending.iter().for_each(|ending| say(ending, FLAME));
            if self.warnings.is_empty() && status.log.is_empty() && status.ending.is_none() {
                say("What the game prints will be here.", DIM);
            }
        });
        clicked
    }
}
