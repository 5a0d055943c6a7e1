//! Images, tiles and pixel blocks.

use super::{image, lit, places};
use crate::rig::Rig;
use brasa_assets::{Bank, Image, ImportOptions};
use proptest::prelude::*;

fn rig() -> Rig {
    let sheet = image("rg#. b.y#", ImportOptions::default().with_tile(2, 2));
    Rig::with_assets(vec![(sheet, true)])
}

/// The arithmetic that docs/arithmetic.md states.
fn blended(old: u16, new: u16, mode: u8, weight: u16) -> u16 {
    let channel = |shift: u16, most: u16| {
        let (old, new) = (old >> shift & most, new >> shift & most);
        let all = [
            new,
            (old + new).min(most),
            old.saturating_sub(new),
            (old + new) / 2,
            old * new / most,
        ];
        ((old * (256 - weight) + all[usize::from(mode)] * weight + 128) / 256) << shift
    };
    channel(11, 31) | channel(5, 63) | channel(0, 31)
}

#[test]
fn tiles_regions_and_blocks_leave_transparent_pixels_alone() {
    let mut rig = rig();
    rig.draw("clear [255]; tile [0, 1, 1, 0]").shows("b#bb by#b");
    rig.draw("region [0, 1, 0, 2, 2, 0, 0]").shows("g#. .y.");
    rig.draw("clear [255]; pixels [[-1, 65280, 0, -1], 0, 0, 2]").shows("bgb .bb");
}

#[test]
fn turning_is_clockwise_about_the_middle_or_the_origin() {
    let quarter = std::f64::consts::FRAC_PI_2;
    let mut rig = rig();
    rig.draw(&format!("image [0, 0, 1, false, false, 1, {quarter}]")).shows(".br. ..g. .y#. .#..");
    rig.draw(&format!("tile [0, 0, 2, 1, false, false, 1, {quarter}, null, 0, 0]"))
        .shows("... br. .g.");
    rig.draw("tile [0, 0, 2, 0, true, false, 1, 0, null, 0, 0]").shows("gr. .b.");
}

#[test]
fn scales_can_differ_flip_and_be_vast() {
    let mut rig = rig();
    rig.draw("tile [0, 0, 0, 0, false, false, -2, 0, 1]").shows("ggrr. ..bb. .....");
    assert_eq!(lit(&rig.draw("tile [0, 0, 0, 0, false, false, 1e12]").look()).len(), 320 * 180);
    assert_eq!(lit(&rig.draw("tile [0, 0, 0, 0, false, false, 0]").look()), []);
}

#[test]
fn swaps_and_tints_apply_to_later_pictures_only() {
    let mut rig = rig();
    let red_and_green = "swap [16711680, 65280]; swap [65280, 16711680]";
    rig.draw(&format!(
        "tile [0, 0, 0, 0]; {red_and_green}; tile [0, 0, 2, 0]; pixel [4, 1, 65280]"
    ));
    rig.draw("swap_index [1, 16777215]; tile [0, 0, 5, 0]; swap_reset; tile [0, 0, 7, 0]");
    rig.shows("rggr.#rrg b.b.gb.b.");
    rig.draw("tint [16776960]; tile [0, 0, 0, 0]; tint; tile [0, 0, 2, 0]").shows("yyrg y.b.");
}

#[test]
fn facts_and_misuse() {
    rig().expect(
        "gfx.image_size [0] -> [4, 2]
         gfx.tile_size [0] -> [2, 2]
         gfx.tile_count [0] -> 2
         gfx.image_pixel [0, 1, 0] -> 65280
         gfx.image_pixel [0, 1, 1] -> -1
         gfx.image_pixel [0, -1, 0] -> -1
         gfx.palette [0] -> [0, 16711680, 65280, 255, 16777215, 16776960]
         gfx.rgb [300, -4, 16.9] -> 16711696
         gfx.mix [0, 8405024, 0.5] -> 4202512
         gfx.size [] -> [320, 180]
         gfx.tile [0, 2, 0, 0] -> BAD_ARGUMENT
         gfx.image [1, 0, 0] -> BAD_ARGUMENT
         gfx.region [0, 3, 0, 2, 1, 0, 0] -> BAD_ARGUMENT
         gfx.pixels [[1, 2, 3], 0, 0, 2] -> BAD_ARGUMENT",
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(160))]

    #[test]
    fn every_path_agrees_with_drawing_one_pixel_at_a_time(
        (width, height) in (1..100_i64, 1..10_i64),
        pixels in prop::collection::vec(any::<[u8; 4]>(), 1000),
        (x, y) in (prop_oneof![-50..20_i64, 280..325_i64], prop_oneof![-20..9_i64, 160..185_i64]),
        stretch in prop_oneof![Just(1), Just(70_usize)],
        (flip_x, flip_y) in any::<(bool, bool)>(),
        scale in prop_oneof![Just(1), 1..4_i64],
        (mode, weight) in prop_oneof![Just((0, 256)), (0..5_u8, 0..=256_u16)],
    ) {
        // Stretches of one alpha reach the shortcuts for clear and solid blocks.
        let alpha = |at: usize| pixels[at / stretch][3];
        let pixels = (0..(width * height) as usize).map(|at| [pixels[at][0], pixels[at][1], pixels[at][2], alpha(at)]);
        let image = Image::from_rgba(width as u32, height as u32, pixels).unwrap();
        let expected = places().map(|(across, down)| {
            let source = |offset: i64, side: i64, flip: bool| {
                let at = offset.div_euclid(scale);
                (if flip { side - 1 - at } else { at }) as u32
            };
            let pixel = image.pixel(source(across - x, width, flip_x), source(down - y, height, flip_y));
            pixel.filter(|_| across >= 3).map_or(0x8410, |new| blended(0x8410, new, mode, weight))
        });
        let mut rig = Rig::with_assets(vec![(Bank::Image(image.clone().into()), true)]);
        rig.draw(&format!("clear [8421504]; clip [3]; blend [{mode}, {}]", f64::from(weight) / 256.0));
        rig.draw(&format!("image [0, {x}, {y}, {flip_x}, {flip_y}, {scale}]"));
        prop_assert!(rig.look().pixels().iter().copied().eq(expected));
    }
}
