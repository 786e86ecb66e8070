//! Gives positions to a graph: pages, then trees on each page, then the lines between trees.
//!
//! All arithmetic is on integers and all effort is counted in steps, so a graph has one layout.

mod block;
pub mod figure;
mod forest;
pub mod graph;
mod grid;
pub mod metrics;
mod page;
mod paginate;
mod place;
mod route;
mod trees;

use std::collections::BTreeSet;

use crate::figure::{Figure, Rect};
use crate::forest::{Forest, Role};
use crate::graph::{EdgeId, Graph, LinkId, Node};
use crate::page::{Book, Page};
use crate::place::{Floor, size_cost};
use crate::route::{Routed, route};
use crate::trees::Trees;

/// The size that a page aims at, in the proportions of A4.
const PAGE_WIDTH: i32 = 1000;
const PAGE_HEIGHT: i32 = 1400;
/// More routed lines than this make a maze of a page.
const MOST_ROUTES: usize = 30;
/// What giving up on a line costs, in units of line length.
const FAILURE: i32 = 1500;

/// A finished page.
pub struct Sheet {
    /// From 1.
    pub number: usize,
    pub nodes: Vec<Node>,
    pub figure: Figure,
}

impl Sheet {
    pub fn links(&self) -> impl Iterator<Item = LinkId> {
        let boxes = self.figure.boxes.iter().map(|&(node, _)| self.nodes[node].link);
        boxes.chain(self.figure.labels.iter().map(|label| label.text.link)).flatten()
    }
}

pub struct Layout(Book);

impl Layout {
    pub fn new(mut graph: Graph) -> Layout {
        let (page_of, breaks) = paginate::paginate(&mut graph);
        Layout(Book::new(graph, page_of, breaks))
    }

    pub fn page_count(&self) -> usize {
        self.0.page_count()
    }

    pub fn sheet(&self, number: usize) -> Sheet {
        let tries: usize = (12 / self.page_count()).max(1);
        let mut cuts: BTreeSet<EdgeId> = BTreeSet::new();
        // Each round turns the lines that failed into references, which need no routing.
        loop {
            let Page { graph, origins } = self.0.page(number - 1, &cuts);
            let failed: Vec<EdgeId> = match lay_out(&graph, tries) {
                Ok(figure) => return Sheet { number, nodes: graph.nodes, figure },
                Err(failed) => failed,
            };
            let before: usize = cuts.len();
            cuts.extend(failed.into_iter().filter_map(|id| origins[id]));
            assert!(cuts.len() > before, "the line of a page reference is never routed");
        }
    }
}

/// The best of several tries, or the edges that should become references.
fn lay_out(graph: &Graph, tries: usize) -> Result<Figure, Vec<EdgeId>> {
    let forest: Forest = Forest::new(graph);
    let mut edges: Vec<EdgeId> =
        (0..graph.edges.len()).filter(|&id| forest.roles[id] == Role::Routed).collect();
    if edges.len() > MOST_ROUTES {
        // One reference serves all lines to a box, so the busiest boxes go first.
        let mut arrivals: Vec<usize> = vec![0; graph.nodes.len()];
        edges.iter().for_each(|&id| arrivals[graph.edges[id].to] += 1);
        edges.sort_by_key(|&id| (arrivals[graph.edges[id].to], graph.edges[id].to));
        return Err(edges.split_off(MOST_ROUTES));
    }
    let floor: Floor = Floor::new(&Trees { graph, forest: &forest }, &edges);
    let best: Routed = floor.search(tries.min(1 + 6 * edges.len()), |block| {
        let routed: Routed = route(graph, block, &edges);
        let bounds: Rect = routed.figure.bounds();
        let size: i32 = size_cost(bounds.width(), bounds.height());
        (routed.cost + size + FAILURE * routed.failed.len() as i32, routed)
    });
    if best.failed.is_empty() { Ok(best.figure) } else { Err(best.failed) }
}
