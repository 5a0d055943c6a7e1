//! Documents and their edits, with no window. Each property is tried on the same seeded cases.

mod manifests;
mod maps;
mod pictures;
mod projects;
mod sounds;
mod texts;
mod tools;
mod tunes;

use brasa_studio::document::easel::{Easel, Ink, Medium, Tool};
use brasa_studio::document::grid::{Grid, Point, Turn};
use proptest::prelude::*;

fn config() -> ProptestConfig {
    let cases = std::env::var("BRASA_CASES").map_or(200, |it| it.parse().unwrap());
    ProptestConfig::with_cases(cases)
}

const PLAIN: Medium = Medium { blank: 0, is_clear: &|value| value == 0, turn: |value, _| value };

/// A press, some moves and a release, and then perhaps a turn of the selection.
#[derive(Clone, Debug)]
struct Stroke {
    tool: Tool,
    points: Vec<Point>,
    width: i32,
    mirror: [bool; 2],
    turn: Option<Turn>,
}

impl Stroke {
    fn of(tool: Tool, points: &[Point]) -> Self {
        Self { tool, points: points.to_vec(), width: 1, mirror: [false; 2], turn: None }
    }

    fn apply(&self, easel: &mut Easel, grid: &mut Grid, value: u32, medium: &Medium) {
        let ink = Ink { mirror: self.mirror, ..Ink::of(Grid::filled([self.width; 2], value)) };
        easel.press(grid, self.tool, ink, self.points[0], medium);
        self.points.iter().for_each(|&point| easel.drag(grid, point, medium));
        easel.release(grid, medium);
        if let (Some(turn), Some(selection)) = (self.turn, &mut easel.selection) {
            selection.turn(grid, turn, medium);
        }
    }
}

fn stroke() -> impl Strategy<Value = Stroke> {
    use Tool::*;
    let tool = prop::sample::select(vec![
        Pencil, Eraser, Fill, Line, Rectangle, Ellipse, Picker, Select, Move,
    ]);
    let turn =
        prop::option::of(prop::sample::select(vec![Turn::Across, Turn::Down, Turn::Clockwise]));
    let points = prop::collection::vec([-3..12, -3..12], 1..4);
    (tool, points, 1..4, any::<[bool; 2]>(), turn).prop_map(
        |(tool, points, width, mirror, turn)| Stroke { tool, points, width, mirror, turn },
    )
}
