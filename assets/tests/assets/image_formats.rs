//! GIF, BMP and JPEG import.

use crate::{assert_fails, attempt, imported, longs, sketches, words};
use gif::DisposalMethod::{Background, Keep, Previous};

/// Red on the left and blue on the right, 16×8.
pub const JPEG: &[u8] = include_bytes!("halves.jpg");

pub fn gif() -> Vec<u8> {
    let palette = [255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0];
    let mut encoder = gif::Encoder::new(Vec::new(), 3, 1, &palette).unwrap();
    for (left, indices, dispose, delay) in [
        (0, &[0, 0, 3][..], Keep, 5),
        (1, &[1], Previous, 0),
        (0, &[2], Background, 20),
        (2, &[1], Keep, 3),
    ] {
        let frame = gif::Frame::from_indexed_pixels(indices.len() as u16, 1, indices, Some(3));
        encoder.write_frame(&gif::Frame { left, dispose, delay, ..frame }).unwrap();
    }
    encoder.into_inner().unwrap()
}

/// An image of 3×2. `extra` is its palette or its masks.
pub fn bmp(depth: u16, encoding: u32, extra: &[u32], data: &[u8]) -> Vec<u8> {
    let start = 54 + extra.len() as u32 * 4;
    let size = longs(&[start + data.len() as u32, 0, start, 40, 3, 2]);
    [b"BM", &size[..], &words(&[1, depth]), &longs(&[encoding, 0, 0, 0, 0, 0]), &longs(extra), data]
        .concat()
}

#[test]
fn a_gif_has_its_frames_delays_and_palette() {
    let outcome = imported(&[("a.gif", &gif())]).quietly();
    let image = outcome.image();
    assert_eq!(sketches(image), ["rr.", "rg.", "br.", ".rg"]);
    assert!(image.animation().unwrap().durations().eq([50, 100, 200, 30]));
    assert_eq!((image.palette()[2], image.indices()[6]), (0x0000ff, 2));
}

#[test]
fn a_gif_that_is_cut_off_keeps_its_whole_frames() {
    let file = gif();
    let outcome = imported(&[("a.gif", &file[..file.len() - 6])]).warns("cut off, after frame 3");
    assert_eq!(outcome.image().tile_count(), 3);
}

#[test]
fn a_tile_size_cuts_up_each_frame_in_turn() {
    let outcome = attempt(&[("a.gif", &gif())], |it| it.tile = Some([1, 1])).unwrap();
    assert_eq!(sketches(outcome.warns("durations are left out").image()).concat(), "rr.rg.br..rg");
}

#[test]
fn every_kind_of_bmp_gives_the_same_picture() {
    let palette = [0xff0000, 0x00ff00, 0x0000ff];
    let mut top_down = bmp(8, 0, &palette, &[0, 1, 2, 9, 2, 2, 2]);
    top_down[22..26].copy_from_slice(&(-2_i32).to_le_bytes());
    for file in [
        top_down,
        bmp(4, 0, &palette, &[0x22, 0x20, 0, 0, 0x01, 0x20, 0, 0]),
        bmp(8, 1, &palette, &[3, 2, 0, 0, 0, 3, 0, 1, 2, 0, 0, 1]),
        bmp(4, 2, &palette, &[3, 0x22, 0, 0, 0, 2, 1, 0, 2, 0x12, 0, 1]),
        bmp(16, 0, &[], &words(&[31, 31, 31, 0, 31 << 10, 31 << 5, 31, 0])),
        bmp(16, 3, &[31 << 11, 63 << 5, 31], &words(&[31, 31, 31, 0, 31 << 11, 63 << 5, 31, 0])),
        bmp(
            24,
            0,
            &[],
            &[255, 0, 0, 255, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 255, 0, 255, 0, 255, 0, 0],
        ),
        bmp(32, 0, &[], &longs(&[0xff, 0xff, 0xff, 0xff0000, 0xff00, 0xff])),
    ] {
        assert_eq!(sketches(imported(&[("a.bmp", &file)]).quietly().image()), ["rgb/bbb"]);
    }
    let masks = [0xff, 0xff00, 0xff0000, 0xff00_0000];
    let with_alpha = bmp(32, 6, &masks, &longs(&[0, 0, 0, 0x8000_00ff, 0, 0]));
    assert_eq!(imported(&[("a.bmp", &with_alpha)]).image().mask(), [128, 0, 0, 0, 0, 0]);
    assert_fails(attempt(&[("a.bmp", &bmp(24, 0, &[], &[0; 9]))], |_| {}), "cut off");
}

#[test]
fn a_jpeg_is_turned_as_its_exif_says_whatever_it_is_named() {
    let is_red = |color: Option<u16>| color.unwrap() >> 11 > 28;
    let plain = imported(&[("a.png", JPEG)]).quietly();
    assert!(is_red(plain.image().pixel(0, 7)) && !is_red(plain.image().pixel(15, 0)));
    let exif = [&b"\xff\xe1\0\x1eExif\0\0II*\0\x08\0\0\0"[..], &words(&[1, 0x112, 3, 1, 0, 8, 0])];
    let turned = imported(&[("a.jpg", &[&JPEG[..2], &exif.concat(), &JPEG[2..]].concat())]);
    assert_eq!(turned.image().whole().size(), [8, 16]);
    assert!(is_red(turned.image().pixel(0, 15)) && !is_red(turned.image().pixel(0, 0)));
}
