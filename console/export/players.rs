//! Finds the players that scripts/players has built, or that a release archive holds.

use super::{Facts, Target};
use brasa_desktop::{appended, files};
use brasa_machine::Error;
use std::path::{Path, PathBuf};

const SIZE_LIMIT: usize = 1 << 30;

/// The folders to look in, in order.
fn folders() -> Vec<PathBuf> {
    if let Some(chosen) = std::env::var_os("BRASA_PLAYERS").filter(|it| !it.is_empty()) {
        return vec![chosen.into()];
    }
    // In an archive they are beside the program, and in a checkout beside its profile's folder.
    let program = appended::this_program().unwrap_or_default();
    let nearby = program.ancestors().skip(1).take(2).map(|folder| folder.join("players"));
    let built_from = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/players");
    let data = directories::ProjectDirs::from("", "", "brasa");
    let installed = data.map(|it| it.data_dir().join("players").join(env!("CARGO_PKG_VERSION")));
    nearby.chain(installed).chain([built_from]).collect()
}

pub(super) fn read(target: Target) -> Result<Vec<u8>, Error> {
    let (Facts { name, player: file, magic, .. }, folders) = (target.facts(), folders());
    let Some(path) = folders.iter().map(|folder| folder.join(file)).find(|path| path.is_file())
    else {
        let places: String = folders.iter().map(|it| format!("\n  {}", it.display())).collect();
        let reason = format!(
            "to build it, run `scripts/players {name}` in Brasa's source. A release archive has it \
             already. `{file}` was looked for in:{places}"
        );
        return Err(Error::invalid(format_args!("the {name} player is missing"), reason));
    };
    let bytes = files::read(&path, SIZE_LIMIT)?;
    if !bytes.starts_with(magic) {
        let reason =
            format!("this is not the {name} player; `scripts/players {name}` builds it again");
        return Err(Error::invalid(path.display(), reason));
    }
    Ok(bytes)
}
