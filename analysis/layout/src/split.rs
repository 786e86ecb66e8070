//! Breaks trees into pieces that a page can hold, by estimated size.

use std::collections::{BTreeMap, BTreeSet};

use crate::forest::{Forest, Role};
use crate::graph::{Edge, EdgeId, Graph, Node, NodeId, Shape, Stroke};
use crate::metrics::{box_size, height_of_lines, text_width, widest};
use crate::trees::INDENT;
use crate::{PAGE_HEIGHT, PAGE_WIDTH};

/// The room for a row or a branch that ends in a page reference.
const REFERENCE_HEIGHT: i32 = 26;
/// A row that is wider than this can have its names folded.
const WIDEST_ROW: i32 = 600;

#[derive(Clone, Copy, Default)]
struct Size {
    width: i32,
    height: i32,
}

impl Size {
    fn with_branch(self, branch: Size) -> Size {
        let width: i32 = self.width.max(INDENT + branch.width);
        Size { width, height: self.height + branch.height }
    }
}

pub(crate) struct Pieces {
    /// It has gained the junctions at which long trunks go on.
    pub(crate) graph: Graph,
    /// The edges at which trees are broken.
    pub(crate) breaks: BTreeSet<EdgeId>,
    /// Each node's parent in its piece.
    parents: Vec<Option<NodeId>>,
    sizes: Vec<Size>,
}

/// A generous guess: a tree can use both its sides, and lines take less room than references.
pub(crate) fn may_fit_one_page(graph: &Graph) -> bool {
    let pieces: Pieces = Pieces::new(graph, &vec![200; graph.nodes.len()]);
    let roots = (0..pieces.parents.len()).filter(|&node| pieces.parents[node].is_none());
    let area = |it: Size| i64::from(it.width) * i64::from(it.height);
    let area: i64 = roots.map(|root| area(pieces.sizes[root])).sum();
    pieces.breaks.is_empty() && area <= i64::from(PAGE_WIDTH * PAGE_HEIGHT) * 5 / 4
}

impl Pieces {
    /// What hangs below each node may take that node's one of `percents` of a page.
    pub(crate) fn new(graph: &Graph, percents: &[i32]) -> Pieces {
        let forest: Forest = Forest::new(graph);
        let children = |node: NodeId| -> Vec<EdgeId> {
            let is_child =
                |id: &EdgeId| forest.roles[*id] == Role::Child && graph.edges[*id].from == node;
            forest.incident[node].iter().copied().filter(is_child).collect()
        };
        let mut order: Vec<NodeId> = forest.roots().collect();
        let mut next: usize = 0;
        while let Some(&node) = order.get(next) {
            order.extend(children(node).into_iter().map(|id| graph.edges[id].to));
            next += 1;
        }
        let mut pieces = Pieces {
            graph: graph.clone(),
            breaks: BTreeSet::new(),
            parents: forest.parents.clone(),
            sizes: (0..graph.nodes.len()).map(|node| own_size(graph, &forest, node)).collect(),
        };
        for &node in order.iter().rev() {
            let width: i32 = WIDEST_ROW + (PAGE_WIDTH - WIDEST_ROW - 60) * percents[node] / 100;
            let height: i32 = (PAGE_HEIGHT - 3 * REFERENCE_HEIGHT) * percents[node] / 100;
            pieces.hang(node, &children(node), Size { width, height });
        }
        pieces
    }

    /// The piece of each node. They are numbered in the order of their roots.
    pub(crate) fn numbers(&self) -> Vec<usize> {
        let mut children: Vec<Vec<NodeId>> = vec![Vec::new(); self.parents.len()];
        for (node, parent) in self.parents.iter().enumerate() {
            parent.iter().for_each(|&parent| children[parent].push(node));
        }
        let mut numbers: Vec<usize> = vec![0; self.parents.len()];
        let roots = (0..self.parents.len()).filter(|&node| self.parents[node].is_none());
        for (number, root) in roots.enumerate() {
            let mut pending: Vec<NodeId> = vec![root];
            while let Some(node) = pending.pop() {
                numbers[node] = number;
                pending.extend(&children[node]);
            }
        }
        numbers
    }

    /// A large child that does not fit becomes a piece. When a trunk is full, it goes on as one.
    fn hang(&mut self, node: NodeId, children: &[EdgeId], limit: Size) {
        let mut holders: BTreeMap<Stroke, NodeId> = BTreeMap::new();
        for &id in children {
            let Edge { to, stroke, ref above, .. } = self.graph.edges[id];
            let holder: &mut NodeId = holders.entry(stroke).or_insert(node);
            let mut branch = Size {
                width: INDENT + self.sizes[to].width.max(widest(above).min(WIDEST_ROW)),
                height: self.sizes[to].height + height_of_lines(above.len()),
            };
            let grown: Size = self.sizes[*holder].with_branch(branch);
            let is_large: bool = grown.height > limit.height && branch.height > limit.height / 4;
            let is_broken: bool = above.is_empty() && (is_large || grown.width > limit.width);
            if is_broken {
                self.breaks.insert(id);
                branch = Size { width: WIDEST_ROW / 2, height: REFERENCE_HEIGHT };
            }
            if self.sizes[*holder].height + branch.height > limit.height {
                *holder = self.continuation(*holder, stroke);
            }
            self.graph.edges[id].from = *holder;
            self.parents[to] = (!is_broken).then_some(*holder);
            self.sizes[*holder] = self.sizes[*holder].with_branch(branch);
        }
    }

    /// A junction at which the branches of `node` go on elsewhere.
    fn continuation(&mut self, node: NodeId, stroke: Stroke) -> NodeId {
        // A marked fork within one with the same mark says what the flat list did.
        let owner: &Node = &self.graph.nodes[node];
        let mark: &str = if owner.shape == Shape::Junction { &owner.lines[0] } else { "" };
        let junction: NodeId = self.graph.add(Node::junction(mark, owner));
        self.parents.push(None);
        self.sizes.push(Size { width: 0, height: 2 * REFERENCE_HEIGHT });
        self.sizes[node].height += REFERENCE_HEIGHT;
        self.breaks.insert(self.graph.edges.len());
        self.graph.edges.push(Edge::branch(node, junction, stroke));
        junction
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
    Size {
        width: (width + label + leaf_width).min(WIDEST_ROW),
        height: height.max(rows) + arrivals + branches + 8,
    }
}
