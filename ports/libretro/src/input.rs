//! Turns the front end's devices into a frame's input.

use crate::ffi::*;
use crate::keys;
use brasa_hostcalls::{Button, Buttons, FrameInput, Key, PADS, Picture, Stick};
use brasa_machine::Reads;
use std::ffi::{CStr, c_uint};

/// Buttons go by name, so that "press A" means the button marked A on a handheld.
pub const BUTTONS: [(Button, c_uint, &CStr); 12] = [
    (Button::Up, DEVICE_ID_JOYPAD_UP, c"Up"),
    (Button::Down, DEVICE_ID_JOYPAD_DOWN, c"Down"),
    (Button::Left, DEVICE_ID_JOYPAD_LEFT, c"Left"),
    (Button::Right, DEVICE_ID_JOYPAD_RIGHT, c"Right"),
    (Button::A, DEVICE_ID_JOYPAD_A, c"A"),
    (Button::B, DEVICE_ID_JOYPAD_B, c"B"),
    (Button::X, DEVICE_ID_JOYPAD_X, c"X"),
    (Button::Y, DEVICE_ID_JOYPAD_Y, c"Y"),
    (Button::L, DEVICE_ID_JOYPAD_L, c"L"),
    (Button::R, DEVICE_ID_JOYPAD_R, c"R"),
    (Button::Start, DEVICE_ID_JOYPAD_START, c"Start"),
    (Button::Select, DEVICE_ID_JOYPAD_SELECT, c"Select"),
];

pub const AXES: [(c_uint, c_uint, &CStr); 4] = [
    (DEVICE_INDEX_ANALOG_LEFT, DEVICE_ID_ANALOG_X, c"Left stick X"),
    (DEVICE_INDEX_ANALOG_LEFT, DEVICE_ID_ANALOG_Y, c"Left stick Y"),
    (DEVICE_INDEX_ANALOG_RIGHT, DEVICE_ID_ANALOG_X, c"Right stick X"),
    (DEVICE_INDEX_ANALOG_RIGHT, DEVICE_ID_ANALOG_Y, c"Right stick Y"),
];

/// The desktop's default. It is no option, since netplay's peers must agree on it.
const DEAD_ZONE: f32 = 0.35;
/// A stick counts for a direction within 67.5 degrees of it, which makes eight equal sectors.
const SECTOR: f32 = 0.383;

/// What the devices say in one tick.
pub struct Reading {
    /// All but the pointer's place.
    input: FrameInput,
    /// Where the pointer is, if the front end can say.
    place: Option<[i16; 2]>,
    /// How far the mouse has moved.
    motion: [i16; 2],
}

impl Reading {
    /// Asks `state(port, device, index, id)` about each device that the game reads.
    pub fn take(reads: Reads, state: impl Fn(c_uint, c_uint, c_uint, c_uint) -> i16) -> Self {
        let mut input = FrameInput::default();
        for pad in 0..PADS {
            let port = pad as c_uint;
            let down = BUTTONS.iter().filter(|(_, id, _)| state(port, DEVICE_JOYPAD, 0, *id) != 0);
            let [x, y, right_x, right_y] =
                AXES.map(|(index, id, _)| state(port, DEVICE_ANALOG, index, id));
            let left = stick(x, y);
            input.sticks[pad] = [left, stick(right_x, right_y)];
            input.pads[pad] = down.map(|&(button, ..)| button).collect::<Buttons>() | d_pad(left);
        }
        if reads.keys {
            let is_down = |number| state(0, DEVICE_KEYBOARD, 0, number) != 0;
            let all = Key::ALL.iter().copied();
            input.keys = all.filter(|&key| keys::number(key).is_some_and(is_down)).collect();
        }

        let mouse = |id| state(0, DEVICE_MOUSE, 0, id);
        let pointer = |id| state(0, DEVICE_POINTER, 0, id);
        let [up, down] = [DEVICE_ID_MOUSE_WHEELUP, DEVICE_ID_MOUSE_WHEELDOWN].map(mouse);
        input.wheel = up.saturating_sub(down);
        input.right_button = mouse(DEVICE_ID_MOUSE_RIGHT) != 0;
        input.middle_button = mouse(DEVICE_ID_MOUSE_MIDDLE) != 0;
        input.pointer.down = mouse(DEVICE_ID_MOUSE_LEFT) | pointer(DEVICE_ID_POINTER_PRESSED) != 0;

        let motion = [DEVICE_ID_MOUSE_X, DEVICE_ID_MOUSE_Y].map(mouse);
        let (place, motion) = match [DEVICE_ID_POINTER_X, DEVICE_ID_POINTER_Y].map(pointer) {
            // Outside the picture.
            [i16::MIN, _] | [_, i16::MIN] => (None, [0, 0]),
            // The middle of the picture cannot be told from no pointer, except by a press.
            [0, 0] if pointer(DEVICE_ID_POINTER_PRESSED) == 0 => (None, motion),
            [x, y] => (Some([pixel(x, Picture::WIDTH), pixel(y, Picture::HEIGHT)]), [0, 0]),
        };
        Self { input, place, motion }
    }
}

fn pixel(coordinate: i16, size: usize) -> i16 {
    (((i32::from(coordinate) + 0x8000) * size as i32) >> 16) as i16
}

fn length(x: f32, y: f32) -> f32 {
    // Not `hypot`, whose last bit may differ between netplay's peers.
    (x * x + y * y).sqrt()
}

/// A stick, stretched to start from 0 at the dead zone's edge.
fn stick(x: i16, y: i16) -> Stick {
    let [x, y] = [x, y].map(|axis| f32::from(axis) / f32::from(i16::MAX));
    let reach = length(x, y).max(DEAD_ZONE);
    let scale = 127.0 * (reach.min(1.0) - DEAD_ZONE) / (1.0 - DEAD_ZONE) / reach;
    Stick { x: (x * scale).round() as i8, y: (y * scale).round() as i8 }
}

/// The directions that a stick presses, as the left one does on the desktop.
fn d_pad(Stick { x, y }: Stick) -> Buttons {
    let (x, y) = (f32::from(x), f32::from(y));
    let directions = [(Button::Up, -y), (Button::Down, y), (Button::Left, -x), (Button::Right, x)];
    let pressed = directions.into_iter().filter(|&(_, along)| along > length(x, y) * SECTOR);
    pressed.map(|(button, _)| button).collect()
}

/// What the mouse carries from one tick to the next, and so a part of a state.
#[derive(Clone, Copy, Default)]
pub struct Mouse {
    pub place: [i16; 2],
    /// Notches turned while a frame lagged, for the next frame.
    pub wheel: i16,
}

impl Mouse {
    /// Completes a tick's input. The game sees it only if a frame `begins`.
    pub fn follow(
        &mut self,
        Reading { mut input, place, motion }: Reading,
        begins: bool,
    ) -> FrameInput {
        let moved = |axis: usize, size: usize| {
            self.place[axis].saturating_add(motion[axis]).clamp(0, size as i16 - 1)
        };
        self.place = place.unwrap_or([moved(0, Picture::WIDTH), moved(1, Picture::HEIGHT)]);
        [input.pointer.x, input.pointer.y] = self.place;
        input.wheel = input.wheel.saturating_add(self.wheel);
        self.wheel = if begins { 0 } else { input.wheel };
        input
    }
}
