//! Under a window manager, and under Wayland.

use std::process::Stdio;

use crate::desk::{Desk, Process, eventually};

const BLOCK: u32 = 0xff0000;

fn manage(desk: &Desk) -> Process {
    let manager = Process::start(desk.line("openbox").stdout(Stdio::null()).stderr(Stdio::null()));
    eventually("the window manager", || {
        desk.line("wmctrl -m").output().unwrap().status.success().then_some(())
    });
    manager
}

#[test]
fn fullscreen_keys_keep_in_step_with_the_window_manager_and_press_no_button() {
    let desk = Desk::new();
    let _manager = manage(&desk);
    let window = desk.play(&mut desk.line("brasa run probe.brasa --record play.replay"));
    let await_fullscreen = |is_fullscreen: bool| {
        window.await_shot("the change of size", |shot| (shot.width == 1920) == is_fullscreen);
        desk.await_text(".config/brasa/settings.toml", &format!("fullscreen = {is_fullscreen}"));
    };
    desk.keys("alt+Return");
    await_fullscreen(true);
    desk.keys("F11");
    await_fullscreen(false);
    for (change, is_fullscreen) in [("add", true), ("remove", false)] {
        if !is_fullscreen {
            desk.keys("F11");
            await_fullscreen(true);
        }
        desk.run(&format!("wmctrl -i -r {} -b {change},fullscreen", window.id));
        await_fullscreen(is_fullscreen);
        desk.keys("F11");
        await_fullscreen(!is_fullscreen);
    }
    desk.keys("ctrl+q");
    assert_eq!(window.status(), Some(0));
    assert!(!desk.read("play.replay").contains(" p1 "), "{}", desk.read("play.replay"));
}

#[test]
fn under_wayland_the_picture_goes_on_after_a_suboptimal_one_and_without_a_gpu() {
    for has_gpu in [true, false] {
        let desk = Desk::new();
        let line = "weston --backend=x11-backend.so --shell=kiosk-shell.so --use-pixman \
            --socket=wayland-test --width=960 --height=540";
        let _compositor = Process::start(desk.line(line).stderr(Stdio::null()));
        eventually("the compositor", || desk.path("wayland-test").exists().then_some(()));
        desk.focus("Weston");

        let real = desk.run("cc -print-file-name=libvulkan.so.1");
        desk.library("mock/libvulkan.so.1", include_str!("mocks/vulkan.c"));
        let mut command = desk.line("brasa probe.brasa");
        command.env_remove("DISPLAY").env("WAYLAND_DISPLAY", "wayland-test");
        if has_gpu {
            command.env_remove("VK_ICD_FILENAMES").env("LD_LIBRARY_PATH", desk.path("mock"));
            command.env("REAL_VULKAN", real).env("SUBOPTIMAL", desk.path("suboptimal"));
        }
        let _game = desk.start(&mut command);
        let first = desk.await_screen("the block", |shot| shot.find(BLOCK).is_some()).find(BLOCK);
        if has_gpu {
            let wish = desk.write("suboptimal", "");
            eventually("a suboptimal picture", || (!wish.exists()).then_some(()));
        }
        desk.run("xdotool keydown Right");
        let moved = first.map(|column| column + 60);
        desk.await_screen("the block to move", |shot| shot.find(BLOCK) > moved);
    }
}
