//! Which of a gamepad's numbered buttons and axes is which, in the notation of SDL's database.
//!
//! `a:b1,dpup:-a1,leftx:a0~,+rightx:h0.2` says that A is button 1, Up is the negative half of
//! axis 1, the left stick's x is axis 0 turned round, and the right stick leans right with the hat.

use std::collections::BTreeMap;
use std::fmt;

use super::{Axis, Control};

/// SDL's name for each button, and the settings file's.
const BUTTONS: [(&str, &str); 17] = [
    ("dpup", "PadUp"),
    ("dpdown", "PadDown"),
    ("dpleft", "PadLeft"),
    ("dpright", "PadRight"),
    ("a", "PadSouth"),
    ("b", "PadEast"),
    ("x", "PadWest"),
    ("y", "PadNorth"),
    ("leftshoulder", "PadL1"),
    ("rightshoulder", "PadR1"),
    ("lefttrigger", "PadL2"),
    ("righttrigger", "PadR2"),
    ("leftstick", "PadL3"),
    ("rightstick", "PadR3"),
    ("start", "PadStart"),
    ("back", "PadSelect"),
    ("guide", "PadGuide"),
];
pub(super) const AXES: [(&str, Axis); 4] = [
    ("leftx", Axis::LeftX),
    ("lefty", Axis::LeftY),
    ("rightx", Axis::RightX),
    ("righty", Axis::RightY),
];
/// The hat's directions, by their bits: up, right, down and left.
const HAT: [(u8, Wire, Half); 4] = [
    (1, Wire::HatY, Half::Negative),
    (2, Wire::HatX, Half::Positive),
    (4, Wire::HatY, Half::Positive),
    (8, Wire::HatX, Half::Negative),
];

/// Something on a gamepad that has a value: a button from 0 to 1, or an axis from -1 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wire {
    Button(u16),
    Axis(u16),
    HatX,
    HatY,
}

/// The value of each wire that has reported one.
pub(super) type Wires = BTreeMap<Wire, f32>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Half {
    Whole,
    Positive,
    Negative,
}

impl Half {
    fn split(text: &str) -> (Self, &str) {
        match text.split_at_checked(1) {
            Some(("+", rest)) => (Self::Positive, rest),
            Some(("-", rest)) => (Self::Negative, rest),
            _ => (Self::Whole, text),
        }
    }

    fn sign(self) -> &'static str {
        ["", "+", "-"][self as usize]
    }
}

/// The part of a wire's travel that counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Source {
    pub wire: Wire,
    pub half: Half,
    pub is_inverted: bool,
}

impl Source {
    fn parse(text: &str) -> Option<Self> {
        let (half, text) = Half::split(text);
        let (text, is_inverted) = text.strip_suffix('~').map_or((text, false), |rest| (rest, true));
        let (wire, half, is_inverted) = match text.split_at_checked(1)? {
            ("b", number) => (Wire::Button(number.parse().ok()?), Half::Positive, false),
            ("a", number) => (Wire::Axis(number.parse().ok()?), half, is_inverted),
            ("h", place) => {
                let bit: u8 = place.strip_prefix("0.")?.parse().ok()?;
                HAT.iter().find(|it| it.0 == bit).map(|&(_, wire, half)| (wire, half, false))?
            }
            _ => return None,
        };
        Some(Self { wire, half, is_inverted })
    }

    /// How far along it is, from 0 to 1. None before its wire has reported.
    fn travel(self, wires: &Wires) -> Option<f32> {
        let value = wires.get(&self.wire)?.clamp(-1.0, 1.0);
        let travel = match self.half {
            Half::Whole => f32::midpoint(value, 1.0),
            Half::Positive => value.max(0.0),
            Half::Negative => (-value).max(0.0),
        };
        Some(if self.is_inverted { 1.0 - travel } else { travel })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.wire {
            Wire::Button(number) => write!(f, "b{number}"),
            Wire::Axis(number) => {
                write!(
                    f,
                    "{}a{number}{}",
                    self.half.sign(),
                    if self.is_inverted { "~" } else { "" }
                )
            }
            Wire::HatX | Wire::HatY => {
                let place = HAT.iter().find(|it| (it.1, it.2) == (self.wire, self.half));
                write!(f, "h0.{}", place.map_or(0, |it| it.0))
            }
        }
    }
}

/// What a source works: a row of [`BUTTONS`], or some of a row of [`AXES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Target {
    Button(usize),
    Axis(usize, Half),
}

impl Target {
    fn parse(text: &str) -> Option<Self> {
        let (half, name) = Half::split(text);
        let axis = || AXES.iter().position(|it| it.0 == name).map(|axis| Self::Axis(axis, half));
        BUTTONS.iter().position(|it| it.0 == name).map(Self::Button).or_else(axis)
    }
}

/// A gamepad's layout.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout(Vec<(Target, Source)>);

impl Layout {
    /// Reads a line of the database. Whatever else it holds, such as an id, a name or a paddle, is
    /// passed over. Gives none if nothing is left.
    pub fn parse(line: &str) -> Option<Self> {
        let pair = |field: &str| {
            let (target, source) = field.split_once(':')?;
            Some((Target::parse(target.trim())?, Source::parse(source.trim())?))
        };
        Some(Self(line.split(',').filter_map(pair).collect())).filter(|layout| !layout.0.is_empty())
    }

    /// The likeliest layout of a gamepad that nobody has described.
    pub fn guess(buttons: usize, axes: usize) -> Self {
        let mut line = "a:b0,b:b1,x:b2,y:b3,leftshoulder:b4,rightshoulder:b5,leftx:a0,lefty:a1,\
            dpup:h0.1,dpright:h0.2,dpdown:h0.4,dpleft:h0.8"
            .to_owned();
        line += if buttons >= 10 { ",back:b8,start:b9" } else { ",back:b6,start:b7" };
        line += match axes {
            ..=2 => ",dpup:-a1,dpdown:+a1,dpleft:-a0,dpright:+a0",
            4 => ",rightx:a2,righty:a3",
            _ => "",
        };
        Self::parse(&line).unwrap_or_default()
    }

    /// How far each button is pressed, from 0 to 1.
    pub(super) fn buttons(&self, wires: &Wires) -> impl Iterator<Item = (Control, f32)> {
        BUTTONS.iter().enumerate().filter_map(move |(row, (_, name))| {
            let sources = self.0.iter().filter(|(target, _)| *target == Target::Button(row));
            let travel = sources.filter_map(|(_, source)| source.travel(wires)).fold(0.0, f32::max);
            Some((Control::named(name)?, travel))
        })
    }

    /// Where each of the [`AXES`] stands, from -1 to 1.
    pub(super) fn axes(&self, wires: &Wires) -> [f32; 4] {
        let mut axes = [0.0f32; 4];
        for &(target, source) in &self.0 {
            if let (Target::Axis(axis, half), Some(travel)) = (target, source.travel(wires)) {
                axes[axis] += [2.0 * travel - 1.0, travel, -travel][half as usize];
            }
        }
        axes.map(|axis| axis.clamp(-1.0, 1.0))
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let fields = self.0.iter().map(|&(target, source)| match target {
            Target::Button(row) => format!("{}:{source}", BUTTONS[row].0),
            Target::Axis(row, half) => format!("{}{}:{source}", half.sign(), AXES[row].0),
        });
        f.write_str(&fields.collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn pressed(line: &str, wires: &[(Wire, f32)]) -> Vec<&'static str> {
        let (layout, wires) = (Layout::parse(line).unwrap(), wires.iter().copied().collect());
        layout.buttons(&wires).filter(|it| it.1 > 0.5).map(|it| it.0.name()).collect()
    }

    #[test]
    fn each_half_of_an_axis_is_its_own_button() {
        let line = "0123,A pad,dpdown:+a1,dpup:-a1,dpleft:+a0,lefttrigger:+a2,righttrigger:-a2";
        assert_eq!(pressed(line, &[(Wire::Axis(1), -1.0)]), ["PadUp"]);
        assert_eq!(
            pressed(line, &[(Wire::Axis(1), 1.0), (Wire::Axis(0), 1.0)]),
            ["PadDown", "PadLeft"]
        );
        assert_eq!(pressed(line, &[(Wire::Axis(1), 0.0), (Wire::Axis(2), -1.0)]), ["PadR2"]);
    }

    #[test]
    fn a_trigger_is_up_until_it_reports_and_may_be_turned_round() {
        let line = "lefttrigger:a2,righttrigger:a5~,a:h0.4";
        assert_eq!(pressed(line, &[]), [""; 0]);
        assert_eq!(pressed(line, &[(Wire::Axis(2), -1.0), (Wire::Axis(5), -1.0)]), ["PadR2"]);
        assert_eq!(
            pressed(line, &[(Wire::Axis(2), 1.0), (Wire::HatY, 1.0)]),
            ["PadSouth", "PadL2"]
        );
    }

    #[test]
    fn sticks_can_be_turned_round_or_made_of_buttons() {
        let layout = Layout::parse("leftx:a0~,-righty:b3,+righty:b4,+rightx:h0.2").unwrap();
        let wires = [(Wire::Axis(0), 0.5), (Wire::Button(3), 1.0), (Wire::HatX, 1.0)];
        assert_eq!(layout.axes(&wires.into()), [-0.5, 0.0, 1.0, -1.0]);
    }

    proptest! {
        #[test]
        fn any_line_is_passed_over_or_reads_back_from_its_text(
            line in "(([+-]?(a|dpup|leftx|righty|é|):[+-]?[abh]?(0\\.)?[0-9]{0,6}~?|.{0,4}),){0,8}",
            value in any::<f32>(),
        ) {
            if let Some(layout) = Layout::parse(&line) {
                let wires = [(Wire::Axis(0), value), (Wire::Button(0), value)].into();
                prop_assert!(layout.buttons(&wires).all(|(_, it)| (0.0..=1.0).contains(&it)));
                prop_assert_eq!(Layout::parse(&layout.to_string()), Some(layout));
            }
        }
    }
}
