//! The settings that last until the coroutine yields, sleeps or ends.

use super::area::Area;
use super::list::Style;
use super::paint::{Mix, Swaps};
use crate::stored::{migrate, stored_as, v1, v2};

#[derive(Clone, Debug)]
pub(super) struct Pen {
    /// The coroutine's turn that they belong to.
    pub turn: u64,
    pub layer: u8,
    /// Within the target.
    pub clip: Area,
    /// Its `swaps` is `None` until a call uses those below.
    pub style: Style,
    pub swaps: Swaps,
    /// `None` for the screen.
    pub target: Option<Target>,
    pub erases: bool,
    /// `None` for the built-in one.
    pub font: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    /// The canvas's place among all of them.
    pub canvas: u16,
    /// The clip to go back to.
    pub screen_clip: Area,
}

impl Pen {
    pub fn new(turn: u64) -> Self {
        let (style, swaps) = Default::default();
        let (clip, target, font) = (Area::SCREEN, None, None);
        Self { turn, layer: 0, clip, style, swaps, target, erases: false, font }
    }

    #[inline(always)]
    pub fn in_turn(&mut self, turn: u64) -> &mut Self {
        if self.turn != turn {
            self.begin_turn(turn);
        }
        self
    }

    #[cold]
    fn begin_turn(&mut self, turn: u64) {
        *self = Self::new(turn);
    }

    #[inline(always)]
    pub fn covers_screen(&self) -> bool {
        self.target.is_none() && self.style.mix == Mix::COVER
    }

    pub fn target_screen(&mut self) {
        if let Some(target) = self.target.take() {
            self.clip = target.screen_clip;
        }
    }

    pub fn target_canvas(&mut self, canvas: usize, size: [u16; 2]) {
        self.target_screen();
        self.target = Some(Target { canvas: canvas as u16, screen_clip: self.clip });
        self.clip = Area::of_size(size);
    }
}

impl Default for Pen {
    fn default() -> Self {
        Self::new(0)
    }
}

stored_as!(Pen = v2::gfx::Pen { turn, layer, clip, style, swaps, target, erases, font });
stored_as!(Target = v2::gfx::Target { canvas, screen_clip });
migrate!(v1::gfx::Pen => Pen { turn, layer, clip, style, swaps } + {
    target: None, erases: false, font: None
});
