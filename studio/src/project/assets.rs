//! Adding files to a game, and renaming its assets.

use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};

use brasa_assets::{Bank, ImportSettings};
use brasa_desktop::files::{folder_of, write_atomically};
use brasa_machine::Error;

use super::Project;
use super::sources::read_file;
use crate::document::grid::Point;
use crate::document::manifest::{self, Manifest, plain_name, relative_name};
use crate::document::map::Map;
use crate::document::picture::Tiling;
use crate::document::typing::{self, is_name_part};
use crate::document::{Content, Kind, Refusal, extension, palettes};

/// Where a game keeps a kind of file, unless it has such files elsewhere already.
fn usual_folder(name: &str) -> &'static str {
    match Kind::of(name) {
        Kind::Picture | Kind::Font => "art/",
        Kind::Map => "maps/",
        Kind::Mml | Kind::Recording => "sounds/",
        Kind::Text | Kind::Other => "",
    }
}

pub fn is_asset(name: &str) -> bool {
    Kind::of(name) != Kind::Other && !["brasa", "pasm", "toml", "md"].contains(&&*extension(name))
}

fn stem(file: &str) -> &str {
    Path::new(file).file_stem().and_then(|it| it.to_str()).unwrap_or(file)
}

impl Project {
    fn folder_for(&self, name: &str) -> String {
        let mut alike = self.assets.iter().filter(|it| extension(&it.file) == extension(name));
        let known = alike.rfind(|it| it.name != "cover" && !it.file.starts_with(['.', '/']));
        known
            .map_or(usual_folder(name), |it| &it.file[..it.file.rfind('/').map_or(0, |at| at + 1)])
            .into()
    }

    /// A name like `wanted` that no asset has.
    pub fn free_name(&self, wanted: &str) -> String {
        let word = wanted.replace(|it| !is_name_part(it), "_");
        let word = if word.starts_with(char::is_alphabetic) { word } else { format!("_{word}") };
        let mut names =
            [word.clone()].into_iter().chain((2..).map(|number| format!("{word}{number}")));
        names.find(|name| self.assets.iter().all(|it| it.name != *name)).unwrap_or(word)
    }

    /// Writes a file that is not there yet.
    pub fn create(&mut self, name: &str, bytes: &[u8]) -> Result<(), Refusal> {
        let path = self.folder.join(name);
        if path.symlink_metadata().is_ok() {
            return Err(format!("There is a file named {name} already"));
        }
        write_atomically(&path, bytes).map_err(|error| error.to_string())?;
        self.listing.insert(name.into(), Default::default());
        self.note_change(name);
        Ok(())
    }

    /// Where a new asset's file goes.
    pub fn file_for(&self, name: &str, extension: &str) -> String {
        let own = format!("{name}.{extension}");
        self.folder_for(&own) + &own
    }

    /// Makes `file`, and lists it as an asset.
    pub fn create_asset(
        &mut self,
        name: &str,
        file: &str,
        bytes: &[u8],
        tile: Option<Point>,
    ) -> Result<(), Refusal> {
        self.manifest.check_name(name)?;
        self.create(file, bytes)?;
        self.list_asset(|manifest| {
            manifest.add_asset(name, file)?;
            tile.into_iter().for_each(|tile| manifest.set_tile(name, tile));
            Ok(())
        })
    }

    /// An asset's file is on the disk, so its line is saved too, unless that would save other edits.
    fn list_asset(
        &mut self,
        add: impl FnOnce(&mut Manifest) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let had_edits = self.document(manifest::FILE)?.is_unsaved();
        self.edit_manifest(add)?;
        if had_edits { Ok(()) } else { self.save(manifest::FILE) }
    }

    /// Lists one of the game's files as an asset, if it is not one. Gives its name.
    pub fn adopt(&mut self, file: &str) -> Result<String, Refusal> {
        if let Some(asset) = self.asset_of(file) {
            return Ok(asset.name.clone());
        }
        let name = self.free_name(stem(file));
        self.list_asset(|manifest| manifest.add_asset(&name, file)).map(|()| name)
    }

    /// Takes in a file from anywhere, with those that it names. Gives its name in the game.
    pub fn bring_in(&mut self, path: &Path) -> Result<String, Refusal> {
        let unreadable = |error| Error::read(path, error).to_string();
        let path = path.canonicalize().map_err(unreadable)?;
        let own =
            path.file_name().and_then(|it| it.to_str()).ok_or("That file's name is not Unicode")?;
        let kind = extension(own);
        if !is_asset(own) && kind != "brasa" && !palettes::EXTENSIONS.contains(&&*kind) {
            return Err(format!("{own} is no picture, map, sound, font, palette, data or source"));
        }
        let file = match path.strip_prefix(&self.folder) {
            Ok(inside) => plain_name(&inside.to_string_lossy()),
            Err(_) => self.copy_in(folder_of(&path), own)?,
        };
        if is_asset(own) {
            let name = self.adopt(&file)?;
            self.tell(format!("{file} is in the game as assets.{name}"));
        }
        Ok(file)
    }

    fn copy_in(&mut self, from: &Path, own: &str) -> Result<String, Refusal> {
        let files = needed_by(from, own)?;
        if let Some((name, _)) = files
            .iter()
            .find(|(name, _)| name.components().any(|it| !matches!(it, Component::Normal(_))))
        {
            return Err(format!(
                "{own} needs {}, so copy them into the game together",
                name.display()
            ));
        }
        // Files that name each other keep their names, so a clash moves them all to a new folder.
        let usual = self.folder_for(own);
        let mut folders = [usual.clone()]
            .into_iter()
            .chain((2..100).map(|it| format!("{usual}{}-{it}/", stem(own))));
        let old = |folder: &str, name: &Path| read_file(&self.folder.join(folder).join(name)).ok();
        let fits = |folder: &String| {
            files.iter().all(|(name, new)| old(folder, name).is_none_or(|it| it == *new))
        };
        let folder = folders.find(fits).ok_or(format!("There are too many files named {own}"))?;
        for (name, bytes) in &files {
            let name = plain_name(&format!("{folder}{}", name.display()));
            if !self.folder.join(&name).exists() {
                self.create(&name, bytes)?;
            }
        }
        Ok(folder + own)
    }

    /// Gives `map`, which is the file `name`, the picture `sheet` as tiles from the number `first`.
    pub fn add_tileset(
        &self,
        map: &mut Map,
        name: &str,
        sheet: &str,
        first: u32,
    ) -> Result<(), Refusal> {
        let Bank::Image(image) = self.sources().import(sheet, None)? else {
            return Err(format!("{sheet} is no picture"));
        };
        let tiling =
            self.asset_of(sheet).and_then(|it| it.tiling).unwrap_or(Tiling::plain(map.cell_size()));
        let size = [image.width(), image.height()].map(|it| it as i32);
        map.add_tileset(stem(sheet), &relative_name(name, sheet), size, tiling, first);
        Ok(())
    }

    /// Gives every map that has `sheet` as a tileset the tiles that it has gained.
    pub fn refit_maps(&mut self, sheet: &str) -> Result<(), Refusal> {
        let Content::Picture(picture) = self.document(sheet)?.content() else { return Ok(()) };
        let size = picture.pixels.size();
        for name in Vec::from_iter(
            self.files().into_iter().filter(|it| extension(it) == "tmx").map(String::from),
        ) {
            let Ok(Content::Map(mut map)) = self.document(&name).map(|it| it.content().clone())
            else {
                continue;
            };
            let own = map
                .sheets()
                .into_iter()
                .filter(|(_, source)| plain_name(&format!("{name}/../{source}")) == sheet);
            if own.filter(|(place, _)| map.refit_tileset(*place, size)).count() > 0 {
                self.edit(&name, Content::Map(map))?;
                self.tell(format!("{name} has the new tiles too. Its tiles may have new numbers"));
            }
        }
        Ok(())
    }

    /// Renames an asset in the manifest and in the source. Its file keeps its name.
    pub fn rename_asset(&mut self, old: &str, new: &str) -> Result<(), Refusal> {
        let sources = self.files().into_iter().filter(|name| extension(name) == "brasa");
        let mut changed = Vec::new();
        for name in Vec::from_iter(sources.map(String::from)) {
            let text = self.text(&name)?;
            let renamed = typing::rename_asset(text, old, new);
            if renamed != text {
                if let Some(reason) = self.document(&name)?.read_only() {
                    return Err(format!("{name} uses assets.{old}, and {reason}"));
                }
                changed.push((name, renamed));
            }
        }
        self.edit_manifest(|manifest| manifest.rename_asset(old, new))?;
        changed.into_iter().try_for_each(|(name, text)| self.edit_text(&name, &text))
    }
}

/// A file in the folder `from` and each that it names, with their bytes.
fn needed_by(from: &Path, own: &str) -> Result<Vec<(PathBuf, Vec<u8>)>, Refusal> {
    let files = RefCell::new(Vec::new());
    let read = |name: &Path| {
        read_file(&from.join(name))
            .inspect(|bytes| files.borrow_mut().push((name.into(), bytes.clone())))
    };
    if is_asset(own) {
        brasa_assets::import_asset(own.as_ref(), &ImportSettings::default(), &read)
            .map_err(|it| it.to_string())?;
    } else {
        read(own.as_ref()).map_err(|error| Error::read(own.as_ref(), error).to_string())?;
    }
    Ok(files.into_inner())
}
