//! Holds input between frames, so that a press shorter than a frame is still seen.

use std::collections::VecDeque;

use brasa_hostcalls::Input;

/// Changes kept for a game that lags. More would only replay stale presses long after.
const MOST_WAITING: usize = 16;

/// A bit for each button of each pad, and one for the pointer's.
fn buttons(input: Input) -> u128 {
    input
        .pads
        .iter()
        .fold(input.pointer.down.into(), |bits, pad| bits << 16 | u128::from(pad.bits()))
}

/// The changes that no frame has seen yet.
#[derive(Default)]
pub struct Latch {
    seen: Input,
    waiting: VecDeque<Input>,
}

impl Latch {
    /// Notes what is held now.
    pub fn push(&mut self, held: Input) {
        if self.waiting.back().is_some_and(|&last| buttons(last) == buttons(held)) {
            self.waiting.pop_back();
        } else if self.waiting.len() == MOST_WAITING {
            self.waiting.pop_front();
        }
        self.waiting.push_back(held);
    }

    /// Forgets the presses that came and went.
    pub fn skip_to_now(&mut self) {
        self.seen = self.waiting.drain(..).next_back().unwrap_or(self.seen);
    }

    /// A frame's input: the latest that hides no press or release from the game.
    pub fn take(&mut self) -> Input {
        let mut changed = 0;
        while let Some(&next) = self.waiting.front() {
            let change = buttons(next) ^ buttons(self.seen);
            if change & changed != 0 {
                break;
            }
            changed |= change;
            self.seen = next;
            self.waiting.pop_front();
        }
        self.seen
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames<const N: usize>(changes: &[u16]) -> [u16; N] {
        let mut latch = Latch::default();
        changes
            .iter()
            .for_each(|&pad| latch.push(Input { pads: [pad.into(); 4], ..Input::default() }));
        [(); N].map(|()| latch.take().pads[0].bits())
    }

    #[test]
    fn taps_between_two_frames_are_each_seen() {
        assert_eq!(frames(&[1, 0]), [1, 0, 0]);
        assert_eq!(frames(&[1, 0, 1, 0]), [1, 0, 1, 0, 0]);
    }

    #[test]
    fn different_buttons_arrive_together() {
        assert_eq!(frames(&[1, 3, 7]), [7, 7]);
    }

    #[test]
    fn a_flood_of_taps_is_soon_over_and_ends_released() {
        let seen: [u16; 20] = frames(&[1, 0].repeat(500));
        assert_eq!(seen[14..], [1, 0, 0, 0, 0, 0]);
    }
}
