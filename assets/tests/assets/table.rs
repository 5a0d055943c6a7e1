//! The assets section of a cartridge.

use crate::maps::varied_map;
use brasa_assets::{AssetTable, Bank, Image, Sound};
use proptest::prelude::*;
use std::io::Read;

fn table_of(banks: impl IntoIterator<Item = Bank>) -> AssetTable {
    let mut table = AssetTable::default();
    for (id, bank) in (0..).zip(banks) {
        assert_eq!(table.push(&id.to_string(), bank, id % 2 == 0), Ok(id));
    }
    table
}

fn banks() -> [Bank; 4] {
    let image = Image::from_rgba(2, 1, [[255; 4], [0; 4]]).unwrap().with_tile(1, 1).unwrap();
    let sound = Sound::new(8000, 2, vec![1, -2]).unwrap();
    [
        Bank::Image(image.into()),
        Bank::Sound(sound.into()),
        Bank::Map(varied_map().into()),
        Bank::Data("é".into()),
    ]
}

/// A section of one preloaded asset named `0` that is not packed.
fn entry(kind: u8, size: u32, bank: &[u8]) -> Vec<u8> {
    let sizes = [size, bank.len() as u32].map(u32::to_le_bytes).concat();
    [&[1, 0, 0, 0, b'0', kind, 1, 0], &sizes[..], bank].concat()
}

#[test]
fn a_table_survives_encoding_and_is_the_same_each_time() {
    let bytes = table_of(banks()).to_bytes();
    assert_eq!(AssetTable::parse(&bytes), Ok(table_of(banks())));
    assert_eq!(table_of(banks()).to_bytes(), bytes);
    assert_eq!(AssetTable::parse(&[]), Ok(AssetTable::default()));
}

#[test]
fn the_documented_layout_is_read() {
    let image = [2, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 255, 255, 0, 0, 255, 0];
    assert_eq!(AssetTable::parse(&entry(0, 18, &image)), Ok(table_of(banks().into_iter().take(1))));
}

#[test]
fn faulty_sections_are_refused_with_the_cause() {
    let cause = |bytes: &[u8]| AssetTable::parse(bytes).unwrap_err().to_string();
    let empty_text = entry(3, 4, &[0; 4]);
    assert!(cause(&empty_text[..19]).contains("cut off"));
    assert!(cause(&empty_text.repeat(2)).contains("two assets are named"));
    assert!(cause(&entry(9, 4, &[0; 4])).contains("kind 9"));
    assert!(cause(&entry(3, 5, &[0; 4])).contains("size that it declares"));
    assert!(cause(&entry(3, 5, &[0; 5])).contains("left over"));
    assert!(cause(&entry(3, 300 << 20, &[]).repeat(2)).contains("limit of 512 MiB"));
}

proptest! {
    #[test]
    fn a_damaged_map_is_refused_or_encodes_again(at: prop::sample::Index, byte: u8) {
        let mut bank = Vec::new();
        let packed = table_of([Bank::Map(varied_map().into())]).to_bytes();
        flate2::read::ZlibDecoder::new(&packed[16..]).read_to_end(&mut bank).unwrap();
        *at.get_mut(&mut bank) = byte;
        if let Ok(table) = AssetTable::parse(&entry(2, bank.len() as u32, &bank)) {
            prop_assert_eq!(AssetTable::parse(&table.to_bytes()), Ok(table));
        }
    }
}

#[test]
fn an_opened_table_unpacks_only_what_is_asked_for_and_reports_damage_then() {
    let mut section = table_of(banks()).to_bytes();
    *section.last_mut().unwrap() ^= 1;
    assert!(AssetTable::parse(&section).is_err());
    let table = AssetTable::open(section).unwrap();
    let unpacked = || table.entries().iter().map(|it| it.is_unpacked()).collect::<Vec<_>>();
    assert_eq!(table.entry(0).unwrap().image_size(), Some([2, 1]));
    let damage = table.check().unwrap_err().to_string();
    assert!(damage.starts_with("asset \"3\": its compressed data is damaged"), "{damage}");
    assert_eq!(unpacked(), [false; 4]);

    let bank = |id| table.entry(id).unwrap().bank();
    assert_eq!(bank(2), Ok(&banks()[2]));
    assert!(std::ptr::eq(bank(2).unwrap(), &table.get(2).unwrap().bank));
    assert_eq!(unpacked(), [false, false, true, false]);
    assert_eq!(bank(3).unwrap_err().to_string(), damage);
}

#[test]
fn a_table_shares_the_file_that_it_ends() {
    let section = table_of(banks()).to_bytes();
    for (after, owners) in [(&b""[..], 2..9), (b"more", 1..2)] {
        let file = std::sync::Arc::new([b"code", &section[..], after].concat());
        let table = AssetTable::open_in(&file, section.clone()).unwrap();
        assert!(
            table == table_of(banks()) && owners.contains(&std::sync::Arc::strong_count(&file))
        );
    }
}
