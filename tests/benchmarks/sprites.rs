//! A frame of 512 sprites, beside Pyxel and SDL2's software renderer.

use crate::drawing_assets::write_png;
use crate::measure::{command, output, quickest, scratch, source};
use brasa::{Cartridge, Config, Input, Machine};
use std::fs;
use std::hint::black_box;
use std::process::Command;

const TURNS: usize = 5;
const FRAMES: usize = 300;
/// Turning takes SDL2 far longer.
const TURNED_FRAMES: usize = 30;

/// The quickest of five runs, and its last picture.
struct Run {
    seconds: f64,
    checksum: u64,
    /// How many pixels are not black.
    lit: u64,
}

fn ours(frames: usize, turned: bool) -> Run {
    let folder = scratch("sprites");
    fs::create_dir_all(&folder).unwrap();
    let program = source(if turned { "cases/turned_sprites.brasa" } else { "cases/sprites.brasa" });
    fs::copy(program, folder.join("main.brasa")).unwrap();
    let manifest =
        "id = 'sprites'\nmachine = 2\ncapabilities = ['gfx']\n[assets]\nball = 'ball.png'";
    fs::write(folder.join("cart.toml"), manifest).unwrap();
    // A ball in 15 shades, as the peers make it. Shade `n` becomes pixel value `n`.
    write_png(&folder.join("ball.png"), 16, 16, |x, y| {
        let inside = (2 * x).abs_diff(15).pow(2) + (2 * y).abs_diff(15).pow(2) <= 256;
        [0, 0, (1 + (x + y) % 15) as u8 * 8, if inside { 255 } else { 0 }]
    });
    let (cartridge, mut last) = (Cartridge::open(&folder).unwrap(), Vec::new());
    let seconds = quickest(5, || {
        let mut machine = Machine::new(&cartridge, Config::default()).unwrap();
        for _ in 0..frames {
            machine.tick(Input::default());
            black_box(machine.picture());
        }
        last = machine.picture().pixels().to_vec();
    });
    let checksum = last.iter().zip(1_u64..).map(|(&pixel, at)| u64::from(pixel) * at).sum();
    Run { seconds, checksum, lit: last.iter().filter(|&&pixel| pixel != 0).count() as u64 }
}

fn theirs(mut peer: Command) -> Run {
    let printed = output(&mut peer);
    let words: Vec<_> = printed.lines().last().unwrap().split(' ').collect();
    let [seconds, checksum, lit] = words[..] else { panic!("{printed}") };
    Run {
        seconds: seconds.parse().unwrap(),
        checksum: checksum.parse().unwrap(),
        lit: lit.parse().unwrap(),
    }
}

/// The quickest of each. They take turns, since ours is over so soon that one busy moment would spoil it.
fn in_turns<const N: usize>(sides: [&dyn Fn() -> Run; N]) -> [Run; N] {
    let mut best = sides.map(|side| side());
    for (side, index) in sides.iter().zip(0..).cycle().take((TURNS - 1) * N) {
        best[index].seconds = best[index].seconds.min(side().seconds);
    }
    best
}

pub fn race() {
    let (python, sdl) =
        (std::env::var_os("BRASA_PYTHON").unwrap_or("python3".into()), scratch("sdl"));
    output(&mut command("cc", &[&"-O2", &source("cases/sprites.c"), &"-lSDL2", &"-o", &sdl]));
    let in_sdl =
        |frames: usize, turned: &str| theirs(command(&sdl, &[&frames.to_string(), &turned]));

    let script = source("cases/sprites.py");
    let in_pyxel = || theirs(command(&python, &[&script, &FRAMES.to_string()]));
    let [plain, pyxel, sdl] =
        in_turns([&|| ours(FRAMES, false), &in_pyxel, &|| in_sdl(FRAMES, "0")]);
    let [pyxel, sdl] = [pyxel, sdl].map(|peer| {
        assert_eq!(peer.checksum, plain.checksum, "the last pictures differ");
        peer.seconds / plain.seconds
    });
    let each = plain.seconds / FRAMES as f64 * 1e6;
    println!("clear and 512 sprites: {each:.0} µs a frame, {pyxel:.1}× Pyxel, {sdl:.1}× SDL2");

    let [turned, sdl] = in_turns([&|| ours(TURNED_FRAMES, true), &|| in_sdl(TURNED_FRAMES, "1")]);
    // The two round differently at the sprites' edges.
    assert!(turned.lit.abs_diff(sdl.lit) < turned.lit / 20, "the last pictures differ");
    let (each, ratio) = (turned.seconds / TURNED_FRAMES as f64 * 1e6, sdl.seconds / turned.seconds);
    println!("clear and 512 turned sprites: {each:.0} µs a frame, {ratio:.1}× SDL2");
}
