//! The real program in a real window, on a private display with private folders.
//!
//! docs/playing.md lists the system packages that these need.

#![cfg(all(target_os = "linux", feature = "desktop"))]

mod desk;
mod faults;
mod opening;
mod sound;
mod window;
