//! Holds input between frames, so that a press shorter than a frame is still seen.

use std::collections::VecDeque;

use brasa_hostcalls::{FrameInput, Key, Keys};

/// Changes kept for a game that lags. More would only replay stale presses long after.
const MOST_WAITING: usize = 16;
/// Text kept for it, in bytes.
const MOST_TEXT: usize = 4096;
/// A game cannot tell whether these came before or after the text of the same frame.
const EDITING_KEYS: [Key; 7] =
    [Key::Backspace, Key::Delete, Key::Enter, Key::NumpadEnter, Key::Tab, Key::Left, Key::Right];

/// A bit for each button of each pad and of the mouse, then a bit for each key.
fn switches(input: &FrameInput) -> [u128; 2] {
    let mouse = [input.pointer.down, input.right_button, input.middle_button];
    let mouse = mouse.into_iter().fold(0, |bits, down| bits << 1 | u128::from(down));
    let pads = input.pads.iter().fold(mouse, |bits, pad| bits << 16 | u128::from(pad.bits()));
    [pads, input.keys.bits()]
}

/// Puts the wheel and the text of `earlier` in front of those of `later`.
fn carry(earlier: FrameInput, later: &mut FrameInput) {
    later.wheel = later.wheel.saturating_add(earlier.wheel);
    later.text.insert_str(0, &earlier.text);
    later.text.truncate(later.text.floor_char_boundary(MOST_TEXT));
}

/// The changes that no frame has seen yet.
#[derive(Default)]
pub struct Latch {
    seen: FrameInput,
    waiting: VecDeque<FrameInput>,
}

impl Latch {
    /// Notes what is held now, and any wheel and text since the last push.
    pub fn push(&mut self, mut input: FrameInput) {
        if let Some(last) = self.waiting.pop_back_if(|last| switches(last) == switches(&input)) {
            carry(last, &mut input);
        }
        self.waiting.push_back(input);
        if self.waiting.len() > MOST_WAITING
            && let Some(oldest) = self.waiting.pop_front()
        {
            carry(oldest, &mut self.waiting[0]);
        }
    }

    /// Forgets the presses that came and went.
    pub fn skip_to_now(&mut self) {
        if let Some(last) = self.waiting.drain(..).next_back() {
            self.seen = last.held();
        }
    }

    /// A frame's input: the latest that hides no press or release from the game.
    pub fn take(&mut self) -> FrameInput {
        let editing = Keys::from_iter(EDITING_KEYS).bits();
        let (mut input, mut changed, mut has_edited) = (self.seen.clone(), [0; 2], false);
        while let Some(mut next) = self.waiting.pop_front() {
            let change = [0, 1].map(|part| switches(&next)[part] ^ switches(&input)[part]);
            let edits = change[1] & next.keys.bits() & editing != 0;
            let hides_one = change[0] & changed[0] != 0 || change[1] & changed[1] != 0;
            let loses_order =
                edits && !input.text.is_empty() || has_edited && !next.text.is_empty();
            if hides_one || loses_order {
                self.waiting.push_front(next);
                break;
            }
            (changed, has_edited) =
                ([0, 1].map(|part| changed[part] | change[part]), has_edited || edits);
            carry(input, &mut next);
            input = next;
        }
        self.seen = input.held();
        if input.text.len() > FrameInput::MAX_TEXT_BYTES {
            let mut rest = input.held();
            rest.text =
                input.text.split_off(input.text.floor_char_boundary(FrameInput::MAX_TEXT_BYTES));
            self.waiting.push_front(rest);
        }
        input
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames<const N: usize>(changes: &[u16]) -> [u16; N] {
        let mut latch = Latch::default();
        for &pad in changes {
            let mut input = FrameInput::default();
            input.pads = [pad.into(); 4];
            latch.push(input);
        }
        [(); N].map(|()| latch.take().pads[0].bits())
    }

    #[test]
    fn taps_between_two_frames_are_each_seen() {
        assert_eq!(frames(&[1, 0]), [1, 0, 0]);
        assert_eq!(frames(&[1, 0, 1, 0]), [1, 0, 1, 0, 0]);
    }

    fn push(latch: &mut Latch, keys: &[Key], text: &str) {
        let mut input = FrameInput::default();
        (input.keys, input.text) = (keys.iter().copied().collect(), text.to_owned());
        latch.push(input);
    }

    #[test]
    fn quick_typing_keeps_its_order_around_a_correction() {
        let mut latch = Latch::default();
        for (key, text) in [(Key::A, "a"), (Key::X, "x"), (Key::Backspace, ""), (Key::B, "b")] {
            push(&mut latch, &[key], text);
            push(&mut latch, &[], "");
        }
        let mut name = String::new();
        for _ in 0..8 {
            let input = latch.take();
            name += &input.text;
            if input.keys.contains(Key::Backspace) {
                name.pop();
            }
        }
        assert_eq!(name, "ab");
    }

    #[test]
    fn no_text_is_lost_to_a_flood_or_to_the_size_of_a_frame() {
        let mut latch = Latch::default();
        for _ in 0..400 {
            push(&mut latch, &[Key::E], "é");
            push(&mut latch, &[], "");
        }
        let texts: Vec<String> = (0..30).map(|_| latch.take().text).collect();
        assert!(texts.iter().all(|text| text.len() <= FrameInput::MAX_TEXT_BYTES));
        assert_eq!(texts.concat(), "é".repeat(400));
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
