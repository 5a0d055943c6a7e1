//! `--watch`, without a window.

use crate::support::{GAME, PLAY, Sandbox, plain_png, wait_until};

#[track_caller]
fn wait_for_run(sandbox: &Sandbox, runs: usize) {
    wait_until("the game is rebuilt", || {
        sandbox.text("stderr").matches("watching").count() >= runs
    });
}

/// Saves as many editors do: by writing another file and renaming it.
fn save(sandbox: &Sandbox, name: &str, contents: impl AsRef<[u8]>) {
    sandbox.write("swap", contents);
    std::fs::rename(sandbox.path("swap"), sandbox.path(name)).unwrap();
}

#[test]
fn each_save_replays_the_input_on_a_new_build_and_an_error_is_only_a_pause() {
    let sandbox = Sandbox::with(&[("play.replay", PLAY)]);
    sandbox.write_game("game", GAME);
    let _running = sandbox.start("run game --headless --watch --input play.replay");
    wait_for_run(&sandbox, 1);
    save(&sandbox, "game/main.brasa", GAME.replace("x += 1", "x += 10"));
    wait_for_run(&sandbox, 2);
    save(&sandbox, "game/main.brasa", format!("import extra\n{GAME}"));
    wait_for_run(&sandbox, 3);
    assert!(sandbox.text("stderr").contains("extra.brasa"));
    save(&sandbox, "game/extra.brasa", "");
    wait_for_run(&sandbox, 4);
    assert_eq!(sandbox.text("stdout"), "beep at 41\nbeep at 320\nbeep at 41\n");
}

#[test]
fn an_asset_outside_the_folder_is_watched_too() {
    let sandbox = Sandbox::with(&[
        ("game/cart.toml", "capabilities = [\"gfx\"]\n[assets]\ndot = \"../art/dot.png\""),
        ("game/main.brasa", "fn init() { gfx.image(assets.dot, 0, 0) }"),
    ]);
    sandbox.write("art/dot.png", plain_png(1, 1, [255, 0, 0]));
    let _running = sandbox.start("run game --headless --watch --screenshot game/s.png");
    wait_for_run(&sandbox, 1);
    save(&sandbox, "art/dot.png", plain_png(9, 9, [0, 255, 0]));
    wait_for_run(&sandbox, 2);
    assert_eq!(sandbox.png("game/s.png").at(0, 0), [0, 255, 0]);
}

#[test]
fn an_asset_that_is_not_imported_again_keeps_its_pixels_and_is_still_watched() {
    let draw = |x| format!("fn init() {{ gfx.image(assets.dot, {x}, 0) }}");
    let manifest = "capabilities = [\"gfx\"]\n[assets]\ndot = \"dot.png\"";
    let sandbox = Sandbox::with(&[("game/cart.toml", manifest), ("game/main.brasa", &draw(0))]);
    sandbox.write("game/dot.png", plain_png(1, 1, [255, 0, 0]));
    let _running = sandbox.start("run game --headless --watch --screenshot s.png");
    wait_for_run(&sandbox, 1);
    save(&sandbox, "game/main.brasa", draw(5));
    wait_for_run(&sandbox, 2);
    assert_eq!(sandbox.png("s.png").at(5, 0), [255, 0, 0]);
    save(&sandbox, "game/dot.png", plain_png(1, 1, [0, 255, 0]));
    wait_for_run(&sandbox, 3);
    assert_eq!(sandbox.png("s.png").at(5, 0), [0, 255, 0]);
}
