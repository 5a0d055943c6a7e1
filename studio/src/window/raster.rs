//! Draws egui's meshes in software. Nearly all are upright rectangles, which take a short way.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use egui::epaint::{ClippedPrimitive, ImageData, ImageDelta, Primitive, Vertex};
use egui::{Color32, ColorImage, Pos2, Rect, TextureId};

/// A window's pixels, as `0xRRGGBB`.
pub struct Target<'a> {
    pub pixels: &'a mut [u32],
    pub width: usize,
    pub pixels_per_point: f32,
}

#[derive(Default)]
pub struct Textures(HashMap<TextureId, Arc<ColorImage>>);

impl Textures {
    pub fn set(&mut self, id: TextureId, delta: ImageDelta) {
        let ImageData::Color(image) = delta.image;
        let (Some([x, y]), Some(whole)) = (delta.pos, self.0.get_mut(&id)) else {
            self.0.insert(id, image);
            return;
        };
        let whole = Arc::make_mut(whole);
        let rows = whole.pixels.chunks_mut(whole.size[0]).skip(y);
        for (row, new) in rows.zip(image.pixels.chunks(image.size[0].max(1))) {
            row[x..x + new.len()].copy_from_slice(new);
        }
    }

    pub fn free(&mut self, id: TextureId) {
        self.0.remove(&id);
    }
}

impl Target<'_> {
    pub fn draw(&mut self, primitives: &[ClippedPrimitive], textures: &Textures) {
        let (scale, height) = (self.pixels_per_point, self.pixels.len() / self.width);
        let window = Rect::from_min_max(Pos2::ZERO, egui::pos2(self.width as f32, height as f32));
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            let Primitive::Mesh(mesh) = primitive else { continue };
            let Some(texture) = textures.0.get(&mesh.texture_id) else { continue };
            let clip = (*clip_rect * scale).intersect(window);
            let corners = |indices: &[u32; 3]| {
                indices
                    .map(|it| mesh.vertices[it as usize])
                    .map(|it| Vertex { pos: it.pos * scale, ..it })
            };
            let mut triangles = mesh.indices.as_chunks().0.iter().map(corners).peekable();
            while let Some(first) = triangles.next() {
                match triangles.peek().and_then(|second| upright(&first, second)) {
                    Some([from, to]) => {
                        triangles.next();
                        self.rectangle(from, to, clip, texture);
                    }
                    None => self.triangle(first, clip, texture),
                }
            }
        }
    }

    fn rectangle(&mut self, from: Vertex, to: Vertex, clip: Rect, texture: &ColorImage) {
        let seen = Rect::from_min_max(from.pos, to.pos).intersect(clip);
        let (columns, rows) = (covered(seen.min.x, seen.max.x), covered(seen.min.y, seen.max.y));
        if columns.is_empty() {
            return;
        }
        let texel = |axis: usize, pixel: usize| {
            let along = (pixel as f32 + 0.5 - from.pos[axis]) / (to.pos[axis] - from.pos[axis]);
            nearest(egui::lerp(from.uv[axis]..=to.uv[axis], along), texture.size[axis])
        };
        let is_flat = from.uv == to.uv;
        let texels = Vec::from_iter(
            columns.clone().take(if is_flat { 1 } else { usize::MAX }).map(|x| texel(0, x)),
        );
        for y in rows {
            let row = &mut self.pixels[y * self.width..][columns.clone()];
            let source = &texture.pixels[texel(1, y) * texture.size[0]..];
            let flat = tinted(source[texels[0]], from.color);
            match (is_flat, from.color) {
                (true, _) if flat.is_opaque() => row.fill(over(flat, 0)),
                (true, _) => row.iter_mut().for_each(|pixel| *pixel = over(flat, *pixel)),
                (false, tint) => {
                    for (pixel, &x) in row.iter_mut().zip(&texels) {
                        *pixel = over(tinted(source[x], tint), *pixel);
                    }
                }
            }
        }
    }

    fn triangle(&mut self, mut corners: [Vertex; 3], clip: Rect, texture: &ColorImage) {
        corners.sort_by(|one, other| one.pos.y.total_cmp(&other.pos.y));
        let [top, middle, bottom] = corners;
        for y in covered(top.pos.y.max(clip.min.y), bottom.pos.y.min(clip.max.y)) {
            let height = y as f32 + 0.5;
            let on = |from: Vertex, to: Vertex| {
                between(from, to, (height - from.pos.y) / (to.pos.y - from.pos.y))
            };
            let short = if height < middle.pos.y { on(top, middle) } else { on(middle, bottom) };
            let long = on(top, bottom);
            let (left, right) =
                if short.pos.x < long.pos.x { (short, long) } else { (long, short) };
            for x in covered(left.pos.x.max(clip.min.x), right.pos.x.min(clip.max.x)) {
                let here = between(
                    left,
                    right,
                    (x as f32 + 0.5 - left.pos.x) / (right.pos.x - left.pos.x),
                );
                let texel = texture
                    [(nearest(here.uv.x, texture.size[0]), nearest(here.uv.y, texture.size[1]))];
                let pixel = &mut self.pixels[y * self.width + x];
                *pixel = over(tinted(texel, here.color), *pixel);
            }
        }
    }
}

/// The top left and the bottom right, if two triangles make an upright rectangle of one colour.
fn upright(first: &[Vertex; 3], second: &[Vertex; 3]) -> Option<[Vertex; 2]> {
    let all = || first.iter().chain(second);
    let sum = |it: &&Vertex| it.pos.x + it.pos.y;
    let from = *all().min_by(|one, other| sum(one).total_cmp(&sum(other)))?;
    let to = *all().max_by(|one, other| sum(one).total_cmp(&sum(other)))?;
    let side = |it: &Vertex, axis: usize| {
        [from, to]
            .iter()
            .position(|end| end.pos[axis] == it.pos[axis] && end.uv[axis] == it.uv[axis])
    };
    // A bit for each corner of the rectangle that a triangle has.
    let corners = |triangle: &[Vertex; 3]| {
        triangle.iter().try_fold(0, |bits, it| Some(bits | 1 << (side(it, 0)? + 2 * side(it, 1)?)))
    };
    let (one, other): (u8, u8) = (corners(first)?, corners(second)?);
    let share_a_diagonal = one | other == 0b1111 && matches!(one & other, 0b1001 | 0b0110);
    (share_a_diagonal && all().all(|it| it.color == from.color)).then_some([from, to])
}

/// The pixels whose middles are from `start` up to `end`.
fn covered(start: f32, end: f32) -> Range<usize> {
    (start - 0.5).ceil() as usize..(end - 0.5).ceil() as usize
}

fn nearest(share: f32, count: usize) -> usize {
    ((share * count as f32) as usize).min(count - 1)
}

fn between(from: Vertex, to: Vertex, along: f32) -> Vertex {
    let color =
        if from.color == to.color { from.color } else { from.color.lerp_to_gamma(to.color, along) };
    Vertex { pos: from.pos.lerp(to.pos, along), uv: from.uv.lerp(to.uv, along), color }
}

#[inline(always)]
fn tinted(texel: Color32, tint: Color32) -> Color32 {
    if tint == Color32::WHITE {
        return texel;
    }
    let channel = |at: usize| ((u32::from(texel[at]) * u32::from(tint[at]) + 255) >> 8) as u8;
    Color32::from_rgba_premultiplied(channel(0), channel(1), channel(2), channel(3))
}

/// `colour` has its alpha multiplied in.
#[inline(always)]
fn over(colour: Color32, under: u32) -> u32 {
    let [red, green, blue, alpha] = colour.to_array();
    let through = 255 - u32::from(alpha);
    if through == 0 {
        return u32::from_be_bytes([0, red, green, blue]);
    }
    let channel = |own: u8, shift: u32| {
        (u32::from(own) + (((under >> shift & 0xff) * through + 255) >> 8)).min(255) << shift
    };
    channel(red, 16) | channel(green, 8) | channel(blue, 0)
}

#[cfg(test)]
mod tests {
    use egui::{Mesh, pos2};

    use super::*;

    fn drawn(mesh: Mesh) -> Vec<u32> {
        let (mut pixels, mut textures) = (vec![0; 16], Textures::default());
        let white = ColorImage::filled([1, 1], Color32::WHITE);
        textures.set(TextureId::default(), ImageDelta::full(white, Default::default()));
        let all =
            ClippedPrimitive { clip_rect: Rect::EVERYTHING, primitive: Primitive::Mesh(mesh) };
        Target { pixels: &mut pixels, width: 4, pixels_per_point: 1.0 }.draw(&[all], &textures);
        pixels
    }

    #[test]
    fn triangles_that_share_an_edge_cover_each_pixel_once_as_a_rectangle_does() {
        let (mut whole, half) = (Mesh::default(), Color32::from_white_alpha(128));
        whole.add_colored_rect(Rect::from_min_max(pos2(-3.0, 1.0), pos2(3.0, 9.0)), half);
        let mut apart = whole.clone();
        // A triangle of no size between the two keeps them from being taken together.
        apart.indices.splice(3..3, [0, 0, 0]);
        let row = [0x808080, 0x808080, 0x808080, 0];
        assert_eq!(drawn(whole), [[0; 4], row, row, row].concat());
        assert_eq!(drawn(apart), [[0; 4], row, row, row].concat());
    }
}
