//! Lays out the window at any size: the picture or a screen, and what floats above them.

use super::painter::{Hit, Painter};
use super::{Hud, Keyboard, Model, STAGE, Screen, overlay, theme};
use crate::canvas::{Canvas, Rect, SCREEN, rect};
use crate::settings::Scaling;

/// Below this scale text is too fine, so screens are drawn at it and then shrunk.
const SMALLEST_SCALE: i32 = 2;

/// The window's pixels, and where things were put.
#[derive(Default)]
pub struct Composer {
    window: Canvas,
    /// Where a screen is drawn for a window too small for it.
    full_size: Canvas,
    stage: Rect,
    hits: Vec<Hit>,
}

/// How many of the window's pixels make one of the interface's.
fn scale(window: Rect) -> i32 {
    (window.w / STAGE.w).min(window.h / STAGE.h).max(1)
}

impl Composer {
    /// Where the picture goes in `window`.
    pub fn picture_area(window: Rect, model: &Model, hud: &Hud) -> Rect {
        let beside = if hud.overlay { overlay::WIDTH * scale(window) } else { 0 };
        let below = if hud.keyboard.is_some() { Keyboard::height(window) } else { 0 };
        let room = Rect { w: (window.w - beside).max(0), h: window.h - below, ..window };
        let times = (room.w / SCREEN.w).min(room.h / SCREEN.h);
        match model.settings.scaling {
            Scaling::Whole if times > 0 => room.centered(SCREEN.w * times, SCREEN.h * times),
            _ => room.fitted(SCREEN.w, SCREEN.h),
        }
    }

    /// Where the console's keyboard goes in `window`.
    pub fn keyboard_area(window: Rect) -> Rect {
        let h = Keyboard::height(window);
        Rect { y: window.h - h, h, ..window }
    }

    /// Draws everything.
    pub fn draw(
        &mut self,
        window: Rect,
        model: &Model,
        screen: Option<&dyn Screen>,
        hud: &Hud,
    ) -> &Canvas {
        self.window.resize(window.w, window.h);
        let scale = scale(window);
        let mut free = rect(0, 0, window.w / scale, window.h / scale);
        match screen {
            Some(screen) => self.draw_screen(screen, model),
            None if model.game.is_some() => {
                let area = Self::picture_area(window, model, hud);
                self.window.fill_around(area, 0);
                self.window.draw(&model.picture, area);
                if hud.overlay {
                    free.w -= overlay::WIDTH;
                    let origin = (window.w - overlay::WIDTH * scale, 0);
                    overlay::draw(
                        &mut Painter::new(&mut self.window, origin, scale),
                        free.h,
                        model,
                    );
                }
                if let Some(keyboard) = &hud.keyboard {
                    let area = Self::keyboard_area(window);
                    // Its letters grow with its keys, which a finger must be able to hit.
                    let zoom = (area.h / 90).min(area.w / 220).max(1);
                    let keys = rect(0, 0, area.w / zoom + 1, area.h / zoom + 1);
                    keyboard.draw(&mut Painter::new(&mut self.window, (0, area.y), zoom), keys);
                    free.h -= area.h / scale;
                }
            }
            None => theme::embers(&mut self.window, scale),
        }
        hud.draw(&mut Painter::new(&mut self.window, (0, 0), scale), free, model, screen.is_some());
        &self.window
    }

    fn draw_screen(&mut self, screen: &dyn Screen, model: &Model) {
        let window = self.window.bounds();
        let is_shrunk = scale(window) < SMALLEST_SCALE;
        let scale = scale(window).max(SMALLEST_SCALE);
        let canvas = if is_shrunk { &mut self.full_size } else { &mut self.window };
        if is_shrunk {
            canvas.resize(STAGE.w * scale, STAGE.h * scale);
        }
        theme::embers(canvas, scale);
        self.stage = canvas.bounds().centered(STAGE.w * scale, STAGE.h * scale);
        let mut painter = Painter::new(canvas, (self.stage.x, self.stage.y), scale);
        screen.draw(&mut painter, model);
        self.hits = painter.hits;
        if is_shrunk {
            self.stage = window.fitted(STAGE.w, STAGE.h);
            self.window.fill_around(self.stage, theme::NIGHT);
            self.window.draw(&self.full_size, self.stage);
        }
    }

    /// What lies at `point` of the window, on the screen last drawn.
    pub fn hit(&self, point: (i32, i32)) -> Option<Hit> {
        let point = self.stage.locate(point, STAGE.w, STAGE.h);
        self.hits.iter().rfind(|hit| hit.area.contains(point)).copied()
    }
}
