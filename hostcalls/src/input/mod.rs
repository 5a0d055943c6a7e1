//! The `input` and `keyboard` devices. What the players do is latched when a frame begins.

mod keyboard;
mod mouse;
mod pads;
mod switch;

pub use pads::Rumble;

use crate::FrameInput;
use crate::pad::{Button, PADS};
use crate::stored::{migrate, stored_as, v1, v2};
use crate::table::Table;
use keyboard::Keyboard;
use pads::STICK_RANGE;
use switch::Switch;

#[derive(Clone, Debug, Default)]
pub(crate) struct Controls {
    pads: [[Switch; Button::ALL.len()]; PADS],
    /// The x and y of each pad's left and right stick.
    sticks: [[[i8; 2]; 2]; PADS],
    pointer: (i16, i16),
    pointer_button: Switch,
    /// The mouse's right and middle buttons.
    other_buttons: [Switch; 2],
    wheel: i16,
    pub pointer_hidden: bool,
    keyboard: Keyboard,
}

impl Controls {
    pub fn latch(&mut self, input: &FrameInput) {
        for (switches, buttons) in self.pads.iter_mut().zip(input.pads) {
            for (switch, &button) in switches.iter_mut().zip(Button::ALL) {
                switch.latch(buttons.contains(button));
            }
        }
        let axes = |stick: crate::Stick| [stick.x, stick.y].map(|axis| axis.max(-STICK_RANGE));
        self.sticks = input.sticks.map(|pair| pair.map(axes));
        self.pointer = (input.pointer.x, input.pointer.y);
        self.pointer_button.latch(input.pointer.down);
        self.other_buttons[0].latch(input.right_button);
        self.other_buttons[1].latch(input.middle_button);
        self.wheel = input.wheel;
        self.keyboard.latch(input);
    }

    pub fn end_frame(&mut self) {
        self.keyboard.end_frame();
    }

    pub fn wants_text(&self) -> bool {
        self.keyboard.asked
    }

    /// Whether a snapshot's state is one that players could have caused.
    pub fn is_valid(&self) -> bool {
        let axes = self.sticks.as_flattened().as_flattened();
        axes.iter().all(|&axis| axis >= -STICK_RANGE) && self.keyboard.is_valid()
    }
}

pub(crate) fn register(table: &mut Table) {
    pads::register(table);
    mouse::register(table);
    keyboard::register(table);
}

stored_as!(
    Controls = v2::Controls {
        pads,
        sticks,
        pointer,
        pointer_button,
        other_buttons,
        wheel,
        pointer_hidden,
        keyboard
    }
);
migrate!(v1::Controls => Controls { pads, pointer, pointer_button } + {
    sticks: Default::default(),
    other_buttons: Default::default(),
    wheel: 0,
    pointer_hidden: false,
    keyboard: Keyboard::default(),
});
