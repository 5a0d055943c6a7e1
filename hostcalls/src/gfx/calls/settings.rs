//! Layers, cameras, clipping, recolouring, blends and the fade; and arithmetic on colours.

use super::{color, push_pair, shapes};
use crate::faults::{bad_argument, limit, numbered, variant};
use crate::gfx::Picture;
use crate::gfx::area::Area;
use crate::gfx::list::{LAYERS, MAX_LINE_WIDTH};
use crate::gfx::paint::{Blend, FULL, MAX_SWAPS, Mix, Swaps, Tint, weight};
use crate::gfx::pen::Pen;
use crate::gfx::price::{SMALL_JOB, surcharge};
use crate::quick::Each;
use crate::table::{OnNumbers, Table, define, define_enum};
use brasa_vm::{Call, Fault};

pub(super) fn register(table: &mut Table) {
    define_enum(table, "Blend", Blend::ALL, "How what is drawn mixes with what is behind it.");
    register_place(table);
    register_paint(table);
    register_stroke(table);
    register_lasting(table);
    register_arithmetic(table);
}

pub(super) fn setting(
    table: &mut Table,
    declaration: &str,
    doc: &str,
    set: fn(&mut Pen, &Call) -> Result<(), Fault>,
) {
    priced_setting(table, declaration, doc, 0, set);
}

/// A setting for which revision 2 charges so many cycles more.
fn priced_setting(
    table: &mut Table,
    declaration: &str,
    doc: &str,
    cycles: u64,
    set: fn(&mut Pen, &Call) -> Result<(), Fault>,
) {
    define(table, declaration, 10)
        .doc(&format!("{doc} It lasts until the coroutine yields or sleeps."))
        .handler(move |devices, call| {
            surcharge(call, devices.rules, cycles);
            set(devices.gfx.pen(call), call)
        });
}

fn register_place(table: &mut Table) {
    let doc = "Chooses the layer to draw on, from 0 at the back to 7 at the front.";
    setting(table, "gfx.layer(layer: int = 0)", doc, |pen, call| {
        pen.layer = numbered("layer", call.int(0), LAYERS)? as u8;
        Ok(())
    });
    define(table, "gfx.clip(x: float = 0.0, y: float = 0.0, width: float = 320.0, height: float = 180.0)", 10)
        .doc("Confines drawing to a rectangle, which the camera does not move. With no arguments, it allows the whole screen or canvas again. It lasts until the coroutine yields or sleeps.")
        .handler(|devices, call| {
            let gfx = &mut devices.gfx;
            surcharge(call, gfx.assets.rules, SMALL_JOB);
            let edges = shapes::edges(gfx, call, [0.0; 2]).unwrap_or_default();
            let whole = gfx.pen(call).target.map_or(Area::SCREEN, |target| {
                Area::of_size(gfx.state.canvases.all[usize::from(target.canvas)].pixels.size)
            });
            gfx.pen(call).clip = if edges == Area::SCREEN.edges() { whole } else { whole.cut(edges) };
            Ok(())
        });
    define(table, "gfx.reset()", 10)
        .doc("Puts every drawing setting back to its default, except the cameras and the fade.")
        .handler(|devices, call| {
            *devices.gfx.pen(call) = Pen::new(call.turn());
            Ok(())
        });
}

fn register_paint(table: &mut Table) {
    let doc = "Sets how drawing mixes with what is behind it; `opacity` is from 0 to 1.";
    setting(
        table,
        "gfx.blend(mode: Blend = Blend.Normal, opacity: float = 1.0)",
        doc,
        |pen, call| {
            let blend = variant("Blend", call.int(0), Blend::ALL)?;
            pen.style.mix = Mix { blend, opacity: weight(call.float(1)) };
            Ok(())
        },
    );
    let doc = "Moves the colours of images, maps and pixel blocks toward `color`. An `amount` of 1 \
        makes silhouettes; with no colour it stops.";
    setting(table, "gfx.tint(color: int? = none, amount: float = 1.0)", doc, |pen, call| {
        let tint = |_| Tint { color: color(call, 0), weight: weight(call.float(1)) };
        pen.style.tint = call.arg(0).as_int().map(tint).unwrap_or_default();
        Ok(())
    });
    let doc = "Draws one colour of images, maps and pixel blocks as another.";
    priced_setting(table, "gfx.swap(color: int, replacement: int)", doc, SMALL_JOB, |pen, call| {
        swap(&mut pen.swaps.colors, color(call, 0), color(call, 1)).map(|()| pen.style.swaps = None)
    });
    let doc = "Draws one palette entry of indexed images as another colour.";
    priced_setting(
        table,
        "gfx.swap_index(index: int, replacement: int)",
        doc,
        SMALL_JOB,
        |pen, call| {
            let index = numbered("palette entry", call.int(0), MAX_SWAPS)? as u16;
            swap(&mut pen.swaps.indices, index, color(call, 1)).map(|()| pen.style.swaps = None)
        },
    );
    define(table, "gfx.swap_reset()", 10).doc("Ends every swap.").handler(|devices, call| {
        let pen = devices.gfx.pen(call);
        (pen.swaps, pen.style.swaps) = (Swaps::default(), None);
        Ok(())
    });
}

fn register_stroke(table: &mut Table) {
    let doc = "Dithers pixels, lines and figures. The 16 `bits` are a square of 4×4 pixels, from the \
        top left in the highest, and each 1 is left out: `0x5a5a` is a chequerboard.";
    setting(table, "gfx.pattern(bits: int = 0)", doc, |pen, call| {
        pen.style.pattern = call.int(0) as u16;
        Ok(())
    });
    let doc = "Sets how wide lines and outlines are, from 1 to 1,024 pixels.";
    setting(table, "gfx.line_width(width: float = 1.0)", doc, |pen, call| {
        pen.style.line_width = (call.float(0) as u16).clamp(1, MAX_LINE_WIDTH);
        Ok(())
    });
}

fn swap(pairs: &mut Vec<(u16, u16)>, key: u16, replacement: u16) -> Result<(), Fault> {
    match pairs.binary_search_by_key(&key, |pair| pair.0) {
        Ok(at) => pairs[at].1 = replacement,
        Err(at) if pairs.len() < MAX_SWAPS => pairs.insert(at, (key, replacement)),
        Err(_) => return Err(limit(format!("more than {MAX_SWAPS} colours are swapped at once"))),
    }
    Ok(())
}

fn register_lasting(table: &mut Table) {
    define(table, "gfx.camera(x: float = 0.0, y: float = 0.0, layer: int? = none)", 10)
        .doc(
            "Puts the point `x`, `y` at the top left of the screen for later calls on one layer, \
             by default the current one. While a canvas is the target, it sets that canvas's own \
             camera instead. It lasts until changed.",
        )
        .handler(|devices, call| {
            let layer = call.arg(2).as_int().map(|it| numbered("layer", it, LAYERS)).transpose()?;
            let gfx = &mut devices.gfx;
            let position = [0, 1].each(|at| libm::floor(call.float(at) + gfx.seam_margin()));
            if !position.iter().all(|value| value.is_finite()) {
                return Err(bad_argument("a camera's position must be a finite number"));
            }
            match layer {
                Some(layer) => gfx.state.cameras[layer] = position,
                None => *gfx.camera(call) = position,
            }
            Ok(())
        });
    define(table, "gfx.fade(amount: float = 0.0, color: int = 0, top_layer: int = 7)", 10)
        .doc(
            "Fades layers 0 to `top_layer` toward a colour, by an amount from 0 to 1, in every \
             frame that draws. It lasts until changed.",
        )
        .handler(|devices, call| {
            let scene = &mut devices.gfx.state.scene;
            scene.unfaded = numbered("layer", call.int(2), LAYERS)? as u8 + 1;
            scene.fade = Tint { color: color(call, 1), weight: weight(call.float(0)) };
            Ok(())
        });
}

fn register_arithmetic(table: &mut Table) {
    define(table, "gfx.size() -> (int, int)", 2)
        .doc("The screen's width and height: 320 and 180.")
        .handler(|_, call| {
            push_pair(call, [Picture::WIDTH as i64, Picture::HEIGHT as i64]);
            Ok(())
        });
    define(table, "gfx.rgb(red: float, green: float, blue: float) -> int", 4)
        .doc("A colour from three channels, each clamped to 0 to 255.")
        .on_numbers(|_, channels: [f64; 3]| {
            let [red, green, blue] = channels.each(|it| it as u8);
            Ok([i64::from(u32::from_be_bytes([0, red, green, blue])).into()])
        });
    define(table, "gfx.mix(first: int, second: int, amount: float) -> int", 4)
        .doc("A colour between two others: `first` at an amount of 0 and `second` at 1.")
        .handler(|_, call| {
            let (toward, full) = (i64::from(weight(call.float(2))), i64::from(FULL));
            let channel = |shift: u32| {
                let [first, second] = [0, 1].map(|at| call.int(at) >> shift & 0xff);
                ((first * (full - toward) + second * toward + full / 2) / full) << shift
            };
            call.push(channel(16) | channel(8) | channel(0));
            Ok(())
        });
}
