//! The images, maps and font that cases/drawing.txt draws.

use brasa_assets::font::glyph;
use std::fs;
use std::path::Path;

const MANIFEST: &str = r#"
id = "drawing"
machine = 2
capabilities = ["gfx"]

[assets]
ball = "ball.png"
glow = "glow.png"
wall = "wall.png"
sheet = { file = "wall.png", tile = [8, 8] }
indexed = "indexed.png"
hills = "hills.png"
floor = "floor.tmx"
busy = "busy.tmx"
odd = "odd.tmx"
things = "things.tmx"
font = { file = "font.png", tile = [6, 11], glyphs = " Tabcdefghijklmnopqrstuvwxyz" }
"#;

pub fn write_png(path: &Path, width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4]) {
    let mut encoder = png::Encoder::new(fs::File::create(path).unwrap(), width, height);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<_> = (0..width * height).flat_map(|at| pixel(at % width, at / width)).collect();
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
}

fn write_images(folder: &Path) {
    let from_middle = |x: u32, y: u32| (2 * x).abs_diff(15).pow(2) + (2 * y).abs_diff(15).pow(2);
    write_png(&folder.join("ball.png"), 16, 16, |x, y| {
        [x as u8 * 16, 0, y as u8 * 8, if from_middle(x, y) <= 256 { 255 } else { 0 }]
    });
    write_png(&folder.join("glow.png"), 16, 16, |x, y| {
        [255, 200, 80, 255_u32.saturating_sub(from_middle(x, y)) as u8]
    });
    write_png(&folder.join("wall.png"), 64, 64, |x, y| [x as u8 * 4, y as u8 * 4, 99, 255]);
    write_png(&folder.join("hills.png"), 480, 200, |x, y| {
        [x as u8, y as u8, 99, if y + x * x % 97 > 120 { 255 } else { 0 }]
    });
    let letters: Vec<char> = [' ', 'T'].into_iter().chain('a'..='z').collect();
    write_png(&folder.join("font.png"), 6 * letters.len() as u32, 11, |x, y| {
        let inked = glyph(letters[x as usize / 6]).pixels().any(|at| at == (x % 6, y));
        [255, 255, 255, if inked { 200 } else { 0 }]
    });
    let mut indexed =
        png::Encoder::new(fs::File::create(folder.join("indexed.png")).unwrap(), 16, 16);
    indexed.set_color(png::ColorType::Indexed);
    indexed.set_palette((0..=255).cycle().take(3 * 256).collect::<Vec<u8>>());
    indexed.set_trns(vec![0]);
    let indices: Vec<u8> = (0..256_u32).map(|at| (at * at / 7 % 64) as u8).collect();
    indexed.write_header().unwrap().write_image_data(&indices).unwrap();
}

/// A map of 64×64 cells of this size, with the tiles of wall.png.
fn map(size: u32, tiles: &str, cell: impl Fn(u32) -> u32, layers: &str) -> String {
    let cells: Vec<_> = (0..64 * 64).map(|at| cell(at).to_string()).collect();
    format!(
        "<map width='64' height='64' tilewidth='{size}' tileheight='{size}'>
        <tileset firstgid='1' tilewidth='8' tileheight='8'><image source='wall.png'/>{tiles}</tileset>
        <layer name='ground' width='64' height='64'><data encoding='csv'>{}</data></layer>
        {layers}</map>",
        cells.join(",")
    )
}

fn write_maps(folder: &Path) {
    let plain = |at: u32| 1 + at * at / 7 % 64;
    let flipped = |at: u32| if at * at % 11 < 2 { 0 } else { plain(at) | (at * at / 13 % 8) << 29 };
    let frames = |tile: u32| {
        let frame = |id| format!("<frame tileid='{id}' duration='90'/>");
        format!(
            "<tile id='{tile}'><animation>{}</animation></tile>",
            (0..4).map(frame).collect::<String>()
        )
    };
    let animated: String = (0..32).map(frames).collect();
    let properties = "<properties><property name='hurts' type='int' value='3'/></properties>";
    let object = |id: u32| {
        let (x, y, turn) = (id * 37 % 304, id * 53 % 164, id % 2 * id);
        format!(
            "<object id='{id}' name='crate' gid='1' x='{x}' y='{y}' width='8' height='8' \
            rotation='{turn}'>{properties}</object>"
        )
    };
    let objects: String = (1..=100).map(object).collect();
    let objects = format!("<objectgroup name='crates'>{objects}</objectgroup>{properties}");
    let described = format!("<tile id='0' type='rock'>{properties}</tile>");
    for (name, map) in [
        ("floor.tmx", map(8, "", plain, "")),
        ("busy.tmx", map(8, &animated, flipped, "")),
        ("odd.tmx", map(6, &animated, flipped, "")),
        ("things.tmx", map(8, &described, |_| 0, &objects)),
    ] {
        fs::write(folder.join(name), map).unwrap();
    }
}

pub fn write(folder: &Path) {
    fs::create_dir_all(folder).unwrap();
    write_images(folder);
    write_maps(folder);
    fs::write(folder.join("cart.toml"), MANIFEST).unwrap();
}
