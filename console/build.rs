//! Lists the source files of the games in cartridges/ and templates/, so that the program can embed them.

mod build_origin;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// What a game can be built from. Its tests, tools and notes are left out.
const SOURCE_KINDS: &str = "brasa pasm toml png ase aseprite gif bmp jpg jpeg ttf otf ttc bdf fnt \
    wav wave ogg oga mp3 flac mod xm s3m tmx tsx tx tmj tsj tj tiled-project ldtk ldtkl \
    json txt csv mml";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    build_origin::record();
    list_games("cartridges")?;
    list_games("templates")
}

fn list_games(folder: &str) -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={folder}");
    let mut code = String::from("&[\n");
    for game in entries(Path::new(folder))? {
        if game.join("cart.toml").is_file() {
            writeln!(code, "({:?}, &[", name_of(&game))?;
            for file in sources(&game)? {
                let relative = file.strip_prefix(&game)?.to_string_lossy().replace('\\', "/");
                let path = format!("/{folder}/{}/{relative}", name_of(&game));
                let bytes =
                    format!("include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))");
                writeln!(code, "({relative:?}, {bytes}),")?;
            }
            writeln!(code, "]),")?;
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{folder}.rs")), code + "]")?)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| !name_of(path).starts_with('.'));
    paths.sort();
    Ok(paths)
}

fn sources(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in entries(folder)? {
        if path.is_dir() && name_of(&path) != "tests" {
            found.extend(sources(&path)?);
        } else if path.extension().is_some_and(|kind| SOURCE_KINDS.split(' ').any(|k| kind == k)) {
            found.push(path);
        }
    }
    Ok(found)
}
