//! The whole machine at one moment, to go back to or to store.

use crate::cartridge::Cartridge;
use crate::config::Config;
use crate::error::Error;
use crate::machine::{Clock, Machine};
use crate::stored::{self, v2};
use serde::{Deserialize, Serialize};
use std::fmt::Display;

/// A copy of all that decides a machine's future, but for its cartridge.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Snapshot(pub(crate) v2::Snapshot);

fn refused(reason: impl Display) -> Error {
    Error::invalid("the snapshot is refused", reason)
}

impl Snapshot {
    /// How many frames were complete.
    pub fn frame(&self) -> u64 {
        self.0.clock.frames
    }

    /// The snapshot with a magic, a version and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        stored::SNAPSHOT.seal(&self.0)
    }

    /// Reads [`to_bytes`](Self::to_bytes) of this release or an earlier one. What the bytes claim
    /// is checked when a machine restores it.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        stored::open_snapshot(bytes).map(Self).map_err(refused)
    }

    fn fits(&self, cartridge: &Cartridge, config: &Config) -> Result<(), Error> {
        let (stored, revision) = (&self.0, cartridge.revision());
        if stored.cartridge != cartridge.hash() {
            Err(refused("it is of another cartridge, or of another build of this one"))
        } else if stored.revision != u32::from(revision.number()) {
            let theirs = stored.revision;
            Err(refused(format_args!("it is of machine revision {theirs}, not {revision}")))
        } else if stored.guards != config.guards || stored.denied != config.denied {
            Err(refused("it was taken with other limits or denied capabilities"))
        } else {
            Ok(())
        }
    }
}

impl Clock {
    fn is_possible(&self) -> bool {
        // Far beyond any real run, and far enough from overflow to count on from.
        const LARGEST: u64 = 1 << 56;
        let ended_unbegun = self.ending.is_some() && !self.in_frame && self.frames == 0;
        self.frames <= self.ticks && self.ticks.max(self.slice_used) < LARGEST && !ended_unbegun
    }
}

impl Machine {
    /// Copies the machine's state, at any tick. The machine is not affected.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot(v2::Snapshot {
            cartridge: self.cartridge().hash(),
            revision: self.cartridge().revision().number().into(),
            guards: self.config().guards,
            denied: self.config().denied.clone(),
            clock: (&self.clock).into(),
            vm: self.vm.snapshot(),
            devices: self.devices.snapshot(),
        })
    }

    /// Goes back, or forward, to `snapshot`. One that is damaged, or of another cartridge or other
    /// limits, is refused and changes nothing.
    pub fn restore(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        snapshot.fits(self.cartridge(), self.config())?;
        let clock = Clock::from(&snapshot.0.clock);
        if !clock.is_possible() {
            return Err(refused("its counts of ticks and frames are impossible"));
        }
        // The same devices go on, since they keep what they have worked out from the cartridge.
        let before = self.devices.snapshot();
        self.devices.restore(&snapshot.0.devices).map_err(refused)?;
        if let Err(error) = self.vm.restore(&snapshot.0.vm) {
            self.devices.restore(&before).expect("devices take back their own snapshot");
            return Err(refused(error));
        }
        self.clock = clock;
        self.sound.fill(0);
        Ok(())
    }
}
