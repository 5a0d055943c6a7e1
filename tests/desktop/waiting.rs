//! The window answers while its game is slow, or is catching up with a new build.

use std::process::Stdio;
use std::{fs, io};

use crate::desk::{Desk, Process, Shot, eventually};

const BAR: u32 = 0xffc857;

/// With `HEAVY`, playing its first 600 frames again takes half a minute or more.
const GAME: &str = "const HEAVY = false
var sum = 0
fn init() { print(\"began {HEAVY}\") }
fn frame() {
    if HEAVY { for i in 0..4_000_000 { sum += i % 7 } }
    if sys.frame() == 600 { print(\"played\") }
    gfx.clear(0x0000ff)
}";

#[test]
fn catching_up_shows_its_progress_and_can_be_left_by_restarting_or_quitting() {
    for restarts in [true, false] {
        let desk = Desk::new();
        desk.write("game.brasa", GAME);
        let window = desk.open(&mut desk.line("brasa run game.brasa --watch"));
        desk.await_text("out.txt", "began false");
        desk.run("xdotool keydown Tab");
        desk.await_text("out.txt", "played");
        desk.run("xdotool keyup Tab");
        desk.write("game.brasa", GAME.replace("false", "true"));
        // Nothing but the bar has so many pixels of this colour in a row.
        let has_bar = |shot: &Shot| shot.pixels.windows(8).any(|run| run == [BAR; 8]);
        window.await_shot("a bar over the old picture", |it| {
            has_bar(it) && it.find(0x0000ff).is_some()
        });
        // This has to wait for the game, and nothing may wait for it.
        desk.keys("F2");
        if restarts {
            desk.keys("F5");
            desk.await_text("out.txt", "began true");
            window.await_shot("the bar to go", |shot| !has_bar(shot));
        }
        assert_eq!(window.quit(), Some(0));
        assert!(desk.read("err.txt").contains("Not saved"));
    }
}

#[test]
fn the_menu_answers_while_the_engine_is_stuck_in_a_frame() {
    let desk = Desk::new();
    // Nobody reads this pipe yet, so the engine stops in the middle of a frame once it is full.
    let source = "fn frame() { for i in 0..50 { print(\"{i} of a log that soon fills a pipe\") } }";
    desk.write("game.brasa", source);
    let mut command = desk.line("brasa run game.brasa");
    let mut window =
        desk.adopt(Process::start(command.stdout(Stdio::piped()).stderr(Stdio::null())));
    let mut log = window.process.0.stdout.take().unwrap();
    let threads = format!("/proc/{}/task", window.process.0.id());
    eventually("the engine to be stuck", || {
        let waits = |thread: fs::DirEntry| fs::read_to_string(thread.path().join("wchan")).ok();
        fs::read_dir(&threads)
            .ok()?
            .flatten()
            .filter_map(waits)
            .find(|it| it.contains("pipe_write"))
    });
    desk.keys("Escape");
    window.await_shot("the menu", Shot::has_menu);
    desk.keys("Up Return");
    let find = "xdotool search --onlyvisible --class brasa";
    eventually("the window to close", || {
        (!desk.line(find).output().ok()?.status.success()).then_some(())
    });
    io::copy(&mut log, &mut io::sink()).unwrap();
    assert_eq!(window.status(), Some(0));
}
