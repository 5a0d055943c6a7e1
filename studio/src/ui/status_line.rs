//! The line at the foot of the window: notices at the left, and a hint at the right.

use std::time::{Duration, Instant};

use egui::Context;

use super::desk::Desk;
use super::theme::{ASH, FLAME, GOLD, MOSS, SMALL};
use crate::project::Notice;

const NOTICE_TIME: Duration = Duration::from_secs(7);

#[derive(Default)]
pub struct StatusLine {
    /// With when it goes.
    notice: Option<(Notice, Instant)>,
}

impl StatusLine {
    /// With no notice to give, it says `usual`.
    pub fn show(&mut self, context: &Context, rect: egui::Rect, desk: &mut Desk, usual: &str) {
        // A warning is not pushed aside by good news that came with it.
        if let Some(notice) = desk.project.notices.drain(..).max_by_key(|it| it.is_warning) {
            self.notice = Some((notice, Instant::now() + NOTICE_TIME));
        }
        self.notice.take_if(|(_, until)| *until <= Instant::now());
        let (text, colour) = match &self.notice {
            _ if context.input(|input| !input.raw.hovered_files.is_empty()) => {
                ("Drop it to add it to the game", GOLD)
            }
            Some((notice, until)) => {
                context.request_repaint_after(until.saturating_duration_since(Instant::now()));
                (&*notice.text, if notice.is_warning { FLAME } else { MOSS })
            }
            None => (usual, ASH),
        };
        let (painter, rect) = (
            context.layer_painter(egui::LayerId::background()),
            rect.shrink2(egui::vec2(4.0, 0.0)),
        );
        let hint =
            painter.text(rect.right_center(), egui::Align2::RIGHT_CENTER, &desk.hint, SMALL, ASH);
        painter.with_clip_rect(rect.with_max_x(hint.left())).text(
            rect.left_center(),
            egui::Align2::LEFT_CENTER,
            text,
            SMALL,
            colour,
        );
    }
}
