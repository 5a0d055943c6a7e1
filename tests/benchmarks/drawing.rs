//! A full tick of every kind of drawing in cases/drawing.txt, beside one of float arithmetic.

use crate::drawing_assets;
use crate::full_tick::{Peer, in_passes};
use crate::measure::{scratch, seconds, source};
use brasa::{Cartridge, Config, Input, Machine};
use std::fs;
use std::hint::black_box;
use std::path::Path;

const TICK_CYCLES: f64 = 4e6;
const SLOWEST: f64 = 4.0;

const SWAPS: &str = "for j in 0..12 { gfx.swap(j * 8, 255) }";
const MORE_SWAPS: &str = "for j in 0..16 { gfx.swap(j * 8, 255); gfx.swap_index(j, 9) }";
const BLEND: &str = "gfx.blend(Blend.Multiply, 0.5)";
const TINT: &str = "gfx.tint(255, 0.5)";
const CANVAS: &str = "gfx.target(canvas)";

/// The settings that make a figure slower to draw.
const PENS: [(&str, &[&str]); 8] = [
    ("blended", &[BLEND]),
    ("tinted", &[TINT]),
    ("a few swaps", &[SWAPS]),
    ("many swaps", &[MORE_SWAPS]),
    ("all three", &[BLEND, TINT, MORE_SWAPS]),
    ("on a canvas", &[CANVAS]),
    ("blended on a canvas", &[CANVAS, BLEND]),
    ("all on a canvas", &[CANVAS, BLEND, TINT, MORE_SWAPS]),
];

struct Case<'a> {
    name: &'a str,
    calls: &'a str,
    settings: &'a str,
    call: &'a str,
}

struct Timing {
    /// Of the quickest frame.
    seconds: f64,
    share_of_tick: f64,
    /// Of a tick that is full of such frames, to one of float arithmetic.
    ratio: f64,
}

impl<'a> Case<'a> {
    fn parse(row: &'a str) -> Self {
        let parts: Vec<_> = row.split('|').map(str::trim).collect();
        let [name, calls, settings, call] = parts[..] else { panic!("{row}") };
        Self { name, calls, settings, call }
    }

    fn program(&self, pen: &[&str]) -> String {
        let mut words = self.call.split(|it: char| !it.is_alphanumeric());
        let wanders = words.any(|word| word == "x" || word == "y");
        fs::read_to_string(source("cases/drawing.brasa"))
            .unwrap()
            .replace("SETTINGS", &[pen, &[self.settings]].concat().join("\n"))
            .replace("CALLS", self.calls)
            .replace("PLACE", if wanders { "let x, y = i * 37 % 304, i * 53 % 164" } else { "" })
            .replace("DRAW", self.call)
    }

    fn time(&self, folder: &Path, pen: &[&str], peer: &mut Peer) -> Timing {
        fs::write(folder.join("main.brasa"), self.program(pen)).unwrap();
        let mut machine =
            Machine::new(&Cartridge::open(folder).unwrap(), Config::default()).unwrap();
        // The first frames set up, and grow the two draw lists.
        (0..2).for_each(|_| _ = frame(&mut machine));
        let (mut quickest, mut share_of_tick) = (f64::INFINITY, 0.0);
        let (_, ratio) = peer.race(|| {
            let (time, cycles) = frame(&mut machine);
            (quickest, share_of_tick) = (quickest.min(time), cycles as f64 / TICK_CYCLES);
            time / share_of_tick
        });
        Timing { seconds: quickest, share_of_tick, ratio }
    }
}

/// The seconds and the cycles of a frame, with its picture.
fn frame(machine: &mut Machine) -> (f64, u64) {
    let mut cycles = 0;
    let time = seconds(|| {
        while cycles == 0 || !machine.between_frames() {
            cycles += machine.tick_silently(Input::default()).cycles;
            assert_eq!(machine.ending(), None);
        }
        black_box(machine.picture());
    });
    (time, cycles)
}

pub fn table(filter: &str) {
    let text = fs::read_to_string(source("cases/drawing.txt")).unwrap();
    let (figures, others) = text.split_once("[others]").unwrap();
    let rows = [(figures, &PENS[..]), (others, &[])].into_iter().flat_map(|(part, pens)| {
        let rows = part.lines().filter(|row| !row.is_empty() && !row.starts_with('#'));
        rows.map(move |row| (Case::parse(row), pens))
    });
    let rows: Vec<_> =
        rows.filter(|(case, _)| format!("drawing/{}", case.name).contains(filter)).collect();
    if rows.is_empty() {
        return;
    }

    let (folder, mut peer, mut over) = (scratch("drawing"), Peer::start(), 0);
    drawing_assets::write(&folder);
    let pass = || {
        let pairs = rows.iter().flat_map(|(case, pens)| {
            [&[][..]].into_iter().chain(pens.iter().map(|pen| pen.1)).map(move |pen| (case, pen))
        });
        pairs.map(|(case, pen)| case.time(&folder, pen, &mut peer)).collect()
    };
    let mut timings = in_passes(pass, |timing| timing.ratio).into_iter();
    println!("{:36}calls  µs a frame  % of a tick  × float arithmetic  with the worst pen", "");
    for (case, pens) in &rows {
        let Timing { seconds, share_of_tick, ratio } = timings.next().unwrap();
        let (Case { name, calls, .. }, time, share) = (case, 1e6 * seconds, 100.0 * share_of_tick);
        let ratios = pens.iter().map(|(name, _)| (timings.next().unwrap().ratio, name));
        let worst = ratios.max_by(|a, b| a.0.total_cmp(&b.0));
        let with_pen = worst.map(|(ratio, pen)| format!("{ratio:.1}, {pen}")).unwrap_or_default();
        println!("{name:36}{calls:>5}{time:12.0}{share:13.1}{ratio:20.1}  {with_pen}");
        over += usize::from(worst.map_or(ratio, |worst| worst.0.max(ratio)) > SLOWEST);
    }
    println!("{over} of {} are over {SLOWEST}×", rows.len());
}
