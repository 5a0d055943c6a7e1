//! The console's colours, and the backdrop of its menus: a fire burnt down to embers.

use crate::canvas::{Canvas, Color, mix, rect};

pub const NIGHT: Color = 0x110b13;
pub const COAL: Color = 0x1d131d;
pub const HEARTH: Color = 0x3a1c24;
pub const EDGE: Color = 0x4a2c38;
pub const ASH: Color = 0xa58c92;
pub const PAPER: Color = 0xf4e4d4;
pub const GOLD: Color = 0xffc857;
pub const EMBER: Color = 0xff8a2b;
pub const FLAME: Color = 0xe8432a;
const GLOW: Color = 0x48161a;
/// Rows at the bottom with no sparks, which would read as punctuation among the hints.
const CLEAR_ROWS: i32 = 28;

/// Fills `canvas` with a glow from below and rising sparks, in pixels of `scale`.
pub fn embers(canvas: &mut Canvas, scale: i32) {
    let (width, height) = (canvas.bounds().w / scale + 1, canvas.bounds().h / scale + 1);
    let sky = |y: i32| mix(NIGHT, GLOW, (256.0 * (y as f32 / height as f32).powi(3)) as u32);
    let mut block = |x, y, w, h, color| {
        canvas.fill(rect(x * scale, y * scale, w * scale, h * scale), color);
    };
    (0..height).for_each(|y| block(0, y, width, 1, sky(y)));
    for spark in 0..width / 4 {
        let rise = scatter(spark, 1).powi(2);
        let (x, y) =
            (scatter(spark, 2) * width as f32, (1.0 - rise) * (height - CLEAR_ROWS) as f32);
        let heat = (1.0 - rise) * scatter(spark, 3) * 200.0 + 20.0;
        let size = 1 + i32::from(spark % 9 == 0);
        block(x as i32, y as i32, size, size, mix(sky(y as i32), EMBER, heat as u32));
    }
    coals(canvas, scale);
}

/// A bed of coals along the bottom.
fn coals(canvas: &mut Canvas, scale: i32) {
    let (bounds, width) = (canvas.bounds(), 3 * scale);
    for lump in 0..=bounds.w / width {
        let heap = 2.0 + 2.0 * (lump as f32 / 7.0).sin().abs() + 2.5 * scatter(lump, 4);
        let (top, heat) = (bounds.h - heap as i32 * scale, scatter(lump, 5).powi(2));
        let layers =
            [mix(GLOW, FLAME, 70 + (heat * 120.0) as u32), mix(FLAME, GOLD, (heat * 200.0) as u32)];
        for (layer, color) in (0..).zip(layers) {
            canvas.fill(rect(lump * width, top + 2 * layer * scale, width, 8 * scale), color);
        }
    }
}

/// A number from 0 to 1 that looks random and is always the same.
fn scatter(index: i32, stream: u64) -> f32 {
    f32::from(xxhash_rust::xxh3::xxh3_64_with_seed(&index.to_le_bytes(), stream) as u16) / 65536.0
}
