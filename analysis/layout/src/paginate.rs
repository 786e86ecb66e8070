//! Shares the boxes of a large diagram among pages, by estimated size.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::forest::{Forest, Role};
use crate::graph::{Edge, EdgeId, Graph, Node, NodeId, Shape, Stroke};
use crate::metrics::{box_size, height_of_lines, text_width, widest};
use crate::trees::INDENT;
use crate::{PAGE_HEIGHT, PAGE_WIDTH};

const PAGE_AREA: i64 = PAGE_WIDTH as i64 * PAGE_HEIGHT as i64;
/// The room for a row or a branch that ends in a page reference.
const REFERENCE_HEIGHT: i32 = 26;

/// How many pieces are considered for the next place on a page, with lines to it and without.
const LOOKAHEAD: usize = 300;

#[derive(Clone, Copy, Default)]
struct Size {
    width: i32,
    height: i32,
}

impl Size {
    fn area(self) -> i64 {
        // Little fits beside a tree that takes most of the width.
        let is_wide: bool = self.width > PAGE_WIDTH * 2 / 3;
        let width: i32 = if is_wide { self.width.max(PAGE_WIDTH) } else { self.width + 30 };
        i64::from(width) * i64::from(self.height + 30)
    }
}

/// The page of each node, from 0, and the edges at which trees that are too tall break.
/// The graph gains junctions at which such trees continue.
pub(crate) fn paginate(graph: &mut Graph) -> (Vec<usize>, BTreeSet<EdgeId>) {
    let forest: Forest = Forest::new(graph);
    let whole: Vec<(NodeId, Size)> = Splitter::run(graph, &forest, i32::MAX).pieces;
    // One page that is a little too full reads better than two, and a tree can use both its sides.
    if whole.iter().map(|(_, size)| size.area()).sum::<i64>() <= PAGE_AREA * 5 / 4
        && whole.iter().all(|(_, size)| size.height <= PAGE_HEIGHT * 3 / 2)
    {
        return (vec![0; graph.nodes.len()], BTreeSet::new());
    }
    let Splitter { mut pieces, parents, breaks, .. } =
        Splitter::run(graph, &forest, PAGE_HEIGHT - 100);
    pieces.sort_by_key(|&(root, _)| root);
    let mut children: Vec<Vec<NodeId>> = vec![Vec::new(); parents.len()];
    for (node, parent) in parents.iter().enumerate() {
        parent.iter().for_each(|&parent| children[parent].push(node));
    }
    let mut piece_of: Vec<usize> = vec![0; parents.len()];
    for (piece, &(root, _)) in pieces.iter().enumerate() {
        let mut pending: Vec<NodeId> = vec![root];
        while let Some(node) = pending.pop() {
            piece_of[node] = piece;
            pending.extend(&children[node]);
        }
    }
    let mut neighbours: Vec<Vec<usize>> = vec![Vec::new(); pieces.len()];
    for edge in &graph.edges {
        neighbours[piece_of[edge.from]].push(piece_of[edge.to]);
        neighbours[piece_of[edge.to]].push(piece_of[edge.from]);
    }
    let areas: Vec<i64> = pieces.iter().map(|(_, size)| size.area()).collect();
    let pages: Vec<usize> = fill_pages(&areas, &neighbours);
    (piece_of.into_iter().map(|piece| pages[piece]).collect(), breaks)
}

/// Starts each page with the first piece left, then adds those with most lines to the page.
fn fill_pages(areas: &[i64], neighbours: &[Vec<usize>]) -> Vec<usize> {
    let mut pages: Vec<usize> = vec![0; areas.len()];
    let mut left: BTreeSet<usize> = (0..areas.len()).collect();
    let mut area_left: i64 = areas.iter().sum();
    let mut page: usize = 0;
    while !left.is_empty() {
        // An even share, so that the last page is not nearly empty.
        let share: i64 = area_left / (area_left / (PAGE_AREA * 9 / 10) + 1);
        let mut ties: BTreeMap<usize, usize> = BTreeMap::new();
        let (mut used, mut next): (i64, Option<usize>) = (0, left.first().copied());
        while let Some(piece) = next {
            left.remove(&piece);
            pages[piece] = page;
            used += areas[piece];
            neighbours[piece].iter().for_each(|&other| *ties.entry(other).or_default() += 1);
            ties.retain(|other, _| left.contains(other));
            let tied = ties.iter().map(|(&other, &count)| (Reverse(count), other));
            let candidates = tied.take(LOOKAHEAD);
            next = (candidates.chain(left.iter().take(LOOKAHEAD).map(|&it| (Reverse(0), it))))
                .filter(|&(_, other)| used < share && used + areas[other] <= PAGE_AREA)
                .min()
                .map(|(_, other)| other);
        }
        area_left -= used;
        page += 1;
    }
    pages
}

struct Splitter<'a> {
    graph: &'a mut Graph,
    /// Each node's parent in its piece.
    parents: Vec<Option<NodeId>>,
    sizes: Vec<Size>,
    /// The root and the size of each.
    pieces: Vec<(NodeId, Size)>,
    breaks: BTreeSet<EdgeId>,
}

impl<'a> Splitter<'a> {
    /// Breaks the trees into pieces no taller than `limit`.
    fn run(graph: &'a mut Graph, forest: &Forest, limit: i32) -> Splitter<'a> {
        let children: Vec<Vec<EdgeId>> = (0..graph.nodes.len())
            .map(|node| {
                let is_child =
                    |id: &EdgeId| forest.roles[*id] == Role::Child && graph.edges[*id].from == node;
                forest.incident[node].iter().copied().filter(is_child).collect()
            })
            .collect();
        let mut order: Vec<NodeId> = forest.roots().collect();
        let mut next: usize = 0;
        while let Some(&node) = order.get(next) {
            order.extend(children[node].iter().map(|&id| graph.edges[id].to));
            next += 1;
        }
        let sizes: Vec<Size> = (0..graph.nodes.len()).map(|n| own_size(graph, forest, n)).collect();
        let parents: Vec<Option<NodeId>> = forest.parents.clone();
        let mut splitter =
            Splitter { graph, parents, sizes, pieces: Vec::new(), breaks: BTreeSet::new() };
        for &node in order.iter().rev() {
            splitter.hang(node, &children[node], limit);
        }
        splitter.pieces.extend(forest.roots().map(|root| (root, splitter.sizes[root])));
        splitter
    }

    /// Adds to the size of `node` the children that fit, and makes pieces of the others.
    fn hang(&mut self, node: NodeId, children: &[EdgeId], limit: i32) {
        let mut overflow: Vec<(Vec<EdgeId>, Size)> = Vec::new();
        for &id in children {
            let edge: &Edge = &self.graph.edges[id];
            let child: Size = self.sizes[edge.to];
            let grown = |size: Size| Size {
                width: size.width.max(2 * INDENT + child.width.max(widest(&edge.above))),
                height: size.height + child.height + height_of_lines(edge.above.len()),
            };
            let fits = |size: Size| grown(size).height <= limit;
            let stroke_of = |ids: &[EdgeId]| -> Stroke { self.graph.edges[ids[0]].stroke };
            if fits(self.sizes[node]) {
                self.sizes[node] = grown(self.sizes[node]);
            } else if let Some((ids, size)) = overflow.last_mut()
                && stroke_of(ids) == edge.stroke
                && fits(*size)
            {
                ids.push(id);
                *size = grown(*size);
            } else {
                overflow.push((vec![id], grown(Size::default())));
            }
        }
        for (ids, size) in overflow {
            self.sizes[node].height += REFERENCE_HEIGHT;
            let broken: EdgeId = self.continuation(node, &ids);
            let root: NodeId = self.graph.edges[broken].to;
            self.breaks.insert(broken);
            self.parents[root] = None;
            self.pieces.push((root, size));
        }
    }

    /// The one edge through which the branches `ids` of `node` go on elsewhere.
    fn continuation(&mut self, node: NodeId, ids: &[EdgeId]) -> EdgeId {
        let first: Edge = self.graph.edges[ids[0]].clone();
        if ids.len() == 1 && first.above.is_empty() {
            return ids[0];
        }
        // ONEOF within ONEOF says what the flat list did, and so does AND within AND.
        let owner: &Node = &self.graph.nodes[node];
        let mark: &str = if owner.shape == Shape::Junction { &owner.lines[0] } else { "" };
        let junction: NodeId = self.graph.add(Node::junction(mark, owner));
        self.parents.push(None);
        for &id in ids {
            self.graph.edges[id].from = junction;
            self.parents[self.graph.edges[id].to] = Some(junction);
        }
        self.graph.edges.push(Edge::branch(node, junction, first.stroke));
        self.graph.edges.len() - 1
    }
}

/// A box with its rows, supposing that its routed lines all become page references.
fn own_size(graph: &Graph, forest: &Forest, node: NodeId) -> Size {
    let (width, height) = box_size(&graph.nodes[node]);
    let (mut rows, mut branches, mut label, mut leaf_width) = (0, 0, 0, 0);
    let mut is_target: bool = false;
    for &id in &forest.incident[node] {
        let edge: &Edge = &graph.edges[id];
        let far: (i32, i32) = match forest.roles[id] {
            Role::Child => continue,
            Role::Row { leaf } => box_size(&graph.nodes[leaf]),
            Role::Routed if edge.from != node => {
                is_target = true;
                continue;
            }
            Role::Routed if edge.is_branch => {
                branches += REFERENCE_HEIGHT;
                continue;
            }
            Role::Routed => (text_width(&graph.nodes[edge.to].name) + 30, REFERENCE_HEIGHT),
        };
        rows += far.1 + 4 + height_of_lines(edge.below.len());
        label = label.max(widest(edge.above.iter().chain(&edge.below)) + 20);
        leaf_width = leaf_width.max(far.0);
    }
    let arrivals: i32 = if is_target { REFERENCE_HEIGHT } else { 0 };
    Size { width: width + label + leaf_width, height: height.max(rows) + arrivals + branches + 8 }
}
