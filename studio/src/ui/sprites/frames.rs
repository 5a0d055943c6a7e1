//! A sheet's tiles in a row, as the frames of an animation, with that animation playing.

use std::time::Duration;

use egui::{Align2, Color32, ColorImage, Rect, ScrollArea, Sense, Ui, Vec2, vec2};

use crate::document::grid::{Area, plus};
use crate::document::picture::{Picture, Tiling};
use crate::ui::icons::Icon;
use crate::ui::theme::{ASH, DOT, EMBER, GOLD, SMALL, SOOT};
use crate::ui::viewport::{blend, vector};
use crate::ui::widgets::{self, number, switch};

pub const HEIGHT: f32 = 92.0;
const PREVIEW: f32 = 80.0;
const THUMBNAIL: f32 = 48.0;

pub struct Frames {
    /// The tile that is being drawn.
    pub current: i32,
    /// Whether the row should follow that.
    pub has_moved: bool,
    first: i32,
    last: i32,
    rate: i32,
    is_playing: bool,
}

impl Default for Frames {
    fn default() -> Self {
        Self { current: 0, has_moved: false, first: 0, last: 3, rate: 8, is_playing: false }
    }
}

/// Shows `area` in `rect`, as large as its pixels can be while they stay even.
fn paint(ui: &Ui, rect: Rect, picture: &Picture, area: Area) {
    let room = (rect.size() / vector(area.size)).min_elem();
    let (zoom, step) = (room.floor().max(1.0), (1.0 / room).ceil() as i32);
    let size = area.size.map(|side| (side / step).max(1));
    let pixel = |point: [i32; 2]| {
        let (mut pixel, value) =
            (SOOT, picture.pixels.get(plus(area.corner, point.map(|it| it * step))));
        value.inspect(|&value| blend(&mut pixel, picture.colour_of(value), 255));
        pixel
    };
    let pixels: Vec<Color32> = Area { corner: [0, 0], size }.points().map(pixel).collect();
    ui.painter().rect_filled(rect, 0, SOOT);
    let shown = Rect::from_min_size(
        (rect.center() - vector(size) * zoom / 2.0).round(),
        vector(size) * zoom,
    );
    widgets::paint_image(ui.painter(), shown, ColorImage::new(size.map(|it| it as usize), pixels));
}

impl Frames {
    /// The frame before the current one, which is the last of the animation for its first.
    pub fn previous(&self) -> i32 {
        if self.current == self.first { self.last } else { self.current - 1 }
    }

    /// Says whether a frame was chosen.
    pub fn show(&mut self, ui: &mut Ui, picture: &Picture, tiling: Tiling) -> bool {
        let (size, count) = (picture.pixels.size(), tiling.count(picture.pixels.size()).max(1));
        let area = |index| tiling.area(size, index).unwrap_or(picture.pixels.area());
        self.last = self.last.min(count - 1).max(self.first.min(count - 1));
        (self.first, self.current) = (self.first.min(self.last), self.current.min(count - 1));
        let beat = ui.input(|input| input.time) * f64::from(self.rate);
        let mut shown = self.current;
        if self.is_playing {
            shown = self.first + beat as i32 % (self.last - self.first + 1);
            ui.ctx().request_repaint_after(Duration::from_secs_f64(
                (1.0 - beat.fract()) / f64::from(self.rate) + 0.02,
            ));
        }
        let (preview, _) = ui.allocate_exact_size(Vec2::splat(PREVIEW), Sense::hover());
        paint(ui, preview, picture, area(shown));
        ui.vertical(|ui| {
            ui.add_space(8.0);
            ui.horizontal(|ui| {
                let icon = if self.is_playing { Icon::PAUSE } else { Icon::PLAY };
                let was_playing = self.is_playing;
                switch(ui, icon, &mut self.is_playing, "Play the run of frames that has this one");
                if self.is_playing
                    && !was_playing
                    && !(self.first..=self.last).contains(&self.current)
                {
                    let length = self.last - self.first + 1;
                    self.first = self.current / length * length;
                    self.last = (self.first + length).min(count) - 1;
                }
                number(ui, "", &mut self.rate, 1..=60);
                widgets::caption(ui, "a second");
            });
            ui.horizontal(|ui| {
                number(ui, "", &mut self.first, 0..=count - 1);
                number(ui, "to", &mut self.last, self.first..=count - 1);
            });
        });
        widgets::gap(ui);
        let (pitch, mut is_chosen) = (THUMBNAIL + 6.0, false);
        ui.style_mut().always_scroll_the_only_direction = true;
        ScrollArea::horizontal().scroll_source(widgets::NO_DRAG).auto_shrink(false).show_viewport(
            ui,
            |ui, seen| {
                let (row, response) =
                    ui.allocate_exact_size(vec2(count as f32 * pitch, 68.0), Sense::CLICK);
                let place = |index: i32| {
                    Rect::from_min_size(
                        row.min + vec2(index as f32 * pitch + DOT, DOT),
                        Vec2::splat(THUMBNAIL),
                    )
                };
                if let Some(pointer) =
                    response.interact_pointer_pos().filter(|_| response.clicked())
                {
                    (self.current, is_chosen) =
                        ((((pointer.x - row.left()) / pitch) as i32).min(count - 1), true);
                }
                if std::mem::take(&mut self.has_moved) {
                    ui.scroll_to_rect(place(self.current), None);
                }
                for index in
                    (seen.left() / pitch) as i32..count.min((seen.right() / pitch) as i32 + 1)
                {
                    paint(ui, place(index), picture, area(index));
                    let colour = if (self.first..=self.last).contains(&index) { GOLD } else { ASH };
                    ui.painter().text(
                        place(index).center_bottom() + vec2(0.0, 3.0),
                        Align2::CENTER_TOP,
                        index,
                        SMALL,
                        colour,
                    );
                }
                widgets::outline(ui.painter(), place(self.current), DOT, EMBER);
            },
        );
        is_chosen
    }
}
