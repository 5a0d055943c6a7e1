//! Random play with a person's rhythm: a direction held for a while, taps, mashing and pauses.

use super::press::{Control, Held, Press};
use brasa_hostcalls::{Button, FrameInput, Key, PADS, Picture, Pointer, Stick};
use brasa_machine::Reads;
use std::ops::Range;
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// The other pads sit out most of the time, so that player 1 can get somewhere.
const OTHER_PAD_RESTS: Range<u64> = 60..600;
/// Mostly what names are made of, and some of what programs forget about.
const CHARACTERS: &str = "aaeeiioonnsstrlmAZ  0179.,-_'\"\\/{}%<éßñЖあ字😀\u{301}";

/// Something that does one thing at a time.
#[derive(Clone, Copy)]
enum Hand {
    Steering(usize),
    Buttons(usize),
    Pointer,
    /// Leans on any buttons of pad 1, even opposite directions, as a keyboard allows.
    Stray,
    /// A pad, and 0 for its left stick or 1 for its right.
    Stick(usize, usize),
    MouseButtons,
    Wheel,
    Keys,
    Typing,
}

pub(super) struct Player {
    seed: u64,
    draws: u64,
    frame: u64,
    /// Each hand, and the frame in which it is next free.
    hands: Vec<(Hand, u64)>,
    planned: Vec<Press>,
    held: Held,
}

impl Player {
    /// A player who uses the devices that the game `reads`.
    pub fn new(seed: u64, reads: Reads) -> Self {
        let pads = (0..PADS).flat_map(|pad| [Hand::Steering(pad), Hand::Buttons(pad)]);
        let sticks =
            (0..PADS).flat_map(|pad| [0, 1].map(|side| (reads.sticks, Hand::Stick(pad, side))));
        let others = [
            (reads.mouse_buttons, Hand::MouseButtons),
            (reads.wheel, Hand::Wheel),
            (reads.keys, Hand::Keys),
            (reads.text, Hand::Typing),
        ];
        let read = sticks.chain(others).filter_map(|(is_read, hand)| is_read.then_some(hand));
        let hands =
            pads.chain([Hand::Pointer, Hand::Stray]).chain(read).map(|hand| (hand, 0)).collect();
        Self { seed, draws: 0, frame: 0, hands, planned: Vec::new(), held: Held::default() }
    }

    pub fn next_input(&mut self) -> FrameInput {
        let frame = self.frame;
        let begun = self.next_presses();
        self.held.advance(frame, &begun)
    }

    /// Every press that begins in the first `frames` frames, in order.
    pub fn presses(mut self, frames: u64) -> Vec<Press> {
        (0..frames).flat_map(|_| self.next_presses()).collect()
    }

    fn next_presses(&mut self) -> Vec<Press> {
        let frame = self.frame;
        for index in 0..self.hands.len() {
            if let (hand, free) = self.hands[index]
                && free <= frame
            {
                self.hands[index].1 = self.plan(hand);
            }
        }
        self.frame += 1;
        self.planned.extract_if(.., |press| press.frames.start <= frame).collect()
    }

    /// Plans a hand's next move, and says when it will be free again.
    fn plan(&mut self, hand: Hand) -> u64 {
        let (pad, done) = match hand {
            Hand::Steering(pad) => (pad, self.steer(pad)),
            Hand::Buttons(pad) => (pad, self.press_buttons(pad)),
            Hand::Pointer => (0, self.point()),
            Hand::Stray => (0, self.stray()),
            Hand::Stick(pad, side) => (pad, self.lean(pad, side)),
            Hand::MouseButtons => {
                let button = self.pick(&[Control::RightButton, Control::MiddleButton]);
                (0, self.work(button, 1..20))
            }
            Hand::Wheel => {
                let notches = self.pick(&[1, 1, 1, -1, -1, -1, 3, -3, 40, -40]);
                (0, self.work(Control::Wheel(notches), 1..2))
            }
            Hand::Keys => (0, self.press_key()),
            Hand::Typing => (0, self.type_text()),
        };
        let rest = match self.below(40) {
            0 => 60..240,
            1..10 if pad > 0 => OTHER_PAD_RESTS,
            _ => 1..14,
        };
        done + self.within(rest)
    }

    fn steer(&mut self, pad: usize) -> u64 {
        use Button::{Down, Left, Right, Up};
        // Most games go to the right.
        let across = self.pick(&[Right, Right, Right, Left, Left]);
        let along = self.pick(&[Up, Down]);
        let (directions, lengths) = match self.below(10) {
            0..3 => (vec![across], 10..120),
            3..5 => (vec![across], 2..10),
            5..7 => (vec![along], 2..10),
            7 => (vec![along], 10..60),
            _ => (vec![across, along], 5..50),
        };
        let frames = self.frame..self.frame + self.within(lengths);
        directions.into_iter().for_each(|button| self.hold(pad, button, frames.clone()));
        frames.end
    }

    fn press_buttons(&mut self, pad: usize) -> u64 {
        use Button::{A, B, L, R, Select, Start, X, Y};
        let choices = [A, A, A, A, A, B, B, B, X, X, Y, Y, L, R, Start, Select];
        let button = self.pick(&choices);
        let (times, lengths) = match self.below(10) {
            0..6 => (1, 1..8),
            6..8 => (self.within(2..7), 2..5),
            _ => (1, 15..90),
        };
        let partner = (self.below(8) == 0).then(|| self.pick(&choices));
        let mut at = self.frame;
        for _ in 0..times {
            let frames = at..at + self.within(lengths.clone());
            at = frames.end + self.within(1..6);
            partner
                .into_iter()
                .chain([button])
                .for_each(|held| self.hold(pad, held, frames.clone()));
        }
        at
    }

    fn stray(&mut self) -> u64 {
        let (mut at, together) = (self.frame, self.below(3) == 0);
        for _ in 0..self.within(3..9) {
            let (button, length) = (self.pick(Button::ALL), self.within(2..7));
            self.hold(0, button, at..at + length);
            if !together {
                at += length + self.within(1..4);
            }
        }
        // Now and then it keeps away, so that the other hands can get somewhere.
        at + self.pick(&[5, 5, 5, 5, 5, 5, 5, 400])
    }

    fn point(&mut self) -> u64 {
        let (x, y) = (self.coordinate(Picture::WIDTH), self.coordinate(Picture::HEIGHT));
        let mut at = self.frame;
        for down in [false, true, false].into_iter().take(self.pick(&[1, 3])) {
            let frames = at..at + self.within(2..20);
            at = frames.end;
            self.planned.push(Press { control: Control::Pointer(Pointer { x, y, down }), frames });
        }
        at
    }

    /// Anywhere in the square, but often at the very edge or exactly along one axis.
    fn lean(&mut self, pad: usize, side: usize) -> u64 {
        let [x, y] = [(); 2].map(|()| {
            let anywhere = (self.below(255) as i16 - 127) as i8;
            self.pick(&[anywhere, anywhere, anywhere, 0, 127, -127])
        });
        self.work(Control::Stick { pad, side, stick: Stick { x, y } }, 2..60)
    }

    fn press_key(&mut self) -> u64 {
        use Key::{A, Backspace, D, Down, Enter, Left, Right, S, Space, Up, W};
        let usual = [Up, Down, Left, Right, W, A, S, D, Space, Enter, Enter, Backspace, Backspace];
        let keys = self.pick(&[&usual[..], Key::ALL]);
        let (key, lengths) = (self.pick(keys), self.pick(&[4, 4, 4, 40]));
        self.work(Control::Key(key), 1..lengths)
    }

    fn type_text(&mut self) -> u64 {
        let characters: Vec<char> = CHARACTERS.chars().collect();
        let mut at = self.frame;
        for _ in 0..self.pick(&[1, 1, 3, 8, 40]) {
            let control = Control::Character(self.pick(&characters));
            self.planned.push(Press { control, frames: at..at + 1 });
            at += self.below(4);
        }
        at + 1
    }

    /// Holds `control` from now for one of `lengths`, and says when that ends.
    fn work(&mut self, control: Control, lengths: Range<u64>) -> u64 {
        let frames = self.frame..self.frame + self.within(lengths);
        self.planned.push(Press { control, frames: frames.clone() });
        frames.end
    }

    /// Anywhere, but often the very edge, where mistakes gather.
    fn coordinate(&mut self, size: usize) -> i16 {
        let anywhere = self.below(size as u64) as i16;
        if self.below(8) == 0 { self.pick(&[0, size as i16 - 1]) } else { anywhere }
    }

    fn hold(&mut self, pad: usize, button: Button, frames: Range<u64>) {
        self.planned.push(Press { control: Control::Button { pad, button }, frames });
    }

    fn below(&mut self, limit: u64) -> u64 {
        self.draws += 1;
        xxh3_64_with_seed(&self.draws.to_le_bytes(), self.seed) % limit
    }

    fn within(&mut self, range: Range<u64>) -> u64 {
        range.start + self.below(range.end - range.start)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }
}
