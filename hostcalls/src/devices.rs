//! The console's hardware as one value.

use crate::audio::{Audio, SAMPLES_PER_TICK, Samples};
use crate::banks::Banks;
use crate::card::MemoryCard;
use crate::gfx::{Drawing, Gfx, Picture};
use crate::input::{Controls, Rumble};
use crate::library::Random;
use crate::log::Log;
use crate::mem::Memory;
use crate::pad::{Input, PADS};
use crate::{FrameInput, Rules};
use brasa_assets::AssetTable;
use brasa_vm::Revision;
use std::sync::Arc;

/// The state behind every syscall.
///
/// A frame is [`begin_frame`](Self::begin_frame), as many slices of the VM as it needs, then
/// [`end_frame`](Self::end_frame). Each tick, whether it ended a frame or not, closes with
/// [`mix`](Self::mix) or [`skip_audio`](Self::skip_audio).
pub struct Devices {
    pub(crate) rules: Rules,
    pub(crate) gfx: Gfx,
    pub(crate) audio: Audio,
    pub(crate) controls: Controls,
    pub(crate) banks: Banks,
    pub(crate) memory: Memory,
    pub(crate) log: Log,
    pub(crate) random: Random,
    /// Each pad's latest request that the host has not taken. No snapshot holds these.
    pub(crate) rumbles: [Option<Rumble>; PADS],
    /// Where the `str` functions build their results. It is empty between calls.
    pub(crate) scratch: String,
    samples: Box<Samples>,
}

impl Devices {
    /// The devices as they are at power-on, under the first machine revision.
    pub fn new(assets: Arc<AssetTable>, seed: u64, card: MemoryCard) -> Self {
        Self::for_revision(Revision::FIRST, assets, seed, card)
    }

    /// The devices as they are at power-on.
    pub fn for_revision(
        revision: Revision,
        assets: Arc<AssetTable>,
        seed: u64,
        card: MemoryCard,
    ) -> Self {
        Self {
            rules: Rules::of(revision),
            gfx: Gfx::new(Rules::of(revision), assets.clone()),
            audio: Audio::default(),
            controls: Controls::default(),
            banks: Banks::new(assets),
            memory: Memory::new(card),
            log: Log::default(),
            random: Random::new(seed),
            rumbles: [None; PADS],
            scratch: String::new(),
            samples: Box::new([[0; 2]; SAMPLES_PER_TICK]),
        }
    }

    /// The rules of their machine revision.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// [`Self::begin_frame_with`] for the pads and the pointer alone.
    pub fn begin_frame(&mut self, input: Input) {
        self.begin_frame_with(&input.into());
    }

    /// Latches what the program will see throughout the frame.
    pub fn begin_frame_with(&mut self, input: &FrameInput) {
        self.controls.latch(input);
        self.audio.begin_frame();
        self.log.begin_frame();
    }

    /// Lets the frame's drawing, sounds and asset commits take effect.
    pub fn end_frame(&mut self) {
        self.gfx.end_frame();
        self.audio.end_frame();
        self.controls.end_frame();
        for asset in self.banks.end_frame() {
            self.gfx.asset_replaced(asset);
        }
    }

    /// The picture of the last frame that drew anything. It is rasterised when first asked for.
    pub fn picture(&self) -> &Picture {
        self.gfx.picture()
    }

    /// What [`Self::picture`] shows, to be rasterised elsewhere. Internal to Brasa.
    #[doc(hidden)]
    pub fn drawing(&self) -> Drawing {
        self.gfx.drawing().clone()
    }

    /// The calls that drew that picture, and the pixels that they cover. Internal to Brasa.
    #[doc(hidden)]
    pub fn drawn_calls_and_pixels(&self) -> [u64; 2] {
        self.gfx.calls_and_pixels()
    }

    /// The next tick of sound.
    pub fn mix(&mut self) -> &Samples {
        self.audio.tick(self.banks.table(), Some(&mut self.samples));
        &self.samples
    }

    /// Leaves the same state as [`Self::mix`], in a fraction of the time.
    pub fn skip_audio(&mut self) {
        self.audio.tick(self.banks.table(), None);
    }

    /// How many voices are busy.
    pub fn voices(&self) -> usize {
        self.audio.voices()
    }

    /// The lines logged since this was last called. They are the cartridge's text, unescaped.
    pub fn take_log(&mut self) -> Vec<String> {
        std::mem::take(&mut self.log.lines)
    }

    /// Whether the game wants the system's pointer over it, as it does until it says otherwise.
    pub fn pointer_shown(&self) -> bool {
        !self.controls.pointer_hidden
    }

    /// The latest rumble of each pad that had one since this was last called. Restoring drops them.
    pub fn take_rumbles(&mut self) -> Vec<Rumble> {
        self.rumbles.iter_mut().filter_map(Option::take).collect()
    }

    /// Whether the last finished frame called `keyboard.text`.
    pub fn wants_text(&self) -> bool {
        self.controls.wants_text()
    }

    /// The memory card, as last committed.
    pub fn card(&self) -> &MemoryCard {
        self.memory.saved()
    }

    /// Whether a commit has changed the card since this was last called. Restoring is no commit.
    pub fn take_committed(&mut self) -> bool {
        self.memory.take_committed()
    }
}
