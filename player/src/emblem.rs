//! The console's flame and name as pixel art, and the icon made from them.

/// Rows of letters, each letter a colour and each dot a gap.
#[derive(Clone, Copy)]
pub struct Sprite(pub &'static [&'static str]);

/// The flame.
pub const FLAME: Sprite = Sprite(&[
    "........r.......",
    ".......rr.......",
    "......rrr....y..",
    "......rorr......",
    "..o..rroor......",
    ".....rooorr.....",
    "....rroooor..r..",
    "...rrooyoorrrr..",
    "...rooyyooorrr..",
    "..rrooyyyoooor..",
    "..rooyyyyyooor..",
    "..rooyywwyyoor..",
    "..rooywwwwyoor..",
    "..drooywwyoord..",
    "...drrooyorrd...",
    ".....dddddd.....",
]);

/// The name.
pub const WORDMARK: Sprite = Sprite(&[
    "www..........................................",
    "www..........................................",
    "www..........................................",
    "wwwwwww..www.www..wwwwww...wwwwww...wwwwww...",
    "wwwwwwww.wwwwwww..wwwwwww.wwwwwww...wwwwwww..",
    "yyy..yyy.yyyy.........yyy.yyy...........yyy..",
    "yyy..yyy.yyy......yyyyyyy.yyyyyyy...yyyyyyy..",
    "yyy..yyy.yyy.....yyyyyyyy..yyyyyyy.yyyyyyyy..",
    "ooo..ooo.ooo.....ooo..ooo......ooo.ooo..ooo..",
    "oooooooo.ooo.....oooooooo.oooooooo.oooooooo..",
    "rrrrrrr..rrr......rrrrrrr.rrrrrrr...rrrrrrr..",
]);

impl Sprite {
    /// Each coloured pixel, as column, row and `0xRRGGBB`.
    pub fn pixels(self) -> impl Iterator<Item = (usize, usize, u32)> {
        self.0.iter().enumerate().flat_map(|(y, row)| {
            row.bytes().enumerate().filter_map(move |(x, letter)| Some((x, y, color(letter)?)))
        })
    }
}

fn color(letter: u8) -> Option<u32> {
    Some(match letter {
        b'd' => 0x8f1d2c,
        b'r' => 0xe8432a,
        b'o' => 0xff8a2b,
        b'y' => 0xffc857,
        b'w' => 0xfff3d6,
        _ => return None,
    })
}

/// The icon as RGBA rows: the flame on a glowing coal, or alone where there is no room for that.
pub fn icon(side: usize) -> Vec<u8> {
    let mut pixels = vec![[0; 4]; side * side];
    let scale = if side < 40 { side / 16 } else { side / 20 };
    if side >= 40 {
        pixels
            .iter_mut()
            .enumerate()
            .for_each(|(n, pixel)| *pixel = coal(n % side, n / side, side));
    }
    let margin = (side - 16 * scale) / 2;
    for (x, y, color) in FLAME.pixels() {
        for row in 0..scale {
            let start = (margin + y * scale + row) * side + margin + x * scale;
            pixels[start..start + scale].fill((color << 8 | 0xff).to_be_bytes());
        }
    }
    pixels.into_flattened()
}

/// A rounded square that warms towards the bottom.
fn coal(x: usize, y: usize, side: usize) -> [u8; 4] {
    let size = side as f32;
    let radius = size / 5.0;
    let past_corner =
        |n: usize| ((n as f32 + 0.5 - size / 2.0).abs() - size / 2.0 + radius).max(0.0);
    let inside = (radius + 0.5 - past_corner(x).hypot(past_corner(y))).clamp(0.0, 1.0);
    let heat = (y as f32 / size).powi(2);
    [24.0 + 62.0 * heat, 15.0 + 10.0 * heat, 24.0 + 6.0 * heat, 255.0 * inside].map(|c| c as u8)
}

/// The icon as a PNG file.
pub fn icon_png(side: usize) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, side as u32, side as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&icon(side)))
        .expect("a square of the stated size encodes into memory");
    file
}
