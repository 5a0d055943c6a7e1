//! A view of something made of pixels, which can be zoomed and moved.

use std::ops::Range;

use egui::{
    Color32, ColorImage, Event, Key, Modifiers, MouseWheelUnit, Painter, PointerButton, Pos2, Rect,
    Response, Sense, Ui, Vec2, pos2, vec2,
};

use super::icons::Icon;
use super::theme::NIGHT;
use super::widgets::{self, icon_button, pressed};
use crate::document::grid::{Area, Point, minus};

/// The window's pixels in one of the subject's.
const ZOOMS: [f32; 19] = [
    0.03125, 0.0625, 0.125, 0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 20.0,
    24.0, 32.0, 48.0,
];
/// Lines that are closer than this would hide what is between them.
const CLOSEST_LINES: f32 = 8.0;

#[derive(Default)]
pub struct Viewport {
    /// None until it has been fitted.
    level: Option<usize>,
    /// The subject's point in the middle of the view.
    middle: Vec2,
    /// What to fit in the view when its size is known.
    wanted: Option<Area>,
    /// The turn of the wheel that is short of a level.
    wheel: f32,
}

/// A viewport as it is in one frame.
pub struct View {
    pub response: Response,
    pub painter: Painter,
    /// Where the subject's origin is, and the points in one of its pixels.
    origin: Pos2,
    scale: f32,
    pub zoom: f32,
    pub is_panning: bool,
}

/// The subject's pixels that can be seen: every one, or every so many when zoomed out.
#[derive(Clone)]
pub struct Lens {
    pub corner: Point,
    pub step: i32,
    pub image: ColorImage,
}

impl Lens {
    /// What it shows of the subject.
    pub fn area(&self) -> Area {
        Area { corner: self.corner, size: self.image.size.map(|side| side as i32 * self.step) }
    }

    /// A copy of its pixels that are in `area`.
    pub fn part(&self, area: Area) -> Self {
        let spans = [0, 1].map(|axis| self.span(axis, area.corner[axis]..area.end()[axis]));
        let corner = [0, 1].map(|axis| self.corner[axis] + spans[axis].start * self.step);
        let image = ColorImage::filled(spans.map(|it| it.len()), Color32::BLACK);
        let mut part = Self { corner, step: self.step, image };
        part.paste(self);
        part
    }

    /// Takes the pixels that it has in common with `other`, whose step is the same.
    pub fn paste(&mut self, other: &Self) {
        let Some(both) = self.area().within(other.area()) else { return };
        let [width, height] = both.size.map(|side| (side / self.step) as usize);
        let start = |lens: &Self, row: usize| {
            let [x, y] = minus(both.corner, lens.corner).map(|it| (it / lens.step) as usize);
            (y + row) * lens.image.width() + x
        };
        for row in 0..height {
            let to = start(self, row);
            self.image.pixels[to..][..width]
                .copy_from_slice(&other.image.pixels[start(other, row)..][..width]);
        }
    }

    /// Its own pixels that show some of the subject's, along one axis.
    #[inline]
    pub fn span(&self, axis: usize, subject: Range<i32>) -> Range<i32> {
        let place = |it: i32| {
            ((it - self.corner[axis] + self.step - 1) >> self.step.trailing_zeros())
                .clamp(0, self.image.size[axis] as i32)
        };
        place(subject.start)..place(subject.end)
    }
}

impl Viewport {
    pub fn fit(&mut self, area: Area) {
        self.wanted = Some(area);
    }

    pub fn is_new(&self) -> bool {
        self.level.is_none()
    }

    fn zoom_by(&mut self, levels: isize) {
        self.level = self.level.map(|it| it.saturating_add_signed(levels).min(ZOOMS.len() - 1));
    }

    pub fn controls(&mut self, ui: &mut Ui, whole: Area) {
        if icon_button(ui, Icon::MINUS, "Zoom out (-, or the wheel)")
            || pressed(ui, Modifiers::NONE, Key::Minus)
        {
            self.zoom_by(-1);
        }
        let keys = [
            (Modifiers::NONE, Key::Plus),
            (Modifiers::SHIFT, Key::Plus),
            (Modifiers::NONE, Key::Equals),
        ];
        if icon_button(ui, Icon::PLUS, "Zoom in (+, or the wheel)")
            || keys.iter().any(|it| pressed(ui, it.0, it.1))
        {
            self.zoom_by(1);
        }
        let tip = "Show it all (0)\nTo move the view, drag with the middle button or with Space";
        if icon_button(ui, Icon::FIT, tip) || pressed(ui, Modifiers::NONE, Key::Num0) {
            self.fit(whole);
        }
    }

    /// Takes the rest of `ui` for a subject that fills `whole`.
    pub fn show(&mut self, ui: &mut Ui, whole: Area) -> View {
        let (response, painter) =
            ui.allocate_painter(ui.available_size(), Sense::CLICK | Sense::DRAG);
        let (rect, density) = (response.rect, ui.pixels_per_point());
        painter.rect_filled(rect, 0, NIGHT);
        if let Some(area) = self.wanted.take().or(self.level.is_none().then_some(whole)) {
            let room = ((rect.size() - Vec2::splat(8.0)) * density / vector(area.size)).min_elem();
            self.level = Some(ZOOMS.iter().rposition(|&zoom| zoom <= room).unwrap_or(0));
            self.middle = vector(area.corner) + vector(area.size) / 2.0;
        }
        let scale = |viewport: &Self| ZOOMS[viewport.level.unwrap_or(0)] / density;
        let has_space = widgets::has_keyboard(ui) && ui.input(|input| input.key_down(Key::Space));
        let is_panning = has_space || response.dragged_by(PointerButton::Middle);
        if is_panning {
            self.middle -= response.drag_delta() / scale(self);
            ui.ctx().set_cursor_icon(egui::CursorIcon::Grab);
        }
        if let Some(pointer) = response.hover_pos() {
            let (from_middle, before) = (pointer - rect.center(), scale(self));
            let slide = self.follow_wheel(ui);
            self.middle += from_middle / before - (from_middle + slide) / scale(self);
        }
        self.middle = self.middle.clamp(vector(whole.corner), vector(whole.end()));
        let origin = ((rect.center() - self.middle * scale(self)) * density).round() / density;
        View {
            response,
            painter,
            origin,
            scale: scale(self),
            zoom: scale(self) * density,
            is_panning,
        }
    }

    /// A wheel zooms and a touchpad slides. Gives how far it slid.
    fn follow_wheel(&mut self, ui: &Ui) -> Vec2 {
        let mut slide = Vec2::ZERO;
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Event::MouseWheel { unit: MouseWheelUnit::Point, delta, modifiers }
                    if modifiers.command =>
                {
                    self.wheel += delta.y / 40.0;
                }
                Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => slide += delta,
                Event::MouseWheel { delta, .. } => self.wheel += delta.y,
                Event::Zoom(factor) => self.wheel += 4.0 * factor.log2(),
                _ => {}
            }
        }
        self.zoom_by(self.wheel as isize);
        self.wheel = self.wheel.fract();
        slide
    }
}

pub fn vector([x, y]: Point) -> Vec2 {
    vec2(x as f32, y as f32)
}

impl View {
    pub fn to_window(&self, place: Vec2) -> Pos2 {
        self.origin + place * self.scale
    }

    pub fn to_subject(&self, place: Pos2) -> Vec2 {
        (place - self.origin) / self.scale
    }

    pub fn rect_of(&self, area: Area) -> Rect {
        Rect::from_min_max(self.to_window(vector(area.corner)), self.to_window(vector(area.end())))
    }

    /// What can be seen of `whole`, with the squares that show through clear pixels.
    pub fn lens(&self, whole: Area) -> Lens {
        let step = (1.0 / self.zoom).round().max(1.0) as i32;
        let [from, to] = [self.response.rect.min, self.response.rect.max].map(|it| {
            let place = self.to_subject(it) / step as f32;
            [place.x, place.y].map(|it| it.floor() as i32 * step)
        });
        let seen = Area::between(from, to).within(whole).unwrap_or_default();
        let size = seen.size.map(|side| (side as usize).div_ceil(step as usize));
        let square = (8.0 / self.zoom.max(1.0)).max(1.0).log2().round() as u32;
        let shades = [Color32::from_rgb(0x30, 0x28, 0x32), Color32::from_rgb(0x38, 0x2f, 0x3a)];
        let shade =
            |x: usize, y: usize| shades[((x + (seen.corner[0] / step) as usize) >> square ^ y) & 1];
        let rows = [0, 1].map(|y| Vec::from_iter((0..size[0]).map(|x| shade(x, y))));
        let first_row = (seen.corner[1] / step) as usize;
        let pixels =
            Vec::from_iter((0..size[1]).map(|y| &rows[(y + first_row) >> square & 1][..])).concat();
        Lens { corner: seen.corner, step, image: ColorImage::new(size, pixels) }
    }

    pub fn paint(&self, lens: Lens) {
        widgets::paint_image(&self.painter, self.rect_of(lens.area()), lens.image);
    }

    /// Rules `area` with lines that are `pitch` apart.
    pub fn rule(&self, area: Area, pitch: Point, colour: Color32) {
        let (rect, seen) = (self.rect_of(area), self.rect_of(area).intersect(self.response.rect));
        let thickness = self.scale / self.zoom;
        for axis in (0..2).filter(|_| vector(pitch).min_elem() * self.scale >= CLOSEST_LINES) {
            let apart = pitch[axis] as f32 * self.scale;
            let first = ((seen.min[axis] - rect.min[axis]) / apart).ceil().max(1.0) as i32;
            let places = (first..).map(|line| rect.min[axis] + line as f32 * apart);
            for place in places.take_while(|&place| place < seen.max[axis]) {
                let mut line = seen;
                (line.min[axis], line.max[axis]) = (place, place + thickness);
                self.painter.rect_filled(line, 0, colour);
            }
        }
    }

    /// An outline that can be seen on any colour.
    pub fn mark(&self, rect: Rect, colour: Color32) {
        let rect = rect.intersect(self.response.rect.expand(8.0));
        widgets::outline(&self.painter, rect.expand(1.0), 1.0, NIGHT);
        widgets::outline(&self.painter, rect, 1.0, colour);
    }

    pub fn mark_selection(&self, rect: Rect) {
        self.mark(rect, NIGHT);
        let rect = rect.intersect(self.response.rect.expand(8.0));
        let dash = |from: Pos2, size| {
            self.painter.rect_filled(Rect::from_min_size(from, size), 0, Color32::WHITE)
        };
        for along in (0..rect.width() as usize).step_by(8).map(|it| rect.left() + it as f32) {
            _ = [rect.top() - 1.0, rect.bottom()].map(|y| dash(pos2(along, y), vec2(4.0, 1.0)));
        }
        for along in (0..rect.height() as usize).step_by(8).map(|it| rect.top() + it as f32) {
            _ = [rect.left() - 1.0, rect.right()].map(|x| dash(pos2(x, along), vec2(1.0, 4.0)));
        }
    }
}

/// Puts `0xAARRGGBB` over an opaque pixel, at so many 255ths of its own alpha.
#[inline(always)]
pub fn blend(under: &mut Color32, colour: u32, opacity: u32) {
    let [alpha, red, green, blue] = colour.to_be_bytes();
    match (u32::from(alpha) * opacity + 255) >> 8 {
        0 => {}
        255 => *under = Color32::from_rgb(red, green, blue),
        share => {
            let mix = |own: u8, at: usize| {
                ((u32::from(own) * share + u32::from(under[at]) * (255 - share)) / 255) as u8
            };
            *under = Color32::from_rgb(mix(red, 0), mix(green, 1), mix(blue, 2));
        }
    }
}
