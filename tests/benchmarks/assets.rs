//! What assets cost in time and memory, each beside the plainest way to do the same.

use crate::measure::{brasa, build, output, peak_memory, quickest, scratch};
use std::fs;
use std::path::PathBuf;

const MUSIC_SECONDS: u32 = 300;

/// A game of one asset, `a`, whose `keys` follow its file in the manifest.
fn game(name: &str, (file, bytes): (&str, &[u8]), keys: &str, frame: &str) -> PathBuf {
    let folder = scratch(name);
    fs::create_dir_all(&folder).unwrap();
    let assets = format!("[assets]\na = {{ file = {file:?}{keys} }}");
    let manifest = format!("machine = 2\ncapabilities = [\"audio\"]\n{assets}");
    fs::write(folder.join("cart.toml"), manifest).unwrap();
    fs::write(folder.join("main.brasa"), format!("fn frame() {{\n{frame}\n}}")).unwrap();
    fs::write(folder.join(file), bytes).unwrap();
    folder
}

fn stereo_wav(frames: u32) -> Vec<u8> {
    let fields = [16, 1 | 2 << 16, 48_000, 48_000 * 4, 4 | 16 << 16].map(u32::to_le_bytes);
    let [whole, data] = [36 + frames * 4, frames * 4].map(u32::to_le_bytes);
    let mut file =
        [b"RIFF", &whole[..], b"WAVEfmt ", fields.as_flattened(), b"data", &data].concat();
    let sample = |at: u32| ((f64::from(at) * 0.03).sin() * 9000.0) as i16 + (at * 7 % 501) as i16;
    file.extend((0..frames * 2).flat_map(|at| sample(at).to_le_bytes()));
    file
}

pub fn music() {
    let wav = stereo_wav(MUSIC_SECONDS * 48_000);
    let cases = [
        ("plain", ", compress = false", ""),
        ("compressed", "", ""),
        ("with-effects", "", "audio.set_echo(0.3)\naudio.set_low_pass(900)"),
    ];
    let mut plain = None;
    println!("\nFive minutes of music");
    for (name, keys, effects) in cases {
        let frame = format!("audio.music(assets.a)\n{effects}");
        let cartridge = build(&game(name, ("a.wav", &wav), keys, &frame));
        let (ticks, heard) = ((MUSIC_SECONDS * 60).to_string(), scratch("heard.wav"));
        let mut run =
            brasa(&[&"run", &cartridge, &"--headless", &"--ticks", &ticks, &"--wav", &heard]);
        let seconds = quickest(3, || drop(output(&mut run)));
        let ratio = seconds / *plain.get_or_insert(seconds);
        println!("{name:>14}: {ratio:.2}× the time of plain, {:.0} MiB", peak_memory(&run));
    }
}

pub fn cells() {
    const SIDE: usize = 2048;
    let mut csv = None;
    println!("\nChecking a Tiled layer of {SIDE}×{SIDE} cells");
    for (name, encoding, cell) in [("csv", " encoding='csv'", "0,"), ("xml", "", "<tile/>\n")] {
        let size = format!("width='{SIDE}' height='{SIDE}'");
        let layer =
            format!("<layer {size}><data{encoding}>{}</data></layer>", cell.repeat(SIDE * SIDE));
        let map = format!("<map {size} tilewidth='8' tileheight='8'>{layer}</map>");
        let mut check = brasa(&[&"check", &game(name, ("a.tmx", map.as_bytes()), "", "")]);
        let seconds = quickest(3, || drop(output(&mut check)));
        let ratio = seconds / *csv.get_or_insert(seconds);
        println!("{name:>14}: {ratio:.2}× the time of csv, {:.0} MiB", peak_memory(&check));
    }
}
