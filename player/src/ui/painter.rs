//! Draws shapes and text in the interface's own large pixels.

use brasa_assets::font;

use super::Nav;
use crate::canvas::{Canvas, Color, Rect, rect};
use crate::emblem::Sprite;

/// From one line of text to the next.
pub const LINE: i32 = font::LINE_HEIGHT as i32;
/// The width of each character of [`Painter::code`].
pub const CELL: i32 = 6;

/// A place that answers to the mouse.
#[derive(Clone, Copy)]
pub struct Hit {
    pub area: Rect,
    /// What pointing here selects.
    pub item: Option<usize>,
    /// What clicking here then does.
    pub nav: Nav,
}

/// A canvas seen through a scale and an offset.
pub struct Painter<'a> {
    canvas: &'a mut Canvas,
    origin: (i32, i32),
    scale: i32,
    pub hits: Vec<Hit>,
}

/// The width of `text`.
pub fn width(text: &str) -> i32 {
    font::wide::width(text) as i32
}

/// As much of the first line of `text` as fits in `room`, ending in dots if that is not all.
pub fn shortened(text: &str, room: i32) -> String {
    let mut kept: String = text.chars().take_while(|&c| c != '\n').take(200).collect();
    if kept.len() == text.len() && width(&kept) <= room {
        return kept;
    }
    while width(&kept) > room - width(" …") && kept.pop().is_some() {}
    kept + "…"
}

/// As much of the end of `path` as fits in `room`.
pub fn shortened_path(path: &str, room: i32) -> String {
    let backwards: String = path.chars().rev().collect();
    shortened(&backwards, room).chars().rev().collect()
}

/// `text` broken into lines no wider than `room`.
pub fn wrapped(text: &str, room: i32) -> Vec<String> {
    font::wide::wrap(text, room.max(1) as u32).lines().map(str::to_owned).collect()
}

/// `text` broken into lines of [`Painter::code`] no wider than `room`.
pub fn wrapped_code(text: &str, room: i32) -> Vec<String> {
    let columns = (room / CELL).max(1) as usize;
    let mut lines = Vec::new();
    for line in text.trim_end().lines() {
        let characters: Vec<char> = line.replace('\t', "    ").chars().collect();
        let mut rest = &characters[..];
        while rest.len() > columns {
            let space =
                rest[..columns].iter().rposition(|&c| c == ' ').filter(|&n| n > columns / 2);
            let (first, after) = rest.split_at(space.map_or(columns, |n| n + 1));
            lines.push(String::from_iter(first));
            rest = after;
        }
        lines.push(String::from_iter(rest));
    }
    lines
}

impl<'a> Painter<'a> {
    /// Paints with (0, 0) at `origin` of the canvas, `scale` of its pixels to one.
    pub fn new(canvas: &'a mut Canvas, origin: (i32, i32), scale: i32) -> Self {
        Self { canvas, origin, scale, hits: Vec::new() }
    }

    fn on_canvas(&self, area: Rect) -> Rect {
        let ((x, y), scale) = (self.origin, self.scale);
        rect(x + area.x * scale, y + area.y * scale, area.w * scale, area.h * scale)
    }

    /// A plain rectangle.
    pub fn fill(&mut self, area: Rect, color: Color) {
        self.canvas.fill(self.on_canvas(area), color);
    }

    /// A rectangle with its corners cut.
    pub fn plate(&mut self, area: Rect, color: Color) {
        self.fill(rect(area.x + 1, area.y, area.w - 2, 1), color);
        self.fill(rect(area.x, area.y + 1, area.w, area.h - 2), color);
        self.fill(rect(area.x + 1, area.bottom() - 1, area.w - 2, 1), color);
    }

    /// A plate with a border.
    pub fn panel(&mut self, area: Rect, inside: Color, border: Color) {
        self.plate(area, border);
        self.fill(area.inset(1), inside);
    }

    /// `image` stretched over `area` with a border around it, at the canvas's full sharpness.
    pub fn framed(&mut self, image: &Canvas, area: Rect, border: Color) {
        self.plate(area.inset(-1), border);
        self.canvas.draw(image, self.on_canvas(area));
    }

    /// Pixel art, `zoom` times its size.
    pub fn sprite(&mut self, sprite: Sprite, (left, top): (i32, i32), zoom: i32) {
        for (x, y, color) in sprite.pixels() {
            self.fill(rect(left + x as i32 * zoom, top + y as i32 * zoom, zoom, zoom), color);
        }
    }

    /// One line of text from its top left. Returns where it ends.
    pub fn text(&mut self, text: &str, at: (i32, i32), color: Color) -> i32 {
        self.zoomed(text, at, 1, color)
    }

    /// Bold text of twice the size.
    pub fn heading(&mut self, text: &str, at: (i32, i32), color: Color) {
        for x in [at.0, at.0 + 1] {
            self.zoomed(text, (x, at.1), 2, color);
        }
    }

    /// One line of text that ends at `right`.
    pub fn text_before(&mut self, text: &str, (right, top): (i32, i32), color: Color) {
        self.text(text, (right - width(text), top), color);
    }

    /// One line of text in the middle of `area`.
    pub fn label(&mut self, text: &str, area: Rect, color: Color) {
        let text = shortened(text, area.w);
        let place = area.centered(width(&text), LINE);
        self.text(&text, (place.x, place.y), color);
    }

    /// Text in cells of equal width, so that a compiler's marks line up with its source.
    pub fn code(&mut self, text: &str, (left, top): (i32, i32), color: Color) {
        for (column, glyph) in (0..).zip(font::wide::glyphs(text)) {
            let x = left + column * CELL + (CELL - glyph.advance() as i32) / 2;
            self.glyph(glyph, (x, top), 1, color);
        }
    }

    /// Lets the mouse select `item` in `area`, and click it.
    pub fn item(&mut self, area: Rect, item: usize) {
        self.hits.push(Hit { area, item: Some(item), nav: Nav::Accept });
    }

    /// Makes a click in `area` do `nav`.
    pub fn control(&mut self, area: Rect, nav: Nav) {
        self.hits.push(Hit { area, item: None, nav });
    }

    fn zoomed(&mut self, text: &str, (left, top): (i32, i32), zoom: i32, color: Color) -> i32 {
        font::wide::glyphs(text).fold(left, |x, glyph| {
            self.glyph(glyph, (x, top), zoom, color);
            x + glyph.advance() as i32 * zoom
        })
    }

    fn glyph(&mut self, glyph: font::Glyph, (left, top): (i32, i32), zoom: i32, color: Color) {
        for (x, y) in glyph.pixels() {
            self.fill(rect(left + x as i32 * zoom, top + y as i32 * zoom, zoom, zoom), color);
        }
    }
}
