//! A part of a page whose routed lines are yet to be found.

use crate::figure::{End, Figure, Label, Line, Motion, Point, Rect};
use crate::graph::{Edge, EdgeId, Stroke, Text};
use crate::metrics::{LINE_HEIGHT, height_of_lines, text_width};

/// Between neighbouring boxes, and between a box and a label.
pub(crate) const GAP: i32 = 7;

/// The fixed beginning of a routed line. Its tip is on the grid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stub {
    pub(crate) edge: EdgeId,
    pub(crate) origin: Point,
    pub(crate) tip: Point,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    pub(crate) figure: Figure,
    pub(crate) stubs: Vec<Stub>,
    /// How many ends of routed lines are here. With any, the block must stay on the grid.
    pub(crate) ends: usize,
}

impl Block {
    pub(crate) fn add(&mut self, other: Block, motion: Motion) {
        self.figure.add(other.figure, motion);
        self.ends += other.ends;
        self.stubs.extend(other.stubs.into_iter().map(|stub| Stub {
            origin: motion.apply(stub.origin),
            tip: motion.apply(stub.tip),
            ..stub
        }));
    }

    pub(crate) fn bounds(&self) -> Rect {
        let stubs = self.stubs.iter().map(|stub| Rect::between(stub.origin, stub.tip));
        stubs.fold(self.figure.bounds(), Rect::union)
    }

    pub(crate) fn line(&mut self, from: Point, to: Point, stroke: Stroke, end: End) {
        self.figure.lines.push(Line { points: vec![from, to], stroke, end });
    }

    pub(crate) fn labels(&mut self, texts: &[Text], left: i32, top: i32) {
        for (index, text) in texts.iter().enumerate() {
            let top: i32 = top + height_of_lines(index);
            let area: Rect = Rect::new(left, top, text_width(&text.text), LINE_HEIGHT);
            self.figure.labels.push(Label { text: text.clone(), area, is_right_aligned: false });
        }
    }

    pub(crate) fn row_labels(&mut self, edge: &Edge, y: i32) {
        self.labels(&edge.above, GAP, y - 2 - height_of_lines(edge.above.len()));
        self.labels(&edge.below, GAP, y + 2);
    }
}
