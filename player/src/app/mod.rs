//! The app's logic: it takes [`Event`]s and says what the window should show. It knows no window
//! system, so it is tested without one.

mod actions;
mod gamepads;
mod mouse;
mod presses;
mod reports;
#[cfg(test)]
mod tests;
mod typing;

use std::path::PathBuf;
use std::sync::Arc;

use brasa_hostcalls::{FrameInput, Pointer};
use brasa_machine::wording::grouped;

use crate::Time;
use crate::engine::{Asks, Command, FAST_SPEED, Motion, Remote, Source};
use crate::event::{Event, Mailbox, Modifiers};
use crate::input::{Devices, Pads, Press, Role, Shortcut};
use crate::library::Library;
use crate::settings::{Scaling, Settings, SettingsFile};
use crate::storage::Storage;
use crate::ui::{self, Action, Canvas, Composer, Hud, Model, Nav, Rect, SCREEN, Screen};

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
    /// The same in a web page, which cannot be closed.
    Page(Source),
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
    repeat: Option<(Press, Nav, Time)>,
    stop_listening: Option<Time>,
    /// A dialog that has just appeared ignores the player until then.
    deaf_until: Option<Time>,
}

/// The state of the window.
pub struct App {
    purpose: Purpose,
    engine: Remote,
    mailbox: Mailbox,
    settings_file: SettingsFile,
    model: Model,
    /// The last is on show. With none, the game is.
    screens: Vec<Box<dyn Screen>>,
    /// Whether the pause menu was opened after the player last asked for another game or moment.
    is_menu_new: bool,
    hud: Hud,
    composer: Composer,
    run: Run,
    motion: Motion,
    asks: Asks,
    devices: Devices,
    pads: Pads,
    /// When a gamepad last had a button pressed.
    pad_used: Option<Time>,
    modifiers: Modifiers,
    /// Whether the player has put the console's keyboard away, while the game still asks for text.
    is_keyboard_away: bool,
    /// What is held and counts for the game. Presses made in a menu never get here.
    held: Vec<Press>,
    mouse: (i32, i32),
    /// The left, right and middle buttons.
    clicks: [bool; 3],
    /// What the wheel has turned, short of a notch.
    wheel: f32,
    /// The pointer is out of the way of a player who is not using it.
    is_mouse_idle: bool,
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
    /// Text, through the input method too.
    pub text: bool,
    /// No screensaver, as the system does not count a gamepad as activity.
    pub awake: bool,
    pub rumbles: Vec<Rumble>,
    pub quit: bool,
}

/// A shake for one gamepad, in place of any that it has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rumble {
    pub device: usize,
    /// From 0 to 1.
    pub strength: f32,
    pub length: std::time::Duration,
}

impl App {
    /// An app that has set about its `purpose`.
    pub fn new(
        purpose: Purpose,
        storage: Arc<dyn Storage>,
        library: Option<Box<dyn Library>>,
        engine: Remote,
        mailbox: Mailbox,
    ) -> Self {
        let (settings_file, problems) = SettingsFile::open(storage);
        problems.into_iter().for_each(|problem| mailbox.warn(problem));
        let model = Model {
            settings: settings_file.settings().clone(),
            library,
            can_quit: !matches!(purpose, Purpose::Page(_)),
            picture: Canvas::black(SCREEN.w, SCREEN.h),
            ..Model::default()
        };
        let mut app = Self {
            purpose: purpose.clone(),
            engine,
            mailbox,
            settings_file,
            model,
            screens: Vec::new(),
            is_menu_new: false,
            hud: Hud::default(),
            composer: Composer::default(),
            run: Run::Running,
            motion: Motion::Still,
            asks: Asks::default(),
            devices: Devices::default(),
            pads: Pads::default(),
            pad_used: None,
            modifiers: Modifiers::default(),
            is_keyboard_away: false,
            held: Vec::new(),
            mouse: (0, 0),
            clicks: [false; 3],
            is_mouse_idle: false,
            wheel: 0.0,
            window: Rect::default(),
            is_hidden: false,
            has_focus: true,
            is_choosing: false,
            timers: Timers::default(),
            wants: Wants::default(),
        };
        match purpose {
            Purpose::Library => app.show_library(),
            Purpose::Play(source)
            | Purpose::Watch(source)
            | Purpose::Exported(source)
            | Purpose::Page(source) => app.engine.send(Command::Open(source)),
            Purpose::Debugger(title) => app.model.game = Some(title),
        }
        app
    }

    /// Where other threads send events.
    pub fn mailbox(&self) -> &Mailbox {
        &self.mailbox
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
            Some(title) if matches!(self.purpose, Purpose::Exported(_) | Purpose::Page(_)) => title,
            Some(title) => format!("{title} - Brasa"),
        }
    }

    /// Whether the window should cover the display.
    pub fn is_fullscreen(&self) -> bool {
        self.model.settings.fullscreen
    }

    /// Answers one event.
    pub fn handle(&mut self, event: Event, now: Time) {
        // The mouse alone would redraw hundreds of times a second.
        self.wants.redraw |= !matches!(event, Event::PointerAt(..) | Event::Pad(..));
        match event {
            Event::KeyDown { key, label } => self.press_key(key, label, now),
            Event::KeyUp(key) => self.release(Press { control: key, pad: None }),
            Event::Modifiers(modifiers) => self.modifiers = modifiers,
            Event::Text(text) => self.type_text(&text),
            Event::Pad(device, event) => self.follow_device(device, event, now),
            Event::ScreenButton(control, true) => self.press(Press { control, pad: Some(0) }, now),
            Event::ScreenButton(control, false) => self.release(Press { control, pad: Some(0) }),
            Event::Touched => self.model.by_pad = true,
            Event::PointerAt(x, y) => self.point_at((x, y)),
            Event::Click(button, down) => self.click(button, down, now),
            Event::Wheel(notches) => self.scroll(notches, now),
            Event::Focus(has_focus) => {
                self.has_focus = has_focus;
                if !has_focus {
                    self.let_go();
                    self.modifiers = Modifiers::default();
                }
            }
            Event::Hidden(is_hidden) => self.is_hidden = is_hidden,
            Event::Resized(w, h) => self.window = ui::rect(0, 0, w as i32, h as i32),
            Event::Fullscreen(fullscreen) => {
                self.act(
                    Action::Apply(Settings { fullscreen, ..self.model.settings.clone() }),
                    now,
                );
            }
            Event::Dragging(is_over) => {
                self.hud.is_drop_target = is_over && self.model.library.is_some()
            }
            Event::Dropped(path) => self.open(Some(path), now),
            Event::Chosen(path) => {
                self.is_choosing = false;
                self.open(path, now);
            }
            Event::NoDialog => {
                self.is_choosing = false;
                self.act(Action::Browse, now);
            }
            Event::Listed(entry) => {
                let place = self.model.games.iter_mut().find(|old| old.source == entry.source);
                if let Some(place) = place {
                    *place = entry;
                }
            }
            Event::Engine(report) => self.follow(report, now),
            Event::Notice(text) => self.hud.toast(text, false, now),
            Event::Warning(text) => self.hud.toast(text, true, now),
        }
        self.follow_asks();
        self.steer_engine();
    }

    /// Takes the newest picture, and does what was waiting for `now`.
    pub fn update(&mut self, now: Time) {
        if let Some(view) = self.engine.view() {
            self.model.picture = Canvas::of_picture(&view.picture);
            (self.model.frame, self.model.meters) = (view.frame, view.meters);
            self.asks = view.asks;
            self.wants.redraw = true;
        }
        if self.next_update().is_some_and(|due| due <= now) {
            self.hud.expire(now);
            self.run_timers(now);
            self.wants.redraw = true;
        }
        self.follow_asks();
        self.steer_engine();
        self.wants.awake = self.is_played_by_pad(now);
        self.hud.badge = self.badge();
    }

    /// When [`Self::update`] next has something to do, if no event comes first.
    pub fn next_update(&self) -> Option<Time> {
        let repeat = self.timers.repeat.map(|(.., at)| at);
        [self.hud.next_change(), repeat, self.timers.stop_listening].into_iter().flatten().min()
    }

    /// The picture and its place, if the window shows nothing else.
    pub fn bare_picture(&self) -> Option<(&Canvas, Rect)> {
        let is_bare = self.is_playing() && self.hud.is_blank();
        is_bare.then(|| (&self.model.picture, self.picture_area()))
    }

    /// Whether every pixel of the picture is enlarged by the same whole number.
    pub fn is_scaled_wholly(&self) -> bool {
        self.model.settings.scaling == Scaling::Whole
            && self.window.w >= SCREEN.w
            && self.window.h >= SCREEN.h
    }

    fn picture_area(&self) -> Rect {
        Composer::picture_area(self.window, &self.model, &self.hud)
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

    /// Whether the game is on show, with no menu over it.
    pub fn is_playing(&self) -> bool {
        self.model.game.is_some() && self.screens.is_empty()
    }

    fn is_held(&self, shortcut: Shortcut) -> bool {
        let controls = self.model.settings.bindings.controls(Role::Shortcut(shortcut));
        self.held
            .iter()
            .any(|&press| controls.contains(&press.control) && self.is_for_console(press))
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

    /// What the game sees held.
    fn input(&self) -> FrameInput {
        let (x, y) = self.picture_area().locate(self.mouse, SCREEN.w, SCREEN.h);
        let (x, y) = (x.clamp(0, SCREEN.w - 1) as i16, y.clamp(0, SCREEN.h - 1) as i16);
        let [down, right, middle] = self.clicks;
        let for_pads = self.held.iter().copied().filter(|&press| self.is_for_pads(press));
        let mut input = FrameInput::default();
        input.pads = self.model.settings.bindings.held(&for_pads.collect::<Vec<_>>());
        if self.has_focus && self.hud.keyboard.is_none() {
            input.sticks = self.pads.sticks(self.model.settings.dead_zone);
        }
        (input.pointer, input.right_button, input.middle_button) =
            (Pointer { x, y, down }, right, middle);
        input.keys = self.held.iter().filter_map(|press| press.control.key()).collect();
        self.asks.reads.only(input)
    }

    /// Sends the game what is held, with a turn of the wheel or some text that `add` puts in.
    fn send_once(&self, add: impl FnOnce(&mut FrameInput)) {
        let mut input = self.input();
        add(&mut input);
        self.engine.controls().latch.push(input);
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

    fn warn(&mut self, text: impl ToString, now: Time) {
        let text = text.to_string();
        self.mailbox.log(&text);
        self.hud.toast(text, true, now);
    }
}
