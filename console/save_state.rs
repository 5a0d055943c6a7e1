//! A save-state file: a snapshot, with what is needed to show it and to go on recording from it.

use crate::cartridge::Cartridge;
use crate::error::Error;
use crate::history::History;
use crate::machine::{Config, Machine, Snapshot};
use crate::media::Bitmap;
use crate::store;
use crate::store::sealed::{Format, Refusal, SIZE_LIMIT};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::path::Path;

const FORMAT: Format = Format { name: "save state", magic: b"BRASASTA", version: 1 };

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SaveState {
    #[serde(serialize_with = "write_png", deserialize_with = "read_png")]
    thumbnail: Bitmap,
    config: Config,
    history: History,
    snapshot: Snapshot,
}

fn write_png<S: Serializer>(bitmap: &Bitmap, serializer: S) -> Result<S::Ok, S::Error> {
    bitmap.to_png().serialize(serializer)
}

fn read_png<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Bitmap, D::Error> {
    Bitmap::from_screenshot(&Vec::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

impl SaveState {
    pub fn capture(machine: &mut Machine, history: &History) -> Self {
        let mut history = history.clone();
        history.rewind_to(machine);
        Self {
            thumbnail: machine.picture().into(),
            config: machine.config().clone(),
            history,
            snapshot: machine.snapshot(),
        }
    }

    pub fn write(&self, path: &Path) -> Result<(), Error> {
        store::write_atomically(path, &FORMAT.seal(self))
    }

    /// Reads one of the store's files. If it is damaged it is set aside, and the error says so.
    pub fn read(path: &Path) -> Result<Self, Error> {
        FORMAT.open(&store::read(path, SIZE_LIMIT)?).map_err(|refusal| {
            let damaged = !matches!(refusal, Refusal::Newer(_));
            let reason = match damaged.then(|| store::set_aside(path)) {
                Some(Ok(aside)) => format!("{refusal}. It was set aside as {}", aside.display()),
                _ => refusal.to_string(),
            };
            Error::invalid(format_args!("save state {}", path.display()), reason)
        })
    }

    pub fn thumbnail(&self) -> Bitmap {
        self.thumbnail.clone()
    }

    pub fn frame(&self) -> u64 {
        self.snapshot.frame()
    }

    pub fn cartridge_hash(&self) -> u64 {
        self.snapshot.cartridge_hash()
    }

    /// A machine at the saved moment, and the input that led there.
    pub fn resume(&self, cartridge: &Cartridge) -> Result<(Machine, History), Error> {
        let mut machine = Machine::new(cartridge, self.config.clone())?;
        machine.restore(&self.snapshot)?;
        let mut history = self.history.clone();
        history.rewind_to(&machine);
        Ok((machine, history))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::replay;
    use brasa_hostcalls::{Button, Input};

    fn play(machine: &mut Machine, history: &mut History, button: Button, ticks: u32) {
        let mut input = Input::default();
        input.pads[0].set(button, true);
        (0..ticks).for_each(|_| history.record(&machine.tick(input)));
    }

    #[test]
    fn play_after_a_rewind_and_a_load_is_saved_as_the_replay_of_what_was_seen() {
        let folder = tempfile::tempdir().unwrap();
        let (state_path, replay_path) = (folder.path().join("state"), folder.path().join("replay"));
        let cartridge = crate::bundled::open("embers").unwrap();
        let mut machine =
            Machine::new(&cartridge, Config { seed: 9, ..Config::default() }).unwrap();
        let mut history = History::default();
        play(&mut machine, &mut history, Button::A, 70);
        let earlier = machine.snapshot();
        play(&mut machine, &mut history, Button::Left, 20);
        machine.restore(&earlier).unwrap();
        SaveState::capture(&mut machine, &history).write(&state_path).unwrap();

        let state = SaveState::read(&state_path).unwrap();
        assert!(state.thumbnail() == machine.picture().into());
        let (mut machine, mut history) = state.resume(&cartridge).unwrap();
        assert_eq!(history.frames(), 70);
        play(&mut machine, &mut history, Button::Right, 10);
        replay::save(&replay_path, &cartridge, machine.config(), &history).unwrap();

        let replay = replay::Replay::open(&replay_path).unwrap();
        let mut again = Machine::new(&cartridge, replay.config().clone()).unwrap();
        crate::history::seek(&mut again, replay.history(), replay.frames());
        assert!(again.frame() == 80 && again.picture() == machine.picture());
    }

    #[test]
    fn a_damaged_state_is_set_aside() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("1.state");
        std::fs::write(&path, "BRASASTA and no more").unwrap();
        assert!(SaveState::read(&path).err().unwrap().to_string().contains("set aside"));
        assert!(!path.exists() && folder.path().join("1.state.damaged").exists());
    }
}
