//! Gamepads: which is whose, and sticks as directions.

use brasa_hostcalls::{PADS, Stick};

use super::{Control, Press};

/// A stick counts for a direction within 67.5 degrees of it, which makes eight equal sectors.
const SECTOR: f32 = 0.383;
/// A direction lets go a little later than it takes hold, so that a trembling stick does not chatter.
const STICKINESS: f32 = 0.85;

/// An axis of a stick. Right and down are positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    LeftX,
    LeftY,
    RightX,
    RightY,
}

/// What a gamepad does, once its layout has named its buttons.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PadEvent {
    Button(Control, bool),
    /// From -1 to 1.
    Stick(Axis, f32),
    Unplugged,
}

/// What that means for the players.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PadChange {
    Joined(usize),
    Down(Press),
    Up(Press),
    Left(usize),
}

#[derive(Default)]
struct Pad {
    device: usize,
    buttons: Vec<Control>,
    axes: [f32; 4],
    leaning: Vec<Control>,
}

/// The gamepad of each player.
#[derive(Default)]
pub struct Pads([Option<Pad>; PADS]);

impl Pads {
    /// Follows one event of `device`. `dead_zone` is a percentage of the stick's reach.
    pub fn apply(&mut self, device: usize, event: PadEvent, dead_zone: u8) -> Vec<PadChange> {
        let mut changes = Vec::new();
        let known = self.0.iter().position(|pad| pad.as_ref().is_some_and(|p| p.device == device));
        let vacant = self.0.iter().position(Option::is_none).filter(|_| is_deliberate(event));
        let Some(player) = known.or(vacant) else { return changes };
        let pad = self.0[player].get_or_insert_with(|| {
            changes.push(PadChange::Joined(player));
            Pad { device, ..Pad::default() }
        });
        let before = pad.held();
        pad.apply(event, f32::from(dead_zone) / 100.0);
        let after = pad.held();
        let press = |&control| Press { control, pad: Some(player) };
        changes.extend(before.iter().filter(|c| !after.contains(c)).map(press).map(PadChange::Up));
        changes
            .extend(after.iter().filter(|c| !before.contains(c)).map(press).map(PadChange::Down));
        if matches!(event, PadEvent::Unplugged) {
            self.0[player] = None;
            changes.push(PadChange::Left(player));
        }
        changes
    }

    /// Each player's left and right stick, stretched to start from 0 at the dead zone's edge.
    pub fn sticks(&self, dead_zone: u8) -> [[Stick; 2]; PADS] {
        let dead_zone = f32::from(dead_zone) / 100.0;
        let stick = |x: f32, y: f32| {
            let reach = x.hypot(y).max(dead_zone);
            let scale = 127.0 * (reach.min(1.0) - dead_zone) / (1.0 - dead_zone) / reach;
            Stick { x: (x * scale).round() as i8, y: (y * scale).round() as i8 }
        };
        self.0.each_ref().map(|pad| {
            let [left_x, left_y, right_x, right_y] = pad.as_ref().map_or([0.0; 4], |pad| pad.axes);
            [stick(left_x, left_y), stick(right_x, right_y)]
        })
    }

    /// The device that `player` holds.
    pub fn device_of(&self, player: usize) -> Option<usize> {
        Some(self.0.get(player)?.as_ref()?.device)
    }
}

/// Only a button makes a device a player's. Motion sensors and some mice pose as gamepads whose
/// axes, the triggers among them, rest off centre.
fn is_deliberate(event: PadEvent) -> bool {
    matches!(event, PadEvent::Button(control, true) if !matches!(control.name(), "PadL2" | "PadR2"))
}

impl Pad {
    fn held(&self) -> Vec<Control> {
        let by_stick_alone = self.leaning.iter().filter(|c| !self.buttons.contains(c));
        self.buttons.iter().chain(by_stick_alone).copied().collect()
    }

    fn apply(&mut self, event: PadEvent, dead_zone: f32) {
        match event {
            PadEvent::Button(control, down) => {
                self.buttons.retain(|&other| other != control);
                self.buttons.extend(down.then_some(control));
            }
            PadEvent::Stick(axis, value) => {
                self.axes[axis as usize] = value;
                self.leaning = self.directions(dead_zone);
            }
            PadEvent::Unplugged => *self = Self::default(),
        }
    }

    fn directions(&self, dead_zone: f32) -> Vec<Control> {
        let [x, y, ..] = self.axes;
        let reach = x.hypot(y);
        let leans = |(name, along): (&str, f32)| {
            let control = Control::named(name)?;
            let ease = if self.leaning.contains(&control) { STICKINESS } else { 1.0 };
            (reach > dead_zone * ease && along > reach * SECTOR * ease).then_some(control)
        };
        [("PadUp", -y), ("PadDown", y), ("PadLeft", -x), ("PadRight", x)]
            .into_iter()
            .filter_map(leans)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::PadChange::*;
    use super::*;

    fn button(name: &str, down: bool) -> PadEvent {
        PadEvent::Button(Control::named(name).unwrap(), down)
    }

    fn on(player: usize, name: &str) -> Press {
        Press { control: Control::named(name).unwrap(), pad: Some(player) }
    }

    #[test]
    fn a_phantom_device_takes_no_slot_and_the_first_to_press_is_player_one() {
        let mut pads = Pads::default();
        for noise in
            [PadEvent::Stick(Axis::LeftY, -1.0), button("PadL2", true), button("PadSouth", false)]
        {
            assert_eq!(pads.apply(0, noise, 30), []);
        }
        let press = button("PadSouth", true);
        assert_eq!(pads.apply(7, press, 30), [Joined(0), Down(on(0, "PadSouth"))]);
        assert_eq!(pads.apply(3, press, 30), [Joined(1), Down(on(1, "PadSouth"))]);
    }

    #[test]
    fn unplugging_lets_go_of_everything_and_frees_only_that_slot() {
        let mut pads = Pads::default();
        let press = button("PadEast", true);
        (0..4).for_each(|device| drop(pads.apply(device, press, 30)));
        assert_eq!(pads.apply(4, press, 30), [], "a fifth pad waits");
        pads.apply(1, PadEvent::Stick(Axis::LeftX, -1.0), 30);
        let gone = [Up(on(1, "PadEast")), Up(on(1, "PadLeft")), Left(1)];
        assert_eq!(pads.apply(1, PadEvent::Unplugged, 30), gone);
        assert_eq!(pads.apply(2, button("PadEast", false), 30), [Up(on(2, "PadEast"))]);
        assert_eq!(pads.apply(4, press, 30), [Joined(1), Down(on(1, "PadEast"))]);
    }

    #[test]
    fn games_get_a_stick_from_the_edge_of_its_dead_zone_to_a_circle() {
        let mut pads = Pads::default();
        pads.apply(0, button("PadStart", true), 20);
        let mut lean = |x, y| {
            pads.apply(0, PadEvent::Stick(Axis::RightX, x), 20);
            pads.apply(0, PadEvent::Stick(Axis::RightY, y), 20);
            let Stick { x, y } = pads.sticks(20)[0][1];
            (x, y)
        };
        assert_eq!([lean(0.1, -0.1), lean(0.4, 0.0)], [(0, 0), (32, 0)]);
        assert_eq!([lean(0.0, -1.0), lean(1.0, 1.0)], [(0, -127), (90, 90)]);
    }

    #[test]
    fn a_stick_has_a_dead_zone_diagonals_and_no_chatter() {
        let mut pads = Pads::default();
        pads.apply(0, button("PadStart", true), 30);
        let mut lean = |axis, value| pads.apply(0, PadEvent::Stick(axis, value), 30);
        assert_eq!(lean(Axis::LeftX, 0.29), []);
        assert_eq!(lean(Axis::LeftX, 0.31), [Down(on(0, "PadRight"))]);
        assert_eq!(lean(Axis::LeftX, 0.29), []);
        assert_eq!(lean(Axis::LeftX, 0.7), []);
        assert_eq!(lean(Axis::LeftY, -0.2), []);
        assert_eq!(lean(Axis::LeftY, -0.7), [Down(on(0, "PadUp"))]);
        assert_eq!(lean(Axis::LeftX, 0.0), [Up(on(0, "PadRight"))]);
        assert_eq!(lean(Axis::LeftY, -0.1), [Up(on(0, "PadUp"))]);
    }
}
