//! The input that a cartridge can see.

use brasa_hostcalls::FrameInput;
use brasa_vm::Image;

/// Which of the optional input devices a program has a syscall for.
#[derive(Clone, Copy, Default)]
pub struct Reads {
    pub sticks: bool,
    pub mouse_buttons: bool,
    pub wheel: bool,
    pub keys: bool,
    pub text: bool,
}

impl Reads {
    pub(super) fn of(image: &Image) -> Self {
        let calls = |module: &str, start: &str| {
            image.imports.iter().any(|it| it.module == module && it.name.starts_with(start))
        };
        Self {
            sticks: calls("input", "stick"),
            mouse_buttons: calls("input", "mouse_"),
            wheel: calls("input", "wheel"),
            keys: calls("keyboard", ""),
            text: calls("keyboard", "text"),
        }
    }

    /// `input` less what the program cannot see, which keeps it out of recordings.
    pub fn only(self, input: FrameInput) -> FrameInput {
        let mut seen = FrameInput::from(input.basic());
        if self.sticks {
            seen.sticks = input.sticks;
        }
        if self.mouse_buttons {
            (seen.right_button, seen.middle_button) = (input.right_button, input.middle_button);
        }
        if self.wheel {
            seen.wheel = input.wheel;
        }
        if self.keys {
            seen.keys = input.keys;
        }
        if self.text {
            seen.text = input.text;
            seen.text.truncate(seen.text.floor_char_boundary(FrameInput::MAX_TEXT_BYTES));
        }
        seen
    }
}
