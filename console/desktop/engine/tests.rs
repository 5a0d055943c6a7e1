//! The engine, on a clock that the test moves.

use std::fs;
use std::path::Path;

use brasa_hostcalls::{Button, Input, Picture};
use crossbeam_channel::Receiver;

use super::keyframes::Keyframes;
use super::timeline::Timeline;
use super::*;
use crate::desktop::event::{Event, Mailbox};
use crate::desktop::testing::{Folder, PROBE, eventually};
use crate::history::History;
use crate::machine::{Config, Machine};
use crate::replay::Replay;

/// Every frame differs, and depends on the seed and on all input so far.
const WANDERER: &str = "var x = 0
    fn frame() {
        x = (x + random.int(0, 9)) % 300
        if input.down(Button.Right) { x = (x + 7) % 300 }
        gfx.rect(x, 0, 20, 20, 0xffffff)
        gfx.text(\"{sys.frame()}\", 0, 50, 0xffffff)
    }";

struct Rig {
    engine: Engine,
    remote: Remote,
    inbox: Receiver<Event>,
    now: Instant,
    folder: Folder,
}

impl Rig {
    fn new(source: &str) -> Self {
        Self::with(source, |_, _| {})
    }

    fn with(source: &str, flags: impl FnOnce(&mut RunOptions, &Path)) -> Self {
        let folder = Folder::with(source);
        let mut options = folder.options();
        flags(&mut options, folder.root.path());
        let (mailbox, inbox) = Mailbox::new();
        let (remote, port) = link(mailbox);
        let store = Store::open(options.save_dir.as_deref()).unwrap();
        let mut engine = Engine::new(port, store, folder.root.path().join("kept"), options);
        engine.open(Source::Path(folder.game.clone()));
        Self { engine, remote, inbox, now: Instant::now(), folder }
    }

    /// Works at the present moment until nothing more is due.
    fn catch_up(&mut self) {
        loop {
            self.engine.work(self.now).unwrap();
            let is_due = self.engine.pacer.as_ref().is_some_and(|pacer| pacer.next() <= self.now);
            if !is_due && !self.timeline().is_travelling() {
                return;
            }
        }
    }

    fn pass(&mut self, motion: Motion, ticks: u32) {
        self.remote.controls().motion = motion;
        for _ in 0..ticks {
            self.now = self.engine.pacer.as_ref().map_or(self.now, Pacer::next);
            self.catch_up();
        }
        self.remote.controls().motion = Motion::Still;
        self.catch_up();
    }

    fn hold(&mut self, button: Button, ticks: u32) {
        let mut input = Input::default();
        input.pads[0] = button.into();
        self.remote.controls().latch.push(input);
        self.pass(Motion::Normal, ticks);
        self.remote.controls().latch.push(Input::default());
        self.pass(Motion::Normal, 1);
    }

    fn obey(&mut self, command: Command) {
        self.engine.obey(command).unwrap();
    }

    fn timeline(&mut self) -> &mut Timeline {
        &mut self.engine.session.as_mut().unwrap().timeline
    }

    fn shown(&mut self) -> (u64, u64) {
        let (frame, picture) = self.timeline().on_show();
        (frame, picture.digest())
    }

    fn kept(&mut self, keepsake: Keepsake, name: &str) -> PathBuf {
        self.obey(Command::Keep(keepsake));
        eventually(|| {
            self.inbox.try_iter().any(|e| matches!(e, Event::Notice(text) if text.ends_with(name)))
        });
        self.folder.root.path().join("kept").join(name)
    }

    /// Where the replay at `path` ends up on a new machine.
    fn replayed(&self, path: &Path) -> (u64, u64) {
        let replay = Replay::open(path).unwrap();
        let cartridge = Cartridge::open(&self.folder.game).unwrap();
        let mut machine = Machine::new(&cartridge, replay.config().clone()).unwrap();
        crate::history::seek(&mut machine, replay.history(), replay.frames());
        (machine.frame(), machine.picture().digest())
    }

    /// The first two slots on the disk, once the game is closed.
    fn saved(mut self) -> [String; 2] {
        let id = self.timeline().machine.cartridge().save_id().to_owned();
        self.engine.close();
        let card = self.engine.store.load_card(&id).card;
        [0, 1].map(|slot| String::from_utf8_lossy(card.slot(slot)).into_owned())
    }

    fn await_report(&mut self, wanted: impl Fn(&Report) -> bool) {
        eventually(|| {
            self.catch_up();
            self.inbox
                .try_iter()
                .any(|event| matches!(&event, Event::Engine(report) if wanted(report)))
        });
    }
}

#[test]
fn ten_seconds_are_six_hundred_ticks_however_often_pictures_are_taken() {
    for hertz in [2, 48, 60, 144, 240] {
        let mut rig = Rig::new(WANDERER);
        rig.remote.controls().motion = Motion::Normal;
        let (start, mut taken, mut newest) = (rig.now, 0, 0);
        for millisecond in 0..=10_000 {
            rig.now = start + Duration::from_millis(millisecond);
            rig.catch_up();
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
    rig.now += Duration::from_secs(60);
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
    rig.catch_up();
    for expected in played.iter().rev().skip(1) {
        rig.now = rig.engine.pacer.as_ref().unwrap().next();
        rig.catch_up();
        assert_eq!(rig.shown(), *expected);
    }
    rig.pass(Motion::Backward, 20);
    assert_eq!(rig.timeline().machine.frame(), 1);
}

#[test]
fn replays_stay_valid_after_rewinding_and_loading() {
    let mut rig =
        Rig::with(WANDERER, |options, root| options.record = Some(root.join("all.replay")));
    rig.hold(Button::Right, 99);
    rig.pass(Motion::Backward, 21);
    assert_eq!(rig.shown().0, 60);
    rig.obey(Command::SaveState(2));
    let saved = rig.shown();
    rig.hold(Button::Up, 50);
    let path = rig.kept(Keepsake::Replay, "probe-001.replay");
    assert_eq!(rig.replayed(&path), rig.shown());

    rig.obey(Command::Restart);
    rig.obey(Command::LoadState(2));
    assert_eq!(rig.shown(), saved);
    rig.pass(Motion::Backward, 6);
    rig.hold(Button::Up, 4);
    let last = rig.shown();
    rig.engine.close();
    assert_eq!((rig.replayed(&rig.folder.root.path().join("all.replay")), last.0), (last, 55));
}

#[test]
fn going_back_leaves_newer_saves_alone_even_when_the_game_saves_something_else() {
    let backs: [fn(&mut Rig); 2] =
        [|rig| rig.pass(Motion::Backward, 50), |rig| rig.obey(Command::LoadState(0))];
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
    let mut rig = Rig::with(PROBE, |options, root| {
        let path = options.input.insert(root.join("typed.replay"));
        fs::write(path, "brasa-replay 1\n2 p1 a\n10 end\n").unwrap();
    });
    rig.pass(Motion::Normal, 30);
    assert_eq!(rig.shown().0, 10);
    assert_eq!(rig.timeline().machine.card().slot(0), b"1");
    rig.await_report(|report| matches!(report, Report::ReplayOver));
    assert_eq!(rig.saved(), ["", ""]);
}

#[test]
fn the_gif_lasts_ten_seconds_and_the_screenshot_is_the_picture() {
    let mut rig = Rig::new(WANDERER);
    rig.pass(Motion::Fast, 200);
    let file = fs::File::open(rig.kept(Keepsake::Gif, "probe-001.gif")).unwrap();
    let frames = gif::Decoder::new(file).unwrap().into_iter();
    assert_eq!(frames.map(|frame| frame.unwrap().delay).sum::<u16>(), 1000);

    let png = fs::read(rig.kept(Keepsake::Screenshot, "probe-001.png")).unwrap();
    let picture: &Picture = rig.timeline().on_show().1;
    assert!(crate::media::Bitmap::from_screenshot(&png).unwrap().rgb == picture.to_rgb());
}

#[test]
fn a_new_build_returns_to_the_same_moment_even_after_one_that_traps_or_fails() {
    let mut rig = Rig::with(WANDERER, |options, _| options.watch = true);
    rig.hold(Button::Right, 99);
    let before = rig.shown();
    let save = |rig: &Rig, source: &str| {
        let draft = rig.folder.root.path().join("draft");
        fs::write(&draft, source).unwrap();
        fs::rename(draft, &rig.folder.game).unwrap();
    };
    save(&rig, "fn frame( {");
    rig.await_report(|report| matches!(report, Report::BuildError(Some(_))));
    assert_eq!(rig.shown(), before);

    save(&rig, "fn frame() { assert(sys.frame() < 40) }");
    rig.await_report(|report| matches!(report, Report::Ended { .. }));
    assert_eq!(rig.shown().0, 40);

    save(&rig, &format!("{WANDERER}\nfn init() {{ print(1) }}"));
    rig.await_report(|report| matches!(report, Report::Resumed));
    assert_eq!(rig.shown(), before);
}

#[test]
fn keyframes_keep_to_their_budget_and_stay_close_behind_the_present() {
    // It makes no garbage, so every snapshot has about the size of the first.
    let folder = Folder::with("var n = 0; fn frame() { n += 1 }");
    let mut machine =
        Machine::new(&Cartridge::open(&folder.game).unwrap(), Config::default()).unwrap();
    let history = History::default();
    let fresh = Machine::new(machine.cartridge(), Config::default()).unwrap();
    crate::history::seek(&mut machine, &history, 1);
    let budget = 40 * machine.snapshot().to_bytes().len();
    let mut keyframes = Keyframes::within(budget, &fresh);
    for frame in 2..=18_000 {
        crate::history::seek(&mut machine, &history, frame);
        keyframes.offer(&machine);
        assert!(keyframes.bytes() <= budget);
    }
    for back in [60, 600, 6000, 18_000] {
        let gap = 18_000 - back - keyframes.last_where(|k| k.frame <= 18_000 - back).frame;
        assert!(gap <= 30 + back / 2, "{gap} frames to play again, {back} back");
    }
}

#[test]
fn every_bundled_game_rewinds_five_minutes() {
    for name in bundled::names() {
        let mut timeline = Timeline::new(&bundled::open(name).unwrap(), Config::default()).unwrap();
        let mut early = 0;
        for tick in 0..18_100_u64 {
            let mut input = Input::default();
            input.pads[0] =
                [Button::A, Button::Right, Button::Left][(tick / 20 % 3) as usize].into();
            timeline.tick(input);
            if timeline.machine.frame() == 100 {
                early = timeline.machine.picture().digest();
            }
        }
        assert!(timeline.machine.frame() >= 18_000, "{name} stopped early");
        timeline.go_back_to(100).unwrap();
        timeline.settle().unwrap();
        assert_eq!(timeline.machine.picture().digest(), early, "{name}");
    }
}
