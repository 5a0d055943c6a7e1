//! The whole machine at one moment, to go back to or to store.

use super::{Clock, Config, Machine, REVISION};
use crate::error::Error;
use crate::store::sealed::Format;
use brasa_hostcalls::DevicesSnapshot;
use brasa_vm::Guards;
use serde::{Deserialize, Serialize};
use std::fmt::Display;

const FORMAT: Format = Format { name: "snapshot", magic: b"BRASASNP", version: 1 };

/// A copy of all that decides a [`Machine`]'s future, but for its cartridge.
#[derive(Clone, Serialize, Deserialize)]
pub struct Snapshot {
    cartridge: u64,
    revision: u32,
    guards: Guards,
    denied: Vec<String>,
    clock: Clock,
    vm: brasa_vm::Snapshot,
    devices: DevicesSnapshot,
}

fn refused(reason: impl Display) -> Error {
    Error::invalid("the snapshot is refused", reason)
}

impl Snapshot {
    /// What [`Machine::frame`] was.
    pub fn frame(&self) -> u64 {
        self.clock.frames
    }

    pub(crate) fn cartridge_hash(&self) -> u64 {
        self.cartridge
    }

    /// The snapshot with a magic, a version and a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        FORMAT.seal(self)
    }

    /// Reads [`to_bytes`](Self::to_bytes). What the bytes claim is checked by
    /// [`Machine::restore`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        FORMAT.open(bytes).map_err(refused)
    }

    fn fits(&self, cartridge: u64, config: &Config) -> Result<(), Error> {
        if self.cartridge != cartridge {
            Err(refused("it is of another cartridge, or of another build of this one"))
        } else if self.revision != REVISION {
            let theirs = self.revision;
            Err(refused(format_args!("it is of machine revision {theirs}, not {REVISION}")))
        } else if self.guards != config.guards || self.denied != config.denied {
            Err(refused("it was taken with other guard floors or denied capabilities"))
        } else if !self.clock.is_possible() {
            Err(refused("its counts of ticks and frames are impossible"))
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
        Snapshot {
            cartridge: self.cartridge.hash(),
            revision: REVISION,
            guards: self.config.guards,
            denied: self.config.denied.clone(),
            clock: self.clock.clone(),
            vm: self.vm.snapshot(),
            devices: self.devices.snapshot(),
        }
    }

    /// Goes back, or forward, to `snapshot`. One that is damaged, or of another cartridge or other
    /// guard floors, is refused and changes nothing.
    pub fn restore(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        snapshot.fits(self.cartridge.hash(), &self.config)?;
        let mut devices = Self::fresh_devices(&self.cartridge, &self.config);
        devices.restore(&snapshot.devices).map_err(refused)?;
        self.vm.restore(&snapshot.vm).map_err(refused)?;
        self.devices = devices;
        self.clock = snapshot.clock.clone();
        self.sound.fill(0);
        Ok(())
    }
}
