//! Textured triangles and lines.

use super::map_cells::{LAYER, named_layer};
use super::shapes::point;
use crate::Devices;
use crate::faults::bad_argument;
use crate::gfx::area::within_reach;
use crate::gfx::canvas::is_canvas;
use crate::gfx::list::Figure;
use crate::gfx::map_view::MapView;
use crate::gfx::texture::{Corner, Geometry, Texture, Textured};
use crate::quick::Each;
use crate::table::{Table, define};
use brasa_assets::Kind;
use brasa_vm::{Call, Fault};

pub(super) fn register(table: &mut Table) {
    let corners = [1, 2, 3].map(|n| format!("x{n}: float, y{n}: float, u{n}: float, v{n}: float"));
    let depths = "z1: float = 1.0, z2: float = 1.0, z3: float = 1.0";
    let corners = corners.join(", ");
    define(table, &format!("gfx.textured_triangle(image: int, {corners}, {depths}, {LAYER})"), 60)
        .doc(
            "Fills a triangle with an image, a canvas or a map, which repeats. Each corner shows the \
             point `u`, `v` of it, in pixels. Give each corner's distance in front of the eye as `z` \
             for perspective. Triangles that share a side meet with no gap or overlap.",
        )
        .handler(|devices, call| {
            let texture = texture(devices, call, 16)?;
            let corners = [0, 1, 2].each(#[inline(always)] |corner| Corner {
                place: within_reach(devices.gfx.place(call, 1 + 4 * corner)),
                coordinates: [3, 4].each(|at| call.float(at + 4 * corner)),
                depth: call.float(13 + corner),
            });
            draw(devices, call, texture, Some(Geometry::Triangle(corners)))
        });
    let ends = "x1: float, y1: float, x2: float, y2: float";
    let coordinates = "u1: float, v1: float, u2: float, v2: float";
    define(table, &format!("gfx.textured_line(image: int, {ends}, {coordinates}, {LAYER})"), 60)
        .doc(
            "Draws a line that shows an image, a canvas or a map from its point `u1`, `v1` to \
             `u2`, `v2`, in pixels. The image repeats. It is for a raycaster's walls and for floors.",
        )
        .handler(|devices, call| {
            let (texture, gfx) = (texture(devices, call, 9)?, &mut devices.gfx);
            let coordinates = [5, 7].each(|at| [call.float(at), call.float(at + 1)]);
            let ends = point(gfx, call, 1).zip(point(gfx, call, 3));
            let line = ends.map(|ends| Geometry::Line { ends: ends.into(), coordinates });
            draw(devices, call, texture, line)
        });
}

/// What the first argument names. For a map, argument `layer_at` can name one of its layers.
#[inline(always)]
fn texture(devices: &Devices, call: &mut Call, layer_at: usize) -> Result<Texture, Fault> {
    let id = call.int(0);
    if !is_canvas(id) && devices.banks.entry(id)?.kind() == Kind::Map {
        let only = named_layer(devices.banks.map(id)?, call, layer_at)?.map(|it| it as u32);
        let (asset, frame) = (id as u32, call.frame());
        let view = MapView { asset, origin: [0; 2], only, objects: false, parallax: false, frame };
        Ok(Texture::Map(view))
    } else if call.arg(layer_at).kind() != brasa_vm::Kind::Null {
        Err(bad_argument("only a map has layers"))
    } else if is_canvas(id) {
        Ok(Texture::Canvas(devices.gfx.state.canvases.find(id)? as u32))
    } else {
        devices.banks.image(id).map(|_| Texture::Image(id as u32))
    }
}

#[inline(always)]
fn draw(
    devices: &mut Devices,
    call: &mut Call,
    texture: Texture,
    geometry: Option<Geometry>,
) -> Result<(), Fault> {
    let clip = devices.gfx.pen(call).clip;
    let gfx = &mut devices.gfx;
    let Some(geometry) = geometry.filter(Geometry::is_valid) else { return gfx.draw_nothing(call) };
    let (area, textured) =
        (clip.cut(geometry.edges()), gfx.boxes.holding(Textured { texture, geometry }));
    if let Texture::Canvas(_) = texture {
        return gfx.draw(call, Some((area, Figure::Textured(textured))));
    }
    let pixels = textured.covered(area, &gfx.assets);
    let cycles = gfx.pricing(call, area, pixels).textured(&textured);
    gfx.draw_common(call, (area, pixels), (cycles, true), move || Figure::Textured(textured))
}
