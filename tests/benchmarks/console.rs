//! The whole machine: a real game beside real time.

use crate::measure::{brasa, build, output, peak_memory, quickest, race, scratch};
use brasa::{Button, Cartridge, Config, Input, Machine, TICKS_PER_SECOND};
use std::fs;
use std::hint::black_box;
use std::path::Path;

const TICK_SECONDS: f64 = 1.0 / TICKS_PER_SECOND as f64;

pub fn game() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("cartridges/wick");
    let replays = fs::read_dir(folder.join("tests")).unwrap().map(|entry| entry.unwrap().path());
    let longest = replays.max_by_key(|path| path.metadata().unwrap().len()).unwrap();
    let cartridge = build(&folder);

    let report = scratch("report.json");
    output(&mut brasa(&[
        &"run",
        &"--headless",
        &cartridge,
        &"--input",
        &longest,
        &"--report",
        &report,
    ]));
    let report: serde_json::Value = serde_json::from_slice(&fs::read(report).unwrap()).unwrap();
    let played = report["ticks"].as_f64().unwrap() * TICK_SECONDS;
    let checked = brasa(&[&"replay", &cartridge, &longest]);
    let memory = peak_memory(&checked);
    let [checked] = race([checked]);
    let [seeking] = race([brasa(&[&"run", &"--headless", &cartridge, &"--input", &longest])]);
    let (checked, seeking) = (played / checked, played / seeking);
    println!(
        "{played:.0} s of Wick: checked at {checked:.0}× real time in {memory:.1} MiB, seeking at {seeking:.0}×"
    );

    let mut machine =
        Machine::new(&Cartridge::open(&cartridge).unwrap(), Config::default()).unwrap();
    let mut worst: f64 = 0.0;
    for tick in 0..1800 {
        let mut input = Input::default();
        input.pads[0].set(Button::Right, true);
        input.pads[0].set(Button::A, tick % 40 < 20);
        machine.tick(input);
        worst = worst.max(quickest(3, || _ = black_box(machine.snapshot().to_bytes())));
    }
    let share = 100.0 * worst / TICK_SECONDS;
    println!(
        "the slowest snapshot in 30 s of Wick, serialised: {:.0} µs, {share:.2}% of a tick",
        worst * 1e6
    );
}
