//! Drawing and measuring text.

use super::{color, known};
use crate::faults::{bad_argument, variant};
use crate::gfx::area::whole;
use crate::gfx::list::Figure;
use crate::gfx::text::{Align, Text};
use crate::library::push_str;
use crate::table::{Table, define, define_enum};
use brasa_assets::font;
use brasa_vm::{Call, Fault};

pub(super) fn register(table: &mut Table) {
    define_enum(table, "Align", Align::ALL, "Which part of each line of text is at its `x`.");
    let declaration = "gfx.text(text: str, x: float, y: float, color: int = 0xffffff, \
        scale: int = 1, align: Align = Align.Left, outline: int? = none, shadow: int? = none)";
    define(table, declaration, 20)
        .doc(
            "Draws text in the built-in font, with the top of its first line at `y`. `\\n` starts \
             another line, 11 pixels down. `outline` and `shadow` are colours.",
        )
        .handler(|devices, call| {
            let (gfx, scale) = (&mut devices.gfx, scale(call, 4)?);
            let align = variant("Align", call.int(5), Align::ALL)?;
            let [outline, shadow] = [6, 7].map(|at| call.arg(at).as_int().map(|_| color(call, at)));
            let (words, color) = (words(call).to_owned(), color(call, 3));
            let drawn = known(gfx.point(call, 1)).map(|position| {
                let position = position.map(whole);
                let text = Text { words, position, scale, align, color, outline, shadow };
                (gfx.pen(call).clip.cut(text.edges()), Figure::Text(text.into()))
            });
            gfx.draw(call, drawn)
        });
    define(table, "gfx.text_width(text: str, scale: int = 1) -> int", 10)
        .doc("The width in pixels of the text's widest line.")
        .handler(|_, call| push_scaled(call, font::width));
    define(table, "gfx.text_height(text: str, scale: int = 1) -> int", 10)
        .doc("The height in pixels of the text's lines.")
        .handler(|_, call| {
            push_scaled(call, |text| {
                (text.split('\n').count() as u32).saturating_mul(font::LINE_HEIGHT)
            })
        });
    define(table, "gfx.text_wrap(text: str, width: float, scale: int = 1) -> str", 20)
        .doc("The text with its lines broken so that none is wider than `width`.")
        .handler(|_, call| {
            let width = call.float(1) / f64::from(scale(call, 2)?);
            let wrapped = font::wrap(words(call), width as u32);
            push_str(call, &wrapped)
        });
}

/// The first argument, at a cycle a byte.
fn words<'a>(call: &'a mut Call) -> &'a str {
    call.charge(call.str(0).len() as u64);
    call.str(0)
}

fn scale(call: &Call, index: usize) -> Result<u8, Fault> {
    let scale = call.int(index);
    let valid = u8::try_from(scale).ok().filter(|&scale| scale > 0);
    valid.ok_or_else(|| bad_argument(format!("the scale of text is 1 to 255, not {scale}")))
}

fn push_scaled(call: &mut Call, measure: fn(&str) -> u32) -> Result<(), Fault> {
    let size = i64::from(scale(call, 1)?) * i64::from(measure(words(call)));
    call.push(size);
    Ok(())
}
