//! A quick and sure way to put rectangles on a page: in stacks, side by side on shelves.

use std::cmp::Reverse;

use crate::figure::{Point, point};
use crate::grid::PITCH;
use crate::{PAGE_HEIGHT, PAGE_WIDTH};

/// A page, and the margin that the outermost trees bring along and leave empty.
pub(crate) const ROOM: Point = point(PAGE_WIDTH + 2 * PITCH, PAGE_HEIGHT + 2 * PITCH);

#[derive(Default)]
pub(crate) struct Shelf {
    width: i32,
    height: i32,
    pub(crate) stacks: Vec<Stack>,
}

pub(crate) struct Stack {
    size: Point,
    /// Indexes of rectangles, from the top.
    pub(crate) members: Vec<usize>,
}

/// From the top. The tallest rectangle comes first, and each goes to the first place with room.
pub(crate) fn shelves(sizes: &[Point]) -> Vec<Shelf> {
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.sort_by_key(|&index| (Reverse(sizes[index].y), Reverse(sizes[index].x)));
    let mut shelves: Vec<Shelf> = Vec::new();
    for index in order {
        if !shelves.iter_mut().any(|shelf| shelf.add(index, sizes[index])) {
            let Point { x: width, y: height } = sizes[index];
            let stacks = vec![Stack { size: sizes[index], members: vec![index] }];
            shelves.push(Shelf { width, height, stacks });
        }
    }
    shelves
}

pub(crate) fn fit(sizes: &[Point]) -> bool {
    sizes.iter().all(|size| size.x <= ROOM.x)
        && shelves(sizes).iter().map(|shelf| shelf.height).sum::<i32>() <= ROOM.y
}

impl Shelf {
    fn add(&mut self, index: usize, size: Point) -> bool {
        let spare: i32 = ROOM.x - self.width;
        let has_room =
            |it: &&mut Stack| it.size.y + size.y <= self.height && size.x - it.size.x <= spare;
        if let Some(stack) = self.stacks.iter_mut().find(has_room) {
            self.width += (size.x - stack.size.x).max(0);
            stack.size = point(stack.size.x.max(size.x), stack.size.y + size.y);
            stack.members.push(index);
        } else if size.x <= spare {
            self.width += size.x;
            self.stacks.push(Stack { size, members: vec![index] });
        } else {
            return false;
        }
        true
    }
}
