//! Input as separate presses, which can be dropped, moved and shortened one at a time.

use crate::history::History;
use brasa_hostcalls::{Button, Input, Pointer};
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Control {
    Button { pad: usize, button: Button },
    Pointer(Pointer),
}

impl Control {
    /// Which pad and button it is, or `None` for the pointer wherever it points.
    pub fn kind(self) -> Option<(usize, usize)> {
        match self {
            Self::Button { pad, button } => Some((pad, button as usize)),
            Self::Pointer(_) => None,
        }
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
    pub fn advance(&mut self, frame: u64, begun: &[Press]) -> Input {
        self.0.extend_from_slice(begun);
        self.0.retain(|press| press.frames.end > frame);
        let mut input = Input::default();
        for press in &self.0 {
            match press.control {
                Control::Button { pad, button } => input.pads[pad].set(button, true),
                Control::Pointer(pointer) => input.pointer = pointer,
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
