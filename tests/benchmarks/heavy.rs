//! Checking the replays of games that use most of each tick. They are written for the first release,
//! and if `BRASA_PEER` names another build of the program, it checks them too.

use crate::measure::{brasa, build, command, output, quickest, scratch, source};
use brasa::TICKS_PER_SECOND;
use std::fs;

const SECONDS: u32 = 2;
const RUNS: usize = 5;

pub fn games() {
    println!("\n| checking a replay of | × real time | × the peer |\n|---|--:|--:|");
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

        let check = |program| {
            let mut check = command(program, &[&"replay", &cartridge, &replay]);
            quickest(RUNS, || drop(output(&mut check)))
        };
        let ours = check(env!("CARGO_BIN_EXE_brasa").into());
        let peer = std::env::var_os("BRASA_PEER").map(|peer| format!("{:.2}", check(peer) / ours));
        println!("| {name} | {:.1} | {} |", f64::from(SECONDS) / ours, peer.unwrap_or_default());
    }
}
