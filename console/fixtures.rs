//! Files stored by earlier versions, which this one must still open. They are never made again.
//!
//! For a new format, copy a folder's source, add it to `FOLDERS` and run the ignored test.

use crate::cartridge::Cartridge;
use crate::cli::Status;
use crate::history::History;
use crate::machine::{Config, Machine, Snapshot};
use crate::replay::{self, Replay};
use crate::save_state::SaveState;
use crate::store::Store;
use brasa_hostcalls::{Button, Input};
use std::fs;
use std::path::{Path, PathBuf};

const FOLDERS: [&str; 1] = ["tests/fixtures/v1"];
const CARD_ID: &str = "org.brasa.fixture";
const FRAMES: u64 = 30;
/// The snapshot and the save state are from the start of this frame, with a note sounding.
const SAVED_AT: u64 = 12;

fn folders() -> impl Iterator<Item = PathBuf> {
    FOLDERS.iter().map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
}

/// Reading a damaged file moves it, so the tests read copies.
fn copied(from: &Path, to: PathBuf) -> PathBuf {
    crate::store::write_atomically(&to, &fs::read(from).unwrap()).unwrap();
    to
}

fn game_and_replay(folder: &Path) -> (Cartridge, Replay) {
    let cartridge = Cartridge::open(&folder.join("game.pbx")).unwrap();
    (cartridge, Replay::open(&folder.join("play.replay")).unwrap())
}

/// Pictures, sound and log from where `machine` is to the replay's end.
fn rest_of(mut machine: Machine, replay: &Replay) -> Vec<(u64, Vec<i16>, Vec<String>)> {
    let frames = machine.frame()..replay.frames();
    let play = |frame| {
        let log = machine.tick(replay.history().input_at(frame)).log;
        (machine.picture().digest(), machine.sound().to_vec(), log)
    };
    frames.map(play).collect()
}

#[test]
fn the_cartridge_passes_the_replay() {
    for folder in folders() {
        let (cartridge, replay) = game_and_replay(&folder);
        let mut log = Vec::new();
        let verdict =
            replay::verify(&cartridge, &replay, None, |lines| log.extend_from_slice(lines));
        let scratch = tempfile::tempdir().unwrap();
        let report = verdict.unwrap().report(&cartridge, &scratch.path().join("play"));
        assert_eq!(report, (Status::Fine, "no difference in 30 frames".to_owned()));
        assert_eq!(log, ["frame 7 41", "frame 14 42", "frame 21 43", "frame 28 43"]);
    }
}

#[test]
fn the_memory_card_opens() {
    for folder in folders() {
        let (scratch, name) = (tempfile::tempdir().unwrap(), format!("cards/{CARD_ID}.card"));
        copied(&folder.join(&name), scratch.path().join(name));
        let loaded = Store::open(Some(scratch.path())).unwrap().load_card(CARD_ID);
        assert_eq!((loaded.card.slot(0), loaded.notice), (b"43".as_slice(), None));
    }
}

#[test]
fn the_snapshot_and_the_save_state_go_on_as_the_replay_does() {
    for folder in folders() {
        let (cartridge, replay) = game_and_replay(&folder);
        let start = || Machine::new(&cartridge, replay.config().clone()).unwrap();
        let expected = rest_of(start(), &replay).split_off(SAVED_AT as usize);

        let snapshot = Snapshot::from_bytes(&fs::read(folder.join("game.snapshot")).unwrap());
        let mut restored = start();
        restored.restore(&snapshot.unwrap()).unwrap();
        assert!(rest_of(restored, &replay) == expected);

        let scratch = tempfile::tempdir().unwrap();
        let state = SaveState::read(&copied(&folder.join("game.state"), scratch.path().join("s")));
        let (resumed, history) = state.unwrap().resume(&cartridge).unwrap();
        let mut so_far = replay.history().clone();
        so_far.truncate(SAVED_AT);
        assert_eq!((resumed.config(), history), (replay.config(), so_far));
        assert!(rest_of(resumed, &replay) == expected);
    }
}

#[test]
#[ignore = "writes the fixtures of a folder that has none"]
fn write_missing_fixtures() {
    for folder in folders().filter(|folder| !folder.join("game.pbx").exists()) {
        let cartridge = Cartridge::open(&folder).unwrap();
        let mut config = Config { seed: 5, ..Config::default() };
        config.card.set_slot(0, b"40").unwrap();
        let mut machine = Machine::new(&cartridge, config.clone()).unwrap();
        let mut history = History::default();
        for frame in 0..FRAMES {
            if frame == SAVED_AT {
                fs::write(folder.join("game.snapshot"), machine.snapshot().to_bytes()).unwrap();
                SaveState::capture(&mut machine, &history)
                    .write(&folder.join("game.state"))
                    .unwrap();
            }
            let mut input = Input::default();
            input.pads[0].set(Button::A, frame % 10 == 0);
            input.pointer.x = (frame / 20) as i16;
            history.record(&machine.tick(input));
        }
        replay::save(&folder.join("play.replay"), &cartridge, &config, &history).unwrap();
        Store::open(Some(&folder)).unwrap().load_card(CARD_ID).writer.save(machine.card());
        fs::write(folder.join("game.pbx"), cartridge.bytes()).unwrap();
    }
}
