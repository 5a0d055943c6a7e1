//! Replay files as text: recorded, typed, cut off and updated.

use crate::support::{GAME, PLAY, Sandbox, encodings, game_with, wait_until};

fn sandbox() -> Sandbox {
    Sandbox::with(&[("game.brasa", GAME), ("play.replay", PLAY)])
}

fn frames_of(text: &str) -> Vec<u64> {
    text.lines().filter_map(|line| line.split(' ').next()?.parse().ok()).collect()
}

#[test]
fn a_recording_is_in_frame_order_and_repeats_the_run() {
    let sandbox = sandbox();
    let typed = PLAY.replace("45 p1", "33 p4 l start\n40 pointer 5 -6 down\n45 p1");
    sandbox.write("play.replay", &typed);
    let flags = "--max-ops 5000 --max-heap 1M --max-emits 3 --deny mem";
    let first = sandbox.report(&format!("game.brasa --input play.replay {flags} --record r"), 0);
    let text = sandbox.text("r");
    let settings = ["max-ops 5000", "max-heap 1048576", "max-emits 3", "deny mem", "machine 2"];
    for line in typed.lines().chain(settings) {
        assert!(text.lines().any(|recorded| recorded == line), "no {line} in\n{text}");
    }
    assert!(frames_of(&text).is_sorted());
    assert_eq!(sandbox.report("game.brasa --input r --record again", 0), first);
    assert_eq!(sandbox.text("again"), text);
    sandbox.run("replay game.brasa r").exits(0).says("no difference in 300 frames");
}

#[test]
fn the_checks_of_a_game_that_never_rests_take_under_six_bytes_a_frame() {
    let restless =
        "fn frame() {\n gfx.text(\"{sys.frame()}\", 0, 0)\n audio.tone(200 + sys.frame())\n}";
    let sandbox = Sandbox::with(&[("restless.brasa", restless)]);
    sandbox.run("run restless.brasa --headless --ticks 1200 --record r").exits(0);
    assert!(sandbox.bytes("r").len() < 1200 * 6);
}

#[test]
fn a_typed_replay_reads_the_same_however_it_is_spelt_or_saved() {
    let sandbox = sandbox();
    let expected = sandbox.report("game.brasa --input play.replay", 0);
    let loose =
        format!("\n# é\n{}", PLAY.to_uppercase().replace(' ', " \t").replace('\n', " # x\n\n  "));
    let texts = [loose.clone().into_bytes(), PLAY.trim_end().into()];
    for text in texts.into_iter().chain(encodings(&loose)) {
        sandbox.write("typed.replay", text);
        assert_eq!(sandbox.report("game.brasa --input typed.replay", 0), expected);
    }
}

#[test]
fn a_wrong_word_is_named_with_its_line() {
    let sandbox = sandbox();
    sandbox.write("play.replay", PLAY.replace("right a", "rigth a"));
    for command in
        ["replay game.brasa", "replay --update game.brasa", "run game.brasa --headless --input"]
    {
        let ran = sandbox.run(&format!("{command} play.replay")).exits(3);
        ran.says("play.replay, line 4: unknown button `rigth`; did you mean `right`?");
    }
}

#[test]
fn a_recording_cut_anywhere_plays_up_to_the_cut() {
    let sandbox = sandbox();
    sandbox.run("build game.brasa").exits(0);
    sandbox.report("game.pbx --input play.replay --record r", 0);
    let text = sandbox.text("r");
    for cut in (15..text.len() - 1).step_by(23) {
        sandbox.write("cut", &text[..cut]);
        let kept = frames_of(text[..cut].rsplit_once('\n').unwrap().0);
        let frames = kept.last().map_or(0, |last| last + 1);
        sandbox
            .run("replay game.pbx cut")
            .exits(0)
            .says("cut off")
            .says(&format!("in {frames} frame"));
    }
    let [.., utf16] = encodings(PLAY);
    sandbox.write("cut", &utf16[..utf16.len() - 9]);
    sandbox.run("run game.pbx --headless --input cut --report r.json").exits(0).says("cut off");
    assert_eq!(sandbox.json("r.json")["frames"], 46);
}

#[test]
fn a_killed_recorder_leaves_a_replay_that_checks() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("r", "")]);
    let running = sandbox.start("run game.brasa --headless --record r");
    wait_until("checks are written", || sandbox.text("r").contains("239 log"));
    drop(running);
    sandbox.run("replay game.brasa r").exits(0).says("cut off").says("no difference");
}

#[test]
fn a_recorded_trap_comes_again_until_the_game_is_mended() {
    let sandbox = sandbox();
    sandbox.write("broken.brasa", game_with("if x == 50 { raise \"oops\" }"));
    sandbox.report("broken.brasa --input play.replay --record r", 1);
    let recorded = sandbox.text("r");
    assert!(recorded.ends_with("\n40 end\n"));
    sandbox.run("replay broken.brasa r").exits(1).says("frame 39: trap EXPLICIT");
    sandbox.run("replay broken.brasa r --update").exits(1).says("oops");
    assert_eq!(sandbox.text("r"), recorded);
    sandbox.run("replay game.brasa r").exits(0);
}

#[test]
fn updating_adds_checks_and_keeps_what_the_author_wrote() {
    let sandbox = sandbox();
    let typed = PLAY.replace("45 p1 -", "# let go\n45\tP1 - # now\n\n130 p2 a") + "# the end\n";
    sandbox.write("play.replay", &typed);
    sandbox.write("changed.brasa", game_with("if sys.frame() == 200 { gfx.pixel(0, 0) }"));
    sandbox.run("replay changed.brasa play.replay").exits(0).says("no checks");
    for (accepted, other) in [("game", "changed"), ("changed", "game")] {
        sandbox.run(&format!("replay {accepted}.brasa play.replay --update")).exits(0);
        sandbox.run(&format!("replay {accepted}.brasa play.replay")).exits(0);
        sandbox.run(&format!("replay {other}.brasa play.replay")).exits(1).says("frame 200");
    }
    let updated = sandbox.text("play.replay");
    let authored = updated.lines().filter(|line| typed.lines().any(|typed| typed == *line));
    assert!(authored.eq(typed.lines()) && frames_of(&updated).is_sorted(), "{updated}");
    sandbox.run("replay changed.brasa play.replay --update").exits(0);
    assert_eq!(sandbox.text("play.replay"), updated);
}

#[test]
fn updating_leaves_a_deleted_channel_unchecked_and_mends_a_damaged_check() {
    let sandbox = sandbox();
    sandbox.report("game.brasa --input play.replay --record r", 0);
    let text = sandbox.text("r");
    let mute: String =
        text.split_inclusive('\n').filter(|line| !line.contains(" sound ")).collect();
    sandbox.write("r", mute.replace("119 picture ", "119 picture !"));
    sandbox.run("replay game.brasa r").exits(3).says("check is damaged");
    sandbox.run("replay game.brasa r --update").exits(0);
    assert_eq!(sandbox.text("r"), mute);
}
