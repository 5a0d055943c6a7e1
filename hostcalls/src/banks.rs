//! Which assets are usable, and the loads that change that.

use crate::faults::bad_argument;
use crate::stored::{stored_as, v2};
use crate::table::host_enum;
use brasa_assets::{AssetTable, Bank, Entry, Font, Image, Kind, Map, Sound};
use brasa_vm::Fault;
use std::sync::Arc;

/// Each kind of asset has this many slots of its own.
const SLOTS: usize = 16;
const KINDS: usize = Kind::ALL.len();
const BYTES_PER_FRAME: u64 = 256 * 1024;

host_enum! {
    /// The answer to a request.
    pub(crate) enum AssetStatus { Ok, UnknownAsset, BadSlot, SlotBusy, UnknownHandle, NotReady, Finished, }
}

host_enum! {
    pub(crate) enum LoadState { Loading, Ready, Committed, Cancelled, Unknown, }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    /// Ready once no frames are left.
    Reading {
        frames_left: u32,
    },
    /// Applies when this frame ends.
    Committing,
    Committed,
    Cancelled,
}

/// The latest load into one slot. Older ones are forgotten, which bounds the record.
#[derive(Clone, Copy, Debug)]
struct Load {
    handle: i64,
    asset: u32,
    stage: Stage,
}

#[derive(Clone, Debug)]
struct Slot {
    /// Counts through the slots of every kind.
    number: u8,
    holds: Option<u32>,
    load: Load,
}

/// All that can change about the banks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Residency {
    /// Only those that were ever loaded into.
    slots: Vec<Slot>,
    last_handle: i64,
}

pub(crate) struct Banks {
    table: Arc<AssetTable>,
    pub residency: Residency,
}

/// What the audio device can make of an asset.
pub(crate) enum Playable<'a> {
    Sound(&'a Sound),
    Mml(&'a str),
}

fn first_slot(asset: &Entry) -> usize {
    SLOTS * asset.kind() as usize
}

fn frames_to_load(asset: &Entry) -> u32 {
    1 + (u64::from(asset.size()) / BYTES_PER_FRAME) as u32
}

fn not_a(asset: &Entry, wanted: &str) -> Fault {
    let kind = asset.kind();
    bad_argument(format!("this needs {wanted}, and asset `{}` is of kind {kind}", asset.name()))
}

impl Banks {
    pub fn new(table: Arc<AssetTable>) -> Self {
        Self { table, residency: Residency::default() }
    }

    pub fn table(&self) -> &Arc<AssetTable> {
        &self.table
    }

    #[inline]
    fn find(&self, id: i64) -> Option<&Entry> {
        self.table.entry(id.try_into().ok()?)
    }

    /// An asset, loaded or not.
    #[inline]
    pub fn entry(&self, id: i64) -> Result<&Entry, Fault> {
        self.find(id).ok_or_else(|| bad_argument(format!("there is no asset {id}")))
    }

    #[inline]
    pub fn is_usable(&self, id: i64) -> bool {
        let in_slot = || self.residency.slots.iter().any(|slot| slot.holds == Some(id as u32));
        self.find(id).is_some_and(|asset| asset.preload() || in_slot())
    }

    /// The bank of a loaded asset of one of these kinds. It is unpacked when first used.
    #[inline]
    fn usable<'a, T>(
        &'a self,
        id: i64,
        (wanted, kinds): (&str, &[Kind]),
        open: impl FnOnce(&'a Bank) -> Option<T>,
    ) -> Result<T, Fault> {
        self.usable_bank(id).and_then(open).ok_or_else(|| self.refusal(id, wanted, kinds))
    }

    #[inline(always)]
    fn usable_bank(&self, id: i64) -> Option<&Bank> {
        let asset = self.find(id)?;
        if asset.preload() || self.is_usable(id) { asset.bank().ok() } else { None }
    }

    #[cold]
    fn refusal(&self, id: i64, wanted: &str, kinds: &[Kind]) -> Fault {
        match self.entry(id) {
            Err(fault) => fault,
            Ok(asset) if !self.is_usable(id) && kinds.contains(&asset.kind()) => {
                let advice = "it is usable from the frame after `asset.commit`";
                bad_argument(format!("asset `{}` is not loaded: {advice}", asset.name()))
            }
            Ok(asset) => match kinds.contains(&asset.kind()).then(|| asset.bank()) {
                Some(Err(damage)) => bad_argument(damage.to_string()),
                _ => not_a(asset, wanted),
            },
        }
    }

    #[inline]
    pub fn image(&self, id: i64) -> Result<&Arc<Image>, Fault> {
        self.usable(id, ("an image", &[Kind::Image]), |bank| {
            if let Bank::Image(it) = bank { Some(it) } else { None }
        })
    }

    /// As [`Self::image`], without the reason.
    #[inline(always)]
    pub fn usable_image(&self, id: i64) -> Option<&Image> {
        if let Bank::Image(image) = self.usable_bank(id)? { Some(image) } else { None }
    }

    #[inline]
    pub fn map(&self, id: i64) -> Result<&Arc<Map>, Fault> {
        self.usable(id, ("a map", &[Kind::Map]), |bank| {
            if let Bank::Map(it) = bank { Some(it) } else { None }
        })
    }

    pub fn font(&self, id: i64) -> Result<&Arc<Font>, Fault> {
        self.usable(id, ("a font", &[Kind::Font]), |bank| {
            if let Bank::Font(it) = bank { Some(it) } else { None }
        })
    }

    pub fn data(&self, id: i64) -> Result<&Arc<str>, Fault> {
        self.usable(id, ("data", &[Kind::Data]), |bank| {
            if let Bank::Data(it) = bank { Some(it) } else { None }
        })
    }

    pub fn playable(&self, id: i64) -> Result<Playable<'_>, Fault> {
        self.usable(id, ("a sound or MML", &[Kind::Sound, Kind::Data]), |bank| match bank {
            Bank::Sound(sound) => Some(Playable::Sound(sound)),
            Bank::Data(text) => Some(Playable::Mml(text)),
            _ => None,
        })
    }

    pub fn load(&mut self, id: i64, slot: i64) -> Result<i64, AssetStatus> {
        let asset = self.find(id).ok_or(AssetStatus::UnknownAsset)?;
        let slot = usize::try_from(slot).ok().filter(|&slot| slot < SLOTS);
        let number = (first_slot(asset) + slot.ok_or(AssetStatus::BadSlot)?) as u8;
        let load = Load {
            handle: self.residency.last_handle.wrapping_add(1),
            asset: id as u32,
            stage: Stage::Reading { frames_left: frames_to_load(asset) },
        };
        match self.residency.slots.iter_mut().find(|slot| slot.number == number) {
            None => self.residency.slots.push(Slot { number, holds: None, load }),
            Some(slot) if matches!(slot.load.stage, Stage::Committed | Stage::Cancelled) => {
                slot.load = load;
            }
            Some(_) => return Err(AssetStatus::SlotBusy),
        }
        self.residency.last_handle = load.handle;
        Ok(load.handle)
    }

    fn load_of(&self, handle: i64) -> Option<Load> {
        self.residency.slots.iter().map(|slot| slot.load).find(|load| load.handle == handle)
    }

    pub fn state(&self, handle: i64) -> LoadState {
        match self.load_of(handle).map(|load| load.stage) {
            None => LoadState::Unknown,
            Some(Stage::Reading { frames_left: 0 }) => LoadState::Ready,
            Some(Stage::Reading { .. }) => LoadState::Loading,
            Some(Stage::Committing | Stage::Committed) => LoadState::Committed,
            Some(Stage::Cancelled) => LoadState::Cancelled,
        }
    }

    pub fn progress(&self, handle: i64) -> f64 {
        match self.load_of(handle) {
            None | Some(Load { stage: Stage::Cancelled, .. }) => 0.0,
            Some(Load { stage: Stage::Reading { frames_left }, asset, .. }) => {
                let frames = self.table.entry(asset).map_or(1, frames_to_load);
                1.0 - f64::from(frames_left) / f64::from(frames)
            }
            Some(_) => 1.0,
        }
    }

    pub fn commit(&mut self, handle: i64) -> AssetStatus {
        match self.state(handle) {
            LoadState::Loading => AssetStatus::NotReady,
            _ => self.finish(handle, Stage::Committing),
        }
    }

    pub fn cancel(&mut self, handle: i64) -> AssetStatus {
        self.finish(handle, Stage::Cancelled)
    }

    fn finish(&mut self, handle: i64, stage: Stage) -> AssetStatus {
        let mut loads = self.residency.slots.iter_mut().map(|slot| &mut slot.load);
        match loads.find(|load| load.handle == handle) {
            None => AssetStatus::UnknownHandle,
            Some(Load { stage: current @ Stage::Reading { .. }, .. }) => {
                *current = stage;
                AssetStatus::Ok
            }
            Some(_) => AssetStatus::Finished,
        }
    }

    /// Moves loads on and applies commits. Gives the assets that were loaded afresh or unloaded.
    pub fn end_frame(&mut self) -> Vec<u32> {
        let (mut replaced, mut evicted) = (Vec::new(), Vec::new());
        for slot in &mut self.residency.slots {
            match &mut slot.load.stage {
                Stage::Reading { frames_left } => *frames_left = frames_left.saturating_sub(1),
                stage @ Stage::Committing => {
                    *stage = Stage::Committed;
                    evicted.extend(slot.holds.replace(slot.load.asset));
                    replaced.push(slot.load.asset);
                }
                Stage::Committed | Stage::Cancelled => {}
            }
        }
        replaced.extend(evicted.into_iter().filter(|&id| !self.is_usable(id.into())));
        replaced
    }

    /// Whether a deserialised state could have come from this cartridge.
    pub fn accepts(&self, residency: &Residency) -> bool {
        let mut seen = [false; KINDS * SLOTS];
        residency.slots.iter().all(|slot| {
            let number = usize::from(slot.number);
            let belongs =
                |id| self.table.entry(id).filter(|it| first_slot(it) == number / SLOTS * SLOTS);
            let in_time = |asset| match slot.load.stage {
                Stage::Reading { frames_left } => frames_left <= frames_to_load(asset),
                _ => true,
            };
            belongs(slot.load.asset).is_some_and(in_time)
                && slot.holds.is_none_or(|id| belongs(id).is_some())
                && !std::mem::replace(&mut seen[number], true)
        })
    }
}

stored_as!(enum Stage = v2::Stage { Reading { frames_left }, Committing, Committed, Cancelled });
stored_as!(Load = v2::Load { handle, asset, stage });
stored_as!(Slot = v2::Slot { number, holds, load });
stored_as!(Residency = v2::Residency { slots, last_handle });
