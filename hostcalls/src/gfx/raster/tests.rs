//! Pictures beside a plain rasteriser that takes one pixel at a time, and every figure with the
//! processor's best instructions beside its least.

use super::*;
use crate::Rules;
use crate::gfx::list::Style;
use crate::gfx::paint::{FULL, Tint, byte_weight};
use crate::gfx::placement::Placement;
use crate::gfx::placement::{FRACTION, Pose, Sampling};
use crate::gfx::shape::Shape;
use crate::gfx::text::{Align, Text, Typeface};
use crate::gfx::texture::{Corner, Geometry, Texture, Textured};
use brasa_assets::color::to_rgb;
use brasa_assets::{AssetTable, Bank, Image, Region};
use proptest::prelude::*;

const MOST: [u16; 3] = [31, 63, 31];
/// Few, so that swaps meet them. The last is the first choice of a spare colour.
const COLORS: [u16; 5] = [0, 0xffff, 0x1234, 0xabcd, 0xf83e];

fn levels() -> [Scratch; 2] {
    [Level::new(), Level::baseline()].map(|it| Scratch { level: Some(it), ..Scratch::default() })
}

/// It is opaque, cut out or soft.
fn image() -> impl Strategy<Value = Image> {
    let side = || prop_oneof![1..20_u32, Just(8), Just(16), 60..90_u32];
    let pixels = prop::collection::vec(any::<(u8, u8)>(), 61);
    (side(), side(), pixels, 0..3, 4..=5_usize).prop_map(|(width, height, pixels, kind, colors)| {
        let pixel = |at: u32| {
            let (color, alpha) = pixels[at as usize % pixels.len()];
            let [_, red, green, blue] = to_rgb(COLORS[usize::from(color) % colors]).to_be_bytes();
            // Some rows are wholly clear, and some solid.
            let alpha = *[0, 0xff].get((at / width % 7) as usize).unwrap_or(&alpha);
            [red, green, blue, [0xff, alpha / 128 * 0xff, alpha][kind as usize]]
        };
        Image::from_soft_rgba(width, height, (0..width * height).map(pixel)).unwrap()
    })
}

fn assets(image: &Image) -> GfxAssets {
    let mut table = AssetTable::default();
    table.push("image", Bank::Image(image.clone().into()), true).unwrap();
    GfxAssets::new(Rules::default(), table.into())
}

fn style() -> impl Strategy<Value = (Style, Swaps)> {
    let mix = (prop::sample::select(Blend::ALL), prop_oneof![Just(FULL), 0..=FULL]);
    let tint = prop_oneof![Just((0, 0)), (any::<u16>(), 0..=FULL)];
    let swaps = prop_oneof![Just(0), 1..4_u16, Just(40)];
    let any = (mix, tint, swaps).prop_map(|((blend, opacity), (color, weight), swaps)| {
        let colors = (0..swaps).map(|at| (0x1234_u16.wrapping_mul(at), at + 7)).collect();
        let (mix, tint) = (Mix { blend, opacity }, Tint { color, weight });
        let style = Style { mix, tint, swaps: (swaps > 0).then_some(0), ..Style::default() };
        (style, Swaps { colors, indices: Vec::new() })
    });
    prop_oneof![Just(Default::default()), any]
}

/// Its size is a scale.
fn pose() -> impl Strategy<Value = Pose> {
    let scale = || prop_oneof![3 => Just(1.0), 3 => 0.1..4.0, 1 => Just(2.0), 1 => 1e-9..1e-3];
    let quarters = (0..4).prop_map(|it| f64::from(it) * std::f64::consts::FRAC_PI_2);
    let angle = prop_oneof![2 => Just(0.0), 3 => -7.0..7.0, 1 => quarters];
    let corner = prop_oneof![[-30.0..40.0, -30.0..40.0], [270.0..320.0, 140.0..180.0]];
    (corner, [scale(), scale()], angle, any::<[bool; 3]>(), any::<bool>()).prop_map(
        |(corner, size, angle, [across, down, diagonal], moved)| match moved {
            true if diagonal => {
                Pose { flips: [across, down, false], ..Pose::upright(corner, [1.0; 2]) }
            }
            _ => Pose { corner, size, pivot: [4.0; 2], angle, flips: [across, down, diagonal] },
        },
    )
}

fn by_channel(a: u16, b: u16, combine: impl Fn(u16, u16, u16) -> u16) -> u16 {
    let channel =
        |(shift, most): (u16, u16)| combine(a >> shift & most, b >> shift & most, most) << shift;
    [11, 5, 0].into_iter().zip(MOST).map(channel).sum()
}

fn between(from: u16, to: u16, weight: u16) -> u16 {
    (from * (FULL - weight) + to * weight + FULL / 2) / FULL
}

fn mixed(old: u16, (new, alpha): (u16, u8), style: Style, swaps: &Swaps) -> u16 {
    let new = swaps.colors.iter().find(|it| it.0 == new).map_or(new, |it| it.1);
    let new = by_channel(new, style.tint.color, |own, to, _| between(own, to, style.tint.weight));
    let weight = u32::from(byte_weight(alpha)) * u32::from(style.mix.opacity) / u32::from(FULL);
    by_channel(old, new, |old, new, most| {
        let blended = match style.mix.blend {
            Blend::Normal => new,
            Blend::Add => (old + new).min(most),
            Blend::Subtract => old.saturating_sub(new),
            Blend::Half => (old + new) / 2,
            Blend::Multiply => old * new / most,
        };
        between(old, blended, weight as u16)
    })
}

/// The place in the region that a pixel of the area shows, which may be outside it.
fn shown(placement: Placement, area: Area, size: [u16; 2], pixel: [i64; 2]) -> [i64; 2] {
    [0, 1].map(|axis| match placement {
        Placement::Direct { corner, flips } => match pixel[axis] - i64::from(corner[axis]) {
            at if flips[axis] => i64::from(size[axis]) - 1 - at,
            at => at,
        },
        Placement::Sampled(Sampling { start, right, down }) => {
            let across = right[axis].wrapping_mul(pixel[0] - i64::from(area.left));
            let below = down[axis].wrapping_mul(pixel[1] - i64::from(area.top));
            start[axis].wrapping_add(across).wrapping_add(below) >> FRACTION
        }
    })
}

fn figure() -> impl Strategy<Value = ([i64; 4], Figure)> {
    let number = || prop_oneof![8 => -20.0..120.0, 1 => -1e7..1e7, 1 => Just(1e300)];
    let corner = move || {
        let depth = prop_oneof![3 => Just(1.0), 1 => 0.01..9.0, 1 => Just(1e-300)];
        ([-20.0..120.0, -20.0..120.0], [number(), number()], depth)
            .prop_map(|(place, coordinates, depth)| Corner { place, coordinates, depth })
    };
    let triangle = [corner(), corner(), corner()].prop_map(|corners| {
        let geometry = Geometry::Triangle(corners);
        (
            geometry.edges(),
            Figure::Textured(Textured { texture: Texture::Image(0), geometry }.into()),
        )
    });
    let round = ([-9..40_i64, -9..40_i64, 40..130_i64, 40..130_i64], 0..40_i64, any::<[bool; 2]>());
    let round = round.prop_map(|(edges, radius, [ellipse, filled])| {
        let shape =
            if ellipse { Shape::FullEllipse { edges } } else { Shape::Rectangle { edges, radius } };
        (edges, Figure::Shape { shape, filled, color: 0x5555 })
    });
    let text = ("[a-zé\n ]{1,30}", 1..4_u8, any::<[Option<u16>; 2]>()).prop_map(
        |(words, scale, [outline, shadow])| {
            let (align, typeface) = (Align::Left, Typeface::Wide);
            let text = Text {
                words,
                position: [-3, 5],
                scale,
                align,
                color: 9,
                outline,
                shadow,
                typeface,
            };
            (Area::SCREEN.edges(), Figure::Text(text.into()))
        },
    );
    prop_oneof![3 => triangle, 1 => round, 1 => text]
}

fn visible_figure() -> impl Strategy<Value = (Area, Figure)> {
    figure()
        .prop_map(|(edges, figure)| (Area::of_size([100; 2]).cut(edges), figure))
        .prop_filter("it has pixels", |(area, _)| area.pixels() > 0)
}

fn on_grey(command: &Command, swaps: &Swaps) -> Scene {
    let (mut scene, figure) = (Scene::default(), Figure::Fill(0x8410));
    let clear = Command { area: Area::SCREEN, style: Style::default(), figure };
    (scene.list.layers[0].commands, scene.list.swaps) =
        (vec![clear, command.clone()], vec![swaps.clone()]);
    scene
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(600))]

    #[test]
    fn a_picture_is_as_it_would_be_one_pixel_at_a_time(
        image in image(), margin in 0..3_u16, pose in pose(), (style, swaps) in style(),
    ) {
        let [width, height] = image.whole().size();
        let [x, y] = [width, height].map(|side| margin.min(side - 1));
        let region = Region { x, y, width: width - x, height: height - y };
        let size = [0, 1].map(|axis| pose.size[axis] * f64::from(region.size()[axis]));
        let Some((area, placement)) = Pose { size, ..pose }.place(region.size(), Area::SCREEN) else {
            return Ok(());
        };
        let mut expected = Picture::filled(0x8410);
        for row in area.rows() {
            for (column, old) in (area.left..).zip(&mut expected.padded_pixels()[area.row(row, Picture::WIDTH)]) {
                let [across, down] = shown(placement, area, region.size(), [column.into(), row as i64]);
                if (0..region.width.into()).contains(&across) && (0..region.height.into()).contains(&down) {
                    let at = ((down + i64::from(y)) * i64::from(width) + across + i64::from(x)) as usize;
                    *old = mixed(*old, (image.colors()[at], image.mask()[at]), style, &swaps);
                }
            }
        }
        let command = Command { area, style, figure: Figure::Image { asset: 0, region, placement } };
        for mut scratch in levels() {
            prop_assert_eq!(&scratch.rasterise(&on_grey(&command, &swaps), &assets(&image)), &expected);
        }
    }

    #[test]
    fn every_level_gives_the_same_bits(
        image in image(), (area, figure) in visible_figure(), (style, swaps) in style(), erases in any::<bool>(),
    ) {
        let assets = assets(&image);
        let command = Command { area, style, figure };
        let sources = Sources { assets: &assets, edits: &Edits::default(), canvases: &[] };
        let [best, least] = levels().map(|mut scratch| {
            let mut canvas = Block::default();
            canvas.reset([100; 2]);
            canvas.mask.iter_mut().zip((0..=255).cycle()).for_each(|(alpha, it)| *alpha = it);
            canvas.colors.fill(0x8410);
            scratch.paint(&mut canvas, erases, &command, &swaps, sources);
            (scratch.rasterise(&on_grey(&command, &swaps), &assets), canvas.colors, canvas.mask)
        });
        prop_assert!(best == least);
    }
}
