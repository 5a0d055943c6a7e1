//! Which tile an animation shows when, and the keys that cut a sheet.

use crate::{assert_fails, attempt, revision_1, sketched_png, sketches};
use brasa_assets::{Animation, Image, Tag};

/// Four frames of 1, 2, 1 and 1 twentieths of a second, and the tile in each twentieth from -2.
fn played(change: impl FnOnce(&mut Tag)) -> String {
    let mut tag = Tag::new("run", 1, 3);
    change(&mut tag);
    let sheet = Image::from_rgba(5, 1, [[0; 4]; 5]).unwrap().with_tile(1, 1).unwrap();
    let image =
        sheet.with_animation(Animation::new(&[50, 100, 50, 50], vec![tag]).unwrap()).unwrap();
    assert_eq!((image.tile_count(), image.animated_tile("walk", 0)), (4, None));
    assert!([i64::MIN, i64::MAX].iter().all(|&it| image.animated_tile("run", it).unwrap() < 4));
    assert_eq!([2, 3, 14, 15].map(|it| image.animated_tile("", it).unwrap()), [0, 1, 3, 0]);
    (-2..12).map(|step| image.animated_tile("run", step * 3).unwrap().to_string()).collect()
}

#[test]
fn a_tag_loops_turns_round_or_stops() {
    assert_eq!(played(|_| {}), "23112311231123");
    assert_eq!(played(|it| it.reversed = true), "11321132113211");
    assert_eq!(played(|it| it.passes = 2), "11112311233333");
    assert_eq!(played(|it| it.ping_pong = true), "32112321123211");
    assert_eq!(played(|it| (it.ping_pong, it.reversed) = (true, true)), "12321123211232");
    assert_eq!(played(|it| (it.ping_pong, it.passes) = (true, 2)), "11112321111111");
    assert_eq!(played(|it| (it.ping_pong, it.passes) = (true, 3)), "11112321123333");
}

#[test]
fn a_sheet_has_spacing_and_a_margin_and_plays_ten_tiles_a_second() {
    let file = sketched_png("kkkkkk/krrkgg/kkkkkk/kbbkww");
    let sheet = attempt(&[("a.png", &file)], |it| {
        (it.tile, it.spacing, it.margin) = (Some([2, 1]), Some([1; 2]), Some([1; 2]));
    });
    let sheet = sheet.unwrap().quietly();
    assert_eq!(sketches(sheet.image()), ["rr", "gg", "bb", "ww"]);
    assert_eq!([5, 6, 24].map(|it| sheet.image().animated_tile("", it).unwrap()), [0, 1, 0]);
    assert_fails(attempt(&[("a.png", &file)], |it| it.margin = Some([1; 2])), "need `tile`");
    assert_fails(attempt(&[("a.png", &file)], |it| it.size = Some(8)), "an image takes no `size`");
}

#[test]
fn alpha_is_kept_or_else_its_loss_is_told() {
    let file = crate::images::rgba_png([3, 1], &[[255, 0, 0, 100], [0, 0, 255, 200], [9; 4]]);
    let soft = crate::imported(&[("a.png", &file)]).quietly();
    assert_eq!((soft.image().mask(), soft.image().is_soft()), (&[100, 200, 9][..], true));
    let hard = attempt(&[("a.png", &file)], revision_1).unwrap().warns("`machine = 2`");
    assert_eq!((hard.image().colors(), hard.image().mask()), (&[0, 31, 0][..], &[0, 255, 0][..]));
    assert!(!hard.image().is_soft());
}
