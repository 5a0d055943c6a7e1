//! The real program in a real window, on a private display with private folders.
//!
//! scripts/need lists the system packages that these need.

#![cfg(all(target_os = "linux", feature = "desktop"))]

mod desk;
mod faults;
mod gamepads;
mod opening;
mod sound;
#[cfg(feature = "studio")]
mod studio;
mod systems;
mod typing;
mod waiting;
mod window;
