//! The points of lines, rectangles, ellipses and floods.

use crate::document::grid::{Area, Grid, Point, minus};

/// One point for each step along the longer side, from `from` to `to`.
pub fn line(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let reach = minus(to, from).map(i64::from);
    let steps = reach[0].abs().max(reach[1].abs());
    let along = move |axis: usize, step: i64| {
        from[axis] + (2 * reach[axis] * step + steps).div_euclid(2 * steps.max(1)) as i32
    };
    (0..=steps).map(move |step| [along(0, step), along(1, step)])
}

/// Whether a point is in the ellipse that fills `area`.
pub fn is_in_ellipse(area: Area, point: Point) -> bool {
    // Half a pixel off each diameter rounds the corners of the smallest ones.
    let share = |axis: usize| {
        let from_middle = 2 * (point[axis] - area.corner[axis]) + 1 - area.size[axis];
        (f64::from(from_middle) / (f64::from(area.size[axis]) - 0.4)).powi(2)
    };
    let is_thin = area.size[0].min(area.size[1]) <= 2;
    area.contains(point) && (is_thin || share(0) + share(1) <= 1.0)
}

/// Whether a point of a shape has a side that is not against another.
pub fn is_on_edge(is_inside: impl Fn(Point) -> bool, point: Point) -> bool {
    !neighbours(point).into_iter().all(is_inside)
}

/// The points in `bounds` that are joined to `start` by sides, and have its value.
pub fn flood(grid: &Grid, start: Point, bounds: Area) -> Vec<Point> {
    let (wanted, width) = (grid.get(start), bounds.size[0] as usize);
    let mut is_seen = vec![false; width * bounds.size[1] as usize];
    let mut admits = |point: &Point| {
        let [x, y] = minus(*point, bounds.corner).map(|it| it as usize);
        bounds.contains(*point)
            && !std::mem::replace(&mut is_seen[y * width + x], true)
            && grid.get(*point) == wanted
    };
    let (mut found, mut next) = (Vec::from_iter(Some(start).filter(&mut admits)), 0);
    while let Some(&point) = found.get(next) {
        found.extend(neighbours(point).into_iter().filter(&mut admits));
        next += 1;
    }
    found
}

fn neighbours([x, y]: Point) -> [Point; 4] {
    [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]]
}
