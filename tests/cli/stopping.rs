//! Runs that are stopped from outside.

#![cfg(unix)]

use crate::support::{BRASA, GAME, Sandbox, game_with, wait_until};

const CHATTY: &str = "print(sys.frame())";

#[test]
fn a_closed_terminal_completes_every_file() {
    let sandbox = Sandbox::with(&[("game.brasa", &game_with(CHATTY))]);
    let running =
        sandbox.start("run game.brasa --headless --gif a.gif --wav a.wav --report a.json");
    wait_until("it has played", || sandbox.text("stdout").contains("\n20\n"));
    // The terminal sends one, and the shell another.
    running.send("HUP");
    assert_eq!(running.stop_with("HUP"), Some(1));
    let ticks = sandbox.json("a.json")["ticks"].as_u64().unwrap();
    assert_eq!(
        u64::from(hound::WavReader::open(sandbox.path("a.wav")).unwrap().duration()),
        800 * ticks
    );
    let gif = sandbox.bytes("a.gif");
    assert!(gif::Decoder::new(&*gif).unwrap().into_iter().map(Result::unwrap).count() > 0);
}

#[test]
fn under_nohup_a_closed_terminal_stops_nothing() {
    let sandbox = Sandbox::with(&[("game.brasa", &game_with(CHATTY))]);
    let mut command = sandbox.command("nohup");
    command.arg(BRASA);
    let running = sandbox.start_as(command, "run game.brasa --headless");
    wait_until("it has played", || !sandbox.text("stdout").is_empty());
    running.send("HUP");
    let before = sandbox.bytes("stdout").len();
    wait_until("it has played on", || sandbox.bytes("stdout").len() > before + 10_000);
    assert_eq!(running.stop_with("TERM"), Some(15));
}

#[test]
fn what_a_killed_save_left_goes_at_the_next_start_or_write() {
    let sandbox = Sandbox::new();
    sandbox.write_game("game", GAME);
    let leftovers = ["saves/cards/.brasa-AbCdEf.tmp", "out/.brasa-AbCdEf.tmp"];
    leftovers.iter().for_each(|name| sandbox.write(name, "half of a file"));
    sandbox.run("run game --headless --ticks 1 --save-dir saves --screenshot out/a.png").exits(0);
    assert_eq!(leftovers.map(|name| sandbox.path(name).exists()), [false; 2]);
}
