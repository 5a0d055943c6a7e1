//! A rectangle of numbers: a picture's pixels, or a layer's cells.

use std::sync::Arc;

/// Across, then down.
pub type Point = [i32; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub corner: Point,
    pub size: Point,
}

impl Area {
    /// From one point to another, with both.
    pub fn between(one: Point, other: Point) -> Self {
        let corner = [0, 1].map(|axis| one[axis].min(other[axis]));
        Self { corner, size: [0, 1].map(|axis| (one[axis] - other[axis]).abs() + 1) }
    }

    /// The point after its last.
    pub fn end(self) -> Point {
        plus(self.corner, self.size)
    }

    pub fn contains(self, point: Point) -> bool {
        (0..2).all(|axis| (self.corner[axis]..self.end()[axis]).contains(&point[axis]))
    }

    /// The part that is inside `other`, if any.
    pub fn within(self, other: Self) -> Option<Self> {
        let corner = [0, 1].map(|axis| self.corner[axis].max(other.corner[axis]));
        let size = [0, 1].map(|axis| self.end()[axis].min(other.end()[axis]) - corner[axis]);
        (size[0] > 0 && size[1] > 0).then_some(Self { corner, size })
    }

    /// With so much more on each side.
    pub fn widened(self, by: Point) -> Self {
        Self { corner: minus(self.corner, by), size: plus(self.size, plus(by, by)) }
    }

    /// Row by row.
    pub fn points(self) -> impl Iterator<Item = Point> {
        let (corner, end) = (self.corner, self.end());
        (corner[1]..end[1]).flat_map(move |y| (corner[0]..end[0]).map(move |x| [x, y]))
    }
}

pub fn plus(point: Point, by: Point) -> Point {
    [point[0] + by[0], point[1] + by[1]]
}

pub fn minus(point: Point, by: Point) -> Point {
    [point[0] - by[0], point[1] - by[1]]
}

/// A flip or a quarter turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Across,
    Down,
    Clockwise,
}

/// A copy shares its rows until they change, which is what keeps undoing cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    width: i32,
    rows: Vec<Arc<Vec<u32>>>,
}

impl Grid {
    pub fn filled([width, height]: Point, value: u32) -> Self {
        let row = Arc::new(vec![value; width as usize]);
        Self { width, rows: vec![row; height as usize] }
    }

    pub fn from_fn([width, height]: Point, mut value: impl FnMut(Point) -> u32) -> Self {
        let row = |y| Arc::new((0..width).map(|x| value([x, y])).collect());
        Self { width, rows: (0..height).map(row).collect() }
    }

    pub fn size(&self) -> Point {
        [self.width, self.rows.len() as i32]
    }

    pub fn area(&self) -> Area {
        Area { corner: [0, 0], size: self.size() }
    }

    pub fn row(&self, y: i32) -> Option<&[u32]> {
        self.rows.get(y as usize).map(|row| &row[..])
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u32]> {
        self.rows.iter().map(|row| &row[..])
    }

    /// Row by row.
    pub fn values(&self) -> impl Iterator<Item = u32> {
        self.rows().flatten().copied()
    }

    pub fn get(&self, [x, y]: Point) -> Option<u32> {
        self.row(y)?.get(x as usize).copied()
    }

    /// Outside the grid it does nothing.
    pub fn set(&mut self, point: Point, value: u32) {
        if self.get(point).is_some_and(|old| old != value) {
            Arc::make_mut(&mut self.rows[point[1] as usize])[point[0] as usize] = value;
        }
    }

    /// A copy of `area`, with `blank` wherever that is outside the grid.
    pub fn part(&self, area: Area, blank: u32) -> Self {
        Self::from_fn(area.size, |point| self.get(plus(area.corner, point)).unwrap_or(blank))
    }

    /// The smallest area outside which it is like `other`, which has the same size.
    pub fn difference(&self, other: &Self) -> Option<Area> {
        let rows =
            self.rows.iter().zip(&other.rows).zip(0..).filter(|((own, other), _)| own != other);
        let points = rows.flat_map(|((own, other), y)| {
            own.iter()
                .zip(other.iter())
                .zip(0..)
                .filter(|((a, b), _)| a != b)
                .map(move |(_, x)| [x, y])
        });
        let (first, last) = points.map(|it| (it, it)).reduce(|(first, last), (it, _)| {
            ([first[0].min(it[0]), first[1]], [last[0].max(it[0]), it[1]])
        })?;
        Some(Area::between(first, last))
    }

    /// The memory of the rows that it does not share with `other`.
    pub fn bytes_beyond(&self, other: Option<&Self>) -> usize {
        let is_shared = |(y, row): &(usize, _)| {
            other.and_then(|it| it.rows.get(*y)).is_some_and(|it| Arc::ptr_eq(it, row))
        };
        self.rows
            .iter()
            .cloned()
            .enumerate()
            .filter(|it| !is_shared(it))
            .map(|(_, row)| size_of_val(&row[..]))
            .sum()
    }

    pub fn mapped(&self, mut change: impl FnMut(u32) -> u32) -> Self {
        Self::from_fn(self.size(), |[x, y]| change(self.rows[y as usize][x as usize]))
    }

    pub fn turned(&self, turn: Turn) -> Self {
        let [width, height] = self.size();
        let size = if turn == Turn::Clockwise { [height, width] } else { self.size() };
        Self::from_fn(size, |[x, y]| {
            let [x, y] = match turn {
                Turn::Across => [width - 1 - x, y],
                Turn::Down => [x, height - 1 - y],
                Turn::Clockwise => [y, height - 1 - x],
            };
            self.rows[y as usize][x as usize]
        })
    }
}
