//! Arranges the trees of a page, by annealing a sequence pair.
//!
//! Two orders of the blocks fix their relations: one that comes first in both is left of the
//! other, and one that comes first only in the first order is above it. So no two can overlap.

use std::collections::BTreeMap;

use crate::block::Block;
use crate::figure::{Motion, Point, Rect, point};
use crate::graph::{EdgeId, NodeId};
use crate::route::Routed;
use crate::shelves::{ROOM, Shelf, shelves};
use crate::trees::Trees;
use crate::variant::{Variant, variants};

/// How many plans of a page are routed, unless routing takes more than so many steps.
const MOST_TRIES: usize = 12;
const MOST_STEPS: usize = 100_000;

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

#[derive(PartialEq)]
struct Packing {
    /// At the cost of the page.
    guess: i32,
    fits: bool,
    /// Of each tree.
    corners: Vec<Point>,
}

/// What the extent of a page costs, in units of line length.
pub(crate) fn size_cost(width: i32, height: i32) -> i32 {
    let overflow: i32 = (width - ROOM.x).max(0) + (height - ROOM.y).max(0);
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

    /// The best plan that fits and that `judge` is shown. It gets all trees as one block, and the
    /// cost to beat. The true cost takes far longer to find than the guess that anneals.
    pub(crate) fn search(&self, judge: impl Fn(Block, i32) -> Routed) -> Option<Routed> {
        let mut random = Random(1);
        let mut best: Option<(Plan, Routed)> = None;
        let mut seen: Vec<Packing> = Vec::new();
        let mut steps: usize = 0;
        for round in 0..MOST_TRIES.min(1 + 6 * self.wires.len()) {
            let plan: Option<Plan> = match &best {
                None => Some(self.anneal(&mut random)?),
                Some(_) if steps > MOST_STEPS => break,
                Some(_) if round % 4 == 1 => self.anneal(&mut random),
                Some((plan, _)) => {
                    let near = (0..30).map(|_| self.vary(plan, &mut random));
                    let packed = near.map(|plan| (self.pack(&plan), plan));
                    let new = packed.filter(|(it, _)| it.fits && !seen.contains(it));
                    new.min_by_key(|(packing, _)| packing.guess).map(|(_, plan)| plan)
                }
            };
            let Some(plan) = plan.filter(|plan| !seen.contains(&self.pack(plan))) else { continue };
            seen.push(self.pack(&plan));
            let bound: i32 = best.as_ref().map_or(i32::MAX, |(_, best)| best.cost);
            let mut routed: Routed = judge(self.block(&plan), bound);
            routed.cost += self.chosen(&plan).map(|variant| variant.oddness).sum::<i32>();
            steps += routed.steps;
            if routed.cost < bound {
                best = Some((plan, routed));
            }
        }
        best.map(|(_, routed)| routed)
    }

    /// Within the page if the trees fit on shelves, and else as near to that as they come.
    pub(crate) fn without_routes(&self) -> Block {
        self.block(&self.anneal(&mut Random(1)).unwrap_or_else(|| self.shelves()))
    }

    fn chosen(&self, plan: &Plan) -> impl Iterator<Item = &Variant> {
        self.trees.iter().zip(&plan.variants).map(|(variants, &chosen)| &variants[chosen])
    }

    fn block(&self, plan: &Plan) -> Block {
        let mut page: Block = Block::default();
        for (variant, corner) in self.chosen(plan).zip(self.pack(plan).corners) {
            page.add(variant.block.clone(), Motion::shift(corner.x, corner.y));
        }
        page
    }

    fn shelves(&self) -> Plan {
        let shelves: Vec<Shelf> =
            shelves(&self.trees.iter().map(|it| it[0].size).collect::<Vec<Point>>());
        let down = shelves.iter().flat_map(|it| &it.stacks).flat_map(|it| &it.members);
        let up =
            shelves.iter().rev().flat_map(|it| &it.stacks).flat_map(|it| it.members.iter().rev());
        Plan {
            orders: [down.copied().collect(), up.copied().collect()],
            variants: vec![0; self.trees.len()],
        }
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

    /// The best plan that fits, of those that it comes by.
    fn anneal(&self, random: &mut Random) -> Option<Plan> {
        let starts = [self.columns(), self.shelves()].map(|plan| (self.pack(&plan), plan));
        let fitting = starts.iter().filter(|(packing, _)| packing.fits);
        let mut best: Option<(i32, Plan)> =
            fitting.map(|(it, plan)| (it.guess, plan.clone())).min_by_key(|it| it.0);
        let (Packing { guess: mut cost, .. }, mut plan) =
            starts.into_iter().min_by_key(|it| it.0.guess)?;
        // A round takes time in proportion to the number of pairs.
        let pairs: usize = self.trees.len().pow(2).max(1);
        let rounds: usize = (30 * pairs).min(2000).min(500_000 / pairs);
        for round in 0..rounds {
            let next: Plan = self.vary(&plan, random);
            let Packing { guess, fits, .. } = self.pack(&next);
            if fits && best.as_ref().is_none_or(|best| guess < best.0) {
                best = Some((guess, next.clone()));
            }
            let heat: usize = (rounds - round) * 30 / rounds;
            if guess <= cost + random.below(heat * heat + 1) as i32 {
                (plan, cost) = (next, guess);
            }
        }
        best.map(|(_, plan)| plan)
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

    fn pack(&self, plan: &Plan) -> Packing {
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
        let fits: bool = extent.x <= ROOM.x && extent.y <= ROOM.y;
        Packing { guess: cost + size_cost(extent.x, extent.y), fits, corners }
    }
}

/// A linear congruential generator: a library's may change its sequence, and so every picture.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }
}
