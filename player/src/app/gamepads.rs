//! Gamepads as they come and go, are set up, are played and shake.

use std::time::Duration;

use super::{App, Rumble};
use crate::Time;
use crate::engine::Motion;
use crate::input::{DeviceEvent, PadChange, PadEvent};
use crate::ui::Action;

/// The screensaver stays off for this long after a press on a gamepad.
const AWAKE_TIME: Duration = Duration::from_secs(300);

impl App {
    pub(super) fn follow_device(&mut self, device: usize, event: DeviceEvent, now: Time) {
        let is_setting_up = self.model.setup.is_some();
        if let (Some(setup), DeviceEvent::Moved(wire, value)) = (&mut self.model.setup, &event)
            && self.has_focus
        {
            setup.follow(&self.devices, device, *wire, *value);
            let info = setup.device.and_then(|device| self.devices.info(device));
            self.model.setup_name = info.map(|info| info.name.clone()).unwrap_or_default();
            self.wants.redraw = true;
            self.finish_setup(now);
        }
        for event in self.devices.apply(device, event, &self.model.settings.layouts) {
            self.follow_pad(device, event, is_setting_up, now);
        }
    }

    /// Stores the layout, once every button has been asked for.
    pub(super) fn finish_setup(&mut self, now: Time) {
        let Some(setup) = self.model.setup.take_if(|setup| setup.step().is_none()) else { return };
        self.act(Action::Pop, now);
        let info = setup.device.and_then(|device| self.devices.info(device)).cloned();
        if let Some((info, layout)) = info.zip(setup.layout()) {
            let mut settings = self.model.settings.clone();
            settings.layouts.insert(info.id, layout);
            self.hud.toast(format!("{} is set up", info.name), false, now);
            self.act(Action::Apply(settings), now);
        }
    }

    fn follow_pad(&mut self, device: usize, event: PadEvent, is_setting_up: bool, now: Time) {
        for change in self.pads.apply(device, event, self.model.settings.dead_zone) {
            self.wants.redraw = true;
            match change {
                // Gamepads report to every program, whichever the player is using.
                PadChange::Down(press) if self.has_focus && !is_setting_up => {
                    self.pad_used = Some(now);
                    self.press(press, now);
                }
                PadChange::Down(_) => {}
                PadChange::Up(press) => self.release(press),
                PadChange::Joined(_) if is_setting_up => {}
                PadChange::Joined(player) => self.welcome(device, player, now),
                PadChange::Left(player) => {
                    let text = format!("Player {}'s gamepad was unplugged", player + 1);
                    self.hud.toast(text, true, now);
                }
            }
        }
    }

    fn welcome(&mut self, device: usize, player: usize, now: Time) {
        self.hud.toast(format!("This gamepad is player {}", player + 1), false, now);
        let layouts = &self.model.settings.layouts;
        if let Some(info) = self.devices.info(device)
            && info.is_guessed
            && !layouts.contains_key(&info.id)
        {
            let advice =
                "If they are wrong, choose Controls, Gamepads, Set up a gamepad in the menu";
            let text = format!("The buttons of {} are a guess. {advice}", info.name);
            self.warn(text, now);
        }
    }

    pub(super) fn rumble(&mut self, rumble: brasa_hostcalls::Rumble) {
        if let Some(device) = self.pads.device_of(rumble.pad).filter(|_| self.has_focus) {
            let length = Duration::try_from_secs_f64(rumble.seconds.into()).unwrap_or_default();
            self.wants.rumbles.push(Rumble { device, strength: rumble.strength, length });
        }
    }

    pub(super) fn is_played_by_pad(&self, now: Time) -> bool {
        self.motion != Motion::Still && self.pad_used.is_some_and(|then| now < then + AWAKE_TIME)
    }
}
