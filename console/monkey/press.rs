//! Input as separate presses, which can be dropped, moved and shortened one at a time.

use brasa_hostcalls::{Button, FrameInput, Key, Pointer, Stick};
use brasa_machine::History;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Control {
    Button {
        pad: usize,
        button: Button,
    },
    /// `side` is 0 for the left one.
    Stick {
        pad: usize,
        side: usize,
        stick: Stick,
    },
    Pointer(Pointer),
    RightButton,
    MiddleButton,
    /// Turned in the press's first frame.
    Wheel(i16),
    Key(Key),
    /// Typed in the press's first frame.
    Character(char),
}

impl Control {
    /// Tells controls apart, but not the positions of one stick, pointer or wheel.
    pub fn kind(self) -> (u8, usize, usize) {
        match self {
            Self::Pointer(_) => (0, 0, 0),
            Self::Button { pad, button } => (1, pad, button as usize),
            Self::Stick { pad, side, .. } => (2, pad, side),
            Self::RightButton => (3, 0, 0),
            Self::MiddleButton => (4, 0, 0),
            Self::Wheel(_) => (5, 0, 0),
            Self::Key(key) => (6, 0, key as usize),
            Self::Character(_) => (7, 0, 0),
        }
    }

    /// Plainer controls that might do as well.
    pub fn simpler(self) -> Vec<Self> {
        let mut simpler = match self {
            Self::Stick { pad, side, stick: Stick { x, y } } => {
                let sticks = [Stick { x, y: 0 }, Stick { x: 0, y }];
                sticks.map(|stick| Self::Stick { pad, side, stick }).into()
            }
            Self::Wheel(notches) => vec![Self::Wheel(notches.signum())],
            Self::Character(_) => vec![Self::Character('a')],
            _ => Vec::new(),
        };
        simpler.retain(|&other| other != self);
        simpler
    }
}

/// One control, held for some frames.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Press {
    pub control: Control,
    pub frames: Range<u64>,
}

/// The presses that are going on.
#[derive(Default)]
pub(super) struct Held(Vec<Press>);

impl Held {
    /// The input in `frame`, in which `begun` start. Frames must be asked about in order.
    pub fn advance(&mut self, frame: u64, begun: &[Press]) -> FrameInput {
        self.0.extend_from_slice(begun);
        self.0.retain(|press| press.frames.end > frame);
        let mut input = FrameInput::default();
        for press in &self.0 {
            match press.control {
                Control::Button { pad, button } => input.pads[pad].set(button, true),
                Control::Stick { pad, side, stick } => input.sticks[pad][side] = stick,
                Control::Pointer(pointer) => input.pointer = pointer,
                Control::RightButton => input.right_button = true,
                Control::MiddleButton => input.middle_button = true,
                Control::Key(key) => input.keys.set(key, true),
                _ if press.frames.start != frame => {}
                Control::Wheel(notches) => input.wheel = input.wheel.saturating_add(notches),
                Control::Character(character) => {
                    let has_room =
                        input.text.len() + character.len_utf8() <= FrameInput::MAX_TEXT_BYTES;
                    input.text.extend(has_room.then_some(character));
                }
            }
        }
        input
    }
}

/// The first `frames` frames of `presses`, which are in the order of their starts.
pub(super) fn history(mut presses: &[Press], frames: u64) -> History {
    let edges: BTreeSet<u64> =
        presses.iter().flat_map(|press| [press.frames.start, press.frames.end]).collect();
    let (mut history, mut held) = (History::default(), Held::default());
    for &frame in edges.range(..frames) {
        let begun;
        (begun, presses) = presses.split_at(presses.partition_point(|p| p.frames.start <= frame));
        history.hold(frame, held.advance(frame, begun));
    }
    history.truncate(frames);
    history
}
