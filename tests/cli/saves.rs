//! The memory card on disk.

use crate::support::{BRASA, PLAY, Ran, Sandbox, wait_until};

const COUNTER: &str =
    "fn init() {\n let runs = mem.read_int(0)\n print(runs)\n mem.save(0, runs + 1)\n}";
const CARD: &str = "saves/cards/game.card";
const RUN: &str = "run game --headless --save-dir saves";

fn counter() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_game("game", COUNTER);
    sandbox
}

#[track_caller]
fn runs_so_far(sandbox: &Sandbox) -> String {
    sandbox.run(RUN).exits(0).stdout.trim().to_owned()
}

#[test]
fn the_first_frame_sees_the_last_commit_even_of_another_build() {
    let sandbox = counter();
    assert_eq!([runs_so_far(&sandbox), runs_so_far(&sandbox)], ["0", "1"]);
    sandbox.write_game("game", &COUNTER.replace("runs + 1)", "runs + 10)\n raise \"after\""));
    sandbox.run(RUN).exits(1).prints("2");
    sandbox.write_game("game", &COUNTER.replace("mem.save", "mem.write"));
    assert_eq!([runs_so_far(&sandbox), runs_so_far(&sandbox)], ["12", "12"]);
}

#[test]
fn without_a_save_dir_a_headless_run_starts_empty_and_leaves_nothing() {
    let sandbox = counter();
    for _ in 0..2 {
        assert_eq!(sandbox.run("run game --headless").exits(0).stdout, "0\n");
    }
    assert!(!sandbox.path("home").exists());
}

#[test]
fn an_id_cannot_lead_out_of_the_folder() {
    let sandbox = counter();
    sandbox.write("game/cart.toml", "id = \"../../out\"\ncapabilities = [\"mem\", \"log\"]");
    assert_eq!([runs_so_far(&sandbox), runs_so_far(&sandbox)], ["0", "1"]);
    assert!(sandbox.path("saves/cards/%2E.%2F..%2Fout.card").exists());
}

#[test]
fn a_damaged_card_is_set_aside_and_the_game_starts_fresh() {
    let sandbox = counter();
    runs_so_far(&sandbox);
    let good = sandbox.bytes(CARD);
    let mut flipped = good.clone();
    *flipped.last_mut().unwrap() ^= 1;
    let damaged = [vec![], good[..good.len() - 1].to_vec(), flipped, vec![7; 9 << 20]];
    for (bytes, suffix) in damaged.iter().zip(["", "-2", "-3", "-4"]) {
        sandbox.write(CARD, bytes);
        assert_eq!(sandbox.run(RUN).exits(0).says("set aside").stdout, "0\n");
        assert!(&sandbox.bytes(&format!("{CARD}.damaged{suffix}")) == bytes);
        assert_eq!(runs_so_far(&sandbox), "1");
    }
}

#[test]
fn a_card_from_a_later_version_is_never_replaced() {
    let sandbox = counter();
    runs_so_far(&sandbox);
    let mut later = sandbox.bytes(CARD);
    // The version is in the checksum too.
    [8, 12].into_iter().for_each(|at| later[at] ^= 3);
    sandbox.write(CARD, &later);
    sandbox.run(RUN).exits(3).says("later version").says("not saved").prints("0");
    assert_eq!(sandbox.bytes(CARD), later);
}

#[test]
fn a_folder_that_cannot_be_written_is_reported_and_the_game_plays_on() {
    let sandbox = counter();
    let expected = sandbox.report("game", 0);
    sandbox.write("saves", "a file is in the way");
    sandbox.run(RUN).exits(3).says("the game was not saved: cannot write saves/cards/game.card");
    assert_eq!(sandbox.report("game --save-dir saves", 3), expected);
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_room_keeps_the_old_save() {
    let sandbox = counter();
    runs_so_far(&sandbox);
    let no_room = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {RUN}");
    Ran::of(sandbox.command("sh").args(["-c", &no_room, BRASA])).exits(3).says("not saved");
    assert_eq!(std::fs::read_dir(sandbox.path("saves/cards")).unwrap().count(), 1);
    assert_eq!(runs_so_far(&sandbox), "1");
}

#[test]
fn a_kill_at_any_moment_leaves_a_whole_save() {
    let writer = "var n = 0\nfn init() { n = mem.read_int(0) }\nfn frame() {\n n += 1\n \
        mem.write(0, n)\n for slot in 1..9 { mem.write_bytes(slot, [n % 256; 30000]) }\n mem.commit()\n}";
    let reader = "fn init() {\n let n = mem.read_int(0)\n \
        for slot in 1..9 { assert(mem.read_bytes(slot)[29999] == n % 256) }\n print(n)\n}";
    let sandbox = Sandbox::new();
    for (name, source) in [("reader", reader), ("writer", writer)] {
        sandbox.write_game("game", source);
        sandbox.run(&format!("build game -o {name}.pbx")).exits(0);
    }
    let mut last = 0;
    for round in 0..40 {
        let card = || std::fs::read(sandbox.path(CARD)).ok();
        let before = card();
        let running = sandbox.start("run writer.pbx --headless --save-dir saves");
        wait_until("a commit is on disk", || card() != before);
        std::thread::sleep(std::time::Duration::from_micros(round * 270));
        drop(running);
        let ran = sandbox.run("run reader.pbx --headless --save-dir saves").exits(0);
        let count: u64 = ran.stdout.trim().parse().unwrap();
        assert!(ran.stderr.is_empty() && count > last, "{ran:?}");
        last = count;
    }
}

#[test]
fn a_recording_carries_its_card_and_never_touches_the_saves() {
    let sandbox = counter();
    runs_so_far(&sandbox);
    sandbox.run(&format!("{RUN} --record game/r.replay")).exits(0).prints("1");
    let card = sandbox.bytes(CARD);
    sandbox.write("home/data/brasa/cards/game.card", &card);
    assert_eq!(sandbox.run("replay game game/r.replay").exits(0).stdout, "1\n");
    sandbox.run("test game").exits(0);
    let ran = sandbox.run(&format!("{RUN} --input game/r.replay")).exits(0).says("untouched");
    assert_eq!(ran.stdout, "1\n");
    assert_eq!(sandbox.bytes(CARD), card);
    assert_eq!(sandbox.bytes("home/data/brasa/cards/game.card"), card);
}

#[test]
fn typed_input_can_drive_a_game_that_saves_to_a_named_folder() {
    let sandbox = counter();
    sandbox.write("typed.replay", PLAY);
    sandbox.run(&format!("{RUN} --input typed.replay")).exits(0);
    assert_eq!(runs_so_far(&sandbox), "1");
}
