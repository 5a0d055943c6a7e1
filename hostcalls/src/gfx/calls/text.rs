//! Drawing and measuring text.

use super::{color, known};
use crate::faults::{bad_argument, variant};
use crate::gfx::Gfx;
use crate::gfx::area::whole;
use crate::gfx::list::Figure;
use crate::gfx::price::{self, surcharge};
use crate::gfx::text::{Align, Text, Typeface};
use crate::library::push_str;
use crate::quick::Each;
use crate::table::{Table, define, define_enum};
use brasa_assets::font::Face;
use brasa_vm::{Call, Fault};

pub(super) fn register(table: &mut Table) {
    define_enum(
        table,
        "Align",
        Align::ALL,
        "Whether `x` is the left end, the middle or the right end of each line of text.",
    );
    let declaration = "gfx.text(text: str, x: float, y: float, color: int = 0xffffff, \
        scale: int = 1, align: Align = Align.Left, outline: int? = none, shadow: int? = none)";
    define(table, declaration, 20)
        .doc(
            "Draws text in the current font, with the top of its first line at `y`. `\\n` starts \
             another line. `outline` and `shadow` are colours.",
        )
        .handler(|devices, call| {
            let (gfx, scale) = (&mut devices.gfx, scale(call, 4)?);
            let align = variant("Align", call.int(5), Align::ALL)?;
            let [outline, shadow] =
                [6, 7].each(|at| call.arg(at).as_int().map(|_| color(call, at)));
            let typeface = typeface(gfx, call);
            surcharge(call, gfx.assets.rules, price::NEW_TEXT);
            let (words, color) = (call.str(0).to_owned(), color(call, 3));
            let drawn = known(gfx.point(call, 1)).map(|position| {
                let position = position.each(whole);
                let text = Text { words, position, scale, align, color, outline, shadow, typeface };
                (gfx.pen(call).clip.cut(text.edges(&gfx.assets)), Figure::Text(text.into()))
            });
            gfx.draw(call, drawn)
        });
    define(table, "gfx.text_width(text: str, scale: int = 1) -> int", 10)
        .doc("The width in pixels of the text's widest line.")
        .handler(|devices, call| {
            push_scaled(&mut devices.gfx, call, |face, text| face.width(text))
        });
    define(table, "gfx.text_height(text: str, scale: int = 1) -> int", 10)
        .doc("The height in pixels of the text's lines.")
        .handler(|devices, call| {
            push_scaled(&mut devices.gfx, call, |face, text| {
                (text.split('\n').count() as u32).saturating_mul(face.line_height())
            })
        });
    define(table, "gfx.text_wrap(text: str, width: float, scale: int = 1) -> str", 20)
        .doc("The text with its lines broken so that none is wider than `width`.")
        .handler(|devices, call| {
            let (gfx, width) = (&mut devices.gfx, call.float(1) / f64::from(scale(call, 2)?));
            let face = typeface(gfx, call).face(&gfx.assets);
            surcharge(call, gfx.assets.rules, price::of_wrapping(call.str(0)));
            let wrapped = face.wrap(call.str(0), width as u32, gfx.assets.rules.wrap_at_hyphens);
            push_str(call, &wrapped)
        });
    define(table, "gfx.font(asset: int? = none)", 10)
        .doc("Chooses the font for drawing, measuring and wrapping text; with none, the built-in one. It lasts until the coroutine yields or sleeps.")
        .handler(|devices, call| {
            let font = call.arg(0).as_int().map(|id| devices.banks.font(id).map(|_| id as u32));
            devices.gfx.pen(call).font = font.transpose()?;
            Ok(())
        });
}

/// The current font. It charges for laying out the first argument in that.
fn typeface(gfx: &mut Gfx, call: &mut Call) -> Typeface {
    let typeface = Typeface::choose(gfx.pen(call).font, &gfx.assets);
    call.charge(price::of_layout(call.str(0), typeface, &gfx.assets));
    typeface
}

fn scale(call: &Call, index: usize) -> Result<u8, Fault> {
    let scale = call.int(index);
    let valid = u8::try_from(scale).ok().filter(|&scale| scale > 0);
    valid.ok_or_else(|| bad_argument(format!("the scale of text is 1 to 255, not {scale}")))
}

fn push_scaled(
    gfx: &mut Gfx,
    call: &mut Call,
    measure: fn(Face, &str) -> u32,
) -> Result<(), Fault> {
    let (scale, face) = (scale(call, 1)?, typeface(gfx, call).face(&gfx.assets));
    surcharge(call, gfx.assets.rules, price::SMALL_JOB);
    let size = i64::from(scale) * i64::from(measure(face, call.str(0)));
    call.push(size);
    Ok(())
}
