//! `brasa install` and `uninstall`: the desktop's association for `.pbx`, for this user.

#[cfg(any(test, target_os = "macos"))]
mod bundle;
#[cfg(all(unix, not(target_os = "macos")))]
#[path = "freedesktop.rs"]
mod system;
#[cfg(target_os = "macos")]
#[path = "macos.rs"]
mod system;
#[cfg(windows)]
#[path = "windows.rs"]
mod system;

use brasa_desktop::terminal::say;
use brasa_machine::Error;

/// Makes a double-click on a cartridge start this program.
pub fn install() -> Result<(), Error> {
    system::install(&brasa_desktop::appended::this_program()?)?;
    say("Double-clicking a .pbx file now plays it. `brasa uninstall` undoes this.");
    Ok(())
}

/// Undoes [`install`].
pub fn uninstall() -> Result<(), Error> {
    system::uninstall()?;
    say(".pbx files no longer open with Brasa. Saves and settings were left alone.");
    Ok(())
}

fn user_folders() -> Result<directories::BaseDirs, Error> {
    directories::BaseDirs::new().ok_or_else(|| Error::invalid("this user", "has no home folder"))
}

#[cfg(not(target_os = "macos"))]
fn remove_if_there(path: &std::path::Path) -> Result<(), Error> {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
            Err(Error::write(path, error))
        }
        _ => Ok(()),
    }
}
