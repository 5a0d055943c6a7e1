//! One executable that plays a game: this program, then the cartridge, its length and a mark.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use brasa_vm::Image;

use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::store;

const MARK: &[u8; 8] = b"BRASAEXE";
const TRAILER_BYTES: u64 = 16;

/// Writes the executable for `cartridge`, and returns its size.
pub(crate) fn write(cartridge: &Cartridge, output: &Path) -> Result<usize, Error> {
    let length = (cartridge.bytes().len() as u64).to_le_bytes();
    let bytes = [&player(&this_program()?)?, cartridge.bytes(), &length, MARK].concat();
    store::write_atomically(output, &bytes)?;
    #[cfg(unix)]
    make_executable(output).map_err(|error| Error::write(output, error))?;
    Ok(bytes.len())
}

/// Lets whoever may read the file run it.
#[cfg(unix)]
fn make_executable(path: &Path) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;

    let metadata = fs::metadata(path)?;
    let mode = metadata.permissions().mode();
    let runnable = fs::Permissions::from_mode(mode | (mode & 0o444) >> 2);
    if metadata.is_file() { fs::set_permissions(path, runnable) } else { Ok(()) }
}

/// The running executable.
pub(crate) fn this_program() -> Result<PathBuf, Error> {
    std::env::current_exe().map_err(|error| Error::read(Path::new("this program"), error))
}

/// Whether `path` is the running executable, which is then an exported game.
pub(crate) fn is_this_program(path: &Path) -> bool {
    this_program().is_ok_and(|program| program == path)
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

/// The command line. An exported game behaves as `brasa run` on itself.
pub(crate) fn arguments() -> Vec<OsString> {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if let Some(game) = this_program().ok().filter(|program| open(program).is_some()) {
        let after_name = arguments.len().min(1);
        arguments.splice(after_name..after_name, ["run".into(), game.into()]);
    }
    arguments
}

/// The cartridge in the file at `path`, if that is an exported game.
pub(crate) fn unpack(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

fn open(path: &Path) -> Option<io::Take<File>> {
    // Opening a pipe would use up what is in it.
    let mut file = path.is_file().then(|| File::open(path))?.ok()?;
    let end = file.seek(SeekFrom::End(-(TRAILER_BYTES as i64))).ok()?;
    let mut trailer = [0; TRAILER_BYTES as usize];
    file.read_exact(&mut trailer).ok()?;
    let length = u64::from_le_bytes(trailer.strip_suffix(MARK)?.try_into().ok()?);
    let start = end.checked_sub(length).filter(|_| length <= Image::MAX_FILE_SIZE as u64)?;
    file.seek(SeekFrom::Start(start)).ok()?;
    Some(file.take(length))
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
