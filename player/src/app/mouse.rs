//! The mouse, or a finger: in a game, in the menus and on the console's keyboard.

use super::App;
use crate::Time;
use crate::event::MouseButton;
use crate::ui::{Composer, Nav};

impl App {
    pub(super) fn point_at(&mut self, point: (i32, i32)) {
        let item_at = |point| self.composer.hit(point).and_then(|hit| hit.item);
        let (before, after) = (item_at(self.mouse), item_at(point));
        (self.mouse, self.is_mouse_idle) = (point, false);
        if let (Some(screen), Some(item), None) =
            (self.screens.last_mut(), after, self.model.listening)
            && before != after
        {
            screen.select(item);
            self.wants.redraw = true;
        }
    }

    pub(super) fn click(&mut self, button: MouseButton, down: bool, now: Time) {
        let area = Composer::keyboard_area(self.window);
        if let Some(keyboard) = self.hud.keyboard.as_mut().filter(|_| down)
            && keyboard.point_at(area, self.mouse)
        {
            let stroke = keyboard.selected();
            return self.strike(stroke);
        }
        self.clicks[button as usize] = down && self.is_playing();
        if !down || button != MouseButton::Left || self.model.listening.take().is_some() {
            return;
        }
        if let (Some(screen), Some(hit)) = (self.screens.last_mut(), self.composer.hit(self.mouse))
        {
            self.model.by_pad = false;
            if let Some(item) = hit.item {
                screen.select(item);
            }
            self.navigate(hit.nav, now);
        }
    }

    pub(super) fn scroll(&mut self, notches: f32, now: Time) {
        self.wheel += notches;
        let whole = self.wheel.clamp(-100.0, 100.0) as i16;
        self.wheel = self.wheel.fract();
        if self.is_playing() {
            return self.send_once(|input| input.wheel = whole);
        }
        let nav = if whole > 0 { Nav::Up } else { Nav::Down };
        (0..whole.abs().min(10)).for_each(|_| self.navigate(nav, now));
    }
}
