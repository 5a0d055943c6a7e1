//! The core, with no front end.

mod replays;
mod support;
mod timeline;
