//! A part of a grid that can be moved, turned and pasted over.

use super::Medium;
use crate::document::grid::{Area, Grid, Point, Turn, plus};

/// While its piece floats, what it passes over is not lost.
pub struct Selection {
    pub area: Area,
    floating: Option<Floating>,
}

struct Floating {
    under: Grid,
    piece: Grid,
    /// The two together. If the grid is anything else, it was changed by other means.
    shown: Grid,
}

impl Selection {
    pub fn new(area: Area) -> Self {
        Self { area, floating: None }
    }

    /// Floats `piece` over `grid`.
    pub fn paste(grid: &mut Grid, piece: Grid, corner: Point, medium: &Medium) -> Self {
        let mut selection = Self::new(Area { corner, size: piece.size() });
        selection.lay(grid, grid.clone(), piece, medium);
        selection
    }

    pub fn copy(&self, grid: &Grid, medium: &Medium) -> Grid {
        let floating = self.floating.as_ref().filter(|it| it.shown == *grid);
        floating.map_or_else(|| grid.part(self.area, medium.blank), |it| it.piece.clone())
    }

    pub fn delete(mut self, grid: &mut Grid, medium: &Medium) {
        *grid = self.lift(grid, medium).0;
    }

    pub fn move_by(&mut self, grid: &mut Grid, by: Point, medium: &Medium) {
        let (under, piece) = self.lift(grid, medium);
        self.area.corner = plus(self.area.corner, by);
        self.lay(grid, under, piece, medium);
    }

    /// About its middle.
    pub fn turn(&mut self, grid: &mut Grid, turn: Turn, medium: &Medium) {
        let (under, piece) = self.lift(grid, medium);
        let piece = medium.turned(&piece, turn);
        let shift = [0, 1].map(|axis| (self.area.size[axis] - piece.size()[axis]) / 2);
        self.area = Area { corner: plus(self.area.corner, shift), size: piece.size() };
        self.lay(grid, under, piece, medium);
    }

    /// The grid without the piece, and the piece.
    fn lift(&mut self, grid: &Grid, medium: &Medium) -> (Grid, Grid) {
        if let Some(floating) = self.floating.take().filter(|it| it.shown == *grid) {
            return (floating.under, floating.piece);
        }
        let mut under = grid.clone();
        self.area.points().for_each(|point| under.set(point, medium.blank));
        (under, grid.part(self.area, medium.blank))
    }

    fn lay(&mut self, grid: &mut Grid, under: Grid, piece: Grid, medium: &Medium) {
        *grid = under.clone();
        for (point, value) in self.area.points().zip(piece.values()) {
            if !(medium.is_clear)(value) {
                grid.set(point, value);
            }
        }
        self.floating = Some(Floating { under, piece, shown: grid.clone() });
    }
}
