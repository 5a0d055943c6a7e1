//! A surface of `0xRRGGBB` pixels, and copying one onto another at any size.

use brasa_assets::color::to_rgb;
use brasa_hostcalls::Picture;

use brasa_machine::Bitmap;

/// The machine's picture, at its own size.
pub const SCREEN: Rect = rect(0, 0, Picture::WIDTH as i32, Picture::HEIGHT as i32);

/// A colour, as `0xRRGGBB`.
pub type Color = u32;

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub w: i32,
    pub h: i32,
}

/// Shorthand for a [`Rect`].
pub const fn rect(x: i32, y: i32, w: i32, h: i32) -> Rect {
    Rect { x, y, w, h }
}

impl Rect {
    /// The first column past the rectangle.
    pub const fn right(self) -> i32 {
        self.x + self.w
    }

    /// The first row past the rectangle.
    pub const fn bottom(self) -> i32 {
        self.y + self.h
    }

    /// Smaller by `margin` on every side; larger if that is negative.
    pub const fn inset(self, margin: i32) -> Self {
        rect(self.x + margin, self.y + margin, self.w - 2 * margin, self.h - 2 * margin)
    }

    /// A rectangle of this size in the middle of `self`.
    pub const fn centered(self, w: i32, h: i32) -> Self {
        rect(self.x + (self.w - w) / 2, self.y + (self.h - h) / 2, w, h)
    }

    /// The largest rectangle with the shape of `w` by `h` that fits in the middle of `self`.
    pub fn fitted(self, w: i32, h: i32) -> Self {
        if self.w * h > self.h * w {
            self.centered(self.h * w / h, self.h)
        } else {
            self.centered(self.w, self.w * h / w)
        }
    }

    /// Whether the pixel lies inside.
    pub fn contains(self, (x, y): (i32, i32)) -> bool {
        (self.x..self.right()).contains(&x) && (self.y..self.bottom()).contains(&y)
    }

    /// Where `point` falls on a grid of `w` by `h` cells laid over the rectangle.
    pub fn locate(self, (x, y): (i32, i32), w: i32, h: i32) -> (i32, i32) {
        (((x - self.x) * w).div_euclid(self.w.max(1)), ((y - self.y) * h).div_euclid(self.h.max(1)))
    }

    fn clipped(self, to: Self) -> Self {
        let (x, y) = (self.x.max(to.x), self.y.max(to.y));
        rect(x, y, self.right().min(to.right()) - x, self.bottom().min(to.bottom()) - y)
    }

    fn is_empty(self) -> bool {
        self.w <= 0 || self.h <= 0
    }
}

/// `from`, moved `amount` 256ths of the way to `to`.
pub const fn mix(from: Color, to: Color, amount: u32) -> Color {
    let red_blue = (from & 0xff00ff) * (256 - amount) + (to & 0xff00ff) * amount;
    let green = (from & 0xff00) * (256 - amount) + (to & 0xff00) * amount;
    (red_blue >> 8) & 0xff00ff | (green >> 8) & 0xff00
}

/// Pixels in rows from the top.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Canvas {
    width: usize,
    height: usize,
    pixels: Vec<Color>,
}

impl Canvas {
    /// A canvas coloured pixel by pixel.
    #[cfg(test)]
    pub fn from_fn(width: usize, height: usize, color: impl Fn(usize, usize) -> Color) -> Self {
        let pixels = (0..width * height).map(|n| color(n % width, n / width)).collect();
        Self { width, height, pixels }
    }

    /// A black canvas.
    pub fn black(width: i32, height: i32) -> Self {
        let mut canvas = Self::default();
        canvas.resize(width, height);
        canvas
    }

    /// The machine's picture.
    pub fn of_picture(picture: &Picture) -> Self {
        let pixels = picture.pixels().iter().map(|&color| to_rgb(color)).collect();
        Self { width: SCREEN.w as usize, height: SCREEN.h as usize, pixels }
    }

    /// `bitmap`, as large as fits on a black screen of the machine's size.
    pub fn of_bitmap(bitmap: &Bitmap) -> Self {
        let (width, height) = (bitmap.width as usize, bitmap.height as usize);
        let colors = bitmap.rgb.chunks_exact(3).map(|c| u32::from_be_bytes([0, c[0], c[1], c[2]]));
        let whole = Self { width, height, pixels: colors.collect() };
        let mut screen = Self::black(SCREEN.w, SCREEN.h);
        screen.draw(&whole, SCREEN.fitted(width.max(1) as i32, height.max(1) as i32));
        screen
    }

    /// Changes the size. What was drawn is then meaningless.
    pub fn resize(&mut self, width: i32, height: i32) {
        (self.width, self.height) = (width as usize, height as usize);
        self.pixels.resize(self.width * self.height, 0);
    }

    /// The whole canvas.
    pub fn bounds(&self) -> Rect {
        rect(0, 0, self.width as i32, self.height as i32)
    }

    /// Every pixel.
    pub fn pixels(&self) -> &[Color] {
        &self.pixels
    }

    /// Fills whatever part of `area` is on the canvas.
    pub fn fill(&mut self, area: Rect, color: Color) {
        let area = area.clipped(self.bounds());
        if !area.is_empty() {
            self.row(area, 0).fill(color);
            (1..area.h).for_each(|y| self.repeat_row(area, y));
        }
    }

    /// Fills everything outside `hole`.
    pub fn fill_around(&mut self, hole: Rect, color: Color) {
        let Rect { w, h, .. } = self.bounds();
        self.fill(rect(0, 0, w, hole.y), color);
        self.fill(rect(0, hole.bottom(), w, h), color);
        self.fill(rect(0, hole.y, hole.x, hole.h), color);
        self.fill(rect(hole.right(), hole.y, w, hole.h), color);
    }

    /// Draws all of `source` over `area`, which must lie on the canvas. Each pixel is the average
    /// of what it covers: whole multiples stay exact, and other sizes have even-looking pixels.
    pub fn draw(&mut self, source: &Self, area: Rect) {
        if area.is_empty() || area != area.clipped(self.bounds()) || source.pixels.is_empty() {
            return;
        }
        let columns = coverage(source.width, area.w as usize);
        let rows = coverage(source.height, area.h as usize);
        let mut line = vec![0; source.width];
        for (y, taps) in rows.iter().enumerate() {
            if y > 0 && *taps == rows[y - 1] {
                self.repeat_row(area, y as i32);
                continue;
            }
            source.blend_rows(taps, &mut line);
            for (pixel, taps) in self.row(area, y as i32).iter_mut().zip(&columns) {
                *pixel = line[taps.first];
                for &(x, amount) in &taps.rest {
                    *pixel = mix(*pixel, line[x], amount);
                }
            }
        }
    }

    fn blend_rows(&self, taps: &Taps, line: &mut [Color]) {
        let row = |y: usize| &self.pixels[y * self.width..][..self.width];
        line.copy_from_slice(row(taps.first));
        for &(y, amount) in &taps.rest {
            line.iter_mut().zip(row(y)).for_each(|(sum, &next)| *sum = mix(*sum, next, amount));
        }
    }

    fn start(&self, area: Rect, y: i32) -> usize {
        (area.y + y) as usize * self.width + area.x as usize
    }

    fn row(&mut self, area: Rect, y: i32) -> &mut [Color] {
        let start = self.start(area, y);
        &mut self.pixels[start..start + area.w as usize]
    }

    fn repeat_row(&mut self, area: Rect, y: i32) {
        let above = self.start(area, y - 1);
        self.pixels.copy_within(above..above + area.w as usize, above + self.width);
    }
}

/// The source pixels under one target pixel: the first, then others to [`mix`] in, in turn.
#[derive(PartialEq)]
struct Taps {
    first: usize,
    rest: Vec<(usize, u32)>,
}

fn coverage(source: usize, target: usize) -> Vec<Taps> {
    // In these units a source pixel is `target` long and a target pixel is `source` long.
    let taps = |n: usize| {
        let (start, end) = (n * source, (n + 1) * source);
        let first = start / target;
        let rest = (first + 1..end.div_ceil(target)).map(|next| {
            let reached = end.min((next + 1) * target);
            (next, ((reached - next * target) * 256 / (reached - start)) as u32)
        });
        Taps { first, rest: rest.collect() }
    };
    (0..target).map(taps).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stretched(row: &[Color], width: i32) -> Vec<Color> {
        let mut canvas = Canvas::black(width, 1);
        canvas.draw(&Canvas::from_fn(row.len(), 1, |x, _| row[x]), canvas.bounds());
        canvas.pixels
    }

    #[test]
    fn a_whole_multiple_repeats_pixels_exactly() {
        assert_eq!(stretched(&[1, 0xffffff], 6), [1, 1, 1, 0xffffff, 0xffffff, 0xffffff]);
    }

    #[test]
    fn other_sizes_blend_only_the_pixels_that_straddle() {
        assert_eq!(stretched(&[0, 0x80c0fe], 5), [0, 0, 0x40607f, 0x80c0fe, 0x80c0fe]);
        assert_eq!(stretched(&[0x80, 0, 0x8000, 0x8000], 2), [0x40, 0x8000]);
    }

    #[test]
    fn filling_is_clipped() {
        let mut canvas = Canvas::from_fn(2, 2, |_, _| 0);
        canvas.fill(rect(1, -5, 9, 6), 7);
        canvas.fill(rect(-9, 0, 3, 3), 8);
        assert_eq!(canvas.pixels, [0, 7, 0, 0]);
    }
}
