//! macOS, where the association is missing.

use std::path::Path;

use brasa_machine::Error;

pub fn install(_program: &Path) -> Result<(), Error> {
    Err(Error::invalid(
        "brasa install",
        "macOS hands a double-clicked file to an application as an event, which Brasa does not \
         receive. Start `brasa` and drop the cartridge on its window instead",
    ))
}

pub fn uninstall() -> Result<(), Error> {
    Ok(())
}
