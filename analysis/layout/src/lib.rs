//! Gives positions to a graph: pages, then trees on each page, then the lines between trees.
//!
//! All arithmetic is on integers and all effort is counted in steps, so a graph has one layout.

mod arrange;
mod block;
pub mod figure;
mod fold;
mod forest;
pub mod graph;
mod grid;
pub mod metrics;
mod page;
mod paginate;
mod place;
mod route;
mod search;
mod shelves;
mod split;
mod trees;
mod variant;

use std::collections::BTreeSet;

use crate::figure::Figure;
use crate::graph::{Graph, LinkId, Node};
use crate::page::Book;

/// The most that is drawn on a page. With a margin and a caption, that is 1000 by 1400: A4.
pub const PAGE_WIDTH: i32 = 960;
pub const PAGE_HEIGHT: i32 = 1330;

/// A finished page.
#[derive(Clone)]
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

pub struct Layout(Pages);

enum Pages {
    One(Sheet),
    /// Each is laid out when it is asked for.
    Several(Book),
}

impl Layout {
    /// Only a try tells whether one page is enough. Several are planned so that they must fit.
    pub fn new(graph: Graph) -> Layout {
        let whole = || Book::new(graph.clone(), vec![0; graph.nodes.len()], BTreeSet::new());
        let one = split::may_fit_one_page(&graph).then(|| arrange::with_lines(&whole(), 0));
        Layout(one.flatten().map_or_else(|| Pages::Several(paginate::paginate(&graph)), Pages::One))
    }

    pub fn page_count(&self) -> usize {
        match &self.0 {
            Pages::One(_) => 1,
            Pages::Several(book) => book.page_count(),
        }
    }

    pub fn sheet(&self, number: usize) -> Sheet {
        match &self.0 {
            Pages::One(sheet) => sheet.clone(),
            Pages::Several(book) => arrange::with_lines(book, number - 1)
                .unwrap_or_else(|| arrange::with_references(book, number - 1)),
        }
    }
}
