//! Tests that run the real `brasa` program, headless.

mod assets;
mod building;
mod bundled;
mod caps;
mod cookbook;
mod exporting;
mod fmt;
mod guards;
mod language;
mod lsp;
mod manual;
mod media;
mod monkey;
mod profile;
mod recording;
mod replaying;
mod revisions;
mod running;
mod saves;
mod snapshots;
mod stopping;
mod suite;
mod support;
mod tutorial;
mod watch;
