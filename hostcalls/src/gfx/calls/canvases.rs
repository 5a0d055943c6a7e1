//! Making canvases, drawing on them, and giving them back.

use super::settings::setting;
use crate::gfx::price::PIXELS_PER_CYCLE;
use crate::table::{Table, define};

pub(super) fn register(table: &mut Table) {
    define(table, "gfx.canvas(width: int, height: int) -> int", 200)
        .doc("A new, transparent image that keeps its pixels between frames. Use it wherever you can use an image asset.")
        .handler(|devices, call| {
            let canvas = devices.gfx.state.canvases.make(call.int(0), call.int(1))?;
            call.charge(canvas.pixels.pixels() / PIXELS_PER_CYCLE);
            call.push(canvas.id);
            Ok(())
        });
    define(table, "gfx.target(canvas: int? = none)", 10)
        .doc("Makes later calls draw on a canvas. With no canvas, they draw on the screen again. It lasts until the coroutine yields or sleeps.")
        .handler(|devices, call| {
            let gfx = &mut devices.gfx;
            let Some(id) = call.arg(0).as_int() else {
                gfx.pen(call).target_screen();
                return Ok(());
            };
            let index = gfx.state.canvases.find(id)?;
            let size = gfx.state.canvases.all[index].pixels.size;
            gfx.pen(call).target_canvas(index, size);
            Ok(())
        });
    let doc = "Makes later calls rub out their shapes from the canvas instead of painting them, for holes and pools of light.";
    setting(table, "gfx.erase(on: bool = true)", doc, |pen, call| {
        pen.erases = call.bool(0);
        Ok(())
    });
    define(table, "gfx.capture(canvas: int)", 200)
        .doc("Copies the last finished picture to the top left of a canvas, as much of it as fits.")
        .handler(|devices, call| {
            let index = devices.gfx.state.canvases.find(call.int(0))?;
            devices.gfx.capture(call, index);
            Ok(())
        });
    define(table, "gfx.free(canvas: int)", 200)
        .doc("Gives a canvas's memory back. Whatever was already drawn with it stays. If it was the target, drawing goes back to the screen.")
        .handler(|devices, call| {
            let gfx = &mut devices.gfx;
            let index = gfx.state.canvases.find(call.int(0))?;
            gfx.state.canvases.all.remove(index);
            let pen = gfx.pen(call);
            match &mut pen.target {
                Some(target) if usize::from(target.canvas) > index => target.canvas -= 1,
                Some(target) if usize::from(target.canvas) == index => pen.target_screen(),
                _ => {}
            }
            Ok(())
        });
}
