//! The app's logic: it takes [`Event`]s and says what the window should show. It knows no window
//! system, so it is tested without one.

mod actions;
mod presses;
mod reports;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::time::Instant;

use brasa_hostcalls::{Input, Pointer};

use super::engine::{Command, FAST_SPEED, Motion, Remote, Source};
use super::event::{Event, Mailbox};
use super::input::{Pads, Press, Role, Shortcut};
use super::settings::{Scaling, SettingsFile};
use super::shelf::Recent;
use super::sound::Tap;
use super::ui::{self, Action, Canvas, Composer, Hud, Model, Nav, Rect, SCREEN, Screen};
use crate::store::Store;
use crate::wording::grouped;

/// Why the window was opened.
#[derive(Clone, PartialEq)]
pub enum Purpose {
    Library,
    /// For this cartridge; a game that quits then closes the window.
    Play(Source),
    /// For a cartridge that is being written; the window outlasts whatever it does.
    Watch(Source),
    /// For this one game, with no library.
    Exported(Source),
    /// For a game of this title that the debugger runs. There are no menus.
    Debugger(String),
}

/// How the game stands, apart from menus.
#[derive(Clone, Copy, Default, PartialEq)]
enum Run {
    #[default]
    Running,
    Frozen,
    /// Its program ran to the end; the last picture stays.
    Ended,
    /// It trapped, and a dialog says so.
    Faulted,
    Stopped,
}

/// Something that the app waits to do.
#[derive(Default)]
struct Timers {
    /// A direction held in a menu, and when it next repeats.
    repeat: Option<(Press, Nav, Instant)>,
    stop_listening: Option<Instant>,
    /// A dialog that has just appeared ignores the player until then.
    deaf_until: Option<Instant>,
}

/// The state of the window.
pub struct App {
    purpose: Purpose,
    engine: Remote,
    mailbox: Mailbox,
    settings_file: SettingsFile,
    recent: Recent,
    model: Model,
    /// The last is on show. With none, the game is.
    screens: Vec<Box<dyn Screen>>,
    hud: Hud,
    composer: Composer,
    run: Run,
    motion: Motion,
    pads: Pads,
    /// What is held and counts for the game. Presses made in a menu never get here.
    held: Vec<Press>,
    mouse: (i32, i32),
    is_clicking: bool,
    wheel: f32,
    window: Rect,
    is_hidden: bool,
    has_focus: bool,
    is_choosing: bool,
    timers: Timers,
    /// What the app wants of the window system.
    pub wants: Wants,
}

/// Requests to the window system.
#[derive(Default)]
pub struct Wants {
    pub redraw: bool,
    /// The system's Open dialog, starting in this folder.
    pub dialog: Option<PathBuf>,
    pub no_cursor: bool,
    pub quit: bool,
}

impl App {
    /// An app that has set about its `purpose`.
    pub fn new(purpose: Purpose, store: &Store, engine: Remote, mailbox: Mailbox) -> Self {
        let (settings_file, problems) = SettingsFile::open(store.config_dir());
        let model = Model {
            settings: settings_file.settings().clone(),
            has_library: !matches!(purpose, Purpose::Exported(_) | Purpose::Debugger(_)),
            picture: Canvas::black(SCREEN.w, SCREEN.h),
            ..Model::default()
        };
        let mut app = Self {
            purpose: purpose.clone(),
            engine,
            mailbox,
            settings_file,
            recent: Recent::at(store.data_dir()),
            model,
            screens: Vec::new(),
            hud: Hud::default(),
            composer: Composer::default(),
            run: Run::Running,
            motion: Motion::Still,
            pads: Pads::default(),
            held: Vec::new(),
            mouse: (0, 0),
            is_clicking: false,
            wheel: 0.0,
            window: Rect::default(),
            is_hidden: false,
            has_focus: true,
            is_choosing: false,
            timers: Timers::default(),
            wants: Wants::default(),
        };
        problems.into_iter().for_each(|problem| app.warn(problem, Instant::now()));
        match purpose {
            Purpose::Library => app.show_library(),
            Purpose::Play(source) | Purpose::Watch(source) | Purpose::Exported(source) => {
                app.engine.send(Command::Open(source))
            }
            Purpose::Debugger(title) => app.model.game = Some(title),
        }
        app
    }

    /// Where other threads send events, and where a sound device attaches.
    pub fn connections(&self) -> (Mailbox, Tap) {
        (self.mailbox.clone(), self.engine.sound.clone())
    }

    /// The window's title.
    pub fn title(&self) -> String {
        let is_legible = |c: &char| !c.is_control();
        let game = self
            .model
            .game
            .as_ref()
            .map(|title| title.chars().filter(is_legible).take(200).collect());
        match game {
            None => "Brasa".to_owned(),
            Some(title) if matches!(self.purpose, Purpose::Exported(_)) => title,
            Some(title) => format!("{title} - Brasa"),
        }
    }

    /// Whether the window should cover the display.
    pub fn is_fullscreen(&self) -> bool {
        self.model.settings.fullscreen
    }

    /// Answers one event.
    pub fn handle(&mut self, event: Event, now: Instant) {
        // The mouse alone would redraw hundreds of times a second.
        self.wants.redraw |= !matches!(event, Event::PointerAt(..) | Event::Pad(..));
        match event {
            Event::KeyDown { key, label } => {
                self.model.key_labels.extend(label.map(|label| (key, label)));
                self.press(Press { control: key, pad: None }, now);
            }
            Event::KeyUp(key) => self.release(Press { control: key, pad: None }),
            Event::Pad(device, event) => self.follow_pad(device, event, now),
            Event::PointerAt(x, y) => self.point_at((x, y)),
            Event::Click(down) => self.click(down, now),
            Event::Wheel(notches) => self.scroll(notches, now),
            Event::Focus(has_focus) => {
                self.has_focus = has_focus;
                if !has_focus {
                    self.let_go();
                }
            }
            Event::Hidden(is_hidden) => self.is_hidden = is_hidden,
            Event::Resized(w, h) => self.window = ui::rect(0, 0, w as i32, h as i32),
            Event::Dragging(is_over) => self.hud.is_drop_target = is_over && self.model.has_library,
            Event::Dropped(path) => self.open(Some(path), now),
            Event::Chosen(path) => {
                self.is_choosing = false;
                self.open(path, now);
            }
            Event::NoDialog => {
                self.is_choosing = false;
                self.act(Action::Browse, now);
            }
            Event::Shelved(entry) => {
                let place = self.model.shelf.iter_mut().find(|old| old.source == entry.source);
                if let Some(place) = place {
                    *place = entry;
                }
            }
            Event::Engine(report) => self.follow(report, now),
            Event::Notice(text) => self.hud.toast(text, false, now),
            Event::Warning(text) => self.hud.toast(text, true, now),
        }
        self.steer_engine();
    }

    /// Takes the newest picture, and does what was waiting for `now`.
    pub fn update(&mut self, now: Instant) {
        if let Some(view) = self.engine.view() {
            self.model.picture = Canvas::of_picture(&view.picture);
            (self.model.frame, self.model.meters) = (view.frame, view.meters);
            self.wants.redraw = true;
        }
        if self.next_update().is_some_and(|due| due <= now) {
            self.hud.expire(now);
            self.run_timers(now);
            self.wants.redraw = true;
        }
        self.steer_engine();
        self.hud.badge = self.badge();
    }

    /// When [`Self::update`] next has something to do, if no event comes first.
    pub fn next_update(&self) -> Option<Instant> {
        let repeat = self.timers.repeat.map(|(.., at)| at);
        [self.hud.next_change(), repeat, self.timers.stop_listening].into_iter().flatten().min()
    }

    /// The picture, if the window shows nothing but that, enlarged by a whole number.
    pub fn bare_picture(&self) -> Option<&Canvas> {
        let is_bare = self.is_playing() && self.hud.is_blank();
        let is_whole = self.model.settings.scaling == Scaling::Whole
            && self.window.w >= SCREEN.w
            && self.window.h >= SCREEN.h;
        (is_bare && is_whole).then_some(&self.model.picture)
    }

    /// The whole window, pixel for pixel.
    pub fn draw(&mut self) -> &Canvas {
        self.composer.draw(
            self.window,
            &self.model,
            self.screens.last().map(Box::as_ref),
            &self.hud,
        )
    }

    /// Whether there is any window to be seen.
    pub fn is_visible(&self) -> bool {
        !self.is_hidden && self.window.w > 0 && self.window.h > 0
    }

    fn is_playing(&self) -> bool {
        self.model.game.is_some() && self.screens.is_empty()
    }

    fn is_held(&self, shortcut: Shortcut) -> bool {
        let controls = self.model.settings.bindings.controls(Role::Shortcut(shortcut));
        self.held.iter().any(|press| controls.contains(&press.control))
    }

    fn wanted_motion(&self) -> Motion {
        match self.run {
            _ if !self.is_playing() || !self.is_visible() || self.is_choosing => Motion::Still,
            _ if matches!(self.purpose, Purpose::Debugger(_)) => Motion::Normal,
            _ if self.is_held(Shortcut::Rewind) => Motion::Backward,
            Run::Frozen => Motion::Still,
            _ if self.is_held(Shortcut::FastForward) => Motion::Fast,
            _ => Motion::Normal,
        }
    }

    /// Tells the engine what is held and how time should pass.
    fn steer_engine(&mut self) {
        let (motion, input) = (self.wanted_motion(), self.input());
        let mut controls = self.engine.controls();
        controls.volume = self.model.settings.volume;
        controls.latch.push(input);
        if motion == self.motion {
            return;
        }
        if self.motion == Motion::Backward || !self.screens.is_empty() {
            controls.latch.skip_to_now();
        }
        controls.motion = motion;
        drop(controls);
        self.motion = motion;
        self.engine.send(Command::Look);
    }

    fn input(&self) -> Input {
        let area = Composer::picture_area(self.window, &self.model, &self.hud);
        let (x, y) = area.locate(self.mouse, SCREEN.w, SCREEN.h);
        let (x, y) = (x.clamp(0, SCREEN.w - 1) as i16, y.clamp(0, SCREEN.h - 1) as i16);
        let pointer = Pointer { x, y, down: self.is_clicking };
        Input { pads: self.model.settings.bindings.held(&self.held), pointer }
    }

    fn badge(&self) -> Option<String> {
        let frame = self.model.frame;
        Some(match (self.motion, self.run) {
            (Motion::Backward, _) => format!("◀◀ {}", ui::clock(frame)),
            (Motion::Fast, _) => format!("▶▶ ×{FAST_SPEED}"),
            (_, Run::Frozen) => match self.model.label_for(Role::Shortcut(Shortcut::Freeze)) {
                Some(key) => format!("Frozen at frame {}; {key} thaws", grouped(frame)),
                None => format!("Frozen at frame {}; resume from the menu", grouped(frame)),
            },
            (_, Run::Ended) => "The program has ended".to_owned(),
            (_, Run::Stopped) => "Stopped in the debugger".to_owned(),
            (_, Run::Running | Run::Faulted) => return None,
        })
    }

    fn warn(&mut self, text: impl ToString, now: Instant) {
        let text = text.to_string();
        crate::terminal::notice(&text);
        self.hud.toast(text, true, now);
    }
}
