//! Converts between the newest stored types and those that run.

use super::{v1, v2};
use crate::config::Config;
use crate::ending::Ending;
use crate::machine::Clock;
use brasa_hostcalls::{FrameInput, Keys, Stick};

impl From<&Config> for v1::Config {
    fn from(config: &Config) -> Self {
        let Config { seed, card, guards, denied } = config.clone();
        Self { seed, card, guards, denied }
    }
}

impl From<&v1::Config> for Config {
    fn from(config: &v1::Config) -> Self {
        let v1::Config { seed, card, guards, denied } = config.clone();
        Self { seed, card, guards, denied }
    }
}

impl From<&FrameInput> for v2::Input {
    fn from(input: &FrameInput) -> Self {
        Self {
            basic: input.basic(),
            sticks: input.sticks.map(|pair| pair.map(|Stick { x, y }| [x, y])),
            right_button: input.right_button,
            middle_button: input.middle_button,
            wheel: input.wheel,
            keys: input.keys.bits(),
            text: input.text.clone(),
        }
    }
}

impl From<&v2::Input> for FrameInput {
    fn from(stored: &v2::Input) -> Self {
        let mut input = Self::from(stored.basic);
        input.sticks = stored.sticks.map(|pair| pair.map(|[x, y]| Stick { x, y }));
        (input.right_button, input.middle_button) = (stored.right_button, stored.middle_button);
        (input.wheel, input.keys) = (stored.wheel, Keys::from_bits(stored.keys));
        input.text.clone_from(&stored.text);
        input
    }
}

impl From<&Clock> for v2::Clock {
    fn from(clock: &Clock) -> Self {
        let Clock { ticks, frames, in_frame, lag, slice_used, .. } = *clock;
        let ending = clock.ending.clone().map(|ending| match ending {
            Ending::Halted => v1::Ending::Halted,
            Ending::Ended => v1::Ending::Ended,
            Ending::Trap(trap) => v1::Ending::Trap(trap),
            Ending::Panic(reason) => v1::Ending::Panic(reason),
        });
        Self { ticks, frames, in_frame, input: (&clock.input).into(), lag, slice_used, ending }
    }
}

impl From<&v2::Clock> for Clock {
    fn from(clock: &v2::Clock) -> Self {
        let v2::Clock { ticks, frames, in_frame, lag, slice_used, .. } = *clock;
        let ending = clock.ending.clone().map(|ending| match ending {
            v1::Ending::Halted => Ending::Halted,
            v1::Ending::Ended => Ending::Ended,
            v1::Ending::Trap(trap) => Ending::Trap(trap),
            v1::Ending::Panic(reason) => Ending::Panic(reason),
        });
        Self { ticks, frames, in_frame, input: (&clock.input).into(), lag, slice_used, ending }
    }
}
