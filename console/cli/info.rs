//! `brasa info`.

use brasa_assets::Entry;
use brasa_machine::Cartridge;
use brasa_machine::wording::count;
use brasa_machine::wording::printable;

/// What a cartridge says of itself and what it needs. It is described even if it would not load.
pub(super) fn describe(cartridge: &Cartridge) -> String {
    let (image, assets) = (cartridge.image(), cartridge.assets());
    let manifest = &image.manifest;
    let code = [
        count(image.code.len() as u64, "byte"),
        count(image.functions.len() as u64, "function"),
        count(image.constants.len() as u64, "constant"),
    ];
    let imports = image.imports.iter().map(|import| {
        format!("{:#018x}  {}.{} v{}", import.hash, import.module, import.name, import.version)
    });
    let events = image
        .events
        .iter()
        .map(|event| format!("{} ({})", event.name, count(event.handlers.len() as u64, "handler")));
    let rows: [(&str, Vec<String>); 13] = [
        ("title", vec![cartridge.title().to_owned()]),
        ("id", vec![manifest.id.clone()]),
        ("version", vec![manifest.version.clone()]),
        ("machine", vec![format!("revision {}", cartridge.revision())]),
        ("build", vec![if image.release { "release" } else { "debug" }.to_owned()]),
        ("hash", vec![format!("{:016x}", cartridge.hash())]),
        ("size", vec![count(cartridge.bytes().len() as u64, "byte")]),
        ("code", vec![code.join(", ")]),
        ("capabilities", vec![manifest.capabilities.join(", ")]),
        ("exports", image.exports.iter().map(|export| export.name.clone()).collect()),
        ("events", events.collect()),
        ("assets", assets.entries().iter().enumerate().map(asset_line).collect()),
        ("host functions", imports.collect()),
    ];
    let mut text = String::new();
    for (label, lines) in rows {
        let labels = std::iter::once(label).chain(std::iter::repeat(""));
        for (label, line) in labels.zip(lines.iter().filter(|line| !line.is_empty())) {
            text += &format!("{label:<16}{}\n", printable(line).replace('\n', "\\n"));
        }
    }
    text
}

fn asset_line((id, asset): (usize, &Entry)) -> String {
    let kind = match asset.image_size() {
        Some([width, height]) => format!("image {width}x{height}"),
        None => asset.kind().to_string(),
    };
    let loading = if asset.preload() { "" } else { ", loaded by the game" };
    format!("{id} {}: {kind}, {}{loading}", asset.name(), count(asset.size() as u64, "byte"))
}
