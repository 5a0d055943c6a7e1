//! The association on macOS: an application in the user's own Applications folder.

use std::path::{Path, PathBuf};
use std::process::Command;

use brasa_machine::Error;

use super::{bundle, user_folders};

const LSREGISTER: &str = "/System/Library/Frameworks/CoreServices.framework/Frameworks/\
    LaunchServices.framework/Support/lsregister";

fn application() -> Result<PathBuf, Error> {
    Ok(user_folders()?.home_dir().join("Applications/Brasa.app"))
}

/// Without this, Finder still learns of the change, but in its own time.
fn tell_finder(flag: &str, application: &Path) {
    let _ = Command::new(LSREGISTER).arg(flag).arg(application).output();
}

pub fn install(program: &Path) -> Result<(), Error> {
    let application = application()?;
    bundle::write(&application, program)?;
    tell_finder("-f", &application);
    Ok(())
}

pub fn uninstall() -> Result<(), Error> {
    let application = application()?;
    if !application.exists() {
        return Ok(());
    }
    tell_finder("-u", &application);
    std::fs::remove_dir_all(&application).map_err(|error| Error::write(&application, error))
}
