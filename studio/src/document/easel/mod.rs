//! The drawing tools. They work alike on a picture's pixels and on a map's cells.

mod selection;
mod shapes;

pub use selection::Selection;

use super::grid::{Area, Grid, Point, Turn, minus, plus};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Pencil,
    Eraser,
    Fill,
    Line,
    Rectangle,
    Ellipse,
    Picker,
    Select,
    Move,
}

impl Tool {
    pub fn uses_ink(self) -> bool {
        !matches!(self, Self::Eraser | Self::Picker | Self::Select | Self::Move)
    }
}

/// What the values of a grid mean.
pub struct Medium<'a> {
    /// What erasing leaves.
    pub blank: u32,
    /// Whether what is under a value shows through it.
    pub is_clear: &'a dyn Fn(u32) -> bool,
    /// A value as it is when it has been flipped or turned.
    pub turn: fn(u32, Turn) -> u32,
}

impl Medium<'_> {
    pub fn turned(&self, grid: &Grid, turn: Turn) -> Grid {
        grid.turned(turn).mapped(|value| (self.turn)(value, turn))
    }
}

/// What a stroke draws with.
#[derive(Clone)]
pub struct Ink {
    /// A colour, a square of it, or a stamp of several tiles.
    pub pattern: Grid,
    /// Whether the pencil puts it down in whole steps of its size, so that copies do not overlap.
    pub is_stamp: bool,
    /// Whether rectangles and ellipses are filled.
    pub is_solid: bool,
    /// Whether each point is mirrored across, and down.
    pub mirror: [bool; 2],
    /// The tile that a fill stays in and that mirrors are in the middle of; else the whole grid.
    pub tile: Option<Area>,
}

impl Ink {
    pub fn of(pattern: Grid) -> Self {
        Self { pattern, is_stamp: false, is_solid: false, mirror: [false; 2], tile: None }
    }
}

struct Stroke {
    tool: Tool,
    ink: Ink,
    before: Grid,
    /// If the grid is anything else, it was undone or read again, and the stroke is over.
    after: Grid,
    start: Point,
    last: Point,
}

/// A selection, and the stroke that is being made.
#[derive(Default)]
pub struct Easel {
    pub selection: Option<Selection>,
    stroke: Option<Stroke>,
}

impl Easel {
    pub fn is_drawing(&self) -> bool {
        self.stroke.is_some()
    }

    /// The area that the picker is being dragged over.
    pub fn picking(&self) -> Option<Area> {
        let stroke = self.stroke.as_ref().filter(|it| it.tool == Tool::Picker)?;
        Some(Area::between(stroke.start, stroke.last))
    }

    pub fn press(
        &mut self,
        grid: &mut Grid,
        mut tool: Tool,
        mut ink: Ink,
        at: Point,
        medium: &Medium,
    ) {
        let is_on_selection = self.selection.as_ref().is_some_and(|it| it.area.contains(at));
        match tool {
            Tool::Eraser => ink.pattern = ink.pattern.mapped(|_| medium.blank),
            Tool::Select if is_on_selection => tool = Tool::Move,
            Tool::Select => self.selection = None,
            Tool::Move if self.selection.is_none() => {
                self.selection = Some(Selection::new(ink.tile.unwrap_or(grid.area())));
            }
            _ => {}
        }
        let stroke =
            Stroke { tool, ink, before: grid.clone(), after: grid.clone(), start: at, last: at };
        let stroke = self.stroke.insert(stroke);
        stroke.draw(grid, at, self.selection.as_ref().map(|it| it.area), medium);
        stroke.after = grid.clone();
    }

    pub fn drag(&mut self, grid: &mut Grid, to: Point, medium: &Medium) {
        self.stroke.take_if(|stroke| stroke.after != *grid);
        let Some(stroke) = self.stroke.as_mut().filter(|it| it.last != to) else { return };
        match (stroke.tool, &mut self.selection) {
            (Tool::Move, Some(selection)) => {
                selection.move_by(grid, minus(to, stroke.last), medium)
            }
            (Tool::Select, selection) => {
                *selection =
                    Area::between(stroke.start, to).within(grid.area()).map(Selection::new);
            }
            (Tool::Fill, _) => {}
            (_, selection) => stroke.draw(grid, to, selection.as_ref().map(|it| it.area), medium),
        }
        (stroke.last, stroke.after) = (to, grid.clone());
    }

    /// Ends the stroke. If it was the picker's, gives what that took.
    pub fn release(&mut self, grid: &Grid, medium: &Medium) -> Option<Grid> {
        let picked = self.picking().and_then(|area| area.within(grid.area()));
        self.stroke = None;
        picked.map(|area| grid.part(area, medium.blank))
    }
}

impl Stroke {
    fn draw(&self, grid: &mut Grid, to: Point, selected: Option<Area>, medium: &Medium) {
        let Some(bounds) = selected.unwrap_or(grid.area()).within(grid.area()) else { return };
        if matches!(self.tool, Tool::Line | Tool::Rectangle | Tool::Ellipse) {
            *grid = self.before.clone();
        }
        let mut pen = Pen { grid, stroke: self, bounds, medium };
        let area = Area::between(self.start, to);
        match self.tool {
            Tool::Pencil | Tool::Eraser => shapes::line(self.last, to).for_each(|it| pen.dab(it)),
            Tool::Line => shapes::line(self.start, to).for_each(|point| pen.dab(point)),
            Tool::Rectangle => pen.shape(area, |point| area.contains(point)),
            Tool::Ellipse => pen.shape(area, |point| shapes::is_in_ellipse(area, point)),
            Tool::Fill => {
                let limit = selected.or(self.ink.tile).and_then(|it| it.within(bounds));
                let points = shapes::flood(&self.before, to, limit.unwrap_or(bounds));
                points.into_iter().for_each(|point| pen.put(point));
            }
            Tool::Picker | Tool::Select | Tool::Move => {}
        }
    }
}

struct Pen<'a> {
    grid: &'a mut Grid,
    stroke: &'a Stroke,
    bounds: Area,
    medium: &'a Medium<'a>,
}

impl Pen<'_> {
    fn shape(&mut self, area: Area, is_inside: impl Fn(Point) -> bool) {
        let is_solid = self.stroke.ink.is_solid;
        let is_drawn =
            |&it: &Point| is_inside(it) && (is_solid || shapes::is_on_edge(&is_inside, it));
        let visible = area.within(self.grid.area()).unwrap_or_default();
        visible.points().filter(is_drawn).for_each(|point| self.put(point));
    }

    /// The whole pattern, at a point.
    fn dab(&mut self, at: Point) {
        let (Stroke { ink, start, .. }, size) = (self.stroke, self.stroke.ink.pattern.size());
        let back = [0, 1].map(|axis| match ink.is_stamp {
            true => (at[axis] - start[axis]).rem_euclid(size[axis]),
            false => (size[axis] - 1) / 2,
        });
        Area { corner: minus(at, back), size }.points().for_each(|point| self.put(point));
    }

    /// One value of the pattern, which repeats from where the stroke began.
    fn put(&mut self, at: Point) {
        let Stroke { ink, start, tool, .. } = self.stroke;
        let size = ink.pattern.size();
        let within = [0, 1].map(|axis| (at[axis] - start[axis]).rem_euclid(size[axis]));
        let value = ink.pattern.get(within).unwrap_or(self.medium.blank);
        let is_gap = ink.is_stamp && size != [1, 1] && (self.medium.is_clear)(value);
        if is_gap && *tool != Tool::Eraser {
            return;
        }
        let frame = ink.tile.unwrap_or(self.grid.area());
        let far = minus(plus(frame.corner, frame.end()), plus(at, [1, 1]));
        for x in [at[0], far[0]].into_iter().take(1 + usize::from(ink.mirror[0])) {
            for y in [at[1], far[1]].into_iter().take(1 + usize::from(ink.mirror[1])) {
                if self.bounds.contains([x, y]) {
                    self.grid.set([x, y], value);
                }
            }
        }
    }
}
