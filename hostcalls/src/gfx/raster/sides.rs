//! What a straight line covers of each row.

use super::spans::Spans;
use crate::gfx::area::Area;
use crate::gfx::shape::{NEAR, Point, Span};
use std::ops::Range;

/// A line's columns are stepped in fixed point, rounded up. Over the rows of any surface the error
/// stays below the least fraction that a [`NEAR`] line can have, so the result is exact.
const FRACTION: u32 = 36;
const ONE: i64 = 1 << FRACTION;

/// A line of whole pixels that includes both its ends.
pub(super) struct Side {
    /// The upper end first.
    ends: [Point; 2],
    /// The rows that it has in the area that it was made for.
    pub rows: Range<i64>,
    columns: Range<i64>,
    /// Its span in the first of `rows`, and what each row adds. `None` if an end is too far away.
    stepping: Option<([i64; 2], i64)>,
}

impl Side {
    pub fn new(from: Point, to: Point, area: Area) -> Self {
        let ends @ [[x, top], [end_x, bottom]] =
            if from[1] <= to[1] { [from, to] } else { [to, from] };
        let rows = top.max(area.top.into())..(bottom + 1).min(area.bottom.into());
        let columns = x.min(end_x)..x.max(end_x) + 1;
        let near = ends.as_flattened().iter().all(|it| it.abs() <= NEAR) && !rows.is_empty();
        let stepping = near.then(|| {
            let (across, down, row) = ((end_x - x).abs(), bottom - top, rows.start - top);
            let ([start, end], slope) = if down == 0 {
                ([0, (across + 1) * ONE], 0)
            } else if across <= down {
                let start = quotient(2 * across * row + down, 2 * down);
                ([start, start + ONE], quotient(across, down))
            } else {
                let start = quotient((2 * row - 1) * across + 2 * down - 1, 2 * down);
                let slope = quotient(across, down);
                ([start, start + slope], slope)
            };
            if end_x >= x {
                ([x * ONE + start, x * ONE + end], slope)
            } else {
                // Mirrored, `x + 1 - floor(steps)` is the floor of this less the steps.
                let mirror = (x + 2) * ONE - 1;
                ([mirror - end, mirror - start], -slope)
            }
        });
        Self { ends, rows, columns, stepping }
    }

    /// Gives its span in each row from `y` on, unless an end is too far away.
    #[inline(always)]
    pub fn stepped(&self, y: i64) -> Option<impl FnMut() -> Span + use<>> {
        let ([start, end], slope) = self.stepping?;
        let Range { start: low, end: high } = self.columns;
        let mut moved = slope * (y - self.rows.start - 1);
        Some(
            #[inline(always)]
            move || {
                moved += slope;
                ((start + moved) >> FRACTION).max(low)..((end + moved) >> FRACTION).min(high)
            },
        )
    }

    /// The same for any line, by carrying the remainder of a division from row to row.
    ///
    /// A line takes the nearest pixel at each step along its longer axis, starting from its top.
    #[inline(always)]
    pub fn exact(&self, y: i64) -> impl FnMut() -> Span + use<> {
        let [[x, top], [end_x, bottom]] = self.ends;
        let (across, down) = ((end_x - x).abs(), bottom - top);
        let steep = across <= down;
        let (mut steps, mut rest, each, each_rest) = if down == 0 {
            (0, 0, across + 1, 0)
        } else {
            let (across_wide, row, divisor) = (i128::from(across), i128::from(y - top), 2 * down);
            let lead = if steep { down } else { divisor - 1 - across };
            let dividend = 2 * row * across_wide + i128::from(lead);
            let steps = dividend.div_euclid(divisor.into());
            let rest = dividend - steps * i128::from(divisor);
            (steps as i64, rest as i64, across / down, across % down * 2)
        };
        let carries_from = (2 * down - each_rest).max(1);
        #[inline(always)]
        move || {
            let (first, carries) = (steps, rest >= carries_from);
            rest = if carries { rest - carries_from } else { rest + each_rest };
            steps += each + i64::from(carries);
            let (start, end) =
                if steep { (first, first + 1) } else { (first.max(0), steps.min(across + 1)) };
            if end_x >= x { x + start..x + end } else { x - end + 1..x - start + 1 }
        }
    }

    /// What it covers of one of its `rows`.
    pub fn span(&self, y: i64) -> Span {
        self.stepped(y).map_or_else(|| self.exact(y)(), |mut span| span())
    }

    #[inline(always)]
    pub fn trace_into(&self, spans: &mut impl Spans) {
        let rows = self.rows.clone();
        match (self.stepping, self.stepped(rows.start)) {
            (Some(([mut x, end], slope)), _) if end - x == ONE => {
                for y in rows {
                    spans.pixel(y, x >> FRACTION);
                    x += slope;
                }
            }
            (_, Some(mut span)) => rows.for_each(|y| spans.span(y, span())),
            _ if rows.is_empty() => {}
            _ => {
                let mut span = self.exact(rows.start);
                if self.columns.end - self.columns.start <= self.ends[1][1] - self.ends[0][1] {
                    rows.for_each(|y| spans.pixel(y, span().start));
                } else {
                    rows.for_each(|y| spans.span(y, span()));
                }
            }
        }
    }
}

/// In fixed point, rounded up.
#[inline]
fn quotient(dividend: i64, divisor: i64) -> i64 {
    if dividend.abs() < 1 << 26 {
        return (dividend * ONE + divisor - 1).div_euclid(divisor);
    }
    let (whole, rest) = (dividend.div_euclid(divisor), dividend.rem_euclid(divisor));
    whole * ONE + (rest * ONE + divisor - 1) / divisor
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gfx::area::FAR;
    use crate::gfx::canvas::MAX_SIDE;
    use proptest::prelude::*;

    fn exact_span([[x, top], [end_x, bottom]]: [Point; 2], y: i64) -> Span {
        let [across, down, row] = [(end_x - x).abs(), bottom - top, y - top].map(i128::from);
        let steps = if down == 0 {
            0..across + 1
        } else if across <= down {
            let step = (2 * across * row + down) / (2 * down);
            step..step + 1
        } else {
            let first_step = |row: i128| ((2 * row - 1) * across + 2 * down - 1) / (2 * down);
            first_step(row).max(0)..first_step(row + 1).min(across + 1)
        };
        let (start, end) = (steps.start as i64, steps.end as i64);
        if end_x >= x { x + start..x + end } else { x - end + 1..x - start + 1 }
    }

    const LARGEST: Area = Area::of_size([MAX_SIDE; 2]);

    fn point() -> impl Strategy<Value = Point> {
        let near = || prop_oneof![-9..9_i64, -500..5000_i64, -NEAR..=NEAR, Just(NEAR), Just(-NEAR)];
        let any =
            || prop_oneof![8 => near(), 1 => -FAR..=FAR, 1 => prop_oneof![Just(FAR), Just(-FAR)]];
        [any(), any()]
    }

    fn visible_side() -> impl Strategy<Value = [Point; 2]> {
        [point(), point()]
            .prop_filter("it has rows", |&[from, to]| !Side::new(from, to, LARGEST).rows.is_empty())
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(2000))]

        #[test]
        fn stepping_is_exact([from, to] in visible_side()) {
            let side = Side::new(from, to, LARGEST);
            let (mut stepped, mut exact) = (side.stepped(side.rows.start), side.exact(side.rows.start));
            for y in side.rows.clone() {
                let expected = exact_span(side.ends, y);
                prop_assert_eq!(&exact(), &expected);
                prop_assert!(stepped.as_mut().is_none_or(|span| span() == expected));
            }
        }
    }
}
