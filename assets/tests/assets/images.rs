//! PNG import.

use crate::{assert_refused, import_files, import_with};
use brasa_assets::color::{to_565, to_rgb};
use brasa_assets::{Bank, Image, ImportOptions, Region};
use png::{BitDepth, ColorType, Encoder};

#[derive(Clone, Copy)]
struct Format<'a> {
    color: ColorType,
    depth: BitDepth,
    palette: &'a [u8],
    alphas: &'a [u8],
}

const RGB: Format =
    Format { color: ColorType::Rgb, depth: BitDepth::Eight, palette: &[], alphas: &[] };

/// An image from rows of red, green, blue and alpha.
pub fn rgba_png(size: [u32; 2], pixels: &[[u8; 4]]) -> Vec<u8> {
    encode(size, Format { color: ColorType::Rgba, ..RGB }, pixels.as_flattened())
}

fn encode([width, height]: [u32; 2], format: Format, samples: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, width, height);
    encoder.set_color(format.color);
    encoder.set_depth(format.depth);
    encoder.set_source_gamma(png::ScaledFloat::new(2.5));
    if !format.palette.is_empty() {
        encoder.set_palette(format.palette);
    }
    if !format.alphas.is_empty() {
        encoder.set_trns(format.alphas);
    }
    encoder.write_header().unwrap().write_image_data(samples).unwrap();
    bytes
}

/// A magenta image.
pub fn plain_png(width: u32, height: u32) -> Vec<u8> {
    encode([width, height], RGB, &[255, 0, 255].repeat((width * height) as usize))
}

fn image(bytes: &[u8]) -> Image {
    match import_files(&[("a.png", bytes)]) {
        Ok(Bank::Image(image)) => (*image).clone(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn channels_lose_low_bits_and_regain_high_ones() {
    assert_eq!(to_565(0xff_87_0f), 31 << 11 | 33 << 5 | 1);
    assert_eq!(to_rgb(31 << 11 | 33 << 5 | 1), 0xff_86_08);
    assert!((0..=u16::MAX).all(|color| to_565(to_rgb(color)) == color));
}

#[test]
fn every_colour_type_gives_its_stored_values() {
    use {BitDepth::*, ColorType::*};
    let check = |color, depth, alphas, samples: &[u8], expected: [Option<u32>; 2]| {
        let image = image(&encode([2, 1], Format { color, depth, alphas, ..RGB }, samples));
        let found = [image.pixel(0, 0), image.pixel(1, 0)];
        assert_eq!(found, expected.map(|it| it.map(to_565)), "{color:?} {depth:?}");
    };
    check(Grayscale, One, &[], &[0b0100_0000], [Some(0), Some(0xffffff)]);
    check(Grayscale, Four, &[0, 3], &[0x38], [None, Some(0x888888)]);
    check(Grayscale, Sixteen, &[0x47, 0], &[0x47, 0xff, 0x47, 0], [Some(0x474747), None]);
    check(GrayscaleAlpha, Eight, &[], &[9, 127, 0x40, 128], [None, Some(0x404040)]);
    check(Rgb, Eight, &[0, 1, 0, 2, 0, 3], &[1, 2, 3, 1, 2, 4], [None, Some(0x010204)]);
    let deep = [[0x17, 0xff, 0x23, 0xff, 0x37, 0xff, 0x80, 0], [0, 0, 0, 0, 0, 0, 0x7f, 0xff]];
    check(Rgba, Sixteen, &[], deep.as_flattened(), [Some(0x172337), None]);
}

#[test]
fn an_indexed_image_keeps_its_palette_order_with_unused_and_repeated_entries() {
    let palette = &[9, 9, 9, 255, 0, 0, 1, 2, 3, 255, 0, 0];
    let format = Format { color: ColorType::Indexed, depth: BitDepth::Two, palette, alphas: &[0] };
    let image = image(&encode([3, 2], format, &[0b1101_0000, 0b0000_0100]));
    assert_eq!(image.palette(), [0x090909, 0xff0000, 0x010203, 0xff0000]);
    assert_eq!(image.indices(), [3, 1, 0, 0, 0, 1]);
    assert_eq!(image.mask(), [255, 255, 0, 0, 0, 255]);
}

#[test]
fn an_image_can_use_every_colour_of_the_screen() {
    let samples = (0..=u16::MAX).flat_map(|color| to_rgb(color).to_be_bytes().into_iter().skip(1));
    let image = image(&encode([256, 256], RGB, &samples.collect::<Vec<_>>()));
    assert!(image.colors().iter().copied().eq(0..=u16::MAX) && !image.mask().contains(&0));
}

#[test]
fn tiles_count_row_by_row_and_skip_a_leftover_strip() {
    let file = plain_png(25, 13);
    let sheet = |width, height| {
        import_with(&[("a.png", &file)], ImportOptions::default().with_tile(width, height))
    };
    let Ok(Bank::Image(image)) = sheet(8, 6) else { panic!() };
    assert_eq!(image.tile(4), Some(Region { x: 8, y: 6, width: 8, height: 6 }));
    assert_eq!((image.tile_count(), image.tile(6)), (6, None));
    assert!(sheet(26, 6).unwrap_err().to_string().contains("does not fit"));
    assert!(sheet(0, 0).is_err());
}

#[test]
fn a_side_can_be_8192_and_no_more() {
    assert_eq!(image(&plain_png(8192, 1)).width(), 8192);
    // The header alone is enough to refuse it.
    assert_refused(&[("a.png", &plain_png(1, 8193)[..33])], "the limit for a side is 8192");
}

#[test]
fn a_file_can_lack_its_last_chunk() {
    let file = plain_png(3, 2);
    assert_eq!(image(&file[..file.len() - 12]), image(&file));
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    let mut file = plain_png(16, 16);
    assert_refused(&[("a.png", &file[..file.len() - 24])], "cut off");
    file[20] ^= 1;
    assert_refused(&[("a.png", &file)], "damaged");
    assert_refused(&[("a.png", b"\xff\xd8\xff\xe0")], "it is a JPEG image");
    assert_refused(&[("a.png", b"")], "it is empty");
}
