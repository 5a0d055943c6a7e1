//! Images, their tiles and regions, and blocks of pixels.

use super::{known, push_pair};
use crate::faults::{bad_argument, items_as};
use crate::gfx::Gfx;
use crate::gfx::area::{Area, whole};
use crate::gfx::list::{Block, Figure};
use crate::gfx::placement::{Placement, Pose};
use crate::library::push_array;
use crate::table::{Table, define};
use brasa_assets::color::{to_565, to_rgb};
use brasa_assets::{Image, Region};
use brasa_vm::{Call, Fault, Kind, Value};

const POSITION: &str = "x: float, y: float";
const POSE: &str = "flip_x: bool = false, flip_y: bool = false, scale: float = 1.0, \
    angle: float = 0.0, scale_y: float? = none, origin_x: float? = none, origin_y: float? = none";

pub(super) fn register(table: &mut Table) {
    define(table, &format!("gfx.image(asset: int, {POSITION}, {POSE})"), 20)
        .doc(
            "Draws an image with its top left corner at `x`, `y`. `scale` sets its width and, \
             without `scale_y`, its height. `angle` turns it clockwise about its middle, in \
             radians. Given an origin, that point of the image goes to `x`, `y`, and it turns \
             about that instead.",
        )
        .handler(|devices, call| {
            let region = devices.banks.image(call.int(0))?.whole();
            draw_region(&mut devices.gfx, call, region, 1, 3)
        });
    define(table, &format!("gfx.tile(asset: int, index: int, {POSITION}, {POSE})"), 20)
        .doc("Draws a tile of a sheet as `gfx.image` does. Tiles count from 0, row by row.")
        .handler(|devices, call| {
            let region = tile(devices.banks.image(call.int(0))?, call.int(1))?;
            draw_region(&mut devices.gfx, call, region, 2, 4)
        });
    let part = "left: int, top: int, width: int, height: int";
    define(table, &format!("gfx.region(asset: int, {part}, {POSITION}, {POSE})"), 20)
        .doc("Draws a rectangle out of an image as `gfx.image` does.")
        .handler(|devices, call| {
            let region =
                region(devices.banks.image(call.int(0))?, [1, 2, 3, 4].map(|at| call.int(at)))?;
            draw_region(&mut devices.gfx, call, region, 5, 7)
        });
    define(table, &format!("gfx.pixels(colors: [int], {POSITION}, width: int, {POSE})"), 20)
        .doc("Draws rows of `width` colours as `gfx.image` does. A negative colour is transparent.")
        .handler(|devices, call| {
            let (gfx, block) = (&mut devices.gfx, block(call)?);
            let placed = place(gfx, call, block.size, 1, 4);
            gfx.draw(call, placed.map(|(area, at)| (area, Figure::Block(block.into(), at))))
        });
    register_facts(table);
}

fn register_facts(table: &mut Table) {
    let mut fact = |declaration, doc, answer: fn(&Image, &mut Call) -> Result<(), Fault>| {
        define(table, declaration, 10)
            .doc(doc)
            .handler(move |devices, call| answer(devices.banks.image(call.int(0))?, call));
    };
    fact(
        "gfx.image_size(asset: int) -> (int, int)",
        "An image's width and height.",
        |image, call| {
            push_pair(call, image.whole().size());
            Ok(())
        },
    );
    let doc = "The width and height of a sheet's tiles. An image with no `tile` size is one tile.";
    fact("gfx.tile_size(asset: int) -> (int, int)", doc, |image, call| {
        push_pair(call, tile(image, 0)?.size());
        Ok(())
    });
    fact("gfx.tile_count(asset: int) -> int", "How many tiles a sheet has.", |image, call| {
        call.push(i64::from(image.tile_count()));
        Ok(())
    });
    let doc = "The colour of an image's pixel, or -1 where it is transparent or outside.";
    fact("gfx.image_pixel(asset: int, x: int, y: int) -> int", doc, |image, call| {
        let [x, y] = [1, 2].map(|at| u32::try_from(call.int(at)).unwrap_or(u32::MAX));
        call.push(image.pixel(x, y).map_or(-1, |color| i64::from(to_rgb(color))));
        Ok(())
    });
    let doc = "An indexed image's colours in the order of its file; empty for other images.";
    fact("gfx.palette(asset: int) -> [int]", doc, |image, call| {
        let colors: Vec<Value> = image.palette().iter().map(|&it| i64::from(it).into()).collect();
        push_array(call, &colors)
    });
}

#[inline]
fn tile(image: &Image, index: i64) -> Result<Region, Fault> {
    u32::try_from(index).ok().and_then(|index| image.tile(index)).ok_or_else(|| {
        bad_argument(match image.tile_count() {
            1 => format!("there is no tile {index}: give this image a `tile` size in cart.toml"),
            count => format!("there is no tile {index}: they go from 0 to {}", count - 1),
        })
    })
}

fn region(image: &Image, numbers: [i64; 4]) -> Result<Region, Fault> {
    let [x, y, width, height] = numbers.map(|it| u16::try_from(it).unwrap_or(u16::MAX));
    Some(Region { x, y, width, height }).filter(|&region| image.contains(region)).ok_or_else(|| {
        let ([x, y, width, height], [across, down]) = (numbers, image.whole().size());
        bad_argument(format!(
            "{width}×{height} at {x}, {y} is not inside an image of {across}×{down}"
        ))
    })
}

fn block(call: &mut Call) -> Result<Block, Fault> {
    let (colors, width) = (items_as(call, 0, "a colour", Value::as_int)?, call.int(3));
    let (count, most) = (colors.len() as i64, i64::from(Image::MAX_SIDE));
    if width < 1 || count % width != 0 {
        return Err(bad_argument(format!("{count} colours do not make rows of {width}")));
    }
    if width.max(count / width) > most {
        return Err(bad_argument(format!("a side of a block of pixels is at most {most}")));
    }
    Ok(Block {
        size: [width as u16, (count / width) as u16],
        mask: colors.iter().map(|&color| if color < 0 { 0 } else { 0xff }).collect(),
        colors: colors.iter().map(|&color| to_565(color as u32)).collect(),
    })
}

#[inline(always)]
fn draw_region(
    gfx: &mut Gfx,
    call: &mut Call,
    region: Region,
    position_at: usize,
    pose_at: usize,
) -> Result<(), Fault> {
    let (asset, size) = (call.int(0) as u32, region.size());
    let placed = place(gfx, call, size, position_at, pose_at);
    gfx.draw(
        call,
        placed.map(|(area, placement)| (area, Figure::Image { asset, region, placement })),
    )
}

/// Reads the arguments of [`POSITION`] and [`POSE`]. Most sprites are only moved and flipped.
#[inline(always)]
fn place(
    gfx: &mut Gfx,
    call: &Call,
    source: [u16; 2],
    position_at: usize,
    at: usize,
) -> Option<(Area, Placement)> {
    let (position, clip) = (known(gfx.point(call, position_at))?, gfx.pen(call).clip);
    let plain = call.float(at + 2) == 1.0 && call.float(at + 3) == 0.0;
    if plain && (at + 4..at + 7).all(|index| call.arg(index).kind() == Kind::Null) {
        Placement::direct(position.map(whole), source, [call.bool(at), call.bool(at + 1)], clip)
    } else {
        pose(call, position, source, at).place(source, clip)
    }
}

/// A negative scale flips.
fn pose(call: &Call, position: [f64; 2], source: [u16; 2], at: usize) -> Pose {
    let optional = |index: usize| call.arg(index).as_float();
    let scales = [call.float(at + 2), optional(at + 4).unwrap_or(call.float(at + 2))];
    let mut pose = Pose::upright(position, source.map(f64::from));
    pose.angle = call.float(at + 3);
    for (axis, scale) in scales.into_iter().enumerate() {
        pose.flips[axis] = call.bool(at + axis) != (scale < 0.0);
        pose.size[axis] *= scale.abs();
        pose.pivot[axis] = pose.size[axis] / 2.0;
        if let Some(origin) = optional(at + 5 + axis) {
            let reach = origin * scale.abs();
            pose.pivot[axis] = if pose.flips[axis] { pose.size[axis] - reach } else { reach };
            pose.corner[axis] -= pose.pivot[axis];
        }
    }
    pose
}
