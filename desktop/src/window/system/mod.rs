//! What winit does not do, once for each system. Every `System` has the same functions:
//!
//! - `prepare` is called before the event loop runs.
//! - `is_fullscreen` is what the system says, whoever asked for it.
//! - `keep_awake` is called when the wish changes, and every few seconds while it holds.

#[cfg(all(unix, not(target_os = "macos")))]
#[path = "freedesktop.rs"]
mod this;
#[cfg(target_os = "macos")]
#[path = "macos.rs"]
mod this;
#[cfg(windows)]
#[path = "windows.rs"]
mod this;

pub use this::System;
