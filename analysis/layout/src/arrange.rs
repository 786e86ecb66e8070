//! Lays out one page, and decides which of its lines become references.

use std::collections::BTreeSet;

use crate::figure::{Figure, Point, Rect};
use crate::forest::Forest;
use crate::graph::{EdgeId, Graph};
use crate::page::{Book, Page};
use crate::place::{Floor, size_cost};
use crate::route::{Routed, route};
use crate::trees::Trees;
use crate::variant::plain_size;
use crate::{PAGE_HEIGHT, PAGE_WIDTH, Sheet, fold};

/// More routed lines than this make a maze of a page.
const MOST_ROUTES: usize = 30;

/// A page, with its trees chosen and its names folded.
struct Draft {
    page: Page,
    forest: Forest,
    routed: Vec<EdgeId>,
}

impl Draft {
    fn new(book: &Book, index: usize, cuts: &BTreeSet<EdgeId>) -> Draft {
        let mut page: Page = book.page(index, cuts);
        let forest: Forest = Forest::new(&page.graph);
        fold::narrow(&mut page.graph, &forest);
        Draft { routed: forest.routed().collect(), page, forest }
    }

    fn without_routes(book: &Book, index: usize) -> Draft {
        let mut cuts: BTreeSet<EdgeId> = BTreeSet::new();
        loop {
            let page: Page = book.page(index, &cuts);
            let routed: Vec<EdgeId> = Forest::new(&page.graph).routed().collect();
            if routed.is_empty() {
                return Draft::new(book, index, &cuts);
            }
            page.cut(routed, &mut cuts);
        }
    }

    fn floor(&self) -> Floor {
        Floor::new(&Trees { graph: &self.page.graph, forest: &self.forest }, &self.routed)
    }

    fn sheet(self, index: usize, figure: Figure) -> Sheet {
        Sheet { number: index + 1, nodes: self.page.graph.nodes, figure }
    }
}

/// With as many of its lines as can be followed. `None` if that does not fit on the page.
pub(crate) fn with_lines(book: &Book, index: usize) -> Option<Sheet> {
    let mut cuts: BTreeSet<EdgeId> = BTreeSet::new();
    // Each round turns the lines that failed into references, which need no routing.
    loop {
        let draft: Draft = Draft::new(book, index, &cuts);
        if draft.routed.len() > MOST_ROUTES {
            draft.page.cut(busiest(&draft.page.graph, &draft.routed), &mut cuts);
            continue;
        }
        let best: Routed = draft.floor().search(|block, bound| {
            let mut routed: Routed = route(&draft.page.graph, block, &draft.routed, bound);
            let bounds: Rect = routed.figure.bounds();
            routed.cost += size_cost(bounds.width(), bounds.height());
            routed
        })?;
        if best.failed.is_empty() {
            let bounds: Rect = best.figure.bounds();
            let fits: bool = bounds.width() <= PAGE_WIDTH && bounds.height() <= PAGE_HEIGHT;
            return fits.then(|| draft.sheet(index, best.figure));
        }
        draft.page.cut(best.failed, &mut cuts);
    }
}

/// With a reference for every line between two trees. This is what pagination makes sure of.
pub(crate) fn with_references(book: &Book, index: usize) -> Sheet {
    let draft: Draft = Draft::without_routes(book, index);
    let figure: Figure = draft.floor().without_routes().figure;
    draft.sheet(index, figure)
}

/// The room that each tree takes in [`with_references`].
pub(crate) fn tree_sizes(book: &Book, index: usize) -> Vec<Point> {
    let draft: Draft = Draft::without_routes(book, index);
    let trees = Trees { graph: &draft.page.graph, forest: &draft.forest };
    draft.forest.roots().map(|root| plain_size(&trees, root)).collect()
}

/// All but [`MOST_ROUTES`] edges. One reference serves all lines to a box, so those to the busiest
/// boxes go first.
fn busiest(graph: &Graph, routed: &[EdgeId]) -> Vec<EdgeId> {
    let mut arrivals: Vec<usize> = vec![0; graph.nodes.len()];
    routed.iter().for_each(|&id| arrivals[graph.edges[id].to] += 1);
    let mut edges: Vec<EdgeId> = routed.to_vec();
    edges.sort_by_key(|&id| (arrivals[graph.edges[id].to], graph.edges[id].to));
    edges.split_off(MOST_ROUTES)
}
