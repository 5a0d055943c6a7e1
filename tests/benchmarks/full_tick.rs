//! How long the host takes over a tick that is full of one kind of work, beside a tick of float
//! arithmetic. Prices are set so that none is over [`SLOWEST`] times that.

use crate::measure::{scratch, seconds, source};
use brasa::{Cartridge, Config, Input, Machine};
use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};

const SLOWEST: f64 = 4.0;
const TICK_CYCLES: f64 = 4e6;
const FRAMES: usize = 7;
const PASSES: usize = 3;
/// The first frames grow the heap.
const WARMING_FRAMES: usize = 3;
/// A program is timed over this many cycles, in each of [`FRAMES`] turns.
const PROGRAM_CYCLES: u64 = 4_000_000;

const MANIFEST: &str = r#"
id = "work"
machine = 2
capabilities = ["audio", "input", "keyboard", "asset", "mem", "log"]

[assets]
data = "data.json"
spare = { file = "data.json", preload = false }
"#;

/// A row of cases/work.txt, as a program.
fn program(row: &str) -> String {
    let parts: Vec<_> = row.split('|').map(str::trim).collect();
    let part = |index| parts.get(index).copied().unwrap_or_default();
    let is_opcode = |word: &str| word.bytes().all(|it| it.is_ascii_uppercase() || it == b'_');
    let work = part(0).split_once(':').filter(|it| is_opcode(it.0)).map_or(part(0), |it| it.1);
    let limit = if part(2).is_empty() { u32::MAX } else { part(2).parse().unwrap() };
    fs::read_to_string(source("cases/work.brasa"))
        .unwrap()
        .replace("LIMIT", &limit.to_string())
        .replace("REPEATS", &limit.min(16).to_string())
        .replace("SETUP", part(1))
        .replace("WORK", work)
}

fn start(game: &Path) -> Machine {
    Machine::new(&Cartridge::open(game).unwrap(), Config::default()).unwrap()
}

fn start_row(row: &str) -> Machine {
    let folder = scratch("work");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("cart.toml"), MANIFEST).unwrap();
    fs::write(folder.join("data.json"), r#"{"name": "Ada", "hp": [1, 2, 3.5]}"#).unwrap();
    fs::write(folder.join("main.brasa"), program(row)).unwrap();
    let mut machine = start(&folder);
    (0..WARMING_FRAMES).for_each(|_| _ = slowest_tick(&mut machine));
    machine
}

/// The seconds and cycles of a tick, with its picture and sound.
fn tick(machine: &mut Machine) -> (f64, u64) {
    let mut cycles = 0;
    let time = seconds(|| {
        cycles = machine.tick(Input::default()).cycles;
        black_box(machine.picture());
    });
    assert_eq!(machine.ending(), None);
    (time, cycles)
}

/// Plays a frame, and gives the seconds of its slowest tick.
fn slowest_tick(machine: &mut Machine) -> f64 {
    let mut slowest = tick(machine).0;
    while !machine.between_frames() {
        slowest = slowest.max(tick(machine).0);
    }
    slowest
}

/// Plays some frames, and gives the seconds that a tick's worth of their cycles took.
fn seconds_per_tick(machine: &mut Machine) -> f64 {
    let (mut time, mut cycles) = (0.0, 0);
    while cycles < PROGRAM_CYCLES {
        let (more_time, more_cycles) = tick(machine);
        (time, cycles) = (time + more_time, cycles + more_cycles);
    }
    time * TICK_CYCLES / cycles as f64
}

/// A machine whose every tick is full of float arithmetic.
pub struct Peer(Machine);

impl Peer {
    pub fn start() -> Self {
        Self(start_row("| | 0"))
    }

    /// The median of the seconds that `full_tick` gives, and of their ratios to a tick of the peer.
    /// The two take turns, so that whatever else the computer is doing slows both alike.
    pub fn race(&mut self, mut full_tick: impl FnMut() -> f64) -> (f64, f64) {
        let runs = [(); FRAMES].map(|()| (full_tick(), slowest_tick(&mut self.0)));
        let median = |mut numbers: [f64; FRAMES]| {
            numbers.sort_by(f64::total_cmp);
            numbers[FRAMES / 2]
        };
        (median(runs.map(|run| run.0)), median(runs.map(|run| run.0 / run.1)))
    }
}

/// Measures a whole table several times, and keeps each row's middle result by its `ratio`. A busy
/// moment of the computer is longer than a row, and shorter than a pass.
pub fn in_passes<T>(mut pass: impl FnMut() -> Vec<T>, ratio: impl Fn(&T) -> f64) -> Vec<T> {
    let mut passes = [(); PASSES].map(|()| pass().into_iter());
    let rows = 0..passes[0].len();
    let middle = |_| {
        let mut results = passes.each_mut().map(|pass| pass.next().unwrap());
        results.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        results.into_iter().nth(PASSES / 2).unwrap()
    };
    rows.map(middle).collect()
}

pub fn table(filter: &str) {
    let wanted = |name: &str| format!("ticks/{name}").contains(filter);
    let text = fs::read_to_string(source("cases/work.txt")).unwrap();
    let rows = text.lines().filter(|row| !row.is_empty() && !row.starts_with('#'));
    let rows: Vec<_> = rows.filter(|row| wanted(row)).collect();
    let name =
        |program: &PathBuf| format!("the program {}", program.file_stem().unwrap().display());
    let mut programs = crate::measure::programs();
    programs.retain(|program| wanted(&name(program)));
    if rows.is_empty() && programs.is_empty() {
        return;
    }

    let (mut peer, mut arithmetic) = (Peer::start(), Peer::start());
    let pass = || {
        let mut results =
            vec![(peer.race(|| slowest_tick(&mut arithmetic.0)), "float arithmetic".into())];
        for row in &rows {
            let mut machine = start_row(row);
            let name = format!("`{}`", row.trim_end_matches([' ', '|']).replace('|', "\\|"));
            results.push((peer.race(|| slowest_tick(&mut machine)), name));
        }
        for program in &programs {
            let mut machine = start(program);
            results.push((peer.race(|| seconds_per_tick(&mut machine)), name(program)));
        }
        results
    };
    let mut results = in_passes(pass, |result| result.0.1);
    results.sort_by(|a, b| b.0.1.total_cmp(&a.0.1));
    println!("\n| one full tick of | ms | × float arithmetic |\n|---|--:|--:|");
    for ((time, ratio), name) in &results {
        println!("| {name} | {:.1} | {ratio:.1} |", time * 1000.0);
    }
    let over = results.iter().filter(|result| result.0.1 > SLOWEST).count();
    println!("{over} of {} are over {SLOWEST}×", results.len());
}
