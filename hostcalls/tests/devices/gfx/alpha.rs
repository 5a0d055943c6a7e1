//! Half-transparent pixels, on the screen and on canvases.

use super::{FIRST_CANVAS, channels, soft_image};
use crate::rig::Rig;
use brasa_assets::color::to_565;
use brasa_assets::{Animation, Bank, Tag};
use proptest::prelude::*;
use serde_json::json;

fn rig(width: u32, pixels: &[[u8; 4]]) -> Rig {
    Rig::newest([Bank::Image(soft_image(width, pixels).into())])
}

#[test]
fn shade_darkens_what_is_behind_it_however_it_is_drawn() {
    let shade = [[0, 0, 0, 153], [0, 0, 0, 102], [0; 4], [0, 0, 255, 255]];
    for call in [
        "image [0, 0, 0]",
        "image [0, 0, 0, false, false, 1, 0, 3]",
        "textured_line [0, 0, 0, 3, 0, 0, 0, 4, 0]",
        "canvas [4, 1]; target [$0]; image [0, 0, 0]; target; image [$0, 0, 0]",
    ] {
        let picture = rig(4, &shade).draw("clear [16762880]").draw(call).look();
        // The ground is 31, 50, 0. These are 40% and 60% of it.
        let expected = [[12, 20, 0], [19, 30, 0], [31, 50, 0], [0, 0, 31]];
        assert_eq!([0, 1, 2, 3].map(|x| channels(picture.pixels()[x])), expected, "{call}");
    }
}

#[test]
fn on_a_canvas_opacity_adds_up_and_colour_is_not_darkened_by_the_empty_pixels() {
    let mut rig = Rig::new();
    let pixel = |rig: &mut Rig| {
        ["gfx.image_pixel", "gfx.image_opacity"].map(|it| rig.call(it, json!([FIRST_CANVAS, 0, 0])))
    };
    rig.draw("canvas [1, 1]; target [$0]; blend [4, 0.5]; pixel [0, 0, 16711680]");
    assert_eq!(pixel(&mut rig), [json!(0xff0000), json!(128.0 / 255.0)]);
    // A half of blue over a half of red is two thirds blue, and three quarters opaque.
    rig.draw("blend [0, 0.5]; pixel [0, 0, 255]");
    assert_eq!(pixel(&mut rig), [json!(0x5200ad), json!(192.0 / 255.0)]);
    rig.draw("erase; pixel [0, 0]");
    assert_eq!(pixel(&mut rig), [json!(0x5200ad), json!(96.0 / 255.0)]);
    (0..96).for_each(|_| _ = rig.draw("blend [0, 0.01]; pixel [0, 0]"));
    assert_eq!(pixel(&mut rig), [json!(-1), json!(0.0)]);
}

#[test]
fn an_animation_gives_the_tile_for_a_frame() {
    let sheet = soft_image(3, &[[255; 4]; 3]).with_tile(1, 1).unwrap();
    let animation = Animation::new(&[50, 100, 50], vec![Tag::new("run", 1, 2)]).unwrap();
    let animated = sheet.clone().with_animation(animation).unwrap();
    let mut rig = Rig::newest([animated, sheet].map(|image| Bank::Image(image.into())));
    rig.expect(
        r#"gfx.animation [0, "", 2] -> 0
           gfx.animation [0, "", 3] -> 1
           gfx.animation [0, "run", 6] -> 2
           gfx.animation [0, "run", 9] -> 1
           gfx.animation [1, "", 12] -> 2"#,
    );
    let trap = rig.trap("gfx.animation", json!([0, "walk", 0]));
    assert_eq!(trap, r#"BAD_ARGUMENT: the image has no tag "walk"; its tags are "run""#);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn a_pixels_weight_is_its_alpha_times_the_opacity(
        pixels in prop::collection::vec(any::<[u8; 4]>(), 1..50),
        (ground, opacity, flipped) in (0..1_u32 << 24, 0..=256_u32, any::<bool>()),
    ) {
        let (width, fraction) = (pixels.len(), f64::from(opacity) / 256.0);
        let calls = format!("clear [{ground}]; blend [0, {fraction}]; image [0, 0, 0, {flipped}]");
        let picture = rig(width as u32, &pixels.repeat(20)).draw(&calls).look();
        for (x, &pixel @ [.., alpha]) in pixels.iter().enumerate() {
            let weight = (u32::from(alpha) + u32::from(alpha / 128)) * opacity / 256;
            let [old, new] = [ground, u32::from_be_bytes(pixel) >> 8].map(|it| channels(to_565(it)));
            let expected = [0, 1, 2].map(|at| {
                ((u32::from(old[at]) * (256 - weight) + u32::from(new[at]) * weight + 128) / 256) as u16
            });
            prop_assert_eq!(channels(picture.pixels()[if flipped { width - 1 - x } else { x }]), expected);
        }
        prop_assert_eq!(picture.pixels()[width], to_565(ground));
    }
}
