//! Windows.

use brasa_player::Mailbox;
use windows_sys::Win32::System::Power::{ES_DISPLAY_REQUIRED, SetThreadExecutionState};
use winit::window::Window;

pub struct System;

impl System {
    pub fn prepare(_: &Mailbox) {}

    pub fn of(_: &Window) -> Self {
        Self
    }

    pub fn is_fullscreen(&self, window: &Window) -> bool {
        window.fullscreen().is_some()
    }

    #[allow(unsafe_code)]
    pub fn keep_awake(&mut self, is_wanted: bool) {
        if is_wanted {
            // SAFETY: it takes no pointer. With this flag alone it restarts the display's idle time.
            unsafe { SetThreadExecutionState(ES_DISPLAY_REQUIRED) };
        }
    }
}
