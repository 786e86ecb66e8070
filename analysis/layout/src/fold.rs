//! Breaks long names into lines, only where a tree would be wider than a page.

use crate::PAGE_WIDTH;
use crate::forest::Forest;
use crate::graph::{Graph, Node, NodeId, Shape};
use crate::metrics::{box_size, text_width};
use crate::trees::{COLUMN_SLACK, Form, Trees};

/// The page without what a tree keeps clear around it.
const ROOM: i32 = PAGE_WIDTH - 50;
/// A line that is no wider than this is not broken.
const NARROW: i32 = 150;

pub(crate) fn narrow(graph: &mut Graph, forest: &Forest) {
    for root in forest.roots() {
        let block = Trees { graph, forest }.block(root, Form::default());
        if block.bounds().width() <= ROOM {
            continue;
        }
        for (node, area) in block.figure.boxes.into_iter().filter(|it| !forest.is_leaf(it.0)) {
            let row: Vec<NodeId> = forest.leaves(node).chain([node]).collect();
            while area.left + (Trees { graph, forest }).row_width(node) > ROOM - COLUMN_SLACK {
                // A reference gives way before a name that is declared here.
                let urge =
                    |node: &Node| box_size(node).0 * if node.shape.is_reference() { 3 } else { 2 };
                let wide = row.iter().filter(|&&id| is_foldable(&graph.nodes[id]));
                let Some(&id) = wide.max_by_key(|&&id| urge(&graph.nodes[id])) else { break };
                fold(&mut graph.nodes[id].lines);
            }
        }
    }
}

fn is_foldable(node: &Node) -> bool {
    node.shape != Shape::Junction && node.lines.iter().any(|line| text_width(line) > NARROW)
}

/// Breaks the widest line near its middle: after a `.` if it can, or else between words.
fn fold(lines: &mut Vec<String>) {
    let Some(index) = (0..lines.len()).max_by_key(|&at| text_width(&lines[at])) else { return };
    let line: &mut String = &mut lines[index];
    let middle: usize = line.len() / 2;
    let after = |marks: &[char]| {
        let places = line.match_indices(marks).map(|(at, _)| at + 1);
        places.filter(|at| at.abs_diff(middle) <= middle / 2).min_by_key(|at| at.abs_diff(middle))
    };
    let at =
        after(&['.']).or_else(|| after(&['_', ' '])).unwrap_or(line.floor_char_boundary(middle));
    let rest: String = line.split_off(at);
    lines.insert(index + 1, rest);
}
