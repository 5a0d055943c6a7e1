//! What makes a file a program that starts with a double-click.

use brasa_machine::Error;
use std::path::Path;
use std::{fs, io};

/// Lets whoever may read the file run it, on a system that has such a permission.
pub(crate) fn make_executable(path: &Path) -> io::Result<()> {
    #[cfg(unix)]
    if path.is_file() {
        use std::os::unix::fs::PermissionsExt;
        let mode = fs::metadata(path)?.permissions().mode();
        return fs::set_permissions(path, fs::Permissions::from_mode(mode | (mode & 0o444) >> 2));
    }
    fs::metadata(path).map(drop)
}

/// The bytes of `program`, changed if need be so that a double-click opens no terminal.
pub(crate) fn without_console(program: &Path) -> Result<Vec<u8>, Error> {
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
