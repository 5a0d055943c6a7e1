//! From source to a file, and what is refused on the way: `build`, `check`, `info`, `disasm`.

use crate::support::{BRASA, GAME, Ran, Sandbox, encodings, plain_png};

const MANIFEST: &str = r#"id = "org.example.comet"
title = "Comète"
version = "1.0"
capabilities = ["gfx"]

[assets]
zebra = "art/red.png"
apple = { file = 'art\green.png', tile = [2, 4], preload = true }
"#;
const DRAWS: &str =
    "fn frame() {\n gfx.image(assets.zebra, 0, 0)\n gfx.tile(assets.apple, 1, 10, 0)\n}\n";

fn comet() -> Sandbox {
    let sandbox = Sandbox::with(&[("comet/cart.toml", MANIFEST), ("comet/main.brasa", DRAWS)]);
    sandbox.write("comet/art/red.png", plain_png(4, 4, [255, 0, 0]));
    sandbox.write("comet/art/green.png", plain_png(4, 4, [0, 255, 0]));
    sandbox
}

#[test]
fn a_built_file_holds_the_whole_game() {
    let sandbox = comet();
    let from_source = sandbox.report("comet --ticks 2", 0);
    for spelling in ["comet/", "comet/cart.toml", "comet/main.brasa"] {
        assert_eq!(sandbox.report(&format!("{spelling} --ticks 2"), 0), from_source);
    }
    sandbox.run("build comet").exits(0).says("wrote comet.pbx");
    std::fs::remove_dir_all(sandbox.path("comet")).unwrap();
    assert_eq!(sandbox.report("comet.pbx --ticks 2 --screenshot s.png", 0), from_source);
    let picture = sandbox.png("s.png");
    assert_eq!([3, 11, 12].map(|x| picture.at(x, 3)), [[255, 0, 0], [0, 255, 0], [0, 0, 0]]);
    let info = sandbox.run("info comet.pbx").exits(0).prints("Comète").prints("org.example.comet");
    info.prints("0 zebra: image 4x4").prints("1 apple").prints("gfx.tile v1");
}

#[test]
fn the_bytes_depend_on_neither_the_encoding_nor_the_folder() {
    let sandbox = comet();
    sandbox.run("build comet -o plain.pbx").exits(0);
    std::fs::rename(sandbox.path("comet"), sandbox.path("my jeu é")).unwrap();
    for (manifest, source) in encodings(MANIFEST).into_iter().zip(encodings(DRAWS)) {
        sandbox.write("my jeu é/cart.toml", manifest);
        sandbox.write("my jeu é/main.brasa", source);
        Ran::of(sandbox.command(BRASA).args(["build", "my jeu é", "-o", "other.pbx"])).exits(0);
        assert_eq!(sandbox.bytes("other.pbx"), sandbox.bytes("plain.pbx"));
    }
}

#[test]
fn each_mistake_in_a_manifest_is_named_with_its_place() {
    let sandbox = comet();
    sandbox.write("comet/tune.mml", "c d\n  ?");
    for (right, wrong, expected) in [
        ("title", "titel", "cart.toml:2:1: unknown key `titel`; did you mean `title`?"),
        ("gfx", "gxf", "cart.toml:4:17: unknown capability `gxf`; did you mean `gfx`?"),
        ("gfx", "network", "expected one of: gfx, audio"),
        ("preload", "prelaod", "cart.toml:8:50: unknown key `prelaod`; did you mean `preload`?"),
        ("\"1.0\"", "1.0", "cart.toml:3:11: `version` must be text in quotes"),
        ("[2, 4]", "-2", "`tile` must be a size in pixels"),
        ("[2, 4]", "0", "asset `apple`"),
        ("true", "1", "`preload` must be true or false"),
        ("[\"gfx\"]", "\"gfx\"", "`capabilities` must be a list"),
        ("[\"gfx\"]", "[]", "cart.toml"),
        ("\"Comète\"", "\"Comète", "cart.toml:2:"),
        ("zebra", "my-zebra", "code cannot write `assets.my-zebra`"),
        ("red.png", "blue.png", "cart.toml:7:1: asset `zebra`: art/blue.png"),
        ("art/red.png", "main.brasa", "asset `zebra`: main.brasa"),
        ("art/red.png", "tune.mml", "tune.mml:2:3"),
        ("[assets]", "[assets]\ncapabilities = []", "must come before the line [assets]"),
    ] {
        sandbox.write("comet/cart.toml", MANIFEST.replace(right, wrong));
        sandbox.run("build comet -o out.pbx").exits(3).says(expected);
        assert!(!sandbox.path("out.pbx").exists());
    }
    sandbox.write("comet/cart.toml", "capabilities = [\"mem\"]");
    sandbox.run("check comet").exits(3).says("needs an id");
}

#[test]
fn bad_input_gets_one_message_and_status_3_from_every_command() {
    let sandbox = Sandbox::with(&[
        ("game.brasa", GAME),
        ("empty.pbx", ""),
        ("text.pbx", "This is no cartridge, though it is long enough to be one."),
        ("other.pbx", "PBS\0 and so on, for the length of a header"),
        ("bare/readme.txt", ""),
        ("codeless/cart.toml", ""),
        ("both/cart.toml", ""),
        ("both/main.brasa", ""),
        ("both/main.pasm", ""),
    ]);
    sandbox.run("build game.brasa").exits(0);
    sandbox.write("cut.pbx", &sandbox.bytes("game.pbx")[..100]);
    for (name, megabytes) in [("huge.pbx", 257), ("huge.brasa", 9)] {
        std::fs::File::create(sandbox.path(name)).unwrap().set_len(megabytes << 20).unwrap();
    }
    for (cart, expected) in [
        ("missing.pbx", "cannot read missing.pbx"),
        ("missing.brasa", "cannot read missing.brasa"),
        ("missing", "no such file, folder or bundled game"),
        ("empty.pbx", "empty.pbx: "),
        ("text.pbx", "not a PBX cartridge"),
        ("other.pbx", "Prometeu"),
        ("cut.pbx", "damaged"),
        ("huge.pbx", "limit of 256 MiB"),
        ("huge.brasa", "limit of 8 MiB"),
        ("bare", "no cart.toml"),
        ("codeless", "neither main.brasa nor main.pasm"),
        ("both", "both main.brasa and main.pasm"),
    ] {
        for command in ["run --headless", "check", "info", "disasm", "build", "monkey", "profile"] {
            let ran = sandbox.run(&format!("{command} {cart}")).exits(3).says(expected);
            assert_eq!((ran.stderr.lines().count(), &*ran.stdout), (1, ""), "{command} {cart}");
        }
    }
}

#[test]
fn a_compile_error_shows_its_line() {
    let sandbox = Sandbox::with(&[("typo.brasa", "var score = 0\nfn frame() { scroe += 1 }\n")]);
    sandbox.run("check typo.brasa").exits(3).says("typo.brasa:2:14").says("`score`");
}

#[test]
fn a_faulty_image_is_written_only_on_request_and_can_then_be_listed_but_not_run() {
    let sandbox = Sandbox::with(&[("bad.pasm", ".func main\n    NOP\n    POP\n    RET\n.end\n")]);
    sandbox.run("build bad.pasm").exits(3).says("bad.pasm:3:").says("underflow");
    assert!(!sandbox.path("bad.pbx").exists());
    sandbox.run("build bad.pasm --no-verify").exits(0);
    sandbox.run("disasm bad.pbx").exits(0).prints("POP");
    for command in ["check", "run --headless"] {
        sandbox.run(&format!("{command} bad.pbx")).exits(3).says("function 0 at offset 2");
    }
}

#[test]
fn a_listing_runs_as_the_game_that_it_lists() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME)]);
    sandbox.write("listed.pasm", sandbox.run("disasm game.brasa").exits(0).stdout);
    let [original, listed] =
        ["game.brasa", "listed.pasm"].map(|cart| sandbox.report(&format!("{cart} --ticks 3"), 0));
    assert_eq!([&original["video"], &original["cycles"]], [&listed["video"], &listed["cycles"]]);
}

#[test]
fn a_release_build_logs_nothing_but_keeps_side_effects() {
    let source = "var n = 0\nfn bump() -> int { n += 1; return n }\n\
        fn init() { print(bump()); assert(n == 1) }";
    let sandbox = Sandbox::with(&[("game.brasa", source)]);
    assert_eq!(sandbox.run("run game.brasa --headless").exits(0).stdout, "1\n");
    sandbox.run("build game.brasa --release").exits(0);
    assert_eq!(sandbox.run("run game.pbx --headless").exits(0).stdout, "");
    sandbox.run("info game.pbx").prints("release");
}

#[test]
fn a_mistyped_command_is_named_whatever_follows_it() {
    comet().run("biuld comet -o c.pbx").exits(2).says("`biuld`").says("`build`");
}

#[test]
fn no_output_replaces_the_games_own_source() {
    let sandbox = comet();
    for output in ["comet/main.brasa", "./comet/art/red.png"] {
        let before = sandbox.bytes(output);
        let runs = ["record", "screenshot", "wav", "gif", "report"]
            .map(|flag| format!("run comet --headless --ticks 1 --{flag}"));
        let others = ["build comet -o", "monkey comet -o", "profile comet --svg"];
        for command in runs.iter().map(String::as_str).chain(others) {
            sandbox.run(&format!("{command} {output}")).exits(2).says("own files");
            assert_eq!(sandbox.bytes(output), before);
        }
    }
}
