//! The screen that asks for each button of a gamepad.

use super::controls::draw_pad;
use super::painter::{LINE, Painter};
use super::theme::{ASH, COAL, EDGE, EMBER, GOLD, PAPER};
use super::widgets::{self, BODY};
use super::{Action, Model, Nav, Screen};
use crate::canvas::{Rect, rect};

pub struct PadSetup;

impl Screen for PadSetup {
    fn draw(&self, painter: &mut Painter, model: &Model) {
        widgets::title(painter, "Set up a gamepad");
        painter.panel(BODY, COAL, EDGE);
        let Some(setup) = &model.setup else { return };
        let line = |y| Rect { y: BODY.y + y, h: LINE, ..BODY.inset(8) };
        painter.label(&model.setup_name, line(10), ASH);
        if let Some(step) = setup.step() {
            painter.label(step.request, line(28), GOLD);
            draw_pad(painter, Rect { y: BODY.y + 66, ..BODY.centered(180, 72) }, step.button);
        }
        let (done, all) = setup.progress();
        let bar = Rect { y: BODY.y + 156, ..BODY.centered(10 * all as i32, 4) };
        for step in 0..all {
            let color = if step < done { EMBER } else { EDGE };
            painter.fill(rect(bar.x + 10 * step as i32, bar.y, 8, bar.h), color);
        }
        painter.label(
            "If it has no such thing, press a button that you gave already.",
            line(172),
            PAPER,
        );
        widgets::key_hints(painter, &[(Nav::Accept, "Skip"), (Nav::Back, "Cancel")]);
    }

    fn select(&mut self, _: usize) {}

    fn steer(&mut self, nav: Nav, _: &Model) -> Option<Action> {
        match nav {
            Nav::Accept => Some(Action::SkipButton),
            Nav::Back => Some(Action::Pop),
            _ => None,
        }
    }
}
