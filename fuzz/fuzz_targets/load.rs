//! Any bytes are refused or parse, and what parses can be written and read back.
#![no_main]

use brasa_assets::AssetTable;
use brasa_vm::Image;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(image) = Image::parse(file) {
        _ = AssetTable::parse(&image.assets);
        assert_eq!(Image::parse(&image.to_bytes()), Ok(image));
    }
});
