//! What an image or a canvas says of itself: its size, tiles, pixels and animations.

use super::push_pair;
use crate::Devices;
use crate::faults::bad_argument;
use crate::gfx::block::Block;
use crate::gfx::canvas::is_canvas;
use crate::gfx::price::{SMALL_JOB, surcharge};
use crate::library::push_array;
use crate::table::{Table, define};
use brasa_assets::color::to_rgb;
use brasa_assets::{Image, Region};
use brasa_vm::{Call, Fault, Value};

/// What a program can pass as an image.
#[derive(Clone, Copy)]
pub(super) enum Sheet<'a> {
    Image(&'a Image),
    /// With its place among the canvases. It is one tile.
    Canvas(usize, &'a Block),
}

impl<'a> Sheet<'a> {
    #[inline(always)]
    pub fn find(devices: &'a Devices, id: i64) -> Result<Self, Fault> {
        if !is_canvas(id) {
            return devices.banks.image(id).map(|image| Self::Image(image));
        }
        let canvases = &devices.gfx.state.canvases;
        canvases.find(id).map(|index| Self::Canvas(index, &canvases.all[index].pixels))
    }

    #[inline]
    pub fn whole(self) -> Region {
        match self {
            Self::Image(image) => image.whole(),
            Self::Canvas(_, block) => block.whole(),
        }
    }

    fn image(self) -> Option<&'a Image> {
        if let Self::Image(image) = self { Some(image) } else { None }
    }

    #[inline]
    pub fn tile(self, index: i64) -> Result<Region, Fault> {
        let found = match self {
            Self::Image(image) => u32::try_from(index).ok().and_then(|index| image.tile(index)),
            Self::Canvas(_, block) => (index == 0).then(|| block.whole()),
        };
        found.ok_or_else(|| self.no_tile(index))
    }

    #[cold]
    fn no_tile(self, index: i64) -> Fault {
        let advice = match self.image().map(Image::tile_count) {
            None => "a canvas is one tile, and `gfx.region` draws part of it".into(),
            Some(1) => "give this image a `tile` size in cart.toml".into(),
            Some(count) => format!("they go from 0 to {}", count - 1),
        };
        bad_argument(format!("there is no tile {index}: {advice}"))
    }

    /// The colour and alpha at the place in arguments 1 and 2. Outside, it is transparent.
    fn pixel(self, call: &Call) -> (u16, u8) {
        let ([x, y], [width, height]) =
            ([call.int(1), call.int(2)], self.whole().size().map(i64::from));
        if !((0..width).contains(&x) && (0..height).contains(&y)) {
            return (0, 0);
        }
        let at = (y * width + x) as usize;
        match self {
            Self::Image(image) => (image.colors()[at], image.mask()[at]),
            Self::Canvas(_, block) => (block.colors[at], block.mask[at]),
        }
    }
}

fn fact(
    table: &mut Table,
    declaration: &str,
    doc: &str,
    answer: impl Fn(Sheet, &mut Call) -> Result<(), Fault> + Send + Sync + 'static,
) {
    define(table, declaration, 10)
        .doc(doc)
        .handler(move |devices, call| answer(Sheet::find(devices, call.int(0))?, call));
}

pub(super) fn register(table: &mut Table) {
    let doc = "An image's width and height.";
    fact(table, "gfx.image_size(asset: int) -> (int, int)", doc, |sheet, call| {
        push_pair(call, sheet.whole().size());
        Ok(())
    });
    let doc = "The width and height of a sheet's tiles. An image with no `tile` size is one tile.";
    fact(table, "gfx.tile_size(asset: int) -> (int, int)", doc, |sheet, call| {
        push_pair(call, sheet.tile(0)?.size());
        Ok(())
    });
    fact(
        table,
        "gfx.tile_count(asset: int) -> int",
        "How many tiles a sheet has.",
        |sheet, call| {
            call.push(i64::from(sheet.image().map_or(1, Image::tile_count)));
            Ok(())
        },
    );
    let doc = "The colour of a pixel of an image or a canvas. It is -1 if the pixel is fully transparent, or outside.";
    fact(table, "gfx.image_pixel(asset: int, x: int, y: int) -> int", doc, |sheet, call| {
        let (color, alpha) = sheet.pixel(call);
        call.push(if alpha == 0 { -1 } else { i64::from(to_rgb(color)) });
        Ok(())
    });
    let doc = "How opaque a pixel of an image or a canvas is, from 0 to 1. It is 0 outside.";
    fact(table, "gfx.image_opacity(asset: int, x: int, y: int) -> float", doc, |sheet, call| {
        call.push(f64::from(sheet.pixel(call).1) / 255.0);
        Ok(())
    });
    let doc = "An indexed image's colours in the order of its file; empty for other images.";
    define(table, "gfx.palette(asset: int) -> [int]", 10).doc(doc).handler(|devices, call| {
        let palette = Sheet::find(devices, call.int(0))?.image().map_or(&[][..], Image::palette);
        surcharge(call, devices.rules, SMALL_JOB + palette.len() as u64);
        let colors: Vec<Value> = palette.iter().map(|&it| i64::from(it).into()).collect();
        push_array(call, &colors)
    });
    define(table, "gfx.animation(asset: int, tag: str, frames: int) -> int", 40)
        .doc("The tile to draw when the animation called `tag` has played for `frames` frames. The tag `\"\"` plays all the image's tiles, at ten a second if its file has no timing.")
        .handler(animation);
}

fn animation(devices: &mut Devices, call: &mut Call) -> Result<(), Fault> {
    let (image, tag) = (Sheet::find(devices, call.int(0))?.image(), call.str(1));
    let tile = match image {
        Some(image) => image.animated_tile(tag, call.int(2)),
        None => tag.is_empty().then_some(0),
    };
    let tile = tile.ok_or_else(|| {
        let short = |name: &str| format!("{:?}", name.chars().take(40).collect::<String>());
        let tags = image.and_then(Image::animation).map_or(&[][..], |it| it.tags());
        let names: Vec<_> = tags.iter().take(16).map(|tag| short(&tag.name)).collect();
        let known = match names[..] {
            [] => "it has none, and \"\" plays all of its tiles".into(),
            _ => format!("its tags are {}", names.join(", ")),
        };
        bad_argument(format!("the image has no tag {}; {known}", short(tag)))
    })?;
    call.push(i64::from(tile));
    Ok(())
}
