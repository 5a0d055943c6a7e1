//! The display, judged by its pictures.

mod alpha;
mod canvases;
mod fonts;
mod frames;
mod images;
mod maps;
mod polygons;
mod prices;
mod seams;
mod shapes;
mod text;
mod textures;

use crate::rig::{Rig, signature};
use brasa_assets::color::to_565;
use brasa_assets::{Bank, ImportOptions, import};
use brasa_hostcalls::{Input, Picture, host};
use brasa_vm::{Function, Image, Instruction, Opcode, Program};
use std::path::Path;

const FIRST_CANVAS: i64 = 1_000_000;

/// The letters that stand for colours in the tests' pictures.
const LETTERS: [(char, u32); 6] =
    [('.', 0), ('r', 0xff0000), ('g', 0xff00), ('b', 0xff), ('#', 0xffffff), ('y', 0xffff00)];

/// An indexed PNG from rows of letters, in which `.` is transparent.
fn png(art: &str) -> Vec<u8> {
    let rows: Vec<_> = art.split_whitespace().collect();
    let index = |letter| LETTERS.iter().position(|it| it.0 == letter).unwrap() as u8;
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, rows[0].len() as u32, rows.len() as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(LETTERS.map(|it| it.1.to_be_bytes()[1..].to_vec()).concat());
    encoder.set_trns(vec![0]);
    let indices: Vec<_> = rows.concat().chars().map(index).collect();
    encoder.write_header().unwrap().write_image_data(&indices).unwrap();
    bytes
}

fn image(art: &str, options: ImportOptions) -> Bank {
    import(Path::new("a.png"), &options, &|_| Ok(png(art))).unwrap()
}

/// An image of one tile from red, green, blue and alpha.
fn soft_image(width: u32, pixels: &[[u8; 4]]) -> brasa_assets::Image {
    let height = pixels.len() as u32 / width;
    brasa_assets::Image::from_soft_rgba(width, height, pixels.iter().copied()).unwrap()
}

fn channels(color: u16) -> [u16; 3] {
    [color >> 11, color >> 5 & 63, color & 31]
}

impl Rig {
    /// Makes calls written as `name [arguments]; ...`, without the `gfx.`. `$0` is the first canvas.
    #[track_caller]
    fn draw(&mut self, calls: &str) -> &mut Self {
        for call in calls.split(';').map(str::trim) {
            let (name, args) = call.split_once(' ').unwrap_or((call, "[]"));
            let name = if name.contains('.') { name.into() } else { format!("gfx.{name}") };
            let args = args.replace('$', &(FIRST_CANVAS / 10).to_string());
            self.call(&name, args.parse().expect(call));
        }
        self
    }

    /// Replaces the program with functions that call `imports` by position.
    fn load(&mut self, imports: &[&str], functions: &[&[(Opcode, i64)]]) {
        let imports = imports.iter().map(|name| signature(name).import()).collect();
        let mut image = Image { imports, ..Image::default() };
        image.manifest.capabilities.push("gfx".into());
        for body in functions {
            let offset = image.code.len() as u32;
            body.iter()
                .for_each(|&(opcode, a)| Instruction::new(opcode, a).encode(&mut image.code));
            let length = image.code.len() as u32 - offset;
            image.functions.push(Function {
                offset,
                length,
                params: 0,
                locals: 0,
                returns: 0,
                max_stack: 8,
            });
        }
        self.vm.load(Program::load(&image, host().interface(), &[]).unwrap()).unwrap();
    }

    /// Runs the program to the end of a frame.
    fn run(&mut self) -> &mut Self {
        self.vm.run(&mut self.devices, 1 << 20);
        self
    }

    /// Ends the frame and gives its picture.
    fn look(&mut self) -> Picture {
        self.next_frame(Input::default());
        self.devices.picture().clone()
    }

    /// Ends the frame and compares the top left of the screen with rows of letters.
    #[track_caller]
    fn shows(&mut self, art: &str) {
        let (picture, expected) = (self.look(), art.split_whitespace().collect::<Vec<_>>());
        let letter =
            |&color: &u16| LETTERS.iter().find(|it| to_565(it.1) == color).map_or('?', |it| it.0);
        let rows = picture.pixels().chunks(Picture::WIDTH).zip(&expected);
        let found: Vec<String> =
            rows.map(|(row, art)| row[..art.len()].iter().map(letter).collect()).collect();
        assert_eq!(found, expected);
    }
}

/// Every place on the screen, row by row.
fn places() -> impl Iterator<Item = (i64, i64)> {
    (0..180).flat_map(|y| (0..320).map(move |x| (x, y)))
}

/// The places that are not black.
fn lit(picture: &Picture) -> Vec<(i64, i64)> {
    places().zip(picture.pixels()).filter(|(_, color)| **color != 0).map(|(at, _)| at).collect()
}
