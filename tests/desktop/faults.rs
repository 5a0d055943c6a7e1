//! Games that go wrong, and an app with nothing to do.

use std::fs;
use std::time::Duration;

use crate::desk::{Desk, Shot, Window, eventually, succeed};

/// Waits for a second in which the program uses under a twentieth of a core. Load on the machine
/// can only make that come sooner.
#[track_caller]
fn await_idle(window: &Window) {
    let hundredths = || -> u64 {
        let stat = fs::read_to_string(format!("/proc/{}/stat", window.process.0.id())).unwrap();
        let fields = stat.rsplit(')').next().unwrap().split(' ');
        fields.skip(12).take(2).map(|field| field.parse::<u64>().unwrap()).sum()
    };
    eventually("the program to rest", || {
        let before = hundredths();
        std::thread::sleep(Duration::from_secs(1));
        (hundredths() - before < 5).then_some(())
    });
}

#[test]
fn an_endless_loop_leaves_the_menu_working_and_pausing_it_rests_the_processor() {
    let desk = Desk::new();
    let window = desk.play(&mut desk.line("brasa run probe.brasa --max-ops 0"));
    desk.keys("w");
    desk.await_text("out.txt", "looping");
    desk.keys("Escape");
    window.await_shot("the menu", Shot::has_menu);
    await_idle(&window);
    desk.keys("Escape");
    assert_eq!(window.quit(), Some(0));
}

#[test]
fn a_minimised_game_rests_and_comes_back() {
    let desk = Desk::new();
    let window = desk.play(&mut desk.line("brasa run probe.brasa --max-ops 0"));
    desk.keys("w");
    desk.await_text("out.txt", "looping");
    // What a window manager does.
    let state = format!("xprop -id {} -f _NET_WM_STATE 32a", window.id);
    desk.run(&format!("{state} -set _NET_WM_STATE _NET_WM_STATE_HIDDEN"));
    desk.run(&format!("xdotool windowunmap --sync {}", window.id));
    await_idle(&window);
    desk.run(&format!("{state} -remove _NET_WM_STATE"));
    desk.run(&format!("xdotool windowmap --sync {}", window.id));
    desk.focus("brasa");
    desk.keys("F5");
    eventually("a second start", || {
        (desk.read("out.txt").matches("ready").count() == 2).then_some(())
    });
}

#[test]
fn a_trap_is_shown_and_leaves_a_replay_that_reproduces_it() {
    let desk = Desk::new();
    let window = desk.play(&mut desk.line("brasa probe.brasa"));
    desk.keys("q");
    window.await_shot("the trap's dialog", Shot::has_menu);
    desk.await_text("err.txt", "probe-trap-001.replay reproduces this");
    let replay = ".local/share/brasa/captures/probe-trap-001.replay";
    let again =
        desk.line(&format!("brasa run probe.brasa --headless --input {replay}")).output().unwrap();
    assert_eq!(again.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&again.stderr).contains("DIV_ZERO"));

    // For its first moments the dialog ignores a player who is still pressing the game's buttons.
    std::thread::sleep(Duration::from_secs(1));
    desk.keys("Right Return");
    window.await_title("Brasa");
}

#[test]
fn a_refused_cartridge_is_shown_in_the_window_and_exits_3() {
    let desk = Desk::new();
    desk.write("foreign.pbx", "GIF89a, and not a cartridge at all");
    let window = desk.open(&mut desk.line("brasa foreign.pbx"));
    desk.await_text("err.txt", "error: foreign.pbx");
    window.await_shot("the refusal", Shot::has_menu);
    desk.keys("Left Return");
    assert_eq!(window.status(), Some(3));
}

#[test]
fn ctrl_c_or_closing_the_terminal_completes_the_recording() {
    for signal in ["INT", "HUP"] {
        let desk = Desk::new();
        let window = desk.play(&mut desk.line("brasa run probe.brasa --record play.replay"));
        succeed(desk.line("sh -c").arg(format!("kill -{signal} {}", window.process.0.id())));
        assert_eq!(window.status(), None, "it ends by the signal");
        assert!(desk.read("play.replay").ends_with(" end\n"));
    }
}

#[test]
fn no_display_is_one_clear_error() {
    let desk = Desk::new();
    let run = desk.line("brasa probe.brasa").env_remove("DISPLAY").output().unwrap();
    assert_eq!(run.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&run.stderr).contains("--headless"));
}
