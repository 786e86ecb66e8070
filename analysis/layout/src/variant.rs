//! The ways to draw a tree, among which placement chooses.

use crate::block::Block;
use crate::figure::{Motion, Point, Rect, point};
use crate::graph::NodeId;
use crate::grid::{PITCH, round_down, round_up};
use crate::trees::{Form, Trees};

/// One way to draw a tree, with its margin starting at the origin.
pub(crate) struct Variant {
    pub(crate) block: Block,
    pub(crate) size: Point,
    /// A small cost for being less plain than the first variant.
    pub(crate) oddness: i32,
}

impl Variant {
    fn new(block: Block, is_mirrored: bool, is_two_sided: bool) -> Variant {
        let margin: i32 = PITCH * (1 + block.ends.div_ceil(5).min(3) as i32);
        let area: Rect = block.bounds().moved(Motion { is_mirrored, shift: point(0, 0) });
        let shift: Point = point(margin - round_down(area.left), margin - round_down(area.top));
        let far: Point = point(shift.x + area.right, shift.y + area.bottom);
        let size: Point = point(round_up(far.x + margin + 5), round_up(far.y + margin + 5));
        let mut moved: Block = Block::default();
        moved.add(block, Motion { is_mirrored, shift });
        let oddness: i32 = 150 * i32::from(is_mirrored) + 350 * i32::from(is_two_sided);
        Variant { block: moved, size, oddness }
    }
}

/// The size of the first variant.
pub(crate) fn plain_size(trees: &Trees<'_>, root: NodeId) -> Point {
    Variant::new(trees.block(root, Form::default()), false, false).size
}

pub(crate) fn variants(trees: &Trees<'_>, root: NodeId) -> Vec<Variant> {
    let mut variants: Vec<Variant> = Vec::new();
    let mut seen: Vec<Rect> = Vec::new();
    for (has_stubs_opposite, is_two_sided) in
        [(false, false), (true, false), (false, true), (true, true)]
    {
        let block: Block =
            trees.block(root, Form { has_stubs_opposite, is_two_sided, columns: [0; 3] });
        if !seen.contains(&block.bounds()) {
            seen.push(block.bounds());
            let mirrored =
                (block.ends > 0).then(|| Variant::new(block.clone(), true, is_two_sided));
            variants.extend([Variant::new(block, false, is_two_sided)].into_iter().chain(mirrored));
        }
    }
    variants
}
