//! The association on Windows, in the user's part of the registry.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use windows_registry::{CURRENT_USER, HSTRING};
use windows_sys::Win32::UI::Shell::{SHCNE_ASSOCCHANGED, SHCNF_IDLIST, SHChangeNotify};

use super::{remove_if_there, user_folders};
use crate::export;
use brasa_desktop::files::write_atomically;
use brasa_machine::Error;
use brasa_player::emblem;

const CLASSES: &str = r"Software\Classes";
const EXTENSION: &str = ".pbx";
const CLASS: &str = "Brasa.Cartridge";
/// Where the extension's earlier class is kept for `uninstall`.
const PREVIOUS: &str = "Brasa.Previous";

/// A copy of the program that opens no console window, and the icon.
fn files() -> Result<[PathBuf; 2], Error> {
    let folder = user_folders()?.data_local_dir().join("Programs").join("Brasa");
    Ok([folder.join("Brasa.exe"), folder.join("Brasa.ico")])
}

pub fn install(program: &Path) -> Result<(), Error> {
    let [player, icon] = files()?;
    write_atomically(&player, &export::program::without_console(program)?)?;
    write_atomically(&icon, &icon_file())?;
    register(&player, &icon).map_err(|error| Error::invalid("the registry", error))?;
    tell_explorer();
    Ok(())
}

pub fn uninstall() -> Result<(), Error> {
    unregister().map_err(|error| Error::invalid("the registry", error))?;
    tell_explorer();
    files()?.iter().try_for_each(|file| remove_if_there(file))
}

/// Otherwise Explorer keeps the old icon and program until the user next signs in.
#[allow(unsafe_code)]
fn tell_explorer() {
    let none = std::ptr::null();
    // SAFETY: this event takes no items, and is documented to be given null for both.
    unsafe { SHChangeNotify(SHCNE_ASSOCCHANGED as i32, SHCNF_IDLIST, none, none) };
}

fn register(player: &Path, icon: &Path) -> windows_registry::Result<()> {
    let classes = CURRENT_USER.create(CLASSES)?;
    let class = classes.create(CLASS)?;
    class.set_string("", "Brasa cartridge")?;
    class.create("DefaultIcon")?.set_hstring("", &HSTRING::from(icon))?;
    let mut command = OsString::from("\"");
    command.push(player);
    command.push("\" \"%1\"");
    class.create(r"shell\open\command")?.set_hstring("", &HSTRING::from(command))?;

    let extension = classes.create(EXTENSION)?;
    if let Some(previous) = extension.get_string("").ok().filter(|previous| previous != CLASS) {
        extension.set_string(PREVIOUS, &previous)?;
    }
    extension.set_string("", CLASS)
}

fn unregister() -> windows_registry::Result<()> {
    let classes = CURRENT_USER.create(CLASSES)?;
    if classes.open(EXTENSION).and_then(|key| key.get_string("")).is_ok_and(|name| name == CLASS) {
        let extension = classes.create(EXTENSION)?;
        match extension.get_string(PREVIOUS) {
            Ok(previous) => {
                extension.set_string("", &previous)?;
                extension.remove_value(PREVIOUS)?;
            }
            Err(_) => extension.remove_value("")?,
        }
    }
    if classes.open(CLASS).is_ok() { classes.remove_tree(CLASS) } else { Ok(()) }
}

/// An ICO file: a directory of pictures, each stored as a PNG.
fn icon_file() -> Vec<u8> {
    const SIDES: [usize; 4] = [16, 32, 48, 256];
    let mut directory = vec![0, 0, 1, 0, SIDES.len() as u8, 0];
    let mut pictures = Vec::new();
    for side in SIDES {
        let picture = emblem::icon_png(side);
        let offset = 6 + 16 * SIDES.len() + pictures.len();
        // The format writes a side of 256 as 0.
        directory.extend([side as u8, side as u8, 0, 0, 1, 0, 32, 0]);
        directory.extend((picture.len() as u32).to_le_bytes());
        directory.extend((offset as u32).to_le_bytes());
        pictures.extend(picture);
    }
    [directory, pictures].concat()
}
