//! Clearing, pixels, lines and geometric figures.

use super::{color, known};
use crate::gfx::Gfx;
use crate::gfx::area::{whole, whole_together};
use crate::gfx::list::Figure;
use crate::gfx::paint::Mix;
use crate::gfx::shape::{Point, Shape};
use crate::table::{Table, define};
use brasa_vm::{Call, Fault};

const COLOR: &str = "color: int = 0xffffff";
const BOX: &str = "x: float, y: float, width: float, height: float";
const TWO_POINTS: &str = "x1: float, y1: float, x2: float, y2: float";

type Build = fn(&mut Gfx, &Call) -> Option<Shape>;

pub(super) fn register(table: &mut Table) {
    define(table, "gfx.clear(color: int = 0)", 10)
        .doc("Fills the screen, or the clip, on the current layer. It ignores camera and blend.")
        .handler(|devices, call| {
            let drawn = (devices.gfx.pen(call).clip, Figure::Fill(color(call, 0)));
            devices.gfx.draw_mixed(call, Some(drawn), Mix::COVER)
        });
    define(table, &format!("gfx.pixel(x: float, y: float, {COLOR})"), 10)
        .doc("Draws one pixel.")
        .handler(|devices, call| {
            let gfx = &mut devices.gfx;
            let area =
                point(gfx, call, 0).map(|[x, y]| gfx.pen(call).clip.cut([x, y, x + 1, y + 1]));
            gfx.draw(call, area.map(|area| (area, Figure::Fill(color(call, 2)))))
        });
    define(table, &format!("gfx.line({TWO_POINTS}, {COLOR})"), 20)
        .doc("Draws a line one pixel wide that includes both of its ends.")
        .handler(|devices, call| {
            let gfx = &mut devices.gfx;
            let ends = point(gfx, call, 0).zip(point(gfx, call, 2));
            draw(gfx, call, ends.map(|(from, to)| Shape::Line([from, to])), true, 4)
        });
    register_closed(table);
}

fn register_closed(table: &mut Table) {
    let mut both = |name: &str, params: String, what: &str, color_at: usize, build: Build| {
        for (suffix, verb, filled) in [("", "Fills", true), ("_outline", "Outlines", false)] {
            define(table, &format!("gfx.{name}{suffix}({params})"), 20)
                .doc(&format!("{verb} {what}."))
                .handler(move |devices, call| {
                    let shape = build(&mut devices.gfx, call);
                    draw(&mut devices.gfx, call, shape, filled, color_at)
                });
        }
    };
    let params = format!("{BOX}, {COLOR}, radius: float = 0.0");
    both("rect", params, "a rectangle, with its corners rounded by `radius`", 4, |gfx, call| {
        Some(Shape::Rectangle {
            edges: edges(gfx.point(call, 0), call)?,
            radius: whole(call.float(5)),
        })
    });
    let params = format!("x: float, y: float, radius: float, {COLOR}");
    both("circle", params, "a circle about a pixel, `2 * radius + 1` across", 3, |gfx, call| {
        let [x, y] = gfx.point(call, 0);
        let [x, y, radius] = whole_together(known([x, y, call.float(2)])?);
        Some(Shape::Circle { center: [x, y], radius })
    });
    both(
        "ellipse",
        format!("{BOX}, {COLOR}"),
        "the ellipse that fits a rectangle",
        4,
        |gfx, call| Some(Shape::Ellipse { edges: edges(gfx.point(call, 0), call)? }),
    );
    let params = format!("{TWO_POINTS}, x3: float, y3: float, {COLOR}");
    both(
        "triangle",
        params,
        "a triangle, whose sides are the lines between its corners",
        6,
        |gfx, call| {
            Some(Shape::Triangle([
                point(gfx, call, 0)?,
                point(gfx, call, 2)?,
                point(gfx, call, 4)?,
            ]))
        },
    );
}

fn point(gfx: &mut Gfx, call: &Call, first: usize) -> Option<Point> {
    known(gfx.point(call, first)).map(whole_together)
}

/// The box at a corner whose width and height are arguments 2 and 3.
pub(super) fn edges([x, y]: [f64; 2], call: &Call) -> Option<[i64; 4]> {
    let [width, height] = [2, 3].map(|index| libm::floor(call.float(index)));
    Some(known([x, y, x + width, y + height])?.map(whole))
}

fn draw(
    gfx: &mut Gfx,
    call: &mut Call,
    shape: Option<Shape>,
    filled: bool,
    color_at: usize,
) -> Result<(), Fault> {
    let (clip, color) = (gfx.pen(call).clip, color(call, color_at));
    let figure = |shape| match shape {
        Shape::Rectangle { radius: ..=0, .. } if filled => Figure::Fill(color),
        _ => Figure::Shape { shape, filled, color },
    };
    gfx.draw(call, shape.map(|shape| (clip.cut(shape.edges()), figure(shape))))
}
