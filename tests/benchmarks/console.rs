//! The whole machine: drawing beside Pyxel, and a real game beside real time.

use crate::measure::{brasa, build, command, output, peak_memory, quickest, race, scratch, source};
use brasa::{Button, Cartridge, Config, Input, Machine, TICKS_PER_SECOND};
use std::fs;
use std::hint::black_box;
use std::path::Path;

const SPRITE_FRAMES: usize = 300;
const TICK_SECONDS: f64 = 1.0 / TICKS_PER_SECOND as f64;

/// A ball in 15 shades, as cases/sprites.py makes it. Shade `n` becomes pixel value `n`.
fn write_sprite(path: &Path) {
    let pixel = |index: i32| {
        let (x, y) = (index % 16, index / 16);
        let inside = (2 * x - 15).pow(2) + (2 * y - 15).pow(2) <= 256;
        [0, 0, (1 + (x + y) % 15) as u8 * 8, if inside { 255 } else { 0 }]
    };
    let mut encoder = png::Encoder::new(fs::File::create(path).unwrap(), 16, 16);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<_> = (0..256).flat_map(pixel).collect();
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
}

pub fn sprites() {
    let folder = scratch("sprites");
    fs::create_dir_all(&folder).unwrap();
    fs::copy(source("cases/sprites.brasa"), folder.join("main.brasa")).unwrap();
    let manifest =
        "id = 'sprites'\ntitle = 'Sprites'\ncapabilities = ['gfx']\n[assets]\nball = 'ball.png'";
    fs::write(folder.join("cart.toml"), manifest).unwrap();
    write_sprite(&folder.join("ball.png"));
    let cartridge = Cartridge::open(&folder).unwrap();

    let mut checksum = 0;
    let ours = quickest(5, || {
        let mut machine = Machine::new(&cartridge, Config::default()).unwrap();
        for _ in 0..SPRITE_FRAMES {
            machine.tick(Input::default());
            black_box(machine.picture());
        }
        checksum = machine
            .picture()
            .pixels()
            .iter()
            .zip(1_u64..)
            .map(|(&pixel, at)| u64::from(pixel) * at)
            .sum();
    });
    let python = std::env::var_os("BRASA_PYTHON").unwrap_or("python3".into());
    let printed =
        output(&mut command(python, &[&source("cases/sprites.py"), &SPRITE_FRAMES.to_string()]));
    let (seconds, their_checksum) = printed.lines().last().unwrap().split_once(' ').unwrap();
    assert_eq!(their_checksum.parse::<u64>(), Ok(checksum), "the last pictures differ");
    let (each, ratio) = (ours / SPRITE_FRAMES as f64 * 1e6, seconds.parse::<f64>().unwrap() / ours);
    println!("clear and 512 sprites: {each:.0} µs a frame, {ratio:.1}× Pyxel");
}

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
