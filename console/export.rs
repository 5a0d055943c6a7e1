//! One executable that plays a game.

use std::fs;
use std::path::Path;

use brasa_desktop::{appended, files};
use brasa_machine::{Cartridge, Error};

/// Writes the executable for `cartridge`, and returns its size.
pub(crate) fn write(cartridge: &Cartridge, output: &Path) -> Result<usize, Error> {
    let bytes = appended::append(&player(&appended::this_program()?)?, cartridge.bytes());
    files::write_atomically(output, &bytes)?;
    #[cfg(unix)]
    make_executable(output).map_err(|error| Error::write(output, error))?;
    Ok(bytes.len())
}

/// Lets whoever may read the file run it.
#[cfg(unix)]
fn make_executable(path: &Path) -> std::io::Result<()> {
    use std::os::unix::fs::PermissionsExt;

    let metadata = fs::metadata(path)?;
    let mode = metadata.permissions().mode();
    let runnable = fs::Permissions::from_mode(mode | (mode & 0o444) >> 2);
    if metadata.is_file() { fs::set_permissions(path, runnable) } else { Ok(()) }
}

/// The bytes of `program`, changed if need be so that a double-click opens no terminal.
pub(crate) fn player(program: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = fs::read(program).map_err(|error| Error::read(program, error))?;
    drop_console(&mut bytes);
    Ok(bytes)
}

/// Marks a Windows executable as a windowed one. Other files are left alone.
fn drop_console(program: &mut [u8]) -> Option<()> {
    const HEADER_POINTER: usize = 0x3c;
    const SUBSYSTEM: usize = 92;
    const WINDOWED: u8 = 2;
    let pointer = program.get(HEADER_POINTER..).filter(|_| program.starts_with(b"MZ"))?;
    let header = u32::from_le_bytes(*pointer.first_chunk()?) as usize;
    let header = program.get_mut(header..).filter(|header| header.starts_with(b"PE\0\0"))?;
    *header.get_mut(SUBSYSTEM)? = WINDOWED;
    Some(())
}

#[cfg(test)]
mod tests {
    use super::drop_console;

    #[test]
    fn only_a_windows_executable_has_its_subsystem_changed() {
        let mut program = [3; 256];
        program[0x3c..0x44].copy_from_slice(b"\x40\0\0\0PE\0\0");
        let mut expected = program;
        drop_console(&mut program);
        assert_eq!(program, expected);

        program[..2].copy_from_slice(b"MZ");
        expected = program;
        expected[0x40 + 24 + 68] = 2;
        drop_console(&mut program);
        assert_eq!(program, expected);
    }
}
