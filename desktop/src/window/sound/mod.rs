//! Carries the machine's sound to a device whose clock, rate and presence are not ours.

mod playback;
mod supervisor;
#[cfg(test)]
mod tests;

pub use playback::{Feed, Playback, Tap};
pub use supervisor::{Backend, Supervisor};
