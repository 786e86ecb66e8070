//! The grid that routed lines follow, and what already lies on it.

use crate::figure::{End, Figure, Line, Point, Rect, point};
use crate::metrics::CIRCLE_RADIUS;
use crate::{PAGE_HEIGHT, PAGE_WIDTH};

pub(crate) const PITCH: i32 = 10;

pub(crate) fn round_down(value: i32) -> i32 {
    value.div_euclid(PITCH) * PITCH
}

pub(crate) fn round_up(value: i32) -> i32 {
    round_down(value + PITCH - 1)
}

/// Directions are numbered clockwise from the right, so the even ones are horizontal.
pub(crate) type Direction = usize;
pub(crate) const STEPS: [Point; 4] =
    [point(PITCH, 0), point(0, PITCH), point(-PITCH, 0), point(0, -PITCH)];

pub(crate) fn step(from: Point, direction: Direction) -> Point {
    point(from.x + STEPS[direction].x, from.y + STEPS[direction].y)
}

pub(crate) fn direction(from: Point, to: Point) -> Direction {
    match (to.x - from.x, to.y - from.y) {
        (1.., _) => 0,
        (0, 1..) => 1,
        (..0, _) => 2,
        (0, _) => 3,
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Cell {
    pub(crate) is_blocked: bool,
    /// Whether a horizontal line passes here, and a vertical one.
    pub(crate) is_taken: [bool; 2],
    /// Whether a horizontal line here would run close beside something, and a vertical one.
    pub(crate) is_crowded: [bool; 2],
    /// How many lines pass here.
    pub(crate) lines: u8,
}

pub(crate) struct Grid {
    area: Rect,
    columns: i32,
    pub(crate) cells: Vec<Cell>,
}

impl Grid {
    /// A grid over `bounds` and as much of a margin as the page has room for, with all of `figure`
    /// on it.
    pub(crate) fn new(figure: &Figure, bounds: Rect) -> Grid {
        let widened = |low: i32, high: i32, most: i32| {
            let margin: i32 = ((most - high + low) / 2).clamp(0, 7 * PITCH);
            (round_up(low - margin), round_down(high + margin))
        };
        let (left, right) = widened(bounds.left, bounds.right, PAGE_WIDTH);
        let (top, bottom) = widened(bounds.top, bounds.bottom, PAGE_HEIGHT);
        let area = Rect { left, top, right, bottom };
        let columns: i32 = area.width() / PITCH + 1;
        let count: usize = columns as usize * (area.height() / PITCH + 1) as usize;
        let mut grid = Grid { area, columns, cells: vec![Cell::default(); count] };
        for &(_, area) in &figure.boxes {
            grid.block(area.grown(PITCH - 3));
            grid.update(area.grown(PITCH + 3), |cell| cell.is_crowded = [true; 2]);
        }
        figure.labels.iter().for_each(|label| grid.block(label.area.grown(3)));
        figure.lines.iter().for_each(|line| grid.add_line(line));
        grid
    }

    pub(crate) fn index(&self, at: Point) -> Option<usize> {
        let Rect { left, top, right, bottom } = self.area;
        (left <= at.x && at.x <= right && top <= at.y && at.y <= bottom)
            .then(|| ((at.y - top) / PITCH * self.columns + (at.x - left) / PITCH) as usize)
    }

    pub(crate) fn point(&self, index: usize) -> Point {
        let (row, column) = (index as i32 / self.columns, index as i32 % self.columns);
        point(self.area.left + column * PITCH, self.area.top + row * PITCH)
    }

    pub(crate) fn block(&mut self, area: Rect) {
        self.update(area, |cell| cell.is_blocked = true);
    }

    pub(crate) fn add_line(&mut self, line: &Line) {
        for pair in line.points.windows(2) {
            let area: Rect = Rect::between(pair[0], pair[1]);
            let axis: usize = direction(pair[0], pair[1]) % 2;
            self.update(area.grown(PITCH - 3), |cell| cell.is_taken[axis] = true);
            self.update(area.grown(PITCH), |cell| cell.is_crowded[axis] = true);
            self.update(area, |cell| cell.lines = cell.lines.saturating_add(1));
        }
        if let (Some(&end), End::Circle | End::Arrow) = (line.points.last(), line.end) {
            self.block(Rect::between(end, end).grown(2 * CIRCLE_RADIUS + 1));
        }
    }

    fn update(&mut self, area: Rect, change: impl Fn(&mut Cell)) {
        for y in (round_up(area.top)..=area.bottom).step_by(PITCH as usize) {
            for x in (round_up(area.left)..=area.right).step_by(PITCH as usize) {
                if let Some(index) = self.index(point(x, y)) {
                    change(&mut self.cells[index]);
                }
            }
        }
    }
}
