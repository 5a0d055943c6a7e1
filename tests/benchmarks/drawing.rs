//! Every kind of drawing in cases/drawing.txt, beside float arithmetic of as many cycles.

use crate::measure::{scratch, seconds, source};
use brasa::{Cartridge, Config, Input, Machine};
use brasa_assets::font::glyph;
use std::fs;
use std::hint::black_box;
use std::path::Path;

const FRAMES: usize = 41;
const TICK_CYCLES: f64 = 4e6;

const MANIFEST: &str = r#"
id = "drawing"
machine = 2
capabilities = ["gfx"]

[assets]
ball = "ball.png"
glow = "glow.png"
wall = "wall.png"
floor = "floor.tmx"
font = { file = "font.png", tile = [6, 11], glyphs = " Tabcdefghijklmnopqrstuvwxyz" }
"#;

const ARITHMETIC: &str = "var kept = 0.0
fn frame() {
    var a, b = 1.0, kept
    for i in 0..8000 {
        a = a * 0.999 + b
        b = b * 0.5 + 0.25
    }
    kept = a
}";

fn write_png(path: &Path, width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4]) {
    let mut encoder = png::Encoder::new(fs::File::create(path).unwrap(), width, height);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<_> = (0..width * height).flat_map(|at| pixel(at % width, at / width)).collect();
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
}

fn write_assets(folder: &Path) {
    let from_middle = |x: u32, y: u32| (2 * x).abs_diff(15).pow(2) + (2 * y).abs_diff(15).pow(2);
    write_png(&folder.join("ball.png"), 16, 16, |x, y| {
        [x as u8 * 16, 0, y as u8 * 8, if from_middle(x, y) <= 256 { 255 } else { 0 }]
    });
    write_png(&folder.join("glow.png"), 16, 16, |x, y| {
        [255, 200, 80, 255_u32.saturating_sub(from_middle(x, y)) as u8]
    });
    write_png(&folder.join("wall.png"), 64, 64, |x, y| [x as u8 * 4, y as u8 * 4, 99, 255]);
    let letters: Vec<char> = [' ', 'T'].into_iter().chain('a'..='z').collect();
    write_png(&folder.join("font.png"), 6 * letters.len() as u32, 11, |x, y| {
        let inked = glyph(letters[x as usize / 6]).pixels().any(|at| at == (x % 6, y));
        [255, 255, 255, if inked { 200 } else { 0 }]
    });
    let cells: Vec<_> = (0..64 * 64).map(|at| (1 + at * at / 7 % 64).to_string()).collect();
    let map = format!(
        "<map width='64' height='64' tilewidth='8' tileheight='8'>
        <tileset firstgid='1' tilewidth='8' tileheight='8'><image source='wall.png'/></tileset>
        <layer width='64' height='64'><data encoding='csv'>{}</data></layer></map>",
        cells.join(",")
    );
    fs::write(folder.join("floor.tmx"), map).unwrap();
    fs::write(folder.join("cart.toml"), MANIFEST).unwrap();
}

fn machine(folder: &Path, program: &str) -> Machine {
    fs::write(folder.join("main.brasa"), program).unwrap();
    let mut machine = Machine::new(&Cartridge::open(folder).unwrap(), Config::default()).unwrap();
    machine.tick(Input::default());
    machine
}

/// The seconds and the cycles of a frame, with its picture.
fn frame(machine: &mut Machine) -> (f64, f64) {
    let mut cycles = 0;
    let time = seconds(|| {
        let tick = machine.tick_silently(Input::default());
        assert!(tick.frame_ended && machine.ending().is_none(), "it lagged or trapped");
        cycles = tick.cycles;
        black_box(machine.picture());
    });
    (time, cycles as f64)
}

pub fn table() {
    let folder = scratch("drawing");
    fs::create_dir_all(&folder).unwrap();
    write_assets(&folder);
    let mut peer = machine(&folder, ARITHMETIC);
    println!("{:40}calls  µs a frame  % of a tick  × float arithmetic", "");
    let cases = fs::read_to_string(source("cases/drawing.txt")).unwrap();
    for case in cases.lines().filter(|line| !line.starts_with('#')) {
        let parts: Vec<_> = case.split('|').map(str::trim).collect();
        let [name, calls, settings, call] = parts[..] else { panic!("{case}") };
        let program = format!(
            "var total = 0\nlet canvas = gfx.canvas(320, 180)\nfn frame() {{\n{settings}
            for i in 0..{calls} {{\nlet x, y = i * 37 % 304, i * 53 % 164\n{call}\n}}\n}}"
        );
        let mut ours = machine(&folder, &program);
        // They take turns, so that whatever else the computer is doing slows both alike.
        let runs: Vec<_> = (0..FRAMES).map(|_| (frame(&mut ours), frame(&mut peer))).collect();
        let mut ratios: Vec<_> = runs.iter().map(|(a, b)| a.0 / a.1 / (b.0 / b.1)).collect();
        ratios.sort_by(f64::total_cmp);
        let time = 1e6 * runs.iter().map(|(ours, _)| ours.0).fold(f64::INFINITY, f64::min);
        let (share, ratio) = (100.0 * runs[FRAMES - 1].0.1 / TICK_CYCLES, ratios[FRAMES / 2]);
        println!("{name:40}{calls:>5}{time:12.0}{share:13.1}{ratio:20.1}");
    }
}
