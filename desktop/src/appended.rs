//! A cartridge inside an executable: the program, then the cartridge, its length and a mark.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use brasa_machine::Error;
use brasa_vm::Image;

const MARK: &[u8; 8] = b"BRASAEXE";
const PBX_MAGIC: &[u8; 4] = b"PBX\0";
/// Signing a program adds to its end, so the mark is looked for this far back.
const LONGEST_SIGNATURE: u64 = 2 << 20;

/// `program` with `cartridge` in it.
pub fn append(program: &[u8], cartridge: &[u8]) -> Vec<u8> {
    [program, cartridge, &(cartridge.len() as u64).to_le_bytes(), MARK].concat()
}

/// The running executable.
pub fn this_program() -> Result<PathBuf, Error> {
    std::env::current_exe().map_err(|error| Error::read(Path::new("this program"), error))
}

/// Whether the file at `path` is an exported game.
pub fn is_in(path: &Path) -> bool {
    open(path).is_some()
}

/// The cartridge in the file at `path`, if that is an exported game.
pub fn read(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

fn open(path: &Path) -> Option<impl Read + use<>> {
    // Opening a pipe would use up what is in it.
    let mut file = path.is_file().then(|| File::open(path))?.ok()?;
    if is_cartridge_at(&mut file, 0) || is_bare_elf(&mut file) == Some(true) {
        return None;
    }
    let tail_start = file.metadata().ok()?.len().saturating_sub(LONGEST_SIGNATURE);
    let mut tail = Vec::new();
    file.seek(SeekFrom::Start(tail_start)).and_then(|_| file.read_to_end(&mut tail)).ok()?;
    // The program's own code holds the mark too, with no cartridge before it.
    let (start, length) = memchr::memmem::rfind_iter(&tail, MARK).find_map(|mark| {
        let (before, length) = tail[..mark].split_last_chunk()?;
        let length =
            Some(u64::from_le_bytes(*length)).filter(|&it| it <= Image::MAX_FILE_SIZE as u64)?;
        let start = (tail_start + before.len() as u64).checked_sub(length)?;
        (length > 0 && is_cartridge_at(&mut file, start)).then_some((start, length))
    })?;
    file.seek(SeekFrom::Start(start)).ok()?;
    Some(file.take(length))
}

/// Whether it is a 64-bit Linux program that ends with its table of sections, as a linker leaves
/// one. That spares each start of `brasa` the search.
fn is_bare_elf(file: &mut File) -> Option<bool> {
    let mut header = [0; 64];
    file.rewind().and_then(|()| file.read_exact(&mut header)).ok()?;
    let table = u64::from_le_bytes(*header[40..].first_chunk()?);
    let [size, count] = [58, 60].map(|at| u16::from_le_bytes([header[at], header[at + 1]]));
    let end = table.checked_add(u64::from(size) * u64::from(count))?;
    Some(header.starts_with(b"\x7fELF\x02\x01") && file.metadata().ok()?.len() == end)
}

fn is_cartridge_at(file: &mut File, offset: u64) -> bool {
    let mut magic = [0; 4];
    file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(&mut magic)).is_ok()
        && magic == *PBX_MAGIC
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(file: &[u8]) -> Option<Vec<u8>> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("game"), file).unwrap();
        read(&folder.path().join("game"))
    }

    #[test]
    fn the_game_is_found_behind_a_signature_and_nothing_else_is_taken_for_one() {
        let program = b"MZ a program that mentions BRASAEXE";
        let cartridge = [b"PBX\0 an asset: ".as_slice(), &append(b"", b"PBX\0 another")].concat();
        for signature in
            [vec![], vec![0; 7], b"\x01\0\0\0\0\0\0\0BRASAEXE".to_vec(), vec![9; 1 << 20]]
        {
            let signed = [append(program, &cartridge), signature].concat();
            assert_eq!(found(&signed).as_ref(), Some(&cartridge));
        }
        assert_eq!((found(program), found(&cartridge), found(b"")), (None, None, None));
    }
}
