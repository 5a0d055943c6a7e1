//! Setting up a gamepad: the player is asked for each button in turn, and presses it.

use brasa_hostcalls::Button;

use super::Devices;
use super::layout::{Half, Layout, Source, Wire};

/// How far something must move to count.
const MOVED: f32 = 0.6;

/// One thing to ask for.
pub struct Step {
    /// Its name in a [`Layout`].
    field: &'static str,
    pub request: &'static str,
    /// The button to light in the picture of the pad.
    pub button: Option<Button>,
}

const fn step(field: &'static str, request: &'static str, button: Option<Button>) -> Step {
    Step { field, request, button }
}

const STEPS: [Step; 18] = [
    step("dpup", "Press up", Some(Button::Up)),
    step("dpdown", "Press down", Some(Button::Down)),
    step("dpleft", "Press left", Some(Button::Left)),
    step("dpright", "Press right", Some(Button::Right)),
    step("a", "Press A, the bottom button", Some(Button::A)),
    step("b", "Press B, the right button", Some(Button::B)),
    step("x", "Press X, the left button", Some(Button::X)),
    step("y", "Press Y, the top button", Some(Button::Y)),
    step("leftshoulder", "Press the left shoulder", Some(Button::L)),
    step("rightshoulder", "Press the right shoulder", Some(Button::R)),
    step("start", "Press Start", Some(Button::Start)),
    step("back", "Press Select", Some(Button::Select)),
    step("leftx", "Push the left stick right", None),
    step("lefty", "Pull the left stick down", None),
    step("rightx", "Push the right stick right", None),
    step("righty", "Pull the right stick down", None),
    step("lefttrigger", "Pull the left trigger", None),
    step("righttrigger", "Pull the right trigger", None),
];

/// A setup under way.
#[derive(Default)]
pub struct Setup {
    /// The first gamepad to answer is the one being set up.
    pub device: Option<usize>,
    /// The answer to each step so far; none if it was skipped.
    answers: Vec<Option<Source>>,
    /// Axes that rest at their negative end, so that going back there is no press.
    triggers: Vec<(usize, Wire)>,
}

impl Setup {
    /// What is being asked for; none once all is answered.
    pub fn step(&self) -> Option<&'static Step> {
        STEPS.get(self.answers.len())
    }

    /// How many steps are done, and how many there are.
    pub fn progress(&self) -> (usize, usize) {
        (self.answers.len(), STEPS.len())
    }

    pub fn skip(&mut self) {
        self.answers.extend(self.step().map(|_| None));
    }

    /// Sees a wire move, before `devices` have. Pressing a button that was given already skips.
    pub fn follow(&mut self, devices: &Devices, device: usize, wire: Wire, value: f32) {
        let (Some(step), Some(known)) = (self.step(), devices.0.get(&device)) else { return };
        let before = known.wires.get(&wire).copied();
        let is_new = self.answers.iter().flatten().all(|answer| answer.wire != wire);
        // A trigger's first report is near its resting place, and a D-pad's is at the very end.
        if is_new && before.map_or(-1.0 < value && value < -MOVED, |before| before < -MOVED) {
            self.triggers.push((device, wire));
        }
        let (half, sign) = if value > 0.0 { (Half::Positive, 1.0) } else { (Half::Negative, -1.0) };
        let has_arrived = value * sign > MOVED && before.is_none_or(|it| it * sign <= MOVED);
        let is_rest = half == Half::Negative && self.triggers.contains(&(device, wire));
        if !has_arrived || is_rest || *self.device.get_or_insert(device) != device {
            return;
        }
        let source = Source { wire, half, is_inverted: false };
        let is_stick = step.field.ends_with(['x', 'y']) && step.button.is_none();
        let whole = Source { wire, half: Half::Whole, is_inverted: half == Half::Negative };
        let answer = match wire {
            Wire::Axis(_) if is_stick => whole,
            _ if is_stick => return self.skip(),
            _ => source,
        };
        let is_taken = |old: &Source| *old == answer || old.wire == wire && old.half == Half::Whole;
        match self.answers.iter().flatten().find(|old| is_taken(old)) {
            // A stick that springs back past its centre is no answer.
            Some(old) if old.half == Half::Whole => {}
            Some(_) => self.skip(),
            None => self.answers.push(Some(answer)),
        }
    }

    /// The layout that the answers make, if there were any.
    pub fn layout(&self) -> Option<Layout> {
        let answered = STEPS.iter().zip(&self.answers);
        let fields =
            answered.filter_map(|(step, answer)| Some(format!("{}:{}", step.field, (*answer)?)));
        Layout::parse(&fields.collect::<Vec<_>>().join(","))
    }
}
