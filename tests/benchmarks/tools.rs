//! The tools: checking replays beside an older program, and profiling beside a plain run.

use crate::measure::{brasa, build, command, race, source};
use std::path::{Path, PathBuf};
use std::process::Command;

fn paths_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|it| it.extension().unwrap_or_default() == extension).collect();
    paths.sort();
    paths
}

/// Each replay of each game in the `cartridges` folder of a checkout: a name, the game and the file.
fn replays_of(checkout: &Path) -> Vec<(String, PathBuf, PathBuf)> {
    let mut found = Vec::new();
    for game in paths_in(&checkout.join("cartridges"), "") {
        for replay in paths_in(&game.join("tests"), "replay") {
            let [of, stem] = [&game, &replay].map(|path| path.file_stem().unwrap().display());
            found.push((format!("{of} {stem}"), game.clone(), replay.clone()));
        }
    }
    found
}

/// `BRASA_OLDER` is an older `brasa`, and `BRASA_OLDER_SOURCE` the checkout whose games both play.
pub fn replays() {
    let [Some(older), Some(checkout)] = ["BRASA_OLDER", "BRASA_OLDER_SOURCE"].map(std::env::var_os)
    else {
        return println!(
            "replays: set BRASA_OLDER and BRASA_OLDER_SOURCE to compare with a release"
        );
    };
    println!(
        "| checking | ms | × the older program | with building it, ms | × |\n|---|--:|--:|--:|--:|"
    );
    for (name, game, replay) in replays_of(checkout.as_ref()) {
        let [built, unbuilt] = [build(&game), game].map(|game| {
            let [ours, theirs] = race([
                brasa(&[&"replay", &game, &replay]),
                command(&older, &[&"replay", &game, &replay]),
            ]);
            format!("{:.0} | {:.2}", ours * 1e3, theirs / ours)
        });
        println!("| {name} | {built} | {unbuilt} |");
    }
}

pub fn profile() {
    let row = |name: &str, mut commands: [Command; 2]| {
        commands.iter_mut().for_each(|command| _ = command.stdout(std::process::Stdio::null()));
        let [profiled, plain] = race(commands);
        println!("| {name} | {:.0} | {:.2} |", profiled * 1e3, profiled / plain);
    };
    println!("| profiling | ms | × a headless run |\n|---|--:|--:|");
    for (name, game, replay) in replays_of(env!("CARGO_MANIFEST_DIR").as_ref()) {
        let plain = brasa(&[&"run", &"--headless", &game, &"--input", &replay]);
        row(&name, [brasa(&[&"profile", &game, &"--input", &replay]), plain]);
    }
    for program in paths_in(&source("programs"), "brasa") {
        let plain = brasa(&[&"run", &"--headless", &program, &"--ticks", &"600"]);
        row(
            &program.file_stem().unwrap().to_string_lossy(),
            [brasa(&[&"profile", &program]), plain],
        );
    }
}
