//! A save state: a snapshot, with what is needed to show it and to go on recording from it.

use crate::bitmap::Bitmap;
use crate::cartridge::Cartridge;
use crate::config::Config;
use crate::error::Error;
use crate::history::History;
use crate::machine::Machine;
use crate::snapshot::Snapshot;
use crate::stored::{self, Refusal, v2};
use crate::timeline::Timeline;
use brasa_vm::Revision;

pub struct SaveState {
    thumbnail: Bitmap,
    config: Config,
    history: History,
    snapshot: Snapshot,
}

impl SaveState {
    /// The present moment of `timeline`.
    pub fn capture(timeline: &mut Timeline) -> Self {
        Self {
            thumbnail: timeline.machine.picture().into(),
            config: timeline.machine.config().clone(),
            history: timeline.history_so_far(),
            snapshot: timeline.machine.snapshot(),
        }
    }

    pub fn into_bytes(self) -> Vec<u8> {
        stored::SAVE_STATE.seal(&v2::SaveState {
            thumbnail: self.thumbnail.to_png(),
            config: (&self.config).into(),
            changes: self.history.changes().map(|(frame, input)| (frame, input.into())).collect(),
            frames: self.history.frames(),
            snapshot: self.snapshot.0,
        })
    }

    /// Reads a state of this release or an earlier one.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Refusal> {
        let stored = stored::open_save_state(bytes)?;
        let mut history = History::default();
        stored.changes.iter().for_each(|(frame, input)| history.hold(*frame, input.into()));
        // A frame that was under way has its input, and is not counted yet.
        history.set_frames(stored.frames);
        Ok(Self {
            thumbnail: Bitmap::from_screenshot(&stored.thumbnail).map_err(Refusal::Damaged)?,
            config: (&stored.config).into(),
            history,
            snapshot: Snapshot(stored.snapshot),
        })
    }

    pub fn thumbnail(&self) -> &Bitmap {
        &self.thumbnail
    }

    pub fn frame(&self) -> u64 {
        self.snapshot.frame()
    }

    /// The hash of the build that it was saved in.
    pub fn cartridge_hash(&self) -> u64 {
        self.snapshot.0.cartridge
    }

    /// The saved moment, on the very build that it was saved in.
    pub fn resume(&self, cartridge: &Cartridge) -> Result<Timeline, Error> {
        let mut timeline = Timeline::new(cartridge, self.config.clone())?;
        timeline.jump_to(&self.snapshot, self.history.clone())?;
        Ok(timeline)
    }

    /// For a state whose build is gone: its input on another build, travelling to the saved
    /// moment. Once it is there, [`Self::is_reached`] says whether that worked.
    pub fn play_again(&self, cartridge: &Cartridge) -> Result<Timeline, Error> {
        let revision = Revision::new(self.snapshot.0.revision.into());
        let cartridge = cartridge.for_revision(revision.unwrap_or(cartridge.revision()))?;
        let mut timeline = Timeline::new(&cartridge, self.config.clone())?;
        timeline.history = self.history.clone();
        timeline.seek_to(self.frame())?;
        Ok(timeline)
    }

    /// Whether `machine` is at the saved frame, and shows the saved picture.
    pub fn is_reached(&self, machine: &mut Machine) -> bool {
        machine.frame() == self.frame()
            && machine.ending().is_none()
            && self.thumbnail == machine.picture().into()
    }
}
