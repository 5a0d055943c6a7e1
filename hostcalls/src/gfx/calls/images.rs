//! Images, their tiles and regions, and blocks of pixels.

use super::image_facts::Sheet;
use super::known;
use crate::Devices;
use crate::faults::{bad_argument, items_as};
use crate::gfx::Gfx;
use crate::gfx::area::{Area, whole};
use crate::gfx::block::{self, Block};
use crate::gfx::list::Figure;
use crate::gfx::placement::{Placement, Pose};
use crate::gfx::quick::Each;
use crate::table::{Table, define};
use brasa_assets::color::to_565;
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
        .handler(|devices, call| draw_region(devices, call, 1, |sheet, _| Ok(sheet.whole())));
    define(table, &format!("gfx.tile(asset: int, index: int, {POSITION}, {POSE})"), 20)
        .doc("Draws a tile of a sheet as `gfx.image` does. Tiles count from 0, row by row.")
        .handler(|devices, call| {
            draw_region(devices, call, 2, |sheet, call| sheet.tile(call.int(1)))
        });
    let part = "left: int, top: int, width: int, height: int";
    define(table, &format!("gfx.region(asset: int, {part}, {POSITION}, {POSE})"), 20)
        .doc("Draws a rectangle out of an image as `gfx.image` does.")
        .handler(|devices, call| draw_region(devices, call, 5, region));
    define(table, &format!("gfx.pixels(colors: [int], {POSITION}, width: int, {POSE})"), 20)
        .doc("Draws an array of colours as an image that is `width` pixels wide, with the options of `gfx.image`. A negative colour is transparent.")
        .handler(|devices, call| {
            let (gfx, block) = (&mut devices.gfx, block(call)?);
            let placed = place(gfx, call, block.size, 1, 4);
            gfx.draw_rare(call, placed.map(|(area, at)| (area, Figure::Block(block.into(), at))))
        });
}

/// The rectangle in arguments 1 to 4.
fn region(sheet: Sheet, call: &Call) -> Result<Region, Fault> {
    let (numbers, size) = ([1, 2, 3, 4].each(|at| call.int(at)), sheet.whole().size());
    let [x, y, width, height] = numbers.map(|it| u16::try_from(it).unwrap_or(u16::MAX));
    Some(Region { x, y, width, height }).filter(|&region| block::contains(size, region)).ok_or_else(
        || {
            let ([x, y, width, height], [across, down]) = (numbers, size);
            bad_argument(format!(
                "{width}×{height} at {x}, {y} is not inside an image of {across}×{down}"
            ))
        },
    )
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

/// Draws the part that `choose` picks of the image or canvas in the first argument.
#[inline(always)]
fn draw_region(
    devices: &mut Devices,
    call: &mut Call,
    position_at: usize,
    choose: impl FnOnce(Sheet, &Call) -> Result<Region, Fault>,
) -> Result<(), Fault> {
    let sheet = Sheet::find(devices, call.int(0))?;
    let region = choose(sheet, call)?;
    let canvas = if let Sheet::Canvas(index, _) = sheet { Some(index as u32) } else { None };
    let (gfx, asset, pose_at) = (&mut devices.gfx, call.int(0) as u32, position_at + 2);
    if canvas.is_some() || !is_only_flipped(call, pose_at) {
        let drawn =
            place(gfx, call, region.size(), position_at, pose_at).map(|(area, placement)| {
                let image = Figure::Image { asset, region, placement };
                (area, canvas.map_or(image, |canvas| Figure::Canvas { canvas, region, placement }))
            });
        return gfx.draw_rare(call, drawn);
    }
    // Most sprites take this way. It joins no other, so that the command is built in registers.
    match place_directly(gfx, call, region.size(), position_at, pose_at) {
        Some((area, placement)) => {
            gfx.draw(call, Some((area, Figure::Image { asset, region, placement })))
        }
        None => gfx.draw_rare(call, None),
    }
}

/// Whether the arguments of [`POSE`] neither scale nor turn.
#[inline(always)]
fn is_only_flipped(call: &Call, at: usize) -> bool {
    let is_unset = |index: usize| call.arg(at + index).kind() == Kind::Null;
    call.float(at + 2) == 1.0
        && call.float(at + 3) == 0.0
        && is_unset(4)
        && is_unset(5)
        && is_unset(6)
}

#[inline(always)]
fn place_directly(
    gfx: &mut Gfx,
    call: &Call,
    source: [u16; 2],
    position_at: usize,
    at: usize,
) -> Option<(Area, Placement)> {
    let (position, flips) =
        (known(gfx.point(call, position_at))?, [call.bool(at), call.bool(at + 1)]);
    Placement::direct(position.each(whole), source, flips, gfx.pen(call).clip)
}

/// Reads the arguments of [`POSITION`] and [`POSE`].
fn place(
    gfx: &mut Gfx,
    call: &Call,
    source: [u16; 2],
    position_at: usize,
    at: usize,
) -> Option<(Area, Placement)> {
    if is_only_flipped(call, at) {
        return place_directly(gfx, call, source, position_at, at);
    }
    let pose = if gfx.assets.rules.seamless {
        pose(call, known(gfx.place(call, position_at))?, source, at).snapped()
    } else {
        pose(call, known(gfx.point(call, position_at))?, source, at)
    };
    pose.place(source, gfx.pen(call).clip)
}

/// A negative scale flips.
fn pose(call: &Call, position: [f64; 2], source: [u16; 2], at: usize) -> Pose {
    let optional = |index: usize| call.arg(index).as_float();
    let scales = [call.float(at + 2), optional(at + 4).unwrap_or(call.float(at + 2))];
    let mut pose = Pose::upright(position, source.each(f64::from));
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
