//! Images, their tiles and regions, and blocks of pixels.

use super::image_facts::Sheet;
use super::known;
use crate::Devices;
use crate::faults::{bad_argument, items_as};
use crate::gfx::Gfx;
use crate::gfx::area::Area;
use crate::gfx::block::{self, Block};
use crate::gfx::list::Figure;
use crate::gfx::placement::{Placement, Pose};
use crate::gfx::price::{self, surcharge};
use crate::quick::Each;
use crate::table::{Table, define};
use brasa_assets::color::to_565;
use brasa_assets::{Image, Region};
use brasa_vm::{Call, Fault, HostFunction, Kind, Value};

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
        .sprites::<10>(
            |image, _| Some(image.whole()),
            #[inline(always)]
            |sheet, _| Ok(sheet.whole()),
        );
    define(table, &format!("gfx.tile(asset: int, index: int, {POSITION}, {POSE})"), 20)
        .doc("Draws a tile of a sheet as `gfx.image` does. Tiles count from 0, row by row.")
        .sprites::<11>(
            #[inline(always)]
            |image, args| image.tile(args[1].as_int()?.try_into().ok()?),
            #[inline(always)]
            |sheet, call| sheet.tile(call.int(1)),
        );
    let part = "left: int, top: int, width: int, height: int";
    define(table, &format!("gfx.region(asset: int, {part}, {POSITION}, {POSE})"), 20)
        .doc("Draws a rectangle out of an image as `gfx.image` does.")
        .sprites::<14>(
            |image, args| {
                let side = |at: usize| u16::try_from(args[at].as_int()?).ok();
                let region = Region { x: side(1)?, y: side(2)?, width: side(3)?, height: side(4)? };
                block::contains(image.whole().size(), region).then_some(region)
            },
            region,
        );
    define(table, &format!("gfx.pixels(colors: [int], {POSITION}, width: int, {POSE})"), 20)
        .doc("Draws an array of colours as an image that is `width` pixels wide, with the options of `gfx.image`. A negative colour is transparent.")
        .handler(|devices, call| {
            let (gfx, block) = (&mut devices.gfx, block(call)?);
            surcharge(call, gfx.assets.rules, price::NEW_BLOCK);
            let placed = place(gfx, call, block.size, 1, 4);
            gfx.draw(call, placed.map(|(area, at)| (area, Figure::Block(block.into(), at))))
        });
}

/// The arguments of [`POSITION`] and [`POSE`].
const PLACING_ARGUMENTS: usize = 9;

trait Sprites {
    /// Adds a function of `N` arguments that draws a part of an image or canvas. `find` picks that
    /// out of an image, and `choose` out of either, or says why not.
    fn sprites<const N: usize>(
        self,
        find: impl Fn(&Image, &[Value; N]) -> Option<Region> + Copy + Send + Sync + 'static,
        choose: impl Fn(Sheet, &Call) -> Result<Region, Fault> + Copy + Send + Sync + 'static,
    );
}

impl Sprites for HostFunction<'_, Devices> {
    fn sprites<const N: usize>(
        self,
        find: impl Fn(&Image, &[Value; N]) -> Option<Region> + Copy + Send + Sync + 'static,
        choose: impl Fn(Sheet, &Call) -> Result<Region, Fault> + Copy + Send + Sync + 'static,
    ) {
        self.shortcut(
            #[inline(always)]
            move |devices, call| {
                call.cycles = plain_sprite(devices, call.args, call.turn(), find)? as u32;
                Some([])
            },
        )
        .handler(move |devices, call| {
            match plain_sprite(devices, call.args(), call.turn(), find) {
                Some(cycles) => call.charge(cycles),
                None => draw_region(devices, call, N - PLACING_ARGUMENTS, choose)?,
            }
            Ok(())
        });
    }
}

#[inline(always)]
fn plain_sprite<const N: usize>(
    Devices { banks, gfx, .. }: &mut Devices,
    args: &[Value; N],
    turn: u64,
    find: impl Fn(&Image, &[Value; N]) -> Option<Region>,
) -> Option<u64> {
    let [x, y, flip_x, flip_y, pose @ ..]: &[Value; PLACING_ARGUMENTS] = args.last_chunk()?;
    if !(gfx.draws_sprites(turn) && is_default(pose)) {
        return None;
    }
    let (place, flips) = ([x.as_float()?, y.as_float()?], [flip_x.as_bool()?, flip_y.as_bool()?]);
    let asset = args[0].as_int()?;
    let image = banks.usable_image(asset).filter(|image| !image.is_soft())?;
    gfx.plain_sprite(turn, (asset as u32, find(image, args)?), place, flips)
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
    let soft = matches!(sheet, Sheet::Image(image) if image.is_soft());
    let (gfx, pose_at) = (&mut devices.gfx, position_at + 2);
    if canvas.is_none()
        && is_default(&[2, 3, 4, 5, 6].each(|at| call.arg(pose_at + at)))
        && let Some(corner) = gfx.near_point(call, position_at)
    {
        let (flips, clip) = ([call.bool(pose_at), call.bool(pose_at + 1)], gfx.pen(call).clip);
        surcharge(call, gfx.assets.rules, price::SMALL_JOB);
        let placed = Placement::direct(corner, region.size(), flips, clip);
        return draw_image(gfx, call, region, soft, placed);
    }
    draw_posed(gfx, call, canvas, (region, soft), position_at)
}

#[inline(always)]
fn draw_image(
    gfx: &mut Gfx,
    call: &mut Call,
    region: Region,
    soft: bool,
    placed: Option<(Area, Placement)>,
) -> Result<(), Fault> {
    let (asset, Some((area, placement))) = (call.int(0) as u32, placed) else {
        return gfx.draw_nothing(call);
    };
    let cycles = gfx.pricing(call, area, area.pixels()).image(region.size(), &placement, soft);
    let figure = move || Figure::Image { asset, region, placement };
    gfx.draw_common(call, (area, area.pixels()), (cycles, true), figure)
}

#[inline(never)]
fn draw_posed(
    gfx: &mut Gfx,
    call: &mut Call,
    canvas: Option<u32>,
    (region, soft): (Region, bool),
    position_at: usize,
) -> Result<(), Fault> {
    let placed = place(gfx, call, region.size(), position_at, position_at + 2);
    let Some(canvas) = canvas else { return draw_image(gfx, call, region, soft, placed) };
    gfx.draw(
        call,
        placed.map(|(area, placement)| (area, Figure::Canvas { canvas, region, placement })),
    )
}

/// Whether the arguments of [`POSE`] that follow the flips are just as their defaults.
#[inline(always)]
fn is_default([scale, angle, options @ ..]: &[Value; 5]) -> bool {
    *angle == 0.0.into() && *scale == 1.0.into() && are_none(options)
}

#[inline(always)]
fn are_none(options: &[Value; 3]) -> bool {
    options.iter().all(|it| it.kind() == Kind::Null)
}

/// Reads the arguments of [`POSITION`] and [`POSE`].
#[inline(always)]
fn place(
    gfx: &mut Gfx,
    call: &mut Call,
    source: [u16; 2],
    position_at: usize,
    at: usize,
) -> Option<(Area, Placement)> {
    let is_only_flipped = call.float(at + 3) == 0.0
        && call.float(at + 2) == 1.0
        && are_none(&[4, 5, 6].each(|option| call.arg(at + option)));
    let sine = if call.float(at + 3).abs() > price::VAST_ANGLE { price::VAST_SINE } else { 0 };
    surcharge(
        call,
        gfx.assets.rules,
        if is_only_flipped { price::SMALL_JOB } else { price::POSE + sine },
    );
    let snaps = gfx.assets.rules.seamless && !is_only_flipped;
    let position = if snaps { gfx.place(call, position_at) } else { gfx.point(call, position_at) };
    let pose = pose(call, known(position)?, source, at);
    if snaps { pose.snapped() } else { pose }.place(source, gfx.pen(call).clip)
}

/// A negative scale flips.
#[inline(always)]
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
