//! Damaged files of every format give a bank that can be stored, or an error. None panics.

use crate::{
    aseprite, attempt, fonts, image_formats, ldtk, sketched_png, sound_formats, sounds, tiled,
};
use brasa_assets::{AssetTable, Bank};
use proptest::prelude::*;
use proptest::sample::Index;
use std::io::Read;
use std::sync::LazyLock;

static SAMPLES: LazyLock<Vec<(&str, Vec<u8>)>> = LazyLock::new(|| {
    let cells = crate::maps::layer("<data><tile gid='1'/><tile/><tile/><tile gid=\"2\"/></data>");
    vec![
        ("a.aseprite", aseprite::varied_sprite()),
        ("b.aseprite", aseprite::tiled_sprite()),
        ("a.gif", image_formats::gif()),
        ("a.bmp", image_formats::bmp(4, 2, &[1, 2, 3], &[3, 0x22, 0, 0, 0, 3, 1, 0, 0, 2, 1, 0])),
        ("b.bmp", image_formats::bmp(16, 3, &[1, 2, 4], &[7; 16])),
        ("a.jpg", image_formats::JPEG.into()),
        ("a.ttf", fonts::pixel_font()),
        ("a.bdf", fonts::BDF.into()),
        ("a.fnt", fonts::BMFONT.into()),
        ("b.fnt", fonts::binary_bmfont()),
        ("a.wav", sounds::wav(1, 2, 2, &[1; 16])),
        ("a.ogg", sounds::TONES.into()),
        ("a.flac", sound_formats::FLAC.into()),
        ("maps/a.tmx", crate::maps::tmx("", &cells).into()),
        ("maps/a.tmj", tiled::JSON_MAP.into()),
        ("a.ldtk", ldtk::project().to_string().into()),
    ]
});

fn import(name: &str, file: &[u8]) -> Result<crate::Outcome, String> {
    let (small, sheet) = (sketched_png(ldtk::TILES), crate::images::plain_png(21, 21));
    let mut files =
        vec![(name, file), ("t.png", &small), ("the page.png", &small), ("art/sheet.png", &sheet)];
    files.extend(tiled::JSON_FILES.map(|(name, text)| (name, text.as_bytes())));
    attempt(&files, |it| it.compress = name.ends_with("flac").then_some(true))
}

/// Digits keep a text file's syntax, and so reach further into its importer.
fn byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), b'0'..=b'9', Just(0), Just(0xff)]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1500))]

    #[test]
    fn a_damaged_file_is_imported_or_named(sample: Index, at: Index, byte in byte(), cut in 0..8) {
        let (name, mut file) = sample.get(&SAMPLES).clone();
        *at.get_mut(&mut file) = byte;
        file.truncate(if cut == 0 { at.index(file.len()) } else { file.len() });
        if let Err(message) = import(name, &file) {
            prop_assert!(message.starts_with(name), "{message}");
            let by_another_crate = [".jpg", ".ttf", ".flac"].iter().any(|it| name.ends_with(it));
            prop_assert!(by_another_crate || !message.contains("stopped the decoder"), "{message}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(400))]

    #[test]
    fn a_forged_bank_is_refused_or_safe_to_use(sample: Index, at: Index, byte in byte()) {
        let (name, file) = &SAMPLES[*sample.get(&[0, 6, 12, 15])];
        let mut table = AssetTable::default();
        table.push("a", import(name, file).unwrap().bank, true).unwrap();
        let mut section = table.to_bytes();
        let mut bank = section.split_off(16);
        if std::mem::take(&mut section[7]) == 1 {
            let packed = std::mem::take(&mut bank);
            flate2::read::ZlibDecoder::new(&packed[..]).read_to_end(&mut bank).unwrap();
            section.copy_within(8..12, 12);
        }
        prop_assert!(AssetTable::parse(&[&section[..], &bank].concat()).is_ok());
        *at.get_mut(&mut bank) = byte;
        let Ok(table) = AssetTable::parse(&[section, bank].concat()) else { return Ok(()) };
        match &table.get(0).unwrap().bank {
            Bank::Image(image) => {
                let shown = image.animated_tile("hit", 99).or(image.animated_tile("", 99));
                prop_assert!(image.contains(image.tile(shown.unwrap()).unwrap()));
            }
            Bank::Sound(sound) => prop_assert_eq!(sound.samples().len(), sound.frames() * 2),
            Bank::Font(font) => prop_assert!(font.glyphs().iter().all(|it| font.image().contains(it.region))),
            _ => prop_assert!(AssetTable::parse(&table.to_bytes()).unwrap() == table),
        }
    }
}
