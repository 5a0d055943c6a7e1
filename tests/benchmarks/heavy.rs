//! Checking the replays of games that use most of each tick. They are written for the first release,
//! and if `BRASA_PEER` names another build of the program, it checks them too.

use crate::measure::{brasa, build, command, output, race, scratch, source};
use brasa::TICKS_PER_SECOND;
use std::ffi::OsStr;
use std::fs;
use std::path::Path;

const SECONDS: u32 = 2;

pub fn games() {
    println!(
        "\n| checking a replay of | × real time | × the peer, from source | × the peer, on our cartridge |\n|---|--:|--:|--:|"
    );
    for name in ["raycaster", "bodies", "syscalls"] {
        let (folder, replay) = (scratch(name), scratch(&format!("{name}.replay")));
        fs::create_dir_all(&folder).unwrap();
        fs::copy(source(&format!("cases/{name}.brasa")), folder.join("main.brasa")).unwrap();
        let manifest = format!("id = '{name}'\ntitle = '{name}'\ncapabilities = ['gfx', 'input']");
        fs::write(folder.join("cart.toml"), manifest).unwrap();
        let (cartridge, ticks) = (build(&folder), (SECONDS * TICKS_PER_SECOND).to_string());
        output(&mut brasa(&[
            &"run",
            &"--headless",
            &cartridge,
            &"--ticks",
            &ticks,
            &"--record",
            &replay,
        ]));

        let check = |program: &dyn AsRef<OsStr>, game: &Path| {
            command(program, &[&"replay", &game, &replay])
        };
        let ours = |game| check(&env!("CARGO_BIN_EXE_brasa"), game);
        let [alone] = race([ours(&folder)]);
        let ratios = std::env::var_os("BRASA_PEER").map_or_else(Default::default, |peer| {
            [&folder, &cartridge].map(|game| {
                let [ours, theirs] = race([ours(game), check(&peer, game)]);
                format!("{:.2}", theirs / ours)
            })
        });
        println!("| {name} | {:.1} | {} |", f64::from(SECONDS) / alone, ratios.join(" | "));
    }
}
