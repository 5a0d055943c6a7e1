//! The icons, in dots as large as the font's.

use brasa_player::emblem::Sprite;
use egui::{Color32, Painter, Pos2, Rect, Vec2, vec2};

use super::theme::{DOT, rgb};

/// Rows of `#` for ink and `.` for none, with a space between them.
#[derive(Clone, Copy)]
pub struct Icon(&'static str);

#[rustfmt::skip]
impl Icon {
    pub const CODE: Self = Self("..##.##.. .#.....#. .#.....#. .#.....#. #.......# .#.....#. .#.....#. .#.....#. ..##.##..");
    pub const SPRITES: Self = Self("..#####.. .#######. ##..#..## ##..#..## ######### ######### ######### ##.###.## #...#...#");
    pub const MAPS: Self = Self("####.#### ####.#..# ####.#..# ####.#### ......... ####.#### #..#.#### #..#.#### ####.####");
    pub const SOUNDS: Self = Self("...#....#. ..##..#..# ####...#.# ####...#.# ####...#.# ..##..#..# ...#....#.");
    pub const MUSIC: Self = Self("...###### ...###### ...#....# ...#....# ...#....# .###..### ####.#### ####.#### .##...##.");
    pub const PROJECT: Self = Self("########. #......## #.#####.# #.#####.# #.#####.# #.......# #.......# #.#.#.#.# #########");
    pub const PENCIL: Self = Self("......##. .....#### ....#.### ...###.#. ..#####.. .#####... #.###.... #..#..... ###......");
    pub const ERASER: Self = Self(".....#.... ....###... ...#####.. ..#######. .#.######. #...####.. #....##... .#...#.... ..########");
    pub const FILL: Self = Self("...#...... ..#.#..... ..#..#.... .#....#... #......#.. #########. .######.## ..####..## ...##...##");
    pub const LINE: Self = Self("........# .......#. ......#.. .....#... ....#.... ...#..... ..#...... .#....... #........");
    pub const RECTANGLE: Self = Self("######### #.......# #.......# #.......# #.......# #.......# #########");
    pub const ELLIPSE: Self = Self("..#####.. .#.....#. #.......# #.......# #.......# .#.....#. ..#####..");
    pub const PICKER: Self = Self("......##. ...#.#### ....##### ...#.###. ..#...#.. .#...#.#. .#..#.... #.##..... ##.......");
    pub const SELECT: Self = Self("##.###.## #.......# ......... #.......# #.......# #.......# ......... #.......# ##.###.##");
    pub const MOVE: Self = Self(".....#..... ....###.... .....#..... .....#..... .#...#...#. ########### .#...#...#. .....#..... .....#..... ....###.... .....#.....");
    pub const SOLID: Self = Self("######### ######..# #####...# ####....# ###.....# ##......# #########");
    pub const MIRROR_ACROSS: Self = Self("....#.... ##..#..## ###...### ###.#.### ###.#.### ###...### ##..#..## ....#....");
    pub const MIRROR_DOWN: Self = Self(".######. .######. ..####.. ........ ##.##.## ........ ..####.. .######. .######.");
    pub const FLIP_ACROSS: Self = Self("...#.#... ...#.#... ..##.##.. ..##.##.. .###.#.#. .###.#.#. ####.#..# ####.####");
    pub const FLIP_DOWN: Self = Self("##...... ####.... ######.. ######## ........ ######## #...##.. #.##.... ##......");
    pub const TURN: Self = Self("..####..# .#....#.# #......## #....#### #........ #........ #.......# .#.....#. ..#####..");
    pub const GRID: Self = Self("..#...#.. ..#...#.. ######### ..#...#.. ..#...#.. ..#...#.. ######### ..#...#.. ..#...#..");
    pub const ONION: Self = Self("#.#.#.... ......... #..###### ...###### #..###### ...###### ...###### ...######");
    pub const FIT: Self = Self("###...### #.......# #.......# ...###... ...###... ...###... #.......# #.......# ###...###");
    pub const PLUS: Self = Self("...#... ...#... ...#... ####### ...#... ...#... ...#...");
    pub const MINUS: Self = Self("#######");
    pub const CROSS: Self = Self("#.....# .#...#. ..#.#.. ...#... ..#.#.. .#...#. #.....#");
    pub const TICK: Self = Self(".......# ......## #....##. ##..##.. .####... ..##....");
    pub const UP: Self = Self("...#... ..###.. .#####. #######");
    pub const DOWN: Self = Self("####### .#####. ..###.. ...#...");
    pub const EYE: Self = Self("..#####.. .#.....#. #..###..# #..###..# #..###..# .#.....#. ..#####..");
    pub const SHUT: Self = Self("#.......# .#.....#. ..#####.. .#..#..#.");
    pub const PLAY: Self = Self("#...... ###.... #####.. ####### #####.. ###.... #......");
    pub const PAUSE: Self = Self("###.### ###.### ###.### ###.### ###.### ###.### ###.###");
    pub const STOP: Self = Self("####### ####### ####### ####### ####### ####### #######");
    pub const RESTART: Self = Self("#.....#...# #....##..## #...###.### #..######## #...###.### #....##..## #.....#...#");
    pub const BACK: Self = Self("...#.## ..##.## .###.## ####.## .###.## ..##.## ...#.##");
    pub const FORWARD: Self = Self("##.#... ##.##.. ##.###. ##.#### ##.###. ##.##.. ##.#...");
    pub const UNDO: Self = Self("..#...... .##...... #######.. .##....#. ..#.....# ........# .......#. ..#####..");
    pub const REDO: Self = Self("......#.. ......##. ..####### .#....##. #.....#.. #........ .#....... ..#####..");
    pub const SAVE: Self = Self("########. #.#..#.## #.#..#..# #.####..# #.......# #.#####.# #.#####.# #.#####.# #########");
    pub const FIND: Self = Self("..###.... .#...#... #.....#.. #.....#.. #.....#.. .#...#... ..###.#.. .......#. ........#");
    pub const POINT: Self = Self("..###.. .#####. ###.### ##...## ###.### .#####. ..###.. ...#...");
    pub const ARROW: Self = Self("#...... ##..... ###.... ####... #####.. ######. ####### ###.... #......");
    pub const COPY: Self = Self("######... #....#... #..###### #..#....# #..#....# ####....# ...#....# ...######");
    pub const RECORD: Self = Self("..###.. .#####. ####### ####### ####### .#####. ..###..");
    pub const LOOP: Self = Self("......#.. .#######. #.....#.. #.......# ..#.....# .#######. ..#......");
}

impl Icon {
    pub fn paint(self, painter: &Painter, middle: Pos2, colour: Color32) {
        let (rows, columns) = (self.0.split(' ').count(), self.0.find(' ').unwrap_or(self.0.len()));
        let corner = (middle - vec2(columns as f32, rows as f32) * DOT / 2.0).round();
        for (y, row) in self.0.split(' ').enumerate() {
            row.match_indices('#').for_each(|(x, _)| dot(painter, corner, [x, y], DOT, colour));
        }
    }
}

pub fn paint_emblem(painter: &Painter, emblem: Sprite, corner: Pos2, size: f32) {
    emblem.pixels().for_each(|(x, y, colour)| dot(painter, corner, [x, y], size, rgb(colour)));
}

fn dot(painter: &Painter, corner: Pos2, [x, y]: [usize; 2], size: f32, colour: Color32) {
    let place = corner + vec2(x as f32, y as f32) * size;
    painter.rect_filled(Rect::from_min_size(place, Vec2::splat(size)), 0, colour);
}
