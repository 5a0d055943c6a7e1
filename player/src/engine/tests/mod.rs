//! The engine, on a clock that the test moves.

mod catching_up;

use std::path::Path;

use brasa_hostcalls::{Button, FrameInput};
use brasa_machine::replay::Replay;
use brasa_machine::{Bitmap, Machine, SaveState, Timeline};

use super::*;
use crate::storage::Item;
use crate::testing::{Bench, Memory, PROBE, build, probe};
use crate::{Card, Event};

/// Every frame differs, and depends on the seed and on all input so far.
const WANDERER: &str = "var x = 0
    fn frame() {
        x = (x + random.int(0, 9)) % 300
        if input.down(Button.Right) { x = (x + 7) % 300 }
        gfx.rect(x, 0, 20, 20, 0xffffff)
        gfx.text(\"{sys.frame()}\", 0, 50, 0xffffff)
    }";

struct Rig {
    bench: Bench,
    remote: Remote,
}

impl Rig {
    fn new(source: &str) -> Self {
        Self::with(source, Arc::default(), Plan::default())
    }

    fn with(source: &str, storage: Arc<Memory>, plan: Plan) -> Self {
        let (mut bench, remote) = Bench::new(source, storage);
        bench.engine.host.plan = plan;
        bench.engine.open(probe());
        Self { bench, remote }
    }

    /// The same player's console, with another version of the game.
    fn updated(&self, source: &str) -> Self {
        Self::with(source, self.bench.storage.clone(), Plan::default())
    }

    fn pass(&mut self, motion: Motion, ticks: u32) {
        self.remote.controls().motion = motion;
        for _ in 0..ticks {
            self.bench.now = self.bench.engine.pacer.as_ref().map_or(self.bench.now, Pacer::next);
            self.bench.catch_up();
        }
        self.remote.controls().motion = Motion::Still;
        self.bench.catch_up();
    }

    fn hold(&mut self, button: Button, ticks: u32) {
        let mut input = FrameInput::default();
        input.pads[0] = button.into();
        self.remote.controls().latch.push(input);
        self.pass(Motion::Normal, ticks);
        self.remote.controls().latch.push(FrameInput::default());
        self.pass(Motion::Normal, 1);
    }

    /// Obeys `command`, and gives what the player is then told.
    fn obey(&mut self, command: Command) -> String {
        self.bench.inbox.try_iter().for_each(drop);
        self.bench.engine.obey(command);
        self.bench.catch_up();
        let told = self.bench.inbox.try_iter().filter_map(|event| match event {
            Event::Notice(text) | Event::Warning(text) => Some(text),
            _ => None,
        });
        told.last().unwrap_or_default()
    }

    fn timeline(&mut self) -> &mut Timeline {
        &mut self.bench.engine.session.as_mut().unwrap().play.timeline
    }

    fn shown(&mut self) -> (u64, u64) {
        let (frame, picture) = self.bench.engine.session.as_mut().unwrap().play.on_show();
        (frame, picture.digest())
    }

    fn kept(&mut self, kind: CaptureKind, name: &str) -> Vec<u8> {
        self.obey(Command::Capture(kind));
        let (kept_as, bytes) = self.bench.engine.host.kept.pop().unwrap();
        assert_eq!(kept_as, name);
        bytes
    }

    /// Where a replay of the play so far ends up on a new machine.
    fn replayed(&mut self) -> (u64, u64) {
        let text = String::from_utf8(self.kept(CaptureKind::Replay, "probe.replay")).unwrap();
        let replay = Replay::parse(Path::new("kept"), &text).unwrap();
        let cartridge = build(&self.bench.engine.host.source).unwrap();
        let mut machine = Machine::new(&cartridge, replay.config().clone()).unwrap();
        replay.history().seek(&mut machine, replay.frames());
        (machine.frame(), machine.picture().digest())
    }

    /// The first two slots in the storage, once the game is closed.
    fn saved(mut self) -> [String; 2] {
        self.bench.engine.close();
        let (card, _) = Card::load(self.bench.storage, "probe");
        [0, 1].map(|slot| String::from_utf8_lossy(card.newest().slot(slot)).into_owned())
    }

    #[track_caller]
    fn expect_report(&mut self, wanted: impl Fn(&Report) -> bool) {
        self.bench.catch_up();
        let mut events = self.bench.inbox.try_iter();
        assert!(events.any(|event| matches!(&event, Event::Engine(report) if wanted(report))));
    }
}

#[test]
fn ten_seconds_are_six_hundred_ticks_however_often_pictures_are_taken() {
    for hertz in [2, 48, 60, 144, 240] {
        let mut rig = Rig::new(WANDERER);
        rig.remote.controls().motion = Motion::Normal;
        let (start, mut taken, mut newest) = (rig.bench.now, 0, 0);
        for millisecond in 0..=10_000 {
            rig.bench.now = start + Duration::from_millis(millisecond);
            rig.bench.catch_up();
            if millisecond * hertz >= taken * 1000 {
                taken += 1;
                newest = rig.remote.view().map_or(newest, |view| view.frame);
            }
        }
        assert_eq!(newest, 601, "at {hertz} Hz");
    }
}

#[test]
fn a_pause_is_not_caught_up_and_fast_forward_is_four_times() {
    let mut rig = Rig::new(WANDERER);
    rig.pass(Motion::Normal, 10);
    rig.bench.now += Duration::from_secs(60);
    rig.pass(Motion::Normal, 1);
    rig.obey(Command::Step);
    rig.pass(Motion::Fast, 5);
    assert_eq!(rig.shown().0, 32);
}

#[test]
fn rewinding_shows_the_pictures_that_were_played_all_the_way_to_the_first() {
    let mut rig = Rig::new(WANDERER);
    let played: Vec<_> = (0..100)
        .map(|turn| {
            rig.hold(if turn % 3 == 0 { Button::Right } else { Button::Up }, 1);
            rig.shown()
        })
        .collect();
    rig.remote.controls().motion = Motion::Backward;
    rig.bench.catch_up();
    for expected in played.iter().rev().skip(1) {
        rig.bench.now = rig.bench.engine.pacer.as_ref().unwrap().next();
        rig.bench.catch_up();
        assert_eq!(rig.shown(), *expected);
    }
    rig.pass(Motion::Backward, 20);
    assert_eq!(rig.timeline().machine.frame(), 1);
}

#[test]
fn replays_stay_valid_after_rewinding_and_loading() {
    let mut rig = Rig::new(WANDERER);
    rig.hold(Button::Right, 99);
    assert!(!rig.bench.engine.host.has_jumped);
    rig.pass(Motion::Backward, 21);
    assert!(rig.bench.engine.host.has_jumped);
    assert_eq!(rig.shown().0, 60);
    rig.obey(Command::SaveState(2));
    let saved = rig.shown();
    rig.hold(Button::Up, 50);
    assert_eq!(rig.replayed(), rig.shown());

    rig.obey(Command::Restart);
    rig.obey(Command::LoadState(2));
    assert_eq!(rig.shown(), saved);
    rig.pass(Motion::Backward, 6);
    rig.hold(Button::Up, 4);
    let (last, history) = (rig.shown(), rig.timeline().history_so_far());
    assert_eq!((rig.replayed(), last.0), (last, 55));
    rig.bench.engine.close();
    assert_eq!(rig.bench.engine.host.final_history, Some(history));
}

#[test]
fn going_back_leaves_newer_saves_alone_even_when_the_game_saves_something_else() {
    let backs: [fn(&mut Rig); 2] =
        [|rig| rig.pass(Motion::Backward, 50), |rig| drop(rig.obey(Command::LoadState(0)))];
    for go_back in backs {
        let mut rig = Rig::new(PROBE);
        rig.pass(Motion::Normal, 5);
        rig.obey(Command::SaveState(0));
        (0..3).for_each(|_| rig.hold(Button::A, 1));
        go_back(&mut rig);
        assert!(rig.timeline().machine.card().is_empty());
        rig.hold(Button::B, 1);
        assert_eq!(rig.saved(), ["3", "1"]);
    }
}

#[test]
fn restarting_finds_the_newest_saves() {
    let mut rig = Rig::new(PROBE);
    rig.pass(Motion::Normal, 5);
    rig.hold(Button::A, 1);
    rig.pass(Motion::Backward, 50);
    rig.obey(Command::Restart);
    rig.hold(Button::A, 1);
    assert_eq!(rig.saved(), ["2", ""]);
}

#[test]
fn a_replay_on_show_drives_the_game_then_waits_and_touches_no_saves() {
    let replay = Replay::parse(Path::new("typed"), "brasa-replay 1\n2 p1 a\n10 end\n").unwrap();
    let plan = Plan { replay: Some(Arc::new(replay)), ..Plan::default() };
    let mut rig = Rig::with(PROBE, Arc::default(), plan);
    rig.pass(Motion::Normal, 30);
    assert_eq!(rig.shown().0, 10);
    assert_eq!(rig.timeline().machine.card().slot(0), b"1");
    rig.expect_report(|report| matches!(report, Report::ReplayOver));
    assert_eq!(rig.saved(), ["", ""]);
}

#[test]
fn the_gif_lasts_ten_seconds_and_the_screenshot_is_the_picture() {
    let mut rig = Rig::new(WANDERER);
    rig.pass(Motion::Fast, 200);
    let file = rig.kept(CaptureKind::Gif, "probe.gif");
    let frames = gif::Decoder::new(&*file).unwrap().into_iter();
    assert_eq!(frames.map(|frame| frame.unwrap().delay).sum::<u16>(), 1000);

    let png = rig.kept(CaptureKind::Screenshot, "probe.png");
    assert!(
        Bitmap::from_screenshot(&png).unwrap().rgb == rig.timeline().machine.picture().to_rgb()
    );
}

#[test]
fn a_new_build_returns_to_the_same_moment_even_after_one_that_traps_or_fails() {
    let mut rig = Rig::new(WANDERER);
    rig.hold(Button::Right, 99);
    let before = rig.shown();
    let save = |rig: &mut Rig, source: &str| rig.bench.engine.host.builds.push_back(build(source));
    save(&mut rig, "fn frame( {");
    rig.expect_report(|report| matches!(report, Report::BuildError(Some(_))));
    assert_eq!(rig.shown(), before);

    save(&mut rig, "fn frame() { assert(sys.frame() < 40) }");
    rig.expect_report(|report| matches!(report, Report::Ended { .. }));
    assert_eq!(rig.shown().0, 40);

    save(&mut rig, &recompiled());
    rig.expect_report(|report| matches!(report, Report::Resumed));
    assert_eq!(rig.shown(), before);
}

/// [`WANDERER`] with other bytes, and the same pictures.
fn recompiled() -> String {
    format!("{WANDERER}\nfn init() {{ print(1) }}")
}

fn state(slot: usize) -> Item {
    Item::State { game: "probe".into(), slot }
}

#[test]
fn a_state_outlives_any_change_to_its_game_and_restarting_finds_the_new_one() {
    let mut rig = Rig::new(WANDERER);
    rig.hold(Button::Right, 50);
    rig.obey(Command::SaveState(0));
    rig.hold(Button::Right, 20);

    let mut updated = rig.updated("fn frame() { gfx.clear(0xff0000) }");
    assert!(updated.obey(Command::LoadState(0)).contains("the version of the game that saved it"));
    updated.hold(Button::Right, 20);
    assert_eq!(updated.shown(), rig.shown());
    updated.obey(Command::Restart);
    updated.pass(Motion::Normal, 1);
    assert_eq!(updated.timeline().machine.picture().pixels()[0], 0xf800);
}

#[test]
fn each_build_is_kept_once_and_only_while_a_state_needs_it() {
    let mut rig = Rig::new(WANDERER);
    (0..2).for_each(|slot| drop(rig.obey(Command::SaveState(slot))));
    let mut updated = rig.updated(&recompiled());
    let mut kept = vec![rig.bench.storage.builds_kept()];
    for slot in 0..2 {
        updated.obey(Command::SaveState(slot));
        kept.push(rig.bench.storage.builds_kept());
    }
    assert_eq!(kept, [1, 2, 1]);
}

#[test]
fn a_state_without_its_build_is_played_again_and_checked_against_its_picture() {
    let mut rig = Rig::new(WANDERER);
    rig.hold(Button::Right, 500);
    rig.obey(Command::SaveState(0));
    let storage = rig.bench.storage.clone();
    storage
        .remove(&Item::Cartridge { game: "probe".into(), hash: build(WANDERER).unwrap().hash() });
    let stored = storage.read(&state(1)).unwrap();

    let mut changed = rig.updated(&WANDERER.replace("+ 7", "+ 8"));
    changed.pass(Motion::Normal, 3);
    assert!(changed.obey(Command::LoadState(0)).contains("this one plays differently"));
    assert_eq!((changed.shown().0, storage.read(&state(1)).unwrap()), (3, stored));

    let mut same = rig.updated(&recompiled());
    assert_eq!(same.obey(Command::LoadState(0)), "Loaded slot 1");
    assert_eq!((same.shown(), same.replayed()), (rig.shown(), rig.shown()));
    let migrated = SaveState::from_bytes(&storage.read(&state(1)).unwrap().unwrap()).unwrap();
    assert_eq!(migrated.cartridge_hash(), build(&recompiled()).unwrap().hash());
    changed.obey(Command::LoadState(0));
    assert_eq!(changed.shown(), rig.shown());
}

#[test]
fn a_damaged_state_is_set_aside() {
    let mut rig = Rig::new(WANDERER);
    rig.bench.storage.write(&state(1), b"BRASASTA and no more").unwrap();
    assert!(rig.obey(Command::LoadState(0)).contains("set aside"));
    assert_eq!(rig.bench.storage.aside.lock().unwrap()[0], b"BRASASTA and no more");
}

#[test]
fn volume_scales_the_sound() {
    let [full, half, none] = [100, 50, 0].map(|volume| {
        let mut rig = Rig::new(PROBE);
        rig.remote.controls().volume = volume;
        rig.pass(Motion::Normal, 10);
        *rig.bench.peak.lock().unwrap()
    });
    assert!(full > 1000);
    assert_eq!((half, none), (full / 4, 0));
}
