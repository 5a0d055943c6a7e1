//! Any bytes are refused as an asset's file, or give a bank that can be stored and read back.
#![no_main]

use brasa_assets::{AssetTable, ImportSettings, import_asset};
use brasa_hostcalls::Rules;
use brasa_vm::Revision;
use std::path::Path;

/// Images and sounds are told apart by their bytes, so one name serves for each of those kinds.
const NAMES: [&str; 7] = ["a.png", "a.wav", "a.tmx", "a.ldtk", "a.ttf", "a.bdf", "a.fnt"];

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let mut settings = ImportSettings::default();
    settings.rules = Rules::of(Revision::NEWEST).for_import();
    for name in NAMES {
        if let Ok(imported) = import_asset(name.as_ref(), &settings, &|_: &Path| Ok(file.to_vec()))
        {
            let mut table = AssetTable::default();
            table.push("a", imported.bank, true).unwrap();
            assert!(AssetTable::parse(&table.to_bytes()).unwrap() == table);
        }
    }
});
