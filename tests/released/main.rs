//! The two promises: what was written against a release, and what was stored with it, still works.
//!
//! The files in tests/fixtures were written by the release that their folder names, and are never
//! made again.

mod api;
mod stored;
