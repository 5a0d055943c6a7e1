//! Tests of the importers, the asset table, text decoding and the font.

mod animations;
mod aseprite;
mod damage;
mod font;
mod fonts;
mod image_formats;
mod images;
mod ldtk;
mod maps;
mod sound_formats;
mod sounds;
mod table;
mod text;
mod tiled;

use brasa_assets::{AssetTable, Bank, Folder, Font, Image, Map, Sound};
use brasa_assets::{ImportError, ImportOptions, ImportSettings, import, import_asset};
use std::io;
use std::path::Path;

struct Files<'a>(&'a [(&'a str, &'a [u8])]);

impl Folder for Files<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, bytes)| bytes.to_vec()).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let inside =
            self.0.iter().filter_map(|(name, _)| Path::new(name).strip_prefix(folder).ok());
        inside.filter_map(|name| Some(name.iter().next()?.to_str()?.into())).collect()
    }
}

/// An import that succeeded.
struct Outcome {
    bank: Bank,
    /// One on each line.
    warnings: String,
}

macro_rules! banks {
    ($($method:ident: $kind:ident),*) => {
        impl Outcome {$(
            #[track_caller]
            fn $method(&self) -> &$kind {
                let Bank::$kind(bank) = &self.bank else { panic!("it is {}", self.bank.kind()) };
                bank
            }
        )*}
    };
}
banks!(image: Image, sound: Sound, map: Map, font: Font);

impl Outcome {
    #[track_caller]
    fn warns(self, text: &str) -> Self {
        assert!(self.warnings.contains(text), "the warnings are: {}", self.warnings);
        self
    }

    #[track_caller]
    fn quietly(self) -> Self {
        assert_eq!(self.warnings, "");
        self
    }
}

fn revision_1(settings: &mut ImportSettings) {
    settings.rules = Default::default();
}

/// Imports the first of some files with every rule on, and checks that the bank can be stored.
fn attempt(
    files: &[(&str, &[u8])],
    set: impl FnOnce(&mut ImportSettings),
) -> Result<Outcome, String> {
    let mut settings = ImportSettings::default();
    let rules = &mut settings.rules;
    (rules.soft_alpha, rules.loop_points, rules.json_maps) = (true, true, true);
    (rules.compressed_sounds, rules.faithful_import) = (true, true);
    set(&mut settings);
    let imported = import_asset(Path::new(files[0].0), &settings, &Files(files))
        .map_err(|it| it.to_string())?;
    let mut table = AssetTable::default();
    table.push("a", imported.bank.clone(), true).unwrap();
    assert!(AssetTable::parse(&table.to_bytes()).unwrap() == table, "it changes when it is stored");
    let warnings = imported.warnings.iter().map(|warning| format!("{warning}\n")).collect();
    Ok(Outcome { bank: imported.bank, warnings })
}

#[track_caller]
fn imported(files: &[(&str, &[u8])]) -> Outcome {
    attempt(files, |_| {}).unwrap()
}

#[track_caller]
fn assert_fails(outcome: Result<Outcome, String>, cause: &str) {
    let message = outcome.err().expect("the import should fail");
    assert!(message.contains(cause), "{message}");
}

/// A letter for each pixel of a region: `r`ed, `g`reen, `b`lue, `w`hite, blac`k`, `.` or `?`.
fn sketch(image: &Image, region: brasa_assets::Region) -> String {
    let letter = |x: u16, y: u16| match image.pixel((region.x + x).into(), (region.y + y).into()) {
        None => '.',
        Some(0xf800) => 'r',
        Some(0x07e0) => 'g',
        Some(0x001f) => 'b',
        Some(0xffff) => 'w',
        Some(0) => 'k',
        Some(_) => '?',
    };
    let rows = (0..region.height).map(|y| (0..region.width).map(|x| letter(x, y)).collect());
    rows.collect::<Vec<String>>().join("/")
}

/// The sketch of each tile.
fn sketches(image: &Image) -> Vec<String> {
    (0..image.tile_count()).map(|index| sketch(image, image.tile(index).unwrap())).collect()
}

/// The pixels of a sketch.
fn pixels(sketch: &str) -> Vec<[u8; 4]> {
    let pixel = |letter| {
        let on = |letters: &str| if letters.contains(letter) { 255 } else { 0 };
        [on("rw"), on("gw"), on("bw"), on("rgbwk")]
    };
    sketch.chars().filter(|&letter| letter != '/').map(pixel).collect()
}

fn sketched_png(sketch: &str) -> Vec<u8> {
    let size = [sketch.split('/').next().unwrap().len(), sketch.split('/').count()];
    images::rgba_png(size.map(|side| side as u32), &pixels(sketch))
}

fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn longs(longs: &[u32]) -> Vec<u8> {
    longs.iter().flat_map(|long| long.to_le_bytes()).collect()
}

/// Imports the first of some files.
fn import_files(files: &[(&str, &[u8])]) -> Result<Bank, ImportError> {
    import_with(files, ImportOptions::default())
}

fn import_with(files: &[(&str, &[u8])], options: ImportOptions) -> Result<Bank, ImportError> {
    import(Path::new(files[0].0), &options, &|path| Files(files).read(path))
}

/// Checks that the first file is refused with its name and `cause`.
#[track_caller]
fn assert_refused(files: &[(&str, &[u8])], cause: &str) {
    let message = import_files(files).expect_err("the import should fail").to_string();
    assert!(message.starts_with(files[0].0) && message.contains(cause), "{message}");
}
