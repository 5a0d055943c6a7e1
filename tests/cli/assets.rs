//! The keys of `[assets]`, and what a build says about the files.

use crate::support::{Sandbox, plain_png};

const BDF: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 1 1 0 0\nSTARTCHAR b\nENCODING 98\nBITMAP\n80\n\
    ENDCHAR\nENDFONT";

fn game(assets: &str, frame: &str) -> Sandbox {
    let manifest =
        format!("machine = 2\ncapabilities = [\"gfx\", \"audio\", \"log\"]\n[assets]\n{assets}");
    let source = format!("fn frame() {{\n{frame}\n}}");
    Sandbox::with(&[("game/cart.toml", &manifest), ("game/main.brasa", &source)])
}

fn under_revision_1(sandbox: &Sandbox) {
    sandbox.write("game/cart.toml", sandbox.text("game/cart.toml").replace("machine = 2", ""));
}

/// Two tenths of a second at 8 kHz, of which the second is silent.
fn wav() -> Vec<u8> {
    let header =
        b"RIFF\x64\x06\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0";
    [&header[..], b"data\x40\x06\0\0", &[200; 800], &[128; 800]].concat()
}

#[test]
fn spacing_and_margin_cut_a_sheet() {
    let assets = "a = { file = \"a.png\", tile = 4, spacing = [2, 0], margin = 1 }";
    let sandbox = game(assets, "print(gfx.tile_count(assets.a))");
    sandbox.write("game/a.png", plain_png(17, 12, [9; 3]));
    sandbox.run("run game --headless --ticks 1").exits(0).prints("6\n");
}

#[test]
fn loop_start_is_honoured_under_revision_2_and_warned_of_under_1() {
    let sandbox = game("a = { file = \"a.wav\", loop_start = 0.1 }", "audio.music(assets.a)");
    sandbox.write("game/a.wav", wav());
    let run = || sandbox.run("run game --headless --ticks 30 --wav out.wav").exits(0);
    let intro_repeats = || sandbox.bytes("out.wav")[30_000..].iter().any(|&byte| byte != 0);
    assert_eq!((run().stderr.contains("warning"), intro_repeats()), (false, false));
    under_revision_1(&sandbox);
    run()
        .says("warning: asset `a`: a.wav: its loop")
        .says("`machine = 2`")
        .says("--> game/cart.toml:4:1");
    assert!(intro_repeats());
}

#[test]
fn characters_can_be_ranges() {
    let sandbox = game("a = { file = \"a.bdf\", characters = [\"a-d\", \"x-\"] }", "");
    sandbox.write("game/a.bdf", BDF);
    sandbox.run("check game").exits(0).says("lacks these of the `characters`: -acdx\n");
    sandbox.run("info game").exits(0).prints("0 a: font");
}

#[test]
fn a_tiled_project_and_a_name_in_other_letters_are_found_in_the_folder() {
    let sandbox = game("a = \"maps/a.tmx\"", "print(gfx.map_properties(assets.a))");
    let map = "<map class='Level' width='1' height='1' tilewidth='8' tileheight='8'/>";
    let project =
        r#"{"propertyTypes": [{"name": "Level", "members": [{"name": "time", "value": 90}]}]}"#;
    sandbox.write("game/maps/a.tmx", map);
    sandbox.write("game/game.tiled-project", project);
    sandbox.run("run game --headless --ticks 1").exits(0).prints("90}");
    sandbox.write("game/cart.toml", "[assets]\na = \"Maps/A.tmx\"");
    sandbox.write("game/main.brasa", "fn frame() {}");
    // Some file systems find it all the same.
    if !sandbox.path("game/Maps").exists() {
        sandbox.run("check game").exits(3).says("the file is named maps/a.tmx");
    }
}

#[test]
fn wrong_keys_and_too_many_assets_are_refused_at_their_line() {
    let many: String = (0..5000).map(|number| format!("a{number} = \"gone.txt\"\n")).collect();
    for (assets, message) in [
        (many.as_str(), "4100:1: there are more assets than the limit of 4096"),
        ("a = { file = \"a.wav\", loop_start = \"1\" }", "4:36: `loop_start` must be seconds"),
        ("a = { file = \"a.ttf\", size = 7.5 }", "4:30: `size` must be a whole number"),
        (
            "a = { file = \"a.wav\", level = \"x\" }",
            "4:1: asset `a`: a.wav: a sound takes no `level`",
        ),
    ] {
        let (place, _) = message.split_once(": ").unwrap();
        game(assets, "")
            .run("check game")
            .exits(3)
            .says(message)
            .says(&format!("--> game/cart.toml:{place}\n"));
    }
}
