//! The web page: the files of ports/web/page, with the player and the cartridge inside them.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use brasa_machine::{Cartridge, wording};
use flate2::Compression;
use flate2::write::GzEncoder;
use std::io::Write;

macro_rules! files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../ports/web/page/", $name))),*) };
}

const TEMPLATE: &str = files!("page.html");
const STYLE: &str = files!("style.css");
/// One module, so that each file sees the functions of the others.
const SCRIPT: &str = files!(
    "module.js",
    "storage.js",
    "sound.js",
    "screen.js",
    "keyboard.js",
    "pointer.js",
    "gamepads.js",
    "notes.js",
    "main.js"
);

pub(super) fn page(cartridge: &Cartridge, player: &[u8]) -> String {
    let value = |name| match name {
        "title" => wording::xml(cartridge.title()),
        "icon" => BASE64_STANDARD.encode(brasa_player::emblem::icon_png(32)),
        "style" => STYLE.to_owned(),
        "script" => SCRIPT.to_owned(),
        "player" => packed(player),
        "cartridge" => packed(cartridge.bytes()),
        _ => unreachable!("the page has no `{name}`"),
    };
    // In one pass, so that a title which looks like a `{{name}}` stays as it is.
    let filled = TEMPLATE.split("{{").map(|part| match part.split_once("}}") {
        Some((name, rest)) => value(name) + rest,
        None => part.to_owned(),
    });
    filled.collect()
}

fn packed(bytes: &[u8]) -> String {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    let packed = encoder.write_all(bytes).and_then(|()| encoder.finish());
    BASE64_STANDARD.encode(packed.expect("memory takes every write"))
}
