use brasa_studio::document::easel::{Easel, Ink, Selection, Tool};
use brasa_studio::document::grid::{Area, Grid, Turn};
use brasa_studio::document::map::turn_cell;

use crate::{PLAIN, Stroke};

fn grid(art: &str) -> Grid {
    let rows = Vec::from_iter(art.split(' ').map(str::as_bytes));
    let value =
        |[x, y]: [i32; 2]| char::from(rows[y as usize][x as usize]).to_digit(10).unwrap_or(0);
    Grid::from_fn([rows[0].len() as i32, rows.len() as i32], value)
}

fn after(art: &str, strokes: &[Stroke]) -> Grid {
    let (mut grid, mut easel) = (grid(art), Easel::default());
    strokes.iter().for_each(|stroke| stroke.apply(&mut easel, &mut grid, 1, &PLAIN));
    grid
}

#[test]
fn each_tool_draws_its_shape() {
    let blank = "..... ..... ..... ..... .....";
    let drawn = |tool, points: &[_]| after(blank, &[Stroke::of(tool, points)]);
    assert_eq!(
        drawn(Tool::Pencil, &[[0, 0], [4, 0], [2, 2]]),
        grid("11111 ...1. ..1.. ..... .....")
    );
    assert_eq!(drawn(Tool::Line, &[[0, 0], [0, 4], [4, 4]]), grid("1.... .1... ..1.. ...1. ....1"));
    assert_eq!(drawn(Tool::Rectangle, &[[3, 3], [1, -1]]), grid(".1.1. .1.1. .1.1. .111. ....."));
    assert_eq!(drawn(Tool::Ellipse, &[[0, 0], [4, 4]]), grid(".111. 1...1 1...1 1...1 .111."));
    assert_eq!(
        after("..2. .2.. 2...", &[Stroke::of(Tool::Fill, &[[0, 0]])]),
        grid("112. 12.. 2...")
    );
    assert_eq!(after("222", &[Stroke::of(Tool::Eraser, &[[1, 0]])]), grid("2.2"));
}

#[test]
fn mirrors_and_fills_keep_to_the_tile_that_they_begin_in() {
    let (mut pixels, mut easel) = (grid("...... ......"), Easel::default());
    let ink = |value, left| Ink {
        tile: Some(Area { corner: [left, 0], size: [3, 2] }),
        mirror: [left > 0, false],
        ..Ink::of(Grid::filled([1, 1], value))
    };
    easel.press(&mut pixels, Tool::Pencil, ink(1, 3), [3, 1], &PLAIN);
    easel.press(&mut pixels, Tool::Fill, ink(2, 0), [0, 0], &PLAIN);
    assert_eq!(pixels, grid("222... 2221.1"));
}

#[test]
fn a_stamp_is_laid_in_whole_steps_and_its_gaps_leave_what_is_there() {
    let (mut cells, mut easel) = (grid("99999 99999"), Easel::default());
    easel.press(
        &mut cells,
        Tool::Pencil,
        Ink { is_stamp: true, ..Ink::of(grid("12 3.")) },
        [0, 0],
        &PLAIN,
    );
    easel.drag(&mut cells, [3, 0], &PLAIN);
    assert_eq!(cells, grid("12129 39399"));
}

#[test]
fn a_selection_loses_nothing_that_it_passes_over_or_carries_off_the_edge() {
    let select = Stroke::of(Tool::Select, &[[0, 0], [1, 0]]);
    let moves =
        [[0, 3], [3, 9], [9, 2]].map(|[from, to]| Stroke::of(Tool::Move, &[[from, 0], [to, 0]]));
    assert_eq!(after("12..5", &[&[select][..], &moves].concat()), grid("..125"));
}

#[test]
fn a_selection_turns_about_its_middle() {
    let mut pixels = grid("... 123 ...");
    let mut selection = Selection::new(Area { corner: [0, 1], size: [3, 1] });
    selection.turn(&mut pixels, Turn::Clockwise, &PLAIN);
    assert_eq!(pixels, grid(".1. .2. .3."));
    selection.turn(&mut pixels, Turn::Down, &PLAIN);
    assert_eq!(pixels, grid(".3. .2. .1."));
}

#[test]
fn a_cell_turns_as_its_picture_would() {
    // Tiled's order: about the diagonal, then across, then down.
    let picture = |cell: u32| {
        let diagonal = if cell & 1 << 29 == 0 { grid("12 34") } else { grid("13 24") };
        let flips =
            [(31, Turn::Across), (30, Turn::Down)].into_iter().filter(|it| cell >> it.0 & 1 == 1);
        flips.fold(diagonal, |picture, (_, turn)| picture.turned(turn))
    };
    for cell in (0..8).map(|flags| flags << 29 | 5) {
        for turn in [Turn::Across, Turn::Down, Turn::Clockwise] {
            assert_eq!(picture(turn_cell(cell, turn)), picture(cell).turned(turn));
            assert_eq!(turn_cell(0, turn), 0);
        }
    }
}

#[test]
fn a_stroke_ends_if_the_grid_is_changed_under_it() {
    let (mut pixels, mut easel) = (grid("..."), Easel::default());
    easel.press(&mut pixels, Tool::Line, Ink::of(grid("1")), [0, 0], &PLAIN);
    pixels = grid("55 55");
    easel.drag(&mut pixels, [1, 0], &PLAIN);
    assert_eq!(pixels, grid("55 55"));
}
