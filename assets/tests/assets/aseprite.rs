//! Aseprite import, from files that are put together here.

use crate::{assert_fails, attempt, imported, longs, pixels, sketches, words};
use std::io::Read;

const VISIBLE: u16 = 1;

fn chunk(kind: u16, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [longs(&[body.len() as u32 + 6]), words(&[kind]), body].concat()
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    flate2::read::ZlibEncoder::new(bytes, Default::default()).read_to_end(&mut packed).unwrap();
    packed
}

fn layer(flags: u16, kind: u16, level: u16, mode: u16, opacity: u8) -> Vec<u8> {
    chunk(0x2004, &[&words(&[flags, kind, level, 0, 0, mode]), &[opacity, 0, 0, 0], &[0; 6]])
}

fn cel(layer: u16, x: i16, lift: i16, kind: u16, rest: &[&[u8]]) -> Vec<u8> {
    let start = [words(&[layer, x as u16, 0]), vec![255], words(&[kind, lift as u16]), vec![0; 5]];
    chunk(0x2005, &[&start.concat(), &rest.concat()])
}

fn row(layer: u16, x: i16, lift: i16, row: &[[u8; 4]]) -> Vec<u8> {
    cel(layer, x, lift, 2, &[&words(&[row.len() as u16, 1]), &zlib(row.as_flattened())])
}

/// A sprite of 4×1. Each frame lasts 10 ms longer than the last.
fn file(depth: u16, flags: u16, frames: &[&[Vec<u8>]]) -> Vec<u8> {
    let mut file = words(&[0, 0, 0xa5e0, frames.len() as u16, 4, 1, depth, flags]);
    file.resize(128, 0);
    for (chunks, number) in frames.iter().zip(1..) {
        file.extend(chunk(
            0xf1fa,
            &[&words(&[chunks.len() as u16, number * 10, 0, 0, 0]), &chunks.concat()],
        ));
    }
    file
}

pub fn varied_sprite() -> Vec<u8> {
    let tag = [&words(&[1, 0, 0, 0, 0, 1, 2])[..], &[3, 2, 0], &[0; 10], &words(&[3]), b"hit"];
    let first = [
        layer(VISIBLE, 0, 0, 0, 255),
        layer(VISIBLE, 0, 0, 0, 255),
        layer(0, 1, 0, 0, 255),
        layer(VISIBLE, 0, 1, 0, 255),
        layer(VISIBLE | 64, 0, 0, 0, 255),
        chunk(0x2018, &tag),
        row(0, -1, 0, &pixels("wrrr")),
        row(1, 1, 0, &pixels("g.")),
        row(3, 0, 0, &pixels("wwww")),
        row(4, 0, 0, &pixels("wwww")),
    ];
    let linked = [cel(1, 3, 0, 1, &[&words(&[0])])];
    let lifted = [row(0, 0, 1, &pixels("bb")), row(1, 1, 0, &pixels("gg"))];
    file(32, 1, &[&first, &linked, &lifted])
}

pub fn tiled_sprite() -> Vec<u8> {
    let palette = chunk(0x0004, &[&words(&[1]), &[0, 3, 9, 9, 9, 255, 0, 0, 0, 0, 255]]);
    let header = [longs(&[0, 2, 2]), words(&[2, 1]), vec![0; 22]].concat();
    let tileset = chunk(0x2023, &[&header, &zlib(&[0, 0, 1, 2])]);
    let masks = longs(&[0x1fff_ffff, 1 << 31, 1 << 30, 1 << 29]);
    let tiles =
        cel(0, 0, 0, 3, &[&words(&[2, 1, 32]), &masks, &[0; 10], &zlib(&longs(&[1, 1 << 31 | 1]))]);
    file(8, 1, &[&[palette, tileset, layer(VISIBLE, 2, 0, 0, 255), tiles]])
}

#[test]
fn frames_show_their_visible_layers_and_keep_their_tags() {
    let outcome = imported(&[("a.aseprite", &varied_sprite())]).quietly();
    assert_eq!(sketches(outcome.image()), ["rgr.", "...g", "bbg."]);
    let animation = outcome.image().animation().unwrap();
    assert!(animation.durations().eq([10, 20, 30]));
    let [tag] = animation.tags() else { panic!() };
    assert_eq!((&*tag.name, tag.first, tag.last, tag.passes), ("hit", 1, 2, 2));
    assert!(tag.reversed && tag.ping_pong);
}

#[test]
fn a_tile_layer_is_drawn_and_an_indexed_sprite_keeps_its_palette() {
    let outcome = imported(&[("a.ase", &tiled_sprite())]).quietly();
    assert_eq!(sketches(outcome.image()), ["rbbr"]);
    assert_eq!(outcome.image().palette(), [0x090909, 0xff0000, 0x0000ff]);
    assert_eq!(outcome.image().indices(), [1, 2, 2, 1]);
}

#[test]
fn blend_modes_follow_their_formulas() {
    let grey = |level: u8| [level, level, level, 255];
    // 200 on 100, by modes 0 to 18.
    let levels =
        [200, 78, 222, 157, 100, 200, 255, 57, 188, 134, 100, 144, 100, 100, 100, 200, 255, 0, 128];
    for (mode, level) in (0..).zip(levels) {
        let layers = [layer(VISIBLE, 0, 0, 0, 255), layer(VISIBLE, 0, 0, mode, 255)];
        let cels = [row(0, 0, 0, &[grey(100)]), row(1, 0, 0, &[grey(200)])];
        let outcome = imported(&[("a.ase", &file(32, 1, &[&[layers, cels].concat()]))]);
        let green = outcome.image().pixel(0, 0).unwrap() >> 5 & 63;
        assert!((green * 4 + 2).abs_diff(level) <= 3, "mode {mode} gives {}", green * 4);
    }
}

#[test]
fn a_group_has_an_opacity_only_where_the_header_says_so() {
    let chunks =
        [layer(VISIBLE, 1, 0, 0, 100), layer(VISIBLE, 0, 1, 0, 51), row(1, 0, 0, &pixels("r"))];
    for (flags, alpha) in [(0, 255), (1, 51), (3, 20)] {
        assert_eq!(imported(&[("a.ase", &file(32, flags, &[&chunks]))]).image().mask()[0], alpha);
    }
}

#[test]
fn sizes_are_refused_before_anything_is_unpacked() {
    let huge = [layer(VISIBLE, 0, 0, 0, 255), cel(0, 0, 0, 2, &[&words(&[60_000; 2])])];
    assert_fails(attempt(&[("a.ase", &file(32, 1, &[&huge]))], |_| {}), "limit of 256 MiB");
    let mut long = file(32, 1, &[]);
    long[6..12].copy_from_slice(&words(&[5, 4096, 4096]));
    assert_fails(attempt(&[("a.ase", &long)], |_| {}), "frames of 4096×4096 pass the limit of 4");
}
