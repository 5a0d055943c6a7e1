//! The application bundle that macOS needs before it will hand a program a double-clicked file.

use std::path::Path;

use brasa_desktop::files::write_atomically;
use brasa_machine::Error;
use brasa_player::emblem;

use crate::export::program::make_executable;

/// Writes `bundle`, a folder whose name ends in `.app`, around a copy of `program`.
pub fn write(bundle: &Path, program: &Path) -> Result<(), Error> {
    let description = include_str!("Info.plist").replace("@VERSION@", env!("CARGO_PKG_VERSION"));
    let code = std::fs::read(program).map_err(|error| Error::read(program, error))?;
    let (contents, copy) = (bundle.join("Contents"), bundle.join("Contents/MacOS/brasa"));
    write_atomically(&contents.join("Info.plist"), description.as_bytes())?;
    write_atomically(&contents.join("Resources/Brasa.icns"), &icon_file())?;
    write_atomically(&copy, &code)?;
    make_executable(&copy).map_err(|error| Error::write(&copy, error))
}

/// An ICNS file: chunks inside a chunk, each with a name and a length that counts its own header.
fn icon_file() -> Vec<u8> {
    let chunk =
        |name: &[u8; 4], body: &[u8]| [name, &(body.len() as u32 + 8).to_be_bytes(), body].concat();
    let sizes = [(b"ic11", 32), (b"ic07", 128), (b"ic08", 256), (b"ic09", 512)];
    chunk(b"icns", &sizes.map(|(name, side)| chunk(name, &emblem::icon_png(side))).concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_description_names_files_that_are_in_the_bundle_and_claims_cartridges() {
        let folder = tempfile::tempdir().unwrap();
        let (program, contents) =
            (folder.path().join("program"), folder.path().join("B.app/Contents"));
        std::fs::write(&program, "code").unwrap();
        write(&folder.path().join("B.app"), &program).unwrap();

        let text = std::fs::read_to_string(contents.join("Info.plist")).unwrap();
        let plist = roxmltree::Document::parse(&text).unwrap();
        let value = |key| {
            let value = plist
                .descendants()
                .find(|node| node.text() == Some(key))?
                .next_sibling_element()?;
            value.descendants().find(|node| node.has_tag_name("string"))?.text()
        };
        let file =
            |folder: &str, key| std::fs::read(contents.join(folder).join(value(key).unwrap()));
        assert_eq!(file("MacOS", "CFBundleExecutable").unwrap(), b"code");
        let icon = file("Resources", "CFBundleIconFile").unwrap();
        assert_eq!(icon[..8], [*b"icns", (icon.len() as u32).to_be_bytes()].concat());
        assert_eq!(value("LSItemContentTypes"), value("UTTypeIdentifier"));
        assert_eq!(value("public.filename-extension"), Some("pbx"));
    }
}
