//! `brasa replay` on a changed build: what it calls a difference, and what only a notice.

use crate::support::{GAME, PLAY, Sandbox, game_with, plain_png};

const BLUE: [u8; 3] = [0, 0, 0x84];
/// Lags by two ticks in a frame in which the beep is sounding.
const LAGS: &str =
    "if sys.frame() == 35 || sys.frame() == 30 { while sys.cycles() < 9000000 { mem.commit() } }";

/// Has `old.brasa`, and `r.replay` recorded from it.
fn recorded(source: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[("old.brasa", source), ("play.replay", PLAY)]);
    sandbox.run("run old.brasa --headless --input play.replay --record r.replay").exits(0);
    sandbox
}

#[test]
fn the_first_differing_frame_and_its_channels_are_named() {
    let sandbox = recorded(GAME);
    let (pixel, note, line) = ("gfx.pixel(319, 179)", "audio.tone(99)", "print(1)");
    for (frame, code, channels) in [
        (0, pixel, "picture"),
        (119, pixel, "picture"),
        (120, note, "sound"),
        (33, note, "sound"),
        (299, line, "log"),
        (77, &format!("{pixel}; {note}; {line}"), "picture, sound and log"),
    ] {
        sandbox.write("new.brasa", game_with(&format!("if sys.frame() == {frame} {{ {code} }}")));
        let ran = sandbox.run("replay new.brasa r.replay").exits(1);
        ran.says(&format!("frame {frame} differs: {channels}\n")).says("r.actual.png");
        let corner = if code.contains(pixel) { [255; 3] } else { BLUE };
        assert_eq!(sandbox.png("r.actual.png").at(319, 179), corner);
    }
    sandbox.run("replay old.brasa r.replay").exits(0);
    assert!(!sandbox.path("r.actual.png").exists());
}

#[test]
fn a_build_with_the_same_output_passes_with_a_notice() {
    let sandbox = recorded(GAME);
    assert!(!sandbox.run("replay old.brasa r.replay").exits(0).stderr.contains("notice"));
    sandbox.write("new.brasa", game_with("gfx.rect(x, 20, 4, 4, 0xffffff)"));
    sandbox
        .run("replay new.brasa r.replay")
        .exits(0)
        .says("notice: the replay was recorded on another build");
}

#[test]
fn a_change_in_lag_alone_is_a_notice_though_sound_plays_on_through_it() {
    let slower = LAGS.replace("9000000", "17000000");
    for (old, new) in [("", LAGS), (LAGS, ""), (LAGS, &slower), (&slower, LAGS)] {
        let sandbox = recorded(&game_with(old));
        assert!(!sandbox.run("replay old.brasa r.replay").exits(0).stderr.contains("notice"));
        sandbox.write("new.brasa", game_with(new));
        for flags in ["r.replay", "play.replay --against old.brasa"] {
            let ran = sandbox.run(&format!("replay new.brasa {flags}")).exits(0);
            ran.says("notice: this build lags differently, first in frame 30");
        }
    }
}

#[test]
fn a_change_in_lag_does_not_hide_a_change_in_sound() {
    let sandbox = recorded(GAME);
    sandbox.write(
        "new.brasa",
        game_with(&format!("{LAGS}\nif sys.frame() == 40 {{ audio.stop_all() }}")),
    );
    sandbox.run("replay new.brasa r.replay").exits(1).says("frame 40 differs: sound");
}

#[test]
fn logs_missing_from_a_release_build_are_a_notice_either_way_round() {
    let sandbox = recorded(GAME);
    sandbox.run("build old.brasa --release -o release.pbx").exits(0);
    sandbox.run("replay release.pbx r.replay").exits(0).says("logs are not compared");
    sandbox.run("replay release.pbx r.replay --update").exits(0);
    sandbox.run("replay old.brasa r.replay").exits(0).says("logs are not compared");
}

#[test]
fn against_an_older_build_the_pictures_are_written_side_by_side() {
    let sandbox = recorded(GAME);
    sandbox.write("new.brasa", game_with("if sys.frame() >= 50 { gfx.pixel(7, 9, 0xff0000) }"));
    for name in ["r", "play"] {
        let ran = sandbox.run(&format!("replay new.brasa {name}.replay --against old.brasa"));
        ran.exits(1).says("frame 50 differs: picture");
        let picture = sandbox.png(&format!("{name}.diff.png"));
        assert_eq!(picture.size, (960, 180));
        let panels = [7, 327, 647, 648].map(|x| picture.at(x, 9));
        assert_eq!(panels, [BLUE, [255, 0, 0], [255, 0, 255], [22; 3]]);
    }
}

#[test]
fn a_typed_line_compares_a_frame_with_a_png() {
    let typed = PLAY.replace("300 end", "9 png shots\\tenth frame.png # moving\n300 end");
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("r.replay", &typed)]);
    let shot = "shots/tenth frame.png";
    sandbox.run("replay game.brasa r.replay").exits(3).says("tenth frame.png");
    sandbox.write(shot, plain_png(640, 360, BLUE));
    sandbox.run("replay game.brasa r.replay").exits(3).says("640x360");
    sandbox.write(shot, plain_png(320, 180, [0, 0, 0x80]));
    sandbox.run("replay game.brasa r.replay").exits(1).says("frame 9 differs: picture");
    let marked = |x: usize| sandbox.png("r.diff.png").at(640 + x, 20) == [255, 0, 255];
    assert_eq!([marked(19), marked(20)], [false, true]);

    sandbox.run("replay game.brasa r.replay --update").exits(0);
    sandbox.report("game.brasa --input r.replay --ticks 10 --screenshot s.png", 0);
    assert!(sandbox.png(shot).rgb == sandbox.png("s.png").rgb);
    sandbox.run("replay game.brasa r.replay").exits(0).says("no difference");
}

#[test]
fn a_program_that_ends_before_its_checks_do_differs() {
    let sandbox = recorded(GAME);
    sandbox.write("new.brasa", game_with("if sys.frame() == 200 { sys.exit() }"));
    sandbox.run("replay new.brasa r.replay").exits(1).says("the program ended in frame 200");
    sandbox.run("replay new.brasa r.replay --update").exits(0);
    sandbox.run("replay new.brasa r.replay").exits(0).says("before the replay did");
}

#[test]
fn a_typed_replay_with_one_png_claims_no_more_and_gets_every_check_on_updating() {
    let typed = "brasa-replay 1\n5 png five.png\n100 end\n";
    let game = |color| {
        format!("fn frame() {{ gfx.clear(if sys.frame() == 5 {{ 0 }} else {{ {color} }}) }}")
    };
    let sandbox = Sandbox::with(&[("game.brasa", &game("0xff0000")), ("a.replay", typed)]);
    sandbox.run("replay game.brasa a.replay --update").exits(0).says("accepted the output of 100");
    sandbox.write("game.brasa", game("0x00ff00"));
    sandbox.run("replay game.brasa a.replay").exits(1).says("frame 0 differs: picture");

    sandbox.write("a.replay", typed);
    let ran = sandbox.run("replay game.brasa a.replay").exits(0);
    assert!(
        !ran.says("the picture of only 1, no sound and no log").stderr.contains("no difference")
    );
}
