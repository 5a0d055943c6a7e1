//! The picture, the keys and the flags of `brasa run` in a window.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::json;

use crate::desk::{Desk, PROBE, Shot, eventually, succeed};

const BLOCK: u32 = 0xff0000;
const PLAY: &str = "brasa probe.brasa";

/// Lets the program find Mesa's Vulkan driver, so that it presents through pixels.
fn with_gpu(mut command: Command) -> Command {
    command.env_remove("VK_ICD_FILENAMES");
    command
}

/// The probe's picture, enlarged `times` in the middle of a black window.
fn expected(desk: &Desk, (width, height): (usize, usize), times: usize) -> Shot {
    desk.run("brasa run probe.brasa --headless --ticks 2 --screenshot probe.png");
    let picture = Shot::decode(&fs::read(desk.path("probe.png")).unwrap()).unwrap();
    let (left, top) = ((width - 320 * times) / 2, (height - 180 * times) / 2);
    let pixel = |n: usize| {
        let (x, y) =
            ((n % width).checked_sub(left)? / times, (n / width).checked_sub(top)? / times);
        (x < 320 && y < 180).then(|| picture.pixels[y * 320 + x])
    };
    Shot { width, pixels: (0..width * height).map(|n| pixel(n).unwrap_or(0)).collect() }
}

#[test]
fn a_key_changes_the_picture() {
    let desk = Desk::new();
    let window = desk.play(&mut with_gpu(desk.line(PLAY)));
    window.await_title("probe - Brasa");
    window.await_shot("the block", |shot| shot.find(BLOCK) == Some(300));
    desk.run("xdotool keydown Right");
    window.await_shot("the block to move", |shot| shot.find(BLOCK) > Some(330));
    desk.run("xdotool keyup Right mousemove 31 62 click 1");
    desk.await_text("out.txt", "click 10 20");
    assert_eq!(window.quit(), Some(0));
}

#[test]
fn pixels_are_even_at_any_size_with_a_gpu_and_without() {
    for has_gpu in [true, false] {
        let desk = Desk::new();
        let window =
            desk.play(&mut if has_gpu { with_gpu(desk.line(PLAY)) } else { desk.line(PLAY) });
        for (size, times) in [((700, 400), 2), ((1001, 563), 3), ((320, 180), 1)] {
            window.resize(1, 1);
            window.await_shot("a tiny window", |shot| shot.width == 1);
            window.resize(size.0, size.1);
            let expected = expected(&desk, size, times);
            window.await_shot(&format!("even pixels at {size:?}"), |shot| *shot == expected);
        }
        let maps = fs::read_to_string(format!("/proc/{}/maps", window.process.0.id())).unwrap();
        assert_eq!(maps.contains("libvulkan_"), has_gpu, "which way the picture went");
    }
}

#[test]
fn dragging_the_edge_of_the_window_does_not_hang_it() {
    let desk = Desk::new();
    let window = desk.play(&mut with_gpu(desk.line(PLAY)));
    let steps = (0..300)
        .map(|n| format!(" windowsize {} {} {} sleep 0.004", window.id, 400 + n, 300 + n % 7));
    desk.run(&format!("xdotool{}", steps.collect::<String>()));
    window.resize(640, 360);
    let expected = expected(&desk, (640, 360), 2);
    window.await_shot("the picture at rest", |shot| *shot == expected);
    assert_eq!(window.quit(), Some(0));
}

#[test]
fn a_dense_display_gets_a_whole_multiple() {
    let desk = Desk::new();
    let window = desk.play(desk.line(PLAY).env("WINIT_X11_SCALE_FACTOR", "1.25"));
    let expected = expected(&desk, (1280, 720), 4);
    window.await_shot("four pixels to one", |shot| *shot == expected);
}

#[test]
fn keys_go_by_position_on_german_and_french_keyboards() {
    for layout in ["de", "fr"] {
        let desk = Desk::new();
        let _window = desk.play(&mut desk.line(PLAY));
        // The server copies the layout to the keyboard that xdotool types on when that is first used.
        desk.keys("Shift_L");
        desk.run(&format!("setxkbmap {layout}"));
        desk.keys(if layout == "de" { "y x" } else { "w x" });
        desk.await_text("out.txt", "p1 a down");
        desk.await_text("out.txt", "p1 b down");
    }
}

#[test]
fn a_key_held_while_focus_is_lost_does_not_stick() {
    let desk = Desk::new();
    let _window = desk.play(&mut desk.line(PLAY));
    desk.run("xdotool keydown Right");
    desk.await_text("out.txt", "p1 right down");
    desk.blur();
    desk.await_text("out.txt", "p1 right up");
}

#[test]
fn a_recording_made_in_the_window_passes_headless_and_can_be_watched() {
    let desk = Desk::new();
    let window =
        desk.play(&mut desk.line("brasa run probe.brasa --record play.replay --gif play.gif"));
    desk.keys("z g Right");
    ["p1 a up", "p2 a up", "p1 right up"].iter().for_each(|line| desk.await_text("out.txt", line));
    assert_eq!(window.quit(), Some(0));
    let log = desk.read("out.txt");
    desk.run("brasa replay probe.brasa play.replay");
    assert!(desk.read("play.gif").starts_with("GIF89a"));

    let window = desk.play(&mut desk.line("brasa replay probe.brasa play.replay --window"));
    window.await_shot("the end of the replay", Shot::has_menu);
    assert_eq!(desk.read("out.txt"), log);
}

#[test]
fn a_window_with_no_sound_device_plays_the_same_game_no_faster_than_real_time() {
    let desk = Desk::new();
    desk.write("typed.replay", "brasa-replay 1\n5 p1 right a\n50 p1 -\n100 end\n");
    let run = "brasa run probe.brasa --input typed.replay --ticks 181 --report";
    desk.run(&format!("{run} headless.json --headless"));
    let began = Instant::now();
    let mut process = desk.start(&mut desk.line(&format!("{run} window.json")));
    assert!(eventually("the last tick", || process.0.try_wait().unwrap()).success());
    assert!(began.elapsed() >= Duration::from_secs(3));
    assert_eq!(desk.read("window.json"), desk.read("headless.json"));
    let notices = desk.read("err.txt");
    assert_eq!(notices.matches("without sound").count(), 1);
    assert!(!notices.contains("ALSA lib"), "{notices}");
}

#[test]
fn saving_the_source_changes_the_running_game_and_a_mistake_does_not_stop_it() {
    let desk = Desk::new();
    let window = desk.play(&mut desk.line("brasa run probe.brasa --watch"));
    desk.keys("Right");
    desk.await_text("out.txt", "p1 right up");
    let moved =
        window.await_shot("the block to move", |shot| shot.find(BLOCK) > Some(300)).find(BLOCK);

    desk.write("probe.brasa", PROBE.replace("const BLOCK", "const BLOK"));
    desk.await_text("err.txt", "BLOCK");
    window.await_shot("the error", Shot::has_menu);
    desk.keys("z");
    desk.await_text("out.txt", "p1 a down");

    desk.write("draft", PROBE.replace("0xff0000", "0x00ff00"));
    succeed(desk.command("mv").args(["draft", "probe.brasa"]));
    window
        .await_shot("a green block there", |shot| shot.find(0x00ff00) >= moved && !shot.has_menu());
    desk.keys("F5");
    window.await_shot("a fresh start", |shot| shot.find(0x00ff00) == Some(300));
}

#[test]
fn the_overlay_stands_beside_the_picture() {
    let desk = Desk::new();
    let window = desk.play(&mut desk.line(PLAY));
    desk.keys("F1");
    let beside = |shot: &Shot| shot.find(0xff8a2b) >= Some(640) && shot.find(BLOCK) == Some(200);
    window.await_shot("graphs to the right of the game", beside);
}

#[test]
fn the_debugger_shows_its_game_in_a_window_and_takes_its_keys() {
    let desk = Desk::new();
    let mut adapter = desk.start(desk.line("brasa dap").stdin(Stdio::piped()));
    let requests = [
        ("initialize", json!({ "adapterID": "brasa" })),
        ("launch", json!({ "program": desk.path("probe.brasa") })),
        ("configurationDone", json!({})),
    ];
    for (seq, (command, arguments)) in (1..).zip(requests) {
        let request =
            json!({ "seq": seq, "type": "request", "command": command, "arguments": arguments });
        let (body, input) = (request.to_string(), adapter.0.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }
    let window = desk.adopt(adapter);
    window.await_shot("the block", |shot| shot.find(BLOCK) == Some(300));
    desk.keys("z");
    desk.await_text("out.txt", "p1 a down");
}
