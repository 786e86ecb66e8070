//! Arranges the trees of a page, by annealing a sequence pair.
//!
//! Two orders of the blocks fix their relations: one that comes first in both is left of the
//! other, and one that comes first only in the first order is above it. So no two can overlap.

use std::collections::BTreeMap;

use crate::block::Block;
use crate::figure::{Motion, Point, Rect, point};
use crate::graph::{EdgeId, NodeId};
use crate::grid::{PITCH, round_down, round_up};
use crate::trees::{Form, Trees};
use crate::{PAGE_HEIGHT, PAGE_WIDTH};

/// One way to draw a tree, with its margin starting at the origin.
struct Variant {
    block: Block,
    size: Point,
    /// A small cost for being less plain than the first variant.
    oddness: i32,
}

/// One end of a wire, in each variant of its tree.
struct Terminal {
    tree: usize,
    /// The area, and whether a stub there heads right (1), left (-1) or neither.
    places: Vec<(Rect, i32)>,
}

pub(crate) struct Floor {
    trees: Vec<Vec<Variant>>,
    wires: Vec<[Terminal; 2]>,
}

#[derive(Clone)]
struct Plan {
    orders: [Vec<usize>; 2],
    variants: Vec<usize>,
}

/// What the extent of a page costs, in units of line length.
pub(crate) fn size_cost(width: i32, height: i32) -> i32 {
    let overflow: i32 = (width - PAGE_WIDTH).max((height - PAGE_HEIGHT) * 5 / 7).max(0);
    let slimness: i32 = (height - 2 * width).max(width - 3 * height).max(0);
    3 * width + 2 * height + 12 * overflow + 2 * slimness
}

impl Floor {
    pub(crate) fn new(trees: &Trees<'_>, routed: &[EdgeId]) -> Floor {
        let variants: Vec<Vec<Variant>> =
            trees.forest.roots().map(|root| variants(trees, root)).collect();
        let mut boxes: BTreeMap<NodeId, (usize, Vec<(Rect, i32)>)> = BTreeMap::new();
        let mut stubs: BTreeMap<EdgeId, (usize, Vec<(Rect, i32)>)> = BTreeMap::new();
        for (tree, variants) in variants.iter().enumerate() {
            for Variant { block, .. } in variants {
                for &(node, area) in &block.figure.boxes {
                    boxes.entry(node).or_insert((tree, Vec::new())).1.push((area, 0));
                }
                for stub in &block.stubs {
                    let heading: i32 = (stub.tip.x - stub.origin.x).signum();
                    let place: (Rect, i32) = (Rect::between(stub.tip, stub.tip), heading);
                    stubs.entry(stub.edge).or_insert((tree, Vec::new())).1.push(place);
                }
            }
        }
        let wires = routed.iter().map(|id| {
            let edge = &trees.graph.edges[*id];
            [stubs.get(id).unwrap_or_else(|| &boxes[&edge.from]), &boxes[&edge.to]]
                .map(|(tree, places)| Terminal { tree: *tree, places: places.clone() })
        });
        Floor { wires: wires.collect(), trees: variants }
    }

    /// The best plan that `judge` is shown, in about `tries` tries. It gets all trees as one block
    /// and returns their true cost, which takes far longer to find than the guess that anneals.
    pub(crate) fn search<T>(&self, tries: usize, judge: impl Fn(Block) -> (i32, T)) -> T {
        let mut random = Random(1);
        let try_plan = |plan: Plan| -> (i32, Plan, T) {
            let (mut page, mut oddness): (Block, i32) = (Block::default(), 0);
            for (tree, corner) in self.pack(&plan).1.into_iter().enumerate() {
                let variant: &Variant = &self.trees[tree][plan.variants[tree]];
                page.add(variant.block.clone(), Motion::shift(corner.x, corner.y));
                oddness += variant.oddness;
            }
            let (cost, result) = judge(page);
            (cost + oddness, plan, result)
        };
        let mut best: (i32, Plan, T) = try_plan(self.anneal(&mut random));
        let mut seen: Vec<(i32, Vec<Point>)> = vec![self.pack(&best.1)];
        for round in 1..tries {
            let plan: Option<Plan> = if round < tries / 4 {
                Some(self.anneal(&mut random))
            } else {
                let near = (0..30).map(|_| self.vary(&best.1, &mut random));
                let guessed = near.map(|plan| (self.pack(&plan), plan));
                let new = guessed.filter(|(packing, _)| !seen.contains(packing));
                new.min_by_key(|((guess, _), _)| *guess).map(|(_, plan)| plan)
            };
            let Some(plan) = plan.filter(|plan| !seen.contains(&self.pack(plan))) else { continue };
            seen.push(self.pack(&plan));
            let next: (i32, Plan, T) = try_plan(plan);
            if next.0 < best.0 {
                best = next;
            }
        }
        best.2
    }

    /// The trees in the order of the text, in columns that make an upright page.
    fn columns(&self) -> Plan {
        let sizes = || self.trees.iter().map(|variants| variants[0].size);
        let area: i64 = sizes().map(|size| i64::from(size.x) * i64::from(size.y)).sum();
        let limit: i64 = (area * 2).isqrt();
        let mut columns: Vec<Vec<usize>> = Vec::new();
        let mut height: i64 = limit;
        for (tree, size) in sizes().enumerate() {
            height += i64::from(size.y);
            match columns.last_mut() {
                Some(column) if height <= limit => column.insert(0, tree),
                _ => {
                    columns.push(vec![tree]);
                    height = i64::from(size.y);
                }
            }
        }
        let count: usize = self.trees.len();
        Plan { orders: [(0..count).collect(), columns.concat()], variants: vec![0; count] }
    }

    fn anneal(&self, random: &mut Random) -> Plan {
        let mut plan: Plan = self.columns();
        let mut cost: i32 = self.pack(&plan).0;
        let mut best: (i32, Plan) = (cost, plan.clone());
        // A round takes time in proportion to the number of pairs.
        let pairs: usize = self.trees.len().pow(2).max(1);
        let rounds: usize = (30 * pairs).min(3000).min(3_000_000 / pairs);
        for round in 0..rounds {
            let next: Plan = self.vary(&plan, random);
            let next_cost: i32 = self.pack(&next).0;
            let heat: usize = (rounds - round) * 30 / rounds;
            if next_cost <= cost + random.below(heat * heat + 1) as i32 {
                (plan, cost) = (next, next_cost);
                if cost < best.0 {
                    best = (cost, plan.clone());
                }
            }
        }
        best.1
    }

    fn vary(&self, plan: &Plan, random: &mut Random) -> Plan {
        let mut next: Plan = plan.clone();
        let count: usize = self.trees.len();
        let (a, b): (usize, usize) = (random.below(count), random.below(count));
        let kind: usize = random.below(6);
        if kind < 2 {
            next.variants[a] = random.below(self.trees[a].len());
        }
        for (index, order) in next.orders.iter_mut().enumerate() {
            if kind == 2 {
                order.iter_mut().filter(|t| [a, b].contains(t)).for_each(|t| *t = a + b - *t);
            } else if kind == 1 || kind == 3 || kind == 4 + index {
                order.retain(|&tree| tree != a);
                order.insert(random.below(count), a);
            }
        }
        next
    }

    /// A guess at the cost of the page, and the corner of each tree.
    fn pack(&self, plan: &Plan) -> (i32, Vec<Point>) {
        let mut corners: Vec<Point> = vec![point(0, 0); self.trees.len()];
        let mut ranks: Vec<usize> = vec![0; self.trees.len()];
        plan.orders[1].iter().enumerate().for_each(|(rank, &tree)| ranks[tree] = rank);
        let mut placed: Vec<(usize, Point)> = Vec::with_capacity(ranks.len());
        let (mut extent, mut cost): (Point, i32) = (point(0, 0), 0);
        for (position, &tree) in plan.orders[0].iter().enumerate() {
            let (mut corner, own_rank): (Point, usize) = (point(0, 0), ranks[tree]);
            for &(rank, far) in &placed {
                if rank < own_rank && far.x > corner.x {
                    corner.x = far.x;
                } else if rank > own_rank && far.y > corner.y {
                    corner.y = far.y;
                }
            }
            let variant: &Variant = &self.trees[tree][plan.variants[tree]];
            let far: Point = point(corner.x + variant.size.x, corner.y + variant.size.y);
            extent = point(extent.x.max(far.x), extent.y.max(far.y));
            placed.push((own_rank, far));
            corners[tree] = corner;
            // Other things being equal, keep the order of the text.
            cost += variant.oddness + 2 * position.abs_diff(tree) as i32;
        }
        for wire in &self.wires {
            let place = |end: &Terminal| -> (Rect, i32) {
                let (area, heading) = end.places[plan.variants[end.tree]];
                let Point { x, y } = corners[end.tree];
                (Rect::new(area.left + x, area.top + y, area.width(), area.height()), heading)
            };
            let ((source, heading), (target, _)) = (place(&wire[0]), place(&wire[1]));
            let (across, down) = source.gaps(target);
            let is_behind: bool = across > 0 && heading == (source.left - target.left).signum();
            cost += across + down + 40 * i32::from(down > 0) + 80 * i32::from(is_behind);
        }
        (cost + size_cost(extent.x, extent.y), corners)
    }
}

fn variants(trees: &Trees<'_>, root: NodeId) -> Vec<Variant> {
    let mut variants: Vec<Variant> = Vec::new();
    let mut seen: Vec<Rect> = Vec::new();
    for (has_stubs_opposite, is_two_sided) in
        [(false, false), (true, false), (false, true), (true, true)]
    {
        let block: Block =
            trees.block(root, Form { has_stubs_opposite, is_two_sided, columns: [0; 3] });
        let bounds: Rect = block.bounds();
        if seen.contains(&bounds) {
            continue;
        }
        seen.push(bounds);
        let margin: i32 = PITCH * (1 + block.ends.div_ceil(5).min(3) as i32);
        for is_mirrored in [false, true].into_iter().take(1 + usize::from(block.ends > 0)) {
            let area: Rect = bounds.moved(Motion { is_mirrored, shift: point(0, 0) });
            let shift: Point = point(margin - round_down(area.left), margin - round_down(area.top));
            let far: Point = point(shift.x + area.right, shift.y + area.bottom);
            let size: Point = point(round_up(far.x + margin + 5), round_up(far.y + margin + 5));
            let mut moved: Block = Block::default();
            moved.add(block.clone(), Motion { is_mirrored, shift });
            let oddness: i32 = 150 * i32::from(is_mirrored) + 350 * i32::from(is_two_sided);
            variants.push(Variant { block: moved, size, oddness });
        }
    }
    variants
}

/// A linear congruential generator: a library's may change its sequence, and so every picture.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }
}
