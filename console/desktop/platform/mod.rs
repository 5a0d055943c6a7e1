//! Thin adapters between the app and the system's window, sound, gamepads and dialogs.

mod dialog;
mod gamepads;
mod present;
mod speaker;
mod translate;
mod window;

pub use window::run;
