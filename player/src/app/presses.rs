//! Sends each press where it belongs: to the game, a menu, a shortcut or a new binding.

use std::time::Duration;

use crate::Time;

use brasa_hostcalls::Button;

use super::{App, Purpose, Run};
use crate::engine::{CaptureKind, Command};
use crate::event::Modifiers;
use crate::input::{Control, Press, Role, Shortcut};
use crate::settings::Settings;
use crate::ui::{Action, Menu, Nav};

const FIRST_REPEAT: Duration = Duration::from_millis(400);
const NEXT_REPEAT: Duration = Duration::from_millis(90);

impl App {
    /// Takes the window's own commands first: Alt+Enter for fullscreen, and Ctrl+Q to quit.
    pub(super) fn press_key(&mut self, key: Control, label: Option<char>, now: Time) {
        // Keys of other scripts carry a Latin letter too, which the settings file goes by.
        let label = label.filter(|&c| c.is_alphabetic() && c <= 'ÿ' && c != 'ß');
        self.model.key_labels.extend(label.map(|label| (key, label)));
        let Modifiers { command, alt } = self.free_modifiers();
        let is_q = label.map_or(key.name() == "Q", |label| label.eq_ignore_ascii_case(&'q'));
        match (command, alt) {
            (false, true) if matches!(key.name(), "Enter" | "NumpadEnter") => {
                self.take_shortcut(Shortcut::Fullscreen, now);
            }
            (true, false) if is_q && self.model.can_quit => self.wants.quit = true,
            // The rest belong to the system, unless the game has a use for Ctrl and Alt.
            (true, _) | (_, true) if !self.asks.reads.keys && !is_modifier(key) => {}
            _ => self.press(Press { control: key, pad: None }, now),
        }
    }

    /// The modifiers that are down, less any that the player has made a button of.
    fn free_modifiers(&self) -> Modifiers {
        let bindings = &self.model.settings.bindings;
        let is_bound = |start: &str| {
            let mut held = self.held.iter().map(|press| press.control);
            held.any(|key| key.name().starts_with(start) && bindings.roles(key).next().is_some())
        };
        let Modifiers { command, alt } = self.modifiers;
        Modifiers { command: command && !is_bound("Control"), alt: alt && !is_bound("Alt") }
    }

    pub(super) fn press(&mut self, press: Press, now: Time) {
        self.model.by_pad = press.pad.is_some();
        self.is_mouse_idle = self.is_playing() && !self.asks.reads.mouse_buttons;
        if let Some(role) = self.model.listening {
            return self.bind(role, press.control, now);
        }
        if self.run == Run::Faulted && self.shortcuts(press.control).contains(&Shortcut::Rewind) {
            self.screens.clear();
        }
        if self.is_playing() {
            self.held.retain(|&other| other != press);
            self.held.push(press);
            if press.control.name() == "Escape" || self.holds_start_and_select(press.pad) {
                return self.take_shortcut(Shortcut::Menu, now);
            }
            if self.press_on_keyboard(press, now) || !self.is_for_console(press) {
                return;
            }
        } else if let Some(nav) = self.nav(press.control) {
            return self.navigate_by(press, nav, now);
        }
        self.shortcuts(press.control)
            .into_iter()
            .for_each(|shortcut| self.take_shortcut(shortcut, now));
    }

    pub(super) fn release(&mut self, press: Press) {
        self.held.retain(|&other| other != press);
        self.timers.repeat.take_if(|(repeating, ..)| *repeating == press);
    }

    /// Releases everything, for when the releases themselves will go elsewhere.
    pub(super) fn let_go(&mut self) {
        self.held.clear();
        (self.clicks, self.timers.repeat) = ([false; 3], None);
    }

    pub(super) fn run_timers(&mut self, now: Time) {
        if self.timers.stop_listening.take_if(|at| *at <= now).is_some() {
            self.model.listening = None;
        }
        if let Some((press, nav, _)) = self.timers.repeat.take_if(|(.., at)| *at <= now) {
            self.timers.repeat = Some((press, nav, now + NEXT_REPEAT));
            self.navigate(nav, now);
        }
    }

    /// Makes a move, which repeats while `press` is held if it is a direction.
    pub(super) fn navigate_by(&mut self, press: Press, nav: Nav, now: Time) {
        let repeats = !matches!(nav, Nav::Accept | Nav::Back);
        self.timers.repeat = repeats.then_some((press, nav, now + FIRST_REPEAT));
        self.navigate(nav, now);
    }

    pub(super) fn navigate(&mut self, nav: Nav, now: Time) {
        self.hud.keyboard.iter_mut().for_each(|keyboard| keyboard.steer(nav));
        if nav == Nav::Accept && self.timers.deaf_until.is_some_and(|until| now < until) {
            return;
        }
        if let Some(action) =
            self.screens.last_mut().and_then(|screen| screen.steer(nav, &self.model))
        {
            self.act(action, now);
        }
    }

    /// The usual controls work in menus however the game's are bound, so nobody is locked out.
    pub(super) fn nav(&self, control: Control) -> Option<Nav> {
        let as_bound = self.model.settings.bindings.roles(control).find_map(|role| match role {
            Role::Keyboard { button, .. } => Some(button),
            _ => None,
        });
        let button = match control.name() {
            "Up" | "PadUp" => Button::Up,
            "Down" | "PadDown" => Button::Down,
            "Left" | "PadLeft" => Button::Left,
            "Right" | "PadRight" => Button::Right,
            "Enter" | "NumpadEnter" | "Space" | "PadSouth" | "PadStart" => Button::A,
            "Escape" | "PadEast" | "PadGuide" => Button::B,
            _ => as_bound?,
        };
        Some(match button {
            Button::Up => Nav::Up,
            Button::Down => Nav::Down,
            Button::Left => Nav::Left,
            Button::Right => Nav::Right,
            Button::A => Nav::Accept,
            Button::B => Nav::Back,
            _ => return None,
        })
    }

    fn holds_start_and_select(&self, pad: Option<usize>) -> bool {
        let holds =
            |name| self.held.iter().any(|press| press.pad == pad && press.control.name() == name);
        holds("PadStart") && holds("PadSelect")
    }

    fn bind(&mut self, role: Role, control: Control, now: Time) {
        let is_cancel = control.name() == "Escape";
        if is_cancel || role.accepts(control) {
            (self.model.listening, self.timers.stop_listening) = (None, None);
        }
        if !is_cancel && role.accepts(control) {
            let mut settings = self.model.settings.clone();
            settings.bindings.rebind(role, control);
            self.act(Action::Apply(settings), now);
        }
    }

    fn shortcuts(&self, control: Control) -> Vec<Shortcut> {
        let shortcut =
            |role| if let Role::Shortcut(shortcut) = role { Some(shortcut) } else { None };
        self.model.settings.bindings.roles(control).filter_map(shortcut).collect()
    }

    fn take_shortcut(&mut self, shortcut: Shortcut, now: Time) {
        let has_engine = self.model.game.is_some() && !matches!(self.purpose, Purpose::Debugger(_));
        let action = match shortcut {
            Shortcut::Fullscreen => {
                let settings = self.model.settings.clone();
                Action::Apply(Settings { fullscreen: !settings.fullscreen, ..settings })
            }
            _ if !has_engine => return,
            Shortcut::Restart => Action::Engine(Command::Restart),
            Shortcut::SaveState => Action::Engine(Command::SaveState(self.model.slot)),
            Shortcut::LoadState => Action::Engine(Command::LoadState(self.model.slot)),
            Shortcut::Screenshot => Action::Engine(Command::Capture(CaptureKind::Screenshot)),
            Shortcut::Gif => Action::Engine(Command::Capture(CaptureKind::Gif)),
            Shortcut::Replay => Action::Engine(Command::Capture(CaptureKind::Replay)),
            _ if !self.is_playing() => return,
            Shortcut::Menu => {
                self.is_menu_new = true;
                Action::Push(Box::new(Menu::pause(&self.model)))
            }
            Shortcut::Step => Action::Step,
            Shortcut::FastForward if self.run == Run::Frozen => Action::Step,
            Shortcut::Freeze if self.run == Run::Frozen => Action::Resume,
            Shortcut::Freeze if self.run == Run::Running => return self.run = Run::Frozen,
            Shortcut::Overlay => return self.hud.overlay ^= true,
            // The engine could miss a short press, and leave an ended game with nothing to say so.
            Shortcut::Rewind if matches!(self.run, Run::Ended | Run::Faulted) => {
                self.run = Run::Running;
                Action::Engine(Command::StepBack)
            }
            Shortcut::Freeze | Shortcut::Rewind | Shortcut::FastForward => return,
        };
        self.act(action, now);
    }
}

fn is_modifier(key: Control) -> bool {
    ["Control", "Alt"].iter().any(|start| key.name().starts_with(start))
}
