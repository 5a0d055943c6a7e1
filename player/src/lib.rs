//! The player without a window: pacing, rewinding, saves, menus, bindings and settings.
//!
//! A front end turns its system's events into [`Event`]s for an [`App`], which says what to show
//! and steers an [`Engine`], which runs the machine. The two may be on one thread or on two.
//!
//! Nothing here has a clock, a thread or a file. It is handed the [`Time`], a [`Storage`] and a
//! [`Host`].
//!
//! This crate is internal to Brasa, and any release may change it.

mod app;
mod canvas;
mod card;
pub mod emblem;
pub mod engine;
mod event;
pub mod input;
pub mod library;
mod messages;
mod settings;
mod states;
pub mod storage;
#[cfg(test)]
mod testing;
mod ui;

pub use app::{App, Purpose, Rumble, Wants};
pub use canvas::{Canvas, Rect, SCREEN};
pub use card::Card;
pub use engine::{Engine, Host};
pub use event::{Event, Mailbox, Modifiers, MouseButton};
pub use settings::{Scaling, Settings, SettingsFile};
pub use states::{SLOTS, Slots};
pub use storage::Storage;
pub use ui::theme;

/// A moment, as the time since any origin that the front end keeps to.
pub type Time = std::time::Duration;
