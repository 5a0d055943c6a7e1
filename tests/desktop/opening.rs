//! The ways into a game with no terminal: a double-click, the library, dialogs, an exported game.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use crate::desk::{BRASA, Desk, Shot, eventually, succeed};

/// Spaces, accents, CJK, a percent sign, a shell's specials, and a byte that is not UTF-8.
fn awkward() -> PathBuf {
    OsStr::from_bytes(&["jeu d'été 彗星 100%f \"$x\" ".as_bytes(), b"\xff"].concat()).into()
}

fn build(desk: &Desk, output: &Path) -> PathBuf {
    succeed(desk.line("brasa build probe.brasa -o").arg(output));
    desk.path(output)
}

#[test]
fn a_double_click_plays_wherever_the_program_and_the_cartridge_are() {
    for folder in ["bin".into(), "my \"games\" $HOME \\ é".into(), awkward()] {
        let desk = Desk::new();
        let program = desk.path(folder.join("brasa"));
        fs::create_dir(desk.path(&folder)).unwrap();
        // Another process copies it: a file that this one has open for writing may not be run.
        succeed(desk.command("cp").arg(BRASA).arg(&program));
        succeed(desk.command(program).arg("install"));
        desk.run("desktop-file-validate .local/share/applications/brasa.desktop");

        let cartridge = build(&desk, &awkward().join("game.pbx"));
        let _opener = desk.start(desk.line("gio open").arg(cartridge));
        desk.await_text("out.txt", "ready");
        desk.focus("brasa");
        desk.keys("Escape Up Return");
    }
}

#[test]
fn uninstalling_leaves_nothing_of_brasa_behind() {
    let desk = Desk::new();
    let theirs = "[Default Applications]\ntext/plain=ed.desktop\n";
    desk.write(".config/mimeapps.list", theirs);
    let cartridge = build(&desk, Path::new("nameless"));
    let kind = || succeed(desk.line("gio info -a standard::content-type").arg(&cartridge));
    desk.run("brasa install");
    assert!(kind().contains("application/x-brasa-cartridge"));
    let icon = fs::read(desk.path(".local/share/icons/hicolor/256x256/apps/brasa.png")).unwrap();
    assert_eq!(Shot::decode(&icon).unwrap().width, 256);

    desk.run("brasa uninstall");
    desk.run("brasa uninstall");
    assert!(!kind().contains("brasa"));
    assert_eq!(desk.read(".config/mimeapps.list"), theirs);
    assert_eq!(desk.run("find .local -type f -ipath *brasa*"), "");
}

#[test]
fn the_library_remembers_a_game_at_an_awkward_path() {
    let desk = Desk::new();
    let cartridge = build(&desk, &awkward().join(awkward().with_extension("pbx")));
    assert_eq!(desk.play(desk.line("brasa").arg(cartridge)).quit(), Some(0));

    let window = desk.open(&mut desk.line("brasa"));
    window.await_shot("a frame of the game as its cover", |shot| shot.find(0xff0000).is_some());
    desk.keys("Return");
    desk.await_text("out.txt", "ready");
}

#[test]
fn the_system_dialog_opens_a_cartridge_while_the_window_goes_on() {
    let desk = Desk::new();
    let cartridge = build(&desk, Path::new("my game.pbx"));
    let window = desk.open(&mut desk.line("brasa"));
    desk.keys("Right Return");
    let dialog = desk.focus("zenity");
    desk.run(&format!("xdotool windowmove {dialog} 1000 0"));
    window.resize(480, 270);
    window.await_shot("the library, redrawn", |shot| shot.width == 480 && shot.pixels[479] != 0);

    // The dialog drops keys until it has read its folder, and nothing tells when that is.
    eventually("the dialog to close", || {
        let on_dialog = |keys| desk.line(&format!("xdotool windowfocus {dialog} {keys}"));
        on_dialog("key ctrl+l ctrl+a type").arg(&cartridge).output().unwrap();
        let entered = on_dialog("sleep 1 key Return sleep 1").output().unwrap();
        (!entered.status.success()).then_some(())
    });
    window.await_title("probe - Brasa");
}

#[test]
fn with_no_system_dialog_the_player_browses_in_the_window() {
    let desk = Desk::new();
    let window = desk.open(desk.line("brasa").env("PATH", "/nonexistent"));
    desk.keys("Right");
    // The first Return is for Open, and the next for the one cartridge that the browser lists.
    eventually("the game", || {
        desk.keys("Return");
        desk.read("out.txt").contains("ready").then_some(())
    });
    window.await_title("probe - Brasa");
}

#[test]
fn an_exported_game_plays_by_itself() {
    let desk = Desk::new();
    let game = desk.path(awkward());
    succeed(desk.line("brasa export probe.brasa -o").arg(&game));
    fs::remove_file(desk.path("probe.brasa")).unwrap();
    assert_eq!(succeed(desk.command(&game).args(["--headless", "--ticks", "1"])), "ready");

    let window = desk.play(&mut desk.command(&game));
    window.await_title("probe");
    desk.keys("s");
    assert_eq!(window.status(), Some(0));
}

#[test]
fn export_refuses_a_broken_game_and_the_games_own_file() {
    let desk = Desk::new();
    desk.write("broken.brasa", "fn frame( {");
    let status = |line| desk.line(line).output().unwrap().status.code();
    assert_eq!(status("brasa export broken.brasa -o game"), Some(3));
    assert!(!desk.path("game").exists());
    assert_eq!(status("brasa export probe.brasa -o probe.brasa"), Some(2));
    assert_eq!(desk.read("probe.brasa"), crate::desk::PROBE);
}

#[test]
fn installing_and_uninstalling_refresh_an_icon_cache() {
    let desk = Desk::new();
    let theme = ".local/share/icons/hicolor";
    desk.run("brasa run probe.brasa --headless --ticks 1 --screenshot .local/share/icons/hicolor/48x48/apps/other.png");
    desk.run(&format!("gtk-update-icon-cache --ignore-theme-index {theme}"));
    let is_cached = || desk.read(&format!("{theme}/icon-theme.cache")).contains("brasa");
    assert!(!is_cached());
    desk.run("brasa install");
    assert!(is_cached());
    desk.run("brasa uninstall");
    assert!(!is_cached());
}

#[test]
fn a_state_of_the_first_release_loads_in_a_bundled_game_and_then_has_its_build() {
    let desk = Desk::new();
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1/games/wick.state");
    let folder = ".local/share/brasa/states/org.brasa.wick";
    desk.write(format!("{folder}/1.state"), fs::read(released).unwrap());
    let window = desk.open(&mut desk.line("brasa run wick --record play.replay"));
    window.await_title("Wick - Brasa");
    desk.keys("F3");
    eventually("the build to be kept", || {
        desk.run(&format!("ls {folder}")).contains(".pbx").then_some(())
    });
    assert_eq!(window.quit(), Some(0));
    let recording = desk.read("play.replay");
    let frames = recording.lines().last().and_then(|line| line.strip_suffix(" end")).unwrap();
    assert!(frames.parse::<u32>().unwrap() >= 1350, "it was saved in frame 1350");
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_game_is_exported_with_the_plain_player_if_that_is_at_hand() {
    let desk = Desk::new();
    desk.write("players/linux-x86_64", "\x7fELF stands for the player");
    desk.run("brasa export probe.brasa -o game");
    assert!(desk.read("game").starts_with("\x7fELF stands for the player"));
    assert!(desk.run("brasa info game").contains("probe"));
}
