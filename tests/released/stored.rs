//! Cartridges, source, replays, memory cards, snapshots and save states of the first release.

use brasa_desktop::{Disk, read_replay};
use brasa_machine::replay::{self, Comparison, Replay};
use brasa_machine::{Cartridge, Ending, Machine, SaveState, Snapshot, Timeline};
use brasa_player::Card;
use std::fs;
use std::path::{Path, PathBuf};

/// Each bundled game, the replay that its state is from the middle of, and the cycles that the
/// release took over that replay.
const GAMES: [(&str, &str, u64); 5] = [
    ("cinderwing", "game-over", 162_537_673),
    ("embers", "one-game", 14_358_753),
    ("floe", "game-over", 72_741_684),
    ("test-card", "tour", 68_171_217),
    ("wick", "game-over", 156_495_217),
];

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn fixture(name: &str) -> PathBuf {
    repository("tests/fixtures/v1").join(name)
}

fn open(path: &Path) -> Cartridge {
    Cartridge::from_bytes("game", brasa::Cartridge::open(path).unwrap().bytes().to_vec()).unwrap()
}

fn state(name: &str) -> SaveState {
    SaveState::from_bytes(&fs::read(fixture(name)).unwrap()).unwrap()
}

fn start(cartridge: &Cartridge, replay: &Replay) -> Machine {
    Machine::new(cartridge, replay.config().clone()).unwrap()
}

fn summary(cartridge: &Cartridge, replay: &Replay) -> String {
    let comparison =
        Comparison { against: None, read_png: &|_| unreachable!(), show_log: &|_| {}, share: None };
    replay::verify(cartridge, replay, &comparison).unwrap().summary(cartridge)
}

fn cycles(cartridge: &Cartridge, replay: &Replay) -> u64 {
    let mut machine = start(cartridge, replay);
    replay.history().seek(&mut machine, replay.frames());
    machine.vm().stats().cycles
}

type Seen = (u64, Vec<i16>, Vec<String>, Option<Ending>);

/// The picture, sound, log and ending of each tick from where `machine` is to frame `end`.
fn rest_of(mut machine: Machine, replay: &Replay, end: u64) -> Vec<Seen> {
    let mut seen = Vec::new();
    replay.history().play_all(&mut machine, end, |machine, input| {
        let tick = machine.tick(input);
        seen.push((machine.picture().digest(), machine.sound().to_vec(), tick.log, tick.ending));
    });
    seen
}

#[test]
fn the_small_game_passes_its_replay_built_and_from_source() {
    let replay = read_replay(&fixture("play.replay")).unwrap();
    for cartridge in [open(&fixture("game.pbx")), open(&fixture(""))] {
        assert_eq!(summary(&cartridge, &replay), "no difference in 30 frames");
        let log = rest_of(start(&cartridge, &replay), &replay, 30).into_iter().flat_map(|it| it.2);
        assert_eq!(
            Vec::from_iter(log),
            ["frame 7 41", "frame 14 42", "frame 21 43", "frame 28 43"]
        );
    }
}

#[test]
fn the_game_of_every_stored_type_plays_to_its_trap_and_its_source_costs_no_more() {
    let replay = read_replay(&fixture("whole/play.recording")).unwrap();
    let (built, source) = (open(&fixture("whole/game.pbx")), open(&fixture("whole")));
    for cartridge in [&built, &source] {
        let summary = summary(cartridge, &replay);
        assert!(summary.starts_with("frame 59: trap DIV_ZERO"), "{summary}");
    }
    assert!(cycles(&source, &replay) <= cycles(&built, &replay));
}

#[test]
fn the_memory_cards_open() {
    let cards =
        [("", "org.brasa.fixture", 0, "43"), ("whole/", "org.brasa.fixture.whole", 3, "staged")];
    for (folder, id, slot, expected) in cards {
        // Reading a damaged card would move it, so this reads a copy.
        let (scratch, name) = (tempfile::tempdir().unwrap(), format!("cards/{id}.card"));
        fs::create_dir(scratch.path().join("cards")).unwrap();
        fs::copy(fixture(&format!("{folder}{name}")), scratch.path().join(name)).unwrap();
        let (card, notice) = Card::load(Disk::open(Some(scratch.path())).unwrap(), id);
        assert_eq!((card.newest().slot(slot), notice), (expected.as_bytes(), None));
    }
}

#[test]
fn snapshots_and_save_states_go_on_as_their_replays_do_in_either_format() {
    let moments = ["whole/between-frames", "whole/lagging", "whole/late"];
    let whole = moments.map(|moment| ("whole/game.pbx", "whole/play.recording", moment));
    for (cartridge, replay, moment) in
        whole.into_iter().chain([("game.pbx", "play.replay", "game")])
    {
        let (cartridge, replay) =
            (open(&fixture(cartridge)), read_replay(&fixture(replay)).unwrap());
        let all = rest_of(start(&cartridge, &replay), &replay, replay.frames());
        let goes_on = |machine: Machine| {
            let expected = &all[machine.ticks() as usize..];
            assert!(
                expected.len() > 10 && rest_of(machine, &replay, replay.frames()) == expected,
                "{moment}"
            );
        };

        let old = Snapshot::from_bytes(&fs::read(fixture(&format!("{moment}.snapshot"))).unwrap())
            .unwrap();
        for snapshot in [Snapshot::from_bytes(&old.to_bytes()).unwrap(), old] {
            let mut restored = start(&cartridge, &replay);
            restored.restore(&snapshot).unwrap();
            goes_on(restored);
        }

        let old = state(&format!("{moment}.state"));
        let again = SaveState::from_bytes(&state(&format!("{moment}.state")).into_bytes()).unwrap();
        for state in [old, again] {
            let Timeline { machine, history, .. } = state.resume(&cartridge).unwrap();
            let mut so_far = replay.history().clone();
            so_far.rewind_to(&machine);
            assert_eq!((machine.config(), history), (replay.config(), so_far));
            goes_on(machine);
        }
    }
}

#[test]
fn a_snapshot_of_a_trapped_game_keeps_its_trap() {
    let replay = read_replay(&fixture("whole/play.recording")).unwrap();
    let cartridge = open(&fixture("whole/game.pbx"));
    let (mut played, mut restored) = (start(&cartridge, &replay), start(&cartridge, &replay));
    replay.history().seek(&mut played, replay.frames());
    let snapshot = Snapshot::from_bytes(&fs::read(fixture("whole/trapped.snapshot")).unwrap());
    restored.restore(&snapshot.unwrap()).unwrap();
    assert!(matches!(restored.ending(), Some(Ending::Trap(_))));
    assert_eq!(restored.ending(), played.ending());
    assert!(restored.picture() == played.picture());
}

fn replay_of(game: &str, name: &str) -> Replay {
    read_replay(&repository(&format!("cartridges/{game}/tests/{name}.replay"))).unwrap()
}

#[test]
fn the_released_games_run_cycle_for_cycle() {
    for (game, replay, released_cycles) in GAMES {
        let (cartridge, replay) =
            (open(&fixture(&format!("games/{game}.pbx"))), replay_of(game, replay));
        assert!(summary(&cartridge, &replay).starts_with("no difference"), "{game}");
        assert_eq!(cycles(&cartridge, &replay), released_cycles, "{game}");
    }
}

#[test]
fn a_state_from_each_bundled_game_opens_in_its_own_build_and_in_todays() {
    for (game, replay, _) in GAMES {
        let (state, replay) = (state(&format!("games/{game}.state")), replay_of(game, replay));
        let mut resumed = state.resume(&open(&fixture(&format!("games/{game}.pbx")))).unwrap();
        let mut migrated = state.play_again(&open(game.as_ref())).unwrap();
        migrated.arrive();
        assert!(state.is_reached(&mut resumed.machine) && state.is_reached(&mut migrated.machine));
        let [old, new] =
            [resumed, migrated].map(|it| rest_of(it.machine, &replay, state.frame() + 200));
        assert!(old == new, "{game}");
    }
}
