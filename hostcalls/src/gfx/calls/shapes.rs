//! Clearing, pixels, lines and geometric figures.

use super::{color, known};
use crate::faults::{bad_argument, items_as, limit};
use crate::gfx::Gfx;
use crate::gfx::area::{whole, whole_together, within_reach};
use crate::gfx::list::{Command, Figure, Style};
use crate::gfx::paint::Mix;
use crate::gfx::pen::Pen;
use crate::gfx::polygon::{MAX_CORNERS, Polygon};
use crate::gfx::shape::{Point, Shape};
use crate::quick::Each;
use crate::quick::floor;
use crate::table::{Table, define};
use brasa_assets::color::to_565;
use brasa_vm::{Call, Fault, Value};

const COLOR: &str = "color: int = 0xffffff";
const BOX: &str = "x: float, y: float, width: float, height: float";
const TWO_POINTS: &str = "x1: float, y1: float, x2: float, y2: float";
const CYCLES_PER_CORNER: u64 = 40;

pub(super) fn register(table: &mut Table) {
    define(table, "gfx.clear(color: int = 0)", 10)
        .doc("Fills the whole screen or canvas, within the clip, on the current layer. It ignores camera, blend and pattern. A negative colour makes a canvas transparent.")
        .handler(|devices, call| {
            let (gfx, figure) = (&mut devices.gfx, Figure::Fill(color(call, 0)));
            let area = gfx.pen(call).clip;
            if gfx.pen(call).target.is_some() && call.int(0) < 0 {
                return gfx.paint(call, Command { area, style: Style::default(), figure }, true);
            }
            gfx.draw_mixed(call, area, figure, Mix::COVER)
        });
    define(table, &format!("gfx.pixel(x: float, y: float, {COLOR})"), 10)
        .doc("Draws one pixel.")
        .shortcut(|devices, call| {
            call.cycles = plain_pixel(&mut devices.gfx, call.args, call.turn())? as u32;
            Some([])
        })
        .handler(|devices, call| {
            match plain_pixel(&mut devices.gfx, call.args(), call.turn()) {
                Some(cycles) => call.charge(cycles),
                None => pixel(&mut devices.gfx, call)?,
            }
            Ok(())
        });
    define(table, &format!("gfx.line({TWO_POINTS}, {COLOR})"), 20)
        .doc("Draws a line that includes both of its ends. It is one pixel wide, unless `gfx.line_width` says otherwise.")
        .handler(|devices, call| {
            let gfx = &mut devices.gfx;
            let ends = point(gfx, call, 0).zip(point(gfx, call, 2));
            draw(gfx, call, ends.map(|(from, to)| Shape::Line([from, to])), true, 4)
        });
    register_closed(table);
    let doc = "Fills a polygon. `points` lists its corners as `[x1, y1, x2, y2, …]`.";
    define(table, &format!("gfx.polygon(points: [float], {COLOR})"), 100)
        .doc(doc)
        .handler(|devices, call| polygon(&mut devices.gfx, call, true));
    define(table, &format!("gfx.polygon_outline(points: [float], {COLOR})"), 100)
        .doc("Draws the lines between a polygon's corners.")
        .handler(|devices, call| polygon(&mut devices.gfx, call, false));
}

#[inline(always)]
fn plain_pixel(gfx: &mut Gfx, [x, y, color]: &[Value; 3], turn: u64) -> Option<u64> {
    gfx.plain_pixel(turn, [x.as_float()?, y.as_float()?], to_565(color.as_int()? as u32))
}

#[inline(never)]
fn pixel(gfx: &mut Gfx, call: &mut Call) -> Result<(), Fault> {
    let edges = point(gfx, call, 0).map(|[x, y]| [x, y, x + 1, y + 1]);
    draw(gfx, call, edges.map(|edges| Shape::Rectangle { edges, radius: 0 }), true, 2)
}

fn register_closed(table: &mut Table) {
    let params = format!("{BOX}, {COLOR}, radius: float = 0.0");
    let what = "a rectangle, with its corners rounded by `radius`";
    define_both(table, ("rect", &params, what), |gfx, call, filled| {
        let radius = whole(call.float(5));
        let shape = placed_edges(gfx, call).map(|edges| Shape::Rectangle { edges, radius });
        draw(gfx, call, shape, filled, 4)
    });
    let params = format!("x: float, y: float, radius: float, {COLOR}");
    let what = "a circle centred on `x`, `y`. It is `2 * radius + 1` pixels across";
    define_both(table, ("circle", &params, what), |gfx, call, filled| {
        let [x, y] = gfx.point(call, 0);
        let numbers = known([x, y, call.float(2)]).map(whole_together);
        let shape = numbers.map(|[x, y, radius]| Shape::Circle { center: [x, y], radius });
        draw(gfx, call, shape, filled, 3)
    });
    let (params, what) = (format!("{BOX}, {COLOR}"), "the ellipse that fits a rectangle");
    define_both(table, ("ellipse", &params, what), |gfx, call, filled| {
        let shape = placed_edges(gfx, call).map(|edges| match gfx.assets.rules.full_ellipses {
            true => Shape::FullEllipse { edges },
            false => Shape::Ellipse { edges },
        });
        draw(gfx, call, shape, filled, 4)
    });
    let params = format!("{TWO_POINTS}, x3: float, y3: float, {COLOR}");
    let what = "a triangle";
    define_both(table, ("triangle", &params, what), |gfx, call, filled| {
        let corners = point(gfx, call, 0).zip(point(gfx, call, 2)).zip(point(gfx, call, 4));
        draw(gfx, call, corners.map(|((a, b), c)| Shape::Triangle([a, b, c])), filled, 6)
    });
}

/// Defines a filled figure and its outline. The handler is told whether to fill.
fn define_both(
    table: &mut Table,
    (name, params, what): (&str, &str, &str),
    handler: impl Fn(&mut Gfx, &mut Call, bool) -> Result<(), Fault> + Copy + Send + Sync + 'static,
) {
    for (suffix, verb, filled) in [("", "Fills", true), ("_outline", "Outlines", false)] {
        define(table, &format!("gfx.{name}{suffix}({params})"), 20)
            .doc(&format!("{verb} {what}."))
            .handler(move |devices, call| handler(&mut devices.gfx, call, filled));
    }
}

#[inline(always)]
pub(super) fn point(gfx: &mut Gfx, call: &Call, first: usize) -> Option<Point> {
    match gfx.near_point(call, first) {
        None => far_point(gfx, call, first),
        near => near,
    }
}

#[cold]
fn far_point(gfx: &mut Gfx, call: &Call, first: usize) -> Option<Point> {
    known(gfx.point(call, first)).map(whole_together)
}

/// [`edges`] through the camera.
#[inline(always)]
fn placed_edges(gfx: &mut Gfx, call: &Call) -> Option<[i64; 4]> {
    let ([width, height], margin) = ([call.float(2), call.float(3)], gfx.seam_margin());
    let (x, y) = (call.float(0) + margin, call.float(1) + margin);
    let end = match gfx.assets.rules.seamless {
        true => [x + width, y + height],
        false => [floor(x) + floor(width), floor(y) + floor(height)],
    };
    if let Some([left, top]) = gfx.near_pixel(call, [x, y])
        && let Some([right, bottom]) = gfx.near_pixel(call, end)
    {
        return Some([left, top, right, bottom]);
    }
    let camera = *gfx.camera(call);
    edges(gfx, call, camera)
}

/// The box whose corner, width and height are the first four arguments.
#[inline(never)]
pub(super) fn edges(gfx: &Gfx, call: &Call, camera: [f64; 2]) -> Option<[i64; 4]> {
    let side = |axis: usize| {
        let (place, size) = (call.float(axis) + gfx.seam_margin(), call.float(2 + axis));
        let start = floor(place) - camera[axis];
        let seamless = gfx.assets.rules.seamless;
        [start, if seamless { floor(place + size) - camera[axis] } else { start + floor(size) }]
    };
    let ([left, right], [top, bottom]) = (side(0), side(1));
    Some(known([left, top, right, bottom])?.each(whole))
}

#[inline(always)]
fn draw(
    gfx: &mut Gfx,
    call: &mut Call,
    shape: Option<Shape>,
    filled: bool,
    color_at: usize,
) -> Result<(), Fault> {
    let (&mut Pen { clip, style, .. }, color) = (gfx.pen(call), color(call, color_at));
    let is_wide = style.line_width > 1;
    match shape {
        None => gfx.draw_nothing(call),
        Some(Shape::Line(ends)) if is_wide => draw_wide(gfx, call, &ends, color),
        Some(Shape::Triangle(it)) if is_wide && !filled => draw_wide(gfx, call, &it, color),
        Some(Shape::Rectangle { edges, radius: ..=0 }) if filled && style.pattern == 0 => {
            let area = clip.cut(edges);
            let cycles = gfx.pricing(call, area, area.pixels()).fill();
            gfx.draw_common(call, (area, area.pixels()), (cycles, false), move || {
                Figure::Fill(color)
            })
        }
        Some(shape) => {
            let area = clip.cut(shape.edges());
            let pixels = shape.covered(area, filled, style.line_width);
            let cycles = gfx.pricing(call, area, pixels).shape(&shape, filled);
            gfx.draw_common(call, (area, pixels), (cycles, false), move || Figure::Shape {
                shape,
                filled,
                color,
            })
        }
    }
}

fn draw_wide(gfx: &mut Gfx, call: &mut Call, corners: &[Point], color: u16) -> Result<(), Fault> {
    let &mut Pen { clip, style, .. } = gfx.pen(call);
    let corners = corners.iter().map(|corner| corner.each(|it| it as f64)).collect();
    let polygon = Polygon { corners, filled: false, color };
    let area = clip.cut(polygon.edges(style.line_width));
    gfx.draw(call, Some((area, Figure::Polygon(polygon.into()))))
}

fn polygon(gfx: &mut Gfx, call: &mut Call, filled: bool) -> Result<(), Fault> {
    let number = |item: Value| item.as_float().or(item.as_int().map(|it| it as f64));
    let numbers = items_as(call, 0, "a number", number)?;
    let (corners, []) = numbers.as_chunks::<2>() else {
        return Err(bad_argument(format!(
            "{} numbers do not make pairs of x and y",
            numbers.len()
        )));
    };
    if corners.len() > MAX_CORNERS {
        return Err(limit(format!("a polygon has at most 4,096 corners, not {}", corners.len())));
    }
    call.charge(CYCLES_PER_CORNER * corners.len() as u64);
    let camera = *gfx.camera(call);
    let corners = corners.iter().map(|&[x, y]| within_reach([x - camera[0], y - camera[1]]));
    let polygon = Polygon { corners: corners.collect(), filled, color: color(call, 1) };
    let &mut Pen { clip, style, .. } = gfx.pen(call);
    let seen = polygon.is_valid() && !polygon.corners.is_empty();
    let drawn =
        seen.then(|| (clip.cut(polygon.edges(style.line_width)), Figure::Polygon(polygon.into())));
    gfx.draw(call, drawn)
}
