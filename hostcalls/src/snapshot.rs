//! Capturing the devices, going back to a capture, and storing one.

use crate::Devices;
use crate::audio::Audio;
use crate::banks::Residency;
use crate::gfx::GfxState;
use crate::input::Controls;
use crate::library::Random;
use crate::log::Log;
use crate::mem::Memory;
use crate::stored::{Convert, migrate, stored_as, v1, v2};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// All that can change in the [`Devices`]. The banks' contents stay in the cartridge.
///
/// It is cheap to take and to restore. It serialises as format 2, and equal states give equal bytes.
#[derive(Clone, Debug)]
pub struct DevicesSnapshot {
    gfx: GfxState,
    audio: Audio,
    controls: Controls,
    residency: Residency,
    memory: Memory,
    log: Log,
    random: Random,
}

/// Why a snapshot cannot be of these devices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the snapshot is damaged or from another cartridge: {0}")]
pub struct RestoreError(String);

/// Internal: what a snapshot of format 1 stores of the devices. It converts into the present one.
#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DevicesSnapshotV1(v1::Devices);

impl Devices {
    /// Captures the devices, at any moment between two slices of the VM.
    pub fn snapshot(&self) -> DevicesSnapshot {
        DevicesSnapshot {
            gfx: self.gfx.snapshot(),
            audio: self.audio.clone(),
            controls: self.controls.clone(),
            residency: self.banks.residency.clone(),
            memory: self.memory.clone(),
            log: self.log.clone(),
            random: self.random.clone(),
        }
    }

    /// Goes back to a snapshot, which may be a stranger's. On failure nothing has changed.
    pub fn restore(&mut self, snapshot: &DevicesSnapshot) -> Result<(), RestoreError> {
        let mut snapshot = snapshot.clone();
        snapshot.audio.revive(&self.audio).map_err(RestoreError)?;
        if !self.banks.accepts(&snapshot.residency) {
            return Err(RestoreError("its slots hold assets that do not belong there".into()));
        }
        if !snapshot.controls.is_valid() {
            return Err(RestoreError("it holds input that no player can give".into()));
        }
        self.gfx.restore(snapshot.gfx).map_err(|cause| RestoreError(cause.into()))?;
        self.audio = snapshot.audio;
        self.controls = snapshot.controls;
        self.rumbles.fill(None);
        self.banks.residency = snapshot.residency;
        self.memory = snapshot.memory;
        self.memory.take_committed();
        self.log = snapshot.log;
        self.random = snapshot.random;
        Ok(())
    }
}

stored_as!(DevicesSnapshot = v2::Devices { gfx, audio, controls, residency, memory, log, random });
migrate!(v1::Devices => DevicesSnapshot { gfx, audio, controls, residency, memory, log, random });

impl From<DevicesSnapshotV1> for DevicesSnapshot {
    fn from(old: DevicesSnapshotV1) -> Self {
        old.0.convert()
    }
}

impl Serialize for DevicesSnapshot {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Convert::<v2::Devices>::convert(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for DevicesSnapshot {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(v2::Devices::deserialize(deserializer)?.convert())
    }
}
