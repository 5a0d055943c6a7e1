//! Sends each press where it belongs: to the game, a menu, a shortcut or a new binding.

use std::time::{Duration, Instant};

use brasa_hostcalls::Button;

use super::{App, Purpose, Run};
use crate::desktop::engine::{Command, Keepsake};
use crate::desktop::input::{Control, PadChange, PadEvent, Press, Role, Shortcut};
use crate::desktop::settings::Settings;
use crate::desktop::ui::{Action, Menu, Nav};

const FIRST_REPEAT: Duration = Duration::from_millis(400);
const NEXT_REPEAT: Duration = Duration::from_millis(90);

impl App {
    pub(super) fn follow_pad(&mut self, device: usize, event: PadEvent, now: Instant) {
        for change in self.pads.apply(device, event, self.model.settings.dead_zone) {
            self.wants.redraw = true;
            match change {
                // Gamepads report to every program, whichever the player is using.
                PadChange::Down(press) if self.has_focus => self.press(press, now),
                PadChange::Down(_) => {}
                PadChange::Up(press) => self.release(press),
                PadChange::Joined(player) => {
                    self.hud.toast(format!("This gamepad is player {}", player + 1), false, now);
                }
                PadChange::Left(player) => {
                    self.hud.toast(
                        format!("Player {}'s gamepad was unplugged", player + 1),
                        true,
                        now,
                    );
                }
            }
        }
    }

    pub(super) fn press(&mut self, press: Press, now: Instant) {
        self.model.by_pad = press.pad.is_some();
        self.wants.no_cursor = self.is_playing();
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
        } else if let Some(nav) = self.nav(press.control) {
            let repeats = !matches!(nav, Nav::Accept | Nav::Back);
            self.timers.repeat = repeats.then_some((press, nav, now + FIRST_REPEAT));
            return self.navigate(nav, now);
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
        (self.is_clicking, self.timers.repeat) = (false, None);
    }

    pub(super) fn point_at(&mut self, point: (i32, i32)) {
        let item_at = |point| self.composer.hit(point).and_then(|hit| hit.item);
        let (before, after) = (item_at(self.mouse), item_at(point));
        (self.mouse, self.wants.no_cursor) = (point, false);
        if let (Some(screen), Some(item), None) =
            (self.screens.last_mut(), after, self.model.listening)
            && before != after
        {
            screen.select(item);
            self.wants.redraw = true;
        }
    }

    pub(super) fn click(&mut self, down: bool, now: Instant) {
        self.is_clicking = down && self.is_playing();
        if !down || self.model.listening.take().is_some() {
            return;
        }
        if let (Some(screen), Some(hit)) = (self.screens.last_mut(), self.composer.hit(self.mouse))
        {
            self.model.by_pad = false;
            if let Some(item) = hit.item {
                screen.select(item);
            }
            self.navigate(hit.nav, now);
        }
    }

    pub(super) fn scroll(&mut self, notches: f32, now: Instant) {
        self.wheel += notches;
        let nav = if self.wheel > 0.0 { Nav::Up } else { Nav::Down };
        (0..self.wheel.abs().min(10.0) as u32).for_each(|_| self.navigate(nav, now));
        self.wheel = self.wheel.fract();
    }

    pub(super) fn run_timers(&mut self, now: Instant) {
        if self.timers.stop_listening.take_if(|at| *at <= now).is_some() {
            self.model.listening = None;
        }
        if let Some((press, nav, _)) = self.timers.repeat.take_if(|(.., at)| *at <= now) {
            self.timers.repeat = Some((press, nav, now + NEXT_REPEAT));
            self.navigate(nav, now);
        }
    }

    fn navigate(&mut self, nav: Nav, now: Instant) {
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
    fn nav(&self, control: Control) -> Option<Nav> {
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

    fn bind(&mut self, role: Role, control: Control, now: Instant) {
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

    fn take_shortcut(&mut self, shortcut: Shortcut, now: Instant) {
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
            Shortcut::Screenshot => Action::Engine(Command::Keep(Keepsake::Screenshot)),
            Shortcut::Gif => Action::Engine(Command::Keep(Keepsake::Gif)),
            Shortcut::Replay => Action::Engine(Command::Keep(Keepsake::Replay)),
            _ if !self.is_playing() => return,
            Shortcut::Menu => Action::Push(Box::new(Menu::pause(&self.model))),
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
