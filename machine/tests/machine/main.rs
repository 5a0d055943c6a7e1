//! The core, with no front end.

mod canvases;
mod replays;
mod support;
mod timeline;
