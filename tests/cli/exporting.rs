//! `brasa export --target`, with stand-ins for the players. tests/web and scripts/test-ports run
//! the real ones.

use crate::support::{BRASA, GAME, Ran, Sandbox};
use std::io::{Cursor, Read};

fn with_players() -> Sandbox {
    let players =
        [("web.wasm", "\0asm"), ("windows.exe", "MZ player"), ("linux-x86_64", "\x7fELF")];
    let sandbox = Sandbox::with(&[("game.brasa", GAME)]);
    players.iter().for_each(|(name, bytes)| sandbox.write(format!("players/{name}"), bytes));
    sandbox
}

fn export(sandbox: &Sandbox, arguments: &str) -> Ran {
    let mut command = sandbox.command(BRASA);
    Ran::of(command.env("BRASA_PLAYERS", "players").arg("export").args(arguments.split(' ')))
}

#[test]
fn each_target_gets_its_extension_and_a_program_holds_the_game_even_when_signed() {
    let sandbox = with_players();
    let cases = [
        ("web -o a", "a.html"),
        ("web -o b.HTM", "b.HTM"),
        ("windows -o game-1.2", "game-1.2.exe"),
        ("windows -o c.exe", "c.exe"),
        ("linux-x86_64 -o d", "d"),
    ];
    for (arguments, name) in cases {
        export(&sandbox, &format!("game.brasa --target {arguments}"))
            .exits(0)
            .says(&format!("wrote {name} "));
    }
    let described = sandbox.run("info game.brasa").exits(0).stdout;
    for program in ["c.exe", "d"] {
        sandbox.write(program, [sandbox.bytes(program), vec![7; 9000]].concat());
        assert_eq!(sandbox.run(&format!("info {program}")).exits(0).stdout, described);
    }
}

#[test]
fn an_archive_holds_the_page_under_the_name_that_itch_io_wants() {
    let sandbox = with_players();
    for name in ["a.zip", "a.html"] {
        export(&sandbox, &format!("game.brasa --target web -o {name}")).exits(0);
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(sandbox.bytes("a.zip"))).unwrap();
    let mut page = String::new();
    archive.by_name("index.html").unwrap().read_to_string(&mut page).unwrap();
    assert!(archive.len() == 1 && page == sandbox.text("a.html"));
}

#[test]
fn a_title_full_of_markup_stays_text() {
    let sandbox = with_players();
    sandbox.write("game/main.brasa", "fn frame() {}");
    sandbox.write("game/cart.toml", r#"title = '</title>"><script>{{player}}&amp;'"#);
    export(&sandbox, "game --target web -o a.html").exits(0);
    let escaped = "&lt;/title&gt;&quot;&gt;&lt;script&gt;{{player}}&amp;amp;";
    assert!(sandbox.text("a.html").contains(&format!("<title>{escaped}</title>")));
}

#[test]
fn a_missing_or_wrong_player_is_named_with_the_command_that_builds_it() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("players/web.wasm", "<html>")]);
    export(&sandbox, "game.brasa --target windows -o a").exits(3).says("`scripts/players windows`");
    export(&sandbox, "game.brasa --target web -o a").exits(3).says("`scripts/players web`");
    export(&sandbox, "game.brasa --target amiga -o a").exits(2).says("linux-x86_64");
    assert!(!sandbox.path("a.exe").exists() && !sandbox.path("a.html").exists());
}
