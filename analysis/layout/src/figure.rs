//! Boxes, lines and labels with positions. The y axis points down.

use crate::graph::{NodeId, Stroke, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

pub const fn point(x: i32, y: i32) -> Point {
    Point { x, y }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rect {
    pub fn new(left: i32, top: i32, width: i32, height: i32) -> Rect {
        Rect { left, top, right: left + width, bottom: top + height }
    }

    pub fn between(a: Point, b: Point) -> Rect {
        Rect::new(a.x.min(b.x), a.y.min(b.y), (a.x - b.x).abs(), (a.y - b.y).abs())
    }

    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top
    }

    pub fn grown(self, by: i32) -> Rect {
        Rect::new(self.left - by, self.top - by, self.width() + 2 * by, self.height() + 2 * by)
    }

    pub fn union(self, other: Rect) -> Rect {
        Rect {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    /// The horizontal and the vertical gap to `other`.
    pub fn gaps(self, other: Rect) -> (i32, i32) {
        (
            (other.left - self.right).max(self.left - other.right).max(0),
            (other.top - self.bottom).max(self.top - other.bottom).max(0),
        )
    }

    pub fn moved(self, motion: Motion) -> Rect {
        let corner = |x: i32, y: i32| motion.apply(point(x, y));
        Rect::between(corner(self.left, self.top), corner(self.right, self.bottom))
    }
}

/// A reflection in the y axis, or none, followed by a shift.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub is_mirrored: bool,
    pub shift: Point,
}

impl Motion {
    pub fn shift(x: i32, y: i32) -> Motion {
        Motion { is_mirrored: false, shift: point(x, y) }
    }

    pub fn mirror(x: i32, y: i32) -> Motion {
        Motion { is_mirrored: true, shift: point(x, y) }
    }

    pub fn apply(self, at: Point) -> Point {
        point(self.shift.x + if self.is_mirrored { -at.x } else { at.x }, self.shift.y + at.y)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Plain,
    Circle,
    /// Points down.
    Arrow,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub points: Vec<Point>,
    pub stroke: Stroke,
    pub end: End,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub text: Text,
    pub area: Rect,
    pub is_right_aligned: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub boxes: Vec<(NodeId, Rect)>,
    pub lines: Vec<Line>,
    pub labels: Vec<Label>,
}

impl Figure {
    pub fn add(&mut self, other: Figure, motion: Motion) {
        self.boxes.extend(other.boxes.into_iter().map(|(node, area)| (node, area.moved(motion))));
        for mut line in other.lines {
            line.points.iter_mut().for_each(|at| *at = motion.apply(*at));
            self.lines.push(line);
        }
        self.labels.extend(other.labels.into_iter().map(|label| Label {
            area: label.area.moved(motion),
            is_right_aligned: label.is_right_aligned != motion.is_mirrored,
            text: label.text,
        }));
    }

    pub fn bounds(&self) -> Rect {
        let boxes = self.boxes.iter().map(|&(_, area)| area);
        let labels = self.labels.iter().map(|label| label.area);
        let corners = self.lines.iter().flat_map(|line| &line.points);
        let areas = boxes.chain(labels).chain(corners.map(|&at| Rect::between(at, at)));
        areas.reduce(Rect::union).unwrap_or_default()
    }
}
