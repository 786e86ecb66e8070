//! Draws one tree: labelled lines in rows beside a box, branches on trunks below it.

use std::collections::BTreeMap;

use crate::PAGE_WIDTH;
use crate::block::{Block, GAP, Stub};
use crate::figure::{End, Motion, Point, Rect, point};
use crate::forest::{Forest, Role};
use crate::graph::{Edge, EdgeId, Graph, Node, NodeId, Shape, Stroke, Text};
use crate::grid::{PITCH, round_down, round_up};
use crate::metrics::{CIRCLE_RADIUS, LINE_HEIGHT, box_size, height_of_lines, widest};

/// From a trunk to the boxes on it, and to the next trunk.
pub(crate) const INDENT: i32 = 20;
/// Between the lines of two rows.
const ROW: i32 = 20;
/// How much wider than its widest row a trunk may always be, to have its boxes in columns.
pub(crate) const COLUMN_SLACK: i32 = 40;
/// From a fork to the corner of its `1` or `&`.
const MARK: Point = Point { x: 5, y: 3 };

/// The ways to draw one tree, among which placement chooses.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Form {
    /// The root's routed rows leave on the side away from its leaves.
    pub(crate) has_stubs_opposite: bool,
    /// Boxes hang on both sides of the first trunk that forks.
    pub(crate) is_two_sided: bool,
    /// The least widths of the root, of the lines to its leaves, and of those.
    pub(crate) columns: [i32; 3],
}

/// The lines at one box, by how they are drawn.
#[derive(Default)]
struct Parts {
    leaves: Vec<(NodeId, Vec<EdgeId>)>,
    /// The branches of each stroke, fewest first.
    trunks: Vec<Vec<EdgeId>>,
    stubs: Vec<EdgeId>,
    /// How many routed lines start or end here, and how many end.
    ends: usize,
    arrivals: usize,
}

/// How far down the rows beside a box have come.
struct Rows {
    next_line: i32,
    last_line: i32,
    leaf_bottom: i32,
}

pub(crate) struct Trees<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) forest: &'a Forest,
}

impl Trees<'_> {
    fn parts(&self, id: NodeId) -> Parts {
        let mut leaves: BTreeMap<NodeId, Vec<EdgeId>> = BTreeMap::new();
        let mut trunks: BTreeMap<Stroke, Vec<EdgeId>> = BTreeMap::new();
        let mut parts: Parts = Parts::default();
        for &edge_id in &self.forest.incident[id] {
            let (edge, role) = (&self.graph.edges[edge_id], self.forest.roles[edge_id]);
            parts.ends += usize::from(role == Role::Routed);
            parts.arrivals += usize::from(role == Role::Routed && edge.to == id);
            match role {
                Role::Row { leaf } => leaves.entry(leaf).or_default().push(edge_id),
                _ if edge.from != id => {}
                _ if edge.is_branch => trunks.entry(edge.stroke).or_default().push(edge_id),
                _ => parts.stubs.push(edge_id),
            }
        }
        parts.leaves.extend(leaves);
        parts.leaves.sort_by_key(|(leaf, ids)| (self.graph.edges[ids[0]].from == *leaf, ids[0]));
        parts.trunks.extend(trunks.into_values());
        parts.trunks.sort_by_key(Vec::len);
        parts
    }

    fn widest_label<'a>(&self, ids: impl IntoIterator<Item = &'a EdgeId>) -> i32 {
        let edges = ids.into_iter().map(|&id| &self.graph.edges[id]);
        widest(edges.flat_map(|edge| edge.above.iter().chain(&edge.below)))
    }

    /// The widths of a box, of the lines to its leaves, and of its widest leaf.
    fn columns(&self, id: NodeId) -> [i32; 3] {
        let leaves: Vec<(NodeId, Vec<EdgeId>)> = self.parts(id).leaves;
        let width = |node: NodeId| box_size(&self.graph.nodes[node]).0;
        let label: i32 = self.widest_label(leaves.iter().flat_map(|(_, ids)| ids));
        let leaf: Option<i32> = leaves.iter().map(|&(leaf, _)| width(leaf)).max();
        [width(id), leaf.map_or(0, |_| label.max(8) + 20), leaf.unwrap_or(0)]
    }

    /// Of a box with all that lies beside it.
    pub(crate) fn row_width(&self, id: NodeId) -> i32 {
        let [own, line, leaf] = self.columns(id);
        own + (line + leaf).max(self.widest_label(&self.parts(id).stubs) + 2 * PITCH)
    }

    /// Columns for the boxes on one trunk to share, if that takes little more room.
    fn shared_columns(&self, children: &[EdgeId]) -> [i32; 3] {
        let (mut shared, mut widest): ([i32; 3], i32) = ([0; 3], 0);
        for own in children.iter().map(|&id| self.columns(self.graph.edges[id].to)) {
            shared = [0, 1, 2].map(|column| shared[column].max(own[column]));
            widest = widest.max(own.iter().sum());
        }
        let room: i32 = (widest + COLUMN_SLACK).max(PAGE_WIDTH * 3 / 4).min(widest + 120);
        if shared.iter().sum::<i32>() <= room { shared } else { [0; 3] }
    }

    /// The tree of `id`, with the top left corner of that box at the origin.
    /// Pagination bounds the depth of this recursion.
    pub(crate) fn block(&self, id: NodeId, form: Form) -> Block {
        let node: &Node = &self.graph.nodes[id];
        let Parts { leaves, mut trunks, stubs, ends, arrivals } = self.parts(id);
        let mut block = Block { ends, ..Block::default() };
        if node.shape == Shape::Junction {
            if !node.lines[0].is_empty() {
                block.labels(&[Text { text: node.lines[0].clone(), link: None }], MARK.x, MARK.y);
            }
            for edges in &trunks {
                self.trunk(&mut block, edges, point(0, 0), PITCH, form.is_two_sided);
            }
            return block;
        }

        // Where no box hangs on a trunk, the router starts from any side.
        trunks.retain(|edges| edges.iter().any(|&edge| self.forest.roles[edge] == Role::Child));
        let own: [i32; 3] = self.columns(id);
        let [width, length, _] = [0, 1, 2].map(|column| own[column].max(form.columns[column]));
        let least_height: i32 = box_size(node).1;
        let width: i32 = round_up(width.max(INDENT * (trunks.len() as i32 + 1)));
        let start = || Rows { next_line: least_height / 2, last_line: 0, leaf_bottom: -1000 };
        let (mut beside, mut opposite) = (start(), start());
        block.add(self.leaf_rows(&leaves, length, &mut beside), Motion::shift(width, 0));
        let mut height: i32 = least_height.max(beside.last_line + least_height / 2);
        if form.has_stubs_opposite {
            block.add(self.stub_rows(&stubs, &mut opposite), Motion::mirror(0, 0));
        } else {
            block.add(self.stub_rows(&stubs, &mut beside), Motion::shift(width, 0));
        }
        height = height.max(beside.last_line.max(opposite.last_line) + PITCH);
        if ends > 0 {
            height = round_up(height).max(PITCH * (arrivals.min(6) as i32 + 2));
        }
        block.figure.boxes.push((id, Rect::new(0, 0, width, height)));

        // The last trunk is the leftmost, so that it passes the boxes of the others.
        for (index, edges) in trunks.iter().enumerate() {
            let x: i32 = INDENT * (trunks.len() - index) as i32;
            let below: i32 = block.bounds().bottom + PITCH;
            let is_two_sided: bool = form.is_two_sided && index + 1 == trunks.len();
            self.trunk(&mut block, edges, point(x, height), below, is_two_sided);
        }
        block
    }

    fn leaf_rows(&self, leaves: &[(NodeId, Vec<EdgeId>)], length: i32, rows: &mut Rows) -> Block {
        let mut block: Block = Block::default();
        for (leaf, ids) in leaves {
            let (width, height) = box_size(&self.graph.nodes[*leaf]);
            let first: i32 = rows.next_line.max(rows.leaf_bottom + GAP + height / 2);
            rows.next_line = first;
            for edge in ids.iter().map(|&id| &self.graph.edges[id]) {
                let y: i32 = rows.next_line;
                let (near, far) = (point(0, y), point(length, y));
                let (from, to) = if edge.to == *leaf { (near, far) } else { (far, near) };
                block.line(from, to, edge.stroke, End::Circle);
                block.row_labels(edge, y);
                rows.last_line = y;
                rows.next_line = y + row_height(edge);
            }
            let span: i32 = rows.last_line - first;
            let height: i32 = height.max(span + 18);
            let area: Rect = Rect::new(length, first - (height - span) / 2, width, height);
            rows.leaf_bottom = area.bottom;
            block.figure.boxes.push((*leaf, area));
        }
        block
    }

    fn stub_rows(&self, ids: &[EdgeId], rows: &mut Rows) -> Block {
        let mut block: Block = Block::default();
        let length: i32 = round_up(self.widest_label(ids) + 12);
        for &id in ids {
            let edge: &Edge = &self.graph.edges[id];
            let y: i32 = round_up(rows.next_line.max(rows.leaf_bottom + 2 * PITCH - 2));
            block.row_labels(edge, y);
            block.stubs.push(Stub { edge: id, origin: point(0, y), tip: point(length, y) });
            rows.last_line = y;
            rows.next_line = y + row_height(edge);
        }
        block
    }

    /// A line down from `top`, with the boxes on it starting at the height `below`.
    fn trunk(&self, block: &mut Block, ids: &[EdgeId], top: Point, below: i32, two_sided: bool) {
        let stroke: Stroke = self.graph.edges[ids[0]].stroke;
        let (children, routed): (Vec<EdgeId>, Vec<EdgeId>) =
            ids.iter().partition(|&&id| self.forest.roles[id] == Role::Child);
        let form = Form {
            has_stubs_opposite: false,
            is_two_sided: two_sided && ids.len() == 1,
            columns: self.shared_columns(&children),
        };
        if let [only] = *ids
            && self.graph.nodes[self.graph.edges[only].to].shape == Shape::Junction
        {
            // The mark of a junction above needs its room.
            let is_stacked: bool =
                self.graph.nodes[self.graph.edges[only].from].shape == Shape::Junction;
            let y: i32 = round_up(if is_stacked { below + PITCH } else { below - PITCH });
            block.add(self.block(self.graph.edges[only].to, form), Motion::shift(top.x, y));
            if y > top.y {
                block.line(top, point(top.x, y), stroke, End::Plain);
            }
            return;
        }

        let branches: Vec<Block> = children.iter().map(|&id| self.branch(id, form)).collect();
        let mut remaining: i32 = branches.iter().map(|b| b.bounds().height() + GAP).sum();
        let (mut cursors, mut bottom): ([i32; 2], i32) = ([below; 2], top.y);
        // The left side is filled first, so that the boxes read in order.
        let mut is_left: bool = two_sided && branches.len() > 1;
        for (id, branch) in children.into_iter().zip(branches) {
            let bounds: Rect = branch.bounds();
            is_left &= cursors[1] - below + bounds.height() < remaining + GAP;
            remaining -= bounds.height() + GAP;
            let cursor: &mut i32 = &mut cursors[usize::from(is_left)];
            // Routed lines need a lane above and below.
            let lane: i32 = if branch.ends > 0 { 2 * PITCH - GAP } else { 0 };
            // A list of names must be nearer to its own box than to the one before.
            let edge: &Edge = &self.graph.edges[id];
            let headroom: i32 = if edge.above.is_empty() { 0 } else { PITCH };
            let mut y: i32 = *cursor + lane + headroom - bounds.top;
            let joint: i32 = branch.figure.lines.last().map_or(0, |line| line.points[0].y);
            if self.graph.nodes[edge.from].shape == Shape::Junction {
                // The branch and its circle pass under the mark of the fork.
                y = y.max(top.y + MARK.y + LINE_HEIGHT + CIRCLE_RADIUS - joint);
            }
            if branch.ends > 0 {
                y = round_up(y);
            }
            *cursor = y + bounds.bottom + GAP + lane;
            bottom = bottom.max(y + joint);
            block.add(branch, Motion { is_mirrored: is_left, shift: point(top.x, y) });
        }
        if !routed.is_empty() {
            bottom = round_down(cursors[0].max(cursors[1])) + PITCH;
            let origin: Point = point(top.x, bottom - PITCH);
            let tip: Point = point(top.x, bottom);
            block.stubs.extend(routed.iter().map(|&edge| Stub { edge, origin, tip }));
            bottom = origin.y;
        }
        block.line(top, point(top.x, bottom), stroke, End::Plain);
    }

    /// A child and, as the last line, its branch from a trunk on the y axis.
    fn branch(&self, id: EdgeId, form: Form) -> Block {
        let edge: &Edge = &self.graph.edges[id];
        let child: &Node = &self.graph.nodes[edge.to];
        let y: i32 = box_size(child).1 / 2;
        let mut block: Block = Block::default();
        let mut length: i32 = INDENT;
        if !edge.above.is_empty() {
            // The list stands above the line and the box, so that all boxes keep one indent.
            let foot: i32 = -4;
            block.labels(&edge.above, GAP + 2, foot - height_of_lines(edge.above.len()));
            block.line(point(INDENT, foot), point(INDENT, y), Stroke::Normal, End::Arrow);
        }
        if child.shape == Shape::Halved {
            length = 2 * INDENT;
        }
        block.add(self.block(edge.to, form), Motion::shift(length, 0));
        let end: End = if child.shape == Shape::Junction { End::Plain } else { End::Circle };
        block.line(point(0, y), point(length, y), edge.stroke, end);
        block
    }
}

/// From one row to the next. A label under a line keeps its distance from the next row's.
fn row_height(edge: &Edge) -> i32 {
    ROW + height_of_lines(edge.below.len()) + if edge.below.is_empty() { 0 } else { GAP }
}
